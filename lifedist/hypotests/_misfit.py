"""How far a sample is from a fitted law, however its units were observed.

If the law holds, F(X) is uniform. So a unit that failed between two ages is spread
evenly over the values of F between them, and a survivor over those beyond its time.
That gives an expected number failed by any age, to set against the law's own.

But where units join late or leave early, that count is mostly the law's own guess. So
the failures are also set against those expected of the units that were then at risk.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, exprel, kl_div, rel_entr

from lifedist._numerics import Array
from lifedist.distributions.parametric import Unchecked
from lifedist.hypotests._small_study import Rows
from lifedist.nonparametric.limits import inspected_once
from lifedist.nonparametric.rounding import rounding_step
from lifedist.samples import Lifetimes

_STEP = 0.25  # of the integral, in log odds
_MOST_INSPECTIONS = 30
_CERTAIN = 50.0  # no unit comes through a rise in H of this size


class Misfit:
    """The statistic for ``data``, and for resamples of ``size`` units like it."""

    def __init__(self, data: Lifetimes, size: int) -> None:
        self.rounding = rounding_step(data.time[data.time == data.upper])
        self.inspections = _shared_inspections(data)
        self.staggered = _is_staggered(data)
        # Further out, the rare stray failure of a true law would cost power. And the
        # statistic has one law in the sample and in a smaller study only where both
        # expect a few failures before each age, and a few after it.
        whole, failures = size == len(data), max(size * data.event.mean(), 3)
        self.of_units = _shares(np.log(size) + (3 if whole else -1))
        self.of_failures = _shares(np.log(failures) + (2 if whole else -1))

    def __call__(self, law: Unchecked, rows: Rows) -> Array:
        """The statistic of each row, under its own fitted law."""
        # A rounded time stands for the ages that round to it, and none rounds to 0.
        margin = self.rounding / 2 * (rows.time == rows.upper)
        earliest = np.where(rows.time < 3 * margin, 0, rows.time - margin)
        with np.errstate(all="ignore"):
            start = _cumhazard(law, rows.entry.min(axis=1, keepdims=True))

            def H(ages: Array) -> Array:
                return _cumhazard(law, ages) - start

            entry, high = H(rows.entry), H(rows.upper + margin)
            low = H(np.maximum(earliest, rows.entry))
            found = _Uniforms(_cdf(low), _cdf(high), rows.weight)
            expected = _Uniforms(_cdf(entry), 1.0, rows.weight)
            statistic = _over_all_ages(self.of_units, found, expected)
            if len(self.inspections):
                cuts = _cdf(H(np.tile(self.inspections, (len(low), 1))))
                statistic += _between(cuts, found, expected)
            if self.staggered:
                places = _places_among_those_at_risk(entry, low, high, rows)
                evenly = _Uniforms(np.zeros(low.shape), 1.0, places.weight)
                statistic += _over_all_ages(self.of_failures, places, evenly)
        return statistic


def _shares(reach: float) -> Array:
    """Shares whose log odds run in equal steps from −reach to reach, as a row."""
    steps = round(reach / _STEP)
    return expit(_STEP * np.arange(-steps, steps + 1))[None]


def _cdf(cumhazard: Array) -> Array:
    return -np.expm1(-cumhazard)


def _over_all_ages(shares: Array, found: "_Uniforms", expected: "_Uniforms") -> Array:
    """The integral of the binomial G², among the units that have entered."""
    if expected.low.any():
        due = expected.count_below(shares)
        entries = _Uniforms(expected.low, expected.low, expected.weight)
        units = entries.count_below(shares)
    else:
        units = expected.total()
        due = units * shares
    failed = found.count_below(shares)
    working = np.maximum(units - failed, 0)
    ratio = rel_entr(failed, due) + rel_entr(working, units - due)
    return 2 * _STEP * ratio.sum(axis=1)


def _is_staggered(data: Lifetimes) -> bool:
    """Did units enter late, or leave while failures were still being recorded?"""
    if inspected_once(data):
        return False  # who was at risk is then a guess too, and the term costs power
    first_to_leave = data.time[~data.event].min(initial=np.inf)
    return data.has_late_entry or bool(np.any(data.time[data.event] > first_to_leave))


def _places_among_those_at_risk(
    entry: Array, low: Array, high: Array, rows: Rows
) -> "_Uniforms":
    """For each failure, the share of all expected failures that were due before it.

    The arguments are values of H. While r units are at risk, the law expects r dH
    failures. If it holds, these shares are uniform.
    """
    failed = np.isfinite(rows.upper)
    weight = np.ones(low.shape) if rows.weight is None else rows.weight
    width = np.where(failed, np.minimum(high - low, _CERTAIN), 0)
    # A unit that failed in an interval was at risk for this much of it, on average.
    leaving = low + 1 - 1 / exprel(width)

    knots = np.hstack([entry, leaving, low, low + width])
    joining = np.hstack([weight, -weight, 0 * weight, 0 * weight])
    order = np.argsort(knots, axis=1)
    at_risk = np.cumsum(np.take_along_axis(joining, order, axis=1), axis=1)
    steps = np.diff(np.take_along_axis(knots, order, axis=1), axis=1)
    due = np.cumsum(at_risk[:, :-1] * steps, axis=1)

    shares = np.zeros(knots.shape)
    np.put_along_axis(shares, order[:, 1:], due / due[:, -1:], axis=1)
    _, _, earliest, latest = np.hsplit(shares, 4)
    # The failure that ends the watch has no choice of place.
    return _Uniforms(earliest, latest, weight * (failed & (earliest < 1)))


def _shared_inspections(data: Lifetimes) -> Array:
    """The ages at which failures were found, if they are few and each found several."""
    found = data.upper[data.in_interval]
    if not len(found):
        return found
    # Percentiles, so that in a large sample no count is too small for a smaller study.
    ages = np.unique(np.percentile(found, np.arange(101), method="lower"))
    return ages if len(ages) <= min(_MOST_INSPECTIONS, len(found) / 2) else ages[:0]


def _between(cuts: Array, found: "_Uniforms", expected: "_Uniforms") -> Array:
    """G² for the counts between cuts. It sees a burst that a lull makes up for."""
    counts, due = (
        np.maximum(np.diff(one.count_below(cuts), prepend=0, append=one.total()), 1e-9)
        for one in (found, expected)
    )
    return 2 * kl_div(counts, due).sum(axis=1)


def _cumhazard(law: Unchecked, ages: Array) -> Array:
    """H at ages that may be 0 or infinite."""
    inside = (ages > 0) & np.isfinite(ages)
    if not inside.any():
        return ages
    values = law.cumhazard(np.where(inside, ages, ages[inside][0]))
    return np.where(inside, values, ages)


@dataclass(frozen=True)
class _Uniforms:
    """Values of F(X), each uniform from ``low`` to ``high``, with a sample a row."""

    low: Array
    high: Array | float
    weight: Array | None

    def total(self) -> Array:
        """The number in each sample, as a column."""
        weight = np.ones(self.low.shape) if self.weight is None else self.weight
        return weight.sum(axis=1, keepdims=True)

    def count_below(self, shares: Array) -> Array:
        """The expected number below each share: a row a sample, a column a share."""
        slope = 1 / np.maximum(self.high - self.low, 1e-300)
        counts = np.empty((len(self.low), shares.shape[1]))
        for column, share in enumerate(shares.T):
            chances = np.clip((share[:, None] - self.low) * slope, 0, 1)
            if self.weight is not None:
                chances *= self.weight
            counts[:, column] = chances.sum(axis=1)
        return counts
