import csv
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, stats

import lifedist as ld
from lifedist.papers import (
    critical_values,
    deshpande,
    kantam,
    ledger,
    pandit,
    rosaiah,
    sirisha,
)
from lifedist.papers.evidence import VERDICTS, Exact, limit
from lifedist.papers.study import PrintedTable, simulated_cells


def reprinted(study, cells):
    return replace(study, printed=PrintedTable(study.printed.settings, cells))


def test_every_printed_cell_is_there():
    papers = (kantam, rosaiah, sirisha, deshpande, pandit)
    counts = [sum(study.printed.legible for study in p.TABLES) for p in papers]
    assert counts == [505, 84, 289, 9 + 6, 72]  # six places of maxima
    assert simulated_cells() == 505 + 84
    assert 2 * 589 * stats.norm.sf(limit(589)) == pytest.approx(0.01)


def test_a_corrupted_cell_turns_to_differs():
    study = deshpande.TABLE_4_1
    key = ("total time on test",)
    assert study.compare().rows[key]["Weibull"].verdict == "agrees"
    cells = {**study.printed.cells}
    cells[key] = {**cells[key], "Weibull": "1.44137"}
    assert reprinted(study, cells).compare().rows[key]["Weibull"].verdict == "differs"


def test_a_table_simulated_afresh_agrees_until_it_is_corrupted():
    rng, cells = np.random.default_rng(1), {}
    levels = [
        0.999 if "again" in c else float(c) for c in kantam.TABLE_2.printed.columns
    ]
    for a, b, n in [(0.1, 2, 5), (0.2, 6, 10), (0.2, 2, 20)]:
        # The paper's own recipe, with none of the package's code.
        def inverse(p, a=a, b=b):
            return np.sqrt((a / b) ** 2 - 2 * np.log(1 - p) / b) - a / b

        x, delta = (
            np.sort(inverse(rng.random((10_000, n)))),
            inverse(np.arange(1, n + 1) / (n + 1)),
        )
        T = x @ delta / np.sqrt((x**2).sum(axis=1) * (delta**2).sum())
        texts = [f"{point:.5f}" for point in np.quantile(T, levels)]
        cells[str(a), str(b), str(n)] = dict(
            zip(kantam.TABLE_2.printed.columns, texts, strict=True)
        )
    study = reprinted(kantam.TABLE_2, cells)
    assert study.compare(200_000).count() == {"agrees": 48}
    cells["0.1", "2", "5"]["0.05"] = (
        f"{float(cells['0.1', '2', '5']['0.05']) + 0.008:.5f}"
    )
    assert study.compare(200_000).count() == {"agrees": 47, "differs": 1}


@pytest.mark.parametrize("study", [rosaiah.TABLE_1, rosaiah.TABLE_3, kantam.TABLE_3])
def test_reprinted_atoms_and_powers_agree(study):
    fresh = study.compare(rng=1)
    cells = {
        key: {column: f"{entry.computed:.4f}" for column, entry in row.items()}
        for key, row in fresh.rows.items()
    }
    assert set(
        reprinted(study, cells).compare(3 * study.paper_reps, rng=2).count()
    ) == {"agrees"}


@pytest.mark.slow
@pytest.mark.parametrize("study", [kantam.TABLE_1, kantam.TABLE_3, kantam.TABLE_4])
def test_only_borderline_verdicts_change_with_the_seed(study):
    reps = ledger.EFFORT * study.paper_reps
    first, second = (study.compare(reps, rng=seed).entries for seed in (1, 2))
    steady = [(a, b) for a, b in zip(first, second, strict=True) if not a.borderline]
    assert len(steady) >= len(first) / 2
    assert all(a.verdict == b.verdict for a, b in steady)


@pytest.mark.parametrize(
    ("printed", "value", "agrees"),
    [
        ("0.8438", 27 / 32, True),
        ("0.8437", 27 / 32, True),
        ("0.8436", 27 / 32, False),
        ("80/81", 0.98778, False),
        (".31 to .32", 0.316, True),
        ("0", 0.00004, True),
        ("0", 0.00006, False),
    ],
)
def test_rounding(printed, value, agrees):
    assert (Exact(value, decimals=4).distance(printed) == 0) is agrees


@pytest.mark.slow
def test_the_file_has_every_cell_and_numbered_formula(accounts):
    rows = list(csv.DictReader(ledger.to_csv(accounts).splitlines()))
    assert (
        ",".join(rows[0]) == "chapter,item,setting,printed,computed,error,verdict,note"
    )
    assert {row["verdict"] for row in rows} == set(VERDICTS)
    assert len(
        {(r["chapter"], r["item"], r["setting"], r["printed"]) for r in rows}
    ) == len(rows)
    assert not [
        text for row in rows for text in row.values() if re.match("[=+@-]", text)
    ]
    equations = {(r["chapter"], r["item"]): 1 for r in rows if "Equation" in r["item"]}
    numbered = Counter(chapter for chapter, _ in equations)
    assert list(numbered.values()) == [18, 5, 11, 19]
    assert not [row for row in rows if "not proved" in row["computed"]]


@pytest.mark.slow
def test_the_errata_mention_everything_that_differs(accounts):
    page = (Path(__file__).parents[2] / "chapters/ledger.md").read_text(
        encoding="utf-8"
    )
    for one in accounts:
        calls = re.findall(rf"{ledger.CHAPTERS[one.chapter]}\.verdict\((.*?)\)`", page)
        mentioned = set(re.findall('"(.*?)"', " ".join(calls)))
        assert {e.item for e in one.entries if e.verdict == "differs"} <= mentioned


@pytest.mark.parametrize(("ratio", "n"), [(0.07, 2), (0.14, 5), (3, 5), (0.5, 60)])
def test_the_invariant_ratio_against_quadrature(ratio, n):
    x = ld.Weibull(1.5).rvs(n, rng=n)
    u = x / np.linalg.norm(x)

    def log_density(dist):
        s = np.linspace(1e-9, 40, 40_001)
        logs = (n - 1) * np.log(s) + dist.logpdf(s[:, None] * u).sum(axis=1)
        return logs.max() + np.log(integrate.simpson(np.exp(logs - logs.max()), x=s))

    expected = log_density(ld.Rayleigh(1)) - log_density(ld.LinearFailureRate(ratio, 1))
    assert kantam.invariant_log_ratio(x[None], ratio)[0] == pytest.approx(
        expected, abs=1e-6
    )


def test_the_printed_two_sample_statistic_against_all_pairs():
    def parts(x):
        kernel = 2 * np.minimum.outer(x, x) ** 2 - np.outer(x, x)
        h1 = (kernel.sum(axis=1) - kernel.diagonal()) / (len(x) - 1)
        V = h1.mean() / x.mean() ** 2
        return V, 4 * np.sum((h1 - V) ** 2) / (len(x) - 1) / len(x)

    x, y = ld.Weibull(2).rvs(7, 0), ld.Weibull(1).rvs(9, 1)
    (first, var_first), (second, var_second) = parts(x), parts(y)
    expected = (first - second) / np.sqrt(var_first + var_second)
    assert pandit.printed_z(x, y) == pytest.approx(expected)


def test_a_slope_that_is_off_by_one_explains_only_the_weibull_efficacy():
    assert f"{(2 - 2 * np.log(2)) ** 2 * 27 / 8:.4f}" == "1.2711"
    table = pandit.IN_THE_TEXT.compare(explain=True)
    assert "too small by 1" in table.cell("Weibull", column="efficacy").note
    assert table.cell("Makeham", column="efficacy").note == "not reproduced"


def test_the_plain_statistic_against_all_pairs():
    x = ld.Weibull(2, 30).rvs(7, 0)
    kernel = 2 * np.minimum.outer(x, x) ** 2 - np.outer(x, x)
    h1 = (kernel.sum(axis=1) - kernel.diagonal()) / 6
    assert pandit.plain_estimate(x) == pytest.approx((h1.mean(), 2 * stats.sem(h1)))


@pytest.mark.slow
def test_tabled_critical_values_have_their_level(monkeypatch):
    monkeypatch.setattr(critical_values, "SIZES", (7,))
    null = ld.LinearFailureRate(0.2, 4)
    x = ld.Exponential(1).rvs((20_000, 7), rng=9)
    x *= 3 / x.mean(axis=1, keepdims=True)
    y = null.rvs((20_000, 7), rng=9)
    fresh = {
        ("T", "a = 0.2, b = 4"): ld.correlation_statistic(y, null, scores="moments"),
        ("T*", "a = 0.2, b = 4"): ld.correlation_statistic(y, null),
        ("Lambda", "sample mean = 3"): ld.likelihood_ratio_statistic(
            x, ld.Exponential, ld.ExponentialLindley
        ),
        ("Deshpande-Kochar", "alpha = 0.5, beta = 0.75"): ld.deshpande_kochar_statistic(
            x, 0.5, 0.75
        ),
    }
    tables = [
        *critical_values.correlation(),
        *critical_values.likelihood_ratio(),
        *critical_values.deshpande_kochar(),
    ]
    rows = [row for row in tables if row[:2] in fresh]
    assert len(rows) == 18
    for row in rows:
        values = fresh[row[:2]]
        size = ld.proportion(
            values > row.value if row.tail == "upper" else values < row.value
        )
        assert size.agrees_with(row.level, errors=6)


@pytest.mark.parametrize("n", [5, 30])
def test_refitting_only_past_the_bound_changes_no_critical_value(monkeypatch, n):
    monkeypatch.setattr(critical_values, "SIZES", (n,))
    x = ld.Exponential(1).rvs((400, n), rng=3)
    x /= x.mean(axis=1, keepdims=True)
    expected = [
        np.quantile(
            ld.likelihood_ratio_statistic(
                x * mean, ld.Exponential, ld.ExponentialLindley
            ),
            1 - np.array(critical_values.LEVELS),
        )
        for mean in critical_values.MEANS
    ]
    found = [row.value for row in critical_values.likelihood_ratio(400, rng=3)]
    assert found == pytest.approx(np.ravel(expected))


def test_selecting_what_is_not_there_is_an_error():
    table = sirisha.TABLE_1.compare()
    assert len(table.select(["R"], c=[0.5], t=[1, 2]).entries) == 2
    with pytest.raises(ValueError, match="t must be one of"):
        table.select(t=[0.15])
    with pytest.raises(ValueError, match="no row has"):
        table.cell(1, 1, 1, column="R")
