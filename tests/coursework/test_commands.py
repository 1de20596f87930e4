"""The commands, from the masters to the CSV."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from lifedist.coursework._cases import parse
from tests.coursework.grades import (
    FORMAT_1,
    RELEASED,
    format_1,
    read_grades,
    second_release,
)
from tools.coursework import cli, masters
from tools.coursework.text import as_text, from_text

NAME = "linear-failure-rate"


def grade(assignment, folder, out, *options):
    assert cli.main(["grade", assignment, str(folder), f"--out={out}", *options]) == 0
    return read_grades(out)


@pytest.mark.slow
@pytest.mark.parametrize("name", RELEASED)
def test_work_handed_in_under_format_1_keeps_its_marks(courses, name, tmp_path):
    (row,) = grade(name, FORMAT_1 / name, tmp_path / "out")
    assert (row["status"], row["details"], row["total"]) == ("ok", "", "40")
    for question in format_1(name)["metadata"]["otter"]["tests"]:
        assert float(row[question]) == courses(name).points[question]
    for question in "referee_report", "advice":
        assert "Frozen answer" in (tmp_path / f"out/written-{question}.txt").read_text()


@pytest.mark.slow
def test_a_manuscript_of_the_second_release_keeps_its_marks(tmp_path):
    (tmp_path / "work.ipynb").write_text(json.dumps(second_release()["sixth-paper"]))
    (row,) = grade("sixth-paper", tmp_path / "work.ipynb", tmp_path / "out")
    assert (row["status"], row["total"]) == ("ok", "40")
    page = (tmp_path / "out/written-referee_report.html").read_text("utf-8")
    assert "<math" in page.partition("claim ")[2].partition(", corrected")[2]


@pytest.mark.slow
@pytest.mark.parametrize("name", RELEASED)
def test_the_checks_inside_work_handed_in_still_run(courses, name):
    ran = set()
    for question, source in format_1(name)["metadata"]["otter"]["tests"].items():
        for case in parse(source):
            case.run(courses(name).solved[question])
            ran.add(question)
    assert len(ran) == 7


@pytest.mark.slow
def test_only_a_student_who_was_warned_loses_marks_for_ignoring_rng(pumps, tmp_path):
    code = pumps.right["early_power"].replace("rng.exp", "np.random.exp")
    pumps.save(tmp_path / "class/new.ipynb", {"early_power": code})
    old = format_1(NAME)
    (cell,) = [c for c in old["cells"] if "def early_power" in "".join(c["source"])]
    cell["source"] = code
    (tmp_path / "class/old.ipynb").write_text(json.dumps(old))
    rows = grade(NAME, tmp_path / "class", tmp_path / "out")
    assert [row["early_power"] for row in rows] == ["0", "6"]


@pytest.mark.slow
def test_a_class_with_every_kind_of_trouble(courses, tmp_path, capsys):
    pumps, folder = courses(NAME), tmp_path / "class"
    some = {q: pumps.right[q] for q in ("first_failure", "early_pvalue", "pumps")}
    first = {"first_failure": some["first_failure"]}
    pumps.save(folder / "blank_1_1_x.ipynb", {}, identifier="example-001")
    pumps.save(folder / "syntax_2_2_x.ipynb", first | {"pumps": "fit("})
    pumps.save(folder / "anonymous_3_3_x.ipynb", some, identifier="")
    pumps.save(folder / "=1+1_4_4_x.ipynb", first, identifier="=1+1", written="\x1b[2J")
    pumps.save(folder / "twin_5_5_x.ipynb", first, identifier="example-005")
    pumps.save(folder / "twin_6_6_x.ipynb", {}, identifier="example-005")
    pumps.save(folder / "key_7_7_x.ipynb", some, identifier="example-007", key="other")
    courses("two-sample-ifr").save(
        folder / "lost_8_8_x.ipynb", {}, identifier="example-008"
    )
    (folder / "corrupt_9_9_x.ipynb").write_text('{"cells": [')
    misnamed = first["first_failure"].replace("first_rho", "firstRho")
    pumps.save(folder / "typo_10_1_x.ipynb", {"first_failure": misnamed}, identifier=10)
    before = {path: path.read_bytes() for path in folder.iterdir()}

    out = tmp_path / "out"
    rows = {int(row["lms_id"]): row for row in grade(NAME, folder, out)}
    assert {key: (row["status"], row["total"]) for key, row in rows.items()} == {
        1: ("ok", "0"),
        2: ("syntax error", "5"),
        3: ("missing identifier; error", "10"),
        4: ("ok", "5"),
        5: ("duplicate", "5"),
        6: ("duplicate", "0"),
        7: ("wrong course key", "16"),
        8: ("wrong assignment", ""),
        9: ("corrupt file", ""),
        10: ("answer not found", "3"),
    }
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
    assert "[10/10]" in capsys.readouterr().out
    assert [rows[4][column][:5] for column in ("identifier", "name", "file")] == [
        "'=1+1"
    ] * 3
    assert (rows[7]["pumps"], rows[7]["ceiling"], rows[7]["advice"]) == ("6", "0", "")
    assert "twin_6_6" in rows[5]["details"]

    feedback = {
        key: (out / row["feedback"]).read_text("utf-8") for key, row in rows.items()
    }
    assert "1. The first failure in a station / first_failure: 5 of 5" in feedback[2]
    assert "9. Your advice on the pumps: marked by hand" in feedback[2]
    assert "was never closed" in feedback[2]
    assert "duplicate" in feedback[5] and "twin_6_6" not in feedback[5]
    assert "it is two-sample-ifr" in feedback[8]
    assert r"\x1b[2J" in (out / "written-advice.txt").read_text("utf-8")


@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-1", "@A1", " =1", "＝1", "\t=1", "\r=1"]
)
def test_no_cell_starts_a_formula(text):
    assert as_text(text)[0] in "'\\"
    assert as_text("example-001") == "example-001"
    assert from_text(as_text(text)) == text or not text.isprintable()


def test_grading_again_leaves_the_first_marks_alone(tmp_path):
    (tmp_path / "class").mkdir()
    (tmp_path / "class/cut.ipynb").write_text("{")
    grade(NAME, tmp_path / "class", tmp_path / "out")
    (tmp_path / "out/grades.csv").write_text("typed\nin")
    grade(NAME, tmp_path / "class", tmp_path / "out")
    assert (tmp_path / "out/grades.csv").read_text() == "typed\nin"
    assert "corrupt file" in (tmp_path / "out-2/grades.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["rayleigh", "empty"], "compound-rayleigh, deshpande-kochar, "),
        (["variant.md", "empty"], "there is no master at variant.md"),
        ([NAME, "absent"], "absent is not a folder"),
        ([NAME, "empty"], "there is nothing in empty"),
        ([NAME, "."], "is among the submissions"),
    ],
)
def test_a_mistaken_command_is_explained(
    tmp_path, monkeypatch, capsys, arguments, complaint
):
    monkeypatch.chdir(tmp_path)
    Path("empty").mkdir()
    assert cli.main(["grade", *arguments]) == 2
    assert complaint in capsys.readouterr().err
    assert os.listdir() == ["empty"]


def test_a_mistyped_folder_is_reported_before_anything_slow_is_imported():
    code = (
        "import sys; from tools.coursework import cli; "
        f"assert cli.main(['grade', '{NAME}', 'absent']) == 2; "
        "assert not {'numpy', 'yaml', 'nbformat', 'otter'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], cwd=masters.ROOT, check=True)


def test_only_the_autograders_need_otter(tmp_path, monkeypatch, capsys):
    for name in "otter", "pandas":
        monkeypatch.setitem(sys.modules, name, None)
    assert cli.main(["students", f"--out={tmp_path}", NAME]) == 0
    assert cli.main(["build", f"--out={tmp_path}"]) == 2
    assert "python tasks.py setup teach" in capsys.readouterr().err


def test_notebooks_are_renewed_unless_someone_has_worked_in_them(courses, tmp_path):
    worked = courses(NAME).save(tmp_path / f"{NAME}.ipynb", {}).read_bytes()
    outdated = courses("two-sample-ifr").assignment.student
    nbformat.write(outdated, tmp_path / "compound-rayleigh.ipynb")
    assert cli.main(["students", "--out", str(tmp_path)]) == 0
    assert sorted(path.stem for path in tmp_path.iterdir()) == masters.names()
    assert (tmp_path / f"{NAME}.ipynb").read_bytes() == worked
    renewed = nbformat.read(tmp_path / "compound-rayleigh.ipynb", 4)
    assert renewed == courses("compound-rayleigh").assignment.student


@pytest.mark.skipif(
    not shutil.which("make") and not os.environ.get("REQUIRE_ALL_TESTS"),
    reason="make is not installed",
)
@pytest.mark.parametrize(
    ("target", "settings", "arguments"),
    [
        (
            "grade",
            "ASSIGNMENT=@|SUBMISSIONS=@|COURSE_KEY=@|GRADES=@|TIME_LIMIT=90",
            "grade|--course-key=@|--out=@|--seconds=90|--|@|@",
        ),
        ("coursework", "COURSE_KEY=@", "build|--course-key=@"),
        ("coursework", "ASSIGNMENT=@", "build|--course-key=|--|@"),
        ("gradebook", "ASSIGNMENT=@|REPLACE=no", "gradebook|--|@"),
        (
            "gradebook",
            "ASSIGNMENT=@|GRADES=@|EXPORT=@|COLUMN=@|SCALE=yes|REPLACE=yes",
            "gradebook|--grades=@|--export=@|--column=@|--scale|--replace|--|@",
        ),
    ],
)
def test_make_passes_what_was_typed_as_text(tmp_path, target, settings, arguments):
    (tmp_path / "echo.py").write_text(
        "import json, sys; print(json.dumps(sys.argv[3:]))"
    )
    shutil.copy(masters.ROOT / "tools/coursework/targets.mk", tmp_path)
    (tmp_path / "Makefile").write_text(
        f'VENV_PYTHON := "{sys.executable}" echo.py\ninclude targets.mk\n'
    )
    text = """-a b's "c" $(d) $e `f`; #*"""
    command = ["make", "-s", "--no-print-directory", target]
    command += settings.replace("@", text).split("|")
    printed = subprocess.check_output(command, cwd=tmp_path)
    assert json.loads(printed) == arguments.replace("@", text).split("|")
