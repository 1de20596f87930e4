"""The times of the failures, and beside them the times of the survivors."""

import numpy as np

from lifedist.data.reading import evidence, values
from lifedist.data.reading.building import Records
from lifedist.data.reading.columns import Column
from lifedist.data.reading.match import Match


def build(match: Match) -> Records:
    """The lists may differ in length, or each row may fill just one of them."""
    first, second = match.parts["time"], match.parts["survivors"]
    failures, marked = values.read_times(first, match, first.gaps)
    survivors, _ = values.read_times(second, match, second.gaps)
    first.refuse(first.gaps & second.gaps, "gives no time, nor does the other list")
    if not np.all(first.gaps | second.gaps):  # two lists, and not a row for each unit
        cause = (
            "is a gap in a list: fill in the time. If each row is one unit, "
            f"pass time={first.key!r}, until={second.key!r}"
        )
        for column in (first, second):
            goes_on = np.logical_or.accumulate(~column.gaps[::-1])[::-1]
            column.refuse(column.gaps & goes_on, cause)
    rows = np.concatenate([np.flatnonzero(~first.gaps), np.flatnonzero(~second.gaps)])
    time = np.concatenate([failures[~first.gaps], survivors[~second.gaps]])
    upper = np.full(len(time), np.inf)
    upper[: np.sum(~first.gaps)] = np.where(marked, np.inf, failures)[~first.gaps]
    return Records(time, upper, rows)


def is_sure(match: Match) -> bool:
    """Whether the contents bear out a name such as "suspensions"."""
    failures, survivors = match.parts["time"], match.parts["survivors"]
    # Beside other columns, a full row may be one unit with two times.
    are_full = not np.any(failures.gaps | survivors.gaps)
    if match.is_coded or (match.rest and (match.code_columns or are_full)):
        return False
    # Beside a plain "time", small whole numbers are more likely codes or counts.
    is_small = survivors.is_whole and np.median(survivors.finite) < 10
    is_plain = "just time" in failures.says or match.is_named("time")
    is_named = "failures" in failures.says or (is_plain and not is_small)
    return is_named and evidence.on_one_scale(failures, survivors)


def is_possible(failures: Column, survivors: Column, match: Match) -> bool:
    """Whether one column may list failures, and the other survivors."""
    if any(c.is_open_ended or not c.is_list for c in (failures, survivors)):
        return False
    if survivors.says & {"unfailed", "failures"}:
        return "unfailed" in survivors.says
    # With no name to say otherwise, the failures are the times, or else come first.
    is_named = "failures" in failures.says
    first = match.parts.get("time", min(failures, survivors, key=lambda c: c.position))
    if not is_named and (first is not failures or "age" in survivors.says):
        return False
    if failures.gaps.any() and np.all(failures.gaps != survivors.gaps):
        return True
    if match.is_named("time") and not is_named:
        return False  # one of several lists can be picked by name
    outlast = evidence.lies_below(failures, survivors)
    is_alike = evidence.on_one_scale(failures, survivors)
    if failures.ends_early or survivors.ends_early:
        return outlast or is_alike
    # Two full columns are a unit a row, unless a name or the end of a test says not.
    is_other = failures.is_regular or "maybe count" in survivors.says
    stand_alone = len(match.columns) == 2 and outlast
    return is_alike and not is_other and (is_named or stand_alone)
