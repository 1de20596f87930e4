"""Does the risk of failure, on the whole, rise or fall with age?"""

import math
import warnings
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from lifedist._numerics import Array
from lifedist.hypotests import (
    DeshpandeKocharNull,
    HypothesisTestResult,
    TiesWarning,
    deshpande_kochar_test,
)
from lifedist.hypotests.result import pick_tail
from lifedist.nonparametric.risk import time_on_test
from lifedist.nonparametric.rounding import rounding_step
from lifedist.samples import Lifetimes


@dataclass(frozen=True)
class Trend:
    """A verdict on ageing.

    Attributes
    ----------
    direction : int
        1 if the risk rises, −1 if it falls, and 0 if the data show neither.
    basis : str
        What the verdict rests on: "Deshpande-Kochar", "total time on test",
        "Weibull", or "rounding" if that could account for what a test found.
    pvalue : float or None
        Two-sided, if the basis is a test.
    """

    direction: int
    basis: str
    pvalue: float | None = None


def exact_test(data: Lifetimes) -> HypothesisTestResult | None:
    """The two-sided Deshpande-Kochar test, if the censoring allows it."""
    try:
        with warnings.catch_warnings(action="ignore", category=TiesWarning):
            return deshpande_kochar_test(data, alternative="two-sided")
    except ValueError:
        return None


def from_exact_test(test: HypothesisTestResult, failures: int, level: float) -> Trend:
    """The verdict of ``exact_test``."""
    sign = 1 if test.statistic > DeshpandeKocharNull(failures).mean() else -1
    return Trend(sign * (test.pvalue <= 1 - level), "Deshpande-Kochar", test.pvalue)


def from_time_on_test(data: Lifetimes, level: float) -> Trend | None:
    """A verdict that needs no model, for any right censoring and late entry.

    With a constant risk, failures fall uniformly along the total running time. They
    crowd towards its end if the risk rises. The sum of their places is taken as normal.
    """
    total = time_on_test(data, data.time.max(keepdims=True))[0]
    ages = np.sort(data.time[data.event])
    if len(ages) and ages[-1] == data.time.max():
        ages = ages[:-1]  # the failure that ends the watch has no choice of place
    if not (len(ages) and 0 < total < math.inf):
        return None
    places = time_on_test(data, ages) / total
    z = (places.mean() - 1 / 2) * math.sqrt(12 * len(places))
    pvalue = pick_tail(ndtr(z), ndtr(-z), "two-sided")
    return Trend(int(np.sign(z)) * (pvalue <= 1 - level), "total time on test", pvalue)


def outlasts_rounding(data: Lifetimes, direction: int, level: float) -> bool:
    """Does a trend remain if the times were rounded in the way that most favours it?

    Rounding up looks like ageing, and rounding down like the opposite. To undo it,
    the failures at each age are spread evenly over the step before it, or after it.
    Off a grid, as at inspections, that step reaches to the next age of failure.
    """
    data = data.subset(np.lexsort((data.time, ~data.event)))
    ages = data.time[data.event]
    step = rounding_step(ages) or _to_the_next(ages, -direction)
    first, beyond = (np.searchsorted(ages, ages, side) for side in ("left", "right"))
    spread = (np.arange(len(ages)) - first + 1 / 2) / (beyond - first)
    time = np.append(ages - direction * step * spread, data.time[~data.event])
    undone = Lifetimes(np.maximum(time, data.entry), data.event, entry=data.entry)
    trend = from_time_on_test(undone, level)
    return trend is not None and trend.direction == direction


def _to_the_next(ages: Array, side: int) -> Array:
    """The distance from each age to the next one below it (−1) or above it (1)."""
    distinct, which = np.unique(ages, return_inverse=True)
    below = np.diff(distinct, prepend=0)
    above = np.append(below[1:], below[-1])
    return (above if side > 0 else below)[which]
