"""Read a table as a spreadsheet saved it, in whatever separator and encoding."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

from lifedist.data.reading.grid.decoding import guess_encoding
from lifedist.data.reading.grid.separators import find_separator


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    rows: dict[int, list[str]]  # by the spreadsheet's row number; as long as the header
    encoding: str


def read(
    path: Path,
    is_header: Callable[[list[str]], bool],
    what: str,
    known: Collection[str] = (),
) -> Sheet:
    """Find the table under its header. Names that are ``known`` show the code page."""
    data = path.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"{path} is a workbook or a zip. Save it as CSV")
    encoding = guess_encoding(data, known)
    text = data.decode(encoding, errors="replace").replace("\x1a", "")
    try:
        separator, _ = find_separator(text.splitlines()[:10], is_header=is_header)
        lines = io.StringIO(text, newline="")
        rows = list(csv.reader(lines, delimiter=separator.strip(" ") or ","))
    except csv.Error as error:
        raise ValueError(f"{path} cannot be read as CSV: {error}") from None
    for start, row in enumerate(rows[:10]):
        header = [cell.strip(' "\xa0') for cell in row]
        if is_header(header):
            return Sheet(header, _body(path, rows, start), encoding)
    raise ValueError(f"{path} does not have the headings of {what}")


def number(cell: str) -> float | None:
    """A mark with a decimal point or a decimal comma, or None if it is not one.

    Examples
    --------
    >>> number(" 4,5"), number("4.50"), number("4-May"), number("nan")
    (4.5, 4.5, None, None)
    """
    text = unicodedata.normalize("NFKC", cell).strip().removeprefix("'")
    text = text.replace("−", "-").replace(",", ".")
    is_number = re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]\d\d)?", text)
    return float(text) if is_number else None


def is_same(cell: str, other: str) -> bool:
    """Are two cells the same text, or the same mark?"""
    one, two = number(cell), number(other)
    return cell == other if one is None or two is None else abs(one - two) < 1e-4


def _body(path: Path, rows: list[list[str]], start: int) -> dict[int, list[str]]:
    width, body = len(rows[start]), {}
    for place, row in enumerate(rows[start + 1 :], start=start + 2):
        if "".join(row[width:]).strip():
            raise ValueError(
                f"row {place} of {path} has more cells than there are headings. Is a "
                "decimal comma outside quotes?"
            )
        if "".join(row).strip():
            body[place] = (row + [""] * width)[:width]
    return body
