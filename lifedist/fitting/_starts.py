"""Where to start climbing, for a family of which nothing is known.

Members of every shape are spread over the family, and each is moved until its
cumulative hazard is about right at a typical age of the data. The most likely of them
in each part of the family are the starts.
"""

from functools import cache, lru_cache

import numpy as np

from lifedist._numerics import Array, solve_increasing
from lifedist.fitting._likelihood import log_likelihood
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Mask, Observations, Rows
from lifedist.fitting._scaling import Params, rescaled

_MEMBERS = (1, 17, 300, 1500, 2000)  # by the number of directions to spread them in
_LOG_LEVELS = np.arange(-14, 1.1, 0.25)
_BETWEEN_LEVELS = np.exp(_LOG_LEVELS[:-1] + 0.125)


def starts(
    model: Model, data: Observations, age: Array, level: Array, thorough: bool
) -> tuple[Rows, Params]:
    """Members with H(age) near ``level``: the sample of each, and its parameters.

    They come in the order of the samples, each sample's most likely first.
    """
    everyone = np.arange(data.size)
    for _ in range(4):
        layout, members, heights = _members(model, data, age, level)
        impossible = heights.max(axis=1) == -np.inf
        if not impossible.any():
            break
        # Longer lives may bring the last of the data within a bounded support.
        level = np.where(impossible, level / 20, level)

    # A line of shapes shows its own peaks, but may hide one on a boundary.
    if model.scaling and layout.shape[-1] <= 1 and not model.bounded:
        chosen = heights > -np.inf
        if not thorough:
            chosen[:, 1:] &= heights[:, 1:] > heights[:, :-1]
            chosen[:, :-1] &= heights[:, :-1] >= heights[:, 1:]
    else:
        chosen = _best_of_each_band(heights, layout)
    chosen[everyone, heights.argmax(axis=1)] = True
    rows, columns = np.nonzero(chosen)
    order = np.lexsort((-heights[rows, columns], rows))
    rows, columns = rows[order], columns[order]
    return rows, {name: values[rows, columns] for name, values in members.items()}


def _members(
    model: Model, data: Observations, age: Array, level: Array
) -> tuple[Array, Params, Array]:
    """Where the members lie in the family; their parameters and heights by sample."""

    def heights_of(members: Params) -> Array:
        return log_likelihood(
            model, model.completed(members), data, np.arange(data.size)
        )

    if not model.scaling:
        members = _levelled(model, age, level)
        return np.stack(list(members.values()), axis=-1), members, heights_of(members)

    layout, table = shapes(model)

    def reaching(level: Array) -> Params:
        return {name: values[nearest_level(level)] for name, values in table.items()}

    members = reaching(level)  # the data are in a unit that makes the typical age 1
    heights = heights_of(members)
    if layout.shape[1] > 1 and "failed" in data.kinds:
        # A shape that begins or ends abruptly fits only if it does so with the data.
        failed = data.kinds["failed"]
        times = np.where((failed.counts > 0) & (failed.time > 0), failed.time, 1.0)
        first = times.min(axis=1), level / (1 + data.count("failed"))
        for end, H in (first, (times.max(axis=1), 4.5 * level)):
            moved = model.completed(reaching(H))
            moved = rescaled(model.scaling, moved, np.log(end)[:, None])
            tried = heights_of(moved)
            members = {
                k: np.where(tried > heights, moved[k], members[k]) for k in members
            }
            heights = np.maximum(heights, tried)
    return layout, members, heights


def _best_of_each_band(heights: Array, layout: Array) -> Mask:
    """Cut the range of each parameter into bands, and mark the best of each."""
    chosen = np.zeros(heights.shape, dtype=bool)
    everyone = np.arange(len(heights))
    for values in np.moveaxis(layout, -1, 0):
        order = np.broadcast_to(np.argsort(values, axis=-1), heights.shape)
        for band in np.array_split(order, 7 if heights.shape[1] > 250 else 5, axis=1):
            best = np.take_along_axis(heights, band, axis=1).argmax(axis=1)
            chosen[everyone, band[everyone, best]] = True
    return chosen & (heights > -np.inf)


@cache
def _spread(k: int) -> Array:
    """Points that fill a cube of k dimensions, closer together near its centre."""
    count = _MEMBERS[k]
    # The fractional parts of the multiples of irrational numbers spread evenly.
    even = np.arange(count)[:, None] * np.sqrt([0, 2, 3, 7])[:k] % 1
    even[:, :1] = np.linspace(0, 1, count)[:, None]
    # They reach ±16, as a better limit may lie far out.
    return 1.2 * np.sinh(6.6 * (even - 0.5))


def nearest_level(level: Array) -> Rows:
    """The row of the table of ``shapes`` that best suits each level."""
    return _BETWEEN_LEVELS.searchsorted(level)


@lru_cache(maxsize=64)
def shapes(model: Model) -> tuple[Array, Params]:
    """For a family closed under scale: its shapes, in order along the first axis.

    Also their parameters, with one row for each level that H(1) may have to reach.
    """
    # One parameter that carries the unit can be set at will. The rest make the shape.
    carrier = min(model.scaling, key=lambda name: model.ranges[name] == "real")
    others = [name for name in model.ranges if name != carrier]
    layout = _spread(len(others))
    params = {carrier: np.ones(len(layout))}
    for name, values in zip(others, layout.T, strict=True):
        real = model.ranges[name] == "real"
        params[name] = np.sinh(values * 0.7) if real else np.exp(values)
    log_age = _log_ages(model, params).T
    table = rescaled(model.scaling, model.completed(params), -log_age)
    return layout, {k: np.broadcast_to(table[k], log_age.shape) for k in model.ranges}


def _log_ages(model: Model, members: Params) -> Array:
    """Where the cumulative hazard of each member is within 0.01% of each level."""
    shape = np.broadcast(*members.values()).size, len(_LOG_LEVELS)
    misses, slopes = np.ones(shape), np.ones(shape)

    def excess(log_x: Array) -> tuple[Array, Array]:
        # H may need quadrature, so spare the members that are finished.
        busy = misses.any(axis=1)
        law = model.batch(model.completed({k: v[busy] for k, v in members.items()}))
        x = np.exp(log_x[busy])
        H = law.cumhazard(x)
        miss = np.log(H) - _LOG_LEVELS
        misses[busy] = np.where(abs(miss) < 1e-4, 0.0, miss)
        hazard = np.where(H < 1e6, np.exp(law.logpdf(x) + H), np.nan)  # or it cancels
        slopes[busy] = x * hazard / H
        return misses, slopes

    start = np.full(shape, 0.1)  # 0 may be a threshold
    return solve_increasing(excess, start, -700, 700, tolerance=1e-9)


def _levelled(model: Model, age: Array, level: Array) -> Params:
    """For any other family: members for each sample, before and after levelling."""
    k = len(model.ranges)
    layout = _spread(k) if k != 2 else _spread(k)[::5] / 2
    rng = np.random.default_rng(0)
    real = np.array([kind == "real" for kind in model.ranges.values()])
    signs = np.where(real, rng.choice([-1.0, 1.0], layout.shape), 1.0)
    # Any parameter may be a pure number, a time, a rate, or the slope of a rate.
    powers = rng.choice([0, 0, 0, 1, -1, -1, -2], layout.shape)
    first = layout + powers * np.log(age)[:, None, None]

    def members(logs: Array) -> Params:
        return dict(zip(model.ranges, np.moveaxis(logs, -1, 0), strict=True))

    logs, nudges = first, 1e-4 * np.eye(k + 1, k, -1)[:, None, None]
    for _ in range(25):
        law = model.batch(model.completed(members(signs * np.exp(logs + nudges))))
        log_H = np.log(law.cumhazard(age[:, None, None])[..., 0] / level[:, None])
        slope = np.moveaxis(log_H[1:] - log_H[0], 0, -1) / 1e-4
        # The shortest move that would put log H right, if it is not too long.
        move = -log_H[0, ..., None] * slope / (slope**2).sum(axis=-1, keepdims=True)
        move = np.nan_to_num(move / np.maximum(1, abs(move).max(-1, keepdims=True) / 3))
        logs = logs + move
        if np.mean(abs(move) > 0.01) < 0.1:
            break
    both = [signs * np.exp(first), signs * np.exp(logs)]
    return members(np.concatenate(both, axis=1))
