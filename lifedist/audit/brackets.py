"""Second lines in brackets, as of standard errors, joined to the cells above them."""

import re
from itertools import zip_longest

from lifedist.audit.digits import BRACKET, is_number

_PART = re.compile(rf"{BRACKET}|[-–—]+")  # a dash stands under a cell that has none


def is_second_line(line: str) -> bool:
    """Does this hold brackets, and nothing else but dashes and spaces?"""
    return bool(re.search(BRACKET, line)) and not _PART.sub("", line).strip()


def join_line(row: list[str], line: str, second: str, settings: int) -> list[str]:
    """The cells of ``line``, with the brackets of the line below it added.

    Spaces do not show which cell is missing. So there must be a bracket for every
    number, or else each bracket must stand under its own cell.
    """
    parts = list(_PART.finditer(second.expandtabs()))
    brackets = [part for part in parts if part[0][0] in "(["]
    values = list(range(settings, len(row)))
    numbers = [place for place in values if is_number(re.sub("[,−–]", "", row[place]))]
    if len(parts) == len(values):
        places = [values[parts.index(bracket)] for bracket in brackets]
    elif len(parts) == len(numbers) == len(brackets):
        places = numbers
    else:
        places = [_cell_over(bracket, row, line.expandtabs()) for bracket in brackets]
    if not set(places) <= set(values) or len(set(places)) < len(places):
        raise ValueError(
            f"there is no telling to which cells of {row} the line {second.strip()!r} "
            "belongs: write - under each value that has no bracket"
        )
    below = {place: bracket[0] for place, bracket in zip(places, brackets, strict=True)}
    return [f"{cell} {below.get(place, '')}".strip() for place, cell in enumerate(row)]


def _cell_over(bracket: re.Match[str], row: list[str], line: str) -> int:
    """The place of the one cell that a bracket stands under, or −1."""
    over, end = [], 0
    for place, cell in enumerate(row):
        first_word = cell.partition(" ")[0]
        start = line.find(first_word, end)
        end = start + len(first_word)
        if cell and start < bracket.end() and bracket.start() < end:
            over.append(place)
    return over[0] if len(over) == 1 else -1


def join_rows(rows: list[list[str]]) -> list[list[str]]:
    """The same for a table whose cells are marked off, so that places are known."""
    joined = rows[:1]
    for row in rows[1:]:
        if len(row) <= len(joined[-1]) and is_second_line(" ".join(row)) and not row[0]:
            joined[-1] = [
                f"{above} {below}".strip() if is_second_line(below) else above
                for above, below in zip_longest(joined[-1], row, fillvalue="")
            ]
        else:
            joined.append(row)
    return joined
