import numpy as np
import pytest
import sympy as sp
from scipy import stats

import lifedist as ld
from lifedist.hypotests._refits import refit
from lifedist.hypotests._small_study import Rows
from lifedist.hypotests.distances import DISTANCES

GLASS = ld.datasets.load("glass_fibres")


def check(family, data, statistic, **options):
    options = {"n_resamples": 19, "rng": 0} | options
    return ld.goodness_of_fit(family, data, statistic=statistic, **options)


@pytest.mark.parametrize("statistic", ["ks", "ad", "cvm"])
def test_the_statistic_and_its_pvalue_are_scipys(statistic):
    time = ld.Gamma(1.4, 2).rvs(30, rng=3)
    ours = check(ld.Exponential, time, statistic, n_resamples=3999)
    theirs = stats.goodness_of_fit(
        stats.expon,
        time,
        known_params={"loc": 0},
        statistic=statistic,
        n_mc_samples=3999,
        rng=1,
    )
    assert ours.statistic == pytest.approx(theirs.statistic, rel=1e-10)
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=5 * ours.pvalue_error)


def test_the_starred_statistics_test_the_normal_scores_for_normality():
    n, law = len(GLASS), ld.fit(ld.Weibull, GLASS).dist
    scores = stats.norm.ppf(law.cdf(GLASS.time))
    normal = stats.goodness_of_fit(stats.norm, scores, n_mc_samples=1, rng=0)
    A2 = normal.statistic
    W2 = stats.cramervonmises(stats.zscore(scores, ddof=1), "norm").statistic
    a_star, w_star = (check(ld.Weibull, GLASS, name) for name in ("a_star", "w_star"))
    assert a_star.statistic == pytest.approx(A2 * (1 + 0.75 / n + 2.25 / n**2))
    assert w_star.statistic == pytest.approx(W2 * (1 + 0.5 / n))


def test_refitting_rejects_a_weibull_that_the_usual_pvalue_passes():
    usual = stats.kstest(GLASS.time, ld.fit(ld.Weibull, GLASS).dist.cdf)
    ours = check(ld.Weibull, GLASS, "ks", n_resamples=999)
    assert ours.statistic == pytest.approx(usual.statistic)
    assert ours.pvalue < 0.01 < 0.09 < usual.pvalue


@pytest.mark.parametrize("statistic", DISTANCES)
@pytest.mark.parametrize("step", [1e-9, 0.25])
def test_a_true_family_is_rejected_at_the_stated_rate(statistic, step):
    samples = ld.Weibull(3, 2).rvs((150, 40), rng=5)
    rounded = np.maximum(np.round(samples / step), 1) * step
    pvalues = [
        check(ld.Weibull, time, statistic, rng=seed).pvalue
        for seed, time in enumerate(rounded)
    ]
    assert ld.proportion(np.array(pvalues) <= 0.2).agrees_with(0.2, errors=3)


def test_with_every_parameter_held_the_pvalue_is_the_textbook_one():
    time = ld.Exponential(1.2).rvs(25, rng=2)
    ours = check(ld.Exponential, time, "ks", fixed={"rate": 1}, n_resamples=3999)
    exact = stats.kstest(time, "expon").pvalue
    assert ours.pvalue == pytest.approx(exact, abs=4 * ours.pvalue_error)


@pytest.mark.parametrize("statistic", DISTANCES)
def test_a_far_outlier_leaves_the_statistic_finite(statistic):
    time = np.append(np.linspace(0.1, 1, 99), 1e6)
    found = check(ld.Exponential, time, statistic)
    assert np.isfinite(found.statistic)
    assert found.pvalue == 1 / 20


@pytest.mark.parametrize(
    "data",
    [
        ld.datasets.load("genfan"),
        ld.datasets.load("cracks"),
        ld.Lifetimes([2, 3, 5, 8], entry=[0, 1, 1, 0]),
    ],
)
def test_an_incomplete_sample_is_sent_to_the_default(data):
    with pytest.raises(ValueError, match=r"complete sample.*Leave out statistic="):
        check(ld.Weibull, data, "ad")


@pytest.mark.parametrize(
    ("time", "statistic", "cause"),
    [
        ([1, 2, 3], "chi2", "'ks', 'ad', 'cvm', 'a_star', 'w_star'"),
        ([0, 1, 2, 4], "ad", "F is 0 or 1"),
        ([0, 1, 2, 4], "w_star", "F is 0 or 1"),
        ([2, 2, 2], "a_star", "two different lifetimes"),
    ],
)
def test_refusals_name_their_cause(time, statistic, cause):
    with pytest.raises(ValueError, match=cause):
        check(ld.Exponential, time, statistic)


def test_a_resample_is_fitted_as_the_data_were_if_it_has_two_peaks():
    x, a, b = sp.symbols("x a b", positive=True)
    weight, S = sp.Symbol("l", real=True), sp.exp(-((x / b) ** a))
    sf = (1 - weight) * S + weight * S**2
    family = ld.family("Transmuted", x, sf=sf, ranges={"l": (-1, 1)})
    result = ld.fit(family, family(a=1.5, b=1, l=0.7).ppf(np.arange(0.5, 300) / 300))
    time = result.dist.rvs((20, 30), rng=1)
    laws, _ = refit(result, Rows(time, time, np.zeros(time.shape), None))
    best = ld.fit_many(family, time)
    assert result.params["l"] > 0 and best.params["l"].min() == -1
    for row, H in enumerate(laws.cumhazard(time)):
        law = family(**{name: values[row] for name, values in best.params.items()})
        assert law.cumhazard(time[row]) == pytest.approx(H, rel=1e-4)
