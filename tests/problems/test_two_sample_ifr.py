"""The results that the problems of the chapter on two samples ask for."""

import numpy as np
import pytest
import sympy as sp
from scipy import integrate, optimize, stats

import lifedist as ld
from lifedist.papers import pandit


def gamma(law):
    area = integrate.quad(lambda x: 4 * x * law.sf(x) ** 2, 0, np.inf)[0]
    return area / law.mean() ** 2 - 1


@pytest.mark.parametrize("p", [0.3, 0.8])
@pytest.mark.parametrize(("shape", "nu"), [(1, 0), (2, 1 - np.pi / 4)])
def test_dead_on_arrival(p, shape, nu):
    rng, size = np.random.default_rng(0), (2, 200_000)
    x, y = rng.weibull(shape, size) * (rng.random(size) < p)
    assert ld.average(2 * np.minimum(x, y) ** 2 - x * y).agrees_with(p**2 * nu)
    found = ld.Estimate(*ld.gamma_estimate(x))
    assert found.agrees_with(gamma(stats.weibull_min(shape)))


@pytest.mark.parametrize("a", [1.5, 2, 6])
def test_who_ages_more(a):
    shorter, longer = stats.lomax(a, scale=1), stats.lomax(a, scale=3)
    assert [gamma(shorter), gamma(longer)] == pytest.approx([-1 / (2 * a - 1)] * 2)
    assert gamma(shorter) * shorter.mean() ** 2 > gamma(longer) * longer.mean() ** 2


def test_the_kernels_variance():
    x, y = sp.symbols("x y", positive=True)
    below = sp.expand((2 * x**2 - x * y) ** 2 * sp.exp(-x - y))
    assert 2 * sp.integrate(below, (x, 0, y), (y, 0, sp.oo)) == 1


@pytest.mark.parametrize("n", [2, 3, 10])
def test_an_exact_variance(n):
    def square(rows):
        return pandit.plain_estimate(rows)[0] ** 2

    found = ld.average(ld.simulate(square, ld.Exponential(1), n, 200_000, rng=n))
    assert found.agrees_with((8 * n + 38) / (27 * n * (n - 1)))


@pytest.mark.parametrize(("first", "second"), [(1, 1), (2, 1), (0.3, 2), (50, 1)])
def test_dividing_the_units(first, second):
    def variance(m):  # with a budget of 1000 controls
        return first**2 / m + second**2 / (1000 - 4 * m)

    best = optimize.minimize_scalar(variance, bounds=(0, 250))
    assert best.x / (1000 - 4 * best.x) == pytest.approx(first / second / 2, rel=1e-4)
    loss = variance(200) / best.fun
    assert np.isclose(loss, 1) == (first == 2 * second)
    assert np.isclose(loss, 10 / 9) == (first == second)
