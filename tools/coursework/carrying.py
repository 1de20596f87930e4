"""Bring all that the marker did in earlier runs into a new one.

The last run's sheet holds what was typed. A change made since to an earlier sheet is
merged into it, cell by cell, and where the two conflict the cell shows both.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from lifedist.coursework._stream import canonical

from . import places, sheets, typed
from .assignment import Assignment, Problem
from .record import COLUMNS, Cells, Entry, Record, feedback_name
from .typed import SKIP, Grades, Row
from .unrecorded import ADDED

_CHANGED = Problem(
    "changed file", "the typed marks were given to an earlier state of this file"
)
_SHEETS = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".numbers")


@dataclass(frozen=True)
class _Earlier:
    """What one earlier sheet says of a submission, or of the columns."""

    run: Grades
    name: str  # its key in that run's record
    cells: Cells


def carry(wanted: Path, new: Record, assignment: Assignment) -> list[str]:
    """Put what was typed into the new record, and return what to tell the marker."""
    notes: list[str] = []
    new.seen = {}
    history: dict[str, list[_Earlier]] = {}  # the latest first
    sources: dict[str, tuple[Grades, Entry]] = {}
    for run in _runs(wanted, new, assignment, notes):
        columns = {column.name: "" for column in run.deleted} | run.own_headings
        said = {COLUMNS: _Earlier(run, COLUMNS, columns)}
        for old, entry in _pairs(run, new):
            row = _row(run, old)
            cells = row.typed if row else {"override": SKIP}
            if entry:
                said[entry.feedback] = _Earlier(run, old.feedback or old.who, cells)
                sources.setdefault(entry.feedback, (run, old))
            elif row and cells and not any(old.who in note for note in notes):
                notes.append(
                    f"Marks typed for {old.who} have no row in this run. They stay in "
                    f"{run.folder}, and come back if that file does."
                )
        new.seen[run.folder.name] = {one.name: one.cells for one in said.values()}
        for name, one in said.items():
            history.setdefault(name, []).append(one)
    for name, earlier in history.items():
        new.carried[name] = _merged(earlier, notes)
    for entry in new.entries:
        if new.carried.get(entry.feedback):
            notes += _compare(entry, new, *sources[entry.feedback])
    return notes + _what_was_copied(new)


def _runs(
    wanted: Path, new: Record, assignment: Assignment, notes: list[str]
) -> Iterator[Grades]:
    """The earlier runs of this class, the latest first."""
    for folder in reversed(places.graded_runs(wanted)):
        try:
            run = typed.read_run(folder, assignment)
        except (ValueError, OSError) as error:
            notes.append(f"No typed marks were copied from there: {error}")
            continue
        for path in sorted(folder.glob("[!.~]*")):
            if path.suffix.lower() in _SHEETS and path.name != places.GRADES:
                notes.append(
                    f"Nothing was copied from {path}: only {places.GRADES} is."
                )
        if run.record.assignment != new.assignment:
            continue
        before, now = _course_keys(run.record), _course_keys(new)
        files = {entry.file for entry in run.record.entries}
        if before and now and not before & now and files.isdisjoint(_files(new)):
            notes.append(f"Nothing was copied from {folder}, which is another class's.")
        else:
            yield run


def _course_keys(record: Record) -> set[str]:
    return {canonical(entry.course_key) for entry in record.entries} - {""}


def _files(record: Record) -> list[str]:
    return [entry.file for entry in record.entries]


def _row(run: Grades, entry: Entry) -> Row | None:
    return next((row for row in run.rows if row.found is entry), None)


def _pairs(run: Grades, new: Record) -> Iterator[tuple[Entry, Entry | None]]:
    """Each earlier entry with its new one. A row added by hand is added again."""
    left = list(new.entries)
    for old in run.record.entries:
        row = _row(run, old)
        identifiers = old.identifier, (row.entry if row else old).identifier
        entry = next((e for e in left if _is_same_file(old, identifiers, e)), None)
        if entry:
            left.remove(entry)
        elif ADDED in old.problems:
            name = feedback_name(len(new.entries) + 1, old.identifier or old.owner.name)
            entry = replace(old, feedback=name, problems=[ADDED])
            new.entries.append(entry)
        yield old, entry


def _is_same_file(old: Entry, identifiers: tuple[str, str], new: Entry) -> bool:
    if ADDED in old.problems or ADDED in new.problems:
        return (old.who, old.owner, old.problems) == (new.who, new.owner, new.problems)
    if _key(old) != _key(new):
        return False
    if old.owner.prefix:
        return True
    # Without a course site's prefix, work.ipynb could be anyone's.
    if old.file == new.file:
        plain = [canonical(identifier).lstrip("0") for identifier in identifiers]
        return not old.identifier or canonical(new.identifier).lstrip("0") in plain
    is_moved = old.file.endswith(new.file) or new.file.endswith(old.file)
    return is_moved and bool(old.digest) and old.digest == new.digest


def _key(entry: Entry) -> tuple[str, str]:
    """What is left of a file's path when its download is unpacked or moved."""
    return entry.owner.prefix, re.split(r"/|: ", entry.file)[-1]


def _merged(history: list[_Earlier], notes: list[str]) -> Cells:
    latest, *others = history
    cells = dict(latest.cells)
    for other in others:
        before = _as_last_seen(other, latest.run)
        for name in {**before, **other.cells}:
            was, theirs, ours = before.get(name), other.cells.get(name), cells.get(name)
            if _agree(theirs, was) or _agree(theirs, ours):
                continue
            if not _agree(ours, was):
                theirs = f"{ours or 'nothing'} or {theirs or 'nothing'}"
                notes.append(
                    f"{latest.run.folder} and {other.run.folder} were both changed. "
                    f"A cell under {name} now says {theirs!r}: choose one."
                )
            if theirs is None:
                del cells[name]
            else:
                cells[name] = theirs
    return cells


def _as_last_seen(one: _Earlier, later: Grades) -> Cells:
    """What the sheet said when the later run was made."""
    if later.record.seen is not None:
        return later.record.seen.get(one.run.folder.name, {}).get(one.name, {})
    return {} if places.was_changed_after(one.run.folder, later.folder) else one.cells


def _agree(one: str | None, other: str | None) -> bool:
    return one == other or bool(one and other and sheets.is_same(one, other))


def _compare(entry: Entry, new: Record, run: Grades, old: Entry) -> Iterator[str]:
    """Mark what has changed beneath the typed cells since they were typed."""
    cells, row = new.carried[entry.feedback], _row(run, old)
    before = run.record.carried.get(old.feedback, {})
    is_unchecked = _CHANGED in old.problems and cells == before
    if is_unchecked or old.digest not in ("", entry.digest):
        entry.problems.append(_CHANGED)
    if row and "total" in cells:
        is_as_before = cells["total"] == before.get("total")
        sums = run.record.earlier_sums.get(old.feedback, []) if is_as_before else []
        added = sum(row.scores(run.automatic).values())
        new.earlier_sums[entry.feedback] = sorted({*sums, added})
    for name, score in entry.scores.items():
        if name not in cells or score in (None, old.scores.get(name)):
            continue
        if not sheets.is_same(cells[name], str(score)):
            yield (
                f"For {entry.who}, {name} stays {cells[name] or 'empty'}, though the "
                f"checks now give {score:g}."
            )


def _what_was_copied(new: Record) -> list[str]:
    columns = new.carried.get(COLUMNS, {})
    count = sum(bool(new.carried.get(entry.feedback)) for entry in new.entries)
    notes = [f"Copied what was typed for {count} of the submissions."] if count else []
    if deleted := [name for name, heading in columns.items() if not heading]:
        notes.append(f"Left out, as you deleted their columns: {', '.join(deleted)}.")
    if own := [heading for heading in columns.values() if heading]:
        notes.append(f"Copied your own columns: {', '.join(own)}.")
    return notes
