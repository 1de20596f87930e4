"""Quadrature and SymPy, each against closed forms and so against each other."""

import numpy as np
import pytest
import sympy as sp

import lifedist as ld
from lifedist import efficacy, symbolic

x, theta = sp.symbols("x theta", positive=True)
FAMILIES = {
    "Weibull": (ld.Weibull, 1, sp.exp(-(x**theta))),
    "Makeham": (ld.Makeham, 0, symbolic.survival(1 + theta * (1 - sp.exp(-x)), x)),
    "linear": (
        lambda b: ld.LinearFailureRate(1, b),
        0,
        symbolic.survival(1 + theta * x, x),
    ),
}


@pytest.mark.parametrize(
    ("name", "total_time_on_test", "more_ifr"),
    [
        ("Weibull", 3 * np.log(2) ** 2, 27 * (2 * np.log(2) - 1) ** 2 / 8),
        ("Makeham", 1 / 12, 1 / 24),
        ("linear", 3 / 4, 27 / 32),
    ],
)
def test_both_routes_give_the_closed_forms(name, total_time_on_test, more_ifr):
    family, at, S = FAMILIES[name]
    exact = symbolic.pitman_efficacy(S**2, S, x, theta, at, sp.Rational(1, 12))
    assert float(exact) == pytest.approx(total_time_on_test, rel=1e-14)
    found = efficacy.deshpande_kochar_efficacy(family, at)
    assert found.value == pytest.approx(total_time_on_test, rel=1e-7)

    variance = sp.Rational(8, 27)
    exact = symbolic.pitman_efficacy(4 * x * S**2, S, x, theta, at, variance, 2)
    assert float(exact) == pytest.approx(more_ifr, rel=1e-14)
    assert efficacy.more_ifr_efficacy(family, at).value == pytest.approx(more_ifr, 1e-7)


@pytest.mark.parametrize(("alpha", "beta"), [(0.2, 0.51), (0.05, 1), (0.95, 4)])
def test_deshpande_kochar_at_other_constants(alpha, beta):
    found = efficacy.deshpande_kochar_efficacy(ld.Weibull, 1, alpha, beta)
    assert found.slope == pytest.approx(-alpha * np.log(alpha) / beta, rel=1e-7)
    limit = ld.DeshpandeKocharNull(2, alpha, beta).limiting_var()
    assert found.variance == pytest.approx(limit, rel=1e-9)


@pytest.mark.parametrize("dist", [ld.Weibull(2, 1e4), ld.Makeham(5), ld.Weibull(0.8)])
def test_gamma_and_its_variance_against_simulation(dist):
    n = 2000
    found = ld.simulate(lambda x: ld.gamma_estimate(x)[0], dist, n, 3000, rng=0)
    assert found.mean() == pytest.approx(efficacy.gamma(dist), abs=2e-3)
    spread = ld.average(n * (found - found.mean()) ** 2)
    assert spread.agrees_with(efficacy.gamma_variance(dist))


def test_efficacies_that_do_not_exist_are_refused():
    with pytest.raises(ValueError, match="must be exponential"):
        efficacy.deshpande_kochar_efficacy(ld.Weibull, at=2)
    with pytest.raises(ValueError, match=r"beta must exceed 0\.5"):
        efficacy.deshpande_kochar_efficacy(ld.Weibull, 1, beta=0.5)
    with pytest.raises(ValueError, match="no steady slope"):
        efficacy.pitman_efficacy(lambda d: d.theta**0.5, 1, ld.Makeham, at=0)


def test_symbolic_density_and_moments():
    hazard = theta**2 * (1 + x) / (1 + theta + theta * x)
    lindley = theta**2 * (1 + x) * sp.exp(-theta * x) / (1 + theta)
    assert symbolic.same(symbolic.density(hazard, x), lindley)
    S = sp.simplify(symbolic.survival(hazard, x))
    third = symbolic.raw_moment(S, x, 3).subs(theta, 2)
    assert float(third) == pytest.approx(ld.Lindley(2).moment(3))


def test_symbolic_integral_of_terms_that_diverge_apart():
    assert symbolic.integral(1 / (1 + x) - 1 / (2 + x), x) == sp.log(2)


def test_symbolic_steps_say_when_they_fail():
    with pytest.raises(ValueError, match="declare the symbols positive"):
        symbolic.integral(sp.exp(-sp.Symbol("rate") * x), x)
    with pytest.raises(ValueError, match="k must be positive"):
        symbolic.raw_moment(sp.exp(-x), x, 0)


def test_a_slope_is_found_anywhere_in_a_bounded_range():
    age, t = sp.Symbol("age", positive=True), sp.Symbol("t", real=True)
    bounded = ld.family("Bounded", age, hazard=3 + t, ranges={"t": (-1, 1)})
    for at in [-1, -0.4, 0, 0.99, 1]:
        found = efficacy.pitman_efficacy(lambda d: d.median(), 1, bounded, at)
        assert found.slope == pytest.approx(-np.log(2) / (3 + at) ** 2)


def test_the_named_efficacies_take_a_null_at_the_upper_end():
    def mirrored(t):
        return ld.Makeham(1 - t)

    for find in (efficacy.deshpande_kochar_efficacy, efficacy.more_ifr_efficacy):
        assert find(mirrored, at=1).slope == pytest.approx(-find(ld.Makeham, 0).slope)
