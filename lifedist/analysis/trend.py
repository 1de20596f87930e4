"""Does the risk of failure, on the whole, rise or fall with age?"""

import warnings
from dataclasses import dataclass

import numpy as np

from lifedist.hypotests import (
    DeshpandeKocharNull,
    HypothesisTestResult,
    TiesWarning,
    deshpande_kochar_test,
    ttt_test,
)
from lifedist.nonparametric.rounding import reach
from lifedist.samples import Lifetimes


@dataclass(frozen=True)
class Trend:
    """A verdict on ageing.

    Attributes
    ----------
    direction : int
        1 if the risk rises, −1 if it falls, and 0 if the data show neither.
    basis : str
        What the verdict rests on: "total time on test", called "Deshpande-Kochar" where
        it is that test; "Weibull"; or "rounding" if that could account for a trend.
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
    """The verdict of the two-sided ``ttt_test``, if the data allow it."""
    try:
        with warnings.catch_warnings(action="ignore", category=TiesWarning):
            pvalue = ttt_test(data, alternative="two-sided").pvalue
            rises = ttt_test(data, alternative="greater").pvalue < 1 / 2
    except ValueError:
        return None
    direction = 1 if rises else -1
    return Trend(direction if pvalue <= 1 - level else 0, "total time on test", pvalue)


def outlasts_rounding(data: Lifetimes, direction: int, level: float) -> bool:
    """Does a trend remain if the times were rounded in the way that most favours it?

    Rounding up looks like ageing, and rounding down like the opposite. To undo it,
    the failures at each age are spread evenly over the step before it, or after it.
    """
    data = data.subset(np.lexsort((data.time, ~data.event)))
    ages = data.time[data.event]
    below, above = reach(ages)
    step = below if direction > 0 else above
    first, beyond = (np.searchsorted(ages, ages, side) for side in ("left", "right"))
    spread = (np.arange(len(ages)) - first + 1 / 2) / (beyond - first)
    time = np.append(ages - direction * step * spread, data.time[~data.event])
    undone = Lifetimes(np.maximum(time, data.entry), data.event, entry=data.entry)
    trend = from_time_on_test(undone, level)
    return trend is not None and trend.direction == direction
