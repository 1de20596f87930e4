"""A date on which each life began, and one on which it ended."""

import numpy as np

from lifedist._units import SECONDS
from lifedist.data.reading import evidence, values
from lifedist.data.reading.building import Records, with_fates
from lifedist.data.reading.cells import to_number, to_seconds
from lifedist.data.reading.columns import Column
from lifedist.data.reading.match import Match
from lifedist.data.reading.questions import Answer, Question

_FAR_FUTURE = to_seconds("2099-01-01", True) or np.inf


def build(match: Match) -> Records:
    """A unit with no end lasted the observation out."""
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
    is_late = np.zeros(len(end.cells), dtype=bool)
    if "until" not in dates:
        until = _last_day(match, are_readings)
        dates["until"] = np.full(len(end.cells), until)
        is_late = dates["end"] > (until if are_readings else until + 86_399)
    if is_late.any():
        match.notes.append(
            "Took each unit that ended after until= for a survivor at that day: "
            f"{is_late.sum():,} in all, from row {end.row_names[is_late.argmax()]}."
        )
    end.refuse(
        (dates["end"] >= _FAR_FUTURE) & ~is_late & (not are_readings),
        "seems to stand for a unit still in service: leave such cells empty",
    )
    last = np.where(end.gaps | is_late, dates["until"], dates["end"])
    if np.isnan(last).any():
        raise _until_when(match, int(np.isnan(last).argmax()), are_readings)
    start.refuse(
        last < dates["start"],
        "is after the end of that life, or of the watch: correct it, or remove the row",
    )
    understood: dict[str, str] = {}
    ages = (last - dates["start"]) / length
    time, upper = with_fates(match, ages.copy(), end.gaps, understood)
    time[is_late], upper[is_late] = ages[is_late], np.inf
    if "entry" not in dates:
        return Records(time, upper, unit, understood)
    entry = np.maximum(dates["entry"] - dates["start"], 0) / length
    return Records(time, upper, unit, understood, entry=entry)


def _until_when(match: Match, index: int, is_reading: bool) -> ValueError:
    if until := match.parts.get("until"):
        return until.bad_cell(
            index, "gives no date: fill in the day on which this unit was last seen"
        )
    cause = "gives no date, so the unit seems not to have failed. Pass until= the day"
    fault = match.parts["end"].bad_cell(index, cause)
    answers = [
        Answer(f"{column} has the day on which it was last seen", {"until": column.key})
        for column in match.hinted("date")
        if not column.gaps[index] and "start" not in column.hints
    ]
    form = "a number like the others" if is_reading else "year-month-day"
    text = f"{fault} that observation ended, written as {form}, or its column."
    return Question(text, answers)


def _last_day(match: Match, is_reading: bool) -> float:
    until = match.arguments["until"]
    if until is None:
        return np.nan
    moment = to_number(str(until), ".") if is_reading else to_seconds(until, True)
    if moment is None and is_reading:
        raise ValueError(
            f"until={until!r} must be a column or a number, since "
            f"{match.parts['start']} holds numbers and not dates"
        )
    if moment is None or not (is_reading or moment == to_seconds(until, False)):
        raise ValueError(f"until={until!r} is neither a column nor a year-month-day")
    match.notes.append(f"Took observation to have ended on {until}.")
    return moment


def is_sure(match: Match) -> bool:
    """Whether no column of numbers could be the life instead."""
    return not any(column.could_be_life for column in match.hinted("number"))


def is_possible(start: Column, end: Column, match: Match) -> bool:
    """Whether a life may run from one column to the other."""
    if "start" in start.says and "end" in end.says:
        return not end.is_open_ended
    are_dates = "date" in start.hints and "date" in end.hints
    return are_dates and bool(np.nansum(evidence.spans(start, end)) > 0)


def could_be_entry(entry: Column, end: Column, match: Match) -> bool:
    """Whether a third column of dates, within the lives, may be when watching began."""
    start = match.parts.get("start")
    if start is None or end is not match.parts.get("end"):
        return False
    if "date" not in entry.hints or entry.gaps.any():
        return False
    before, after = evidence.spans(start, entry), evidence.spans(entry, end)
    return bool(np.any(before > 0) and not np.any(after <= 0))


def fills_the_span(times: Column, start: Column, end: Column) -> bool:
    """Whether these could be the lives between two dates, unlike hours of downtime."""
    lengths = np.abs(evidence.spans(start, end))
    values = times.sample[: len(lengths)]
    known = (lengths > 0) & np.isfinite(values)
    if times.unit not in SECONDS or not known.any():
        return bool(times.says & {"time", "lower"})
    share = np.median(values[known] * SECONDS[times.unit] / lengths[known])
    # A machine may run for only an hour or two a day.
    return bool(share > (0.04 if "just time" in times.says else 0.9))
