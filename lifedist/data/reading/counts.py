"""Whether a column of whole numbers may say how many units each row stands for."""

import re

import numpy as np

from lifedist.data.reading.columns import Column
from lifedist.data.reading.evidence import counts_down
from lifedist.data.reading.match import Match

# A name that tells nothing: a few letters, but not those that covariates go by.
_CRYPTIC = re.compile(r"[^\dxz]{0,3}", re.IGNORECASE)


def could_be_counts(column: Column, match: Match) -> bool:
    """Whether its name or its contents suggest so."""
    says = column.says
    is_serial = column.numbers_the_rows and match.has_a_row_for_each_unit
    is_named = bool(says & {"maybe count", "pieces"}) and not is_serial
    is_named |= "amount" in says and not column.numbers_the_rows
    is_named |= {"failures", "event"} <= says and column.is_list and not match.events
    if is_named and column.is_whole and not column.ends_early:
        # A weight is a frequency to a statistician, and a mass to everyone else.
        return "weight" not in says or column.finite.min() <= 15
    return "count" in says or looks_like_counts(column, match)


def looks_like_counts(column: Column, match: Match) -> bool:
    """Whether its contents suggest so. The more its name says, the more they must."""
    if not _is_eligible(column, match):
        return False
    counts, time = column.finite, match.parts.get("time", column)
    is_sorted = bool(np.all(np.diff(time.finite) >= 0))
    # The survivors at the end of a test often dwarf the failures.
    is_last = time.sample[counts.argmax()] >= time.finite.max(initial=0)
    ends_with_a_crowd = is_last and 0 < 5 * np.median(counts) <= counts.max()
    if ends_with_a_crowd and counts.min() > 0 and (is_sorted or np.median(counts) < 15):
        return bool(np.median(counts) <= 2 or not column.is_explained)
    if column.is_explained and column.words not in ([], ["no"], ["nr"]):
        return False
    if any(counts_down(other, column) for other in match.neighbours):
        return True
    is_cryptic = bool(_CRYPTIC.fullmatch(column.name))
    # Inspections come at regular times, and some may find nothing.
    if not match.events and (time.is_regular or (is_cryptic and 0 in counts)):
        return is_sorted or time.is_regular

    thin_out = np.mean(counts == 1) > 0.5
    go_beyond_grades = is_cryptic and counts.min() <= 3 and counts.max() > 5
    signs = sum([is_cryptic, is_sorted, thin_out or go_beyond_grades])
    signs += len(match.rest) == 1
    # Units seldom share a time that was recorded to two decimals.
    is_exact = not np.allclose(time.finite, time.finite.round(1), rtol=0)
    is_unlikely = bool(match.events) and (counts.max() == 2 or is_exact > thin_out)
    against = match.has_a_row_for_each_unit + is_unlikely
    return bool(1 <= counts.min() <= 5 and signs - against >= 3)


def _is_eligible(column: Column, match: Match) -> bool:
    is_full = column.is_whole and column.finite.size == column.sample.size
    is_time = column.says & {"time", "maybe time", "age"} and len(column.name) > 1
    is_idle = column.numbers_the_rows or len(column.codes - {"0"}) < 2
    are_left = any(counts_down(column, other) for other in match.neighbours)
    # Whoever counts units does not write the same row twice.
    size = len(column.sample)
    rows = zip(*(part.cells[:size] for part in match.parts.values()), strict=True)
    are_repeated = len(set(rows)) < 0.8 * size
    return is_full and not (is_time or is_idle or are_left or are_repeated)
