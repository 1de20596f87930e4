"""The results in the mark schemes, each by a route that the scheme does not take.

The algebra of the problems is verified in tests/problems.
"""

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
    assert stats.expon.expect(lambda v: np.exp(-v * 1.7**2)) == approx(law.sf(1.7))


def test_the_register_of_pumps(values):
    exam = values("exam-a")

    def loglik(shape, scale):
        law = stats.weibull_min(shape, scale=scale)
        seen = np.where(exam.event, law.logpdf(exam.left), law.logsf(exam.left))
        return np.sum(seen - law.logsf(exam.entry))

    def profile(shape):
        exposure = np.sum(exam.left**shape - exam.entry**shape)
        return loglik(shape, (exposure / exam.d) ** (1 / shape))

    assert exam.profile == approx([profile(shape) for shape in exam.shapes])
    assert [profile(exam.low), profile(exam.high)] == approx([exam.cut] * 2, abs=0.01)
    rayleigh = ld.fit(ld.Rayleigh, exam.pumps).dist
    assert (exam.b_hat, exam.b10) == approx((rayleigh.hazard(1), rayleigh.ppf(0.1)))
    step = 1e-4
    near = [loglik(2, np.sqrt(2 / (exam.b_hat + i * step))) for i in (-1, 0, 1)]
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
    assert exam.luck == approx(2 * stats.norm.sf(np.sqrt(2)))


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
    g = hazard(S + S.subs(x, 3 * x))
    assert (g.subs(x, 0), g.diff(x).subs(x, 0)) == (2, 9)
    assert float(g.subs(x, 40)) == approx(2)


def test_drive_belts(values):
    exam = values("exam-b")
    time = np.append(exam.failures, [exam.failures[-1]] * 6)
    event = np.arange(10) < 4
    assert exam.pvalue == approx(ld.ttt_test(time, event).pvalue)
    assert exam.exponential_mean == approx(
        ld.fit(ld.Exponential, time, event).dist.mean()
    )
    assert exam.confidence == approx(stats.beta(1, 10).cdf(0.1))
    for lives, nu in zip(exam.suppliers, exam.nus, strict=True):
        first, second = lives[np.array(np.triu_indices(len(lives), 1))]
        kernel = 2 * np.minimum(first, second) ** 2 - first * second
        assert nu == approx(kernel.mean(), rel=0.005)


def test_telling_two_laws_apart(values):
    exam, law = values("exam-b"), stats.gamma(2)
    nearest = ld.nearest(ld.Exponential, ld.Gamma(2))
    assert nearest.dist.mean() == approx(2)
    assert (nearest.divergence, nearest.variance) == approx((exam.D, exam.V))
    assert exam.log_mean == approx(law.expect(np.log))
    assert exam.log_variance == approx(
        law.expect(lambda t: np.log(t) ** 2) - exam.log_mean**2
    )
    rows = np.random.default_rng(0).gamma(2, size=(4000, round(exam.needed)))
    means = rows.mean(axis=1, keepdims=True)
    lead = stats.gamma.logpdf(rows, 2, scale=means / 2) - stats.expon.logpdf(
        rows, 0, means
    )
    assert np.mean(lead.sum(axis=1) > 0) == approx(0.95, abs=0.02)
    critical = exam.n * (stats.norm.isf(0.05) / np.sqrt(12 * exam.n) + 1 / 2) - 1
    assert exam.size_new == approx(stats.irwinhall(exam.n - 1).sf(critical), abs=0.03)


def test_the_manuscript(values):
    exam = values("exam-b")
    theta, beta, c = sp.symbols("theta beta c", positive=True)
    S = sp.exp(-theta * x) * (1 + x) ** -beta
    assert sp.simplify(hazard(S.subs(x, x / c)) - theta / c - beta / (c + x)) == 0
    assert exam.true_mean == approx(float(sp.exp(2) * sp.expint(1, 2)))
    assert exam.boundary_p == approx(stats.chi2.sf(exam.ratio, 1) / 2)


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
