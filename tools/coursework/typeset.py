"""Markdown, maths and tables as HTML that can neither run nor fetch anything.

No tag or attribute comes from the text: each is made here, or is on a short list.
"""

import html
import re
from collections.abc import Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element

from bs4 import BeautifulSoup
from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

_TAGS = {
    *("math", "mrow", "mstyle", "mi", "mn", "mo", "mtext", "mspace", "mfrac", "msqrt"),
    *("mroot", "msub", "msup", "msubsup", "munder", "mover", "munderover"),
    *("mtable", "mtr", "mtd"),
}
_ATTRIBUTES = {
    *("display", "displaystyle", "mathvariant", "accent", "stretchy", "fence", "form"),
    *("linethickness", "movablelimits", "lspace", "rspace", "width"),
}
_PLAIN_VALUE = re.compile(r"[a-z-]+|\d(\.\d+)?(em)?")
_PRODUCT = re.compile(r"(?<=[\w)])\*\*?(?=[\w(])")
# A price begins with a digit, and the next $ opens something rather than closing it.
_PRICE = re.compile(r"\$(?=\d[^$]*\s\$[^\s.,;:)])")
_MOST_ROWS = 60


def markdown(text: str) -> Markup:
    """HTML, links and pictures in the text are shown as they were typed."""
    return Markup(_PARSER.render(text))


def maths(tex: str, is_displayed: bool = False) -> Markup:
    """As MathML. What the converter cannot set in full is shown as it was typed."""
    display = "block" if is_displayed else "inline"
    # The converter knows these layouts only under another name, or not at all.
    plain = re.sub(r"\\(begin|end)\{equation\*?\}", "", tex)
    plain = re.sub(r"(\\(?:begin|end))\{align(?:ed)?\}", r"\1{align*}", plain)
    try:
        return Markup(_inert(convert_to_element(plain, display=display)))
    except Exception:  # it has a dozen exceptions, with no common base
        return Markup("<code>{}</code>").format(tex)


def table(source: str) -> Markup:
    """The text of an HTML output, if it is only tables, in tables of our own."""
    soup = BeautifulSoup(source, "html.parser")
    made = []
    while found := soup.find("table"):
        rows = found.extract().find_all("tr")
        if len(rows) > _MOST_ROWS:
            return Markup()
        caption = found.find("caption")
        made.append("<table>")
        made += [f"<caption>{_inline(caption)}</caption>"] if caption else []
        for row in rows:
            made += ["<tr>", *map(_cell, row.find_all(["th", "td"])), "</tr>"]
        made.append("</table>")
    rest = soup.get_text(" ", strip=True)
    return Markup("".join([*made, f"<p>{html.escape(rest)}</p>"]) if made else "")


def _cell(cell: Any) -> str:
    spans = "".join(
        f' {name}="{cell[name]}"'
        for name in ("colspan", "rowspan")
        if re.fullmatch(r"[1-9][0-9]?", cell.get(name, ""))
    )
    return f"<{cell.name}{spans}>{_inline(cell)}</{cell.name}>"


def _inline(element: Any) -> str:
    parts = re.split(r"\$([^$]+)\$", element.get_text().strip())
    return "".join(
        maths(part) if i % 2 else html.escape(part) for i, part in enumerate(parts)
    )


def _inert(node: Element) -> str:
    # The converter leaves entities in its text, and the commands that it does not know.
    text = html.unescape(node.text or "")
    tag = "mrow" if node.get("notation") == "box" else node.tag
    if tag not in _TAGS or re.match(r"\\[A-Za-z]", text):
        raise ValueError(f"{tag} {text} cannot be shown")
    attributes = "".join(
        f' {name}="{value}"'
        for name, value in node.attrib.items()
        if name in _ATTRIBUTES and _PLAIN_VALUE.fullmatch(value)
    )
    children = "".join(map(_inert, node))
    return f"<{tag}{attributes}>{html.escape(text)}{children}</{tag}>"


def _maths_token(
    renderer: Any, tokens: Sequence[Token], i: int, options: Any, env: Mapping[str, Any]
) -> str:
    return str(maths(tokens[i].content, is_displayed=tokens[i].type != "math_inline"))


def _heading_token(
    renderer: Any, tokens: Sequence[Token], i: int, options: Any, env: Mapping[str, Any]
) -> str:
    """A student's heading must not pass for the start of the next student's work."""
    return "<p><strong>" if tokens[i].nesting == 1 else "</strong></p>"


def _as_typed(state: StateInline, silent: bool) -> bool:
    """Keep the stars of 2*x**3 and the sign of $5, which would be taken for markup."""
    signs = _PRODUCT.match(state.src, state.pos) or _PRICE.match(state.src, state.pos)
    if signs:
        state.pending += "" if silent else signs[0]
        state.pos = signs.end()
    return bool(signs)


def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.disable(["link", "image", "autolink", "reference"])
    parser.use(
        dollarmath_plugin, double_inline=True, allow_labels=False, allow_digits=False
    )
    parser.inline.ruler.before("math_inline", "as_typed", _as_typed)
    parser.use(amsmath_plugin)
    for name in "math_inline", "math_inline_double", "math_block", "amsmath":
        parser.add_render_rule(name, _maths_token)
    for name in "heading_open", "heading_close":
        parser.add_render_rule(name, _heading_token)
    return parser


_PARSER = _parser()
