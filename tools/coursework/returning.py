"""Write what goes back to the class: the marks, the filled export and the feedback."""

import hashlib
import shutil
import zipfile
from pathlib import Path, PurePosixPath

from . import feedback, gradebook, places, summary
from .exports import Export
from .gradebook import Outcome
from .text import as_text, page, points, slug, write_csv
from .typed import Grades, Row

LATEST = "final"
_DIGEST = ".copied"  # tells a copy that may be replaced from a folder that may not


def write(grades: Grades, export: Export | None, outcome: Outcome) -> list[Path]:
    """Write a new numbered folder, and copy it to each `final`. Return them all."""
    copies = [run / LATEST for run in _runs(grades)]
    for copy in copies:
        _clear(copy)
    folder = places.new_folder(grades.folder / LATEST, always_numbered=True)
    write_csv(folder / "marks.csv", _marks(grades, export, outcome))
    with zipfile.ZipFile(folder / "feedback.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in _feedback(grades, outcome).items():
            is_notebook = name.lower().endswith(".ipynb")
            archive.writestr(name, feedback.as_notebook(text) if is_notebook else text)
    if export:
        export.write(folder / "upload.csv")
    (folder / "summary.html").write_text(summary.final(grades, outcome), "utf-8")
    report = gradebook.report(grades, export, outcome)
    (folder / "report.txt").write_text(page(report), "utf-8")
    for copy in copies:
        shutil.copytree(folder, copy)
        (copy / _DIGEST).write_text(_digest(copy), "utf-8")
    return [folder, *copies]


def _runs(grades: Grades) -> list[Path]:
    """This run and those that it regraded, in which no `final` may go stale."""
    run, seen = grades.folder.resolve(), grades.record.seen
    earlier = places.runs_before(run)
    if seen is not None:
        earlier = [one for one in earlier if one.name in seen]
    wanted = [one for one in earlier if one == earlier[0] or (one / LATEST).exists()]
    return [grades.folder, *wanted]


def _clear(copy: Path) -> None:
    """Make way. What is not a mere copy is kept: an older release's, or an edit."""
    if not copy.exists():
        return
    stamp, first = copy / _DIGEST, copy.with_name(f"{LATEST}-1")
    if stamp.is_file() and stamp.read_text("utf-8") == _digest(copy):
        # On Windows, renaming fails as a whole if a file in it is open.
        shutil.rmtree(copy.rename(places.unused(copy.with_name(".replaced"))))
    elif stamp.is_file() or first.exists():
        copy.rename(places.unused(copy.with_name(f"{LATEST}-edited")))
    else:
        copy.rename(first)


def _digest(folder: Path) -> str:
    files = sorted(path for path in folder.rglob("[!.]*") if path.is_file())
    contents = [(path.name, path.read_bytes()) for path in files]
    return hashlib.sha256(ascii(contents).encode()).hexdigest()


def _marks(grades: Grades, export: Export | None, outcome: Outcome) -> list[list[str]]:
    names = [column.name for column in grades.columns]
    table = [["identifier", "name", "lms_id", "mark", "out_of", "late", *names, "file"]]
    table[0] += ["gradebook"] if export else []
    for given in outcome.marked:
        entry, scores = given.final.row.entry, given.final.scores
        cells = [entry.identifier, entry.owner.name, entry.owner.lms_id]
        cells += [points(given.mark), points(grades.out_of)]
        cells += ["late" if entry.owner.late else ""]
        cells += [*(points(scores.get(name)) for name in names), entry.file]
        cells += [given.shown] if export else []
        table.append(list(map(as_text, cells)))
    return table


def _feedback(grades: Grades, outcome: Outcome) -> dict[str, str]:
    """By file name. A row with no mark has feedback too, if it has a comment."""
    texts = [(one.final.row, feedback.final(one, grades)) for one in outcome.marked]
    marked = {row.place for row, _ in texts}
    for row in grades.rows:
        if row.place not in marked and "comment" in row.typed:
            texts.append((row, feedback.without_mark(row, grades.record)))
    files: dict[str, str] = {}
    for row, text in texts:
        name = _feedback_name(row)
        files[name] = f"{files[name]}\n\n{text}" if name in files else text
    return files


def _feedback_name(row: Row) -> str:
    entry = row.entry
    name = row.found.owner.feedback_name.encode(errors="replace").decode()
    if name and ".." not in PurePosixPath(name).parts:
        return name
    return f"{row.place:03}-{slug(entry.identifier or entry.owner.name)}.txt"
