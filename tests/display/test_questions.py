"""Questions as they are defined. tests/book/test_questions.py answers them."""

from collections import Counter
from xml.etree import ElementTree

import pytest
import sympy as sp

import lifedist as ld
from lifedist import display as show
from lifedist._mathml import mathml


def test_the_right_choice_may_stand_anywhere_but_stays_there():
    def place(number):
        wrong = {"b": "no", "c": "no"}
        question = show.quick_check(f"Q{number}", answer="a", why="so", wrong=wrong)
        return [reply.right for reply in question.replies].index(True)

    places = [place(number) for number in range(300)]
    assert min(Counter(places)[k] for k in range(3)) > 70
    assert places == [place(number) for number in range(300)]


def test_text_stays_text_around_maths_and_code():
    text = "<i>$a<b$ & `x<y` for $5"
    html = show.predict(text, answer=1, why="so")._repr_html_()
    maths = '<math display="inline" alttext="a&lt;b">'
    maths += "<mrow><mi>a</mi><mo>&lt;</mo><mi>b</mi></mrow></math>"
    assert f"&lt;i&gt;{maths} &amp; <code>x&lt;y</code> for $5" in html


@pytest.mark.parametrize(
    "tex", [r"\text{<img src=x>}", r"\href{https://example.org}{x}", 'x^"', "x^", "{"]
)
def test_maths_is_only_maths_however_it_is_written(tex):
    root = ElementTree.fromstring(mathml(tex))
    assert root.get("alttext") == tex
    assert all(e.tag.startswith("m") and not e.get("href") for e in root.iter())


def test_a_functions_name_is_spaced_from_its_neighbours():
    (row,) = ElementTree.fromstring(mathml(r"a \log x"))
    assert [part.text for part in row if part.get("lspace")] == ["log"]


@pytest.mark.parametrize(
    ("answer", "tolerance", "stated"),
    [
        (sp.pi, 0.005, "3.142."),
        (ld.Estimate(0.0512, 0.001), 0.01, "0.05."),
        (-1234.56, 12, "−1235."),
        (0, None, "0."),
    ],
)
def test_the_stated_answer_is_within_the_tolerance(answer, tolerance, stated):
    question = show.quick_check("Q", answer=answer, why="so", tolerance=tolerance)
    assert f"The answer is {stated}" in question._repr_html_()


@pytest.mark.parametrize(
    ("question", "answer", "stated", "right", "wrong"),
    [
        ("How many?", 299.0, "299", [299], [298, 300, 298.07]),
        ("How many?", 1 / 0.1**2, "100", [100], [99, 101, 100.4]),
        ("How many?", 312.5, "312.5", [312.5], [312, 313]),
        ("How many?", 123456, "123456", [123456], [123455, 123500]),
        ("To one decimal?", 1.7411, "1.7", [1.7, 1.74], [1.6, 1.66, 1.78, 1.8, 1.9]),
        ("Give three\ndecimals.", 1 / 24, "0.042", [0.042, 0.0417], [0.041, 0.04]),
        ("To 2 decimal places?", 0.125, "0.13", [0.12, 0.125, 0.13], [0.11, 0.14]),
        ("To two decimals?", 0.3, "0.30", [0.3], [0.29, 0.31]),
        ("To two decimals?", -0.001, "0.00", [0], [-0.01, 0.01]),
        ("To three decimals?", -0.0354, "−0.035", [-0.035], [0.035, -0.036]),
        ("To the nearest ten?", 759.375, "760", [760, 759], [750, 765, 770]),
        ("To the nearest 1,000?", 12345, "12000", [12000], [13000]),
        ("To the nearest hour?", 8.85, "9", [9, 8.9], [8, 10]),
        ("Two significant figures?", 0.001234, "0.0012", [0.0012], [0.001, 0.0013]),
        ("How far is the nearest law?", 0.01317, "0.01317", [0.01317], [0, 0.013]),
        ("What is it?", 2 / 3, "0.667", [0.667, 2 / 3], [0.67, 0.666]),
    ],
)
def test_the_words_of_a_question_set_its_precision(
    question, answer, stated, right, wrong
):
    (reply,) = show.quick_check(question, answer=answer, why="so").replies
    assert reply.target.shown == stated
    assert [value for value in right + wrong if reply.target.holds(value)] == right


def test_a_precision_that_the_marking_needs_is_asked_for():
    def asked(answer):
        return show.quick_check("What?", answer=answer, why="so").text

    assert asked(1 / 3) == "What? Give three significant figures."
    assert asked(0.25) == "What?"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"answer": "a"}, "at least one wrong"),
        ({"answer": "a", "wrong": {"a": "no"}}, "both right and wrong"),
        ({"answer": "a", "wrong": {"b": " "}}, "needs a reason"),
        ({"answer": "a", "wrong": {"b": "no"}, "tolerance": 1}, "is for a number"),
        ({"answer": 1 / 3, "wrong": {0.333: "no"}}, "would be marked right"),
        ({"answer": float("nan")}, "finite"),
        ({"answer": 1, "tolerance": -1}, "zero or positive"),
    ],
)
def test_a_question_that_cannot_be_marked_is_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        show.quick_check("Q", why="so", **arguments)
