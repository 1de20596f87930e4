"""Where the hazard surely rises, where it surely falls, and so where it turns.

Let the clock be the running time of all units together. With a constant hazard the
failures are then spread uniformly, however the units were censored. So take a window
from one failure to a later one: those between crowd towards its end if the hazard
rises there, and towards its start if it falls. Hundreds of windows are tried, long and
short, and together they must beat what the same search finds in uniform samples.
"""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifedist._numerics import Array
from lifedist.nonparametric.hazard import (
    HazardEstimate,
    finest_estimate,
    hazard_estimate,
)
from lifedist.samples import Lifetimes, check_lifetimes

RISE, FALL = 1, -1
_CHANCE = 0.05  # that one search finds a rise, or a fall, in a constant hazard
_FEWEST_FAILURES = 12  # with fewer, the picture of the hazard cannot show a turn
_MOST_STEPS = 32  # between the marks at which windows start and end
# Early defects show in the few windows that start at the first age. The many others
# must score this much more, or they would use up nearly all of the chance of error.
_HANDICAP = 0.6
_SHARPNESS = 4.0  # a window weighs exp(this × its score)
# A change of about a quarter gives this score, over the root of the number of failures.
_SLIGHT = 0.1  # less is not named, however sure it is
_DRAWS = 2000
_MOST_SIMULATED = 400  # failures; with more, the law of the scores hardly changes


class Turn(NamedTuple):
    """A "hump" or a "bathtub", and the ages between which it seems to be."""

    name: str
    start: float
    stop: float


class _Slope(NamedTuple):
    """A window's direction, its first and last marks, and how far it beats chance."""

    direction: int
    first: int
    last: int
    margin: float

    @property
    def middle(self) -> float:
        return (self.first + self.last) / 2


class _Place(NamedTuple):
    """The slope into a turn, and its first, most extreme and last stretches of age."""

    into: int
    first: int
    extreme: int
    last: int


def hazard_turns(time: ArrayLike | Lifetimes) -> list[Turn]:
    """The humps and bathtubs that the data show, in order of age.

    The clearest rise or fall is found first. Its opposite is then sought before it and
    after it, and so on outwards. No two turns share an age. Intervals that overlap show
    no turn.

    Examples
    --------
    >>> from lifedist import Lognormal, Weibull
    >>> [turn.name for turn in hazard_turns(Lognormal(0, 1).rvs(500, rng=0))]
    ['hump']
    >>> hazard_turns(Weibull(2).rvs(500, rng=0))
    []
    """
    data = check_lifetimes(time, purpose="a search for turns")
    cells = finest_estimate(data)
    if not cells.counted or cells.failures.sum() < _FEWEST_FAILURES:
        return []
    clock, ages = _on_the_clock(cells)
    marks = _marks(len(clock) - 1)
    picture = hazard_estimate(data)
    places: list[_Place] = []
    for before, after in pairwise(_slopes(_Search(clock))):
        start, stop = ages[marks[[before.first, after.last]]]
        _add(places, _locate(picture, before.direction, start, stop))
    return [
        Turn(
            "hump" if place.into == RISE else "bathtub",
            float(picture.edges[place.first]),
            float(picture.edges[place.last + 1]),
        )
        for place in places
    ]


def _on_the_clock(cells: HazardEstimate) -> tuple[Array, Array]:
    """The running time and the age at the start, at each failure, and at the end.

    Failures that are tied, or were found together, are spread evenly over their cell.
    """
    failed = np.append(0, np.cumsum(cells.failures))
    running = np.append(0, np.cumsum(cells.exposure))
    if cells.failures[-1] == 0:
        failed[-1] += 1  # the end of the watch closes a window, as a failure does
    each = np.arange(failed[-1] + 1)
    return np.interp(each, failed, running), np.interp(each, failed, cells.edges)


class _Search:
    """The score of each window of one sample, and of samples with a constant hazard."""

    def __init__(self, clock: Array) -> None:
        failures = len(clock) - 1
        self.first, self.last = _windows(failures)
        self.handicap = _HANDICAP * (self.first > 0)
        with np.errstate(all="ignore"):  # a window may be too short for the clock
            scores = _scores(clock[:, None])[:, 0]
        marks = _marks(failures)
        slight = _SLIGHT * np.sqrt(marks[self.last] - marks[self.first])
        self.scores = np.where(abs(scores) > slight, scores, 0)
        self.by_chance = _simulated_scores(min(failures, _MOST_SIMULATED))

    def clearest(self, direction: int, start: float, stop: float) -> _Slope:
        """The clearest rise, or fall, between two marks."""
        inside = (self.first > start - 1) & (self.last < stop + 1)
        middles = (self.first + self.last) / 2
        inside &= (start < middles) & (middles < stop)
        if not inside.any():
            return _Slope(direction, 0, 0, -np.inf)
        found = direction * self.scores[inside] - self.handicap[inside]
        by_chance = direction * self.by_chance[inside] - self.handicap[inside, None]
        needed = np.quantile(_evidence(by_chance), 1 - _CHANCE)
        margin = float(_evidence(found) - needed)
        best = np.flatnonzero(inside)[found.argmax()]
        return _Slope(direction, self.first[best], self.last[best], margin)


def _evidence(scores: Array) -> Array:
    """A soft maximum over the windows: many fair scores can match one high one."""
    highest = scores.max(axis=0)
    weights = np.exp(_SHARPNESS * (scores - highest))
    return highest + np.log(weights.sum(axis=0)) / _SHARPNESS


def _slopes(search: _Search) -> list[_Slope]:
    """The rises and falls that beat chance, by turns, in order of age."""
    end = search.last.max()
    rise, fall = search.clearest(RISE, 0, end), search.clearest(FALL, 0, end)
    slopes = [rise if rise.margin > fall.margin else fall]
    if slopes[0].margin <= 0:
        return []
    while True:
        earlier = search.clearest(-slopes[0].direction, 0, slopes[0].middle)
        later = search.clearest(-slopes[-1].direction, slopes[-1].middle, end)
        if earlier.margin > 0:
            slopes.insert(0, earlier)
        if later.margin > 0:
            slopes.append(later)
        if max(earlier.margin, later.margin) <= 0:
            return slopes


def _locate(picture: HazardEstimate, into: int, start: float, stop: float) -> _Place:
    """The stretches between two ages in which a rise, or a fall, may have ended."""
    edges, rates, (low, high) = picture.edges, picture.rates, picture.limits()
    between = (edges[1:] > start) & (edges[:-1] < stop)
    extreme = np.argmax(np.where(between, into * rates, -np.inf))
    level = np.flatnonzero(between & (low <= high[extreme]) & (low[extreme] <= high))
    return _Place(into, level[0], int(extreme), level[-1])


def _add(places: list[_Place], new: _Place) -> None:
    """Put a turn after the others, so that no age belongs to two of them."""
    if not places:
        places.append(new)
        return
    old = places.pop()
    if new.extreme <= old.extreme:
        return  # the picture cannot show the two in order, so neither is named
    halfway = (old.extreme + new.extreme) // 2
    if old.last >= new.first:
        cut = min(max(halfway, new.first - 1), old.last)
        old, new = old._replace(last=cut), new._replace(first=cut + 1)
    places += [old, new]


def _marks(failures: int) -> NDArray[np.intp]:
    """The ranks of the failures at which windows start and end, closest at the ends."""
    steps = min(failures, _MOST_STEPS)
    one_each = np.arange(steps + 1)
    shares = (1 - np.cos(np.pi * one_each / steps)) / 2
    return one_each + np.round((failures - steps) * shares).astype(np.intp)


def _windows(failures: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The first and the last mark of each window that has two marks inside it."""
    first, last = np.triu_indices(min(failures, _MOST_STEPS) + 1, k=3)
    return first, last


def _scores(clock: Array) -> Array:
    """For each window, a score that is about standard normal if the hazard is constant.

    It is positive for a rise. ``clock`` and the result have a column for each sample.
    """
    failures = len(clock) - 1
    start, stop = _marks(failures)[np.array(_windows(failures))]
    inside = (stop - start - 1)[:, None]

    # The place of a failure in its window is uniform: mean 1/2 and variance 1/12.
    totals = np.cumsum(clock, axis=0)
    mean = (totals[stop - 1] - totals[start]) / inside
    place = (mean - clock[start]) / (clock[stop] - clock[start])
    scores = (place - 1 / 2) * np.sqrt(12 * inside)

    # From the first age, −log(place) is the better guide: it tests a Weibull shape.
    # Its mean has a gamma law, whose cube root is nearly normal.
    count, logs = inside[start == 0], np.log(clock[1:])
    mean_log = np.cumsum(logs, axis=0)[count[:, 0] - 1] / count
    root = np.cbrt(logs[count[:, 0]] - mean_log)
    scores[start == 0] = (1 - 1 / (9 * count) - root) * np.sqrt(9 * count)
    return scores


@lru_cache(maxsize=4)
def _simulated_scores(failures: int) -> Array:
    """The scores of samples with a constant hazard."""
    rng = np.random.default_rng(0)  # so that the same data always get the same names
    gaps = rng.standard_exponential((failures + 1, _DRAWS))
    gaps[0] = 0
    return _scores(np.cumsum(gaps, axis=0))
