"""Verdicts on the formulas that a paper prints for its law.

A formula is tried on many members, against the numerical side of the package. So a
verdict does not wait on SymPy, and "differs" comes with numbers that show it.
"""

import warnings
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import Any

import numpy as np
import sympy as sp
from sympy.logic.boolalg import Boolean

from lifedist import symbolic
from lifedist._time_limit import attempt
from lifedist.properties.curves import TITLES
from lifedist.properties.items import PROVED, Finding, Item
from lifedist.properties.workbench import Cases, Params, Workbench

AGREES, DIFFERS, UNDECIDABLE = "agrees", "differs", "undecidable"
CONDITIONAL = "needs a condition"

# The method of a law that gives each quantity.
_CURVES = {form: form for form in TITLES} | {"mean residual life": "mean_residual_life"}
_NUMBERS = {name: name for name in ("mean", "median", "std", "skewness", "kurtosis")}
_NUMBERS["variance"] = "var"
# Those that take an argument of their own, and the values at which to try it.
_FUNCTIONS: dict[str, tuple[str, list[float]]] = {
    "quantile": ("ppf", [0.1, 0.5, 0.9]),
    "moment": ("moment", [1, 2, 3]),
}


def check_claims(
    example: Any, items: Mapping[str, Item], printed: Mapping[str, Any]
) -> dict[str, Finding]:
    """The work of ``Derivation.check``."""
    if not isinstance(printed, Mapping):
        raise ValueError(f"printed must be a dict, keyed by name, not {printed!r}")
    bench, findings = Workbench(example, seconds=2), {}
    for name, claim in printed.items():
        if name in {*_CURVES, *_NUMBERS, *_FUNCTIONS} or _is_derived(items.get(name)):
            with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
                findings[name] = _Claim(bench, name, claim, items.get(name)).finding()
        else:
            derived = [key for key, item in items.items() if _is_derived(item)]
            known = dict.fromkeys([*_CURVES, *_NUMBERS, *_FUNCTIONS, *derived])
            reason = f"Check it by hand. These can be checked: {', '.join(known)}."
            findings[name] = Finding(UNDECIDABLE, reason)
    return findings


def _is_derived(item: Item | None) -> bool:
    """Is this a quantity, such as a score, for which there is a formula to go by?"""
    if item is None or not isinstance(item.value, float):
        return False
    return item.status == PROVED and item.formula is not None


class _Claim:
    """One printed formula, with the condition that the paper puts on it."""

    def __init__(self, bench: Workbench, name: str, claim: Any, item: Any) -> None:
        self.bench, self.name, self.item = bench, name, item
        self.formula, self.condition = self._read(claim)
        own = self.formula.free_symbols - {*bench.parameters}
        if name in _FUNCTIONS and len(own) == 1:
            (self.argument,) = own
        elif name in _FUNCTIONS or own - ({bench.x} if name not in _NUMBERS else set()):
            wanted = "exactly one symbol" if name in _FUNCTIONS else "no symbol"
            raise ValueError(
                f"the printed {name} should have {wanted} of its own, beside "
                f"{bench.parameters}, but it has {sorted(map(str, own))}"
            )
        else:
            self.argument = bench.x
        if self.condition.free_symbols - {*bench.parameters, self.argument}:
            raise ValueError(
                f"the condition {self.condition} has a symbol that is neither a "
                f"parameter nor in the printed {name}"
            )

    def _read(self, claim: Any) -> tuple[sp.Expr, sp.Basic]:
        """The formula and its condition, in the family's own symbols."""
        pair = claim if isinstance(claim, tuple) else (claim, True)
        try:
            formula, condition = (sp.sympify(part, strict=True) for part in pair)
        except ValueError:
            formula = condition = None
        if not isinstance(formula, sp.Expr) or not isinstance(condition, Boolean):
            raise ValueError(
                f"the printed {self.name} must be a SymPy formula, or a pair of a "
                f"formula and a condition, not {claim!r}"
            )
        known = {s.name: s for s in [self.bench.x, *self.bench.parameters]}
        symbols = formula.free_symbols | condition.free_symbols
        renamed = {symbol: known.get(symbol.name, symbol) for symbol in symbols}
        return formula.xreplace(renamed), condition.xreplace(renamed)

    def finding(self) -> Finding:
        members = [*self.bench.members, *self._edge_members()]
        agreed, infinite, unknown = set(), [], 0
        for member in members:
            for _, at, expected in attempt(3, self._cases, member) or []:
                if not np.isfinite(expected):
                    if self.bench.number(self.formula, member, at) != expected:
                        infinite.append(_place(member, at))
                    continue
                value = self.bench.complex_number(self.formula, member, at)
                if np.isnan(value):  # 0/0 at a special member, or a slow sum
                    unknown += 1
                elif np.isclose(
                    value, expected, self._tolerance, 1e-9 * (not expected)
                ):
                    agreed.add(member)
                else:
                    shown = "not real" if value.imag else f"{value.real:.7g}"
                    reason = f"For {_place(member, at)} it is {shown}, and should be"
                    return Finding(DIFFERS, f"{reason} {expected:.7g}.")
        if infinite:
            return self._without_its_condition(infinite[0], bool(agreed))
        if not agreed or unknown > len(agreed):
            return Finding(UNDECIDABLE, "It could be evaluated for too few members.")
        if self._is_proved():
            return Finding(AGREES, "SymPy shows it equal to the derived formula.")
        digits = round(-np.log10(self._tolerance))
        reason = f"It holds to {digits} digits for the {len(agreed)} members tried."
        return Finding(AGREES, reason)

    @property
    def _tolerance(self) -> float:
        """A constant with decimals, such as 1.678 but not 0.25, may be rounded."""
        rounded = any(float(c) * 16 % 1 for c in self.formula.atoms(sp.Float))
        return 1e-3 if rounded else 1e-6

    def _without_its_condition(self, place: str, holds_elsewhere: bool) -> Finding:
        reason = f"There is no finite {self.name} for {place}."
        if not holds_elsewhere:
            return Finding(DIFFERS, reason)
        if self._needed is not None:
            reason += f" The formula holds if {self._needed}."
        return Finding(CONDITIONAL, reason)

    @property
    def _needed(self) -> sp.Basic | None:
        """The derived condition for the quantity to be finite, if it has one."""
        condition = self.item and self.item.condition
        if not getattr(condition, "is_Relational", False):
            return None
        return self._in_own_symbols(condition)

    def _in_own_symbols(self, derived: sp.Basic) -> sp.Basic:
        others = derived.free_symbols - {*self.bench.parameters}
        return derived.xreplace(dict.fromkeys(others, self.argument))

    def _edge_members(self) -> Iterator[Any]:
        """Members that the paper's condition allows, with some that ours bars."""
        wanted = [self.condition] if self.condition is not sp.true else []
        if self._needed is not None:
            wanted.append(self.condition & ~self._needed)
        for condition in wanted:
            candidates = chain(self._on_the_border(), self.bench.trials(30))
            trials = (one for one in candidates if self._meets(condition, one))
            yield from islice(self.bench.valid(trials), 3)

    def _on_the_border(self) -> Iterator[Params]:
        """The example, with one parameter moved to where our condition just fails."""
        if self._needed is None:
            return
        example = self.bench.example.params
        gap = (self._needed.lhs - self._needed.rhs).subs(self.argument, 2)
        for moved in sorted(gap.free_symbols, key=str):
            fixed = {s: example[s.name] for s in gap.free_symbols - {moved}}
            for root in attempt(1, sp.solve, gap.subs(fixed), moved) or []:
                if root.is_real:
                    yield example | {moved.name: float(root)}

    def _meets(self, condition: sp.Basic, params: Params, argument: float = 2) -> bool:
        values = {symbol: params[symbol.name] for symbol in self.bench.parameters}
        return bool(condition.subs({**values, self.argument: argument}))

    def _cases(self, member: Any) -> Cases:
        """The true values for one member, wherever the paper's condition holds."""
        name, ages = self.name, member.ppf([0.1, 0.5, 0.9]).tolist()
        if name in _NUMBERS:
            truths = {1.0: getattr(member, _NUMBERS[name])()}
        elif name in _CURVES:
            truths = {age: getattr(member, _CURVES[name])(age) for age in ages}
        elif name in _FUNCTIONS:
            method, points = _FUNCTIONS[name]
            truths = {point: getattr(member, method)(point) for point in points}
        else:
            derived, x = self.item.formula, self.bench.x
            truths = {age: self.bench.number(derived, member, {x: age}) for age in ages}
            truths = {age: true for age, true in truths.items() if not np.isnan(true)}
        return [
            (member, {} if name in _NUMBERS else {self.argument: point}, float(true))
            for point, true in truths.items()
            if self._meets(self.condition, member.params, point)
        ]

    def _is_proved(self) -> bool:
        if not _is_derived(self.item):
            return False
        derived = self._in_own_symbols(self.item.formula)
        return bool(attempt(1, symbolic.same, self.formula, derived))


def _place(member: Any, at: Mapping[Any, float]) -> str:
    return repr(member) + "".join(f" at {s} = {value:.7g}" for s, value in at.items())
