"""Where a panel's curves fall on its axes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .axis import Axis, bounds, transform
from .geometry import clip_line, clip_points
from .panel import Curve, Floats, Limits, Panel

Mask = NDArray[np.bool_]

_MARGIN = 0.04


@dataclass(frozen=True)
class Layout:
    """A panel's axes, and the visible part of each curve in the unit square."""

    x: Axis
    y: Axis
    curves: list[Floats]


def lay_out(panel: Panel) -> Layout:
    """Clip the curves to the given limits, and fit the other limits to what is left."""
    given = bounds(panel.xlim, panel.xscale), bounds(panel.ylim, panel.yscale)
    whole = [_points(curve, panel) for curve in panel.curves]
    visible = []
    for curve, points in zip(panel.curves, whole, strict=True):
        clip = clip_points if curve.style == "points" else clip_line
        for column, (low, high) in enumerate(given):
            slack = _slack(low, high)
            points = clip(points, column, low - slack, high + slack)
        visible.append(points)

    # The x axis spans all the x values, so that it stays still when a curve runs off
    # the top or has a gap at one end.
    xs = np.concatenate([transform(curve.x, panel.xscale) for curve in panel.curves])
    has_points = any(curve.style == "points" for curve in panel.curves)
    x = Axis.fit(np.clip(xs, *given[0]), given[0], panel.xscale, _MARGIN * has_points)
    y = Axis.fit(np.concatenate(visible)[:, 1], given[1], panel.yscale, _MARGIN)
    placed = [
        np.column_stack([x.position(points[:, 0]), y.position(points[:, 1])])
        for points in visible
    ]
    return Layout(x, y, placed)


def out_of_view(panel: Panel, curves: Sequence[Curve]) -> str:
    """Say where these curves are, if the limits leave little or nothing of them."""
    x = np.concatenate([curve.x for curve in curves])
    y = np.concatenate([curve.y for curve in curves])
    known = ~(np.isnan(x) | np.isnan(y))
    x, y = x[known], y[known]
    if x.size == 0:
        return ""
    left, right = _beyond(x, panel.xlim)
    if left.all() or right.all():
        return f"to the {'left' if left.all() else 'right'} of the chart"
    # A straight line may be given by two ends that lie either side of the chart.
    in_span = np.full(x.size, True) if (left | right).all() else ~(left | right)
    below, above = _beyond(y[in_span], panel.ylim)
    for side, outside in (("above", above), ("below", below)):
        if outside.sum() > outside.size / 2:
            return f"{'' if outside.all() else 'mostly '}{side} the chart"
    return ""


def _beyond(values: Floats, limits: Limits | None) -> tuple[Mask, Mask]:
    """Which values are under the lower limit, and which are over the upper."""
    low, high = bounds(limits, "linear")
    return values < low - _slack(low, high), values > high + _slack(low, high)


def _slack(low: float, high: float) -> float:
    """A value that rounding puts just outside, such as 1 + 1e-16, is on the edge."""
    return 1e-9 * (high - low) if np.isfinite(high - low) else 0.0


def _points(curve: Curve, panel: Panel) -> Floats:
    points = np.column_stack(
        [transform(curve.x, panel.xscale), transform(curve.y, panel.yscale)]
    )
    points[np.isnan(points).any(axis=1)] = np.nan
    return points
