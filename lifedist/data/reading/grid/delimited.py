"""From text to rows of cells."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice

from lifedist.data.reading.cells import Row, is_numeric, rows_named
from lifedist.data.reading.grid.separators import find_separator, split
from lifedist.data.reading.limits import HEAD, check_limit

_DECLARATION = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)
_LINE_END = re.compile("\r\r?\n|[\r\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_MARKUP = re.compile(r"\s*(\{|\[\s*[\[{]|<[?!]|<html|<table)", re.IGNORECASE)
_END = "\x01"


def text_rows(
    text: str,
    separator: str | None,
    decimal: str | None,
    header: int | None,
    notes: list[str],
) -> tuple[Iterator[Row], str, str]:
    """Return the rows of a text, its separator, and any doubt about the separator."""
    text = _INVISIBLE.sub("", _LINE_END.sub("\n", text))
    # One line is allowed for the header.
    check_limit(text.count("\n") - text.endswith("\n"), "rows")
    text = text.rstrip("\x00\x1a")  # padding, and the end-of-file mark of DOS
    if stray := re.search(r"[\x00-\x08]", text):
        raise ValueError(
            f"row {_row_at(text, stray)} has the control character {stray[0]!r}, so "
            "the file is damaged or is not text: save it as CSV or xlsx, "
            "or pass encoding="
        )
    if _MARKUP.match(text[:1000]):
        raise ValueError("the file is JSON, XML or HTML: save it as CSV or xlsx")
    text = _unwrapped(text)

    doubt = ""
    if declared := _DECLARATION.match(text):
        separator = declared[1] if separator is None else separator
        text = text[declared.end() :]
    if separator is None:
        lines = islice(_lines(text), header - 1 if header else 0, None)
        head = islice((line for line in lines if line.strip()), HEAD)
        separator, doubt = find_separator([s.rstrip("\n") for s in head], decimal)
    # This is how pandas writes a missing value that has no neighbours.
    if separator == "" and (gap := re.search(r'^""$', text, re.MULTILINE)):
        raise ValueError(
            f"row {_row_at(text, gap)} has an empty cell: "
            "fill in the time, or remove the row"
        )
    if separator.strip(" "):
        check_limit(text.count(separator), "cells")
    if separator in (" ", "  "):
        rows = enumerate((split(line, separator) for line in _lines(text)), start=1)
        return rows, separator, doubt
    return _quoted_rows(text, separator, notes), separator, doubt


def _row_at(text: str, match: re.Match[str]) -> int:
    return text.count("\n", 0, match.start()) + 1


def _unwrapped(text: str) -> str:
    """Take the table out of an ARFF file, or a list out of [3, 5] or c(3, 5)."""
    if data := re.search(r"(?im)^@data\b.*", text[:1_000_000]):
        above, below = text[: data.start()], text[data.end() :]
        names = re.findall(r"(?im)^\s*@attribute\s+('.*?'|\".*?\"|\S+)", above)
        table = "#\n" * above.count("\n") + ",".join(names) + below
        return re.sub(r"(?m)^%.*", "#", table).replace("'", '"')
    if re.match(r"\s*(\[|c\()\s*[\d.]", text[:1000]) and text.rstrip()[-1] in "])":
        inside = text.strip().removeprefix("c")[1:-1]
        if "[" not in inside and "(" not in inside:
            return inside.replace("\n", " ")
    return text


def _lines(text: str) -> Iterator[str]:
    # Splitting would hold a second copy of a large file.
    return (line[0] for line in re.finditer(r".*\n|.+", text))


def _quoted_rows(text: str, separator: str, notes: list[str]) -> Iterator[Row]:
    # A quotation mark left open swallows the rest of the file, and _END with it.
    lines = chain(_lines(text), [_END])
    reader = csv.reader(lines, delimiter=separator or "\0", skipinitialspace=True)
    number = 1
    long_rows = []
    try:
        for cells in reader:
            if reader.line_num > number:
                if cells[-1].endswith(_END) or _hides_a_row(cells, separator):
                    raise ValueError(f"row {number} has a quotation mark left open")
                long_rows.append(number)
            if cells != [_END]:
                yield number, list(map(str.strip, cells))
            number = reader.line_num + 1
    except csv.Error:
        raise ValueError(
            f"row {number} has a quotation mark left open, or a cell of more than "
            f"{csv.field_size_limit():,} characters; if it is many cells, "
            "pass separator="
        ) from None
    if long_rows:
        notes.append(f"A quoted cell runs over lines in {rows_named(long_rows)}.")


def _hides_a_row(cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds what looks like a whole row of data."""
    inner = (line for cell in cells for line in cell.split("\n")[1:])
    rows = (line.split(separator or "\0") for line in inner)
    return any(len(row) == len(cells) and any(map(is_numeric, row)) for row in rows)
