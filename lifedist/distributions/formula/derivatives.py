"""The first and second derivatives of a formula in its parameters.

The formula is cut into steps of one operation each. SymPy differentiates a step, and
the chain rule joins the steps. So nothing is worked out twice, and the work grows only
in proportion to the length of the formula.
"""

from collections.abc import Callable, Collection, Sequence
from functools import reduce
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
import sympy as sp

from lifedist._numerics import Array
from lifedist.distributions.formula.evaluation import Operation, outermost_step
from lifedist.distributions.formula.special import Ln


class Differentiated:
    """A formula in the age and the parameters, with its derivatives in the free ones.

    Those named ``in_logs`` are differentiated in their logarithms. If some derivative
    has no closed form, ``NotImplementedError`` is raised.
    """

    def __init__(
        self,
        formula: sp.Expr,
        symbols: Sequence[sp.Symbol],
        free: Sequence[str],
        in_logs: Collection[str],
    ) -> None:
        logs = {s: sp.Dummy(s.name, real=True) for s in symbols if s.name in in_logs}
        inputs = [logs.get(symbol, symbol) for symbol in symbols]
        self._in_logs = [symbol in logs for symbol in symbols]
        formula = formula.xreplace({s: sp.exp(log) for s, log in logs.items()})

        steps = _Steps(inputs)
        variables = [one for name in free for one in inputs if one.name == name]
        value = steps.name(_without_powers(formula))
        first = [steps.slope(value, variable) for variable in variables]
        pairs = combinations_with_replacement(range(len(variables)), 2)
        second = [steps.slope(first[i], variables[j]) for i, j in pairs]
        self._run = steps.program([value, *first, *second])
        self.axes = (1 + len(first) + len(second),)

    def stacked(self, *inputs: Array) -> Array:
        """The value and the derivatives, along a new first axis."""
        # NumPy is far quicker with a number than with an array that holds one.
        lean: Any = [one.flat[0] if one.size == 1 else one for one in inputs]
        pairs = zip(lean, self._in_logs, strict=True)
        outputs = self._run([np.log(one) if log else one for one, log in pairs])
        table = np.empty(self.axes + np.broadcast(*inputs).shape)
        for place, values in enumerate(outputs):
            table[place] = values
        return table


def _without_powers(e: sp.Expr) -> sp.Expr:
    """Write uᵖ as exp(p·log u), and split the logarithm of a positive product."""
    if e.is_Atom or not all(isinstance(arg, sp.Expr) for arg in e.args):
        return e
    if isinstance(e, Ln):
        return _log(_without_powers(e.args[0]))
    args = [_without_powers(arg) for arg in e.args]
    if e.is_Pow and not e.exp.is_Number:
        return sp.exp(args[1] * _log(args[0]))
    return e.func(*args)


def _log(e: sp.Expr) -> sp.Expr:
    if isinstance(e, sp.exp):
        return e.args[0]
    if e.is_Mul and all(factor.is_positive for factor in e.args):
        return sp.Add(*map(_log, e.args))
    if e.is_Pow and e.base.is_positive:
        return e.exp * _log(e.base)
    return Ln(e)


class _Steps:
    """Named values. Each is one operation on the inputs, numbers and earlier values."""

    def __init__(self, inputs: Sequence[sp.Symbol]) -> None:
        self._inputs, self._with_age = inputs, {inputs[0]}
        self._definitions: dict[sp.Symbol, sp.Expr] = {}
        self._names: dict[sp.Expr, sp.Symbol] = {}
        self._slopes: dict[tuple[sp.Expr, sp.Symbol], sp.Expr] = {}

    def name(self, e: sp.Expr) -> sp.Expr:
        """A symbol or a number that stands for e."""
        if e.is_Atom:
            return e
        if isinstance(e, sp.Derivative | sp.Subs) or not isinstance(e, sp.Expr):
            raise NotImplementedError
        if e in self._names:
            return self._names[e]
        args = [self.name(arg) for arg in e.args]
        if e.is_Add or e.is_Mul:  # those free of the age first: their arrays are small
            args.sort(key=lambda arg: arg in self._with_age)
            return reduce(lambda a, b: self._step(e.func(a, b)), args)
        if e.is_Pow and e.exp.is_Integer and e.exp not in (-1, 2):
            # NumPy multiplies far faster than it takes a power.
            base = args[0] if e.exp > 0 else self._step(1 / args[0])
            return reduce(lambda a, b: self._step(a * b), [base] * abs(int(e.exp)))
        return self._step(e.func(*args))

    def _step(self, e: sp.Expr) -> sp.Expr:
        if e.is_Atom:
            return e
        if e not in self._names:
            self._names[e] = symbol = sp.Symbol(
                f"step {len(self._names):05}", real=True
            )
            self._definitions[symbol] = e
            if e.free_symbols & self._with_age:
                self._with_age.add(symbol)
        return self._names[e]

    def slope(self, step: sp.Expr, variable: sp.Symbol) -> sp.Expr:
        """The derivative of a named value, by the chain rule."""
        if step not in self._definitions:
            return sp.S.One if step == variable else sp.S.Zero
        if (step, variable) not in self._slopes:
            definition, total = self._definitions[step], sp.S.Zero
            for arg in sp.ordered(definition.free_symbols):
                if (inner := self.slope(arg, variable)) != 0:
                    total += self.name(self.name(definition.diff(arg)) * inner)
            self._slopes[step, variable] = self.name(total)
        return self._slopes[step, variable]

    def program(self, outputs: list[sp.Expr]) -> Callable[[list[Array]], list[Array]]:
        """A NumPy function from the inputs to some of the named values."""
        places = {symbol: place for place, symbol in enumerate(self._inputs)}
        constants: list[Any] = []
        lines: list[tuple[Operation, list[int], int]] = []

        def place_of(named: sp.Expr) -> int:
            if named not in places:
                e = self._definitions.get(named, named)
                operation, _, args = outermost_step(e, self._inputs[0])
                sources = [place_of(arg) for arg in args]
                places[named] = len(places)
                constants.append(None if args else operation())
                if args:
                    lines.append((operation, sources, places[named]))
            return places[named]

        results = [place_of(output) for output in outputs]
        # An array is dropped after its last use, so that the rest stay in the cache.
        last_use = {
            source: target for _, sources, target in lines for source in sources
        }
        spent: dict[int, list[int]] = {target: [] for _, _, target in lines}
        for source in last_use.keys() - set(results):
            spent[last_use[source]].append(source)

        def run(inputs: list[Array]) -> list[Array]:
            values: list[Any] = inputs + constants
            value_at = values.__getitem__
            for operation, sources, target in lines:
                values[target] = operation(*map(value_at, sources))
                for source in spent[target]:
                    values[source] = None
            return [values[place] for place in results]

        return run
