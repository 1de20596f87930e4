"""The distributions of a family that was made from a formula."""

import copyreg
import inspect
import keyword
from collections.abc import Sequence
from dataclasses import FrozenInstanceError
from functools import cache
from typing import Any, ClassVar

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions._handwritten import log_limit
from lifedist.distributions._integrals import own_log_areas
from lifedist.distributions._law import ClosedForms
from lifedist.distributions._validity import Verified
from lifedist.distributions.base import Distribution, is_handwritten
from lifedist.distributions.formula.checking import check_member
from lifedist.distributions.formula.compiling import Compiled
from lifedist.distributions.formula.definition import Definition
from lifedist.distributions.formula.many import ManyMembers
from lifedist.distributions.ranges import check_in_range

# Beyond this cumulative hazard, log f + H has lost too many digits to give log h.
_FAR = 1e4


class FormulaFamily(Verified):
    """The type of the classes that ``family`` returns."""

    definition: Definition

    @property
    def __signature__(cls) -> inspect.Signature:
        names = [_as_keyword(symbol.name) for symbol in cls.definition.parameters]
        only = inspect.Parameter.KEYWORD_ONLY
        return inspect.Signature(
            [inspect.Parameter(name, only) for name in names if name.isidentifier()]
        )


class Member(Distribution):
    """What the members of all such families share. Each is evaluated with care."""

    definition: ClassVar[Definition]
    _spellings: ClassVar[dict[str, str]]  # lambda and lambda_ both stand for lambda
    _given: tuple[float, ...]
    _values: tuple[Any, ...]  # what the formulas are evaluated at

    def __init__(self, /, *positional: Any, **params: Any) -> None:
        ranges, spelt = self.parameter_ranges, self._spellings
        given = {spelt.get(name, name): value for name, value in params.items()}
        if positional or len(given) < len(params) or given.keys() != ranges.keys():
            wanted = ", ".join(f"{_as_keyword(name)}=…" for name in ranges)
            raise ValueError(
                f"give each parameter once, by name: {type(self).__name__}({wanted})"
            )
        checked = {n: check_in_range(given[n], n, kind) for n, kind in ranges.items()}
        values = tuple(checked.values())
        vars(self).update(_given=values, _values=tuple(map(np.float64, values)))
        for spelling, name in spelt.items():
            if not hasattr(type(self), name):  # a parameter may be called "mean"
                vars(self)[spelling] = checked[name]

    @property
    def params(self) -> dict[str, float]:
        """The value of each parameter."""
        return dict(zip(self.parameter_ranges, self._given, strict=True))

    def __repr__(self) -> str:
        values = (f"{_as_keyword(name)}={v!r}" for name, v in self.params.items())
        return f"{type(self).__name__}({', '.join(values)})"

    def __eq__(self, other: Any) -> bool:
        return type(other) is type(self) and other._given == self._given

    def __hash__(self) -> int:
        return hash((type(self), self._given))

    def __setattr__(self, name: str, value: Any) -> None:
        raise FrozenInstanceError(f"cannot assign to {name!r}: make a new member")

    @classmethod
    def _parameter_names(cls) -> list[str]:
        if is_handwritten(cls):
            return super()._parameter_names()
        return list(cls.parameter_ranges)

    @classmethod
    def _closed_forms(cls, params: dict[str, Array], care: str) -> ClosedForms:
        return _formulas_for(cls).closed_forms(params, care)

    @classmethod
    def _derivatives(cls, curve: str, free: tuple[str, ...]) -> Any:
        if is_handwritten(cls):  # it may have changed the curves
            return None
        return _formulas_for(cls).derivatives(curve, free)

    @classmethod
    def _plainly_valid(cls, params: Any, on_trust: bool = False) -> Any:
        return _formulas_for(cls).plainly_valid(params, on_trust)

    @classmethod
    def _plainly_invalid(cls, params: dict[str, Array]) -> Any:
        return _formulas_for(cls).plainly_invalid(params)

    @property
    def _compiled(self) -> Compiled:
        return _formulas_for(type(self)).compiled

    def _closed(self, name: str, x: Array, care: str = "accurate") -> Array:
        """A quantity from its closed form; NaN where that fails, or there is none."""
        quantity = self._compiled.quantities.get(name)
        if quantity is None:
            return np.full(np.broadcast(x, *self._values).shape, np.nan)
        if care not in ("accurate", "integrand") or not self._compiled.breaks:
            return getattr(quantity, care)(x, *self._values)
        # Beside the end of the support, the rounding of x itself takes the digits.
        x, values = np.asarray(x), quantity.accurate(x, *self._values)
        distance = abs(x[..., None] / self._ages_of_steps() - 1).min(axis=-1)
        for reach, evaluate in [(1e-3, quantity.usable), (1e-8, quantity.plain)]:
            if (beside := np.isnan(values) & (distance < reach)).any():
                values[beside] = evaluate(x[beside], *self._values)
        if care == "integrand" and (left := np.isnan(values)).any():
            values[left] = quantity.integrand(x[left], *self._values)
        return values

    def _verify_law(self) -> None:
        with np.errstate(all="ignore"):
            # The usual case takes microseconds.
            if not (self._compiled.never_negative and self._plainly_valid(self.params)):
                self._step_aside()
                check_member(self)

    def _step_aside(self) -> None:
        """Move by a few roundings off a 0/0, as in (αᶠ − 1)/(α − 1) at α = 1."""
        ages = np.array([1e-6, 0.3, 1e6])
        names = self._compiled.quantities.keys() & {"slope", "cumhazard"}
        if all(np.isfinite(self._closed(n, ages, "plain")).any() for n in names):
            return
        if np.isposinf(self._closed("cumhazard", ages, "plain")).all():
            return  # that is no 0/0, but a scale of 0
        vars(self)["_values"] = tuple(
            value + 1e-15 * i * (value or 1e-200)
            for i, value in enumerate(self._values, start=1)
        )

    def _ages_of_steps(self) -> Sequence[Array]:
        return self._compiled.ages_of_steps(self._values)

    def _ends_of_support(self) -> tuple[float, float]:
        ages = np.array(self._ages_of_steps())
        before, after = self.cumhazard(ages), self.cumhazard(np.nextafter(ages, np.inf))
        return max(ages[before == 0], default=0.0), min(
            ages[np.isinf(after)], default=np.inf
        )

    def _cumhazard(self, x: Array) -> Array:
        x = np.asarray(x)
        if self.definition.needs_quadrature:
            return self._by_quadrature(x)
        H = self._closed("cumhazard", x)
        if (doubtful := np.isnan(H) & (x > 0)).any():
            H[doubtful] = self._difficult_cumhazard(x[doubtful])
        return np.where(x == 0, 0.0, H + 0.0)

    def _difficult_cumhazard(self, x: Array) -> Array:
        # Quadrature is the quicker, unless its own integrand needs mpmath.
        around = np.outer([1e-15, 1, 2], x)
        slow = np.isnan(self._log_slope(around, "accurate")).any(axis=0)
        H = np.full(x.shape, np.nan)
        H[slow] = self._closed("cumhazard", x[slow], "careful")
        left = np.isnan(H)
        H[left] = self._by_quadrature(x[left])
        return H

    def _by_quadrature(self, x: Array) -> Array:
        if self.definition.form in ("hazard", "cumhazard"):
            before, _ = own_log_areas(self, self._log_slope, x, top=None)
            H = np.exp(before)
        else:
            log_F, log_S = own_log_areas(self, self._log_slope, x)
            H = np.where(log_F < log_S, -np.log1p(-np.exp(log_F)), -log_S)
        return np.where(x > 0, np.where(x < np.inf, H, np.inf), 0.0)

    def _log_slope(self, x: Array, care: str = "integrand") -> Array:
        by_hazard = self.definition.form in ("hazard", "cumhazard")
        return self._closed("log_hazard" if by_hazard else "logpdf", x, care)

    def _hazard(self, x: Array) -> Array:
        h = self._closed("hazard", x)
        doubtful = np.isnan(h) | np.isinf(x)
        if doubtful.any():
            h[doubtful] = np.exp(self._log_hazard(np.asarray(x)[doubtful]))
        return h

    def _log_hazard(self, x: Array) -> Array:
        x = np.asarray(x)
        values = self._closed("log_hazard", x)
        values[np.isinf(x)] = np.nan
        for end, ages in [(0, [1e-150, 1e-300]), (np.inf, [1e75, 1e150])]:
            if (there := np.isnan(values) & (x == end)).any():
                values[there] = log_limit(*self._log_hazard(np.array(ages)))
        doubtful = np.isnan(values)
        if doubtful.any():
            values[doubtful] = self._difficult_log_hazard(x[doubtful])
        return values

    def _difficult_log_hazard(self, x: Array) -> Array:
        H = self._cumhazard(x)
        values = np.full(x.shape, np.inf)
        near, far = H <= _FAR, (H > _FAR) & (np.inf > H)
        if "log_hazard" in self._compiled.quantities:
            values[near] = self._closed("log_hazard", x[near], "careful")
        else:
            values[near] = self._closed("logpdf", x[near], "careful") + H[near]
        # Far out H is smooth on log-log axes, where its slope is x·h/H.
        step = 1e-5
        earlier, later = self._cumhazard(np.outer(np.exp([-step, step]), x[far]))
        slope = np.log(later / earlier) / (2 * step)
        values[far] = np.log(slope) + np.log(H[far]) - np.log(x[far])
        # What not even 1,000 digits can tell from 0 is 0.
        return np.where(np.isnan(values), -np.inf, values)

    def _logpdf(self, x: Array) -> Array:
        if "logpdf" not in self._compiled.quantities:
            return super()._logpdf(x)
        values = self._closed("logpdf", x)
        if (doubtful := np.isnan(values)).any():
            values[doubtful] = super()._logpdf(np.asarray(x)[doubtful])
        return values


@cache
def _formulas_for(family: type[Member]) -> ManyMembers:
    return ManyMembers(family.definition)


def _as_keyword(name: str) -> str:
    return f"{name}_" if keyword.iskeyword(name) else name


@cache
def family_of(definition: Definition) -> Any:
    """The class for a definition: the same class each time, as unpickling needs."""
    ranges = definition.ranges
    attributes = {
        "__module__": __name__,
        "__doc__": f"The lifetime law with {definition.form} = {definition.formula}.",
        "definition": definition,
        "formulas": definition.formulas(),
        "parameter_ranges": ranges,
        "_spellings": {_as_keyword(n): n for n in ranges} | {n: n for n in ranges},
    }
    return FormulaFamily(definition.name, (Member,), attributes)


def _reduce(family: FormulaFamily) -> Any:
    """No module holds the class, so pickle stores its definition instead."""
    if "definition" not in vars(family):  # a reader's subclass of it
        return family.__qualname__
    return family_of, (family.definition,)


copyreg.pickle(FormulaFamily, _reduce)
