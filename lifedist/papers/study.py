"""One of the five papers' tables, and the recipe that recomputes it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from importlib.resources import files
from typing import Any

import numpy as np

from lifedist._numerics import Array, Seed
from lifedist.audit import Audit, audit_table, printed
from lifedist.audit.evidence import Evidence
from lifedist.audit.printed import Key, find_label
from lifedist.audit.result import MARKS as MARKS
from lifedist.audit.result import shown as shown
from lifedist.audit.verdicts import Recompute
from lifedist.samples import check_count

# A recipe does the work that a row's cells share, and returns the function that
# gives the evidence for each column.
Recipe = Callable[["Row"], Callable[[str], Evidence | None]]

_FOLDER = files("lifedist.papers") / "printed"
_SETTINGS = {"a", "b", "n", "c", "m", "t", "θ", "quantity", "family"}
_SIMULATING_PAPERS = ("kantam", "rosaiah")


class PrintedTable(printed.PrintedTable):
    """A printed table that comes with the package."""

    @classmethod
    def load(cls, name: str) -> PrintedTable:
        """Read one of the files in ``printed/``."""
        text = (_FOLDER / f"{name}.csv").read_text(encoding="utf-8")
        header = text.splitlines()[0].split(",")
        return cls.read(text, sum(column in _SETTINGS for column in header))


@cache
def simulated_cells() -> int:
    """How many simulated cells the papers print in all."""
    names = (file.name.removesuffix(".csv") for file in _FOLDER.iterdir())
    simulated = (name for name in names if name.startswith(_SIMULATING_PAPERS))
    return sum(PrintedTable.load(name).legible for name in simulated)


@dataclass(frozen=True)
class Row:
    """What a recipe is told about the row it is to recompute.

    ``kept`` belongs to the whole table, and holds the work that ``once`` has done.
    """

    key: Key
    printed: Mapping[str, str]
    reps: int
    rng: np.random.Generator
    kept: dict[Hashable, Array] = field(default_factory=dict, repr=False)

    def once(self, name: Hashable, compute: Callable[[], Array]) -> Array:
        """A simulation that other rows, or the causes, can use as well."""
        if name not in self.kept:
            self.kept[name] = compute()
        return self.kept[name]

    @property
    def numbers(self) -> list[float]:
        """The row's setting as numbers."""
        return [float(part) for part in self.key]


@dataclass(frozen=True)
class Study:
    """One of a paper's tables, with the recipe that its text gives for it.

    Attributes
    ----------
    causes
        Other recipes, by description. One that reproduces a cell which the paper's
        own recipe does not is noted beside that cell.
    remark
        Anything else that code can say about a cell, given its row and column.
    paper_reps
        The paper's number of replications; 0 if nothing is simulated.
    """

    item: str
    title: str
    printed: PrintedTable
    recipe: Recipe
    causes: Mapping[str, Recipe] = field(default_factory=dict)
    remark: Callable[[Row, str], str] | None = None
    paper_reps: int = 0

    def compare(
        self, reps: int | None = None, *, rng: Seed = 0, explain: bool = False
    ) -> Comparison:
        """Recompute every cell, by default with the paper's number of replications.

        With ``explain``, the known causes are tried on the cells that differ.
        """
        reps = self.paper_reps if reps is None else check_count(reps, "reps", 2)
        table = self.printed
        streams = np.random.default_rng(rng).spawn(len(table.cells))
        kept: dict[Hashable, Array] = {}
        rows = {
            key: Row(key, table.cells[key], reps, stream, kept)
            for key, stream in zip(table.cells, streams, strict=True)
        }

        def by_cell(recipe: Callable[[Row], Callable[[str], Any]]) -> Recompute:
            prepared = cache(lambda key: recipe(rows[key]))

            def recompute(row: dict[str, Any], column: Any) -> Any:
                heading = find_label(column, "column", table.columns)
                return prepared(table.key(*row.values()))(heading)

            return recompute

        causes, remark = None, None
        if explain:
            causes = {cause: by_cell(recipe) for cause, recipe in self.causes.items()}
            if say := self.remark:
                remark = by_cell(lambda row: partial(say, row))
        audit = audit_table(
            table,
            by_cell(self.recipe),
            title=self.item,
            causes=causes,
            remark=remark,
            among=simulated_cells(),
        )
        title = f"{self.item} of the paper: {self.title}"
        return Comparison(table, audit.rows, title, verdicts=False, study=self)


@dataclass(frozen=True, repr=False, kw_only=True)
class Comparison(Audit):
    """The audit of a ``Study``. Its verdicts are shown only on request."""

    study: Study
