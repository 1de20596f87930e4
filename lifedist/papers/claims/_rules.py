"""The three ways in which a claim gets its verdict."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from lifedist.papers.evidence import AGREES, DIFFERS, UNDECIDABLE, Entry
from lifedist.symbolic import same

COPY = "as it stands in the copy we worked from"


@dataclass(frozen=True)
class Notation:
    """A paper's letters, with which its formulas are read.

    A formula is transcribed as text. So it cannot be assembled from the derivation
    that it is compared with, and the ledger shows just what was checked.

    Attributes
    ----------
    point
        Each symbol, and the value at which formulas are tried. Avoid 0 and 1, which
        hide wrong factors and powers.
    names
        What the other letters stand for: see ``where``.

    Examples
    --------
    >>> x, rate = sp.symbols("x rate", positive=True)
    >>> paper = Notation({x: 0.7, rate: 3}).where(mu="1/rate")
    >>> paper.formula("(1)", "survival", "exp(-x/mu)", sp.exp(-rate * x)).verdict
    'agrees'
    """

    point: Mapping[sp.Expr, Any]
    names: Mapping[str, Any] = field(default_factory=dict)

    def where(self, **names: Any) -> Notation:
        """Add names. Each is text as printed, an expression, or a function."""
        known = dict(self.names)
        for name, meaning in names.items():
            if isinstance(meaning, str):
                meaning = Notation(self.point, known).read(meaning)
            known[name] = meaning
        return Notation(self.point, known)

    def read(self, text: str) -> sp.Expr:
        """Turn a transcription, in SymPy's syntax, into an expression."""
        symbols = {str(symbol): symbol for symbol in self.point if symbol.is_Symbol}
        return sp.S(sp.parse_expr(text, symbols | dict(self.names)))

    def value(self, expression: sp.Expr) -> complex:
        """An expression's value at the point."""
        number = sp.S(expression).subs(self.point).doit(integrals=False).evalf(12)
        if number.free_symbols:
            raise ValueError(f"the point gives no value to {number.free_symbols}")
        return complex(number)

    def formula(
        self,
        item: str,
        about: str,
        printed: str,
        derived: sp.Expr,
        note: str = "",
        *,
        mended: str = "",
    ) -> Formula:
        """Compare a printed formula with a derived one.

        It differs if the two disagree at the point, and agrees if SymPy proves them
        equal. Agreement at one point alone decides nothing. ``note`` is kept only if
        the formula does not agree. ``mended`` is what should have been printed, and
        must itself match at the point.
        """
        expression = self.read(printed)
        ours, theirs = self.value(derived), self.value(expression)
        if mended:
            if _apart(self.value(self.read(mended)), ours):
                raise ValueError(f"{item}: the mended formula {mended} is wrong too")
            note = "; ".join(filter(None, [note, f"it should be {mended}"]))
        if _apart(theirs, ours):
            used = expression.free_symbols | sp.S(derived).free_symbols
            where = [f"{k} = {float(v):g}" for k, v in self.point.items() if k in used]
            found = f"as printed {_number(theirs)}, as derived {_number(ours)}"
            found += f", at {', '.join(where)}" if where else ""
            verdict = DIFFERS
        elif _proved(expression.doit(), derived):
            found, verdict, note = "an identity, proved by SymPy", AGREES, ""
        else:
            found, verdict = "equal at one point, but not proved", UNDECIDABLE
        entry = (item, about, printed, found, None, verdict, note)
        return Formula(*entry, notation=self, derived=ours, mended=mended)


@dataclass(frozen=True, kw_only=True)
class Formula(Entry):
    """A formula's entry, with what it takes to try another transcription."""

    notation: Notation
    derived: complex
    mended: str

    def rejects(self, text: str) -> bool:
        """Would the verdict be ``differs`` had the paper printed ``text``?"""
        return _apart(self.notation.value(self.notation.read(text)), self.derived)


def _proved(printed: sp.Expr, derived: sp.Expr) -> bool:
    # Expanding settles most identities, and far sooner than simplifying does.
    difference = (printed - derived).rewrite(sp.erfc, sp.erf)
    return (
        sp.expand(difference) == 0
        or sp.expand(sp.numer(sp.together(difference))) == 0
        or same(printed, derived)
    )


def _apart(left: complex, right: complex) -> bool:
    return not abs(left - right) <= 1e-9 * max(min(abs(left), abs(right)), 1e-3)


def statement(item: str, printed: str, holds: Any, found: str, note: str = "") -> Entry:
    """Record a statement in words, given a computed truth value and its evidence."""
    if holds not in (True, False):
        raise TypeError(f"{item}: SymPy could not decide {holds!r}")
    verdict = AGREES if holds else DIFFERS
    return Entry(item, "a statement", printed, found, None, verdict, note)


def open_question(item: str, printed: str, lacking: str, found: str = "") -> Entry:
    """Record something that cannot be tested, and what is lacking."""
    return Entry(item, "a statement", printed, found, None, UNDECIDABLE, lacking)


def _number(value: complex) -> str:
    return f"{value.real:.6g}" if abs(value.imag) < 1e-12 else "a complex number"
