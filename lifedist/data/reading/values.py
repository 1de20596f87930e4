"""The values in a column: times with their unit, dates, counts and labels."""

import re
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array
from lifedist._units import SECONDS
from lifedist.data.reading.cells import (
    OTHER_MARK,
    Cell,
    as_text,
    fold,
    is_date,
    is_numeric,
    listed,
    take_apart,
    to_duration,
    to_number,
    to_seconds,
)
from lifedist.data.reading.columns import Column
from lifedist.data.reading.limits import check_limit
from lifedist.data.reading.match import Match
from lifedist.data.reading.questions import Answer, Question
from lifedist.data.reading.vocabulary import MISSING, UNITS

Mask = NDArray[np.bool_]
_BY_BOUNDS = "write the bounds in two columns, named lower and upper"


def read_times(
    column: Column, match: Match, skip: Mask | None = None
) -> tuple[Array, Mask, str]:
    """Return the times, which are marked as censored, and the unit. Skips are NaN."""
    mark = _decimal_mark(column, match)
    values = _plain_numbers(column, mark)
    marked = np.zeros(len(values), dtype=bool)
    plain = np.isfinite(values)
    # The first row of each form of time: "" for a bare number, a unit, or "duration".
    forms = {"": int(plain.argmax())} if plain.any() else {}
    for i in map(int, np.flatnonzero(~plain if skip is None else ~plain & ~skip)):
        value, form, marked[i] = _read_cell(column.cells[i], mark)
        if value is None or not 0 <= value < np.inf:
            raise column.bad_cell(i, _why_not(column.cells[i], value, mark))
        values[i] = value
        forms[form] = min(i, forms.get(form, i))
    if len(forms) > 1:
        first, second = sorted(forms.values())[:2]
        raise column.bad_cell(
            second,
            f"is not in the unit or form of {as_text(column.cells[first])!r}, in row "
            f"{column.row_names[first]}: write all the times in the same way",
        )
    form, given = next(iter(forms), ""), in_full(match.arguments["unit"])
    if form == "duration":
        return values / seconds_in(given, column), marked, given
    return values + 0.0, marked, agreed_unit(column, [given, form, column.unit])


def in_full(unit: str | None) -> str:
    """Spell out a unit such as "h"."""
    return UNITS.get((unit or "").lower(), unit or "")


def seconds_in(unit: str, column: Column) -> float:
    """Return the length of the unit in which durations are to be measured."""
    if not unit:
        raise column.bad_cell(
            0, "is a duration: name the unit to measure it in, such as unit='hours'"
        )
    if unit not in SECONDS:
        raise ValueError(
            f"{column} gives durations, so unit= must be one of {', '.join(SECONDS)}, "
            f"not {unit!r}"
        )
    return SECONDS[unit]


def agreed_unit(column: Column, units: list[str]) -> str:
    """Return the unit of plain numbers, which are never converted."""
    known = list(dict.fromkeys(unit for unit in units if unit in UNITS))
    if len(known) > 1:
        raise ValueError(
            f"{column} is said to be both in {known[0]} and in {known[1]}: make the "
            "names, the cells and unit= agree (only durations are converted)"
        )
    return next(filter(None, units), "")


def read_dates(columns: list[Column], match: Match) -> list[Array]:
    """Return the dates as seconds, with NaN for a gap."""
    cells = dict.fromkeys(c for column in columns for c in column.cells[~column.gaps])
    given = match.arguments["dayfirst"]
    orders = [True, False] if given is None else [given]
    readings = {order: {c: to_seconds(c, order) for c in cells} for order in orders}
    unread = {o: [c for c in cells if readings[o][c] is None] for o in orders}
    dayfirst = min(orders, key=lambda order: len(unread[order]))
    for cell in unread[dayfirst][:1]:
        column = next(column for column in columns if cell in column.cells.tolist())
        cause = "is not a date in the form of the others: write it as 2024-01-31"
        raise column.bad_cell(column.first(cell), cause)
    if not any(unread.values()):
        for cell in cells:
            if len({reading[cell] for reading in readings.values()}) > 1:
                raise Question(
                    f"in dates such as {cell!r} the day and the month could swap, and "
                    "no date in the file settles it. Which comes first?",
                    [
                        Answer("the day comes first", {"dayfirst": True}),
                        Answer("the month comes first", {"dayfirst": False}),
                    ],
                )
    found = readings[dayfirst]
    return [np.array([found.get(cell) for cell in c.cells], float) for c in columns]


def read_counts(column: Column, match: Match) -> NDArray[np.int64]:
    """Return the number of units that each row stands for."""
    counts = _numbers(column, _decimal_mark(column, match))
    with np.errstate(invalid="ignore"):
        column.refuse(
            ~((counts >= 0) & (counts % 1 == 0)),
            "is not a whole number of units: correct it, "
            "or pass count=False if the column holds no counts",
        )
    check_limit(counts.max(), "rows", f"with the counts in {column}, the table")
    check_limit(counts.sum(), "rows", f"with the counts in {column}, the table")
    return counts.astype(np.int64)


def read_groups(column: Column, size: int, notes: list[str]) -> NDArray[np.str_]:
    """Return the label of each row. ``size`` is the number of lifetimes in all."""
    column.refuse(
        column.cells == "", "is empty: fill in the group, or pass group=False"
    )
    labels = {c: as_text(c) for block in column.blocks() for c in dict.fromkeys(block)}
    # In the result, every label takes the room of the longest.
    longest = max(map(len, labels.values()))
    check_limit(longest * max(size, len(column.cells)), "characters of group labels")
    spellings: dict[str, str] = {}
    for label in labels.values():
        if (other := spellings.setdefault(fold(label), label)) != label:
            notes.append(
                f"Kept the groups {listed([other, label])} apart, though they differ "
                "only in letter case or spacing."
            )
            break
    return column.mapped(labels, f"U{longest}")


def read_unused(column: Column, match: Match) -> NDArray[Any]:
    """Return a column as floats, with NaN for its gaps, or failing that as text."""
    if column.holds == "numbers":
        mark = match.arguments["decimal"] or _first_evidence(column.head)[0]
        values = _numbers(column, mark or ",."[match.table.separator != ";"])
        gaps = set(column.cells[np.isnan(values)].tolist())
        if all(fold(as_text(cell)) in MISSING for cell in gaps):
            return values
    if column.cells.dtype != object:
        return column.cells
    return np.array(list(map(as_text, column.cells)), np.dtypes.StringDType())


def _plain_numbers(column: Column, mark: str) -> Array:
    """Read the cells that are bare numbers, and quickly. The others are NaN."""
    values = np.full(len(column.cells), np.nan)
    if column.cells.dtype == object:
        plain = np.array([type(c) in (int, float) and c >= 0 for c in column.cells])
        values[plain] = column.cells[plain]
    else:
        plain = np.strings.isdecimal(np.strings.replace(column.cells, mark, "", 1))
        plain &= ~np.strings.endswith(column.cells, ",")
        values[plain] = np.strings.replace(column.cells[plain], mark, ".")
    values[np.isinf(values)] = np.nan
    return values


def _numbers(column: Column, mark: str) -> Array:
    values = _plain_numbers(column, mark)
    others = np.isnan(values)
    texts = map(as_text, column.cells[others])
    values[others] = np.array([to_number(text, mark) for text in texts], float)
    return values


def _read_cell(cell: Cell, mark: str) -> tuple[float | None, str, bool]:
    """Return a cell's value (in seconds, for a duration), its form, and its mark."""
    if isinstance(cell, str):
        number, unit, marked = take_apart(cell)
        if (duration := to_duration(number)) is not None:
            return duration.total_seconds(), "duration", marked
        return to_number(number, mark), unit, marked
    if isinstance(cell, int | float | Decimal) and not isinstance(cell, bool):
        return float(cell), "", False
    if isinstance(cell, timedelta):
        # Dividing keeps the nanoseconds of pandas, which total_seconds drops.
        return cell / timedelta(seconds=1), "duration", False
    return None, "", False


def _why_not(cell: Cell, value: float | None, mark: str) -> str:
    text = as_text(cell)
    if value is not None:
        if value < 0:
            return (
                "is negative, but a life starts at 0: correct it, or pass time= "
                "another column. If the sign marks a survivor, write + after the time"
            )
        return "is not finite: give a survivor the age that it has reached, and a +"
    if fold(text) in MISSING:
        what = "is empty" if text == "" else "marks a missing time"
        return (
            f"{what}: fill in the time, which for a survivor is the age that it has "
            "reached. Remove the row only if the unit was never in the study"
        )
    if is_date(cell):
        return (
            "is a date, not a lifetime: pass start= and end= two columns of dates, "
            "or time= another column"
        )
    other = OTHER_MARK[mark]
    if to_number(take_apart(text)[0], other) is not None:
        return (
            f"is not a number with the decimal mark {mark!r}: correct it, "
            f"or pass decimal={other!r} if all are written so"
        )
    if re.fullmatch(r"[<≤]=?\s*[\d.,]+|[\d.,]+\s*-", text):
        return f"is left-censored: {_BY_BOUNDS}"
    if re.fullmatch(r"[(\[]?[\d.]+\s*(-|–|to|, )\s*[\d.]+[)\]]?", text):
        return f"is interval-censored: {_BY_BOUNDS}"
    if re.fullmatch(r"\d+:\d\d", text):
        return "may be hours and minutes or minutes and seconds: write it as h:mm:ss"
    if text.startswith("="):
        return (
            "is a formula with no saved result, or a summary of the column: "
            "save the workbook from a spreadsheet program, or remove the row"
        )
    if text.endswith("*"):
        return "is not a number: if it is censored, mark it with + instead"
    return (
        "is not a number: correct it, or pass time= another column, "
        "or header= the number of the row that names the columns"
    )


def _decimal_mark(column: Column, match: Match) -> str:
    """Find the decimal mark of a column, or refuse to guess between 1234 and 1.234."""
    if match.arguments["decimal"]:
        return str(match.arguments["decimal"])
    table, notes = match.table, match.notes
    mark, doubtful = _first_evidence(column.cells)
    if mark == "," and table.separator == "":
        notes.append(f"Took the commas in {column} for decimal marks.")
    if mark or not doubtful:
        return mark or "."
    for other in match.columns:
        if all(map(is_numeric, other.head)) and (
            mark := _first_evidence(other.head)[0]
        ):
            return mark

    reading = {mark: to_number(take_apart(doubtful)[0], mark) for mark in ".,"}
    mark = _likely_mark(column, table.separator)
    if not mark:
        cause = "is ambiguous. Is its mark a decimal mark or a thousands separator?"
        raise Question(
            str(column.bad_cell(column.first(doubtful), cause)),
            [Answer(f"it is {reading[m]:g}", {"decimal": m}) for m in ".,"],
        )
    if "," in doubtful or table.separator != ",":
        notes.append(
            f"Read {doubtful} as {reading[mark]:g}; "
            f"pass decimal={OTHER_MARK[mark]!r} if it is {reading[OTHER_MARK[mark]]:g}."
        )
    return mark


def _likely_mark(column: Column, separator: str) -> str:
    """Weigh a column whose every mark is as in 1,234. Return "" if it is a toss-up."""
    seen = set()
    longest_whole = ending_in_zero = 0
    for cell in column.cells:
        number = take_apart(cell)[0] if isinstance(cell, str) else ""
        if number.isdecimal():
            longest_whole = max(longest_whole, len(number))
        elif number[-4:-3] in (".", ","):
            seen.add(number[-4])
            ending_in_zero += number.endswith("0")
    if len(seen) != 1:
        return ""
    mark = seen.pop()
    # No number format writes both 450 and 1.150 as decimals: it would give 450.000,
    # or else 1.15.
    grouped = 0 < longest_whole <= 3 and ending_in_zero > 0
    likely = OTHER_MARK[mark] if grouped else mark
    if separator in (",", ";"):
        # Spreadsheets separate with semicolons where the comma is the decimal mark.
        return likely if likely == {",": ".", ";": ","}[separator] else ""
    if grouped:
        return likely if longest_whole == 3 and ending_in_zero > 1 else ""
    return "." if mark == "." and longest_whole not in (1, 2, 3) else ""


def _first_evidence(cells: Iterable[Cell]) -> tuple[str, str]:
    """Return the mark that a cell proves, and the first cell that allows both."""
    doubtful = ""
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            number = take_apart(cell)[0]
            marks = [mark for mark in ".," if to_number(number, mark) is not None]
            if len(marks) == 1:
                return marks[0], doubtful
            if marks:
                doubtful = doubtful or cell
    return "", doubtful
