"""The code that readers see, and what it may rely on."""

import ast
import builtins
import subprocess
import sys

import jupytext
import pytest

from tools.contents import Page, pages
from tools.folded import hidden_names, name_events
from tools.notebooks.blocks import page_blocks
from tools.running import runnable

each_page = pytest.mark.parametrize(
    "page", [page for page in pages() if page.is_notebook], ids=lambda page: page.name
)


@each_page
def test_cells_pass_ruff(page):
    notebook = runnable(page)
    options = ["--isolated", "--select=F,B", "--target-version=py311"]
    options += [f"--stdin-filename={page.name}.ipynb"]
    result = subprocess.run(
        [sys.executable, "-m", "ruff", "check", "--no-cache", *options],
        input=jupytext.writes(notebook, fmt="ipynb"),
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0, result.stdout + result.stderr


@each_page
def test_cells_keep_to_80_columns(page):
    cells = jupytext.reads(page.text, fmt="md:myst").cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    assert [line for line in code.splitlines() if len(line) > 80] == []


@each_page
def test_a_questions_words_alone_give_its_precision(page):
    cells = [block.body for block in page_blocks(page.text) if block.kind == "code"]
    asking = [c for c in cells if "quick_check(" in c or "show.predict(" in c]
    assert [cell for cell in asking if "tolerance=" in cell] == []


@each_page
def test_no_visible_cell_uses_a_name_from_a_folded_one(page):
    assert hidden_names(page) == []


@pytest.mark.parametrize(
    ("visible", "is_fault"),
    [
        ("print(a)", True),
        ("a = a + 1", True),
        ("a += 1", True),
        ("def f():\n    return [a for _ in 'x']", True),
        ("np.exp(1)", True),
        ("[a for a in a]", True),
        ("{b: a for b in 'x'}", True),
        ("a = 2\nprint(a)", False),
        ("def f(a):\n    return a", False),
        ("[a for a in 'x']", False),
        ("[{a: b for a in b} for b in 'x']", False),
    ],
)
def test_a_name_from_a_folded_cell_is_found(tmp_path, visible, is_fault):
    folded = ":tags: [hide-input]\nimport numpy as np\na = 1"
    source = tmp_path / "page.md"
    source.write_text(
        "".join(f"```{{code-cell}}\n{c}\n```\n" for c in (folded, visible))
    )
    assert bool(hidden_names(Page("page", 0, source))) == is_fault


def test_your_turn_can_be_run_first():
    (page,) = (page for page in pages() if page.name == "your-data")
    section = page.text.split("(sec-own-upload)=\n")[1].split("\n## ")[0]
    cells = [block.body for block in page_blocks(section) if block.kind == "code"]
    assert "analyse(" in "".join(cells)
    known = {*dir(builtins), "display"}
    for name, is_set in name_events(ast.parse("\n".join(cells))):
        assert is_set or name in known, name
        known.add(name)
