"""Rewrite one page as a notebook."""

import re
import textwrap
from collections.abc import Callable, Mapping
from pathlib import PurePosixPath

from nbformat import NotebookNode, v4

from tools import assignments
from tools.contents import Page

from .blocks import Block, prose_blocks
from .citations import Citations
from .editions import Edition, assignment_address, heading_id, section_address
from .guards import with_reasons
from .references import Target, exercise_heading, numbered
from .setup_cell import setup_source

ROLE = re.compile(r"\{([\w:]+)\}`([^`]+)`")
TITLED = re.compile(r"(?:(.*?)\s*<)?([^<>]+)>?", re.DOTALL)
MARKDOWN = re.compile(r"[\\`*_<\[$]")
LINKS = ("ref", "numref", "eq", "prf:ref", "doc")
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
NOTE = (
    "*Run all cells to draw the figures and start the sliders and the quick checks. "
    "The numbers in the text are the book's, and do not follow your changes.*"
)
FOLDED = {"jp-MarkdownHeadingCollapsed": True}


class Converter:
    """`value` gives the output of the expression of an {eval} role."""

    def __init__(
        self,
        page: Page,
        targets: Mapping[str, Target],
        citations: Citations,
        value: Callable[[str], NotebookNode],
        edition: Edition = "lab",
    ) -> None:
        self._page, self._targets, self._edition = page, targets, edition
        self._citations, self._value = citations, value

    def notebook(self) -> NotebookNode:
        source = setup_source(self._page.header.get("lifedist_extras", ""))
        setup = Block("code", source, options={"tags": ["hide-input"]})
        cells = [_code_cell(setup), v4.new_markdown_cell(NOTE)]
        continues = False
        headings: dict[str, NotebookNode] = {}
        for block, name in numbered(self._page):
            if block.nested:
                continue
            if block.kind == "code":
                cells.append(_code_cell(block))
                if name:
                    caption = self._roles(block.figure["caption"])
                    cells.append(v4.new_markdown_cell(f"**{name}** {caption}"))
            elif block.kind in ("solution", "solution-start"):
                # JupyterLab folds every cell from here to the next heading.
                cells.append(v4.new_markdown_cell("#### Solution", metadata=FOLDED))
                if block.body:
                    cells.append(v4.new_markdown_cell(self._nested(block.body)))
            elif block.kind != "solution-end":
                text = self._markdown(block, name)
                if continues and block.kind not in ("heading", "exercise"):
                    cells[-1].source += f"\n\n{text}"
                else:
                    cells.append(v4.new_markdown_cell(text))
                if block.kind == "heading":
                    headings.setdefault(block.title, cells[-1])
                elif block.kind == "exercise":
                    headings.setdefault(exercise_heading(block, name), cells[-1])
            continues = block.kind != "code" and not block.kind.startswith("solution")
        if works := self._citations.works_cited():
            items = "\n".join(f"- {work}" for work in works)
            cells.append(v4.new_markdown_cell(f"## Works cited\n\n{items}"))
        if master := assignments.master_of(self._page):
            address = assignment_address(master.stem, self._edition)
            link = f"[{assignments.title(master)}]({address})"
            cells.append(v4.new_markdown_cell(assignments.section(link)))
        for number, cell in enumerate(cells):
            cell.id = f"cell-{number}"
        if self._edition == "colab":
            for heading, cell in headings.items():
                cell.id = cell.metadata.id = heading_id(heading)
        return v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})

    def _markdown(self, block: Block, name: str) -> str:
        if block.kind in ("prose", "heading"):
            return self._roles(block.body)
        if block.kind == "equation":
            tag = f" \\tag{{{name.strip('()')}}}" if name else ""
            # jupyterlab-myst would give $$ a number, in a series of its own.
            return f"\\begin{{equation*}}\n{block.body}{tag}\n\\end{{equation*}}"
        title, body = self._roles(block.title), self._nested(block.body)
        if block.kind == "exercise":
            return f"### {exercise_heading(block, name)}\n\n{body}"
        if "sketch" in block.options.get("class", "").split():
            title = "Sketch of a proof"
        if name and title:
            title = f"{name} ({title})"
        title = title or name or block.kind.removeprefix("prf:").capitalize()
        return textwrap.indent(f"**{title}**\n\n{body}", "> ", lambda line: True)

    def _nested(self, text: str) -> str:
        parts = []
        for block in prose_blocks(text):
            target = self._targets.get(block.label)
            parts.append(self._markdown(block, target.text if target else ""))
        return "\n\n".join(parts)

    def _roles(self, text: str) -> str:
        return ROLE.sub(lambda match: self._role(match[1], match[2]), text)

    def _role(self, role: str, content: str) -> str:
        if role == "eval":
            return MARKDOWN.sub(r"\\\g<0>", self._value(content).data["text/plain"])
        if role.startswith("cite"):
            return self._citations.cite(content, parenthetical=role != "cite:t")
        ((text, label),) = TITLED.findall(content)
        if role not in LINKS:
            return text or (label if role == "term" else f"`{label}`")
        if role == "doc":
            label = f"doc:{PurePosixPath(label).name}"
        # The site's build is what reports a label that does not exist.
        if label not in self._targets:
            return text or label
        target = self._targets[label]
        if not target.page.is_notebook:
            return f"*{text or target.text}*"
        address = section_address(target, self._page, self._edition)
        return f"[{text or target.text}]({address})"


def _code_cell(block: Block) -> NotebookNode:
    tags = block.options.get("tags", [])
    cell = v4.new_code_cell(block.body)
    if tags:
        cell.metadata.tags = tags
    if block.is_folded:
        cell.source = with_reasons(block.body)
        cell.metadata.jupyter = {"source_hidden": True}
        cell.metadata.cellView = "form"  # Colab's word for the same
    return cell
