"""How far the profile must fall at each end of an interval, found by simulation.

The signed root r = ±√(2·fall) at the true value is standard normal in a large sample.
With few failures it is shifted, so one end of the usual interval misses too often.
Here samples are drawn from the fit and censored as the data were, and r's own
percentiles take the place of ±1.96.
"""

import numpy as np

from lifedist._numerics import Array, Seed
from lifedist.distributions import Distribution
from lifedist.fitting._observations import Observations, Rows
from lifedist.fitting._quantities import Quantities
from lifedist.fitting._search.condense import condensed
from lifedist.fitting._search.ridges import Verdict
from lifedist.fitting._search.summits import search_from
from lifedist.fitting._spring import pull
from lifedist.fitting.intervals import Profiles
from lifedist.fitting.rows import resampled_blocks
from lifedist.samples import Lifetimes


def simulated_falls(
    profiles: Profiles,
    quantities: Quantities,
    dist: Distribution,
    data: Lifetimes,
    tail: float,
    n_resamples: int,
    rng: Seed,
) -> Array:
    """The falls at the lower and the upper end of each quantity, as two rows.

    ``tail`` is the chance that is allowed for a miss at either end.
    """
    blocks = []
    for drawn in resampled_blocks(dist, data, n_resamples, rng):
        blocks.append(_signed_roots(profiles, quantities, Observations.of(*drawn)))
    roots = np.hstack(blocks)
    if (roots.shape[1] + 1) * tail < 1 - 1e-9:
        raise ValueError(
            f"n_resamples is too small for this level: {roots.shape[1]} of the "
            f"{n_resamples} resamples have a maximum, and {1 / tail - 1:.0f} are needed"
        )
    # A true value below the interval is an estimate too high, and so a large r.
    high, low = np.quantile(roots, [1 - tail, tail], axis=1, method="weibull")
    return np.maximum([high, -low], 0) ** 2 / 2


def _signed_roots(
    profiles: Profiles, quantities: Quantities, drawn: Observations
) -> Array:
    """r for each quantity and each sample that has a maximum."""
    surface = profiles.surface.over(condensed(drawn))
    start = np.tile(profiles.point, (drawn.size, 1))
    summits = search_from(surface, start, np.arange(drawn.size))
    rows = np.flatnonzero(summits.verdict == Verdict.MAXIMUM)
    tops, roots = summits.tops.take(rows), np.zeros((quantities.count, len(rows)))
    for which in range(quantities.count if rows.size else 0):

        def value(points: Array, problems: Rows, which: int = which) -> Array:
            return quantities.value(points, np.full(len(problems), which))

        truth = value(profiles.point[None, None], rows[:1]).item()
        if not np.isfinite(truth):
            raise ValueError(
                'method="bootstrap" needs an estimate that is finite, and a '
                'probability that is not 0 or 1: use method="profile"'
            )
        error = value(tops.point[:, None], rows)[:, 0] - truth
        scale = np.maximum(abs(error), np.median(abs(error)) + 1e-9)
        stiffness = np.maximum(100 / np.minimum(scale, 1e3) ** 2, 1e-4)
        target, guesses = np.full(len(rows), truth), start[rows, None]
        for _ in range(2):
            held = pull(surface, value, guesses, rows, target, stiffness, tops.height)
            target, guesses = truth + held.force / stiffness, held.point[:, None]
        height = held.height - held.force * (truth - held.value)
        roots[which] = np.sign(error) * np.sqrt(2 * np.fmax(tops.height - height, 0))
    return roots
