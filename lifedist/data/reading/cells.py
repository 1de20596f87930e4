"""One cell: read as a number, a duration, a date or a code, or quoted in a message."""

import re
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

from dateutil.parser import parse

from lifedist.data.reading.vocabulary import UNITS

# A cell is text without spaces around it, and "" if it is empty. Workbooks and
# DataFrames also have numbers, truth values, durations and dates.
Cell = Any
# A row is its number in the file, and its cells.
Row = tuple[int, list[Cell]]

OTHER_MARK = {".": ",", ",": "."}
_SPACERS = " \u00a0\u202f\u2009'’"


def _pattern(mark: str) -> re.Pattern[str]:
    point, gap = re.escape(mark), f"[{OTHER_MARK[mark]}{_SPACERS}]"
    thousands = rf"[1-9]\d{{0,2}}(?:{gap}\d{{3}})+(?![eE])"
    lakhs = rf"[1-9]\d?(?:{gap}\d\d)+{gap}\d{{3}}"
    digits = rf"(?:\d+|{thousands}|{lakhs})(?:{point}\d+)?|{point}\d+"
    if mark == ".":
        digits += r"|\d+\."
    return re.compile(rf"[+\-−]?(?:{digits})(?:[eE][+-]?\d+)?")


_NUMBER = {mark: _pattern(mark) for mark in ".,"}
_TO_PYTHON = {
    mark: str.maketrans(mark + "−", ".-", OTHER_MARK[mark] + _SPACERS) for mark in ".,"
}
_CLOCK = re.compile(
    r"(?:(\d{1,7}) days?,? ?)?(\d{1,9}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)"
)
_WITH_UNIT = re.compile(r"(.*\d)\s?([^\W\d]+)")
_DATE = re.compile(
    r"\d{1,4}([-/.])\w{1,3}\1\d{1,4}(?![\d.;|]|,\d)"  # 2024-01-31, 31.1.24, 31-Jan-24
    r"|(\d\d?\.? [^\W\d]{3,9}\.?|[^\W\d]{3,9}\.? \d\d?),? \d{4}\b"  # Jan 31, 2024
)
_DAY_AND_MONTH = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.]")


def to_number(text: Cell, mark: str) -> float | None:
    """Read a number that has ``mark`` as its decimal mark, or return None.

    Examples
    --------
    >>> to_number("1.234,5", ","), to_number("1.234,5", ".")
    (1234.5, None)
    """
    if not isinstance(text, str):  # a workbook's own number has no mark to mistake
        text, mark = str(text), "."
    if _NUMBER[mark].fullmatch(text):
        return float(text.translate(_TO_PYTHON[mark]))
    return None


def to_duration(text: str) -> timedelta | None:
    """Read a duration such as 36:30:00 or "1 days 12:30:00", or return None."""
    if clock := _CLOCK.fullmatch(text):
        d, h, m, s = (float(part.replace(",", ".")) for part in clock.groups("0"))
        return timedelta(days=d, hours=h, minutes=m, seconds=s)
    return None


def take_apart(text: str) -> tuple[str, str, bool]:
    """Split a time into its number, its unit, and whether it is marked as censored.

    Examples
    --------
    >>> take_apart("12.5 h+")
    ('12.5', 'hours', True)
    """
    text = text.replace("．", ".").replace("＋", "+")  # as typed in East Asia
    number = text.removesuffix("+").removeprefix(">")
    censored = number != text
    number = number.strip()
    parts = _WITH_UNIT.fullmatch(number) if number[-1:].isalpha() else None
    # A lone capital is more likely a code: "12 S" is a suspension, not seconds.
    if parts and (unit := parts[2].lower() if parts[2][1:] else parts[2]) in UNITS:
        return parts[1], UNITS[unit], censored
    return number, "", censored


def is_numeric(cell: Cell) -> bool:
    """Whether a cell could be a time, with either decimal mark."""
    if not isinstance(cell, str):
        return isinstance(cell, int | float | timedelta) and not isinstance(cell, bool)
    if cell.replace(".", "", 1).isdecimal():
        return True  # most cells, and much the quickest
    number = take_apart(cell)[0]
    return any(form.fullmatch(number) for form in (*_NUMBER.values(), _CLOCK))


def is_date(cell: Cell) -> bool:
    """Whether a cell holds a date, as such or as text."""
    return bool(_DATE.match(as_text(cell))) and not is_numeric(cell)


def to_seconds(cell: Cell, dayfirst: bool) -> float | None:
    """Read a date as seconds since 1970, or return None.

    Examples
    --------
    >>> to_seconds("02/01/1970", dayfirst=True), to_seconds("13/01/70", dayfirst=False)
    (86400.0, None)
    """
    text = as_text(cell)
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        if not is_date(text):
            return None
        pair = _DAY_AND_MONTH.match(text)
        try:
            moment = parse(text, dayfirst=dayfirst and bool(pair), ignoretz=True)
        except (ValueError, OverflowError):
            return None
        # dateutil swaps day and month unasked, if that makes a date of the text.
        if pair and moment.month != int(pair[2 if dayfirst else 1]):
            return None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def code(cell: Cell) -> str:
    """Reduce a cell to its code, so that "Run-out" is "run out" and "1,0" is "1"."""
    text = re.sub(r"(?<=[^\W\d])[-_](?=[^\W\d])", " ", fold(as_text(cell)))
    return re.sub(r"^\+?(-?\d+)[.,]0{0,2}$|^([01])[.,]0+(e\+?0+)?$", r"\1\2", text)


def as_text(cell: Cell) -> str:
    """Write a cell as a spreadsheet shows it: 2.0 is "2"."""
    return str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def fold(text: str) -> str:
    """Remove the differences of letter case and spacing."""
    return " ".join(text.casefold().split())


def filled(cells: list[Cell]) -> list[Cell]:
    """Return the cells that are not empty."""
    return [cell for cell in cells if cell != ""]


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether the cells run 1, 2, 3, ... or 0, 1, 2, ..."""
    first = int(bool(cells) and as_text(cells[0]) == "1")
    return all(as_text(cell) == str(i) for i, cell in enumerate(cells, start=first))


def quoted(value: object) -> str:
    """Quote a value for a message, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= 70 else f"{text[:66]}...{text[-1]}"


def shown(cells: list[Cell]) -> str:
    """Quote a row for a message."""
    return quoted(", ".join(map(as_text, filled(cells))))


def listed(values: Iterable[object], most: int = 8) -> str:
    """Quote several values for a message."""
    items = list(values)
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(quoted(item) for item in items[:most]) + more


def rows_named(numbers: Sequence[int]) -> str:
    """Name rows for a note, as in "rows 2, 5"."""
    return f"row{'s' * (len(numbers) > 1)} {listed(numbers)}"
