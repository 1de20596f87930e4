"""Make the most of a hazard that a reader has written in Python.

Such code may take one age at a time. And a formula that is right where units fail
gives 0/0 or ∞/∞ far enough out, in a tail that an integral still has to cross.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array
from lifedist.distributions._law import Law
from lifedist.distributions._quadrature import LARGEST
from lifedist.distributions._validity import NEGLIGIBLE, WIDE_GRID, last_age

Method = Callable[[Any, Any], Any]


def for_arrays(method: Method) -> Method:
    """Let a method that uses ``math``, or ``if`` on the age, take an array of ages."""

    def at_one_age(dist: Law, age: np.float64) -> float:
        try:
            return float(method(dist, age))
        except (ArithmeticError, ValueError):  # where NumPy would give ∞ or NaN
            return np.nan

    @wraps(method)
    def at_ages(dist: Law, x: Array) -> Array:
        with suppress(TypeError, ArithmeticError, ValueError):
            return method(dist, x)
        values = [at_one_age(dist, age) for age in np.ravel(x)]
        return np.reshape(values, np.shape(x))

    return at_ages


def first_trusted_age(dist: Law) -> float:
    """The age before which the hazard is no number, if hardly a unit fails so soon.

    It is 0 if the code holds from the start, or fails where that cannot be excused.
    """
    if np.isfinite(dist._hazard(WIDE_GRID[:1])).all():
        return 0.0
    weight = WIDE_GRID * dist._hazard(WIDE_GRID)  # roughly the share that has failed
    first = np.isfinite(weight).argmax()
    return float(WIDE_GRID[first]) if weight[first] < NEGLIGIBLE else 0.0


def last_trusted_age(dist: Law) -> float:
    """An age somewhat before the code overflows or underflows for good."""

    def works(x: Array) -> NDArray[np.bool_]:
        h = dist._hazard(x)
        return (h > 0) & (h < np.inf) & (dist._cumhazard(x) < np.inf)

    working = np.flatnonzero(works(WIDE_GRID))
    if not working.size or working[-1] == len(WIDE_GRID) - 1:
        return LARGEST
    low, high = WIDE_GRID[working[-1]], WIDE_GRID[working[-1] + 1]
    end = np.array([last_age(works, low, high, tolerance=1e-9)])
    if end * dist._hazard(end) > 1e6:  # S falls off a cliff, so nothing is lost
        return LARGEST
    # Just before it fails, the code has few digits left.
    return float(dist._time_at(0.9 * dist._cumhazard(end))[0])


def log_limit(log_near: float, log_nearer: float) -> float:
    """The log of the hazard's limit, from two ages on the way to 0 or infinity."""
    if log_near == log_nearer or abs(log_nearer - log_near) < 0.01:
        return log_nearer
    return np.inf if log_nearer > log_near else -np.inf


def mended_hazard(dist: Law, x: Array, h: Array) -> Array:
    """The hazard h at the ages x, with its limit where the code gives no number."""
    first = first_trusted_age(dist)
    early = (x < first) | (np.isnan(h) & (x == 0))
    late = np.isnan(h) & ~early
    if early.any():
        ages = max(first, 1e-300) * np.array([10.0, 1.0])
        h = np.where(early, _limit_of_hazard(dist, ages), h)
    if late.any():
        ages = dist._last_trusted_age() * np.array([0.5, 1.0])
        h = np.where(late, _limit_of_hazard(dist, ages), h)
    return h


def _limit_of_hazard(dist: Law, ages: Array) -> float:
    logs = np.log(dist._hazard(ages) + np.zeros(2))
    if np.isnan(logs).any():  # no unit lives so long
        return np.inf
    return float(np.exp(log_limit(*logs)))
