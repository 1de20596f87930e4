"""The total time on test statistic: a test of ageing that takes censored lives."""

import math

import numpy as np
from numpy.typing import ArrayLike

from lifedist._numerics import Array
from lifedist.hypotests._spacings import exact_cdf, saddlepoint_cdf
from lifedist.hypotests.result import ALTERNATIVES, HypothesisTestResult, pick_tail
from lifedist.hypotests.ties import warn_of_ties
from lifedist.nonparametric.risk import time_on_test
from lifedist.samples import Lifetimes, check_choice, check_lifetimes, refuse

_PURPOSE = "the total time on test statistic"
_LARGEST_EXACT = 2000  # beyond it, the saddlepoint's relative error is under 10⁻⁶


def ttt_test(
    time: ArrayLike | Lifetimes,
    event: ArrayLike | None = None,
    *,
    alternative: str = "greater",
) -> HypothesisTestResult:
    """Test a constant hazard against ageing, with right censoring or late entry.

    Let a clock add up the running time of all units together. The *place* of a
    failure is the share of the clock's final reading that had passed by then. With a
    constant hazard the places are uniform, and with ageing they crowd towards 1. The
    statistic is their sum. A failure that ends the watch is left out, since its
    place can only be 1.

    The p-value is from the law of a sum of uniforms. That is exact for a complete
    sample, and for a test that was stopped at the r-th failure, which has r − 1
    places. With other censoring it is approximate. At 10 failures a 5% test has a
    size of 3.5% to 6.5% if units are withdrawn at random. If all are withdrawn at one
    age, after most have failed, it is about 7% for ``"greater"`` and 3% for ``"less"``.

    Parameters
    ----------
    time : array_like or Lifetimes
        The times of failure or of withdrawal. ``Lifetimes`` may have late entry. The
        p-value assumes no ties; heavy ones bring a ``TiesWarning``.
    event : array_like of bool, optional
        True for a failure. By default every time is one.
    alternative : {"greater", "less", "two-sided"}
        ``"greater"`` is wear; ``"less"`` is improvement with age.

    Examples
    --------
    The clock reads 8, 11 and 15 at the three failures:

    >>> result = ttt_test([2, 3, 5, 5], [1, 1, 1, 0])
    >>> round(result.statistic, 4), round(result.pvalue, 4)
    (1.2667, 0.2689)
    """
    data = check_lifetimes(time, event, purpose=_PURPOSE)
    check_choice(alternative, "alternative", ALTERNATIVES)
    refuse(
        data.in_interval,
        "time",
        f"is left- or interval-censored, which {_PURPOSE} cannot use: use the profile "
        "interval for the Weibull shape, fit(Weibull, data).confidence_interval(), "
        "where a shape above 1 means ageing",
    )
    places = _places(data)
    warn_of_ties(np.sort(data.time[data.event]), stacklevel=2)
    total, count = float(places.sum()), len(places)
    # The law is symmetric about count/2. Only the smaller tail needs working out.
    tail = _sum_of_uniforms_cdf(min(total, count - total), count)
    less, greater = (tail, 1 - tail) if total < count / 2 else (1 - tail, tail)
    stopped_at_a_failure = count < data.event.sum() and np.all(
        data.time[~data.event] == data.time.max()
    )
    return HypothesisTestResult(
        total,
        pick_tail(less, greater, alternative),
        "exact" if stopped_at_a_failure else "approximate",
        alternative,
        f"Total time on test, from the places of {count:,} failures",
    )


def _places(data: Lifetimes) -> Array:
    """For each failure, the share of all the running time that came before it."""
    end = data.time.max()
    ages = np.sort(data.time[data.event])
    if len(ages) and ages[-1] == end:
        ages = ages[:-1]
    if not len(ages):
        raise ValueError(
            f"too few failures: {_PURPOSE} needs one before the watch ends, but time "
            f"has {'only the one that ends it' if data.event.any() else 'none'}"
        )
    with np.errstate(over="ignore"):
        clock = time_on_test(data, np.append(ages, end))
    if not 0 < clock[-1] < math.inf:
        raise ValueError(
            f"the units ran for a total time of {clock[-1]:g} while they were watched, "
            f"but {_PURPOSE} needs one that is positive and finite"
        )
    return clock[:-1] / clock[-1]


def _sum_of_uniforms_cdf(total: float, count: int) -> float:
    """P(U₁ + … + U_count ≤ total).

    Sorted uniforms are running shares of count + 1 exponentials. So their sum is an
    average of 0, 1, …, count, with those exponentials as the weights.
    """
    values = np.arange(count + 1.0)
    if count > _LARGEST_EXACT:
        return saddlepoint_cdf(values, total)
    return float(exact_cdf(values, np.array(total)))
