"""The families of a report: their fits, their checks, and what they say of life."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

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
SPECIAL_CASES = {
    "Weibull": ("exponential", "Rayleigh"),
    "linear failure rate": ("exponential", "Rayleigh"),
    "compound Rayleigh": ("Rayleigh",),
    "exponential-Lindley": ("exponential", "Lindley"),
    "gamma": ("exponential",),
}
UNIT_DEPENDENT = ("Lindley", "exponential-Lindley")
MAY_TURN = ("lognormal", "loglogistic", "compound Rayleigh")
# The usual choices. Their tails differ so much that they show what a choice costs.
USUAL = ("Weibull", "lognormal")
CLOSE_AIC = 2.0
CHECK_LEVEL = 0.05
CHECK_RESAMPLES = 199
_CLEARLY_BETTER = 4.0  # in AIC


class Fitted(NamedTuple):
    """The lifetimes as they were taken to be rounded, and ``fit_all`` of them."""

    rounding: str
    data: Lifetimes
    fits: dict[str, FitResult]
    refused: dict[str, str]

    @property
    def aic(self) -> float:
        """That of the best family."""
        return min((one.aic for one in self.fits.values()), default=math.inf)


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


def fit_best(readings: dict[str, Lifetimes], names: Iterable[str]) -> Fitted:
    """Fit the first reading of the times, unless another is clearly the likelier."""
    tried = [Fitted(way, data, *fit_all(data, names)) for way, data in readings.items()]
    best = min(tried, key=lambda one: one.aic)
    return best if best.aic < tried[0].aic - _CLEARLY_BETTER else tried[0]


def check_all(
    data: Lifetimes, fits: dict[str, FitResult], seed: int
) -> dict[str, HypothesisTestResult]:
    """The check of each fit that can be checked.

    A family fits if any of its members does. So one that fails its own check takes
    that of a special case that passes, as the Rayleigh may for the Weibull.
    """
    bootstrap = Bootstrap(data)

    @cache
    def own_check(name: str) -> HypothesisTestResult | None:
        rng = np.random.default_rng([seed, list(FAMILIES).index(name)])
        try:
            result = fits.get(name) or fit(FAMILIES[name], data)
            return bootstrap.check(result, CHECK_RESAMPLES, rng, CHECK_LEVEL)
        except ValueError:
            return None  # the report lists it as not checked, and draws nothing from it

    checks = {}
    for name in fits:
        check = own_check(name)
        if check is None:
            continue
        for case in SPECIAL_CASES.get(name, ()):
            if not passes(check) and (other := own_check(case)) and passes(other):
                check = replace(other, name=check.name, method=f"as the {case} does")
        checks[name] = check
    return checks


def passes(check: HypothesisTestResult) -> bool:
    """Is a family's check good enough for conclusions to be drawn from it?"""
    return check.pvalue > CHECK_LEVEL


def near_the_best(fits: dict[str, FitResult]) -> list[str]:
    """The families whose AIC is within ``CLOSE_AIC`` of the least."""
    # A boundary fit is exactly 2 behind its special case, give or take rounding.
    best = min((one.aic for one in fits.values()), default=0.0)
    return [name for name, one in fits.items() if one.aic <= best + CLOSE_AIC + 1e-6]
