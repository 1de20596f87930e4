"""End each chapter with a link to its assignment."""

from html import escape
from pathlib import Path

from sphinx.application import Sphinx

from tools import assignments
from tools.contents import Page


def add_section(app: Sphinx, name: str, source: list[str]) -> None:
    if master := assignments.master_of(Page(name, 0, Path(app.env.doc2path(name)))):
        address = assignments.address(master.stem)
        link = (
            f'<a href="../{address}" download>{escape(assignments.title(master))}</a>'
        )
        source[0] += f"\n\n{assignments.section(link)}\n"


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_section)
