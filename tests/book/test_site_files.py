"""What can be read off the built site without a browser."""

import functools
import re
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup

import lifedist
import lifedist.display
from tools.contents import pages
from tools.notebooks.references import numbered

PAGES = pages()
NOTEBOOKS = [page for page in PAGES if page.is_notebook]
CHAPTERS = [page for page in PAGES if page.number]
# The chapter for a reader's own data is a tool rather than a lesson.
LESSONS = [page for page in CHAPTERS if page.name != "your-data"]


def each(chosen):
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


@functools.cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@functools.cache
def anchors(path):
    return {element["id"] for element in parsed(path).select("[id]")}


@each(PAGES)
def test_links_and_anchors_lead_somewhere(site, page):
    path, broken = site / f"{page.file}.html", []
    for element in parsed(path).select("a[href], link[href], [src]"):
        link = element.get("href") or element.get("src", "")
        address = urlsplit(link)
        if address.scheme in ("http", "https", "mailto", "data"):
            continue
        target = (path.parent / unquote(address.path or path.name)).resolve()
        # A path from the root would break on Pages, which serves from a subfolder.
        if not (target.is_relative_to(site.resolve()) and target.is_file()) or (
            address.fragment and unquote(address.fragment) not in anchors(target)
        ):
            broken.append(link)
    assert broken == []


@each(PAGES)
def test_figures_have_alt_text(site, page):
    images = parsed(site / f"{page.file}.html").select("article img")
    alts = [image.get("alt", "").strip() for image in images]
    # Where there is no alt text, Sphinx puts the file's name.
    assert [alt for alt in alts if not alt or alt.endswith((".png", ".svg"))] == []


@each(LESSONS)
def test_a_lesson_has_explorers_figures_and_solved_exercises(site, page):
    article = parsed(site / f"{page.file}.html").article
    assert len(article.select(".ld-explorer:has(input[type=range])")) >= 2
    assert len(article.select("figure:has(.caption-text) img")) >= 4
    exercises = len(article.select(".admonition.exercise:not([id^=prob-])"))
    assert exercises >= 6
    assert len(article.select(".admonition.solution.dropdown")) == exercises


@each(CHAPTERS)
def test_a_chapter_asks_its_reader(site, page):
    article = parsed(site / f"{page.file}.html").article
    headings = [e.get_text() for e in article.select(".ld-check .ld-heading")]
    assert headings.count("Quick check") >= 4
    assert headings.count("Predict, then try") == article.text.count("Predict, then")
    problems = article.select(".admonition.exercise[id^=prob-]")
    assert len(problems) == 4
    assert all("Hint." in problem.get_text() for problem in problems)
    assert "{solution} prob-" not in page.text.replace("-start}", "}")


@each(CHAPTERS)
def test_every_figure_has_a_drawing_for_a_phone(site, page):
    path = site / f"{page.file}.html"
    sources = parsed(path).select("figure source")
    assert len(sources) == len(parsed(path).select("figure img"))
    assert all((path.parent / source["srcset"]).exists() for source in sources)


@each(NOTEBOOKS)
def test_the_download_is_a_notebook_in_plain_markdown(site, page):
    path = site / f"{page.file}.html"
    (button,) = parsed(path).select("a.btn-download-notebook-button")
    notebook = nbformat.read(path.parent / button["href"], as_version=4)
    nbformat.validate(notebook)
    kinds = [cell.cell_type for cell in notebook.cells]
    assert kinds.count("code") == 1 + page.text.count("{code-cell}")
    assert "fetch_lifedist(" in notebook.cells[0].source
    prose = "\n".join(c.source for c in notebook.cells if c.cell_type == "markdown")
    assert re.findall(r"(?m)\{[\w:]+\}`|```\{|^\(\S+\)=$", prose) == []


@each(NOTEBOOKS)
def test_a_notebook_numbers_things_as_the_site_does(site, page):
    article = parsed(site / f"{page.file}.html").article
    shown = [e.get_text().strip("# ") for e in article.select(".caption-number, .eqno")]
    assert [name for _, name in numbered(page) if name] == shown


def test_the_reference_covers_the_public_names(site):
    public = {f"lifedist.{name}" for name in lifedist.__all__}
    public |= {f"lifedist.display.{name}" for name in lifedist.display.__all__}
    listed = anchors(site / "chapters/api.html")
    assert public - listed - {name.rpartition(".")[0] for name in listed} == set()


@each(NOTEBOOKS)
def test_no_html_output_needs_a_tex_engine(site, page):
    """Colab has none there. A reader's notebook shows what the build recorded."""
    record = nbformat.read(site.parent / f"executed/{page.name}.ipynb", as_version=4)
    outputs = [o for cell in record.cells for o in cell.get("outputs", [])]
    html = "".join(o.get("data", {}).get("text/html", "") for o in outputs)
    shown = BeautifulSoup(html, "html.parser")
    # The converter sets a command that it does not know as a name.
    assert re.findall(r"\\[(\[a-zA-Z].{0,40}|\$[^$]+\$", shown.get_text()) == []
    assert shown.select("merror") == []
