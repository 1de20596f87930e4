"""Write the notebooks of pages that have run."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

import nbformat

from tools.contents import ROOT, pages
from tools.running import inline_values

from .citations import Citations
from .convert import Converter
from .editions import Edition
from .references import targets


def write_notebooks(
    records: Mapping[str, nbformat.NotebookNode], folder: Path, edition: Edition
) -> None:
    """The numbers that a page computes in its text are written in as text.

    jupyterlab-myst could evaluate them, but under Run All it does so only after the
    last code cell, and it passes over the cells that it has not drawn yet.
    """
    book = [page for page in pages() if page.source.exists()]
    index = targets(book)
    for page in book:
        if page.name in records:
            citations = Citations(ROOT / "references.bib")
            value_of = inline_values(records[page.name])
            notebook = Converter(page, index, citations, value_of, edition).notebook()
            save(notebook, folder / f"{page.name}.ipynb")


def digest(notebook: nbformat.NotebookNode) -> str:
    sources = [cell.source for cell in notebook.cells]
    return hashlib.sha256(json.dumps(sources).encode()).hexdigest()


def save(notebook: nbformat.NotebookNode, path: Path) -> None:
    """Write the notebook, unless the file is up to date or holds a reader's edits."""
    notebook.metadata.lifedist_digest = digest(notebook)
    if path.exists():
        try:
            old = nbformat.read(path, as_version=4)
        except ValueError:
            old = nbformat.v4.new_notebook()
        written = old.metadata.get("lifedist_digest")
        if written == digest(notebook):
            return
        if written != digest(old):
            print(f"Kept your edited {path}. Remove it to get the book's new version.")
            return
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)
