"""The results that the problems on the linear failure rate ask for are true."""

import numpy as np
import pytest
from scipy import integrate

import lifedist as ld


@pytest.mark.parametrize("b", [2, 1e-20])
def test_drawing_a_lifetime(b):
    a, E = 0.3, np.geomspace(0.01, 20, 9)
    X = 2 * E / (a + np.sqrt(a**2 + 2 * b * E))
    assert ld.LinearFailureRate(a, b).cumhazard(X) == pytest.approx(E)
    as_printed = np.sqrt((a / b) ** 2 + 2 * E / b) - a / b
    assert np.allclose(as_printed, X) == (b == 2)


@pytest.mark.parametrize(("a", "b"), [(0, 1), (0.1, 2), (1, 1), (5, 0.5)])
def test_the_mean_without_tables(a, b):
    law = ld.LinearFailureRate(a, b)
    mu = law.mean()
    assert mu**2 < law.moment(2) < 2 * mu**2
    assert 2 / (a + np.sqrt(a**2 + 4 * b)) < mu < 2 / (a + np.sqrt(a**2 + 2 * b))


def test_the_score_at_the_boundary():
    x = ld.LinearFailureRate(0.3, 2).rvs((300, 8), rng=0)
    found = ld.fit_many(ld.LinearFailureRate, x).params
    squares = (x**2).sum(axis=1)
    rule = squares * (1 / x).sum(axis=1) <= 2 * 8 * x.sum(axis=1)
    assert 50 < rule.sum() < 250
    assert np.array_equal(found["a"] == 0, rule)
    assert found["b"][rule] == pytest.approx(2 * 8 / squares[rule])


@pytest.mark.parametrize("seed", range(3))
def test_a_best_test_in_closed_form(seed):
    n = 4
    x = ld.Weibull(1.5, 3).rvs(n, rng=seed)
    u = x / np.linalg.norm(x)

    def direction(law):
        return integrate.quad(lambda r: r ** (n - 1) * law.pdf(r * u).prod(), 0, 60)[0]

    statistic = x.sum() ** n * x.prod() / (x**2).sum() ** n
    ratio = direction(ld.Rayleigh(1)) / direction(ld.Exponential(1))
    assert ratio == pytest.approx(2 ** (n - 1) * statistic)


def test_the_best_test_for_two_units():
    r = np.linspace(0.01, 1, 100)
    assert np.all(np.diff((1 + r) ** 2 * r / (1 + r**2) ** 2) > 0)

    def rejects(rows):
        return rows[:, 0] / rows[:, 1] > 19 / 21

    for law, rate in [(ld.Exponential(3), 0.05), (ld.Rayleigh(2), 40 / 401)]:
        found = ld.proportion(ld.simulate(rejects, law, 2, 200_000, rng=0))
        assert found.agrees_with(rate)
