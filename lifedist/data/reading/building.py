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
from lifedist.data.reading.values import Mask


class Records(NamedTuple):
    """Lifetimes before they are repeated by their counts and given their labels."""

    time: Array
    upper: Array
    # The row that each came from, if that is not simply one a row.
    rows: NDArray[np.intp] | None = None
    counts: Array | None = None
    entry: Array | None = None


def arguments_of_lifetimes(match: Match, records: Records) -> dict[str, Any]:
    """Repeat the records by their counts, with all that goes with their rows."""
    parts, entry, unit = match.parts, records.entry, match.unit
    if column := parts.get("entry"):
        if entry is None:
            column.refuse(column.gaps, "gives no age: write 0 for a unit seen from new")
            entry, _ = values.read_times(column, match)
        # A unit that was found failed had been working when it entered.
        is_found = (records.time == 0) & (entry < records.upper)
        lower = np.where(is_found & np.isfinite(records.upper), entry, records.time)
        records = records._replace(time=lower)
        column.refuse(~(entry <= lower), "is not an entry before the unit's time")

    each: Any = slice(None)
    if "count" in parts:
        each = np.repeat(np.arange(len(records.time)), _counts(match, records))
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
        if column.says & {"weight", "case weight"} and not column.unit:
            match.notes.append(f"No weights were applied from {column}.")
    # Counts may repeat a few rows millions of times, and every column with them.
    kept = left_out[: 10_000_000 // len(time)] if "count" in parts else left_out
    unused = {c.name if c.key == c.name else f"column {c.position}": c for c in kept}
    ignores_all = match.arguments["ignore"] is True or match.arguments["group"] is False
    titles = {part: parts[part].title for part in parts if part != "censored"}
    return {
        "time": time,
        "upper": records.upper[each],
        "entry": None if entry is None else entry[each],
        "group": group,
        "unit": unit,
        "columns": titles | match.understood,
        "unused": {k: values.read_unused(c, match)[rows] for k, c in unused.items()},
        "ignored": [k for k, c in unused.items() if ignores_all or c in match.ignored],
        "notes": match.notes,
    }


def _counts(match: Match, records: Records) -> NDArray[np.int64]:
    column, counts = match.parts["count"], records.counts
    if counts is None:
        counts = values.read_counts(column, match)
        working = counts[np.isinf(records.upper)]
        if "failures" in column.says and working.size and not working.any():
            raise ValueError(
                f"{column} counts only the failures, and would lose the survivors: "
                "fill in their numbers. Only if each row is one unit, pass count=False"
            )
    if not counts.any():
        raise ValueError(f"every count in {column} is 0: pass count=False to ignore it")
    check_limit(counts.sum(), "rows", f"with the counts in {column}, the table")
    return counts.astype(np.int64)


def fates_of(match: Match) -> NDArray[np.int8]:
    """Read the codes, and check that their columns agree."""
    (column, sense), *others = match.events
    fates, match.understood["event"] = read_fates(column, sense, match)
    for other, other_sense in others:
        differ = fates != read_fates(other, other_sense, match)[0]
        other.refuse(differ, f"contradicts {column}: pick one with event= or censored=")
        match.understood["event"] += f", in agreement with {other.title}"
    return fates


def with_fates(match: Match, time: Array, marked: Mask) -> tuple[Array, Array]:
    """Return the bounds that one time a row and its code, or its mark, come to."""
    if not match.events:
        return time, np.where(marked, np.inf, time)
    fates = fates_of(match)
    match.events[0][0].refuse(
        fates == Fate.INTERVAL_CENSORED,
        "needs the other end of its interval: give that a column, and pass upper=",
    )
    if marked.any():
        _settle_clashes(match, fates, marked)
    upper = np.where(fates == Fate.CENSORED, np.inf, time)
    return np.where(fates == Fate.LEFT_CENSORED, 0, time), upper


def _settle_clashes(match: Match, fates: NDArray[np.int8], marked: Mask) -> None:
    """A survivor's mark, or its lack of an end, outweighs only an empty code."""
    clash = marked & (fates != Fate.CENSORED)
    codes, end = match.events[0][0], match.parts.get("end")
    marks = end or match.parts["time"]
    if (unsaid := np.flatnonzero(clash & codes.gaps)).size:
        fates[unsaid] = Fate.CENSORED
        match.notes.append(
            f"Where {codes} is empty and {marks} shows a survivor, took it for one: "
            f"{unsaid.size:,} in all, from row {marks.row_names[unsaid[0]]}."
        )
    cause = "gives no end" if end else "is marked as censored"
    cause += f", but {codes} says that it failed: correct one"
    marks.refuse(clash & ~codes.gaps, cause)
