"""The quantile function."""

from dataclasses import replace
from functools import partial

import sympy as sp

from lifedist.distributions.parametric import time_at
from lifedist.properties.items import NO_FORMULA, NUMERICAL, PROVED, Item
from lifedist.properties.workbench import LEVEL, Workbench

_INVERSES = {
    sp.exp: sp.log,
    sp.log: sp.exp,
    sp.atan: sp.tan,
    sp.tanh: sp.atanh,
    sp.sin: sp.asin,
    sp.erf: sp.erfinv,
    sp.erfc: sp.erfcinv,
}


def quantile(bench: Workbench) -> dict[str, Item]:
    """The items "quantile" and "median". The inverse of H is left on the bench."""
    q, median = bench.symbol("q", "p", "u"), bench.example.median()
    title, at = f"Quantile function, of {q}", f"At {q} = 0.5, the median"
    bench.inverse = _inverse_cumhazard(bench)
    if bench.inverse is None:
        return {
            "quantile": Item(title, NUMERICAL, value=median, at=at, note=NO_FORMULA),
            "median": Item("Median", NUMERICAL, value=median),
        }
    formula = bench.inverse.xreplace({LEVEL: -sp.log(1 - q)})
    formula = formula.replace(sp.exp, partial(_as_power, 1 - q))
    value = bench.value(formula, median, {q: 0.5})
    item = Item(
        title, PROVED, formula, value=value, check=median, route="root finding", at=at
    )
    middle = formula.xreplace({q: sp.S.Half})
    return {
        "quantile": item,
        "median": replace(item, title="Median", formula=middle, at=""),
    }


def _as_power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """exp(exponent), written as a power of the base if it is one."""
    power = exponent / sp.log(base)
    return sp.exp(exponent) if power.has(*base.free_symbols) else base**power


def _inverse_cumhazard(bench: Workbench) -> sp.Expr | None:
    if bench.definition.needs_quadrature:
        return None
    by_hazard = bench.definition.form in ("hazard", "cumhazard")
    form, target = ("cumhazard", LEVEL) if by_hazard else ("sf", sp.exp(-LEVEL))
    left = bench.piece(bench.family.formulas[form], bench.example.median())
    roots = bench.clock(1)(_solve, left, target, bench.x) or []
    cases = [
        (member, {LEVEL: H}, float(time_at(member, H)))
        for member in bench.members
        for H in (0.01, 2.5)
    ]
    return next((root for root in roots if bench.confirmed(root, cases)), None)


def _solve(left: sp.Expr, right: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """Undo the outer operations one by one, as by hand, and leave SymPy the rest."""
    while left != x and sum(arg.has(x) for arg in left.args) == 1:
        if left.is_Add or left.is_Mul:
            constant, inner = left.as_independent(x)
            right = right - constant if left.is_Add else right / constant
        elif left.is_Pow and left.base.has(x):
            inner, right = left.base, right ** (1 / left.exp)
        elif left.is_Pow:
            inner, right = left.exp, sp.log(right) / sp.log(left.base)
        elif left.func in _INVERSES:
            inner, right = left.args[0], _INVERSES[left.func](right)
        else:
            break
        left = inner
    roots = (
        [right] if left == x else sp.solve(left - right, x, check=False, simplify=False)
    )
    # SymPy offers only the upper branch of Lambert's function.
    lower = [r.replace(sp.LambertW, lambda z, *_: sp.LambertW(z, -1)) for r in roots]
    return list(dict.fromkeys(roots + lower))
