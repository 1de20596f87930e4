"""The totals, averages and remarks that people put under their data."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from lifedist.data.reading.cells import Cell, Row, as_text, filled, fold, quoted, shown
from lifedist.data.reading.grid.header import explains
from lifedist.data.reading.grid.workbook import SUMMARY_FORMULA
from lifedist.data.reading.limits import HEAD
from lifedist.data.reading.vocabulary import SUMMARIES, TOTALS, kind_of, summary_in

_LAST_ROWS = 20
# These are also names and grades, so they mark a summary only at the very end.
_ALSO_LABELS = {"min", "max", "minimum", "maximum", "sd", "std", "count", "range"}


def without_footer(
    rows: Iterable[Row],
    head: list[Row],
    names: list[str],
    named: Collection[str],
    footer: list[Row],
) -> Iterator[Row]:
    """Yield the rows of data, and move those that follow them to ``footer``.

    ``names`` are the columns' names, and ``named`` those that the caller chose.
    """
    last: list[Row] = []
    for row in rows:
        last.append(row)
        if len(last) > _LAST_ROWS:
            yield last.pop(0)
    # A label that is used twice, such as "average", names a group.
    seen = dict([*head, *last]).values()
    uses = Counter(cell for cells in seen for cell in filled(cells)[:HEAD])
    # Under a name such as "group", "max" is a label and not a summary.
    summaries = TOTALS if kind_of("".join(filled(names)[:1])) == "group" else SUMMARIES

    def summary(cell: Cell) -> str:
        return summary_in(cell) if isinstance(cell, str) and uses[cell] == 1 else ""

    end = len(last)
    for i in reversed(range(1, len(last))):
        number, cells = last[i][0], filled(last[i][1])
        is_remark = _is_remark(cells)
        if (
            summary(cells[0]) in summaries
            or SUMMARY_FORMULA.fullmatch(as_text(cells[0]))
            or (is_remark and number > last[i - 1][0] + 1)
            or explains(cells, names)
        ):
            end = i
        # "N" ends many a summary, but also a list of units from A to N.
        elif not (is_remark or re.fullmatch(r"(?i)\W*n\W*(\(.*)?", str(cells[0]))):
            break

    chosen = set(map(fold, named))
    for number, cells in last[1:end]:
        for name, cell in zip(names or [""] * len(cells), cells, strict=False):
            is_group = kind_of(name) == "group" or fold(name) in chosen
            if not is_group and summary(cell) in SUMMARIES - _ALSO_LABELS:
                raise ValueError(
                    f"row {number}, {shown(cells)}, looks like a sum or an average of "
                    "the data: remove it and any like it. If it is a lifetime, change "
                    f"the word {quoted(cell)}, or name its column with group="
                )
    yield from last[:end]
    footer += last[end:]


def _is_remark(cells: list[Cell]) -> bool:
    first = as_text(cells[0])
    if re.match(r"(source|note|remark|comment)s?:", first, re.IGNORECASE):
        return True
    return len(cells) == 1 and bool(re.match(r"\W*[^\W\d]{2}.*[ :]", first))
