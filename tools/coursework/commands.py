"""What each command does, once the command line has checked its paths."""

import importlib.util
import itertools
from argparse import Namespace
from pathlib import Path
from typing import Any

from . import (
    carrying,
    exports,
    grading,
    masters,
    places,
    reports,
    returning,
    submissions,
    typed,
)
from . import gradebook as books
from .limits import Limits
from .text import points, printable


def students(options: Namespace) -> None:
    for master in map(masters.load, options.assignments):
        _write(master.student, options.out / f"{master.name}.ipynb")


def build(options: Namespace) -> None:
    if importlib.util.find_spec("otter") is None:
        raise ValueError("the autograders need Otter. Run: python tasks.py setup teach")
    from .build import write_autograder

    for master in map(masters.load, options.assignments):
        name, folder = master.name, options.out / master.name
        _write(master.student, folder / "student" / f"{name}.ipynb")
        _write(master.solutions, folder / "autograder" / f"{name}-solutions.ipynb")
        archive = folder / "autograder" / f"{name}-autograder.zip"
        write_autograder(master, archive, options.course_key)
        _say(f"Wrote {archive}")
    if options.assignments == places.names():
        from tools.examining.writing import write_all

        for line in write_all(options.out / "examining"):
            _say(line)


def grade(options: Namespace) -> None:
    assignment = masters.load(options.assignment)
    found = submissions.collect(options.submissions, assignment.name)
    if not found:
        raise ValueError(f"there is nothing in {options.submissions}")
    keys = [options.course_key] if options.course_key else grading.commonest_keys(found)
    if len(keys) > 1:
        _say(
            f"The course keys {' and '.join(map(repr, keys))} are equally common, so "
            "none is called wrong. Give yours by COURSE_KEY= or --course-key."
        )
    elif keys and not options.course_key:
        _say(f"Taking the course key to be {keys[0]!r}, the commonest in these files.")
    grading.cross_check(found, assignment, *keys)
    folder = places.new_folder(options.out)  # first, so a bad path costs no waiting
    counter = itertools.count(1)

    def progress(result: grading.Result) -> None:
        line = f"{points(result.total) or '-':>4}  {result.submission.file}"
        _say(f"[{next(counter)}/{len(found)}] {line}: {result.status}")

    limits = Limits(options.seconds, options.seconds / 10, options.megabytes)
    results = grading.grade_all(found, assignment, limits, options.jobs, progress)
    record = reports.recorded(results, assignment)
    notes = carrying.carry(options.out, record, assignment)
    reports.write(record, results, assignment, folder)
    flagged = sum(bool(entry.problems) for entry in record.entries)
    counts = f"Rows: {len(record.entries)}; to look at: {flagged}."
    _say(*notes, f"Wrote {folder / places.GRADES}. {counts}")


def gradebook(options: Namespace) -> None:
    master = places.find_master(options.assignment)
    name = master.stem
    grades = typed.read(options.grades, lambda: masters.load(options.assignment))
    if grades.record.assignment != name or not grades.automatic:
        raise ValueError(f"{options.grades} does not hold the grades of {name}")
    _say(f"Reading {options.grades}")
    if later := places.runs(options.grades.parent.resolve())[1:]:
        _say(f"There is a later run, {later[-1]}, whose marks are not used.")
    export = None
    if options.export:
        known = [row.entry.who for row in grades.rows]
        names = [name, *masters.other_names(master)]
        export = exports.read(options.export, names, options.column, known)
    outcome = books.settle(grades, export, options.scale, options.replace)
    folder, *copies = returning.write(grades, export, outcome)
    files = ", ".join(sorted(path.name for path in folder.glob("[!.]*")))
    _say(*books.report(grades, export, outcome), "")
    _say(*(f"Wrote {copy}: {files}" for copy in copies), f"The record is {folder}.")


def _write(notebook: Any, path: Path) -> None:
    from .notebooks import write  # not above, as nbformat is slow to import

    written = write(notebook, path)
    _say(f"Wrote {path}" if written else f"Kept {path}, which has been worked in")


def _say(*lines: str) -> None:
    for line in lines:
        print(printable(line), flush=True)
