"""A printed table beside its recomputation: on a page, and in a file."""

import csv
import io
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Self

from lifedist._html import Markup, html_table, text_table
from lifedist.audit.digits import as_value
from lifedist.audit.evidence import AGREES, DIFFERS, UNDECIDABLE, Entry
from lifedist.audit.printed import Key, PrintedTable, find_label
from lifedist.simulation import Estimate

MARKS = {AGREES: "✓", DIFFERS: "✗", UNDECIDABLE: "?"}
COLUMNS = ("item", "setting", "printed", "computed", "error", "verdict", "note")
_MOST_NOTES = 5


@dataclass(frozen=True, repr=False)
class Audit:
    """A printed table beside its recomputation. It shows itself in a notebook."""

    printed: PrintedTable
    rows: Mapping[Key, Mapping[str, Entry]]
    title: str = ""
    verdicts: bool = True

    @property
    def entries(self) -> list[Entry]:
        """Every cell, row by row."""
        return [entry for row in self.rows.values() for entry in row.values()]

    def count(self) -> Counter[str]:
        """How many cells have each verdict."""
        return Counter(entry.verdict for entry in self.entries)

    def cell(self, *setting: object, column: object) -> Entry:
        """One cell, as in ``cell(0.1, 2, column=0.05)``."""
        key = self.printed.key(*setting)
        if key not in self.rows:
            raise ValueError(f"the row {', '.join(key)} is not among those selected")
        return self.rows[key][find_label(column, "column", self.rows[key])]

    def select(
        self, columns: Collection[object] | None = None, **settings: Collection[object]
    ) -> Self:
        """Keep some columns, and the rows with some settings, as in ``n=[5, 20]``."""
        printed = self.printed
        keep = [find_label(c, "columns", printed.columns) for c in columns or ()]
        rows = dict(self.rows)
        for name, values in settings.items():
            at = printed.settings.index(find_label(name, "setting", printed.settings))
            known = dict.fromkeys(key[at] for key in printed.cells)
            wanted = {as_value(find_label(value, name, known)) for value in values}
            rows = {k: row for k, row in rows.items() if as_value(k[at]) in wanted}
        kept = {key: {c: row[c] for c in keep or row} for key, row in rows.items()}
        return replace(self, rows=kept)

    def with_verdicts(self) -> Self:
        """The same table, with each cell's verdict marked."""
        return replace(self, verdicts=True)

    def to_csv(self) -> str:
        """One line of CSV for each number checked, with its verdict and note."""
        lines = [line for entry in self.entries for line in entry.parts or [entry]]
        return csv_text(COLUMNS, map(csv_row, lines))

    def _grid(self, show: Callable[[Entry], str]) -> tuple[list[list[str]], list[str]]:
        columns = list(next(iter(self.rows.values()), ()))
        body = [
            [", ".join(k), *map(show, row.values())] for k, row in self.rows.items()
        ]
        return body, [", ".join(self.printed.settings), *columns]

    def _mark(self, entry: Entry) -> str:
        mark = MARKS[entry.verdict] + "~" * entry.borderline
        return f" {mark}" if self.verdicts else ""

    def _summary(self) -> list[str]:
        """A key to the marks with their counts, and then the commonest notes."""
        if not self.verdicts:
            return []
        counts = self.count()
        key = [f"{mark} {v}: {counts[v]}" for v, mark in MARKS.items() if counts[v]]
        if borderline := sum(entry.borderline for entry in self.entries):
            key.append(f"~ another seed might change the verdict: {borderline}")
        notes = Counter(n for e in self.entries if e.note for n in e.note.split("; "))
        lines = [
            f"{count} {'cell' if count == 1 else 'cells'}: {note}."
            for note, count in notes.most_common(_MOST_NOTES)
        ]
        if len(notes) > _MOST_NOTES:
            lines.append("The other notes are in the CSV file.")
        return ["; ".join(key) + ".", *lines]

    def _repr_html_(self) -> str:
        def show(entry: Entry) -> str:
            printed = escape(entry.printed or "blank") + self._mark(entry)
            kind = f"ld-printed ld-{entry.verdict}" if self.verdicts else "ld-printed"
            return Markup(f'<span class="{kind}">{printed}</span><br>{shown(entry)}')

        caption = f"{self.title.removesuffix('.')}. " if self.title else ""
        caption += "In each cell the printed value stands above the computed one."
        summary = "<br>".join(map(escape, self._summary()))
        table = html_table(*self._grid(show), caption)
        return f"{table}<p><small>{summary}</small></p>" if summary else table

    def __repr__(self) -> str:
        grid = self._grid(lambda e: f"{e.printed}{self._mark(e)} | {shown(e)}")
        table = text_table(*grid, f"{self.title} (printed | computed)".strip())
        return "\n".join([table, *self._summary()])


def shown(entry: Entry) -> str:
    """An entry's computed value as text, with its error if it has one."""
    if entry.parts:
        first, *others = (shown(part) or "?" for part in entry.parts)
        return f"{first} ({'; '.join(others)})"
    if isinstance(entry.computed, str):
        return entry.computed
    if entry.error:
        return str(Estimate(entry.computed, entry.error))
    digits = sum(map(str.isdigit, entry.printed.lstrip("-0.")))
    return f"{entry.computed:.{min(max(6, digits), 15)}g}"


def csv_row(e: Entry) -> list[object]:
    """An entry's values, in the order of ``COLUMNS``."""
    note = "; ".join(filter(None, [e.note, "borderline" * e.borderline]))
    return [e.item, e.setting, e.printed, e.computed, e.error, e.verdict, note]


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Write rows as CSV, with floats to eight significant digits."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(map(_field, row) for row in rows)
    return text.getvalue()


def _field(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.8g}"
    is_text = isinstance(value, str) and isinstance(as_value(value), str)
    if is_text and str(value).lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"  # or a spreadsheet would run it as a formula
    return value
