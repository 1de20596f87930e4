"""The things that an interval can be for, as functions of the coordinates.

Each is given on a scale that has no bounds, on which its profile is nearly quadratic.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions import Distribution
from lifedist.distributions.base import is_built_in
from lifedist.distributions.ranges import Range
from lifedist.distributions.scaling import rescaled
from lifedist.fitting._axes import Axis
from lifedist.fitting._observations import Rows
from lifedist.fitting._search.surface import Surface

_ONLY = np.zeros(1, dtype=np.intp)


@dataclass(frozen=True)
class Quantities:
    """Several quantities of one kind, such as the quantiles at several q.

    ``value(points, which)`` gives quantity ``which[i]`` at row i of ``points``.
    ``natural(values, points, which)`` takes one such value a row back to the reader's
    scale. ``endless`` says that the quantities can take any value on their scale.
    """

    count: int
    value: Callable[[Array, Rows], Array]
    natural: Callable[[Array, Array, Rows], Array]
    endless: bool = False


def parameters(surface: Surface) -> Quantities:
    """The free parameters, each as a logarithm or log odds.

    An end that belongs to a range must not be infinitely far, so the scale is that of a
    slightly wider range.
    """
    axes = surface.model.axes
    ordinary = surface.params(np.ones((1, 1, len(axes))), _ONLY)
    knees = {name: knee[:, None] for name, knee in surface.knees.items()}
    knees = rescaled(surface.model.scaling, ordinary | knees, surface.log_unit)
    margins, scales = [], []
    for name, axis in axes.items():
        low, high, ends = axis.allowed
        margins.append(knees[name].item() if axis.has_knee else (high - low) / 2)
        low = low - margins[-1] if low in ends else low
        high = high + margins[-1] if high in ends else high
        scales.append(Axis(Range(low, high)))

    def value(points: Array, which: Rows) -> Array:
        params = surface.reported(points, _ONLY)
        table = [s.coordinate(params[k]) for k, s in zip(axes, scales, strict=True)]
        return np.array(table)[which, np.arange(len(which))]

    def natural(values: Array, points: Array, which: Rows) -> Array:
        results = np.empty(len(values))
        for i, axis in enumerate(axes.values()):
            low, high, ends = axis.allowed
            theta = np.clip(scales[i].value(values[which == i]), low, high)
            for end in ends:
                theta[abs(theta - end) < 1e-7 * margins[i]] = end
            results[which == i] = theta
        return results

    return Quantities(len(axes), value, natural, endless=True)


def survival(surface: Surface, ages: Array, given: float) -> Quantities:
    """The chance of lasting from ``given`` to ``ages``, as −log of the H gained."""
    unit = np.exp(surface.log_unit)

    def value(points: Array, which: Rows) -> Array:
        law = surface.model.batch(surface.params(points, _ONLY))
        H = law.cumhazard(ages[which, None, None] / unit)
        if given:
            H = H - law.cumhazard(given / unit)
        return -np.log(H[..., 0])

    return Quantities(len(ages), value, lambda values, *_: np.exp(-np.exp(-values)))


def quantiles(surface: Surface, q: Array, given: float) -> Quantities:
    """The log age by which a share ``q`` of those alive at ``given`` has failed."""
    unit = np.exp(surface.log_unit)

    def value(points: Array, which: Rows) -> Array:
        law = surface.model.batch(surface.params(points, _ONLY))
        H = -np.log1p(-q[which, None, None])
        if given:
            H = H + law.cumhazard(given / unit)
        return np.log(law.time_at(H)[..., 0]) + surface.log_unit

    return Quantities(len(q), value, lambda values, *_: np.exp(values))


def mean(surface: Surface, dist: Distribution) -> Quantities:
    """The mean life, on a log scale."""
    model = surface.model

    def member_by_member(points: Array, which: Rows) -> Array:
        params = surface.params(points, _ONLY)
        columns = [
            np.broadcast_to(v, points.shape[:2]).ravel() for v in params.values()
        ]
        means = np.full(len(columns[0]), np.nan)
        for i, values in enumerate(zip(*columns, strict=True)):
            try:
                means[i] = model.family(**dict(zip(params, values, strict=True))).mean()
            except ValueError:
                continue
        return np.log(means).reshape(points.shape[:2]) + surface.log_unit

    if is_built_in(model.family):  # these have their means in closed form
        return Quantities(1, member_by_member, lambda values, *_: np.exp(values))

    # The area under S by one fixed rule finds the member at each end of the interval.
    low, middle, high = np.log(dist.ppf([0.25, 0.5, 0.75])) - surface.log_unit
    width = np.clip(high - low, 1e-6, 10)
    s = np.arange(-np.arcsinh(40 / width), np.arcsinh(300 / width), 0.04)
    x = np.exp(middle + width * np.sinh(s))
    weights = 0.04 * width * np.cosh(s) * x

    def value(points: Array, which: Rows) -> Array:
        law = model.batch(surface.params(points, _ONLY))
        alive = np.exp(-np.fmin(law.cumhazard(x), np.inf))
        return np.log(alive @ weights) + surface.log_unit

    def natural(values: Array, points: Array, which: Rows) -> Array:
        exact = member_by_member(points[:, None], which)[:, 0]
        error = value(points[:, None], which)[:, 0] - exact
        return np.exp(
            np.where(np.isinf(values) | np.isnan(error), values, values - error)
        )

    return Quantities(1, value, natural)
