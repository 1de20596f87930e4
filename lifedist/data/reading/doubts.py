"""The questions about columns: which holds the times, and what a left-over one is.

``DOUBTS``, at the end, lists what a left-over column may be. Each of its functions
yields the answers that a column's name and contents allow, and no others.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, permutations

import numpy as np

from lifedist.data.reading import evidence
from lifedist.data.reading.cells import as_text, listed, quoted
from lifedist.data.reading.codes import OTHER_CODES, meanings_to_offer, tally_of_codes
from lifedist.data.reading.columns import Column
from lifedist.data.reading.match import Match
from lifedist.data.reading.questions import Answer, question
from lifedist.data.reading.vocabulary import FAILED, INTERVAL, NO, UNITS, YES


@dataclass(frozen=True, eq=False)
class Doubt:
    """One thing that a left-over column may be."""

    what: str
    answers: Callable[[Match, Column], Iterator[Answer]]
    # The answer that no column is such a thing.
    denial: Answer | None = None
    # What to do if no answer is true.
    otherwise: str = ""


def ask_about_the_rest(match: Match) -> None:
    """Ask about the first left-over column that could change the answer."""
    _ask_about_the_dates(match)
    found: dict[Column, dict[Doubt, list[Answer]]] = {}
    for doubt in DOUBTS:
        for column in match.unsettled:
            if answers := list(doubt.answers(match, column)):
                found.setdefault(column, {})[doubt] = answers
    if not found:
        return
    (column, doubts), *others = found.items()
    first, *further = doubts
    text = f"{column} {', or '.join(doubt.what for doubt in doubts)}. "
    if column.is_flag and not column.is_list:
        text += tally_of_codes(column, match)
    else:
        text += f"It starts {listed(map(as_text, column.cells[:4]))}."
    if others:
        text += f" Also in doubt: {listed(other.key for other, _ in others)}."

    answers = list(chain(*doubts.values()))
    otherwise = first.otherwise
    if column.surely_matters:
        otherwise += " If it is no such thing, leave it out with ignore=."
    elif first.denial and not (further or others):  # it would deny their doubts too
        answers.append(first.denial)
    else:
        keys = [other.key for other in [*match.ignored, column]]
        ignore = keys if match.ignored else column.key
        answers.append(Answer("it is something else", {"ignore": ignore}))
    raise question(f"{text} Which is true?", answers, otherwise.strip())


def which_time(match: Match, rivals: list[Column]) -> ValueError:
    """Ask for the column of times, when there are several ``rivals`` or none."""
    numbers = rivals or [c for c in match.rest if c.holds == "numbers" and c.is_list]
    likely = [
        c for c in numbers if c.could_be_life or c.unit in UNITS or "time" in c.says
    ]
    likely = likely or rivals
    answers = list(_spans(match.hinted("date")))
    if len(likely) <= 3:
        pairs = list(permutations(likely, 2))
        for reading in (_as_bounds, _as_entry_and_exit, _as_two_lists):
            answers += chain(*(reading(match, *pair) for pair in pairs))
        answers += _spans([c for c in likely if not c.is_open_ended])
    if not (answers and any(column.is_open_ended for column in likely)):
        likely.sort(
            key=lambda c: (c.is_levels, not c.says & {"just time", "maybe time"})
        )
        answers += [_as_the_time(match, column) for column in likely[:8]]

    if not rivals:
        keys = listed(column.key for column in match.columns)
        return question(
            f"none of the columns {keys} is plainly the times. Where are they?",
            answers,
            "Any column can be named with time=. Dates are best written as "
            "2024-01-31. If the columns are misread, pass separator= or header=.",
        )
    keys = listed(column.key for column in rivals)
    otherwise = "Any other column can be named with time=."
    if not match.has_header:
        otherwise += (
            " If 1 marks a survivor, name its column with censored=. "
            "If all the numbers are one list, put one number on each line."
        )
    text = f"the times could be in any of the columns {keys}. Where are they?"
    return question(text, answers, otherwise)


def _as_the_time(match: Match, column: Column) -> Answer:
    start = ", ".join(map(as_text, column.head[:3]))
    condition = f"the times are in {column} alone ({start}, ...)"
    flags = [other for other in match.rest if other.codes == {"0", "1"}]
    if len(flags) == 1 and not match.has_header:
        condition += f" and 1 in {flags[0]} is a failure"
        return Answer(condition, {"time": column.key, "event": flags[0].key})
    return Answer(condition, {"time": column.key})


def _ask_about_the_dates(match: Match) -> None:
    """Beside dates, a column that was taken for the life may be downtime or cost."""
    time = match.parts.get("time")
    if time is None or match.is_named("time") or match.arguments["end"] is False:
        return
    dates = [c for c in match.columns if "date" in c.hints and c not in match.ignored]
    if len(dates) > 1 and not evidence.fills_the_span(time, dates[0], dates[-1]):
        raise question(
            f"{time} may not be the life, as there are dates too. Which is it?",
            [*_spans(dates), _as_the_time(match, time)],
            "Other columns of dates can be named with start= and end=.",
        )


# Ways to read two columns together.


def _spans(columns: list[Column]) -> Iterator[Answer]:
    starts = [c for c in columns if "start" in c.says]
    ends = [c for c in columns if "end" in c.says and c not in starts]
    pairs = [(start, end) for start in starts for end in ends]
    dates = [column for column in columns if "date" in column.hints]
    if not pairs:
        pairs = [
            p for p in permutations(dates[:3], 2) if np.nansum(evidence.spans(*p)) > 0
        ]
    for start, end in pairs:
        yield Answer(
            f"a life runs from {quoted(start.key)} to {quoted(end.key)}",
            {"start": start.key, "end": end.key},
        )


def _as_two_lists(match: Match, first: Column, second: Column) -> Iterator[Answer]:
    if match.code_columns or match.parts.keys() - {"time", "group"}:
        return
    if "unfailed" in first.says or "failures" in second.says:
        return
    if first.is_open_ended or second.is_open_ended:
        return
    is_named = "unfailed" in second.says or "failures" in first.says
    # With no name to say otherwise, the failures come first.
    comes_first = first.position < second.position or first is match.parts.get("time")
    is_in_order = comes_first and second is not match.parts.get("time")
    if not (first.is_list and second.is_list and (is_named or is_in_order)):
        return
    if (first.says | second.says) & {"from", "start"} or (
        "age" in second.says and not is_named
    ):
        return
    fill_each_other = first.gaps.any() and np.all(first.gaps != second.gaps)
    is_plain = "unfailed" in second.says or fill_each_other
    # One of several lists can be picked by name.
    is_open = is_named or not match.is_named("time")
    if is_plain or (
        is_open
        and evidence.look_like_two_lists(
            first, second, is_named or len(match.columns) == 2
        )
    ):
        yield Answer(
            f"{quoted(first.key)} lists failures and {quoted(second.key)} survivors",
            {"time": first.key, "survivors": second.key},
        )


def _as_bounds(match: Match, low: Column, high: Column) -> Iterator[Answer]:
    if "upper" in match.parts or "entry" in low.says or "unfailed" in high.says:
        return
    is_plain = "lower" in low.says or "upper" in high.says
    if not is_plain and not all(_allow(c, low, high) for c in match.code_columns):
        return
    if _are_two_ages(low, high, evidence.look_like_bounds):
        yield Answer(
            f"each unit failed between {quoted(low.key)} and {quoted(high.key)}",
            {"time": low.key, "upper": high.key},
        )


def _as_entry_and_exit(match: Match, low: Column, high: Column) -> Iterator[Answer]:
    time = match.parts.get("time")
    is_bound = "lower" in low.says or "upper" in high.says or high.gaps.any()
    if "unfailed" in high.says:
        return
    if not match.is_open("entry") or (is_bound and "entry" not in low.says):
        return
    if (
        low is time
        and ("upper" in match.parts or "to" not in high.says)
        and "time" in low.says
    ):
        return
    if _are_two_ages(low, high, evidence.look_like_entry_and_exit):
        yield Answer(
            f"each unit was watched from the age {quoted(low.key)} "
            f"to the age {quoted(high.key)}",
            {"time": high.key, "entry": low.key},
        )


def _are_two_ages(
    low: Column, high: Column, by_contents: Callable[[Column, Column], bool]
) -> bool:
    if high.says & {"lower", "entry", "from"}:
        return False
    low_is_named = len(low.name) > 1 and low.says & {"lower", "entry", "from"}
    high_is_named = len(high.name) > 1 and high.says & {"upper", "to"}
    is_named = low_is_named or (high_is_named and evidence.on_one_scale(low, high))
    # Beside days of follow-up, a bare "age at entry" is a patient's, in years.
    is_patients_age = "age" in low.words and not low.unit
    is_patients_age = is_patients_age and high.unit in ("days", "weeks", "months")
    # A slip in a few rows must bring a question, and not hide the column.
    in_order = np.sum(low.sample <= high.sample) > 3 * np.sum(low.sample > high.sample)
    if is_named and in_order and not is_patients_age:
        return True
    return not low.codes <= {"0", "1", "2"} and by_contents(low, high)


def _allow(codes: Column, low: Column, high: Column) -> bool:
    """Whether some code could be that of the survivors, which have only one age."""
    has_two_ages = (low.sample < high.sample) & np.isfinite(high.sample)
    cells = codes.cells[: len(has_two_ages)]
    is_kind = len(codes.codes) == 1 or bool(codes.codes & INTERVAL)
    return is_kind or set(cells[has_two_ages]) != set(cells)


# What a left-over column may be.


def _second_tally(match: Match, column: Column) -> Iterator[Answer]:
    """Numbers of units that failed mislead, without the numbers beside them."""
    if match.parts.keys() & {"n_censored", "n_inspected", "upper", "survivors", "end"}:
        return
    codes = [c for c in match.code_columns if c.codes <= {"0", "1"} or not c.is_whole]
    if match.is_coded or not column.is_whole or (codes and "count" in match.parts):
        return
    taken = [match.parts[part] for part in ("event", "count") if part in match.parts]
    for other in taken + match.rest[:30]:
        if other is not column and other.is_whole:
            yield from _as_tallies(match, column, other)
            yield from _as_tallies(match, other, column)


def _as_tallies(match: Match, failed: Column, others: Column) -> Iterator[Answer]:
    if "time" in failed.says | others.says or failed.codes | others.codes <= {"0", "1"}:
        return
    is_total = bool(others.says & {"inspected", "count", "amount"})
    is_rest = "unfailed" in others.says and not others.is_explained
    if failed.says & {"unfailed", "inspected"} or evidence.counts_down(others, failed):
        return
    if failed.codes <= {"0", "1"}:  # more likely codes, beside some measurement
        is_rest = is_rest and bool(others.says & {"survivors", "censoring"})
        are_tallies = "failures" in failed.says and is_rest
    elif "failures" in failed.says and (is_total or is_rest):
        are_tallies = is_rest or not failed.codes <= {"1", "2"}
    elif "event" in failed.says:
        are_tallies = is_rest
    else:
        are_tallies = 0 in failed.finite and evidence.looks_like_counts(failed, match)
        are_tallies &= is_total or is_rest or evidence.looks_like_counts(others, match)
        are_tallies &= not evidence.counts_down(failed, others)
    names = quoted(failed.key), quoted(others.key)
    if are_tallies and not is_total:
        yield Answer(
            "{} counts those that failed at that very time, and {} those last seen "
            "working then".format(*names),
            {"count": failed.key, "n_censored": others.key},
        )
    if are_tallies and not is_rest and evidence.lies_below(failed, others):
        yield Answer(
            "{1} counts units that were inspected only once, at that age, and {0} "
            "those found failed".format(*names),
            {"count": failed.key, "n_inspected": others.key},
        )


def _count(match: Match, column: Column) -> Iterator[Answer]:
    if not match.is_open("count") or "survivors" in match.parts:
        return
    if column not in match.rest or any(_second_tally(match, column)):
        return
    says = column.says
    is_named = (
        bool(says & {"maybe count", "pieces"})
        or ("amount" in says and not column.numbers_the_rows)
        or ({"failures", "event"} <= says and column.is_list and not match.events)
    )
    if is_named and column.is_whole and not column.ends_early:
        # A weight is a frequency to a statistician, and a mass to everyone else.
        is_suspect = "weight" not in column.words[0] or column.finite.min() <= 15
    else:
        is_suspect = "count" in says or evidence.looks_like_counts(column, match)
    if is_suspect and not any(evidence.counts_down(column, c) for c in match.rest[:30]):
        condition = "each row stands for that many units, all at its time"
        yield Answer(condition, {"count": column.key})


def _codes(match: Match, column: Column) -> Iterator[Answer]:
    if match.events or match.arguments["event"] is False or not column.is_flag:
        return
    if match.parts.keys() & {"survivors", "n_censored", "n_inspected"}:
        return
    if column not in match.possible_flags() or "date" in column.hints:
        return
    if column.is_list and column.finite.max() > 9 and len(column.codes) > 2:
        return
    if column.says & {"failures", "unfailed"} and any(_second_tally(match, column)):
        return
    ends = match.parts.get("upper") or match.parts.get("end")
    if ends and ends.gaps.any():  # the survivors are known, unless words say more
        in_words = column.speaks_of_censoring or column.codes & FAILED - {"f", "d"}
        if not in_words or np.array_equal(column.gaps, ends.gaps):
            return
    if column.codes <= YES | NO:
        yes = quoted(min(column.codes & YES, default="yes"))
        answers = [
            Answer(f"{yes} marks a failure", {"event": column.key}),
            Answer(f"{yes} marks a survivor", {"censored": column.key}),
        ]
        is_opposite = "censoring" in column.says and "status" not in column.words
        yield from reversed(answers) if is_opposite else answers
        return
    for condition, arguments in meanings_to_offer(column, match):
        yield Answer(condition, {"event": column.key, **arguments})


def _second_list(match: Match, column: Column) -> Iterator[Answer]:
    time = match.parts.get("time")
    if time and match.is_open("survivors") and column.could_be_ages:
        yield from _as_two_lists(match, time, column)
        if not match.is_named("time"):
            yield from _as_two_lists(match, column, time)


def _second_age(match: Match, column: Column) -> Iterator[Answer]:
    time = match.parts.get("time")
    if time is None or "survivors" in match.parts or column not in match.rest:
        return
    # One of several lists can be picked by name.
    if not column.could_be_ages or (match.is_named("time") and time.ends_early):
        return
    if "lower" in column.hints and evidence.lies_below(column, time):
        for upper in match.hinted("upper"):  # the times may be midpoints
            yield from _as_bounds(match, column, upper)
    pairs = [(column, time)] * match.is_open("entry")
    pairs += [(time, column)] * match.is_open("upper")
    for reading in (_as_bounds, _as_entry_and_exit):
        for low, high in pairs:
            yield from reading(match, low, high)


def _dates_with_gaps(match: Match, column: Column) -> Iterator[Answer]:
    if match.events or match.parts.keys() & {"upper", "survivors"}:
        return
    is_date = "date" in column.hints and "start" not in column.hints
    is_serial_number = "end" in column.says and column.is_list  # as Excel stores dates
    if (is_date or is_serial_number) and match.is_open("end") and column.gaps.any():
        yield Answer("the units with no date have not failed", {"end": column.key})


DOUBTS = (
    Doubt(
        "may be one of two counts of units",
        _second_tally,
        otherwise="If the same units were inspected again and again, write a row for "
        "each interval and one for the survivors, under the names lower, upper and "
        "count.",
    ),
    Doubt("may be the date of failure, as it has gaps", _dates_with_gaps),
    Doubt(
        "may say which times are censored",
        _codes,
        Answer("every unit has failed", {"event": False}),
        OTHER_CODES,
    ),
    Doubt(
        "may count the units in each row",
        _count,
        Answer("each row is one unit", {"count": False}),
    ),
    Doubt("may be a second age of each unit", _second_age),
    Doubt("may be a second list of times", _second_list),
)
