"""Spikes: laws that pile a share of the units on one lifetime.

A mixture can shrink one of its parts onto any failure. Its likelihood is then as high
as we please, and yet it describes nothing.
"""

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions.parameters import Params
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Observations

_SHARPNESS = np.log(5)


def spike_ages(model: Model, params: Params, data: Observations) -> Array:
    """For a member and a sample a row, the failure that bears a spike, or NaN.

    There the density of log age is several times what it is on both sides, halfway to
    the next failure.
    """
    law = model.batch({name: v[..., 0] if v.ndim else v for name, v in params.items()})
    if not (failed := data.kinds.get("failed")):
        return np.full(np.broadcast(*params.values()).shape[0], np.nan)
    x = np.sort(np.where(failed.counts > 0, failed.time, np.nan), axis=1)
    x = np.fmax.accumulate(x, axis=1)  # a short row is filled with its last failure
    steps_up = np.diff(x, axis=1, prepend=0) > 0
    steps_on = np.diff(x, axis=1, append=np.inf) > 0
    # The neighbours of equal failures are those of the whole run.
    earlier = np.hstack([x[:, :1] / 4, x[:, :-1]])
    earlier = np.maximum.accumulate(np.where(steps_up, earlier, 0), axis=1)
    later = np.hstack([x[:, 1:], 4 * x[:, -1:]])

    places = np.array([np.sqrt(earlier * x), x, np.sqrt(x * later)])
    before, at, after = np.fmax(law.logpdf(places) + np.log(places), -np.inf)
    sharpness = np.fmax(at - np.maximum(before, after), -np.inf)
    is_sharp = (sharpness > _SHARPNESS) & steps_on
    return np.fmax.reduce(np.where(is_sharp, x, np.nan), axis=1)
