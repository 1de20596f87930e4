"""Try a formula at some values of its parameters, before making it a family."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from lifedist.distributions._validity import NoLifetimeLaw
from lifedist.distributions.formula.definition import define
from lifedist.distributions.formula.integrating import integrals
from lifedist.distributions.formula.members import Member, family_of
from lifedist.distributions.ranges import Ranges, as_range

_TRIALS = 40


def build(name: Any, x: Any, form: str, formula: Any, ranges: Any = None) -> Any:
    """The work of ``family``."""
    definition = define(name, x, form, formula, ranges)
    plain = family_of(definition)
    members = list(
        islice(valid_members(plain), 6 if definition.needs_quadrature else 1)
    )
    if definition.needs_quadrature:
        for integral in integrals(definition.formula, definition.x):
            closed = family_of(replace(definition, integral=integral))
            # SymPy's answer may hold only for some signs, or on another branch.
            if all(_agrees(closed, member) for member in members):
                return closed
    return plain


def example_of(family: Any, params: Mapping[str, float]) -> Member:
    """The member with these parameters, or with none, some valid one."""
    if isinstance(family, Member):
        if params:
            raise ValueError(f"{family!r} has its parameters already")
        return family
    if not (isinstance(family, type) and issubclass(family, Member)):
        raise ValueError(
            f"there is no formula to work from in {family!r}: make the family with "
            "lifedist.family"
        )
    return family(**params) if params else next(valid_members(family))


def valid_members(family: Any) -> Iterator[Member]:
    """Some members of a family. If none is valid, raise the first one's reason."""
    refusals = []
    trials = list(_trial_parameters(family.parameter_ranges))
    for params in trials:
        try:
            yield family(**params)
        except NoLifetimeLaw as error:
            refusals.append(error)
    if len(refusals) == len(trials):
        others = (
            f". {len(trials) - 1} other members failed too" if len(trials) > 1 else ""
        )
        raise NoLifetimeLaw(f"{refusals[0]}{others}") from None


def _trial_parameters(ranges: Ranges) -> Iterator[dict[str, float]]:
    """Values near 1 and then farther off. None is 1, which hides a missing factor."""
    rng = np.random.default_rng(0)
    for trial in range(_TRIALS if ranges else 1):
        spread = 1 + trial / 10
        params = {}
        for name, kind in ranges.items():
            log_size = rng.choice([-1, 1]) * rng.uniform(0.2, spread)
            allowed = as_range(kind)
            negative = allowed.low < 0 and trial > 0 and rng.random() < 0.5
            size = float(f"{np.exp(log_size):.2g}")
            params[name] = float(allowed.moved_inside(-size if negative else size))
        yield params


def _agrees(closed: Any, member: Member) -> bool:
    ages = np.concatenate([np.geomspace(1e-3, 1e3, 25), [1e-9, 1e9]])
    expected = member.cumhazard(ages)
    try:
        other = closed(**member.params)
    except ValueError:
        return False
    with np.errstate(all="ignore"):
        found = other._closed("cumhazard", ages, "usable")
    # A closed form may give out in the tails, where quadrature will stand in.
    excused = np.isnan(found) & ((expected < 1e-3) | (expected > 10))
    # Long after the last failure, quadrature loses count of a hazard's cycles.
    tolerance = np.where(expected > 1e3, 0.1, 1e-6)
    return bool(np.all(excused | np.isclose(found, expected, tolerance, atol=1e-12)))
