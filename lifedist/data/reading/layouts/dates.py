"""A date on which each life began, and one on which it ended."""

import numpy as np

from lifedist._units import SECONDS
from lifedist.data.reading import evidence, values
from lifedist.data.reading.building import Records, with_fates
from lifedist.data.reading.cells import to_number, to_seconds
from lifedist.data.reading.columns import Column
from lifedist.data.reading.match import Match
from lifedist.data.reading.questions import Answer, Question

_DATED = ("start", "end", "until", "entry")
_FORMS = "a column or a year-month-day (or a number, if the others are numbers)"
_FAR_FUTURE = to_seconds("2099-01-01", True) or np.inf


def build(match: Match) -> Records:
    """A unit with no end lasted the observation out."""
    start, end = match.parts["start"], match.parts["end"]
    columns = {k: c for k, c in match.parts.items() if k in _DATED}
    unit = match.arguments["unit"]
    # Years, or readings of an odometer, are subtracted as they stand.
    are_readings = start.holds == "numbers" and to_seconds(start.head[0], True) is None
    if are_readings:
        found = [values.read_times(c, match, c.gaps)[0] for c in columns.values()]
        match.unit, length = unit or start.unit, 1.0
    else:
        found = values.read_dates(list(columns.values()), match)
        match.unit, length = unit or "days", values.seconds_in(unit or "days", end)
    dates = dict(zip(columns, found, strict=True))
    start.refuse(start.gaps, "is not a date: fill it in, or remove the row")
    last_day = np.nan if "until" in dates else _last_day(match, are_readings)
    is_late = dates["end"] > (last_day if are_readings else last_day + 86_399)
    if is_late.any():
        match.notes.append(
            "Took each unit that ended after until= for a survivor at that day: "
            f"{is_late.sum():,} in all, from row {end.row_names[is_late.argmax()]}."
        )
    end.refuse(
        (dates["end"] >= _FAR_FUTURE) & ~is_late & (not are_readings),
        "seems to stand for a unit still in service: leave such cells empty",
    )
    last = np.where(end.gaps | is_late, dates.get("until", last_day), dates["end"])
    if np.isnan(last).any():
        raise _until_when(match, int(np.isnan(last).argmax()))
    ages = (last - dates["start"]) / length
    cause = "is after the end of that life, or of the watch: correct or remove the row"
    start.refuse(ages < 0, cause)
    time, upper = with_fates(match, ages, end.gaps)
    time[is_late], upper[is_late] = ages[is_late], np.inf
    entry = np.maximum(dates.get("entry", np.nan) - dates["start"], 0) / length
    return Records(time, upper, entry=entry if "entry" in dates else None)


def _until_when(match: Match, index: int) -> ValueError:
    if until := match.parts.get("until"):
        return until.bad_cell(index, "gives no date: fill in the day it was last seen")
    cause = "gives no date, so the unit seems not to have failed. Pass until= the day"
    fault = match.parts["end"].bad_cell(index, cause)
    answers = [
        Answer(f"{column} has the day on which it was last seen", {"until": column.key})
        for column in match.hinted("date")
        if not column.gaps[index] and "start" not in column.hints
    ]
    return Question(f"{fault} that observation ended, as {_FORMS}.", answers)


def _last_day(match: Match, is_reading: bool) -> float:
    until = match.arguments["until"]
    if until is None:
        return np.nan
    moment = to_number(str(until), ".") if is_reading else to_seconds(until, True)
    if moment is None or not (is_reading or moment == to_seconds(until, False)):
        raise ValueError(f"until={until!r} must be {_FORMS}")
    match.notes.append(f"Took observation to have ended on {until}.")
    return moment


def is_sure(match: Match) -> bool:
    """Whether no column of numbers could be the life instead."""
    return not any(column.could_be_life for column in match.hinted("number"))


def is_possible(start: Column, end: Column, match: Match) -> bool:
    """Whether a life may run from one column to the other."""
    if "start" in start.says and "end" in end.says:
        return not (end.is_open_ended or (end.is_list and start.holds == "dates"))
    if "date" in start.hints & end.hints:
        return bool(np.nansum(evidence.spans(start, end)) > 0)
    # Two readings of a clock are never the same, as two times of one unit often are.
    are_readings = not match.parts and bool(np.all(start.sample < end.sample))
    return are_readings and evidence.are_paired(start, end)


def could_be_entry(entry: Column, end: Column, match: Match) -> bool:
    """Whether a third column of dates, within the lives, may be when watching began."""
    start = match.parts.get("start")
    is_third_date = end is match.parts.get("end") and "date" in entry.hints
    if start is None or not is_third_date or entry.gaps.any():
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
