"""The pages for a marker. Whatever a student wrote is escaped, and nothing can run."""

import functools
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from lifedist.coursework._personal import personalise

from . import layout, review, typeset
from .assignment import Assignment, Cell, Output, Question
from .grading import Result
from .text import printable

_LONGEST_TEXT = 20_000
_LONGEST_OUTPUT = 3_000
_LONGEST_TABLE = 100_000
_LARGEST_IMAGE = 3_000_000


def marking(
    question: Question, results: Sequence[Result], assignment: Assignment
) -> str:
    students = [_student(question, result, assignment) for result in results]
    return render("marking", name=assignment.name, question=question, students=students)


def _student(
    question: Question, result: Result, assignment: Assignment
) -> dict[str, Any]:
    one, marks = result.submission, result.marks
    cells = one.cells or []
    answer = layout.written_answer(cells, question.name) or []
    numbers = [
        (name, right, trial.given.get(name, "") if (trial := marks.best(q)) else "")
        for q, wanted in marks.right.items()
        for name, right in wanted.items()
    ]
    in_answer = {output for cell in answer for output in cell.outputs}
    code = (c for c in cells if c.kind == "code" and "grader.check" not in c.source)
    is_misplaced = any(p.cause in review.MISPLACED for p in result.problems)
    return {
        "submission": one,
        "result": result,
        "answer": answer,
        "words": sum(len(c.source.split()) for c in answer if c.kind != "code"),
        "strays": review.stray_work(cells, assignment) if is_misplaced else [],
        "parameters": _parameters(one.identifier, one.course_key, assignment.blank),
        "numbers": [line for line in numbers if not line[1].startswith("$")],
        "formulas": [line for line in numbers if line[1].startswith("$")],
        "outputs": [o for cell in code for o in cell.outputs if o not in in_answer],
    }


def _parameters(identifier: str, key: str, blank: Sequence[Cell]) -> list[str]:
    """The student's own single numbers, without their samples."""
    data = re.search(r'\bpersonalise\("([^"]+)"', "\n".join(c.source for c in blank))
    if not (data and identifier and key):
        return []
    mine = vars(personalise(data[1], identifier, key))
    return [f"{k} = {v:g}" for k, v in mine.items() if isinstance(v, int | float)]


def render(template: str, **values: Any) -> str:
    return _templates().get_template(f"{template}.html").render(values)


@functools.cache
def _templates() -> jinja2.Environment:
    loader = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
    pages = jinja2.Environment(
        loader=loader,
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    pages.filters.update(prose=_prose, shown=_shown, picture=_picture, rich=_rich)
    pages.globals["longest_output"] = _LONGEST_OUTPUT
    return pages


def _shown(text: str, longest: int = _LONGEST_TEXT) -> str:
    plain = re.sub(r"\x1b\[[\d;]*m", "", text[:longest]).expandtabs()
    cut = "\n[cut short: the rest is in the notebook]" if len(text) > longest else ""
    return "\n".join(map(printable, plain.splitlines())) + cut


def _picture(output: Output) -> str:
    """The address of an image that is nothing but its own data, or else ""."""
    data = "".join(output.data.split())
    is_sound = len(data) <= _LARGEST_IMAGE and re.fullmatch(r"[A-Za-z0-9+/=]+", data)
    return f"data:{output.mime};base64,{data}" if is_sound else ""


def _prose(text: str) -> Markup:
    return typeset.markdown(_shown(text))


def _rich(output: Output) -> Markup:
    """An output's table, maths or Markdown, or else ""."""
    source = output.rich.get("text/html", "")
    if len(source) <= _LONGEST_TABLE and (table := typeset.table(source)):
        return table
    text = output.rich.get("text/markdown") or output.rich.get("text/latex", "")
    return _prose(text)
