"""The results that the problems on your own data ask for are true."""

import numpy as np
import pytest
from scipy import stats

import lifedist as ld
from lifedist.nonparametric import survival_estimate


def least_units(allowed, share):
    units = np.arange(1, 400)
    return units[stats.binom.cdf(allowed, units, share) <= 0.05][0]


def test_design_a_demonstration():
    assert least_units(0, 0.01) == 299
    units = [least_units(allowed, 0.1) for allowed in range(3)]
    assert units == [29, 46, 61]
    passing = stats.binom.cdf(range(3), units, 0.02)
    assert passing == pytest.approx([0.557, 0.765, 0.877], abs=5e-4)
    for n, is_enough in [(60, False), (61, True)]:
        time = np.append([300, 700], np.full(n - 2, 1000))
        curve = survival_estimate(time, time < 1000)
        low, _ = curve.survival_interval(1000, alternative="greater")
        assert (low > 0.9) == is_enough


def test_kaplan_meier_with_nothing_to_correct():
    life = np.array([1, 2, 2, 5, 7, 7, 7, 9])
    shares = np.mean(life > life[:, None], axis=1)
    assert survival_estimate(life).evaluate(life) == pytest.approx(shares)
    n, ranks = 9, np.arange(1, 10)
    for k in range(1, n):
        steps = -np.diff(survival_estimate(ranks, ranks != k).probabilities)
        assert steps[k - 1 :] == pytest.approx((n - k + 1) / (n * (n - k)))


def slope(cumhazard, x):
    return np.log(cumhazard(x * 1.000001) / cumhazard(x)) / np.log(1.000001)


def test_bends_in_a_probability_plot():
    both, x = ld.Series(ld.Weibull(0.5, 3), ld.Weibull(4)), np.geomspace(0.02, 30, 30)
    found = slope(both.cumhazard, x)
    assert found == pytest.approx(x * both.hazard(x) / both.cumhazard(x), rel=1e-4)
    assert np.all(np.diff(found) > 0)
    assert found[[0, -1]] == pytest.approx([0.5, 4], rel=1e-3)
    delayed = slope(lambda age: ld.Weibull(1.5).cumhazard(age - 2), x + 2)
    assert delayed == pytest.approx(1.5 * (x + 2) / x, rel=1e-3)
    assert np.all(np.diff(delayed) < 0)


def test_how_pooling_hides_wear():
    life = ld.Weibull(3).rvs((2, 200_000), rng=0) * [[1], [14]]
    between = np.log(14) ** 2 / 4
    assert np.log(life[0]).var() == pytest.approx(np.pi**2 / 54, rel=0.02)
    assert np.log(life).var() == pytest.approx(np.pi**2 / 54 + between, rel=0.01)
    assert between > np.pi**2 / 6  # the variance for a shape of 1
