"""Spikes: laws that pile a share of the units on one lifetime, or on two or three.

A mixture can shrink one of its parts onto any failure. Its likelihood is then as high
as we please, and yet it describes nothing. Nor does the narrow peak that it has where a
few failures nearly coincide.
"""

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions.parameters import Params
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Observations

_SHARPNESS = np.log(5)


def spike_ages(model: Model, params: Params, data: Observations) -> Array:
    """For a member and a sample a row, the failure that bears a spike, or NaN.

    There the density of log age is several times what it is on both sides: at the next
    failure but one, or at a fortieth of the sample's range if that is nearer.
    """
    law = model.batch({name: v[..., 0] if v.ndim else v for name, v in params.items()})
    if not (failed := data.kinds.get("failed")):
        return np.full(np.broadcast(*params.values()).shape[0], np.nan)
    # Each row's distinct log ages, in order, and then NaN.
    y = np.sort(np.where(failed.counts > 0, np.log(failed.time), np.nan), axis=1)
    y = np.sort(np.where(np.diff(y, prepend=-np.inf) > 0, y, np.nan), axis=1)
    reach = 1e-3 + (np.fmax.reduce(y, axis=1, keepdims=True) - y[:, :1]) / 40
    padded = np.pad(y, [(0, 0), (2, 2)], constant_values=np.nan)
    earlier = np.fmax(padded[:, :-4], y - reach)
    later = np.fmin(padded[:, 4:], y + reach)

    places = np.array([earlier, y, later])
    before, at, after = np.fmax(law.logpdf(np.exp(places)) + places, -np.inf)
    is_sharp = at > np.maximum(before, after) + _SHARPNESS
    return np.exp(np.fmax.reduce(np.where(is_sharp, y, np.nan), axis=1))
