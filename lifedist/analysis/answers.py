"""An analysis's answers in plain sentences."""

import math
import textwrap
from collections.abc import Iterable, Iterator

from lifedist.analysis.cautions import about_splits, cautions
from lifedist.analysis.families import CHECK_LEVEL, CHECK_RESAMPLES, FAMILIES
from lifedist.analysis.findings import FEW_FAILURES, Findings
from lifedist.analysis.groups import MOST_GROUPS
from lifedist.analysis.words import digits_for, listed, number, percent, pvalue, span
from lifedist.fitting import ConfidenceInterval
from lifedist.nonparametric.limits import inspected_once

WHOLE = "All units together"
_VERDICTS = {
    1: "The data show ageing: on the whole, the risk of failure rises with age.",
    0: "The data do not show that the risk of failure changes with age.",
    -1: "The data show a risk of failure that, on the whole, falls with age.",
}
_VERBS = {1: "rises", -1: "falls"}
_TURNS = {
    "bathtub": "falls to the trough of a bathtub, somewhere from {}",
    "hump": "rises to a hump, somewhere from {}",
}


def as_text(found: Findings) -> str:
    """The opening of the report, for a terminal."""
    paragraphs = [" ".join(preface(found))]
    for label, part in samples(found):
        opening = " ".join(answer(part))
        paragraphs.append(f"{label}: {opening}" if label else opening)
    paragraphs += threats(found)
    return "\n\n".join(textwrap.fill(one, 79) for one in paragraphs if one)


def samples(found: Findings) -> list[tuple[str, Findings]]:
    """Each sample that gets an answer, with its label: the whole, then its parts."""
    # A bare "1:" or "B:" would read as an item of a list.
    parts = [
        (label if len(label) > 2 else f"Group {label}", part)
        for label, part in found.brief_parts.items()
    ]
    return [(WHOLE if parts else "", found), *parts]


def preface(found: Findings) -> Iterator[str]:
    """What must be said before any verdict: that the sample is not one sample."""
    if found.split is not None:
        yield (
            f"The column {found.split.column!r} splits the lives (log-rank p-value "
            f"{pvalue(found.split.pvalue)}), so its levels are also analysed apart. "
            "Together, they can give a false picture of ageing. But if the column "
            "records how or when a unit failed, its levels mean nothing apart: name "
            "it in ignore= (--ignore in a shell)."
        )
    elif found.splits:
        yield about_splits(found)
    if len(found.data.groups) > 1 and not found.parts:
        why = "so they are"
        if len(found.data.groups) <= MOST_GROUPS:
            why = "but they only sort the units by their times, and are"
        yield (
            f"There are {len(found.data.groups):,} groups, {why} pooled here. "
            "Use select to analyse one of them."
        )


def answer(found: Findings) -> list[str]:
    """Three sentences: on ageing, on the B10 life and on the families."""
    if found.checks and not found.adequate:
        return [on_families(found), on_ageing(found), on_b10(found)]
    return [on_ageing(found), on_b10(found), on_families(found)]


def threats(found: Findings) -> list[str]:
    """The gravest caution; or each part's, said once for all that share it."""
    if not found.parts:
        return [f"What most threatens this answer: {next(cautions(found))}"]
    labels = {next(cautions(found)): [WHOLE.lower()]}
    for label, part in samples(found)[1:]:
        labels.setdefault(next(cautions(part)), []).append(label)
    return [
        f"What most threatens the answer for {listed(names)}: {caution}"
        for caution, names in labels.items()
    ]


def on_ageing(found: Findings) -> str:
    """Does it age?"""
    if found.turns:
        steps = [
            _TURNS[name].format(_with_unit(span(ConfidenceInterval(*ages)), found))
            for name, *ages in found.turns
        ]
        last = found.course[-1]
        ending = f"and then {_VERBS[last]}"
        if found.trend is not None and found.trend.direction == -last:
            ending += f", though on the whole it {_VERBS[-last]}"
        return f"The risk of failure {'; '.join(steps)}; {ending}."
    if found.all_equal:
        alike = "in one interval" if found.data.has_intervals else "tied at one time"
        return f"The failures are all {alike}, so there is no verdict on ageing."
    if found.trend is None:
        return "These data cannot be tested for ageing."
    if found.course:
        return _VERDICTS[found.course[0]]
    if found.trend.basis == "rounding":
        return "The times are too coarse to say whether the risk changes with age."
    if found.failures < FEW_FAILURES:
        return "The failures are too few to say whether the risk changes with age."
    if "exponential" in found.checks and "exponential" not in found.adequate:
        return (
            "The data show no overall rise or fall in the risk of failure, but a "
            "constant risk does not fit them either."
        )
    return _VERDICTS[0]


def on_b10(found: Findings) -> str:
    """By what age have one in ten failed?"""
    low, high = found.b10_interval
    subject = "The B10 life, by which 10% have failed,"
    sure = f"with {percent(found.level)} confidence and no model"
    if low == high:
        recorded = _with_unit(number(low, 6), found)
        return f"{subject} is {recorded} as the times were recorded, {sure}."
    if low == 0 and math.isinf(high):
        return f"{subject} cannot be bounded on either side without a model."
    if low == 0 or math.isinf(high):
        digits = digits_for(_recorded_ages(found))
        bound = f"at least {number(low, digits)}"
        if low == 0:
            bound = f"at most {number(high, digits)}"
        return (
            f"{subject} is {_with_unit(bound, found)}, {sure}; the data can bound it "
            f"on one side only, and give no {'lower' if low == 0 else 'upper'} limit."
        )
    digits = digits_for(found.b10_interval)
    ends = f"between {number(low, digits)} and {number(high, digits)}"
    if found.b10 is None:
        return f"{subject} is {_with_unit(ends, found)}, {sure}."
    estimate = number(found.b10, digits)
    return f"{subject} is about {estimate}, and {_with_unit(ends, found)} {sure}."


def on_families(found: Findings) -> str:
    """Does any family fit, and what is the mean life?"""
    if found.too_few_inspections:
        return (
            "The inspections are at too few ages to check a family against, so none "
            "is used."
        )
    if not found.checks:
        return (
            "The failures are too few or too alike to check a family against, so "
            "none is used."
        )
    all_tried = len(found.tried) == len(FAMILIES)
    if not found.adequate and all_tried:
        return (
            f"No family fits: all {len(found.checks)} that could be fitted fail their "
            "check, so no conclusion is drawn from them."
        )
    if not found.adequate:
        return (
            f"No family fits of those tried, the {listed(found.tried)}, so no "
            "conclusion is drawn from them."
        )
    best, life = next(iter(found.adequate_lives.items()))
    passing, subject = f"The {best} family passes its check of fit", "it"
    if all_tried and len(found.adequate) == 1:
        passing = f"Only the {best} family passes its check of fit"
    elif all_tried:
        checked = f"{len(found.checks)} families"
        if len(found.checks) < len(FAMILIES):
            checked = f"the {checked} that could be fitted and checked"
        count = f"Of {checked}, {len(found.adequate)}"
        passing, subject = f"{count} pass their check of fit", f"the {best}"
    if found.why_no_mean:
        return f"{passing}, but {found.why_no_mean} to give a mean life."
    intervals = [one.mean_interval for one in found.adequate_lives.values()]
    widest = _widest(intervals)
    mean = _with_unit(number(life.mean, digits_for(widest)), found)
    method = "interval"
    if len(intervals) > 1:
        method = f"intervals of the {listed(list(found.adequate_lives))} together span"
    return (
        f"{passing}, and {subject} puts the mean life at {mean} "
        f"({percent(found.level)} profile {method} {span(widest)})."
    )


def ageing_evidence(found: Findings) -> Iterator[str]:
    """What the sentence on ageing rests on."""
    trend = found.trend
    if found.turns:
        yield (
            "That is read from the failures and the running time at each age, with no "
            "model. A single verdict on the trend would hide it. The turn is surer "
            "than the ages given for it."
        )
        if len(found.turns) > 1:
            yield "Mixed batches, or several causes of failure, give such a shape."
    elif trend is not None and trend.basis == "rounding":
        yield "A test finds a trend, but rounding of the times could account for it."
    elif trend is not None and trend.pvalue is not None:
        yield f"The two-sided {trend.basis} p-value is {pvalue(trend.pvalue)}."
    elif trend is not None:
        yield "No test takes inspections, so that rests on a Weibull model."
    elif found.data.has_intervals and found.checks:
        yield "With inspections a verdict needs the Weibull model, which does not fit."
    if found.course and "exponential" in found.adequate:
        yield (
            "The exponential still passes its check, which looks for misfit of every "
            "kind and so is slower to see any one."
        )
    by_shape = found.weibull_trend if "Weibull" in found.adequate else None
    if by_shape is None or found.shape is None or trend is None or found.turns:
        return
    if by_shape.direction != trend.direction:
        yield "The evidence is borderline: a Weibull model would judge it otherwise."
    else:
        yield (
            f"The Weibull shape is {number(found.fits['Weibull'].params['shape'])} "
            f"({percent(found.level)} profile likelihood interval "
            f"{span(found.shape)}); a constant risk has shape 1."
        )


def fit_evidence(found: Findings) -> Iterator[str]:
    """How the families were checked."""
    yield (
        f"Each fit is checked by a parametric bootstrap of up to {CHECK_RESAMPLES} "
        "samples, observed as these were. It stops once the verdict is clear, so the "
        f"p-values are rough. A family fails at {CHECK_LEVEL:g} or less. To pass is "
        "not to be true: with few failures most families pass."
    )
    if found.rounding:
        yield (
            "The times are coarse, so each is fitted as an interval. They are taken to "
            f"be rounded {found.rounding}, as no other way fits clearly better. The "
            "families' intervals assume that; the B10 interval to quote does not."
        )
    if len(found.tried) < len(FAMILIES):
        yield "For every family, make a report of this part alone."
    if not found.adequate:
        yield "The estimates are listed only to show what was tried."


def b10_evidence(found: Findings) -> Iterator[str]:
    """How the interval to quote was found, and what a model would add to it."""
    data, (low, high) = found.data, found.b10_interval
    if inspected_once(data) and not data.has_late_entry:
        method = "binomial limits for the units inspected at about each age"
    elif data.has_intervals:
        method = "beta product limits, with each failure at its interval's worse end"
    elif data.event.all() and not data.has_late_entry:
        method = "order statistics, by exact binomial limits"
    else:
        method = "beta product limits around the Kaplan-Meier curve"
    yield f"This is the interval to quote. It comes from {method}."
    if found.tied:
        yield "A tied time is taken to stand for any age between its neighbours."
    lives = found.adequate_lives.values()
    if lives and (low == 0 or math.isinf(high)):
        widest = _widest(life.b10_interval for life in lives)
        yield (
            "Only a model can supply what is missing. If one of the families below "
            "holds at those ages too, the B10 life is "
            f"{_with_unit(span(widest), found)}."
        )
    if (
        not lives
        and data.event.all()
        and not (data.has_intervals or data.has_late_entry)
    ):
        digits = digits_for(_recorded_ages(found))
        average = _with_unit(number((data.time / len(data)).sum(), digits), found)
        yield f"The average of the lifetimes is {average}."


def _widest(intervals: Iterable[ConfidenceInterval]) -> ConfidenceInterval:
    lows, highs = zip(*intervals, strict=True)
    return ConfidenceInterval(min(lows), max(highs))


def _recorded_ages(found: Findings) -> ConfidenceInterval:
    return ConfidenceInterval(float(found.data.time.min()), found.last_age)


def _with_unit(text: str, found: Findings) -> str:
    return f"{text} {found.data.unit}".rstrip()
