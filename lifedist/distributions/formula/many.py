"""A formula's curves for many members at once, which is what a fit asks for."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions._law import ClosedForms
from lifedist.distributions._validity import WIDE_GRID
from lifedist.distributions.formula.compiling import Compiled
from lifedist.distributions.formula.definition import Definition
from lifedist.distributions.formula.derivatives import Differentiated
from lifedist.distributions.formula.evaluation import UNDERFLOW
from lifedist.distributions.ranges import as_range

Params = dict[str, Any]
_ENDS = np.array([1e-300, 1e150, 1e300])
_PASSING = np.array([0, 1, np.inf])


class ManyMembers:
    """The family of one definition. Its methods take arrays of parameters."""

    def __init__(self, definition: Definition) -> None:
        self.compiled, self._definition = Compiled(definition), definition
        self._ranges = {k: as_range(kind) for k, kind in definition.ranges.items()}
        self._derivatives: dict[tuple[str, tuple[str, ...]], Any] = {}

    def _values(self, params: Params) -> list[Array]:
        # A fit tries the very edge of a range, where a formula may be 0/0.
        return [
            params[name] + np.float64(1e-200) if 0 in allowed.ends else params[name]
            for name, allowed in self._ranges.items()
        ]

    def closed_forms(self, params: Params, care: str) -> ClosedForms:
        """The curves, each evaluated by the method of ``Quantity`` called ``care``."""
        values = self._values(params)

        def curve(name: str) -> Any:
            quantity = self.compiled.quantities.get(name)
            return quantity and (lambda x: getattr(quantity, care)(x, *values))

        return ClosedForms(
            curve("log_hazard"),
            curve("cumhazard"),
            curve("logpdf"),
            ages_of_steps=lambda: self.compiled.ages_of_steps(values),
        )

    def derivatives(
        self, curve: str, free: tuple[str, ...]
    ) -> Callable[[Array, Params], Array] | None:
        """A curve with its derivatives in the ``free`` parameters, if it has any."""
        if (curve, free) not in self._derivatives:
            self._derivatives[curve, free] = self._differentiated(curve, free)
        return self._derivatives[curve, free]

    def _differentiated(self, curve: str, free: tuple[str, ...]) -> Any:
        if curve not in self.compiled.pieces:
            return None
        ranges = self._definition.ranges
        in_logs = [name for name in ranges if ranges[name] == "positive"]
        try:
            pieces = [
                Differentiated(piece.form, self.compiled.symbols, free, in_logs)
                for piece in self.compiled.pieces[curve]
            ]
        except NotImplementedError:
            return None
        whole = self.compiled.joined(pieces)
        return lambda x, params: whole.stacked(x, *self._values(params))

    def plainly_valid(self, params: Params, on_trust: bool) -> Any:
        """Where H rises from 0, never falls, and is still rising fast at the end."""
        if self.compiled.breaks:
            return False
        rises: Any = on_trust
        if not self._definition.needs_quadrature:
            values = [np.asarray(value) for value in self._values(params)]
            cumhazard = self.compiled.quantities["cumhazard"]
            ages = _along_first_axis(_ENDS, values)
            H = cumhazard.quick(ages, *values) + 0 * ages
            if on_trust:  # where rounding leaves no value, put one that passes
                H = np.where(np.isnan(H), _along_first_axis(_PASSING, values), H)
            first, late, last = H
            rises = (abs(first) < 1e-12) & (late > 0) & (last >= 1.5 * late)
        return rises & ~np.asarray(self.plainly_invalid(params, WIDE_GRID))

    def plainly_invalid(self, params: Params, ages: Array = WIDE_GRID[::3]) -> Any:
        """Where the density or S is negative at one of these ages.

        It can be positive at every lifetime in a sample, and yet be negative elsewhere.
        Its likelihood would then lead a fit away from the true laws.
        """
        return self._can_be_negative and self._is_negative(params, ages)

    @cached_property
    def _can_be_negative(self) -> bool:
        """Is any of 1,000 members so, from all over the ranges?"""
        if self.compiled.never_negative:
            return False
        rng, params = np.random.default_rng(0), {}
        for name, allowed in self._ranges.items():
            sizes = np.exp(rng.normal(size=1000) * rng.choice([1, 4], 1000))
            params[name] = allowed.moved_inside(sizes * rng.choice([-1, 1], 1000))
            for end in allowed.ends:
                params[name][rng.random(1000) < 0.1] = end
        with np.errstate(all="ignore"):
            return bool(self._is_negative(params, WIDE_GRID).any())

    def _is_negative(self, params: Params, ages: Array) -> Any:
        values = self._values(params)
        inputs = (_along_first_axis(ages, values), *values)
        found = np.zeros(np.broadcast(*inputs).shape, dtype=bool)
        for name in {"sign", "sf"} & self.compiled.quantities.keys():
            quantity = self.compiled.quantities[name]
            negative = (quantity.plain(*inputs) < 0) & ~found
            if negative.any():  # or is it only rounding?
                suspects = (each[negative] for each in np.broadcast_arrays(*inputs))
                found[negative] = quantity.usable(*suspects) < -UNDERFLOW
        return found.any(axis=0)


def _along_first_axis(ages: Array, values: list[Array]) -> Array:
    return ages.reshape(-1, *[1] * np.broadcast(0, *values).ndim)
