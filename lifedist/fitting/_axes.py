"""Coordinates that have no bounds, for parameters that have.

An end that belongs to a range is a fold: the parameter comes to it and turns back, as
u² does at 0. So a maximum on the boundary is an ordinary one in the coordinate. An end
that does not belong is infinitely far away.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from lifedist._numerics import Array
from lifedist.distributions.ranges import REAL, Range

WALL = 690.0  # a coordinate beyond this is a parameter that no float can hold
BRINK = 0.9 * WALL


class Bend(NamedTuple):
    """A function of the coordinate, its inverse, and its first two derivatives."""

    value: Callable[[Array], Array]
    inverse: Callable[[Array], Array]
    slopes: Callable[[Array], tuple[Array, Array]]


def _slopes_of_expit(u: Array) -> tuple[Array, Array]:
    first = expit(u) * expit(-u)
    return first, -first * np.tanh(u / 2)


def _slopes_of_tanh(u: Array) -> tuple[Array, Array]:
    tanh, rest = np.tanh(u / 2), np.cosh(u / 2) ** -2
    return tanh * rest, rest * (1 - 3 * tanh**2) / 2


_WHOLE_LINE = Bend(np.sinh, np.arcsinh, lambda u: (np.cosh(u), np.sinh(u)))
# From 0 to infinity, without 0 and with it.
_HALF_LINE = [
    Bend(np.exp, np.log, lambda u: (np.exp(u), np.exp(u))),
    Bend(
        lambda u: np.sinh(u / 2) ** 2,
        lambda w: 2 * np.arcsinh(np.sqrt(w)),
        lambda u: (np.sinh(u) / 2, np.cosh(u) / 2),
    ),
]
# From 0 to 1, with neither end, with 0, and with both.
_INTERVAL = [
    Bend(expit, logit, _slopes_of_expit),
    Bend(
        lambda u: np.tanh(u / 2) ** 2,
        lambda w: 2 * np.arctanh(np.sqrt(w)),
        _slopes_of_tanh,
    ),
    Bend(
        lambda u: np.sin(u / 2) ** 2,
        lambda w: 2 * np.arcsin(np.sqrt(w)),
        lambda u: (np.sin(u) / 2, np.cos(u) / 2),
    ),
]


class Axis:
    """One parameter as origin + span·knee·bend(u).

    The knee is 1, except on a half-line with a fold. There it is the size at which the
    parameter starts to matter, and above which it grows as exp(u) does.
    """

    def __init__(self, allowed: Range) -> None:
        low, high, ends = self.allowed = allowed
        from_above = ends == (high,) or (np.isinf(low) and np.isfinite(high))
        self.origin, self.other = (high, low) if from_above else (low, high)
        self.span = self.other - self.origin
        self.has_knee = bool(ends and np.isinf(self.span))
        if allowed == REAL:
            self.origin, self.span, self.bend = 0.0, 1.0, _WHOLE_LINE
        elif np.isinf(self.span):
            self.span, self.bend = np.sign(self.span), _HALF_LINE[len(ends)]
        else:
            self.bend = _INTERVAL[len(ends)]

    def value(self, u: Array, knee: Array | float = 1.0) -> Array:
        """The parameter at a coordinate."""
        share = self.bend.value(u)
        value = self.origin + self.span * knee * share
        both_ends = len(self.allowed.ends) == 2  # the sum may round past the other
        return np.where(share == 1, self.other, value) if both_ends else value

    def coordinate(self, value: Array, knee: Array | float = 1.0) -> Array:
        """The coordinate of a parameter."""
        return self.bend.inverse((value - self.origin) / (self.span * knee))

    def slopes(self, u: Array, knee: Array | float = 1.0) -> tuple[Array, Array]:
        """The first and second derivative of the parameter in the coordinate."""
        first, second = self.bend.slopes(u)
        return self.span * knee * first, self.span * knee * second

    def towards(self, end: float, u: float) -> float:
        """The sign of a step from u towards an end that the range lacks."""
        if self.allowed.ends:
            return np.copysign(1, u)
        return 1 if end == self.other else -1

    def nearest_fold(self, u: Array) -> Array:
        """The coordinate of the nearer end, if some end belongs to the range."""
        return np.pi * np.round(u / np.pi) if len(self.allowed.ends) == 2 else 0 * u

    @property
    def unfolded(self) -> "Axis":
        """The same with neither end, so that the coordinate is like a logarithm."""
        return Axis(self.allowed._replace(ends=()))
