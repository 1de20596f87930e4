"""Step 2, first half: what the cells of a column show, whatever it is called."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array
from lifedist.data.reading import vocabulary as known
from lifedist.data.reading.cells import (
    Cell,
    as_text,
    code,
    counts_up,
    is_date,
    is_numeric,
    take_apart,
    to_number,
)
from lifedist.data.reading.limits import HEAD

MOST_CODES = 1000


@dataclass(frozen=True, eq=False)
class Contents:
    """A column's cells. Each fact about them is found when first needed, and kept."""

    cells: NDArray[Any]

    @cached_property
    def head(self) -> list[Cell]:
        """The first cells that are not empty."""
        return self.cells[np.flatnonzero(self.cells != "")[:HEAD]].tolist()

    @cached_property
    def distinct(self) -> dict[Cell, str]:
        """The code of each distinct cell, or of the first ``MOST_CODES``."""
        found: dict[Cell, None] = {}
        for start in range(0, len(self.cells), MOST_CODES):
            if len(found) < MOST_CODES:
                found |= dict.fromkeys(self.cells[start : start + MOST_CODES].tolist())
        return {cell: code(cell) for cell in list(found)[:MOST_CODES]}

    @cached_property
    def codes(self) -> set[str]:
        """The distinct codes, those for a missing value among them."""
        return set(self.distinct.values())

    @cached_property
    def spellings(self) -> dict[str, Cell]:
        """A cell that has each code."""
        return {text: cell for cell, text in self.distinct.items()}

    @property
    def code_words(self) -> set[str]:
        """The codes that are more than a letter, which could stand for anything."""
        return {text for text in self.codes if len(text) > 1}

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
        are_codes = self.codes - known.MISSING <= {"-1", "0", "1", "2"}
        flags = np.isin(self.finite, (0, 1)).sum()
        return bool(self.finite.size >= max(1, 2 * flags)) and not are_codes

    @cached_property
    def is_levels(self) -> bool:
        """Whether a few values are each used often, as the stresses of a test are."""
        _, uses = np.unique(self.finite, return_counts=True)
        return len(uses) > 1 and 1 not in uses and self.finite.size >= 2.5 * len(uses)

    @property
    def is_regular(self) -> bool:
        """Whether the values go in equal steps, as the times of inspections do."""
        return self.finite.size > 3 and len(set(np.diff(self.finite))) == 1

    @cached_property
    def numbers_the_rows(self) -> bool:
        """Whether the cells run 1, 2, 3, ..., or are many such numbers in any order."""
        steps = np.diff(np.sort(self.finite))
        is_shuffled = len(steps) > 4 and bool(np.all(steps == 1))
        return is_shuffled or (len(self.head) > 2 and counts_up(self.head))

    @property
    def ends_early(self) -> bool:
        """Whether the column has gaps, and only at its foot, as a short list has."""
        return bool(self.gaps[-1] and np.all(self.gaps[self.gaps.argmax() :]))

    @property
    def is_open_ended(self) -> bool:
        """Whether some of the first values are infinite."""
        return not known.INFINITE.isdisjoint(str(cell).lower() for cell in self.head)

    @property
    def has_initials_of_sides(self) -> bool:
        """Whether the codes are R with L or I, and perhaps E (exact) or F."""
        return {"r"} < self.codes <= set("lrief") and bool(self.codes & {"l", "i"})

    @property
    def has_words_for_censoring(self) -> bool:
        """Whether any code is a word such as "suspended" or "left"."""
        return bool(self.code_words & (known.CENSORED | known.OTHER_CENSORING))

    def has(self, codes: frozenset[str]) -> NDArray[np.bool_]:
        """Return which rows have one of these codes, none of which is a number."""
        texts = {cell for cell in self.cells if not str(cell)[-1:].isdigit()}
        found = {cell for cell in texts if code(cell) in codes}
        return np.array([cell in found for cell in self.cells])

    def first(self, cell: Cell) -> int:
        """Return the index of the first cell equal to ``cell``."""
        return next(i for i, other in enumerate(self.cells) if other == cell)
