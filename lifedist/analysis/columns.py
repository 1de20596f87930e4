"""Which left-over columns could be conditions of the test, and which cannot."""

import re
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array
from lifedist.samples import Lifetimes

MOST_LEVELS = 12  # that are analysed apart, if they differ

_OUTCOME = re.compile(
    r"mode(?!l)|cause(?!d)|reason|(?<!de)fault|defect|fail|replaced|warranty|death"
    r"|\bdied|remov|retire|scrap|\b(end|ended|exit|last seen)\b"
)
_TIME = re.compile(
    r"year|quarter|month|week|day|hour|time|date|life|period|calendar|\b(age|yr)s?\b"
)
_LABEL = re.compile(
    r"^(row|unnamed|column \d)|^(x|n|#)$"
    r"|\b(id|no|nr|number|obs|index|serial|unit|specimen|item|case|rank|rep)\b"
)


def is_outcome(data: Lifetimes, name: str) -> bool:
    """Does a left-over column say how or when each life ended?

    The units that failed of one cause, or in one year, are no sample of anything, so
    such a column must not be split on. It is known by its name, or by a blank, a word
    or a zero that all the survivors have and no other unit has.
    """
    values = data.unused[name]
    if values.dtype.kind == "f":
        values = np.nan_to_num(values)
    if len(np.unique(values)) < 2:
        return False
    if _OUTCOME.search(_words(name)):
        return True
    marks = np.unique(values[~data.event])
    if len(marks) != 1 or np.any(values[data.event] == marks[0]):
        return False
    return values.dtype.kind != "f" or marks[0] == 0


def is_row_number(data: Lifetimes, name: str, values: NDArray[Any]) -> bool:
    """Does a column only tell the rows apart, whatever order they are now in?"""
    copies = (values[1:] == values[:-1]) & (np.diff(data.time) == 0)
    values = values[np.append(True, ~copies)]  # a row with a count became several
    values = values[_is_filled(values)]
    distinct = len(np.unique(values))
    if values.dtype.kind != "f":
        return distinct == len(values) > MOST_LEVELS
    if distinct < 3 or np.any(values != np.round(values)):
        return False
    is_named, steps = bool(_LABEL.search(_words(name))), np.diff(values)
    if distinct == len(values):
        in_order = np.all(steps > 0) or np.all(steps == -1)
        return bool(is_named or in_order or np.ptp(values) < 1.25 * distinct)
    # The count may start again in each group.
    return bool((is_named or distinct > MOST_LEVELS) and np.mean(steps == 1) > 2 / 3)


def follows_the_time(
    data: Lifetimes, name: str, values: NDArray[Any], by_gaps: bool = True
) -> bool:
    """Is a column only a function of the time, as its rank or a band of ages is?

    Each level then holds the times of one stretch. So may the levels of a strong
    stress. Bands are known by their name or their equal widths; or, less surely,
    ``by_gaps``: they run into each other, where stresses leave gaps.
    """
    ages = np.where(data.event, data.upper, data.time)
    known = _is_filled(values) & (ages > 0)
    distinct, is_named = len(np.unique(values[known])), _TIME.search(_words(name))
    if distinct < 2:
        return False
    if values.dtype.kind == "f" and distinct > MOST_LEVELS:
        failed = known & data.event  # a survivor may have no rank, or its neighbour's
        if _is_monotone(ages[failed], values[failed]):
            return True
        if not is_named or distinct > len(data) / 2:
            return False
    levels = [np.sort(ages[known][rows]) for rows in members(values[known])]
    levels.sort(key=lambda level: (level[0], level[-1]))
    if is_named:
        # If the units started during one year, neighbouring calendar years overlap.
        return _are_apart(levels, 1) or _are_apart(levels, 2)
    if not _are_apart(levels, 1):
        return False
    if _are_equal_bands(ages[known], values[known]):
        return True
    # Survivors that leave together as the first level ends had a test of their own.
    if np.count_nonzero(ages[~data.event] == levels[0][-1]) > 2:
        return False
    gaps = [_gap(first, second) for first, second in pairwise(levels)]
    return by_gaps and bool(np.median(gaps) < 1)


def members(levels: NDArray[Any]) -> list[NDArray[np.intp]]:
    """The positions of the units at each level."""
    _, codes, counts = np.unique(levels, return_inverse=True, return_counts=True)
    return np.split(np.argsort(codes, kind="stable"), np.cumsum(counts)[:-1])


def _is_monotone(ages: Array, values: Array) -> bool:
    order = np.lexsort((values, ages))
    steps = np.diff(values[order])[np.diff(ages[order]) > 0]
    return bool(np.all(steps >= 0) or np.all(steps <= 0))


def _are_apart(levels: list[Array], lag: int) -> bool:
    """Does each level end before the one ``lag`` places after it starts?"""
    pairs = list(zip(levels, levels[lag:], strict=False))
    return len(pairs) >= lag and all(first[-1] <= later[0] for first, later in pairs)


def _are_equal_bands(ages: Array, values: NDArray[Any]) -> bool:
    """Do three or more values count the times off in bands of one width, from 0?"""
    try:
        numbers = values.astype(float)
    except ValueError:
        return False
    steps = np.diff(np.unique(numbers))
    if len(steps) < 2:
        return False
    counts = numbers / steps.min()
    from_the_first = abs(counts - counts[np.argmin(ages)])
    # Where each band starts, in widths, if it was rounded down, to the nearest or up.
    for start in (counts, counts - 1 / 2, counts - 1, from_the_first):
        if start.min() > -1:
            narrowest = np.max(ages / (start + 1))
            widest = np.min(ages[start > 0] / start[start > 0])
            if narrowest <= widest:
                return True
    return False


def _gap(first: Array, second: Array) -> float:
    """The gap between two levels' log times, over the most that a band would leave.

    A band leaves about the mean gap within a level. More is allowed for a level with
    many units, since true groups of that size would seldom only just come apart.
    """
    usual = [
        np.ptp(np.log(level)) / (len(np.unique(level)) - 1) * (np.sqrt(len(level)) - 1)
        for level in (first, second)
        if level[0] < level[-1]
    ]
    return float(np.log(second[0] / first[-1]) / max(usual, default=np.inf))


def _is_filled(values: NDArray[Any]) -> NDArray[np.bool_]:
    return np.isfinite(values) if values.dtype.kind == "f" else values != ""


def _words(name: str) -> str:
    """A name in lower case, with spaces for its underscores, dots and capitals."""
    return re.sub(r"[_.]|(?<=[a-z])(?=[A-Z])", " ", name).lower().strip()
