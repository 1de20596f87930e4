import csv

import numpy as np
import pytest
import sympy as sp
from scipy import stats

import lifedist as ld
from lifedist import _progress

x, a, b = sp.symbols("x a b", positive=True)
Lomax = ld.family("Lomax", x, sf=(1 + x / b) ** -a)
BEARINGS = ld.datasets.load("bearings")


def read(table):
    return {row["family"]: row for row in csv.DictReader(table.to_csv().splitlines())}


def test_the_cells_are_scipys():
    theirs = {"Gamma": stats.gamma, "Lognormal": stats.lognorm}
    theirs["Weibull"] = stats.weibull_min
    rows = read(ld.compare([ld.Weibull, ld.Lognormal, ld.Gamma], BEARINGS, rng=0))
    assert list(rows) == list(theirs)
    for name, family in theirs.items():
        law = family(*family.fit(BEARINGS.time, floc=0))
        loglik = law.logpdf(BEARINGS.time).sum()
        D = stats.kstest(BEARINGS.time, law.cdf).statistic
        found = [float(rows[name][key]) for key in ("loglik", "aic", "bic", "ks")]
        expected = [loglik, 4 - 2 * loglik, 2 * np.log(23) - 2 * loglik, D]
        assert found == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("statistic", ["ks", "a_star", "w_star"])
def test_the_pvalues_are_those_of_goodness_of_fit(statistic):
    rival = ld.compare([ld.Weibull], BEARINGS, n_resamples=1999, rng=0).rivals[
        "Weibull"
    ]
    test = ld.goodness_of_fit(
        ld.Weibull, BEARINGS, statistic=statistic, n_resamples=1999, rng=1
    )
    assert rival.statistics[statistic] == test.statistic
    assert abs(rival.pvalues[statistic] - test.pvalue) < 5 * test.pvalue_error


def test_a_rivals_row_does_not_depend_on_the_others():
    alone = ld.compare([ld.Gamma], BEARINGS, rng=4)
    among = ld.compare([ld.Weibull, ld.Gamma], BEARINGS, rng=4)
    assert read(alone)["Gamma"] == read(among)["Gamma"]


def test_a_rival_with_no_maximum_keeps_its_row_in_every_form():
    table = ld.compare([Lomax, ld.Exponential], BEARINGS, n_resamples=19, rng=0)
    assert list(table.rivals) == ["Exponential", "Lomax"]
    assert list(table.fits) == ["Exponential"]
    assert read(table)["Lomax"]["aic"] == ""
    limit = f"{-table.fits['Exponential'].loglik:.3f}"
    for text in (repr(table), table._repr_html_(), table.to_csv(), table.to_latex()):
        assert "no maximum" in text
        assert limit in text


def test_the_estimates_come_with_their_errors_or_say_why_not():
    lives = [1, 2, 2, 4]
    rows = read(ld.compare([ld.Exponential, ld.LinearFailureRate], lives, rng=0))
    assert rows["Exponential"]["estimates"] == f"rate = {4 / 9:.4g} ({2 / 9:.3g})"
    assert rows["LinearFailureRate"]["estimates"] == "a = 0, b = 0.32"
    assert "boundary" in rows["LinearFailureRate"]["notes"]


def test_resamples_that_cannot_be_fitted_are_counted():
    """This law is so wide that some of its lives are too long or short for a float."""
    table = ld.compare([ld.Lognormal], [1e-200, 1, 1e150, 1e200], rng=0)
    (note,) = table.rivals["Lognormal"].notes
    log_life = stats.norm(*table.fits["Lognormal"].params.values())
    lost = 1 - (log_life.cdf(709.8) - log_life.cdf(-745)) ** 4
    assert stats.binomtest(int(note.split()[0]), 199, lost).pvalue > 0.001


def test_a_failure_at_zero_costs_only_the_cells_that_it_must():
    table = ld.compare([ld.Weibull, ld.Exponential], [0, 1, 2, 4, 7], rng=0)
    assert "zero" in table.rivals["Weibull"].notes[0]
    assert list(table.rivals["Exponential"].pvalues) == ["ks"]
    assert "F is 0 or 1" in repr(table)


@pytest.mark.parametrize("name", ["genfan", "cracks"])
def test_censored_lives_get_the_default_check(name):
    data = ld.datasets.load(name)
    table = ld.compare([ld.Weibull], data, n_resamples=19, rng=0)
    test = ld.goodness_of_fit(ld.Weibull, data, n_resamples=19, rng=0)
    assert table.rivals["Weibull"].statistics == {"misfit": test.statistic}
    assert table.fits["Weibull"].loglik == ld.fit(ld.Weibull, data).loglik
    assert "need a complete sample" in repr(table)


def test_no_resamples_means_no_pvalues():
    table = ld.compare([ld.Weibull], BEARINGS, n_resamples=0)
    assert table.rivals["Weibull"].pvalues == {}
    assert "W*" in repr(table).split() and "p" not in repr(table).split()


def test_names_stay_text(tmp_path):
    names = ["=1+1", r"<b>A&B_1 50% \input{x}", "[α]", 'a, "b"']
    table = ld.compare(dict.fromkeys(names, ld.Weibull), BEARINGS, n_resamples=0)
    assert list(read(table)) == ["'=1+1", *names[1:]]
    assert "<b>" not in table._repr_html_()
    latex = table.to_latex(tmp_path / "table.tex")
    assert r"A\&B\_1 50\% \textbackslash{}input\{x\}" in latex
    assert r"{}[$\alpha$] &" in latex
    assert (tmp_path / "table.tex").read_text("utf-8") == latex


def test_long_work_shows_its_progress(monkeypatch, capsys):
    monkeypatch.setattr(_progress, "PATIENCE", 0)
    monkeypatch.setattr(_progress, "_watched", lambda: True)
    ld.compare([Lomax, ld.Weibull], BEARINGS, n_resamples=19, rng=0)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("families", "time", "cause"),
    [
        (ld.Weibull, [1, 2], "list of families"),
        ([], [1, 2], "empty"),
        ([ld.Weibull(2)], [1, 2], "no parameters filled in"),
        ([ld.Weibull, ld.Weibull], [1, 2], "two of the families"),
        ([ld.Weibull], [1, -2], "negative"),
    ],
)
def test_bad_input_is_refused(families, time, cause):
    with pytest.raises(ValueError, match=cause):
        ld.compare(families, time)
