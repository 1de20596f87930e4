"""The survival curve that the data give by themselves."""

from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from lifedist._numerics import Array
from lifedist.nonparametric.limits import (
    ConfidenceInterval,
    quantile_limits,
    survival_limits,
)
from lifedist.nonparametric.risk import risk_table
from lifedist.nonparametric.turnbull import turnbull
from lifedist.samples import Lifetimes, check_lifetimes, check_numbers, refuse

# Turnbull's estimate can take seconds, and a report asks for it several times.
_TURNBULLS: WeakKeyDictionary[Lifetimes, tuple[Array, ...]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class SurvivalEstimate:
    """A survival curve in steps. The names are those of ``scipy.stats.ecdf``.

    Attributes
    ----------
    quantiles, probabilities : array
        Increasing ages, and the share surviving each.
    starts : array
        The fall to ``probabilities[j]`` comes between ``starts[j]`` and
        ``quantiles[j]``. They are equal for a failure that was seen; between two
        inspections the data do not say where it comes.
    method : str
        "Kaplan-Meier" or "Turnbull".
    data : Lifetimes
        The sample, which the intervals need.
    """

    quantiles: Array
    probabilities: Array
    starts: Array
    method: str
    data: Lifetimes | None = field(default=None, repr=False)

    def evaluate(self, x: ArrayLike) -> Array:
        """The share surviving each age, with every fall put as late as it can be."""
        steps = np.searchsorted(self.quantiles, check_numbers(x, "x"), side="right")
        return np.append(1.0, self.probabilities)[steps]

    def survival_interval(
        self,
        x: ArrayLike,
        level: float = 0.95,
        *,
        alternative: str = "two-sided",
        given: float | None = None,
    ) -> ConfidenceInterval:
        """The interval for the share surviving to age ``x``, with no model.

        For complete data it is the exact binomial interval. Coarse rounding widens it.
        With late entry it is, like the curve, for units that reached the first entry
        age. Beyond the last age that was watched, its lower end is 0.

        Parameters
        ----------
        x : array_like
            Ages. The level holds at each, and not at all of them together.
        level : float
            The confidence level.
        alternative : {"two-sided", "less", "greater"}
            ``"greater"`` gives a lower bound and leaves the upper end open, and
            ``"less"`` the reverse.
        given : float, optional
            An age that the unit has reached. The interval is then for S(x)/S(given).

        Examples
        --------
        >>> curve = survival_estimate(np.arange(1, 21))
        >>> low, high = curve.survival_interval(12, alternative="greater", given=10)
        >>> print(f"{low:.3f} to {high:.3f}")
        0.493 to 1.000
        """
        ages = check_numbers(x, "x")
        cause = "must be finite, and zero or positive"
        refuse((ages < 0) | np.isinf(ages), "x", cause, ages)
        low, high = survival_limits(
            self._sample, ages, level, alternative=alternative, given=given
        )
        return _interval(low, high)

    def quantile_interval(
        self,
        q: ArrayLike,
        level: float = 0.95,
        *,
        alternative: str = "two-sided",
        given: float | None = None,
    ) -> ConfidenceInterval:
        """The interval for the age by which a share ``q`` have failed, with no model.

        For complete data its ends are two of the ordered lifetimes, moved outwards if
        they were rounded. A side that the data cannot bound is 0 or infinity. Each
        side has half of the chance of error, unless the first failure is a lower limit
        only when its side is given more.

        With ``given``, it is the age by which that share have failed of the units that
        reached ``given``, which takes the place of 0. ``q`` may be an array. The rest
        is as in ``survival_interval``.

        Examples
        --------
        >>> curve = survival_estimate(np.arange(1, 101))
        >>> curve.quantile_interval(0.1, alternative="greater")
        ConfidenceInterval(low=5.0, high=inf)
        """
        shares = check_numbers(q, "q")
        cause = "must be positive and less than 1"
        refuse((shares <= 0) | (shares >= 1), "q", cause, shares)
        low, high = np.empty(shares.shape), np.empty(shares.shape)
        for place, share in np.ndenumerate(shares):
            low[place], high[place] = quantile_limits(
                self._sample, share, level, alternative=alternative, given=given
            )
        return _interval(low, high)

    @property
    def _sample(self) -> Lifetimes:
        if self.data is None:
            raise ValueError(
                "an interval needs the sample: use survival_estimate(data)"
            )
        return self.data


def _interval(low: Array, high: Array) -> ConfidenceInterval:
    """Plain numbers if one interval was asked for."""
    if np.ndim(low):
        return ConfidenceInterval(low, high)
    return ConfidenceInterval(float(low), float(high))


def survival_estimate(
    time: ArrayLike | Lifetimes, event: ArrayLike | None = None
) -> SurvivalEstimate:
    """Estimate the survival function by maximum likelihood over all laws.

    That is Kaplan and Meier's estimate, or Turnbull's if some failures are known only
    to an interval. With late entry it is the survival of units that reached the first
    entry age, and it is erratic at ages where few were watched.

    Examples
    --------
    >>> survival_estimate([1, 2, 3, 4], [1, 0, 1, 1]).evaluate([1, 3])
    array([0.75 , 0.375])
    >>> inspected = Lifetimes([0, 0, 6, 12], upper=[6, 12, 12, np.inf])
    >>> survival_estimate(inspected).evaluate([6, 12]).round(3)
    array([0.625, 0.25 ])
    """
    data = check_lifetimes(time, event, purpose="a survival estimate")
    if data.has_intervals:
        if data not in _TURNBULLS:
            _TURNBULLS[data] = turnbull(data)
        starts, ends, cumhazard = (array.copy() for array in _TURNBULLS[data])
        surviving = np.exp(-cumhazard, dtype=float)
        return SurvivalEstimate(ends, surviving, starts, "Turnbull", data)
    failure_ages, failing, watched = risk_table(data)
    ages = np.unique(data.time)
    coming_through = np.ones(len(ages))
    coming_through[np.searchsorted(ages, failure_ages)] = 1 - failing / watched
    surviving = np.cumprod(coming_through, dtype=float)
    return SurvivalEstimate(ages, surviving, ages, "Kaplan-Meier", data)
