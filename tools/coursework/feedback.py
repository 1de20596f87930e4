"""What a student is told: after grading, and again with the final mark."""

import json
import re
import textwrap

from .gradebook import Given
from .record import Column, Entry, Record
from .text import page
from .typed import Grades, Row

# The details of a duplicate name another student's file.
_PRIVATE = {"duplicate": "another file has your identifier or account"}


def automatic(entry: Entry, record: Record) -> str:
    out_of = record.automatic_points
    total = "none" if entry.total is None else f"{entry.total:g} of {out_of:g}"
    lines = _opening(entry, record, [f"Automatic marks: {total}"])
    for column in record.columns if entry.scores else []:
        score = entry.scores.get(column.name)
        earned = "not reached" if score is None else f"{score:g} of {column.points:g}"
        if column.is_written:
            earned = f"marked by hand, out of {column.points:g}"
        lines += _question(entry, column, earned)
    return page(lines)


def final(given: Given, grades: Grades) -> str:
    row, scores = given.final.row, given.final.scores
    entry, own = row.entry, f"{given.mark:g} of {grades.out_of:g}"
    shown = given.shown or "not entered"
    shown += f" of {given.shown_out_of:g}" if given.shown_out_of else ""
    summary = [f"Final mark: {shown}"]
    if given.is_kept:
        summary.append(f"That is what the gradebook holds. This marking gave {own}.")
    elif given.shown_out_of != grades.out_of:
        summary.append(f"That is {own}, on the gradebook's scale.")
    if abs(given.mark - (added := sum(scores.values()))) > 1e-6:
        summary.append(f"The marker set this mark. The questions add up to {added:g}.")
    lines = _opening(entry, grades.record, summary + _comment(row))
    for column in (one for one in grades.columns if one.name in scores):
        score, checked = scores[column.name], entry.scores.get(column.name)
        earned = f"{score:g} of {column.points:g}"
        if checked not in (None, score):
            earned += f", set by the marker. The checks gave {checked:g}."
        lines += _question(entry, column, earned, has_hints=score < column.points)
    return page(lines)


def without_mark(row: Row, record: Record) -> str:
    summary = ["No final mark is given for this file.", *_comment(row)]
    return page(_opening(row.entry, record, summary))


def as_notebook(text: str) -> str:
    """The same text, for a site that wants back a file named as the notebook was."""
    fence = "`" * max([2, *map(len, re.findall("`+", text))]) + "`"
    source = f"# Feedback\n\n{fence}text\n{text}{fence}".splitlines(keepends=True)
    cell = {"cell_type": "markdown", "id": "feedback", "metadata": {}, "source": source}
    notebook = {"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, ensure_ascii=False)


def _opening(entry: Entry, record: Record, summary: list[str]) -> list[str]:
    lines = [
        f"Assignment: {record.assignment}",
        f"Identifier: {entry.identifier or '(none found)'}",
        f"File: {entry.file}",
        *(["Handed in late"] if entry.owner.late else []),
        *summary,
    ]
    if entry.problems:
        lines += ["", "Problems (cells are counted from the top, text cells included)"]
    for problem in entry.problems:
        detail = _PRIVATE.get(problem.cause, problem.detail)
        lines += _item(f"{problem.cause}: {detail}")
    return lines


def _comment(row: Row) -> list[str]:
    comment = " ".join(row.typed.get("comment", "").split())
    return ["", "From the marker", *_item(comment)] if comment else []


def _question(
    entry: Entry, column: Column, earned: str, has_hints: bool = True
) -> list[str]:
    """Under its heading, and the name in its check cell if it has one."""
    name = column.title if column.is_written else f"{column.title} / {column.name}"
    failures = entry.failures.get(column.name, {}) if has_hints else {}
    hints = dict.fromkeys(failures.values())
    return ["", f"{name}: {earned}", *(line for hint in hints for line in _item(hint))]


def _item(text: str) -> list[str]:
    return textwrap.wrap(text, 88, initial_indent="  - ", subsequent_indent="    ")
