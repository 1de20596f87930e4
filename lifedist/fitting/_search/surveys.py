"""The slope and the curvature of a surface, from its derivatives or by differences."""

from collections.abc import Callable
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._observations import Mask, Rows


class Survey(NamedTuple):
    """The lie of the land at many points.

    The columns of ``axes`` are the directions of the ``slope`` and the downward
    ``curvature``, the flattest first. A curvature below ``rounding`` means nothing.
    """

    point: Array
    height: Array
    slope: Array
    curvature: Array
    axes: Array
    rounding: Array

    def take(self, which: Rows | Mask) -> "Survey":
        """Some of the points."""
        return Survey._make([values[which] for values in self])

    def put(self, which: Rows | Mask, other: "Survey") -> None:
        """Overwrite some of the points."""
        for values, new in zip(self, other, strict=True):
            values[which] = new


# Takes a table of points for each of some problems, and those problems' numbers.
Objective = Callable[[Array, Rows], Array]
# Takes a point for each problem, the coordinates held, and the last survey nearby.
Surveyor = Callable[[Array, Rows, Mask | None, Survey | None], Survey]


def by_derivatives(
    expansion: Callable[[Array, Rows], tuple[Array, Array, Array]],
) -> Surveyor:
    """From a function that gives the height, the gradient and the Hessian."""

    def survey(point: Array, problems: Rows, held: Mask | None, _: object) -> Survey:
        height, gradient, hessian = expansion(point, problems)
        if held is not None:  # make it a peak in each of those coordinates
            gradient[held] = 0
            either = held[:, None] | held[..., None]
            hessian = np.where(either, -np.eye(point.shape[1]), hessian)
        size = abs(hessian).sum(axis=(1, 2))
        broken = ~(size + abs(height + gradient.sum(axis=1)) < 1e250)
        if broken.any():
            height[broken], gradient[broken], hessian[broken] = -np.inf, 0, 0
        curvature, axes = np.linalg.eigh(-hessian)
        slope = (gradient[:, None] @ axes)[:, 0]
        return Survey(point, height, slope, curvature, axes, 1e-12 + 1e-16 * size)

    return survey


def by_differences(objective: Objective) -> Surveyor:
    """From central differences along the axes of the last survey.

    The step is short across a ridge, and longer along it. So the differences stay
    accurate however narrow the ridge is.
    """

    def survey(
        point: Array, problems: Rows, held: Mask | None, last: Survey | None
    ) -> Survey:
        count, k = point.shape
        axes, spacing = np.tile(np.eye(k), (count, 1, 1)), np.full((count, k), 1e-4)
        if last is not None:
            spacing = np.sqrt(_wanted_bend(last.height) / abs(last.curvature))
            axes, spacing = last.axes, np.fmin(spacing, 1e-3)
        stencil, weights = _stencil(k)
        height, changes = np.empty(count), np.zeros((count, k + k * k))
        coarse = np.arange(count)
        for _ in range(8):
            offsets = (stencil * spacing[coarse, None]) @ axes[coarse].mT
            if held is not None:
                offsets *= ~held[coarse, None]
            around = objective(point[coarse, None] + offsets, problems[coarse])
            height[coarse] = around[:, 0]
            found = (around - around[:, :1]) @ weights
            fine = (abs(found[:, k:]) < 1e4 * _wanted_bend(around[:, 0])).all(axis=1)
            changes[coarse[fine]] = found[fine]
            coarse = coarse[~fine & np.isfinite(around[:, 0])]
            if not coarse.size:
                break
            spacing[coarse] /= 30

        bend = changes[:, k:].reshape(-1, k, k) / (
            spacing[:, None] * spacing[..., None]
        )
        if held is not None:
            bend += axes.mT @ (axes * held[..., None])
        curvature, turn = np.linalg.eigh(bend)
        slope = np.einsum("ri,rij->rj", changes[:, :k] / spacing, turn)
        rounding = 1e-9 * (1 + abs(height))
        rounding[coarse] = np.inf  # it is hard against a wall
        return Survey(point, height, slope, curvature, axes @ turn, rounding)

    return survey


def _wanted_bend(height: Array) -> Array:
    """A bend over one step that is well above the rounding of the heights."""
    return 1e-6 + 1e-10 * abs(height[:, None])


@cache
def _stencil(k: int) -> tuple[Array, Array]:
    """Points about 0, and weights on their heights for the slope and the curvature."""
    along = list(np.eye(k))
    along += [first + second for first, second in combinations(along, 2)]
    stencil = np.vstack([np.zeros(k), along, np.negative(along)])
    # The quadratic with slope g and curvature C rises by g·s − s·Cs/2 at s.
    products = (stencil[:, :, None] * stencil[:, None]).reshape(len(stencil), -1)
    slope = np.where(abs(stencil).sum(axis=1, keepdims=True) == 1, stencil / 2, 0)
    return stencil, np.hstack([slope, np.linalg.pinv(-products / 2).T.round(12)])
