"""Checks of numbers and choices, with errors that say what is wrong and where."""

import math
from collections.abc import Collection
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifedist._numerics import Array


def check_numbers(values: ArrayLike, name: str) -> Array:
    """Return real numbers of any shape as floats. Infinities pass; NaN does not."""
    refuse_masked(values, name)
    try:
        array = np.asarray(values)
    except ValueError as error:
        if hasattr(values, "__array__"):
            raise  # its own reason, as when Lifetimes are censored
        raise ValueError(f"{name} is ragged: its rows differ in length") from error
    if array.dtype.kind in "mM":
        raise ValueError(
            f"{name} holds dates or durations: give durations a unit, "
            'as in Lifetimes(durations, unit="hours")'
        )
    if array.dtype.kind not in "iuf":
        # Look at the original items: NumPy turns [1, "x"] into two strings.
        items = np.asarray(values, dtype=object)
        is_number = np.vectorize(_is_real, otypes=[bool])(items)
        refuse(~is_number, name, "is not a real number", items)
    floats = array.astype(float, copy=False)
    if np.isnan(floats.min(initial=0)):
        refuse(np.isnan(floats), name, "is NaN (missing)")
    return floats


def check_probabilities(values: ArrayLike, name: str) -> Array:
    """Return numbers in [0, 1] as floats."""
    p = check_numbers(values, name)
    refuse((p < 0) | (p > 1), name, "is not a probability between 0 and 1", p)
    return p


def check_parameter(
    value: Any, name: str, *, zero_allowed: bool = False, below: float = math.inf
) -> float:
    """Return one finite, positive number as a float."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not _is_real(value):
        raise ValueError(f"{name} must be a single real number, not {value!r}")
    number = float(value)
    if not math.isfinite(number):
        raise ValueError(f"{name} must be finite, not {number}")
    if number < 0 or (number == 0 and not zero_allowed):
        wanted = "zero or positive" if zero_allowed else "positive"
        raise ValueError(f"{name} must be {wanted}, not {number:g}")
    if number >= below:
        raise ValueError(f"{name} must be less than {below:g}, not {number:g}")
    return number + 0.0  # turns -0.0 into 0.0


def check_count(value: Any, name: str, minimum: int = 1) -> int:
    """Return a whole number as an int. A float such as 1e5 is taken."""
    if not (_is_real(value) and float(value).is_integer() and value >= minimum):
        raise ValueError(
            f"{name} must be a whole number of at least {minimum}, not {value!r}"
        )
    return int(value)


def check_choice(value: Any, name: str, choices: Collection[str]) -> str:
    """Return ``value`` if it is one of ``choices``."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(repr(choice) for choice in choices)
        raise ValueError(f"{name} must be one of {listed}, not {value!r}")
    return value


def refuse(
    bad: ArrayLike, name: str, cause: str, values: NDArray[Any] | None = None
) -> None:
    """Raise a ``ValueError`` that names the first position where ``bad`` is true."""
    mask = np.asarray(bad)
    if not np.count_nonzero(mask):  # several times as fast as any, on few values
        return
    first = np.unravel_index(np.argmax(mask), mask.shape)
    message = f"{name}[{', '.join(map(str, first))}]" if first else name
    if values is not None:
        message += f" = {values.item(first)!r}"
    message += f" {cause}"
    if mask.sum() > 1:
        message += f" (the first of {mask.sum()} such positions)"
    raise ValueError(message)


def refuse_masked(values: ArrayLike, name: str) -> None:
    """Refuse a masked array's gaps, which NumPy would pass off as values."""
    if isinstance(values, np.ma.MaskedArray):
        refuse(np.ma.getmaskarray(values), name, "is masked (missing)")


def _is_real(value: object) -> bool:
    return isinstance(value, (float, Real, Decimal)) and not isinstance(value, bool)
