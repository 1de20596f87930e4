"""From a search to estimates in the reader's unit, on the whole sample."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions.parameters import Params
from lifedist.distributions.ranges import REAL
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Mask, Observations
from lifedist.fitting._search.climb import climb
from lifedist.fitting._search.condense import condensed
from lifedist.fitting._search.diagnosis import too_few_ages
from lifedist.fitting._search.ridges import Verdict
from lifedist.fitting._search.summits import Summits, search, search_from
from lifedist.fitting._search.surface import heights, surface_around


class Estimates(NamedTuple):
    """The best point found for each sample, and whether it is a maximum.

    ``levels_off`` marks a log-likelihood that is not a maximum, but the supremum.
    ``overflowed`` marks a maximum whose parameters no float can hold.
    """

    params: Params
    loglik: Array
    found: Mask
    levels_off: Mask
    overflowed: Mask
    summits: Summits

    @property
    def first(self) -> dict[str, float]:
        """The parameters for the first sample."""
        return {name: float(values[0]) for name, values in self.params.items()}


def estimate(
    model: Model,
    data: Observations,
    start: Mapping[str, float] | None = None,
    effort: int = 1,
    confirm: bool = True,
) -> Estimates:
    """Fit every sample by the search, or by one climb from ``start``."""
    rows, small = np.arange(data.size), condensed(data)
    if start is None:
        summits = search(model, small, effort, confirm)
    else:
        surface, point = surface_around(model, small.take(rows[:1]), start)
        summits = search_from(surface.over(small), point.repeat(data.size, 0), rows)
    surface, point, height = summits.surface, summits.tops.point, summits.tops.height
    found = (summits.verdict == Verdict.MAXIMUM) & (not model.redundant)
    found[too_few_ages(model, small)] = False
    # With no failures, a likelihood of 1 is that of a law under which nothing fails.
    failures = small.count("failed") + small.count("between")
    found &= (failures > 0) | (height < -1e-6)

    if small is not data:
        whole = surface.over(data)
        height = whole(point[:, None], rows)[:, 0]
        rough = np.flatnonzero(found & ~(abs(height - summits.tops.height) < 1e-3))
        if rough.size:
            polished = climb(whole.surveyor, point[rough], rough, summits.held[rough])
            point[rough], height[rough] = polished.point, polished.height
            found[rough] = polished.settled

    inner = surface.params(point[:, None], rows)
    outer = surface.reported(point[:, None], rows)
    fits = np.ones(data.size, dtype=bool)
    for name in model.scaling:
        size = abs(outer[name][:, 0])
        may_vanish = (inner[name][:, 0] == 0) | (model.axes[name].allowed == REAL)
        fits &= ((size > 1e-305) | may_vanish) & (size < np.inf)
    # A density is per unit of time, and nothing else in the likelihood has a unit.
    loglik = height - data.count("failed") * surface.log_unit
    if confirm and model.scaling and small is data:
        # The formula may overflow in the reader's unit.
        fits &= abs(heights(model, outer, data, rows)[:, 0] - loglik) < 1e-3
    params = {name: outer[name][:, 0] for name in model.axes}
    level = summits.verdict == Verdict.LEVELS_OFF
    return Estimates(params, loglik, found & fits, level, found & ~fits, summits)
