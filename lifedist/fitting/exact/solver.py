"""What an exact solver is, and a tool that two of them share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize.elementwise import find_root

from lifedist._numerics import Array
from lifedist.fitting._observations import Rows

Peaks = tuple[Rows, dict[str, Array]]

# A score this close to 0 at a boundary counts as 0, so that rounding in another
# unit of time cannot move a maximum off the boundary.
FLAT = 1e-13


@dataclass(frozen=True)
class Solver:
    """How to maximise one family's likelihood.

    Attributes
    ----------
    peaks
        Given samples in rows, whose first d columns are failures and the rest
        censored, returns every local maximum: the row of each, and its parameters.
        Every row has at least one.
    scans
        Whether it tries many values on the whole sample. The general maximiser is then
        quicker for a large one.
    censored
        Whether it takes right-censored samples.
    needs_spread
        Whether it needs some time to be beyond the first failure.
    single
        A quicker route for one sample, if there is one: it returns the estimates. Array
        code spends most of a small fit on overhead.
    """

    peaks: Callable[[Array, int], Peaks]
    scans: bool = False
    censored: bool = False
    needs_spread: bool = False
    single: Callable[[Array, int], dict[str, float]] | None = None


def peaks_on_grid(
    slope: Callable[[Array, Rows], Array], grid: Array, slopes: Array
) -> tuple[Rows, Array]:
    """Locate the local maxima of one function a row, the ends included.

    ``slopes`` has the sign of each function's slope on its row of ``grid``, and
    ``slope(points, rows)`` gives the same anywhere. A maximum at an end is returned
    as exactly that end.
    """
    rising = slopes > 0
    rising[:, 0] = slopes[:, 0] > FLAT
    first, last = np.flatnonzero(~rising[:, 0]), np.flatnonzero(rising[:, -1])
    rows, cell = np.nonzero(rising[:, :-1] & ~rising[:, 1:])
    low, high = grid[rows, cell], grid[rows, cell + 1]
    roots = np.empty(0)
    if rows.size:
        found = find_root(
            lambda point, rows: slope(point, rows.astype(np.intp)),
            (low, high),
            args=(rows,),
            tolerances={"xrtol": 1e-13},
        )
        # No sign change, on a second look, means a slope within rounding of 0.
        nearer = np.where(slopes[rows, cell] < -slopes[rows, cell + 1], low, high)
        roots = np.where(found.status == -1, nearer, found.x)
    points = np.concatenate([grid[first, 0], roots, grid[last, -1]])
    return np.concatenate([first, rows, last]), points
