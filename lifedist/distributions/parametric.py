"""What other layers may ask of any family: its parameters, and many members at once.

Nothing here checks its input, and NumPy's warnings are the caller's to silence.
"""

import inspect
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifedist._numerics import Array, counted_sum
from lifedist.distributions.base import RANGES, Distribution, Ranges, is_built_in

Family = type[Distribution]


def parameter_ranges(family: Family) -> Ranges:
    """Each parameter, in the order of the arguments, with its range.

    A range is "positive", "nonnegative" or "real". It is positive unless the class
    attribute ``parameter_ranges`` says otherwise.

    Examples
    --------
    >>> from lifedist.distributions import Lognormal
    >>> parameter_ranges(Lognormal)
    {'mu': 'real', 'sigma': 'positive'}
    """
    if not (isinstance(family, type) and issubclass(family, Distribution)):
        raise ValueError(
            "family must be a class of distributions, such as Weibull with no "
            f"parameters filled in, not {family!r}"
        )
    return dict(_ranges(family))


@lru_cache(maxsize=256)
def _ranges(family: Family) -> Ranges:
    if inspect.isabstract(family):
        raise ValueError(f"{family.__name__} has no hazard: define _hazard(self, x)")
    if "definition" in vars(family) and is_built_in(family):  # made from a formula
        return family.parameter_ranges
    ranges = {}
    for name, argument in inspect.signature(family).parameters.items():
        if argument.kind not in (argument.POSITIONAL_OR_KEYWORD, argument.KEYWORD_ONLY):
            raise ValueError(
                f"{family.__name__} takes {argument}, and a family needs parameters "
                "that are numbers with names"
            )
        if argument.default is argument.empty or type(argument.default) in (int, float):
            ranges[name] = family.parameter_ranges.get(name, "positive")
    for name, kind in family.parameter_ranges.items():
        if name not in ranges or kind not in RANGES:
            raise ValueError(
                f"{family.__name__}.parameter_ranges has {name!r}: {kind!r}, but its "
                f"parameters are {list(ranges)} and the ranges are {list(RANGES)}"
            )
    return ranges


class Unchecked:
    """A distribution's formulas, for arrays of times that are known to be valid."""

    def __init__(self, dist: Distribution) -> None:
        self._dist = dist

    def hazard(self, x: Array) -> Array:
        """h(x)."""
        return self._evaluate("_hazard", x)

    def log_hazard(self, x: Array) -> Array:
        """log h(x)."""
        return self._evaluate("_log_hazard", x)

    def cumhazard(self, x: Array) -> Array:
        """H(x)."""
        return self._evaluate("_cumhazard", x)

    def logpdf(self, x: Array) -> Array:
        """log h(x) − H(x)."""
        return self._evaluate("_logpdf", x)

    def _evaluate(self, method: str, x: Array) -> Array:
        values = getattr(self._dist, method)(x)
        if np.shape(values) == np.shape(x):
            return values
        return values + np.zeros(np.shape(x))  # a constant hazard may be one number


class Batch(Unchecked):
    """Many members of a family. The parameters and the times broadcast together.

    Parameters that make no lifetime law give NaN or a meaningless number, so build
    the member itself before reporting it.

    Examples
    --------
    >>> from lifedist.distributions import Weibull
    >>> two = Batch(Weibull, {"shape": [[1], [2]], "scale": 1})
    >>> two.cumhazard(np.array([2.0, 3.0]))
    array([[2., 3.],
           [4., 9.]])
    """

    def __init__(self, family: Family, params: Mapping[str, ArrayLike]) -> None:
        self._family = family
        self._params = {name: np.asarray(params[name], float) for name in params}
        self._together = None
        if _takes_arrays(family):
            self._together = family._batch(**self._params)

    def _evaluate(self, method: str, x: Array) -> Array:
        if self._together is None:
            return _one_by_one(self._family, self._params, method, x)
        return _all_at_once(self._together, self._params, method, x)

    def total(self, quantity: str, x: Array, count: Array | None = None) -> Array:
        """The sum of "logpdf", "log_hazard" or "cumhazard" along the last axis of x.

        The parameters must not vary along that axis. Each age counts once, or as
        often as ``count`` says.
        """
        if count is None and self._together is not None:
            total = self._together._closed_total(quantity, x)
            if total is not None:
                return total[..., 0]
        return counted_sum(getattr(self, quantity)(x), count)

    def time_at(self, H: Array) -> Array:
        """The age at which each member's cumulative hazard reaches H, in (0, ∞)."""
        levels, *_ = np.broadcast_arrays(H, *self._params.values())
        return self._evaluate("_inverse_cumhazard", levels.astype(float))


def lawful(family: Family, params: Mapping[str, Array]) -> NDArray[np.bool_]:
    """Which of many sets of parameters, given as vectors, make a lifetime law?"""
    ranges = parameter_ranges(family)
    inside = np.all(
        [np.isfinite(params[name]) for name in ranges]
        + [params[name] > 0 for name in ranges if ranges[name] != "real"],
        axis=0,
    )
    with np.errstate(all="ignore"):
        valid = inside & family._batch(**params)._plainly_valid()
    for row in np.flatnonzero(~valid):
        with suppress(ValueError):
            family(**{name: values[row] for name, values in params.items()})
            valid[row] = True
    return valid


def time_at(dist: Distribution, H: ArrayLike) -> Array:
    """The age at which the cumulative hazard reaches H."""
    return dist._time_at(np.asarray(H, dtype=float))


def edges(dist: Distribution) -> Array:
    """Cuts of the support that suit an integral against this law."""
    return dist._edges()


def breaks(dist: Distribution) -> list[float]:
    """The ages at which the hazard is known to jump or bend."""
    return [float(age) for age in dist._ages_of_steps()]


def _all_at_once(
    batch: Distribution, params: Mapping[str, Array], method: str, x: Array
) -> Array:
    values, invalid = getattr(batch, method)(x), batch._plainly_invalid()
    if invalid is not False:
        values = np.where(invalid, np.nan, values)
    shape = np.broadcast(x, *params.values()).shape
    return values if np.shape(values) == shape else values + np.zeros(shape)


def _one_by_one(
    family: Family, params: Mapping[str, Array], method: str, x: Array
) -> Array:
    members = np.broadcast(0.0, *params.values())
    times = np.broadcast_to(x, np.broadcast_shapes(np.shape(x), members.shape))
    values = np.full(times.shape, np.nan)
    for index, (_, *numbers) in zip(np.ndindex(members.shape), members, strict=True):
        own: list[Any] = [
            position if length > 1 else slice(None)
            for position, length in zip(index, members.shape, strict=True)
        ]
        try:
            dist = family._unverified(**dict(zip(params, numbers, strict=True)))
            part = times[..., *own]
            found = Unchecked(dist)._evaluate(method, part.ravel())
            values[..., *own] = found.reshape(part.shape)
        except (ValueError, ArithmeticError, AssertionError):
            continue  # the family refuses these parameters
    return values


@lru_cache(maxsize=256)
def _takes_arrays(family: Family) -> bool:
    """Do the family's formulas give the same for arrays of parameters as singly?

    A reader's may not: they can branch on a parameter, call ``math.exp``, or rely
    on something that ``__init__`` works out.
    """
    if is_built_in(family):
        return True
    trial = np.array([0.31, 0.83, 1.7, 2.9, 0.57])
    params = {
        name: np.roll(trial, shift)[:, None]
        for shift, name in enumerate(parameter_ranges(family))
    }
    x = np.array([0.05, 0.4, 1.1, 2.3])
    for method in ("_log_hazard", "_cumhazard", "_logpdf"):
        with np.errstate(all="ignore"):
            singly = _one_by_one(family, params, method, x)
            try:
                together = _all_at_once(family._batch(**params), params, method, x)
            except Exception:
                return False
        valid = np.isfinite(singly)
        if together.shape != singly.shape or not valid.any():
            return False
        if not np.allclose(together[valid], singly[valid], rtol=1e-9, atol=0):
            return False
    return True
