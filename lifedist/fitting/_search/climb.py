"""Newton's method, uphill on many smooth functions at once.

Each move is Newton's, cut back to a reach that grows while the quadratic proves right.
Near a peak the moves shrink fast. Where a surface only levels off, they stay long while
their gains die away, and that is how the two are told apart.
"""

from typing import NamedTuple

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._axes import BRINK
from lifedist.fitting._observations import Mask, Rows
from lifedist.fitting._search.race import Race
from lifedist.fitting._search.surveys import Survey, Surveyor

LEAST_GAIN = 1e-7  # a climb may stop about this far short of the top
_BRIEF = 4  # steps
_OUT_OF_SIGHT = 10.0


class Tops(NamedTuple):
    """Where each climb ended, with the curvature and its axes as in a ``Survey``.

    ``settled`` says that nothing more was to be gained nearby, and ``beaten`` that the
    climb gave up a race. ``promise`` is what the next move would have gained.
    """

    point: Array
    height: Array
    curvature: Array
    axes: Array
    settled: Mask
    beaten: Mask
    promise: Array

    def take(self, which: Rows | Mask) -> "Tops":
        """Some of the climbs."""
        return Tops._make([values[which] for values in self])

    def put(self, which: Rows | Mask, other: "Tops") -> None:
        """Overwrite some of the climbs."""
        for values, new in zip(self, other, strict=True):
            values[which] = new


def climb(
    survey: Surveyor,
    start: Array,
    problems: Rows,
    held: Mask | None = None,
    steps: int = 60,
    race: bool = False,
) -> Tops:
    """Climb from each row of ``start``, keeping any ``held`` coordinates still.

    In a ``race``, a climb gives up when another on the same problem has beaten it,
    and a winner that is plainly running off is not followed to the end.
    """
    count, k = start.shape
    tops = Tops(
        point=np.empty((count, k)),
        height=np.empty(count),
        curvature=np.empty((count, k)),
        axes=np.empty((count, k, k)),
        settled=np.zeros(count, dtype=bool),
        beaten=np.zeros(count, dtype=bool),
        promise=np.empty(count),
    )
    rivals = Race(problems.max() + 1, k, steps) if race else None
    live, reach, pace = np.arange(count), np.ones(count), np.zeros(count)
    stride, swerve = np.ones((count, k)), np.zeros((count, k))
    here = survey(start.copy(), problems, held, None)
    for step in range(steps + 1):
        shift, length, promise = _move(here, reach, held)
        short = length < np.minimum(1e-3, reach)
        levelling = (length > 0.2) & (here.curvature[:, 0] > -here.rounding)
        ended = promise < np.where(short | levelling, LEAST_GAIN, 1e-11)
        farthest = abs(here.point).max(axis=1)
        over = ended | ~np.isfinite(here.height) | (farthest > BRINK) | (step == steps)
        done = over
        if rivals:
            # Beside a wall the reach is short for now, and hides what the ridge offers.
            rise, bend = abs(here.slope[:, 0]), np.maximum(here.curvature[:, 0], 0)
            hope = np.fmax(np.maximum(promise, pace), rise**2 / (rise + 2 * bend) / 4)
            beaten = rivals.beaten(live, problems, here.point, here.height, hope)
            if farthest.max() > _OUT_OF_SIGHT:
                has_won = rivals.won(live, problems, over | beaten)
                over |= has_won & _running_off(here, start[live], shift, promise)
            done = over | beaten
        if done.any():
            # So near the top, a last move is made on trust.
            last = ended & short & (here.rounding < np.inf)
            ends = Tops(
                point=here.point + shift * last[:, None],
                height=here.height + np.where(last, promise, 0),
                curvature=here.curvature,
                axes=here.axes,
                settled=last | (ended & (reach > 1e-3) & (here.rounding < np.inf)),
                beaten=~over,
                promise=promise,
            )
            tops.put(live[done], ends.take(done))
            if done.all():
                break
            on = np.flatnonzero(~done)
            live, problems, here = live[on], problems[on], here.take(on)
            reach, pace, stride, swerve = reach[on], pace[on], stride[on], swerve[on]
            shift, length, promise = shift[on], length[on], promise[on]
            farthest, held = farthest[on], None if held is None else held[on]

        # A climb that lasts is on a ridge. Expect that to bend as it did last time.
        target, on_a_ridge = here.point + shift, step >= _BRIEF and k > 1
        if on_a_ridge:
            onward = (shift * stride).sum(axis=1) / (stride * stride).sum(axis=1)
            target += swerve * np.clip(onward, -3, 3)[:, None] ** 2
        there = survey(target, problems, held, here)
        goal = here.height + promise / 4
        if not (there.height >= goal).all():
            _regain_crests(survey, there, problems, held, length, goal)
        good, gain = there.height >= goal, there.height - here.height
        if on_a_ridge:
            crest = there.point + _to_crest(there, length, held)[0]
            stride[good], swerve[good] = shift[good], (crest - here.point - shift)[good]
            swerve[~good & (onward < 0.3)] = 0
        if not good.all():
            worse = ~(gain > 0)
            there.put(worse, here.take(worse))
        # A longer move could leap a peak, and land where all is level.
        wider = np.minimum(np.maximum(reach, 2 * length), 2 + farthest / 2)
        here, reach = there, np.where(good, wider, length / 4)
        pace = np.fmax(gain, 0.7 * pace * ~good)
    return tops


def _move(here: Survey, reach: Array, held: Mask | None) -> tuple[Array, Array, Array]:
    """Newton's move, its length along any one axis, and the gain that it promises."""
    slope, curvature, least = here.slope, here.curvature, here.rounding[:, None]
    newton = slope / np.maximum(curvature, least)
    if (convex := curvature < -least).any():
        newton[convex] = np.copysign(np.inf, slope[convex])
    move = np.maximum(np.minimum(newton, reach[:, None]), -reach[:, None])
    shift = (here.axes @ move[..., None])[..., 0]
    if held is not None:
        shift[held] = 0
    promise = np.vecdot(move, slope - curvature * move / 2)
    return shift, abs(move).max(axis=1), promise


def _running_off(here: Survey, start: Array, shift: Array, promise: Array) -> Mask:
    """Far from its start, nearly level, and rising all the way to a limit.

    At a distance u, let the ridge be a parabola in 1/u. Its vertex is beyond u = ∞ if
    Newton's move is longer than u/3.
    """
    journey = here.point - start
    far = np.linalg.norm(journey, axis=1)
    newton = abs(here.slope[:, 0]) / here.curvature[:, 0]
    outwards = (shift * journey).sum(axis=1) > 0
    return (far > _OUT_OF_SIGHT) & outwards & (promise < 0.05) & (newton > 0.4 * far)


def _to_crest(there: Survey, reach: Array, held: Mask | None) -> tuple[Array, Array]:
    """Newton's move across a ridge and not along it, and the gain that it promises."""
    steep = (np.arange(there.point.shape[1]) > 0) & (abs(there.curvature) > 0.1)
    across = there._replace(
        slope=there.slope * steep, curvature=abs(there.curvature) * steep
    )
    shift, _, promise = _move(across, reach, held)
    return shift, promise


def _regain_crests(
    survey: Surveyor,
    there: Survey,
    problems: Rows,
    held: Mask | None,
    reach: Array,
    goal: Array,
) -> None:
    """A straight move leaves a ridge that bends. Step back, if that meets the goal."""
    shift, promise = _to_crest(there, reach, held)
    off = np.flatnonzero((there.height < goal) & (there.height + 2 * promise > goal))
    if off.size:
        beside, holding = there.take(off), None if held is None else held[off]
        crest = survey(beside.point + shift[off], problems[off], holding, beside)
        higher = crest.height > beside.height
        there.put(off[higher], crest.take(higher))


def tempered(heights: Array, top: Array) -> Array:
    """Heights with the same maxima, but with the depths far below ``top`` shrunk.

    Far from the data a log-likelihood falls exponentially, and Newton's method would
    win back only a factor of e at each step.
    """
    return top - 10 * np.arcsinh((top - heights) / 10)
