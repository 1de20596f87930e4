"""A first look at many complete samples, with their ages rounded to a fine grid.

The formulas are then needed only at the points of the grid, which all the samples
share. That is good enough to say where a peak is, but is never reported.
"""

import numpy as np
from scipy.sparse import csr_array

from lifedist._numerics import Array
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Observations
from lifedist.fitting._scaling import Params

_STEP = 0.004  # of the grid, in the logarithm of the age


def rounding_pays(data: Observations) -> bool:
    """Are the samples complete, with several ages to each point of the grid?"""
    if data.kinds.keys() != {"failed"} or data.kinds["failed"].weight is not None:
        return False
    ages = data.kinds["failed"].time
    points = np.log(ages.max() / ages.min()) / _STEP
    return bool(points < ages.size / 4)


def rounded_sums(
    model: Model, members: Params, data: Observations
) -> tuple[Array, Array]:
    """Σ log h and Σ H, with a row for each sample and a column for each member."""
    ages = data.kinds["failed"].time
    samples, n = ages.shape
    youngest = ages.min()
    nearest = np.rint(np.log(ages / youngest) / _STEP).astype(np.int32)
    grid = youngest * np.exp(_STEP * np.arange(nearest.max() + 1))

    # How many ages of each sample lie at each point of the grid.
    row_starts = n * np.arange(samples + 1, dtype=np.int32)
    counts = csr_array((np.ones(ages.size), nearest.ravel(), row_starts))
    law = model.batch(members)
    return counts @ law.log_hazard(grid).T, counts @ law.cumhazard(grid).T
