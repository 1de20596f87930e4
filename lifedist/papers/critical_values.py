"""Tables of critical values to use in place of the printed ones."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from lifedist._numerics import Array, Seed, unit_mean
from lifedist.distributions import Exponential, ExponentialLindley, LinearFailureRate
from lifedist.fitting import fit_many
from lifedist.hypotests import DeshpandeKocharNull
from lifedist.papers import kantam
from lifedist.simulation import percentile, simulate

SIZES = (5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100)
LEVELS = (0.1, 0.05, 0.01)
MEANS = (0.3, 1, 3, 10, 100)
MEMBERS = ((0.5, 1), (0.18, 0.78), (0.5, 0.75))


class CriticalValue(NamedTuple):
    """Reject at this level when the statistic is beyond ``value``, in this tail."""

    statistic: str
    setting: str
    n: int
    tail: str
    level: float
    value: float
    error: float | None


def correlation(reps: int = 20_000, *, rng: Seed = 0) -> Iterator[CriticalValue]:
    """T and T*, for the paper's six nulls and for Rayleigh and the exponential."""
    rng = np.random.default_rng(rng)
    for a, b in [*kantam.SETTINGS, (0, 1), (1, 0)]:
        null = LinearFailureRate(a, b)
        for n in SIZES:
            scores = [kantam.moment_scores(null, n), kantam.quantile_scores(null, n)]
            statistic = partial(kantam.cosines, scores=scores)
            both = simulate(statistic, null, n, reps, rng=rng)
            for name, values in zip(("T", "T*"), np.sort(both.T), strict=True):
                for tail in ("lower", "upper"):
                    yield from _points(name, f"a = {a}, b = {b}", n, tail, values)


def likelihood_ratio(reps: int = 10_000, *, rng: Seed = 0) -> Iterator[CriticalValue]:
    """Λ for the exponential within the exponential-Lindley, given the sample mean."""
    rng = np.random.default_rng(rng)
    by_size = {n: _ratios(n, reps, rng) for n in SIZES}
    for mean in MEANS:
        for n, by_mean in by_size.items():
            setting = f"sample mean = {mean}"
            yield from _points("Lambda", setting, n, "upper", by_mean[mean])


def deshpande_kochar() -> Iterator[CriticalValue]:
    """Exact values: every n for the default constants, and some for others."""
    for alpha, beta in MEMBERS:
        setting = f"alpha = {alpha}, beta = {beta}"
        for n in range(2, 101) if (alpha, beta) == MEMBERS[0] else SIZES:
            for level in LEVELS:
                value = DeshpandeKocharNull(n, alpha, beta).critical_value(level)
                yield CriticalValue(
                    "Deshpande-Kochar", setting, n, "upper", level, value, None
                )


def _ratios(n: int, reps: int, rng: np.random.Generator) -> dict[float, Array]:
    """Λ for the same exponential samples, rescaled to each of the means.

    The mean only bounds the mixture's weight p, which can reach 1/(1 + s) at the rate
    s = (1 + p)/mean. So as it falls, only samples that break the bound need a new fit.
    """
    samples = unit_mean(Exponential(1).rvs((reps, n), rng=rng))[0]
    weights, ratios = np.ones(reps), np.zeros(reps)
    by_mean = {}
    for mean in sorted(MEANS, reverse=True):
        again = weights > 1 / (1 + (1 + weights) / mean)
        if again.any():
            rescaled = samples[again] * mean
            full = fit_many(ExponentialLindley, rescaled)
            lam, theta = full.params["lam"], full.params["theta"]
            weights[again] = theta / (1 + theta) / (lam + theta)
            ratios[again] = 2 * (full.loglik - fit_many(Exponential, rescaled).loglik)
        by_mean[mean] = ratios.copy()
    return by_mean


def _points(
    name: str, setting: str, n: int, tail: str, values: Array
) -> Iterator[CriticalValue]:
    for level in LEVELS:
        point = percentile(values, level if tail == "lower" else 1 - level)
        yield CriticalValue(name, setting, n, tail, level, point.value, point.error)
