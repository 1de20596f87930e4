"""The families of a report: their fits, their checks, and what they say of life."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifedist.distributions import (
    CompoundRayleigh,
    Distribution,
    Exponential,
    ExponentialLindley,
    Gamma,
    Lindley,
    LinearFailureRate,
    Loglogistic,
    Lognormal,
    Rayleigh,
    Weibull,
)
from lifedist.fitting import ConfidenceInterval, FitResult, fit
from lifedist.hypotests import HypothesisTestResult
from lifedist.hypotests.goodness import Bootstrap
from lifedist.samples import Lifetimes

FAMILIES: dict[str, type[Distribution]] = {
    "exponential": Exponential,
    "Weibull": Weibull,
    "Rayleigh": Rayleigh,
    "linear failure rate": LinearFailureRate,
    "compound Rayleigh": CompoundRayleigh,
    "Lindley": Lindley,
    "exponential-Lindley": ExponentialLindley,
    "lognormal": Lognormal,
    "gamma": Gamma,
    "loglogistic": Loglogistic,
}
UNIT_DEPENDENT = ("Lindley", "exponential-Lindley")
MAY_TURN = ("lognormal", "loglogistic", "compound Rayleigh")
# The usual choices. Their tails differ so much that they show what a choice costs.
USUAL = ("Weibull", "lognormal")
CLOSE_AIC = 2.0
CHECK_LEVEL = 0.05
CHECK_RESAMPLES = 199


@dataclass(frozen=True, eq=False)
class Life:
    """One family's B10 life and mean life, with their profile intervals."""

    result: FitResult
    level: float

    @property
    def b10(self) -> float:
        """The age by which 10% have failed."""
        return float(self.result.dist.ppf(0.1))

    @cached_property
    def b10_interval(self) -> ConfidenceInterval:
        """Its profile interval."""
        return self.result.quantile_interval(0.1, self.level)

    @cached_property
    def mean(self) -> float:
        """The mean life."""
        return self.result.dist.mean()

    @cached_property
    def mean_interval(self) -> ConfidenceInterval:
        """Its profile interval."""
        return self.result.mean_interval(self.level)

    def share_of_mean_beyond(self, age: float) -> float:
        """The share of all running time that comes after an age."""
        dist = self.result.dist
        if math.isinf(self.mean):
            return 1.0
        surviving = float(dist.sf(age))
        if surviving < 1e-12:
            return 0.0
        return surviving * float(dist.mean_residual_life(age)) / self.mean


def fit_all(
    data: Lifetimes, names: Iterable[str]
) -> tuple[dict[str, FitResult], dict[str, str]]:
    """The fits, the best AIC first, and the reason for each that does not exist."""
    fits, refused = {}, {}
    for name in names:
        try:
            fits[name] = fit(FAMILIES[name], data)
        except ValueError as error:
            refused[name] = str(error)
    return dict(sorted(fits.items(), key=lambda item: item[1].aic)), refused


def check_all(
    data: Lifetimes, fits: dict[str, FitResult], seed: int
) -> dict[str, HypothesisTestResult]:
    """The check of each fit that can be checked."""
    bootstrap, checks = Bootstrap(data), {}
    for name, result in fits.items():
        rng = np.random.default_rng([seed, list(FAMILIES).index(name)])
        try:
            checks[name] = bootstrap.check(result, CHECK_RESAMPLES, rng, CHECK_LEVEL)
        except ValueError:
            continue  # the report lists it as not checked, and draws nothing from it
    return checks


def near_the_best(fits: dict[str, FitResult]) -> list[str]:
    """The families whose AIC is within ``CLOSE_AIC`` of the least."""
    # A boundary fit is exactly 2 behind its special case, give or take rounding.
    best = min((one.aic for one in fits.values()), default=0.0)
    return [name for name, one in fits.items() if one.aic <= best + CLOSE_AIC + 1e-6]
