"""Maximum likelihood for the one-parameter families."""

import numpy as np

from lifedist._numerics import Array, unit_mean
from lifedist.fitting.exact.solver import Peaks, Solver


def lindley_theta(mean: Array) -> Array:
    """The positive root of mθ² + (m − 1)θ − 2, in the form that does not cancel."""
    total = abs(mean - 1) + np.hypot(mean - 1, np.sqrt(8 * mean))
    return np.where(mean > 1, 4 / total, total / (2 * mean))


def _exponential(x: Array, d: int) -> Peaks:
    return np.arange(len(x)), {"rate": d / x.shape[1] / unit_mean(x)[1]}


def _rayleigh(x: Array, d: int) -> Peaks:
    z, mean = unit_mean(x)
    return np.arange(len(x)), {"scale": mean * np.sqrt((z**2).sum(axis=1) / (2 * d))}


def _lindley(x: Array, d: int) -> Peaks:
    return np.arange(len(x)), {"theta": lindley_theta(unit_mean(x)[1])}


EXPONENTIAL = Solver(_exponential, censored=True)
RAYLEIGH = Solver(_rayleigh, censored=True)
LINDLEY = Solver(_lindley)
