"""The intervals of ``survival_estimate``."""

import numpy as np
import pytest
from scipy import stats

import lifedist as ld

LIFE = ld.Weibull(2, 100).rvs(80, rng=0)
SIDES = ["two-sided", "less", "greater"]


@pytest.mark.parametrize("given", [None, 0, 60])
@pytest.mark.parametrize("side", SIDES)
def test_complete_lives_get_scipys_exact_intervals(side, given):
    curve, reached = ld.survival_estimate(LIFE), LIFE[(given or 0) < LIFE]
    binomial = stats.binomtest(np.sum(reached > 90), len(reached), alternative=side)
    found = curve.survival_interval(90, 0.9, alternative=side, given=given)
    assert found == pytest.approx(tuple(binomial.proportion_ci(0.9)))

    ranks = stats.quantile_test(reached, p=0.3, alternative=side)
    low, high = ranks.confidence_interval(0.9)
    found = curve.quantile_interval(0.3, 0.9, alternative=side, given=given)
    assert found == (max(low, given or 0), high)


def test_arrays_keep_their_shape_and_what_is_unknown_is_left_open():
    curve = ld.survival_estimate([2, 3.1, 5.7, 8], [1, 1, 1, 0])
    low, high = curve.survival_interval([[1, 3, 6, 9]], given=3)
    assert low.shape == (1, 4) and low[0, 3] == 0 and 0 < low[0, 2] < high[0, 2] < 1
    assert low[0, :2].tolist() == high[0, :2].tolist() == [1, 1]
    assert curve.survival_interval(20, given=10) == (0, 1)
    assert curve.quantile_interval(0.5, given=10) == (10, np.inf)
    assert curve.quantile_interval([0.1, 0.9]).high.shape == (2,)
    late = ld.survival_estimate(ld.Lifetimes(LIFE + 50, entry=50))
    assert late.survival_interval(90, given=20).low == 0
    assert late.survival_interval(90, given=50).low > 0.5


@pytest.mark.parametrize("kind", ["censored", "inspected", "late", "rounded"])
def test_survival_from_a_given_age_is_covered(kind):
    rng, law = np.random.default_rng(1), ld.Weibull(2)
    intervals = []
    for life in law.rvs((100, 300), rng):
        other = rng.uniform(0, 1, 300)
        visit = other + 0.1 * np.ceil((life - other) / 0.1)
        data = {
            "censored": ld.Lifetimes(np.minimum(life, 2 * other), life < 2 * other),
            "inspected": ld.Lifetimes(np.maximum(visit - 0.1, 0), upper=visit),
            "late": ld.Lifetimes(life[life > other], entry=other[life > other]),
            "rounded": ld.Lifetimes(np.floor(8 * life) / 8),
        }[kind]
        intervals.append(ld.survival_estimate(data).survival_interval(1, given=0.5))
    low, high = np.transpose(intervals)
    truth = law.sf(1) / law.sf(0.5)
    assert np.mean((low <= truth) & (truth <= high)) >= 0.92
    assert np.median(high - low) < 0.45


def two_figures(life):
    unit = 10 ** np.floor(np.log10(life) - 1)
    return unit * np.round(life / unit)


ROUNDINGS = {
    "nearest": lambda life, step: step * np.round(life / step),
    "never 0": lambda life, step: step * np.maximum(np.round(life / step), 1),
    "up": lambda life, step: step * np.ceil(life / step),
    "down": lambda life, step: step * np.floor(life / step),
    "two figures": lambda life, _: two_figures(life),
}


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize(
    ("law", "step", "n"),
    [
        (ld.Weibull(2, 1000), 100, 1000),
        (ld.Weibull(0.5, 1000), 96, 100),
        (ld.Weibull(0.25, 1000), 0.2, 30),
        (ld.Weibull(30, 1100), 500, 40),
    ],
)
def test_the_b10_life_of_rounded_times_is_covered(law, step, n, rounding):
    samples = ROUNDINGS[rounding](law.rvs((60, n), rng=0), step)
    intervals = [ld.survival_estimate(one).quantile_interval(0.1) for one in samples]
    low, high = np.transpose(intervals)
    assert np.mean((low <= law.ppf(0.1)) & (law.ppf(0.1) <= high)) >= 0.9
    assert np.all(low < high)


@pytest.mark.parametrize("rounding", ["nearest", "up", "down"])
@pytest.mark.parametrize("step", [1.01, 0.505, 0.99, 0.495])
def test_withdrawals_and_entries_may_be_rounded_too(step, rounding):
    # The B10 life is 1, just beside a point of the grid.
    rng, law = np.random.default_rng(0), ld.Weibull(2, 1 / ld.Weibull(2).ppf(0.1))
    life, other = law.rvs(8000, rng), rng.uniform(0, 2.5, 8000)
    ends, entries = (ROUNDINGS[rounding](x, step) for x in (life, other))
    entries[::4], seen = 0, (life > other) | (np.arange(8000) % 4 == 0)
    for data in (
        ld.Lifetimes(np.minimum(ends, ROUNDINGS[rounding](other, step)), life < other),
        ld.Lifetimes(ends[seen], entry=entries[seen]),
    ):
        low, high = ld.survival_estimate(data).quantile_interval(0.1)
        assert low < 1 < high <= low + 3.01 * step


def test_a_fine_grid_changes_nothing():
    mice = ld.datasets.load("hoel").select("germ-free")
    ranks = stats.quantile_test(mice.time, p=0.1).confidence_interval()
    assert ld.survival_estimate(mice).quantile_interval(0.1) == ranks


def test_bad_arguments_are_named():
    curve = ld.survival_estimate(LIFE)
    with pytest.raises(ValueError, match="alternative"):
        curve.survival_interval(5, alternative="lower")
    with pytest.raises(ValueError, match="given must be zero or positive"):
        curve.quantile_interval(0.1, given=-1)
    with pytest.raises(ValueError, match="less than 1"):
        curve.quantile_interval(10)
    with pytest.raises(ValueError, match="zero or positive"):
        curve.survival_interval(-1)
    once = ld.Lifetimes([0, 0, 5], upper=[3, 4, np.inf])
    with pytest.raises(ValueError, match="inspected once"):
        ld.survival_estimate(once).survival_interval(4, given=2)
