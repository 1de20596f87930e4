"""Write what grading found: the class's CSV, the feedback, and the pages to mark by."""

from collections.abc import Sequence
from pathlib import Path

from . import feedback, pages, places, sheets, similarity, summary, typed
from .assignment import Assignment
from .grading import Result
from .record import COLUMNS, Entry, Pair, Record, feedback_name
from .text import as_text, from_text, page, printable, write_csv


def recorded(results: Sequence[Result], assignment: Assignment) -> Record:
    record = Record.empty(assignment)
    for number, result in enumerate(results, start=1):
        one, marks = result.submission, result.marks
        name = one.identifier or one.name or Path(one.file).stem
        graded = [q.name for q in assignment.automatic if one.cells is not None]
        entry = Entry(
            feedback_name(number, name),
            one.file,
            one.owner,
            one.identifier,
            one.course_key,
            one.digest,
            result.total,
            {question: marks.score(question) for question in graded},
            {question: marks.failures(question) for question in graded},
            result.problems,
        )
        record.entries.append(entry)
    submissions = [result.submission for result in results]
    for i, j, share in similarity.pairs(submissions, assignment):
        record.alike.append(Pair(record.entries[i].who, record.entries[j].who, share))
    return record


def write(
    record: Record, results: Sequence[Result], assignment: Assignment, folder: Path
) -> None:
    (folder / "feedback").mkdir()
    for entry in record.entries:
        _save(folder / entry.feedback, feedback.automatic(entry, record))
    record.save(folder)
    write_csv(folder / places.GRADES, _table(record))
    grades = typed.read_run(folder, assignment)
    _save(folder / "summary.html", summary.automatic(grades))
    for question in assignment.written:
        name = f"written-{question.name}"
        _save(folder / f"{name}.html", pages.marking(question, results, assignment))
        _save(folder / f"{name}.txt", _answers(results, question.name))


def _table(record: Record) -> list[list[str]]:
    """What grading found, under all that was typed in earlier runs."""
    rows = [
        typed.written(entry, record) | record.carried.get(entry.feedback, {})
        for entry in record.entries
    ]
    names = [*typed.header(record), *(name for row in rows for name in row)]
    headings = {name: name for name in names} | record.carried.get(COLUMNS, {})
    kept = [name for name, heading in headings.items() if heading]
    table = [[as_text(from_text(headings[name])) for name in kept]]
    for entry, row in zip(record.entries, rows, strict=True):
        own = record.carried.get(entry.feedback, {})
        table.append([_cell(row.get(name, ""), name in own) for name in kept])
    return table


def _cell(text: str, is_typed: bool) -> str:
    """The marker's negative numbers and line breaks are left as they were."""
    if not is_typed:
        return as_text(text)
    if sheets.number(text) is not None:
        return text
    first, *rest = text.splitlines() or [""]
    return "\n".join([as_text(first), *map(printable, rest)])


def _answers(results: Sequence[Result], question: str) -> str:
    lines = []
    for number, result in enumerate(results, start=1):
        one = result.submission
        answer = one.written_answer(question)
        is_blank = answer == "" and "written answer not found" not in result.status
        missing = "(no answer)" if is_blank else "(not found: see the status)"
        lines += [f"=== {number:03}  {one.identifier}  {one.file}", ""]
        # Indented, so that nothing in an answer can pass for the next heading.
        lines += [
            f"    {line}" for line in (answer or missing).expandtabs().splitlines()
        ]
        lines.append("")
    return page(lines)


def _save(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8")
