"""The instructor's whole job by the documented commands, as near to Windows as we can.

The code page is a legacy one, processes are spawned, and paths have spaces and accents.
"""

import json
import shutil
import subprocess
import sys
import zipfile

import nbformat
import pytest
from bs4 import BeautifulSoup

import lifedist as ld
from lifedist.coursework import personalise
from tests.coursework.grades import read_grades, save_grades, zipped
from tests.windows import AWKWARD_FOLDER, like_windows
from tools.coursework import masters

pytestmark = pytest.mark.slow

EXPORT = """\
Student,ID,SIS User ID,SIS Login ID,Section,Pumps (8)
    Points Possible,,,,,50.00
"学生, A",101,0071,sa,Main,
"B, Student",102,0072,sb,Main,
"C, Student",103,0073,sc,Main,
"D, Student",104,0074,sd,Main,
"""


def test_from_a_variant_and_a_zipped_class_to_the_gradebook(pumps, tmp_path):
    book, private = tmp_path / AWKWARD_FOLDER, tmp_path / "cours privé"
    for part in "tools", "lifedist", "coursework":
        shutil.copytree(masters.ROOT / part, book / part)
    shutil.copy(masters.ROOT / "requirements-teach.txt", book)
    private.mkdir()
    variant = shutil.copy(masters.MASTERS / f"{pumps.name}.md", private / "pumps.md")

    def command(*arguments):
        started = [sys.executable, "-m", "tools.coursework", *arguments]
        done = subprocess.run(
            started, cwd=book, env=like_windows(), capture_output=True
        )
        assert done.returncode == 0, done.stderr.decode("latin-1")
        return done.stdout.decode("latin-1")

    command("students", f"--out={private}")
    command("build", variant, "--course-key=été")
    assert (book / "_build/coursework/pumps/autograder/pumps-autograder.zip").is_file()
    blank = nbformat.read(book / "_build/coursework/pumps/student/pumps.ipynb", 4)
    assert nbformat.read(private / f"{pumps.name}.ipynb", 4) == pumps.assignment.student

    def work(identifier, answers):
        filled = pumps.filled(answers, identifier, "été", "Use 75 days; λ.", blank)
        return nbformat.writes(filled)

    right = pumps.right | {"pumps": 'print("λ")\n' + pumps.right["pumps"]}
    download = {
        "学生a_101_9001_pumps.ipynb": work("0071", right),
        "bstudent_LATE_102_9002_pumps.zip": zipped(
            {"pumps.ipynb": work("0072", right | {"first_failure": "first_rho = 1"})}
        ),
        "cstudent_103_9003_pumps.pdf": "%PDF",
    }
    (private / "la classe.zip").write_bytes(zipped(download))
    assert "Rows: 3; to look at: 1." in command(
        "grade", variant, private / "la classe.zip"
    )
    out = book / "grades/pumps"
    rows = read_grades(out)
    assert [(row["status"], row["total"], row["late"]) for row in rows] == [
        ("ok", "40", ""),
        ("ok", "35", "late"),
        ("not a notebook", "", ""),
    ]

    page = BeautifulSoup((out / "written-advice.html").read_bytes(), "html.parser")
    fit = ld.fit(ld.LinearFailureRate, personalise(pumps.name, "0072", "été").lifetimes)
    second = page.select("article")[1]
    assert "Use 75 days; λ." in second.text
    assert f"safe_age{fit.dist.ppf(0.05):.4g}" in second.text
    summary = BeautifulSoup((out / "summary.html").read_bytes(), "html.parser").text
    assert "in series, both a and b" in summary
    assert "0071" in summary.partition("Nearly identical")[2]

    rows[0] |= {"referee_report": "5,5", "advice": "4", "comment": "Très bien"}
    rows[1] |= {"referee_report": "3", "advice": "2", "first_failure": "1"}
    rows[0] |= {"name": "??a", "file": "??a_101_9001_pumps.ipynb", "identifier": "71"}
    save_grades(out, rows, "cp1252", ";")
    (private / "export.csv").write_text(EXPORT, "utf-8")
    said = command("gradebook", variant, f"--export={private / 'export.csv'}")
    assert "D, Student" in said.partition("Handed in nothing")[2]
    uploaded = read_grades(out / "final", "upload.csv")
    assert [row["Pumps (8)"] for row in uploaded] == ["50.00", "49.5", "41", "", ""]
    assert uploaded[1]["Student"] == "学生, A"
    with zipfile.ZipFile(out / "final/feedback.zip") as archive:
        first, second = (archive.read(name).decode() for name in archive.namelist())
        assert archive.namelist() == [
            "学生a_101_9001_pumps.ipynb",
            "bstudent_LATE_102_9002_feedback.txt",
        ]
    nbformat.validate(json.loads(first))
    assert "Final mark: 49.5 of 50" in first and "Très bien" in first
    assert "Final mark: 41 of 50" in second and "Handed in late" in second
