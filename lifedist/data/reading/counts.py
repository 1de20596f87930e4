"""Whether a column of whole numbers may say how many units each row stands for."""

import numpy as np

from lifedist._numerics import Array
from lifedist.data.reading.columns import Column
from lifedist.data.reading.evidence import counts_down
from lifedist.data.reading.match import Match

# A table of counts, made by hand, seldom has more rows than this.
_SHORT = 30


def could_be_counts(column: Column, match: Match) -> bool:
    """Whether its name or its contents suggest so."""
    says = column.says
    is_named = (
        bool(says & {"maybe count", "pieces"})
        or ("amount" in says and not column.numbers_the_rows)
        or ({"failures", "event"} <= says and column.is_list and not match.events)
    )
    if is_named and column.is_whole and not column.ends_early:
        # A weight is a frequency to a statistician, and a mass to everyone else.
        return column.words != ["weight"] or column.finite.min() <= 15
    return "count" in says or looks_like_counts(column, match)


def looks_like_counts(column: Column, match: Match) -> bool:
    """Whether its contents suggest so, whatever it is called."""
    if not _is_eligible(column, match):
        return False
    counts, time = column.finite, match.parts.get("time", column)
    is_crowded = _ends_with_a_crowd(counts, time)
    if is_crowded or column.is_explained:
        # Only failures in ones and twos can outweigh a name such as "size".
        return is_crowded and bool(np.median(counts) <= 2 or not column.is_explained)
    if any(counts_down(other, column) for other in match.neighbours):
        return True
    is_sorted = bool(np.all(np.diff(time.finite) >= 0))
    is_by_hand = is_sorted and len(counts) <= _SHORT
    # Inspections come at regular times, and some may find nothing.
    if not match.events and (time.is_regular or (is_by_hand and 0 in counts)):
        return True

    ones, twos = np.sum(counts == 1), np.sum(counts == 2)
    thin_out = ones > len(counts) / 3 and ones > twos
    go_beyond_grades = counts.min() <= 3 and counts.max() > 5
    stand_alone = sum(other.could_be_ages for other in match.rest[:30]) == 1
    signs = sum([is_by_hand, thin_out, go_beyond_grades, stand_alone])
    are_two_classes = counts.max() == 2 and bool(match.events)
    are_too_few = len(counts) <= 3 and counts.min() > 3
    # Units seldom share a time that was recorded to two decimals.
    is_exact = not np.allclose(time.finite, time.finite.round(1), rtol=0)
    are_too_tied = is_exact and not thin_out and bool(match.events)
    against = sum(
        [match.has_a_row_for_each_unit, are_two_classes, are_too_few, are_too_tied]
    )
    return bool(1 <= counts.min() <= 15 and signs - against >= 2)


def _ends_with_a_crowd(counts: Array, time: Column) -> bool:
    """Whether the last row dwarfs the others, as the survivors of a test often do."""
    is_last = time.sample[counts.argmax()] >= time.finite.max(initial=0)
    is_crowd = counts.min() > 0 and counts.max() >= 5 * np.median(counts)
    return bool(is_last and is_crowd and len(counts) <= _SHORT)


def _is_eligible(column: Column, match: Match) -> bool:
    if not column.is_whole or column.finite.size < column.sample.size:
        return False
    is_time = column.says & {"time", "maybe time", "age"} and len(column.name) > 1
    if is_time or column.numbers_the_rows or len(column.codes - {"0"}) < 2:
        return False
    if any(counts_down(column, other) for other in match.neighbours):
        return False  # how many are left
    # Whoever counts units does not write the same row twice.
    size = len(column.sample)
    rows = zip(*(part.cells[:size] for part in match.parts.values()), strict=True)
    return len(set(rows)) >= 0.8 * size
