"""The values in a column: times with their unit, dates, counts and labels."""

import re
from collections.abc import Iterable
from datetime import timedelta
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
_BY_BOUNDS = "-censored: write the bounds in two columns, named lower and upper"
# What people write in place of a time, and what to do about it.
_NOT_TIMES = {
    r">?\s*[-−][\d.,].*": "is negative, but a life starts at 0: correct it, or pass "
    "time= another column. If the sign marks a survivor, write + after the time",
    r"(?i)inf|[\d.,]+e\+?\d{3,}": "is not a number, as it is not finite: give a "
    "survivor the age that it has reached, and a +",
    r"[<≤]=?\s*[\d.,]+|[\d.,]+\s*-": "is left" + _BY_BOUNDS,
    r"[(\[]?[\d.]+\s*(-|–|to|, )\s*[\d.]+[)\]]?": "is interval" + _BY_BOUNDS,
    r"\d+:\d\d": "may be hours and minutes or minutes and seconds: write it as h:mm:ss",
    r"=.*": "is a formula with no saved result, or a summary of the column: "
    "save the workbook from a spreadsheet program, or remove the row",
    r".*\*": "is not a number: if it is censored, mark it with + instead",
    r".*": "is not a number: correct it, or pass time= another column, "
    "or header= the number of the row that names the columns",
}


def read_times(
    column: Column, match: Match, skip: Mask | bool = False
) -> tuple[Array, Mask]:
    """Return the times, NaN where skipped, and which are marked. Settle their unit."""
    mark = _decimal_mark(column, match)
    values = np.where(skip, np.nan, _numbers(column, mark))
    marked = np.zeros(len(values), dtype=bool)
    is_bare = (values >= 0) & np.isfinite(values)
    # The first row of each form of time: "" for a bare number, a unit, or "duration".
    forms = {"": int(is_bare.argmax())} if is_bare.any() else {}
    for i in np.flatnonzero(~(is_bare | skip)).tolist():
        value, form, marked[i] = _read_cell(column.cells[i], mark)
        if value is None or not 0 <= value < np.inf:
            raise column.bad_cell(i, _why_not(column.cells[i], mark))
        values[i] = value
        forms[form] = min(i, forms.get(form, i))
    if len(forms) > 1:
        first, second, *_ = sorted(forms.values())
        raise column.bad_cell(
            second,
            f"is not in the unit or form of {as_text(column.cells[first])!r}, in row "
            f"{column.row_names[first]}: write all the times in the same way",
        )
    form, given = next(iter(forms), ""), match.arguments["unit"]
    if form == "duration":
        match.unit = given
        return values / seconds_in(given, column), marked
    units = list(dict.fromkeys(filter(None, [match.unit, given, form, column.unit])))
    if len(known := [unit for unit in units if unit in UNITS]) > 1:
        raise ValueError(
            f"{column} is said to be both in {known[0]} and in {known[1]}: make the "
            "names, the cells and unit= agree (only durations are converted)"
        )
    match.unit = next(iter(units), "")
    return values + 0.0, marked


def seconds_in(unit: str, column: Column) -> float:
    """Return the length of the unit in which durations are to be measured."""
    if unit not in SECONDS:
        units = f"unit= must be one of {', '.join(SECONDS)}, as in unit='hours'"
        raise column.bad_cell(0, f"gives a duration, so {units}")
    return SECONDS[unit]


def read_dates(columns: list[Column], match: Match) -> list[Array]:
    """Return the dates as seconds, with NaN for a gap."""
    given = match.arguments["dayfirst"]
    texts = {cell for column in columns for cell in column.cells[~column.gaps]}
    readings = []
    for dayfirst in [True, False] if given is None else [given]:
        found = {text: to_seconds(text, dayfirst) for text in texts}
        readings.append(np.array([[*map(found.get, c.cells)] for c in columns], float))
    best, *others = sorted(readings, key=lambda dates: np.isnan(dates).sum())
    for column, dates in zip(columns, best, strict=True):
        cause = "is not a date in the form of the others: write it as 2024-01-31"
        column.refuse(np.isnan(dates) & ~column.gaps, cause)
    for other in others:
        swaps = np.argwhere(abs(other - best) > 0)
        if swaps.size and np.array_equal(np.isnan(other), np.isnan(best)):
            example = columns[swaps[0, 0]].cells[swaps[0, 1]]
            raise Question(
                f"in dates such as {example!r} the day and the month could swap, and "
                "no date in the file settles it. Which comes first?",
                [
                    Answer("the day comes first", {"dayfirst": True}),
                    Answer("the month comes first", {"dayfirst": False}),
                ],
            )
    return list(best)


def read_counts(column: Column, match: Match) -> Array:
    """Return the number of units that each row stands for."""
    counts = _numbers(column, _decimal_mark(column, match))
    column.refuse(
        ~((counts >= 0) & (counts == counts.round())),
        "is not a whole number of units: correct it, "
        "or pass count=False if the column holds no counts",
    )
    return counts


def read_groups(column: Column, size: int, notes: list[str]) -> NDArray[np.str_]:
    """Return the label of each row. ``size`` is the number of lifetimes in all."""
    column.refuse(column.cells == "", "is empty: fill it in, or pass group=False")
    labels = {cell: as_text(cell) for cell in dict.fromkeys(column.cells)}
    # In the result, every label takes the room of the longest.
    longest = max(map(len, labels.values()))
    check_limit(longest * max(size, len(column.cells)), "characters of group labels")
    spellings = {fold(label): label for label in labels.values()}
    if other := next((x for x in labels.values() if spellings[fold(x)] != x), None):
        pair = listed([other, spellings[fold(other)]])
        notes.append(f"Kept the groups {pair} apart, for their letter case or spacing.")
    return np.array([labels[cell] for cell in column.cells])


def read_unused(column: Column, match: Match) -> NDArray[Any]:
    """Return a column as floats, with NaN for its gaps, or failing that as text."""
    if column.holds == "numbers":
        mark = match.arguments["decimal"] or _first_evidence(column.head)[0]
        values = _numbers(column, mark or ",."[match.table.separator != ";"])
        gaps = set(column.cells[np.isnan(values)].tolist())
        if all(fold(as_text(cell)) in MISSING for cell in gaps):
            return values
    return np.array(list(map(as_text, column.cells)), np.dtypes.StringDType())


def _numbers(column: Column, mark: str) -> Array:
    """Return the cells that are just numbers, and NaN for the others."""
    texts = column.cells.astype(np.dtypes.StringDType(), copy=False)
    # Most cells are only digits and a mark, which NumPy reads all at once.
    is_plain = np.strings.isdecimal(np.strings.replace(texts, mark, "", 1))
    is_plain &= ~np.strings.endswith(texts, ",")
    with_points = texts if mark == "." else np.strings.replace(texts, mark, ".")
    values = np.where(is_plain, with_points, "0").astype(float)
    values[~is_plain] = [to_number(cell, mark) for cell in column.cells[~is_plain]]
    return values


def _read_cell(cell: Cell, mark: str) -> tuple[float | None, str, bool]:
    """Return a cell's value (in seconds, for a duration), its form, and its mark."""
    number, unit, marked = take_apart(as_text(cell))
    duration = cell if isinstance(cell, timedelta) else to_duration(number)
    if duration is None:
        return to_number(number if isinstance(cell, str) else cell, mark), unit, marked
    # Dividing keeps the nanoseconds of pandas, which total_seconds drops.
    return duration / timedelta(seconds=1), "duration", marked


def _why_not(cell: Cell, mark: str) -> str:
    text = as_text(cell)
    if fold(text) in MISSING:
        what = "is empty" if text == "" else "marks a missing time"
        return (
            f"{what}: fill in the time, which for a survivor is the age that it has "
            "reached. Remove the row only if the unit was never in the study"
        )
    if is_date(cell):
        return "is a date: pass start= and end= two columns of dates, or another time="
    other = OTHER_MARK[mark]
    if isinstance(cell, str) and is_numeric(cell) and _read_cell(cell, mark)[0] is None:
        return (
            f"is not a number with the decimal mark {mark!r}: correct it, "
            f"or pass decimal={other!r} if all are written so"
        )
    return next(v for form, v in _NOT_TIMES.items() if re.fullmatch(form, text, re.S))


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
        mark = _first_evidence(other.head)[0]
        if mark and all(map(is_numeric, other.head)):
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
    numbers = [take_apart(cell)[0] for cell in column.cells if isinstance(cell, str)]
    marked = [number for number in numbers if number[-4:-3] in (".", ",")]
    if len({number[-4] for number in marked}) != 1:
        return ""
    mark = marked[0][-4]
    longest_whole = max(map(len, filter(str.isdecimal, numbers)), default=0)
    ending_in_zero = sum(number.endswith("0") for number in marked)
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


def _first_evidence(column: Iterable[Cell]) -> tuple[str, str]:
    """Return the mark that a cell proves, and the first cell that allows both."""
    doubtful = ""
    for cell in column:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            number = take_apart(cell)[0]
            marks = [mark for mark in ".," if to_number(number, mark) is not None]
            if len(marks) == 1:
                return marks[0], doubtful
            if marks:
                doubtful = doubtful or cell
    return "", doubtful
