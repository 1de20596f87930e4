"""From an xlsx, xls or ods workbook to rows of cells, by python-calamine."""

import io
import math
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from itertools import islice
from typing import Any
from xml.etree import ElementTree

from lifedist.data.reading.cells import Cell, Row, filled, fold, is_numeric, listed
from lifedist.data.reading.limits import HEAD, check_limit
from lifedist.data.reading.questions import Answer, Question
from lifedist.data.reading.vocabulary import kind_of

ZIP, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A formula such as =SUM(B2:B20), which is a summary if it stands in column B.
SUMMARY_FORMULA = re.compile(
    r"=(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|MIN|MAX|COUNTA?|STDEV[.A-Z]*)"
    r"\((?:\d+,)?\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)"
)


class _Workbook:
    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineWorkbook

        self.parts: dict[str, str] = {}  # the XML file of each sheet of an xlsx
        if data.startswith(ZIP):
            with _damage_reported():
                self.archive = zipfile.ZipFile(io.BytesIO(data))
            # zipfile never unpacks more than the size that a part declares.
            unpacked = sum(part.file_size for part in self.archive.infolist())
            check_limit(unpacked, "bytes when unpacked", "the workbook")
            if not {"xl/workbook.xml", "content.xml"} & set(self.archive.namelist()):
                raise ValueError(
                    "the file is a zip archive or a document (such as xlsb or docx), "
                    "not a workbook that can be read: unpack it, or save it as xlsx"
                )
        with _damage_reported():
            self.book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            if data.startswith(ZIP) and "xl/workbook.xml" in self.archive.namelist():
                self.parts = _sheet_parts(self.archive)
        sheets = [s for s in self.book.sheets_metadata if "WorkSheet" in str(s.typ)]
        self.titles = [sheet.name for sheet in sheets]
        self.hidden = [s.name for s in sheets if "Hidden" in str(s.visible)]

    def rows(self, title: str) -> Iterator[Row]:
        """Yield the rows of a sheet, all of the same length."""
        unseen: dict[int, dict[int, str]] = {}
        height = width = 0
        if self.parts:
            with _damage_reported(), self.archive.open(self.parts[title]) as xml:
                unseen, height, width = _what_calamine_hides(xml)
        # calamine sets memory aside for the whole rectangle, so check that first.
        check_limit(height - 1, "rows", f"the sheet {title!r}")
        check_limit(height * width, "cells", f"the sheet {title!r}")
        with _damage_reported():
            sheet = self.book.get_sheet_by_name(title)
        values = sheet.iter_rows() if sheet.start else iter(())
        margin = [""] * sheet.start[1] if sheet.start else []
        for number in range(1, max(height, sheet.end[0] + 1 if sheet.end else 0) + 1):
            cells = margin + [_plain(value) for value in next(values, [])]
            cells += [""] * (width - len(cells))
            for position, text in unseen.get(number, {}).items():
                cells[position] = text
            yield number, cells

    def promise(self, title: str) -> int:
        """Rank a sheet: 0 if empty, 1 for words, 2 for numbers, 3 if it names times."""
        cells = [c for _, row in islice(self.rows(title), HEAD) for c in filled(row)]
        has_numbers = any(is_numeric(c) or str(c).startswith("=") for c in cells)
        if not has_numbers or title in self.hidden:
            return int(bool(cells))
        return 2 + any(isinstance(c, str) and kind_of(c) == "time" for c in cells)


def workbook_rows(
    data: bytes, sheet: str | int | None, notes: list[str]
) -> Iterator[Row]:
    """Return the rows of the sheet that is wanted, or that holds the times."""
    book = _Workbook(data)
    rows = book.rows(_choose_sheet(book, sheet, notes))
    return rows if book.parts else _without_bare_totals(list(rows))


@contextmanager
def _damage_reported() -> Iterator[None]:
    # zipfile, zlib, the XML parser and calamine each have errors of their own.
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        raise ValueError(
            "the workbook is damaged, or has a password, or is a very old xls file "
            f"({error}): save it again as xlsx or CSV"
        ) from error


def _choose_sheet(book: _Workbook, wanted: str | int | None, notes: list[str]) -> str:
    if wanted is not None:
        if type(wanted) is int and 0 <= wanted < len(book.titles):
            return book.titles[wanted]
        for title in book.titles:
            if isinstance(wanted, str) and fold(wanted) == fold(title):
                return title
        raise ValueError(f"sheet={wanted!r} is not one of {listed(book.titles, 30)}")
    if not book.titles:
        raise ValueError("the workbook has no sheet of cells")
    if len(book.titles) == 1:
        return book.titles[0]

    promise = {title: book.promise(title) for title in book.titles}
    best = [title for title in promise if promise[title] == max(promise.values())]
    if len(best) > 1 and promise[best[0]]:
        raise Question(
            f"any of the sheets {listed(best, most=30)} could hold the data. "
            "Which should sheet= name?",
            [Answer(f"all the units are in {t!r}", {"sheet": t}) for t in best[:8]],
            "If one has the failures and another the survivors, copy both to one.",
        )
    if others := [title for title in promise if promise[title] and title != best[0]]:
        notes.append(
            f"Read the sheet {best[0]!r} and not {listed(others)}; "
            "pass sheet= for another."
        )
    return best[0]


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.attrib["Target"] for link in links}
    parts = {}
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        path = next(targets[v] for k, v in sheet.items() if k.endswith("}id"))
        parts[sheet.attrib["name"]] = path[1:] if path[0] == "/" else f"xl/{path}"
    return parts


def _what_calamine_hides(xml: Any) -> tuple[dict[int, dict[int, str]], int, int]:
    """Return a sheet's errors and telling formulas by row and position, and its size.

    calamine gives an empty cell for an error or a formula that was never calculated,
    whose row could then be lost; and a plain number for the sum of a column.
    """
    unseen: dict[int, dict[int, str]] = {}
    number = height = width = 0
    for _, row in ElementTree.iterparse(xml):
        if not row.tag.endswith("}row"):
            continue
        space = row.tag.removesuffix("row")
        number, column = int(row.get("r", number + 1)), 0
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")
            column = _column_number(letters) or column + 1
            if not len(cell):
                continue
            height, width = max(height, number), max(width, column)
            value, formula = cell.findtext(space + "v"), cell.findtext(space + "f")
            text = value if cell.get("t") == "e" else None
            if formula is not None:
                summary = SUMMARY_FORMULA.fullmatch("=" + formula)
                has_result = value or cell.get("t") == "str"
                if not has_result or (summary and summary[1] == letters):
                    text = "=" + formula
            if text:
                unseen.setdefault(number, {})[column - 1] = text
        row.clear()
    return unseen, height, width


def _column_number(letters: str) -> int:
    digits = [ord(letter) - ord("A") + 1 for letter in reversed(letters)]
    return sum(digit * 26**place for place, digit in enumerate(digits))


def _without_bare_totals(rows: list[Row]) -> Iterator[Row]:
    """Refuse an unlabelled total, whose formula an xls or ods file does not show."""
    used = [row for row in rows if filled(row[1])]
    for i in range(max(len(used) - 5, 1), len(used)):
        number, cells = used[i]
        totals = []
        for cell, *above in zip(cells, *(row for _, row in used[:i]), strict=True):
            numbers = [value for value in above if type(value) in (int, float)]
            if len(set(numbers)) > 2 and type(cell) in (int, float):
                sums = (sum(numbers), sum(numbers) / len(numbers))
                totals.append(any(math.isclose(cell, one) for one in sums))
        is_labelled = any(isinstance(cell, str) for cell in filled(cells))
        if totals and all(totals) and not is_labelled:
            raise ValueError(
                f"row {number} holds the sum or the mean of the rows above: remove it; "
                "or, if it is a lifetime, save the sheet as xlsx or CSV"
            )
    return iter(rows)


def _plain(value: Any) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, time):
        # Excel stores 6:30 as a fraction of a day, be it a duration or a time of day.
        return datetime.combine(date.min, value) - datetime.min
    return datetime.combine(value, time()) if type(value) is date else value
