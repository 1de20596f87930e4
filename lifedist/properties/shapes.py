"""The hazard's limits, and the shapes that it can take."""

from itertools import chain, islice
from typing import Any

import numpy as np
import sympy as sp

from lifedist._time_limit import OutOfTime
from lifedist.distributions.formula.rewriting import Rewriter, sign
from lifedist.distributions.parametric import Unchecked
from lifedist.properties.ageing import search_ages
from lifedist.properties.items import NUMERICAL, PROVED, Item
from lifedist.properties.workbench import Cases, Workbench, affordable
from lifedist.symbolic.limits import limit

_NAMES = {
    (): "constant",
    (1,): "increasing",
    (-1,): "decreasing",
    (-1, 1): "bathtub",
    (1, -1): "upside-down bathtub",
}
# A hazard may turn long before the first failure, or long after the last.
_FAR_AGES = 10.0 ** np.array([-250, -100, -40, -15, -6, 6, 15, 40, 100, 250])


def ends(bench: Workbench) -> dict[str, Item]:
    """The items "hazard at 0" and "hazard at infinity"."""
    items, clock, h = {}, bench.clock(0.5), bench.formulas["hazard"]
    for name, end in [("hazard at 0", sp.S.Zero), ("hazard at infinity", sp.oo)]:
        cases: Cases = [(m, {}, float(m.hazard(float(end)))) for m in bench.members]
        value = cases[0][2]
        formula = None if h.has(sp.Integral) else clock(limit, h, bench.x, end)
        if bench.confirmed(formula, cases):
            found = bench.value(formula, value)
            route = "evaluation near the limit"
            items[name] = Item(
                name.capitalize(), PROVED, formula, None, found, value, route
            )
        else:
            note = "It may be of another kind for other members."
            items[name] = Item(name.capitalize(), NUMERICAL, value=value, note=note)
    return items


def hazard_shape(dist: Any) -> str:
    """The name of a hazard's shape, from where it rises and falls."""
    ages = np.union1d(search_ages(dist, 6), _FAR_AGES * dist.median())
    ages = ages[(ages > 1e-290) & (ages < min(1e290, dist.ppf(1)))]
    with np.errstate(all="ignore"):
        log_h = np.clip(Unchecked(dist).log_hazard(ages), -1e300, 1e300)
    moves: list[int] = []
    extreme = log_h[0]
    for value in log_h[1:].tolist():
        direction = 1 if value > extreme else -1
        if moves and direction == moves[-1]:
            extreme = value
        elif abs(value - extreme) > 1e-7 * (1 + abs(extreme)):  # more than rounding
            moves.append(direction)
            extreme = value
    return _NAMES.get(tuple(moves)) or "-".join(_NAMES[move,] for move in moves)


def shapes(bench: Workbench) -> dict[str, Item]:
    """The item "shapes", whose check is a member of each shape that was seen."""
    members = chain([bench.example], islice(bench.others(8, special=True), 120))
    found, passed_over = affordable(hazard_shape, members, least=0.05)
    if not found:
        raise OutOfTime("no member's hazard could be followed in the time allowed")
    seen: dict[str, Any] = {}
    for member, shape in found.items():
        seen.setdefault(shape, member)
    listed = "; ".join(f"{shape}, as for {member!r}" for shape, member in seen.items())
    note = f"Among {len(found)} members: {listed}."
    if passed_over:
        note += f" The tails of {passed_over} more were too slow to compute."

    slope = bench.clock(0.5)(_sign_of_slope, bench.formulas["hazard"], bench.x)
    if slope is not None and all(
        shape == _NAMES.get((np.sign(bench.number(slope, member)),), "constant")
        or (shape == "constant" and 0 in member.params.values())
        for member, shape in found.items()
    ):
        if slope.is_number:
            claim = {1: "never falls", -1: "never rises", 0: "is constant"}[
                sp.sign(slope)
            ]
            note, slope = f"The hazard {claim}, whatever the parameters. {note}", None
        else:
            note = f"The hazard's slope has this sign at every age. {note}"
        status = PROVED
    else:
        status, slope, note = NUMERICAL, None, f"{note} Other shapes may exist."
    title = "Shapes of the hazard"
    return {"shapes": Item(title, status, slope, None, tuple(seen), seen, note=note)}


def _sign_of_slope(h: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """An expression in the parameters alone that has the sign of h′, if one does."""
    if h.has(sp.Integral, sp.Piecewise, sp.Min, sp.Max):
        return None
    rest, rewriter = sp.S.One, Rewriter(x)
    slope = sp.factor(sp.diff(h, x))
    if slope == 0:
        return slope
    for factor in sp.Mul.make_args(slope):
        rest *= sign(rewriter.stable(factor)) or factor
    return None if rest.has(x) else rest
