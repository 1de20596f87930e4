import numpy as np
import pytest
import sympy as sp
from scipy import stats

import lifedist as ld
from lifedist.distributions import family
from lifedist.properties import derive, shapes, workbench
from lifedist.properties.moments import _Moments
from lifedist.properties.workbench import Workbench

x, a, b, c, d = sp.symbols("x a b c d", positive=True)
k, q = sp.symbols("k q", positive=True)


def same(left, right):
    return sp.simplify(left - right) == 0


@pytest.mark.slow
def test_the_weibull_as_the_textbooks_have_it():
    found = derive(family("W", x, sf=sp.exp(-((x / b) ** c))), seconds=10, b=10, c=2)
    expected = {
        "hazard": c / x * (x / b) ** c,
        "quantile": b * (-sp.log(1 - q)) ** (1 / c),
        "median": b * sp.log(2) ** (1 / c),
        "moment": b**k * sp.gamma(1 + k / c),
        "score b": c / b * ((x / b) ** c - 1),
        "information b, c": (sp.EulerGamma - 1) / b,
        "information c, c": ((1 - sp.EulerGamma) ** 2 + sp.pi**2 / 6) / c**2,
    }
    for name, formula in expected.items():
        assert found[name].status == "proved"
        assert same(found[name].formula, formula)
        assert found[name].value == pytest.approx(found[name].check, rel=1e-5)
    skewness, excess = stats.weibull_min(2).stats("sk")
    for name, known in [("skewness", skewness), ("kurtosis", excess + 3)]:
        assert found[name].formula.free_symbols == {c}
        assert float(found[name].formula.subs(c, 2)) == pytest.approx(known)
    assert found["shapes"].formula == c - 1
    assert set(found["shapes"].value) == {"increasing", "constant", "decreasing"}
    assert found["closed under scale"].status == "proved"
    assert found["identifiable"].value is True
    assert r"\Gamma" in found.select("mean")._repr_html_()
    assert list(found.select("score")) == ["score b", "score c"]


@pytest.mark.slow
def test_a_moment_comes_with_its_condition():
    found = derive(family("Lomax", x, hazard=a / (1 + x)), seconds=10, a=0.7)
    mean, variance = found["mean"], found["variance"]
    assert (mean.formula, mean.condition, mean.value) == (1 / (a - 1), a > 1, np.inf)
    assert same(variance.formula, a / (a - 1) ** 2 / (a - 2))
    assert variance.condition == (a > 2)
    assert "finite if a > 1" in repr(found)
    assert found["closed under scale"].value is False
    for name, order, known in [("skewness", 3, "s"), ("kurtosis", 4, "k")]:
        assert found[name].condition == (a > order)
        assert np.isnan(found[name].value)
        excess = float(found[name].formula.subs(a, 5.5)) - 3 * (name == "kurtosis")
        assert excess == pytest.approx(stats.lomax(5.5).stats(known))


@pytest.mark.parametrize(
    ("form", "formula", "power"),
    [
        ("cdf", sp.exp(-((b / x) ** a)), a),
        ("cdf", (1 + (b / x) ** a) ** -c, a),
        ("sf", (1 - sp.exp(-b * x**-a)) ** c, a * c),
    ],
)
@pytest.mark.slow
def test_the_power_of_the_tail(form, formula, power):
    law = family("F", x, **{form: formula})
    bench = Workbench(law(**dict.fromkeys(law.parameter_ranges, 2.5)), seconds=6)
    assert _Moments(bench).power == power


def test_a_formula_whose_condition_is_unknown_is_not_proved():
    found = _Moments(Workbench(family("Lomax", x, hazard=a / (1 + x))(a=3), seconds=0))
    item = found._item("Mean", 1 / (a - 1), 1, 0.5)
    assert (item.status, item.formula) == ("found numerically", 1 / (a - 1))


def test_a_slow_member_does_not_hold_up_the_search_for_shapes(monkeypatch):
    def stuck_on_the_exponential(member):
        while member.c == 1:
            pass
        return "increasing" if member.c > 1 else "decreasing"

    monkeypatch.setattr(shapes, "hazard_shape", stuck_on_the_exponential)
    monkeypatch.setattr(workbench, "_SEARCH_SECONDS", 0.5)
    bench = Workbench(family("W", x, cumhazard=x**c)(c=2), seconds=0)
    item = shapes.shapes(bench)["shapes"]
    assert set(item.value) == {"increasing", "decreasing"}
    assert "too slow" in item.note


@pytest.mark.slow
def test_with_no_time_for_sympy_there_are_still_numbers():
    G = 1 - sp.exp(-((x / b) ** c))
    found = derive(family("EW", x, cdf=G**a), seconds=0, a=1, b=3, c=2)
    assert found["mean"].status == "found numerically"
    assert found["mean"].value == pytest.approx(ld.Weibull(2, 3).mean())
    assert found["information b, b"].value == pytest.approx(4 / 9)
    assert {"bathtub", "upside-down bathtub"} < set(found["shapes"].value)
    assert found["closed under scale"].value is found["identifiable"].value is True


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cumhazard", "reason"),
    [
        (a * (x / b) ** c, "a and b can change together"),
        ((x / a) ** b + (x / c) ** d, "(c, d, a, b) in place of (a, b, c, d)"),
    ],
)
def test_parameters_that_cannot_be_told_apart(cumhazard, reason):
    item = derive(family("F", x, cumhazard=cumhazard), seconds=0)["identifiable"]
    assert item.value is False
    assert reason in item.note


@pytest.mark.slow
def test_a_support_that_moves_has_no_information():
    found = derive(family("Uniform", x, sf=sp.Max(1 - x / b, 0))(b=3), seconds=0)
    assert found["information"].status == "not obtained"
    assert found["variance"].value == pytest.approx(0.75)


def test_a_formula_that_holds_only_for_some_members_is_not_confirmed():
    bench = Workbench(family("E", x, cumhazard=a * x)(a=2), seconds=0)
    cases = [(member, {}, member.mean()) for member in bench.members]
    assert bench.confirmed(1 / a, cases)
    assert not bench.confirmed(1 / sp.Max(a, 1), cases)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="no formula to work from"):
        derive(ld.Weibull, shape=2)
    with pytest.raises(ValueError, match=r"E\(a=…\)"):
        derive(family("E", x, cumhazard=a * x), b=2)
