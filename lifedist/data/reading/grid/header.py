"""Telling the header from the titles above it and the data below it."""

import re
from collections.abc import Collection
from itertools import groupby, takewhile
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
        key = _length_of_key(head)
        top, start = (key + i for i in _find_header(head[key:], named))
    elif wanted:
        numbers = [number for number, _ in head]
        if wanted not in numbers:
            raise ValueError(f"header={wanted} names an empty row, or none of the file")
        top, start = numbers.index(wanted), numbers.index(wanted) + 1
    else:
        top = start = 0
    if top < start:
        head = _without_descriptions(head, start, notes)
    if wanted is None:
        top, start = _under_prose(head, top, start) or (top, start)
    above, lines, data = head[:top], head[top:start], head[start:]
    if len(above) > 3:
        notes.append(f"Skipped rows {above[0][0]} to {above[-1][0]}, above the data.")
    else:
        notes += [f"Skipped row {n}, above the data: {shown(c)}." for n, c in above]
    if not (lines and data):
        return [], above, data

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


def _find_header(head: list[Row], named: Collection[str]) -> tuple[int, int]:
    """Return the indices at which the header, if there is one, and the data start.

    When in doubt a row is data: a title read as data brings an error, but data taken
    for a title would be lost.
    """
    rows = [filled(cells) for _, cells in head]
    given = {fold(name) for name in named}
    if _is_numbered_by_pandas(head):
        return 0, 1
    known = [_names_the_time(row, given) for row in rows]
    is_words = [
        _is_words(row, below, names_time)
        for row, below, names_time in zip(rows, [*rows[1:], []], known, strict=True)
    ]
    # A name may be a number, as when each column holds the times at one voltage.
    if given and given <= {fold(as_text(cell)) for cell in rows[0]}:
        is_words[0] = True

    def merit(i: int) -> tuple[bool, int, bool, bool, int]:
        wide = len(rows[i]) > 1
        set_apart = any(is_words[i + 1 : i + 2]) and head[i + 1][0] > head[i][0] + 1
        # Between equals, a wide row is a header above a bad row, and a single cell
        # is a header below a title.
        return (
            known[i] and wide,
            len(rows[i]),
            not set_apart,
            known[i],
            -i if wide else i,
        )

    def may_precede(i: int) -> bool:
        # "Voltage,30" may stand above the header, and so may a lone "2024".
        is_lone = i == 0 and len(rows[0]) == 1 < len(rows[-1])
        return is_words[i] or is_lone or not is_numeric(rows[i][0])

    candidates = []
    top = takewhile(may_precede, range(len(rows)))
    for words, group in groupby(top, is_words.__getitem__):
        run = list(group)
        best = max(run, key=merit)
        if words and (run[0] == 0 or known[best]):
            candidates.append(best)
    if not candidates:
        return 0, 0
    index = max(candidates, key=lambda i: (merit(i)[0], known[i]))

    # One cell at the left, above wider rows, is a title unless it is plainly a name.
    first, *beside = head[index][1]
    end = next((i for i in range(index, len(rows)) if len(rows[i]) > 1), len(rows))
    is_wider = end == index + 1 or (end < len(rows) and all(is_words[index:end]))
    is_alone = is_wider and rows[index] == [first] and all(r[1:] for r in rows[end:])
    name = fold(as_text(first))
    is_name = known[index] and beside and (" " not in name or name in given)
    if is_alone and not (is_name or _has_row_names(head[index:])):
        return end, end
    return index, index + 1


def explains(cells: list[Cell], names: list[Cell]) -> bool:
    """Whether a row is a line of a key, such as "X = hours on the bench"."""
    first, *rest = re.split(r" *[=:\t]| - ", "\t".join(map(as_text, filled(cells))))
    is_name = fold(first) in {fold(as_text(name)) for name in names[:HEAD]}
    return is_name and bool(rest) and _has_no_values(cells)


def _has_no_values(cells: list[Cell]) -> bool:
    return not any(is_numeric(cell) or is_date(cell) for cell in cells)


def _length_of_key(head: list[Row]) -> int:
    """Count the rows down to the end of any key to the names in the header."""
    rows = list(takewhile(_has_no_values, (cells for _, cells in head)))
    for i in reversed(range(len(rows))[-4:]):  # the header is among the last few
        lines = [j for j in range(i) if explains(rows[j], rows[i])]
        if len(lines) > 1 or any("=" in shown(rows[j]) for j in lines):
            return lines[-1] + 1
    return 0


def _without_descriptions(head: list[Row], start: int, notes: list[str]) -> list[Row]:
    """Leave out the rows under the header that give the columns' types or meanings."""
    names = head[start - 1][1]
    skipped = []
    for number, cells in takewhile(lambda row: _has_no_values(row[1]), head[start:]):
        texts = [fold(as_text(cell)).strip("<>") for cell in filled(cells)]
        # A lone letter may be a code. Orange lists the values of some columns.
        are_types = TYPES.issuperset(texts) and len("".join(texts)) > 1
        are_types |= bool({"continuous", "discrete", "meta"}.intersection(texts))
        are_phrases = len(" ".join(texts).split()) > 2 * len(texts) > 2
        if are_types or (
            are_phrases and len(cells) == len(names) and not _is_units(names, cells)
        ):
            skipped.append(number)
    if skipped:
        notes.append(f"Skipped {rows_named(skipped)}, describing the columns.")
    return [row for row in head if row[0] not in skipped]


def _under_prose(head: list[Row], top: int, start: int) -> tuple[int, int] | None:
    """Look again, up from the first row of numbers, if words stand above that row."""
    rows = [cells for _, cells in head]
    shapes = [tuple(map(is_numeric, cells[:HEAD])) for cells in rows]
    shape = mode([shape for shape in reversed(shapes) if any(shape)] or [()])

    def is_data(cells: list[Cell]) -> bool:
        due = [cell for cell, is_due in zip(cells, shape, strict=False) if is_due]
        is_prose = any(re.match(r"[^\W\d]{4}|=", as_text(cell)) for cell in due)
        return any(map(is_numeric, due)) and not (is_prose or cells[len(shape) + 1 :])

    first = next((i for i in range(start, len(rows)) if is_data(rows[i])), start)
    if first == start or (top < start and _is_units(rows[top], rows[start])):
        return None
    last = filled(rows[first - 1])
    below = {cell for cells in rows[first:] for cell in cells}
    if not _is_words(last, [], False) or below.intersection(last):
        return None
    is_set_apart = head[first][0] > head[first - 1][0] + 1
    if first - start == 1 and top < start and (len(last) > 1 or is_set_apart):
        return (top, first) if len(filled(rows[top])) > 1 else (start, first)
    between = (" ".join(map(as_text, cells)) for cells in rows[top : first - 1])
    if not any(len(line.split()) > 3 for line in between) or first - start < 2:
        return None
    second_last = filled(rows[first - 2])
    is_stacked = len(last) < len(second_last) == len(shape)
    return first - 1 - (is_stacked and _is_words(second_last, [], False)), first


def _is_units(names: list[Cell], cells: list[Cell]) -> bool:
    """Whether the row under the header gives units, as in "h, -"."""
    if not all(isinstance(cell, str) and not is_numeric(cell) for cell in cells):
        return False
    if len(filled(cells)) > 1 and set(filled(cells)) == {"-"}:
        return True
    return any(
        re.fullmatch(r"[(\[].*[^\W\d].*[)\]]", cell) or fold(cell) in UNITS
        for name, cell in zip(names, cells, strict=False)
        if kind_of(as_text(name)) in ("time", "maybe time")
    )


def _names_the_time(row: list[Cell], given: set[str]) -> bool:
    texts = (
        cell for cell in row[:HEAD] if isinstance(cell, str) and not is_numeric(cell)
    )
    return any(kind_of(text) == "time" or fold(text) in given for text in texts)


def _is_words(row: list[Cell], below: list[Cell], names_time: bool) -> bool:
    """Whether a row is a title or a header, and not data with a bad cell."""
    if not all(isinstance(cell, str) and not is_numeric(cell) for cell in row):
        return False
    if names_time:
        return True
    codes = [fold(cell) for cell in row]
    if codes[0] in MISSING - {"-", "–", "—"} or set(codes) <= MISSING:
        return False
    if sum(map(is_numeric, below)) > 1:
        return True
    is_coded = len(row) > 1 and bool({"f", "s", "true", "false"} & set(codes[1:]))
    return not (is_coded or any(_SPOILT_NUMBER.fullmatch(cell) for cell in row))


def _has_row_names(rows: list[Row]) -> bool:
    """Whether the header is one cell short, as R's write.table leaves it."""
    (_, header), *data = rows
    if not data or any(len(cells) != len(header) + 1 for _, cells in data):
        return False
    firsts = [as_text(cells[0]) for _, cells in data]
    if any(cells[-1] == "" for _, cells in data):
        return False
    # Anything but counting could as well be a number that was cut at its comma.
    return counts_up(firsts)


def _is_numbered_by_pandas(head: list[Row]) -> bool:
    """Whether the first row is ",0,1", which pandas writes for unnamed columns."""
    first, *rest = map(as_text, head[0][1])
    numbered = first == "" and rest == [str(i) for i in range(len(rest))]
    return numbered and len(head) > 1 and all(row[0] != "" for _, row in head[1:])
