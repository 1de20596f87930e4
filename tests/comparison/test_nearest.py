import numpy as np
import pytest
import sympy as sp
from scipy import integrate, optimize

import lifedist as ld

x, a, b = sp.symbols("x a b", positive=True)
Lomax = ld.family("Lomax", x, sf=(1 + x / b) ** -a)


@pytest.mark.parametrize(("mu", "sigma"), [(0, 0.5), (20, 3), (-9, 0.01)])
def test_the_nearest_weibull_to_a_lognormal(mu, sigma):
    found = ld.nearest(ld.Weibull, ld.Lognormal(mu, sigma))
    assert found.dist.shape == pytest.approx(1 / sigma, rel=1e-6)
    assert found.dist.scale == pytest.approx(np.exp(mu + sigma / 2), rel=1e-6)
    assert found.divergence == pytest.approx(1 - np.log(2 * np.pi) / 2, rel=1e-8)
    assert found.variance == pytest.approx(np.e - 5 / 2, rel=1e-6)


@pytest.mark.parametrize(("shape", "scale"), [(0.3, 1e6), (8, 1e-3)])
def test_the_nearest_lognormal_has_the_moments_of_the_logarithm(shape, scale):
    found = ld.nearest(ld.Lognormal, ld.Weibull(shape, scale)).dist
    assert found.mu == pytest.approx(np.log(scale) - np.euler_gamma / shape, rel=1e-6)
    assert found.sigma == pytest.approx(np.pi / np.sqrt(6) / shape, rel=1e-6)


@pytest.mark.parametrize(
    "law",
    [
        ld.LinearFailureRate(0.2, 2),
        ld.CompoundRayleigh(1, 6),
        ld.family("Step", x, hazard=sp.Piecewise((a, x < 1), (b, True)))(a=1, b=3),
    ],
)
def test_a_plain_search_by_quadrature_agrees(law):
    def moment(params, power):
        rival = ld.Gamma(*np.exp(params))

        def integrand(age):
            return (law.logpdf(age) - rival.logpdf(age)) ** power * law.pdf(age)

        return integrate.tanhsinh(integrand, [0, 1], [1, 30]).integral.sum()

    best = optimize.minimize(moment, [0, 0], args=(1,))
    found = ld.nearest(ld.Gamma, law)
    assert found.divergence == pytest.approx(best.fun, rel=1e-6)
    assert found.variance == pytest.approx(moment(best.x, 2) - best.fun**2, rel=1e-3)


def test_a_member_is_its_own_nearest():
    found = ld.nearest(ld.Weibull, ld.Rayleigh(3))
    assert found.dist.shape == pytest.approx(2)
    assert (found.divergence, found.variance) == pytest.approx((0, 0), abs=1e-10)
    assert "divergence" in repr(found)


def test_the_nearest_may_be_on_the_boundary():
    law = ld.Weibull(0.8)
    found = ld.nearest(ld.LinearFailureRate, law).dist
    assert (found.a, found.b) == (pytest.approx(1 / law.mean()), 0)


@pytest.mark.parametrize("power", [1.1, 1.5, 2.5])
def test_a_heavy_tail_is_followed_to_its_end(power):
    found = ld.nearest(ld.Exponential, Lomax(a=power, b=1))
    assert found.dist.rate == pytest.approx(power - 1, rel=1e-6)
    assert found.divergence == pytest.approx(np.log(power / (power - 1)) - 1 / power)
    assert np.isfinite(found.variance) == (power > 2)


@pytest.mark.parametrize("power", [0.5, 1])
def test_an_infinite_divergence_is_refused(power):
    with pytest.raises(ValueError, match="infinite"):
        ld.nearest(ld.Exponential, Lomax(a=power, b=1))


def test_a_limit_of_the_family_is_no_member():
    with pytest.raises(ld.NoMaximumError, match="limit of the family"):
        ld.nearest(Lomax, ld.Weibull(2))


def test_the_arguments_cannot_be_swapped_or_left_unfilled():
    with pytest.raises(ValueError, match="family must be a class"):
        ld.nearest(ld.Weibull(2), ld.Gamma)
    with pytest.raises(ValueError, match="dist must be"):
        ld.nearest(ld.Weibull, ld.Gamma)
