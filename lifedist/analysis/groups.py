"""Whether a sample is really several, and how two samples compare."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc, xlogy

from lifedist._numerics import Array, Seed
from lifedist.analysis.columns import (
    MOST_LEVELS,
    follows_the_time,
    is_outcome,
    is_row_number,
    members,
)
from lifedist.hypotests import HypothesisTestResult, TiesWarning, more_ifr_test
from lifedist.hypotests.result import resampled_pvalue
from lifedist.nonparametric import survival_estimate
from lifedist.nonparametric.risk import at_risk, just_before, risk_table, watched_after
from lifedist.samples import Lifetimes

MOST_GROUPS = 6  # that are analysed apart whether or not they differ
_FEWEST_UNITS = 3  # in a level, for it to count in a test
_FALSE_ALARMS = 0.01  # over all of a sample's columns
_SUGGESTIVE = 0.05
_MOST_SHUFFLED = 50  # units; with so few, the chi-squared law misses even a clean split
_SHUFFLES = 4999

Labels = NDArray[np.str_]


@dataclass(frozen=True, eq=False)
class Split:
    """A column that goes with the length of life.

    Attributes
    ----------
    column : str
        Its name.
    pvalue : float
        Of a log-rank test between its levels, or between its thirds if it has many.
    labels : array of str, or None
        Each unit's level; None if there are too many to analyse apart.
    clear : bool
        False if the p-value is only suggestive, given how many columns were tried.
    """

    column: str
    pvalue: float
    labels: Labels | None
    clear: bool


def own_groups(data: Lifetimes) -> Labels | None:
    """The sample's groups, if they are few enough to be analysed apart unasked."""
    if data.group is None or not 1 < len(data.groups) <= MOST_GROUPS:
        return None
    # The reader takes a column such as "age group" for the groups, by its name.
    # In a small sample, a narrow gap between two groups is too little to go on.
    name, is_large = data.columns.get("group"), len(data) > _MOST_SHUFFLED
    if name and follows_the_time(data, name, data.group, by_gaps=is_large):
        return None
    return data.group


def passed_over(data: Lifetimes) -> list[str]:
    """The left-over columns that are not to be tested: they cannot be conditions."""
    return [
        name
        for name, values in data.unused.items()
        if name in data.ignored
        or is_row_number(data, name, values)
        or is_outcome(data, name)
        or follows_the_time(data, name, values)
    ]


def find_splits(data: Lifetimes) -> list[Split]:
    """The left-over columns that may split the lives in groups, the clearest first."""
    skipped = passed_over(data)
    columns = {name: data.unused[name] for name in data.unused if name not in skipped}
    groups = own_groups(data)
    if groups is None and data.group is not None:
        name = data.columns.get("group", "group")
        is_label = is_row_number(data, name, data.group)
        if not (is_label or follows_the_time(data, name, data.group)):
            columns[name] = data.group
    candidates = list(_candidates(data, columns))
    if not candidates or not data.event.any():
        return []
    scores = np.zeros(len(data))
    for rows in members(np.zeros(len(data)) if groups is None else groups):
        scores[rows] = _scores(data.subset(rows))
    splits = []
    for name, levels, few in candidates:
        pvalue = _differ(scores, levels)
        if pvalue <= _SUGGESTIVE / len(candidates):
            clear = pvalue <= _FALSE_ALARMS / len(candidates)
            splits.append(Split(name, pvalue, _labels(levels) if few else None, clear))
    return sorted(splits, key=lambda one: (one.labels is None, one.pvalue))


def compare(
    first: Lifetimes, second: Lifetimes, rng: Seed
) -> tuple[float | None, HypothesisTestResult | None]:
    """The log-rank p-value, and the more-IFR test; each None if it cannot be had."""
    try:
        with warnings.catch_warnings(action="error", category=TiesWarning):
            shapes = more_ifr_test(first, second, alternative="two-sided", rng=rng)
    except (ValueError, TiesWarning):  # censored, fewer than 3 lifetimes, or rounded
        shapes = None
    return _log_rank(first, second), shapes


def _log_rank(first: Lifetimes, second: Lifetimes) -> float | None:
    both = Lifetimes(
        np.append(first.time, second.time),
        upper=np.append(first.upper, second.upper),
        entry=np.append(first.entry, second.entry),
    )
    if not both.event.any():
        return None
    if both.has_intervals:
        return _differ(_scores(both), np.arange(len(both)) < len(first))
    ages, failing, watched = risk_table(both)
    share = at_risk(first, ages) / watched
    excess = first.event.sum() - np.sum(failing * share)
    untied = (watched - failing) / np.maximum(watched - 1, 1)
    variance = np.sum(failing * share * (1 - share) * untied)
    return float(chdtrc(1, excess**2 / variance)) if variance > 0 else None


def _candidates(
    data: Lifetimes, columns: dict[str, NDArray[Any]]
) -> Iterator[tuple[str, NDArray[Any], bool]]:
    """Each column worth a test, its levels, and whether those are its own values."""
    for name, values in columns.items():
        distinct = np.unique(values)
        if len(distinct) < 2:
            continue
        repeated = len(distinct) <= len(data) / _FEWEST_UNITS
        if repeated and len(distinct) <= MOST_LEVELS:
            yield name, values, True
        elif values.dtype.kind != "f":
            if repeated:
                yield name, values, False
        else:
            thirds = np.nanquantile(values, [1 / 3, 2 / 3])
            yield name, np.searchsorted([*thirds, np.inf], values), False


def _scores(data: Lifetimes) -> Array:
    """For each unit, its failures less the number expected of it. They sum to 0."""
    if not data.event.any() or not np.any(data.upper > 0):
        return np.zeros(len(data))
    if not data.has_intervals:
        ages, failing, watched = risk_table(data)
        H = np.append(0, np.cumsum(failing / watched))
        end, start = np.searchsorted(ages, [data.time, watched_after(data)], "right")
        return data.event - (H[end] - H[start])
    # The same, averaged over the ages at which the unit may have failed.
    sf = survival_estimate(data)
    alive = np.where(data.time == data.upper, just_before(data.time), data.time)
    before, entered = sf.evaluate(alive), sf.evaluate(watched_after(data))
    after = sf.evaluate(data.upper) * data.event
    with np.errstate(divide="ignore", invalid="ignore"):
        scores = (xlogy(before, before) - xlogy(after, after)) / (before - after)
        return np.nan_to_num(scores - np.log(entered), posinf=0, neginf=0)


def _differ(scores: Array, levels: NDArray[Any]) -> float:
    """The p-value for the levels' scores all having the mean 0."""
    tested = [rows for rows in members(levels) if len(rows) >= _FEWEST_UNITS]
    if len(tested) < 2 or not scores.any():
        return 1.0
    statistic = float(_spread_between(scores[None], tested)[0])
    whole = sum(map(len, tested)) == len(scores)
    pvalue = float(chdtrc(len(tested) - whole, statistic))
    if len(scores) > _MOST_SHUFFLED or not 1 / _SHUFFLES < pvalue < 1 / 2:
        return pvalue
    rng = np.random.default_rng(0)  # so that the same data are always split alike
    shuffled = rng.permuted(np.tile(scores, (_SHUFFLES, 1)), axis=1)
    by_chance = _spread_between(shuffled, tested)
    return resampled_pvalue(statistic, by_chance, "greater", 1e-9)


def _spread_between(scores: Array, levels: list[NDArray[np.intp]]) -> Array:
    """The sum of the levels' squared mean scores in standard errors, for each row."""
    pooled, total = scores[0].var(ddof=1), np.zeros(len(scores))
    for rows in levels:
        level = scores[:, rows]
        # A level that was watched for longer has more variable scores than the rest.
        variance = np.maximum(pooled, level.var(axis=1))
        total += len(rows) * level.mean(axis=1) ** 2 / variance
    return total


def _labels(values: NDArray[Any]) -> Labels:
    distinct, codes = np.unique(values, return_inverse=True)
    names = distinct.tolist()
    if values.dtype.kind == "f":
        names = ["" if np.isnan(value) else f"{value:.15g}" for value in names]
    return np.array([name or "(blank)" for name in names])[codes]
