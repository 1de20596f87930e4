"""Order statistics of any lifetime distribution, through those of the exponential."""

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions._integrals import order_statistic_mean
from lifedist.distributions._law import Law

_CHUNK = 64


def sorted_exponentials(rows: int, n: int, rng: np.random.Generator) -> Array:
    """Sorted unit exponentials, one sample a row, with no sorting.

    The gap before the i-th is a fresh exponential divided by n − i + 1.
    """
    gaps = rng.standard_exponential((n, rows))
    gaps *= 1 / np.arange(n, 0, -1)[:, None]
    gaps[0] += 1e-300  # H⁻¹ is not asked for an exact 0
    if rows < 128:
        return np.cumsum(gaps.T, axis=1)
    for i in range(1, n):  # several times faster than cumsum over many short samples
        gaps[i] += gaps[i - 1]
    return gaps.T


def order_statistic_means(dist: Law, n: int) -> Array:
    """Return E[X₍ᵢ₎] for i = 1, …, n; infinite where it diverges.

    X₍ᵢ₎ is H⁻¹ of the i-th of n unit exponentials. The logarithm of that has a
    smooth density with thin tails, for which the trapezoidal rule converges
    exponentially fast, and one grid serves every i. A kink or a heavy tail in H⁻¹
    spoils that, and those means are found one at a time.
    """
    gaps = 1 / np.arange(n, 0, -1)
    mean, sd = np.cumsum(gaps), np.sqrt(np.cumsum(gaps**2))
    low, high = np.log(mean) - 45 * sd / mean, np.log(mean + 100 * sd)

    step = min(0.01, 0.4 / np.sqrt(n))
    log_H = low[0] + step * np.arange(np.ceil((high[-1] - low[0]) / step))
    H = np.exp(log_H)
    log_cdf, times = np.log(-np.expm1(-H)), dist._time_at(H)

    means, errors = np.empty((2, n))
    for first in range(0, n, _CHUNK):
        chunk = slice(first, first + _CHUNK)
        below = np.arange(n)[chunk, None]  # i − 1 values lie below the i-th
        near = slice(*np.searchsorted(log_H, [low[chunk].min(), high[chunk].max()]))
        log_weight = below * log_cdf[near] - (n - below) * H[near] + log_H[near]
        weight = np.exp(log_weight - log_weight.max(axis=1, keepdims=True))
        with np.errstate(invalid="ignore"):
            means[chunk] = _average(times[near], weight)
            coarse = _average(times[near][::2], weight[:, ::2])
            left_out = weight[:, -1] * times[near][-1]
            errors[chunk] = abs(coarse - means[chunk]) + left_out
    for i in np.flatnonzero(~(errors < 1e-10 * means)):
        means[i] = order_statistic_mean(dist, int(i) + 1, n)
    return means


def _average(values: Array, weights: Array) -> Array:
    return weights @ values / weights.sum(axis=1)
