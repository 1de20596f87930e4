"""Influence functions and efficacies from kernels, against independent routes."""

import numpy as np
import pytest
import sympy as sp
from scipy import integrate

import lifedist as ld
from lifedist import symbolic
from lifedist.symbolic import _expectations

x, theta, b, x1, x2, x3, x4 = sp.symbols("x theta b x1:5", positive=True)
WEIBULL = theta * x ** (theta - 1)
LINEAR = 1 + theta * x
TOTAL_TIME = -4 * sp.exp(-x) - x


def indicator(condition):
    return sp.Piecewise((1, condition), (0, True))


MEDIAN = sp.Max(sp.Min(x1, x2), sp.Min(x1, x3), sp.Min(x2, x3))
KERNELS = {
    "distance": abs(x1 - x2),
    "range": sp.Max(x1, x2, x3) - sp.Min(x1, x2, x3),
    "median": MEDIAN,
    "lopsided": sp.Min(x1, 2 * x2) * x3,
    "twice the least": 2 * sp.Min(x1, x2) < x3,
    "distance beaten": abs(x1 - x2) < x3,
    "excess": sp.Max(x1 - x2 - x3, 0),
    "degree 4": sp.Min(x1, x2) + x3 > x4,
    "both": (x1 > x2) & (x1 < 3 * x3),
    "either": (x1 > 2 * x2) | (x3 > x1),
    "ratio": x1 / x2 > 0.4,
    "squares": x1**2 > 4 * x2**2,
    "sign": sp.sign(x1 - 2 * x2) * x1,
    "step": sp.Heaviside(x1 - x2) * (x1 - x2) ** 2,
    "weighted": indicator(x1 > x2) * sp.exp(-x2),
    "fixed age": indicator(x1 + x2 > 1),
    "window": sp.Min(x1, x2, 2),
    "tie with itself": indicator(sp.Min(x1, x2) >= x1) * x2,
    "logarithm": sp.log(x1) * x2,
    "ratio of a pair": sp.Min(x1, x2) / sp.Max(x1, x2),
    "cube root of the least": sp.cbrt(sp.Min(x1, x2)),
    "root": sp.sqrt(x1 * x2),
}


QUICK = {"distance", "lopsided", "distance beaten", "fixed age", "tie with itself"}
CASES = [
    pytest.param(name, marks=() if name in QUICK else pytest.mark.slow)
    for name in KERNELS
]


@pytest.mark.parametrize("name", CASES)
def test_influence_matches_brute_force(name):
    kernel = KERNELS[name]
    variables = sorted(kernel.free_symbols, key=str)
    found = symbolic.influence(kernel, variables, x)
    function = sp.lambdify(variables, kernel, "numpy")
    draws = np.random.default_rng(1).exponential(size=(len(variables), 40_000))
    for age in (0.3, 1.4, 3.0):
        change = -len(variables) * (1.0 * function(*draws))
        for place in range(len(variables)):
            held = draws.copy()
            held[place] = age
            change += function(*held)
        assert ld.average(change).agrees_with(float(found.subs(x, age)))


def test_dividing_by_the_mean_gives_the_delta_method():
    found = symbolic.influence(x1**2, [x1], x, mean_power=2)
    assert found == x**2 - 4 * x + 2
    assert symbolic.null_variance(found, x) == 4


@pytest.mark.slow
def test_a_constant_of_the_kernel_stays_a_symbol():
    found = symbolic.influence(x1 > b * x2, [x1, x2], x)
    expected = sp.exp(-b * x) - sp.exp(-x / b) + (b - 1) / (b + 1)
    assert symbolic.same(found, expected)
    general = symbolic.efficacy(found, LINEAR, x, theta, 0)
    particular = symbolic.efficacy(found.subs(b, 0.5), LINEAR, x, theta, 0)
    assert general.subs(b, sp.S.Half) == particular


def test_a_constant_that_decides_a_comparison_gives_both_cases():
    general = symbolic.influence(sp.Max(x1, b * x1, x2), [x1, x2], x)
    for value in (sp.S.Half, 1, 3):
        particular = symbolic.influence(sp.Max(x1, value * x1, x2), [x1, x2], x)
        assert symbolic.same(general.subs(b, value), particular)


def test_symbols_need_no_assumptions_and_x_may_be_a_variable():
    y, z, k = sp.symbols("y z k")
    found = symbolic.influence(sp.Min(y, z), (y, z), y, mean_power=1)
    assert symbolic.efficacy(found, k * y ** (k - 1), y, k, 1) == 3 * sp.log(2) ** 2


@pytest.mark.parametrize(
    "hazard",
    [
        sp.exp(theta * x),
        (sp.exp(theta * x) - 1) / (theta * x / 2) - 1,  # 0/0 at the null
        3 + 27 * theta * x / 3,  # in another unit
    ],
)
def test_families_with_one_tangent_have_one_efficacy(hazard):
    assert symbolic.efficacy(TOTAL_TIME, hazard, x, theta, 0) == sp.Rational(3, 4)
    assert symbolic.efficacy_bound(hazard, x, theta, 0) == 1


@pytest.mark.slow
def test_a_hazard_that_sympy_cannot_integrate():
    gamma_hazard = x ** (theta - 1) * sp.exp(-x) / sp.uppergamma(theta, x)
    found = symbolic.efficacy(TOTAL_TIME, gamma_hazard, x, theta, 1)
    assert float(found) == pytest.approx(12 * (np.log(2) - 0.5) ** 2)
    bound = symbolic.efficacy_bound(gamma_hazard, x, theta, 1)
    assert float(bound) == pytest.approx(np.pi**2 / 6 - 1)


def test_steps_in_the_influence_and_in_the_hazard():
    hazard = 1 + theta * indicator(x > 2)
    found = symbolic.efficacy(indicator(x > 3), hazard, x, theta, 0)
    # P(X > 3) = exp(−3 − θ), whose slope is −exp(−3).
    assert float(found) == pytest.approx(1 / np.expm1(3))


def test_quadrature_takes_over_where_sympy_fails(monkeypatch):
    monkeypatch.setattr(_expectations, "_SECONDS_BEFORE_QUADRATURE", 0.1)

    def mean(function):
        return integrate.quad(lambda t: function(t) * np.exp(-t), 0, np.inf)[0]

    slope = mean(lambda t: np.tanh(t) * (t - t**2 / 2))
    variance = mean(lambda t: np.tanh(t) ** 2) - mean(np.tanh) ** 2
    found = symbolic.efficacy(sp.tanh(x), LINEAR, x, theta, 0)
    assert found.is_Float
    assert float(found) == pytest.approx(slope**2 / variance)


@pytest.mark.parametrize(
    ("kernel", "variables", "cause"),
    [
        ("x1 + x2", [x1, x2], "SymPy expression"),
        (x1 + x2, [x1, x1], "each once"),
        (x1 + x2, [x3], "must list"),
        (x1 + x2, [x1, sp.Symbol("x2")], "other assumptions"),
        (x1 + x2, [x1, 2], "symbol"),
        (x1 + x, [x1], "not among its variables"),
        (sp.exp(x1) * x2, [x1, x2], "no finite mean"),
        (x1 / x2, [x1, x2], "no finite mean"),
        (sp.sin(x1) > sp.sin(x2), [x1, x2], "linear in each"),
    ],
)
def test_bad_kernels_are_refused(kernel, variables, cause):
    with pytest.raises(ValueError, match=cause):
        symbolic.influence(kernel, variables, x)


@pytest.mark.parametrize(
    ("influence", "hazard", "at", "cause"),
    [
        (TOTAL_TIME, WEIBULL, 2, "must be exponential"),
        (TOTAL_TIME, 1 + x, 0, "does not depend"),
        (TOTAL_TIME, 1 + sp.Heaviside(theta - x), 0, "no score"),
        (sp.S.Zero, WEIBULL, 1, "degenerate"),
        (sp.exp(x / 2), WEIBULL, 1, "no finite mean"),
        (x**2, 2 + theta * x, 0, "depends on the unit"),
        (x1**2, WEIBULL, 1, "function of x"),
    ],
)
def test_efficacies_that_do_not_exist_are_refused(influence, hazard, at, cause):
    with pytest.raises(ValueError, match=cause):
        symbolic.efficacy(influence, hazard, x, theta, at)


@pytest.mark.parametrize(
    ("survival", "order", "least"),
    [
        (lambda x, a: symbolic.survival(a / (2 + x), x), 1, 1),
        (lambda x, a: symbolic.survival(2 * a * x / (3 + x**2), x), 3, 1.5),
        (lambda x, a: 1 / (1 + (x / 2) ** a), 2, 2),
        (lambda x, a: 1 - sp.exp(-((2 / x) ** a)), 1, 1),
    ],
)
def test_a_moment_of_a_heavy_tail_comes_with_its_condition(survival, order, least):
    x, a = sp.symbols("x a", positive=True)
    S = survival(x, a)
    moment = symbolic.raw_moment(S, x, order)
    area = sp.Integral(order * x ** (order - 1) * S.subs(a, 4), (x, 0, sp.oo))
    assert float(moment.subs(a, 4)) == pytest.approx(float(area.evalf(8)))
    assert moment.subs(a, least) == sp.oo
    assert moment.subs(a, least + 0.01).is_finite
