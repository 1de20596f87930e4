"""Standard errors, BIC, one-sided bounds, and survival from a present age."""

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from scipy import optimize, stats

import lifedist as ld
from benchmarks import literature
from lifedist.distributions.batch import Derivatives

BEARINGS = ld.datasets.load("bearings").time
FANS = ld.datasets.load("genfan")


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
@pytest.mark.parametrize("data", [ld.Lifetimes(BEARINGS), FANS])
def test_the_covariance_inverts_the_observed_information(data, unit):
    time = data.time * unit
    result = ld.fit(ld.Weibull, time, data.event)

    def loglik(shape, scale):
        H = [(mp.mpf(age) / scale) ** shape for age in time]
        failures = zip(time[data.event], np.array(H)[data.event], strict=True)
        return sum(mp.log(shape * one / age) for age, one in failures) - sum(H)

    top, orders = list(result.params.values()), [(2, 0), (1, 1), (1, 1), (0, 2)]
    with mp.workdps(40):
        hessian = mp.matrix(
            np.reshape([mp.diff(loglik, top, n) for n in orders], (2, 2))
        )
        expected = np.array((-(hessian**-1)).tolist(), float)
    assert result.covariance == pytest.approx(expected, rel=1e-4, abs=0)
    errors = list(result.standard_errors.values())
    assert errors == pytest.approx(np.sqrt(np.diag(expected)), rel=1e-4)


def test_a_held_parameter_has_no_error_and_does_not_count():
    result = ld.fit(ld.Weibull, FANS, fixed={"shape": 1})
    exact = result.params["scale"] / np.sqrt(FANS.event.sum())
    assert result.standard_errors == pytest.approx({"scale": exact}, rel=1e-5)
    assert result.bic == pytest.approx(np.log(len(FANS)) - 2 * result.loglik)
    assert f"{result.bic:.3f}" in str(result)


@pytest.mark.parametrize("name", literature.LITERATURE)
@pytest.mark.parametrize("curve", ["logpdf", "cumhazard"])
def test_derivatives_against_sympy(name, curve):
    entry, age = literature.LITERATURE[name], 1.3
    family, names = literature.family(name), entry.parameters
    values = dict(zip(names, [0.7, 0.4, 0.9, 0.6, 1.2], strict=False))
    S = family.formulas["sf"]
    formula = -sp.log(S) if curve == "cumhazard" else sp.log(-S.diff(literature.x))
    symbols = sorted(formula.free_symbols - {literature.x}, key=str)
    function = sp.lambdify(symbols, formula.subs(literature.x, age), "mpmath")
    in_logs = [family.parameter_ranges[name] == "positive" for name in names]

    def moved(*steps):
        triples = zip(values.values(), steps, in_logs, strict=True)
        return function(*(v * mp.exp(u) if log else v + u for v, u, log in triples))

    one = np.eye(len(names), dtype=int)
    pairs = zip(*np.triu_indices(len(names)), strict=True)
    orders = [0 * one[0], *one, *(one[i] + one[j] for i, j in pairs)]
    expected = [float(mp.diff(moved, [0] * len(names), n.tolist())) for n in orders]
    law = Derivatives(family, {k: np.array([v]) for k, v in values.items()}, (*names,))
    found = getattr(law, curve)(np.array([age]))[:, 0]
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-11)


def test_a_bound_is_one_end_of_a_wider_interval():
    result = ld.fit(ld.Weibull, FANS)
    low, high = result.quantile_interval(0.1, 0.9)
    above = result.quantile_interval(0.1, alternative="greater")
    below = result.quantile_interval(0.1, alternative="less")
    assert (*above, *below) == pytest.approx((low, np.inf, 0, high))
    assert result.survival_interval(1000, alternative="greater").high == 1
    with pytest.raises(ValueError, match="alternative"):
        result.mean_interval(alternative="lower")


def test_survival_from_a_present_age_against_a_change_of_parameter():
    result = ld.fit(ld.Weibull, BEARINGS)
    for end in result.survival_interval(100, given=60):

        def loss(shape, end=end):
            scale = ((100**shape - 60**shape) / -np.log(end)) ** (1 / shape)
            return -stats.weibull_min.logpdf(BEARINGS, shape, scale=scale).sum()

        best = optimize.minimize_scalar(loss, bounds=(0.5, 6), method="bounded")
        assert result.loglik + best.fun == pytest.approx(1.920729, abs=1e-4)
    assert tuple(result.survival_interval(50, given=60)) == (1, 1)


def test_an_exponential_unit_forgets_its_age():
    result = ld.fit(ld.Exponential, FANS)
    new, used = (
        result.survival_interval(500),
        result.survival_interval(2500, given=2000),
    )
    assert tuple(used) == pytest.approx(tuple(new))
    low, high = result.quantile_interval(0.1)
    later = result.quantile_interval(0.1, given=2000)
    assert tuple(later) == pytest.approx((2000 + low, 2000 + high))
