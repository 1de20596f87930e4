"""Can the parameters follow a change of unit, and can they be told apart?

Both questions are about the slopes of H in the parameters. A new unit moves H by
x·h(x), which must be a combination of those slopes. And if some combination of them
is 0, that change of the parameters moves nothing.
"""

from collections.abc import Collection, Iterator
from itertools import combinations, islice, permutations
from typing import Any

import numpy as np
import sympy as sp

from lifedist._numerics import Array
from lifedist.distributions.parametric import breaks, time_at
from lifedist.distributions.scaling import scaling_of
from lifedist.properties.items import NOT_OBTAINED, NUMERICAL, PROVED, Item
from lifedist.properties.likelihood import sizes, slopes
from lifedist.properties.workbench import Workbench

_LEVELS = np.geomspace(3e-3, 6, 40)  # farther out, differences may be mere rounding
_NOISE = 1e-7  # what differencing leaves of an exact 0


def _relative_slopes(member: Any) -> tuple[Array, Array]:
    """The slopes of log H in each parameter, one a column, and in log x."""
    # Close to the end of a bounded support, H is too steep for differences.
    H = _LEVELS[_LEVELS < 3] if breaks(member) else _LEVELS
    ages = time_at(member, H)
    table = slopes(member, "cumhazard", ages).T * sizes(member) / H[:, None]
    return table, ages * member.hazard(ages) / H


def _tables(members: list[Any]) -> dict[Any, tuple[Array, Array]]:
    tables = {member: _relative_slopes(member) for member in members}
    return {m: pair for m, pair in tables.items() if np.isfinite(pair[0]).all()}


def _together(parts: Collection[sp.Expr]) -> sp.Basic:
    return sp.Tuple(*parts) if len(parts) > 1 else next(iter(parts))


def _is_zero(e: sp.Expr) -> bool:
    e = sp.expand_log(sp.expand_power_base(e))
    return e == 0 or sp.simplify(e) == 0 or sp.simplify(sp.expand(e)) == 0


def scale(bench: Workbench) -> dict[str, Item]:
    """The item "closed under scale". Its check is the part of x·h left unexplained."""
    return {"closed under scale": _scale(bench, "Closed under a change of unit")}


def _scale(bench: Workbench, title: str) -> Item:
    count = 2 * len(bench.parameters) + 4
    tables = _tables([bench.example, *islice(bench.others(3), count)])
    if not tables:
        return Item(title, NOT_OBTAINED, note="The slopes of H could not be found.")
    misfit = 0.0
    for table, stretch in tables.values():
        weights = np.linalg.lstsq(table, -stretch, rcond=_NOISE)[0]
        left = np.linalg.norm(table @ weights + stretch) / np.linalg.norm(stretch)
        misfit = max(misfit, float(left))
    if misfit > 10 * _NOISE:
        note = (
            "No: no change of the parameters does what a change of unit does, so a fit "
            f"depends on the unit. The nearest imitation is {misfit:.2%} off."
        )
        return Item(title, NUMERICAL, value=False, check=misfit, note=note)

    c = bench.symbol("c", "s", "u")
    rule = _rule_of_scale(bench, c)
    given = bench.definition.formula
    stretched = given.xreplace({bench.x: bench.x / c})
    if bench.definition.form in ("hazard", "pdf"):
        stretched /= c
    evidence = (
        f"A numerical imitation of a new unit has the relative error {misfit:.0e}."
    )
    if bench.clock(0.5)(_is_zero, stretched - given.xreplace(rule)):
        old, new = _together(rule), _together(rule.values())
        note = f"Yes: for the law of {c}·X, put this in place of {old}. {evidence}"
        return Item(title, PROVED, formula=new, value=True, check=misfit, note=note)
    note = f"Yes: the parameters can follow a change of unit. {evidence}"
    if any(set(allowed.ends) - {0} for allowed in bench.ranges.values()):
        note += " Only small changes were tried: a large one may leave a range."
    return Item(title, NUMERICAL, value=True, check=misfit, note=note)


def _rule_of_scale(bench: Workbench, c: sp.Symbol) -> dict[sp.Symbol, sp.Expr]:
    """The rule by which a fit changes its unit: θ·cᵖ or θ + p·log c for each θ."""
    symbols = {symbol.name: symbol for symbol in bench.parameters}
    changes = {symbol: symbol for symbol in bench.parameters}
    family: type = bench.family
    for name, rule in scaling_of(family).items():
        theta, power = symbols[name], sp.nsimplify(rule.constant, rational=True)
        for other, multiple in rule.multiples.items():
            power += sp.nsimplify(multiple, rational=True) * symbols[other]
        changes[theta] = theta + power * sp.log(c) if rule.added else theta * c**power
    return changes


def identifiable(bench: Workbench) -> dict[str, Item]:
    """The item "identifiable". Its check is the least singular value of the slopes."""
    if not bench.parameters:
        return {}
    return {"identifiable": _identifiable(bench, "Parameters can be told apart")}


def _identifiable(bench: Workbench, title: str) -> Item:
    tables = _tables(bench.members)
    if not tables:
        return Item(title, NOT_OBTAINED, note="The slopes of H could not be found.")
    weakest = {member: _weakest(table) for member, (table, _) in tables.items()}
    strength, direction = max(weakest.values(), key=lambda pair: pair[0])
    clock, given = bench.clock(0.5), bench.definition.formula

    def answer_no(proved: bool | None, note: str) -> Item:
        status = PROVED if proved else NUMERICAL
        return Item(title, status, value=False, check=strength, note=note)

    if strength < _NOISE:
        tied = [
            s for s, d in zip(bench.parameters, direction, strict=True) if abs(d) > 1e-4
        ]
        proved = any(
            clock(_move_alike, given, a, b, bench.x) for a, b in combinations(tied, 2)
        )
        names = " and ".join(map(str, tied))
        note = (
            f"No: {names} can change together and leave the law as it is. "
            "Data can estimate only a combination of them."
        )
        return answer_no(proved, note)

    for swap in _rearrangements(bench.parameters):
        if given.xreplace(swap) == given or _same_law(bench, swap):
            proved = clock(_is_zero, given.xreplace(swap) - given)
            old, new = _together(swap), _together(swap.values())
            note = f"No: {new} in place of {old} gives the same law."
            return answer_no(proved, note)

    note = (
        "Yes, locally: every small change of the parameters moves the law, and so does "
        "swapping them. Two members far apart might still coincide."
    )
    if weakest.get(bench.example, (1,))[0] < _NOISE:
        note += " The example is an exception: there some change moves nothing."
    return Item(title, NUMERICAL, value=True, check=strength, note=note)


def _weakest(table: Array) -> tuple[float, Array]:
    """The change of the parameters that moves the law least, and by how much."""
    lengths = np.linalg.norm(table, axis=0)
    scaled = table / np.maximum(lengths, 1e-2 * lengths.max() + 1e-300)
    _, singular, directions = np.linalg.svd(scaled, full_matrices=False)
    return float(singular[-1]), directions[-1]


def _move_alike(given: sp.Expr, a: sp.Symbol, b: sp.Symbol, x: sp.Symbol) -> bool:
    return not sp.simplify(sp.diff(given, a) / sp.diff(given, b)).has(x)


def _rearrangements(symbols: list[sp.Symbol]) -> Iterator[dict[sp.Symbol, sp.Expr]]:
    """Changes of sign, and swaps, which in a mixture turn a weight p into 1 − p."""
    for symbol in symbols:
        if not symbol.is_nonnegative:
            yield {symbol: -symbol}
    for order in islice(permutations(symbols), 1, 120):
        swap = {old: new for old, new in zip(symbols, order, strict=True) if old != new}
        yield swap
        for weight in symbols:
            if weight not in swap:
                yield {**swap, weight: 1 - weight}


def _same_law(bench: Workbench, swap: dict[sp.Symbol, sp.Expr]) -> bool:
    """Do the members keep their law, whenever the swap leaves valid parameters?"""
    kept = 0
    for member in bench.members:
        changes = {old.name: bench.number(new, member) for old, new in swap.items()}
        try:
            other = bench.family(**member.params | changes)
        except ValueError:
            continue
        ages = time_at(member, _LEVELS[::8])
        if not np.allclose(other.cumhazard(ages), _LEVELS[::8], rtol=1e-8, atol=0):
            return False
        kept += other != member
    return kept > 1
