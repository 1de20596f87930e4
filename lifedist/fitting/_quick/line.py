"""What the short cuts share: the peak on a line of shapes, and the answer's unit."""

from functools import lru_cache
from typing import Any

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Mask, Rows
from lifedist.fitting._scaling import Params, rescaled
from lifedist.fitting._starts import shapes

Numbers = Any  # floats for one sample, on which they are far quicker; or arrays

ONLY = np.zeros(1, dtype=np.intp)


@lru_cache(maxsize=64)
def line_of_shapes(model: Model) -> Array:
    """Each coordinate of the line of shapes, for each level of H(1)."""
    table = shapes(model)[1]
    return np.array(
        [
            np.arcsinh(table[name]) if kind == "real" else np.log(table[name])
            for name, kind in model.ranges.items()
        ]
    )


def only_peak(heights: list[float]) -> int | None:
    """Where heights that rise and then fall are highest. None if they do not."""
    peak = heights.index(max(heights))
    before, after = heights[: peak + 1], heights[peak:]
    inside = len(before) > 1 and len(after) > 1
    if inside and before == sorted(before) and after == sorted(after, reverse=True):
        return peak
    return None


def only_peaks(heights: Array) -> tuple[Rows, Mask]:
    """The same for each row: an inner position, and whether it is such a peak."""
    peak = heights.argmax(axis=1)
    inner = peak.clip(1, heights.shape[1] - 2)
    before = np.arange(heights.shape[1] - 1) < peak[:, None]
    left, right = heights[:, :-1], heights[:, 1:]
    orderly = np.where(before, left <= right, left >= right).all(axis=1)
    return inner, orderly & (inner == peak)


def vertex(before: Numbers, own: Numbers, after: Numbers) -> Numbers:
    """How many places past its own the parabola through three heights is highest."""
    up, down = own - before, own - after
    return (up - down) / (up + down) / 2


def between(values: Numbers, t: Numbers) -> Numbers:
    """The parabola through three values, t places past the middle one."""
    before, own, after = values
    return own + t * (after - before) / 2 + t * t * (after - 2 * own + before) / 2


def value_of(model: Model, name: str, coordinate: Numbers) -> Numbers:
    """A positive parameter is the exp of its coordinate, and a real one the sinh."""
    return np.sinh(coordinate) if model.ranges[name] == "real" else np.exp(coordinate)


def reported(
    model: Model, free: Params, top: Numbers, failures: Numbers, age: Numbers
) -> tuple[Params, Numbers, Numbers]:
    """A fit in units of ``age``, in the reader's unit; and if floats can hold it."""
    log_unit = np.log(age)
    params = rescaled(model.scaling, model.completed(free), log_unit)
    usable: Numbers = True
    for name in model.scaling:
        size = abs(params[name])
        usable = usable & (size > 1e-100) & (size < 1e100)
    loglik = top - failures * log_unit
    return {name: params[name] for name in model.ranges}, loglik, usable
