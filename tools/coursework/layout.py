"""Find the parts of a handed-in notebook: its questions, its answers, its own lines."""

import hashlib
import itertools
import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from .assignment import (
    ANSWER_BEGINS,
    ANSWER_ENDS,
    PLACEHOLDER,
    Assignment,
    Cell,
    Question,
    as_first_worded,
)

HEADING = re.compile(r"^#+ *(?P<title>.+?) \([\d.]+ points?\)[ \t]*$", re.MULTILINE)
_MARKER = re.compile(ANSWER_BEGINS.format(r"(\w+)") + f"|{ANSWER_ENDS}")
_PLACEHOLDERS = re.compile(
    f"{re.escape(PLACEHOLDER)}|{re.escape(as_first_worded(PLACEHOLDER))}"
)
_SET_UP = re.compile(r"^(def fetch_lifedist\(|PUBLIC_CHECKS = \{)", re.MULTILINE)


def pieces(cells: Sequence[Cell]) -> list[tuple[str, Cell]]:
    """Cut the cells at the answers' markers. Each piece has its question, or ""."""
    found, question = [], ""
    for cell in cells:
        first, *rest = _MARKER.split(cell.source)
        found.append((question, replace(cell, source=first)))
        for name, text in zip(rest[::2], rest[1::2], strict=True):
            question = name or ""
            found.append((question, Cell(cell.kind, text)))
    return found


def written_answer(cells: Sequence[Cell], question: str) -> list[Cell] | None:
    """What stands between a question's markers, or None if they are gone."""
    within = [cell for name, cell in pieces(cells) if name == question]
    tidy = [replace(c, source=_PLACEHOLDERS.sub("", c.source).strip()) for c in within]
    return [cell for cell in tidy if cell.source] if within else None


def given_texts(cells: Sequence[Cell]) -> list[str]:
    """The text outside the written answers, a cell at a time, without its comments."""
    outside = (c for name, c in pieces(cells) if not name and c.kind != "code")
    texts = (re.sub(r"<!--.*?-->", "", cell.source).strip() for cell in outside)
    return [as_first_worded(text) for text in texts if text]


def wording(text: str) -> str:
    """The length and hash of a text without its spacing, which editors may change."""
    letters = "".join(text.split())
    digest = hashlib.sha256(letters.encode(errors="replace")).hexdigest()
    return f"{len(letters)}:{digest[:10]}"


def known_wordings(assignment: Assignment) -> set[str]:
    return {*map(wording, given_texts(assignment.blank)), *assignment.released_wordings}


def added_to(text: str, known: Collection[str]) -> str | None:
    """What follows a known wording at the start of a text, or None if it has none."""
    ends = [letter.end() for letter in re.finditer(r"\S", text)]
    for length in sorted({int(one.partition(":")[0]) for one in known}, reverse=True):
        if length <= len(ends) and wording(text[: ends[length - 1]]) in known:
            return text[ends[length - 1] :].strip()
    return None


def own_texts(cells: Sequence[Cell], assignment: Assignment) -> list[str]:
    """What the student wrote in text cells, outside the places for answers."""
    known, found = known_wordings(assignment), []
    for text in given_texts(cells):
        added = added_to(text, known)
        found.append(text if added is None else added)
    return [text for text in found if text]


def own_lines(cells: Sequence[Cell], assignment: Assignment) -> list[str]:
    """The lines of code that the blank notebook does not have."""
    given = {line.strip() for c in assignment.blank for line in c.source.splitlines()}
    code = (c for c in cells if c.kind == "code" and not _SET_UP.search(c.source))
    lines = (line for cell in code for line in cell.source.splitlines())
    return [line for line in lines if line.strip() and line.strip() not in given]


def closing_cells(cells: Sequence[Cell]) -> list[Cell]:
    """The code that follows the last written answer, other than calls of the grader."""
    last = itertools.takewhile(lambda piece: not piece[0], reversed(pieces(cells)))
    code = [cell for _, cell in last if cell.kind == "code" and cell.source.strip()]
    return [cell for cell in reversed(code) if not cell.source.startswith("grader.")]


def checked_at(cells: Sequence[Cell], question: Question, before: str) -> list[int]:
    """Where the question's check is called, with this pattern before it on its line."""
    call = re.compile(rf"""^{before}grader\.check\(\s*["']{question.name}["']""", re.M)
    code = ((i, cell) for i, cell in enumerate(cells) if cell.kind == "code")
    return [i for i, cell in code if call.search(cell.source)]


def section(cells: Sequence[Cell], question: Question) -> range:
    """The cells from a question's heading, or else its check, to the next question."""
    headings = {
        i: heading["title"]
        for i, cell in enumerate(cells)
        if cell.kind == "markdown" and (heading := HEADING.search(cell.source))
    }
    starts = [i for i, title in headings.items() if title == question.title]
    starts += checked_at(cells, question, ".*")
    if not starts:
        return range(0)
    return range(
        starts[0], min((i for i in headings if i > starts[0]), default=len(cells))
    )


def checkpoints(cells: Sequence[Cell], question: Question) -> set[int]:
    """After which cells a question is tried, counting from 0.

    Later questions reuse names, so the end of the notebook alone would not do.
    """
    return {
        *checked_at(cells, question, "")[-1:],
        *checked_at(cells, question, ".*")[-1:],
        *section(cells, question)[-1:],
        len(cells) - 1,
    }
