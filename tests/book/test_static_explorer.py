"""The precomputed explorer, driven in a browser."""

import os

import numpy as np
import pytest

from lifedist.display.explorer import STATIC_VARIABLE, Curve, Panel, Slider, explore

X = np.linspace(0, 2, 50)
MARKUP = '</script><!--<script><b class="x">&amp; $a$'


def draw(a, b):
    line = Panel([Curve("hazard", X, a + b * X)], "x", "h", note=f"a={a} b={b}")
    return [line, Panel([Curve("tail", X, np.exp(-b * X))], "x", "S", yscale="log")]


def make():
    return explore(
        draw,
        description="A linear hazard",
        a=Slider("constant a", [0, 0.5, 2], start=0.5),
        b=Slider("slope b", [1, 2, 3, 4]),
    )


@pytest.fixture
def show(visit, tmp_path, monkeypatch):
    monkeypatch.setenv(STATIC_VARIABLE, "1")

    def show(*explorers, **options):
        body = "".join(explorer._repr_html_() for explorer in explorers)
        html = f'<!doctype html><meta charset="utf-8">{body}'
        (tmp_path / "index.html").write_text(html, encoding="utf-8")
        return visit(tmp_path, **options)

    return show


def test_every_frame_is_the_one_a_kernel_draws(show, monkeypatch):
    seen = show(make())
    monkeypatch.delenv(STATIC_VARIABLE)
    live = make()
    parse = """html => {
        const box = document.createElement("div");
        box.innerHTML = html;
        return box.querySelector(".ld-frame").innerHTML;
    }"""
    for i, j in np.ndindex(3, 4):
        live.sliders["a"].index, live.sliders["b"].index = i, j
        seen.page.get_by_role("slider", name="constant a").fill(str(i))
        seen.page.get_by_role("slider", name="slope b").fill(str(j))
        expected = seen.page.evaluate(parse, live.plot.value)
        assert seen.page.locator(".ld-frame").inner_html() == expected
    assert seen.problems == []


def test_keyboard_and_mouse_change_the_value_shown_and_spoken(show):
    page = show(make()).page
    slider = page.get_by_role("slider", name="constant a")
    assert slider.get_attribute("aria-valuetext") == "0.5"
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    assert slider.get_attribute("aria-valuetext") == "2"
    assert page.locator(".ld-value").all_inner_texts() == ["2", "1"]
    assert page.get_by_role("status").text_content() == "a=2 b=1"
    slider.click(position={"x": 2, "y": 12})
    assert page.locator(".ld-frame .ld-note").inner_text() == "a=0 b=1"


def test_explorers_on_one_page_are_independent(show):
    page = show(make(), make()).page
    page.get_by_role("slider", name="slope b").last.press("End")
    notes = page.locator(".ld-frame .ld-note").all_inner_texts()
    assert notes == ["a=0.5 b=1", "a=0.5 b=4"]


@pytest.mark.skipif("FIREFOX" in os.environ, reason="Playwright leaves its scripts on")
def test_without_scripts_the_starting_state_is_a_still(show):
    page = show(make(), java_script_enabled=False).page
    assert page.locator(".ld-frame .ld-note").inner_text() == "a=0.5 b=1"
    assert page.locator(".ld-curves path").first.is_visible()
    assert page.get_by_role("slider").first.is_disabled()


@pytest.mark.parametrize(("width", "stacked"), [(390, True), (800, False)])
def test_panels_stack_when_narrow(show, width, stacked):
    page = show(make(), viewport={"width": width, "height": 800}).page
    first, second = (plot.bounding_box() for plot in page.locator(".ld-plot").all())
    assert (second["y"] > first["y"]) == stacked
    assert page.evaluate("document.documentElement.scrollWidth") == width


def test_labels_stay_text(show):
    def labelled(text):
        return Panel([Curve(text, X, X)], text, text, title=text, note=text)

    seen = show(
        explore(labelled, description=MARKUP, text=Slider(MARKUP, ["", MARKUP]))
    )
    seen.page.get_by_role("slider").press("End")
    for part in ("title", "legend", "xlabel", "ylabel", "value", "frame .ld-note"):
        assert seen.page.locator(f".ld-{part}").text_content() == MARKUP
    assert seen.page.locator("b").count() == 0
    assert seen.problems == []


def test_the_site_check_finds_a_slider_that_does_nothing(show):
    explorer = explore(
        lambda a, b: draw(a, 1),
        description="Half wired",
        a=Slider("used", [0, 1]),
        b=Slider("unused", [0, 1]),
    )
    assert show(explorer).stuck_sliders() == ["unused"]


def test_a_curve_that_leaves_the_chart_is_announced(show):
    def raised(height):
        return Panel([Curve("hazard", X, height + X)], ylim=(0, 3))

    slider = Slider("height", [0, 2.5, 4, -3])
    page = show(explore(raised, description="A line", height=slider)).page
    places = ["", "(mostly above the chart)", "(above the chart)", "(below the chart)"]
    for position, place in enumerate(places):
        page.get_by_role("slider").fill(str(position))
        assert page.locator(".ld-legend").inner_text() == f"hazard {place}".strip()
        assert place in page.get_by_role("status").text_content()
