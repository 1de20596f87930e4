"""What every step of a derivation needs: members to check on, and SymPy on a clock."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np
import sympy as sp

from lifedist._time_limit import attempt
from lifedist.distributions.ranges import Range, as_range

LEVEL = sp.Dummy("y", positive=True)  # the cumulative hazard, as a variable

Params = dict[str, float]
# A member, the values of any other symbols, and the number that is expected there.
Cases = list[tuple[Any, dict[Any, Any], float]]

_SEARCH_SECONDS = 8  # for one piece of work on many members
_UNFINISHED = (sp.Integral, sp.Limit, sp.AccumBounds, sp.nan, sp.zoo)


class Clock:
    """Processor time for SymPy: so much a step, and so much in all."""

    def __init__(self, seconds: float, steps: float) -> None:
        self._seconds, self._left = seconds, seconds * steps

    def __call__(self, function: Callable[..., Any], *args: Any) -> Any:
        """The function's result; None if it fails, or the time runs out."""
        start = time.process_time()
        result = attempt(min(self._seconds, self._left), function, *args)
        self._left -= time.process_time() - start
        return result


class Workbench:
    """One family, its example, and some other members."""

    def __init__(self, example: Any, seconds: float) -> None:
        self.example, self.family, self.seconds = example, type(example), seconds
        self.definition = self.family.definition
        self.x, self.parameters = self.definition.x, self.definition.parameters
        self.formulas = dict(self.family.formulas)
        self.inverse: sp.Expr | None = None  # the age at each LEVEL, once it is found
        self.ranges = {
            name: as_range(declared)
            for name, declared in self.family.parameter_ranges.items()
        }
        # SymPy takes a parameter to be other than 0, and knows nothing of the ends of
        # its range. So check its results there too.
        on_an_edge = [
            example.params | {name: edge}
            for name, allowed in self.ranges.items()
            for edge in sorted({0.0, *allowed.ends})
        ]
        others = [*islice(self.others(4), 7), *self.valid(on_an_edge)]
        quick, _ = affordable(_far_tail, [example, *others], least=0.5)
        self.members = list(dict.fromkeys([example, *quick]))

    def clock(self, steps: float) -> Clock:
        """A fresh allowance of this many steps."""
        return Clock(self.seconds, steps)

    def symbol(self, *names: str) -> sp.Symbol:
        """A positive symbol, with the first of these names that is not in use."""
        taken = {symbol.name for symbol in [self.x, *self.parameters]}
        free = [name for name in names if name not in taken]
        return sp.Symbol(free[0], positive=True) if free else sp.Dummy(positive=True)

    def others(self, spread: float, special: bool = False) -> Iterator[Any]:
        """The valid members among ``trials``."""
        return self.valid(self.trials(spread, special))

    def valid(self, trials: Iterable[Params]) -> Iterator[Any]:
        """The members that these parameters make, where they make one."""
        for params in trials:
            with suppress(ValueError):
                yield self.family(**params)

    def trials(self, spread: float, special: bool = False) -> Iterator[Params]:
        """Parameters in their ranges, up to this factor from 1 or from the example's.

        With ``special``, parameters are often 0, 1 or an end of their range, where a
        family has its special cases.
        """
        rng = np.random.default_rng(0)
        for trial in range(300 if self.parameters else 0):
            params = {}
            for name, allowed in self.ranges.items():
                centre = self.example.params[name] if trial % 3 == 2 else 1.0
                size = abs(centre or 1) * spread ** rng.uniform(-1, 1)
                params[name] = _inside(allowed, size, rng)
                cases = sorted(filter(allowed.holds, {0.0, 1.0, *allowed.ends}))
                if special and cases and rng.random() < 0.25:
                    params[name] = cases[rng.integers(len(cases))]
            yield params

    def substituted(self, e: sp.Basic, member: Any, at: Mapping[Any, float]) -> Any:
        """An expression or a condition with a member's parameters put in."""
        values = {symbol: member.params[symbol.name] for symbol in self.parameters}
        return e.xreplace(
            {symbol: sp.Float(value, 30) for symbol, value in {**values, **at}.items()}
        )

    def piece(self, e: sp.Expr, age: float) -> sp.Expr:
        """The piece of a formula that holds for the example at this age."""

        def choose(*pieces: Any) -> sp.Expr:
            for value, condition in pieces:
                if self.substituted(condition, self.example, {self.x: age}):
                    return value
            return sp.nan

        return e.rewrite([sp.Min, sp.Max], sp.Piecewise).replace(sp.Piecewise, choose)

    def number(self, e: sp.Expr, member: Any, at: Mapping[Any, float] = {}) -> float:
        """A formula's value for one member, by SymPy alone. NaN if it has none."""
        value = self.complex_number(e, member, at)
        return np.nan if value.imag else value.real

    def complex_number(
        self, e: sp.Expr, member: Any, at: Mapping[Any, float]
    ) -> complex:
        """As ``number``, for a formula that may be so wrong as not to be real."""
        value = attempt(1, lambda: complex(self.substituted(e, member, at).evalf(20)))
        if value is None:
            return np.nan
        return value if abs(value.imag) > 1e-12 * abs(value.real) else value.real

    def confirmed(
        self,
        formula: sp.Expr | None,
        cases: Cases,
        rtol: float = 1e-6,
        atol: float = 0.0,
    ) -> bool:
        """Is a formula finished, and does it give these numbers for these members?"""
        if formula is None or formula.has(*_UNFINISHED):
            return False
        agreed = 0
        for member, at, expected in cases:
            value = self.number(formula, member, at)
            if np.isclose(value, expected, rtol, atol):
                agreed += 1
            elif not (np.isnan(value) and _is_special(member)):
                return False
        return agreed > 0

    def shortest(self, e: sp.Expr, clock: Clock) -> sp.Expr:
        """An expression, simplified if that makes it shorter and keeps it real."""
        combined = clock(_combined, e)
        forms = [e, combined, clock(sp.simplify, e if combined is None else combined)]
        at = dict.fromkeys(e.free_symbols - {*self.parameters}, 0.3)
        if self.x in at:
            at[self.x] = self.example.median()

        def is_real(form: sp.Expr) -> bool:
            # simplify may write (1 − u)ᵃ as (−1)ᵃ·(u − 1)ᵃ.
            bases = [
                power.base for power in form.atoms(sp.Pow) if not power.exp.is_integer
            ]
            bases += [each.args[0] for each in form.atoms(sp.log)]
            return all(self.number(base, self.example, at) >= 0 for base in bases)

        shorter = sorted((form for form in forms if form is not None), key=sp.count_ops)
        return next(form for form in shorter if form is e or is_real(form))

    def value(
        self, formula: sp.Expr, otherwise: float, at: Mapping[Any, float] = {}
    ) -> float:
        """A confirmed formula for the example, where it may be 0/0."""
        value = self.number(formula, self.example, at)
        return otherwise if np.isnan(value) else value


def affordable(
    work: Callable[[Any], Any], members: Iterable[Any], least: float
) -> tuple[dict[Any, Any], int]:
    """The result for each member that there is time for, and how many were too slow.

    Where a formula cancels, one member can cost more than all the rest together. So
    each gets ``least`` seconds, and a few times what the others have usually taken.
    """
    results: dict[Any, Any] = {}
    costs: list[float] = []
    passed_over, deadline = 0, time.process_time() + _SEARCH_SECONDS
    for member in members:
        start = time.process_time()
        if start > deadline:
            break
        allowance = least + 4 * float(np.median(costs)) if costs else 3
        result = attempt(allowance, work, member)
        if result is None:
            passed_over += 1
        else:
            results[member] = result
            costs.append(time.process_time() - start)
    return results, passed_over


def _far_tail(member: Any) -> Any:
    """Of all that is asked of a member, this is the likeliest to be slow."""
    with np.errstate(all="ignore"):
        return member.hazard([1e100, 1e200]), member.mean()


def _inside(allowed: Range, size: float, rng: np.random.Generator) -> float:
    """A short number in a range: this far from its one end, or anywhere between two."""
    low, high, _ = allowed
    size = float(f"{size:.2g}")
    value: float
    if np.isfinite(low) and np.isfinite(high):
        value = low + (high - low) * rng.integers(1, 100) / 100
    elif np.isfinite(low) or np.isfinite(high):
        value = low + size if np.isfinite(low) else high - size
    else:
        value = -size if rng.random() < 0.5 else size
    return float(f"{value:.12g}")


def _combined(e: sp.Expr) -> sp.Expr:
    """Multiply the exponentials together, so that their exponents can cancel."""
    merged = sp.powsimp(sp.factor_terms(e), combine="exp")
    return merged.replace(
        sp.exp, lambda u: sp.exp(min(u, sp.expand_mul(u), key=sp.count_ops))
    )


def _is_special(member: Any) -> bool:
    """Might a formula that is right as a limit be 0/0 for this member?"""
    values = list(member.params.values())
    return len(set(values)) < len(values) or any(value % 1 == 0 for value in values)


def integral(integrand: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """Integrate over (0, ∞), leaving the question of convergence to the caller."""
    result = sp.integrate(integrand, (variable, 0, sp.oo), conds="none")
    return sp.hyperexpand(result.replace(sp.Piecewise, lambda *pieces: pieces[0][0]))
