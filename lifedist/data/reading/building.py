"""Step 5: what every layout needs, to turn its columns into ``Lifetimes``."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array
from lifedist.data.reading import values
from lifedist.data.reading.cells import listed
from lifedist.data.reading.codes import Fate, read_fates
from lifedist.data.reading.limits import check_limit
from lifedist.data.reading.match import Match


class Records(NamedTuple):
    """Lifetimes before they are repeated by their counts and given their labels."""

    time: Array
    upper: Array
    unit: str
    # What was understood of any column whose title does not say it all.
    understood: dict[str, str]
    # The row that each came from, if that is not simply one a row.
    rows: NDArray[np.intp] | None = None
    counts: NDArray[np.int64] | None = None
    entry: Array | None = None


def arguments_of_lifetimes(match: Match, records: Records) -> dict[str, Any]:
    """Repeat the records by their counts, with all that goes with their rows."""
    parts, entry = match.parts, records.entry
    if column := parts.get("entry"):
        if entry is None:
            column.refuse(column.gaps, "gives no age: write 0 for a unit seen from new")
            entry, _, unit = values.read_times(column, match)
            values.agreed_unit(column, [records.unit, unit])
        # A unit that was found failed had been working when it entered.
        found_failed = (
            (records.time == 0) & (entry < records.upper) & (records.upper < np.inf)
        )
        records = records._replace(time=np.where(found_failed, entry, records.time))
        column.refuse(
            ~(entry <= records.time), "is not an entry before the unit's time"
        )

    each: Any = slice(None)
    if (counts := _counts(match, records)) is not None:
        each = np.repeat(np.arange(len(counts)), counts)
    rows = each if records.rows is None else records.rows[each]
    time = records.time[each]
    group = None
    if "group" in parts:
        group = values.read_groups(parts["group"], len(time), match.notes)[rows]
    left_out = [c for c in match.columns if c in match.rest or c in match.ignored]
    if left_out:
        keys = listed((column.key for column in left_out), most=30)
        match.notes.append(f"Ignored column{'s' * (len(left_out) > 1)} {keys}.")
    for column in left_out:
        is_weight = column.words in (["weight"], ["weights"], ["w"]) and not column.unit
        if is_weight or "case weight" in column.says:
            match.notes.append(f"No weights were applied from {column}.")
    # Counts may repeat a few rows millions of times, and every column with them.
    kept = left_out[: 10_000_000 // len(time)] if counts is not None else left_out
    unused = {c.name if c.key == c.name else f"column {c.position}": c for c in kept}
    is_all_ignored = (
        match.arguments["ignore"] is True or match.arguments["group"] is False
    )
    titles = {
        part: column.title for part, column in parts.items() if part != "censored"
    }
    return {
        "time": time,
        "upper": records.upper[each],
        "entry": None if entry is None else entry[each],
        "group": group,
        "unit": records.unit,
        "columns": titles | records.understood,
        "unused": {k: values.read_unused(c, match)[rows] for k, c in unused.items()},
        "ignored": [
            k for k, c in unused.items() if is_all_ignored or c in match.ignored
        ],
        "notes": match.notes,
    }


def _counts(match: Match, records: Records) -> NDArray[np.int64] | None:
    column = match.parts.get("count")
    if column is None:
        return None
    counts = records.counts
    if counts is None:
        counts = values.read_counts(column, match)
        survivors = np.isinf(records.upper)
        if (
            "failures" in column.says
            and survivors.any()
            and not counts[survivors].any()
        ):
            raise ValueError(
                f"{column} counts only the failures, and would lose the survivors: "
                "fill in their numbers"
                + ", or pass count=False if each row is one unit"
                * bool(counts.max() == 1)
            )
        if (zeros := np.flatnonzero(counts == 0)).size:
            match.notes.append(
                f"Rows with a count of 0 give no lifetimes: {zeros.size:,} of them, "
                f"from row {column.row_names[zeros[0]]}."
            )
    if not counts.any():
        raise ValueError(f"every count in {column} is 0: pass count=False to ignore it")
    check_limit(counts.sum(), "rows", f"with the counts in {column}, the table")
    return counts


def fates_of(match: Match, understood: dict[str, str]) -> NDArray[np.int8] | None:
    """Read the codes, if there are any, and check that their columns agree."""
    if not match.events:
        return None
    (column, sense), *others = match.events
    fates, understood["event"] = read_fates(column, sense, match)
    for other, other_sense in others:
        differ = fates != read_fates(other, other_sense, match)[0]
        other.refuse(
            differ, f"contradicts {column}: choose one with event= or censored="
        )
        understood["event"] += f", in agreement with {other.title}"
    return fates


def with_fates(
    match: Match, time: Array, marked: NDArray[np.bool_], understood: dict[str, str]
) -> tuple[Array, Array]:
    """Return the bounds that one time a row and its code, or its mark, come to."""
    fates = fates_of(match, understood)
    if fates is None:
        return time, np.where(marked, np.inf, time)
    column = match.events[0][0]
    column.refuse(
        fates == Fate.INTERVAL_CENSORED,
        "needs the other end of its interval: give that a column, and pass upper=",
    )
    _settle_clashes(match, fates, marked)
    upper = np.where(fates == Fate.CENSORED, np.inf, time)
    time[fates == Fate.LEFT_CENSORED] = 0
    return time, upper


def _settle_clashes(
    match: Match, fates: NDArray[np.int8], marked: NDArray[np.bool_]
) -> None:
    """A survivor's mark, or its lack of an end, outweighs only an empty code."""
    clash = marked & (fates != Fate.CENSORED)
    if not clash.any():
        return
    codes, end = match.events[0][0], match.parts.get("end")
    marks = end or match.parts["time"]
    if (unsaid := np.flatnonzero(clash & codes.gaps)).size:
        fates[unsaid] = Fate.CENSORED
        match.notes.append(
            f"Where {codes} is empty and {marks} shows a survivor, took it for one: "
            f"{unsaid.size:,} in all, from row {marks.row_names[unsaid[0]]}."
        )
    cause = "gives no end" if end else "is marked as censored"
    advice = "correct one"
    if np.all(marked[fates == Fate.CENSORED]):  # or survivors would become failures
        advice += ", or pass event=False to leave the codes out"
    marks.refuse(
        clash & ~codes.gaps, f"{cause}, but {codes} says that it failed: {advice}"
    )
