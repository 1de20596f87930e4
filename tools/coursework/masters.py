"""Split a master into its questions, its checks and the cells of its two notebooks."""

import functools
import hashlib
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lifedist.coursework._checker import released
from lifedist.coursework._personal import personalise, recipes

from . import markup
from .assignment import (
    ANSWER_BEGINS,
    ANSWER_ENDS,
    FORMAT,
    LEADING,
    PLACEHOLDER,
    TRAILING,
    Assignment,
    Cell,
    Question,
    as_first_worded,
)
from .places import MASTERS, ROOT, find_master, names

__all__ = ["FORMAT", "MASTERS", "PLACEHOLDER", "ROOT", "Master", "load", "names"]

_TEST_FILE = """\
from otter.test_files import test_case

OK_FORMAT = False

name = "{name}"
points = {points}
"""


@dataclass(frozen=True)
class Master(Assignment):
    solved: tuple[Cell, ...]
    public: dict[str, str]  # the functions of the public checks, by question

    # Grading needs neither notebook, and nbformat takes seconds to import.
    @functools.cached_property
    def student(self) -> Any:
        from .notebooks import notebook

        return notebook(self, self.blank, self.public)

    @functools.cached_property
    def solutions(self) -> Any:
        from .notebooks import notebook

        return notebook(self, self.solved, self.public)


@dataclass
class _Block:
    """A question as the master has it."""

    settings: dict[str, Any]
    parts: list[tuple[str, Cell]] = field(default_factory=list)  # by inner block

    def within(self, block: str) -> list[Cell]:
        return [cell for inner, cell in self.parts if inner == block]


def load(name: str, folder: Path = MASTERS) -> Master:
    """Split one master, without running it. The name may be the path of a variant."""
    path = find_master(name, folder)
    try:
        return _split(path.stem, _text(path))
    except ValueError as error:
        raise ValueError(f"in {path.name}, {error}") from None


def other_names(path: Path) -> list[str]:
    """What else a gradebook may call the assignment: its nickname, and its title."""
    text = path.read_text(encoding="utf-8-sig")
    nickname = markup.read(text)[0].get("nickname")
    titles = re.findall(r"(?m)^# Assignment: (.+)", text)
    return [str(nickname), *titles] if nickname else titles


def _text(path: Path) -> str:
    """The master with its shared passages in place, and under its file's name."""
    text = path.read_text(encoding="utf-8-sig")
    for folder in path.parent / "shared", MASTERS / "shared":
        for shared in folder.glob("*.md"):
            marker = f"<!-- shared/{shared.name} -->"
            text = text.replace(marker, shared.read_text(encoding="utf-8-sig").strip())
    call = f"checker({json.dumps(path.stem, ensure_ascii=False)})"
    text = re.sub(r"""\bchecker\(["'][^"']*["']\)""", lambda _: call, text)
    asks_for_data = r"""(\bpersonalise\(|\bown\(env, )["']([^"']*)["']"""
    return re.sub(asks_for_data, lambda m: f'{m[1]}"{_recipe(m[2], text)}"', text)


def _recipe(name: str, master: str) -> str:
    """A copy that was renamed throughout keeps the data whose names it uses."""
    if name in recipes():
        return name
    used = set(re.findall(r"\bmine\.(\w+)", master))
    fitting = [one for one in recipes() if used <= set(vars(personalise(one, 1, 1)))]
    if len(fitting) != 1:
        raise ValueError(
            f"there are no data called {name!r}. Give personalise and checks.own one "
            f"of {', '.join(recipes())}"
        )
    return fitting[0]


def _split(name: str, text: str) -> Master:
    front, cells = markup.read(text)
    items = list(_grouped(cells))
    questions: list[Question] = []
    public = {}
    for block in (item for item in items if isinstance(item, _Block)):
        checks = [markup.check(c.source) for c in block.within("TESTS") if _is_code(c)]
        questions.append(_question(block, checks, [q.name for q in questions]))
        if checks:
            shown = (check.source for check in checks if not check.hidden)
            public[questions[-1].name] = "\n\n\n".join(shown)
    blank, solved = (_view(items, questions, solve) for solve in (False, True))
    given = json.dumps([[as_first_worded(cell.source) for cell in blank], public])
    version = hashlib.sha256(given.encode()).hexdigest()[:12]
    first = released().get(name, {})
    if first.get("graded_by") != version:
        first = {}
    earlier = front.get("earlier_versions") or []
    if not (isinstance(earlier, list) and all(isinstance(v, str) for v in earlier)):
        raise ValueError('earlier_versions must be a list in quotes: ["0123456789ab"]')
    return Master(
        name,
        tuple(questions),
        blank,
        version,
        tuple(earlier),
        tuple(first.get("versions", ())),
        tuple(first.get("wordings", ())),
        solved,
        public,
    )


def _is_code(cell: Cell) -> bool:
    return cell.kind == "code"


def _grouped(cells: list[Cell]) -> Iterator[Cell | _Block]:
    block, inner = None, ""
    for cell in cells:
        line, _, rest = cell.source.partition("\n")
        match line.upper().split() if cell.kind == "otter" else None:
            case None if block:
                block.parts.append((inner, cell))
            case None:
                yield cell
            case ["#", "BEGIN", "QUESTION"] if not block:
                block = _Block(markup.settings(rest))
            case ["#", "BEGIN", "SOLUTION" | "TESTS" | "PROMPT" as word] if (
                block and not inner
            ):
                inner = word
            case ["#", "END", word] if word == inner:
                inner = ""
            case ["#", "END", "QUESTION"] if block and not inner:
                yield block
                block = None
            case _:
                where = (
                    f"question {block.settings.get('name')}" if block else "the text"
                )
                raise ValueError(f"{line!r} is out of place in {where}")
    if block:
        raise ValueError(f"question {block.settings.get('name')} never ends")


def _question(block: _Block, checks: list[markup.Check], taken: list[str]) -> Question:
    name, points = str(block.settings.get("name", "")), block.settings.get("points")
    if not name.isidentifier() or name in ("identity", *LEADING, *TRAILING, *taken):
        raise ValueError(f"question {name!r} needs a new name, in one word")
    if not isinstance(points, int | float):
        raise ValueError(f"question {name} needs a number of points")
    if bool(checks) == bool(block.settings.get("manual")):
        raise ValueError(f"question {name} needs either tests or manual: true")
    text = "\n\n".join(cell.source for cell in block.within(""))
    heading, _, prompt = text.partition("\n")
    if not heading.startswith("#") or _is_code(block.parts[0][1]):
        raise ValueError(f"question {name} must open with a heading")
    rubric = "" if checks else "\n\n".join(c.source for c in block.within("SOLUTION"))
    tests = _test_file(name, points, checks) if checks else None
    return Question(name, points, tests, heading.strip("# "), prompt.strip(), rubric)


def _test_file(name: str, points: float, checks: list[markup.Check]) -> str:
    """As in Otter, the checks that name no points share those that are left."""
    left = points - sum(check.points or 0 for check in checks)
    sharing = sum(check.points is None for check in checks)
    if left < -1e-9 or (left > 1e-9 and not sharing):
        raise ValueError(f"the points of the checks of {name} must add up to {points}")
    parts = [_TEST_FILE.format(name=name, points=points)]
    for check in checks:
        share = left / sharing if check.points is None else check.points
        parts += [
            f"@test_case(points={share}, hidden={check.hidden})\n{check.source}\n"
        ]
    return "\n".join(parts)


def _view(
    items: list[Cell | _Block], questions: list[Question], solve: bool
) -> tuple[Cell, ...]:
    """The cells of the student's notebook, or of the one with the solutions."""
    totals = {
        "<!-- automatic points -->": sum(q.points for q in questions if q.tests),
        "<!-- written points -->": sum(q.points for q in questions if not q.tests),
    }
    remaining, cells = iter(questions), []
    for item in items:
        own = [item] if isinstance(item, Cell) else _asked(item, next(remaining), solve)
        for cell in own:
            source = cell.source
            for marker, total in totals.items():
                source = source.replace(marker, f"{total:g}")
            if _is_code(cell) and not solve:
                source = markup.without_solutions(source)
            cells.append(Cell(cell.kind, source))
    return tuple(_joined(cells))


def _asked(block: _Block, question: Question, solve: bool) -> list[Cell]:
    cells = []
    for inner, cell in block.parts:
        is_secret = inner == "SOLUTION" and not _is_code(cell)
        if inner != "TESTS" and (solve or not is_secret):
            cells.append(cell)
    heading, _, rest = cells[0].source.partition("\n")
    unit = "point" if question.points == 1 else "points"
    opening = f"{heading} ({question.points} {unit})\n{rest}".rstrip()
    if question.tests:
        check = Cell("code", f'grader.check("{question.name}")')
        return [Cell("markdown", opening), *cells[1:], check]
    begins = ANSWER_BEGINS.format(question.name)
    if not (solve or block.within("PROMPT")):
        cells.append(Cell("markdown", PLACEHOLDER))
    opening = f"<!-- BEGIN QUESTION -->\n\n{opening}\n\n{begins}"
    return [Cell("markdown", opening), *cells[1:], Cell("markdown", ANSWER_ENDS)]


def _joined(cells: list[Cell]) -> list[Cell]:
    """Put the end of an answer in with the next text, or it shows as an empty cell."""
    joined: list[Cell] = []
    for cell in cells:
        if joined and joined[-1].source == ANSWER_ENDS and not _is_code(cell):
            joined[-1] = Cell("markdown", f"{ANSWER_ENDS}\n\n{cell.source}")
        else:
            joined.append(cell)
    return joined
