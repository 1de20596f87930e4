"""The distances between a complete sample and its fitted law that papers print.

Each takes the fitted cumulative hazard H at the sorted lifetimes, a sample a row.
Textbooks start from F, but 1 − F rounds to 0 for a long life, where H does not.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from lifedist._numerics import Array, Seed
from lifedist._progress import Progress
from lifedist.fitting import FitResult
from lifedist.hypotests._refits import (
    BLOCK_VALUES,
    SLACK,
    as_recorded,
    check_enough,
    refit,
)
from lifedist.hypotests._small_study import Rows
from lifedist.hypotests.result import HypothesisTestResult, resampled_pvalue
from lifedist.nonparametric.rounding import rounding_step

_BLOCK_ROWS = 250  # so that the progress of a slow family shows


def kolmogorov_smirnov(H: Array) -> Array:
    """D, the widest gap between F and the sample's step curve."""
    n, F = H.shape[-1], -np.expm1(-H)
    i = np.arange(1, n + 1)
    return np.maximum(i / n - F, F - (i - 1) / n).max(axis=-1)


def cramer_von_mises(H: Array) -> Array:
    """W², n times the mean square of that gap."""
    n, F = H.shape[-1], -np.expm1(-H)
    i = np.arange(1, n + 1)
    return 1 / (12 * n) + np.sum((F - (2 * i - 1) / (2 * n)) ** 2, axis=-1)


def anderson_darling(H: Array) -> Array:
    """A², which is W² with the square divided by F(1 − F)."""
    n, log_F, log_S = H.shape[-1], np.log(-np.expm1(-H)), -H
    i = np.arange(1, n + 1)
    terms = (2 * i - 1) * log_F + (2 * (n - i) + 1) * log_S
    return -n - terms.mean(axis=-1)


def a_star(H: Array) -> Array:
    """Chen and Balakrishnan's A*."""
    n = H.shape[-1]
    return anderson_darling(_under_a_fitted_normal(H)) * (1 + 0.75 / n + 2.25 / n**2)


def w_star(H: Array) -> Array:
    """Chen and Balakrishnan's W*."""
    n = H.shape[-1]
    return cramer_von_mises(_under_a_fitted_normal(H)) * (1 + 0.5 / n)


def _under_a_fitted_normal(H: Array) -> Array:
    """H of the normal scores Φ⁻¹(F), under the normal law that is fitted to them."""
    scores = -ndtri_exp(-H)
    mean = scores.mean(axis=-1, keepdims=True)
    spread = scores.std(axis=-1, ddof=1, keepdims=True)
    return -log_ndtr(-(scores - mean) / spread)


DISTANCES: dict[str, tuple[str, Callable[[Array], Array]]] = {
    "ks": ("Kolmogorov-Smirnov", kolmogorov_smirnov),
    "ad": ("Anderson-Darling", anderson_darling),
    "cvm": ("Cramér-von Mises", cramer_von_mises),
    "a_star": ("Chen-Balakrishnan A*", a_star),
    "w_star": ("Chen-Balakrishnan W*", w_star),
}


def distance(result: FitResult, statistic: str) -> float:
    """One distance between a fit and its own sample, which must be complete."""
    title, formula = DISTANCES[statistic]
    time = np.sort(result.data.time)
    if time[0] == time[-1]:
        raise ValueError(f"the {title} statistic needs two different lifetimes")
    with np.errstate(all="ignore"):
        value = float(formula(result.dist.cumhazard(time)))
    if not np.isfinite(value):
        raise ValueError(
            f"the {title} statistic has no finite value, as the fitted F is 0 or 1 at "
            "a lifetime"
        )
    return value


def distance_tests(
    result: FitResult,
    statistics: Sequence[str],
    n_resamples: int,
    rng: Seed,
    bar: Progress,
) -> dict[str, HypothesisTestResult]:
    """Test a fit to a complete sample by several distances, on the same refits."""
    observed = {name: distance(result, name) for name in statistics}
    simulated: dict[str, list[float]] = {name: [] for name in statistics}
    for H in _refitted_cumhazards(result, n_resamples, rng, bar):
        for name in statistics:
            with np.errstate(all="ignore"):
                values = DISTANCES[name][1](H)
            simulated[name].extend(values[~np.isnan(values)])

    tests, family = {}, type(result.dist).__name__
    for name in statistics:
        null = np.array(simulated[name])
        check_enough(result, len(null), n_resamples)
        tests[name] = HypothesisTestResult(
            observed[name],
            resampled_pvalue(observed[name], null, "greater", SLACK),
            "parametric bootstrap",
            "greater",
            f"{DISTANCES[name][0]} test of the {family} family",
            len(null),
        )
    return tests


def _refitted_cumhazards(
    result: FitResult, count: int, rng: Seed, bar: Progress
) -> Iterator[Array]:
    """H at the sorted lifetimes of each resample, under its own fit, in blocks."""
    rng, n = np.random.default_rng(rng), len(result.data)
    step = rounding_step(result.data.time)
    block = max(1, min(_BLOCK_ROWS, BLOCK_VALUES // n))
    for start in range(0, count, block):
        size = min(block, count - start)
        time = np.sort(result.dist.rvs((size, n), rng))
        rows = as_recorded(Rows(time, time, np.zeros(time.shape), None), step)
        if len(rows.time):
            laws, fitted = refit(result, rows)
            with np.errstate(all="ignore"):
                H = laws.cumhazard(rows.time)
            yield H[fitted]
        bar.advance(size)
