"""Grade a class: compare the submissions with one another, and mark each."""

import threading
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass

from lifedist.coursework._stream import canonical

from . import review
from .assignment import Assignment, Problem, status
from .limits import Limits
from .marks import Marks
from .submissions import Submission
from .supervisor import mark


@dataclass(frozen=True)
class Result:
    submission: Submission
    marks: Marks

    @property
    def problems(self) -> list[Problem]:
        return self.submission.problems + self.marks.problems

    @property
    def status(self) -> str:
        return status(self.problems)

    @property
    def total(self) -> float | None:
        """None, and not 0, if nothing could be graded."""
        scores = [self.marks.score(question) or 0 for question in self.marks.trials]
        return sum(scores) if scores else None


def commonest_keys(submissions: Sequence[Submission]) -> list[str]:
    """The key that most students used, or all that tie. A student counts once."""
    used = {
        (one.lms_id or canonical(one.identifier) or one.file, canonical(one.course_key))
        for one in submissions
    }
    counts = Counter(key for _, key in used if key)
    return sorted(key for key in counts if counts[key] == max(counts.values()))


def commonest_key(submissions: Sequence[Submission]) -> str:
    """The first of the commonest keys, or "" if nobody gave one."""
    return next(iter(commonest_keys(submissions)), "")


def cross_check(
    submissions: Sequence[Submission],
    assignment: Assignment,
    course_key: str = "",
    *tied_keys: str,
) -> None:
    """Add the problems that only show beside the course's key or the other files."""
    course_keys = course_key, *tied_keys
    sharing: dict[tuple[str, str], list[Submission]] = defaultdict(list)
    for one in submissions:
        sharing["identifier", canonical(one.identifier)].append(one)
        sharing["account", one.lms_id].append(one)
        if one.cells is None:
            continue
        if canonical(one.course_key) not in ("", *map(canonical, course_keys)):
            detail = f"graded on the data of the key {one.course_key!r}"
            one.problems.append(Problem("wrong course key", detail))
        versions = review.version_problems(one, assignment)
        one.problems += [*versions, *review.written_problems(one, assignment)]
    for (what, value), group in sharing.items():
        for one in group if value and len(group) > 1 else []:
            others = ", ".join(other.file for other in group if other is not one)
            one.problems.append(Problem("duplicate", f"same {what} as {others}"))


def grade_all(
    submissions: Sequence[Submission],
    assignment: Assignment,
    limits: Limits,
    jobs: int,
    progress: Callable[[Result], object] = lambda result: None,
    every_check: bool = False,
) -> list[Result]:
    """Mark every submission, ``jobs`` at a time, and return them in the same order."""
    stop = threading.Event()

    def grade(one: Submission) -> Result:
        if one.cells is None:
            return Result(one, Marks())
        try:
            marks = mark(one, assignment, limits, stop, every_check)
            return _reviewed(one, marks, assignment)
        except Exception as error:  # the rest of the class must still be graded
            return Result(one, Marks(problems=[Problem("grader failed", repr(error))]))

    with ThreadPoolExecutor(jobs) as pool:
        futures = [pool.submit(grade, one) for one in submissions]
        try:
            for future in as_completed(futures):
                progress(future.result())
        finally:  # after Ctrl-C, leave no student's code running
            stop.set()
            pool.shutdown(cancel_futures=True)
    return [future.result() for future in futures]


def _reviewed(one: Submission, marks: Marks, assignment: Assignment) -> Result:
    # After an error, it is plain enough why an answer is missing.
    for question in [] if marks.problems else assignment.automatic:
        trial = marks.best(question.name)
        if trial and trial.missing:
            is_blank = trial.missing == len(trial.cases)
            cells = one.cells or []
            marks.problems += review.missed_code(cells, assignment, question, is_blank)
    return Result(one, marks)
