"""What parts the cells of a text file."""

import csv
import re
from collections.abc import Callable
from itertools import groupby
from statistics import median_low

from lifedist.data.reading.cells import is_date, is_numeric, to_duration
from lifedist.data.reading.vocabulary import UNITS, is_just_time, kind_of

# In order of preference. "" is a single column, and two spaces stand for columns
# that are lined up and may have single spaces within them.
_CANDIDATES = ("", "\t", ";", "|", ",", "  ", " ")
_BETWEEN_SPACES = {
    " ": re.compile(r'"[^"]*"|(?:^# +)?\S+(?: \+(?!\S)| [(\[][^()\[\]]*[)\]])?'),
    "  ": re.compile(r'"[^"]*"|\S+(?: \S+)*'),
}
_UNSPLIT = re.compile(r"\d[\t;|]|[\t;|]\d")


def split(line: str, separator: str) -> list[str]:
    """Split one line into cells. Between spaces, "Time (h)" is one cell."""
    if separator in _BETWEEN_SPACES:
        cells = [cell.strip('"') for cell in _BETWEEN_SPACES[separator].findall(line)]
    else:
        # No line holds a zero character, so as a delimiter it never splits.
        delimiter = separator or "\0"
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _known_names(cells: list[str]) -> int:
    """Count the usual names in a header, if there are at least two kinds of them."""
    kinds = {kind_of(cell) for cell in cells} - {"", "maybe time"}
    return len(kinds) if len(kinds) > 1 else 0


def find_separator(
    lines: list[str],
    decimal: str | None = None,
    is_header: Callable[[list[str]], int] = _known_names,
) -> tuple[str, str]:
    """Return the separator of these first lines, and any doubt about it.

    The best is the one that makes a header of some line, and then the one that sets
    the most numbers and dates apart. Each line has one vote, so no remark decides.
    """
    lines = [line[:20_000] for line in lines if not line.startswith("# ")]
    is_data = [_numbers_in(_pieces(line)) > 0 for line in lines]
    first = _after_prose(is_data)
    data = [lines[i] for i in range(first, len(lines)) if is_data[i]][-30:] or lines
    if not data:
        return "", ""
    headings = [line for line, yes in zip(lines, is_data, strict=True) if not yes]

    def merit(separator: str) -> tuple[int, ...]:
        rows = [split(line, separator) for line in data]
        width = median_low(len(row) for row in rows)
        # Between spaces, the words of a title would pass for names.
        headers = [*headings, *lines[: first + 1]] if separator.strip(" ") else []
        names = max((is_header(split(line, separator)) for line in headers), default=0)
        numbers = median_low(_numbers_in(row) for row in rows)
        # Spaces and commas also occur within cells, and so are the weaker sign.
        fits = any(len(split(line, separator)) == width for line in headings)
        signs = fits + (separator in ("\t", ";", "|") and width > 1)
        return names, numbers * (1 + signs), numbers, signs, width * (not any(is_data))

    best = max(_CANDIDATES, key=merit)
    heading = lines[first - 1] if first else ""
    # "17,88" and "1 150" are each either two numbers or one.
    if best in (",", " ") and not merit(best)[0] and _are_single_numbers(data, best):
        return _one_column_or_two(data, heading, best, decimal)
    # Only a file separated by commas has a header like "x,y", or quotes "1,150".
    commas = [re.search(r'^[^"]*[^\s\d],\S', heading)]
    commas += [re.fullmatch(r'"[^"]*,[^"]*"', line) for line in data]
    return "," if best == "" and any(commas) else best, ""


def _after_prose(is_data: list[bool]) -> int:
    """Return where the longest run of lines with numbers starts. Prose has some too."""
    groups = groupby(range(len(is_data)), is_data.__getitem__)
    runs = [list(run) for has_numbers, run in groups if has_numbers]
    longest = max(reversed(runs), key=len, default=[0])
    return longest[0] if len(longest) > 2 or not runs else runs[0][0]


def _pieces(line: str) -> list[str]:
    """Cut a line at every separator but the space, then at spaces if it has none."""
    cells = re.split(r"[\t;|,]", line.replace('"', ""))
    return [cell.strip() for cell in cells] if len(cells) > 1 else cells[0].split()


def _numbers_in(row: list[str]) -> int:
    # A date such as "15 Jan 2022" counts for the two numbers that spaces would make.
    found = sum(is_numeric(cell) + 2 * is_date(cell) for cell in row)
    return found - sum(bool(_UNSPLIT.search(cell)) for cell in row)


def _are_single_numbers(data: list[str], separator: str) -> bool:
    others = [line for line in data if not is_numeric(line.strip())]
    # A row such as "1,17.5" can only be two cells, but a title proves nothing.
    has_cells = any(all(map(is_numeric, split(line, separator))) for line in others)
    return not has_cells and len(others) <= min(2, len(data) / 3)


def _one_column_or_two(
    data: list[str], heading: str, separator: str, decimal: str | None
) -> tuple[str, str]:
    if any(to_duration(line.strip()) for line in data):
        return "", ""
    names = split(heading, separator) if heading else []
    if separator == ",":
        # "Time, h" is one name, and so is a title with too many commas.
        has_unit = heading.rpartition(", ")[2] in UNITS and names[0] not in UNITS
        widest = max(line.count(",") for line in data) + 1
        two_names = 1 < len(names) <= widest and not has_unit
    else:
        two_names = len(names) == 2 and not is_just_time(heading)
    if two_names or data[0] == ",0":  # as pandas heads an unnamed Series
        return separator, ""

    rows = [split(line, separator) for line in data if is_numeric(line.strip())]
    ends = {row[-1] for row in rows if len(row) > 1}
    are_flags = ends <= {"0", "1"}
    are_thousands = all(re.match(r"\d{3}(?!\d)", end) for end in ends)
    if decimal == "," or (decimal and not are_flags and are_thousands):
        return "", ""
    if decimal or (ends == {"0", "1"} and not heading):
        return separator, ""
    if not are_flags and (heading or len({len(row) for row in rows}) > 1):
        return "", ""
    example = next(separator.join(row) for row in rows if len(row) > 1)
    return separator, (
        f"the row {example!r} may be one number or separate cells: for one number, "
        "pass its decimal mark as decimal=',' or decimal='.'; for cells, pass time=0 "
        "or the position of the times"
    )
