"""Maximum likelihood for the compound Rayleigh distribution.

Write the range of v as exp(t ± L/2). The logarithm of a lifetime has a log-concave
density, so for each L the likelihood has one peak in t. Over L it may have several,
so L is scanned from 0 (the Rayleigh law) to beyond the last possible peak.
"""

import numpy as np

from lifedist._numerics import Array, solve_increasing, unit_mean
from lifedist.distributions.compound_rayleigh import HALF_ROOT_PI, survivor_averages
from lifedist.fitting._observations import Rows
from lifedist.fitting.exact.solver import Peaks, Solver, peaks_on_grid

_STEP = 0.25
_NEARLY_RAYLEIGH = 1e-4  # below this L, the score is mostly rounding error


def _edge_terms(z: Array, t: Array, L: Array) -> tuple[Array, Array, Array]:
    """The posterior density of log v at each end of its range, and the bend in t."""
    low = z * np.exp(t - L / 2)[:, None]
    growth = np.expm1(L)[:, None]
    log_mean, square = survivor_averages(low, low * growth)
    # In log v, a failure weighs v³·exp(−u²).
    low2, high2 = low**2, (low * (1 + growth)) ** 2
    at_low = np.exp(-log_mean) / square / growth
    at_high = at_low * np.exp(3 * L[:, None] - low2 * growth * (2 + growth))
    bend = at_high * (3 - 2 * high2) - at_low * (3 - 2 * low2)
    return at_low, at_high, bend - (at_high - at_low) ** 2


def _slope(z: Array, L: Array, start: Array) -> tuple[Array, Array]:
    """The score in L over L, as it is always 0 at L = 0; and the best t."""
    wide = np.maximum(L, _NEARLY_RAYLEIGH)

    def minus_score(t: Array) -> tuple[Array, Array]:
        at_low, at_high, bend = _edge_terms(z, t, wide)
        return 1 - (at_high - at_low).mean(axis=1), -bend.mean(axis=1)

    # The best range of v holds the Rayleigh estimate, t = 0.
    t = solve_increasing(minus_score, start, -wide / 2, wide / 2, tolerance=1e-9)
    at_low, at_high, _ = _edge_terms(z, t, wide)
    score = ((at_high + at_low).mean(axis=1) - 1 / np.tanh(wide / 2)) / 2
    limit = ((z**4).sum(axis=1) - 2 * (z**2).sum(axis=1)) / (3 * z.shape[1])
    return np.where(L < _NEARLY_RAYLEIGH, limit, score / wide), t


def _peaks(x: Array, d: int) -> Peaks:
    z, mean = unit_mean(x)
    spread = np.sqrt((z**2).sum(axis=1) / d)
    z /= spread[:, None]  # the Rayleigh fit is now t = 0

    # At a peak, each end of the range of v suits some failure at least as well as
    # the whole range does on average. That bounds L.
    reach = 2 + 1.5 * (np.log(x.max(axis=1)) - np.log(x.min(axis=1)))
    points = _STEP * np.arange(reach.max() / _STEP + 2)
    slopes = np.full((len(x), len(points)), -1.0)
    centres = np.zeros(slopes.shape)
    for j, point in enumerate(points):
        live = point <= reach
        slopes[live, j], centres[live, j] = _slope(
            z[live], np.full(live.sum(), point), centres[live, j - 1]
        )

    def nearby(L: Array, rows: Rows) -> tuple[Array, Array]:
        return _slope(z[rows], L, centres[rows, (L / _STEP).astype(int)])

    def parameters(L: Array, rows: Rows) -> dict[str, Array]:
        t = np.where(L > 0, nearby(L, rows)[1], 0.0)
        c = np.exp(t - L / 2) / (HALF_ROOT_PI * mean * spread)[rows]
        return {"c": c, "width": c * np.expm1(L)}

    grid = np.broadcast_to(points, slopes.shape)
    rows, L = peaks_on_grid(lambda L, rows: nearby(L, rows)[0], grid, slopes)
    return rows, parameters(L, rows)


COMPOUND_RAYLEIGH = Solver(_peaks, scans=True)
