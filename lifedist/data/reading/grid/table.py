"""From rows to a table: what is data, and what stands above, between and below."""

import re
from array import array
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from statistics import mode
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist.data.reading.cells import (
    Cell,
    Row,
    as_text,
    counts_up,
    filled,
    is_numeric,
    rows_named,
    shown,
)
from lifedist.data.reading.grid.footer import without_footer
from lifedist.data.reading.grid.header import read_header
from lifedist.data.reading.limits import HEAD, check_limit
from lifedist.data.reading.vocabulary import TOTALS

_RULE = re.compile(r":?[-=_]{3,}[-=_+ ]*:?|```\w*")
_TOTALS = {form(word) for word in TOTALS for form in (str, str.upper, str.capitalize)}


@dataclass
class Table:
    """Columns of cells, of equal length. A column with no name has the name ""."""

    names: list[str]
    positions: list[int]
    cells: list[NDArray[Any]]
    row_names: Any
    # What parted the cells, if they came from text.
    separator: str = ""
    # The error to raise, unless a column is picked, if numbers may have been cut.
    doubt: str = ""
    # The titles, comments and remarks, by row.
    asides: dict[int, str] = field(default_factory=dict)


def lay_out(
    rows: Iterable[Row],
    named: Collection[str],
    header: int | None,
    notes: list[str],
    separator: str | None = None,
    doubt: str = "",
) -> Table:
    """Make a table of the data in these rows, and note every row that is left out."""
    asides: list[Row] = []
    rest = _with_content(rows, asides, notes)
    head = list(islice(rest, HEAD + (header or 0)))
    if not head:
        raise ValueError(
            "the file is empty: check that it was saved, with a time on each line"
        )
    # A list may have all its times in one row.
    check_limit(max(len(cells) for _, cells in head), "rows")
    names, above, head = read_header(head, named, header, notes)
    if not names and head and counts_up(head[0][1]) and as_text(head[0][1][0]) == "0":
        notes.append(
            f"Read row {head[0][0]} as data; remove it if it is pandas's numbering "
            "of the columns."
        )
    if not head:
        raise ValueError(
            "the file has no row with a number in it: add a row for each unit, with "
            "its time, or choose another file"
        )

    footer: list[Row] = []
    body = without_footer(chain(head, rest), head, names, named, footer)
    if len(filled(names)) <= 1 and _is_list(head):
        notes.append("Read the numbers as one list, along each row in turn.")
        body = ((number, [cell]) for number, cells in body for cell in filled(cells))
        names = filled(names) or [""]
    elif separator == "\t" and _is_lined_up_by_tabs(names, head):
        notes.append("Read each run of tabs as one.")
        names = filled(names)
        body = _without_runs(body, len(names))
    names = names or [""] * mode(len(cells) for _, cells in head)
    check_limit(len(names), "columns")
    # NumPy's strings take a quarter of the memory of Python's.
    dtype = np.dtype(object) if separator is None else np.dtypes.StringDType()
    numbers, arrays = _collect(body, len(names), dtype)
    notes += [f"Skipped row {n}, below the data: {shown(c)}." for n, c in footer]
    skipped = asides + above + footer
    remarks = {n: ", ".join(map(as_text, filled(cells))) for n, cells in skipped}
    positions = list(range(len(names)))
    return Table(names, positions, arrays, numbers, separator or "", doubt, remarks)


def _with_content(
    rows: Iterable[Row], asides: list[Row], notes: list[str]
) -> Iterator[Row]:
    """Leave out empty rows, ruled lines and comments, and keep the first as asides."""
    empty, comments = array("q"), array("q")
    last = 0
    held: Row | None = None
    for number, cells in rows:
        first = cells[0] if cells and cells[0] != "" else next(iter(filled(cells)), "")
        if first == "":
            empty.append(number)
            continue
        if isinstance(first, str) and first[0] in "#-=_:`" and _is_aside(filled(cells)):
            comments.append(number)
            asides += [(number, cells)] * (len(comments) <= HEAD)
            held = (number, cells) if first[0] == "#" else held
            continue
        if not last and held and (names := _commented_header(held[1], cells)):
            comments.remove(held[0])
            yield held[0], names
        last = number
        yield number, cells
    if skipped := [number for number in empty if number < last]:
        notes.append(f"Skipped empty {rows_named(skipped)}.")
    if comments:
        notes.append(f"Skipped comments or ruled lines in {rows_named(comments)}.")


def _is_aside(cells: list[Cell]) -> bool:
    """Whether a row is a comment or a ruled line."""
    # "#" alone heads a column of numbers, "#7" is a label and "#N/A" is a bad cell.
    is_comment = re.match(r"#(#|\s+\D|[A-Za-z][a-z])", cells[0]) or cells == ["#"]
    return bool(is_comment) or all(_RULE.fullmatch(str(cell)) for cell in cells)


def _commented_header(comment: list[Cell], below: list[Cell]) -> list[Cell]:
    """Return the names in a header such as "# time,event", as NumPy writes it."""
    names = [as_text(comment[0]).lstrip("# "), *comment[1:]]
    fits = len(names) == len(below) and any(map(is_numeric, below))
    return names if fits and not any(map(is_numeric, names)) else []


def _is_lined_up_by_tabs(names: list[str], head: list[Row]) -> bool:
    """Whether rows differ in their tabs, though each has a cell for every name."""
    rows = [cells for _, cells in head]
    places = {tuple(i for i, cell in enumerate(c) if cell) for c in [names, *rows]}
    is_full = {len(used) for used in places} == {len(filled(names))}
    return is_full and len(places) > 1 and len(set(map(len, [names, *rows]))) > 1


def _without_runs(rows: Iterable[Row], width: int) -> Iterator[Row]:
    for number, cells in rows:
        if len(filled(cells)) < width:
            raise ValueError(f"row {number} lacks a cell: {shown(cells)}. Fill it in")
        yield number, filled(cells)


def _is_list(head: list[Row]) -> bool:
    """Whether the numbers run along the rows, as when copied from a paper."""
    rows = [filled(cells) for _, cells in head]
    if len(rows) == 1 and len(rows[0]) > 2:
        return sum(map(is_numeric, rows[0])) > len(rows[0]) * 2 / 3
    if not all(is_numeric(cell) for row in rows for cell in row[:HEAD]):
        return False
    # A separator at the end of every line but the last carries the list on.
    *full, (_, last) = head
    carried = all(cells[-1] == "" and len(cells) > len(last) for _, cells in full)
    if full and carried and len(rows[0]) > 3:
        return True
    # Full lines and a short last one. A table that lacks one cell looks the same,
    # so two must be lacking, and no column may look like a flag.
    widest = max(map(len, rows))
    columns = zip(*rows[:-1], strict=False)
    flags = any({as_text(cell) for cell in cells} <= {"0", "1"} for cells in columns)
    return widest > 4 and len(rows[-1]) <= widest - 2 and not (flags and len(rows) > 2)


def _collect(
    rows: Iterator[Row], width: int, dtype: np.dtype[Any]
) -> tuple[NDArray[np.int64], list[NDArray[Any]]]:
    """Return the rows' numbers, and the columns."""
    numbers = array("q")
    blocks = []
    for first in rows:
        block: list[Cell] = []
        for number, cells in chain([first], islice(rows, 100_000 // width)):
            if len(cells) > width and filled(cells[width:]):
                raise ValueError(
                    f"row {number} has {len(cells)} cells, but the table has {width}: "
                    f"{shown(cells)}. Put quotation marks round a cell that holds "
                    "the separator, name every column, or pass separator= or header="
                )
            if (cells[0] or filled(cells)[0]) in _TOTALS:
                raise ValueError(
                    f"row {number}, {shown(cells)}, is a sum among the data: remove it"
                )
            numbers.append(number)
            block += cells if len(cells) == width else (cells + [""] * width)[:width]
        check_limit(len(numbers), "rows")
        check_limit(len(numbers) * width, "cells")
        blocks.append(np.array(block, dtype))
    return np.asarray(numbers), list(np.concatenate(blocks).reshape(-1, width).T)
