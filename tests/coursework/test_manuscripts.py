"""Over hundreds of students, each planted error is false and each other claim is true.

The referee here knows only what a student is given. It works numerically from the
survival function, and shares no formula with the generator.
"""

import functools
import hashlib
import itertools
import re
from collections import Counter

import numpy as np
import pytest
import sympy as sp
from scipy import integrate

from lifedist.coursework import manuscripts, personalise
from lifedist.coursework.manuscripts.laws import SHAPES, theta, x
from lifedist.coursework.manuscripts.writing import CLAIMS, FORMULAS
from lifedist.properties.shapes import _NAMES

STUDENTS = [f"student-{number}" for number in range(300)]
PASS = 0.4


@functools.cache
def paper_of(identifier):
    return personalise("sixth-paper", identifier, "autumn").manuscript


@functools.cache
def longest_shares(n):
    lives = np.random.default_rng(n).exponential(size=(200_000, n))
    return lives.max(axis=1) / lives.sum(axis=1)


@functools.cache
def referee(identifier):
    """The right answers, by the names that the notebook uses."""
    paper = paper_of(identifier)
    S = sp.lambdify(x, paper.sf.xreplace({theta: paper.theta}), "numpy")

    def density(age):  # by a complex step, which does not cancel
        return -S(age + 1e-20j).imag / 1e-20

    def area(function, start=0):
        return integrate.quad(function, start, np.inf)[0]

    mean = area(lambda t: t * density(t))
    ages = np.linspace(0, 10 * mean, 2000)
    steps = np.diff(density(ages) / S(ages))
    signs = np.sign(steps[abs(steps) > 1e-11])
    turns = (signs[0], *signs[1:][np.diff(signs) != 0])
    words = {
        (1,): "increasing",
        (-1,): "decreasing",
        (-1, 1): "bathtub",
        (1, -1): "hump",
    }
    further = area(lambda t: (t - paper.age) * density(t), paper.age)
    return {
        "right_density": density(paper.age),
        "right_mean": mean,
        "right_variance": area(lambda t: (t - mean) ** 2 * density(t)),
        "right_residual_life": further / S(paper.age),
        "right_series_mean": area(lambda t: 2 * t * density(t) * S(t)),
        "right_shape": words[turns],
        "hazard_value": density(paper.age) / S(paper.age),
        "right_table": S(np.array(paper.ages)),
        "right_size": np.mean(longest_shares(paper.n) < paper.critical),
    }


def as_printed(paper):
    answers = {f"right_{claim}": paper.printed[claim] for claim in CLAIMS}
    return answers | {f"right_{c}": paper.value(paper.printed[c]) for c in FORMULAS}


@functools.cache
def wrong_claims(identifier):
    """No claim may be in between: each is right to its last digit, or plainly wrong."""
    printed, right = as_printed(paper_of(identifier)), referee(identifier)
    wrong = []
    for number, claim in enumerate(CLAIMS, start=1):
        said, truth = printed[f"right_{claim}"], right[f"right_{claim}"]
        if claim in FORMULAS:
            gap, agrees, differs = abs(said / truth - 1), 1e-6, 0.1
        elif claim == "shape":
            gap, agrees, differs = float(said != truth), 0, 1
        else:
            gap = np.max(abs(np.subtract(said, truth)))
            agrees, differs = {"table": (5.1e-5, 0.05), "size": (0.005, 0.035)}[claim]
        assert gap <= agrees or gap >= differs, (identifier, claim)
        if gap >= differs:
            wrong.append(number)
    return wrong


@pytest.fixture
def share_earned(courses, monkeypatch):
    """The share of the automatic points that some answers earn for a student."""
    course = courses("sixth-paper")
    remembered = functools.cache(personalise)
    monkeypatch.setattr("lifedist.coursework.checks.personalise", remembered)

    def share_earned(identifier, answers):
        variables = {"IDENTIFIER": identifier, "COURSE_KEY": "autumn", **answers}
        earned = 0
        for question, cases in course.cases.items():
            points = [case.points for case in cases if case.hidden]
            earned += np.dot(points, course.passes(question, variables, hidden=True))
        return earned / sum(course.points.values())

    return share_earned


@pytest.mark.slow
def test_the_planted_errors_are_the_false_claims():
    spoiled = Counter()
    for student in STUDENTS:
        wrong = wrong_claims(student)
        notes = manuscripts.corrections(paper_of(student))
        assert [f"claim {n}, corrected" for n in wrong] == list(notes)[1::2]
        assert len(wrong) in (3, 4)
        spoiled.update(wrong)
    # No claim is a safe bet, and no two students have one page.
    assert all(0.3 < spoiled[n] / len(STUDENTS) < 0.6 for n in range(1, 9))
    assert len({paper_of(s)._repr_markdown_() for s in STUDENTS}) == len(STUDENTS)


@pytest.mark.slow
def test_only_a_students_own_work_passes(share_earned):
    def honest(student):
        return referee(student) | {"wrong_claims": wrong_claims(student)}

    for student, classmate in itertools.pairwise(STUDENTS[:201]):
        assert share_earned(student, honest(student)) == 1
        assert share_earned(student, honest(classmate)) < PASS
        all_true = as_printed(paper_of(student)) | {"wrong_claims": []}
        assert share_earned(student, all_true) < PASS
        # Even with every value right.
        for verdicts in [], list(range(1, 9)):
            answers = referee(student) | {"wrong_claims": verdicts}
            assert share_earned(student, answers) < PASS


def test_an_error_that_is_not_corrected_does_not_count(share_earned):
    student = STUDENTS[0]
    guessed = as_printed(paper_of(student)) | {"wrong_claims": wrong_claims(student)}
    assert share_earned(student, guessed) < PASS


def test_the_page_is_marked_as_an_exercise_and_holds_no_answer():
    mine = personalise("sixth-paper", STUDENTS[0], "autumn")
    page = mine.manuscript._repr_markdown_()
    assert "*An exercise." in page
    assert "has no authors" in page
    assert page.count("**Claim ") == 8
    assert "right" not in repr(mine)


def test_jupyterlab_has_nothing_to_number_or_to_take_for_a_title():
    assert not re.search(r"\$\$|^#", paper_of(STUDENTS[0])._repr_markdown_(), re.M)


def test_the_librarys_own_words_for_the_shapes_are_accepted():
    words = [_NAMES[moves] for moves in [(1,), (-1,), (-1, 1), (1, -1)]]
    assert tuple(map(manuscripts.check_shape_named, words)) == SHAPES
    assert manuscripts.check_shape_named(" Upside down bathtub-shaped") == "hump"
    with pytest.raises(AssertionError, match="should be one of"):
        manuscripts.check_shape_named("not increasing")


def test_a_paper_gives_the_value_of_any_number_or_formula():
    paper = paper_of(STUDENTS[0])
    for number in 2, 2.0, np.float64(2), np.int64(2), np.array(2.0), sp.S(2):
        assert paper.value(number) == 2
    assert paper.value(2 * sp.Symbol("x")) == 2 * paper.age
    area = sp.Integral(sp.exp(-theta * x), (x, 0, sp.oo))
    assert paper.value(area) == pytest.approx(1 / paper.theta)
    for wrong in sp.Symbol("t"), "hump", ..., (1, 2):
        with pytest.raises(ValueError, match="in x and theta alone"):
            paper.value(wrong)


def test_a_students_manuscript_never_changes():
    """Work that has been handed in is marked against it."""
    papers = list(map(paper_of, STUDENTS[:20]))
    values = [np.hstack(list(as_printed(paper).values())[:5]) for paper in papers]
    others = [(repr(p), *list(p.printed.values())[5:]) for p in papers]
    text = repr([np.round(values, 6).tolist(), others])
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "e53d4b57058d648a"
