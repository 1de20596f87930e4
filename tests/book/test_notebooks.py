"""The conversion of MyST sources to the notebooks that readers open."""

import re

import nbformat
import pytest
from nbformat import v4

from tools.addresses import on_colab
from tools.contents import Page
from tools.lab import copy_missing
from tools.notebooks.citations import Citations
from tools.notebooks.convert import Converter
from tools.notebooks.references import targets
from tools.notebooks.writing import save
from tools.running import Records, inline_values

HEADER = "---\nkernelspec: {name: python3, display_name: Python 3}\n---\n"
BIBLIOGRAPHY = r"""
@article{one, author={Klefsj{\"o}, B.}, title={A}, journal={J}, year={1983}}
@article{three, author={A, X. and B, Y. and C, Z.}, title={B}, journal={J}, year={2000}}
@article{unused, author={Nobody, N.}, title={C}, journal={J}, year={2001}}
"""
OTHER = "# Other\n\n(far)=\n## Far, away\n\n$$x$$\n\n$$\ny\n$$ (eq-far)\n"


@pytest.fixture
def convert(tmp_path):
    (tmp_path / "chapters").mkdir()

    def convert(text, edition="lab"):
        book = []
        for number, (name, body) in enumerate([("other", OTHER), ("own", text)], 1):
            book.append(Page(name, number, tmp_path / f"chapters/{name}.md"))
            book[-1].source.write_text(HEADER + body, encoding="utf-8")
        (tmp_path / "works.bib").write_text(BIBLIOGRAPHY)
        citations = Citations(tmp_path / "works.bib")
        value = (
            inline_values(Records(tmp_path).get(book[1])) if "{eval}" in text else None
        )
        converter = Converter(book[1], targets(book), citations, value, edition)
        return converter.notebook().cells[2:]

    return convert


def test_references_become_links(convert):
    (cell,) = convert("{ref}`far`, {ref}`a\nplace <far>`, {eq}`eq-far`, {doc}`other`")
    link = "(other.ipynb#Far,-away)"
    far = f"[Far, away]{link}, [a\nplace]{link}, [(1.1)]{link}"
    assert cell.source == f"{far}, [Other](other.ipynb#Other)"


def test_on_colab_a_link_names_the_cell_of_its_heading(convert, monkeypatch):
    monkeypatch.setenv("LIFEDIST_REPOSITORY", "someone/book")
    text = "{ref}`near` {ref}`ex` {ref}`far`\n\n(near)=\n## Near\n\n"
    links, *cells = convert(text + "```{exercise}\n:label: ex\nGo.\n```", "colab")
    *near, far = re.findall(r"\]\((.*?)\)", links.source)
    assert near == [f"#scrollTo={cell.metadata.id}" for cell in cells]
    assert [cell.id for cell in cells] == [cell.metadata.id for cell in cells]
    assert far.startswith(f"{on_colab('notebooks/other.ipynb')}#scrollTo=")


@pytest.mark.parametrize(
    ("edition", "address"),
    [
        ("lab", "../assignments/own.ipynb"),
        ("download", "https://someone.github.io/book/coursework/own-assignment.ipynb"),
        ("colab", "/blob/built-notebooks/coursework/own-assignment.ipynb"),
    ],
)
def test_a_notebook_ends_with_its_assignment(
    convert, tmp_path, monkeypatch, edition, address
):
    monkeypatch.setenv("LIFEDIST_REPOSITORY", "someone/book")
    (tmp_path / "coursework").mkdir()
    (tmp_path / "coursework/own.md").write_text("# Assignment: two pumps")
    last = convert("Text.", edition)[-1].source
    assert "[Two pumps](" in last
    assert f"{address})" in last


@pytest.mark.parametrize(
    "guard",
    [
        "assert λ < 1",
        "assert λ > 0; assert λ < 1  # a remark",
        "assert (λ <\n        1)",
        "for k in [3, 1]:\n    assert λ < k, (k, 'θ')",
        "assert λ > 0\nλ = -1\nassert λ > 0",
    ],
)
def test_a_folded_guard_says_what_it_protects(convert, guard):
    (cell,) = convert(f"```{{code-cell}}\n:tags: [hide-input]\n{guard}\n```")
    with pytest.raises(AssertionError, match=r"a sentence .* the book's own example"):
        exec(cell.source, {"λ": 2})
    (taught,) = convert(f"```{{code-cell}}\n{guard}\n```")
    assert taught.source == guard


def test_a_sketch_is_headed_as_one(convert):
    (cell,) = convert("```{prf:proof}\n:class: dropdown sketch\nRoughly so.\n```")
    assert cell.source.startswith("> **Sketch of a proof**")


def test_an_equation_in_a_proof_has_its_number(convert):
    proof = "````{prf:proof}\nSo\n\n```{math}\n:label: eq-in\n\nx\n```\n````\n\n"
    (cell,) = convert(proof + "$$\ny\n$$ (eq-out)\n\nBy {eq}`eq-in`.")
    for part in (r"> x \tag{2.1}", r"y \tag{2.2}", "By [(2.1)]"):
        assert cell.source.count(part) == 1


def test_citations_are_written_out_and_listed(convert):
    text, works = convert("{cite:t}`one` {cite:p}`one,three`")
    assert text.source == "Klefsjö (1983) (Klefsjö, 1983, A *et al.*, 2000)"
    assert works.source.count("\n- ") == 2


@pytest.mark.slow
def test_a_number_is_the_one_at_its_place_in_the_page(convert):
    step = "```{{code-cell}}\nx = {}\n```\n\nIt is {{eval}}`x`.\n\n"
    text = step.format(1) + step.format("'T*'")
    assert [cell.source for cell in convert(text)[1::2]] == ["It is 1.", r"It is T\*."]
    # The record of the first page must not serve for a changed one.
    assert convert(step.format(3))[1].source == "It is 3."


def test_a_solution_and_plotting_code_are_folded(convert):
    exercise, heading, code = convert(
        "```{exercise} Add\n:label: ex\n\nDo it.\n```\n\n"
        "```{solution-start} ex\n:class: dropdown\n```\n\n"
        "```{code-cell}\n:tags: [hide-input]\n1 + 1\n```\n\n```{solution-end}\n```\n"
    )
    assert exercise.source == "### Exercise 2.1: Add\n\nDo it."
    assert heading.metadata["jp-MarkdownHeadingCollapsed"]
    assert code.metadata.jupyter.source_hidden


def test_a_notebook_is_renewed_until_a_reader_edits_it(tmp_path):
    path = tmp_path / "page.ipynb"
    for version in ("old", "new"):
        save(v4.new_notebook(cells=[v4.new_code_cell(version)]), path)
    notebook = nbformat.read(path, as_version=4)
    assert notebook.cells[0].source == "new"
    notebook.cells[0].source = "mine"
    nbformat.write(notebook, path)
    save(v4.new_notebook(cells=[v4.new_code_cell("newer")]), path)
    assert nbformat.read(path, as_version=4).cells[0].source == "mine"


def test_an_assignment_is_never_overwritten(tmp_path):
    for name in ("begun", "new"):
        (tmp_path / f"{name}.ipynb").write_text("blank")
    folder = tmp_path / "assignments"
    folder.mkdir()
    (folder / "begun.ipynb").write_text("work")
    copy_missing(tmp_path, folder)
    contents = {path.stem: path.read_text() for path in folder.iterdir()}
    assert contents == {"begun": "work", "new": "blank"}
