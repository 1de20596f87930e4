"""Quick checks, answered in a browser with no kernel."""

import os

import pytest
from playwright.sync_api import expect

from lifedist import display as show
from lifedist.display import veil
from lifedist.display.explorer import STATIC_VARIABLE

MARKUP = '</form><img src="x" onerror="boom()"> & "quotes"'


@pytest.fixture
def ask(visit, tmp_path):
    def ask(*questions, **options):
        forms = "".join(question._repr_html_() for question in questions)
        html = f'<meta charset="utf-8"><article>{forms}</article>'
        (tmp_path / "index.html").write_text(html, encoding="utf-8")
        return visit(tmp_path, **options)

    return ask


@pytest.mark.skipif("FIREFOX" in os.environ, reason="Playwright cannot tap in Firefox")
def test_each_choice_gets_its_own_reason_at_a_touch(ask):
    wrong = {"second": "Too late.", MARKUP: "Still text."}
    question = show.quick_check("Which?", answer="first", why="Yes.", wrong=wrong)
    seen = ask(question, question, has_touch=True)
    one, other = seen.page.locator(".ld-check").all()
    for choice, reason in {**wrong, "first": "is right. Yes."}.items():
        one.get_by_role("button").filter(has_text=choice).tap()
        expect(one.locator(".ld-remark:visible")).to_contain_text(reason)
        expect(one.locator("[aria-pressed=true]")).to_contain_text(choice)
    assert other.locator(".ld-remark:visible").count() == 0
    assert seen.accessibility_faults() == []
    assert seen.problems == []


def test_numbers_are_read_as_people_type_them(ask):
    seen = ask(
        show.quick_check("?", answer=0.25, why="So.", wrong={0.75: "The rest."}),
        show.quick_check("?", answer=-1250, why="So.", tolerance=0),
    )
    right, wrong, unread = "Right.", "Try again", "Type a number"
    replies = [
        {
            **dict.fromkeys(["0.25", " .250", "0,25", "1/4", "25 %", "2.5e-1"], right),
            **dict.fromkeys(["0.251", "25", "0.25%", "-0.25", "0"], wrong),
            **dict.fromkeys(["", "a quarter", "1/0", "1/2/2", "%"], unread),
            "0.75": "The rest.",
        },
        {"−1250": right, "-1,250": right, "-1 250": right, "-1251": wrong},
    ]
    for check, typed in zip(seen.page.locator(".ld-check").all(), replies, strict=True):
        for text, remark in typed.items():
            check.get_by_label("Your answer").fill(text)
            seen.page.keyboard.press("Enter")
            assert remark in check.locator(".ld-remark:visible").inner_text(), text
    check.get_by_role("button", name="Show the answer").press("Space")
    expect(check.locator(".ld-remark:visible")).to_have_text("The answer is −1250. So.")
    assert seen.problems == []


@pytest.mark.parametrize(
    ("question", "answer", "right", "wrong", "unread"),
    [
        ("How many bearings?", 299, ["299", "299 bearings"], ["298", "300"], ["2 99"]),
        ("To one decimal?", 1.7411, ["1.7", "1,74"], ["1.6", "1.8", "1.9"], []),
        ("To three decimals?", 0.0416, ["0.042", "4.2%"], ["0.042%", "42"], []),
        ("How many?", 42, ["42"], ["0,042", "42%"], ["0x2a", "42k"]),
        ("What is it, in per cent?", 25, ["25", "25%", "25 per cent"], ["0.25"], []),
        (
            "What is the mean, in hours?",
            800,
            ["800 hours", "800h", "800 Hrs.", "8e2", "1,600/2 hours"],
            ["80 hours"],
            ["800 days", "800 thousand", "hours", "1 1/2"],
        ),
    ],
)
def test_only_a_right_number_is_called_right(
    ask, question, answer, right, wrong, unread
):
    seen = ask(show.quick_check(question, answer=answer, why="So."))
    said = seen.page.locator(".ld-remark:visible")
    for remark, texts in {"Right.": right, "No.": wrong, "Type": unread}.items():
        for text in texts:
            seen.page.get_by_label("Your answer").fill(text)
            assert said.count() == 0, "the last verdict must go with its number"
            seen.page.keyboard.press("Enter")
            assert said.inner_text().startswith(remark), text
    assert seen.problems == []


@pytest.fixture
def two_predictions(ask, monkeypatch):
    """Each with its explorer, and then an explorer with no prediction."""
    monkeypatch.setenv(STATIC_VARIABLE, "1")
    monkeypatch.setattr(veil, "get_ipython", object)

    def draw(a):
        return show.Panel([show.Curve("line", [0, 1], [0, a])])

    def explorer():
        return show.explore(draw, description="A line", a=show.Slider("a", [1, 2]))

    return ask(
        show.predict("Which?", answer="Up", why="So.", wrong={"Down": "No."}),
        explorer(),
        show.predict("How many?", answer=2, why="So."),
        explorer(),
        explorer(),
    ).page


def plots_in_sight(page):
    plots, values = (
        [part.is_visible() for part in page.locator(kind).all()]
        for kind in (".ld-plot", ".ld-value")
    )
    assert values == plots
    return plots


def test_a_plot_waits_for_the_prediction_before_it(two_predictions):
    page = two_predictions
    assert plots_in_sight(page) == [False, False, True]
    page.get_by_role("button", name="Check").click()  # with nothing typed
    page.get_by_role("button", name="Down").click()
    assert plots_in_sight(page) == [True, False, True]
    page.get_by_label("Your answer").press_sequentially("3\n")
    assert plots_in_sight(page) == [True, True, True]


def test_a_reader_need_not_predict(two_predictions):
    page = two_predictions
    page.get_by_text("open the plot now").first.click()
    page.get_by_role("slider").nth(1).press("End")
    assert plots_in_sight(page) == [True, True, True]
