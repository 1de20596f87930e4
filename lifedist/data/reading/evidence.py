"""What the contents of two columns say of each other."""

import numpy as np

from lifedist._numerics import Array
from lifedist.data.reading.cells import to_seconds
from lifedist.data.reading.columns import Column


def lies_below(low: Column, high: Column) -> bool:
    """Whether one column is at most the other, in every row that has both."""
    in_order = low.sample <= high.sample
    return bool(in_order.any() and not np.any(low.sample > high.sample))


def lies_mostly_below(low: Column, high: Column) -> bool:
    """The same, but for slips in a few rows, which must not hide a named column."""
    if low.name[-1:].isdigit():  # t1 and t2 are as often two separate times
        return lies_below(low, high)
    slips = np.sum(low.sample > high.sample)
    return bool(np.sum(low.sample <= high.sample) > 3 * slips)


def chance_of_order(low: Array, high: Array) -> float:
    """The chance that ``low`` would stay below ``high`` if the rows were shuffled.

    Examples
    --------
    >>> chance_of_order(np.array([10, 20]), np.array([15, 25]))
    0.5
    """
    n = len(low)
    # Give the largest low value a partner first. It can have any that lies above it.
    lows, highs = np.sort(low)[::-1], np.sort(high)
    above = n - np.searchsorted(highs, lows, "left" if np.any(low == high) else "right")
    already_paired = np.arange(n)
    return float(np.prod((above - already_paired) / (n - already_paired)))


def are_paired(low: Column, high: Column) -> bool:
    """Whether two columns stay in order too well for two unrelated measures."""
    both = low.sample <= high.sample
    lows, highs = low.sample[both], high.sample[both]
    is_comparable = len({low.unit, high.unit} - {""}) < 2 and lies_below(low, high)
    is_trivial = np.array_equal(lows, highs) or low.codes <= {"0", "1", "2"}
    if len(lows) < 3 or is_trivial or not is_comparable:
        return False
    # One extreme row gives a chance of 1/n by itself. That is enough for three rows.
    limit = 0.34 if len(lows) == 3 else 0.99 / len(lows)
    is_unlikely = chance_of_order(lows, highs) < limit
    is_enough = len(lows) > 3 and np.isfinite(highs).all()
    move_together = is_enough and np.ptp(highs - lows) < np.ptp(lows) / 3
    return is_unlikely or bool(move_together)


def on_one_scale(times: Column, other: Column) -> bool:
    """Whether a column's numbers are of a size to be more of these times."""
    if not (times.finite.size and other.finite.size):
        return False
    typical = np.median(times.finite)
    return bool(typical / 5 <= np.median(other.finite) <= 20 * typical)


def counts_down(total: Column, part: Column) -> bool:
    """Whether one column falls by the other from row to row."""
    steps = -np.diff(total.finite)
    is_falling = len(steps) > 2 and bool(steps.any())
    return is_falling and np.array_equal(steps, part.sample[1:])


def spans(start: Column, end: Column) -> Array:
    """The differences in the first rows; for dates, in seconds."""
    if start.holds == end.holds == "numbers":
        with np.errstate(invalid="ignore"):
            return end.sample[:50] - start.sample[:50]
    readings = []
    for dayfirst in (True, False):
        starts = [to_seconds(cell, dayfirst) for cell in start.cells[:50]]
        ends = [to_seconds(cell, dayfirst) for cell in end.cells[:50]]
        readings.append(np.array(ends, float) - np.array(starts, float))
    return min(readings, key=lambda lengths: np.isnan(lengths).sum())


def is_difference(time: Column, start: Column, end: Column) -> bool:
    """Whether the times are one column less another, in any unit, but for rounding."""
    lengths = spans(start, end)
    times = time.sample[: len(lengths)]
    known = np.isfinite(lengths) & np.isfinite(times)
    lengths, times = lengths[known], times[known]
    if lengths.sum() <= 0:
        return False
    # Two rows would fit some unit by chance.
    scale = times.sum() / lengths.sum() if len(times) > 2 else 1
    rounding = max(1 if time.is_whole else 0.1, times.max() / 1000)
    is_close = np.abs(times - scale * lengths) <= min(rounding, np.ptp(times) / 10)
    return bool(np.mean(is_close) > 0.9)
