"""The values that a parameter may take."""

from contextlib import suppress
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from lifedist._checks import check_parameter
from lifedist._numerics import Array

# As a family declares it: "positive", "nonnegative", "real", or a pair (low, high).
Declared = str | tuple[float, float]
Ranges = dict[str, Declared]


class Range(NamedTuple):
    """From ``low`` to ``high``. ``ends`` are those of the two that belong to it."""

    low: float
    high: float
    ends: tuple[float, ...] = ()

    def holds(self, values: Any) -> Any:
        """Which of the values lie in the range?"""
        held = (self.low < values) & (values < self.high)
        for end in self.ends:
            held = held | (values == end)
        return held

    def moved_inside(self, values: Any) -> Array:
        """Trial values of an ordinary size, each changed if it is not well inside."""
        low, high, size = self.low, self.high, np.abs(values)
        if np.isinf(high):
            inside = low + size
        elif np.isinf(low):
            inside = high - size
        else:
            inside = low + (high - low) * size / (1 + size)
        return np.where((low < values) & (values < high), values, inside)


POSITIVE, REAL = Range(0.0, np.inf), Range(-np.inf, np.inf)
NAMED = {"positive": POSITIVE, "nonnegative": Range(0.0, np.inf, (0.0,)), "real": REAL}


def as_range(declared: Declared) -> Range:
    """The range that was declared, with both its ends if they are finite."""
    if isinstance(declared, str):
        return NAMED[declared]
    low, high = declared
    return Range(low, high, tuple(end for end in declared if np.isfinite(end)))


def check_declared(declared: Any, name: str) -> Declared:
    """Return a declared range, with a pair as two floats."""
    if isinstance(declared, str) and declared in NAMED:
        return declared
    is_pair = isinstance(declared, tuple | list) and len(declared) == 2
    if is_pair and all(_is_number(end) for end in declared):
        low, high = map(float, declared)
        if low < high:
            return low, high
    raise ValueError(
        f"{name} must be a pair (low, high) of numbers with low < high, or one of "
        f"{list(NAMED)}, not {declared!r}"
    )


def _is_number(end: Any) -> bool:
    return isinstance(end, Real) or bool(getattr(end, "is_comparable", False))


def check_in_range(value: Any, name: str, kind: Declared) -> float:
    """Return a parameter as a float, if it is a finite number in its range."""
    if not isinstance(kind, str):
        number = check_in_range(value, name, "real")
        if not kind[0] <= number <= kind[1]:
            raise ValueError(
                f"{name} must be from {kind[0]:g} to {kind[1]:g}, not {number:g}"
            )
        return number
    if kind == "real":
        with suppress(TypeError):  # check_parameter has the words for a non-number
            if np.ndim(value) == 0 and value < 0:
                return -check_parameter(-value, name)
    return check_parameter(value, name, zero_allowed=kind != "positive")
