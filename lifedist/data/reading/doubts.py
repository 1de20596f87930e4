"""Step 4: the questions about columns. Which has the times? What is a left-over one?

A question offers every reading that names and contents allow, and no other.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations, product

import numpy as np

from lifedist.data.reading import vocabulary as known
from lifedist.data.reading.cells import as_text, code, listed, quoted
from lifedist.data.reading.codes import OTHER_CODES, meanings_to_offer, tally_of_codes
from lifedist.data.reading.columns import Column
from lifedist.data.reading.counts import could_be_counts
from lifedist.data.reading.evidence import lies_below
from lifedist.data.reading.layouts import LAYOUTS, Layout
from lifedist.data.reading.layouts.dates import fills_the_span
from lifedist.data.reading.match import Match
from lifedist.data.reading.questions import Answer, Question
from lifedist.data.reading.vocabulary import CENSORED, FAILED, NO, NO_END, UNITS, YES

# "rfstime", "t1", and the overall or progression-free survival of a trial.
_TIMELIKE = re.compile(r"time|^(t.?|os|[dper]fs)$", re.IGNORECASE)
_AGES = {"time", "upper", "entry", "survivors"}
_CODES = "may say which times are censored"
_COUNTS = "may count the units in each row"
_LAYOUT = "may be needed to read the lifetimes"
_DENIALS = {
    _CODES: Answer("every unit has failed", {"event": False}, is_denial=True),
    _COUNTS: Answer("each row is one unit", {"count": False}, is_denial=True),
}
_OTHER_COLUMNS = (
    "Otherwise name the columns: time=, perhaps with entry=, upper= or censored=; or "
    "start= and end=, with dates written as 2024-01-31. If they are misread, pass "
    "separator= or header=. For one list, put one number on each line."
)
_INSPECTIONS = (
    "If the same units were inspected again and again, write a row for each interval "
    "and one for the survivors, under the names lower, upper and count."
)


def ask_about_the_rest(match: Match) -> None:
    """Ask about the first left-over column that could change the answer."""
    _ask_about_the_dates(match)
    unsettled = dict.fromkeys(match.rest + match.possible_flags())
    if "count" in match.parts and not match.is_named("count"):
        unsettled[match.parts["count"]] = None  # it may be one of two counts
    doubtful = {c: doubts for c in unsettled if (doubts := _doubts(c, match))}
    if not doubtful:
        return
    # Once the codes are known, they rule out some readings of the other columns.
    flags = [column for column in doubtful if _CODES in doubtful[column]]
    flags.sort(key=lambda column: _promise(column, match), reverse=True)
    column, *others = dict.fromkeys([*flags, *doubtful])
    doubts = doubtful[column]
    text = f"{column} {', or '.join(doubts)}. "
    if _CODES in doubts:
        text += tally_of_codes(column, match)
    else:
        text += f"It starts {listed(map(as_text, column.cells[:4]))}."
    if others:
        text += f" Also in doubt: {listed(other.key for other in others)}."

    answers = [answer for some in doubts.values() for answer in some]
    otherwise = [OTHER_CODES] * (_CODES in doubts)
    otherwise += [_INSPECTIONS] * any("count" in a.arguments for a in answers)
    first, *further = doubts
    if _surely_matters(column):
        otherwise.append("If it is no such thing, leave it out with ignore=.")
    elif first in _DENIALS and not (further or others):  # or it would deny those too
        answers.append(_DENIALS[first])
    else:
        condition = "it has no codes, counts, bounds, entry ages or further times"
        answers.append(match.ignoring(column, condition))
    raise Question(f"{text} Which is true?", answers, " ".join(otherwise))


def _promise(column: Column, match: Match) -> tuple[bool, ...]:
    """Rank a doubtful column: by its words, then by its standing next to the times."""
    last = max(part.position for part in match.parts.values())
    return (
        column.has_words_for_censoring,
        "outcome" in column.says,
        column.speaks_of_censoring or bool(column.tells),
        column.position == last + 1,
        column.position > last,
    )


def which_column(part: str, rivals: list[Column], match: Match) -> ValueError:
    """Ask for the column of a part, when there are several ``rivals`` or none."""
    if part != "time":
        answers = [Answer(f"it is {column}", {part: column.key}) for column in rivals]
        return Question(f"several columns could be the {part}. Which is?", answers)
    numbers = rivals or [c for c in match.rest if c.holds == "numbers" and c.is_list]
    likely = _likely_lives(numbers) or rivals
    # "Last OK" is no list of lives, but may be one half of a pair.
    halves = [c for c in match.rest if c.tells and c.could_be_ages]
    pairs = list(permutations(list(dict.fromkeys(likely + halves))[:4], 2))
    if len(numbers) > 3:  # some are in order by nature, so a name must say more
        pairs = [(a, b) for a, b in pairs if a.tells or b.tells - {"to"}]
    dates = list(permutations(match.hinted("date")[:4], 2))
    answers = _other_layouts(dates + pairs, match)
    if not (answers and any(column.is_open_ended for column in likely)):
        lives = [column for column in likely if not column.tells & {"start", "entry"}]
        answers += [_as_the_time(column, match) for column in lives[:8]]
    answers = [answer for answer in answers if "count" not in answer.arguments]

    keys = listed(column.key for column in rivals or match.columns)
    text = f"the times could be in any of the columns {keys}"
    text = text if rivals else f"none of the columns {keys} is plainly the times"
    return Question(f"{text}. Where are they?", answers, _OTHER_COLUMNS)


def _likely_lives(numbers: list[Column]) -> list[Column]:
    """The columns that could be the times, the likeliest first."""
    ages = [c for c in numbers if c.could_be_ages and "age" in c.name.lower()]
    likely = [c for c in numbers if _is_timelike(c) or c.could_be_life or c in ages]
    likely = [column for column in likely if not _is_a_label(column)]
    # Among several measures, a name singles out the times.
    named = [c for c in likely if _is_timelike(c) and not _is_another_time(c)]
    likely = named if named and len(likely) > 2 else likely
    return sorted(likely, key=lambda column: (column.is_levels, column not in named))


def _is_a_label(column: Column) -> bool:
    """Whether these numbers say which unit it was, in what study or what year."""
    are_years = np.all(abs(column.finite - 1950) < 150) and column.unit in ("", "years")
    is_named = re.search(r"(id|no|nr)$", column.name, re.IGNORECASE)
    return bool(are_years or is_named or len(set(column.finite)) == 1)


def _is_another_time(column: Column) -> bool:
    return "other time" in column.says or column.words == ["cycle", "time"]


def _is_timelike(column: Column) -> bool:
    is_named = column.unit in UNITS or "time" in column.says or "to" in column.tells
    return is_named or bool(_TIMELIKE.search(column.name))


def _as_the_time(column: Column, match: Match) -> Answer:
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
    if len(dates) > 1:
        is_doubtful = not fills_the_span(time, dates[0], dates[-1])
    else:
        is_other = time.says & {"cost", "other time"}
        is_doubtful = bool(is_other and dates and "end" in dates[0].hints)
    if is_doubtful:
        spans = _other_layouts([*permutations(dates[:4], 2)], replace(match, parts={}))
        answers = [*spans, _as_the_time(time, match)] if spans else []
        raise Question(
            f"{time} may not be the life, as there are dates too. Where is the life?",
            answers,
            "Name its column with time=, or two columns of dates with start= and end=.",
        )


def _doubts(column: Column, match: Match) -> dict[str, list[Answer]]:
    """What a column may be, each with the answers that would say so."""
    pairs = [(column, other) for other in match.neighbours if other is not column]
    pairs += [(other, column) for column, other in pairs]
    layouts = _other_layouts(pairs, match)
    if any("count" in answer.arguments for answer in layouts):
        if match.events and column is match.parts.get("count"):
            condition = "all the units of a row failed at its time, or none did"
            layouts.append(Answer(condition, {"count": column.key}))
        return {_LAYOUT: layouts}  # one of two counts misleads without the other
    counts = []
    is_wanted = match.is_open("count") and _fits({"count"}, match)
    if is_wanted and column in match.rest and could_be_counts(column, match):
        condition = "each row stands for that many units, all at its time"
        counts.append(Answer(condition, {"count": column.key}))
    doubts = {_CODES: _as_codes(column, match), _COUNTS: counts, _LAYOUT: layouts}
    return {what: answers for what, answers in doubts.items() if answers}


def _other_layouts(pairs: list[tuple[Column, Column]], match: Match) -> list[Answer]:
    """The layouts in which these pairs of columns could be read, best named first."""
    found = []
    for layout, pair in product([one for one in LAYOUTS if one.pair], pairs):
        parts = dict(zip(layout.pair, pair, strict=True))
        if _may_play(parts, layout, match) and layout.is_possible(*pair, match):
            keys = {part: column.key for part, column in parts.items()}
            names = {part: quoted(key) for part, key in keys.items()}
            unnamed = sum(not c.says & layout.pair[p] for p, c in parts.items())
            found.append((unnamed, Answer(layout.meaning.format(**names), keys)))
    return [answer for _, answer in sorted(found, key=lambda pair: pair[0])]


def _may_play(parts: dict[str, Column], layout: Layout, match: Match) -> bool:
    """Whether two columns can have these parts, and what is settled allows it."""
    for part, column in parts.items():
        is_misnamed = column.tells and not column.tells & layout.pair[part]
        is_no_age = "time" in parts and part in _AGES and not column.could_be_ages
        if is_misnamed or is_no_age or match.arguments[part] is False:
            return False
    low, high = parts.values()
    for part, column in match.parts.items():
        is_wanted = match.is_named(part) or part in layout.needs or match.is_coded
        if is_wanted and column in parts.values() and part not in parts:
            return False
        # Only two columns named as bounds can show the times to be midpoints.
        is_displaced = column not in parts.values() and part in parts
        are_bounds = low.tells and high.tells and part == "time"
        is_within = are_bounds and lies_below(low, column) and lies_below(column, high)
        if is_displaced and not is_within:
            return False
    is_new = any(match.parts.get(part) is not column for part, column in parts.items())
    return is_new and _fits(set(parts), match, list(parts.values()))


def _fits(parts: set[str], match: Match, moved: Sequence[Column] = ()) -> bool:
    """Whether some layout has these parts, and those of the columns that stay."""
    staying = {part for part, column in match.parts.items() if column not in moved}
    if any(column not in moved for column in match.code_columns):
        staying.add("event")
    return any(parts | staying <= layout.parts for layout in LAYOUTS)


def _as_codes(column: Column, match: Match) -> list[Answer]:
    is_wanted = not match.events and match.is_open("event") and _fits({"event"}, match)
    if not (is_wanted and column.is_flag and column in match.possible_flags()):
        return []
    ends = match.parts.get("upper") or match.parts.get("end")
    if ends and ends.gaps.any() and not _says_more_than(column, ends):
        return []
    if column.codes <= YES | NO and "left flag" not in column.says:
        yes = quoted(min(column.codes & YES, default="yes"))
        answers = [
            Answer(f"{yes} marks a failure", {"event": column.key}),
            Answer(f"{yes} marks a survivor", {"censored": column.key}),
        ]
        is_opposite = "censoring" in column.says and "status" not in column.words
        is_opposite |= code(column.name) in NO_END
        return answers[::-1] if is_opposite else answers
    meanings = list(meanings_to_offer(column, match))
    meanings = meanings or [Answer("it says which units failed", {})]
    return [Answer(m.condition, {"event": column.key, **m.arguments}) for m in meanings]


def _says_more_than(column: Column, ends: Column) -> bool:
    """Whether words may show survivors other than the units that have no end."""
    has_failures = bool(column.code_words & FAILED)
    reasons = column.codes - NO_END
    are_reasons = "result" in column.says and len(reasons) > 1
    if np.array_equal(column.gaps, ends.gaps):
        is_mixed = has_failures and not reasons <= FAILED
        return are_reasons or is_mixed or any(map(known.speaks_of_censoring, reasons))
    return are_reasons or has_failures or column.speaks_of_censoring


def _surely_matters(column: Column) -> bool:
    """Whether a doubtful column has what could only be failures or survivors."""
    has_words = bool(column.codes & CENSORED - {"s", "c", "a", "ok"})
    is_tally = bool(column.says & {"failures", "unfailed", "inspected"})
    is_tally = is_tally and column.is_whole and column.finite.max() > 1
    return column.is_open_ended or has_words or is_tally
