"""The formula that defines a family, and the four others that follow from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp

from lifedist._time_limit import attempt
from lifedist.distributions.ranges import Declared, Ranges, as_range, check_declared

SECONDS = 3.0  # for SymPy to find an integral

NAMES = {
    "hazard": "the hazard",
    "cumhazard": "the cumulative hazard",
    "sf": "the survival function",
    "cdf": "the distribution function",
    "pdf": "the density",
}
# What each form is before the first failure, and after the last.
_OUTSIDE = {
    "hazard": ("0", "sp.oo"),
    "cumhazard": ("0", "sp.oo"),
    "sf": ("1", "0"),
    "cdf": ("0", "1"),
    "pdf": ("0", "0"),
}


@dataclass(frozen=True)
class Definition:
    """All that there is to know of a family. Its ``x`` is a positive symbol.

    ``integral`` is the integral from 0 to x of a hazard or density, if it is known.
    ``narrowed`` pairs the names of some parameters with a range of their own.
    """

    name: str
    x: sp.Symbol
    form: str
    formula: sp.Expr
    integral: sp.Expr | None = None
    narrowed: tuple[tuple[str, Declared], ...] = ()

    @property
    def parameters(self) -> list[sp.Symbol]:
        """The other symbols, in alphabetical order."""
        return sorted(self.formula.free_symbols - {self.x}, key=lambda s: s.name)

    @property
    def ranges(self) -> Ranges:
        """The range of each parameter."""
        assumed: Ranges = {s.name: range_of(s) for s in self.parameters}
        return assumed | dict(self.narrowed)

    @property
    def needs_quadrature(self) -> bool:
        """Is the survival function an integral with no known closed form?"""
        return self.form in ("hazard", "pdf") and self.integral is None

    def formulas(self) -> dict[str, sp.Expr]:
        """All five forms. An integral that is not known is left as an ``Integral``."""
        x, given = self.x, self.formula
        integral: sp.Expr = self.integral
        if self.needs_quadrature:
            taken = {symbol.name for symbol in given.free_symbols}
            t = sp.Dummy("t") if "t" in taken else sp.Symbol("t", positive=True)
            integral = sp.Integral(given.xreplace({x: t}), (t, 0, x))
        if self.form in ("hazard", "cumhazard"):
            H = integral if self.form == "hazard" else given
            h = given if self.form == "hazard" else sp.diff(H, x)
            S = sp.exp(-H)
            f = h * S
        else:
            F = integral if self.form == "pdf" else given
            S = given if self.form == "sf" else 1 - F
            f = given if self.form == "pdf" else -sp.diff(S, x)
            H, h = sp.expand_log(-sp.log(S)), f / S
        return {"hazard": h, "cumhazard": H, "sf": S, "cdf": 1 - S, "pdf": f}


def define(
    name: Any, x: Any, form: str, formula: Any, ranges: Any = None
) -> Definition:
    """Check the arguments of ``family``."""
    if not isinstance(name, str) or not name.strip():
        raise ValueError(f"name must be some text, such as 'Gompertz', not {name!r}")
    if not isinstance(x, sp.Symbol):
        raise ValueError(f"x must be a SymPy symbol, the age, not {x!r}")
    try:
        expression = sp.sympify(formula, strict=True)
    except sp.SympifyError:
        expression = None
    if not isinstance(expression, sp.Expr) or isinstance(expression, sp.Lambda):
        raise ValueError(f"{form} must be a SymPy expression in {x}, not {formula!r}")
    _check_symbols(expression, x, form)

    age = sp.Symbol(x.name, positive=True)
    # 0.1 means a tenth, and terms that should cancel do so only if it is exact.
    exact = {number: sp.Rational(str(number)) for number in expression.atoms(sp.Float)}
    expression = expression.xreplace({x: age, **exact})
    if form == "pdf":  # a density is 0 wherever the formula is silent
        expression = expression.replace(
            sp.Piecewise, lambda *p: sp.Piecewise(*p, (0, True))
        )
    undone = (sp.Integral, sp.Sum, sp.Product, sp.Derivative, sp.Limit)
    if expression.has(*undone):
        expression = attempt(SECONDS, expression.doit)
        if expression is None or expression.has(*undone):
            raise ValueError(
                f"{form} holds an integral or a sum that SymPy could not do. Give its "
                "derivative as hazard= or pdf=, and quadrature will do it"
            )
    if expression.has(sp.I, sp.nan, sp.zoo, sp.DiracDelta, sp.floor, sp.ceiling):
        raise ValueError(
            f"{form} must be real, with no jumps but those of a Piecewise: {expression}"
        )
    narrowed = _narrowed(ranges, expression.free_symbols - {age})
    return Definition(name, age, form, expression, narrowed=narrowed)


def _narrowed(ranges: Any, symbols: set[sp.Symbol]) -> tuple[tuple[str, Declared], ...]:
    """Check ``ranges``. Its keys may be names, or the symbols themselves."""
    if not (ranges is None or isinstance(ranges, Mapping)):
        raise ValueError(
            f'ranges must be a dict such as {{"p": (0, 1)}}, not {ranges!r}'
        )
    assumed = {symbol.name: range_of(symbol) for symbol in symbols}
    narrowed = {}
    for key, given in (ranges or {}).items():
        name = str(key) if str(key) in assumed else str(key).removesuffix("_")
        if name not in assumed:
            raise ValueError(
                f"ranges has {key!r}, but the parameters are {sorted(assumed)}"
            )
        narrowed[name] = check_declared(given, f"ranges[{name!r}]")
        if as_range(narrowed[name]).low < as_range(assumed[name]).low:
            raise ValueError(
                f"ranges[{name!r}] goes below 0, but the symbol is {assumed[name]}: "
                f"make it with sp.Symbol({name!r}, real=True)"
            )
    return tuple(sorted(narrowed.items()))


def _check_symbols(expression: sp.Expr, x: sp.Symbol, form: str) -> None:
    symbols = sorted(expression.free_symbols | {x}, key=str)
    names = [symbol.name for symbol in symbols]
    for symbol in symbols:
        if names.count(symbol.name) > 1:
            raise ValueError(
                f"two different symbols are called {symbol.name}: make it once, with "
                "one set of assumptions"
            )
        if symbol != x and (
            not symbol.is_real or symbol.is_integer or symbol.is_nonpositive
        ):
            raise ValueError(
                f"the parameter {symbol} needs a range that is positive, nonnegative "
                f"or real, as in sp.Symbol({symbol.name!r}, positive=True)"
            )
    if form != "hazard" and not expression.has(x):
        raise ValueError(
            f"{form} does not depend on the age {x}: {expression}. "
            + advice_on_support(form, x)
        )


def advice_on_support(form: str, x: sp.Symbol) -> str:
    """How to write a law that has a first or a last age."""
    before, after = _OUTSIDE[form]
    return (
        "If the formula holds only between two ages, write "
        f"{form}=sp.Piecewise(({before}, {x} < start), (formula, {x} < end), "
        f"({after}, True))"
    )


def range_of(symbol: sp.Symbol) -> str:
    """A parameter's range, from its assumptions."""
    if symbol.is_positive:
        return "positive"
    return "nonnegative" if symbol.is_nonnegative else "real"
