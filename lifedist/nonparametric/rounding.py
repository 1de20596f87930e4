"""The precision to which times were recorded, and the ages that they stand for.

A file does not say whether its times were rounded up, down or to the nearest. So a
rounded time stands for any age between the time that could be recorded before it and
the one that could be recorded after it.
"""

import math

import numpy as np

from lifedist._numerics import Array
from lifedist.samples import Lifetimes

_HEAP = 3  # equal times; fewer can be a coincidence on a fine grid
_NEGLIGIBLE = 1 / 20  # a step, as a share of an interval's width and of its end
_FEWEST_IF_COARSE = 5  # equal times


def seen_failures(data: Lifetimes) -> Array:
    """The times of the failures that were recorded as one time, in order."""
    return np.sort(data.time[data.time == data.upper])


def rounding_step(times: Array) -> float:
    """The step to which times were rounded, if some are tied; otherwise 0.

    That is the least gap between two of them, if nearly all are multiples of it.

    Examples
    --------
    >>> rounding_step(np.array([10.0, 15.0, 15.0, 30.0]))
    5.0
    >>> rounding_step(np.array([10.0, 15.0, 30.0]))
    0.0
    """
    distinct = np.unique(times)
    if not 1 < len(distinct) < len(times):
        return 0.0
    step = float(np.diff(distinct).min())
    return step if _are_multiples(times, step) else 0.0


def is_coarse(times: Array) -> bool:
    """Do so many share one time that the rounding is as large as the sampling error?

    Among n times, the number below a given age has a standard error of up to √n/2.
    """
    most = np.unique(times, return_counts=True)[1].max(initial=0)
    return bool(most >= _FEWEST_IF_COARSE and most > math.sqrt(len(times)) / 2)


def possible_times(times: Array) -> Array:
    """The distinct times, with one more at each end, as far off as the nearest gap."""
    distinct = np.unique(times)
    gaps = np.diff(distinct) if len(distinct) > 1 else distinct
    return np.concatenate(
        [[distinct[0] - gaps[0]], distinct, [distinct[-1] + gaps[-1]]]
    )


def reach(times: Array) -> tuple[Array, Array]:
    """How far below each time its true age may lie, and how far above.

    That is one step of the grid. A heap of equal times reaches to its neighbours
    instead, since the grid may be uneven, as it is for two significant figures.
    """
    _, which, counts = np.unique(times, return_inverse=True, return_counts=True)
    gaps, step = np.diff(possible_times(times)), common_step(times)
    below = np.where(counts >= _HEAP, gaps[:-1], step)
    above = np.where(counts >= _HEAP, gaps[1:], step)
    return below[which], above[which]


def widened(times: Array, low: float, high: float) -> tuple[float, float]:
    """Move limits that are recorded times out to the ages that they may stand for."""
    if not len(times):
        return float(low), float(high)
    below, above = reach(times)
    # With no tie at all, a step is a small part of the spread of the times.
    width = high - low if len(np.unique(times)) < len(times) else math.inf

    def margin(limit: float, reaches: Array) -> float:
        own = reaches[times == limit]
        matters = own > _NEGLIGIBLE * min(width, limit)
        return float(own[0]) if len(own) >= _HEAP or matters.any() else 0.0

    return float(max(low - margin(low, below), 0)), float(high + margin(high, above))


def common_step(times: Array) -> float:
    """The largest step of which nearly all times are multiples, tied or not; or 0."""
    distinct = np.unique(times)
    gaps = np.diff(np.union1d(0, distinct))
    # Even spacing with no tie is a list of ranks: rounding would leave ties or holes.
    if len(distinct) == len(times) and np.allclose(gaps[1:], gaps[-1:], atol=0):
        return 0.0
    steps = gaps.min(initial=times.max()) / np.arange(1, 11)
    return next((float(step) for step in steps if _are_multiples(times, step)), 0.0)


def _are_multiples(times: Array, step: float) -> bool:
    if step <= 1e-9 * times.max():
        return False
    multiples = times / step
    return bool(np.mean(abs(multiples - np.round(multiples)) < 1e-3) >= 0.9)
