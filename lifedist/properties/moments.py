"""The moments, with the conditions for them to be finite."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp

from lifedist.properties.items import NO_FORMULA, NUMERICAL, PROVED, Item
from lifedist.properties.workbench import (
    LEVEL,
    Cases,
    Clock,
    Workbench,
    integral,
)
from lifedist.symbolic.limits import limit

_ORDERS = (1, 2, 3, 4)


def moments(bench: Workbench) -> dict[str, Item]:
    """The items "mean", "variance", "skewness", "kurtosis" and "moment"."""
    return _Moments(bench).items()


class _Moments:
    def __init__(self, bench: Workbench) -> None:
        self.bench, self.inverse = bench, bench.inverse
        self.k = bench.symbol("k", "r", "j")
        self.numbers = {
            (member, order): member.moment(order)
            for member in bench.members
            for order in _ORDERS
        }
        self.power = self._tail_power()

    def _tail_power(self) -> sp.Expr | None:
        """The limit α of x·h(x). S falls like x^−α, so only lower moments exist."""
        bench = self.bench
        if all(np.isfinite(member.ppf(1)) for member in bench.members):
            return sp.oo
        cases: Cases = [
            (member, {}, _tail_power_of(member)) for member in bench.members
        ]
        x = bench.x
        f, h, H = (
            bench.piece(bench.formulas[form], 1e200)
            for form in ("pdf", "hazard", "cumhazard")
        )
        # By l'Hôpital's rule these have one limit. The first needs no integral of f.
        slope_of_log_f = sp.Add(*(x * u.diff(x) / u for u in sp.Mul.make_args(f)))
        for ratio in sorted(
            [-1 - slope_of_log_f, x * h, H / sp.log(x)], key=sp.count_ops
        ):
            if not ratio.has(sp.Integral):
                power = bench.clock(0.5)(limit, ratio, x, sp.oo)
                if bench.confirmed(power, cases, rtol=1e-3):
                    return power
        return None

    def items(self) -> dict[str, Item]:
        bench, tidy, law = self.bench, self.bench.clock(1.5), self.bench.example
        general = self._formula(self.k, bench.clock(1.5), tidy)
        raw = self._raw_moments(general, tidy)
        mean = variance = skewness = kurtosis = None
        if len(raw) > 1:
            mean = raw[1] = bench.shortest(raw[1], tidy)
        if len(raw) > 2:
            variance = bench.shortest(_central(raw, 2), tidy)
        if variance is not None and len(raw) > 3:
            skewness = self._tidied(_central(raw, 3) / variance ** sp.Rational(3, 2))
        if variance is not None and len(raw) > 4:
            kurtosis = self._tidied(_central(raw, 4) / variance**2)
        moment = self._item(f"Moment of order {self.k}", general, self.k, law.moment(3))
        return {
            "mean": self._item("Mean", mean, 1, law.mean()),
            "variance": self._item("Variance", variance, 2, law.var()),
            "skewness": self._item("Skewness", skewness, 3, law.skewness()),
            "kurtosis": self._item("Kurtosis (normal: 3)", kurtosis, 4, law.kurtosis()),
            "moment": replace(moment, at=f"At {self.k} = 3"),
        }

    def _raw_moments(self, general: sp.Expr | None, tidy: Clock) -> list[sp.Expr]:
        """E[X⁰], E[X¹], …, E[X⁴], as far as they can be found."""
        raw, clock = [sp.S.One], self.bench.clock(2.5)
        for order in map(sp.Integer, _ORDERS):
            if general is None or general.has(sp.meijerg):
                formula = self._formula(order, clock, tidy)
            else:
                formula = general.xreplace({self.k: order})
            if formula is None:
                break
            raw.append(formula)
        return raw

    def _tidied(self, ratio: sp.Expr) -> sp.Expr:
        """A ratio of moments, with the scale cancelled."""
        return self.bench.shortest(sp.factor_terms(ratio), self.bench.clock(0.3))

    def _integrands(self, order: sp.Expr) -> Iterator[tuple[sp.Expr, sp.Symbol]]:
        """Ways to write E[Xᵏ] as an integral over (0, ∞)."""
        x, formulas = self.bench.x, self.bench.formulas
        if self.inverse is not None:  # H(X) is a unit exponential
            if order == 1:
                yield sp.diff(self.inverse, LEVEL) * sp.exp(-LEVEL), LEVEL
            elif not self.inverse.has(sp.Add):
                yield self.inverse**order * sp.exp(-LEVEL), LEVEL
        ways = [order * x ** (order - 1) * formulas["sf"], x**order * formulas["pdf"]]
        for way in sorted(ways, key=sp.count_ops):
            if not way.has(sp.Integral):
                # A bounded support is part of the integrand.
                yield way.rewrite([sp.Min, sp.Max], sp.Piecewise), x

    def _formula(self, order: sp.Expr, clock: Clock, tidy: Clock) -> sp.Expr | None:
        cases = [
            (member, {self.k: n}, value)
            for (member, n), value in self.numbers.items()
            if np.isfinite(value) and order in (self.k, n)
        ]
        found = None
        for integrand, variable in self._integrands(order):
            formula = clock(integral, integrand, variable)
            if self.bench.confirmed(formula, cases):
                shorter = self.bench.shortest(formula, tidy)
                found = shorter if self.bench.confirmed(shorter, cases) else formula
                if not found.has(sp.meijerg):  # another way may give a plainer form
                    break
        return found

    def _item(
        self, title: str, formula: sp.Expr | None, order: sp.Expr | int, number: float
    ) -> Item:
        """A quantity that is finite if the moment of this order is."""
        bench, n = self.bench, 3 if order == self.k else int(order)
        condition = None if self.power is None else sp.Gt(self.power, order)
        if condition is sp.false:
            note = "No member has a finite one."
            formula = None if np.isnan(number) else sp.oo
            return Item(
                title, PROVED, formula, False, number, number, "quadrature", "", note
            )
        note = "It is finite for every member." if condition is sp.true else ""
        if condition is None:
            infinite = [m for m in bench.members if np.isinf(self.numbers[m, n])]
            note = "No condition for it to be finite was obtained: " + (
                f"it is not for {infinite[0]!r}."
                if infinite
                else f"it is for the {len(bench.members)} members tried."
            )
        condition = True if condition is sp.true else condition
        value = number
        if formula is not None and np.isfinite(number):
            value = bench.value(formula, number, {self.k: n})
        if formula is None or not np.isclose(value, number, 1e-5, 0, equal_nan=True):
            note = f"{NO_FORMULA} {note}".strip()
            return Item(title, NUMERICAL, None, condition, number, note=note)
        # SymPy integrated as if the integral converged, so half of a proof is missing.
        status = NUMERICAL if condition is None else PROVED
        return Item(
            title, status, formula, condition, value, number, "quadrature", "", note
        )


def _central(raw: list[sp.Expr], order: int) -> sp.Expr:
    """E[(X − μ)ᵏ], by the binomial theorem."""
    return sum(
        sp.binomial(order, j) * raw[j] * (-raw[1]) ** (order - j)
        for j in range(order + 1)
    )


def _tail_power_of(member: Any) -> float:
    """The limit of x·h(x), from two great ages."""
    ages = np.array([1e100, 1e200])
    near, far = ages * member.hazard(ages)
    return np.inf if far > 1.1 * near or np.isinf(far) else float(far)
