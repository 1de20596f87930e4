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
        if not self.is_list or self.is_levels or self.numbers_the_rows:
            return False
        is_other = self.is_explained or "inspected" in self.says
        return not is_other or "time" in self.says or self.words == ["n"]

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
        if self.speaks_of_censoring or any(len(c) > 1 for c in codes & known.FAILED):
            return True
        if "group" in self.says and codes in ({"f", "s"}, {"f", "c"}):
            return True
        if self.says & {"group", "count", "person"}:
            return False
        if "label" in self.says and counts_up(self.head):
            return False
        if codes in ({"u", "c"}, {"e", "c"}, {"e", "r"}):  # uncensored, or exact
            return True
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
        """The parts that name and contents together suggest, for the layouts."""
        says = self.says
        is_time = "time" in says and not says & {"entry", "from"}
        hints = {"poor time"} if is_time else set()
        if self.holds == "numbers":
            hints |= self._hints_of_numbers()
        elif "just time" in says and self.holds != "dates":
            hints.add("time")  # its bad cells must bring an error, not another column
        if self.holds == "dates" or ("date" in says and self.head):
            hints = hints - {"time"} | {"date"}
            if len(ends := says & {"start", "end"}) == 1:
                hints |= ends
        if "upper" in says and self.is_open_ended:
            hints.add("upper")
        # An "n" of 1, 2, 3 may only number the rows.
        if "count" in says and not (self.words == ["n"] and self.numbers_the_rows):
            hints.add("count")
        if "group" in says and self.head:
            hints.add("group")
        # Under a name such as "failed", many different numbers are times or counts.
        is_varied = "failures" in hints or "unfailed" in hints
        is_varied = is_varied and (len(self.codes) > 3 or self.finite.max() > 9)
        if not (is_varied or "survivors" in hints or self.holds == "dates"):
            hints |= says & SENSES
        return hints

    def _hints_of_numbers(self) -> set[str]:
        says = self.says
        hints = set(says & {"lower", "upper"})
        if says & {"failures", "unfailed"} and self.is_list:
            hints |= says & {"failures", "unfailed", "survivors"}
        if self.is_list:
            hints |= says & {"outcome", "last seen"}
        if "pieces" in says and self.is_whole and self.finite.min() <= 5:
            hints.add("count")
        # A "survival" of zeros and ones is a flag, if anything else could be the time.
        if all(code(cell) in known.MISSING | {"0", "1"} for cell in self.head):
            return hints
        if "time" in says and not says & {"entry", "from"}:
            hints.add("time")
        if self.words == ["t"]:
            hints.add("t")
        if not says & (_NEVER_TIME | SENSES):
            hints.add("number")
        if "entry" in says and not self.numbers_the_rows:
            hints.add("entry")
        return hints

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
