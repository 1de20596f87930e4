"""What else the likelihood does, which a reader of the estimates should be told."""

import numpy as np

from lifedist.distributions.base import is_built_in
from lifedist.fitting._observations import Ages, Observations
from lifedist.fitting._search.climb import climb
from lifedist.fitting._search.diagnosis import running
from lifedist.fitting._search.spikes import spike_ages
from lifedist.fitting._search.surface import Surface
from lifedist.fitting.intervals import Profiles

# So much does a parabola fall in one standard error.
_BARELY = 0.5
_STRIDES = (0.2, 0.4, 0.8, 1, 1.5, 2, 3, 3)  # in all, a factor of about 150,000


def near_a_limit(profiles: Profiles) -> str:
    """A sentence, if parameters can leave the family at almost no cost.

    Each is walked towards each end that its range lacks, and the rest are refitted.
    """
    model, surface = profiles.model, profiles.surface
    walks = [
        (i, name, end)
        for i, (name, axis) in enumerate(model.axes.items())
        for end in axis.allowed[:2]
        if not axis.allowed.holds(end)
    ]
    if profiles.is_concave or not walks:
        return ""
    point = np.tile(profiles.point, (len(walks), 1))
    heading = np.zeros(point.shape)
    for row, (i, name, end) in enumerate(walks):
        heading[row, i] = model.axes[name].towards(end, point[row, i])
    held, going = heading != 0, np.arange(len(walks))
    for stride in _STRIDES:
        only, start = 0 * going, point[going] + stride * heading[going]
        crest = climb(surface.surveyor, start, only, held[going], steps=30).point
        heading[going], point[going] = (crest - point[going]) / stride, crest
        fall = profiles.top - surface.checked(crest[:, None], only)[:, 0]
        going = going[abs(fall) < _BARELY]
        if not going.size:
            return ""
    limits = {name: end for _, name, end in (walks[row] for row in going)}
    return (
        "This maximum is barely above a limiting family: the log-likelihood falls by "
        f"under {_BARELY} as {running(model, limits, 'or')}. So the fitted curve may "
        "be good, but its parameters mean little."
    )


def spike(profiles: Profiles) -> str:
    """A sentence, if the family can pile up on one lifetime without bound.

    A lifetime that is made to count many times draws such a family onto itself. If the
    true likelihood then leads on up the spike, and not back down, it is one.
    """
    model, surface = profiles.model, profiles.surface
    failed = surface.data.kinds.get("failed")
    if is_built_in(model.family) or not failed:
        return ""
    ages = np.quantile(failed.time, [1, 0, 0.5], method="nearest")[:, None]
    each, only = np.arange(len(ages)), np.zeros(len(ages), dtype=np.intp)
    kinds = {kind: seen.take(only) for kind, seen in surface.data.kinds.items()}
    kinds["failed"] = Ages(
        np.hstack([failed.time[only], ages]),
        np.hstack([failed.counts[only], failed.counts.sum() + 0 * ages]),
    )
    knees = {name: knee[only] for name, knee in surface.knees.items()}
    tilted = Surface(model, Observations(len(ages), kinds), surface.log_unit, knees)
    drawn = climb(
        tilted.surveyor, np.tile(profiles.point, (len(ages), 1)), each, steps=25
    )
    ends = climb(surface.surveyor, drawn.point, only, steps=40)
    params = surface.params(ends.point[:, None], only)
    found = spike_ages(model, params, surface.data)[~ends.settled]
    found = found[~np.isnan(found)] * np.exp(surface.log_unit[0])
    if not found.size:
        return ""
    return (
        "The likelihood is unbounded, through a spike on a single lifetime such as "
        f"{found[0]:.6g}. That describes nothing, so this is the highest ordinary peak."
    )
