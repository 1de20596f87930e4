"""The book's own Sphinx extension."""

import sys
from pathlib import Path

from sphinx.application import Sphinx

# The parts use tools/, which `jupyter-book build` by itself would not find.
sys.path.append(str(Path(__file__).resolve().parents[2]))

from . import (
    api,
    assignments,
    buttons,
    citations,
    downloads,
    drafts,
    figures,
    maths,
    moved,
    pages,
    proofs,
    replay,
    verdicts,
)

PARTS = (
    replay,
    assignments,
    figures,
    maths,
    proofs,
    downloads,
    pages,
    moved,
    buttons,
    citations,
    api,
    verdicts,
    drafts,
)


def setup(app: Sphinx) -> dict[str, bool]:
    for part in PARTS:
        part.setup(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
