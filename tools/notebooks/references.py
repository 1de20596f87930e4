"""What each label of the book is called, and the heading to find it under."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from tools.contents import Page

from .blocks import Block, page_blocks, prose_blocks


@dataclass(frozen=True)
class Target:
    page: Page
    text: str
    heading: str


def numbered(page: Page) -> Iterator[tuple[Block, str]]:
    """Pair each block with its name in the site, such as "Fig. 2.1", or with "".

    A numbered equation within a theorem or an exercise follows it, marked `nested`.
    """
    counts: Counter[str] = Counter()
    prefix = f"{page.number}." if page.number else ""
    blocks = page_blocks(page.text) if page.is_notebook else prose_blocks(page.text)
    for outer in blocks:
        for block in [outer, *_equations_in(outer)]:
            form = _form(block)
            counts[form] += 1
            yield block, form.format(f"{prefix}{counts[form]}")


def _equations_in(block: Block) -> Iterator[Block]:
    if block.kind not in ("code", "prose", "heading", "equation"):
        for inner in prose_blocks(block.body):
            if inner.kind == "equation" and inner.label:
                yield replace(inner, nested=True)


def _form(block: Block) -> str:
    if block.kind == "equation" and block.label:
        return "({})"
    if block.figure.get("caption"):
        return "Fig. {}"
    if block.kind == "exercise":
        return "Exercise {}"
    if block.kind.startswith("prf:") and block.kind != "prf:proof":
        return block.kind.removeprefix("prf:").capitalize() + " {}"
    return ""


def exercise_heading(block: Block, name: str) -> str:
    return f"{name}: {block.title}" if block.title else name


def targets(pages: Iterable[Page]) -> dict[str, Target]:
    """Index the labels, and the pages themselves as "doc:NAME"."""
    index: dict[str, Target] = {}
    for page in pages:
        heading = ""
        for block, name in numbered(page):
            if block.kind == "heading":
                heading = block.title
                index.setdefault(f"doc:{page.name}", Target(page, heading, heading))
            elif block.kind == "exercise":
                heading = exercise_heading(block, name)
            if block.label:
                index[block.label] = Target(page, name or heading, heading)
    return index
