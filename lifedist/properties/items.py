"""One derived property, one verdict on a printed formula, and how they are shown."""

from dataclasses import dataclass
from html import escape
from textwrap import fill
from typing import Any

from lifedist._html import Markup, html_table

PROVED, NUMERICAL, NOT_OBTAINED = "proved", "found numerically", "not obtained"
NO_FORMULA = "SymPy found no formula that passed the check in the time allowed."


@dataclass(frozen=True, repr=False)
class Item:
    """One property of a family.

    Attributes
    ----------
    status
        "proved" if SymPy derived it and the check agrees, "found numerically", or
        "not obtained".
    formula
        A SymPy expression, or None.
    condition
        For a moment, when it is finite: a SymPy inequality, True, or None if unknown.
    value
        The result for the example: a number, a yes or no, or a tuple of shapes.
    check
        The same by an independent numerical route, which ``route`` names.
    at
        Where a function was evaluated.
    """

    title: str
    status: str
    formula: Any = None
    condition: Any = None
    value: Any = None
    check: Any = None
    route: str = ""
    at: str = ""
    note: str = ""

    def _condition_matters(self) -> bool:
        return getattr(self.condition, "is_Relational", False)

    def _words(self) -> str:
        """The sentences that follow the formula."""
        if not isinstance(self.value, float):
            return self.note
        numbers = f"{self.at or 'For the example'}: {self.value:.7g}"
        if self.check is not None:
            numbers += f"; by {self.route}, {self.check:.7g}"
        return f"{numbers}. {self.note}".strip()

    def __repr__(self) -> str:
        lines = [] if self.formula is None else [str(self.formula)]
        if self._condition_matters():
            lines.append(f"finite if {self.condition}, and not otherwise")
        indent = "    "
        wrapped = (
            fill(line, 80, initial_indent=indent, subsequent_indent=indent)
            for line in [*lines, self._words()]
            if line
        )
        return "\n".join([f"{self.title} [{self.status}]", *wrapped])

    def _html(self) -> str:
        from sympy import latex

        from lifedist._mathml import mathml

        parts = [f"<div><b>{escape(self.title)}</b> <i>({self.status})</i></div>"]
        if self.formula is not None:
            parts.append(mathml(latex(self.formula), block=True))
        if self._condition_matters():
            condition = mathml(latex(self.condition))
            parts.append(f"<div>Finite if {condition}, and not otherwise.</div>")
        parts.append(f"<div>{escape(self._words())}</div>")
        style = "padding: 0.5em 0; border-top: 1px solid #8886"
        return f'<div style="{style}">{"".join(parts)}</div>'

    def _repr_html_(self) -> str:
        return framed(self._html())


@dataclass(frozen=True)
class Finding:
    """The verdict on one printed formula, and the reason for it."""

    verdict: str
    reason: str


class Findings(dict[str, Finding]):
    """A dict of findings that shows itself as a table."""

    def __repr__(self) -> str:
        lines = (f"{name}: {one.verdict}. {one.reason}" for name, one in self.items())
        return "\n".join(fill(line, 80, subsequent_indent="    ") for line in lines)

    def _repr_html_(self) -> str:
        rows = [
            [name, Markup(f"<div><b>{one.verdict}</b>. {escape(one.reason)}</div>")]
            for name, one in self.items()
        ]
        return html_table(rows)


def framed(html: str) -> str:
    return f'<div class="ld-table" tabindex="0" style="font-size: 0.9em">{html}</div>'
