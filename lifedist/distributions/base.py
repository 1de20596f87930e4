"""What every lifetime distribution can do, given its hazard."""

from __future__ import annotations

import inspect
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from lifedist._numerics import Array, Seed
from lifedist.distributions import _handwritten, _integrals
from lifedist.distributions._law import ClosedForms, inverted
from lifedist.distributions._order_statistics import (
    order_statistic_means,
    sorted_exponentials,
)
from lifedist.distributions._quadrature import LARGEST, SMALLEST
from lifedist.distributions._validity import (
    WIDE_GRID,
    NoLifetimeLaw,
    Verified,
    check_subclass,
    last_age,
)
from lifedist.distributions.ranges import Ranges, check_in_range
from lifedist.samples import (
    check_count,
    check_numbers,
    check_parameter,
    check_probabilities,
)

# Integrals are cut where the cumulative hazard passes these levels. The cuts then
# follow the distribution, however wide or narrow it is.
_LEVELS = np.array(
    [0, 1e-15, 1e-9, 1e-5, 1e-3, 0.03, 0.3, 1, 3, 8, 20, 45, 100, 250, 700, np.inf]
)


class Distribution(ABC, metaclass=Verified):
    """A distribution on [0, ∞), defined by its hazard.

    A family of your own needs one method, ``_hazard``, which takes an array of times,
    none negative. Everything else follows by quadrature and root finding, and is
    faster if you give ``_cumhazard`` too. The names without the underscore will do.
    So will code for one time only, with ``math`` or ``if``, though it is slower.

    The arguments of ``__init__``, or the fields of a dataclass, are the parameters
    that ``fit`` estimates. Each is positive, unless a class attribute such as
    ``parameter_ranges = {"mu": "real", "b": "nonnegative", "p": (0, 1)}`` says
    otherwise.

    Making a member raises ``ValueError`` if its hazard is negative, if its cumulative
    hazard stays bounded, or if the one is not the slope of the other.

    The methods take scalars or arrays. A negative time lies before every failure;
    NaN, and a probability outside [0, 1], raise ``ValueError``.

    Examples
    --------
    >>> class Gompertz(Distribution):
    ...     def _hazard(self, x):
    ...         return np.exp(x)
    >>> round(Gompertz().mean(), 6)
    0.596347
    """

    parameter_ranges: ClassVar[Ranges] = {}

    def __init_subclass__(cls) -> None:
        if not is_handwritten(cls):
            return
        for name in ("hazard", "cumhazard"):
            # A formula given the public name goes behind it, and so gains its checks.
            missing = getattr(cls, f"_{name}") is getattr(Distribution, f"_{name}")
            if missing and name in vars(cls):
                setattr(cls, f"_{name}", vars(cls)[name])
                delattr(cls, name)
            method = vars(cls).get(f"_{name}")
            if inspect.isfunction(method):
                setattr(cls, f"_{name}", _handwritten.for_arrays(method))

    @abstractmethod
    def _hazard(self, x: Array) -> Array: ...

    def hazard(self, x: ArrayLike) -> Array:
        """The failure rate h(x) = f(x)/S(x) of the units that reach age x."""
        return _at_times(self._whole_hazard, x, before=0.0)

    def cumhazard(self, x: ArrayLike) -> Array:
        """The cumulative hazard H(x) = −log S(x)."""
        return _at_times(self._whole_cumhazard, x, before=0.0, at_infinity=np.inf)

    def sf(self, x: ArrayLike) -> Array:
        """The survival function S(x) = P(X > x), also called the reliability."""
        return np.exp(-self.cumhazard(x))

    def logsf(self, x: ArrayLike) -> Array:
        """log S(x), finite long after S(x) has underflowed."""
        return 0.0 - self.cumhazard(x)

    def cdf(self, x: ArrayLike) -> Array:
        """The distribution function F(x) = P(X ≤ x)."""
        return -np.expm1(-self.cumhazard(x))

    def logpdf(self, x: ArrayLike) -> Array:
        """log f(x) = log h(x) − H(x)."""
        return _at_times(self._whole_logpdf, x, before=-np.inf, at_infinity=-np.inf)

    def pdf(self, x: ArrayLike) -> Array:
        """The density f(x) = h(x) S(x)."""
        with np.errstate(over="ignore"):  # beside a pole
            return np.exp(self.logpdf(x))

    def ppf(self, q: ArrayLike) -> Array:
        """The time by which a fraction q has failed."""
        with np.errstate(divide="ignore"):
            return self._time_at(-np.log1p(-check_probabilities(q, "q")))[()]

    def isf(self, q: ArrayLike) -> Array:
        """The time that a fraction q survives."""
        with np.errstate(divide="ignore"):
            return self._time_at(-np.log(check_probabilities(q, "q")))[()]

    def mean_residual_life(self, x: ArrayLike) -> Array:
        """The expected further life E[X − x | X > x] of a unit of age x."""
        age = check_numbers(x, "x")
        if self._has_no_mean():
            return np.full(age.shape, np.inf)[()]
        limit = 0.0
        if np.isposinf(age).any():
            with np.errstate(divide="ignore"):
                limit = float(1 / self.hazard(np.inf))
        life = _at_times(self._mean_residual_life, np.maximum(age, 0), 0.0, limit)
        return life - np.minimum(age, 0)

    def ttt(self, q: ArrayLike) -> Array:
        """The scaled total time on test transform.

        This is the share of the mean life that has been used when a fraction q has
        failed: the integral of S from 0 to ``ppf(q)``, divided by the mean. It is
        the diagonal for an exponential, and concave when the hazard increases.
        A law with an infinite mean has none.
        """
        if self._has_no_mean():
            raise ValueError("the mean life is infinite, so no share of it is defined")
        p = check_probabilities(q, "q")
        inside = (p > 0) & (p < 1)
        share = self._ttt(np.where(inside, p, 0.5))
        return np.where(inside, np.minimum(share, 1), p)[()]

    def rvs(self, size: int | tuple[int, ...] | None = None, rng: Seed = None) -> Array:
        """Draw random lifetimes. ``rng`` is a seed or a NumPy ``Generator``."""
        sizes = () if size is None else np.ravel(size).tolist()
        shape = tuple(check_count(length, "size", minimum=0) for length in sizes)
        return self._rvs(shape, np.random.default_rng(rng))[()]

    def moment(self, k: int) -> float:
        """The raw moment E[Xᵏ], for k = 0, 1, 2, …; infinite if it diverges."""
        order = check_count(k, "k", minimum=0)
        with np.errstate(over="ignore"):
            return float(self._moment(order)) if order else 1.0

    def mean(self) -> float:
        """The mean life."""
        return self.moment(1)

    def var(self) -> float:
        """The variance; infinite if the second moment is."""
        return _integrals.central_moment(self, 2)

    def std(self) -> float:
        """The standard deviation."""
        return float(np.sqrt(self.var()))

    def skewness(self) -> float:
        """E[(X − μ)³]/σ³. It may be infinite, and is NaN if the variance is."""
        return self._standardised_moment(3)

    def kurtosis(self) -> float:
        """E[(X − μ)⁴]/σ⁴, which is 3 for a normal law and 9 for an exponential.

        It may be infinite, and is NaN if the variance is.
        """
        return self._standardised_moment(4)

    def median(self) -> float:
        """The median life."""
        return float(self.ppf(0.5))

    def order_statistic_means(self, n: int) -> Array:
        """The expected smallest, second smallest, …, largest of n lifetimes."""
        return order_statistic_means(self, check_count(n, "n"))

    # A family overrides the methods below where it has a closed form.

    def _cumhazard(self, x: Array) -> Array:
        start = _handwritten.first_trusted_age(self)
        before, _ = _integrals.own_log_areas(self, self._log_hazard, x, start, top=None)
        return np.where(x > 0, np.exp(before), 0.0)

    def _log_hazard(self, x: Array) -> Array:
        return np.log(self._hazard(x))

    def _logpdf(self, x: Array) -> Array:
        H = self._cumhazard(x)
        return np.where(np.isinf(H), -np.inf, self._log_hazard(x) - H)

    def _inverse_cumhazard(self, H: Array) -> Array:
        if H.size <= 2000:
            return inverted(self._cumhazard, self._hazard, H)
        # A few roots, interpolated, leave two or three steps for the rest.
        levels = np.geomspace(H.min(), H.max(), 400)
        ages = np.clip(self._inverse_cumhazard(levels), SMALLEST, LARGEST)
        start = np.exp(np.interp(np.log(H), np.log(levels), np.log(ages)))
        return inverted(self._cumhazard, self._hazard, H, start)

    def _rvs(self, shape: tuple[int, ...], rng: np.random.Generator) -> Array:
        # H(X) is a unit exponential, whatever the law of X.
        H = rng.standard_exponential(shape)
        if H.size == 0 or H.min() == 0:
            return self._time_at(H)
        with np.errstate(all="ignore"):  # the same, without a search for the ends
            return np.asarray(self._inverse_cumhazard(H))

    def _sorted_rvs(self, rows: int, n: int, rng: np.random.Generator) -> Array:
        """Samples of size n, one a row, each sorted."""
        if type(self)._rvs is not Distribution._rvs:  # it has a faster way to draw
            return np.sort(self._rvs((rows, n), rng))
        with np.errstate(all="ignore"):
            return self._inverse_cumhazard(sorted_exponentials(rows, n, rng))

    def _moment(self, k: int) -> float:
        return _integrals.moment(self, k)

    def _mean_residual_life(self, x: Array) -> Array:
        return _integrals.mean_residual_life(self, x)

    def _ttt(self, q: Array) -> Array:
        return _integrals.ttt(self, q)

    def _ends_of_support(self) -> tuple[float, float]:
        """The first and last ages at which a unit can fail."""
        if is_built_in(type(self)):
            return 0.0, np.inf
        with np.errstate(all="ignore"):
            H = self._cumhazard(WIDE_GRID)
            over = ~(np.inf > H) & (self.median() < WIDE_GRID)
            if not over.any():
                return 0.0, np.inf
            low, high = WIDE_GRID[over.argmax() - 1], WIDE_GRID[over.argmax()]
            end = last_age(lambda x: self._cumhazard(x) < np.inf, low, high)
            # An overflow is no end. Near a true one, H rises like a logarithm.
            H = self._cumhazard(end * (1 - np.array([1e-6, 1e-9])))
        return 0.0, float(np.nextafter(end, np.inf)) if H[0] < H[1] / 1.2 else np.inf

    def _last_trusted_age(self) -> float:
        """The age beyond which an integral continues S as a power of x."""
        if not is_handwritten(type(self)):
            return LARGEST
        with np.errstate(all="ignore"):
            return _handwritten.last_trusted_age(self)

    def _ages_of_steps(self) -> Sequence[Array]:
        """Ages at which the hazard is known to jump or bend."""
        return ()

    def _verify_law(self) -> None:
        """Refuse a reader's hazard that is no lifetime law."""
        if is_built_in(type(self)):
            return
        for name, declared in self.parameter_ranges.items():
            if isinstance(declared, tuple | list) and name in vars(self):
                check_in_range(vars(self)[name], name, declared)

        def hazard(x: Array) -> Array:
            return self._hazard(x) + np.zeros(x.shape)

        given = type(self)._cumhazard is not Distribution._cumhazard
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            try:
                check_subclass(hazard, self._cumhazard, given)
                self._check_overrides()
            except NoLifetimeLaw:
                raise
            except Exception:
                # Code that cannot take these ages may still serve for the reader's
                # own. If it cannot, its error will be plainer there.
                return

    def _check_overrides(self) -> None:
        """Refuse a new ``hazard`` that the inherited formulas know nothing of."""
        for name in ("hazard", "cumhazard"):
            own, inherited = getattr(type(self), name), getattr(Distribution, name)
            if own is inherited:
                continue
            for age in self.ppf([0.1, 0.5, 0.9]):
                if not np.allclose(own(self, age), inherited(self, age), atol=0):
                    raise NoLifetimeLaw(
                        f"its {name} differs from the _{name} that all other methods "
                        f"use. Name the method _{name}"
                    )

    # Plumbing.

    def _whole_cumhazard(self, x: Array) -> Array:
        """H, also where its formula gives NaN: at 0, or beyond the last failure."""
        H = self._cumhazard(x)
        if np.isnan(H).any():
            return np.where(np.isnan(H), np.where(x < self.median(), 0, np.inf), H)
        return H

    def _whole_hazard(self, x: Array) -> Array:
        h = self._hazard(x)
        if np.all((h > 0) & (h < np.inf)):
            return h
        doubtful = ~(h + np.zeros(x.shape) > 0) & np.isfinite(x)
        over = np.zeros(x.shape, dtype=bool)
        over[doubtful] = np.isinf(self._whole_cumhazard(x[doubtful]))
        h = np.where(over, np.inf, h)
        if not (is_handwritten(type(self)) or np.isnan(h).any()):
            return h
        return _handwritten.mended_hazard(self, x, h)

    def _whole_logpdf(self, x: Array) -> Array:
        values = self._logpdf(x)
        if np.all(values < np.inf):
            return values
        H = self._whole_cumhazard(x)
        mended = np.where(np.isinf(H), -np.inf, np.log(self._whole_hazard(x)) - H)
        return np.where(values < np.inf, values, mended)

    def _standardised_moment(self, k: int) -> float:
        spread = self.std()
        if np.isinf(spread):
            return np.nan
        return _integrals.central_moment(self, k) / spread**k

    def _has_no_mean(self) -> bool:
        # Only a tail that falls like a power is still there at so great an age.
        H = self.cumhazard(self._last_trusted_age())
        return bool(H < 1500) and np.isinf(self.mean())

    def _time_at(self, H: Array) -> Array:
        """Invert the cumulative hazard, ends included."""
        inside = (H > 0) & np.isfinite(H)
        with np.errstate(all="ignore"):
            times = self._inverse_cumhazard(np.where(inside, H, 1.0))
        if inside.all():
            return np.asarray(times)
        start, end = self._ends_of_support()
        return np.where(inside, times, np.where(H > 0, end, start))

    def _edges(self) -> Array:
        """Cuts of [0, ∞] that suit an integral against this law."""
        return self._time_at(_LEVELS)

    def _check(self, *names: str, zero_allowed: bool = False) -> None:
        """Validate the named parameters and store them as floats."""
        for name in names:
            value = check_parameter(
                getattr(self, name), name, zero_allowed=zero_allowed
            )
            object.__setattr__(self, name, value)

    def _check_ranges(self, *names: str) -> None:
        """As ``_check``, with each range taken from ``parameter_ranges``."""
        for name in names:
            kind = self.parameter_ranges.get(name, "positive")
            value = check_in_range(getattr(self, name), name, kind)
            object.__setattr__(self, name, value)

    @classmethod
    def _unverified(cls, /, **params: Any) -> Self:
        """One member, with no check but the class's own."""
        return type.__call__(cls, **params)

    @classmethod
    def _parameter_names(cls) -> list[str]:
        """The arguments that are numbers."""
        names = []
        for name, argument in inspect.signature(cls).parameters.items():
            kinds = (argument.POSITIONAL_OR_KEYWORD, argument.KEYWORD_ONLY)
            if argument.kind not in kinds:
                raise ValueError(
                    f"{cls.__name__} takes {argument}, and a family needs parameters "
                    "that are numbers with names"
                )
            default = argument.default
            if default is argument.empty or type(default) in (int, float):
                names.append(name)
        return names

    # What a ``Batch`` needs of the family. The parameters are unchecked arrays.

    @classmethod
    def _closed_forms(cls, params: dict[str, Array], care: str) -> ClosedForms:
        """The family's own methods, with arrays in the place of its parameters."""
        members = object.__new__(cls)
        vars(members).update(params)

        def own(method: str) -> Any:
            is_own = getattr(cls, method) is not getattr(Distribution, method)
            return getattr(members, method) if is_own else None

        others = map(own, ["_cumhazard", "_logpdf", "_inverse_cumhazard"])
        return ClosedForms(members._log_hazard, *others)

    @classmethod
    def _derivatives(cls, curve: str, free: tuple[str, ...]) -> Any:
        """A function of the ages and the parameters, as ``Derivatives`` describes."""
        return None

    @classmethod
    def _plainly_valid(cls, params: Any, on_trust: bool = False) -> Any:
        """True where parameters inside their ranges are sure to make a law.

        ``on_trust`` passes also those of which a glance shows nothing either way.
        """
        return is_built_in(cls)

    @classmethod
    def _plainly_invalid(cls, params: dict[str, Array]) -> Any:
        """True where they are sure to make none."""
        return False


def is_built_in(family: type) -> bool:
    """Is this one of the book's own families? One made by ``family`` is not."""
    return family.__module__.rpartition(".")[0] == "lifedist.distributions"


def is_handwritten(family: type) -> bool:
    """Is this a reader's own class, whose code must be checked and helped?"""
    return not family.__module__.startswith("lifedist.distributions.")


def check_distribution(dist: object, name: str) -> Distribution:
    """Return ``dist`` if it is a distribution with its parameters filled in."""
    if not isinstance(dist, Distribution):
        raise ValueError(
            f"{name} must be a lifedist distribution with its parameters, "
            f"such as Exponential(1), not {dist!r}"
        )
    return dist


def _at_times(
    function: Callable[[Array], Array],
    x: ArrayLike,
    before: float,
    at_infinity: float | None = None,
) -> Array:
    """Apply ``function`` to times in [0, ∞) and fill in the rest."""
    times = check_numbers(x, "x")
    values = np.full(times.shape, before)
    inside = times >= 0
    if at_infinity is not None:
        values[np.isposinf(times)] = at_infinity
        inside &= np.isfinite(times)
    with np.errstate(all="ignore"):
        values[inside] = function(times[inside] + 0.0)  # + 0.0 turns -0.0 into 0.0
    return values[()]
