"""Verdicts on printed formulas, for a law whose properties are in every textbook."""

import pytest
import sympy as sp

import lifedist as ld
from lifedist.properties.results import PROVED, Derivation, Item

x, a, b, u = sp.symbols("x a b u", positive=True)
Lomax = ld.family("Lomax", x, sf=(1 + x / b) ** -a)
MEAN, VARIANCE = b / (a - 1), a * b**2 / (a - 1) ** 2 / (a - 2)
MOMENT = b**u * sp.gamma(a - u) * sp.gamma(1 + u) / sp.gamma(a)
SCORE = 1 / a - sp.log(1 + x / b)


def check(name, claim, **items):
    return Derivation(Lomax(a=3, b=2), items).check({name: claim})[name]


@pytest.mark.parametrize(
    ("name", "claim", "verdict"),
    [
        ("hazard", a / (b + x), "agrees"),
        ("hazard", sp.Symbol("a") / (b + sp.Symbol("x")), "agrees"),
        ("hazard", a / (2 + x), "differs"),  # right for the example alone
        ("median", b * (2 ** (1 / a) - 1), "agrees"),
        ("median", b * (sp.exp(0.69315 / a) - 1), "agrees"),
        ("median", b * 2 ** (1 / a), "differs"),
        ("quantile", b * ((1 - u) ** (-1 / a) - 1), "agrees"),
        ("quantile", b * (u ** (-1 / a) - 1), "differs"),  # right at the median alone
        ("quantile", b * ((u - 1) ** (-1 / a) - 1), "differs"),
        ("mean", MEAN, "needs a condition"),
        ("mean", (MEAN, a > 1), "agrees"),
        ("mean", sp.Piecewise((MEAN, a > 1), (sp.oo, True)), "agrees"),
        ("mean", b / a, "differs"),
        ("variance", (VARIANCE, a > 1), "needs a condition"),
        ("variance", (VARIANCE, a > 2), "agrees"),
        ("moment", MOMENT, "needs a condition"),
        ("moment", (MOMENT, a > u), "agrees"),
        ("mean residual life", ((b + x) / (a - 1), a > 1), "agrees"),
        ("mean", (MEAN, a > 1e9), "undecidable"),
        ("entropy", sp.log(b / a) + 1 + 1 / a, "undecidable"),
    ],
    ids=str,
)
def test_verdicts(name, claim, verdict):
    assert check(name, claim).verdict == verdict


def test_a_condition_that_is_a_little_too_wide_is_caught_by_the_derived_one():
    derived = Item("Mean", PROVED, MEAN, a > 1, 1.0)
    for claim in (MEAN, (MEAN, a > 0.999)):
        found = check("mean", claim, mean=derived)
        assert found.verdict == "needs a condition"
        assert "holds if a > 1" in found.reason
    assert "SymPy shows" in check("mean", (MEAN, a > 1), mean=derived).reason


def test_a_score_is_compared_with_the_derived_one():
    items = {"score a": Item("Score", PROVED, SCORE, value=0.1)}
    assert check("score a", SCORE, **items).verdict == "agrees"
    assert check("score a", -SCORE, **items).verdict == "differs"


def test_names_stay_text():
    findings = Derivation(Lomax(a=3, b=2), {}).check({"<i>": 1})
    assert "<i>" not in findings._repr_html_()
    assert "<i>: undecidable" in repr(findings)


@pytest.mark.parametrize(
    ("name", "claim", "message"),
    [
        ("mean", "b/(a - 1)", "must be a SymPy formula"),
        ("mean", (MEAN, a, b), "must be a SymPy formula"),
        ("mean", u / (a - 1), r"no symbol of its own.*\['u'\]"),
        ("quantile", MEAN, "exactly one symbol"),
        ("mean", (MEAN, u > 1), "neither a parameter"),
    ],
)
def test_bad_input_is_named(name, claim, message):
    with pytest.raises(ValueError, match=message):
        check(name, claim)
