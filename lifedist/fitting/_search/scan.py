"""More starts for a parameter that lies between two ends, such as a mixing weight.

Its profile often has several low peaks. The range is finite, so it can be scanned.
"""

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._observations import Rows
from lifedist.fitting._search.climb import climb
from lifedist.fitting._search.surface import Surface

_SHARES = np.sin(np.pi / 2 * (np.arange(9) + 0.5) / 9) ** 2  # closer near the ends
_NEARLY = 0.05


def with_starts_across_ranges(
    surface: Surface, start: Array, rows: Rows
) -> tuple[Array, Rows]:
    """Add the peaks of each such profile, traced from each sample's first start."""
    size, k = surface.data.size, start.shape[1]
    samples = np.repeat(np.arange(size), len(_SHARES))
    first = start[np.searchsorted(rows, samples)]
    for i, axis in enumerate(surface.model.axes.values()):
        low, high, _ = axis.allowed
        if np.isinf(high - low):
            continue
        points, held = first.copy(), np.tile(np.arange(k) == i, (len(samples), 1))
        points[:, i] = np.tile(axis.coordinate(low + (high - low) * _SHARES), size)
        crests = climb(surface.surveyor, points, samples, held, steps=3)
        profile = (crests.height + crests.promise).reshape(size, -1)
        padded = np.pad(profile, [(0, 0), (1, 1)], constant_values=-np.inf)
        is_peak = profile > np.maximum(padded[:, :-2], padded[:, 2:])
        is_high = profile > profile.max(axis=1, keepdims=True) - _NEARLY
        kept = (is_peak | is_high).ravel()
        start = np.vstack([start, crests.point[kept]])
        rows = np.append(rows, samples[kept])
    order = np.argsort(rows, kind="stable")
    return start[order], rows[order]
