"""Maximum likelihood for the Weibull distribution.

Given the shape k, the best scale is the k-th root of Σxᵏ over the number of
failures. What is left of the score is monotone in k, so there is one maximum.
"""

import numpy as np

from lifedist._numerics import Array, solve_increasing
from lifedist.fitting.exact.solver import Peaks, Solver


def _log_ratios(x: Array) -> Array:
    """log(x/max x): no power of these ratios can overflow."""
    largest = x.max(axis=-1, keepdims=True)
    with np.errstate(divide="ignore"):
        close = np.log1p((x - largest) / largest)
    return np.where(x > largest / 2, close, np.log(x) - np.log(largest))


def _best_scale(x: Array, d: int, logs: Array, shape: Array) -> Array:
    total = np.exp(shape[..., None] * logs).sum(axis=-1)
    return x.max(axis=-1) * (total / d) ** (1 / shape)


def _peaks(x: Array, d: int) -> Peaks:
    logs = _log_ratios(x)
    depth = -logs[:, :d].mean(axis=1)
    logs /= depth[:, None]  # now the failures' mean is −1, and k·depth is at least 1

    def minus_score(k: Array) -> tuple[Array, Array]:
        weight = np.exp(k[:, None] * logs)
        weight /= weight.sum(axis=1, keepdims=True)
        mean = (weight * logs).sum(axis=1)
        variance = (weight * logs**2).sum(axis=1) - mean**2
        return mean + 1 - 1 / k, variance + 1 / k**2

    # The weighted mean is above −log(n)/k, which bounds the root.
    bound = 1 + np.log(x.shape[1])
    start = np.clip(np.pi / np.sqrt(6) / logs.std(axis=1), 1, bound)
    k = solve_increasing(minus_score, start, 1, bound)
    scale = _best_scale(x, d, logs * depth[:, None], k / depth)
    return np.arange(len(x)), {"shape": k / depth, "scale": scale}


WEIBULL = Solver(_peaks, censored=True, needs_spread=True)
