"""An efficacy from a function of the sample, against values known exactly."""

import numpy as np
import pytest
import sympy as sp

import lifedist as ld
from lifedist.efficacy import simulated_efficacy

SMALL = {"n": 200, "reps": 2000}


def W(rows):
    return 1 - rows.var(axis=1) / rows.mean(axis=1) ** 2


def mean(rows):
    return rows.mean(axis=1)


def test_the_parts_are_those_of_the_sample_size():
    found = simulated_efficacy(W, ld.Weibull, 1, rng=1, **SMALL)
    n = SMALL["n"]
    # W is a multiple of Greenwood's statistic, whose variance is known for every n.
    assert found.variance.agrees_with(
        4 * n**3 * (n - 1) / (n + 1) ** 2 / (n + 2) / (n + 3)
    )
    assert found.slope.value == pytest.approx(2, rel=0.1)
    assert isinstance(found, ld.Estimate)
    assert "±" in repr(found)


def test_standardising_the_statistic_changes_nothing():
    def standardised(rows):
        return 5 - np.sqrt(rows.shape[1]) * W(rows) / 2

    plain = simulated_efficacy(W, ld.Weibull, 1, rng=1, **SMALL)
    other = simulated_efficacy(standardised, ld.Weibull, 1, rng=1, **SMALL)
    assert (other.value, other.error) == pytest.approx((plain.value, plain.error))


@pytest.mark.parametrize("rate", [1e-4, 1e5])
def test_any_unit_will_do(rate):
    found = simulated_efficacy(
        W, lambda b: ld.LinearFailureRate(rate, b), 0, rng=2, **SMALL
    )
    assert found.agrees_with(rate**-4)
    assert found.error < 0.05 * found.value


@pytest.mark.parametrize(
    ("statistic", "family", "at", "exact"),
    [
        (mean, ld.Exponential, 2, 1 / 4),
        (mean, lambda mu: ld.Lognormal(mu, 0.5), -1, 1 / np.expm1(0.25)),
        (lambda r: np.median(r, axis=1), ld.Exponential, 1, np.log(2) ** 2),
        (W, lambda minus_b: ld.LinearFailureRate(1, -minus_b), 0, 1),
        (W, ld.Exponential, 1, 0),
    ],
)
def test_other_nulls_and_parameters(statistic, family, at, exact):
    found = simulated_efficacy(statistic, family, at, rng=3, **SMALL)
    assert found.agrees_with(exact) or found.value == pytest.approx(exact, rel=1e-5)
    assert found.error < 0.1 * (exact or 0.1)


@pytest.mark.slow
def test_the_error_is_honest():
    found = [
        simulated_efficacy(W, ld.Weibull, 1, rng=seed, **SMALL) for seed in range(24)
    ]
    misses = np.array([(one.value - 1) / one.error for one in found])
    assert 0.6 < np.sqrt(np.mean(misses**2)) < 1.4


def test_a_family_from_a_formula():
    x, c = sp.Symbol("x", positive=True), sp.Symbol("c", nonnegative=True)
    family = ld.family("Quadratic", x, hazard=1 + c * x**2)
    assert simulated_efficacy(W, family, 0, rng=1, **SMALL).agrees_with(16)


class Shifted(ld.Distribution):
    def __init__(self, start):
        self.start = start

    def _hazard(self, x):
        return np.where(x > self.start, 1.0, 0.5)

    def _cumhazard(self, x):
        return x - np.minimum(x, self.start) / 2


@pytest.mark.parametrize(
    ("statistic", "family", "at", "cause"),
    [
        (lambda r: W(r) ** 2, ld.Weibull, 1, "not becoming normal"),
        (lambda r: r[:, 0] / mean(r), ld.Weibull, 1, "not becoming normal"),
        (lambda r: r[:, -1] / mean(r), ld.Weibull, 1, "not becoming normal"),
        (lambda r: mean(r) / r[:, -1], ld.Weibull, 1, "does not settle"),
        (lambda r: np.cbrt(r[:, 4] / mean(r)), ld.Weibull, 1, "does not settle"),
        (lambda r: r[:, -1] - 3 * r[:, -2] + 2 * r[:, -3], ld.Weibull, 1, "kurtosis"),
        (lambda r: mean(r) / mean(r), ld.Weibull, 1, "the same for every sample"),
        (np.mean, ld.Weibull, 1, "axis=1"),
        (W, ld.Weibull(1), 1, "function of one parameter"),
        (W, lambda theta: ld.Weibull(1), 1, "does not change"),
        (W, lambda theta: theta, 1, "lifedist distribution"),
        (W, ld.Weibull, np.nan, "finite number"),
        (W, Shifted, 1, "no score"),
    ],
)
def test_refusals(statistic, family, at, cause):
    with pytest.raises(ValueError, match=cause):
        simulated_efficacy(statistic, family, at, rng=4, **SMALL)
