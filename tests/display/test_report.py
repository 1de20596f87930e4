import io
import re
from base64 import b64decode
from html.parser import HTMLParser

import numpy as np
import pytest
from matplotlib.image import imread
from scipy import stats

import lifedist as ld
from lifedist import display as show

CSV = b"""Pump trial
Time (h);State;Batch
12,5;F;A
30;F;A
41;S;A
55;F;A
"""


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.sources += [value for key, value in attrs if key in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def text(data, **options):
    return Page(show.report(data, rng=0, **options).to_html()).text


def test_the_report_holds_what_the_library_finds():
    bearings = ld.datasets.load("bearings")
    found = show.report(bearings)
    analysis, words = found.analyses["all"], Page(found.to_html()).text
    assert "The data show ageing" in words
    low, high = ld.fit(ld.Weibull, bearings).quantile_interval(0.1)
    assert f"{low:.3g} to {high:.3g}" in words
    distance = stats.kstest(bearings.time, analysis.fits["Weibull"].dist.cdf).statistic
    assert analysis.gap("Weibull") == pytest.approx(distance)


def test_censored_data_rests_on_the_public_test():
    fans = ld.datasets.load("genfan")
    words, test = text(fans), ld.ttt_test(fans, alternative="two-sided")
    for part in (
        "do not show",
        f"p-value is {test.pvalue:.2g}",
        "outlive the longest time",
    ):
        assert part in words
    assert "No compound Rayleigh fit: no maximum exists" in words


@pytest.mark.slow
def test_two_groups_are_compared():
    assert re.search(r"more-IFR p-value is 0\.9", text(ld.datasets.load("hoel")))
    words = text(ld.datasets.load("gehan"))
    assert "log-rank p-value is 4.2e-05" in words
    assert "Many times are tied" in words


def test_the_page_opens_with_the_answer_and_prints_it():
    mice = ld.datasets.load("hoel").select("control")
    found = show.report(mice, rng=0)
    words = Page(found._repr_html_()).text
    assert words.startswith("No family fits")
    assert words.index("What most threatens") < words.index("What was read")
    assert "Profile likelihood" not in words and "Weibull shape" not in words
    assert "order statistics" in words
    assert str(found).startswith("No family fits")


@pytest.mark.slow
def test_a_column_that_splits_the_lives_comes_before_any_verdict():
    life = np.outer([1000, 30], ld.Weibull(3).ppf(np.arange(0.5, 10) / 10)).ravel()
    data = ld.Lifetimes(life, unused={"<b>volts": np.repeat([5.0, 9.0], 10)})
    found = show.report(data, rng=0)
    page = Page(found._repr_html_())
    assert page.text.startswith("The column '<b>volts' splits the lives")
    assert "All units together: " in page.text and "b" not in page.tags
    assert (
        len(set(re.findall(r"log-rank p-value (?:is )?([\d.e-]+\d)", page.text))) == 1
    )
    assert list(found.analyses) == ["<b>volts = 5", "<b>volts = 9"]


def test_the_statistics_can_be_imported_from_beside_the_page():
    from lifedist.display.plots import kaplan_meier
    from lifedist.display.reporting import analysis, findings

    found = analysis.analyse(ld.datasets.load("bearings"), 0.9)
    assert "The data show ageing" in next(findings.ageing(found))
    assert set(found.lives) == {*found.close, "Weibull"}
    assert kaplan_meier(found.data).evaluate(20) == pytest.approx(22 / 23)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (ld.Lifetimes([100, 200], [0, 0]), "mean life is at least 100,"),
        (
            ld.Lifetimes([120, 80, 150, 200, 260], [1, 0, 0, 0, 0]),
            "failures is only 1.",
        ),
        (ld.Lifetimes([0, 0, 3, 5, 9]), "2 of the 5 units failed at time zero"),
        (ld.Lifetimes([0, 0, 5], [1, 1, 0]), "2 of the 3 units failed at time zero"),
        (ld.Lifetimes([1e-90, 1e-20, 0.5, 3, 1e30, 1e95]), "185 powers of ten"),
        (ld.Lifetimes([0, 0, 6], upper=[6, 6, np.inf]), "all in one interval"),
        (ld.Lifetimes([0, 0, 0], upper=[2, 4, 6]), "cannot be tested"),
        (ld.Lifetimes([4, 5, 7, 9], entry=[1, 2, 6, 3]), "entered late"),
        (ld.Lifetimes([7]), "cannot be tested"),
        (ld.Lifetimes([5] * 12), "Many times are tied"),
        (ld.Lifetimes([1] * 8 + [2, 2, 4], [1] * 10 + [0]), "Many times are tied"),
        (ld.Lifetimes([2e9, 3e9, 7e9, 9e9]), ",000,000"),
        (ld.Lifetimes([0, 4, 5], [1, 0, 0], list("abb")), "Group: b"),
        (
            ld.Lifetimes(np.arange(1, 9), group=np.arange(8)),
            "8 groups, so they are pooled",
        ),
    ],
)
def test_awkward_data_gets_a_report_without_nan(data, expected):
    words = text(data)
    assert expected in words
    assert not re.search(r"\bnan\b", words)


@pytest.mark.slow
def test_the_saved_page_stands_alone_and_names_stay_text(tmp_path):
    name = "<script>x</script> $a^$ {b} 試"
    data = ld.Lifetimes(
        [1, 2, 4, 3, 6, 9], group=[name] * 3 + ["_"] * 3, unit=name, source=name
    )
    show.report(data, save=tmp_path / "out.html", title=name)
    page = Page((tmp_path / "out.html").read_text(encoding="utf-8"))
    assert "script" not in page.tags
    assert f"Group: {name}" in page.text
    assert len(page.sources) == 4
    assert all(source.startswith("data:image/png") for source in page.sources)


def test_pictures_bring_their_own_paper_for_a_dark_page():
    for source in Page(show.report([3, 4, 9]).to_html()).sources:
        picture = imread(io.BytesIO(b64decode(source.partition(",")[2])))
        assert picture[0, 0].tolist() == [1, 1, 1, 1]


def test_a_path_is_read(tmp_path):
    (tmp_path / "pumps.csv").write_bytes(CSV)
    assert show.report(tmp_path / "pumps.csv").analyses["all"].data.time[0] == 12.5
