"""Mark the one notebook of a Gradescope submission, as `grade` would.

The autograder's zip holds this package under the name `marking`, with the assignment in
its module `_given`. Otter's tests then only report what is written here.
"""

import contextlib
import importlib
import json
import os
import sys
from pathlib import Path

from lifedist.coursework._cases import parse
from lifedist.coursework._gradescope import RESULTS

from . import grading, submissions
from .limits import Limits
from .marks import Trial

# Gradescope stops an autograder after ten minutes, unless it is told otherwise.
_SECONDS = 480
# Its container is killed beyond this many megabytes, unless a larger one is chosen.
_DEFAULT_CONTAINER, _LARGEST_CONTAINER = 768, 2**16
_BESIDE_NOTEBOOK = 256  # for this process, and what the fork server does not share
_CONTROL_GROUP = Path("/sys/fs/cgroup")
_MORE_MEMORY = (
    "Use smaller arrays, or ask your instructor to choose more memory under "
    "Gradescope's Autograder Settings."
)


def memory_cap(control_group: Path = _CONTROL_GROUP) -> int:
    """The megabytes at which to stop a statement, before the container is killed."""
    container = _DEFAULT_CONTAINER
    for name in "memory.max", "memory/memory.limit_in_bytes":
        with contextlib.suppress(OSError, ValueError):
            megabytes = int((control_group / name).read_text("ascii")) // 2**20
            if megabytes < _LARGEST_CONTAINER:  # a huge number stands for no limit
                container = megabytes
    return min(container - _BESIDE_NOTEBOOK, Limits.megabytes)


def main(folder: Path) -> None:
    (folder / RESULTS).unlink(missing_ok=True)  # a student's file may have this name
    handed_in = [*folder.glob("*.ipynb")] or [*folder.glob("*.py")]
    if len(handed_in) != 1:
        return  # Otter tells the student
    # The host has many cores, and a thread for each would only take memory.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    limits = Limits(seconds=_SECONDS, megabytes=memory_cap())
    given = importlib.import_module("._given", __package__)
    assignment, key = given.ASSIGNMENT, given.COURSE_KEY
    found = submissions.collect(handed_in[0], assignment.name)
    keys = [key] if key else grading.commonest_keys(found)
    grading.cross_check(found, assignment, *keys)
    (result,) = grading.grade_all(found, assignment, limits, 1, every_check=True)
    notes = [f"{problem.cause}: {problem.detail}." for problem in result.problems]
    if "wrong course key" in result.status:
        notes.insert(0, "COURSE_KEY is not the key that was announced.")
    if "memory limit" in result.status:
        notes.append(_MORE_MEMORY)
    reasons = {"identity": [" ".join(notes)]}
    for question in assignment.automatic:
        cases = (result.marks.best(question.name) or Trial()).cases
        reasons[question.name] = [
            cases[i].reason if i in cases else f"Not run: {result.status}."
            for i in range(len(parse(question.tests)))
        ]
    (folder / RESULTS).write_text(json.dumps(reasons), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
