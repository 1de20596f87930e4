"""Read `grades.csv` back, and tell what was typed in it from what grading wrote."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from lifedist.coursework._stream import canonical

from . import record, sheets, unrecorded
from .assignment import LEADING, TRAILING, Assignment
from .places import GRADES
from .record import COLUMNS, Cells, Column, Entry, Record
from .text import from_text, points, printable

SKIP = "skip"
_MOST_DETAILS = 12
_NO = ("", "no", "n", "0", "false", "on time", "not late")
# Each run writes these anew, so what is typed over them moves to a column of its own.
_REPORTED = ("status", "details", "out_of", "course_key")


@dataclass(frozen=True)
class Row:
    place: int  # the spreadsheet's row number
    cells: Cells
    found: Entry  # as grading left it
    typed: Cells  # the cells that someone has filled in, changed or emptied

    @property
    def entry(self) -> Entry:
        """The submission, with the marker's corrections to whose it is."""
        owner = self.found.owner
        owner = replace(
            owner,
            name=self.typed.get("name", owner.name),
            lms_id=self.typed.get("lms_id", owner.lms_id),
            late=self.typed.get("late", str(owner.late)).lower() not in _NO,
        )
        identifier = self.typed.get("identifier", self.found.identifier)
        return replace(self.found, owner=owner, identifier=identifier)

    @property
    def student(self) -> str:
        """What tells students apart, for want of an export."""
        return account(self.entry) or f"row {self.place}"

    @property
    def who(self) -> str:
        return f"row {self.place}, {self.entry.who}"

    @property
    def is_skipped(self) -> bool:
        return self.typed.get("override", "").lower() == SKIP

    def scores(self, columns: list[Column]) -> dict[str, float]:
        """The marks that stand in these columns."""
        marks = {c.name: sheets.number(self.cells.get(c.name, "")) for c in columns}
        return {name: mark for name, mark in marks.items() if mark is not None}


@dataclass(frozen=True)
class Grades:
    folder: Path
    record: Record
    headings: dict[str, str]  # as they are spelt, by the columns' names
    rows: list[Row]
    encoding: str

    @property
    def columns(self) -> list[Column]:
        """The questions that were set. Deleting a column leaves its question out."""
        return [c for c in self.record.columns if c.name in self.headings]

    @property
    def automatic(self) -> list[Column]:
        return [column for column in self.columns if not column.is_written]

    @property
    def out_of(self) -> float:
        return sum(column.points for column in self.columns)

    @property
    def deleted(self) -> list[Column]:
        return [c for c in self.record.columns if c.name not in self.headings]

    @property
    def own_headings(self) -> dict[str, str]:
        """Those of the columns that the marker added."""
        ours = header(self.record)
        return {name: text for name, text in self.headings.items() if name not in ours}


def account(entry: Entry) -> str:
    lms_id = entry.owner.lms_id
    return f"account {lms_id}" if lms_id else canonical(entry.identifier)


def header(known: Record) -> list[str]:
    return [*LEADING, *(column.name for column in known.columns), *TRAILING]


def written(entry: Entry, known: Record) -> Cells:
    """The cells that grading writes in a submission's row."""
    details = [f"{problem.cause}: {problem.detail}" for problem in entry.problems]
    if len(details) > _MOST_DETAILS:  # a spreadsheet's cell is limited
        details[_MOST_DETAILS:] = ["the rest are in the feedback"]
    return {
        "identifier": entry.identifier,
        "name": entry.owner.name,
        "lms_id": entry.owner.lms_id,
        "status": entry.status,
        "total": points(entry.total),
        "out_of": points(known.automatic_points),
        **{question: points(score) for question, score in entry.scores.items()},
        "details": " | ".join(details),
        "course_key": entry.course_key,
        "file": entry.file,
        "feedback": entry.feedback,
        "late": "late" if entry.owner.late else "",
    }


def read(path: Path, assignment: Callable[[], Assignment]) -> Grades:
    """The master is loaded only for grades without a record, the first release's."""
    folder = path.parent
    has_record = (folder / record.FILE).exists()
    known = Record.load(folder) if has_record else Record.empty(assignment())
    names = [entry.who for entry in known.entries]
    sheet = sheets.read(path, _is_header, "the grades", names)
    headings = _headings(path, sheet, known)
    table = {
        place: {name: from_text(values[i].strip()) for name, i in headings.items()}
        for place, values in sheet.rows.items()
    }
    entries = _entries(table, known)
    rows = []
    for place, cells in table.items():
        entry = entries.get(place) or unrecorded.entry(cells, folder, known, has_record)
        rows.append(Row(place, cells, entry, _typed(cells, entry, known)))
    known.entries += [row.found for row in rows if row.place not in entries]
    spelt = {name: sheet.header[i] or name for name, i in headings.items()}
    return Grades(folder, known, spelt, rows, sheet.encoding)


def read_run(run: Path, assignment: Assignment) -> Grades:
    return read(run / GRADES, lambda: assignment)


def _is_header(row: list[str]) -> bool:
    names = {name.lower() for name in row}
    return "identifier" in names and bool(names & {"total", "feedback"})


def _headings(path: Path, sheet: sheets.Sheet, known: Record) -> dict[str, int]:
    """Each column's place, by its name. One with no heading counts if it is used."""
    spelt = {column.name.lower(): column.name for column in known.columns}
    places: dict[str, int] = {}
    for i, heading in enumerate(sheet.header):
        name = "_".join(from_text(heading).lower().split())
        name = spelt.get(name, name)
        if name in places:
            raise ValueError(f"{path} has two columns called {name}")
        if name or any(row[i].strip() for row in sheet.rows.values()):
            places[name or f"unnamed_{i + 1}"] = i
    return places


def _entries(table: dict[int, Cells], known: Record) -> dict[int, Entry]:
    """Tie rows to the record, by their feedback or else their file. A copy is new."""
    left, tied = list(known.entries), {}
    for column in "feedback", "file":
        for place, cells in table.items():
            cell = cells.get(column)
            fitting = [entry for entry in left if getattr(entry, column) == cell]
            if cell and fitting and place not in tied:
                tied[place] = fitting[0]
                left.remove(fitting[0])
    return tied


def _typed(cells: Cells, entry: Entry, known: Record) -> Cells:
    ours, carried = written(entry, known), known.carried.get(entry.feedback, {})
    # A question whose column is put back has its marks filled in by the next run.
    may_be_emptied = {*entry.scores, "late"} - set(known.carried.get(COLUMNS, {}))
    typed, remarks = {}, {}
    for name, cell in cells.items():
        if name in ("file", "feedback") or not (cell or name in may_be_emptied):
            continue
        is_mark = name in ("total", "out_of", *entry.scores)
        is_alike = sheets.is_same if is_mark else _could_be
        if name not in ours:
            typed[name] = cell
        # A copied mark is still the marker's when grading comes to agree with it.
        elif name in carried and is_alike(cell, carried[name]):
            typed[name] = carried[name]
        elif is_alike(cell, ours[name]):
            continue
        elif name in _REPORTED:
            remarks[f"typed_{name}"] = cell
        else:
            typed[name] = cell
    return typed | remarks


def _could_be(cell: str, text: str) -> bool:
    """Is this what a spreadsheet makes of the text, as it drops zeros and accents?"""
    cell, text = cell.lstrip("'"), printable(text).strip().lstrip("'")
    if text.isdecimal() and not cell.startswith("0"):
        value = sheets.number(cell)
        return value is not None and (value == int(text) or "E+" in cell.upper())
    letters = (
        re.escape(letter) if letter.isascii() else f"(?:{letter}|[a-zA-Z_]|\\?\\??)"
        for letter in text
    )
    return bool(re.fullmatch("".join(letters), cell))
