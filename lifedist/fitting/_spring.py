"""Points of a profile likelihood, for any quantity g of the parameters.

Tie g to a target by a spring, and maximise ℓ − stiffness·(g − target)²/2. Whatever
value g then takes, no other parameters with that g have a higher ℓ. So the point is
exactly on the profile, and the force in the spring is the profile's slope there.
Moving the target moves the point, and no formula for holding g is needed.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._axes import BRINK
from lifedist.fitting._observations import Mask, Rows
from lifedist.fitting._search.climb import climb, tempered
from lifedist.fitting._search.ridges import FAR
from lifedist.fitting._search.surveys import Objective, by_differences

STIFFNESS = 100.0  # in units of the distance that g has been pulled
_MOST_PULLS = 40


class Pull(NamedTuple):
    """Points of a profile: g, ℓ, and the rate at which ℓ falls as g grows."""

    point: Array
    value: Array
    height: Array
    force: Array
    settled: Mask


def pull(
    loglik: Objective,
    quantity: Objective,
    guesses: Array,
    problems: Rows,
    target: Array,
    stiffness: Array,
    top: Array,
) -> Pull:
    """Pull g towards ``target``, from the best of each row of ``guesses``."""

    def objective(points: Array, which: Rows) -> Array:
        stretch = quantity(points, problems[which]) - target[which, None]
        heights = loglik(points, problems[which])
        heights -= stiffness[which, None] / 2 * stretch**2
        return np.fmax(tempered(heights, top[which, None]), -np.inf)

    everyone = np.arange(len(problems))
    start = guesses[everyone, objective(guesses, everyone).argmax(axis=1)]
    end = climb(by_differences(objective), start, everyone, steps=40)
    value = quantity(end.point[:, None], problems)[:, 0]
    height = loglik(end.point[:, None], problems)[:, 0]
    return Pull(end.point, value, height, stiffness * (target - value), end.settled)


def farthest(
    loglik: Objective,
    quantity: Callable[[Array, Rows], Array],
    origin: Array,
    spread: Array,
    top: float,
    level: Array,
    endless: bool,
) -> tuple[Array, Array]:
    """The largest g on the way from each ``origin`` down to ``level``, and its point.

    The columns of ``spread`` are steps of about one standard error. The root of
    twice the fall in ℓ is nearly linear in g, so Newton's method is applied to that.
    """
    count, everyone = len(origin), np.arange(len(origin))
    goal = np.sqrt(2 * np.maximum(top - level, 0))
    first = quantity(origin[:, None], everyone)[:, 0]
    root = np.sqrt(2 * np.maximum(top - loglik(origin[:, None], everyone)[:, 0], 0))
    error, direction = _standard_error(quantity, origin, spread, first)
    ahead = np.maximum(goal - root, 0.1)

    # Distances are measured from the origin's g. The end is between these two.
    inside, outside = np.zeros(count), np.full(count, np.inf)
    wanted, force = ahead * error, goal / error
    point, distance = origin.copy(), np.zeros(count)
    guess, safe = origin + ahead[:, None] * direction, origin.copy()
    firmness = np.full(count, STIFFNESS)
    result, live = np.full(count, np.nan), everyone
    for _ in range(_MOST_PULLS):
        span = np.minimum(np.maximum(wanted, error), 30 * (outside - inside))
        stiffness = firmness / np.maximum(span, 0.03 * np.maximum(wanted, error)) ** 2
        target = first + wanted + force / stiffness
        guesses = np.stack([guess, point, safe], axis=1)
        tops = np.full(len(live), top)
        new = pull(
            loglik, quantity, guesses[live], live, target[live], stiffness[live], tops
        )

        d, aim = new.value - first[live], goal[live]
        moved = d - distance[live]
        # Where the profile bends sharply, a soft spring swings from side to side.
        swung = abs(d - wanted[live]) > (outside - inside)[live] / 4
        firmness[live[swung]] = np.minimum(4 * firmness[live[swung]], 1e4 * STIFFNESS)
        root = np.sqrt(2 * np.maximum(top - new.height, 0))
        within = root <= aim
        stalled = abs(moved) <= 1e-7 * np.maximum(d, 1e-2 * error[live])
        low = np.where(within, np.maximum(inside[live], d), inside[live])
        beyond = ~within & (new.settled | stalled)
        high = np.where(beyond, np.minimum(outside[live], d), outside[live])
        high[high < low] = np.inf
        newton = d + (aim - root) * root / new.force

        reach = abs(new.point).max(axis=1)
        arrived = (abs(root - aim) < 1e-4) & new.settled & (new.force > 0)
        level_off = (abs(new.force * d) < 1e-4) & (d > 3) & new.settled
        overflowing = reach + (not endless) * abs(new.value) > BRINK
        stuck = stalled & ~new.settled & (reach > (FAR if endless else 10 * FAR))
        # Where the family itself bounds g, pulling harder moves nothing.
        answer = np.where(stalled & within | (high - low < 1e-9 * low), d, np.nan)
        answer[within & (level_off | overflowing | stuck)] = np.inf
        result[live] = np.where(arrived, newton, answer)

        limit = np.minimum(
            high, 4 * np.maximum(low, wanted[live] * ~stalled) + error[live]
        )
        otherwise = np.where(np.isinf(high), limit, (low + high) / 2)
        following = np.where((low < newton) & (newton < limit), newton, otherwise)
        onward = np.clip(np.nan_to_num((following - d) / moved), -1, 4)
        guess[live] = new.point + onward[:, None] * (new.point - point[live])
        growth = np.clip(aim / root, 0.5, 2) * np.minimum(1, 2 * abs(d) / following)
        force[live] = np.nan_to_num(np.maximum(new.force, 0) * growth)
        safe[live[within]] = new.point[within]
        inside[live], outside[live], wanted[live] = low, high, following
        point[live], distance[live] = new.point, d
        live = live[np.isnan(result[live])]
        if not live.size:
            break
    result[live] = outside[live]  # too wide is the safe side
    return first + np.maximum(result, inside), point


def _standard_error(
    quantity: Objective, origin: Array, spread: Array, first: Array
) -> tuple[Array, Array]:
    """That of g, roughly, and the step that raises g by as much at the least cost."""
    k = origin.shape[1]
    probes = origin[:, None] + np.vstack([spread.T, -spread.T])
    changes = quantity(probes, np.arange(len(origin))) - first[:, None]
    changes = np.where(np.isfinite(changes), changes, 0.0)
    up, down = changes[:, :k], changes[:, k:]
    error = np.maximum(np.sqrt((up**2 + down**2).sum(axis=1) / 2), 1e-9)
    return error, (up - down) / 2 @ spread.T / error[:, None]
