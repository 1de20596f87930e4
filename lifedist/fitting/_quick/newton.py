"""Plain Newton steps in both parameters, from the peak on the line of shapes."""

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._likelihood import log_likelihood
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Observations, Rows
from lifedist.fitting._quick.line import (
    ONLY,
    Numbers,
    between,
    line_of_shapes,
    only_peak,
    only_peaks,
    reported,
    value_of,
    vertex,
)
from lifedist.fitting._scaling import Params
from lifedist.fitting._search import FAR, PLAIN_CURVATURE
from lifedist.fitting._starts import nearest_level

_H = 1e-4
_STENCIL = _H * np.array([[0, 1, -1, 0, 0, 1], [0, 0, 0, 1, -1, 1]])
_MOST_STEPS = 8


def fit_one(model: Model, data: Observations) -> tuple[Params, float] | None:
    """The estimates and the log-likelihood of one sample, if all goes smoothly."""
    age, level = data.landmark()
    data = data.in_units_of(age)
    line = line_of_shapes(model)[:, nearest_level(level)[0]]
    heights = _heights(model, line[0][None], line[1][None], data, ONLY)[0].tolist()
    peak = only_peak(heights)
    if peak is None:
        return None
    near = slice(peak - 1, peak + 2)
    offset = vertex(*heights[near])
    u, v = (between(values, offset) for values in line[:, near].tolist())
    for _ in range(_MOST_STEPS):
        first, second = _STENCIL[:1] + u, _STENCIL[1:] + v
        around = _heights(model, first, second, data, ONLY)[0].tolist()
        u, v, top, rounded, arrived = _step(u, v, around)
        if not rounded:
            return None
        if arrived:
            free, failures = _params(model, u, v), data.count("failed")[0]
            params, loglik, usable = reported(model, free, top, failures, age[0])
            return (params, loglik) if usable and top >= heights[peak] else None
    return None


def fit_all(model: Model, data: Observations) -> tuple[Params, Array]:
    """The same for many samples. The log-likelihood is NaN where it gives up."""
    age, level = data.landmark()
    data = data.in_units_of(age)
    line = line_of_shapes(model)[:, nearest_level(level)]
    everyone = np.arange(data.size)
    heights = _heights(model, line[0], line[1], data, everyone)
    peak, one_peak = only_peaks(heights)
    near = np.array([peak - 1, peak, peak + 1])
    offset = vertex(*heights[everyone, near])
    u, v = (between(values[everyone, near], offset) for values in line)
    tops, rows = np.full(data.size, np.nan), everyone[one_peak]
    for _ in range(_MOST_STEPS):
        if not rows.size:
            break
        first, second = _STENCIL[0] + u[rows, None], _STENCIL[1] + v[rows, None]
        around = _heights(model, first, second, data, rows).T
        u[rows], v[rows], top, rounded, arrived = _step(u[rows], v[rows], around)
        tops[rows] = np.where(rounded & arrived, top, np.nan)
        rows = rows[rounded & ~arrived]
    free, failures = _params(model, u, v), data.count("failed")
    params, loglik, usable = reported(model, free, tops, failures, age)
    return params, np.where(usable & (tops >= heights.max(axis=1)), loglik, np.nan)


def _step(u: Numbers, v: Numbers, around: Numbers) -> tuple[Numbers, ...]:
    """Newton's step, from the heights on the stencil.

    Returns the new point and its height; whether the surface curves down as near a
    plain peak; and whether the step was so short that no other is needed.
    """
    centre, east, west, north, south, corner = around
    slope_u = (east - west) / (2 * _H)
    slope_v = (north - south) / (2 * _H)
    uu = (2 * centre - east - west) / _H**2
    vv = (2 * centre - north - south) / _H**2
    uv = (east + north - centre - corner) / _H**2

    determinant = uu * vv - uv * uv
    divisor = abs(determinant) + 1e-300
    du = (vv * slope_u - uv * slope_v) / divisor
    dv = (uu * slope_v - uv * slope_u) / divisor
    gain = (du * slope_u + dv * slope_v) / 2

    curved = (uu > 0) & (determinant > PLAIN_CURVATURE * abs(uu + vv))
    ordinary = (uu + vv < 1e6) & (abs(u + du) < FAR) & (abs(v + dv) < FAR)
    arrived = (gain < 1e-6) & (abs(du) + abs(dv) < 1e-3)
    return u + du, v + dv, centre + gain, curved & ordinary, arrived


def _params(model: Model, u: Numbers, v: Numbers) -> Params:
    first, second = model.ranges
    return {first: value_of(model, first, u), second: value_of(model, second, v)}


def _heights(model: Model, u: Array, v: Array, data: Observations, rows: Rows) -> Array:
    return log_likelihood(model, model.completed(_params(model, u, v)), data, rows)
