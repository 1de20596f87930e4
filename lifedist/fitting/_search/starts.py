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
from lifedist.distributions.batch import Batch
from lifedist.distributions.parameters import Params
from lifedist.distributions.ranges import REAL
from lifedist.distributions.scaling import rescaled
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Observations, Rows
from lifedist.fitting._search.condense import sketch
from lifedist.fitting._search.surface import heights

# By the number of free parameters.
_MEMBERS = {1: 1, 2: 15, 3: 80, 4: 250, 5: 800, 6: 2000}
_STARTS = {1: 1, 2: 2, 3: 4, 4: 4, 5: 16, 6: 30}
_STEP = 0.25  # samples whose ages and levels are so close in logarithm share members


class Members(NamedTuple):
    """Their parameters, one member a row, and for each the rows of its neighbours."""

    params: Array
    neighbours: Rows


def starts(
    model: Model, data: Observations, age: Array, level: Array, effort: int = 1
) -> tuple[Rows, Params]:
    """The sample of each start, and its parameters. ``level`` is about H(age).

    They come in the order of the samples, each sample's most likely first.
    """
    outline, most = sketch(data), effort * _STARTS[len(model.axes)]
    scores, table = _likeliest(model, outline, age, level, most, every=effort > 1)
    for _ in range(3):
        # Longer lives may bring the last of the data within a bounded support.
        if not (lost := np.flatnonzero(scores[:, 0] == -np.inf)).size:
            break
        level = level * np.exp(-3)
        again = _likeliest(model, outline.take(lost), age[lost], level[lost], most)
        scores[lost], table[lost] = again
    # How far a member may lag, and yet lead to the best of all. The more parameters
    # there are, the more thinly the members are spread.
    failures = data.count("failed") + data.count("between")
    k = len(model.axes)
    lag = (k + 0.5) * (2 + 0.1 * failures) if effort == 1 else np.inf
    least = (scores[:, 0] - lag)[:, None]
    chosen = scores > least
    chosen[:, 0] = True

    if model.scaling and k > 2:
        for edge in _extremes(outline):
            found, members = _abrupt(model, outline, *edge, bands=effort)
            chosen = np.hstack([chosen, found > least])
            table = np.hstack([table, members])
    return np.nonzero(chosen)[0], dict(zip(model.axes, table[chosen].T, strict=True))


def _likeliest(
    model: Model,
    data: Observations,
    age: Array,
    level: Array,
    most: int,
    every: bool = False,
) -> tuple[Array, Array]:
    """For each sample, the scores and the parameters of the best few members.

    They beat their neighbours; but with ``every``, others make up the number.
    """
    scores = np.full((data.size, most), -np.inf)
    table = np.ones((data.size, most, len(model.axes)))
    cells = np.round(np.log(age) / _STEP) + 1j * np.round(np.log(level) / _STEP)
    for cell in set(cells.tolist()):
        rows = np.flatnonzero(cells == cell)
        members, neighbours = _members(model, cell.real * _STEP, cell.imag * _STEP)
        params = model.completed(dict(zip(model.axes, members.T[:, None], strict=True)))
        found = heights(model, params, data, rows, "plain")
        is_peak = found >= found[:, neighbours].max(axis=2)
        merit = np.where(is_peak, found, -np.inf)
        if every:
            luck = np.random.default_rng(0).random(found.shape[1])
            merit = np.where(is_peak | np.isinf(found), merit, -1e250 * (1 + luck))
        best = np.argsort(-merit, axis=1, kind="stable")[:, :most]
        scores[rows, : best.shape[1]] = merit[np.arange(len(rows))[:, None], best]
        table[rows, : best.shape[1]] = members[best]
    return scores, table


def _extremes(data: Observations) -> list[tuple[Array, float, int]]:
    """The first failure and the last age of all, each with H there and a side."""
    first, last = np.full(data.size, np.inf), np.zeros(data.size)
    for kind, ages in data.kinds.items():
        is_real = ages.counts > 0
        last = np.maximum(last, np.where(is_real, ages.time, 0).max(axis=1))
        if kind in ("failed", "between"):
            first = np.minimum(first, np.where(is_real, ages.ends, np.inf).min(axis=1))
    return [(first, 0.005, -1), (last, 3.0, 1)]


def _abrupt(
    model: Model, data: Observations, ages: Array, level: float, side: int, bands: int
) -> tuple[Array, Array]:
    """Members that begin or end abruptly at these ages: the best few, and their scores.

    A family may have a limit whose support ends at the first lifetime or at the last.
    No member placed by the middle of the data lies on the way to that.
    """
    members, everyone = _abrupt_members(model, level, side), np.arange(data.size)
    params = rescaled(model.scaling, model.completed(members), np.log(ages)[:, None])
    table = np.stack(np.broadcast_arrays(*(params[name] for name in model.axes)), -1)
    if not table.size:
        return table[..., 0], table
    scores = heights(model, params, data, everyone, "plain")
    # One from each band of sharpness, as from the blunter a climb may slide back.
    parts = np.array_split(np.arange(table.shape[1]), min(bands, table.shape[1]))
    best = np.column_stack([part[scores[:, part].argmax(axis=1)] for part in parts])
    return scores[everyone[:, None], best], table[everyone[:, None], best]


@lru_cache(maxsize=512)
def _abrupt_members(model: Model, level: float, side: int) -> Params:
    """Those with H(1) at the level, and an edge there that is sharp on one side."""
    count = _MEMBERS[len(model.axes)]
    params, _ = _stretched(model, level, min(40 * count, 10_000), widest=4)
    law = model.batch(model.completed(params), "plain")
    lower, upper = _rough_ages(law, -np.log([0.75, 0.25])).T
    spread = np.log(upper / lower)
    beyond = law.cumhazard(np.exp(side * spread / 8)[:, None])[:, 0]
    steepness = side * np.log(beyond / level)
    usable = (steepness > 1.5) & (steepness < 100) & (spread > 0.03) & (spread < 5)
    enough = min(4, np.quantile(steepness[usable], 0.25)) if usable.any() else 4
    kept = np.flatnonzero(usable & (steepness >= enough))
    kept = kept[np.argsort(steepness[kept])][:: 1 + len(kept) // (count // 2)]
    return {name: values[None, kept] for name, values in params.items()}


@lru_cache(maxsize=2048)
def _members(model: Model, log_age: float, log_level: float) -> Members:
    age, level, k = np.exp(log_age), np.exp(log_level), len(model.axes)
    if model.scaling:
        params, places = _stretched(model, level, _MEMBERS[k])
    else:
        params, places = _dialled(model, age, level)
    count = min(2 * k - 1, len(places))
    _, neighbours = KDTree(places).query(places, k=np.arange(count) + 1)
    return Members(np.column_stack(list(params.values())), neighbours)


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


def _stretched(
    model: Model, level: float, count: int, widest: float = 1
) -> tuple[Params, Array]:
    """In a family closed under scale, a change of unit makes H(1) equal the level."""
    names, k = list(model.axes), len(model.axes)
    # One parameter that carries the unit can be set at will. The rest make the shape.
    carrier = min(model.scaling, key=lambda name: model.axes[name].allowed == REAL)
    shapes = _spread(count, max(k - 1, 1))
    shapes *= np.random.default_rng(0).choice([1, widest], shapes.shape)
    points = np.insert(shapes, names.index(carrier), 0, axis=1)
    params = model.completed(_parameters(model, points))
    age = _rough_ages(model.batch(params, "plain"), np.full((count, 1), level))[:, 0]
    moved = rescaled(model.scaling, params, -np.log(age))
    return {name: moved[name] for name in names}, np.arcsinh(shapes)


def _rough_ages(law: Batch, levels: Array) -> Array:
    """Where H reaches these levels, by halving a range that holds every float."""
    place = np.full(levels.shape, 0.1)
    for step in 3.5 * 0.5 ** np.arange(26):
        early = law.cumhazard(np.exp(np.sinh(place))) < levels
        place = place + np.where(early, step, -step)
    return np.exp(np.sinh(place))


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
