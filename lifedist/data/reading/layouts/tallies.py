"""Two numbers of units at each time: those that failed, and some others."""

import numpy as np

from lifedist.data.reading import evidence, values
from lifedist.data.reading.building import Records
from lifedist.data.reading.columns import Column
from lifedist.data.reading.counts import looks_like_counts
from lifedist.data.reading.match import Match

_SURVIVORS = {"survivors", "censoring"}
_TOTAL = {"inspected", "count", "amount"}


def build(match: Match) -> Records:
    """Each row gives its failures, and then its survivors."""
    time, _ = values.read_times(match.parts["time"], match)
    failed = values.read_counts(match.parts["count"], match)
    if inspected := match.parts.get("n_inspected"):  # failed at some age up to the time
        lower, working = 0 * time, values.read_counts(inspected, match) - failed
        match.parts["count"].refuse(working < 0, "is more than were inspected")
    else:
        lower, working = time, values.read_counts(match.parts["n_censored"], match)
    return Records(
        np.column_stack([lower, time]).ravel(),
        np.column_stack([time, time + np.inf]).ravel(),
        rows=np.repeat(np.arange(len(time)), 2),
        counts=np.column_stack([failed, working]).ravel(),
    )


def could_be_censored(failed: Column, others: Column, match: Match) -> bool:
    """Whether two columns may count the units that failed, and those that left."""
    is_named = "unfailed" in others.says and not others.is_explained
    if failed.codes <= {"0", "1"}:  # more likely codes, beside some measurement
        is_named = "failures" in failed.says and bool(others.says & _SURVIVORS)
    return not others.says & _TOTAL and _are_tallies(failed, others, is_named, match)


def could_be_inspected(failed: Column, others: Column, match: Match) -> bool:
    """Whether two columns may count the units found failed, and all those seen."""
    are_codes = failed.codes <= {"0", "1"} or failed.codes <= {"1", "2"}
    # Batches of one size are hardly the numbers that failed, or survived, together.
    is_constant = len(others.codes) == 1 and np.sum(others.finite > 4) > 2
    are_batches = is_constant and not others.name.lower().startswith(("count", "freq"))
    if "failures" in failed.says:
        are_codes &= not (are_batches or "inspected" in others.says)
    else:
        are_codes |= "event" in failed.says
    are_tallies = _are_tallies(failed, others, bool(others.says & _TOTAL), match)
    return are_tallies and not are_codes and evidence.lies_below(failed, others)


def _are_tallies(failed: Column, others: Column, is_named: bool, match: Match) -> bool:
    are_flags = failed.codes | others.codes <= {"0", "1"}
    are_times = "time" in failed.says | others.says
    if are_flags or are_times or not (failed.is_whole and others.is_whole):
        return False
    if failed.says & {"failures", "event"}:
        return is_named and not evidence.counts_down(others, failed)
    are_counts = 0 in failed.finite and looks_like_counts(failed, match)
    return are_counts and (is_named or looks_like_counts(others, match))
