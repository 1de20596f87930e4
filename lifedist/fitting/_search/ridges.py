"""Is the end of a climb a maximum, or only a place on a ridge?

A top that is neither plainly a peak nor plainly level is tested: step along its ridge
each way, and maximise across the ridge. At a maximum, both crests are lower.
"""

from enum import IntEnum

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._observations import Mask, Rows
from lifedist.fitting._search.climb import LEAST_GAIN, Tops, climb
from lifedist.fitting._search.surface import Surface

FAR = 10.0  # a coordinate beyond this is no ordinary value
PLAIN_CURVATURE = 0.1
LEVEL_CURVATURE = 2e-6
_STRIDE = 0.5


class Verdict(IntEnum):
    """What the search found at its highest point."""

    MAXIMUM = 0
    LEVELS_OFF = 1  # the likelihood does not fall on some side
    RISING = 2  # it was still rising when the search gave up
    EDGE = 3  # it rises to where it can no longer be computed, or is not smooth
    IMPOSSIBLE = 4  # no member tried could have given the data


def judge(surface: Surface, tops: Tops, held: Mask, start: Array) -> Array:
    """The verdict on each sample's top. A top is moved if its ridge leads higher."""
    verdict = _at_a_glance(tops)
    # Far out, rounding in a formula can pass for curvature.
    far = abs(tops.point - start) > FAR / 2
    if surface.model.scaling:
        far |= abs(tops.point) > FAR
    doubtful = (tops.curvature[:, 0] < PLAIN_CURVATURE) | (far & ~held).any(axis=1)
    unsure = (verdict == Verdict.MAXIMUM) | (verdict == Verdict.EDGE)
    rows = np.flatnonzero(doubtful & unsure & ~held.all(axis=1))
    for _ in range(3):
        if not rows.size:
            break
        here = tops.take(rows)
        crests = _crests(surface, here, held[rows], rows)
        sides = crests.point.reshape(len(rows), 2, -1)
        rise = surface.checked(sides, rows) - here.height[:, None]
        noise = LEAST_GAIN + 10 * _noise(surface, here, rows)
        lower = (rise < -noise[:, None]).all(axis=1)
        falls = lower & (crests.settled.reshape(-1, 2) & (rise > -5)).all(axis=1)
        verdict[rows] = np.select(
            [falls & here.settled, lower | (noise > 1e-3)],
            [Verdict.MAXIMUM, Verdict.EDGE],
            Verdict.LEVELS_OFF,
        )
        higher = rise.max(axis=1) > 10 * noise
        rows, onward = rows[higher], sides[higher, rise[higher].argmax(axis=1)]
        if rows.size:
            tops.put(rows, climb(surface.surveyor, onward, rows, held[rows], steps=30))
            verdict[rows] = Verdict.RISING
            rows = rows[tops.settled[rows]]
    return verdict


def _at_a_glance(tops: Tops) -> Array:
    """The verdicts that the climbs themselves suggest."""
    verdict = np.where(tops.promise > LEAST_GAIN, Verdict.RISING, Verdict.EDGE)
    is_level = tops.curvature[:, 0] < LEVEL_CURVATURE
    verdict[tops.settled] = Verdict.MAXIMUM
    verdict[tops.settled & is_level] = Verdict.LEVELS_OFF
    verdict[tops.height == -np.inf] = Verdict.IMPOSSIBLE
    return verdict


def _crests(surface: Surface, here: Tops, held: Mask, rows: Rows) -> Tops:
    """The crest of the flattest ridge, a stride ahead and then a stride behind."""
    everyone, k = np.arange(len(rows)), held.shape[1]
    free = here.axes * ~held[..., None]
    flattest = np.argmax((free**2).sum(axis=1) > 0.5, axis=1)
    along = free[everyone, :, flattest]
    leader = np.arange(k) == abs(along).argmax(axis=1)[:, None]
    length = np.minimum(_STRIDE, abs(here.curvature[everyone, flattest]) ** -0.5)
    stride = along * (length / abs(along[leader]))[:, None]
    start = np.stack([here.point + stride, here.point - stride], axis=1).reshape(-1, k)
    holding = np.repeat(held | leader, 2, axis=0)
    return climb(surface.surveyor, start, np.repeat(rows, 2), holding, steps=30)


def _noise(surface: Surface, here: Tops, rows: Rows) -> Array:
    """The rounding error in the heights: what a smooth curve leaves unexplained."""
    steps = 1e-5 * np.arange(-4, 5)[:, None] * here.axes[:, None, :, 0]
    wobble = abs(np.diff(surface(here.point[:, None] + steps, rows), n=5)).max(axis=1)
    return np.where(np.isfinite(wobble), wobble / 10, 0.0)
