"""Cut a page into prose, headings, equations, directives and code cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import jupytext
import yaml
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin

PARSER = (
    MarkdownIt().use(colon_fence_plugin).use(dollarmath_plugin).use(myst_block_plugin)
)
DIRECTIVE = re.compile(r"\{([\w:-]+)\}\s*(.*)")
OPTIONS = re.compile(r"(?::[\w-]+:.*\n)*")
FOLDING_TAGS = {"hide-input", "hide-cell", "remove-input", "remove-cell"}


@dataclass
class Block:
    """`kind` is prose, heading, equation, code, or the name of a directive."""

    kind: str
    body: str
    title: str = ""
    label: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    nested: bool = False

    @property
    def figure(self) -> dict[str, str]:
        return self.options.get("mystnb", {}).get("figure", {})

    @property
    def is_folded(self) -> bool:
        """Whether a reader of the site does not see this cell's code at first."""
        return not FOLDING_TAGS.isdisjoint(self.options.get("tags", []))


def page_blocks(text: str) -> list[Block]:
    blocks = []
    for cell in jupytext.reads(text, fmt="md:myst").cells:
        if cell.cell_type == "code":
            code = Block("code", cell.source, options=cell.metadata)
            code.label = code.figure.get("name", "")
            blocks.append(code)
        else:
            blocks += prose_blocks(cell.source)
    return blocks


def prose_blocks(text: str) -> Iterator[Block]:
    lines = text.splitlines()
    done, target = 0, ""
    for token in PARSER.parse(text):
        if token.level or not token.map:
            continue
        start, end = token.map
        block = _special(token, "\n".join(lines[start:end]))
        if block is None:
            continue
        if prose := "\n".join(lines[done:start]).strip():
            yield Block("prose", prose)
        done = end
        if block.kind == "target":
            target = block.label
        else:
            block.label, target = block.label or target, ""
            yield block
    if prose := "\n".join(lines[done:]).strip():
        yield Block("prose", prose)


def _special(token: Token, source: str) -> Block | None:
    if token.type == "myst_target":
        return Block("target", "", label=token.content)
    if token.type == "heading_open":
        return Block("heading", source, title=source.lstrip("# "))
    if token.type in ("math_block", "math_block_label"):
        return Block("equation", token.content.strip(), label=token.info)
    if token.type.endswith("fence") and (named := DIRECTIVE.match(token.info.strip())):
        body = OPTIONS.sub("", token.content, count=1)
        header = token.content.removesuffix(body)
        options = yaml.safe_load(re.sub(r"(?m)^:", "", header)) or {}
        label = options.get("label", options.get("name", ""))
        kind = "equation" if named[1] == "math" else named[1]
        return Block(kind, body.strip(), named[2], label, options)
    return None
