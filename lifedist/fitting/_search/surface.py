"""The log-likelihood of many samples, as a surface to be climbed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Self

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions.batch import Derivatives, surely_no_law
from lifedist.distributions.parameters import Params, parameter_ranges
from lifedist.distributions.scaling import rescaled
from lifedist.fitting._axes import WALL
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Observations, Rows
from lifedist.fitting._search.surveys import Surveyor, by_derivatives, by_differences
from lifedist.fitting.likelihood import log_likelihood

_BLOCK_VALUES = 2**13  # larger working arrays leave the cache, and are slow to allocate


def heights(
    model: Model, params: Params, data: Observations, rows: Rows, care: str = "quick"
) -> Array:
    """The log-likelihood of sample ``rows[i]`` at the members in row i of ``params``.

    A parameter with only one row serves every sample. ``care`` is as in ``Batch``.
    """
    shape = np.broadcast(rows[:, None], *params.values()).shape

    def of_block(block: slice) -> Array:
        members = {
            name: (values[block] if values.ndim == 2 and len(values) > 1 else values).T
            for name, values in params.items()
        }
        return log_likelihood(model.batch(members, care), data.take(rows[block]))

    table = np.empty(shape)
    _fill(table.T, of_block, shape[1] * data.width // 2)
    # NaN and +∞ come of overflow. So would the slopes of a height of −10³⁰⁰.
    no_law = surely_no_law(model.family, params)
    return np.where((abs(table) < 1e250) & np.logical_not(no_law), table, -np.inf)


def _fill(table: Array, of_block: Callable[[slice], Array], width: int) -> None:
    """Work out a table a few columns at a time. Each takes ``width`` values."""
    step = max(1, _BLOCK_VALUES // (width + 1))
    for start in range(0, table.shape[1], step):
        block = slice(start, start + step)
        table[:, block] = of_block(block)


@dataclass(frozen=True)
class Surface:
    """The log-likelihood over the coordinates of the free parameters.

    Where the family is closed under scale, each sample is measured in a unit of its
    own, so that the search cannot depend on the unit that it came in.
    """

    model: Model
    data: Observations  # already in their own units
    log_unit: Array
    knees: Params
    care: str = "quick"  # as in Batch

    @classmethod
    def near(
        cls, model: Model, data: Observations, log_unit: Array, params: Params
    ) -> Self:
        """With knees that suit one member for each sample, in the sample's unit."""
        folded = [name for name, axis in model.axes.items() if axis.has_knee]
        knees = {name: _knee(model, data, params, name) for name in folded}
        return cls(model, data, log_unit, knees)

    def over(self, data: Observations) -> Self:
        """The same coordinates for other samples, which come in the reader's unit.

        There must be as many of them as before, unless there was only one.
        """
        log_unit = np.broadcast_to(self.log_unit, data.size)
        knees = {k: np.broadcast_to(v, data.size) for k, v in self.knees.items()}
        scaled = data.in_units_of(np.exp(log_unit))
        return replace(self, data=scaled, log_unit=log_unit, knees=knees)

    def __call__(self, points: Array, rows: Rows, care: str = "") -> Array:
        """The heights at ``points``: for each of ``rows``, a table of coordinates."""
        params = self.params(points, rows)
        return heights(self.model, params, self.data, rows, care or self.care)

    def checked(self, points: Array, rows: Rows) -> Array:
        """The same, but −∞ where rounding has spoilt the formula."""
        return self(points, rows, "usable")

    @cached_property
    def is_exact(self) -> bool:
        """Are there derivatives? They pass through sums, but not through intervals."""
        kinds, free = self.data.kinds.keys(), tuple(self.model.axes)
        curves = {"logpdf" if kind == "failed" else "cumhazard" for kind in kinds}
        return "between" not in kinds and all(
            Derivatives.exist(self.model.family, curve, free) for curve in curves
        )

    @property
    def surveyor(self) -> Surveyor:
        """What a climb needs, from derivatives if there are any."""
        return (
            by_derivatives(self._expansion) if self.is_exact else by_differences(self)
        )

    def _expansion(self, point: Array, rows: Rows) -> tuple[Array, Array, Array]:
        """The height, gradient and Hessian, at one point for each of ``rows``."""
        model, k = self.model, point.shape[1]
        params = self.params(point[:, None], rows)

        def of_block(block: slice) -> Array:
            members = {name: v[block] if v.ndim else v for name, v in params.items()}
            law = Derivatives(model.family, members, tuple(model.axes))
            return log_likelihood(law, self.data.take(rows[block]))

        table = np.empty(((k + 1) * (k + 2) // 2, len(rows)))
        _fill(table, of_block, self.data.width)
        height, gradient = table[0], table[1 : k + 1].T
        hessian = table.T[:, _places_in_hessian(k)]
        if (no_law := surely_no_law(model.family, params)) is not False:
            height[np.ravel(no_law)] = np.nan

        # The chain rule, for each coordinate but the logarithm of a positive parameter.
        declared = parameter_ranges(model.family)
        for i, (name, axis) in enumerate(model.axes.items()):
            if declared[name] != "positive":
                first, second = axis.slopes(point[:, i], self._knee(name, rows))
                hessian[:, i] *= first[:, None]
                hessian[:, :, i] *= first[:, None]
                hessian[:, i, i] += second * gradient[:, i]
                gradient[:, i] *= first
        return height, gradient, hessian

    def _knee(self, name: str, rows: Rows) -> Array | float:
        return self.knees[name][rows] if name in self.knees else 1.0

    def params(self, points: Array, rows: Rows) -> Params:
        """The parameters at ``points``, in each sample's own unit."""
        points = np.where(abs(points) < WALL, points, np.nan)
        params = {
            name: axis.value(points[..., i], self._knee(name, rows[:, None]))
            for i, (name, axis) in enumerate(self.model.axes.items())
        }
        return self.model.completed(params)

    def reported(self, points: Array, rows: Rows) -> Params:
        """The parameters at ``points``, in the reader's unit."""
        params = self.params(points, rows)
        return rescaled(self.model.scaling, params, self.log_unit[rows, None])

    def coordinates(self, params: Params, rows: Rows) -> Array:
        """The point of one member for each of ``rows``, given in its own unit."""
        points = np.empty((len(rows), len(self.model.axes)))
        for i, (name, axis) in enumerate(self.model.axes.items()):
            points[:, i] = axis.coordinate(params[name], self._knee(name, rows))
        return points


@cache
def _places_in_hessian(k: int) -> Rows:
    """Where ``Derivatives`` puts each entry."""
    places, (rows, columns) = np.empty((k, k), dtype=np.intp), np.triu_indices(k)
    places[rows, columns] = places[columns, rows] = 1 + k + np.arange(len(rows))
    return places


def surface_around(
    model: Model, data: Observations, estimates: Mapping[str, float]
) -> tuple[Surface, Array]:
    """The surface of one sample with coordinates to suit a member, and its point."""
    unit = data.landmark()[0] if model.scaling else np.ones(1)
    given = model.completed({k: np.array([estimates[k]], float) for k in model.axes})
    params = rescaled(model.scaling, given, -np.log(unit))
    surface = Surface.near(model, data.in_units_of(unit), np.log(unit), params)
    return surface, surface.coordinates(params, np.arange(1))


def _knee(model: Model, data: Observations, params: Params, name: str) -> Array:
    """About the least step from its end by which a parameter moves H by 0.1%."""
    axis, typical = model.axes[name], data.landmark()[0][:, None, None]
    steps = np.append(0, np.exp(np.arange(-120.0, 121, 3)))
    member = {key: value[..., None] for key, value in params.items()}
    usual = model.batch(member).cumhazard(typical)[..., 0]
    moved = member | {name: axis.origin + axis.span * steps[None]}
    H = model.batch(moved).cumhazard(typical)[..., 0]
    idle = abs(H[:, 1:] - H[:, :1]) < 1e-3 * usual
    knee = steps[1:][np.argmin(idle, axis=1)]
    # A smaller step than that may yet matter, at other ages.
    step = abs(params[name] - axis.origin)
    return np.where(step > 0, np.minimum(knee, step / 100), knee)
