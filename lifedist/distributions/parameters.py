"""The parameters of any family, and their ranges."""

import inspect
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array
from lifedist.distributions.base import Distribution, is_built_in, is_handwritten
from lifedist.distributions.ranges import Range, Ranges, as_range, check_declared

Family = type[Distribution]
Params = dict[str, Array]


def parameter_ranges(family: Family) -> Ranges:
    """Each parameter, in the order of the arguments, with its range as declared.

    A range is "positive", "nonnegative", "real" or a pair (low, high). It is positive
    unless the class attribute ``parameter_ranges`` says otherwise.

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
    return dict(_declared(family))


@lru_cache(maxsize=256)
def _declared(family: Family) -> Ranges:
    if inspect.isabstract(family):
        raise ValueError(f"{family.__name__} has no hazard: define _hazard(self, x)")
    ranges: Ranges = dict.fromkeys(family._parameter_names(), "positive")
    for name, declared in family.parameter_ranges.items():
        if name not in ranges:
            raise ValueError(
                f"{family.__name__}.parameter_ranges has {name!r}: {declared!r}, but "
                f"its parameters are {list(ranges)}"
            )
        where = f"{family.__name__}.parameter_ranges[{name!r}]"
        ranges[name] = check_declared(declared, where)
    return ranges


def trial_members(family: Family) -> tuple[Params, Array]:
    """Ordinary members of a family, one a row, and a few ordinary ages for each."""
    rng = np.random.default_rng(0)
    params = {
        name: as_range(declared).moved_inside(rng.uniform(0.4, 1.6, (24, 1)))
        for name, declared in parameter_ranges(family).items()
    }
    return params, np.exp(rng.uniform(-2.5, 1.5, (24, 12)))


@lru_cache(maxsize=256)
def ranges_of(family: Family) -> dict[str, Range]:
    """The range of each parameter. A pair's end belongs to it if that makes a law."""
    ranges = {}
    for name, declared in parameter_ranges(family).items():
        low, high, ends = as_range(declared)
        if not isinstance(declared, str):
            ends = tuple(end for end in ends if _is_a_law_at(family, name, end))
        ranges[name] = Range(low, high, ends)
    return ranges


def _is_a_law_at(family: Family, name: str, end: float) -> bool:
    """Is some ordinary member still a law, with one parameter moved to this end?"""
    params, _ = trial_members(family)
    for row in range(6):
        member = {key: values[row, 0] for key, values in params.items()}
        with suppress(ValueError, ArithmeticError, AssertionError):
            if 1e-100 < family(**member | {name: end}).median() < 1e100:
                return True
    return False


def lawful(family: Family, params: Params) -> NDArray[np.bool_]:
    """Which of many sets of parameters, given as vectors, make a lifetime law?"""
    ranges = ranges_of(family)
    inside = np.all([ranges[name].holds(params[name]) for name in ranges], axis=0)
    valid = inside & _lawful_at_a_glance(family, params)
    for row in np.flatnonzero(inside & ~valid):
        with suppress(ValueError):
            family(**{name: values[row] for name, values in params.items()})
            valid[row] = True
    return valid


def fitted_member(family: Family, params: dict[str, float]) -> Distribution:
    """``family(**params)``, without the full checks if a glance will do."""
    if is_built_in(family) or is_handwritten(family):
        return family(**params)
    on_an_end = any(params[name] in r.ends for name, r in ranges_of(family).items())
    if on_an_end or not _lawful_at_a_glance(family, params):
        return family(**params)
    return family._unverified(**params)


def _lawful_at_a_glance(family: Family, params: Mapping[str, Any]) -> Any:
    """The full checks of a member take far longer than its fit."""
    with np.errstate(all="ignore"):
        valid = family._plainly_valid(params)
        if np.all(valid) or is_handwritten(family) or not _is_always_a_law(family):
            return valid
        return family._plainly_valid(params, on_trust=True)


@lru_cache(maxsize=256)
def _is_always_a_law(family: Family) -> bool:
    """Does each of some members, from all over the ranges, pass the full checks?"""
    rng, count = np.random.default_rng(0), 12
    sizes = np.geomspace(0.1, 10, count) * (-1) ** np.arange(count)
    ranges = ranges_of(family)
    params = {k: ranges[k].moved_inside(rng.permutation(sizes)) for k in ranges}
    try:
        for row in range(count):
            family(**{name: values[row] for name, values in params.items()})
    except ValueError:
        return False
    return True
