"""Mark the one notebook of a Gradescope submission, as `grade` would.

The autograder's zip holds this package under the name `marking`, with the assignment in
its module `_given`. Otter's tests then only report what is written here.
"""

import importlib
import json
import sys
from pathlib import Path

from lifedist.coursework._cases import parse

from . import grading, submissions
from .limits import Limits
from .marks import Trial

RESULTS = "marks.json"
# Gradescope stops an autograder after ten minutes, unless it is told otherwise.
_LIMITS = Limits(seconds=480)


def main(notebook: Path) -> None:
    given = importlib.import_module("._given", __package__)
    assignment, key = given.ASSIGNMENT, given.COURSE_KEY
    found = submissions.collect(notebook, assignment.name)
    keys = [key] if key else grading.commonest_keys(found)
    grading.cross_check(found, assignment, *keys)
    (result,) = grading.grade_all(found, assignment, _LIMITS, 1, every_check=True)
    notes = [f"{problem.cause}: {problem.detail}." for problem in result.problems]
    if "wrong course key" in result.status:
        notes.insert(0, "COURSE_KEY is not the key that was announced.")
    reasons = {"identity": [" ".join(notes)]}
    for question in assignment.automatic:
        cases = (result.marks.best(question.name) or Trial()).cases
        reasons[question.name] = [
            cases[i].reason if i in cases else f"Not run: {result.status}."
            for i in range(len(parse(question.tests)))
        ]
    Path(RESULTS).write_text(json.dumps(reasons), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
