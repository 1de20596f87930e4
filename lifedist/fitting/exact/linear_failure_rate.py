"""Maximum likelihood for the linear failure rate distribution.

At the maximum aΣx + bΣx²/2 equals the number of failures. Let p be the share of that
total which the second term takes. Along this line the log-likelihood is a constant
plus Σ log(1 − p + p·r) over the failures, with r = 2x·Σx/Σx². It is
concave on 0 ≤ p ≤ 1.
"""

import numpy as np
from scipy.optimize import brentq

from lifedist._numerics import Array, solve_increasing, unit_mean
from lifedist.fitting.exact.solver import FLAT, Peaks, Solver


def _peaks(x: Array, d: int) -> Peaks:
    z, mean = unit_mean(x)
    half_square = (z**2).mean(axis=1) / 2
    r = z[:, :d] / half_square[:, None]

    with np.errstate(divide="ignore", over="ignore"):
        exponential = r.mean(axis=1) - 1 <= FLAT  # the score at p = 0
        rayleigh = 1 - (1 / r).mean(axis=1) >= -FLAT  # the score at p = 1
    inside = ~(exponential | rayleigh)
    excess = r[inside] - 1

    def minus_score(p: Array) -> tuple[Array, Array]:
        terms = excess / (1 + p[:, None] * excess)
        return -terms.sum(axis=1), (terms**2).sum(axis=1)

    p = np.where(exponential, 0.0, 1.0)
    p[inside] = solve_increasing(minus_score, np.full(len(excess), 0.5), 0, 1)
    rate = d / x.shape[1] / mean
    b = p * rate / half_square / mean
    # A slope that has underflowed must not pass for the boundary b = 0.
    b[(p > 0) & (b < np.finfo(float).tiny)] = np.nan
    return np.arange(len(x)), {"a": (1 - p) * rate, "b": b}


def _single(x: Array, d: int) -> dict[str, float]:
    """The same steps for one sample, in scalars."""
    total, half_square = x.sum(), x @ x / 2
    excess = x[:d] * (total / half_square) - 1

    def score(p: float) -> float:
        return excess @ (1 / (1 + p * excess))

    if score(0) <= FLAT * d:
        p = 0.0
    elif score(1) >= -FLAT * d:
        p = 1.0
    else:
        p = brentq(score, 0, 1 - 1e-16, xtol=1e-15)
    return {"a": (1 - p) * d / total, "b": p * d / half_square}


LINEAR_FAILURE_RATE = Solver(_peaks, censored=True, single=_single)
