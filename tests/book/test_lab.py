"""A chapter in JupyterLab, as the launch button and `make lab` open it."""

import pytest
from playwright.sync_api import expect


@pytest.fixture(scope="module")
def chapter(lab):
    with lab.open("notebooks/foundations.ipynb") as notebook:
        notebook.run_all()
        yield notebook


def test_it_runs(chapter):
    assert chapter.errors() == []
    code = [cell for cell in chapter.cells() if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    assert [problem for problem in chapter.problems if "request to" in problem] == []


def test_a_slider_redraws_its_plot(chapter):
    cell = chapter.cell("show.explore(")
    curve = cell.locator(".ld-curves path").first
    expect(curve).to_be_hidden()  # It follows a prediction.
    expect(cell.locator(".widget-readout").first).to_be_hidden()
    before = curve.get_attribute("d")
    cell.get_by_role("slider").first.press("ArrowRight")
    expect(cell.locator(".widget-readout").first).to_have_text("3")
    expect(curve).not_to_have_attribute("d", before)
    expect(cell.locator(".ld-plot").first).to_be_visible()


def test_a_quick_check_is_marked_by_keyboard(chapter):
    """JupyterLab's own shortcuts must take neither the digits nor Enter."""
    sources = [cell["source"] for cell in chapter.cells()]
    questions = [source for source in sources if "show.quick_check(" in source]
    number = next(source for source in questions if 'answer="' not in source)
    check = chapter.cell(number).locator(".ld-check")
    answer = check.locator(".ld-right").get_attribute("data-value")
    check.get_by_label("Your answer").press_sequentially(f"{answer}\n")
    expect(check.locator(".ld-right")).to_be_visible()

    choice = next(source for source in questions if 'answer="' in source)
    check = chapter.cell(choice).locator(".ld-check")
    check.get_by_role("button").first.press("Enter")
    expect(check.locator(".ld-remark:visible")).to_have_count(1)
    assert "\\(" not in check.inner_text()
    assert [cell["source"] for cell in chapter.cells()] == sources


def test_theorems_captions_and_maths_read_properly(chapter):
    expect(
        chapter.cell("**Theorem 1.1").locator("blockquote .katex")
    ).not_to_have_count(0)
    expect(chapter.cell("**Fig. 1.1")).to_contain_text("Fig. 1.1 ", use_inner_text=True)
    expect(chapter.cell(r"\tag{1.1}").locator(".katex .tag").first).to_have_text(
        "(1.1)"
    )
    text = " ".join(chapter.page.locator(".jp-MarkdownCell .myst").all_text_contents())
    assert "Exercise 1.1" in text
    assert [
        mark for mark in ("{eval}", "{ref}", "{cite", "$", "**") if mark in text
    ] == []


def test_a_reference_leads_to_its_section(chapter):
    chapter.cell("### Exercise 1.4").get_by_role("link", name="Fig. 1.2").click()
    heading = chapter.page.get_by_role("heading", name="Series systems")
    expect(heading).to_be_in_viewport()


def test_solutions_stay_folded_until_opened(chapter):
    exercise = chapter.cell("### Exercise 1.1")
    expect(exercise.get_by_role("heading")).to_contain_text("Exercise 1.1")
    heading, first = (
        exercise.locator(f"xpath=following::*[@data-windowed-list-index][{k}]")
        for k in (1, 2)
    )
    expect(first).to_be_hidden()
    heading.get_by_text("hidden").click()
    expect(first).to_be_visible()


def test_a_source_opens_as_a_notebook(lab):
    with lab.open("chapters/intro.md") as notebook:
        notebook.run_all()
        assert notebook.errors() == []
        expect(notebook.cell("show.explore(").get_by_role("slider")).to_be_visible()
