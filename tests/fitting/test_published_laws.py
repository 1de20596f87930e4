"""The laws that papers offer: bounded parameters, mixtures, and many parameters."""

from dataclasses import dataclass
from functools import cache
from typing import ClassVar

import numpy as np
import pytest
import sympy as sp
from scipy import optimize, stats

import lifedist as ld
from benchmarks import literature, maxima
from lifedist.fitting import NoMaximumError

BEARINGS = ld.datasets.load("bearings").time
REMISSIONS = ld.datasets.load("bladder_cancer")
x, a, b, c, d, k, s = sp.symbols("x a b c d k s", positive=True)
t = sp.Symbol("t", real=True)
G = 1 - sp.exp(-((x / b) ** a))


@cache
def parallel():
    return ld.family(
        "Parallel", x, cdf=(1 - sp.exp(-((x / a) ** d))) * (1 - sp.exp(-((x / b) ** d)))
    )


@dataclass(frozen=True)
class HandTransmuted(ld.Distribution):
    k: float
    s: float
    t: float
    parameter_ranges: ClassVar = {"t": (-1, 1)}

    def _hazard(self, x):
        S = np.exp(-((x / self.s) ** self.k))
        weibull = self.k / self.s * (x / self.s) ** (self.k - 1)
        return weibull * (1 - self.t + 2 * self.t * S) / (1 - self.t + self.t * S)

    def _cumhazard(self, x):
        H = (x / self.s) ** self.k
        return H - np.log1p(self.t * np.expm1(-H))


def by_hand(name, data, params):
    entry, data = literature.LITERATURE[name], ld.Lifetimes(data)
    with np.errstate(all="ignore"):
        return maxima.loglik(entry, data.time, data.event, np.array(params))


@pytest.mark.parametrize("make", [literature.family, lambda _: HandTransmuted])
def test_a_maximum_at_the_end_of_a_range_is_a_fit(make):
    result = ld.fit(make("TransmutedWeibull"), REMISSIONS)
    # At t = −1 the law is that of the later of two Weibull lives.
    shapes = stats.exponweib.fit(REMISSIONS.time, fa=2, floc=0)
    assert result.loglik == pytest.approx(
        stats.exponweib.logpdf(REMISSIONS.time, *shapes).sum(), abs=1e-5
    )
    assert result.params["t"] == -1
    assert result.at_boundary
    assert np.isnan(result.covariance).all()
    assert "on the boundary" in str(result)


def test_no_value_in_a_range_beats_the_fit():
    family = literature.family("TransmutedWeibull")
    rows = family(k=1.5, s=1, t=0.5).rvs((20, 30), rng=6)
    fits = ld.fit_many(family, rows)
    assert 0 < fits.at_boundary.sum() < len(rows)
    for row, height in zip(rows, fits.loglik, strict=True):
        for held in np.linspace(-1, 1, 9):

            def loss(logs, row=row, held=held):
                return -by_hand("TransmutedWeibull", row, [*np.exp(logs), held])

            assert -optimize.minimize(loss, [0.3, 0]).fun < height + 1e-6


@pytest.mark.parametrize(
    ("ranges", "message"),
    [
        ({"q": (0, 1)}, "q"),
        ({"t": (1, -1)}, "t"),
        ({"a": (-1, 1)}, "positive"),
        ({"t": 1}, "t"),
    ],
)
def test_a_bad_range_is_refused(ranges, message):
    with pytest.raises(ValueError, match=message):
        ld.family("Transmuted", x, cdf=(1 + t) * G - t * G**2, ranges=ranges)


def test_a_peak_above_the_limit_is_found():
    def loss(logs):
        first, second, shape = np.exp(logs)
        one, other = (stats.weibull_min(shape, scale=v) for v in (first, second))
        density = one.pdf(BEARINGS) * other.cdf(BEARINGS)
        return -np.log(density + one.cdf(BEARINGS) * other.pdf(BEARINGS)).sum()

    best = optimize.minimize(loss, np.log([35, 78, 1.8]))
    result = ld.fit(parallel(), BEARINGS)
    assert result.loglik == pytest.approx(-best.fun, abs=1e-6)
    assert list(result.params.values()) == pytest.approx(np.exp(best.x), rel=1e-3)


def test_a_profile_is_not_misled_by_rounding_far_away():
    result = ld.fit(parallel(), BEARINGS)
    weibull = ld.fit(ld.Weibull, BEARINGS).loglik  # the limit as a falls to 0
    assert result.profile("a", 1) == pytest.approx(weibull, abs=1e-4)
    assert result.confidence_interval(0.6)["a"].low > 1
    assert not result.notes


def test_a_mixture_has_its_ordinary_peak():
    rng = np.random.default_rng(0)
    data = np.append(rng.weibull(3, 30), 5 * rng.weibull(3, 50))
    parts = c * sp.exp(-((x / a) ** 3)) + sp.exp(-((x / b) ** 3))
    result = ld.fit(ld.family("Mixture", x, sf=parts / (1 + c)), data)
    assert result.params == pytest.approx(
        {"a": 0.990, "b": 4.962, "c": 0.517}, abs=1e-3
    )
    assert not result.notes  # with its shapes held, it has no spike

    free = ld.fit(literature.family("TwoWeibulls"), data)
    assert result.loglik < free.loglik < result.loglik + 3
    assert free.loglik == pytest.approx(
        by_hand("TwoWeibulls", data, list(free.params.values()))
    )
    assert "spike" in str(free)


def test_a_density_that_rounds_below_zero_is_still_a_law():
    result = ld.fit(ld.family("ToppLeone", x, cdf=G**c * (2 - G) ** c), BEARINGS)
    # G(2 − G) is a Weibull law too, so this is the exponentiated Weibull.
    same = ld.fit(literature.family("ExponentiatedWeibull"), BEARINGS)
    assert result.loglik == pytest.approx(same.loglik, abs=1e-7)


def test_only_the_parameter_that_runs_off_is_named():
    fans = ld.datasets.load("genfan")
    with pytest.raises(NoMaximumError) as caught:
        ld.fit(ld.family("Bathtub", x, hazard=a * x + c / (1 + b * x)), fans)
    assert caught.value.runs_off == {"a": 0}
    lomax = ld.fit(literature.family("Lomax"), fans)
    assert caught.value.supremum == pytest.approx(lomax.loglik, abs=1e-4)


def test_a_maximum_barely_above_a_limit_says_so():
    lomax = literature.family("Lomax")
    for data in lomax(a=3, s=10).rvs((12, 40), rng=1):
        try:
            result = ld.fit(lomax, data)
        except NoMaximumError:
            continue
        gain = result.loglik - ld.fit(ld.Exponential, data).loglik
        assert ("barely above" in " ".join(result.notes)) == (gain < 0.5)


def test_six_parameters():
    family = ld.family("Three", x, cumhazard=(x / a) ** b + (x / c) ** d + (x / s) ** k)
    truth = {"a": 20, "b": 0.4, "c": 4, "d": 2, "k": 15, "s": 5}
    data = family(**truth).rvs(800, rng=1)

    def loss(logs):
        scales, shapes = np.exp(logs).reshape(2, 3, 1)
        H = (data / scales) ** shapes
        return -np.sum(np.log((shapes * H).sum(axis=0) / data) - H.sum(axis=0))

    best = optimize.minimize(loss, np.log([20, 4, 5, 0.4, 2, 15]))
    assert ld.fit(family, data).loglik == pytest.approx(-best.fun, abs=1e-5)


@pytest.mark.parametrize("name", ["Gompertz", "BurrXII", "TransmutedWeibull"])
def test_censored_rows_get_the_fit_of_each_alone(name):
    family = literature.family(name)
    lives = ld.Weibull(1.6, 10).rvs((8, 40), rng=3)
    watch = ld.Exponential(0.04).rvs(lives.shape, rng=4)
    times, events = np.minimum(lives, watch), lives < watch
    fits = ld.fit_many(family, times, event=events, no_maximum="nan")
    assert fits.found.any()
    for row in np.flatnonzero(fits.found):
        params = np.array([values[row] for values in fits.params.values()])
        entry = literature.LITERATURE[name]
        height = maxima.loglik(entry, times[row], events[row], params)
        assert fits.loglik[row] == pytest.approx(height, abs=1e-6)
        alone = ld.fit(family, times[row], events[row])
        assert alone.loglik == pytest.approx(height, abs=1e-6)


@pytest.mark.parametrize(
    ("event", "message"), [([1, 0, 1], "shape"), ([[1, 2, 0]], "neither 1")]
)
def test_bad_events_are_refused(event, message):
    with pytest.raises(ValueError, match=message):
        ld.fit_many(ld.Weibull, [[1, 2, 3]], event=event)


def test_intervals_stay_with_the_ordinary_peak():
    result = ld.fit(literature.family("GompertzMakeham"), BEARINGS)
    assert "spike" in str(result)
    for end in result.confidence_interval()["b"]:

        def loss(logs, end=end):
            a, c = np.exp(logs)
            return -by_hand("GompertzMakeham", BEARINGS, [a, end, c])

        best = optimize.minimize(loss, [-6, -6], method="Nelder-Mead")
        assert result.loglik + best.fun == pytest.approx(1.920729, abs=1e-3)
