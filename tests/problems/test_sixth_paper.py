"""The pen-and-paper problems of the chapter on the sixth paper are true."""

import numpy as np
import pytest
import sympy as sp
from scipy import integrate, stats

x, beta, lam, c, r = sp.symbols("x beta lambda c r", positive=True)
H = lam * (sp.exp(x**beta) - 1)


@pytest.mark.parametrize("shape", ["1/10", "1/2", "9/10"])
def test_a_chen_bathtub_is_neither_nbu_nor_nwu(shape):
    shape = sp.Rational(shape)
    ratio = (H.subs(x, 2 * x) / (2 * H)).subs(beta, shape)
    assert not ratio.has(lam)
    young, old = (
        ratio.subs(x, sp.Rational(1, 10**60)),
        ratio.subs(x, 100 ** (1 / shape)),
    )
    assert float(young.evalf(100)) == pytest.approx(2 ** float(shape - 1), rel=1e-5)
    assert young.evalf(100) < 1 < old.evalf(100)


def test_chen_is_closed_under_powers():
    assert sp.simplify(H.subs(x, x ** (1 / r)) - H.subs(beta, beta / r)) == 0


def test_chen_is_not_closed_under_a_change_of_unit():
    # Equal hazards have equal x h'/h. That is a constant plus a power of x.
    def relative_slope(cumhazard):
        return sp.simplify(x * cumhazard.diff(x, 2) / cumhazard.diff(x))

    other_beta, other_lam = sp.symbols("b l", positive=True)
    rescaled = relative_slope(H.subs(x, x / c))
    member = relative_slope(H.subs({beta: other_beta, lam: other_lam}))
    at_zero = (rescaled - member).subs(x, 0)
    assert sp.solve(at_zero, other_beta) == [beta]
    at_one = (rescaled - member).subs({other_beta: beta, x: 1})
    assert sp.solve(at_one, c) == [1]


def average(rows):
    return np.exp(-rows / rows.mean(axis=1, keepdims=True)).mean(axis=1)


@pytest.mark.parametrize("n", [2, 3, 4, 5, 30])
def test_the_bounds_of_the_statistic(n):
    lowest, highest = np.exp(-1), 1 - (1 - np.exp(-n)) / n
    generator = np.random.default_rng(n)
    for shape in [0.1, 1, 50]:
        values = average(generator.weibull(shape, (2000, n)))
        assert lowest <= values.min() and values.max() <= highest + 1e-12
    assert average(np.ones((1, n))) == pytest.approx(lowest)
    assert average(np.eye(n)) == pytest.approx(highest)
    assert (np.sqrt(48 * n) * (lowest - 0.5) < -1.96) == (n >= 5)
    assert (np.sqrt(48 * n) * (highest - 0.5) > 1.96) == (n >= 3)


@pytest.mark.parametrize(
    ("law", "sign"),
    [
        (stats.gamma(1.1, scale=1 / 1.1), -1),
        (stats.uniform(0, 2), -1),
        (stats.expon(), 0),
        (stats.lomax(3, scale=2), 1),
    ],
)
def test_ageing_lowers_the_transform(law, sign):
    end = law.support()[1]

    def weighted_area(age):
        return np.exp(-age) * integrate.quad(law.sf, age, end, epsabs=1e-6)[0]

    transform = law.expect(lambda age: np.exp(-age))
    by_parts, _ = integrate.fixed_quad(
        np.vectorize(weighted_area), 0, min(end, 20), n=24
    )
    assert law.mean() == pytest.approx(1)
    assert by_parts == pytest.approx(transform, abs=1e-4)
    assert np.sign(round(transform - 0.5, 7)) == sign
