"""``read_lifetimes`` and ``column_names``."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any, Literal

from lifedist.data.reading import scope
from lifedist.data.reading.building import arguments_of_lifetimes
from lifedist.data.reading.cells import listed
from lifedist.data.reading.columns import Column, describe
from lifedist.data.reading.doubts import ask_about_the_rest
from lifedist.data.reading.grid.sources import file_name, is_table, open_table
from lifedist.data.reading.grid.table import Table
from lifedist.data.reading.match import Match
from lifedist.data.reading.matching import match_layout
from lifedist.data.reading.questions import Answer, Question
from lifedist.data.reading.second_thoughts import ask_about_the_parts
from lifedist.data.reading.vocabulary import UNITS
from lifedist.samples import Lifetimes

# The arguments that name a column, with what each column holds.
COLUMN_ARGUMENTS = {
    "time": "the times, or their lower bounds",
    "event": "codes in which 1 or yes is a failure",
    "censored": "codes in which 1 or yes is a survivor",
    "group": "the labels of the groups",
    "count": "the number of units in each row",
    "upper": "the ages by which the units had failed",
    "entry": "the ages from which they were watched",
    "survivors": "a second list of times, of units that have not failed",
    "start": "the dates on which the lives began",
    "end": "the dates of failure",
    "n_censored": "beside a count of failures, how many were last seen working",
    "n_inspected": "beside a count of failures, how many were inspected, each once",
}
# The arguments that say how to find the cells, before any has a meaning.
GRID_ARGUMENTS = ("header", "decimal", "separator", "sheet", "encoding")
Choice = str | int | Literal[False] | None


def read_lifetimes(
    path: Any,
    *,
    time: str | int | None = None,
    event: Choice = None,
    group: Choice = None,
    censored: Choice = None,
    count: Choice = None,
    upper: Choice = None,
    entry: Choice = None,
    survivors: Choice = None,
    n_censored: Choice = None,
    n_inspected: Choice = None,
    start: Choice = None,
    end: Choice = None,
    until: str | date | None = None,
    dayfirst: bool | None = None,
    ignore: str | int | Sequence[str | int] | bool | None = None,
    header: int | None = None,
    failed: object = None,
    left_censored: object = None,
    unit: str | None = None,
    decimal: str | None = None,
    separator: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> Lifetimes:
    r"""Read lifetimes from a CSV or text file, a workbook or a DataFrame.

    Most files need no argument but the path. Where a file can be read in two ways,
    the error names the argument that settles it.

    Parameters
    ----------
    path : path, file object, DataFrame or Series
        The table. A file object, binary or text, is read from its start and left
        open. An array of numbers or timedeltas, and SciPy's ``CensoredData``, are
        taken too. A workbook may be xlsx, xls or ods, and any file gzipped.
    time : str or int, optional
        The column of times, by name or by position from 0. A time that ends in
        ``+`` is censored. By default, each column is found from its name or values.
    event : str, int or False, optional
        The column in which 1, true or yes marks a failure; False if there is none.
        A column with a name such as "censored" keeps its opposite sense.
    group : str, int or False, optional
        The column of group labels; False if there is none.
    censored : str, int or False, optional
        In place of ``event``, a column in which 1, true or yes marks a censored time.
    count : str, int or False, optional
        The column that gives the number of units in each row; False if there is none.
    upper : str, int or False, optional
        The column of ages by which the units had failed, empty or ``inf`` for a
        survivor. ``time`` is then the column of lower bounds.
    entry : str, int or False, optional
        The column of ages (or, with ``start``, dates) at which watching began.
    survivors : str, int or False, optional
        A second list of times, beside the failures, for units that have not failed.
    n_censored, n_inspected : str or int, optional
        Beside a ``count`` of failures, the column of how many units were last seen
        working at that time; or of how many were inspected at that age, each once.
    start, end : str, int or False, optional
        The columns of dates between which each unit lived. A unit with no ``end`` has
        not failed. Readings of a clock or an odometer will do too. With ``time``
        in place of ``start``, ``end`` says only which units have failed.
    until : str or date, optional
        The day that observation ended, as in ``"2024-06-30"``, or a column of them.
    dayfirst : bool, optional
        Whether 01/02/2024 is the first of February.
    ignore : column, list of columns or True, optional
        Columns to leave out without a question or a warning; True for all left over.
    header : int or False, optional
        The row that names the columns, counted from 1; False if there is none.
    failed : code or list of codes, optional
        What marks a failure in the event column. Any other code is then censored.
    left_censored : code or list of codes, optional
        What marks a unit that had failed at some unknown age before its time.
    unit : str, optional
        The unit of time. Durations need one, and are converted to it. Dates give
        days unless told otherwise. Numbers are never converted.
    decimal : {".", ","}, optional
        The decimal mark.
    separator : str, optional
        The character between cells: ``" "`` for any spaces, ``""`` for one column.
    sheet : str or int, optional
        The sheet of a workbook, by name or by position from 0.
    encoding : str, optional
        The encoding of a text file, such as ``"cp1250"``.

    Returns
    -------
    Lifetimes
        In the order of the file. Its ``columns`` say what was understood, and its
        ``notes`` list whatever was skipped or assumed. Columns that were left out
        are in ``unused``, and are named in a warning from the logger "lifedist".

    Raises
    ------
    ValueError
        If the source is ambiguous, has a bad cell, or is past a limit: 10 million
        rows, 50 million cells, 500 MB, or 200 MB for a workbook once unpacked.
    OSError
        If the file cannot be opened.

    See Also
    --------
    column_names : The columns that there are to choose from.

    Examples
    --------
    >>> from io import StringIO
    >>> data = read_lifetimes(StringIO("Pumps\nTime (h);State\n12,5;F\n40;S\n"))
    >>> data.time, data.event, data.unit
    (array([12.5, 40. ]), array([ True, False]), 'hours')
    >>> data.columns["event"]
    'State (F = failed; S = censored)'
    >>> data.notes
    ("Skipped row 1, above the data: 'Pumps'.",)

    A status of 1 or 2 could be meant either way, so say which is a failure:

    >>> read_lifetimes(StringIO("days,status\n30,2\n45,1\n"), failed=2).event
    array([ True, False])
    """
    arguments = dict(locals())
    del arguments["path"]
    if unit is not None and not isinstance(unit, str):
        raise ValueError(f"unit must be text, such as 'hours', not {unit!r}")
    if not (dayfirst is None or isinstance(dayfirst, bool)):
        raise ValueError(f"dayfirst must be True or False, not {dayfirst!r}")
    if not is_table(path):
        return _from_values(path, arguments.pop("unit"), arguments)
    arguments["unit"] = UNITS.get((unit or "").lower(), unit or "")
    return Lifetimes(**_read(path, arguments), source=file_name(path))


def _read(source: Any, arguments: dict[str, Any]) -> dict[str, Any]:
    """The pipeline. Its table is freed before ``Lifetimes`` copies the values."""
    notes: list[str] = []
    keys = [arguments[name] for name in COLUMN_ARGUMENTS]
    named = [key for key in keys if isinstance(key, str)]
    options = {name: arguments[name] for name in GRID_ARGUMENTS}
    table = open_table(source, notes, named, **options)
    columns = describe(table)
    try:
        match, records = _interpret(table, columns, arguments, notes)
    except Question as question:
        question.readings = _sound(question.readings, table, columns, arguments)
        raise
    unused = [c for c in match.rest if not (c.numbers_the_rows and "label" in c.says)]
    if unused and arguments["ignore"] is not True:
        logging.getLogger("lifedist").warning(
            "%s: did not use %s. If that is right, name them in ignore= to stop this "
            "warning.",
            file_name(source) or "read_lifetimes",
            listed((column.key for column in unused), most=30),
        )
    return records


def _interpret(
    table: Table, columns: list[Column], arguments: dict[str, Any], notes: list[str]
) -> tuple[Match, dict[str, Any]]:
    layout, match = match_layout(Match(table, columns, arguments, notes, list(columns)))
    if match.is_coded and not match.events:
        raise ValueError("a code needs a column of codes: pass event=")
    is_wary = arguments["ignore"] is not True
    if is_wary:
        scope.refuse_the_unreadable(match)
        ask_about_the_rest(match)
        ask_about_the_parts(match)
    records = layout.build(match)
    if is_wary:
        scope.refuse_repairs(match, records)
        scope.refuse_unlisted_survivors(match, records)
    return match, arguments_of_lifetimes(match, records)


def _sound(
    readings: list[Answer], table: Table, columns: list[Column], given: dict[str, Any]
) -> list[Answer]:
    """Try each reading, and keep those that give lifetimes or a further question."""
    sound = []
    for reading in readings:
        with suppress(ValueError):
            with suppress(Question):
                _interpret(table, columns, given | reading.arguments, [])
            sound.append(reading)
    # A slip in one cell must not leave dismissing the column as the only choice.
    if all(reading.is_denial for reading in sound):
        return readings[:1] + [one for one in readings[1:] if one.is_denial]
    return sound


def column_names(
    source: Any,
    *,
    header: int | None = None,
    decimal: str | None = None,
    separator: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> list[str | int]:
    r"""List the columns of a table, as ``time=`` and the like accept them.

    Parameters
    ----------
    source : path, file object, DataFrame or Series
        The table. A file object is left ready to be read again.
    header, decimal, separator, sheet, encoding : optional
        As in `read_lifetimes`.

    Returns
    -------
    list of str or int
        The name of each column, or its position from 0 if it has no name or shares
        it with another.

    Examples
    --------
    >>> from io import StringIO
    >>> column_names(StringIO("Hours,Batch\n12.5,A\n"))
    ['Hours', 'Batch']
    >>> column_names(StringIO("12.5,A\n"))
    [0, 1]
    """
    if not is_table(source):
        raise ValueError(f"a {type(source).__name__} is not a file or a DataFrame")
    options: dict[str, Any] = {"sheet": sheet, "encoding": encoding, "header": header}
    table = open_table(source, [], (), decimal=decimal, separator=separator, **options)
    return [column.key for column in describe(table)]


def _from_values(values: Any, unit: str | None, others: dict[str, Any]) -> Lifetimes:
    if given := [name for name, value in others.items() if value is not None]:
        raise ValueError(
            f"{listed(given)} can be given only with a file or a DataFrame, not with "
            f"a {type(values).__name__}: for arrays, use Lifetimes(time, event, group)"
        )
    if not isinstance(values, Lifetimes):
        return Lifetimes(values, unit=unit or "")
    if unit and values.unit not in ("", unit):
        raise ValueError(f"unit={unit!r} is given, but these are in {values.unit}")
    return replace(values, unit=unit or values.unit)
