"""The results in the mark schemes, each by a route that the scheme does not take.

The algebra of the problems is verified in tests/problems.
"""

from itertools import permutations
from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp
from pytest import approx
from scipy import integrate, optimize, stats

import lifedist as ld

x = sp.Symbol("x", positive=True)


@pytest.fixture
def values(loaded):
    return lambda name: SimpleNamespace(**loaded[name].values)


def area(function, start=0, end=np.inf):
    return integrate.quad(function, start, end)[0]


def hazard(survival):
    return -survival.diff(x) / survival


def test_seals(values):
    exam, law = values("exam-a"), stats.fisk(2)

    def cost(age, c):
        return (law.sf(age) + c * law.cdf(age)) / area(law.sf, 0, age)

    assert exam.cost_early == approx(cost(exam.early, exam.c))
    assert exam.cost_waiting == approx(exam.c / law.mean())
    assert all(cost(1, c) > c / law.mean() for c in (2, 100, 1e5))
    assert area(law.sf, 2) / law.sf(2) == approx(5 * (np.pi / 2 - np.arctan(2)))
    assert sp.solve(hazard(1 / (1 + x**2)).diff(x)) == [1]
    ages = np.arange(0.05, 9, 0.1)
    assert all((law.sf(ages + 1) / law.sf(ages) > law.sf(1)) == (ages > 2))


def test_the_register_of_pumps(values):
    exam = values("exam-a")

    def loglik(law, event=exam.event):
        seen = np.where(event, law.logpdf(exam.left), law.logsf(exam.left))
        return np.sum(seen - law.logsf(exam.entry))

    def profile(shape):
        exposure = np.sum(exam.left**shape - exam.entry**shape)
        return loglik(
            stats.weibull_min(shape, scale=(exposure / exam.d) ** (1 / shape))
        )

    def corroding(b):
        return stats.beta(1, b, scale=exam.limit)

    def estimate(event):
        return optimize.minimize_scalar(
            lambda b: -loglik(corroding(b), event), bounds=(0.1, 9)
        ).x

    assert exam.profile == approx([profile(shape) for shape in exam.shapes])
    assert [profile(exam.low), profile(exam.high)] == approx([exam.cut] * 2, abs=0.01)
    law = corroding(exam.b_hat)
    assert law.pdf(3) / law.sf(3) == approx(exam.b_hat / (exam.limit - 3))
    assert exam.b10 == approx(law.ppf(0.1))
    assert exam.b_hat == approx(estimate(exam.event), rel=1e-4)
    with_leaks = exam.event | np.isin(list("ABCDEFGH"), ["C", "D"])
    assert exam.b_leaks == approx(estimate(with_leaks), rel=1e-4)
    step = 1e-4
    near = [loglik(corroding(exam.b_hat + i * step)) for i in (-1, 0, 1)]
    error = step / np.sqrt(-np.diff(near, 2)[0])
    assert error == approx(exam.b_hat / np.sqrt(exam.d), rel=1e-4)
    assert exam.survival == approx(ld.survival_estimate(exam.pumps).evaluate(5.5))


def test_the_test_from_pairs(values):
    exam = values("exam-a")

    def psi(age):
        return stats.expon.cdf(age / 2) + stats.expon.sf(2 * age) - 2 / 3

    def score(age):
        return 1 + (1 - age) * np.log(age)

    assert psi(0.7) == approx(1 / 3 + np.exp(-1.4) - np.exp(-0.35))
    assert exam.variance == approx(area(lambda t: psi(t) ** 2 * np.exp(-t)))
    assert exam.slope == approx(area(lambda t: psi(t) * score(t) * np.exp(-t)))
    law = stats.weibull_min(1.6)
    assert area(lambda t: law.sf(2 * t) * law.pdf(t)) == approx(1 / (1 + 2**1.6))

    def share(rows):
        return -np.mean(rows[:, :, None] > 2 * rows[:, None, :], axis=(1, 2))

    n, generator = round(exam.needed), np.random.default_rng(0)
    null, other = (share(generator.weibull(k, (1500, n))) for k in (1, exam.shape))
    assert 0.68 < ld.power(null, other).value < 0.8  # "tends to be hopeful"

    lives = generator.weibull(2, 9)
    first, second = np.array(list(permutations(lives, 2))).T
    assert np.mean(first > second / 2) == approx(1 - np.mean(first > 2 * second))


def test_the_table_of_rivals(values):
    exam = values("exam-a")
    for law, printed in (
        (stats.weibull_min, exam.l_weibull),
        (stats.exponweib, exam.l_new),
    ):
        fitted = law(*law.fit(exam.lives, floc=0, scale=100))
        assert fitted.logpdf(exam.lives).sum() == approx(printed, abs=0.006)
    assert exam.aic_weibull == approx(exam.weibull.aic, abs=0.011)
    assert exam.aic_days == approx(ld.fit(ld.Lognormal, exam.lives / 24).aic, abs=0.06)
    stricter = [n for n in range(2, 99) if stats.chi2.sf(np.log(n), 1) < 0.05]
    assert stricter[0] == np.ceil(exam.even)
    check = ld.goodness_of_fit(ld.Weibull, exam.lives, statistic="ks", rng=1)
    assert exam.observed == approx(check.statistic)
    assert exam.fit_p == approx(check.pvalue, abs=0.08)
    usual = stats.kstwo(exam.n).sf(exam.observed)
    assert exam.unfitted / exam.R == approx(usual, abs=0.1)


def test_pumping_stations():
    generator = np.random.default_rng(0)
    control, other_control, pump, other_pump = generator.exponential(size=(4, 100_000))
    pumps, p = np.maximum(pump, other_pump), np.exp(-0.6)
    station = np.minimum(control, pumps)
    lines = np.maximum(np.minimum(control, pump), np.minimum(other_control, other_pump))
    pairs = np.minimum(np.maximum(control, other_control), pumps)
    assert ld.average(station).agrees_with(2 / 3)
    assert ld.proportion(station > 0.6).agrees_with(2 * p**2 - p**3)
    assert ld.proportion(lines > 0.6).agrees_with(2 * p**2 - p**4)
    assert ld.proportion((pairs > 0.6) & (lines < 0.6)).agrees_with(2 * (p - p**2) ** 2)
    S = 2 * sp.exp(-2 * x) - sp.exp(-3 * x)
    assert sp.cancel(hazard(S) - 3 + 2 / (2 - sp.exp(-x))) == 0
    for r in 2, 3, 7:
        g = hazard(S + S.subs(x, r * x))
        assert g.subs(x, 0) == sp.Rational(1 + r, 2)
        assert float(g.subs(x, 40)) == approx(2)


def test_drive_belts(values):
    exam = values("exam-b")
    time = np.append(exam.failures, [exam.failures[-1]] * 6)
    event = np.arange(10) < 4
    assert exam.pvalue == approx(ld.ttt_test(time, event).pvalue)
    assert exam.exponential_mean == approx(
        ld.fit(ld.Exponential, time, event).dist.mean()
    )
    assert exam.confidence == approx(stats.beta(4, 7).cdf(0.5))
    lives = np.concatenate(exam.suppliers)
    first, second = lives[np.array(np.triu_indices(len(lives), 1))]
    kernel = 2 * np.minimum(first, second) ** 2 - first * second
    assert exam.pooled == approx(kernel.mean() / lives.mean() ** 2)


def test_the_failure_free_period(values):
    exam = values("exam-b")
    null, coated = stats.expon(), stats.expon(loc=exam.delay)
    divergence = coated.expect(lambda t: coated.logpdf(t) - null.logpdf(t))
    assert divergence == approx(exam.delay)

    def power(n):
        return coated.sf(null.isf(0.05 ** (1 / n))) ** n

    assert exam.ceiling == approx(power(exam.n))
    least = np.ceil(exam.needed)
    assert power(least - 1) < 0.8 <= power(least)
    critical = exam.n * (exam.normal_point + 1 / 2) - 1
    assert stats.irwinhall(exam.n - 1).sf(critical) > exam.least_size > 0.05


def test_the_manuscript(values):
    exam, generator = values("exam-b"), np.random.default_rng(0)
    assert exam.true_mean == approx(float(sp.exp(2) * sp.expint(1, 2)))

    theta, beta = 0.3, 1.5
    first, second = generator.exponential(size=(2, 50_000))
    printed = np.minimum(first / theta, np.exp(second / beta))
    mended = np.minimum(first / theta, np.expm1(second / beta))
    for age in 0.5, 2:
        accidents = np.exp(-theta * age)
        assert ld.proportion(printed > age).agrees_with(accidents / max(age, 1) ** beta)
        assert ld.proportion(mended > age).agrees_with(accidents / (1 + age) ** beta)

    ratios = np.maximum(generator.normal(size=50_000), 0) ** 2
    theirs = np.quantile(ratios[ratios > 0], 0.95)
    assert ld.proportion(ratios > theirs).agrees_with(exam.true_size)
    assert ld.proportion(ratios > exam.right_point).agrees_with(0.05)


def test_the_formula_sheets_tail_of_a_sum_of_uniforms():
    assert stats.irwinhall(4).sf(3.3) == approx(0.7**4 / 24)


def test_numbers_in_the_problems_on_laws(values):
    sheet = values("problems-foundations")
    means = [area(lambda t, n=n: 1 - stats.expon.cdf(t) ** n) for n in sheet.sizes]
    assert sheet.costs == approx((10 + sheet.sizes) / means)
    assert sheet.best == sheet.sizes[np.argmin(sheet.costs)]

    sheet = values("problems-linear-failure-rate")
    cut = float(sheet.cut)  # a ratio of two exponentials has the F law
    assert 1 - 2 * stats.f(2, 2).cdf([cut, cut**2]) == approx(
        [0.05, float(sheet.power)]
    )

    sheet, law = values("problems-exponential-lindley"), ld.ExponentialLindley(0.5, 2)
    gap = area(lambda t: abs(law.pdf(t) - stats.expon.pdf(t, scale=0.4)), 0, 20) / 2
    assert sheet.ceiling == approx(0.05 + 4 * gap)

    law = ld.CompoundRayleigh(1, 14)
    variation = values("problems-compound-rayleigh").variation
    assert variation == approx(law.var() / law.mean() ** 2)


def test_numbers_in_the_problems_on_inference(values):
    sheet = values("problems-inference")
    best = optimize.minimize_scalar(lambda y: np.expm1(y) / y**2, bounds=(0.1, 9))
    assert sheet.best == approx(best.x, rel=1e-4)
    assert sheet.units - 1 < 100 * best.fun <= sheet.units

    sheet = values("problems-your-data")
    for c, n, passes in zip(sheet.allowed, sheet.units, sheet.passes, strict=True):
        confidence = stats.beta.cdf(0.1, c + 1, [n - c - 1, n - c])  # of X(c + 1)
        assert confidence[0] < 0.95 <= confidence[1]
        assert passes == approx(stats.beta.sf(0.02, c + 1, n - c))


def test_numbers_in_the_problems_on_tests(values):
    sheet = values("problems-deshpande-kochar")
    law = stats.powerlaw(sheet.a)
    assert sheet.delta == approx(area(lambda t: law.sf(t) ** 2, 0, 1) - law.mean() / 2)
    assert sheet.served == approx(area(law.sf, 0, sheet.c))
    assert sheet.owed == approx(area(stats.expon(scale=law.mean()).sf, 0, sheet.c))
    assert ld.deshpande_kochar_test([1, float(sheet.closeness)]).pvalue == approx(0.05)

    least = optimize.minimize_scalar(
        lambda m: 1 / m + 1 / (5 - 4 * m), bounds=(0, 1.25)
    )
    assert float(values("problems-two-sample-ifr").loss) == approx(2 / least.fun)

    sheet = values("problems-sixth-paper")
    for n, low, high in zip(sheet.sizes, sheet.lowest, sheet.highest, strict=True):
        extremes = np.exp(-np.array([np.ones(n), n * np.eye(n)[0]])).mean(axis=1)
        assert np.sqrt(48 * n) * (extremes - 0.5) == approx([low, high])
