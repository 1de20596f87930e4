"""Step 2, second half: what a column's name and its contents say together."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist.data.reading import vocabulary as known
from lifedist.data.reading.cells import as_text, code, counts_up, quoted
from lifedist.data.reading.contents import Contents
from lifedist.data.reading.grid.table import Table

SENSES = frozenset({"event", "censored", "either"})
# Names that rule out the times, however many numbers stand under them.
_NEVER_TIME = {"count", "maybe count", "group", "label", "date", "entry", "unfailed"}
_OTHER = {"measure", "cost", "other time", "label", "group", "date", "count", "person"}
_LISTS = ("failures", "survivors", "outcome", "last seen")
_TELLING = {"lower", "upper", "from", "to", "start", "entry", "unfailed", "inspected"}


@dataclass(frozen=True, eq=False)
class Column(Contents):
    """One column. ``key`` is its name, or its position if the name is of no use."""

    name: str
    key: str | int
    position: int
    row_names: Any
    # What the name could mean (see ``vocabulary.meanings``), and its words and unit.
    says: frozenset[str]
    words: list[str]
    unit: str

    def __str__(self) -> str:
        return f"column {quoted(self.key)}"

    @property
    def title(self) -> str:
        """What the result calls this column."""
        return self.name or f"column {self.position}"

    @cached_property
    def tells(self) -> frozenset[str]:
        """What the name says that points to one part of a layout, and to no other."""
        is_vague = len(self.name) < 2 or "just time" in self.says
        return frozenset() if is_vague else self.says & _TELLING

    @property
    def is_explained(self) -> bool:
        """Whether the name says that these are not ages, of this unit or another."""
        return bool(self.says & _OTHER)

    @cached_property
    def could_be_ages(self) -> bool:
        """Whether these are numbers that neither name nor order explains otherwise."""
        if self.holds != "numbers" or np.any(self.finite < 0):
            return False
        is_index = self.numbers_the_rows and not (self.tells or self.unit)
        return "time" in self.says or not (self.is_explained or is_index)

    @property
    def could_be_life(self) -> bool:
        """Whether nothing in a column of numbers speaks against its being the times."""
        is_varied = self.is_list and not (self.is_levels or self.numbers_the_rows)
        is_other = self.is_explained or "inspected" in self.says
        return is_varied and (
            not is_other or "time" in self.says or self.words == ["n"]
        )

    @cached_property
    def speaks_of_censoring(self) -> bool:
        """Whether the name, or any cell, has to do with censoring."""
        if self.says & (SENSES | {"censoring"}) or self.has_words_for_censoring:
            return True
        return known.speaks_of_censoring("\n".join(map(str, set(self.cells))))

    @cached_property
    def is_flag(self) -> bool:
        """Whether this could be saying which times are censored."""
        codes = self.codes - known.MISSING
        are_times = self.is_list and self.finite.max() > 9 and len(codes) > 2
        if not self.head or are_times or self.holds == "dates":
            return False
        are_fates = "group" in self.says and codes in ({"f", "s"}, {"f", "c"})
        if self.speaks_of_censoring or self.code_words & known.FAILED or are_fates:
            return True
        is_index = "label" in self.says and counts_up(self.head)
        yes_or_no = known.YES | known.NO
        flags = yes_or_no | known.FAILED | known.CENSORED - {"a"}
        signs = [
            codes in ({"u", "c"}, {"e", "c"}, {"e", "r"}),  # uncensored, or exact
            # L and R alone could be the sides of a machine.
            self.has_initials_of_sides and (len(codes) > 2 or "kind" in self.says),
            "result" in self.says and self.holds == "text" and 1 < len(codes) <= 4,
            # A unit with no mode of failure may not have failed.
            "cause" in self.says and self.codes & (known.MISSING | {"0", "s", "c"}),
            codes <= {"-1", "0", "1", "2"} or codes <= yes_or_no | {"x", "*", "✓"},
            # One slip of the finger must not hide a column of flags.
            np.mean([code(cell) in flags for cell in self.head]) >= 0.75,
        ]
        return any(signs) and not (is_index or self.says & {"group", "count", "person"})

    @cached_property
    def hints(self) -> set[str]:
        """The parts that name and contents together suggest, for the layouts."""
        says, are_numbers = self.says, self.holds == "numbers"
        is_date = self.holds == "dates" or ("date" in says and bool(self.head))
        is_time = "time" in says and not says & {"entry", "from"}
        is_list = are_numbers and self.is_list
        # A "survival" of zeros and ones is a flag, if anything else could be the time.
        are_ages = are_numbers and not self.codes <= known.MISSING | {"0", "1"}
        # Bad cells under a plain "time" must bring an error, not another column.
        is_life = is_time and are_ages if are_numbers else "just time" in says
        # An "n" of 1, 2, 3 may only number the rows.
        is_count = "count" in says and not (
            self.words == ["n"] and self.numbers_the_rows
        )
        are_pieces = "pieces" in says and self.is_whole and self.finite.min() <= 5
        suggested = {
            "poor time": is_time,
            "time": is_life and not is_date,
            "t": are_ages and self.words == ["t"],
            "number": are_ages and not says & (_NEVER_TIME | SENSES),
            "date": is_date,
            "count": is_count or (are_numbers and are_pieces),
        }
        # These need the name to say so, and then the contents to allow it.
        allowed = {
            "start": is_date and "end" not in says,
            "end": is_date and "start" not in says,
            "lower": are_numbers,
            "upper": are_numbers or self.is_open_ended,
            "entry": are_ages and not self.numbers_the_rows,
            "group": bool(self.head),
        }
        allowed |= dict.fromkeys(_LISTS, is_list)
        # Under a name such as "failed", many different numbers are times or counts.
        is_varied = is_list and bool(says & {"failures", "unfailed"})
        is_varied = is_varied and (len(self.codes) > 3 or self.finite.max() > 9)
        is_other = (
            is_varied or (is_list and "survivors" in says) or self.holds == "dates"
        )
        allowed |= dict.fromkeys(SENSES, not is_other)
        hints = {hint for hint in suggested if suggested[hint]}
        return hints | {hint for hint in says if allowed.get(hint)}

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
    # A name that must be spelt out is no rival for one that is plain as it stands.
    taken = {known.kind_of(name) for name in table.names} - {"maybe time", "label"}
    if "time" in taken or any(name.lower() == "t" for name in table.names):
        taken |= {"time", "just time"}
    taken |= SENSES if taken & SENSES else set()
    columns = []
    for name, place, cells in zip(
        table.names, table.positions, table.cells, strict=True
    ):
        if name or (cells != "").any():
            key = name if name and uses[name] == 1 else place
            spelt = known.spelt_out(name)
            more = known.meanings(spelt) - taken
            more -= set() if "just time" in more else {"time"}
            says = known.meanings(name) | more
            about = says, known.words(spelt), known.unit_of(name)
            columns.append(Column(cells, name, key, place, table.row_names, *about))
    return columns
