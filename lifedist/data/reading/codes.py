"""What became of each unit, from the codes in a column and any key to them."""

import re
from collections.abc import Iterable, Iterator
from enum import IntEnum
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist.data.reading import vocabulary as known
from lifedist.data.reading.cells import as_text, code, listed, quoted
from lifedist.data.reading.columns import Column
from lifedist.data.reading.contents import MOST_CODES
from lifedist.data.reading.legends import entries_in
from lifedist.data.reading.match import Match
from lifedist.data.reading.questions import Answer, Question
from lifedist.data.reading.vocabulary import CENSORED, FAILED, MISSING, NO, YES

_DIGITS = {"0", "1", "2"}
_SAME = {"1": "true", "true": "1", "0": "false", "false": "0"}
OTHER_CODES = (
    "Otherwise pass failed= all the codes of a failure at that time, and "
    "left_censored= any of a unit that was only found failed then."
)


class Fate(IntEnum):
    """What a code says. The first two are also False and True for "failed"."""

    CENSORED = 0
    FAILED = 1
    LEFT_CENSORED = 2
    INTERVAL_CENSORED = 3


def read_fates(
    column: Column, sense: str, match: Match
) -> tuple[NDArray[np.int8], str]:
    """Return the ``Fate`` of each row, and the text of what was understood.

    ``sense`` is what a yes or a 1 means: "event", "censored", or "either" if that is
    not known.
    """
    if len(column.distinct) >= MOST_CODES:
        raise ValueError(
            f"{column} has too many different values to be codes for failure: "
            "pass event= another column, or event=False if every unit has failed"
        )
    left = _given_codes(column, "left_censored", match)
    if match.arguments["failed"] is None:
        is_failure = _found_meanings(column, sense, match)
    else:
        is_failure = _given_meanings(column, left, match)
    meanings = {text: Fate(yes) for text, yes in is_failure.items()}
    # Not even failed= makes a failure that was seen of one that was found later.
    meanings |= _sides(column, sense) | dict.fromkeys(left, Fate.LEFT_CENSORED)
    end = match.parts.get("end")
    if end and np.all(end.gaps[column.has(MISSING)]):  # no end, so nothing to say
        meanings = dict.fromkeys(MISSING, Fate.CENSORED) | meanings
    for cell, text in column.distinct.items():
        if text not in meanings:
            fault = column.bad_cell(column.first(cell), _why_not(text, sense))
            if match.arguments["failed"] is None:
                raise _which_codes(str(fault), column, match)
            raise ValueError(f"{fault}. If it means failed, add it to failed=")

    fates = {cell: meanings[text] for cell, text in column.distinct.items()}
    key = []
    for fate in (Fate.FAILED, Fate.CENSORED, *list(Fate)[2:]):
        spelt = {code(c): as_text(c) or "empty" for c in fates if fates[c] is fate}
        if shown := list(spelt.values()):
            word = fate.name.lower().replace("_", "-")
            key.append(f"{', '.join(shown[:8])}{', ...' * (len(shown) > 8)} = {word}")
    rows = np.fromiter(map(fates.get, column.cells), np.int8)
    return rows, f"{column.title} ({'; '.join(key)})"


def _sides(column: Column, sense: str) -> dict[str, Fate]:
    """The codes for right, left and interval censoring."""
    sides = dict.fromkeys(known.RIGHT, Fate.CENSORED)
    sides |= dict.fromkeys(known.LEFT, Fate.LEFT_CENSORED)
    sides |= dict.fromkeys(known.INTERVAL, Fate.INTERVAL_CENSORED)
    if sense != "event" and column.codes & set(sides):
        sides["none"] = Fate.FAILED  # the kind of censoring is none
    if column.has_initials_of_sides:
        sides |= {word[0]: sides[word] for word in ("left", "right", "interval")}
        sides["e"] = Fate.FAILED
    return sides


def _usual_meanings(present: set[str], sense: str) -> dict[str, bool]:
    meanings = dict.fromkeys(FAILED, True) | dict.fromkeys(CENSORED, False)
    if sense != "either":
        # F is false beside T or TRUE, and otherwise short for failed.
        no = NO if present & {"t", "true"} else NO - {"f"}
        meanings |= {text: (text in YES) == (sense == "event") for text in YES | no}
    return meanings


def _legend(text: str, present: set[str], sense: str) -> dict[str, bool]:
    """Read a key such as "Status (0 = failed)" or "Dead (2 = no)"."""
    entries = {code(key): code(words) for key, words in entries_in(text).items()}
    usual = _usual_meanings(set(entries.values()), sense)
    possible = present | _DIGITS
    legend = {k: usual[w] for k, w in entries.items() if w in usual and k in possible}
    # Of two codes, one explains the other.
    rest = present - set(legend) - MISSING
    if len(legend) == len(rest) == 1 and rest <= _DIGITS:
        legend[rest.pop()] = not any(legend.values())
    return {text: legend[text] for text in present & legend.keys()}


def _found_meanings(column: Column, sense: str, match: Match) -> dict[str, bool]:
    """The usual meanings, overruled by a key in the name and checked against others."""
    present = column.codes
    # The 1 in a name such as "event 1" is not a code.
    key = column.name if re.search(r"[(\[=:]", column.name) else ""
    legend = _legend(key, present, sense)
    if (entries_in(key).keys() & present & _DIGITS) - set(legend):
        fault = f"the key in the name of {column} is not understood"
        raise _which_codes(fault, column, match)
    meanings = _usual_meanings(present, sense) | legend
    # A remark may be about another column, so it can raise a doubt but not settle it.
    for number, text in _remarks_on(column, match).items():
        said = _legend(text, present, "either")
        if any(meanings.get(k, meaning) != meaning for k, meaning in said.items()):
            fault = f"row {number} goes against the usual codes in {column}"
            raise _which_codes(fault, column, match)
    return meanings


def _remarks_on(column: Column, match: Match) -> dict[int, str]:
    """The titles and comments that may explain a column's codes, by their rows."""
    remarks = {}
    for number, text in match.table.asides.items():
        is_key = "=" in text and bool(_legend(text, column.codes, "either"))
        is_key |= bool(column.codes.intersection(re.findall(r"\b(\d)[\s,]*=", text)))
        if is_key or len(entries_in(text).keys() & _DIGITS) > 1:
            remarks[number] = text
    return remarks


def _given_codes(column: Column, argument: str, match: Match) -> set[str]:
    """The codes that the caller gave as ``failed`` or ``left_censored``."""
    given = match.arguments[argument]
    if given is None:
        return set()
    is_several = isinstance(given, Iterable) and not isinstance(given, str)
    codes = {code(item) for item in (given if is_several else [given])}
    codes |= {_SAME[text] for text in codes & _SAME.keys()}
    # A code that is absent is a slip, unless plainly nothing was seen to fail.
    none_failed = column.codes <= (CENSORED | NO) - {"f"}
    if argument == "failed" and codes == {"1", "true"}:
        none_failed |= match.arguments["left_censored"] is not None
    if not (codes & column.codes or none_failed):
        raise ValueError(
            f"{argument}={given!r} does not occur in {column}, "
            f"whose codes are {listed(map(as_text, column.distinct))}"
        )
    return codes


def _given_meanings(column: Column, left: set[str], match: Match) -> dict[str, bool]:
    failures = _given_codes(column, "failed", match)
    if both := failures & left:
        raise ValueError(f"failed= and left_censored= both name {listed(sorted(both))}")
    # Gaps are a code only where the failures alone are marked, or their causes named.
    codes, others = column.codes - MISSING, column.codes - failures
    if others == {""} or (len(others) == 1 and not failures & (YES | NO | FAILED)):
        codes |= others
    return {text: text in failures for text in codes | failures}


# The question, when the codes are not understood.


def _why_not(text: str, sense: str) -> str:
    if text in MISSING:
        return "does not say whether the unit failed: fill it in, as 'running' if not"
    if sense == "either" and text in YES | NO:
        return "may mean failed or censored, as both are usual under this name"
    return "is not a known code for failed or censored: correct it if it is a slip"


def _which_codes(fault: str, column: Column, match: Match) -> ValueError:
    answers = list(meanings_to_offer(column, match))
    rivals = [other for other, _ in match.events if other is not column]
    answers += [Answer(f"{one} has the codes", {"event": one.key}) for one in rivals]
    is_guessed = not (match.is_coded or match.is_named("event", "censored"))
    are_varied = len(column.codes) > 2 and "status" not in column.words
    if is_guessed and column.is_whole and are_varied and match.is_open("count"):
        condition = "these are numbers of units, which failed at that very time"
        answers.append(Answer(condition, {"count": column.key}))
    are_codes = column.is_whole and len(column.codes) > 1
    are_codes |= column.has_words_for_censoring or bool(column.codes & NO - {"f"})
    if not (are_codes or rivals or match.is_coded):
        answers.append(Answer("every unit has failed", {"event": False}, True))
    text = f"{fault}. Which rows are failures? {tally_of_codes(column, match)}"
    return Question(text, answers, OTHER_CODES)


def tally_of_codes(column: Column, match: Match) -> str:
    """Say how many rows have each code, and quote what the file says of them."""
    codes = list(map(column.distinct.get, column.cells))
    counts = []
    for text, cell in list(column.spellings.items())[:6]:
        first, uses = f"row {column.row_names[codes.index(text)]}", codes.count(text)
        rows = f"{uses:,} rows (first in {first})" if uses > 1 else first
        counts.append(f"{quoted(as_text(cell))} in {rows}")
    tally = f"It has {', '.join(counts)}{', and more' * (len(column.codes) > 6)}."
    for number, text in list(_remarks_on(column, match).items())[:2]:
        remark = " ".join(text.replace(", ", " ").split())
        tally += f" Row {number} says {remark[:120]!r}."
    return tally


def meanings_to_offer(column: Column, match: Match) -> Iterator[Answer]:
    """Yield the likely meanings of a column's codes, with the arguments for each."""
    sides = _sides(column, "either")
    codes = [text for text in column.spellings if text not in sides]
    if sides.keys() & column.codes and set(codes) <= FAILED | CENSORED:
        yield Answer("these are kinds of censoring", {})
        return
    if "left flag" in column.says and column.codes <= YES | NO and column.codes & YES:
        yield _meaning(column, sorted(column.codes & NO), left=min(column.codes & YES))
        return
    # R's Surv has 0 for a survivor, 1 for a failure, 2 for left and 3 for an interval.
    of_r = {"0", "1", "2", "3"} if "upper" in match.parts else {"0", "1", "2"}
    if {"0", "2"} <= column.codes <= of_r:
        yield _meaning(column, ["1", "3"] if "3" in codes else ["1"], left="2")
    if {"-1", "0"} <= column.codes <= {"-1", "0", "1"}:  # as SurPyval has them
        yield _meaning(column, ["0"], left="-1")
    remarks = "; ".join(_remarks_on(column, match).values())
    said = _legend(remarks, column.codes, "either")
    choices = [some for some in _possible_failures(column, codes) if 0 < len(some) < 30]
    choices.sort(key=lambda failures: not all(said.get(c, c != "0") for c in failures))
    yield from (_meaning(column, failures) for failures in choices)


def _possible_failures(column: Column, codes: list[str]) -> Iterator[list[str]]:
    words = [text for text in codes if len(text) > 1 or text in ("f", "s", "c")]
    failures = [text for text in words if text in FAILED]
    survivals = [t for t in words if t in CENSORED or known.speaks_of_censoring(t)]
    if not survivals and ("cause" in column.says or len(codes) > 2):
        survivals = [text for text in codes if text in MISSING or text == "0"]
    unknown = sorted(set(codes) - {*failures, *survivals})
    if survivals:
        yield [text for text in codes if text not in survivals]
    yield failures
    # Every mode of failure is a failure, but other reasons for removal need not be.
    are_modes = bool(survivals) and "cause" in column.says
    if len(unknown) <= 3 and not are_modes:
        for size in range(1, len(unknown)):
            yield from ([*failures, *some] for some in combinations(unknown, size))


def _meaning(column: Column, failures: list[str], left: str = "") -> Answer:
    def written(codes: list[str]) -> list[Any]:
        spelt = column.spellings
        return [int(c) if c.isdecimal() else as_text(spelt.get(c, c)) for c in codes]

    meanings: list[str] = []
    arguments: dict[str, Any] = {}
    if failed := written(failures):
        meanings.append(f"{_either(failed)} means failed")
        arguments["failed"] = failed if len(failed) > 1 else failed[0]
    if left:
        (arguments["left_censored"],) = written([left])
        meanings.append(f"{left} means failed at some unknown earlier age")
    if others := column.codes - {*failures, left, *_sides(column, "either")}:
        meanings.append(f"{_either(written(sorted(others)))} means not failed")
    return Answer(" and ".join(meanings), arguments)


def _either(codes: list[Any]) -> str:
    return " or ".join("an empty cell" if c == "" else quoted(c) for c in codes)
