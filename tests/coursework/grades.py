"""What grading reads and writes, as an instructor's own programs would see it."""

import csv
import io
import json
import zipfile
from pathlib import Path

# These are frozen, and the numbers in the notebooks are typed in. Never remake them.
FORMAT_1 = Path(__file__).parent / "handed-in/format-1"
# What the second release wrote: a notebook of each assignment, and marked folders.
WITH_RECORD = Path(__file__).parent / "handed-in/with-record"
RELEASED = sorted(path.parent.name for path in FORMAT_1.glob("*/*.zip"))


def read_grades(out, name="grades.csv", encoding="utf-8-sig", delimiter=","):
    with (out / name).open(encoding=encoding, newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def save_grades(out, rows, encoding="utf-8-sig", delimiter=","):
    with (out / "grades.csv").open("w", encoding=encoding, newline="") as file:
        table = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
        table.writeheader()
        table.writerows(rows)


def format_1(name):
    """A notebook of the first release, with right answers."""
    (path,) = (FORMAT_1 / name).glob("*.zip")
    with zipfile.ZipFile(path) as archive:
        return json.loads(archive.read(f"{name}.ipynb"))


def second_release():
    """Its notebooks, with right answers, by assignment."""
    with zipfile.ZipFile(WITH_RECORD / "notebooks.zip") as archive:
        return {Path(n).stem: json.loads(archive.read(n)) for n in archive.namelist()}


def zipped(members):
    """The bytes of a zip."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()
