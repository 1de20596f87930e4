"""The paper as a student reads it."""

from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp

from lifedist.coursework.springs.laws import cumhazard


class Row(NamedTuple):
    """One law's printed results."""

    estimates: dict[str, float]
    loglik: float
    aic: float


@dataclass(frozen=True)
class Paper:
    """A table of fits, from the least printed AIC up. A notebook shows it in full."""

    rows: dict[str, Row]
    _flaws: dict[str, str] = field(repr=False)

    @property
    def new_law(self) -> str:
        """The name of the law that the paper proposes."""
        return next(iter(self.rows))

    @property
    def cumhazards(self) -> dict[str, sp.Expr]:
        """Each law's cumulative hazard, in the positive symbols x, a, b and c."""
        return {law: cumhazard(law) for law in self.rows}

    @property
    def aic(self) -> dict[str, float]:
        """Each law's AIC, as printed."""
        return {law: row.aic for law, row in self.rows.items()}

    def __str__(self) -> str:
        return f"a table of {len(self.rows)} fits, shown in question 6"

    def _repr_markdown_(self) -> str:
        laws = [
            f"- {law}: $H(x) = {sp.latex(H)}$" for law, H in self.cumhazards.items()
        ]
        table = ["| Law | Estimates | ℓ | AIC |", "|---|---|--:|--:|"]
        for law, row in self.rows.items():
            estimates = ", ".join(f"{k} = {v:#.3g}" for k, v in row.estimates.items())
            table.append(f"| {law} | {estimates} | {row.loglik:.2f} | {row.aic:.2f} |")
        paragraphs = [
            f"**The {self.new_law} law for the fatigue of springs**",
            "We fitted these laws by maximum likelihood. Ours is the first, and is the "
            "Weibull law at $c = 1$.",
            "\n".join(laws),
            "\n".join(table),
            "Our law has the least AIC, so it should replace the Weibull. Its "
            r"Kolmogorov-Smirnov distance is below the 5% point, $1.36/\sqrt{n}$, "
            "which proves that it fits.",
        ]
        return "\n\n".join(paragraphs)


def flaws(paper: Paper) -> str:
    """What was done to each wrong row, for the marker."""
    return "; ".join(f"{law}: {flaw}" for law, flaw in paper._flaws.items())
