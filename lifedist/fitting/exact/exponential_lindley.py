"""Maximum likelihood for the exponential-Lindley distribution.

The law mixes an exponential with a gamma of shape 2 and weight p, both of rate s.
Every maximum matches the sample mean, so s = (1 + p)/x̄, and p runs from 0 (the
exponential) to the weight of the fitted Lindley law. The likelihood can have more
than one peak on that stretch, so the whole of it is scanned.
"""

import numpy as np

from lifedist._numerics import Array, unit_mean
from lifedist.fitting._observations import Rows
from lifedist.fitting.exact.one_parameter import (
    lindley_theta,
)
from lifedist.fitting.exact.solver import Peaks, Solver, peaks_on_grid

# Closer together at the ends, where a very long or very short life bends the curve.
_FRACTIONS = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2


def _slope(p: Array, z: Array) -> Array:
    """The score in p over a positive multiple of p, as it is always 0 at p = 0."""
    u = (1 + p) * z - 1  # here each sample is a column, which sums faster
    return 1 - np.einsum("ij,ij->j", u, u / (1 + p * u)) / len(z)


def _peaks(x: Array, d: int) -> Peaks:
    z, mean = unit_mean(x)
    z, lindley = np.ascontiguousarray(z.T), lindley_theta(mean)
    grid = _FRACTIONS / (1 + lindley[:, None])

    def slope(p: Array, rows: Rows) -> Array:
        return np.maximum(
            _slope(p, z.take(rows, axis=1)), -1e300
        )  # finite, for the root finder

    slopes = np.column_stack([_slope(p, z) for p in grid.T.copy()])
    rows, p = peaks_on_grid(slope, grid, slopes)
    rate = (1 + p) / mean[rows]
    with np.errstate(divide="ignore"):
        theta = np.clip(p * rate / (1 - p * rate), 0, rate)
    is_lindley = p == grid[rows, -1]
    return rows, {
        "lam": np.where(is_lindley, 0.0, rate - theta),
        "theta": np.where(is_lindley, lindley[rows], theta),
    }


EXPONENTIAL_LINDLEY = Solver(_peaks, scans=True)
