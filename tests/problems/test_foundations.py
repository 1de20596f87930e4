"""The pen-and-paper problems of the foundations, and its theorems, are true."""

from itertools import product

import numpy as np
import pytest
import sympy as sp
from scipy import integrate, optimize, stats

import lifedist as ld

x, b, s = sp.symbols("x b s", positive=True)


@pytest.mark.parametrize(("variance", "growth"), [(0.3, 0.5), (2, 1.5)])
def test_gamma_frailty(variance, growth):
    frailty = stats.gamma(1 / variance, scale=variance)
    h0, H0 = np.exp(growth * 1.2), np.expm1(growth * 1.2) / growth
    survival = frailty.expect(lambda v: np.exp(-v * H0))
    density = frailty.expect(lambda v: v * h0 * np.exp(-v * H0))
    assert survival == pytest.approx((1 + variance * H0) ** (-1 / variance))
    assert density / survival == pytest.approx(h0 / (1 + variance * H0))
    hazard = sp.exp(b * x) / (1 + s * (sp.exp(b * x) - 1) / b)
    assert sp.limit(hazard, x, sp.oo) == b / s


def test_an_hnbue_law_has_a_small_spread():
    rng = np.random.default_rng(1)
    step, found = 0.02, 0
    ages = np.arange(0, 60, step)
    for rates in rng.choice([0.2, 0.3, 0.6, 1.5], (300, 4)):
        hazard = rates[np.minimum(ages.astype(int), 3)]
        survival = np.exp(-step * (np.cumsum(hazard) - hazard))
        tail = -integrate.cumulative_trapezoid(survival[::-1], ages[::-1], initial=0)
        tail = tail[::-1]
        mean, second = tail[0], np.trapezoid(2 * ages * survival, ages)
        assert np.trapezoid(tail, ages) == pytest.approx(second / 2, rel=1e-3)
        if np.all(tail <= mean * np.exp(-ages / mean) + 1e-9):
            found += 1
            assert second - mean**2 <= mean**2 * (1 + 1e-3)
    assert found > 50


def test_components_in_parallel():
    def moment(n, r):
        return integrate.quad(
            lambda t: r * t ** (r - 1) * (1 - (1 - np.exp(-t)) ** n), 0, 50
        )[0]

    sizes = np.arange(1, 40)
    means, harmonic = np.array([moment(n, 1) for n in sizes]), np.cumsum(1 / sizes)
    assert means == pytest.approx(harmonic)
    for housing, expected in [(0, 1), (0.99, 1), (1.01, 2), (10, 6), (50, 19)]:
        best = sizes[np.argmin((housing + sizes) / means)]
        one_more_pays = (sizes + 1) * harmonic - sizes < housing
        assert best == sizes[~one_more_pays][0] == expected


@pytest.mark.parametrize("c", [1.2, 2, 5, 40])
def test_replacing_a_uniform_lifetime(c):
    def cost(age):
        return (1 + (c - 1) * age) / (age - age**2 / 2)

    ages = np.linspace(0.0013, 0.9987, 200)
    assert np.array_equal(cost(ages) < cost(1), ages > 1 / c)
    best = optimize.minimize_scalar(cost, bounds=(0.01, 1)).x
    assert best == pytest.approx((np.sqrt(2 * c - 1) - 1) / (c - 1), abs=1e-4)


@pytest.mark.parametrize(
    "law", [ld.Weibull(0.7), ld.Weibull(3), ld.Lindley(1), ld.CompoundRayleigh(1, 5)]
)
def test_the_theorem_on_replacement(law):
    for age, c in product(law.ppf([0.1, 0.5, 0.95]), (1.5, 4, 30)):
        cost = (1 + (c - 1) * law.cdf(age)) / integrate.quad(law.sf, 0, age)[0]
        pays = law.mean_residual_life(age) < (1 - 1 / c) * law.mean()
        assert (cost < c / law.mean()) == pays


def test_the_theorem_on_order_statistics():
    F = sp.Symbol("F")
    for n, i in [(1, 1), (4, 1), (4, 3), (6, 6)]:
        survival = sum(sp.binomial(n, j) * F**j * (1 - F) ** (n - j) for j in range(i))
        density = i * sp.binomial(n, i) * F ** (i - 1) * (1 - F) ** (n - i)
        assert sp.expand(survival.diff(F) + density) == 0
        odds = (1 - F) / F
        below = sum(sp.binomial(n, j) * odds ** (i - 1 - j) for j in range(i))
        # The component's hazard is 1/(1 − F), for a unit step in F.
        assert (
            sp.cancel(density / survival - i * sp.binomial(n, i) / (1 - F) / below) == 0
        )


def test_the_theorem_on_mixtures():
    shares = [sp.Rational(1, 3), sp.Rational(2, 3)]
    cumulative = [x**2, 5 * x**3]
    survival = sum(p * sp.exp(-H) for p, H in zip(shares, cumulative, strict=True))
    hazard = -survival.diff(x) / survival

    def among_survivors(quantity):
        parts = zip(shares, cumulative, strict=True)
        return sum(p * sp.exp(-H) * quantity(H.diff(x)) for p, H in parts) / survival

    variance = among_survivors(lambda h: (h - hazard) ** 2)
    slope = among_survivors(lambda h: h.diff(x)) - variance
    for age in (0.1, 0.6, 1.5):
        assert abs((hazard - among_survivors(lambda h: h)).subs(x, age)) < 1e-12
        assert abs((hazard.diff(x) - slope).subs(x, age)) < 1e-12


def test_the_inequality_behind_ifra_systems():
    rng = np.random.default_rng(2)
    states = np.array(list(product([False, True], repeat=5)))
    for _ in range(200):
        paths = rng.random((3, 5)) < 0.5  # it works if all of some path does
        works = (states[:, None] >= paths).all(axis=2).any(axis=1)
        p, power = rng.random(5), rng.random()
        plain, raised = (
            np.where(states, q, 1 - q).prod(axis=1) @ works for q in (p, p**power)
        )
        assert raised >= plain**power - 1e-12


@pytest.mark.parametrize(
    ("rates", "classes"),
    [
        ((0.2, 0.6, 0.8), "IFR IFRA NBU DMRL NBUE HNBUE"),
        ((0.2, 0.8, 0.6), "IFRA NBU NBUE HNBUE"),
        ((0.2, 0.8, 0.2, 0.8), "NBU NBUE HNBUE"),
        ((0.3, 1.0, 0.2, 1.0), "NBUE HNBUE"),
        ((0.1, 1.5, 0.1, 0.1, 1.5), "HNBUE"),
        ((0.6, 0.1, 5), "DMRL NBUE HNBUE"),
        ((1.2, 0.2, 10), ""),
    ],
)
def test_each_class_is_just_what_its_decision_needs(rates, classes):
    """The chapter's stepped hazards, by sums that are exact for them."""
    step, slack = 0.05, 1e-9
    ages = np.arange(0, 16, step)
    h = np.array(rates)[np.minimum((ages + step / 2).astype(int), len(rates) - 1)]
    H = step * (np.cumsum(h) - h)
    slices = np.exp(-H) * -np.expm1(-h * step) / h
    slices[-1] = np.exp(-H[-1]) / h[-1]
    tail = np.cumsum(slices[::-1])[::-1]
    mean, life_ahead, half = tail[0], tail * np.exp(H), np.arange(len(ages) // 2)
    missions = np.exp(H[half, None] - H[np.add.outer(half, half)])  # an age a row
    safe = {
        "IFR": np.diff(missions, axis=0) < slack,
        "IFRA": np.diff(H[1:] / ages[1:]) > -slack,
        "NBU": missions < missions[0] + slack,
        "DMRL": np.diff(life_ahead) < slack,
        "NBUE": life_ahead < mean + slack,
        "HNBUE": mean - tail > -mean * np.expm1(-ages / mean) - slack,
    }
    assert [name for name in safe if safe[name].all()] == classes.split()


def test_a_safe_start_saves_nothing():
    law = stats.expon(loc=0.2, scale=0.8)
    for age in (0.1, 0.2, 0.7, 3):
        served = integrate.quad(law.sf, 0, age, points=[min(age, 0.2)])[0]
        cost = (1 + 4 * law.cdf(age)) / served
        assert cost == pytest.approx(10 if age < 0.2 else 5 / law.mean())
