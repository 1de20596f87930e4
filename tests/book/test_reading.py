"""What a reader does in the built site: open a solution, use a phone, print, search."""

import csv
import json
import re
from collections import Counter
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.book.visits import visiting
from tools.browser import wait_for_maths

PHONE = {"width": 375, "height": 667}
# A short chapter of a paper, as loading a page is much of the work.
CHAPTER = "chapters/compound-rayleigh.html"
IS_UNCOVERED = """element => {
    const box = element.getBoundingClientRect();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    return element.contains(document.elementFromPoint(x, y));
}"""


@pytest.fixture(scope="module")
def chapter(site, browser):
    with visiting(browser, site, CHAPTER, viewport=PHONE) as seen:
        settle(seen.page)
        yield seen.page
        assert seen.problems == []


@pytest.fixture(scope="module")
def ledger(site, browser):
    with visiting(browser, site, "chapters/ledger.html") as seen:
        seen.unfold()
        yield seen.page


@pytest.fixture(scope="module")
def entries(site):
    with (site / "chapters/ledger.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def settle(page):
    page.add_style_tag(content="* { scroll-behavior: auto !important }")
    wait_for_maths(page)


def test_a_solutions_title_opens_that_solution(chapter):
    titles = chapter.locator(".solution > .admonition-title")
    opened = chapter.locator(".solution:not(.toggle-hidden)")
    ids = chapter.locator(".solution").evaluate_all("all => all.map(e => e.id)")

    def open_ids():
        return opened.evaluate_all("all => all.map(e => e.id)")

    titles.nth(0).locator("span, a").first.click()
    assert open_ids() == ids[:1]
    titles.nth(1).locator("span, a").last.click()
    assert open_ids() == ids[:2]
    titles.nth(0).get_by_role("button").press("Enter")
    assert open_ids() == ids[1:2]


def test_the_drawer_closes_on_the_section_that_is_chosen(chapter):
    chapter.locator(".secondary-toggle:visible").click()
    drawer = chapter.locator("dialog[open]")
    drawer.get_by_role("link", name="Summary").click()
    assert drawer.count() == 0
    expect(chapter.get_by_role("heading", name="Summary")).to_be_in_viewport()


def test_a_choice_is_one_stop_of_the_tab_key(chapter):
    check = chapter.locator(".ld-check:has(button mjx-container)").first
    choices = check.get_by_role("button").all()
    choices[0].focus()
    for choice in choices[1:]:
        chapter.keyboard.press("Tab")
        assert choice.evaluate("e => e === document.activeElement")
    assert chapter.locator("button [tabindex='0']").count() == 0


def test_sliders_stay_in_sight_of_their_last_plot(chapter):
    explorer = chapter.locator(".ld-explorer:has(.ld-panel + .ld-panel)").first
    slider = explorer.get_by_role("slider").first
    slider.press("ArrowRight")
    plot = explorer.locator(".ld-plot").last
    plot.evaluate("e => e.scrollIntoView({block: 'end'})")
    assert slider.evaluate(IS_UNCOVERED)


def test_an_assignment_downloads_under_a_name_of_its_own(chapter, site):
    link = chapter.locator("article > section > section").last.locator("a[download]")
    with chapter.expect_download() as saved:
        link.click()
    assert saved.value.suggested_filename == "compound-rayleigh-assignment.ipynb"
    old = site / "coursework/compound-rayleigh.ipynb"
    assert saved.value.path().read_bytes() == old.read_bytes()


def test_the_dark_theme_prints_dark_on_light(chapter):
    looks = """() => [
        getComputedStyle(document.querySelector("article p")).color,
        getComputedStyle(document.querySelector("figure img")).filter,
    ]"""
    light = chapter.evaluate(looks)
    chapter.evaluate("document.documentElement.dataset.theme = 'dark'")
    dark = chapter.evaluate(looks)
    chapter.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert chapter.evaluate(looks) == light != dark
    chapter.evaluate("dispatchEvent(new Event('afterprint'))")
    assert chapter.evaluate(looks) == dark


@pytest.mark.parametrize("width", [375, 768, 1280])
def test_the_ledgers_claims_need_no_scrolling_sideways(ledger, width):
    ledger.set_viewport_size({"width": width, "height": 667})
    boxes = ledger.locator(".ld-table:has(.ld-claim)")
    spare = boxes.evaluate_all("all => all.map(e => e.scrollWidth - e.clientWidth)")
    assert spare == [0] * 5
    widths = ledger.locator(".ld-claim").evaluate_all("a => a.map(e => e.offsetWidth)")
    assert min(widths) > 180


@pytest.mark.parametrize("width", [375, 1280])
def test_a_long_table_keeps_its_header(ledger, width):
    ledger.set_viewport_size({"width": width, "height": 667})
    table = ledger.locator("table:has(tr:nth-child(25)):not(:has(.ld-claim))").first
    table.locator("tr").last.evaluate("e => e.scrollIntoView({block: 'end'})")
    assert table.locator("thead th").first.evaluate(IS_UNCOVERED)


@pytest.fixture(scope="module")
def search(site, browser):
    with visiting(browser, site, "search.html") as seen:
        address = seen.page.url

        def search(query):
            seen.page.goto(f"{address}?{urlencode({'q': query})}")
            expect(seen.page.locator(".search-summary")).not_to_be_empty()
            return seen.page

        yield search
        assert seen.problems == []


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("1,2711", "Pandit and Gudaganavar: Efficacies in the text differs"),
        ("Kantam et al. (2014) .893550", "Ravikumar: Table 1 differs"),
        ("Kantam table 4", "Ravikumar: Table 4 differs: "),
        ("(4.6)", "Deshpande and Kochar: Equation (4.6) "),
        ("Sirisha eq.3.2", "Sirisha and Swamy: Equation (3.2) "),
    ],
)
def test_a_number_or_a_label_is_found_as_people_type_it(search, query, first):
    results = search(query).locator(".ld-verdicts li")
    assert first in results.first.text_content()


def test_a_printed_number_leads_to_its_verdict(search, entries):
    (entry,) = (row for row in entries if row["printed"] == "0.9355")
    page = search("0.9355")
    result = page.locator(".ld-verdicts li")
    expect(result).to_contain_text(f"{entry['item']} {entry['verdict']}")
    assert f"computed {float(entry['computed']):.6f}" in result.text_content()
    assert not page.get_by_text("did not match").is_visible()
    result.get_by_role("link").click()
    page.wait_for_url("**/ledger.html#*")
    expect(page.locator(f":target .ld-{entry['verdict']}")).to_be_in_viewport()
    assert "0.9355" in page.locator(":target").text_content()


def test_the_search_lists_every_entry_of_the_ledger(site, entries):
    script = (site / "verdicts.js").read_text(encoding="utf-8")
    index = json.loads(script[script.index("(") + 1 : script.rindex(")")])
    found = Counter((e["item"], e["verdict"]) for e in index["entries"])
    assert Counter((e["item"], e["verdict"]) for e in entries) - found == Counter()


def test_excerpts_are_prose(search):
    page = search("Rayleigh")
    # A name in the API has a label in place of an excerpt.
    expect(page.locator("ul.search > li:not(:has(.context, > span))")).to_have_count(0)
    excerpts = page.locator("#search-results .context")
    assert excerpts.count() >= 2
    not_prose = re.compile(r"\\[(\[a-z]|\.(md|ipynb|png)\b|plt\.|ax\.|Show the code")
    assert list(filter(not_prose.search, excerpts.all_inner_texts())) == []
