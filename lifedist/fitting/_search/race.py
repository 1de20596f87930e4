"""Several climbs on one surface: which of them need not go on?"""

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._observations import Mask, Rows

_HORIZON = 20  # a climb may hope to keep up its pace for so many steps
# A young climb may be crossing a saddle, where its pace says little.
_GRACE, _FADING = 2.0, 0.75
_CLOSE = 0.1


class Race:
    """For each problem the leading climb, its height, and the trail of the leaders."""

    def __init__(self, count: int, k: int, steps: int) -> None:
        self._height, self._leader = np.full(count, -np.inf), np.full(count, -1)
        self._trail = np.empty((steps + 1, count, k))
        self._left_by = np.full((steps + 1, count), -1)
        self._step = 0

    def beaten(
        self, climbs: Rows, problems: Rows, point: Array, height: Array, pace: Array
    ) -> Mask:
        """Those that cannot catch the leader, or that only follow in its steps.

        Call this once a step. ``pace`` is about what a step gains.
        """
        np.maximum.at(self._height, problems, height)
        ahead = height == self._height[problems]
        self._leader[problems[ahead]] = climbs[ahead]
        leads = self._leader[problems] == climbs
        self._trail[self._step, problems[leads]] = point[leads]
        self._left_by[self._step, problems[leads]] = climbs[leads]
        self._step += 1

        hope = height + _HORIZON * pace + _GRACE * _FADING**self._step
        beaten = hope < self._height[problems]
        behind = np.flatnonzero(~leads & ~beaten)
        if behind.size:
            theirs = problems[behind]
            trail = self._trail[: self._step, theirs]
            is_leaders = self._left_by[: self._step, theirs] == self._leader[theirs]
            near = abs(trail - point[behind]) < _CLOSE * (1 + abs(trail))
            beaten[behind] = (near.all(axis=2) & is_leaders).any(axis=0)
        return beaten

    def won(self, climbs: Rows, problems: Rows, ended: Mask) -> Mask:
        """Those that lead, and have no rival that is still going."""
        going = np.bincount(problems[~ended], minlength=len(self._leader))
        return (self._leader[problems] == climbs) & (going[problems] == 1)
