"""Where the site keeps the assignments, and the section that links a chapter to one."""

import re
import shutil
from pathlib import Path

from tools.contents import Page

SUFFIX = "-assignment.ipynb"


def address(name: str) -> str:
    """An assignment's place in the site, under a file name that no chapter has."""
    return f"coursework/{name}{SUFFIX}"


def add_own_names(site: Path) -> None:
    """Copy each assignment to its address. The original keeps old links working."""
    for notebook in list(site.glob("coursework/*.ipynb")):
        if not notebook.name.endswith(SUFFIX):
            shutil.copy(notebook, site / address(notebook.stem))


def master_of(page: Page) -> Path | None:
    """The assignment with the page's name, or the one that its header names."""
    name = page.header.get("assignment", page.name)
    master = page.source.parents[1] / "coursework" / f"{name}.md"
    return master if master.exists() else None


def title(master: Path) -> str:
    found = re.search(r"(?m)^# (?:Assignment: )?(.)(.*)", master.read_text("utf-8"))
    return found[1].upper() + found[2] if found else master.stem


def section(link: str) -> str:
    """The last section of a chapter, in Markdown."""
    return (
        f"## Assignment\n\nPractise this chapter in the assignment {link}. It is a "
        "notebook that gives you data of your own, and checks your answers as you go."
    )
