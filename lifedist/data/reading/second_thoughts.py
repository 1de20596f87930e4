"""Step 4: the questions about columns that have a part, but may have the wrong one."""

from lifedist.data.reading.cells import as_text
from lifedist.data.reading.codes import Fate, read_fates
from lifedist.data.reading.match import Match
from lifedist.data.reading.questions import Answer, Question
from lifedist.data.reading.vocabulary import MISSING, NO, YES, topics


def ask_about_the_parts(match: Match) -> None:
    """Ask if the codes, the times or the last day may mean something else."""
    if "time" in match.parts and match.events:
        _ask_which_event(match)
        _ask_whether_found(match)
    has_last_day = match.arguments["until"] is not None and "until" not in match.parts
    if "start" in match.parts and has_last_day:
        _ask_about_removals(match)


def _ask_which_event(match: Match) -> None:
    """Months to relapse go with "relapsed", even beside a column named "dead"."""
    time, taken = match.parts["time"], match.events[0][0]
    topic = topics(time.name)
    if match.is_named("event", "censored") or topic & topics(taken.name):
        return
    for column in match.rest:
        is_an_end = "to" in time.words or {"event", "status"} & set(column.words)
        is_named_alike = is_an_end and topic & topics(column.name)
        if is_named_alike and column.codes - MISSING <= YES | NO:
            raise Question(
                f"both {column} and {taken} may say how the time in {time} ended. "
                "Which does?",
                [Answer(f"it is {one}", {"event": one.key}) for one in (column, taken)],
            )


def _ask_whether_found(match: Match) -> None:
    """A unit that had failed at an inspection may have failed long before it."""
    time, (column, sense) = match.parts["time"], match.events[0]
    if "inspection" not in time.says or match.is_coded or "upper" in match.parts:
        return
    fates = read_fates(column, sense, match)[0]
    codes = list(dict.fromkeys(map(as_text, column.cells[fates == Fate.FAILED])))
    if not codes or Fate.LEFT_CENSORED in fates:
        return
    failed = codes if len(codes) > 1 else codes[0]
    raise Question(
        f"{time} seems to give the ages at inspection. When did the failures happen?",
        [
            Answer("they were only found then", {"left_censored": failed}),
            Answer("they happened at those very ages", {"failed": failed}),
        ],
    )


def _ask_about_removals(match: Match) -> None:
    """A unit with no date of failure may have been taken out before the last day."""
    end = match.parts["end"]
    for column in match.hinted("date"):
        if column.says & {"end", "unfailed", "lower"} and any(end.gaps & ~column.gaps):
            raise Question(
                f"{column} may say when the watch ended for a unit with no date in "
                f"{end}. If so, write the last day of observation in its empty cells, "
                f"and pass until={column.key!r}.",
                [match.ignoring(column, "it is no such thing")],
            )
