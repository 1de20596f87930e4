"""A family with some of its parameters held."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifedist._numerics import Array
from lifedist.distributions.batch import Batch
from lifedist.distributions.parameters import (
    Family,
    Params,
    parameter_ranges,
    ranges_of,
    trial_members,
)
from lifedist.distributions.ranges import check_in_range
from lifedist.distributions.scaling import Scaling, scaling_of, sensitivities
from lifedist.fitting._axes import Axis
from lifedist.samples import check_choice

MOST_PARAMETERS = 6
_ALL_AGES = np.geomspace(1e-20, 1e20, 400)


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
    def axes(self) -> dict[str, Axis]:
        """The free parameters, each with its range and its coordinate."""
        ranges, held = ranges_of(self.family), dict(self.held)
        return {name: Axis(ranges[name]) for name in ranges if name not in held}

    @cached_property
    def scaling(self) -> Scaling:
        """How the parameters follow the unit of time. Empty if they cannot."""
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
            tables = np.stack([slopes[name] for name in self.axes], axis=-1)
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
        return [name for name, s in zip(self.axes, shares, strict=True) if s > 1e-6]

    def at_an_end(self, name: str, values: ArrayLike) -> Any:
        """Which values of a free parameter are on the boundary of its range?"""
        return np.isin(values, self.axes[name].allowed.ends)

    def completed(self, free: Params) -> Params:
        """The free parameters, and the held ones beside them."""
        return free | {name: np.asarray(value) for name, value in self.held}

    def batch(self, params: Params, care: str = "quick") -> Batch:
        """Many members, whose parameters gain a last axis for the ages."""
        return Batch(self.family, {k: v[..., None] for k, v in params.items()}, care)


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
        held.append((name, check_in_range(value, f"fixed[{name!r}]", kind)))
    if len(ranges) - len(held) > MOST_PARAMETERS:
        raise ValueError(
            f"{family.__name__} has {len(ranges) - len(held)} free parameters, and at "
            f"most {MOST_PARAMETERS} can be fitted: hold the others with fixed="
        )
    return _remembered(family, tuple(held))
