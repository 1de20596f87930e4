"""What the contents of columns, taken together, say of their parts."""

import math
from typing import Literal

import numpy as np

from lifedist._numerics import Array
from lifedist._units import SECONDS
from lifedist.data.reading.cells import to_seconds
from lifedist.data.reading.columns import Column
from lifedist.data.reading.match import Match

# A table of counts, made by hand, seldom has more rows than this.
_SHORT = 30


def lies_below(low: Column, high: Column) -> bool:
    """Whether one column is at most the other, in every row that has both."""
    in_order = low.sample <= high.sample
    return bool(in_order.any() and not np.any(low.sample > high.sample))


def chance_of_order(low: Array, high: Array) -> float:
    """The chance that ``low`` would stay below ``high`` if the rows were shuffled.

    Examples
    --------
    >>> chance_of_order(np.array([10, 20]), np.array([15, 25]))
    0.5
    """
    n = len(low)
    may_be_equal = np.any(low == high)
    # Give the largest low value a partner first. It can have any that lies above it.
    side: Literal["left", "right"] = "left" if may_be_equal else "right"
    above = n - np.searchsorted(np.sort(high), np.sort(low)[::-1], side)
    already_paired = np.arange(n)
    return float(np.prod((above - already_paired) / (n - already_paired)))


def are_paired(low: Column, high: Column) -> bool:
    """Whether two columns stay in order too well for two unrelated measures."""
    if len({low.unit, high.unit} - {""}) > 1 or not lies_below(low, high):
        return False
    both = low.sample <= high.sample
    lows, highs = low.sample[both], high.sample[both]
    if len(lows) < 3 or np.array_equal(lows, highs):
        return False
    # A third for three rows, and less for more, as a true pair's chance falls fast.
    is_unlikely = chance_of_order(lows, highs) < 3.01 / len(lows) ** 2
    if is_unlikely or np.isinf(highs).any():
        return is_unlikely
    move_together = np.ptp(highs - lows) < np.ptp(lows) / 3
    return len(lows) > 3 and bool(move_together)


def on_one_scale(times: Column, other: Column) -> bool:
    """Whether a column's numbers are of a size to be more of these times."""
    if not (times.finite.size and other.finite.size):
        return False
    typical = np.median(times.finite)
    return bool(typical / 5 <= np.median(other.finite) <= 20 * typical)


def look_like_bounds(low: Column, high: Column) -> bool:
    """Whether two columns are paired, or the higher has no end for some units."""
    has_survivors = high.gaps.any() and on_one_scale(low, high)
    if math.inf in high.sample or has_survivors:
        return lies_below(low, high)
    return are_paired(low, high)


def look_like_entry_and_exit(entry: Column, time: Column) -> bool:
    """Whether a column is paired with the times, or is 0 for units that were new."""
    # The time of an earlier event, by contrast, has gaps or often equals the last.
    if entry.gaps.any() or np.mean(entry.sample < time.sample) < 0.8:
        return False
    late = entry.finite[entry.finite > 0]
    some_are_new = 0 < late.size < entry.finite.size and "just time" not in entry.says
    if some_are_new and len(set(late)) > late.size / 2 and lies_below(entry, time):
        is_a_grade = entry.is_whole and late.max() <= 5
        if late.max() > np.median(time.finite) / 20 and not is_a_grade:
            return True
    return are_paired(entry, time)


def look_like_two_lists(failures: Column, survivors: Column, expected: bool) -> bool:
    """Whether two columns could list failures and survivors.

    Unless that is ``expected`` of them, one must be shorter than the other.
    """
    outlast = lies_below(failures, survivors)
    if failures.ends_early or survivors.ends_early:
        return outlast or on_one_scale(failures, survivors)
    # Survivors that share their times outlast the failures. A setting need not.
    is_setting = (survivors.is_levels or len(survivors.codes) == 1) and not outlast
    is_other = (
        is_setting
        or failures.is_regular
        or "maybe count" in survivors.says
        or len(failures.cells) < 2
    )
    return expected and not is_other and on_one_scale(failures, survivors)


def counts_down(total: Column, part: Column) -> bool:
    """Whether one column falls by the other from row to row."""
    steps = -np.diff(total.finite)
    if len(steps) < 3 or not steps.any():
        return False
    return np.array_equal(steps, part.sample[1:])


def looks_like_counts(column: Column, match: Match) -> bool:
    """Whether whole numbers may be numbers of units, whatever they are called."""
    if not _could_be_counts(column, match):
        return False
    counts, time = column.finite, match.parts.get("time", column)
    is_short = len(counts) <= _SHORT
    is_sorted = _is_sorted(time, match)
    if any(counts_down(other, column) for other in match.rest[:30]):
        return True
    if is_sorted and not (match.events or column.is_explained):  # noqa: SIM102
        # Inspections come at regular times, and some may find nothing.
        if time.is_regular or (is_short and counts.min() == 0):
            return True
    if counts.min() == 0:
        return False

    # A test often ends with a crowd of survivors, after failures in ones and twos.
    is_last = time.sample[counts.argmax()] >= time.finite.max(initial=0)
    typical = np.median(counts)
    if is_short and is_last and typical <= 2 and counts.max() >= 5 * typical:
        return True
    if column.is_explained:
        return False

    # Counts thin out from 1, where labels and grades use the whole of a short scale.
    ones, twos = np.sum(counts == 1), np.sum(counts == 2)
    thins_out = ones >= 0.4 * len(counts) and ones > 1.5 * twos
    if match.has_a_row_for_each_unit:
        return bool(thins_out and counts.max() > 3 and is_sorted)
    if counts.max() == 2:
        return bool(thins_out and is_sorted)
    is_past_a_scale = counts.min() <= 3 and counts.max() > 5
    # Whoever counts units tends to sort them, and to measure nothing else of them.
    is_alone = sum(other.could_be_ages for other in match.rest) == 1
    if is_short and is_sorted and len(counts) > 3:
        return bool(counts.min() <= (15 if is_alone else 3))
    if is_short and is_sorted:
        return bool(counts.min() <= 3)
    return bool(thins_out or (is_past_a_scale and is_alone))


def _could_be_counts(column: Column, match: Match) -> bool:
    if not column.is_whole or column.gaps.any() or column.codes <= {"0", "1"}:
        return False
    is_time = column.says & {"time", "maybe time", "age"} and len(column.name) > 1
    if is_time or column.numbers_the_rows or len(column.codes) == 1:
        return False
    # Whoever counts units does not write the same row twice.
    size = len(column.sample)
    rows = zip(*(part.cells[:size] for part in match.parts.values()), strict=True)
    return len(set(rows)) >= 0.8 * size


def _is_sorted(time: Column, match: Match) -> bool:
    """Whether the times rise, perhaps starting again for the survivors."""
    falls = np.flatnonzero(np.diff(time.finite) < 0)
    if len(falls) == 1 and len(time.finite) > 5 and match.events:
        codes = match.events[0][0].cells[: len(time.finite)]
        return set(codes[: falls[0] + 1]).isdisjoint(codes[falls[0] + 1 :])
    return len(falls) == 0


def spans(start: Column, end: Column) -> Array:
    """The seconds between two columns' first dates, in the order that reads most."""
    readings = []
    for dayfirst in (True, False):
        starts = [to_seconds(cell, dayfirst) for cell in start.cells[:50]]
        ends = [to_seconds(cell, dayfirst) for cell in end.cells[:50]]
        readings.append(np.array(ends, float) - np.array(starts, float))
    return min(readings, key=lambda lengths: np.isnan(lengths).sum())


def fills_the_span(times: Column, start: Column, end: Column) -> bool:
    """Whether these could be the lives between two dates, unlike hours of downtime."""
    lengths = np.abs(spans(start, end))
    values = times.sample[: len(lengths)]
    known = (lengths > 0) & np.isfinite(values)
    if times.unit not in SECONDS or not known.any():
        return bool(times.says & {"time", "lower"})
    share = np.median(values[known] * SECONDS[times.unit] / lengths[known])
    # A machine may run for only an hour or two a day.
    return bool(share > (0.04 if "just time" in times.says else 0.9))
