"""Every page of the site that `make book` left in _build/html, in a browser."""

import gzip

import pytest
from playwright.sync_api import expect

from tools.contents import pages

PAGES = pages()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(site, visit, subtests, page):
    """One visit serves all the checks, as loading a page is much of the work."""
    seen = visit(site, f"{page.file}.html")
    with subtests.test("no explorer gives a prediction away"):
        assert seen.unveiled_predictions() == []
    seen.unfold()
    with subtests.test("all maths renders"):
        assert seen.unset_maths() == []
    with subtests.test("every slider redraws"):
        assert seen.stuck_sliders(by="keyboard") == []
        assert seen.stuck_sliders(by="mouse") == []
    with subtests.test("it fits a phone"):
        assert seen.distant_numbers() == []
        seen.show(390, "light")
        assert seen.scrolling_formulas() == []
        assert seen.clipped() == []
        assert seen.page.evaluate("document.documentElement.scrollWidth") == 390
    with subtests.test("every quick check is marked"):
        assert seen.unmarked_questions() == []
    # At a phone's width there are boxes that scroll, which have a rule of their own.
    with subtests.test("it is accessible"):
        assert seen.accessibility_faults() == []
    # The dark theme changes only colours, and these are the rules about colour.
    with subtests.test("it is accessible in the dark"):
        seen.show(390, "dark")
        assert seen.accessibility_faults(["color-contrast", "link-in-text-block"]) == []
    with subtests.test("it weighs little"):
        own = [site / name for name in seen.loaded if not name.startswith("_static/")]
        assert 0 < sum(len(gzip.compress(f.read_bytes())) for f in own) < 1_500_000
    assert seen.problems == []


def test_the_root_leads_to_the_front_page(site, visit):
    page = visit(site).page
    page.wait_for_url(f"**/{PAGES[0].file}.html")
    assert "Lifetime Distributions and Tests of Ageing" in page.title()


def test_an_old_address_leads_to_where_its_section_is(site, visit):
    page = visit(site, "chapters/foundations.html#sec-efficacy").page
    page.wait_for_url("**/efficacy.html#sec-efficacy")
    expect(page.get_by_role("heading", name="Pitman efficacy")).to_be_in_viewport()


def test_search_finds_a_term(site, visit):
    seen = visit(site, f"{PAGES[0].file}.html")
    seen.page.locator(".search-button-field:visible").first.click()
    seen.page.keyboard.type("jackknife")
    seen.page.keyboard.press("Enter")
    results = seen.page.locator("#search-results a[href*='two-sample-ifr.html']")
    expect(results.first).to_be_visible(timeout=120_000)
    assert seen.problems == []


def test_the_checks_find_planted_faults(visit, tmp_path):
    (tmp_path / "index.html").write_text(
        """<article>
        <div style="overflow: hidden"><p style="width: 900px">cut</p></div>
        <div style="overflow: auto" tabindex="0"><p style="width: 900px">fine</p></div>
        <p style="color: #ccc">faint</p><script>missing()</script></article>"""
    )
    seen = visit(tmp_path, viewport={"width": 390, "height": 800})
    assert seen.clipped() == ["p: cut"]
    assert [f.split(":")[0] for f in seen.accessibility_faults()] == ["color-contrast"]
    assert seen.problems == ["missing is not defined"]
