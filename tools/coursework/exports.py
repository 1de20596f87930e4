"""A gradebook as Canvas or Moodle exported it: who is in it, and where a mark goes."""

import csv
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lifedist.coursework._stream import canonical

from . import sheets
from .record import Entry

_CANVAS_NAMES = ("Student", "LastName", "FirstName")
_MOODLE_NAMES = ("Full name", "First name", "Last name", "Surname")
_IDENTIFIERS = ("SIS User ID", "SIS Login ID", "ID number", "Email address", "Username")
_ANY_ASSIGNMENT = ("assignment", "coursework", "homework", "hw", "lab", "week", "real")
_WHAT = (
    "Canvas's gradebook, Moodle's grading worksheet or Moodle's gradebook. Moodle's "
    "must be exported in English"
)


@dataclass(frozen=True, eq=False)
class Person:
    cells: list[str]  # their row, which takes the mark
    name: str
    account: str  # the number that the site puts in file names, if it is exported
    identifiers: frozenset[str]
    group: str
    is_late: bool
    is_locked: bool

    @property
    def who(self) -> str:
        return f"{self.name} ({self.account})".strip().removesuffix(" ()")


@dataclass(frozen=True)
class Export:
    system: str
    sheet: sheets.Sheet
    people: list[Person]
    column: int
    maximum: float | None  # Moodle's gradebook does not export it

    @property
    def title(self) -> str:
        return self.sheet.header[self.column]

    def find(self, entry: Entry, typed: Mapping[str, str]) -> Person | None:
        """The one person whose file this is. A doubtful match is no match."""
        owner = entry.owner
        # The site's word is better than the student's, who may have copied a notebook.
        is_numbered = "lms_id" in typed or self._is_numbered(entry)
        if is_numbered and owner.lms_id and any(p.account for p in self.people):
            found = [p for p in self.people if p.account == _plain(owner.lms_id)]
            corrected = self._claimed(typed.get("identifier", ""))
            return _only([p for p in found if p in corrected or not corrected])
        named = [p for p in self.people if owner.name and _is_named(p, owner.name)]
        is_username = owner.system == "Blackboard"
        for identifier in [owner.lms_id] * is_username + [entry.identifier]:
            if claimed := self._claimed(identifier):
                return _only([p for p in claimed if p in named or not named])
        return _only(named)

    def _claimed(self, identifier: str) -> list[Person]:
        return [p for p in self.people if _plain(identifier) in p.identifiers]

    def _is_numbered(self, entry: Entry) -> bool:
        """Is the number in the file's name a person's, in this export?"""
        owner = entry.owner
        if not owner.system:  # a row added by hand
            return True
        if owner.system != self.system or owner.name == "anon":
            return False
        if self.system != "Moodle" or owner.name == "Participant":
            return True
        # Moodle names a group's work as it does a person's, but by the group's number.
        if any(
            _letters(p.group) == _letters(owner.name) for p in self.people if p.group
        ):
            return False
        numbered = (p for p in self.people if p.account == _plain(owner.lms_id))
        return all(_could_be_named(person, owner.name) for person in numbered)

    def write(self, path: Path) -> None:
        """Both sites read UTF-8 with commas, whatever the export was saved as since."""
        encoding = "utf-8-sig" if self.sheet.encoding == "utf-8-sig" else "utf-8"
        with path.open("w", encoding=encoding, newline="") as file:
            csv.writer(file).writerows([self.sheet.header, *self.sheet.rows.values()])


def read(
    path: Path, names: Sequence[str], column: str, known: Collection[str]
) -> Export:
    """``column`` is some of the heading to fill, if none of the ``names`` is."""
    sheet = sheets.read(path, lambda row: bool(_kind(row)), _WHAT, known)
    header, rows = sheet.header, list(sheet.rows.values())
    kind = _kind(header)
    if kind == "worksheet":
        index = header.index("Grade")
        maxima = _cells(header, rows, "Maximum grade")
    elif kind == "Canvas":
        # The rows without an ID hold the points possible and the posting policy.
        others = [row for row in rows if not row[header.index("ID")].strip()]
        rows = [row for row in rows if row not in others]
        graded = [
            name
            for i, name in enumerate(header)
            if re.search(r"\(\d+\)$", name)
            or any(sheets.number(row[i]) is not None for row in others)
        ]
        index = header.index(_choose(graded, names, column, path))
        maxima = [row[index] for row in others]
    else:
        graded = [n for n in header if n.endswith("(Real)") and " total (" not in n]
        index, maxima = header.index(_choose(graded, names, column, path)), []
    maximum = next((m for m in map(sheets.number, maxima) if m is not None), None)
    if kind == "worksheet" and rows and maximum is None:
        raise ValueError(
            f"{path} has no maximum grade. Grade it by points, not a scale"
        )
    people = [_person(header, row, kind) for row in rows]
    return Export(
        "Canvas" if kind == "Canvas" else "Moodle", sheet, people, index, maximum
    )


def _kind(header: list[str]) -> str:
    if "ID" in header and header[0] in _CANVAS_NAMES:
        return "Canvas"
    if "Identifier" in header and "Grade" in header:
        return "worksheet"
    return "Moodle" if "First name" in header else ""


def _cells(header: list[str], rows: list[list[str]], *names: str) -> list[str]:
    wanted = [name.lower() for name in names]
    places = [i for i, name in enumerate(header) if name.lower() in wanted]
    return [row[i].strip() for row in rows for i in places]


def _person(header: list[str], row: list[str], kind: str) -> Person:
    def cells(*names: str) -> list[str]:
        return _cells(header, [row], *names)

    number = _plain("".join(cells("ID" if kind == "Canvas" else "Identifier")))
    # Moodle has "Participant 12", in the site's own word.
    account = re.fullmatch(r"(?!group|team)\D*(\d+)", number)
    return Person(
        row,
        " ".join(cells(*_CANVAS_NAMES, *_MOODLE_NAMES)),
        account[1] if account else "",
        frozenset(filter(None, map(_plain, cells(*_IDENTIFIERS)))),
        group="".join(cells("Group")),
        is_late=bool(re.search(r"\blate\b", "".join(cells("Status")))),
        is_locked=cells("Grade can be changed") == ["No"],
    )


def _choose(graded: list[str], names: Sequence[str], column: str, path: Path) -> str:
    if not graded:
        raise ValueError(f"{path} has no assignment. Create it, and export again")
    fitting = [heading for heading in graded if heading == column]
    for name in [column] if column else names:
        wanted = f" {' '.join(_words(name))} "
        holding = [h for h in graded if wanted in f" {' '.join(_words(h))} "]
        if not column and len(_words(name)) == 1:  # one word may be there by chance
            holding = [h for h in holding if _says_only(h, names)]
        fitting = fitting or holding
    if len(fitting) != 1:
        raise ValueError(
            f"say which column of {path} to fill, by COLUMN= or --column. It has "
            f"{'; '.join(graded)}"
        )
    return fitting[0]


def _says_only(heading: str, names: Sequence[str]) -> bool:
    """True of "Homework 2: Pumps", and not of "Quiz on pumps"."""
    known = _words(" ".join([*names, *_ANY_ASSIGNMENT]))
    return all(word in known for word in _words(re.sub(r"\d", " ", heading)))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", canonical(text))


def _is_named(person: Person, name: str) -> bool:
    return sorted(_words(person.name)) == sorted(_words(name))


def _could_be_named(person: Person, name: str) -> bool:
    """A file's name may add a username, or drop a middle name or an apostrophe."""
    return any(
        all(word in _letters(whole) for word in _words(part))
        for part, whole in [(person.name, name), (name, person.name)]
    )


def _letters(text: str) -> str:
    return "".join(_words(text))


def _plain(identifier: str) -> str:
    """A number without the zeros that spreadsheets drop before it and add after it."""
    text = canonical(identifier)
    whole = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", text)
    return whole[1] if whole else text


def _only(people: list[Person]) -> Person | None:
    return people[0] if len(people) == 1 else None
