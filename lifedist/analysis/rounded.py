"""Coarsely rounded times, as the intervals that they may stand for."""

import numpy as np

from lifedist._numerics import Array
from lifedist.nonparametric.rounding import common_step, is_coarse, reach, seen_failures
from lifedist.samples import Lifetimes

# The share of a step that lies below the recorded time.
_WAYS = {"to the nearest": 1 / 2, "up": 1.0, "down": 0.0}
_LARGE_HEAP = 10  # equal times; chance seldom leaves a gap beside so many


def readings(data: Lifetimes) -> dict[str, Lifetimes]:
    """The lives as intervals, for each way of rounding; nothing if it is fine.

    A zero may be a short life rounded down, or a unit that never worked. So zeros are
    left out, and the others count only from the least age that would not round to 0.
    """
    times = seen_failures(data)
    if data.has_intervals or not is_coarse(times) or not times.any():
        return {}
    step = common_step(times)
    if not (step or is_coarse(times[times > 0])):
        return {}  # the only heap is of zeros
    zero_step = step if times[0] == 0 else 0.0
    started = data.subset(data.upper > 0)
    return {way: _intervals(started, share, zero_step) for way, share in _WAYS.items()}


def _intervals(data: Lifetimes, share_below: float, zero_step: float) -> Lifetimes:
    failed, ages = data.event, data.time[data.event]
    below, above = _steps(ages)
    earliest = ages - share_below * below
    latest = ages + (1 - share_below) * above
    if share_below and not zero_step:
        # With no zeros, the first time that can be recorded takes the shortest lives.
        earliest[ages < 1.001 * below] = 0
    # A survivor's time is rounded too, so it is put in the middle of its step.
    time = data.time + (1 / 2 - share_below) * common_step(data.time)
    upper = np.full(len(data), np.inf)
    time[failed], upper[failed] = earliest, latest
    last = data.time == data.time.max()
    if np.any(last & ~failed):
        # The watch ended somewhere within the last step, so that step is not used.
        time[last], upper[last] = min(time[last].min(), data.time.max()), np.inf
    time = np.maximum(_tidy(time), data.entry)
    entry = np.clip(_tidy(np.array((1 - share_below) * zero_step)), data.entry, time)
    upper = np.maximum(_tidy(upper), time)
    return Lifetimes(time, upper=upper, entry=entry, unit=data.unit)


def _steps(ages: Array) -> tuple[Array, Array]:
    """The grid's step below each age and above it.

    A gap beside a small heap is only a place where no unit happened to fail, if the
    grid's own step is still in use at later ages.
    """
    below, above = reach(ages)
    step = common_step(ages)
    distinct, which, counts = np.unique(ages, return_inverse=True, return_counts=True)
    one_step_apart = distinct[1:][np.isclose(np.diff(distinct), step, atol=0)]
    by_chance = (ages <= one_step_apart.max(initial=0)) & (counts[which] < _LARGE_HEAP)
    return np.where(by_chance, step, below), np.where(by_chance, step, above)


def _tidy(ages: Array) -> Array:
    """Round to 12 figures, so that neighbouring intervals share their ends exactly."""
    fraction, exponent = np.frexp(ages)
    return np.ldexp(np.round(fraction * 2**40), exponent - 40)
