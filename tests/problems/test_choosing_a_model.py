"""The results that the problems on choosing a model ask for are true."""

import numpy as np
import pytest
import sympy as sp
from scipy import stats

import lifedist as ld


@pytest.mark.parametrize(
    ("law", "scipys"),
    [
        (ld.Weibull(0.6, 3), stats.weibull_min(0.6, scale=3)),
        (ld.Gamma(4, 1), stats.gamma(4)),
        (ld.Lognormal(1, 0.8), stats.lognorm(0.8, scale=np.e)),
    ],
)
def test_the_nearest_exponential(law, scipys):
    found, mean = ld.nearest(ld.Exponential, law), scipys.mean()
    assert found.dist.mean() == pytest.approx(mean)
    assert found.divergence == pytest.approx(1 + np.log(mean) - scipys.entropy())
    assert scipys.entropy() < stats.expon(scale=mean).entropy()


@pytest.mark.parametrize(("q", "r"), [(40, 1), (0.3, 2.5), (7, 0.2)])
def test_one_simulation_serves_all(q, r):
    lives = np.random.default_rng(1).exponential(size=15)
    before = ld.fit(ld.Weibull, lives).dist
    after = ld.fit(ld.Weibull, q * lives**r).dist
    assert after.shape == pytest.approx(before.shape / r)
    assert after.scale == pytest.approx(q * before.scale**r)
    assert after.cdf(q * lives**r) == pytest.approx(before.cdf(lives))


@pytest.mark.parametrize("mean", [0.5, 2, 20])
def test_a_bias_made_by_dropping(mean):
    t = 1.5
    lives = np.random.default_rng(2).exponential(mean, size=(20_000, 1))
    fits = ld.fit_many(
        ld.Exponential, np.minimum(lives, t), event=lives < t, no_maximum="nan"
    )
    assert ld.proportion(~fits.found).agrees_with(np.exp(-t / mean))
    mean_of_kept = mean - t / np.expm1(t / mean)
    assert ld.average(1 / fits.params["rate"][fits.found]).agrees_with(mean_of_kept)
    assert mean_of_kept < t / 2


def test_is_it_identified():
    H, weight = sp.Symbol("H", positive=True), sp.Symbol("l", real=True)
    S = sp.exp(-H)
    survival = (1 - weight) * S + weight * S**2
    assert sp.expand(1 - (1 + weight) * (1 - S) + weight * (1 - S) ** 2 - survival) == 0
    # Far out the cumulative hazard is H or 2H. So a Weibull law must have the same
    # shape, and its cumulative hazard is a multiple of H: it has no term in H².
    cumhazard = -sp.log(survival)
    for value in (-1, -sp.S.Half, 0, sp.S.Half, 1):
        far_out = sp.limit(cumhazard.subs(weight, value) / H, H, sp.oo)
        assert far_out == (2 if value == 1 else 1)
    assert sp.solve(cumhazard.diff(H, 2).subs(H, 0), weight) == [0, 1]
    assert [survival.subs(weight, value) for value in (0, 1)] == [S, S**2]


def test_the_profile_is_as_high_at_1_as_at_0():
    x, a, b = sp.symbols("x a b", positive=True)
    weight, S = sp.Symbol("l", real=True), sp.exp(-((x / b) ** a))
    sf = (1 - weight) * S + weight * S**2
    transmuted = ld.family("Transmuted", x, sf=sf, ranges={"l": (-1, 1)})
    bladder = ld.datasets.load("bladder_cancer")
    heights = ld.fit(transmuted, bladder).profile("l", [0, 1])
    assert heights == pytest.approx([ld.fit(ld.Weibull, bladder).loglik] * 2)
