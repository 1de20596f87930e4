"""A reader's own subclass, and what the fitting code may ask of any family."""

import inspect
import math
from dataclasses import dataclass
from typing import ClassVar

import mpmath as mp
import numpy as np
import pytest
from scipy import special, stats
from scipy.integrate import IntegrationWarning

import lifedist as ld
from lifedist.distributions.parametric import Batch, parameter_ranges


def law(hazard, cumhazard=None):
    methods = {"_hazard": lambda self, x: hazard(x)}
    if cumhazard:
        methods["_cumhazard"] = lambda self, x: cumhazard(x)
    return type("Mine", (ld.Distribution,), methods)()


@dataclass(frozen=True)
class Power(ld.Distribution):
    shape: float
    scale: float

    def hazard(self, x):
        return self.shape / self.scale * (x / self.scale) ** (self.shape - 1)


class Plain(ld.Distribution):
    parameter_ranges: ClassVar = {"level": "real"}

    def __init__(self, level, b, label="mine"):
        self.a, self.growth = math.exp(level), b

    def _hazard(self, x):
        return self.a * np.exp(self.growth * x)


@pytest.mark.parametrize("params", [(0.05, 1), (0.6, 1e-7), (2.5, 1e6), (80, 3)])
def test_the_hazard_is_enough(params):
    mine, known = Power(*params), ld.Weibull(*params)
    q = np.array([1e-12, 0.3, 0.9, 1 - 1e-12])
    x = known.ppf(q)
    for method in ("cumhazard", "pdf", "mean_residual_life"):
        found, expected = getattr(mine, method)(x), getattr(known, method)(x)
        np.testing.assert_allclose(found, expected, rtol=1e-9)
    np.testing.assert_allclose(mine.ppf(q), x, rtol=1e-9)
    assert mine.var() == pytest.approx(known.var(), rel=1e-9)
    assert mine.ppf([0, 1]).tolist() == [0, np.inf]


def test_a_hazard_with_steps():
    mine = law(lambda x: np.where(x < 1.7, 0.2, 3.0))
    assert mine.cumhazard([1, 1.701, 5]) == pytest.approx([0.2, 0.343, 10.24], 1e-10)
    reach = np.exp(-0.34)
    assert mine.mean() == pytest.approx((1 - reach) / 0.2 + reach / 3, rel=1e-10)


@pytest.mark.parametrize(
    ("hazard", "cumhazard", "reason"),
    [
        (lambda x: 1 - x / 3, None, "hazard is negative"),
        (lambda x: 1 - x / 3, lambda x: x - x**2 / 6, "hazard is negative"),
        (lambda x: (x - 1) ** 2 - 0.01, None, "hazard is negative"),
        (lambda x: np.exp(-x), None, "stays bounded"),
        (lambda x: (1 + x) ** -2, lambda x: x / (1 + x), "stays bounded"),
        (lambda x: 1 / x, None, "infinite integral near 0"),
        (lambda x: 1.34, lambda x: x, "not the slope"),
        (lambda x: 1e-9 * x, lambda x: 1e-9 * x**2, "not the slope"),
        (np.exp, np.exp, "starts at 0.367"),
        (lambda x: 1 / (3 - x), None, "return np.inf beyond it"),
        (lambda x: 1 / np.sqrt(x - 3), None, "not a finite number at the age"),
        (lambda x: 1.0, lambda x: np.where(x < 2, x, np.nan), "not a number beyond"),
    ],
)
def test_what_is_no_law_is_refused(hazard, cumhazard, reason):
    with pytest.raises(ValueError, match=reason):
        law(hazard, cumhazard)


def test_formulas_that_fail_only_in_the_far_tails_are_accepted():
    known = stats.gamma(3)
    naive = law(
        lambda x: known.pdf(x) / (1 - known.cdf(x)), lambda x: -np.log(1 - known.cdf(x))
    )
    assert naive.median() == pytest.approx(known.median())
    scalar = law(np.vectorize(math.exp), np.vectorize(math.expm1))
    assert scalar.sf(1) == pytest.approx(math.exp(1 - math.e))


@dataclass
class Scalar(ld.Distribution):
    a: float
    b: float

    def hazard(self, t):
        return self.a * math.exp(self.b * t)


def test_code_for_one_age_at_a_time():
    mine, known = Scalar(2e-7, 1e-4), stats.gompertz(2e-3, scale=1e4)
    ages = np.array([[0, 1e-9], [3e4, 1e5]])
    np.testing.assert_allclose(mine.cdf(ages), known.cdf(ages), rtol=1e-10)
    np.testing.assert_allclose(mine.pdf(ages), known.pdf(ages), rtol=1e-10)
    assert mine.mean() == pytest.approx(known.mean(), rel=1e-8)
    assert mine.hazard([1e9, np.inf]).tolist() == [np.inf, np.inf]
    batch = Batch(Scalar, {"a": [[1], [2e-7]], "b": 1e-4})
    assert batch.logpdf(ages[1])[1] == pytest.approx(known.logpdf(ages[1]))

    steps = law(lambda t: 0.2 if t < 1.7 else 3.0)
    assert steps.cumhazard([1, 5]) == pytest.approx([0.2, 10.24], rel=1e-10)
    with pytest.raises(ValueError, match="stays bounded"):
        law(lambda t: math.exp(-t))


def test_a_hazard_that_is_no_number_before_any_unit_fails():
    flexible = law(lambda x: (0.2 + 2 / x**2) * np.exp(0.2 * x - 2 / x))
    ages = np.array([0.01, 1, 20])
    expected = np.exp(0.2 * ages - 2 / ages)
    np.testing.assert_allclose(flexible.cumhazard(ages), expected, rtol=1e-10)
    assert flexible.pdf([0, 1e-200]).tolist() == [0, 0]
    assert law(lambda x: np.expm1(x) / x).hazard(0) == pytest.approx(1)


@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize("shape", [1, 2, 2.5, 20])
def test_moments_of_a_power_tail_whose_code_overflows(shape, given):
    mine = law(
        lambda x: shape * x ** (shape - 1) / (1 + x**shape),
        (lambda x: np.log1p(x**shape)) if given else None,
    )
    for k in (1, 2):
        angle = np.pi * k / shape
        expected = angle / np.sin(angle) if k < shape else np.inf
        assert mine.moment(k) == pytest.approx(expected, rel=1e-9)
    assert mine.hazard(np.inf) == 0
    for method in (mine.hazard, mine.pdf, mine.mean_residual_life):
        assert np.all(method([0, 1e200, 1.7e308, np.inf]) >= 0)


def test_a_new_hazard_that_the_other_methods_would_ignore():
    class Doubled(Power):
        def hazard(self, x):
            return 2 * super().hazard(x)

    with pytest.raises(ValueError, match="Name the method _hazard"):
        Doubled(2, 1)


@pytest.mark.parametrize("shape", [0.4, 0.5, 1, 1.02, 3])
def test_order_statistics_of_a_heavy_tail(shape):
    # F is uniform, so each mean is a ratio of beta functions.
    n, power = 4, 1 / shape
    expected = [
        special.beta(i + power, n - i + 1 - power) / special.beta(i, n - i + 1)
        if n - i + 1 > power
        else np.inf
        for i in range(1, n + 1)
    ]
    found = ld.Loglogistic(shape).order_statistic_means(n)
    np.testing.assert_allclose(found, expected, rtol=1e-9)


def test_order_statistics_of_a_hazard_with_a_step():
    mine = law(
        lambda x: np.where(x < 1.7, 0.2, 3.0),
        lambda x: np.where(x < 1.7, 0.2 * x, 0.34 + 3 * (x - 1.7)),
    )
    reach = np.exp(-5 * 0.34)  # the first of five to fail has five times the hazard
    expected = (1 - reach) / 1.0 + reach / 15
    assert mine.order_statistic_means(5)[0] == pytest.approx(expected, rel=1e-10)


def test_bounded_support_gives_no_nan():
    uniform = law(lambda x: 1 / (3 - x), lambda x: -np.log1p(-x / 3))
    x = [1, 3, 4]
    assert uniform.cdf(x) == pytest.approx([1 / 3, 1, 1])
    assert uniform.pdf(x) == pytest.approx([1 / 3, 0, 0])
    assert uniform.hazard(x).tolist() == [0.5, np.inf, np.inf]
    assert uniform.mean_residual_life(x) == pytest.approx([1, 0, 0])
    assert uniform.ppf([0.5, 1]) == pytest.approx([1.5, 3])
    assert (uniform.mean(), uniform.var()) == pytest.approx((1.5, 0.75))


@pytest.mark.parametrize("shape", [0.3, 1, 1.001, 1.5, 2, 2.01, 40])
def test_a_moment_is_infinite_exactly_when_it_diverges(shape):
    lomax, known = law(lambda x: shape / (1 + x)), stats.lomax(shape)
    assert lomax.mean() == pytest.approx(known.mean(), rel=1e-8)
    assert lomax.var() == pytest.approx(known.var() if shape > 2 else np.inf, 1e-8)
    assert lomax.mean_residual_life(4) == pytest.approx(5 * known.mean(), rel=1e-8)


def test_a_tail_on_the_very_border_is_flagged():
    slow = law(lambda x: (1 + 1 / np.log(np.e + x)) / (np.e + x))  # the mean diverges
    with pytest.warns(IntegrationWarning, match="may be infinite"):
        slow.mean()
    with pytest.raises(ValueError, match="mean life is infinite"):
        ld.Loglogistic(1).ttt(0.5)


@pytest.mark.parametrize("shape", [0.03, 2.7, 2500.5, 1e5])
def test_the_gamma_in_both_tails(shape):
    dist = ld.Gamma(shape)
    for x in [*dist.ppf([1e-8, 0.5]), *dist.isf([1e-8, 1e-40]), 3 * shape + 2000]:
        with mp.workdps(40):
            a, z = mp.mpf(shape), mp.mpf(x)
            log_S = mp.log(mp.gammainc(a, z, regularized=True))
            log_f = (a - 1) * mp.log(z) - z - mp.loggamma(a)
            hazard = float(mp.exp(log_f - log_S))
        assert dist.logsf(x) == pytest.approx(float(log_S), rel=1e-9, abs=0)
        assert dist.hazard(x) == pytest.approx(hazard, rel=1e-9, abs=0)


@pytest.mark.parametrize("shape", [1e6, 1e8])
def test_the_lower_tail_of_a_narrow_gamma(shape):
    dist = ld.Gamma(shape)
    for q in (1e-5, 1e-8, 1e-100):
        x = dist.ppf(q)
        with mp.workdps(40):
            a, z = mp.mpf(shape), mp.mpf(x)
            first_term = mp.exp(a * mp.log(z) - z - mp.loggamma(a + 1))
            expected = float(first_term * mp.hyp1f1(1, a + 1, z, maxterms=10**6))
        assert dist.cdf(x) == pytest.approx(expected, rel=1e-9, abs=0)
        assert expected == pytest.approx(q, rel=1e-8, abs=0)


def test_parameters_and_their_ranges():
    assert parameter_ranges(ld.Makeham) == {"theta": "nonnegative"}
    assert parameter_ranges(Power) == {"shape": "positive", "scale": "positive"}
    assert parameter_ranges(Plain) == {"level": "real", "b": "positive"}
    assert list(inspect.signature(ld.Weibull).parameters) == ["shape", "scale"]
    for not_a_family in (ld.Series, ld.Weibull(1), ld.Distribution):
        with pytest.raises(ValueError, match=r"family|hazard"):
            parameter_ranges(not_a_family)


@pytest.mark.parametrize(
    "family",
    [
        *(ld.Exponential, ld.Rayleigh, ld.Weibull, ld.Makeham, ld.LinearFailureRate),
        *(ld.Lindley, ld.ExponentialLindley, ld.CompoundRayleigh),
        *(ld.Gamma, ld.Lognormal, ld.Loglogistic, Power, Plain),
    ],
)
def test_a_batch_is_its_members(family):
    rng = np.random.default_rng(0)
    params = {name: rng.uniform(0.3, 3, (2, 3, 1)) for name in parameter_ranges(family)}
    x = rng.uniform(0.1, 2, (2, 1, 4))
    batch = Batch(family, params)
    member = family(**{name: values[1, 2, 0] for name, values in params.items()})
    with np.errstate(all="ignore"):
        for method in ("hazard", "cumhazard", "logpdf"):
            expected = getattr(member, method)(x[1, 0])
            assert getattr(batch, method)(x)[1, 2] == pytest.approx(expected, 1e-10)
        assert member.cumhazard(batch.time_at(x)[1, 2]) == pytest.approx(x[1, 0])

        wild = {name: 10 ** rng.uniform(-300, 300, (6, 1)) for name in params}
        batch = Batch(family, wild)
        assert batch.logpdf(x[0]).shape == batch.time_at(x[0]).shape == (6, 4)
