"""Where to start climbing, for a family of which nothing is known.

Members of every shape are spread over the family, and each is moved until its
cumulative hazard is about right at a typical age of the data. The starts are the most
likely of those that are more likely than their neighbours.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from lifedist._numerics import Array
from lifedist.distributions.parameters import Params
from lifedist.distributions.ranges import REAL
from lifedist.distributions.scaling import rescaled
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Observations, Rows
from lifedist.fitting._search.condense import sketch
from lifedist.fitting._search.surface import heights

# By the number of free parameters.
_MEMBERS = {1: 1, 2: 15, 3: 80, 4: 250, 5: 800, 6: 2000}
_STARTS = {1: 1, 2: 2, 3: 4, 4: 6, 5: 16, 6: 30}
_STEP = 0.25  # samples whose ages and levels are so close in logarithm share members


class Members(NamedTuple):
    """Their parameters, and for each the places of its neighbours."""

    params: Params
    neighbours: Rows


def starts(
    model: Model, data: Observations, age: Array, level: Array, effort: int = 1
) -> tuple[Rows, Params]:
    """Members with H(age) near ``level``: the sample of each, and its parameters.

    They come in the order of the samples, each sample's most likely first.
    """
    most = effort * _STARTS[len(model.axes)]
    chosen = np.zeros((data.size, most), dtype=bool)
    table = {name: np.empty(chosen.shape) for name in model.axes}
    cells = np.round(np.log(age) / _STEP) + 1j * np.round(np.log(level) / _STEP)
    outline, left = sketch(data), np.arange(data.size)
    for _ in range(4):
        for cell in np.unique(cells[left]):
            rows = left[cells[left] == cell]
            members, neighbours = _members(model, cell.real * _STEP, cell.imag * _STEP)
            params = model.completed({k: v[None] for k, v in members.items()})
            scores = heights(model, params, outline, rows, "plain")
            peaks = np.where(
                scores >= scores[:, neighbours].max(axis=2), scores, -np.inf
            )
            best = np.argsort(-peaks, axis=1, kind="stable")[:, :most]
            places = rows, slice(best.shape[1])
            chosen[places] = np.take_along_axis(peaks, best, axis=1) > -np.inf
            for name, values in members.items():
                table[name][places] = values[best]
        left = left[~chosen[left, 0]]
        if not left.size:
            break
        # Longer lives may bring the last of the data within a bounded support.
        cells[left] -= 3j / _STEP
    chosen[:, 0] = True
    return np.nonzero(chosen)[0], {name: table[name][chosen] for name in table}


@lru_cache(maxsize=2048)
def _members(model: Model, log_age: float, log_level: float) -> Members:
    age, level, k = np.exp(log_age), np.exp(log_level), len(model.axes)
    if model.scaling:
        params, places = _stretched(model, level)
    else:
        params, places = _dialled(model, age, level)
    count = min(2 * k - 1, len(places))
    _, neighbours = KDTree(places).query(places, k=np.arange(count) + 1)
    return Members(params, neighbours)


def _spread(count: int, k: int) -> Array:
    """Points from −8 to 8 in k dimensions, closer together near the centre."""
    # The fractional parts of the multiples of irrational numbers spread evenly.
    even = (0.5 + np.arange(count)[:, None] * np.sqrt([0, 2, 3, 7, 11, 19])[:k]) % 1
    even[:, 0] = (np.arange(count) + 0.5) / count
    return np.sinh(5.6 * (even - 0.5))


def _parameters(model: Model, points: Array) -> Params:
    return {
        name: axis.unfolded.value(points[..., i])
        for i, (name, axis) in enumerate(model.axes.items())
    }


def _stretched(model: Model, level: float) -> tuple[Params, Array]:
    """In a family closed under scale, a change of unit makes H(1) equal the level."""
    names, k = list(model.axes), len(model.axes)
    # One parameter that carries the unit can be set at will. The rest make the shape.
    carrier = min(model.scaling, key=lambda name: model.axes[name].allowed == REAL)
    shapes = _spread(_MEMBERS[k], max(k - 1, 1))
    points = np.insert(shapes, names.index(carrier), 0, axis=1)
    params = model.completed(_parameters(model, points))
    age = model.batch(params).time_at(np.array(level))[..., 0]
    moved = rescaled(model.scaling, params, -np.log(age))
    return {name: moved[name] for name in names}, np.arcsinh(shapes)


def _dialled(model: Model, age: float, level: float) -> tuple[Params, Array]:
    """In any other, one parameter is turned until H(age) equals the level."""
    k = len(model.axes)
    count = 2 * _MEMBERS[k] + 3
    # Any parameter may be a pure number, a time, a rate, or the slope of a rate.
    powers = np.random.default_rng(0).choice([0, 0, 0, 1, -1, -1, -2], (count, k))
    is_dial = (np.arange(count)[:, None] % k == np.arange(k))[:, None]
    first = _spread(count, k) + powers * np.log(age)

    def excess(settings: Array) -> Array:
        points = np.where(is_dial, np.sinh(settings[..., None]), first[:, None])
        law = model.batch(model.completed(_parameters(model, points)))
        return law.cumhazard(np.array([age]))[..., 0] - level

    # Close in on the crossing that is nearest to where the dial stood.
    setting, everyone = np.arcsinh(first[is_dial[:, 0]]), np.arange(count)
    grid = np.tile(np.linspace(-7, 7, 15), (count, 1))
    for _ in range(6):
        misses = excess(grid)
        crossing = np.sign(misses[:, :-1]) * np.sign(misses[:, 1:]) <= 0
        cell = np.where(crossing, abs(grid[:, 1:] - setting[:, None]), np.inf).argmin(1)
        low, high = grid[everyone, cell], grid[everyone, cell + 1]
        setting = np.where(crossing.any(axis=1), (low + high) / 2, setting)
        grid = np.linspace(low, high, 5, axis=1)
    points = np.where(is_dial[:, 0], np.sinh(setting[:, None]), first)
    return _parameters(model, points), np.arcsinh(points)
