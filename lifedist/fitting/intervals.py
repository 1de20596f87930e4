"""Profile likelihoods, and the intervals that they give."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from lifedist import distributions
from lifedist._numerics import Array
from lifedist.distributions.parameters import Params
from lifedist.distributions.scaling import rescaled
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Observations, Rows
from lifedist.fitting._quantities import Quantities, parameters
from lifedist.fitting._search.climb import climb, tempered
from lifedist.fitting._search.condense import condensed
from lifedist.fitting._search.ridges import LEVEL_CURVATURE
from lifedist.fitting._search.spikes import spike_ages
from lifedist.fitting._search.summits import search
from lifedist.fitting._search.surface import heights, surface_around
from lifedist.fitting._search.surveys import by_differences
from lifedist.fitting._spring import farthest

# In suitable parameters these have a concave log-likelihood, unless units enter late.
_CONCAVE = (
    distributions.Exponential,
    distributions.Rayleigh,
    distributions.Weibull,
    distributions.LinearFailureRate,
    distributions.Lognormal,
    distributions.Loglogistic,
)


class Profiles:
    """The likelihood of one sample, around its maximum."""

    def __init__(
        self, model: Model, data: Observations, estimates: Mapping[str, float]
    ) -> None:
        self.model, self._small = model, condensed(data)
        surface, point = surface_around(model, self._small, estimates)
        # Intervals reach far out, where rounding in a formula can pass for likelihood.
        self.surface = replace(surface, care="usable")
        self._whole = None if self._small is data else self.surface.over(data)
        self._estimate = point
        steps = 20 if self._whole else 0
        top = climb(self.surface.surveyor, point, np.arange(1), steps=steps)
        self.point, self.top = top.point[0], float(top.height[0])
        self._spread = top.axes[0] / np.sqrt(np.maximum(top.curvature[0], 1))
        self.is_concave = model.family in _CONCAVE and "entered" not in data.kinds
        self._rims: dict[float, Array] = {}

    def intervals(self, quantities: Quantities, falls: Array) -> Array:
        """The lower and the upper end for each quantity, as two rows.

        ``falls`` has the same shape, and says how far ℓ has fallen at each end.
        """
        which = np.tile(np.arange(quantities.count), 2)
        sign = np.repeat([-1.0, 1.0], quantities.count)
        level = self.top - falls.ravel()
        ends = np.full(len(which), np.nan)
        points = np.tile(self.point, (len(which), 1))
        if self.is_concave:
            ends, points = self._ends(quantities, which, sign, points, level)
        if np.isnan(ends).any():
            # The region above the level may have several arms, or several parts. So
            # set out from the maximum, and from the three likeliest points of its rim.
            known = self._rim(0.999 * falls.min())
            table = np.broadcast_to(known, (len(which), *known.shape))
            values = sign[:, None] * quantities.value(table, which)
            values[:, 0] = np.inf
            origins = known[np.argsort(-values, axis=1)[:, :4]]
            each = np.repeat(np.arange(len(which)), origins.shape[1])
            found, places = self._ends(
                quantities,
                which[each],
                sign[each],
                np.vstack(list(origins)),
                level[each],
            )
            ranked = np.fmax(found, -np.inf).reshape(len(which), -1)
            best = ranked.argmax(axis=1) + np.arange(len(which)) * origins.shape[1]
            ends, points = found[best], places[best]

        if self._whole is not None:  # make up for what condensing changed
            only = np.arange(1)
            exact = self._whole(np.vstack([self._estimate, points])[None], only)[0]
            excess = exact[1:] - exact[0] - (self._heights(points) - self.top)
            again = np.flatnonzero((abs(excess) > 1e-4) & np.isfinite(ends + excess))
            if again.size:
                origin = (points[again] + self.point) / 2
                ends[again], points[again] = self._ends(
                    quantities,
                    which[again],
                    sign[again],
                    origin,
                    (level - excess)[again],
                )
        # Only if a quantity is infinite all over the region is an end still unknown.
        ends = np.where(np.isnan(ends), -np.inf, ends)
        return quantities.natural(sign * ends, points, which).reshape(2, -1)

    def covariance(self) -> Array:
        """The inverse of the observed information, or NaN if that is singular."""
        surface, only, k = self._whole or self.surface, np.arange(1), len(self.point)
        rough = surface.surveyor(self._estimate, only, None, None)
        top = surface.surveyor(self._estimate, only, None, rough)
        if not top.curvature[0, 0] > max(LEVEL_CURVATURE, 10 * top.rounding[0]):
            return np.full((k, k), np.nan)
        # How each parameter changes along each axis, in one standard error.
        step = 1e-6 * np.vstack([np.eye(k), -np.eye(k)])
        params = surface.reported(self._estimate[:, None] + step, only)
        ahead, behind = np.split(np.vstack([params[n] for n in self.model.axes]), 2, 1)
        changes = (ahead - behind) / 2e-6 @ top.axes[0] / np.sqrt(top.curvature[0])
        return changes @ changes.T

    def heights_at(self, name: str, values: Array) -> Array:
        """How far the best ℓ is below the top, with a parameter held at each value."""
        surface, scaling = self.surface, self.model.scaling
        starts = self.point[None] if self.is_concave else self._rim(2.0)

        def members(points: Array, held: Array) -> Params:
            params = surface.params(points, np.zeros(1, dtype=np.intp))
            outer = params | {name: np.broadcast_to(held[:, None], points.shape[:2])}
            return params | {name: rescaled(scaling, outer, -surface.log_unit)[name]}

        def objective(points: Array, problems: Rows) -> Array:
            params = members(points, values[problems // len(starts)])
            reached = heights(self.model, params, surface.data, 0 * problems, "usable")
            return tempered(reached, np.array(self.top))

        problems = np.arange(len(values) * len(starts))
        held = np.tile(np.array(list(self.model.axes)) == name, (len(problems), 1))
        # A far value may leave the estimate with no likelihood: look along each axis.
        k = len(self.point)
        shifts = np.multiply.outer(np.sinh(np.arange(-6, 6.1, 0.5)), np.eye(k))
        guesses = np.tile(starts, (len(values), 1))[:, None] + shifts.reshape(-1, k)
        start = guesses[problems, objective(guesses, problems).argmax(axis=1)]
        tops = climb(by_differences(objective), start, problems, held, steps=150)
        best = tops.height.reshape(len(values), -1).argmax(axis=1)
        points = tops.point.reshape(len(values), -1, k)[np.arange(len(values)), best]
        whole = self._whole or surface
        rows = np.zeros(len(values), dtype=np.intp)
        exact = heights(self.model, members(points[:, None], values), whole.data, rows)
        return exact[:, 0] - whole(self._estimate[None], rows[:1]).item()

    def _heights(self, points: Array) -> Array:
        return self.surface(points[None], np.arange(1))[0]

    def _ends(
        self,
        quantities: Quantities,
        which: Rows,
        sign: Array,
        origin: Array,
        level: Array,
    ) -> tuple[Array, Array]:
        """The largest sign·g from each origin; NaN where g is −∞ at the origin."""
        first = sign * quantities.value(origin[:, None], which)[:, 0]
        ends, points = np.where(first == np.inf, np.inf, np.nan), origin.copy()
        usable = np.flatnonzero(np.isfinite(first))
        which, sign = which[usable], sign[usable]

        def signed(points: Array, problems: Rows) -> Array:
            return sign[problems, None] * quantities.value(points, which[problems])

        if usable.size:
            ends[usable], points[usable] = farthest(
                lambda points, problems: self.surface(points, 0 * problems),
                signed,
                origin[usable],
                self._spread,
                self.top,
                level[usable],
                quantities.endless,
            )
        return ends, points

    @cached_property
    def _peaks(self) -> Array:
        """The maximum, and each other end of the search's climbs that is no spike."""
        summits = search(self.model, self._small, effort=3)
        found = summits.surface.params(summits.ends.point[None], np.arange(1))
        free = {name: found[name][0] for name in self.model.axes}
        points = self.surface.coordinates(free, summits.rows)
        params = self.surface.params(points[:, None], summits.rows)
        points = points[np.isnan(spike_ages(self.model, params, self.surface.data))]
        falls = np.append(0, self.top - self._heights(points))
        _, distinct = np.unique(falls.round(4), return_index=True)
        return np.vstack([self.point, points])[distinct]

    def _rim(self, fall: float) -> Array:
        """The peaks within ``fall`` of the top, and each parameter's extremes there."""
        if fall not in self._rims:
            peaks = self._peaks[self._heights(self._peaks) >= self.top - fall][:4]
            k = len(self.point)
            which = np.tile(np.arange(k), 2 * len(peaks))
            sign = np.tile(np.repeat([-1.0, 1.0], k), len(peaks))
            origin = np.repeat(peaks, 2 * k, axis=0)
            level = np.full(len(origin), self.top - fall)
            _, points = self._ends(parameters(self.surface), which, sign, origin, level)
            points = points[self._heights(points) >= self.top - 1.001 * fall]
            self._rims[fall] = np.vstack([self.point, peaks[1:], points])
        return self._rims[fall]
