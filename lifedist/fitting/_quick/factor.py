"""A search in one parameter, when the other only multiplies the hazard.

Multiply a hazard h by c. With d failures, and with E the sum of H over the ages through
which each unit was watched, the log-likelihood becomes d·log c + Σ log h − c·E. That is
highest at c = d/E, which leaves a smooth curve in the other parameter, the shape.

The line of shapes shows whether that curve has a single peak. The polynomial through
some evenly spaced points around the peak then gives its top.
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from math import factorial

import numpy as np
from numpy.polynomial.polynomial import polyvander

from lifedist._numerics import Array
from lifedist.fitting._likelihood import hazard_sums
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
from lifedist.fitting._quick.rounded import rounded_sums, rounding_pays
from lifedist.fitting._scaling import Params
from lifedist.fitting._search import FAR, PLAIN_CURVATURE
from lifedist.fitting._starts import nearest_level

_SPACING = 0.05
_ORDINARY = _SPACING * np.arange(-50, 61)  # the coordinates of ordinary shapes
_ONE = np.ones(())


def fit_one(model: Model, data: Observations) -> tuple[Params, float] | None:
    """The estimates and the log-likelihood of one sample, if all goes smoothly.

    For one sample, a second call of the likelihood costs more than a hundred points.
    So every ordinary shape is tried in the first, and polynomials do the rest.
    """
    age, level = data.landmark()
    data, d = data.in_units_of(age), data.count("failed")[0]
    shapes = _ordinary_shapes_and_line(model)[nearest_level(level)]
    (heights,), (log_cs,) = _profile(model, shapes, data, ONLY, d)
    on_the_line = heights[len(_ORDINARY) :].tolist()
    place, reach = int(heights[: len(_ORDINARY)].argmax()), 6
    if only_peak(on_the_line) is None or not reach <= place < len(_ORDINARY) - reach:
        return None

    near = slice(place - reach, place + reach + 1)
    curve = _polynomial(heights[near]).tolist()
    distance, plain = _top(curve, steps=3)
    top = _value(curve, distance)
    if not (plain and _error(curve) < 1e-8 and top >= max(on_the_line)):
        return None
    log_c = _value(_polynomial(log_cs[near]).tolist(), distance)
    shape = _shape(model, _ORDINARY[place] + _SPACING * distance)
    free = _params(model, log_c, shape)
    params, loglik, usable = reported(model, free, top, d, age[0])
    return (params, loglik) if usable else None


def fit_all(model: Model, data: Observations) -> tuple[Params, Array]:
    """The same for many samples. The log-likelihood is NaN where it gives up.

    Here it is the points that cost. So it tries the line, then nine points around its
    peak, and last the top of their polynomial.
    """
    age, level = data.landmark()
    data, d = data.in_units_of(age), data.count("failed")[:, None]
    everyone, line = np.arange(data.size), _line(model)[nearest_level(level)]
    if rounding_pays(data):  # complete samples all have the same line
        members = _with_unit_factor(model, _shape(model, line[0]))
        on_the_line, _ = _at_best_factor(*rounded_sums(model, members, data), d)
    else:
        on_the_line, _ = _profile(model, _shape(model, line), data, everyone, d)
    peak, one_peak = only_peaks(on_the_line)
    near = np.array([peak - 1, peak, peak + 1])
    centre = between(line[everyone, near], vertex(*on_the_line[everyone, near]))

    around = centre[:, None] + _SPACING * np.arange(-4, 5)
    heights, _ = _profile(model, _shape(model, around), data, everyone, d)
    curve = _polynomial(heights)
    distance, plain = _top(curve, steps=5)
    plain &= one_peak & (_error(curve) < 1e-7 * d[:, 0]) & (abs(centre) < FAR)

    shape = _shape(model, centre + _SPACING * distance)
    rivals = np.column_stack([shape, _shape(model, line[everyone, peak])])
    top, log_c = _profile(model, rivals, data, everyone, d)
    plain &= top[:, 0] >= top[:, 1]
    free = _params(model, log_c[:, 0], shape)
    params, loglik, usable = reported(model, free, top[:, 0], d[:, 0], age)
    return params, np.where(plain & usable, loglik, np.nan)


def _line(model: Model) -> Array:
    assert model.factor
    return line_of_shapes(model)[list(model.ranges).index(model.factor.other)]


@lru_cache(maxsize=64)
def _ordinary_shapes_and_line(model: Model) -> Array:
    line = _line(model)
    return _shape(model, np.hstack([np.tile(_ORDINARY, (len(line), 1)), line]))


def _shape(model: Model, coordinate: Numbers) -> Numbers:
    assert model.factor
    return value_of(model, model.factor.other, coordinate)


def _params(model: Model, log_c: Numbers, shape: Numbers) -> Params:
    assert model.factor
    name, power, other = model.factor
    return {name: np.exp(log_c / power), other: shape}


def _with_unit_factor(model: Model, shapes: Array) -> Params:
    assert model.factor
    return model.completed({model.factor.name: _ONE, model.factor.other: shapes})


def _profile(
    model: Model, shapes: Array, data: Observations, rows: Rows, d: Numbers
) -> tuple[Array, Array]:
    """The log-likelihood of each shape with its best c, and the logarithm of that c."""
    members = _with_unit_factor(model, shapes)
    log_hazards, E = hazard_sums(model, members, data, rows)
    return _at_best_factor(log_hazards, E, d)


def _at_best_factor(log_hazards: Array, E: Array, d: Numbers) -> tuple[Array, Array]:
    """The same, from the two sums at c = 1."""
    log_c = np.log(d / E)
    heights = log_hazards + d * (log_c - 1)
    heights[~np.isfinite(heights)] = -np.inf  # NaN and +∞ come of overflow
    return heights, log_c


def _top(curve: Numbers, steps: int) -> tuple[Numbers, Numbers]:
    """How many spacings from 0 a polynomial is highest, and if that is a plain peak."""
    distance: Numbers = 0.0
    for _ in range(steps):  # Newton's method
        slope, curvature = _slope_and_curvature(curve, distance)
        move = slope / (abs(curvature) + 1e-300)
        distance = distance + move
    rounded = curvature > PLAIN_CURVATURE * _SPACING**2
    return distance, rounded & (abs(distance) < 4) & (abs(move) < 1e-3)


def _error(curve: Numbers) -> Numbers:
    """About how much a polynomial would change if its outermost point were left out."""
    highest = abs(curve[0]) + abs(curve[1]) / 100  # either may be near 0 by chance
    return highest * factorial(len(curve) // 2) ** 2


def _polynomial(values: Array) -> Array:
    """The polynomial through each row of values, at the places …, −1, 0, 1, ….

    Its coefficients lie along the first axis, that of the highest power first.
    """
    return _interpolator(values.shape[-1]) @ values.T


@cache
def _interpolator(count: int) -> Array:
    places = np.arange(count) - count // 2
    return np.linalg.inv(polyvander(places, count - 1))[::-1].astype(float)


def _value(coefficients: Sequence[float], at: float) -> float:
    """A polynomial by Horner's rule. NumPy's is slow for a single number."""
    value = 0.0
    for coefficient in coefficients:
        value = value * at + coefficient
    return value


def _slope_and_curvature(coefficients: Numbers, at: Numbers) -> tuple[Numbers, Numbers]:
    """Its slope, and minus its second derivative, by the same rule."""
    value = slope = half_second = 0.0
    for coefficient in coefficients:
        half_second = half_second * at + slope
        slope = slope * at + value
        value = value * at + coefficient
    return slope, -2 * half_second
