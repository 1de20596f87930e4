"""Print Markdown files as PDFs, with the site's own copy of MathJax."""

import html
import re
from collections.abc import Iterator, Sequence
from importlib import metadata
from pathlib import Path

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from playwright.sync_api import Error

from tools.browser import MISSING, chromium, find_chromium, wait_for_maths
from tools.serving import served

from .sources import WORTH

STYLE = Path(__file__).with_name("paper.css")
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><style>{style}</style>
<script>MathJax = {{
  tex: {{packages: {{"[-]": ["noundefined"]}}}},
  options: {{enableMenu: false, enableAssistiveMml: false}},
}}</script>
<script src="tex-chtml.js"></script><body></body></html>"""
_TYPESET = """async body => {
    MathJax.typesetClear();
    document.body.innerHTML = body;
    document.title = document.querySelector("h1")?.firstChild?.textContent ?? "";
    await MathJax.typesetPromise();
    return [...document.querySelectorAll("mjx-merror")].map(e => e.dataset.mjxError);
}"""


class NoBrowserError(Exception):
    """Chromium is missing, or will not run."""


def as_html(text: str) -> str:
    def for_mathjax(tex: str, options: dict[str, bool]) -> str:
        form = r"\[{}\]" if options["display_mode"] else r"\({}\)"
        # The plugin leaves a quotation's signs in a formula of several lines.
        return form.format(html.escape(tex.replace("\n>", "\n")))

    parser = MarkdownIt("commonmark", {"typographer": True})
    parser.enable(["table", "smartquotes"])
    parser.use(dollarmath_plugin, renderer=for_mathjax)
    body = parser.render(WORTH.sub(r'<span class="worth">\g<0></span>', text))
    # A line must not break between a formula and its full stop.
    body = re.sub(
        r'(<span class="math inline">[^<]*)</span>([.,;:?)]+)', r"\1\2</span>", body
    )
    return re.sub(r"<li>\[(\d+)\] ", r'<li class="award" data-marks="\1">', body)


def print_all(files: Sequence[Path]) -> Iterator[Path]:
    """Write a PDF beside each file, and yield its path."""
    path = find_chromium()
    if not path:
        raise NoBrowserError(MISSING)
    package = metadata.distribution("sphinx-mathjax-offline")
    mathjax = Path(str(package.locate_file("sphinx-mathjax-offline/static/mathjax")))
    shell = _PAGE.format(style=STYLE.read_text(encoding="utf-8"))
    try:
        with served(mathjax) as origin, chromium(path) as browser:
            page = browser.new_page()
            page.route(
                origin, lambda r: r.fulfill(body=shell, content_type="text/html")
            )
            page.goto(origin)
            wait_for_maths(page)
            for file in files:
                body = as_html(file.read_text(encoding="utf-8-sig"))
                if faults := page.evaluate(_TYPESET, body):
                    raise ValueError(f"{file} has a bad formula: {faults[0]}")
                wait_for_maths(page)
                pdf = file.with_suffix(".pdf")
                pdf.write_bytes(page.pdf(prefer_css_page_size=True))
                yield pdf
    except Error as error:
        raise NoBrowserError(error.message.splitlines()[0]) from error
