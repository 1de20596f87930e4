"""What grading needs to know of an assignment, and of the cells of a notebook."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

# Recorded in every student notebook. Raise it only for a change that an older grader
# would misread, and go on grading every earlier format.
FORMAT = 1

# The columns of the grades before and after the questions' own.
LEADING = ("identifier", "name", "lms_id", "status", "total", "out_of")
TRAILING = ("details", "course_key", "file", "feedback", "late", "override", "comment")

# In JupyterLab a double click opens a text cell, but leaves the keys as shortcuts.
PLACEHOLDER = "_Type your answer here: click this line, press Enter, and replace it._"
# Comments in the text survive the editors that drop a notebook's metadata.
ANSWER_BEGINS = "<!-- answer to {} begins -->"
ANSWER_ENDS = "<!-- END QUESTION -->"
VERSION_LINE = "# Version of this assignment: {}"

# Rewordings that leave every question as it was, each with what it took the place of.
_REWORDED = {
    re.escape(PLACEHOLDER): "_Type your answer here, replacing this text._",
    r"(click on \*Type your answer\s+here\*) and press Enter": r"double-\1",
    r"(?m)^(#+ .+ \(1(?:\.0)? point)\)": r"\1s)",
    r"(approximation from the chapter on) efficacy,": r"\1 inference,",
}


def as_first_worded(text: str) -> str:
    """The text by which versions are compared, so that a rewording changes none."""
    for pattern, earlier in _REWORDED.items():
        text = re.sub(pattern, earlier, text)
    return text


@dataclass(frozen=True)
class Output:
    mime: str  # text/plain, or an image in base 64
    data: str
    rich: Mapping[str, str] = field(default_factory=dict, hash=False)  # by type


@dataclass(frozen=True)
class Cell:
    kind: str
    source: str
    outputs: tuple[Output, ...] = ()


@dataclass(frozen=True)
class Problem:
    """Something that the instructor should look at, under a heading to sort by."""

    cause: str
    detail: str


def status(problems: list[Problem]) -> str:
    return "; ".join(dict.fromkeys(problem.cause for problem in problems)) or "ok"


@dataclass(frozen=True)
class Question:
    name: str
    points: float
    tests: str | None  # the source of an Otter test file; None for a written question
    heading: str = ""
    prompt: str = ""
    rubric: str = ""  # a written question's model answer and marking notes

    @property
    def title(self) -> str:
        """What the student's notebook calls it."""
        return self.heading or self.name


@dataclass(frozen=True)
class Assignment:
    name: str
    questions: tuple[Question, ...]
    blank: tuple[Cell, ...]  # as a student gets it, without the two set-up cells
    version: str
    earlier_versions: tuple[str, ...]  # those that the master itself accepts
    released_versions: tuple[str, ...]  # format 1's, if they ask the same questions
    released_wordings: tuple[str, ...]

    @property
    def automatic(self) -> list[Question]:
        return [question for question in self.questions if question.tests]

    @property
    def written(self) -> list[Question]:
        return [question for question in self.questions if not question.tests]
