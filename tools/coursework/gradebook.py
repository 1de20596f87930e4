"""From the marked grades to each student's mark, and its place in the gradebook."""

from collections import defaultdict
from dataclasses import dataclass, field

from . import finals, sheets, typed
from .exports import Export, Person
from .finals import Final
from .text import points
from .typed import SKIP, Grades

NOTHING = "Handed in nothing that could be matched, and left blank"
UNMATCHED = "Could not be matched: type their lms_id or identifier in grades.csv"
LEFT_OUT = "Left blank, as their rows are skipped or deleted"
UNMARKED = "Not fully marked, and left blank"
IN_DOUBT = "Left blank, as the total could mean two things"
SEVERAL = f"Marked more than once, and left blank: type {SKIP} under override"
KEPT = "Kept the different mark that the gradebook has: REPLACE=yes changes it"
LOCKED = "Locked in the gradebook, and left as they were"
TOTALS = "Given a typed total in place of the automatic marks"
UNUSED = "Not marked, so the student's other row was used"
LATE = "Late, with no penalty applied"
LATE_SET = "Late, and given the mark that was typed"
FLAGGED = "Given a mark, though the status is not ok"
CORRECTED = "Taken to be corrected"
_ORDER = (
    *(NOTHING, UNMATCHED, LEFT_OUT, UNMARKED, IN_DOUBT, SEVERAL, KEPT, LOCKED),
    *(TOTALS, UNUSED, LATE, LATE_SET, FLAGGED, CORRECTED),
)


@dataclass(frozen=True)
class Given:
    """A student's final mark, and what the gradebook shows for it."""

    final: Final
    mark: float
    shown: str
    shown_out_of: float | None
    is_kept: bool = False  # the gradebook's own entry stays


@dataclass
class Outcome:
    marked: list[Given] = field(default_factory=list)  # one a student
    filled: int = 0
    lists: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    @property
    def to_look_at(self) -> dict[str, list[str]]:
        return {name: self.lists[name] for name in _ORDER if self.lists[name]}


def settle(
    grades: Grades, export: Export | None, scale: bool, replace: bool
) -> Outcome:
    """Decide each student's mark, and put it in their row of the export."""
    added = finals.add_up(grades)
    maximum = _maximum(grades, export, scale) if export else grades.out_of
    outcome = Outcome()
    students: dict[Person | str, list[Final]] = defaultdict(list)
    for final in added:
        row = final.row
        person = export.find(row.entry, row.typed) if export else None
        if export and not person:
            outcome.lists[UNMATCHED].append(row.who)
        students[person or row.student].append(final)
    for student, rows in students.items():
        chosen = _choose(rows, grades, outcome)
        if chosen is None or chosen.mark is None:
            continue
        scaled = points(round(chosen.mark * (maximum / grades.out_of), 2))
        given = Given(chosen, chosen.mark, scaled, maximum)
        person = student if isinstance(student, Person) else None
        if export and person:
            given = _fill(given, person, export, replace, outcome)
        outcome.marked.append(given)
        _remark(chosen, person, outcome)
    # A student whose only row was skipped or deleted did hand something in.
    rows_of = {id(row.found): row for row in grades.rows}
    for found in grades.record.entries:
        own = rows_of.get(id(found))
        if own and not own.is_skipped:
            continue
        entry, cells = (own.entry, own.typed) if own else (found, {})
        absent = (export and export.find(entry, cells)) or typed.account(entry)
        if absent not in students:
            students[absent or entry.file] = []
            outcome.lists[LEFT_OUT].append(entry.who)
    people = export.people if export else []
    outcome.lists[NOTHING] = [one.who for one in people if one not in students]
    return outcome


def report(grades: Grades, export: Export | None, outcome: Outcome) -> list[str]:
    lines = [f"Final marks: {len(outcome.marked)}."]
    if export:
        lines.append(f"Filled in under {export.title}: {outcome.filled}.")
    if export and export.maximum is None:
        lines.append("The export gives no maximum. See that it is the assignment's.")
    if not grades.encoding.startswith("utf"):
        lines.append(f"The grades were read in the code page {grades.encoding}.")
    if absent := [column.name for column in grades.deleted]:
        lines.append(f"Left out, as their columns are gone: {', '.join(absent)}.")
    used = {name: name for row in grades.rows for name in row.typed}
    ours = typed.header(grades.record)
    if extra := [name for name in grades.own_headings | used if name not in ours]:
        lines.append(f"These columns count for nothing: {', '.join(extra)}.")
    for heading, names in outcome.to_look_at.items():
        lines += ["", f"{heading} ({len(names)})", *(f"  {name}" for name in names)]
    return lines


def _choose(rows: list[Final], grades: Grades, outcome: Outcome) -> Final | None:
    """The one row of a student's that has been marked. Say why if it gives no mark."""
    names = {"total", *(column.name for column in grades.columns)}
    begun = [one for one in rows if one.mark is not None or names & set(one.row.typed)]
    if len(begun) > 1:
        outcome.lists[SEVERAL] += [one.row.who for one in begun]
        return None
    for one in rows:
        if begun and one is not begun[0]:
            if begun[0].mark is not None:
                outcome.lists[UNUSED].append(one.row.who)
        elif one.doubt:
            outcome.lists[IN_DOUBT].append(f"{one.row.who}: {one.doubt}")
        elif one.mark is None:
            empty = [c.name for c in grades.columns if c.name not in one.scores]
            outcome.lists[UNMARKED].append(f"{one.row.who}: {', '.join(empty)}")
    return begun[0] if begun else None


def _remark(final: Final, person: Person | None, outcome: Outcome) -> None:
    row, entry = final.row, final.row.entry
    if final.total is not None:
        checks = points(entry.total) or "nothing"
        outcome.lists[TOTALS].append(
            f"{row.who}: {final.total:g}, where the checks gave {checks}, makes "
            f"{points(final.mark)} with the written marks"
        )
    if entry.owner.late or (person and person.is_late):
        is_set = "override" in row.typed or final.total is not None
        outcome.lists[LATE_SET if is_set else LATE].append(row.who)
    if entry.problems:
        outcome.lists[FLAGGED].append(f"{row.who}: {entry.status}")
    for name in "identifier", "lms_id", "name":
        if name in row.typed:
            outcome.lists[CORRECTED].append(f"{row.who}: {name} is {row.typed[name]}")


def _maximum(grades: Grades, export: Export, scale: bool) -> float:
    """What the marks are out of in the gradebook."""
    if scale and not export.maximum:
        raise ValueError(f"the export gives {export.title} no maximum to scale to")
    if export.maximum in (None, grades.out_of) or scale:
        return export.maximum or grades.out_of
    raise ValueError(
        f"the marks are out of {grades.out_of:g}, but {export.title} is out of "
        f"{export.maximum:g}. Change it there, or add SCALE=yes or --scale"
    )


def _fill(
    given: Given, person: Person, export: Export, replace: bool, outcome: Outcome
) -> Given:
    there = person.cells[export.column].strip()
    there = "" if there == "-" else there
    is_same = sheets.is_same(there, given.shown)
    if person.is_locked:
        outcome.lists[LOCKED].append(person.who)
    elif replace or is_same or not there:
        person.cells[export.column] = given.shown
        outcome.filled += 1
        return given
    else:
        outcome.lists[KEPT].append(
            f"{person.who}: {there} there, and {given.shown} here"
        )
    value = sheets.number(there)
    if value is None:  # such as EX, for excused
        return Given(given.final, given.mark, there, None, is_kept=True)
    return Given(given.final, given.mark, points(value), export.maximum, not is_same)
