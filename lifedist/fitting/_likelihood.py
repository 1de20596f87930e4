"""The one likelihood, and the coordinates in which it is searched."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from lifedist._numerics import Array, counted_sum
from lifedist.distributions.parametric import Batch
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Observations, Rows
from lifedist.fitting._scaling import Params, rescaled

WALL = 690.0  # a coordinate beyond this is a parameter that no float can hold
_BLOCK_VALUES = 2**16  # keeps the working arrays in the processor's cache


def log_likelihood(
    model: Model, params: Params, data: Observations, rows: Rows
) -> Array:
    """The log-likelihood of sample ``rows[i]`` at the members in row i of ``params``.

    A failure at x adds log f(x), and a survivor log S(x). A failure between x and u
    adds log(S(x) − S(u)). A unit that entered at age e was bound to have survived
    so long, which takes away log S(e).
    """
    total = _in_blocks(_log_likelihood, model, params, data, rows)[0]
    # NaN and +∞ come of overflow. So would the slopes of a height of −10³⁰⁰.
    return np.where(abs(total) < 1e250, total, -np.inf)


def hazard_sums(
    model: Model, params: Params, data: Observations, rows: Rows
) -> Sequence[Array]:
    """The same in two parts, for samples with no intervals: it is their difference.

    The first is Σ log h over the failures. The second is Σ H, over the ages through
    which each unit was watched.
    """
    return _in_blocks(_hazard_sums, model, params, data, rows)


def _log_likelihood(law: Batch, data: Observations) -> Sequence[Array]:
    total = np.zeros(())
    for kind, (time, weight, upper) in data.kinds.items():
        x, count = time[:, None], None if weight is None else weight[:, None]
        if kind == "failed":
            total = total + law.total("logpdf", x, count)
        elif kind == "survived":
            total = total - law.total("cumhazard", x, count)
        elif upper is not None:
            before = np.where(x > 0, law.cumhazard(x), 0.0)
            after = law.cumhazard(upper[:, None])
            terms = np.log(-np.expm1(before - after)) - before
            total = total + counted_sum(terms, count)
        else:
            H = law.cumhazard(x)
            H = H if count is None else np.where(count > 0, H, 0.0)
            too_large = H.max(axis=-1) > 1e6  # it cancels, and leaves only its rounding
            total = np.where(too_large, np.nan, total + counted_sum(H, count))
    return [total]


def _hazard_sums(law: Batch, data: Observations) -> Sequence[Array]:
    log_hazards = exposure = np.zeros(())
    for kind, (time, weight, _) in data.kinds.items():
        x, count = time[:, None], None if weight is None else weight[:, None]
        H = law.total("cumhazard", x, count)
        if kind == "failed":
            log_hazards = law.total("log_hazard", x, count)
        if kind == "entered":  # it comes last, and may cancel all but the rounding
            exposure = np.where(exposure > 1.000001 * H, exposure - H, np.nan)
        else:
            exposure = exposure + H
    return [log_hazards, exposure]


def _in_blocks(
    sums: Callable[[Batch, Observations], Sequence[Array]],
    model: Model,
    params: Params,
    data: Observations,
    rows: Rows,
) -> Sequence[Array]:
    """Tables of sums, with a row for each of ``rows`` and a column for each member."""
    shape = np.broadcast(rows[:, None], *params.values()).shape
    step = max(1, _BLOCK_VALUES // (shape[1] * data.width + 1))
    if len(rows) <= step:
        tables = sums(model.batch(params), data.take(rows) if data.size > 1 else data)
        return [t if t.shape == shape else t + np.zeros(shape) for t in tables]

    parts = []
    for start in range(0, len(rows), step):
        block = slice(start, start + step)
        members = {name: _rows_of(values, block) for name, values in params.items()}
        parts.append(_in_blocks(sums, model, members, data, rows[block]))
    return [np.concatenate(pieces) for pieces in zip(*parts, strict=True)]


def _rows_of(values: Array, block: slice) -> Array:
    """Some rows of a parameter, unless it is the same in all of them."""
    return values[block] if values.ndim == 2 and len(values) > 1 else values


@dataclass(frozen=True)
class Surface:
    """The log-likelihood of many samples, over coordinates that have no bounds.

    A positive parameter is exp(u), and a real one sinh(u). One that may be zero is
    knee·sinh²(u/2): that grows as exp(u) does, and a maximum on the boundary
    becomes an ordinary one at u = 0.

    Where the family is closed under scale, each sample is measured in a unit of its
    own, so that the search cannot depend on the unit that it came in.
    """

    model: Model
    data: Observations  # already in their own units
    log_unit: Array
    knees: Params

    @classmethod
    def near(
        cls, model: Model, data: Observations, log_unit: Array, params: Params
    ) -> Self:
        """With knees that suit one member for each sample, in the sample's unit."""
        knees = {name: _knee(model, data, params, name) for name in model.bounded}
        return cls(model, data, log_unit, knees)

    def over(self, data: Observations) -> Self:
        """The same coordinates for other samples, which come in the reader's unit.

        There must be as many of them as before, unless there was only one.
        """
        log_unit = np.broadcast_to(self.log_unit, data.size)
        knees = {k: np.broadcast_to(v, data.size) for k, v in self.knees.items()}
        scaled = data.in_units_of(np.exp(log_unit))
        return replace(self, data=scaled, log_unit=log_unit, knees=knees)

    def __call__(self, points: Array, rows: Rows) -> Array:
        """The heights at ``points``: for each of ``rows``, a table of coordinates."""
        return log_likelihood(self.model, self.params(points, rows), self.data, rows)

    def params(self, points: Array, rows: Rows) -> Params:
        """The parameters at ``points``, in each sample's own unit."""
        points = np.where(abs(points) < WALL, points, np.nan)
        params = {}
        for i, (name, kind) in enumerate(self.model.ranges.items()):
            u = points[..., i]
            if kind == "nonnegative":
                params[name] = self.knees[name][rows, None] * np.sinh(u / 2) ** 2
            else:
                params[name] = np.exp(u) if kind == "positive" else np.sinh(u)
        return self.model.completed(params)

    def reported(self, points: Array, rows: Rows) -> Params:
        """The parameters at ``points``, in the reader's unit."""
        params = self.params(points, rows)
        return rescaled(self.model.scaling, params, self.log_unit[rows, None])

    def coordinates(self, params: Params, rows: Rows) -> Array:
        """The point of one member for each of ``rows``, given in its own unit."""
        points = np.empty((len(rows), len(self.model.ranges)))
        for i, (name, kind) in enumerate(self.model.ranges.items()):
            value = params[name]
            if kind == "nonnegative":
                points[:, i] = 2 * np.arcsinh(np.sqrt(value / self.knees[name][rows]))
            else:
                points[:, i] = (
                    np.log(value) if kind == "positive" else np.arcsinh(value)
                )
        return points


def surface_around(
    model: Model, data: Observations, estimates: Mapping[str, float]
) -> tuple[Surface, Array]:
    """The surface of one sample with coordinates to suit a member, and its point."""
    unit = data.landmark()[0] if model.scaling else np.ones(1)
    given = model.completed({k: np.array([estimates[k]], float) for k in model.ranges})
    params = rescaled(model.scaling, given, -np.log(unit))
    surface = Surface.near(model, data.in_units_of(unit), np.log(unit), params)
    return surface, surface.coordinates(params, np.arange(1))


def _knee(model: Model, data: Observations, params: Params, name: str) -> Array:
    """About the least value of a parameter that changes H by a part in a thousand."""
    typical = data.landmark()[0][:, None, None]
    trials = np.append(0, np.exp(np.arange(-120.0, 121, 3)))
    member = {key: value[..., None] for key, value in params.items()}
    usual = model.batch(member).cumhazard(typical)[..., 0]
    H = model.batch(member | {name: trials[None]}).cumhazard(typical)[..., 0]
    idle = abs(H[:, 1:] - H[:, :1]) < 1e-3 * usual
    knee = trials[1:][np.argmin(idle, axis=1)]
    # A smaller value than that may yet matter, at other ages.
    return np.where(params[name] > 0, np.minimum(knee, params[name] / 100), knee)
