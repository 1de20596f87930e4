"""The score and the Fisher information of one complete lifetime."""

from collections.abc import Callable
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
import sympy as sp

from lifedist import symbolic
from lifedist._numerics import Array
from lifedist.distributions.parametric import Batch, breaks, time_at
from lifedist.distributions.ranges import as_range
from lifedist.properties.curves import typical_age
from lifedist.properties.items import NOT_OBTAINED, NUMERICAL, PROVED, Item
from lifedist.properties.workbench import LEVEL, Cases, Workbench, integral

# H(X) is a unit exponential, and the trapezoidal rule in log H averages over it.
_STEP = 0.04
_H = np.exp(np.arange(-30, 4, _STEP))
_WEIGHTS = _STEP * _H * np.exp(-_H)

_IRREGULAR = "so the usual theory of the likelihood may not apply."


def sizes(member: Any) -> Array:
    """A natural size for a change in each parameter."""
    widths = [np.ptp(as_range(kind)[:2]) for kind in member.parameter_ranges.values()]
    return np.minimum([abs(value) or 1.0 for value in member.params.values()], widths)


def moved(member: Any, curve: str, ages: Array) -> Callable[[Array], Array]:
    """A curve of the family, as a function of a change in the parameters."""

    def at(change: Array) -> Array:
        values = np.array(list(member.params.values())) + change
        for i, kind in enumerate(member.parameter_ranges.values()):
            if not as_range(kind).holds(values[i]):
                # Outside the range, continue the parabola through three points inside.
                step = change * (np.arange(len(change)) == i)
                edge, one, two = (at(change - n * step) for n in (1, 2, 3))
                return 3 * edge - 3 * one + two
        batch = Batch(type(member), dict(zip(member.params, values, strict=True)))
        return getattr(batch, curve)(ages)

    return at


def slopes(member: Any, curve: str, ages: Array) -> Array:
    """A curve's derivative in each parameter, one a row, by central differences."""
    at, steps = moved(member, curve, ages), np.diag(1e-5 * sizes(member))
    rows = [(at(step) - at(-step)) / (2 * step.sum()) for step in steps]
    return np.reshape(rows, (len(steps), len(ages)))


def _log_density(bench: Workbench) -> sp.Expr:
    if bench.definition.form in ("hazard", "cumhazard"):
        log_f = sp.log(bench.formulas["hazard"]) - bench.formulas["cumhazard"]
    else:
        log_f = sp.log(bench.formulas["pdf"])
    return sp.expand_log(sp.piecewise_fold(log_f))


def scores(bench: Workbench) -> dict[str, Item]:
    """An item "score a" for each parameter a."""
    law, clock, items = bench.example, bench.clock(1), {}
    age = typical_age(law)
    at, where = {bench.x: age}, f"At {bench.x} = {age:g}"
    log_f = _log_density(bench)
    checks = slopes(law, "logpdf", np.array([age]))[:, 0].tolist()
    for symbol, check, size in zip(bench.parameters, checks, sizes(law), strict=True):
        formula = sp.diff(log_f, symbol)
        if not formula.has(sp.Integral, sp.Piecewise):
            formula = bench.shortest(formula, clock)
        title = f"Score for {symbol}"
        if bench.confirmed(formula, [(law, at, check)], 1e-5, 1e-7 / size):
            value, route = bench.value(formula, check, at), "differencing log f"
            item = Item(title, PROVED, formula, None, value, check, route, where)
        else:
            shown = formula if formula.has(sp.Integral) else None
            status = NUMERICAL if np.isfinite(check) else NOT_OBTAINED
            item = Item(title, status, shown, value=check, at=where)
        items[f"score {symbol}"] = item
    return items


def information(bench: Workbench) -> dict[str, Item]:
    """An item "information a, b" for each pair of parameters, for one lifetime."""
    law, clock, items = bench.example, bench.clock(2.5), {}
    pairs = list(combinations_with_replacement(enumerate(bench.parameters), 2))
    if len({tuple(breaks(member)) for member in bench.members}) > 1:
        note = f"The density jumps or ends at an age set by a parameter, {_IRREGULAR}"
        return {"information": Item("Information", NOT_OBTAINED, note=note)}
    tables = {member: _score_products(member) for member in bench.members[:3]}
    log_h = sp.expand_log(sp.log(bench.formulas["hazard"]))
    for (i, a), (j, b) in pairs:
        name, title = f"information {a}, {b}", f"Information for {a}, {b}"
        value, check = float(tables[law][i, j]), _curvature(law, i, j)
        size = float(np.sqrt(tables[law][i, i] * tables[law][j, j]))
        if not abs(value - check) <= 5e-3 * size:
            note = f"The score's variance and the mean curvature differ, {_IRREGULAR}"
            items[name] = Item(title, NOT_OBTAINED, note=note)
            continue
        if abs(value) < 1e-8 * size:  # nothing but the error of differencing
            value = 0.0
        # The scores of log h have the same mean products as those of log f. But
        # minus the curvature of log f is quicker still, if it does not depend on x.
        quantity = -sp.diff(_log_density(bench), a, b)
        if quantity.has(bench.x):
            quantity = sp.diff(log_h, a) * sp.diff(log_h, b)
        formula = None
        if not quantity.has(sp.Integral):
            formula = clock(_expectation, quantity, bench)
        cases: Cases = [(member, {}, table[i, j]) for member, table in tables.items()]
        if bench.confirmed(formula, cases, 1e-5, 1e-7 * size):
            exact, route = bench.value(formula, value), "quadrature"
            items[name] = Item(title, PROVED, formula, None, exact, value, route)
        else:
            route = "the mean curvature of log f"
            items[name] = Item(title, NUMERICAL, None, None, value, check, route)
    return items


def _expectation(e: sp.Expr, bench: Workbench) -> sp.Expr:
    if not e.has(bench.x):
        return sp.simplify(e)
    if bench.inverse is None:
        return sp.simplify(
            integral(sp.factor_terms(e * bench.formulas["pdf"]), bench.x)
        )
    in_H = sp.simplify(e.xreplace({bench.x: bench.inverse}))
    return symbolic.integral(sp.expand_log(in_H) * sp.exp(-LEVEL), LEVEL)


def _average(values: Array) -> Array:
    # Rounding may spoil the ages that carry no weight.
    return np.where((_WEIGHTS < 1e-9) & ~np.isfinite(values), 0, values) @ _WEIGHTS


def _score_products(member: Any) -> Array:
    score = slopes(member, "logpdf", time_at(member, _H))
    return _average(score[:, None] * score)


def _curvature(member: Any, i: int, j: int) -> float:
    """Minus the mean of a second derivative of log f."""
    at = moved(member, "logpdf", time_at(member, _H))
    u, v = np.diag(2e-4 * sizes(member))[[i, j]]
    second = at(u + v) - at(u - v) - at(v - u) + at(-u - v)
    return float(-_average(second) / (4 * u.sum() * v.sum()))
