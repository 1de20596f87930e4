"""Turn a source into plain Markdown, with and without its answers."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tools.contents import ROOT

from . import book

FOLDER = ROOT / "coursework/examining"
CODE = re.compile(r"^```python\n(.*?)^```\n+", re.M | re.S)
VALUE = re.compile(r"<<(.+?)(?::([\w.,%+]+))?>>")
ANSWER = re.compile(r"^:::\{answer\}\n(.*?)^:::$\n?", re.M | re.S)
WORTH = re.compile(r"\[(\d+) marks?\]$", re.M)
AWARD = re.compile(r"^- \[(\d+)\] ", re.M)
_TITLE = re.compile(r"^(# .*?)( \[\d+ marks\])?$", re.M)
_SCHEME_TITLE = r"""\1: mark scheme\2

*Any valid method earns full marks. A slip costs its own mark only: give the later ones
for right reasoning from it. To copy a result that the question prints earns nothing.
A figure in round brackets is a share of its line's marks.*"""


@dataclass(frozen=True)
class Source:
    """`text` has its numbers filled in, from the `values` that its code left."""

    name: str
    text: str
    values: dict[str, Any]

    def documents(self) -> dict[str, str]:
        """Each document that it makes, by its place in the output folder."""
        questions, answers = ANSWER.subn("", self.text)
        scheme = _TITLE.sub(_SCHEME_TITLE, ANSWER.sub(_quoted, self.text), count=1)
        found = {f"students/{self.name}": questions}
        return found | ({f"markers/{self.name}-scheme": scheme} if answers else {})


def paths() -> list[Path]:
    return sorted(FOLDER.glob("*.md"))


def load(path: Path) -> Source:
    """Run the source's code, fill it in, and check that its marks add up."""
    text = path.read_text(encoding="utf-8-sig")
    values: dict[str, Any] = {"table": table}
    try:
        for code in CODE.findall(text):
            exec(code, values)
        text = VALUE.sub(
            lambda found: format(eval(found[1], values), found[2] or ""),
            CODE.sub("", text),
        )
        text = book.with_references(book.with_problems(text))
        if re.search(r"^\s*:::", ANSWER.sub(r"\1", text), re.M):
            raise ValueError("an answer must open with :::{answer} and close with :::")
        check_marks(text)
    except Exception as error:  # the code is the author's, and may raise anything
        raise ValueError(f"{path}: {type(error).__name__}: {error}") from error
    return Source(path.stem, text, values)


def check_marks(text: str) -> None:
    """A paper, a question and a part are each worth the sum of what they hold."""
    part, award = 7, 8  # deeper than any heading
    items = []
    for line in text.splitlines():
        if found := AWARD.match(line):
            items.append((award, int(found[1]), line))
        elif found := WORTH.search(line.rstrip()):
            depth = len(line) - len(line.lstrip("#")) or part
            items.append((depth, int(found[1]), line))
    # Read from the end, so that each item meets its contents already gathered.
    gathered: list[tuple[int, int]] = []
    for depth, marks, line in reversed(items):
        held = 0
        while gathered and gathered[-1][0] > depth:
            held += gathered.pop()[1]
        if depth != award and held != marks:
            raise ValueError(f"the marks under {line!r} add up to {held}")
        gathered.append((depth, marks))


def table(headings: Sequence[object], *rows: Iterable[object], form: str = "") -> str:
    """A Markdown table. `form` is the format of every cell that is not text."""

    def line(cells: Iterable[object], form: str = "") -> str:
        texts = (
            cell if isinstance(cell, str) else format(cell, form).replace("-", "−")
            for cell in cells
        )
        return f"| {' | '.join(texts)} |"

    rule = line([":--", *["--:"] * (len(headings) - 1)])
    return "\n".join([line(headings), rule, *(line(row, form) for row in rows)])


def _quoted(answer: re.Match[str]) -> str:
    return "".join(f"> {line}".rstrip() + "\n" for line in answer[1].splitlines())
