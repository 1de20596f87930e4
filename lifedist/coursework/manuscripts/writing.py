"""Draw a student's manuscript: a law, eight claims, and errors in a few of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import comb
from typing import Any, TypeVar

import sympy as sp

from lifedist.coursework._stream import Stream

from . import laws
from .laws import LAWS, theta, x
from .page import markdown

T = TypeVar("T")

FORMULAS = ("density", "mean", "variance", "residual_life", "series_mean")
# Claim 1 is the first of these.
CLAIMS = (*FORMULAS, "shape", "table", "size")
# A slip that is smaller than this share of the right value could pass for rounding.
PLAIN = 0.1


@dataclass(frozen=True)
class Manuscript:
    """One page, invented as an exercise. It shows itself in a notebook.

    Attributes
    ----------
    sf : SymPy expression
        The survival function, in ``x`` and ``theta``.
    printed : dict
        Each claim as it is printed: five formulas in ``x`` and ``theta``, a shape,
        the table's cells and a size.
    theta, ages : float, tuple of float
        The setting of the table.
    age : float
        An age at which to compare formulas.
    n, critical : int, float
        The test's sample size and critical value.
    """

    sf: sp.Expr = field(repr=False)
    printed: dict[str, Any] = field(repr=False)
    theta: float
    age: float
    ages: tuple[float, ...]
    n: int
    critical: float
    _page: str = field(repr=False)
    _right: dict[str, Any] = field(repr=False)
    # Each formula as printed and as it should be, with p and k left as letters.
    _in_symbols: dict[str, Any] = field(default_factory=dict, repr=False)

    def _repr_markdown_(self) -> str:
        return self._page

    def value(self, formula: sp.Expr | float) -> float:
        """A formula in ``x`` and ``theta``, at this manuscript's age and θ.

        Symbols are known by name, whatever they assume. A number is its own value.
        """
        try:
            expression = sp.sympify(formula, strict=True)
            point = {"x": self.age, "theta": self.theta}
            known = [s for s in expression.free_symbols if s.name in point]
            return float(expression.subs({s: point[s.name] for s in known}))
        except (sp.SympifyError, TypeError, AttributeError):
            raise ValueError(
                "paper.value needs a number, or a SymPy formula in x and theta alone, "
                f"not {formula!r}"
            ) from None


def write_manuscript(draw: Stream) -> Manuscript:
    law = _pick(draw, LAWS)
    p, k = draw.between(*law.p_range, 2), draw.between(*law.k_range, 2)
    constants = {laws.p: sp.Rational(str(p)), laws.k: sp.Rational(str(k))}
    rate = draw.between(0.3, 0.7)
    versions: dict[str, list[Any]] = dict(law.formulas())

    def at(formula: sp.Expr, age: float, value: float = rate) -> float:
        return float(formula.xreplace({**constants, x: age, theta: value}))

    mean = at(versions["mean"][0], 0)
    age = round(mean * draw.between(0.2, 0.4), 3)
    for name in FORMULAS:
        right, *slips = versions[name]
        plain = [s for s in slips if abs(at(s, age) / at(right, age) - 1) > PLAIN]
        versions[name] = [right, *plain]

    versions["shape"] = [law.shape, *law.mistaken_shapes]

    ages = tuple(round(mean * share, 2) for share in (0.25, 0.5, 1, 2))
    cells = tuple(at(law.sf, one) for one in ages)
    as_scale = tuple(at(law.sf, one, 1 / rate) for one in ages)
    row_slipped = (*cells[1:], at(law.sf, 3 * mean))
    versions["table"] = [cells, as_scale, row_slipped]

    n = draw.whole(8, 20)
    critical = _critical_value(n, draw.between(0.08, 0.2))
    size = chance_of_small_share(n, critical)
    versions["size"] = [size, size / 2, 2 * size]  # one tail or two

    unspoiled = list(CLAIMS)
    printed = {name: versions[name][0] for name in CLAIMS}
    for _ in range(draw.whole(3, 4)):
        unspoiled.remove(name := _pick(draw, unspoiled))
        printed[name] = _pick(draw, versions[name][1:])
    right = {name: versions[name][0] for name in CLAIMS}
    for claims in (printed, right):
        claims["table"] = tuple(round(cell, 4) for cell in claims["table"])
        claims["size"] = round(claims["size"], 3)

    setting = {"p": p, "k": k, "theta": rate, "n": n, "critical": critical}
    page = markdown(law, printed, ages, setting)
    in_symbols = {name: (printed[name], right[name]) for name in FORMULAS}
    for claims in (printed, right):
        for name in FORMULAS:
            claims[name] = claims[name].xreplace(constants)
    sf = law.sf.xreplace(constants)
    return Manuscript(
        sf, printed, rate, age, ages, n, critical, page, right, in_symbols
    )


def chance_of_small_share(n: int, share: float) -> float:
    """P(the longest of n exponential lives is under this share of their sum).

    The shares are the pieces of a stick broken at random. Any j given pieces all
    exceed c with probability (1 − jc)ⁿ⁻¹, and inclusion and exclusion does the rest.
    """
    return sum(
        (-1) ** j * comb(n, j) * max(1 - j * share, 0) ** (n - 1) for j in range(n + 1)
    )


def _critical_value(n: int, size: float) -> float:
    """The first value, to three decimals, at which the test has at least this size."""
    shares = (thousandths / 1000 for thousandths in range(1000 // n + 1, 1000))
    return next(share for share in shares if chance_of_small_share(n, share) >= size)


def _pick(draw: Stream, options: Sequence[T]) -> T:
    return options[draw.whole(0, len(options) - 1)]
