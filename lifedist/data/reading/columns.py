"""Step 2: each column described once, by its name and by its contents.

The later steps read these descriptions, and never a name.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from lifedist._numerics import Array
from lifedist.data.reading import vocabulary as known
from lifedist.data.reading.cells import (
    Cell,
    as_text,
    code,
    counts_up,
    is_date,
    is_numeric,
    quoted,
    take_apart,
    to_number,
)
from lifedist.data.reading.grid.table import Table
from lifedist.data.reading.limits import HEAD

MOST_CODES = 1000
SENSES = frozenset({"event", "censored", "either"})
# Names that rule out the times, however many numbers stand under them.
_NEVER_TIME = SENSES | {
    "count",
    "maybe count",
    "group",
    "label",
    "date",
    "entry",
    "unfailed",
}
_BINARY = known.MISSING | {"0", "1"}
_OTHER = {"measure", "cost", "other time", "label", "group", "date", "count", "person"}
_BLOCK = 20_000


@dataclass(frozen=True, eq=False)
class Column:
    """One column. ``key`` is its name, or its position if the name is of no use."""

    name: str
    key: str | int
    position: int
    cells: NDArray[Any]
    row_names: Any
    # What the name could mean, and its words and unit.
    says: frozenset[str]
    words: list[str]
    unit: str

    def __str__(self) -> str:
        return f"column {quoted(self.key)}"

    @property
    def title(self) -> str:
        """What the result calls this column."""
        return self.name or f"column {self.position}"

    @property
    def head(self) -> list[Cell]:
        """The first cells that are not empty."""
        return self.cells[self._first_filled].tolist()

    @cached_property
    def _first_filled(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.cells != "")[:HEAD].copy()

    @cached_property
    def distinct(self) -> dict[Cell, str]:
        """The code of each distinct cell, or of the first ``MOST_CODES``."""
        found: dict[Cell, None] = {}
        for block in self.blocks():
            found |= dict.fromkeys(block)
            if len(found) >= MOST_CODES:
                break
        return {cell: code(cell) for cell in list(found)[:MOST_CODES]}

    @cached_property
    def codes(self) -> set[str]:
        """The distinct codes, those for a missing value among them."""
        return set(self.distinct.values())

    @cached_property
    def spellings(self) -> dict[str, Cell]:
        """The first cell that has each code."""
        found: dict[str, Cell] = {}
        for cell, text in self.distinct.items():
            found.setdefault(text, cell)
        return found

    @cached_property
    def holds(self) -> str:
        """What most of the values are: "numbers", "dates", "text" or "nothing"."""
        values = [c for c in self.head if is_numeric(c) or code(c) not in known.NO_END]
        for kind, test in (("numbers", is_numeric), ("dates", is_date)):
            if sum(map(test, values)) * 2 >= len(values) > 0:
                return kind
        return "text" if self.head else "nothing"

    @cached_property
    def gaps(self) -> NDArray[np.bool_]:
        """The rows that have no end: empty, "NA", "inf", "still running"."""
        return self.has(known.NO_END)

    @cached_property
    def sample(self) -> Array:
        """The first rows as numbers, to judge by. A gap is NaN, and "inf" infinite."""
        texts = [as_text(cell) for cell in self.cells[: 5 * HEAD]]
        numbers = [
            "1e999" if t.lower() in known.INFINITE else take_apart(t)[0] for t in texts
        ]
        readings = ([to_number(text, mark) for text in numbers] for mark in ".,")
        return np.array(min(readings, key=lambda r: r.count(None)), dtype=float)

    @cached_property
    def finite(self) -> Array:
        """The sample without its gaps."""
        return self.sample[np.isfinite(self.sample)]

    @property
    def is_whole(self) -> bool:
        """Whether these could be numbers of units."""
        values = self.finite
        return values.size > 0 and bool(np.all((values >= 0) & (values % 1 == 0)))

    @property
    def is_list(self) -> bool:
        """Whether these are numbers that mostly go beyond the usual codes."""
        if not self.finite.size or self.codes - known.MISSING <= {"-1", "0", "1", "2"}:
            return False
        return bool(np.isin(self.finite, (0, 1)).mean() <= 0.5)

    @property
    def is_explained(self) -> bool:
        """Whether the name says that these are not ages, of this unit or another."""
        return bool(self.says & _OTHER)

    @property
    def could_be_ages(self) -> bool:
        """Whether these are numbers that neither name nor order explains."""
        is_other = self.is_explained or self.numbers_the_rows
        return self.holds == "numbers" and not (is_other or np.any(self.finite < 0))

    @property
    def could_be_life(self) -> bool:
        """Whether nothing in a column of numbers speaks against its being the times."""
        may_be_named_so = "time" in self.says or self.words == ["n"]
        is_other = (
            self.is_explained or "inspected" in self.says
        ) and not may_be_named_so
        return self.is_list and not (
            is_other or self.is_levels or self.numbers_the_rows
        )

    @property
    def surely_matters(self) -> bool:
        """Whether it holds what could only be failures or survivors, if in doubt."""
        has_words = bool(self.codes & known.CENSORED - {"s", "c", "a", "ok"})
        is_tally = bool(self.says & {"failures", "unfailed", "inspected"})
        is_tally = is_tally and self.is_whole and self.finite.max() > 1
        return self.is_open_ended or has_words or is_tally

    @property
    def ends_early(self) -> bool:
        """Whether the column has gaps, and only at its foot, as a short list has."""
        return bool(self.gaps[-1] and np.all(self.gaps[self.gaps.argmax() :]))

    @property
    def is_open_ended(self) -> bool:
        """Whether some of the first values are infinite."""
        return not known.INFINITE.isdisjoint(str(cell).lower() for cell in self.head)

    @cached_property
    def numbers_the_rows(self) -> bool:
        """Whether the cells run 1, 2, 3, ..., or are many such numbers in any order."""
        steps = np.diff(np.sort(self.finite))
        is_shuffled = len(steps) > 4 and bool(np.all(steps == 1))
        return is_shuffled or (len(self.head) > 2 and counts_up(self.head))

    @cached_property
    def describes_one_unit(self) -> bool:
        """Whether this is a serial number, or a person's sex."""
        is_serial = "serial" in self.says and len(set(self.head)) == len(self.head)
        return is_serial or "person" in self.says

    @property
    def is_regular(self) -> bool:
        """Whether the values go in equal steps, as the times of inspections do."""
        return self.finite.size > 3 and len(set(np.diff(self.finite))) == 1

    @cached_property
    def is_levels(self) -> bool:
        """Whether a few values are each used often, as the stresses of a test are."""
        uses = Counter(self.finite.tolist()).values()
        return len(uses) > 1 and min(uses) > 1 and self.finite.size >= 2.5 * len(uses)

    @property
    def has_initials_of_sides(self) -> bool:
        """Whether the codes are R with L or I, and perhaps E (exact) or F."""
        return {"r"} < self.codes <= set("lrief") and bool(self.codes & {"l", "i"})

    @property
    def has_words_for_censoring(self) -> bool:
        """Whether any code is a word such as "suspended" or "left"."""
        words = known.CENSORED | known.OTHER_CENSORING
        return any(len(text) > 1 for text in self.codes & words)

    @cached_property
    def speaks_of_censoring(self) -> bool:
        """Whether the name, or any cell, has to do with censoring."""
        if self.says & (SENSES | {"censoring"}) or self.has_words_for_censoring:
            return True
        texts = ("\n".join(map(str, set(block))) for block in self.blocks())
        return any(map(known.speaks_of_censoring, texts))

    @cached_property
    def is_flag(self) -> bool:
        """Whether this could be saying which times are censored."""
        codes = self.codes - known.MISSING
        if not self.head:
            return False
        if self.speaks_of_censoring or any(len(c) > 1 for c in codes & known.FAILED):
            return True
        if "group" in self.says and codes in ({"f", "s"}, {"f", "c"}):
            return True
        if self.says & {"group", "count", "person"}:
            return False
        if "label" in self.says and counts_up(self.head):
            return False
        # L and R alone could be the sides of a machine.
        if self.has_initials_of_sides and (len(codes) > 2 or "kind" in self.says):
            return True
        if "result" in self.says and self.holds == "text" and 1 < len(codes) <= 4:
            return True
        # A unit with no mode of failure may not have failed.
        if "cause" in self.says and self.codes & (known.MISSING | {"0", "s", "c"}):
            return True
        yes_or_no = known.YES | known.NO
        if codes <= {"-1", "0", "1", "2"} or codes <= yes_or_no | {"x", "*", "✓"}:
            return True
        # One slip of the finger must not hide a column of flags.
        flags = yes_or_no | known.FAILED | known.CENSORED - {"a"}
        return sum(code(cell) in flags for cell in self.head) >= 0.75 * len(self.head)

    @cached_property
    def hints(self) -> set[str]:
        """The parts that name and contents together allow, for the layouts."""
        says, numbers = self.says, self.holds == "numbers"
        # A "survival" of zeros and ones is a flag, if anything else could be the time.
        varied = numbers and any(code(c) not in _BINARY for c in self.head)
        is_list = numbers and bool(says & {"failures", "unfailed"}) and self.is_list
        # A "time" of dates gives way to another name, but one of bad cells does not.
        spoilt = "just time" in says and not numbers and self.holds != "dates"
        is_time = "time" in says and not says & {"entry", "from"}
        dated = self.holds == "dates" or ("date" in says and self.holds != "nothing")
        few = self.is_whole and self.finite.min() <= 5 if "pieces" in says else False
        allowed = {
            "time": is_time and (varied or spoilt) and "date" not in says,
            "poor time": is_time,
            "t": varied and self.words == ["t"],
            "number": varied and not says & _NEVER_TIME,
            "lower": "lower" in says and numbers,
            "upper": "upper" in says and (numbers or self.is_open_ended),
            "entry": "entry" in says and varied and not self.numbers_the_rows,
            "failures": "failures" in says and is_list,
            "survivors": "survivors" in says and is_list,
            "date": dated,
            "start": dated and "start" in says and "end" not in says,
            "end": dated and "end" in says and "start" not in says,
            # An "n" of 1, 2, 3 may only number the rows.
            "count": few
            or (
                "count" in says and not (self.words == ["n"] and self.numbers_the_rows)
            ),
            "group": "group" in says and bool(self.head),
        }
        hints = {hint for hint, yes in allowed.items() if yes}
        # Under a name such as "failed", many different numbers are times or counts.
        is_tally = is_list and (len(self.codes) > 3 or self.finite.max() > 9)
        are_codes = not (is_tally or "survivors" in hints or self.holds == "dates")
        return hints | (says & SENSES) if are_codes else hints

    def has(self, codes: frozenset[str]) -> NDArray[np.bool_]:
        """Return which rows have one of these codes, none of which is a number."""
        cells = {
            c for block in self.blocks() for c in block if not str(c)[-1:].isdigit()
        }
        found = {cell for cell in cells if code(cell) in codes}
        rows = (cell in found for block in self.blocks() for cell in block)
        return np.fromiter(rows, bool, len(self.cells))

    def blocks(self) -> Iterator[list[Cell]]:
        """Yield the cells some thousands at a time, as lists are quick but large."""
        for start in range(0, len(self.cells), _BLOCK):
            yield self.cells[start : start + _BLOCK].tolist()

    def mapped(self, values: Mapping[Cell, Any], dtype: DTypeLike) -> NDArray[Any]:
        """Return the value that goes with each cell."""
        found = (values[cell] for block in self.blocks() for cell in block)
        return np.fromiter(found, dtype, len(self.cells))

    def first(self, cell: Cell) -> int:
        """Return the index of the first cell equal to ``cell``."""
        return next(i for i, other in enumerate(self.cells) if other == cell)

    def bad_cell(self, index: int, cause: str) -> ValueError:
        """Make the error for one cell, named by its row."""
        cell = self.cells[index]
        shown = "the cell" if cell == "" else quoted(as_text(cell))
        return ValueError(f"row {self.row_names[index]}, {self}: {shown} {cause}")

    def refuse(self, bad: NDArray[np.bool_], cause: str) -> None:
        """Raise the error for the first row where ``bad`` is true, if there is one."""
        if bad.any():
            raise self.bad_cell(int(bad.argmax()), cause)


def describe(table: Table) -> list[Column]:
    """Describe the columns, leaving out those with neither a name nor a value."""
    uses = Counter(table.names)
    columns = []
    for name, place, cells in zip(
        table.names, table.positions, table.cells, strict=True
    ):
        if name or (cells != "").any():
            key = name if name and uses[name] == 1 else place
            about = known.meanings(name), known.words(name), known.unit_of(name)
            columns.append(Column(name, key, place, cells, table.row_names, *about))
    return columns
