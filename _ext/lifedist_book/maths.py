"""Have MathJax set the maths of a cell's output, as it sets the text around it.

The package writes MathML, which a notebook shows with no TeX engine. Its look depends
on the reader's fonts, so the site goes back to the TeX that it was made from.
"""

import re

from docutils import nodes
from sphinx.application import Sphinx

MATHML = re.compile(
    r'<math display="(inline|block)" alttext="([^"]*)">.*?</math>', re.S
)


def _as_tex(formula: re.Match[str]) -> str:
    if formula[1] == "block":
        return rf'<div class="math">\[{formula[2]}\]</div>'
    return rf'<span class="math">\({formula[2]}\)</span>'


def restore_tex(app: Sphinx, doctree: nodes.document, page: str) -> None:
    for raw in doctree.findall(nodes.raw):
        html, count = MATHML.subn(_as_tex, raw.astext())
        if count:
            raw[:] = [nodes.Text(html)]


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", restore_tex)
