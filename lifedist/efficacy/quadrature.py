"""Pitman efficacy by quadrature, from the limit of a statistic."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real

import numpy as np
from scipy.differentiate import derivative

from lifedist._numerics import Array, integrate
from lifedist.distributions.base import Distribution, check_distribution
from lifedist.distributions.parametric import (
    Unchecked,
    edges,
    parameter_ranges,
    time_at,
)
from lifedist.hypotests.deshpande_kochar import check_alpha_beta
from lifedist.samples import check_parameter

Family = Callable[[float], Distribution]


@dataclass(frozen=True)
class Efficacy:
    """How fast a statistic's limit moves, against how much the statistic varies.

    Attributes
    ----------
    slope : float
        The derivative of the statistic's limit in the family's parameter.
    variance : float
        The limit of n times the statistic's variance.
    """

    slope: float
    variance: float

    @property
    def value(self) -> float:
        """The efficacy, slope²/variance."""
        return self.slope**2 / self.variance


def checked_family(family: Family, at: float) -> Family:
    """The family, as a function that takes its parameter without naming it."""
    if not callable(family):
        raise ValueError(
            f"family must be a function of one parameter, such as Weibull, not "
            f"{family!r}"
        )
    if not (isinstance(at, Real) and math.isfinite(at)):
        raise ValueError(f"at must be a finite number, not {at!r}")
    if isinstance(family, type) and issubclass(family, Distribution):
        first, *others = parameter_ranges(family)
        if not others:
            return lambda value: family(**{first: value})
    return family


def step_inside(family: Family, at: float, step: float) -> float:
    """The step up from ``at``, or the step down if that would leave the range."""
    try:
        family(at + step)
    except ValueError:
        return -step
    return step


def pitman_efficacy(
    functional: Callable[[Distribution], float],
    variance: float,
    family: Family,
    at: float,
) -> Efficacy:
    """The efficacy of any statistic, as ``family(theta)`` leaves ``theta = at``.

    ``functional(dist)`` is the statistic's limit and ``variance`` the limit of n
    times its variance at ``family(at)``. The slope is taken from one side, so ``at``
    may be at either end of the parameter's range.

    Examples
    --------
    >>> from lifedist import Exponential
    >>> round(pitman_efficacy(lambda d: d.mean(), 1, Exponential, at=1).value, 8)
    1.0
    """
    family = checked_family(family, at)
    variance = check_parameter(variance, "variance")
    limit = np.vectorize(lambda theta: functional(family(theta)), otypes=[float])
    step = step_inside(family, at, 0.05 * (abs(at) or 1))
    found = derivative(
        limit,
        at,
        step_direction=np.sign(step),
        initial_step=abs(step),
        tolerances={"rtol": 1e-8, "atol": 1e-10},
    )
    if not found.error <= 1e-5 * abs(found.df) + 1e-8:
        raise ValueError(f"the functional has no steady slope at theta = {at:g}")
    return Efficacy(float(found.df), variance)


def deshpande_kochar_delta(
    dist: Distribution, alpha: float = 0.5, beta: float = 1
) -> float:
    """Δ/μ = (∫S^(β/α) − α∫S^β)/μ, the limit of the Deshpande-Kochar statistic.

    Examples
    --------
    >>> from lifedist import Weibull
    >>> round(deshpande_kochar_delta(Weibull(2)), 6)  # 1/√2 − 1/2
    0.207107
    """
    alpha, beta = check_alpha_beta(alpha, beta)
    check_distribution(dist, "dist")
    area = _area_under_power(dist, beta / alpha) - alpha * _area_under_power(dist, beta)
    return area / dist.mean()


def deshpande_kochar_efficacy(
    family: Family, at: float, alpha: float = 0.5, beta: float = 1
) -> Efficacy:
    """The efficacy of the Deshpande-Kochar test, where ``family(at)`` is exponential.

    Examples
    --------
    >>> from lifedist import Makeham
    >>> round(1 / deshpande_kochar_efficacy(Makeham, at=0).value, 5)
    12.0
    """
    alpha, beta = check_alpha_beta(alpha, beta)
    if beta <= 0.5:
        raise ValueError(f"beta must exceed 0.5 for a finite variance, not {beta:g}")
    null = check_distribution(checked_family(family, at)(at), "family(at)")
    if not np.allclose(null.hazard(null.ppf([0.01, 0.5, 0.99])) * null.mean(), 1):
        raise ValueError(f"family(at) must be exponential, but it is {null!r}")

    # The integral over (0, 1) of the squared spacing weight, with u = exp(−y).
    def squared_weight(y: Array) -> Array:
        return (
            np.exp((0.5 - beta / alpha) * y) - alpha * np.exp((0.5 - beta) * y)
        ) ** 2

    cuts = np.array([0, alpha / beta, 1 / (beta - 0.5), np.inf])
    variance = float(integrate(squared_weight, cuts))
    return pitman_efficacy(
        lambda dist: deshpande_kochar_delta(dist, alpha, beta), variance, family, at
    )


def gamma(dist: Distribution) -> float:
    """γ = 2E[min(X₁, X₂)²]/μ² − 1, the measure of ageing behind ``more_ifr_test``.

    Examples
    --------
    >>> from lifedist import Weibull
    >>> round(gamma(Weibull(2)), 6)  # 4/π − 1
    0.27324
    """
    mu = check_distribution(dist, "dist").mean()
    law = Unchecked(dist)
    area = integrate(lambda x: x * np.exp(-2 * law.cumhazard(x)), edges(dist))
    return float(4 * area / mu**2 - 1)


def gamma_variance(dist: Distribution) -> float:
    """The limit of n·Var(γ̂) for one sample: the mean square of the influence.

    Examples
    --------
    >>> from lifedist import Exponential
    >>> round(27 * gamma_variance(Exponential(1)), 8)
    8.0
    """
    g, mu, cuts = gamma(dist), dist.mean(), edges(dist)
    law = Unchecked(dist)

    def area_between(low: Array, high: Array) -> Array:
        pieces = np.stack([low, high], axis=-1)
        return integrate(lambda t: t * np.exp(-law.cumhazard(t)), pieces)

    area_to_edge = np.append(0, area_between(cuts[:-2], cuts[1:-1]).cumsum())

    def weighted_square(x: Array) -> Array:
        # E[min(x, X)²] is twice the integral of t·S(t) up to x.
        last = np.searchsorted(cuts[:-1], x, side="right") - 1
        area = area_to_edge[last] + area_between(cuts[last], x)
        projection = 4 * area / mu**2 - x / mu
        influence = 2 * (projection - g) - 2 * g * (x / mu - 1)
        return influence**2 * np.exp(law.logpdf(x))

    return float(integrate(weighted_square, cuts[:-1]))


def more_ifr_efficacy(family: Family, at: float) -> Efficacy:
    """The efficacy of the more-IFR test when both populations are near ``family(at)``.

    It is given for one sample. With a share η of all the lifetimes in the first
    sample, the two-sample efficacy is η(1 − η) times this.

    Examples
    --------
    >>> from lifedist import Makeham
    >>> round(1 / more_ifr_efficacy(Makeham, at=0).value, 5)
    24.0
    """
    return pitman_efficacy(
        gamma, gamma_variance(checked_family(family, at)(at)), family, at
    )


def _area_under_power(dist: Distribution, power: float) -> float:
    """The integral of S raised to ``power``."""
    law = Unchecked(dist)
    cuts = np.sort(np.append(edges(dist), time_at(dist, np.array([1, 30]) / power)))
    return float(integrate(lambda x: np.exp(-power * law.cumhazard(x)), cuts))
