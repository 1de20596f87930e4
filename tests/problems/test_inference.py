"""The pen-and-paper problems of the chapter on inference are true."""

import numpy as np
import pytest
import sympy as sp
from scipy import integrate, optimize, stats

import lifedist as ld
from lifedist import symbolic


def test_the_best_inspection():
    log_rate, u = sp.symbols("log_rate u", positive=True)
    y = sp.exp(log_rate) * u
    chances = [sp.exp(-y), 1 - sp.exp(-y)]
    information = sum(p * sp.log(p).diff(log_rate) ** 2 for p in chances)
    assert symbolic.same(information, y**2 / (sp.exp(y) - 1))
    lost = sp.lambdify(u, -information.subs(log_rate, 0))
    best = optimize.minimize_scalar(lost, bounds=(0.1, 10))
    assert best.x == pytest.approx(2 * (1 - np.exp(-best.x)), abs=1e-4)
    assert round(1 - np.exp(-best.x), 2) == 0.8
    assert round(-best.fun, 2) == 0.65
    assert np.ceil(1 / (0.1**2 * -best.fun)) == 155
    early, late = -lost(best.x / 2), -lost(2 * best.x)
    assert (round(early, 2), round(late, 2)) == (0.52, 0.44)


def test_the_designed_inspection_has_the_error_asked_for():
    age, units = 1.594, 155
    failed = np.random.default_rng(1).binomial(units, 1 - np.exp(-age), 20_000)
    rates = -np.log(1 - failed / units) / age
    assert np.log(rates).std() == pytest.approx(0.1, abs=0.003)


@pytest.mark.parametrize(("n", "d"), [(4, 4), (30, 6)])
def test_a_test_stopped_at_a_failure(n, d):
    rate = 0.3
    lives = np.sort(np.random.default_rng(1).exponential(1 / rate, (20_000, n)))
    total = np.minimum(lives, lives[:, [d - 1]]).sum(axis=1)
    assert stats.kstest(2 * rate * total, stats.chi2(2 * d).cdf).pvalue > 0.001
    assert ld.average(d / total).agrees_with(rate * d / (d - 1))


@pytest.mark.parametrize("rate", [1.3, 2.5])
def test_the_most_powerful_test_of_a_rate(rate):
    n, null, other = 6, ld.Exponential(1), ld.Exponential(rate)

    def ratio_and_total(rows):
        log_ratio = (other.logpdf(rows) - null.logpdf(rows)).sum(axis=1)
        return np.column_stack([log_ratio, rows.sum(axis=1)])

    under_null = ld.simulate(ratio_and_total, null, n, 20_000, rng=1)
    under_other = ld.simulate(ratio_and_total, other, n, 20_000, rng=2)
    q = stats.chi2.ppf(0.05, 2 * n)
    assert np.corrcoef(under_null.T)[0, 1] == pytest.approx(-1)
    assert ld.proportion(2 * under_null[:, 1] < q).agrees_with(0.05)
    power = ld.power(under_null[:, 0], under_other[:, 0])
    assert power.agrees_with(stats.chi2.cdf(rate * q, 2 * n))


def divergence(true, rival):
    def integrand(age):
        return true.pdf(age) * (true.logpdf(age) - rival.logpdf(age))

    return integrate.quad(integrand, 0, true.ppf(1 - 1e-12))[0]


@pytest.mark.parametrize("r", [0.2, 0.98, 1.02, 3])
def test_the_divergence_between_exponentials(r):
    found = divergence(stats.expon(scale=5), stats.expon(scale=5 / r))
    assert found == pytest.approx(r - 1 - np.log(r))
    assert (found == pytest.approx(np.log(r) ** 2 / 2, rel=0.01)) == (0.9 < r < 1.1)


@pytest.mark.parametrize("factor", [1.1, 2, 8])
def test_a_rate_too_high_is_further_than_one_too_low(factor):
    true = ld.Exponential(0.2)
    high, low = ld.Exponential(0.2 * factor), ld.Exponential(0.2 / factor)
    assert divergence(true, high) > divergence(true, low)


def test_the_signed_root_is_the_same_for_every_weibull_law():
    def root(lives, shape):
        data = ld.Lifetimes(np.minimum(lives, lives[4]), lives <= lives[4])
        free = ld.fit(ld.Weibull, data)
        held = ld.fit(ld.Weibull, data, fixed={"shape": shape})
        gain = 2 * (free.loglik - held.loglik)
        return np.sign(free.params["shape"] - shape) * np.sqrt(gain)

    for budgets in np.sort(np.random.default_rng(3).exponential(size=(5, 100))):
        for shape, scale in [(0.5, 3), (4, 1000)]:
            lives = scale * budgets ** (1 / shape)
            assert root(lives, shape) == pytest.approx(root(budgets, 1), abs=1e-5)
