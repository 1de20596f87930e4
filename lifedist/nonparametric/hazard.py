"""The hazard as failures over running time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import gammaincinv

from lifedist._numerics import Array
from lifedist.nonparametric.risk import time_on_test
from lifedist.nonparametric.survival import survival_estimate
from lifedist.samples import Lifetimes, check_lifetimes, check_parameter

_MOST_STRETCHES = 12
_FEWEST_FAILURES = 3  # in the first stretch and the last, where there are that many


@dataclass(frozen=True, eq=False)
class HazardEstimate:
    """A hazard that is constant on each stretch of age.

    Attributes
    ----------
    edges : array
        The ends of the stretches, one more than there are of those.
    failures, exposure : array
        The failures in each stretch, and the running time of all units in it.
    counted : bool
        False if the failures could only be shared out among the stretches, because
        their intervals overlap. There are then no limits.
    """

    edges: Array
    failures: Array
    exposure: Array
    counted: bool = True

    @property
    def rates(self) -> Array:
        """The hazard on each stretch."""
        return self.failures / self.exposure

    def limits(self, level: float = 0.95) -> tuple[Array, Array]:
        """Poisson limits for the hazard, on each stretch alone."""
        if not self.counted:
            raise ValueError("overlapping intervals give no limits for the hazard")
        tail = (1 - check_parameter(level, "level", below=1)) / 2
        low = np.nan_to_num(gammaincinv(self.failures, tail))
        high = gammaincinv(self.failures + 1, 1 - tail)
        return low / self.exposure, high / self.exposure


def hazard_estimate(time: ArrayLike | Lifetimes) -> HazardEstimate:
    """Estimate the hazard on up to 12 stretches of age, each with a few failures.

    Examples
    --------
    >>> hazard_estimate([1, 2, 3, 4, 5, 6, 7, 8]).rates.round(2)
    array([0.15, 0.4 ])
    """
    data = check_lifetimes(time, purpose="a hazard estimate")
    cells = finest_estimate(data)
    if not cells.counted:
        return _smoothed(cells, data)
    last = _last_of_each_stretch(cells.failures)
    first = np.append(0, last[:-1] + 1)
    return HazardEstimate(
        cells.edges[np.append(0, last + 1)],
        np.add.reduceat(cells.failures, first),
        np.add.reduceat(cells.exposure, first),
    )


def finest_estimate(data: Lifetimes) -> HazardEstimate:
    """The hazard on cells that each end at an age when failures were seen or found.

    If units were watched after the last of those, a cell with no failure comes last.
    """
    if not np.any(data.event & (data.upper > data.entry)):
        raise ValueError("a hazard estimate needs a failure after some running time")
    cells = _from_inspections(data) if data.has_intervals else _from_failures(data)
    last_failure, last_seen = cells.edges[-1], data.time.max()
    if cells.counted:
        since = np.maximum(data.entry, last_failure)
        unfailing = np.maximum(data.time - since, 0)[~data.event].sum()
        cells = HazardEstimate(
            np.append(cells.edges, last_seen),
            np.append(cells.failures, 0),
            np.append(cells.exposure, unfailing),
        )
    return _where_watched(cells)


def _from_failures(data: Lifetimes) -> HazardEstimate:
    ages, failing = np.unique(data.time[data.event], return_counts=True)
    edges = np.append(data.entry.min(), ages)
    exposure = np.diff(time_on_test(data, edges))
    return HazardEstimate(edges, failing.astype(float), exposure)


def _from_inspections(data: Lifetimes) -> HazardEstimate:
    """The average hazard between two ages is the fall in log S over their distance."""
    sf = survival_estimate(data)
    before = np.append(1, sf.probabilities[:-1])
    falls = (sf.probabilities > 0) & (sf.probabilities < before)
    if not falls.any():
        raise ValueError("a hazard estimate needs an age that some unit survived")
    ages, before, after = sf.quantiles[falls], before[falls], sf.probabilities[falls]
    lower, upper = data.time[data.in_interval], data.upper[data.in_interval]
    ends = np.union1d(data.time, upper)
    counted = bool(np.all(ends[np.searchsorted(ends, lower) + 1] == upper))
    if counted:
        found = np.searchsorted(np.sort(data.upper), ages, side="right")
        failures = np.diff(found, prepend=0).astype(float)
    else:
        failures = len(data) * (before - after)
    edges = np.append(data.entry.min(), ages)
    exposure = failures * np.diff(edges) / np.log(before / after)
    return HazardEstimate(edges, failures, exposure, counted)


def _smoothed(cells: HazardEstimate, data: Lifetimes) -> HazardEstimate:
    """Average the hazard on a few stretches, each with as many inspections.

    Turnbull's curve falls in a few big steps. Cut at those, it would show false spikes.
    """
    start, stop = cells.edges[[0, -1]]
    looks = np.append(data.time, data.upper)
    looks = looks[(looks > start) & (looks <= stop)]
    count = min(round(len(data) ** (1 / 3)), _MOST_STRETCHES)
    cuts = np.quantile(looks, np.arange(1, count) / count, method="lower")
    edges = np.unique([start, *cuts, stop])

    def between_edges(amounts: Array) -> Array:
        return np.diff(np.interp(edges, cells.edges, np.append(0, np.cumsum(amounts))))

    failures = between_edges(cells.failures)
    rates = between_edges(cells.rates * np.diff(cells.edges)) / np.diff(edges)
    return HazardEstimate(edges, failures, failures / rates, counted=False)


def _last_of_each_stretch(failing: NDArray[Any]) -> NDArray[np.intp]:
    """Split a list of counts into runs, and return the last position of each."""
    so_far = np.cumsum(failing)
    total = so_far[-1]
    count = int(np.clip(total // (_FEWEST_FAILURES + 1), 1, _MOST_STRETCHES))
    # The runs are shortest at the two ends, where a hazard changes fastest.
    shares = (1 - np.cos(np.pi * np.arange(1, count) / count)) / 2
    spare = total - count * _FEWEST_FAILURES
    targets = np.round(_FEWEST_FAILURES * np.arange(1, count) + spare * shares)
    last = np.searchsorted(so_far, targets)
    return np.unique(np.append(last[so_far[last] < total], len(failing) - 1))


def _where_watched(cells: HazardEstimate) -> HazardEstimate:
    """Join each cell that has no running time to the next, or else to the last."""
    last = np.flatnonzero(cells.exposure > 0)
    if not len(last):
        raise ValueError("a hazard estimate needs a failure after some running time")
    failures = np.add.reduceat(cells.failures, np.append(0, last[:-1] + 1))
    edges = cells.edges[np.append(0, last + 1)]
    return HazardEstimate(edges, failures, cells.exposure[last], cells.counted)
