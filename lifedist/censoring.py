"""New lifetimes, observed in the way that a given sample was.

A sample does not say all of how it was observed: a unit that failed does not show
when it would have been withdrawn. ``Plan`` keeps what is known of each unit, and
draws the rest from what happened to the others.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array, Seed
from lifedist.distributions import Distribution
from lifedist.distributions.parametric import time_at
from lifedist.nonparametric.limits import inspected_once
from lifedist.samples import Lifetimes

Units = NDArray[np.intp]

# A step of this size in a cumulative hazard is as good as certain.
_CERTAIN = 50.0
_FEWEST_REGULAR = 3  # inspections that found a failure, for a schedule to show


def resample(
    dist: Distribution, data: Lifetimes, rows: int, rng: Seed = None
) -> tuple[Array, Array, Array]:
    """Simulate the study behind ``data``, with lifetimes that follow ``dist``.

    Returns ``time``, ``upper`` and ``entry`` as in ``Lifetimes``, a sample a row.

    Examples
    --------
    A test that was stopped at the second failure is stopped there again:

    >>> from lifedist import Exponential
    >>> data = Lifetimes([1, 2, 2, 2], [1, 1, 0, 0])
    >>> time, upper, entry = resample(Exponential(1), data, rows=3, rng=0)
    >>> np.isfinite(upper).sum(axis=1)
    array([2, 2, 2])
    """
    return Plan(data).simulate(dist, np.arange(len(data)), rows, rng)


class Plan:
    """How a sample was observed. Its methods take positions in that sample."""

    def __init__(self, data: Lifetimes) -> None:
        self.data = data

    def simulate(
        self, dist: Distribution, units: Units, rows: int, rng: Seed
    ) -> tuple[Array, Array, Array]:
        """Give these units new lives, and return what would be recorded of them."""
        rng = np.random.default_rng(rng)
        table = np.broadcast_to(units, (rows, len(units)))
        entry = self.data.entry[table]
        used_up = dist.cumhazard(self.data.entry[units])
        lives = time_at(dist, used_up + rng.standard_exponential(table.shape))
        lives = np.maximum(lives, entry)  # against rounding
        if self.stops_at_a_failure:
            last = round(self.data.event.mean() * len(units)) - 1
            ends = np.partition(lives, last, axis=1)[:, [last]]
        else:
            ends = self.ends(table, rng)
        return *self.record(table, lives, ends, rng), entry

    @cached_property
    def stops_at_a_failure(self) -> bool:
        """Were all survivors withdrawn together, at the last failure (type II)?"""
        data = self.data
        if data.has_intervals or data.has_late_entry or data.event.all():
            return False
        last_failure = data.time[data.event].max(initial=-1)
        return bool(np.all(data.time[~data.event] == last_failure))

    def ends(self, units: Units, rng: np.random.Generator) -> Array:
        """The age at which each unit stops being watched, if it is still working.

        A survivor keeps its own. A unit that failed gets one that is no earlier than
        its failure, from the Kaplan-Meier estimate of the law of withdrawals.
        """
        data = self.data
        if inspected_once(data):
            return np.where(data.event, data.upper, data.time)[units]
        if data.event.all():
            return np.full(units.shape, self._last_look)
        ages, H = self._withdrawals
        so_far = np.append(0, H)[np.searchsorted(ages, data.upper[units])]
        step = np.searchsorted(H, so_far + rng.standard_exponential(units.shape))
        drawn = np.append(ages, self._last_look)[step]
        return np.where(data.event[units], drawn, data.time[units])

    def record(
        self, units: Units, lives: Array, ends: Array, rng: np.random.Generator
    ) -> tuple[Array, Array]:
        """The ``time`` and ``upper`` that these lives would be recorded as."""
        time = upper = lives
        if inspected_once(self.data):
            time, upper = self.data.entry[units], ends
        elif self.data.has_intervals:
            before, after = self._inspections_around(units, lives, rng)
            seen = ~self._in_an_interval(lives) & self._some_seen
            seen |= rng.random(lives.shape) < self._share_seen
            time = np.where(seen, lives, before)
            upper = np.where(seen, lives, np.minimum(after, ends))
        failed = lives <= ends
        return np.where(failed, time, ends), np.where(failed, upper, np.inf)

    @cached_property
    def _some_seen(self) -> bool:
        return bool(np.any(self.data.time == self.data.upper))

    @cached_property
    def _last_look(self) -> float:
        """The age beyond which no failure could be found."""
        if self._some_seen or (self._step and self.data.event.all()):
            return np.inf
        return float(self._inspections[-1])

    @cached_property
    def _step(self) -> float:
        """The time between inspections, if it is the same after the first; or 0."""
        lower, upper = self._intervals
        later = upper > upper[0]
        widths = (upper - lower)[later]
        if len(np.unique(upper)) < _FEWEST_REGULAR:
            return 0.0
        steps = (upper - upper[0]) / widths[0]
        is_grid = np.allclose(steps, np.round(steps), rtol=0, atol=1e-3)
        is_even = np.allclose(widths, widths[0], rtol=1e-6, atol=0)
        return float(widths[0]) if is_grid and is_even else 0.0

    @cached_property
    def _withdrawals(self) -> tuple[Array, Array]:
        """The ages at which survivors left, and the cumulative hazard of leaving."""
        data = self.data
        ages, leaving = np.unique(data.time[~data.event], return_counts=True)
        entered = np.searchsorted(np.sort(data.entry), ages, side="right")
        failed = np.searchsorted(np.sort(data.upper), ages, side="right")
        watched = entered - failed - (np.cumsum(leaving) - leaving)
        with np.errstate(divide="ignore"):
            steps = np.minimum(-np.log1p(-leaving / watched), _CERTAIN)
        return ages, np.cumsum(steps)

    @cached_property
    def _intervals(self) -> tuple[Array, Array]:
        """The lower ends of the intervals and their upper ends, each sorted."""
        inside = self.data.in_interval
        return np.sort(self.data.time[inside]), np.sort(self.data.upper[inside])

    @cached_property
    def _inspections(self) -> Array:
        """Every age at which some unit was inspected."""
        survivors = self.data.time[~self.data.event]
        return np.unique(np.concatenate([[0], *self._intervals, survivors]))

    def _in_an_interval(self, ages: Array) -> NDArray[np.bool_]:
        lower, upper = self._intervals
        return np.searchsorted(lower, ages) > np.searchsorted(upper, ages)

    @cached_property
    def _share_seen(self) -> float:
        """The share of failures that were seen, at ages where some were not."""
        seen = self.data.time[self.data.time == self.data.upper]
        count = np.count_nonzero(self._in_an_interval(seen))
        return count / (count + len(self._intervals[0]))

    def _inspections_around(
        self, units: Units, lives: Array, rng: np.random.Generator
    ) -> tuple[Array, Array]:
        """The last inspection before each failure, and the first one after it.

        A unit keeps the inspections that it is known to have had. It attends each of
        the others' by chance, so as to give intervals as wide as those recorded. If
        all units shared one schedule, it attends them all.
        """
        data, ages = self.data, self._inspections
        if self._step:
            # A regular schedule also has the inspections at which nothing was found.
            first_lower, first_upper = (ends[0] for ends in self._intervals)
            after = first_upper + self._step * np.ceil(
                (lives - first_upper) / self._step
            )
            before = after - self._step
            in_first = (first_lower < lives) & (lives <= first_upper)
            before[in_first], after[in_first] = first_lower, first_upper
            return np.maximum(before, data.entry[units]), after
        lower, upper = np.searchsorted(ages, self._intervals)
        attendance = 2 / (2 + np.mean(upper - lower - 1))
        back, forward = rng.geometric(attendance, (2, *lives.shape))
        next_one = np.searchsorted(ages, lives)
        before = ages[np.maximum(next_one - back, 0)]
        after = ages[np.minimum(next_one + forward, len(ages)) - 1]

        own_lower, own_upper = data.time[units], data.upper[units]
        inspected = data.in_interval[units]
        early, late = inspected & (lives <= own_lower), inspected & (lives > own_upper)
        same = inspected & ~early & ~late
        before = np.select(
            [same, late], [own_lower, np.maximum(before, own_upper)], before
        )
        after = np.select(
            [same, early], [own_upper, np.minimum(after, own_lower)], after
        )
        return np.maximum(before, data.entry[units]), after
