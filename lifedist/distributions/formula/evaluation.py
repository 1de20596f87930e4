"""Evaluate a formula on arrays, and know where rounding has spoilt the result.

The formula is run again, with every intermediate value shaken in its twelfth digit.
Where the results part, another form of the same quantity is tried, and then mpmath
with more and more digits.
"""

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, lru_cache, partial, reduce
from typing import Any

import mpmath as mp
import numpy as np
import sympy as sp
from scipy import special

from lifedist._numerics import Array
from lifedist.distributions.formula.interpolating import Interpolated
from lifedist.distributions.formula.rewriting import cancels_under_a_log
from lifedist.distributions.formula.special import Special, precise_exp

_SHAKE = 2.0**-40
# By how much a formula may magnify rounding errors: 11 digits are left, or 6.
_ACCURATE, _USABLE = 2e4, 1e9
_DIGITS = (40, 120, 400, 1000)
UNDERFLOW = 1e-280  # the error of a smaller value is not measured, nor is its sign sure
_MPMATH_ERRORS = (ArithmeticError, ValueError, TypeError, mp.libmp.NoConvergence)

Operation = Callable[..., Any]


class Program:
    """One expression as a list of steps, each shared part worked out once."""

    def __init__(self, expression: sp.Expr, symbols: Sequence[sp.Symbol]) -> None:
        self._x = symbols[0]
        self._places = {symbol: place for place, symbol in enumerate(symbols)}
        self._steps: list[tuple[Operation, Operation, list[int]]] = []
        self._result = self._place(expression)
        # Unequal shakes, so that two terms which cancel do not move together.
        numbers = np.arange(len(self._steps))
        self._shakes = [
            (1.5**numbers % 0.75 + 0.25) * np.where(numbers % 2, 1, -1),
            (1.3**numbers % 0.75 + 0.25) * np.where(numbers % 3, 1, -1),
        ]

    def _place(self, e: sp.Expr) -> int:
        if e not in self._places:
            fast, precise, args = outermost_step(e, self._x)
            self._steps.append((fast, precise, [self._place(arg) for arg in args]))
            self._places[e] = len(self._places)
        return self._places[e]

    def fast(self, inputs: Sequence[Array]) -> Array:
        """The value, in floating point."""
        values = list(inputs)
        value_at = values.__getitem__
        for operation, _, places in self._steps:
            values.append(operation(*map(value_at, places)))
        return values[self._result]

    def shaken(self, inputs: Sequence[Array], pattern: int) -> Array:
        """The same with each step disturbed, and with overflow and underflow too."""
        values = list(inputs)
        for (operation, _, places), shake in zip(
            self._steps, self._shakes[pattern], strict=True
        ):
            step = _clipped_product if operation is _product else operation
            value = step(*[values[place] for place in places])
            if places:
                value = _clipped(value * (1 + shake * _SHAKE))
            values.append(value)
        return values[self._result]

    def precise(self, inputs: Sequence[Any], size: Any = 0) -> Any:
        """The value by mpmath, shaken by this much; or the first complex step."""
        values = list(inputs)
        with suppress(*_MPMATH_ERRORS):
            for (_, operation, places), shake in zip(
                self._steps, self._shakes[0], strict=True
            ):
                value = operation(*[values[place] for place in places])
                if mp.im(value):
                    return value
                values.append(mp.re(value) * (1 + size * shake if places else 1))
            return values[self._result]
        return mp.nan


class Quantity:
    """Equivalent expressions for one quantity, each accurate at some ages.

    The error of a ``logarithm`` is judged against 1 where its value is smaller.
    ``form`` is the one to try first. It is ``delicate`` if it may lose all its digits.
    """

    axes = ()  # it has one value at an age

    def __init__(
        self, forms: Sequence[sp.Expr], symbols: Sequence[sp.Symbol], logarithm: bool
    ) -> None:
        ranked = sorted(
            dict.fromkeys(forms), key=lambda e: (cancels_under_a_log(e), _length(e))
        )
        self._programs = [Program(form, symbols) for form in ranked]
        self._floor = 1.0 if logarithm else UNDERFLOW
        self.form = ranked[0]
        self.delicate = cancels_under_a_log(self.form)
        self._logarithm = logarithm
        self._precise = lru_cache(maxsize=8)(self._precise_curve)

    def quick(self, *inputs: Array) -> Array:
        """Good enough for a likelihood, or NaN: errors are small beside 1."""
        return self.usable(*inputs) if self.delicate else self.plain(*inputs)

    def plain(self, *inputs: Array) -> Array:
        """The first form, with no check."""
        return self._programs[0].fast(inputs)

    def usable(self, *inputs: Array) -> Array:
        """Good to six digits, or NaN."""
        return self._best(inputs, _USABLE)

    def accurate(self, *inputs: Array) -> Array:
        """Good to eleven digits, or NaN."""
        return self._best(inputs, _ACCURATE)

    def careful(self, x: Array, *params: Array) -> Array:
        """For one member: eleven digits, by mpmath if need be. NaN if that fails."""
        values = self.accurate(x, *params)
        doubtful = np.isnan(values)
        if doubtful.any():
            curve = self._precise(*(float(np.ravel(value)[0]) for value in params))
            values[doubtful] = curve(np.asarray(x)[doubtful])
        return values

    def integrand(self, x: Array, *params: Array) -> Array:
        """The logarithm of a curve, which is 0 where it cannot be told from 0."""
        if not self.delicate:
            values = self.plain(x, *params)
            if np.all(values < np.inf):
                return values
        values = self.careful(x, *params)
        return np.where(np.isnan(values), -np.inf, values)

    def _best(self, inputs: Sequence[Array], limit: float) -> Array:
        values = np.full(np.broadcast(*inputs).shape, np.nan)
        values[...] = self._checked(self._programs[0], inputs, limit)
        for program in self._programs[1:]:
            doubtful = np.isnan(values)
            if doubtful.any():
                values[doubtful] = self._checked(
                    program, _select(inputs, doubtful), limit
                )
        return values

    def _checked(
        self, program: Program, inputs: Sequence[Array], limit: float
    ) -> Array:
        value = program.fast(inputs)
        allowed = limit * _SHAKE * (abs(value) + self._floor)
        # At some ages one pattern of shakes cancels itself out. Two hardly ever do.
        for pattern in range(2 if limit == _ACCURATE else 1):
            shaken = program.shaken(inputs, pattern)
            close = abs(shaken - value) <= allowed
            overflowed = shaken * np.sign(value) > 1e250
            holds = np.where(np.isinf(value), overflowed, close)
            value = np.where(holds, value, np.nan)
        return value

    def _precise_curve(self, *params: float) -> Interpolated:
        return Interpolated(lambda x: self._by_mpmath((x, *params)), self._logarithm)

    def _by_mpmath(self, point: Sequence[float]) -> float:
        program = self._programs[0]
        for digits in _DIGITS:
            with mp.workdps(digits):
                inputs = [mp.mpf(float(number)) for number in point]
                value = program.precise(inputs)
                if mp.isnan(value):
                    # 0/0 at special values, as in (αᶠ − 1)/(α − 1): step aside.
                    for i in range(1, len(inputs)):
                        inputs[i] += i * mp.mpf("1e-25") * (inputs[i] or 1e-200)
                    value = program.precise(inputs)
                shaken = program.precise(inputs, mp.mpf(10) ** (4 - digits))
                scale = abs(value) + self._floor if mp.isfinite(value) else 0
                if shaken == value or abs(shaken - value) <= 1e-12 * scale:
                    return np.nan if mp.im(value) else float(value)
        return np.nan


class Piecewise:
    """A quantity for each of several conditions. The first that holds applies."""

    def __init__(self, pieces: Sequence[tuple[Operation, Any]]) -> None:
        self._pieces = pieces
        self._axes = pieces[0][1].axes

    def __getattr__(self, method: str) -> Operation:
        return partial(self._evaluate, method)

    def _evaluate(self, method: str, *inputs: Array) -> Array:
        left = np.ones(np.broadcast(*inputs).shape, dtype=bool)
        values = np.full(self._axes + left.shape, np.nan)
        for condition, quantity in self._pieces:
            here = left & condition(*inputs)
            if here.any():
                values[..., here] = getattr(quantity, method)(*_select(inputs, here))
            left &= ~here
        return values


def _select(inputs: Sequence[Array], chosen: Any) -> list[Array]:
    return [np.broadcast_to(each, chosen.shape)[chosen] for each in inputs]


def _length(e: sp.Expr) -> int:
    return len(set(sp.preorder_traversal(e)))


def outermost_step(
    e: sp.Expr, x: sp.Symbol
) -> tuple[Operation, Operation, Sequence[sp.Expr]]:
    """How NumPy and mpmath work out the outermost operation of e, and from what."""
    if e.is_Atom:
        if not e.is_extended_real:
            return lambda: np.float64(np.nan), lambda: mp.nan, ()
        number = np.float64(e)
        return lambda: number, lambda: mp.mpf(e.evalf(mp.mp.dps)), ()
    if e.is_Add or e.is_Mul:
        combine, fold = (operator.add, _sum) if e.is_Add else (operator.mul, _product)
        # Parameters first: their arrays are the small ones.
        args = sorted(e.args, key=lambda arg: arg.has(x))
        return combine if len(args) == 2 else fold, fold, args
    if e.is_Pow:
        return operator.pow, operator.pow if e.exp.is_Integer else _power, e.args
    if isinstance(e, sp.exp):
        return np.exp, precise_exp, e.args
    if isinstance(e, Special):
        return e.fast, e.precise, e.args
    if all(isinstance(arg, sp.Expr) for arg in e.args):
        return *_library_function(e.func, len(e.args)), e.args
    symbols = sorted(e.free_symbols, key=str)  # hyper, for one, takes lists
    return *_lambdified(symbols, e), symbols


def _sum(*terms: Any) -> Any:
    return reduce(operator.add, terms)


def _product(*factors: Any) -> Any:
    return reduce(operator.mul, factors)


def _clipped(value: Array) -> Array:
    """The value, changed if it has underflowed or overflowed."""
    return np.minimum(value + 1e-307, 1e308)


def _clipped_product(*factors: Array) -> Array:
    """A product may leave the range of floats on the way, and come back."""
    product = factors[0] * factors[1]
    for factor in factors[2:]:
        product = _clipped(product) * factor
    return product


def _power(base: Any, exponent: Any) -> Any:
    return precise_exp(exponent * mp.log(base)) if base > 0 else base**exponent


@cache
def _library_function(function: Any, count: int) -> tuple[Operation, Operation]:
    symbols = sp.symbols(f"u:{count}")
    return _lambdified(symbols, function(*symbols))


def _lambdified(
    symbols: Sequence[sp.Symbol], e: sp.Expr
) -> tuple[Operation, Operation]:
    """SciPy's function and mpmath's. mpmath stands in where SciPy has none."""
    precise = sp.lambdify(symbols, e, "mpmath", dummify=True)
    trial = [np.array([0.3, 0.4])] * len(symbols)
    try:
        fast = sp.lambdify(symbols, e, [{"hyper": _hyper}, "scipy"], dummify=True)
        with np.errstate(all="ignore"):
            fast(*trial)
    except Exception:
        try:
            precise(*[0.3] * len(symbols))
        except NameError:
            raise ValueError(f"neither SciPy nor mpmath has {e.func}") from None
        except _MPMATH_ERRORS:
            pass
        fast = np.vectorize(partial(_or_nan, precise), otypes=[complex])

    def real(*values: Array) -> Array:
        result = fast(*values)
        return np.where(np.imag(result) == 0, np.real(result), np.nan)

    return real, precise


def _or_nan(function: Operation, *numbers: float) -> complex:
    try:
        return complex(function(*numbers))
    except _MPMATH_ERRORS:
        return np.nan


def _hyper(top: Sequence[Array], bottom: Sequence[Array], z: Array) -> Array:
    if (len(top), len(bottom)) != (2, 1):
        raise NotImplementedError
    return special.hyp2f1(*top, *bottom, z)
