"""The build, run on toy books that have the real book's configuration.

Every command has a legacy code page, and a folder with spaces and accents in its name.
"""

import io
import json
import os
import re
import shutil
import subprocess
import sys
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import nbformat
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.windows import AWKWARD_FOLDER, like_windows

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[2]
SAMPLER = (Path(__file__).parent / "toy/sampler.md").read_text(encoding="utf-8")
HEADER = SAMPLER[: SAMPLER.index("```")]
COMMAND = [sys.executable, "tools/book.py"]


@pytest.fixture
def folder(tmp_path):
    return tmp_path / AWKWARD_FOLDER


def cell(code, tags=""):
    return f"```{{code-cell}} ipython3\n:tags: [{tags}]\n{code}\n```\n\n"


def make_book(folder, **pages):
    for name in ("_ext", "_static", "tools", "lifedist"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("_config.yml", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, folder)
    (folder / "references.bib").write_text(
        "@article{toy, author={Ann Smith}, title={Toy}, journal={J}, year={2000}}"
    )
    (folder / "chapters").mkdir()
    pages = {"intro": "# Front", **pages}
    pages["bibliography"] = "# Bibliography\n\n```{bibliography}\n```"
    for name, text in pages.items():
        (folder / f"chapters/{name}.md").write_text(text, encoding="utf-8")
    chapters = "".join(f"- file: chapters/{name}\n" for name in list(pages)[1:])
    (folder / "_toc.yml").write_text(
        f"format: jb-book\nroot: chapters/intro\nchapters:\n{chapters}"
    )


def run(folder, *arguments, **environment):
    return subprocess.run(
        [*COMMAND, *arguments],
        cwd=folder,
        env=like_windows(**{"LIFEDIST_REPOSITORY": "", **environment}),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        timeout=600,
    )


@contextmanager
def serving(folder, **environment):
    """Yield what `serve` printed before it listened, and the page that it serves."""
    with subprocess.Popen(
        [*COMMAND, "serve", "--port", "0"],
        cwd=folder,
        env=like_windows(**environment),
        stdout=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    ) as server:
        try:
            log, address = "", None
            for line in server.stdout:
                log += line
                if address := re.search(r"http://127\.0\.0\.1:\d+/", line):
                    break
            assert address, log
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with direct.open(f"{address[0]}chapters/page.html") as response:
                yield log, response.read().decode()
        finally:
            server.terminate()


def test_a_failing_cell_fails_every_build(folder):
    make_book(folder, page=HEADER + cell("λ = 1 / 0"))
    for arguments in (["build"], ["build"], ["serve", "--port", "0"]):
        result = run(folder, *arguments)
        assert result.returncode != 0
        assert "ZeroDivisionError" in result.stdout


QUIET_FAULTS = {
    "wrote to stderr:\nhidden": cell(
        "import sys; print('hidden', file=sys.stderr)", "remove-output"
    ),
    "or 1` wrote to stderr": "{eval}`__import__('warnings').warn('x') or 1`\n\n",
    "gave None": "{eval}`None`\n\n",
    "failed: NameError": "{eval}`undefined`\n\n",
}
FAULTS_OF_THE_SITE = {
    "cannot be named '../up.csv'": cell(
        "from lifedist.display import download\ndownload('../up.csv', 'x')"
    ),
    "two downloads are named 'a.csv'": cell(
        "display(download('a.csv', 'x'), download('a.csv', 'y'))"
    ),
    "undefined label: 'nowhere'": "{ref}`nowhere`\n\n",
}
REMOVED = {"failed: AssertionError": cell("assert False", "remove-cell")}


@pytest.mark.parametrize("faults", [QUIET_FAULTS, FAULTS_OF_THE_SITE, REMOVED])
def test_faults_that_no_reader_would_see_fail_every_build(folder, faults):
    make_book(folder, page=HEADER + "".join(faults.values()))
    for _ in range(2):
        result = run(folder, "build")
        assert result.returncode != 0
        assert [fault for fault in faults if fault not in result.stdout] == []


def test_only_the_page_that_changed_runs_again(folder):
    def page(number, heading="Old"):
        code = f"from lifedist.display import download\ndownload('n.csv', '{number}')"
        return f"{HEADER}(far)=\n## {heading}\n\n{cell(code)}"

    def build():
        result = run(folder, "build")
        assert result.returncode == 0, result.stdout
        return set(re.findall(r"Ran (\w+)", result.stdout))

    make_book(folder, page=page(1), other=HEADER + cell("2 + 2") + "See {ref}`far`.")
    source, site = folder / "chapters/page.md", folder / "_build/html/chapters"
    assert build() == {"page", "other"}

    # A file copied back from a backup has an old time.
    source.write_text(page(2), encoding="utf-8")
    os.utime(source, (0, 0))
    assert build() == {"page"}
    assert (site / "n.csv").read_text() == "2"

    source.write_text(page(2, "Newer"), encoding="utf-8")
    assert build() == set()
    assert 'std-ref">Newer<' in (site / "other.html").read_text(encoding="utf-8")

    (folder / "requirements.txt").write_text("numpy==2.0.0")
    assert build() == {"page", "other"}


def test_serve_rebuilds_when_the_package_or_a_setting_changes(folder):
    code = cell("import os\nfrom lifedist.toy import WORD")
    prose = "It is {eval}`WORD` and {eval}`os.environ['LIFEDIST_SIZE']`."
    make_book(folder, page=HEADER + code + prose)
    for word, size, reused in [
        ("old", "small", False),
        ("old", "small", True),
        ("new", "small", False),
        ("new", "paper", False),
    ]:
        (folder / "lifedist/toy.py").write_text(f"WORD = {word!r}")
        with serving(folder, LIFEDIST_SIZE=size) as (log, page):
            assert f"It is {word} and {size}." in page
            assert ("The book is up to date" in log) == reused


def test_a_draft_runs_only_the_pages_named(folder):
    broken = HEADER + "(far)=\n## Far\n\n$$x$$ (eq-far)\n\n" + cell("1 / 0")
    links = "See {ref}`far`, [this](far), {eq}`eq-far`, {term}`B10` and {doc}`broken`."
    make_book(folder, page=HEADER + cell("2 + 2") + links, broken=broken)
    result = run(folder, "build", "--only", "page", "--out", "draft")
    assert result.returncode == 0, result.stdout
    html = (folder / "draft/_build/html/chapters/page.html").read_text("utf-8")
    # No repository is set, so nothing may lead to one.
    assert "btn-launch-button" not in html
    assert "btn-colab-button" not in html
    assert "btn-source-repository-button" not in html
    assert not (folder / "_build").exists()


@pytest.fixture(scope="module")
def sampler(tmp_path_factory):
    """The sampler's site, built by a user whose own python3 kernel is broken."""
    folder = tmp_path_factory.mktemp("sampler") / AWKWARD_FOLDER
    make_book(folder, page=SAMPLER)
    kernel = folder / "jupyter/kernels/python3/kernel.json"
    kernel.parent.mkdir(parents=True)
    argv = [sys.executable, "-c", "raise SystemExit(1)"]
    kernel.write_text(json.dumps({"argv": argv, "display_name": "x", "language": "x"}))
    data = str(folder / "jupyter")
    settings = {"JUPYTER_DATA_DIR": data, "JUPYTER_PATH": data}
    settings["LIFEDIST_REPOSITORY"] = "https://github.com/someone/book.git"
    result = run(folder, "build", **settings)
    assert result.returncode == 0, result.stdout
    return folder / "_build/html"


def test_inline_values_are_plain_text_from_this_python(sampler):
    html = (sampler / "chapters/page.html").read_text(encoding="utf-8")
    assert "A third is 0.333, and it’s &lt;b&gt;plain." in html
    assert f"{Path(sys.prefix).name}. See" in html
    assert "Sketch of a proof. Roughly so." in html
    # This one follows a cell that ends in a semicolon.
    assert "The slope is 0.33." in html


def test_the_sampler_works_on_a_phone_in_the_dark(sampler, visit):
    phone = {"viewport": {"width": 390, "height": 800}, "color_scheme": "dark"}
    seen = visit(sampler, "chapters/page.html", **phone)
    seen.page.wait_for_selector("mjx-container")
    assert seen.page.locator(".ld-explorer").count() == 2
    assert seen.stuck_sliders() == []
    assert seen.page.evaluate("document.documentElement.scrollWidth") == 390
    backgrounds = seen.page.locator(".text_html").evaluate_all(
        "all => all.map(e => getComputedStyle(e).backgroundColor)"
    )
    assert set(backgrounds) == {"rgba(0, 0, 0, 0)"}
    proof = seen.page.get_by_text("The survival functions multiply.")
    expect(proof).to_be_hidden()
    seen.page.get_by_text("Show the proof").press("Enter")
    expect(proof).to_be_visible()
    figure = seen.page.locator("figure img")
    assert figure.evaluate("e => e.currentSrc").endswith("-phone.png")
    # What is see-through in the figure shows the dark page, and not a slab.
    figure.scroll_into_view_if_needed()
    pixels = np.asarray(Image.open(io.BytesIO(figure.screenshot())).convert("L"))
    assert np.median(pixels) < 40
    assert pixels.max() > 180
    expect(seen.page.locator("div.math.ld-scrolls")).to_have_count(1)
    assert seen.problems == []


def test_the_buttons_lead_to_the_notebook(sampler, visit):
    page = visit(sampler, "chapters/page.html").page
    assert page.locator("a.btn-launch-button").get_attribute("href") == (
        "https://mybinder.org/v2/gh/someone/book/HEAD"
        "?urlpath=lab/tree/notebooks/page.ipynb"
    )
    assert page.locator("a.btn-colab-button").get_attribute("href") == (
        "https://colab.research.google.com/github/someone/book"
        "/blob/built-notebooks/notebooks/page.ipynb"
    )
    assert page.locator("a.ld-colab").get_attribute("href") == (
        "https://colab.research.google.com/github/someone/book"
        "/blob/built-notebooks/coursework/toy.ipynb"
    )
    page.get_by_label("Download this page", exact=True).hover()
    with page.expect_download() as saved:
        page.get_by_role("link", name=".ipynb").click()
    notebook = nbformat.read(saved.value.path(), as_version=4)
    assert "**Fig. 1** The slope is 0.33." in [cell.source for cell in notebook.cells]
    assert '"https://someone.github.io/book/")' in notebook.cells[0].source
    on_colab = nbformat.read(sampler / "colab/page.ipynb", as_version=4)
    assert "[Theorem 1](#scrollTo=" in "".join(cell.source for cell in on_colab.cells)


def test_a_computed_download_becomes_a_file(sampler):
    html = (sampler / "chapters/page.html").read_text(encoding="utf-8")
    assert 'href="toy%20table.csv">The table</a>' in html
    assert (sampler / "chapters/toy table.csv").read_text("utf-8") == "n,α\n1,2\n"


def test_the_pdf_loses_nothing_that_scrolls_or_folds(sampler, chromium_path):
    command = [sys.executable, "-m", "tools.pdf"]
    subprocess.run(command, cwd=sampler.parents[1], env=like_windows(), check=True)
    sheets = PdfReader(sampler.parent / "book.pdf").pages
    texts = [" ".join(sheet.extract_text().split()) for sheet in sheets]
    whole = " ".join(texts)
    # The end of a long line, a wide table's last column, a still and a solution.
    for part in ("lastword", "n = 11", "h(0) = 0.1", "slope b: 1", "The total is 2"):
        assert part in whole
    for part in (
        "Which hazard is constant?",
        "The Rayleigh",
        "multiply",
        "The answer is 0.333",
    ):
        assert part in whole
    number = int(re.search(r"A sampler (\d+)", texts[1])[1])
    assert texts[number - 1].startswith(f"{number} A sampler")
