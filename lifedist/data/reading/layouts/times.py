"""A time in each row, perhaps beside a date of failure or an age at entry."""

import numpy as np

from lifedist.data.reading import evidence, values
from lifedist.data.reading.building import Records, with_fates
from lifedist.data.reading.columns import Column
from lifedist.data.reading.match import Match


def build(match: Match) -> Records:
    """A time in each row. Codes, a + or a missing end mark the survivors."""
    column, end = match.parts["time"], match.parts.get("end")
    # One of several lists that stand side by side may be shorter than the others.
    is_picked = match.is_named("time") and len(match.parts) == 1 and bool(column.head)
    skip = is_picked & np.logical_and.accumulate(column.cells[::-1] == "")[::-1]
    if skip.any():
        row = f"row {column.row_names[skip.argmax() - 1]}"
        match.notes.append(f"Skipped the rows after {row}, where {column} ends.")
    time, marked = values.read_times(column, match, skip)
    match.understood["time"] = column.title + " (+ = censored)" * bool(marked.any())
    if end:
        marked |= end.gaps
        match.understood["end"] = f"{end.title} (a date = failed; none = censored)"
    time, upper = with_fates(match, time, marked)
    rows = np.flatnonzero(~skip) if skip.any() else None
    return Records(time[~skip], upper[~skip], rows)


def build_with_last_seen(match: Match) -> Records:
    """A unit with no time of failure is a survivor, at the age when last seen."""
    failure, last_seen = match.parts["time"], match.parts["until"]
    ages, marked = values.read_times(failure, match, failure.gaps)
    last_ages, _ = values.read_times(last_seen, match, ~failure.gaps)
    match.understood["until"] = f"{last_seen.title} (censored, if there is no failure)"
    marked |= failure.gaps
    time, upper = with_fates(match, np.where(failure.gaps, last_ages, ages), marked)
    cause = "is a failure, but its code is not: correct one, or pass event=False"
    failure.refuse(np.isinf(upper) & ~marked, cause)
    return Records(time, upper)


def is_sure_of_last_seen(match: Match) -> bool:
    """Whether the names say that these are neither two lists nor two bounds."""
    failure, last_seen = match.parts["time"], match.parts["until"]
    is_exact = "outcome" in failure.says and "found" not in failure.says
    is_one_unit = "last seen" in last_seen.says or bool(match.code_columns)
    return is_exact and is_one_unit and could_be_last_seen(failure, last_seen, match)


def could_be_last_seen(failure: Column, last_seen: Column, match: Match) -> bool:
    """Whether one column has an age wherever the other lacks a failure."""
    is_named = "last" in last_seen.words or last_seen.says & {"last seen", "unfailed"}
    are_ages = is_named and failure.is_list and last_seen.is_list and failure.gaps.any()
    return bool(are_ages and np.mean(last_seen.gaps[failure.gaps]) < 0.25)


def gaps_are_survivors(match: Match) -> bool:
    """Whether only its missing date of failure can show that a unit has not failed."""
    return bool(match.parts["end"].gaps.any()) and not match.code_columns


def could_be_end(time: Column, end: Column, match: Match) -> bool:
    """Whether a column may be dates of failure, which the survivors lack."""
    is_serial_number = "end" in end.says and end.is_list  # as Excel stores dates
    is_date = "date" in end.hints or is_serial_number
    return is_date and not match.code_columns and bool(end.gaps.any())


def could_be_entry(entry: Column, time: Column, match: Match) -> bool:
    """Whether each unit may have been watched from the one age to the other."""
    if entry is match.parts.get("time") and not entry.tells:
        return "to" in time.tells and evidence.lies_below(entry, time)
    # Beside days of follow-up, a bare "age at entry" is a patient's, in years.
    is_adult = 15 <= entry.finite.min(initial=99) <= entry.finite.max(initial=0) < 100
    is_in_days = time.unit in ("days", "weeks", "months")
    is_in_days |= is_adult and time.finite.max(initial=0) > 120
    is_in_years = "age" in entry.says and is_in_days and not entry.unit
    if entry.tells & {"entry", "from"} and not is_in_years:
        return evidence.lies_mostly_below(entry, time) and not time.gaps.any()
    # The time of an earlier event has gaps, or often equals the last time.
    is_earlier = entry.sample < time.sample
    if np.mean(is_earlier) < 0.8 or np.isnan(entry.sample + time.sample).any():
        return False
    stands_out = match.has_one_other_age and evidence.lies_below(entry, time)
    is_likely = "stop" in time.says or _some_were_new(entry, time)
    return evidence.are_paired(entry, time) or (stands_out and is_likely)


def _some_were_new(entry: Column, time: Column) -> bool:
    """Whether a column has zeros, and otherwise varied ages that could matter."""
    late = entry.finite[entry.finite > 0]
    if not 0 < late.size < entry.finite.size or "just time" in entry.says:
        return False
    is_a_grade = len(set(late)) <= late.size / 2 or (entry.is_whole and late.max() <= 5)
    could_matter = late.max() > np.median(time.finite) / 20
    return bool(could_matter) and not is_a_grade


def find_entry(match: Match) -> list[Column]:
    """Return the column that is so plainly the entry ages that nobody need be asked."""
    time, found = match.parts.get("time"), match.hinted("entry")
    if time and "stop" in time.says and match.is_named("time") and not found:
        starts = [column for column in match.rest if "from" in column.says]
        found = [column for column in starts if np.all(column.sample < time.sample)]
    if time is None or len(found) != 1 or not evidence.lies_below(found[0], time):
        return []
    # A patient's age at entry, in years, may lie below the days of follow-up.
    is_other = "age" in found[0].words or found[0].unit not in ("", time.unit)
    is_sure = not is_other or "age" in time.words or evidence.are_paired(found[0], time)
    return found if is_sure else []
