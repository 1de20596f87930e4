"""Step 3: which column plays which part, in the first layout that is sure."""

from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np

from lifedist.data.reading.cells import as_text, counts_up, fold, listed
from lifedist.data.reading.columns import SENSES, Column
from lifedist.data.reading.doubts import which_column
from lifedist.data.reading.evidence import is_difference
from lifedist.data.reading.layouts import LAYOUTS, Layout
from lifedist.data.reading.layouts.times import find_entry
from lifedist.data.reading.match import Match
from lifedist.data.reading.vocabulary import CENSORED, FAILED, MISSING, NO, YES

_PARTS = sorted({part for layout in LAYOUTS for part in layout.parts}, reverse=True)


def match_layout(given: Match) -> tuple[Layout, Match]:
    """Give the columns their parts, or say which argument would settle them."""
    _take_named(given)
    if given.table.doubt and not given.parts:
        raise ValueError(given.table.doubt)
    if _is_index(given):
        given.notes.append(f"Ignored {given.rest.pop(0)}, which numbers the rows.")
    named = {part for part in _PARTS if given.is_named(part)}
    allowed = [layout for layout in LAYOUTS if named <= layout.parts]
    if not allowed:
        raise ValueError(f"{'=, '.join(sorted(named))}= do not go together")
    for layout in allowed:
        if match := _fit(layout, given):
            _take_the_optional(layout, match)
            return layout, match
    settled = {*named, "time", "entry"}  # a time is asked for below; an entry, never
    if lacking := [part for part in allowed[-1].needs if part not in settled]:
        keys = listed((c.key for c in given.columns), most=30)
        raise ValueError(f"pass {'= and '.join(lacking)}= too, from the columns {keys}")
    raise which_column("time", [], given)


def _fit(layout: Layout, given: Match) -> Match | None:
    match = replace(given, parts=dict(given.parts))
    rivals: dict[str, list[Column]] = {}
    for part, hints in layout.needs.items():
        if part in match.parts:
            continue
        found = next(filter(None, (_candidates(match, hint) for hint in hints)), [])
        if not found or match.arguments[part] is not None:
            return None
        if part == "time" and len(found) > 1:
            found = [c for c in found if _ends_of(c, match, "start")] or found
        rivals[part] = found
        match.take(part, found[0])
    if not (match.is_named(next(iter(layout.needs))) or layout.is_sure(match)):
        return None
    for part, found in rivals.items():
        if len(found) > 1:
            raise which_column(part, found, given)
    for time in rivals.get("time", []):
        if not time.says & {"time", "lower", "failures"} and len(match.columns) > 1:
            match.notes.append(f"Took the times from {time}; pass time= for another.")
    return match


def _candidates(match: Match, hint: str) -> list[Column]:
    found = match.hinted(hint)
    if hint == "number" and len(match.columns) == 1:
        return [column for column in match.rest if not column.says & SENSES]
    # Beside a stress or a load, "N" is the number of cycles and not a count.
    if hint == "number" and len(found) == 1 and "maybe time" not in found[0].says:
        found += [c for c in match.rest if c.words == ["n"] and c.finite.size]
    return found


def _take_named(match: Match) -> None:
    for part in _PARTS:
        key = match.arguments[part]
        is_day = part == "until" and key not in [c.key for c in match.columns]
        if match.is_named(part) and not is_day:
            match.take(part, _find(match, key, part))
    if match.is_named("event") and match.is_named("censored"):
        raise ValueError("pass event= or censored=, not both")
    ignore = match.arguments["ignore"]
    if not isinstance(ignore, list | tuple | set):
        ignore = [] if ignore is None or isinstance(ignore, bool) else [ignore]
    for key in ignore:
        match.ignore(_find(match, key, "ignore"))


def _find(match: Match, key: Any, argument: str) -> Column:
    """Return the column that the caller means by a name or a position."""
    if isinstance(key, bool) or not isinstance(key, str | int | np.integer):
        raise ValueError(f"{argument} must be a column's name or position, not {key!r}")
    found = [c for c in match.columns if key in (c.name, c.position)]
    if isinstance(key, str) and not found:
        found = [c for c in match.columns if fold(c.name) == fold(key)]
    if len(found) != 1:
        fault = "names several columns" if found else "is not a column"
        keys = listed((c.key for c in found or match.columns), most=30)
        raise ValueError(f"{argument}={key!r} {fault}: choose from {keys}")
    for other, taken in match.parts.items():
        if taken is found[0]:
            raise ValueError(f"{other}= and {argument}= both name {taken}")
    return found[0]


def _is_index(match: Match) -> bool:
    """Whether the first column only numbers the rows."""
    first, *others = match.columns
    if not (others and first.head and first in match.rest and match.has_header):
        return False
    if first.name:
        is_vague = first.words in (["n"], ["number"], ["num"], ["x"], [])
        return is_vague and counts_up(first.head) and len(first.head) > 4
    # R and pandas keep the old row numbers after sorting or filtering.
    texts = [as_text(cell) for cell in first.head]
    are_numbers = len(set(texts)) == len(texts) and all(map(str.isdecimal, texts))
    rivals = (c for c in others if c.holds == "numbers" and not c.is_flag)
    return are_numbers and (any(rivals) or bool(match.hinted("poor time", "date")))


def _take_the_optional(layout: Layout, match: Match) -> None:
    if "event" in layout.may_have:
        _find_events(match)
    if layout.needs.keys() == {"time"}:
        _leave_out_the_ends(match)
    finders = {"entry": find_entry, "count": _find_count, "group": _find_group}
    for part, find in (finders | {"until": _find_last_seen}).items():
        found = find(match) if part in layout.may_have and match.is_open(part) else []
        if len(found) == 1:  # between two, only the caller can choose
            match.take(part, found[0])


def _ends_of(time: Column, match: Match, start_says: str = "") -> tuple[Column, ...]:
    """Return the two columns of which the times are the difference, if any."""
    others = [c for c in match.hinted("date") + match.neighbours if c in match.rest]
    others = [c for c in others if c is not time and (c.is_list or c.holds == "dates")]
    for start, end in permutations(list(dict.fromkeys(others))[:10], 2):
        is_named = not start_says or start_says in start.says
        if is_named and is_difference(time, start, end):
            return start, end
    return ()


def _leave_out_the_ends(match: Match) -> None:
    """A start and a stop add nothing to their difference, unless gaps are survivors."""
    time = match.parts["time"]
    ends = _ends_of(time, match)
    if ends and (match.events or not ends[1].gaps.any()):
        start, end = ends
        match.ignore(start)
        match.ignore(end)
        note = f"Took {time} for the life, as it runs from {start} to {end}."
        if start.holds == "numbers":
            note += (
                " If those are the ages between which each unit was watched, "
                f"pass entry={start.key!r}, time={end.key!r}."
            )
        match.notes.append(note)


def _find_last_seen(match: Match) -> list[Column]:
    found = [column for column in match.hinted("date") if "last seen" in column.says]
    is_needed = match.arguments["until"] is None and match.parts["end"].gaps.any()
    return found if is_needed else []


def _find_events(match: Match) -> None:
    """Fill in ``match.events``: the columns of codes, each with what a 1 means."""
    if column := match.parts.get("censored") or match.parts.get("event"):
        # Picking a column named "censored" does not turn its meaning round.
        opposite = "censored" in match.parts or "censored" in column.says
        match.events.append((column, "censored" if opposite else "event"))
        return
    if match.arguments["event"] is False:
        return
    coded = match.is_coded
    candidates = match.possible_flags()
    named = [c for c in candidates if (c.says if coded else c.hints) & SENSES]
    if len(named) > 1 and coded:  # the code may belong to any of them
        raise which_column("event", named, match)
    match.events += [(column, min(column.says & SENSES)) for column in named]
    flags = [] if named else [column for column in candidates if column.is_flag]
    if len(flags) == 1 and (coded or _is_plain_flag(flags[0], match.has_header)):
        match.events.append((flags[0], "event"))
        match.notes.append(
            f"Took {flags[0]} to say which times are failures; "
            "pass failed= or event=False if that is wrong."
        )
    for column, _ in match.events:
        match.take("event", column)


def _is_plain_flag(column: Column, has_header: bool) -> bool:
    codes = column.codes - MISSING
    # Without a header, a time and a 0 or 1 is the form that every package takes.
    if not has_header and codes <= YES | NO:
        return True
    # Under a name such as "group", F and S could as well be two labels.
    has_letter = "f" in codes and "group" not in column.says
    in_words = has_letter or bool(column.code_words - MISSING)
    # Remarks in a few rows are not a column of codes.
    return in_words and codes <= FAILED | CENSORED and "" not in column.codes


def _find_count(match: Match) -> list[Column]:
    # Beside serial numbers, an "N" with zeros is a stage or a tally of something else.
    found = match.hinted("count")
    stages = [c for c in found if c.words == ["n"] and 0 in c.finite]
    return [c for c in found if not (c in stages and match.has_a_row_for_each_unit)]


def _find_group(match: Match) -> list[Column]:
    if not match.has_header:
        texts = [c for c in match.rest if c.holds != "numbers" and "" not in c.codes]
        return [column for column in texts if len(set(column.head)) < len(column.head)]
    found = match.hinted("group")
    return [column for column in found if column.words == ["group"]] or found
