"""The pen-and-paper problems of the chapter on efficacy are true."""

import numpy as np
import pytest
import sympy as sp
from scipy import stats

import lifedist as ld
from lifedist import symbolic

x, k = sp.symbols("x k", positive=True)
PSI_W = 4 * x - x**2 - 2
mean = stats.expon.expect


def test_the_geometric_mean():
    psi = sp.log(x) + sp.EulerGamma - (x - 1)

    def M(rows):
        return np.log(rows).mean(axis=-1) - np.log(rows.mean(axis=-1))

    crowd = ld.Exponential(1).ppf((np.arange(100_000) + 0.5) / 100_000)
    for age in (0.1, 1, 4):
        nudge = len(crowd) * (M(np.append(crowd, age)) - M(crowd))
        assert nudge == pytest.approx(float(psi.subs(x, age)), abs=1e-3)
    assert symbolic.same(symbolic.null_variance(psi, x), sp.pi**2 / 6 - 1)
    efficacy = symbolic.efficacy(psi, k * x ** (k - 1), x, k, at=1)
    assert symbolic.same(efficacy, 1 / (sp.pi**2 / 6 - 1))
    assert round(float(efficacy / (sp.pi**2 / 6)), 2) == 0.94


def test_what_an_efficacy_depends_on():
    def W(rows):
        return 1 - rows.var(axis=-1) / rows.mean(axis=-1) ** 2

    assert symbolic.efficacy(PSI_W, 1 + k * x, x, k, at=0) == 1
    assert symbolic.efficacy(PSI_W, 1 + 2 * k * x, x, k, at=0) == 4
    crowd = stats.expon.ppf((np.arange(200_000) + 0.5) / 200_000)
    for age in (0.1, 2, 5):  # g(W) = exp(3W) has three times the influence
        change = np.exp(3 * W(np.append(crowd, age))) - np.exp(3 * W(crowd))
        assert len(crowd) * change == pytest.approx(3 * PSI_W.subs(x, age), rel=0.01)
    assert symbolic.efficacy(3 * PSI_W, 1 + k * x, x, k, at=0) == 1


def test_the_bound_against_the_gamma_family():
    def score(age):
        return (
            stats.gamma.logpdf(age, 1.0001) - stats.gamma.logpdf(age, 0.9999)
        ) / 2e-4

    overlap = mean(lambda age: score(age) * (age - 1))
    bound = mean(lambda age: score(age) ** 2) - overlap**2
    assert bound == pytest.approx(np.pi**2 / 6 - 1, rel=1e-5)
    psi = sp.lambdify(x, PSI_W)
    efficacy = mean(lambda age: psi(age) * score(age)) ** 2 / 4
    assert efficacy == pytest.approx(1 / 4, rel=1e-5)
    assert round(efficacy / bound, 2) == 0.39
    for age in (0.1, 1, 4):  # the geometric mean's influence is the efficient score
        influence = np.log(age) + np.euler_gamma - (age - 1)
        assert score(age) - overlap * (age - 1) == pytest.approx(influence, rel=1e-5)


def test_an_alternative_that_suits_the_triples():
    psi = sp.Rational(1, 4) - x * sp.exp(-x)
    g = (2 * x - 1) * sp.exp(-x)
    efficacy = symbolic.efficacy(psi, 1 + k * g, x, k, at=0)
    assert efficacy == symbolic.efficacy_bound(1 + k * g, x, k, 0) > 0
    assert symbolic.efficacy(PSI_W, 1 + k * g, x, k, at=0) < efficacy
    assert g.diff(x).subs(x, 1) > 0 > g.diff(x).subs(x, 2)
