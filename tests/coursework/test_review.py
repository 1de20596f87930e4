"""Another version of the master, and work that may have been missed, are never ok."""

import json

import pytest

from tests.coursework.grades import RELEASED, format_1, second_release
from tools.coursework import grading, masters, review, submissions

NAME = "linear-failure-rate"
PUMPS = (masters.MASTERS / f"{NAME}.md").read_text("utf-8")
VARIANT = PUMPS.replace("rejects at the 5% level", "rejects at the 10% level")


@pytest.fixture
def read(tmp_path):
    def read(notebook, assignment):
        (tmp_path / "work.ipynb").write_text(json.dumps(notebook))
        found = submissions.collect(tmp_path / "work.ipynb", assignment.name)
        grading.cross_check(found, assignment, found[0].course_key)
        return found[0]

    return read


def causes(submission):
    return sorted({problem.cause for problem in submission.problems})


def load(tmp_path, text):
    (tmp_path / f"{NAME}.md").write_text(text, "utf-8")
    return masters.load(NAME, tmp_path)


def text_cell(source, kind="markdown"):
    return {"cell_type": kind, "source": source}


def as_colab_saves(notebook):
    cells = [text_cell("".join(c["source"]), c["cell_type"]) for c in notebook["cells"]]
    return {"cells": cells}


@pytest.mark.parametrize("name", RELEASED)
def test_format_1_is_not_another_version_even_without_metadata(courses, read, name):
    for notebook in format_1(name), as_colab_saves(format_1(name)):
        assert causes(read(notebook, courses(name).assignment)) == []


def test_the_second_releases_notebooks_are_not_another_version(courses, read):
    for name, notebook in second_release().items():
        for saved in notebook, as_colab_saves(notebook):
            assert causes(read(saved, courses(name).assignment)) == []


def test_an_earlier_placeholder_is_no_answer(pumps, read):
    notebook = pumps.filled({}, written="_Type your answer here, replacing this text._")
    assert read(notebook, pumps.assignment).written_answer("advice") == ""


def test_a_notebook_and_its_solutions_are_of_their_own_version(course, read):
    for notebook in course.filled({}), course.assignment.solutions:
        assert causes(read(as_colab_saves(notebook), course.assignment)) == []


def test_a_variants_master_does_not_pass_the_books_notebooks(pumps, read, tmp_path):
    variant = load(tmp_path, VARIANT)
    for notebook in pumps.filled({}), format_1(NAME):
        for saved in notebook, as_colab_saves(notebook):
            assert "other version" in causes(read(saved, variant))


def test_without_a_stamp_a_changed_opening_is_noticed(pumps, read):
    text = json.dumps(as_colab_saves(format_1(NAME))).replace("a + bx", "a + 2bx")
    assert causes(read(json.loads(text), pumps.assignment)) == ["other version"]


@pytest.mark.parametrize("notebook", ["new", "format 1"])
def test_a_question_reworded_in_the_notebook_is_noticed(pumps, read, notebook):
    text = json.dumps(pumps.filled({}) if notebook == "new" else format_1(NAME))
    changed = json.loads(text.replace("rejects at the 5%", "rejects at the 10%"))
    (problem,) = read(as_colab_saves(changed), pumps.assignment).problems
    assert problem.cause == "other version" and "5. Its power" in problem.detail


def test_a_master_may_accept_its_earlier_versions(pumps, read, tmp_path):
    listed = f'---\nearlier_versions: ["{pumps.assignment.version}"]\n'
    master = load(tmp_path, VARIANT.replace("---\n", listed, 1))
    assert causes(read(pumps.filled({}), master)) == []


def test_a_students_notes_and_an_editors_spacing_change_no_version(pumps, read):
    notebook = pumps.filled({})
    notebook.cells[6].source = notebook.cells[6].source.replace("\n", " \r\n") + "\nHm."
    notebook.cells.insert(8, text_cell("The hazards add."))
    assert causes(read(notebook, pumps.assignment)) == []


@pytest.mark.parametrize(
    ("written", "place", "cell", "expected"),
    [
        (masters.PLACEHOLDER, 99, text_cell(""), []),
        (masters.PLACEHOLDER, 99, text_cell("grader.export()", "code"), []),
        (
            masters.PLACEHOLDER,
            99,
            text_cell("Use 75 days."),
            ["written answer not found"],
        ),
        ("", 99, text_cell("# Use 75 days.", "code"), ["written answer not found"]),
        ("", 9, text_cell("Use 75 days.", "raw"), ["written answer not found"]),
        ("See below.", 99, text_cell("Use 75 days."), ["stray text"]),
        ("", 99, text_cell("## {} (4 points)\n75 days"), ["written answer not found"]),
    ],
)
def test_a_misplaced_answer_is_flagged(course, read, written, place, cell, expected):
    cell = cell | {"source": cell["source"].format(course.assignment.written[-1].title)}
    notebook = course.filled({}, written=written)
    notebook.cells.insert(place, cell)
    found = read(notebook, course.assignment)
    assert causes(found) == expected
    strays = review.stray_work(found.cells, course.assignment)
    assert ["75 days" in stray.source for stray in strays] == [True] * len(expected)


@pytest.mark.parametrize(
    ("code", "kind", "is_blank", "reason"),
    [
        ("first_median = 1\nfirst_rho = ...", "code", False, None),
        ("first_median = ...\nfirst_rho = ...", "code", True, None),
        ("first_median = 1\nfirst_rho = 2", "markdown", True, "in a text cell"),
        ("first_median = 1\nFirstRho = 2", "code", False, "under another name"),
        ("sp.solve(n * x - 1, x)", "code", True, "sets none of the names"),
    ],
)
def test_code_that_the_checks_could_not_see(pumps, read, code, kind, is_blank, reason):
    notebook = pumps.filled({})
    notebook.cells[7] = text_cell(code, kind)
    assignment = pumps.assignment
    cells = read(notebook, assignment).cells
    found = review.missed_code(cells, assignment, assignment.questions[0], is_blank)
    assert [reason in problem.detail for problem in found] == ([True] if reason else [])
