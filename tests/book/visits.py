"""A page of a site open in the browser, and the faults that can be found on it."""

from contextlib import contextmanager
from dataclasses import dataclass, field

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import Page

from tools.browser import wait_for_maths
from tools.serving import served

WCAG_21_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]

UNFOLD = """() => {
    document.querySelectorAll("article details").forEach(e => e.open = true);
    document.querySelectorAll(".toggle-hidden .admonition-title")
        .forEach(e => e.click());
}"""

# Content is cut off if it sticks out of the article, or of a box that hides its
# overflow, before any box that scrolls can hold it.
CLIPPED = """() => {
    const article = document.querySelector("article");
    const unseen = "mjx-assistive-mml, .ld-status, .copybtn, .headerlink";
    const found = [];
    function walk(element, left, right) {
        if (element.matches(unseen)) return;
        const box = element.getBoundingClientRect();
        if (box.width && (box.left < left - 1 || box.right > right + 1)) {
            found.push(`${element.localName}: ${element.textContent.slice(0, 60)}`);
            return;
        }
        const overflow = getComputedStyle(element).overflowX;
        if (overflow === "auto" || overflow === "scroll") {
            // Nothing scrolls to the left of its start.
            [left, right] = [box.left - element.scrollLeft, Infinity];
        } else if (overflow !== "visible") {
            [left, right] = [box.left, box.right];
        }
        if (element.matches("mjx-math, svg.ld-curves")) return;
        for (const child of element.children) walk(child, left, right);
    }
    walk(article, 0, document.documentElement.clientWidth);
    return found;
}"""

# Most of a page's elements are MathJax's glyphs, the coloured words of code and the
# cells of tables, and axe-core is slow on them. A formula becomes one box of its size,
# and of words or rows with the same markup on the same background, one is kept.
THIN = """() => {
    const formulas = [...document.querySelectorAll("mjx-container > mjx-math")];
    const widths = formulas.map(formula => formula.offsetWidth);
    formulas.forEach((formula, k) => {
        formula.replaceChildren();
        formula.style.width = `${widths[k]}px`;
    });
    document.querySelectorAll("mjx-assistive-mml").forEach(e => e.remove());
    const kinds = new Set();
    for (const code of document.querySelectorAll("article :is(pre, .sig)")) {
        const setting = [".admonition", ".cell", ".cell_input", ".output", ".sig"]
            .map(box => code.closest(box)?.className).join();
        for (const word of code.querySelectorAll("span")) {
            if (kinds.has(setting + word.className)) word.replaceWith(word.textContent);
            kinds.add(setting + word.className);
        }
        code.normalize();
    }
    for (const body of document.querySelectorAll(".ld-table tbody")) {
        const rows = [...body.rows], looks = new Set();
        // Rows go in pairs, so that those which stay keep their stripes.
        for (let k = 0; k < rows.length; k += 2) {
            const pair = rows.slice(k, k + 2);
            const look = pair.map(row => [...new Set(
                [...row.querySelectorAll("*")].map(e => e.localName + e.className)
            )].sort()).join("/");
            if (looks.has(look)) pair.forEach(row => row.remove());
            looks.add(look);
        }
    }
}"""


@dataclass
class Visit:
    page: Page
    problems: list = field(default_factory=list)
    loaded: set = field(default_factory=set)

    def unfold(self):
        """Open every solution and folded cell, at once."""
        self.page.add_style_tag(
            content="* { transition: none !important; animation: none !important; "
            "scroll-behavior: auto !important }"
        )
        self.page.evaluate(UNFOLD)
        wait_for_maths(self.page)

    def show(self, width, theme):
        self.page.set_viewport_size({"width": width, "height": 800})
        self.page.emulate_media(color_scheme=theme)
        self.page.wait_for_selector(f"html[data-theme={theme}]")
        # The page answers a change of size in the frames that follow it.
        for _ in range(4):
            self.page.evaluate("new Promise(requestAnimationFrame)")

    def unset_maths(self):
        # MathJax shows an unknown command in red and does not call it an error.
        faults = "mjx-merror, mjx-mtext[style*='red'], .math:not(:has(mjx-container))"
        formulas = "all => all.map(e => (e.closest('.math') ?? e).textContent)"
        return self.page.locator(faults).evaluate_all(formulas)

    def clipped(self):
        return self.page.evaluate(CLIPPED)

    def accessibility_faults(self, rules=None):
        """Return axe-core's serious and critical findings in the article.

        This spoils the page's formulas, so it comes after the other checks.
        """
        self.page.evaluate(THIN)
        only = {"type": "rule" if rules else "tag", "values": rules or WCAG_21_AA}
        options = {"runOnly": only, "resultTypes": ["violations"], "preload": False}
        results = Axe().run(self.page, "article", options)
        return [
            f"{violation['id']}: {node['html'][:100]} {node['failureSummary']}"
            for violation in results.response["violations"]
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"]
        ]

    def stuck_sliders(self, by="keyboard"):
        """Return the labels of sliders that cannot be made to change the plot."""
        moves = {"keyboard": self._key_presses, "mouse": self._drags}[by]
        stuck = []
        for explorer in self.page.locator(".ld-explorer").all():
            drawn = explorer.locator(".ld-plot")
            for slider in explorer.locator("input[type=range]").all():
                start, plots = slider.input_value(), set()
                for _ in moves(slider, int(slider.get_attribute("max"))):
                    plots.add(drawn.evaluate_all("a => a.map(e => e.innerHTML).join()"))
                    if len(plots) > 1:
                        break
                else:
                    stuck.append(slider.get_attribute("aria-label"))
                # Left at an end, one slider could make the next one irrelevant.
                slider.fill(start)
        return stuck

    def unmarked_questions(self):
        """Return the quick checks that cannot be answered, rightly, by keyboard."""
        faulty = []
        for check in self.page.locator(".ld-check").all():
            said = check.locator(".ld-remark:visible")
            silent = said.count() == 0
            verdicts = []
            if (box := check.locator("input")).count():
                box.fill(check.locator(".ld-right").get_attribute("data-value"))
                box.press("Enter")
                verdicts.append(said.get_attribute("class"))
            for choice in check.locator("[aria-pressed]").all():
                choice.press("Enter")
                verdicts.append(said.get_attribute("class"))
            if not silent or verdicts.count("ld-remark ld-right") != 1:
                faulty.append(check.locator("legend").text_content())
        return faulty

    def distant_numbers(self):
        """Return the notes that a small phone cannot show with their sliders."""
        self.page.set_viewport_size({"width": 375, "height": 667})
        return self.page.locator(".ld-frame .ld-note").evaluate_all(
            """notes => notes.filter(note => {
                const sliders = note.closest(".ld-explorer").getBoundingClientRect();
                const bar = document.querySelector(".bd-header-article").offsetHeight;
                return note.getBoundingClientRect().bottom - sliders.top > 667 - bar;
            }).map(note => note.textContent)"""
        )

    def unveiled_predictions(self):
        """Return the predictions whose section goes on to show an explorer's plot."""
        return self.page.locator("[data-prediction]").evaluate_all(
            """forms => forms.filter(form => {
                const section = form.closest("section");
                const parts = [...section.querySelectorAll(".ld-check, .ld-explorer")];
                const next = parts[parts.indexOf(form) + 1];
                return next?.querySelector(".ld-plot")?.checkVisibility();
            }).map(form => form.querySelector("legend").textContent)"""
        )

    def scrolling_formulas(self):
        """Return the page's own formulas that are too wide. SymPy's may scroll."""
        wide = self.page.locator(
            ":is(div.math, .ld-long).ld-scrolls:not(.cell_output *)"
        )
        return wide.evaluate_all("all => all.map(e => e.textContent)")

    def _key_presses(self, slider, last):
        for key in ["Home", *["ArrowRight"] * last]:
            slider.press(key)
            yield

    def _drags(self, slider, last):
        slider.evaluate("e => e.scrollIntoView({block: 'center', behavior: 'instant'})")
        box, mouse = slider.bounding_box(), self.page.mouse
        left, y = box["x"] + 2, box["y"] + box["height"] / 2
        for step in range(last + 1):
            mouse.move(left, y)
            mouse.down()
            mouse.move(left + (box["width"] - 4) * step / last, y)
            mouse.up()
            yield


def watch(page, origin):
    """Record a page's script errors, and refuse its requests to any other host."""
    result = Visit(page)

    def refuse(route):
        result.problems.append(f"request to {route.request.url}")
        route.abort()

    page.route(lambda url: not url.startswith(origin), refuse)
    page.on("pageerror", lambda error: result.problems.append(str(error)))
    return result


@contextmanager
def visiting(browser, folder, path="", **options):
    with served(folder) as origin, browser.new_context(**options) as context:
        result = watch(context.new_page(), origin)

        def check(response):
            if response.ok:
                result.loaded.add(response.url.removeprefix(origin).split("?")[0])
            elif response.status >= 400 and not response.url.endswith("favicon.ico"):
                result.problems.append(f"{response.status} for {response.url}")

        result.page.on("response", check)
        result.page.goto(origin + path, timeout=120_000)
        yield result
