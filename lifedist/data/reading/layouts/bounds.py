"""Two ages in each row, between which the unit failed."""

import numpy as np

from lifedist.data.reading import evidence, values
from lifedist.data.reading.building import Records, fates_of
from lifedist.data.reading.codes import Fate
from lifedist.data.reading.columns import Column
from lifedist.data.reading.match import Match
from lifedist.data.reading.vocabulary import INFINITE, INTERVAL


def build(match: Match) -> Records:
    """A missing bound is no bound. Any codes must agree with the bounds."""
    low, high = match.parts["time"], match.parts["upper"]
    lower, marked = values.read_times(low, match, low.gaps)
    upper, _ = values.read_times(high, match, high.gaps)
    low.refuse(low.has(INFINITE), "is not finite, as a lower bound must be")
    low.refuse(low.gaps & high.gaps, "gives no bound, nor does the upper: fill one in")
    high.refuse(upper < lower, f"is less than the lower bound in {low}")
    high.refuse(marked & ~high.gaps, f"is a bound, but {low} marks a survivor")
    if match.events:
        fates = fates_of(match)
        # Beside a code, one age may stand in either column, or in both.
        age = np.where(high.gaps, lower, upper)
        one_age = low.gaps | high.gaps | (lower == upper)
        left, right = fates == Fate.LEFT_CENSORED, fates == Fate.CENSORED
        clash = (right & ~one_age) | (left & ~one_age & (lower > 0))
        clash |= (fates == Fate.INTERVAL_CENSORED) & (high.gaps | (lower == upper))
        clash |= (fates == Fate.FAILED) & high.has(INFINITE)
        cause = "contradicts the bounds: a survivor has one age, and an interval two"
        match.events[0][0].refuse(clash, cause)
        lower = np.select([left, right], [0, age], lower)
        upper = np.where(right, np.inf, age)
    return Records(np.nan_to_num(lower), np.where(np.isnan(upper), np.inf, upper))


def is_sure(match: Match) -> bool:
    """Whether the contents bear out a name such as "upper"."""
    lower, upper = match.parts["time"], match.parts["upper"]
    has_rival = bool(match.hinted("time", "lower"))
    return not has_rival and ("lower" in lower.hints or _look_alike(lower, upper))


def is_possible(lower: Column, upper: Column, match: Match) -> bool:
    """Whether each unit may have failed between two columns."""
    is_plain = "lower" in lower.tells or "upper" in upper.tells
    if not (is_plain or all(_bear_out(c, lower, upper) for c in match.code_columns)):
        return False
    if lower.tells or (upper.tells and evidence.on_one_scale(lower, upper)):
        return evidence.lies_mostly_below(lower, upper)
    time = match.parts.get("time")
    if time is None or upper.is_open_ended:
        return _look_alike(lower, upper)
    # A second time, or another measure, may lie above the life and be no bound.
    is_picked = match.is_named("time") and match.is_named("event", "censored")
    is_picked |= match.is_named("time") and time.ends_early  # one of several lists
    return match.has_one_other_age and not is_picked and _look_alike(lower, upper)


def _look_alike(lower: Column, upper: Column) -> bool:
    has_gaps = upper.finite.size < upper.sample.size
    has_survivors = has_gaps and evidence.on_one_scale(lower, upper)
    if has_survivors or upper.is_open_ended:
        return evidence.lies_below(lower, upper)
    return evidence.are_paired(lower, upper)


def _bear_out(codes: Column, lower: Column, upper: Column) -> bool:
    """Whether the rows with two ages have codes of their own, as intervals would."""
    has_two_ages = (lower.sample < upper.sample) & np.isfinite(upper.sample)
    cells = codes.cells[: len(has_two_ages)]
    if has_two_ages.all():
        return len(codes.codes) == 1 or bool(codes.codes & INTERVAL)
    return set(cells[has_two_ages]).isdisjoint(cells[~has_two_ages])
