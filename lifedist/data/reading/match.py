"""What steps 3 to 5 work on: the columns, and the part that each has been given."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from lifedist.data.reading.columns import SENSES, Column
from lifedist.data.reading.grid.table import Table
from lifedist.data.reading.questions import Answer


@dataclass
class Match:
    """A table's columns, as far as they have been matched to a layout."""

    table: Table
    columns: list[Column]
    # The arguments of ``read_lifetimes``. None asks for a search, False for no column.
    arguments: dict[str, Any]
    notes: list[str]
    # Each column is in ``parts``, ``ignored`` by the caller, or still in ``rest``.
    rest: list[Column]
    parts: dict[str, Column] = field(default_factory=dict)
    ignored: list[Column] = field(default_factory=list)
    # The columns of codes, which must agree, each with what a 1 means in it.
    events: list[tuple[Column, str]] = field(default_factory=list)
    # The unit that the ages share, and what was understood of a part beyond its title.
    unit: str = ""
    understood: dict[str, str] = field(default_factory=dict)

    @property
    def has_header(self) -> bool:
        """Whether any column has a name."""
        return any(column.name for column in self.columns)

    @property
    def is_coded(self) -> bool:
        """Whether the caller said what any code means."""
        return any(self.arguments[a] is not None for a in ("failed", "left_censored"))

    @property
    def code_columns(self) -> list[Column]:
        """The columns of codes, or those that their names would make so."""
        named = [self.parts[p] for p in ("event", "censored") if p in self.parts]
        taken = [column for column, _ in self.events] or named
        return taken or (self.hinted(*SENSES) if self.is_open("event") else [])

    @property
    def neighbours(self) -> list[Column]:
        """The columns among which to look for another's partner."""
        # Among many, some would pair by chance.
        rest = [c for c in self.rest[:30] if c.tells or len(self.rest) <= 8]
        return list(dict.fromkeys([*self.parts.values(), *self.code_columns, *rest]))

    @cached_property
    def has_a_row_for_each_unit(self) -> bool:
        """Whether some column describes single units, as a serial number does."""
        unique = [c for c in self.columns if len(set(c.head)) == len(c.head)]
        has_serial = any("serial" in column.says for column in unique)
        return has_serial or any("person" in column.says for column in self.columns)

    @property
    def has_one_other_age(self) -> bool:
        """Whether just one left-over column could be ages, so that it stands out."""
        return sum(column.could_be_ages for column in self.rest[:30]) == 1

    def is_open(self, part: str) -> bool:
        """Whether a part has no column yet, and the caller has not ruled one out."""
        return part not in self.parts and self.arguments[part] is not False

    def is_named(self, *parts: str) -> bool:
        """Whether the caller named a column for any of these parts."""
        keys = [self.arguments[part] for part in parts]
        return any(key is not None and key is not False for key in keys)

    def hinted(self, *hints: str) -> list[Column]:
        """Return the remaining columns that have any of these hints."""
        return [column for column in self.rest if column.hints.intersection(hints)]

    def possible_flags(self) -> list[Column]:
        """Return the columns in which to look for codes of failure."""
        denied = (
            {"censored", "either"} if self.arguments["censored"] is False else set()
        )
        columns = [column for column in self.rest if not column.says & denied]
        # Grouping by the status must not turn the censored times into failures.
        group = self.parts.get("group")
        if group and (group.speaks_of_censoring or not self.is_named("group")):
            columns.append(group)
        return columns

    def take(self, part: str, column: Column) -> None:
        """Give a column its part."""
        self.parts[part] = column
        self.rest = [other for other in self.rest if other is not column]

    def ignore(self, column: Column) -> None:
        """Leave a column out, with no question about it."""
        self.rest = [other for other in self.rest if other is not column]
        self.ignored = [*self.ignored, column]

    def ignoring(self, column: Column, condition: str) -> Answer:
        """Return the answer that leaves a column out, besides any that already are."""
        keys = [other.key for other in [*self.ignored, column]]
        return Answer(condition, {"ignore": keys if self.ignored else keys[0]}, True)
