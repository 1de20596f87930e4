"""Add up each row of the grades, refusing a wrong mark and guessing at none."""

from collections.abc import Collection
from dataclasses import dataclass

from . import sheets
from .typed import Grades, Row


@dataclass(frozen=True)
class Final:
    row: Row
    scores: dict[str, float]
    mark: float | None = None
    doubt: str = ""  # what to type, if the total could mean two things
    total: float | None = None  # a typed total, if the mark rests on it


def add_up(grades: Grades) -> list[Final]:
    """One for each row that is not skipped."""
    faults: list[str] = []
    finals = [_final(grades, row, faults) for row in grades.rows if not row.is_skipped]
    if faults:
        raise ValueError(f"nothing was written, because {'; '.join(faults)}")
    return finals


def _final(grades: Grades, row: Row, faults: list[str]) -> Final:
    def checked(name: str, most: float) -> float | None:
        cell = row.cells.get(name, "")
        value = sheets.number(cell)
        fault = f"in row {row.place}, for {row.entry.who}, {name} is {cell!r}"
        if cell and (value is None or not 0 <= value <= most):
            faults.append(
                f"{fault} and must be a number from 0 to {most:g}, or empty"
                + (" (a final mark goes under override)" if name == "total" else "")
            )
        elif "+" in cell[:2]:  # it may stand behind a spreadsheet's apostrophe
            faults.append(f"{fault}, which may be a bonus: type the whole mark")
        return value

    marks = {c.name: checked(c.name, c.points) for c in grades.columns}
    scores = row.scores(grades.columns)
    written = [marks[c.name] for c in grades.columns if c.is_written]
    by_hand = sum(mark or 0 for mark in written)
    added = None if None in marks.values() else round(sum(scores.values()), 6)

    total, doubt = None, ""
    if "total" in row.typed and not _only_repeats(grades, row):
        doubt = _other_meaning(grades, row)
        most = sum(column.points for column in grades.automatic)
        total = checked("total", _all_points(grades) if doubt else most)
    if (override := checked("override", grades.out_of)) is not None:
        return Final(row, scores, override)
    if total is None:
        return Final(row, scores, added)
    if None in written:
        return Final(row, scores)
    if not doubt:
        return Final(row, scores, round(total + by_hand, 6), total=total)
    advice = f"total is {total:g}, {doubt}. Type the final mark under override"
    if total <= most:
        advice += f" ({total + by_hand:g}, if total is the automatic marks alone)"
    if added is not None:
        advice += f", or empty total to add up the questions ({added:g})"
    return Final(row, scores, doubt=advice)


def _all_points(grades: Grades) -> float:
    return sum(column.points for column in grades.record.columns)


def _only_repeats(grades: Grades, row: Row) -> bool:
    """Does the total give the questions' own sum, however it is read?"""
    automatic = row.scores(grades.automatic)
    if len(automatic) < len(grades.automatic):
        return False
    everything = sum(row.scores(grades.columns).values())
    is_too_large = everything > sum(column.points for column in grades.automatic)
    return _is_among(row, [sum(automatic.values()), *[everything] * is_too_large])


def _other_meaning(grades: Grades, row: Row) -> str:
    """Why a typed total may not be meant for the automatic questions that were set."""
    automatic = sum(row.scores(grades.automatic).values())
    left_out = sum(row.found.scores.get(c.name) or 0 for c in grades.deleted)
    starts = {automatic, automatic + left_out}
    record, name = grades.record, row.found.feedback
    if row.typed["total"] == record.carried.get(name, {}).get("total"):
        starts.update(record.earlier_sums.get(name, []))
    parts = {0.0}  # every sum of some of the written marks
    for mark in row.scores([c for c in grades.columns if c.is_written]).values():
        parts |= {part + mark for part in parts}
    if _is_among(row, [start + part for start in starts for part in parts if part]):
        return "which may already include written marks"
    if changed := [c.name for c in grades.automatic if row.typed.get(c.name)]:
        return f"but with {changed[0]} as it stands the questions give {automatic:g}"
    return "which may include a question whose column is deleted" if left_out else ""


def _is_among(row: Row, values: Collection[float]) -> bool:
    return any(sheets.is_same(row.typed["total"], f"{value:f}") for value in values)
