"""The class at a glance, after grading and again with the final marks."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from statistics import fmean, median

from lifedist.coursework._cases import is_missing

from .gradebook import Outcome
from .pages import render
from .record import Column
from .typed import Grades, Row

_COMMONEST = 12
_MEASURES: dict[str, Callable[[list[float]], float]] = {
    "Lowest": min,
    "Median": median,
    "Mean": fmean,
    "Highest": max,
}


def automatic(grades: Grades) -> str:
    """A student with several files counts by the one that earned most."""

    def total(row: Row) -> float | None:
        scores = row.scores(grades.automatic)
        return sum(scores.values()) if scores else None

    rows = [row for row in grades.rows if not row.is_skipped]
    best = {}
    for row in sorted(rows, key=lambda row: (total(row) is not None, total(row))):
        best[row.student] = row
    to_look_at = defaultdict(list)
    for row in rows:
        for cause in dict.fromkeys(problem.cause for problem in row.entry.problems):
            to_look_at[cause.capitalize()].append(row.who)
        if row.entry.owner.late:
            to_look_at["Late"].append(row.who)
    counted = [(row, total(row)) for row in rows if best[row.student] is row]
    out_of = sum(column.points for column in grades.automatic)
    return _page(grades, counted, out_of, to_look_at, is_final=False)


def final(grades: Grades, outcome: Outcome) -> str:
    counted = [(given.final.row, given.mark) for given in outcome.marked]
    return _page(grades, counted, grades.out_of, outcome.to_look_at, is_final=True)


def _page(
    grades: Grades,
    counted: Sequence[tuple[Row, float | None]],
    out_of: float,
    to_look_at: Mapping[str, list[str]],
    is_final: bool,
) -> str:
    rows = [row for row, _ in counted]
    totals = [total for _, total in counted if total is not None]
    return render(
        "summary",
        record=grades.record,
        is_final=is_final,
        rows=len(grades.rows),
        counted=counted,
        out_of=out_of,
        totals={name: find(totals) for name, find in _MEASURES.items() if totals},
        to_look_at=to_look_at,
        questions=[_question(column, rows) for column in grades.columns],
        failed=_failed(grades.columns, rows)[:_COMMONEST],
    )


def _question(
    column: Column, rows: list[Row]
) -> tuple[Column, float | None, tuple[int, ...]]:
    given = [mark for row in rows for mark in row.scores([column]).values()]
    full, none = given.count(column.points), given.count(0)
    counts = len(given), full, len(given) - full - none, none
    return column, fmean(given) if given else None, counts


def _failed(columns: list[Column], rows: list[Row]) -> list[tuple[str, str, int, str]]:
    """The question, the check, how many failed it and its commonest hint."""
    failed = defaultdict(list)
    for column in columns:
        for row in rows:
            for check, hint in row.entry.failures.get(column.name, {}).items():
                if not is_missing(hint):
                    general = re.sub(r" \(Yours gave .*", "", hint)
                    failed[column.title, check].append(general)
    return [
        (*check, len(hints), Counter(hints).most_common(1)[0][0])
        for check, hints in sorted(failed.items(), key=lambda pair: -len(pair[1]))
    ]
