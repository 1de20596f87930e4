"""How a family's parameters change with the unit of time, found by experiment.

If X has the parameters θ and cX has θ(c), then H(cx; θ(c)) = H(x; θ). At c = 1 the
slope of that in log c is x·h(x) + Σ ∂H/∂θᵢ·θᵢ′ = 0, which is linear in the θᵢ′. So
least squares finds them, and a trial with finite c confirms or rejects the result.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions.batch import Batch
from lifedist.distributions.parameters import (
    Family,
    Params,
    parameter_ranges,
    trial_members,
)
from lifedist.distributions.ranges import REAL, as_range


@dataclass(frozen=True)
class Rule:
    """One parameter is multiplied by c^power, or if ``added`` gains power·log c.

    The power is ``constant`` plus multiples of other parameters: in the hazard
    a·x^k, the power of a is −1 − k.
    """

    constant: float
    multiples: dict[str, float]
    added: bool


Scaling = dict[str, Rule]  # a parameter without a rule is a pure number


def rescaled(
    scaling: Scaling, params: Mapping[str, Array], log_c: Array | float
) -> Params:
    """The parameters of cX, given those of X."""
    result = dict(params)
    for name, rule in scaling.items():
        power: Any = rule.constant
        for other, multiple in rule.multiples.items():
            power = power + multiple * params[other]
        change = power * log_c
        value = params[name]
        result[name] = value + change if rule.added else value * np.exp(change)
    return result


def sensitivities(family: Family, params: Params, x: Array) -> Params:
    """The slope of log H(x) in the logarithm of each parameter."""
    slopes = {}
    for name, value in params.items():
        above = Batch(family, {**params, name: value * np.exp(1e-5)}).cumhazard(x)
        below = Batch(family, {**params, name: value * np.exp(-1e-5)}).cumhazard(x)
        slopes[name] = np.log(above / below) / 2e-5
    return slopes


@lru_cache(maxsize=256)
def scaling_of(family: Family) -> Scaling:
    """The rules of a family that is closed under scale, and otherwise none."""
    with np.errstate(all="ignore"):
        return _confirmed_rules(family, *trial_members(family))


def _confirmed_rules(family: Family, params: Params, x: Array) -> Scaling:
    members = Batch(family, params)
    H = members.cumhazard(x)
    scaling = _fitted_rules(family, params, x, x * members.hazard(x) / H)
    usable = (H > 1e-6) & (H < 20)
    for c in (0.37, 1e3):
        again = Batch(family, rescaled(scaling, params, np.log(c))).cumhazard(c * x)
        if not (usable.any() and np.allclose(again[usable], H[usable], 1e-8, 0)):
            return {}
    # An end other than 0 would have to move with the unit.
    for name, rule in scaling.items():
        low, high, _ = as_range(parameter_ranges(family)[name])
        if {low, high} - {-np.inf, np.inf, np.inf if rule.added else 0}:
            return {}
    return scaling


def _fitted_rules(family: Family, params: Params, x: Array, slope: Array) -> Scaling:
    """The rules that best undo ``slope``, which is that of log H in log x."""
    ranges = parameter_ranges(family)
    columns = {}
    for name, effect in sensitivities(family, params, x).items():
        columns[name, "", False] = effect
        added = as_range(ranges[name]) == REAL
        if added:
            effect = effect / params[name]
            columns[name, "", True] = effect
        for other in params:
            if other != name:
                columns[name, other, added] = effect * params[other]
    H = Batch(family, params).cumhazard(x)
    table = np.stack([*columns.values(), -slope], axis=-1)[(H > 1e-6) & (H < 20)]
    table = table[np.isfinite(table).all(axis=1)]
    solution = np.linalg.lstsq(table[:, :-1], table[:, -1], rcond=1e-8)[0]

    terms: dict[tuple[str, bool], dict[str, float]] = {}
    for (name, other, added), value in zip(columns, solution, strict=True):
        if power := round(12 * value) / 12:  # powers are simple fractions
            terms.setdefault((name, added), {})[other] = power
    return {
        name: Rule(multiples.pop("", 0.0), multiples, added)
        for (name, added), multiples in terms.items()
    }
