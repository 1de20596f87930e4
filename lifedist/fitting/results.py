"""What ``fit`` returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from textwrap import fill
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from lifedist._html import html_table, text_table
from lifedist._numerics import Array, Seed
from lifedist.distributions import Distribution
from lifedist.distributions.parametric import parameter_ranges, time_at
from lifedist.fitting import _quantities
from lifedist.fitting._calibration import simulated_falls
from lifedist.fitting._cautions import near_a_limit, spike
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Observations
from lifedist.fitting._search.surface import Surface
from lifedist.fitting.intervals import Profiles
from lifedist.fitting.many_fits import ManyFits
from lifedist.nonparametric import ConfidenceInterval
from lifedist.samples import (
    Lifetimes,
    check_choice,
    check_count,
    check_numbers,
    check_parameter,
    refuse,
)

__all__ = ["ConfidenceInterval", "FitResult", "ManyFits"]


class _Request(NamedTuple):
    """The arguments that all the intervals share."""

    level: float
    alternative: str
    method: str
    n_resamples: int
    rng: Seed


@dataclass(frozen=True, eq=False)
class FitResult:
    """A maximum likelihood fit to one sample. Printed, it is a table.

    Attributes
    ----------
    dist : Distribution
        The fitted distribution.
    loglik : float
        The log-likelihood at the maximum.
    data : Lifetimes
        The sample.
    """

    dist: Distribution
    loglik: float
    data: Lifetimes = field(repr=False)
    _model: Model = field(repr=False)
    _estimates: dict[str, float] = field(repr=False)

    @property
    def params(self) -> dict[str, float]:
        """All the parameters, by the names of the family's arguments."""
        values = self._estimates | self.fixed
        return {name: float(values[name]) for name in parameter_ranges(type(self.dist))}

    @property
    def fixed(self) -> dict[str, float]:
        """The parameters that were held, and not estimated."""
        return dict(self._model.held)

    @property
    def aic(self) -> float:
        """Akaike's criterion. An estimate of 0 counts, and a fixed value does not."""
        return 2 * len(self._estimates) - 2 * self.loglik

    @property
    def bic(self) -> float:
        """Schwarz's criterion, k·log n − 2ℓ. Here n counts the units, failed or not."""
        return len(self._estimates) * float(np.log(len(self.data))) - 2 * self.loglik

    @property
    def at_boundary(self) -> bool:
        """Is the maximum on the edge of the family, at an end of some range?"""
        return bool(self._on_boundary)

    @property
    def covariance(self) -> Array:
        """The inverse of the observed information, for the free parameters in order.

        It is all NaN at a boundary, where the estimates are not nearly normal, and if
        the information is singular.
        """
        k = len(self._estimates)
        if self.at_boundary or not k:
            return np.full((k, k), np.nan)
        with np.errstate(all="ignore"):
            return self._profiles.covariance()

    @property
    def standard_errors(self) -> dict[str, float]:
        """Those of the free parameters, from ``covariance``.

        They describe a parabola at the top of the likelihood. With few failures, or on
        a long ridge, ``confidence_interval`` is the better guide.
        """
        errors = np.sqrt(np.diag(self.covariance)).tolist()
        return dict(zip(self._model.axes, errors, strict=True))

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """Sentences on what a reader of the estimates should know. They are printed."""
        notes = []
        if self.at_boundary:
            notes.append(
                "At a boundary the estimates are not nearly normal, so there are no "
                "standard errors. Use confidence_interval()."
            )
        elif np.isnan(self.covariance).any():
            notes.append(
                "The information is singular, so there are no standard errors. Use "
                "confidence_interval()."
            )
        if self._estimates:
            with np.errstate(all="ignore"):
                notes += [near_a_limit(self._profiles), spike(self._profiles)]
        return tuple(filter(None, notes))

    def profile(self, name: str, values: ArrayLike) -> Array:
        """The best log-likelihood with one parameter held at each of ``values``."""
        check_choice(name, "name", self._estimates)
        held = check_numbers(values, "values")
        low, high, _ = self._model.axes[name].allowed
        outside = (held < low) | (held > high) | np.isinf(held)
        cause = "negative" if (low, high) == (0, np.inf) else f"outside {low, high}"
        refuse(outside, "values", f"is {cause} or infinite", held)
        if held.size == 0:
            return held
        with np.errstate(all="ignore"):
            below_top = self._profiles.heights_at(name, held.ravel())
        return (self.loglik + below_top).reshape(held.shape)[()]

    def confidence_interval(
        self,
        level: float = 0.95,
        *,
        alternative: str = "two-sided",
        method: str = "profile",
        n_resamples: int = 1999,
        rng: Seed = None,
    ) -> dict[str, ConfidenceInterval]:
        """Profile likelihood intervals for the free parameters, by name.

        An interval holds every value whose profile log-likelihood is within a
        cutoff of the maximum, and any gaps between such values. An end is that of
        the parameter's range when the data exclude no value on that side, or none
        that a float can hold.

        Parameters
        ----------
        level : float
            The confidence level.
        alternative : {"two-sided", "less", "greater"}
            ``"greater"`` gives a lower bound and leaves the upper end open, and
            ``"less"`` the reverse.
        method : {"profile", "bootstrap"}
            With ``"profile"`` the cutoff is half the χ²₁ quantile. That is right for
            a large sample. With few failures the intervals cover less often than
            stated, and where a true parameter is 0, more often. ``"bootstrap"``
            finds the cutoff for each end by simulating from the fit, with the data's
            own censoring. Use it when there are fewer than about 20 failures.
        n_resamples : int
            The number of samples that ``"bootstrap"`` draws.
        rng : int or numpy.random.Generator, optional
            Their seed.
        """
        axes = self._model.axes
        low, high = self._intervals(
            _quantities.parameters,
            np.array([self._estimates[name] for name in axes]),
            np.transpose([axis.allowed[:2] for axis in axes.values()]),
            _Request(level, alternative, method, n_resamples, rng),
        )
        ends = zip(self._model.axes, low.tolist(), high.tolist(), strict=True)
        return {name: ConfidenceInterval(*pair) for name, *pair in ends}

    def quantile_interval(
        self,
        q: ArrayLike,
        level: float = 0.95,
        *,
        given: float | None = None,
        alternative: str = "two-sided",
        method: str = "profile",
        n_resamples: int = 1999,
        rng: Seed = None,
    ) -> ConfidenceInterval:
        """The interval for ``dist.ppf(q)``. The B10 life has q = 0.1.

        ``q`` may be an array. With ``given``, it is a share of the units that have
        reached that age, and the quantile is still an age from new. The rest is as
        in ``confidence_interval``.
        """
        p = check_numbers(q, "q")
        refuse((p <= 0) | (p >= 1), "q", "must be positive and less than 1", p)
        age, H = self._reached(given)
        ends = self._intervals(
            lambda surface: _quantities.quantiles(surface, p.ravel(), age),
            time_at(self.dist, H - np.log1p(-p.ravel())),
            [age, np.inf],
            _Request(level, alternative, method, n_resamples, rng),
        )
        return _shaped(ends, p.shape)

    def survival_interval(
        self,
        x: ArrayLike,
        level: float = 0.95,
        *,
        given: float | None = None,
        alternative: str = "two-sided",
        method: str = "profile",
        n_resamples: int = 1999,
        rng: Seed = None,
    ) -> ConfidenceInterval:
        """The interval for ``dist.sf(x)``. It cannot leave [0, 1].

        ``x`` may be an array: the level then holds at each age, and not at all of
        them together. With ``given``, it is for a unit that has reached that age, and
        so for S(x)/S(given). The rest is as in ``confidence_interval``.
        """
        ages = check_numbers(x, "x")
        refuse(
            (ages < 0) | np.isinf(ages),
            "x",
            "must be finite, and zero or positive",
            ages,
        )
        age, H = self._reached(given)
        later = ages.ravel() > age
        ends = np.ones((2, ages.size))
        ends[:, later] = self._intervals(
            lambda surface: _quantities.survival(surface, ages.ravel()[later], age),
            np.exp(H - self.dist.cumhazard(ages.ravel()[later])),
            [0, 1],
            _Request(level, alternative, method, n_resamples, rng),
        )
        return _shaped(ends, ages.shape)

    def mean_interval(
        self,
        level: float = 0.95,
        *,
        alternative: str = "two-sided",
        method: str = "profile",
        n_resamples: int = 1999,
        rng: Seed = None,
    ) -> ConfidenceInterval:
        """The interval for the mean life. Its upper end may be infinite.

        The arguments are as in ``confidence_interval``.
        """
        ends = self._intervals(
            lambda surface: _quantities.mean(surface, self.dist),
            np.array([self.dist.mean()]),
            [0, np.inf],
            _Request(level, alternative, method, n_resamples, rng),
        )
        return _shaped(ends, ())

    @cached_property
    def _profiles(self) -> Profiles:
        return Profiles(self._model, Observations.of_one(self.data), self._estimates)

    @property
    def _on_boundary(self) -> list[str]:
        estimates = self._estimates.items()
        return [name for name, value in estimates if self._model.at_an_end(name, value)]

    def _reached(self, given: float | None) -> tuple[float, float]:
        """The age that a unit has reached, and H there."""
        age = (
            0.0 if given is None else check_parameter(given, "given", zero_allowed=True)
        )
        H = float(self.dist.cumhazard(age))
        if np.isinf(H):
            raise ValueError(
                f"given is {age:g}, an age that no unit of this fit reaches"
            )
        return age, H

    def _intervals(
        self,
        quantities_on: Callable[[Surface], _quantities.Quantities],
        estimates: Array,
        extremes: Any,
        request: _Request,
    ) -> Array:
        """The lower ends and the upper ends, as two rows.

        ``extremes`` are the least and the most that the quantities can be.
        """
        level, alternative, method, n_resamples, rng = request
        level = check_parameter(level, "level", below=1)
        check_choice(alternative, "alternative", ("two-sided", "less", "greater"))
        check_choice(method, "method", ("profile", "bootstrap"))
        n_resamples = check_count(n_resamples, "n_resamples")
        tail = (1 - level) / 2 if alternative == "two-sided" else 1 - level
        if tail > 0.5:
            raise ValueError(f"level must be 0.5 or more for a bound, not {level:g}")
        if not (self._estimates and estimates.size):
            return np.array([estimates, estimates])
        with np.errstate(all="ignore"):
            profiles = self._profiles
            quantities = quantities_on(profiles.surface)
            falls = np.full((2, quantities.count), ndtri(tail) ** 2 / 2)
            if method == "bootstrap":
                falls = simulated_falls(
                    profiles, quantities, self.dist, self.data, tail, n_resamples, rng
                )
            low, high = profiles.intervals(quantities, falls)
        ends = np.array([np.minimum(low, estimates), np.maximum(high, estimates)])
        if alternative != "two-sided":
            open_end = 0 if alternative == "less" else 1
            ends[open_end] = extremes[open_end]
        return ends

    def _table(self) -> tuple[list[tuple[str, str, str]], tuple[str, ...], str]:
        """The rows, the header and the caption."""
        rows, errors = [], self.standard_errors
        for name, value in self.params.items():
            if name in self.fixed:
                error = "fixed"
            elif name in self._on_boundary:
                error = "on the boundary"
            else:
                error = "none" if np.isnan(errors[name]) else f"{errors[name]:.3g}"
            rows.append((name, f"{value:.6g}", error))
        criteria = {"log-likelihood": self.loglik, "AIC": self.aic, "BIC": self.bic}
        rows += [(name, f"{value:.3f}", "") for name, value in criteria.items()]
        caption = f"{self._model.name} fit to {_described(self.data)}"
        return rows, ("", "estimate", "standard error"), caption

    def __str__(self) -> str:
        return "\n".join([text_table(*self._table()), *map(fill, self.notes)])

    __repr__ = __str__

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>{escape(note)}</p>" for note in self.notes)
        return html_table(*self._table()) + notes


def _shaped(ends: Array, shape: tuple[int, ...]) -> ConfidenceInterval:
    low, high = ends.reshape(2, *shape)
    return (
        ConfidenceInterval(low, high)
        if shape
        else ConfidenceInterval(float(low), float(high))
    )


def _described(data: Lifetimes) -> str:
    def counted(marks: ArrayLike, noun: str) -> str:
        count = int(np.count_nonzero(marks))
        return f"{count} {noun}{'s' * (count != 1)}"

    text = counted(data.event, "failure")
    if data.has_intervals:
        text += f" ({np.count_nonzero(data.in_interval)} found at inspections)"
    if not data.event.all():
        text += f" and {counted(~data.event, 'censored time')}"
    if data.has_late_entry:
        text += f", with late entry for {counted(data.entry, 'unit')}"
    return text
