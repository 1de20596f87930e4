"""A family with some of its parameters held."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from lifedist import distributions
from lifedist._numerics import Array
from lifedist.distributions.parametric import Batch, Family, parameter_ranges
from lifedist.fitting._scaling import (
    Params,
    Scaling,
    scaling_of,
    sensitivities,
    trial_members,
)
from lifedist.samples import check_choice, check_numbers, check_parameter

MOST_PARAMETERS = 4
_ALL_AGES = np.geomspace(1e-20, 1e20, 400)


class Factor(NamedTuple):
    """The hazard is ``name`` to the ``power`` ±1, times a function of ``other``."""

    name: str
    power: int
    other: str


@dataclass(frozen=True)
class Model:
    """What is to be fitted. Get one from ``model_of``."""

    family: Family
    held: tuple[tuple[str, float], ...] = ()

    @property
    def name(self) -> str:
        """The family's name."""
        return self.family.__name__

    @cached_property
    def ranges(self) -> dict[str, str]:
        """The free parameters, each with its range."""
        ranges = parameter_ranges(self.family)
        return {name: ranges[name] for name in ranges if name not in dict(self.held)}

    @cached_property
    def bounded(self) -> list[str]:
        """The free parameters that may be exactly 0, and no less."""
        return [name for name, kind in self.ranges.items() if kind == "nonnegative"]

    @property
    def is_built_in(self) -> bool:
        """Is the family one of the package's own?"""
        return getattr(distributions, self.name, None) is self.family

    @cached_property
    def scaling(self) -> Scaling:
        """How the parameters follow the unit of time. Empty if they cannot."""
        with np.errstate(all="ignore"):
            scaling = scaling_of(self.family)
        return {} if any(name in scaling for name, _ in self.held) else scaling

    @cached_property
    def redundant(self) -> list[str]:
        """The parameters that no data could identify, as others can undo them."""
        params, x = self._trial_members()
        idle = self._idle(params, x, tolerance=1e-8)
        # A parameter may act only at ages far from 1: beyond a change point, say.
        if idle and not self._idle(params, np.tile(_ALL_AGES, (len(x), 1)), 1e-5):
            return []
        return idle

    def _trial_members(self) -> tuple[Params, Array]:
        params, x = trial_members(self.family)
        held = {name: np.full((len(x), 1), value) for name, value in self.held}
        return params | held, x

    def _idle(self, params: Params, x: Array, tolerance: float) -> list[str]:
        """Those that can move, in every member, with no effect on H at the ages x."""
        with np.errstate(all="ignore"):
            slopes = sensitivities(self.family, params, x)
            tables = np.stack([slopes[name] for name in self.ranges], axis=-1)
            largest = abs(tables).max(axis=2, keepdims=True)
            tables = np.where(largest < 1e3, tables / np.maximum(largest, 1), 0.0)
        tables = tables[tables.any(axis=(1, 2))]
        if not len(tables):
            return []
        _, sizes, directions = np.linalg.svd(tables, full_matrices=False)
        idle = sizes <= tolerance * sizes[:, :1]
        if not idle[:, -1].all():
            return []
        shares = np.median((directions**2 * idle[..., None]).sum(axis=1), axis=0)
        return [name for name, s in zip(self.ranges, shares, strict=True) if s > 1e-6]

    @cached_property
    def factor(self) -> Factor | None:
        """Of two free parameters, one that only multiplies or divides the hazard."""
        if len(self.ranges) != 2:
            return None
        params, x = self._trial_members()
        with np.errstate(all="ignore"):
            H = Batch(self.family, params).cumhazard(x)
            usable = (H > 1e-6) & (H < 20)
            for name, kind in self.ranges.items():
                changed = Batch(self.family, params | {name: 3 * params[name]})
                ratios = changed.cumhazard(x)[usable] / H[usable]
                for power in (1, -1):
                    exact = np.allclose(ratios, 3.0**power, rtol=1e-9, atol=0)
                    if kind != "real" and usable.any() and exact:
                        (other,) = self.ranges.keys() - {name}
                        return Factor(name, power, other)
        return None

    def completed(self, free: Params) -> Params:
        """The free parameters, and the held ones beside them."""
        return free | {name: np.asarray(value) for name, value in self.held}

    def batch(self, params: Params) -> Batch:
        """Many members, whose parameters gain a last axis for the ages."""
        return Batch(self.family, {k: v[..., None] for k, v in params.items()})


_remembered = lru_cache(maxsize=256)(Model)


def model_of(
    family: Family, fixed: Mapping[str, float] | None = None, role: str = "family"
) -> Model:
    """Check a family and the parameters to hold. ``role`` is the argument's name."""
    try:
        ranges = parameter_ranges(family)
    except ValueError as error:
        if isinstance(family, type):
            raise ValueError(f"{role} cannot be {family.__name__}: {error}") from None
        raise ValueError(
            f"{role} cannot be {family!r}: it must be a class such as Weibull, "
            "without parameters. To hold some of them, use fixed="
        ) from None
    if not (fixed is None or isinstance(fixed, Mapping)):
        raise ValueError(f'fixed must be a dict such as {{"shape": 2}}, not {fixed!r}')
    held = []
    for name, value in (fixed or {}).items():
        kind = ranges[check_choice(name, "each name in fixed", ranges)]
        held.append((name, _checked(value, f"fixed[{name!r}]", kind)))
    if len(ranges) - len(held) > MOST_PARAMETERS:
        raise ValueError(
            f"{family.__name__} has {len(ranges) - len(held)} free parameters, and at "
            f"most {MOST_PARAMETERS} can be fitted: hold the others with fixed="
        )
    return _remembered(family, tuple(held))


def _checked(value: float, name: str, kind: str) -> float:
    if kind != "real":
        return check_parameter(value, name, zero_allowed=kind == "nonnegative")
    number = check_numbers(value, name)
    if number.ndim or np.isinf(number):
        raise ValueError(f"{name} must be a single finite number, not {value!r}")
    return float(number)
