"""Reading masters: the book's own, faulty ones, and an instructor's variants."""

import json
import warnings

import pytest
import sympy as sp

from lifedist.coursework._cases import parse
from lifedist.coursework._checker import RELEASED
from tools.coursework import markup, masters, released

BATTERIES = (masters.MASTERS / "two-sample-ifr.md").read_text("utf-8")
QUESTION = """
```otter
# BEGIN QUESTION
{}
```

## Question

```otter
# END QUESTION
```
"""


def edited(tmp_path, text, name="edited"):
    (tmp_path / f"{name}.md").write_text(text, "utf-8")
    return masters.load(str(tmp_path / f"{name}.md"))


@pytest.mark.slow
def test_solutions_are_removed_and_checks_are_read_as_otter_does_it(course):
    with warnings.catch_warnings(action="ignore"):
        from otter.assign.solutions import replace_solutions
        from otter.test_files.exception_test import ExceptionTestFile

    for cell in course.assignment.solved:
        if cell.kind == "code":
            otters = "\n".join(replace_solutions(cell.source.splitlines(), "python"))
            assert markup.without_solutions(cell.source) == otters.strip("\n")
    for question in course.assignment.automatic:
        otters = ExceptionTestFile.from_string(question.tests).test_cases
        ours = course.cases[question.name]
        assert [(c.points, c.hidden) for c in ours] == [
            (c.points, c.hidden) for c in otters
        ]


def test_the_first_releases_notebooks_are_still_accepted():
    advice = "If the questions mean the same, run python -m tools.coursework.released"
    assert RELEASED.read_text("utf-8") == released.up_to_date(), advice


@pytest.mark.parametrize(
    ("addition", "complaint"),
    [
        (QUESTION.format("name: extra\npoints: 2"), "needs either tests or manual"),
        (QUESTION.format("name: extra\nmanual: true"), "needs a number of points"),
        (QUESTION.format("name: advice\npoints: 2\nmanual: true"), "needs a new name"),
        (QUESTION.format("name: total\npoints: 2\nmanual: true"), "needs a new name"),
        (QUESTION.format("name: [extra"), "not settings"),
        (QUESTION.format("name: extra").partition("## Q")[0], "extra never ends"),
        ("```otter\n# END SOLUTION\n```", "out of place"),
        ("```{code-cell}\n# BEGIN SOLUTION\nsecret\n```", "END SOLUTION is missing"),
        ("```{code-cell}\nsecret\n# END SOLUTION\n```", "has no beginning"),
        ('```{code-cell}\npersonalise("new", 1, 1)\nmine.new\n```', "no data called"),
    ],
)
def test_a_faulty_master_is_refused(tmp_path, addition, complaint):
    with pytest.raises(ValueError, match=f"in edited.md, .*{complaint}"):
        edited(tmp_path, f"{BATTERIES}\n{addition}\n")


def test_one_point_is_singular(courses):
    headings = "".join(cell.source for cell in courses("sixth-paper").assignment.blank)
    assert "(1 point)" in headings and "(1 points)" not in headings


def test_the_points_of_the_checks_must_add_up(tmp_path):
    with pytest.raises(ValueError, match="influence must add up to 8"):
        edited(tmp_path, BATTERIES.replace("points: 7", "points: 8"))


def test_the_guides_new_question_works(tmp_path):
    guide = (masters.ROOT / "docs/assignments.md").read_text("utf-8")
    block = guide.split("````text\n")[1].split("````")[0]
    master = edited(tmp_path, f"{BATTERIES}\n{block}")
    assert master.student.cells[-2].source.endswith("lasts = ...")
    assert "Code earns 43" in master.student.cells[0].source
    variables = {"sp": sp}
    exec(master.solutions.cells[-2].source, variables)
    for case in parse(master.questions[-1].tests):
        case.run(variables)
        with pytest.raises(AssertionError):
            case.run({"lasts": variables["lasts"] / 2})


@pytest.mark.parametrize("is_renamed_inside", [False, True])
def test_a_copy_under_a_new_name_runs_and_checks(course, tmp_path, is_renamed_inside):
    text = (masters.MASTERS / f"{course.name}.md").read_text("utf-8")
    text = text.replace(course.name, "mon devoir") if is_renamed_inside else text
    variant, variables = edited(tmp_path, text, "mon devoir"), {}
    for cell in variant.student.cells[1:6]:
        exec(cell.source.replace('= ""', '= "anyone"'), variables)
    assert variant.student.metadata.lifedist.assignment == "mon devoir"
    assert variant.questions == course.assignment.questions
    exec(f"outcome = grader.check({next(iter(course.cases))!r})", variables)
    assert "missing" in repr(variables["outcome"])


def test_the_version_follows_what_students_see(courses, tmp_path, monkeypatch):
    master = courses("two-sample-ifr").assignment

    def version(old, new):
        assert old in BATTERIES
        return edited(tmp_path, BATTERIES.replace(old, new), master.name).version

    assert version("normal 95% interval", "normal 90% interval") != master.version
    assert version("Variances add;", "A better hidden hint;") == master.version
    monkeypatch.setenv("LIFEDIST_SITE", "https://example.org/book/")
    published = masters.load(master.name)
    assert "example.org" in json.dumps(published.student)
    assert published.version == master.version
