"""Give each cell of a printed table its verdict."""

import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from typing import Any

import numpy as np

from lifedist.audit.digits import as_value, is_number, numbers_in
from lifedist.audit.evidence import (
    AGREES,
    BORDER,
    DIFFERS,
    UNDECIDABLE,
    Entry,
    Evidence,
    Exact,
    Share,
    limit,
    most_reps,
)
from lifedist.audit.printed import Key, PrintedTable
from lifedist.audit.result import Audit
from lifedist.samples import check_count
from lifedist.simulation import Estimate

Recompute = Callable[[dict[str, Any], Any], Any]
# Two rows of fewer cells than this may well be equal for a good reason.
_LONG_ROW = 5


def audit_table(
    printed: str | os.PathLike[str] | PrintedTable,
    recompute: Recompute,
    *,
    settings: int = 1,
    reps: int | None = None,
    paper_reps: float | None = None,
    title: str = "",
    causes: Mapping[str, Recompute] | None = None,
    remark: Callable[[dict[str, Any], Any], str] | None = None,
    among: int | None = None,
) -> Audit:
    """Recompute a printed table, and say of each cell whether it agrees.

    A number agrees if it would round to the printed digits. A simulated value agrees
    unless the gap is too many standard errors of the two simulations together. "Too
    many" leaves a 1% chance that any sound cell in the table is said to differ. A
    cell that is blank, or that you cannot recompute, is undecidable.

    Parameters
    ----------
    printed : str or path
        A CSV file, or text pasted from a PDF, a spreadsheet, Markdown or LaTeX (in a
        raw string), with the headings on its first line. Keep the digits as printed:
        0.50 says more than 0.5. A cell may also be like ``1/12``, ``<0.001`` or
        ``5.1%``, which means 0.051. It may hold several numbers, as in
        ``2.796 (1.263)``, and the brackets may be on a second line.
    recompute : callable
        Called as ``recompute(row, column)``, where ``row`` is like ``{"n": 10}`` and
        ``column`` is a heading. Numbers among these come as numbers. It returns a
        number, an ``Estimate`` if it simulates, or None. For a simulated percentile
        far in a tail, ``lifedist.audit.Percentile`` is safer than an ``Estimate``.
        For a cell of several numbers, return a tuple of these in the same order.
    settings : int
        How many of the first columns name the row. One that is left blank repeats
        the row above.
    reps, paper_reps : int
        The replications behind each ``Estimate``, and behind the paper's cell. Give
        ``paper_reps=math.inf`` if the paper's values are not simulated. If the paper
        does not say, leave ``paper_reps`` out. A cell then agrees if it would for any
        number, and differs if it would even for 100. Otherwise it is undecidable,
        and its note says how many replications would explain the gap.
    title : str
        The table's name, for its caption and its CSV.
    causes : dict, optional
        Guesses at what went wrong, as ``{description: another recompute}``. A cell
        that differs gets a note of each guess that reproduces it.
    remark : callable, optional
        Called like ``recompute`` on a cell that differs. Its text joins the note.
    among : int, optional
        The number of simulated cells that share the 1%, if several tables do.

    Examples
    --------
    >>> from lifedist import Weibull
    >>> table = '''
    ... shape    0.5    0.9
    ...     1  0.693  2.303
    ...     2  0.833  1.571
    ... '''
    >>> def quantile(row, column):
    ...     return Weibull(row["shape"]).ppf(column)
    >>> audit_table(table, quantile)
    (printed | computed)
    shape                 0.5                0.9
    1      0.693 ✓ | 0.693147  2.303 ✓ | 2.30259
    2      0.833 ✓ | 0.832555  1.571 ✗ | 1.51743
    ✓ agrees: 3; ✗ differs: 1.
    """
    if not isinstance(printed, PrintedTable):
        printed = PrintedTable.read(printed, settings)
    for function in (recompute, *(causes or {}).values()):
        if not callable(function):
            raise ValueError(f"expected a function of (row, column), not {function!r}")
    if reps is not None:
        reps = check_count(reps, "reps", 2)
    if paper_reps not in (None, math.inf):
        paper_reps = check_count(paper_reps, "paper_reps", 2)

    cells = [
        _Cell(printed, key, column, reps, paper_reps)
        for key, row in printed.cells.items()
        for column in row
    ]
    found = [cell.evidence(recompute) for cell in cells]
    if among is None:
        among = max(1, sum(not isinstance(one, Exact | None) for one in chain(*found)))
    allowed = limit(check_count(among, "among"))

    rows: dict[Key, dict[str, Entry]] = {key: {} for key in printed.cells}
    for cell, evidence in zip(cells, found, strict=True):
        entry = cell.entry(evidence, allowed)
        if entry.verdict == DIFFERS:
            notes = [entry.note, *_explanations(cell, causes, allowed)]
            notes.append(cell.call(remark) if remark else "")
            entry = replace(entry, note="; ".join(filter(None, notes)))
        parts = tuple(replace(part, item=title) for part in entry.parts)
        rows[cell.key][cell.column] = replace(entry, item=title, parts=parts)
    return Audit(printed, rows, title)


@dataclass(frozen=True)
class _Cell:
    table: PrintedTable
    key: Key
    column: str
    reps: int | None
    paper_reps: float | None

    @property
    def place(self) -> str:
        names = zip(self.table.settings, self.key, strict=True)
        row = [v if isinstance(as_value(v), str) else f"{k} = {v}" for k, v in names]
        return f"{', '.join(row)}; {self.column}"

    def call(self, function: Recompute) -> Any:
        row = dict(zip(self.table.settings, map(as_value, self.key), strict=True))
        column = as_value(self.column)
        try:
            return function(row, column)
        except Exception as error:
            error.add_note(f"while recomputing row = {row}, column = {column!r}")
            raise

    @property
    def printed(self) -> str:
        return self.table.cells[self.key][self.column]

    def evidence(self, recompute: Recompute) -> list[Evidence | None]:
        """What is known of each number in the cell."""
        result = self.call(recompute)
        several = isinstance(result, tuple | list) or np.ndim(result) == 1
        values = list(result) if several else [result]
        count = len(numbers_in(self.printed))
        if not values or (len(values) > count and is_number(self.printed)):
            wanted = "one number" if count == 1 else f"at most {count} numbers"
            raise ValueError(
                f"the cell ({self.place}) is printed as {self.printed}, so it must be "
                f"recomputed as {wanted}, not {result!r}"
            )
        return [self._as_evidence(value) for value in values[:count]]

    def _as_evidence(self, value: Any) -> Evidence | None:
        if isinstance(value, Evidence | None):
            return value
        if isinstance(value, Estimate):
            if self.reps is None:
                raise ValueError(
                    f"the cell ({self.place}) is simulated, so its verdict depends on "
                    "the numbers of replications: give reps= and paper_reps=, or "
                    "reps= alone if the paper does not say"
                )
            return Share(value, self.reps, self.paper_reps)
        if not isinstance(value, str | bool | np.bool_) and np.size(value) == 1:
            try:
                return Exact(float(np.ravel(value)[0]))
            except TypeError:
                pass
        raise ValueError(
            f"the cell ({self.place}) must be recomputed as one number, an Estimate "
            f"or None, not {value!r}"
        )

    def entry(self, evidence: list[Evidence | None], allowed: float) -> Entry:
        """The cell's verdict, which is the worst of those on its numbers."""
        numbers = numbers_in(self.printed)
        if len(evidence) == 1:
            entry = _judge(self.place, self.printed, evidence[0], allowed)
            if len(numbers) > 1 and entry.verdict != UNDECIDABLE:
                note = "only its first number is checked, as no tuple was returned"
                return replace(entry, note=note)
            return entry
        parts = tuple(
            _judge(f"{self.place}; number {i}", number, one, allowed)
            for i, (number, one) in enumerate(zip_longest(numbers, evidence), start=1)
        )
        verdicts = {part.verdict for part in parts}
        notes = [
            f"number {i}: {part.note or part.verdict}"
            for i, part in enumerate(parts, start=1)
            if part.verdict != AGREES
        ]
        return replace(
            parts[0],
            setting=self.place,
            printed=self.printed,
            verdict=next(v for v in (DIFFERS, UNDECIDABLE, AGREES) if v in verdicts),
            note="; ".join(notes),
            borderline=any(part.borderline for part in parts),
            parts=parts,
        )


def _judge(
    place: str, printed: str, evidence: Evidence | None, allowed: float
) -> Entry:
    """The verdict on one printed number."""
    entry = Entry("", place, printed, "", None, UNDECIDABLE)
    if evidence is None:
        return replace(entry, note="not recomputed")
    estimate = evidence.estimate
    if math.isnan(estimate.value) or not math.isfinite(estimate.error):
        return replace(entry, note="the computed value is not a number")
    error = None if isinstance(evidence, Exact) else estimate.error
    entry = replace(entry, computed=estimate.value, error=error)
    if not is_number(printed):
        lack = "the printed cell is not a number" if printed else "blank in our copy"
        return replace(entry, note=lack)
    excess = evidence.distance(printed) - allowed
    if excess <= 0 and not isinstance(evidence, Exact) and evidence.paper_reps is None:
        most = most_reps(evidence, printed, allowed)
        if math.isinf(most):
            return replace(entry, verdict=AGREES)
        note = f"agrees if the paper ran up to {_rounded_down(most):,} replications"
        return replace(entry, note=note)
    # When the paper's error is the smaller, BORDER of ours would span every gap.
    margin = min(BORDER * evidence.noise, allowed / 2)
    verdict = DIFFERS if excess > 0 else AGREES
    return replace(entry, verdict=verdict, borderline=abs(excess) < margin)


def _rounded_down(count: float) -> int:
    """To 1, 2 or 5 times a power of ten, as papers choose their replications."""
    power = 10 ** math.floor(math.log10(count))
    return max(step * power for step in (1, 2, 5) if step * power <= count)


def _explanations(
    cell: _Cell, causes: Mapping[str, Recompute] | None, allowed: float
) -> list[str]:
    """What would have produced a cell that differs."""
    row = cell.table.cells[cell.key]
    notes = [
        description
        for description, recompute in (causes or {}).items()
        if _reproduces(cell.evidence(recompute), cell.printed, allowed)
    ]
    twin = next(key for key, other in cell.table.cells.items() if other == row)
    if twin != cell.key and len(row) >= _LONG_ROW:
        notes.append(f"repeats the row ({', '.join(twin)})")
    return notes if notes or causes is None else ["not reproduced"]


def _reproduces(guesses: list[Evidence | None], printed: str, allowed: float) -> bool:
    """Does a guess give every number of the cell for which it has a value?"""
    distances = [
        guess.distance(number)
        for guess, number in zip(guesses, numbers_in(printed), strict=False)
        if guess is not None and is_number(number)
    ]
    return bool(distances) and all(distance <= allowed for distance in distances)
