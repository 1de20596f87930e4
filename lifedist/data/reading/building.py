"""Step 4: from the columns of a layout to ``Lifetimes``. One function a layout."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array
from lifedist.data.reading import values
from lifedist.data.reading.cells import listed, to_number, to_seconds
from lifedist.data.reading.codes import Fate, read_fates
from lifedist.data.reading.limits import check_limit
from lifedist.data.reading.match import Match
from lifedist.data.reading.questions import Answer, question
from lifedist.data.reading.vocabulary import INFINITE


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


def from_times(match: Match) -> Records:
    """A time in each row. Codes, a + or a missing end date mark the survivors."""
    column, end = match.parts["time"], match.parts.get("end")
    skip = np.zeros(len(column.cells), dtype=bool)
    if match.is_named("time") and len(match.parts) == 1 and column.head:
        # One of several lists that stand side by side may be shorter than the others.
        last = np.flatnonzero(column.cells != "")[-1]
        skip[last + 1 :] = True
        if skip.any():
            number = column.row_names[last]
            match.notes.append(
                f"Skipped the rows after row {number}, where {column} ends."
            )
    time, marked, unit = values.read_times(column, match, skip)
    understood = {"time": column.title + " (+ = censored)" * bool(marked.any())}
    if end:
        marked |= end.gaps
        understood["end"] = f"{end.title} (a date = failed; none = censored)"
    time, upper = _with_fates(match, time, marked, understood)
    if skip.any():
        return Records(
            time[~skip], upper[~skip], unit, understood, np.flatnonzero(~skip)
        )
    return Records(time, upper, unit, understood)


def from_bounds(match: Match) -> Records:
    """The ages between which each unit failed. A missing bound is no bound."""
    low, high = match.parts["time"], match.parts["upper"]
    lower, marked, unit = values.read_times(low, match, low.gaps)
    upper, _, other_unit = values.read_times(high, match, high.gaps)
    unit = values.agreed_unit(high, [unit, other_unit])
    low.refuse(low.has(INFINITE), "is not finite, as a lower bound must be")
    low.refuse(
        low.gaps & high.gaps, "gives no bound, nor does the upper: remove the row"
    )
    high.refuse(upper < lower, f"is less than the lower bound in {low}")
    high.refuse(marked & ~high.gaps, f"is a bound, but {low} marks a survivor")
    understood: dict[str, str] = {}
    if (fates := _fates(match, understood)) is not None:
        # Beside a code, one age may stand in either column, or in both.
        age = np.where(high.gaps, lower, upper)
        one_age = low.gaps | high.gaps | (lower == upper)
        left, right = fates == Fate.LEFT_CENSORED, fates == Fate.CENSORED
        clash = (right & ~one_age) | (left & ~one_age & (lower > 0))
        clash |= (fates == Fate.INTERVAL_CENSORED) & (high.gaps | (lower == upper))
        clash |= (fates == Fate.FAILED) & high.has(INFINITE)
        match.events[0][0].refuse(
            clash,
            "contradicts the bounds: a survivor has one age, and an interval two",
        )
        lower = np.select([left, right], [0, age], lower)
        upper = np.where(right, np.inf, age)
    upper = np.where(np.isnan(upper), np.inf, upper)
    return Records(np.nan_to_num(lower), upper, unit, understood)


def from_two_lists(match: Match) -> Records:
    """The times of the failures, and beside them the times of the survivors."""
    first, second = match.parts["time"], match.parts["survivors"]
    failures, marked, unit = values.read_times(first, match, first.gaps)
    survivors, _, other_unit = values.read_times(second, match, second.gaps)
    first.refuse(first.gaps & second.gaps, "gives no time, nor does the other list")
    if not np.all(first.gaps | second.gaps):  # two lists, and not a row for each unit
        for column in (first, second):
            goes_on = np.logical_or.accumulate(~column.gaps[::-1])[::-1]
            column.refuse(column.gaps & goes_on, "is a gap in a list: fill in the time")
    rows = np.concatenate([np.flatnonzero(~first.gaps), np.flatnonzero(~second.gaps)])
    time = np.concatenate([failures[~first.gaps], survivors[~second.gaps]])
    upper = np.full(len(time), np.inf)
    upper[: np.sum(~first.gaps)] = np.where(marked, np.inf, failures)[~first.gaps]
    return Records(
        time, upper, values.agreed_unit(second, [unit, other_unit]), {}, rows
    )


def from_tallies(match: Match) -> Records:
    """How many units failed at each time, and how many were last seen working then."""
    time, _, unit = values.read_times(match.parts["time"], match)
    failed = values.read_counts(match.parts["count"], match)
    censored = values.read_counts(match.parts["n_censored"], match)
    return _two_a_row(time, time, failed, censored, unit)


def from_single_inspections(match: Match) -> Records:
    """How many units were inspected at each age, and how many had failed by then."""
    time, _, unit = values.read_times(match.parts["time"], match)
    failed = values.read_counts(match.parts["count"], match)
    inspected = values.read_counts(match.parts["n_inspected"], match)
    match.parts["count"].refuse(failed > inspected, "is more than were inspected")
    return _two_a_row(np.zeros(len(time)), time, failed, inspected - failed, unit)


def from_dates(match: Match) -> Records:
    """A start date and an end date. A unit with no end lasted the observation out."""
    start, end = match.parts["start"], match.parts["end"]
    parts = [part for part in ("start", "end", "until", "entry") if part in match.parts]
    columns = [match.parts[part] for part in parts]
    unit = values.in_full(match.arguments["unit"])
    # Years, or readings of an odometer, are subtracted as they stand.
    are_readings = start.holds == "numbers" and to_seconds(start.head[0], True) is None
    if are_readings:
        found = [values.read_times(column, match, column.gaps)[0] for column in columns]
        unit, length = unit or start.unit, 1.0
    else:
        found = values.read_dates(columns, match)
        unit = unit or "days"
        length = values.seconds_in(unit, end)
    dates = dict(zip(parts, found, strict=True))
    start.refuse(start.gaps, "is not a date: fill it in, or remove the row")
    if "until" not in dates:
        until = _last_day(match, are_readings)
        dates["until"] = np.full(len(end.cells), until)
        last_moment = until if are_readings else until + 86_399
        end.refuse(dates["end"] > last_moment, "is after the day given as until=")
    last = np.where(end.gaps, dates["until"], dates["end"])
    if np.isnan(last).any():
        raise _until_when(match, int(np.isnan(last).argmax()))
    start.refuse(
        last < dates["start"], "is after the end of that life, or of the watch"
    )
    understood: dict[str, str] = {}
    ages = (last - dates["start"]) / length
    time, upper = _with_fates(match, ages, end.gaps, understood)
    if "entry" not in dates:
        return Records(time, upper, unit, understood)
    entry = np.maximum(dates["entry"] - dates["start"], 0) / length
    return Records(time, upper, unit, understood, entry=entry)


def arguments_of_lifetimes(match: Match, records: Records) -> dict[str, Any]:
    """Repeat the records by their counts, with all that goes with their rows."""
    parts, entry = match.parts, records.entry
    if column := parts.get("entry"):
        if entry is None:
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
    # Counts may repeat a few rows millions of times, and every column with them.
    kept = left_out[: 10_000_000 // len(time)] if counts is not None else left_out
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
        "unused": {
            column.name
            if column.key == column.name
            else f"column {column.position}": values.read_unused(column, match)[rows]
            for column in kept
        },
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


def _two_a_row(
    lower: Array, time: Array, failed: NDArray[Any], working: NDArray[Any], unit: str
) -> Records:
    """Each row's failures between ``lower`` and ``time``, and then its survivors."""
    return Records(
        np.column_stack([lower, time]).ravel(),
        np.column_stack([time, np.full(len(time), np.inf)]).ravel(),
        unit,
        {},
        rows=np.repeat(np.arange(len(time)), 2),
        counts=np.column_stack([failed, working]).ravel(),
    )


def _until_when(match: Match, index: int) -> ValueError:
    cause = "gives no date, so the unit seems not to have failed. Pass until= the day"
    fault = match.parts["end"].bad_cell(index, cause)
    answers = [
        Answer(f"{column} has the day on which it was last seen", {"until": column.key})
        for column in match.hinted("date")
        if not column.gaps[index] and "start" not in column.hints
    ]
    text = f"{fault} that observation ended, written as year-month-day, or its column."
    return question(text, answers)


def _last_day(match: Match, is_reading: bool) -> float:
    until = match.arguments["until"]
    if until is None:
        return np.nan
    moment = to_number(str(until), ".") if is_reading else to_seconds(until, True)
    if moment is None or not (is_reading or moment == to_seconds(until, False)):
        raise ValueError(f"until={until!r} is neither a column nor a year-month-day")
    match.notes.append(f"Took observation to have ended on {until}.")
    return moment


def _fates(match: Match, understood: dict[str, str]) -> NDArray[np.int8] | None:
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


def _with_fates(
    match: Match, time: Array, marked: NDArray[np.bool_], understood: dict[str, str]
) -> tuple[Array, Array]:
    """Return the bounds that one time a row and its code, or its mark, come to."""
    fates = _fates(match, understood)
    if fates is None:
        return time, np.where(marked, np.inf, time)
    column = match.events[0][0]
    column.refuse(
        fates == Fate.INTERVAL_CENSORED,
        "needs the other end of its interval: give that a column, and pass upper=",
    )
    (match.parts.get("end") or match.parts["time"]).refuse(
        marked & (fates != Fate.CENSORED),
        f"is marked as censored, but {column} says that it failed: correct one, "
        "or pass event=False if every survivor has the mark",
    )
    upper = np.where(fates == Fate.CENSORED, np.inf, time)
    time[fates == Fate.LEFT_CENSORED] = 0
    return time, upper
