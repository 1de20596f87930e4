"""Two numbers of units at each time: those that failed, and some others."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array
from lifedist.data.reading import evidence, values
from lifedist.data.reading.building import Records
from lifedist.data.reading.columns import Column
from lifedist.data.reading.counts import looks_like_counts
from lifedist.data.reading.match import Match

_TOTAL = {"inspected", "count", "amount"}


def build_with_censored(match: Match) -> Records:
    """How many units failed at each time, and how many were last seen working then."""
    time, _, unit = values.read_times(match.parts["time"], match)
    failed = values.read_counts(match.parts["count"], match)
    censored = values.read_counts(match.parts["n_censored"], match)
    return _two_a_row(time, time, failed, censored, unit)


def build_with_inspected(match: Match) -> Records:
    """How many units were inspected at each age, and how many had failed by then."""
    time, _, unit = values.read_times(match.parts["time"], match)
    failed = values.read_counts(match.parts["count"], match)
    inspected = values.read_counts(match.parts["n_inspected"], match)
    match.parts["count"].refuse(failed > inspected, "is more than were inspected")
    return _two_a_row(np.zeros(len(time)), time, failed, inspected - failed, unit)


def _two_a_row(
    lower: Array, time: Array, failed: NDArray[Any], working: NDArray[Any], unit: str
) -> Records:
    """Each row's failures between ``lower`` and ``time``, and then its survivors."""
    return Records(
        np.column_stack([lower, time]).ravel(),
        np.column_stack([time, np.full(len(time), np.inf)]).ravel(),
        unit,
        {},
        rows=np.repeat(np.arange(len(time)), 2),
        counts=np.column_stack([failed, working]).ravel(),
    )


def could_be_censored(failed: Column, others: Column, match: Match) -> bool:
    """Whether two columns may count the units that failed, and those that left."""
    if failed.codes <= {"0", "1"}:  # more likely codes, beside some measurement
        is_named = bool(others.says & {"survivors", "censoring"})
        return is_named and "failures" in failed.says and _are_whole(failed, others)
    is_named = "unfailed" in others.says and not others.is_explained
    return not others.says & _TOTAL and _are_tallies(failed, others, is_named, match)


def could_be_inspected(failed: Column, others: Column, match: Match) -> bool:
    """Whether two columns may count the units found failed, and all those seen."""
    are_codes = failed.codes <= {"0", "1"} or failed.codes <= {"1", "2"}
    # Batches of one size are hardly the numbers that failed, or survived, together.
    is_constant = len(others.codes) == 1 and np.sum(others.finite > 4) > 2
    are_batches = is_constant and not others.name.lower().startswith(("count", "freq"))
    if "failures" in failed.says and (are_batches or "inspected" in others.says):
        are_codes = False
    if are_codes or ("event" in failed.says and "failures" not in failed.says):
        return False
    is_named = bool(others.says & _TOTAL)
    are_tallies = _are_tallies(failed, others, is_named, match)
    return are_tallies and evidence.lies_below(failed, others)


def _are_whole(failed: Column, others: Column) -> bool:
    is_other = "time" in failed.says | others.says or failed.codes | others.codes <= {
        "0",
        "1",
    }
    return failed.is_whole and others.is_whole and not is_other


def _are_tallies(failed: Column, others: Column, is_named: bool, match: Match) -> bool:
    if not _are_whole(failed, others):
        return False
    if failed.says & {"failures", "event"}:
        return is_named and not evidence.counts_down(others, failed)
    if 0 not in failed.finite or not looks_like_counts(failed, match):
        return False
    return is_named or looks_like_counts(others, match)
