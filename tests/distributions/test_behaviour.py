import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import lifedist as ld

# Each distribution, with its hazard at 0 and its limit.
ENDS = {
    ld.Exponential(2): (2, 2),
    ld.Rayleigh(2): (0, np.inf),
    ld.Weibull(0.5, 2): (np.inf, 0),
    ld.Weibull(1, 2): (0.5, 0.5),
    ld.Weibull(3): (0, np.inf),
    ld.Makeham(2): (1, 3),
    ld.LinearFailureRate(0.5, 2): (0.5, np.inf),
    ld.LinearFailureRate(0.5, 0): (0.5, 0.5),
    ld.LinearFailureRate(0, 2): (0, np.inf),
    ld.Lindley(1): (0.5, 1),
    ld.ExponentialLindley(0.5, 1): (1, 1.5),
    ld.ExponentialLindley(0.5, 0): (0.5, 0.5),
    ld.CompoundRayleigh(0.5, 3): (0, np.inf),
    ld.CompoundRayleigh(0.5, 0): (0, np.inf),
    ld.Gamma(0.5, 2): (np.inf, 0.5),
    ld.Gamma(3, 2): (0, 0.5),
    ld.Lognormal(-1, 0.5): (0, 0),
    ld.Loglogistic(6, 2): (0, 0),
    ld.Series(ld.Exponential(1), ld.Lindley(1)): (1.5, 2),
}
each = pytest.mark.parametrize("dist", ENDS, ids=repr)
METHODS = "pdf logpdf cdf sf logsf ppf isf hazard cumhazard mean_residual_life ttt"


@each
def test_ends_of_the_support(dist):
    start, limit = ENDS[dist]
    x = [-np.inf, -1, 0, np.inf]
    assert dist.hazard(x).tolist() == [0, 0, start, limit]
    assert dist.cdf(x).tolist() == [0, 0, 0, 1]
    assert dist.pdf(x) == pytest.approx([0, 0, start, 0])
    assert dist.ppf([0, 1]).tolist() == dist.isf([1, 0]).tolist() == [0, np.inf]
    assert dist.ttt([0, 1]).tolist() == [0, 1]
    last = 1 / limit if limit else np.inf
    expected = [np.inf, dist.mean() + 1, dist.mean(), last]
    assert dist.mean_residual_life(x) == pytest.approx(expected)


@each
@pytest.mark.parametrize("method", ["pdf", "cdf", "hazard", "mean_residual_life"])
def test_extreme_times_give_no_nan(dist, method):
    values = getattr(dist, method)([1e-300, 1e-160, 1e-30, 1e30, 1e160, 1e300])
    assert np.all(values >= 0)


@each
@pytest.mark.parametrize("method", METHODS.split())
def test_shapes_follow_the_input(dist, method):
    function = getattr(dist, method)
    table = np.array([[0.1, 0.2, 0.3], [0.6, 0.8, 0.9]])
    values = function(table)
    assert isinstance(function(0.8), float)
    assert function(0.8) == pytest.approx(values[1, 1], rel=1e-12)
    assert function(pd.Series(table[0])) == pytest.approx(values[0], rel=1e-12)
    assert function([]).shape == (0,)


@each
def test_random_values_pass_kstest_and_probplot(dist):
    sample = dist.rvs(20_000, rng=1)
    assert stats.kstest(sample, dist.cdf).pvalue > 1e-3
    assert stats.kstest(1.1 * sample, dist.cdf).pvalue < 1e-3
    _, (slope, _, r) = stats.probplot(sample, dist=dist)
    assert slope == pytest.approx(1, abs=0.1)
    assert r > 0.98


@each
def test_rvs_shapes_and_seeds(dist):
    assert isinstance(dist.rvs(rng=0), float)
    assert dist.rvs((2, 3), 0).shape == (2, 3)
    assert dist.rvs(0).shape == (0,)
    assert np.array_equal(dist.rvs(5, 7), dist.rvs(5, np.random.default_rng(7)))


@each
def test_immutable_and_picklable(dist):
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(dist, dataclasses.fields(dist)[0].name, 1)
    assert pickle.loads(pickle.dumps(dist)) == dist == eval(repr(dist), vars(ld))


def test_exponential_order_statistics_are_sums_of_reciprocals():
    n = 20_000
    expected = np.cumsum(1 / np.arange(n, 0, -1))
    found = ld.Exponential(1).order_statistic_means(n)
    np.testing.assert_allclose(found, expected, rtol=1e-10)


def test_variance_of_a_very_narrow_weibull():
    # log X has variance π²/(6k²), and X is 1 + log X to first order.
    assert ld.Weibull(1e6).var() == pytest.approx(np.pi**2 / 6e12, rel=1e-5, abs=0)


@dataclasses.dataclass(frozen=True)
class Lomax(ld.Distribution):
    shape: float

    def _hazard(self, x):
        return self.shape / (1 + x)

    def _cumhazard(self, x):
        return self.shape * np.log1p(x)


def test_a_readers_family_needs_only_two_methods():
    mine, reference = Lomax(4), stats.lomax(4)
    q = [1e-12, 0.5, 0.999]
    np.testing.assert_allclose(mine.ppf(q), reference.ppf(q), rtol=1e-10)
    assert mine.mean() == pytest.approx(reference.mean(), rel=1e-10)
    assert mine.var() == pytest.approx(reference.var(), rel=1e-10)
    assert mine.mean_residual_life(5) == pytest.approx(2, rel=1e-10)
    assert stats.kstest(mine.rvs(2000, 0), reference.cdf).pvalue > 1e-3


@pytest.mark.parametrize("shape", [0.5, 1])
def test_an_infinite_mean_is_not_passed_off_as_finite(shape):
    assert Lomax(shape).mean() == Lomax(shape).var() == np.inf


positive = st.floats(-8, 8).map(lambda power: 10.0**power)


@given(positive, positive, st.floats(1e-12, 1 - 1e-6))
def test_ppf_inverts_cdf(first, second, q):
    for dist in (
        ld.Makeham(first),
        ld.LinearFailureRate(first, second),
        ld.ExponentialLindley(first, second),
        ld.CompoundRayleigh(first, second),
        ld.Series(ld.Weibull(0.4, first), ld.Weibull(9, second)),
    ):
        assert dist.cdf(dist.ppf(q)) == pytest.approx(q, rel=1e-11, abs=0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ld.Exponential(0), "rate must be positive"),
        (lambda: ld.Rayleigh(-1), "scale must be positive"),
        (lambda: ld.Weibull(np.nan), "shape must be finite"),
        (lambda: ld.Weibull(1, np.inf), "scale must be finite"),
        (lambda: ld.Makeham(-0.1), "theta must be zero or positive"),
        (lambda: ld.LinearFailureRate(0, 0), "both zero"),
        (lambda: ld.LinearFailureRate([1, 2], 1), "a must be a single real number"),
        (lambda: ld.Lindley("1"), "theta must be a single real number"),
        (lambda: ld.Lindley(0), "theta must be positive"),
        (lambda: ld.ExponentialLindley(0, 0), "both zero"),
        (lambda: ld.CompoundRayleigh(0, 1), "c must be positive"),
        (lambda: ld.Series(), "empty"),
        (lambda: ld.Series(ld.Lindley(1), ld.Weibull), r"components\[1\]"),
        (lambda: ld.Lindley(1).cdf([1, np.nan]), r"x\[1\] is NaN"),
        (lambda: ld.Lindley(1).ppf([0.5, 1.5]), r"q\[1\] = 1.5 is not a probability"),
        (lambda: ld.Lindley(1).moment(-1), "k must be a whole number"),
        (lambda: ld.Lindley(1).rvs(2.5), "size must be a whole number"),
        (lambda: ld.Lindley(1).order_statistic_means(0), "n must be a whole number"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_own_family_with_the_public_names_and_a_constant_hazard():
    class Steady(ld.Distribution):
        def hazard(self, x):
            return 2.0

        def cumhazard(self, x):
            return 2 * x

    assert Steady().hazard([-1, 1]).tolist() == [0, 2]
    assert Steady().mean_residual_life([1, 1e4]) == pytest.approx(0.5)
    assert ld.Series(Steady(), ld.Exponential(3)).mean() == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("law", "reference"),
    [
        (ld.Exponential(1e-9), stats.expon()),
        (ld.Weibull(0.4, 3), stats.weibull_min(0.4)),
        (ld.Weibull(9, 1e6), stats.weibull_min(9)),
        (ld.Gamma(1e6), stats.gamma(1e6)),
        (ld.Lognormal(2, 1.5), stats.lognorm(1.5)),
        (ld.Loglogistic(4.5), stats.fisk(4.5)),
    ],
)
def test_skewness_and_kurtosis_against_scipy(law, reference):
    skewness, excess = reference.stats("sk")
    assert law.skewness() == pytest.approx(skewness, rel=1e-6)
    assert law.kurtosis() == pytest.approx(excess + 3, rel=1e-6)


def test_skewness_and_kurtosis_of_heavy_tails():
    assert ld.Loglogistic(3.5).kurtosis() == ld.Loglogistic(3).skewness() == np.inf
    assert np.isnan(ld.Loglogistic(2).skewness())
