"""The general maximiser: climb from many starts, then test the highest top.

A climb also comes to rest where the likelihood levels off towards a limiting family.
So a top that is not plainly a peak is tested: step along its ridge each way, and
maximise across the ridge. It is a maximum only if the likelihood falls on both sides.
"""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._likelihood import Surface
from lifedist.fitting._model import Model
from lifedist.fitting._newton import Tops, climb, tempered
from lifedist.fitting._observations import Mask, Observations, Rows
from lifedist.fitting._starts import starts

FAR = 10.0  # a coordinate beyond this is no ordinary value
PLAIN_CURVATURE = 0.1
_LEAST_FALL = 3e-8  # a climb may stop about this far short of the top
_STRIDE = 0.5
_MOST_STRIDES = 10


class Verdict(IntEnum):
    """What the search found at its highest point."""

    MAXIMUM = 0
    LEVELS_OFF = 1  # the likelihood does not fall on one side
    LEVEL = 2  # nor on the other
    RISING = 3  # it was still rising when the search gave up
    EDGE = 4  # it rises to where it can no longer be computed, or is not smooth
    IMPOSSIBLE = 5  # no member tried could have given the data


@dataclass(frozen=True)
class Summits:
    """The outcome of a search, with one entry a sample.

    ``travel`` leads from the start of the best climb to its top. ``heading`` is the
    last stride along the ridge, for those that have no maximum.
    ``others`` are the ends of all the climbs, whose samples are ``other_rows``.
    """

    surface: Surface
    tops: Tops
    verdict: Array
    travel: Array
    heading: Array
    others: Tops
    other_rows: Rows


def search(model: Model, data: Observations, thorough: bool = False) -> Summits:
    """Maximise the likelihood of each sample. If ``thorough``, seek low peaks too."""
    age, level = data.landmark()
    log_unit = np.zeros(data.size)
    if model.scaling:
        log_unit, data, age = np.log(age), data.in_units_of(age), np.ones(data.size)
    rows, members = starts(model, data, age, level, thorough)
    firsts = np.searchsorted(rows, np.arange(data.size))
    likeliest = model.completed({k: v[firsts] for k, v in members.items()})
    surface = Surface.near(model, data, log_unit, likeliest)
    summits = search_from(surface, surface.coordinates(members, rows), rows)

    # Far below its knee a coordinate is too coarse. If a parameter still matters
    # there, as the factor of a high power does, move the knee out of its way.
    everyone, point = np.arange(data.size), summits.tops.point
    best = surface.params(point[:, None], everyone)
    knees = dict(surface.knees)
    for name, knee in surface.knees.items():
        value = best[name][:, 0]
        knees[name] = np.where(
            (value > 0) & (value < 1e-6 * knee), value * 1e-200 + 1e-300, knee
        )
    if all(np.array_equal(knees[name], surface.knees[name]) for name in knees):
        return summits
    surface = replace(surface, knees=knees)
    tops = {name: best[name][:, 0] for name in model.ranges}
    return search_from(surface, surface.coordinates(tops, everyone), everyone)


def search_from(
    surface: Surface, start: Array, rows: Rows, careful: bool = True
) -> Summits:
    """The same from given starts. ``rows`` is sorted, and has every sample in it.

    Unless it is ``careful``, any place where a climb settles passes for a maximum.
    """
    everyone = np.arange(surface.data.size)
    ends = climb(surface, start, rows, steps=40)
    firsts = np.searchsorted(rows, everyone)
    if careful and not ends.settled.all():  # those that may yet win go on
        _slide_along_walls(surface, ends, rows)
        hopeful = ends.height > np.maximum.reduceat(ends.height, firsts)[rows] - 3
        slow = np.flatnonzero(hopeful & ~ends.settled & np.isfinite(ends.height))
        if slow.size:
            ends.put(slow, climb(surface, ends.point[slow], rows[slow], steps=120))
    best = np.lexsort((-ends.height, rows))[firsts]
    tops = ends.take(best)
    held = _move_to_boundary(surface, tops, everyone)

    verdict = np.zeros(len(everyone), dtype=int)
    heading = tops.point - start[best]
    plain = _is_plain(surface.model, tops, start[best], held)
    if not careful:
        verdict[~tops.settled] = Verdict.RISING
    elif not plain.all():
        verdict[tops.height == -np.inf] = Verdict.IMPOSSIBLE
        doubtful = ~plain & np.isfinite(tops.height) & ~held.all(axis=1)
        _follow_ridges(surface, tops, held, np.flatnonzero(doubtful), verdict, heading)
        level = np.flatnonzero(np.isin(verdict, [Verdict.LEVELS_OFF, Verdict.LEVEL]))
        if surface.knees and level.size:
            # A ridge that is level but for rounding may end in a peak on the boundary.
            edge = tops.take(everyone)
            zeros = _move_to_boundary(surface, edge, level, loosely=True)
            peak = _is_plain(surface.model, edge.take(level), start[best[level]], zeros)
            peak &= zeros.any(axis=1)
            tops.put(level[peak], edge.take(level[peak]))
            verdict[level[peak]] = Verdict.MAXIMUM
    return Summits(
        surface, tops, verdict, tops.point - start[best], heading, ends, rows
    )


def _slide_along_walls(surface: Surface, ends: Tops, rows: Rows) -> None:
    """Free the climbs that ran into a wall, by holding each coordinate in turn.

    A law that ends abruptly has a wall where its end meets the last lifetime. Newton's
    steps all run into it, and so the other parameters never reach their best values.
    """
    k = ends.point.shape[1]
    stuck = np.flatnonzero(~ends.settled & np.isfinite(ends.height))
    if k == 1 or not stuck.size:
        return
    each = np.repeat(stuck, k)
    held = np.tile(np.eye(k, dtype=bool), (len(stuck), 1))
    slid = climb(surface, ends.point[each], rows[each], held, steps=12)
    best = slid.height.reshape(-1, k).argmax(axis=1) + k * np.arange(len(stuck))
    ends.point[stuck], ends.height[stuck] = slid.point[best], slid.height[best]


def _is_plain(model: Model, tops: Tops, start: Array, held: Mask) -> Mask:
    """Which tops are peaks beyond doubt."""
    # Far out, rounding in a reader's formula can pass for curvature.
    far = abs(tops.point - start) > FAR / 2
    if model.scaling:
        far |= abs(tops.point) > FAR
    # On a boundary, the parameters that may be 0 have traded places, and not run off.
    far &= ~(
        np.isin(list(model.ranges), model.bounded) & held.any(axis=1, keepdims=True)
    )
    return tops.settled & (tops.curvature[:, 0] > PLAIN_CURVATURE) & ~far.any(axis=1)


def _move_to_boundary(
    surface: Surface, tops: Tops, rows: Rows, loosely: bool = False
) -> Mask:
    """Set each parameter that may be 0 to 0, where that loses nothing.

    ``loosely`` tries that from however far away, and forgives a little more loss.
    Returns which coordinates of ``rows`` are then on the boundary.
    """
    held = np.zeros((len(rows), tops.point.shape[1]), dtype=bool)
    for i, name in enumerate(surface.model.ranges):
        if name not in surface.knees:
            continue
        point, height = tops.point[rows], tops.height[rows]
        point[:, i] = 0
        loss = abs(surface(point[:, None], rows)[:, 0] - height)
        near = np.flatnonzero(loss < (np.inf if loosely else 1e-2))
        if near.size:
            holding = held[near]
            holding[:, i] = True
            edge = climb(surface, point[near], rows[near], holding)
            as_good = edge.height >= height[near] - (30 if loosely else 7) * _LEAST_FALL
            tops.put(rows[near[as_good]], edge.take(as_good))
            held[near[as_good], i] = True
    return held


def _follow_ridges(
    surface: Surface, tops: Tops, held: Mask, rows: Rows, verdict: Array, heading: Array
) -> None:
    """Walk along the ridge of each of ``rows`` while it rises, and judge its end."""
    caution = np.ones(len(verdict))  # shortens a stride that lost the crest
    for _ in range(_MOST_STRIDES):
        if not rows.size:
            return
        here = tops.take(rows)
        along, curvature = _ridge(here, held[rows], heading[rows])
        lead = here.point[np.arange(len(rows)), abs(along).argmax(axis=1)]
        length = np.minimum(np.maximum(_STRIDE, abs(lead) / 10), abs(curvature) ** -0.5)
        stride = along * (length * caution[rows])[:, None]
        sides, on_crest = _crests(surface, here, stride, held[rows], rows)
        rise = surface(sides, rows) - here.height[:, None]
        noise = _LEAST_FALL + 10 * _noise(surface, here, along, rows)
        lower = rise < -noise[:, None]
        falls = lower & on_crest & (rise > -5)
        lost = (lower & ~falls).any(axis=1) & lower.all(axis=1)

        # Unless it plainly rises the other way, a ridge leads on as the climb came.
        back = (rise[:, 1] > rise[:, 0] + noise) & ~lower[:, 1]
        higher = sides[np.arange(len(rows)), back.astype(int)]
        onward = ~lower.all(axis=1)
        heading[rows[onward]] = (higher - here.point)[onward]

        rising = rise.max(axis=1) > np.maximum(noise, 1e-6)
        peak = falls.all(axis=1) & here.settled
        peak &= _is_rounded(surface, here, held[rows], rows)
        broken = lower.all(axis=1) | (noise > 1e-3) | (length < _STRIDE / 10)
        verdict[rows] = np.select(
            [rising, peak, broken, lower.any(axis=1)],
            [Verdict.RISING, Verdict.MAXIMUM, Verdict.EDGE, Verdict.LEVELS_OFF],
            Verdict.LEVEL,
        )
        # Between two lower crests there is a peak, if only the climb could settle.
        unfinished = falls.all(axis=1) & ~here.settled
        moving = rows[rising | unfinished]
        if moving.size:
            start = np.where(rising[:, None], higher, here.point)[rising | unfinished]
            tops.put(moving, climb(surface, start, moving, steps=30))
            held[moving] = _move_to_boundary(surface, tops, moving)
        caution[rows[lost]] /= 4
        rows = rows[rising | unfinished | (lost & (caution[rows] > 0.01))]


def _ridge(here: Tops, held: Mask, heading: Array) -> tuple[Array, Array]:
    """The flattest free direction, turned towards ``heading``, and its curvature."""
    everyone = np.arange(len(held))
    free = here.axes * ~held[..., None]
    flattest = np.argmax((free**2).sum(axis=1) > 0.5, axis=1)
    along = free[everyone, :, flattest]
    leader = abs(along).argmax(axis=1)
    along /= abs(along[everyone, leader, None])
    along *= np.where((along * heading).sum(axis=1, keepdims=True) < 0, -1, 1)
    return along, here.curvature[everyone, flattest]


def _crests(
    surface: Surface, here: Tops, stride: Array, held: Mask, rows: Rows
) -> tuple[Array, Mask]:
    """The crest of the ridge a stride ahead and behind, and whether each was found."""
    count, k = stride.shape
    leader = np.arange(k) == abs(stride).argmax(axis=1)[:, None]
    both = np.arange(2 * count)

    def objective(points: Array, sides: Rows) -> Array:
        heights = surface(points, rows[sides // 2])
        return tempered(heights, here.height[sides // 2, None])

    # Where the ridge bends, the other coordinates move less than the tangent says.
    shares = np.where(leader[:, None], 1.0, np.array([1, 0.75, 0.5, 0])[:, None])
    steps = (stride[:, None] * shares)[:, None] * np.array([1, -1])[:, None, None]
    guesses = (here.point[:, None, None] + steps).reshape(2 * count, -1, k)
    start = guesses[both, objective(guesses, both).argmax(axis=1)]
    crest = climb(objective, start, both, np.repeat(held | leader, 2, axis=0), 30)
    return crest.point.reshape(count, 2, k), crest.settled.reshape(count, 2)


def _is_rounded(surface: Surface, here: Tops, held: Mask, rows: Rows) -> Mask:
    """Does the top fall away as its curvature says? At a kink it falls far less."""
    lengths = np.minimum(0.1 / np.sqrt(abs(here.curvature)), 0.1)
    steps = (here.axes * ~held[..., None] * lengths[:, None]).mT
    probes = here.point[:, None] + np.concatenate([steps, -steps], axis=1)
    fall = here.height[:, None] - surface(probes, rows)
    foretold = np.tile(here.curvature * (steps**2).sum(axis=2) / 2, 2)
    return (fall > foretold / 5 - 1e-4).all(axis=1)


def _noise(surface: Surface, here: Tops, along: Array, rows: Rows) -> Array:
    """The rounding error in the heights: what a smooth curve leaves unexplained."""
    line = here.point[:, None] + 1e-5 * np.arange(-6, 7)[:, None] * along[:, None]
    wobble = abs(np.diff(surface(line, rows), n=5)).max(axis=1) / 10
    return np.where(np.isfinite(wobble), wobble, 0.0)
