"""The short cuts for a shape and a scale give what the general search would."""

from functools import cache

import numpy as np
import pytest
import sympy as sp
from scipy import optimize

import lifedist as ld
from lifedist.distributions.parametric import Batch
from lifedist.fitting._general import estimate
from lifedist.fitting._model import model_of
from lifedist.fitting._observations import Observations
from lifedist.fitting._quick import factor, short_cuts
from lifedist.fitting._quick.rounded import rounding_pays
from lifedist.fitting.rows import fit_rows

x, a, b = sp.symbols("x a b", positive=True)
c, r = sp.Symbol("c", nonnegative=True), sp.Symbol("r", real=True)
FORMULAS = {
    "Gompertz": {"hazard": a * sp.exp(b * x)},
    "EitherWay": {"hazard": a * sp.exp(r * x)},
    "FromZero": {"hazard": a * sp.exp(c * x)},
    "Lomax": {"sf": (1 + x / b) ** -a},
    "Divided": {"cumhazard": x**b / a},
    "Compound": {"sf": (1 + x**2 / b) ** -a},
    "Scaled": {"cumhazard": (x / a) ** b},
}


@cache
def law(name):
    return ld.family(name, x, **FORMULAS[name])


def samples(kind, rows=40, n=25):
    """From tight to widely spread, half of them with a heavy tail."""
    rng = np.random.default_rng(3)
    time = rng.exponential(size=(rows, n)) ** np.exp(rng.uniform(-3, 1, (rows, 1)))
    time[::2] /= np.sqrt(rng.gamma(2, size=(rows // 2, n)))
    time *= 10 ** rng.uniform(-2, 2, (rows, 1))
    if kind == "complete":
        return time, None, None
    failed = rng.random(time.shape) < 0.6
    late = rng.random(time.shape) < 0.5
    entry = time * rng.random(time.shape) * late if kind == "late entry" else None
    return time, np.where(failed, time, np.inf), entry


def test_a_factor_of_the_hazard_is_recognised():
    assert model_of(law("Gompertz")).factor == ("a", 1, "b")
    assert model_of(law("Divided")).factor == ("a", -1, "b")
    assert model_of(law("Scaled")).factor is None
    assert model_of(ld.Lognormal).factor is None


@pytest.mark.parametrize("kind", ["complete", "censored", "late entry"])
@pytest.mark.parametrize(
    "name", ["Gompertz", "FromZero", "EitherWay", "Lomax", "Divided", "Compound"]
)
def test_what_a_short_cut_accepts_is_what_the_search_finds(name, kind):
    model, data = model_of(law(name)), Observations.of(*samples(kind))
    with np.errstate(all="ignore"):
        slow = estimate(model, data)
        assert short_cuts(model, data)
        for short_cut in short_cuts(model, data):
            params, loglik = short_cut.fit_all(model, data)
            taken = ~np.isnan(loglik)
            assert taken.sum() >= slow.found.sum() / 4
            assert slow.found[taken].all()
            np.testing.assert_allclose(loglik[taken], slow.loglik[taken], atol=1e-7)
            for key, values in params.items():
                np.testing.assert_allclose(
                    values[taken], slow.params[key][taken], rtol=1e-3
                )
            for row in range(data.size):
                if one := short_cut.fit_one(model, data.take(np.array([row]))):
                    assert slow.found[row]
                    assert one[1] == pytest.approx(slow.loglik[row], abs=1e-7)


@pytest.mark.parametrize("name", ["Gompertz", "EitherWay", "Lomax", "Compound"])
def test_a_first_look_at_rounded_ages_leaves_no_trace_in_the_fit(name):
    rng = np.random.default_rng(4)
    time = rng.exponential(size=(1000, 25)) ** np.exp(rng.uniform(-7, 0, (1000, 1)))
    time[::2] /= np.sqrt(rng.gamma(2, size=(500, 25)))
    model, data = model_of(law(name)), Observations.of(time)
    assert rounding_pays(data)
    with np.errstate(all="ignore"):
        loglik = factor.fit_all(model, data)[1][:99]
        slow = estimate(model, data.take(np.arange(99)))
    taken = ~np.isnan(loglik)
    assert taken.sum() >= slow.found.sum() / 4
    assert slow.found[taken].all()
    np.testing.assert_allclose(loglik[taken], slow.loglik[taken], atol=1e-7)


def test_a_gompertz_fit_solves_the_likelihood_equations():
    rows = law("Gompertz")(a=0.01, b=0.1).rvs((20, 50), rng=1)
    many = ld.fit_many(law("Gompertz"), rows)
    for row, time in enumerate(rows):

        def score(b, time=time):
            growth = np.sum(time * np.exp(b * time)) / np.expm1(b * time).sum()
            return time.mean() + 1 / b - growth

        best_b = optimize.brentq(score, 1e-3, 1, xtol=1e-15)
        best_a = len(time) * best_b / np.expm1(best_b * time).sum()
        one = ld.fit(law("Gompertz"), time)
        assert one.params == pytest.approx({"a": best_a, "b": best_b}, rel=1e-7)
        assert one.loglik == pytest.approx(one.dist.logpdf(time).sum(), abs=1e-9)
        assert many.params["a"][row] == pytest.approx(best_a, rel=1e-7)
        assert many.params["b"][row] == pytest.approx(best_b, rel=1e-7)


def test_rows_with_unequal_numbers_of_late_entries_are_fitted_as_alone():
    time, upper, entry = samples("late entry")
    together = fit_rows(ld.Weibull, time, upper, entry, weight=np.ones(time.shape))
    assert together.found.all()
    for row, loglik in enumerate(together.loglik):
        data = ld.Lifetimes(time[row], upper=upper[row], entry=entry[row])
        assert ld.fit(ld.Weibull, data).loglik == pytest.approx(loglik, abs=1e-7)


@pytest.mark.parametrize("quantity", ["logpdf", "log_hazard", "cumhazard"])
@pytest.mark.parametrize("name", ["Gompertz", "Lomax", "Divided", "Scaled"])
def test_a_total_is_the_sum_of_its_terms(name, quantity):
    members = Batch(law(name), {"a": [[0.3], [2.0]], "b": [[1.7], [0.4]]})
    ages = np.array([0.01, 0.5, 1.2, 7.0])
    terms = getattr(members, quantity)(ages)
    np.testing.assert_allclose(members.total(quantity, ages), terms.sum(axis=1))


def test_a_gompertz_total_keeps_its_digits_at_every_rate():
    rates = np.geomspace(1e-14, 50, 60)[:, None]
    ages = np.array([0.01, 0.5, 1.2, 7.0])
    exact = np.sum(np.expm1(rates * ages) / rates, axis=1)
    total = Batch(law("Gompertz"), {"a": 1, "b": rates}).total("cumhazard", ages)
    np.testing.assert_allclose(total, exact, rtol=1e-14)
