"""Confidence limits that rest on no model and on no large-sample theory.

With complete data they are the exact binomial limits, which are quantiles of beta
laws. With censoring they are the beta product limits of Fay, Brittain and Proschan
(2013, Biostatistics 14, 723-736), each product taken as the beta law with its mean and
variance. With inspections each failure is put at whichever end of its interval makes
the limit the wider, and a rounded time is taken for such an interval.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, betaincinv

from lifedist._numerics import Array
from lifedist.nonparametric.risk import at_risk, just_after, just_before, risk_table
from lifedist.nonparametric.rounding import (
    is_coarse,
    possible_times,
    seen_failures,
    widened,
)
from lifedist.samples import (
    Lifetimes,
    check_choice,
    check_lifetimes,
    check_numbers,
    check_parameter,
)


class ConfidenceInterval(NamedTuple):
    """The two ends of an interval: numbers, or arrays if several were asked for."""

    low: Any
    high: Any


class _Beta(NamedTuple):
    """Beta laws, one an age. All the mass is at 0 if a is 0, and at 1 if b is 0."""

    a: Array
    b: Array

    def cdf(self, x: float) -> Array:
        return np.select([self.a == 0, self.b == 0], [1, 0], betainc(*self, x))

    def ppf(self, q: float) -> Array:
        return np.select([self.a == 0, self.b == 0], [0, 1], betaincinv(*self, q))


def survival_limits(
    time: ArrayLike | Lifetimes,
    x: ArrayLike,
    level: float = 0.95,
    *,
    alternative: str = "two-sided",
    given: float | None = None,
) -> tuple[Array, Array]:
    """Lower and upper limits for the share surviving, at each age of ``x`` alone.

    See ``SurvivalEstimate.survival_interval``.

    Examples
    --------
    >>> low, high = survival_limits([1, 2, 3, 4, 5], 2.5)
    >>> print(f"{low:.3f} to {high:.3f}")
    0.147 to 0.947
    """
    data = check_lifetimes(time, purpose="a confidence limit")
    ages, start = check_numbers(x, "x"), _start(data, given)
    below, above = _errors(level, alternative)
    earliest, latest = _allowing_for_rounding(data, ages)
    gloomy, hopeful = _laws(data, latest, earliest, start)
    unwatched = 0 <= start < data.entry.min()
    low = gloomy.ppf(below) if below and not unwatched else np.zeros(ages.shape)
    high = hopeful.ppf(1 - above) if above else np.ones(ages.shape)
    reached = ages <= start
    return np.where(reached, 1.0, low)[()], np.where(reached, 1.0, high)[()]


def quantile_limits(
    time: ArrayLike | Lifetimes,
    q: float,
    level: float = 0.95,
    *,
    alternative: str = "two-sided",
    given: float | None = None,
) -> tuple[float, float]:
    """Lower and upper limits for the age by which a share ``q`` have failed.

    See ``SurvivalEstimate.quantile_interval``.

    Examples
    --------
    >>> quantile_limits(np.arange(1, 101), 0.1)
    (5.0, 17.0)
    >>> quantile_limits(np.arange(1, 21), 0.1)
    (0.0, 6.0)
    """
    data = check_lifetimes(time, purpose="a confidence limit")
    surviving, start = 1 - check_parameter(q, "q", below=1), _start(data, given)
    below, above = _errors(level, alternative)
    youngest = max(start, 0.0)
    knots = np.concatenate([[0], data.time, data.upper[data.event]])
    knots = np.unique(np.maximum(knots, youngest))
    gloomy, hopeful = _laws(data, just_after(knots), just_after(knots), start)
    # P-values for "the quantile has been passed" and "it has not", after each knot.
    passed, not_passed = gloomy.cdf(surviving), 1 - hopeful.cdf(surviving)

    failures = data.time[data.event & (data.upper > start)]
    needed = passed[knots < failures.min(initial=data.time.max())].max(initial=0)
    if below < needed < below + above and alternative == "two-sided":
        below, above = needed, below + above - needed
    low = knots[np.argmax(passed > below)] if below else youngest
    still_open = np.flatnonzero(not_passed > above)
    high = np.append(knots, np.inf)[still_open.max(initial=-1) + 1] if above else np.inf
    # Inspections that contradict each other can make the two limits cross.
    low, high = widened(seen_failures(data), min(low, high), max(low, high))
    return max(low, youngest), high


def inspected_once(data: Lifetimes) -> bool:
    """Was each unit only found failed, or found working, at a single age?"""
    left_censored = data.in_interval & (data.time == data.entry)
    return data.has_intervals and bool(np.all(left_censored | ~data.event))


def _errors(level: float, alternative: str) -> tuple[float, float]:
    """The chances allowed for the truth to lie below the limits, and above them."""
    error = 1 - check_parameter(level, "level", below=1)
    shares = {"two-sided": 1 / 2, "less": 0, "greater": 1}
    below = error * shares[check_choice(alternative, "alternative", tuple(shares))]
    return below, error - below


def _start(data: Lifetimes, given: float | None) -> float:
    """The age that a unit is known to have outlived. With none, even 0 is not."""
    if given is None:
        return -np.inf
    age = check_parameter(given, "given", zero_allowed=True)
    if inspected_once(data):
        if age == 0:
            return -np.inf
        raise ValueError(
            "each unit was inspected once, so none was followed from the age in given. "
            "That needs a model: use the intervals of fit(family, data)"
        )
    return age


def _allowing_for_rounding(data: Lifetimes, ages: Array) -> tuple[Array, Array]:
    """The recorded times up to which failures surely came by each age, and may have."""
    times = seen_failures(data)
    if not is_coarse(times):
        return ages, ages
    possible = possible_times(times)
    before = np.append(-np.inf, possible)[np.searchsorted(possible, ages, "right")]
    after = np.append(possible, -np.inf)[np.searchsorted(possible, ages)]
    return just_before(before), np.maximum(ages, np.minimum(after, data.time.max()))


def _laws(
    data: Lifetimes, gloomy_ages: Array, hopeful_ages: Array, start: float
) -> tuple[_Beta, _Beta]:
    """The laws whose quantiles are the lower and upper limits for S(age)/S(start)."""
    if inspected_once(data) and not data.has_late_entry:
        return _from_neighbours(data, gloomy_ages)
    # A failure whose interval holds the start came just after it, or does not count.
    astride = (data.time <= start) & (start < data.upper) & data.event
    earliest = np.where(data.in_interval, just_after(data.time), data.time)
    earliest = np.where(astride, just_after(start), earliest)
    latest = np.where(data.event, data.upper, data.time)
    early_entry = data.entry
    if is_coarse(seen_failures(data)):
        # Within one step, a unit may have left before the failures or joined before
        # them. Only those that were there at the end of the watch surely stayed.
        left = ~data.event & (data.entry < data.time) & (data.time < data.time.max())
        earliest = np.where(left, just_before(data.time), earliest)
        early_entry = np.maximum(just_before(data.entry), 0)
    gloomy = Lifetimes(earliest, data.event, entry=data.entry)
    hopeful = Lifetimes(latest, data.event & ~astride, entry=early_entry)
    early_start, late_start = _allowing_for_rounding(data, np.array(start))
    if start <= 0:
        early_start = late_start = np.array(start)
    return (
        _beta_product(gloomy, early_start, gloomy_ages, one_more=True),
        _beta_product(hopeful, late_start, hopeful_ages, one_more=False),
    )


def _beta_product(data: Lifetimes, start: Array, ages: Array, one_more: bool) -> _Beta:
    """The product of Beta(r − d + 1, d) over the failures after start, up to each age.

    With ``one_more``, as if another of the units at risk were to fail at once.
    """
    table = risk_table(data)
    failure_ages, failing, watched = (column[table[0] > start] for column in table)
    a = watched - failing + 1
    so_far = np.searchsorted(failure_ages, ages, side="right")
    # The means multiply, and so do the values of 1 + variance/mean².
    log_mean = np.append(0, np.cumsum(-np.log1p(failing / a)))[so_far]
    log_spread = np.append(0, np.cumsum(np.log1p(failing / a / (watched + 2))))[so_far]
    with np.errstate(divide="ignore", invalid="ignore"):
        if one_more:
            before = np.searchsorted(failure_ages, ages)
            failed = np.append(0, np.cumsum(failing))
            left = at_risk(data, ages) - (failed[so_far] - failed[before])
            log_mean = log_mean - np.log1p(1 / left)
            log_spread = log_spread + np.log1p(1 / left / (left + 2))
        total = np.expm1(-log_mean) / np.expm1(log_spread) - 1
    total = np.where(np.isfinite(total), total, 1.0)  # all the mass is at 0 or at 1
    return _Beta(total * np.exp(log_mean), total * -np.expm1(log_mean))


def _from_neighbours(data: Lifetimes, ages: Array) -> tuple[_Beta, _Beta]:
    """Binomial limits, when each unit was inspected once.

    Units inspected after an age are at least as likely to have failed as at that
    age, and those inspected before it at most as likely. Each limit uses the nearest
    n^(2/3) of them, and at least 40, which can bound a share of 10% from above.
    """
    inspection = np.where(data.event, data.upper, data.time)
    ordered, failed = np.sort(inspection), np.sort(inspection[data.event])
    n = len(data)
    nearest = max(40, round(n ** (2 / 3)))

    def outcomes(start: Array, stop: Array) -> tuple[Array, Array]:
        units, failures = (
            np.searchsorted(one, stop, side="right") - np.searchsorted(one, start)
            for one in (ordered, failed)
        )
        return np.maximum(units - failures, 0), np.maximum(failures, 0)

    stop = ordered[np.minimum(np.searchsorted(ordered, ages) + nearest, n) - 1]
    working, failures = outcomes(ages, stop)
    gloomy = _Beta(working, failures + 1)
    start = ordered[np.maximum(np.searchsorted(ordered, ages, "right") - nearest, 0)]
    working, failures = outcomes(start, ages)
    return gloomy, _Beta(working + 1, failures)
