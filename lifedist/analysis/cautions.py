"""What could make an analysis wrong, and what does not follow from it."""

import math
from collections.abc import Iterator

import numpy as np

from lifedist.analysis.columns import MOST_LEVELS, follows_the_time, is_outcome
from lifedist.analysis.families import MAY_TURN, UNIT_DEPENDENT
from lifedist.analysis.findings import FEW_FAILURES, Findings
from lifedist.analysis.words import listed, number, percent, pvalue
from lifedist.nonparametric.rounding import seen_failures

_SLIGHT_GAP = 0.02
_MANY_DECADES = 12
_FEW_AGES = 10
_FEW_ZEROS = 0.01  # of the units
_FAR = 10  # times the next longest
_MIXTURE = (
    "This describes the population. A mixture of units that each wear out can show a "
    "flat or falling risk."
)
_TIED = (
    "Many times are tied, so they were rounded, or are the times of inspections. The "
    "B10 interval and any verdict on ageing allow for rounding either way, and are the "
    "vaguer for it. If each failure was only found at its time, give it a lower bound "
    "too."
)


def cautions(found: Findings) -> Iterator[str]:
    """The cautions that apply, the gravest first. There is always one."""
    yield from _about_the_sample(found)
    yield from _about_the_families(found)
    falls = found.course == (-1,)
    if falls:
        yield _MIXTURE
    yield from _about_the_reach(found)
    if _largest_heap(found) > 1 / 20 and not _coarse(found):
        yield _TIED
    yield from _about_the_watching(found)
    if found.trend is not None and not found.turns:
        yield (
            "A verdict on ageing is about the overall trend. A bathtub or a hump can "
            "earn either verdict, and only a deep one is named, so look at the hazard."
        )
    if not falls:
        yield _MIXTURE
    if found.zeros and not _zeros_matter(found):
        yield _about_zeros(found)
    yield from _about_the_columns(found)


def about_splits(found: Findings) -> str:
    """That some columns go with the length of life, but were not split on."""
    names = listed([repr(split.column) for split in found.splits])
    return (
        f"The length of life goes with {names}, so these units are not alike, and "
        "pooling them can hide ageing. Regression on covariates is beyond this book: "
        "the lifelines package does it."
    )


def _coarse(found: Findings) -> bool:
    """Are the ties bad enough to come before every doubt about the families?"""
    data = found.data
    if found.all_equal:
        return not data.has_intervals
    ages = len(np.unique(seen_failures(data)))
    return _largest_heap(found) > 1 / 5 or (found.tied and ages < _FEW_AGES)


def _largest_heap(found: Findings) -> float:
    """The greatest share of the failures at one time, if many are tied."""
    if not found.tied:
        return 0.0
    counts = np.unique(seen_failures(found.data), return_counts=True)[1]
    return float(counts.max() / counts.sum())


def _zeros_matter(found: Findings) -> bool:
    """A very few zeros among tied times are only the shortest lives, rounded."""
    harmless = _FEW_ZEROS * len(found.data) if found.tied else 0
    return found.zeros > harmless


def _about_zeros(found: Findings) -> str:
    return (
        f"{found.zeros:,} of the {len(found.data):,} units failed at time zero, which "
        "no family allows for. The B10 life to quote counts each zero. The fits and "
        "the verdict on ageing set them aside, and rest on the other units. If a zero "
        "is a short life rounded down, give it an upper bound."
    )


def _stands_apart(found: Findings) -> bool:
    """Is the longest time far beyond all the others, even allowing for their spread?"""
    ages = np.unique(found.data.time[found.data.time > 0])
    if len(ages) < _FEW_AGES or ages[-1] < found.last_age:
        return False
    longest = found.data.time == ages[-1]
    if longest.sum() > 1 and not found.data.event[longest].any():
        return False  # the end of the test
    middle, second, first = np.log([np.median(ages), ages[-2], ages[-1]])
    return bool(first - second > max(math.log(_FAR), 2 * (second - middle)))


def _about_the_sample(found: Findings) -> Iterator[str]:
    data = found.data
    if found.splits and found.is_part:
        yield about_splits(found)
    elif found.splits:
        yield "The units are not alike, so it may be true of none of them."
    elif found.parts:
        yield "It pools the groups. If they differ, it may be true of none of them."
    if found.suspects and not (found.splits or found.is_part):
        suspect = min(found.suspects, key=lambda one: one.pvalue)
        yield (
            f"The column {suspect.column!r} may split the lives (log-rank p-value "
            f"{pvalue(suspect.pvalue)}), and pooling unlike units can hide ageing. If "
            "it is a condition of the test, name it as the group."
        )
    if _zeros_matter(found):
        yield _about_zeros(found)
    if found.failures == 0 and found.started is not None:
        exposure = float((data.time - data.entry).sum())
        yield (
            "With no failures, nothing can be fitted. If the risk is constant, the "
            f"mean life is at least {number(exposure / -math.log1p(-found.level))}, "
            f"with {percent(found.level)} confidence. Nothing is known of later ages."
        )
    if _coarse(found):
        yield _TIED
    ages = data.upper[data.event & (data.upper > 0)]
    decades = math.log10(ages.max()) - math.log10(ages.min()) if len(ages) else 0
    if decades > _MANY_DECADES:
        yield (
            f"The times span {decades:.0f} powers of ten. Check that they are all "
            "lifetimes, and in one unit."
        )
    if _stands_apart(found):
        yield (
            f"The longest time, {number(found.last_age, 6)}, is far beyond all the "
            "others, and may decide the verdicts alone. Check that it is not a slip, "
            "or a code for a missing value."
        )
    if found.jagged:
        yield (
            "The hazard rises and falls many times, so no turn is named. Times that "
            "are heaped at round numbers, or found at services, can do that."
        )
    if 0 < found.failures < FEW_FAILURES:
        yield (
            f"The number of failures is only {found.failures}. A test has little "
            "power, a wrong family can pass its check, and profile intervals are rough."
        )


def _about_the_families(found: Findings) -> Iterator[str]:
    if not found.checks:
        return
    if not found.adequate:
        nearest = min(found.checks, key=found.gap)
        if found.gap(nearest) < _SLIGHT_GAP * (1 - found.outliving):
            yield (
                "So many failures can show up even a slight misfit. The survival curve "
                f"of the {nearest} family is everywhere within "
                f"{found.gap(nearest):.2g} of the data's, but its tails may be off."
            )
        yield (
            "With no family that fits, nothing can be said of ages outside the data. "
            "Look for two causes of failure, mixed batches, or a failure-free period."
        )
        return
    if "Weibull" in found.checks and "Weibull" not in found.adequate:
        yield (
            "The Weibull family, the usual choice, does not fit these data. Do not "
            "quote its shape or its B10 life."
        )
    if found.turns and set(found.adequate) - set(MAY_TURN):
        yield (
            "A family whose hazard has no turn passes its check, so either the turn "
            "is chance, as in about 1 sample in 20, or the check has missed it."
        )
    low, high = found.b10_interval
    best, life = next(iter(found.adequate_lives.items()))
    if not low <= life.b10 <= high and not found.zeros:
        yield (
            f"The {best} family puts the B10 life at {number(life.b10)}, outside the "
            "interval to quote. That is a sign of misfit among the early failures."
        )
    if best in UNIT_DEPENDENT:
        yield f"In another unit of time the {best} family may not pass its check."


def _about_the_reach(found: Findings) -> Iterator[str]:
    """The ages of which the data say nothing."""
    if found.failures and found.outliving > 0.05:
        share = f"{found.outliving:.0%}" if found.outliving < 0.99 else "99% or more"
        rest = "Nothing is known of later ages, when wear may yet set in."
        if 1 in found.course:
            rest = "Nothing is known of later ages."
        if found.adequate and not found.why_no_mean:
            rest = (
                "The mean life depends on how the model goes on from there, which the "
                "data cannot check."
            )
        yield (
            f"An estimated {share} outlive the longest time, "
            f"{number(found.last_age)}. {rest}"
        )
    low, high = found.b10_interval
    if (low == 0 < high) or math.isinf(high):
        yield (
            f"The data say too little of {'early' if low == 0 else 'late'} ages to "
            "bound the B10 life on both sides. A family's limit on the open side would "
            "rest on its shape at ages where it could hardly be checked."
        )


def _about_the_watching(found: Findings) -> Iterator[str]:
    data = found.data
    if data.has_late_entry:
        yield (
            "Units that entered late are assumed to be like any others that reached "
            "that age. Little is known of ages at which few were watched."
        )
    if data.has_intervals:
        yield "The times of inspection are assumed not to depend on a unit's state."
    if not data.event.all():
        yield "Censoring is assumed to say nothing of how near a unit was to failing."


def _about_the_columns(found: Findings) -> Iterator[str]:
    """The columns that look like groups, but were not split on."""
    data = found.data
    for name, values in data.unused.items():
        if name in data.ignored or len(np.unique(values)) > MOST_LEVELS:
            continue
        if is_outcome(data, name):
            yield (
                f"The column {name!r} seems to say how or when each life ended, so it "
                "is not split on, and failures of every kind count alike. To study one "
                "cause, count the others as censored. If it is a condition of the "
                "test, name it as the group."
            )
        elif len(np.unique(values)) <= len(data) / 3 and follows_the_time(
            data, name, values
        ):
            yield (
                f"The column {name!r} seems only to sort the units by their times, so "
                "it is not split on. If it is a condition of the test, name it as the "
                "group."
            )
