"""What ``compare`` returns, and how it is written out."""

import csv
import io
import math
import unicodedata
from dataclasses import dataclass, field
from html import escape
from os import PathLike
from pathlib import Path

from lifedist._html import html_table, text_table
from lifedist.comparison._latex import latex_table, latex_text
from lifedist.fitting import FitResult
from lifedist.samples import Lifetimes

_SYMBOLS = {"ks": "D", "a_star": "A*", "w_star": "W*", "misfit": "misfit"}

Grid = tuple[list[list[str]], list[str]]  # the rows, and the header


@dataclass(frozen=True, eq=False)
class Rival:
    """One row of a `Comparison`.

    Attributes
    ----------
    n_parameters : int
        The number of the family's parameters.
    fit : FitResult or None
        The fit, if there is one.
    statistics, pvalues : dict
        The checks of fit. The keys are ``"ks"``, ``"a_star"`` and ``"w_star"`` for a
        complete sample, and otherwise ``"misfit"``.
    notes : list of str
        Why anything is missing, and the fit's own notes.
    """

    n_parameters: int
    fit: FitResult | None
    statistics: dict[str, float] = field(default_factory=dict)
    pvalues: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Rival families on one sample. It shows itself as three tables and their notes.

    Attributes
    ----------
    rivals : dict
        The `Rival` of each name, from the least AIC up. Those with no fit are last.
    data : Lifetimes
        The sample.
    n_resamples : int
        The number of resamples behind each p-value.
    """

    rivals: dict[str, Rival]
    data: Lifetimes
    n_resamples: int

    @property
    def fits(self) -> dict[str, FitResult]:
        """The fit of each rival that has one, by name, from the least AIC up."""
        return {name: one.fit for name, one in self.rivals.items() if one.fit}

    def to_csv(self, path: str | PathLike[str] | None = None) -> str:
        """Return the table as CSV, a rival a row, and write it to ``path`` if given.

        The criteria and the checks keep all their digits. A name that a spreadsheet
        would take for a formula is given a leading apostrophe.
        """
        header = ["family", "parameters", "loglik", "aic", "bic"]
        for check in self._checks():
            header += [check, f"{check}_pvalue"]
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow([*header, "estimates", "notes"])
        for name, rival in self.rivals.items():
            numbers = _criteria(rival)
            for check in self._checks():
                numbers += [rival.statistics.get(check), rival.pvalues.get(check)]
            words = [_no_formula(_estimates(rival)), _no_formula(_notes(rival))]
            writer.writerow([_no_formula(name), rival.n_parameters, *numbers, *words])
        return _saved(text.getvalue(), path)

    def to_latex(self, path: str | PathLike[str] | None = None) -> str:
        """Return the tables as LaTeX, and write it to ``path`` if given.

        It is a ``tabular`` for each, and then the notes, and needs no package.
        """
        parts = [
            *(
                latex_table(rows, header, columns="l" + "r" * (len(header) - 1))
                for rows, header in self._scores()
            ),
            latex_table(*self._parameters(), columns=r"lp{0.6\linewidth}"),
            *map(latex_text, self._footnotes()),
        ]
        return _saved("\n\n".join(parts) + "\n", path)

    def __repr__(self) -> str:
        estimates = [f"{name}: {text}" for name, text in self._parameters()[0]]
        tables = [[text_table(*grid)] for grid in self._scores()]
        parts = [*tables, estimates, self._footnotes()]
        return "\n\n".join("\n".join(lines) for lines in parts if lines)

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>{escape(note)}</p>" for note in self._footnotes())
        grids = [*self._scores(), self._parameters()]
        return "".join(html_table(*grid) for grid in grids) + notes

    def _checks(self) -> list[str]:
        """The statistics that some rival has."""
        found = {check for one in self.rivals.values() for check in one.statistics}
        return [check for check in _SYMBOLS if check in found]

    def _scores(self) -> list[Grid]:
        """The criteria, and apart from them any checks, so that each fits a page."""
        rows = [
            [name, str(rival.n_parameters), *(_cell(v, 2) for v in _criteria(rival))]
            for name, rival in self.rivals.items()
        ]
        criteria = rows, ["family", "k", "log L", "AIC", "BIC"]
        return [criteria, self._checks_of_fit()] if self._checks() else [criteria]

    def _checks_of_fit(self) -> Grid:
        header = ["family"]
        for check in self._checks():
            header += [_SYMBOLS[check]] + ["p"] * bool(self.n_resamples)
        # Enough decimals for the least p-value, which is 1/(n_resamples + 1).
        decimals = max(3, len(str(self.n_resamples)))
        rows = []
        for name in self.fits:
            rival, row = self.rivals[name], [name]
            for check in self._checks():
                row.append(_cell(rival.statistics.get(check), 4))
                if self.n_resamples:
                    row.append(_cell(rival.pvalues.get(check), decimals))
            rows.append(row)
        return rows, header

    def _parameters(self) -> Grid:
        rows = [[name, _estimates(self.rivals[name])] for name in self.fits]
        return rows, ["family", "estimates (standard errors)"]

    def _footnotes(self) -> list[str]:
        notes = [
            f"{name}: {_notes(one)}." for name, one in self.rivals.items() if one.notes
        ]
        if "misfit" in self._checks():
            notes.append(
                "D, A* and W* need a complete sample. The misfit is the default "
                "statistic of goodness_of_fit, which takes any."
            )
        if self.n_resamples and self._checks():
            error = 0.5 / math.sqrt(self.n_resamples)
            notes.append(
                f"Each p-value is from {self.n_resamples:,} samples, drawn from the "
                f"fit and fitted again. Its Monte Carlo error is at most {error:.2g}."
            )
        return notes


def _criteria(rival: Rival) -> list[float | None]:
    if rival.fit is None:
        return [None, None, None]
    return [rival.fit.loglik, rival.fit.aic, rival.fit.bic]


def _estimates(rival: Rival) -> str:
    """Each estimate, with any standard error in brackets, as papers print them."""
    if rival.fit is None:
        return ""
    errors, parts = rival.fit.standard_errors, []
    for name, value in rival.fit.params.items():
        bracket = f" ({errors[name]:.3g})" if math.isfinite(errors[name]) else ""
        parts.append(f"{name} = {value:.4g}{bracket}")
    return ", ".join(parts)


def _notes(rival: Rival) -> str:
    return "; ".join(note.rstrip(".") for note in rival.notes)


def _cell(value: float | None, decimals: int) -> str:
    return "–" if value is None else f"{value:.{decimals}f}"


def _no_formula(text: str) -> str:
    """Keep a spreadsheet from running text."""
    text = " ".join(text.splitlines())
    start = unicodedata.normalize("NFKC", text).lstrip()
    return f"'{text}" if start.startswith(("=", "+", "-", "@")) else text


def _saved(text: str, path: str | PathLike[str] | None) -> str:
    if path is not None:
        Path(path).write_text(text, encoding="utf-8")
    return text
