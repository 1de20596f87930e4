"""From a definition to the functions that its members evaluate."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import Any

import numpy as np
import sympy as sp

from lifedist._numerics import Array
from lifedist._time_limit import attempt
from lifedist.distributions.formula.definition import Definition
from lifedist.distributions.formula.evaluation import Piecewise, Program, Quantity
from lifedist.distributions.formula.rewriting import Rewriter, in_exponentials, sign
from lifedist.distributions.formula.special import Log1p
from lifedist.distributions.ranges import as_range

# Equivalent expressions for each quantity that has a closed form. "slope" is whichever
# of the hazard and the density comes straight from the formula.
Forms = dict[str, list[sp.Expr]]

_ENDED: Forms = {
    "cumhazard": [sp.oo],
    "hazard": [sp.oo],
    "log_hazard": [sp.oo],
    "logpdf": [-sp.oo],
    "slope": [sp.S.Zero],
    "sf": [sp.S.Zero],
}


class Compiled:
    """A family's quantities, as functions of the age and then the parameters.

    Attributes
    ----------
    quantities
        "slope"; "sign", which is the slope without its positive factors; and those of
        "hazard", "log_hazard", "cumhazard", "logpdf" and "sf" that have a closed form.
    pieces
        The same, as a list with one for each piece of the formula.
    breaks
        The ages at which one piece of the formula gives way to the next.
    never_negative
        Whether the slope is plainly so, whatever the parameters.
    """

    def __init__(self, definition: Definition) -> None:
        x, parts = definition.x, [definition.formula, definition.integral]
        known = sp.Tuple(*(_as_piecewise(part) for part in parts if part is not None))
        # The rewriting must know of a positive symbol whose range takes in 0.
        weaker = {
            symbol: sp.Symbol(symbol.name, nonnegative=True)
            for symbol in definition.parameters
            if 0 in as_range(definition.ranges[symbol.name]).ends
        }
        known = known.xreplace(weaker)
        self.symbols = symbols = [x, *(weaker.get(s, s) for s in definition.parameters)]
        branches = list(_branches(known))
        forms = [_forms(definition.form, x, *branch) for _, branch in branches]
        self._tests = [_test(conditions, symbols) for conditions, _ in branches]
        self._everywhere = len(branches) == 1 and not branches[0][0]
        self.pieces = {
            name: [
                Quantity(one[name], symbols, name.startswith("log")) for one in forms
            ]
            for name in set.intersection(*map(set, forms))
        }
        self.quantities = {
            name: self.joined(each) for name, each in self.pieces.items()
        }
        self.breaks = [Program(age, symbols) for age in _breaks(known, x)]
        self.never_negative = self._everywhere and any(
            sign(slope) == 1 for slope in forms[0]["slope"]
        )

    def joined(self, pieces: Sequence[Any]) -> Any:
        """One object that passes each age to the one of ``pieces`` that holds there."""
        if self._everywhere:
            return pieces[0]
        return Piecewise(list(zip(self._tests, pieces, strict=True)))

    def ages_of_steps(self, values: Sequence[Array]) -> list[Array]:
        """The ``breaks``, at these values of the parameters."""
        with np.errstate(all="ignore"):
            return [np.fmax(age.fast((np.ones(()), *values)), 0) for age in self.breaks]


def _as_piecewise(e: sp.Expr) -> sp.Expr:
    return e.rewrite([sp.Heaviside, sp.Min, sp.Max, sp.Abs, sp.sign], sp.Piecewise)


def _branches(known: sp.Tuple) -> Iterator[tuple[list[sp.Basic], sp.Tuple]]:
    """Each way through the ``Piecewise`` parts, in order, with its conditions."""
    for part in sp.preorder_traversal(known):
        if isinstance(part, sp.Piecewise):
            for value, condition in part.args:
                for others, branch in _branches(known.xreplace({part: value})):
                    yield [condition, *others], branch
            return
    yield [], known


def _test(conditions: list[sp.Basic], symbols: list[sp.Symbol]) -> Callable[..., Any]:
    """A function that says where all the conditions hold."""
    tests = [sp.lambdify(symbols, each, "scipy", dummify=True) for each in conditions]

    def holds(*inputs: Array) -> Any:
        inputs = np.broadcast_arrays(*inputs)
        return reduce(np.logical_and, [test(*inputs) for test in tests])

    return holds


def _breaks(known: sp.Tuple, x: sp.Symbol) -> list[sp.Expr]:
    ages: set[sp.Expr] = set()
    for relation in known.atoms(sp.Rel):
        if relation.has(x):
            ages.update(attempt(1, sp.solve, relation.lhs - relation.rhs, x) or [])
    return sorted(ages, key=str)


def _forms(
    form: str, x: sp.Symbol, given: sp.Expr, integral: sp.Expr | None = None
) -> Forms:
    forms = _closed_forms(form, x, given, integral)
    forms["sign"] = [Rewriter(x).split(slope)[1] for slope in forms["slope"]]
    return forms


def _closed_forms(
    form: str, x: sp.Symbol, given: sp.Expr, integral: sp.Expr | None
) -> Forms:
    if form == "hazard":
        return _from_hazard(Rewriter(x), given, integral)
    if form == "cumhazard":
        return _from_hazard(Rewriter(x), sp.diff(given, x), given)
    if form == "pdf":
        S = None if integral is None else 1 - integral
        return _from_density(Rewriter(x), given, S)
    S = given if form == "sf" else 1 - given
    return _from_density(Rewriter(x), -sp.diff(S, x), S)


def _variants(rewriter: Rewriter, e: sp.Expr) -> list[sp.Expr]:
    """Stable forms of e: with its common factors taken out, and fully factorised."""
    e = sp.factor_terms(in_exponentials(e))
    bases = [factor.as_base_exp()[0] for factor in sp.Mul.make_args(e)]
    has_sum = any(base.is_Add and not sign(rewriter.stable(base)) for base in bases)
    factorised = attempt(1, sp.factor, e) if has_sum else None
    return [rewriter.stable(each) for each in (e, factorised) if each is not None]


def _from_hazard(rewriter: Rewriter, h: sp.Expr, H: sp.Expr | None) -> Forms:
    if sp.oo == H:
        return dict(_ENDED)
    hazards = _variants(rewriter, h)
    logs = [rewriter.log(hazard) for hazard in hazards]
    forms = {"slope": hazards, "hazard": hazards, "log_hazard": logs}
    if H is not None:
        forms["cumhazard"] = totals = _variants(rewriter, H)
        forms["logpdf"] = [log - total for log in logs for total in totals]
    return forms


def _from_density(rewriter: Rewriter, f: sp.Expr, S: sp.Expr | None) -> Forms:
    if S == 0:
        return dict(_ENDED)
    densities = _variants(rewriter, f)
    logs = [rewriter.log(density) for density in densities]
    forms = {"slope": densities, "logpdf": logs}
    if S is not None:
        forms["sf"] = _variants(rewriter, S)
        totals = [-rewriter.log(survival) for survival in forms["sf"]]
        forms["log_hazard"] = [rewriter.collect(a + b) for a in logs for b in totals]
        forms["hazard"] = [sp.exp(log) for log in forms["log_hazard"]]
        # While few have failed, F has the digits that S lacks.
        early = [-Log1p(-F) for F in _variants(rewriter, 1 - S)]
        forms["cumhazard"] = totals + early
    return forms
