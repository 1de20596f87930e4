"""Telling the header from the titles above it and the data below it."""

import re
from collections.abc import Collection
from itertools import takewhile
from statistics import mode

from lifedist.data.reading.cells import (
    Cell,
    Row,
    as_text,
    counts_up,
    filled,
    fold,
    is_date,
    is_numeric,
    rows_named,
    shown,
)
from lifedist.data.reading.limits import HEAD
from lifedist.data.reading.vocabulary import MISSING, TYPES, UNITS, kind_of

# Such as 12O, <5 or #DIV/0!: a bad cell, which must not pass for a name.
_SPOILT_NUMBER = re.compile(
    r"[<>~≈≤≥=$€£(*\-−]*\s?[.,]?\d\S*( \S{1,2})?|[OlI][\d.,]+|#\S+[!?]|-?inf|=\S+"
)


def read_header(
    head: list[Row], named: Collection[str], wanted: int | None, notes: list[str]
) -> tuple[list[str], list[Row], list[Row]]:
    """Split the first rows into the columns' names, the rows above, and the data.

    ``named`` are the names that the caller gave, and ``wanted`` the header's row.
    """
    if wanted is None:
        top, start = _find_header(head, {fold(name) for name in named})
    elif wanted:
        numbers = [number for number, _ in head]
        if wanted not in numbers:
            raise ValueError(f"header={wanted} names an empty row, or none of the file")
        top, start = numbers.index(wanted), numbers.index(wanted) + 1
    else:
        top = start = 0
    above, lines, data = head[:top], head[top:start], head[start:]
    if len(above) > 3:
        notes.append(f"Skipped rows {above[0][0]} to {above[-1][0]}, above the data.")
    else:
        notes += [f"Skipped row {n}, above the data: {shown(c)}." for n, c in above]
    if not (lines and data):
        return [], above, data

    while data[1:] and _describes(lines[0][1], data[0][1]):
        above.append(data.pop(0))
        notes.append(f"Skipped row {above[-1][0]}, which describes the columns.")
    if wanted is None and _goes_on(lines[0][1], data):
        lines.append(data.pop(0))
    # Between spaces, a short line does not show which columns its words stand over.
    width = max(len(cells) for _, cells in lines)
    whole = [map(as_text, cells) for _, cells in lines if len(cells) == width]
    names = [" ".join(parts).strip() for parts in zip(*whole, strict=True)]
    if len(lines) > 1 or not (wanted or any(map(kind_of, names))):
        rows = rows_named([number for number, _ in lines])
        notes.append(f"Took {rows} for the header: {shown(names)}.")
    if _has_row_names([lines[-1], *data]):
        names.insert(0, "")
    elif _is_units(names, data[0][1]):
        number, cells = data.pop(0)
        notes.append(f"Took row {number} for the units of the columns.")
        units = [as_text(cell).strip("()[]-") for cell in cells] + [""] * width
        names = [f"{n} ({u})" if u else n for n, u in zip(names, units, strict=False)]
    return names, above, data


def _find_header(head: list[Row], given: set[str]) -> tuple[int, int]:
    """Return the indices of the header, if there is one, and of the row after it.

    It is the best of the last rows of words above the numbers. When in doubt a row is
    data: a title read as data brings an error, but data taken for a title are lost.
    """
    if _is_numbered_by_pandas(head):
        return 0, 1
    rows = [filled(cells) for _, cells in head]
    known = [_names_the_time(row, given) for row in rows]
    is_words = list(map(_is_words, rows, [*rows[1:], []], known))
    # A name may be a number, as when each column holds the times at one voltage.
    is_words[0] |= bool(given) and given <= {fold(as_text(cell)) for cell in rows[0]}
    # "Voltage,30" may stand above a row that names the time, and so may a lone "2024".
    is_lone = len(rows[0]) == 1 < len(rows[-1])
    above = takewhile(lambda i: not is_numeric(rows[i][0]), range(is_lone, len(rows)))
    start = next((i for i in above if is_words[i] and known[i]), int(is_words[0]))
    first = _start_of_data(head, start)
    worded = [i for i in range(first) if is_words[i]]
    if not worded:
        return 0, 0
    top = last = worded[-1]
    width = max(map(len, rows[last:]))
    for row in reversed(rows[:last]):
        below = {cell for cells in rows[top:first] for cell in cells}
        is_prose = len(row) == 1 and str(row[0]).count(" ") > 2 and not known[top - 1]
        is_key = explains(row, list(below - TYPES - UNITS.keys()))
        if is_prose or is_key or len(row) > width or any(map(_is_value, row)):
            break
        top -= 1

    def merit(i: int) -> tuple[int, ...]:
        wide = len(rows[i]) > 1
        # A ruled or an empty line follows the last row of words, or else a title.
        gap = any(number > head[i][0] + 1 for number, _ in head[i + 1 : i + 2])
        standing = gap if i == last else -gap
        # Between equals, a wide row is a header above a bad row, and a single cell
        # is a header below a title.
        return known[i] and wide, len(rows[i]), standing, known[i], -i if wide else i

    index = max((i for i in worded if i >= top), key=merit)
    # One cell at the left, above wider rows, is a title unless it is plainly a name.
    cell, *beside = head[index][1]
    is_alone = rows[index] == [cell] and all(row[1:] for row in rows[last + 1 :])
    name = fold(as_text(cell))
    is_name = known[index] and beside and (" " not in name or name in given)
    if is_alone and not (is_name or _has_row_names(head[index:])):
        return last + 1, last + 1
    return index, index + 1


def _start_of_data(head: list[Row], start: int) -> int:
    """Find the first row that has numbers where most rows do, and no prose there."""
    shapes = [tuple(map(_is_value, cells[:HEAD])) for _, cells in head]
    shape = mode([shape for shape in reversed(shapes) if any(shape)] or [()])
    for i, (_, cells) in enumerate(head[start:], start):
        due = [cell for cell, is_due in zip(cells, shape, strict=False) if is_due]
        is_prose = any(re.match(r"[^\W\d]{4}|=", as_text(cell)) for cell in due)
        if any(map(_is_value, due)) and not (is_prose or cells[len(shape) + 1 :]):
            return i
    return min(start + 1, len(head))


def explains(cells: list[Cell], names: list[Cell]) -> bool:
    """Whether a row is a line of a key, such as "X = hours on the bench"."""
    first, *rest = re.split(r" *[=:\t]| - ", "\t".join(map(as_text, filled(cells))))
    is_name = fold(first) in {fold(as_text(name)) for name in names[:HEAD]}
    return is_name and bool(rest) and not any(map(_is_value, cells))


def _is_value(cell: Cell) -> bool:
    return is_numeric(cell) or is_date(cell)


def _is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_numeric(cell)


def _describes(names: list[Cell], cells: list[Cell]) -> bool:
    """Whether a row under the header gives the columns' types, or their meanings."""
    if any(map(_is_value, cells)) or _is_units(names, cells):
        return False
    texts = [fold(as_text(cell)).strip("<>") for cell in filled(cells)]
    # A lone letter may be a code. Orange lists the values of some columns.
    are_types = TYPES.issuperset(texts) and len("".join(texts)) > 1
    are_types |= bool({"continuous", "discrete", "meta"}.intersection(texts))
    return are_types or len(" ".join(texts).split()) > 2 * len(texts) > 2


def _goes_on(names: list[Cell], data: list[Row]) -> bool:
    """Whether the row under the header is its second line, and not a bad row."""
    first, *others = (filled(cells) for _, cells in data)
    if not others or len(filled(names)) < 2 or not any(map(is_numeric, others[0])):
        return False
    is_new = {cell for cells in others for cell in cells}.isdisjoint(first)
    is_line = len(first) > 1 or data[1][0] > data[0][0] + 1
    is_names = _is_words(first, [], False) and not _is_units(names, data[0][1])
    return is_new and is_line and is_names


def _is_units(names: list[Cell], cells: list[Cell]) -> bool:
    """Whether the row under the header gives units, as in "h, -"."""
    if not all(map(_is_text, cells)):
        return False
    are_dashes = len(filled(cells)) > 1 and set(filled(cells)) == {"-"}
    return are_dashes or any(
        re.fullmatch(r"[(\[].*[^\W\d].*[)\]]", cell) or fold(cell) in UNITS
        for name, cell in zip(names, cells, strict=False)
        if kind_of(as_text(name)) in ("time", "maybe time")
    )


def _names_the_time(row: list[Cell], given: set[str]) -> bool:
    texts = filter(_is_text, row[:HEAD])
    return any(kind_of(text) == "time" or fold(text) in given for text in texts)


def _is_words(row: list[Cell], below: list[Cell], names_time: bool) -> bool:
    """Whether a row is a title or a header, and not data with a bad cell."""
    if not all(map(_is_text, row)):
        return False
    codes = [fold(cell) for cell in row]
    is_missing = codes[0] in MISSING - {"-", "–", "—"} or set(codes) <= MISSING
    is_coded = bool({"f", "s", "true", "false"} & set(codes[1:]))
    is_spoilt = is_coded or any(map(_SPOILT_NUMBER.fullmatch, row))
    is_data = is_missing or (is_spoilt and sum(map(is_numeric, below)) < 2)
    return names_time or not is_data


def _has_row_names(rows: list[Row]) -> bool:
    """Whether the header is one cell short, as R's write.table leaves it."""
    (_, header), *data = rows
    are_longer = all(len(c) == len(header) + 1 and c[-1] != "" for _, c in data)
    # Anything but counting could as well be a number that was cut at its comma.
    return bool(data) and are_longer and counts_up([cells[0] for _, cells in data])


def _is_numbered_by_pandas(head: list[Row]) -> bool:
    """Whether the first row is ",0,1", which pandas writes for unnamed columns."""
    first, *rest = map(as_text, head[0][1])
    numbered = first == "" and rest == [str(i) for i in range(len(rest))]
    return numbered and len(head) > 1 and all(row[0] != "" for _, row in head[1:])
