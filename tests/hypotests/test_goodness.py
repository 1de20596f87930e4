import numpy as np
import pytest
from scipy import integrate, stats
from scipy.special import expit, logit, rel_entr

import lifedist as ld
from benchmarks.report import LAWS, Law, observe
from lifedist.hypotests import goodness_of_fit
from lifedist.hypotests._misfit import _places_among_those_at_risk
from lifedist.hypotests._small_study import Rows
from lifedist.hypotests.goodness import _is_plain


def pvalues(family, law, kind, n, samples, n_resamples=39):
    rng = np.random.default_rng(0)
    data = (observe(kind, LAWS[law], n, rng) for _ in range(samples))
    tests = (
        goodness_of_fit(family, one, n_resamples=n_resamples, rng=rng) for one in data
    )
    return np.array([test.pvalue for test in tests])


def test_the_statistic_is_the_integrated_likelihood_ratio():
    bearings = ld.datasets.load("bearings")
    n, law = len(bearings), ld.fit(ld.Exponential, bearings).dist
    reach = np.log(n) + 3
    cuts = [-reach, *logit(law.cdf(np.sort(bearings.time))), reach]

    def ratio(t, failed):
        return 2 * (
            rel_entr(failed, n * expit(t)) + rel_entr(n - failed, n * expit(-t))
        )

    exact = sum(integrate.quad(ratio, *cuts[k : k + 2], (k,))[0] for k in range(n + 1))
    found = goodness_of_fit(ld.Exponential, bearings, n_resamples=19, rng=0)
    assert found.statistic == pytest.approx(exact, rel=0.05)


def test_the_result_is_the_same_in_any_unit():
    fans = ld.datasets.load("genfan")
    hours = goodness_of_fit(ld.Weibull, fans, n_resamples=99, rng=0)
    days = goodness_of_fit(
        ld.Weibull, fans.time / 24, fans.event, n_resamples=99, rng=0
    )
    assert tuple(days) == pytest.approx(tuple(hours))


def test_units_that_never_ran_change_nothing():
    time, event = [3, 5, 6, 9, 14], [1, 1, 0, 1, 1]
    padded = goodness_of_fit(ld.Weibull, [*time, 0], [*event, 0], n_resamples=39, rng=0)
    assert padded == goodness_of_fit(ld.Weibull, time, event, n_resamples=39, rng=0)


def test_a_held_parameter_stays_held():
    bearings = ld.datasets.load("bearings")
    held = goodness_of_fit(ld.Weibull, bearings, fixed={"shape": 2}, rng=0)
    rayleigh = goodness_of_fit(ld.Rayleigh, bearings, rng=0)
    assert held.statistic == pytest.approx(rayleigh.statistic)
    assert held.pvalue == pytest.approx(rayleigh.pvalue, abs=0.07)


def test_a_burst_and_a_lull_between_inspections_do_not_cancel():
    cracks = ld.datasets.load("cracks")
    law, ages = ld.fit(ld.Weibull, cracks).dist, np.unique([cracks.time, cracks.upper])
    counts = np.unique(cracks.time, return_counts=True)[1]
    plain = stats.power_divergence(counts, 167 * np.diff(law.cdf(ages)), lambda_=0)
    found = goodness_of_fit(ld.Weibull, cracks, n_resamples=199, rng=0)
    assert plain.statistic < found.statistic < plain.statistic + 10
    assert found.pvalue <= 0.01


def test_misfit_in_a_tail_is_found_where_the_largest_gap_misses_it():
    life = ld.Weibull(3, 100).ppf((np.arange(100) + 0.5) / 100)
    life[:3] = 2, 3, 5
    assert goodness_of_fit(ld.Weibull, life, n_resamples=199, rng=0).pvalue <= 0.05
    gap = stats.kstest(life, ld.fit(ld.Weibull, life).dist.cdf).statistic
    assert gap * np.sqrt(100) < 0.6  # its 5% point with fitted parameters is near 0.9


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["complete", "censored", "inspected together"])
def test_a_bathtub_is_not_taken_for_a_weibull(kind):
    assert np.mean(pvalues(ld.Weibull, "bathtub", kind, 100, 10) <= 0.05) >= 0.8


def test_failures_are_placed_among_those_expected_of_the_units_at_risk():
    data = observe("watched briefly", LAWS["Weibull"], 200, np.random.default_rng(0))
    entry, leaving = ld.Weibull(2, 1000).cumhazard([data.entry, data.time])
    due = np.clip(leaving[data.event, None], entry, leaving) - entry
    rows = Rows(data.time[None], data.upper[None], data.entry[None], None)
    high = np.where(data.event, leaving, np.inf)
    places = _places_among_those_at_risk(entry[None], leaving[None], high[None], rows)
    expected = due.sum(axis=1) / (leaving - entry).sum()
    np.testing.assert_allclose(places.low[0, data.event], expected)


def test_a_wrong_shape_is_plain_in_a_fleet_that_was_watched_briefly():
    rng, law = np.random.default_rng(0), Law(ld.Weibull(3.7, 1000))
    for _ in range(5):
        fleet = observe("watched briefly", law, 600, rng)
        assert ld.fit(ld.Weibull, fleet).loglik > ld.fit(ld.Rayleigh, fleet).loglik + 6
        assert (
            goodness_of_fit(ld.Rayleigh, fleet, n_resamples=199, rng=0).pvalue <= 0.01
        )


def assert_uniform(found):
    """Neither too many rejections nor, on the whole, too few."""
    assert np.sum(found <= 0.05) <= stats.binom.ppf(0.999, len(found), 0.05)
    assert abs(found.mean() - 0.51) < 3.3 / np.sqrt(12 * len(found))


def test_the_size_is_right_for_complete_data():
    assert_uniform(pvalues(ld.Weibull, "Weibull", "complete", 20, 200))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "n"),
    [
        ("censored", 40),
        ("stopped at a time", 40),
        ("stopped at a failure", 40),
        ("rounded", 60),
        ("late entry", 40),
        ("watched briefly", 200),
        ("watched briefly", 4000),
        ("inspected together", 40),
        ("inspected apart", 40),
        ("inspected once", 60),
        ("censored", 3000),
        ("rare failures", 10_000),
    ],
)
def test_the_size_is_right_for_every_kind_of_observation(kind, n):
    assert_uniform(pvalues(ld.Weibull, "Weibull", kind, n, 80, n_resamples=19))


def test_stopping_early_keeps_the_size():
    # If the family holds, the number of the 199 that are as large is uniform.
    size = 0
    for in_all in range(200):
        for early in range(min(in_all, 49) + 1):
            stops = _is_plain(0.5, np.arange(49) < early, level=0.05)
            pvalue = (early + 1) / 50 if stops else (in_all + 1) / 200
            if pvalue <= 0.05:
                size += stats.hypergeom.pmf(early, 199, in_all, 49) / 200
    assert size == pytest.approx(0.0506, abs=0.0001)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="n_resamples"):
        goodness_of_fit(ld.Weibull, [1, 2, 3], n_resamples=0)
    with pytest.raises(ValueError, match="no failures"):
        goodness_of_fit(ld.Weibull, [1, 2, 3], [0, 0, 0])


def test_a_family_that_must_match_the_inspections_cannot_be_checked():
    counts = [2, 25, 13]
    twice = ld.Lifetimes(
        np.repeat([0, 100, 200], counts), upper=np.repeat([100, 200, np.inf], counts)
    )
    with pytest.raises(ValueError, match="a parameter for each age of inspection"):
        goodness_of_fit(ld.Weibull, twice)
    assert goodness_of_fit(ld.Exponential, twice, rng=0).pvalue < 0.01
    assert goodness_of_fit(ld.Weibull, twice, fixed={"shape": 1}, rng=0).pvalue < 0.01
