"""Step 4: tables that would give a wrong answer if they were read as lifetimes."""

import numpy as np

from lifedist.data.reading.building import Records
from lifedist.data.reading.columns import Column
from lifedist.data.reading.evidence import counts_down, lies_below
from lifedist.data.reading.match import Match
from lifedist.data.reading.questions import Question
from lifedist.data.reading.values import Mask
from lifedist.data.reading.vocabulary import MISSING, UNITS, YES, tells_of_survivors


def refuse_the_unreadable(match: Match) -> None:
    """Refuse a table with a left-over column that matters, but that no layout reads."""
    _refuse_life_table(match)
    time = match.parts.get("time")
    for column in match.rest:
        if time and "truncation" in column.says and lies_below(time, column):
            raise ValueError(
                f"{column} lies above the times, so only units that failed before it "
                "were recorded. Such right truncation is outside the scope of "
                "lifedist: see the Python package SurPyval"
            )
        is_weight = "case weight" in column.says and len(set(column.finite)) > 1
        are_counts = column.is_whole and "maybe count" in column.says
        if is_weight and not (are_counts or "measure" in column.says):
            raise Question(
                f"{column} gives weights, and weighted data are outside the scope of "
                "lifedist: see the Python package lifelines.",
                [match.ignoring(column, "every row is to count as one unit")],
            )
        units = {UNITS.get(text) for text in column.codes - MISSING}
        if time and len(units) > 1 and all(units) and column.code_words - MISSING:
            raise ValueError(
                f"{column} seems to give the times in several units: write them all "
                "in one. Only if it is not their unit, leave it out with ignore="
            )
        is_second_count = "survivors" in match.parts and "count" in column.hints
        is_second_code = "left flag" in column.says and column.codes & YES
        if is_second_count or (is_second_code and match.events):
            raise ValueError(
                f"{column} matters, but is outside the scope of this layout: write one "
                "column each for time, status (failed, right or left) and count"
            )


def refuse_unlisted_survivors(match: Match, records: Records) -> None:
    """Refuse a list of failures, if a remark says that other units outlasted them."""
    is_settled = match.events or match.arguments["event"] is False
    for number, text in match.table.asides.items():
        if tells_of_survivors(text) and not (is_settled or np.inf in records.upper):
            raise ValueError(
                f"row {number} says {text[:120]!r}, but the table has only failures, "
                "which alone would make life seem too short: add a row for each "
                "survivor, with + after its time. Only if there are none, pass "
                "event=False"
            )


def _refuse_life_table(match: Match) -> None:
    """Refuse a table of how many units, or what share of them, remain at each age."""
    time = match.parts.get("time")
    is_rising = time and len(time.finite) > 2 and np.all(np.diff(time.finite) > 0)
    if not is_rising or match.is_named("survivors", "n_censored", "n_inspected"):
        return
    others = [c for c in match.columns[:30] if c is not time and c not in match.ignored]
    has_codes = any(not column.is_list for column, _ in match.events)
    for column in others:
        follows_failures = any(counts_down(column, other) for other in others)
        is_table = follows_failures or (_is_a_curve(column) and not has_codes)
        # If all have failed, their counts say everything.
        if is_table and not (follows_failures and column.sample[-1] == 0):
            raise ValueError(
                f"{column} seems to say how many units remain, or have failed, by "
                "each age. Such a life table is outside the scope of the reader: "
                "write a row for each interval and one for the survivors, under the "
                "names lower, upper and count. Only if each row is one unit, leave "
                "the column out with ignore="
            )


def _is_a_curve(column: Column) -> bool:
    if not column.says & {"remaining", "share"} or np.isnan(column.sample).any():
        return False
    steps = np.diff(column.finite)
    falls = np.all(steps <= 0)
    rises = np.all(steps >= 0) and "share" in column.says
    # The ranks of single failures fall or rise too, but in even steps.
    is_uneven = steps.size > 1 and abs(steps).max() > 1.5 * abs(steps).min()
    falls_by_several = column.is_whole and np.any(steps < -1)
    return bool((falls or rises) and (is_uneven or falls_by_several))


def refuse_repairs(match: Match, records: Records) -> None:
    """Refuse systems that each fail again and again."""
    is_plain = match.parts.keys() <= {"time", "event", "censored", "group", "entry"}
    if not is_plain or records.rows is not None:
        return
    failed = np.isfinite(records.upper)
    for column in match.rest:
        if _ends_each_once(column, records, failed) or _resumes(column, match, failed):
            raise ValueError(
                f"each value of {column} seems to be a system that fails, is repaired "
                "and runs on. Recurrent events are outside the scope of lifedist: see "
                "the Python package reliability. Only if each row is a unit of its "
                "own, leave the column out with ignore="
            )


def _ends_each_once(labels: Column, records: Records, failed: Mask) -> bool:
    """Whether each label has one censored time, which comes after all its failures."""
    fewest = 2 if "label" in labels.says else 3
    systems = len(labels.distinct)
    is_other = labels.says & {"measure", "person"}
    if is_other or not fewest <= systems == np.sum(~failed) <= np.sum(failed):
        return False
    ends = dict(zip(labels.cells[~failed], records.time[~failed], strict=True))
    return bool(np.all(records.time <= [ends.get(cell, -1) for cell in labels.cells]))


def _resumes(labels: Column, match: Match, failed: Mask) -> bool:
    """Whether a label that has failed mostly goes on from that age in its next row."""
    if "entry" not in match.parts or "label" not in labels.says:
        return False
    entry, time = match.parts["entry"].cells, match.parts["time"].cells
    same_label = labels.cells[1:] == labels.cells[:-1]
    follows_a_failure = failed[:-1] & same_label
    resumed = np.sum(follows_a_failure & (entry[1:] == time[:-1]))
    return bool(resumed > max(1, np.sum(follows_a_failure) / 2))
