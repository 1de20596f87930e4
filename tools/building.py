"""Bring the site up to date, doing no more than a change calls for.

Pages run first, and Sphinx only sets what they computed. Sphinx's own incremental build
forgets that a page failed, and leaves other pages' references as they were. So it is
trusted only after a success, and only if no page's outline has changed.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from tools import addresses, assignments, drafts, fingerprints, wheel
from tools.contents import ROOT, Page, checkout_environment, pages
from tools.notebooks.writing import write_notebooks
from tools.running import Records

# What one page can show of another: headings, labels, numbered things and citations.
OUTLINE = re.compile(
    r"^#+ .*|^\s*(?:`{3,}|:{3,})\{(?!code-cell).*|^\s*caption:|\{cite[\w:]*\}`[^`]*`|"
    + drafts.LABEL.pattern,
    re.MULTILINE,
)
DOWNLOAD = re.compile(r'download="[^"]*"')


def build(out: Path, only: Sequence[str] = (), clean: bool = False) -> bool:
    """Build into `out`/_build/html, and return whether that succeeded."""
    folder = out / "_build"
    site, stamp = folder / "html", folder / "built.json"
    book = [page for page in pages() if not only or page.name in only]
    frame, sources = fingerprints.of_frame(), _sources(book)

    # Until this build has succeeded, nothing may say that the site is built.
    last = _take_stamp(stamp)
    if clean:
        _remove(folder, "executed", "html")
    if (last.get("frame"), last.get("site")) != (frame, fingerprints.of_site(site)):
        last = {}
    if last.get("sources") == sources:
        print("The book is up to date.")
        stamp.write_text(json.dumps(last), encoding="utf-8")
        return True

    notebooks = [page for page in book if page.is_notebook]
    records = Records(folder / "executed").update(notebooks)
    if len(records) < len(notebooks):
        return False

    outline = _outline(book, records)
    afresh = bool(only) or outline != last.get("outline")
    if afresh:
        _remove(folder, "html", ".doctrees", "jupyter_execute")
    else:
        # Sphinx would go by the files' times, which a copy can set back.
        for page in book:
            if sources[page.name] != last["sources"][page.name]:
                (folder / f".doctrees/{page.file}.doctree").unlink(missing_ok=True)
    with ThreadPoolExecutor() as pool:
        jobs = [pool.submit(_typeset, out, only)]
        if afresh and not only:
            jobs.append(pool.submit(_add_assignments, site))
        _remove(site, "notebooks", "colab")
        write_notebooks(records, site / "notebooks", "download")
        if addresses.repository():
            write_notebooks(records, site / "colab", "colab")
        wheel.publish(site)
    if not all(job.result() for job in jobs):
        return False

    if (fingerprints.of_frame(), _sources(book)) != (frame, sources):
        print("The sources changed during the build; run it again.", file=sys.stderr)
        return False
    built = {"frame": frame, "sources": sources, "outline": outline}
    built["site"] = fingerprints.of_site(site)
    stamp.write_text(json.dumps(built), encoding="utf-8")
    return True


def _sources(book: Sequence[Page]) -> dict[str, str]:
    return {page.name: fingerprints.digest(page.text) for page in book}


def _outline(book: Sequence[Page], records: Mapping[str, NotebookNode]) -> str:
    marks = [[mark[0] for mark in OUTLINE.finditer(page.text)] for page in book]
    downloads = [DOWNLOAD.findall(str(records[name])) for name in sorted(records)]
    return fingerprints.digest(list(_sources(book)), marks, downloads)


def _typeset(out: Path, only: Sequence[str]) -> bool:
    program = "import tools; from jupyter_book.cli.main import main; main()"
    options = ["--path-output", str(out), "--warningiserror", "--keep-going"]
    if not only:
        return _run_python("-c", program, "build", str(ROOT), *options)
    with tempfile.TemporaryDirectory(prefix="lifedist-draft-") as draft:
        drafts.stage(Path(draft), only)
        return _run_python("-c", program, "build", draft, *options)


def _add_assignments(site: Path) -> bool:
    if not (ROOT / "coursework").is_dir():
        return True
    done = _run_python("-m", "tools.coursework", "students", f"--out={site}/coursework")
    assignments.add_own_names(site)
    return done


def _run_python(*arguments: str) -> bool:
    command = [sys.executable, *arguments]
    return subprocess.call(command, cwd=ROOT, env=checkout_environment()) == 0


def _remove(folder: Path, *names: str) -> None:
    for name in names:
        if (folder / name).exists():
            shutil.rmtree(folder / name)


def _take_stamp(path: Path) -> dict[str, Any]:
    """Read and delete what the last successful build was made from."""
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):
        return {}
    finally:
        path.unlink(missing_ok=True)
