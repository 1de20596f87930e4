"""The results that the problems on the exponential-Lindley law ask for are true."""

import numpy as np
import pytest
from scipy import integrate, stats

import lifedist as ld

SETTINGS = [(0, 0.2), (0.05, 0.3), (0.3, 0.2), (0.5, 1), (0, 1), (0.1, 4)]
each_law = pytest.mark.parametrize(("lam", "theta"), SETTINGS)


def weight_and_rate(lam, theta):
    return theta / (1 + theta) / (lam + theta), lam + theta


@each_law
def test_a_box_of_spares(lam, theta):
    law, (p, s) = ld.ExponentialLindley(lam, theta), weight_and_rate(lam, theta)
    n, j = 4, np.arange(5)
    totals = law.ppf(np.random.default_rng(0).random((5_000, n))).sum(axis=1)
    for age in np.array([0.5, 1, 2]) * n * law.mean():
        mixture = stats.binom.pmf(j, n, p) @ stats.gamma.sf(age * s, n + j)
        assert ld.proportion(totals > age).agrees_with(mixture)


@each_law
def test_the_survivors(lam, theta):
    law, (p, s) = ld.ExponentialLindley(lam, theta), weight_and_rate(lam, theta)
    age, t = 1.7, np.linspace(0, 5, 11)
    later = p / (1 + p * s * age)
    mixture = ((1 - later) * s + later * s**2 * t) * np.exp(-s * t)
    assert law.pdf(age + t) / law.sf(age) == pytest.approx(mixture)
    assert law.sf(t) == pytest.approx((1 + p * s * t) * np.exp(-s * t))


@each_law
def test_a_limit_on_ageing(lam, theta):
    law, (p, _) = ld.ExponentialLindley(lam, theta), weight_and_rate(lam, theta)
    rise = law.hazard(np.inf) / law.hazard(0)
    assert rise == pytest.approx(1 / (1 - p))
    assert rise <= 1 + law.mean()


@each_law
def test_never_far_from_exponential(lam, theta):
    law, (p, s) = ld.ExponentialLindley(lam, theta), weight_and_rate(lam, theta)
    ages, plain = np.linspace(0, 40 / s, 40_001), ld.Exponential(s)
    excess = np.maximum(law.pdf(ages) - plain.pdf(ages), 0)
    assert integrate.trapezoid(excess, ages) == pytest.approx(p / np.e, rel=1e-5)
    assert law.sf(1 / s) - plain.sf(1 / s) == pytest.approx(p / np.e)


def test_four_lifetimes_cannot_give_a_power_of_a_half():
    law, (p, s) = ld.ExponentialLindley(0.5, 2), weight_and_rate(0.5, 2)
    plain = ld.Exponential(s)

    def log_ratio(rows):
        return (law.logpdf(rows) - plain.logpdf(rows)).sum(axis=1)

    best = ld.power(
        ld.simulate(log_ratio, plain, 4, 20_000, rng=0),
        ld.simulate(log_ratio, law, 4, 20_000, rng=1),
    )
    assert 0.05 < best.value < 0.05 + 4 * p / np.e < 0.5
