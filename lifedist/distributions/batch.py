"""A family's formulas on plain arrays: for one member, or for many at once.

Nothing here checks its input, and NumPy's warnings are the caller's to silence.
"""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifedist._numerics import Array
from lifedist.distributions._law import ClosedForms, Curve, inverted
from lifedist.distributions._quadrature import LARGEST, Rows, log_areas
from lifedist.distributions.base import Distribution, is_handwritten
from lifedist.distributions.parameters import Family, Params, trial_members

# Distances in log age, from 10⁻⁵ to 200.
_SPACING = 0.6
_OFFSETS = np.exp(np.arange(-11.5, 5.5, _SPACING))


class Unchecked:
    """A distribution's formulas, for arrays of times that are known to be valid."""

    def __init__(self, dist: Distribution) -> None:
        self._dist = dist

    def hazard(self, x: Array) -> Array:
        """h(x)."""
        return self._evaluate("_hazard", x)

    def log_hazard(self, x: Array) -> Array:
        """log h(x)."""
        return self._evaluate("_log_hazard", x)

    def cumhazard(self, x: Array) -> Array:
        """H(x)."""
        return self._evaluate("_cumhazard", x)

    def logpdf(self, x: Array) -> Array:
        """log h(x) − H(x)."""
        return self._evaluate("_logpdf", x)

    def _evaluate(self, method: str, x: Array) -> Array:
        values = getattr(self._dist, method)(np.ravel(x))
        if np.size(values) != np.size(x):  # a constant hazard may be one number
            values = values + np.zeros(np.size(x))
        return np.reshape(values, np.shape(x))


class Batch(Unchecked):
    """Many members of a family. The parameters and the times broadcast together.

    A curve with no closed form follows from the others, as it does for one member.
    Parameters that make no lifetime law give NaN or a meaningless number, so build
    the member itself before reporting it.

    With a ``care`` of "plain", a formula's rounding error is not measured, and an
    integral is only rough. With "usable" a value has six digits or is NaN. And "quick"
    is the second where the formula can cancel, and otherwise has no such check.

    Examples
    --------
    >>> from lifedist.distributions import Weibull
    >>> two = Batch(Weibull, {"shape": [[1], [2]], "scale": 1})
    >>> two.cumhazard(np.array([2.0, 3.0]))
    array([[2., 3.],
           [4., 9.]])
    """

    def __init__(
        self, family: Family, params: Mapping[str, ArrayLike], care: str = "quick"
    ) -> None:
        self._family, self._care = family, care
        self._params = {name: np.asarray(params[name], float) for name in params}
        if _takes_arrays(family):
            self._forms = family._closed_forms(self._params, care)
        else:
            self._forms = _one_by_one(family, self._params)

    def hazard(self, x: Array) -> Array:
        """h(x)."""
        return np.exp(self.log_hazard(x))

    def log_hazard(self, x: Array) -> Array:
        """log h(x)."""
        if self._forms.log_hazard:
            return self._filled(self._forms.log_hazard(x), x)
        return self.logpdf(x) + self.cumhazard(x)

    def logpdf(self, x: Array) -> Array:
        """log h(x) − H(x)."""
        if self._forms.logpdf:
            return self._filled(self._forms.logpdf(x), x)
        H = self.cumhazard(x)
        return np.where(np.isinf(H), -np.inf, self.log_hazard(x) - H)

    def cumhazard(self, x: Array) -> Array:
        """H(x)."""
        if self._forms.cumhazard:
            H = self._filled(self._forms.cumhazard(x), x)
        elif self._care == "plain":
            H = self._rough_cumhazard(x)
        elif self._forms.log_hazard:
            H = np.exp(self.log_areas("log_hazard", x, top=None)[0])
        else:
            log_F, log_S = self.log_areas("logpdf", x)
            H = np.where(log_F < log_S, -np.log1p(-np.exp(log_F)), -log_S)
        return H if np.all(x) else np.where(x == 0, 0.0, H)

    def time_at(self, H: Array) -> Array:
        """The age at which each member's cumulative hazard reaches H, in (0, ∞)."""
        levels = self._filled(np.asarray(H, float), H)
        if self._forms.time_at:
            return self._filled(self._forms.time_at(levels), levels)
        # A formula may have a break or a 0/0 at a round age, so start from no such.
        return inverted(self.cumhazard, self.hazard, levels, start=np.pi / 3)

    def log_areas(
        self, curve: str, x: Array, top: float | None = LARGEST
    ) -> tuple[Array, Array]:
        """The logs of the areas before and after x, under "log_hazard" or "logpdf"."""
        values = self._params.values()
        shape = np.broadcast(x, *values).shape
        if 0 in shape:
            return np.empty(shape), np.empty(shape)
        # The ages that one member is asked for make a row, and share their work.
        n = int(np.prod(shape))
        if any(value.size > 1 for value in values):
            shared = all(value.shape[-1:] in [(), (1,)] for value in values)
            n = shape[-1] if shared else 1

        def in_rows(table: Array) -> Array:
            return np.broadcast_to(table, shape).reshape(-1, n)

        columns = {name: in_rows(value)[:, :1] for name, value in self._params.items()}

        def log_curve(t: Array, rows: Rows) -> Array:
            chosen = {name: column[rows] for name, column in columns.items()}
            return getattr(Batch(self._family, chosen), curve)(t)

        steps = [in_rows(age)[:, :1] for age in self._forms.ages_of_steps()]
        before, after = log_areas(log_curve, np.hstack([in_rows(x), *steps]), top=top)
        return before[:, :n].reshape(shape), after[:, :n].reshape(shape)

    def _rough_cumhazard(self, x: Array) -> Array:
        """To two or three digits, by one fixed rule on each side of x."""
        params = {name: value[..., None] for name, value in self._params.items()}
        law = Batch(self._family, params, "plain")

        def log_area(log_curve: Curve, side: int) -> Array:
            ages = np.asarray(x)[..., None] * np.exp(side * _OFFSETS)
            terms = log_curve(ages) + np.log(ages * _OFFSETS * _SPACING)
            terms = np.where(terms < np.inf, terms, -np.inf).clip(-1e300)
            top = terms.max(axis=-1)
            return top + np.log(np.exp(terms - top[..., None]).sum(axis=-1))

        if self._forms.log_hazard:
            return np.exp(log_area(law.log_hazard, -1))
        return np.logaddexp(0, log_area(law.logpdf, -1) - log_area(law.logpdf, 1))

    def _filled(self, values: Array, x: Array) -> Array:
        """With a value for each member at each age, even if the formula ignores one."""
        shape = np.broadcast(x, *self._params.values()).shape
        return values if np.shape(values) == shape else values + np.zeros(shape)


class Derivatives:
    """Like ``Batch``, but a curve comes with its derivatives in the free parameters.

    They lie along a new first axis: the value, the first derivatives, and the second
    ones in the order of ``np.triu_indices``. They are taken in the logarithm of a
    parameter that is declared positive, and otherwise in the parameter.
    """

    def __init__(self, family: Family, params: Params, free: tuple[str, ...]) -> None:
        self._family, self._params, self._free = family, params, free

    @staticmethod
    def exist(family: Family, curve: str, free: tuple[str, ...]) -> bool:
        """Does the family have them, for "logpdf" or for "cumhazard"?"""
        return family._derivatives(curve, free) is not None

    def logpdf(self, x: Array) -> Array:
        """log f(x)."""
        return self._family._derivatives("logpdf", self._free)(x, self._params)

    def cumhazard(self, x: Array) -> Array:
        """H(x)."""
        return self._family._derivatives("cumhazard", self._free)(x, self._params)


def surely_no_law(family: Family, params: Params) -> NDArray[np.bool_] | bool:
    """Which of many members can be seen at a glance to be no lifetime law?"""
    return family._plainly_invalid(params)


def _one_by_one(family: Family, params: Params) -> ClosedForms:
    methods = ("_log_hazard", "_cumhazard", "_logpdf", "_inverse_cumhazard")
    log_hazard, H, logpdf, time_at = (
        partial(_for_each_member, family, params, method) for method in methods
    )
    return ClosedForms(log_hazard, H, logpdf, time_at)


def _for_each_member(family: Family, params: Params, method: str, x: Array) -> Array:
    members = np.broadcast(0.0, *params.values())
    times = np.broadcast_to(x, np.broadcast_shapes(np.shape(x), members.shape))
    values = np.full(times.shape, np.nan)
    for index, (_, *numbers) in zip(np.ndindex(members.shape), members, strict=True):
        own: list[Any] = [
            position if length > 1 else slice(None)
            for position, length in zip(index, members.shape, strict=True)
        ]
        try:
            dist = family._unverified(**dict(zip(params, numbers, strict=True)))
            values[..., *own] = Unchecked(dist)._evaluate(method, times[..., *own])
        except (ValueError, ArithmeticError, AssertionError):
            continue  # the family refuses these parameters
    return values


@lru_cache(maxsize=256)
def _takes_arrays(family: Family) -> bool:
    """Do the family's formulas give the same for arrays of parameters as singly?

    A reader's may not: they can branch on a parameter, call ``math.exp``, or rely
    on something that ``__init__`` works out.
    """
    if not is_handwritten(family):
        return True
    params = {name: values[:5] for name, values in trial_members(family)[0].items()}
    x = np.array([0.05, 0.4, 1.1, 2.3])
    with np.errstate(all="ignore"):
        try:
            forms: Any = family._closed_forms(params, "quick")[:3]
            together = [form and form(x) + np.zeros((5, 4)) for form in forms]
        except Exception:
            return False
        slow_forms: Any = _one_by_one(family, params)[:3]
        for values, form in zip(together, slow_forms, strict=True):
            if values is None:
                continue
            singly = form(x)
            valid = np.isfinite(singly)
            if values.shape != singly.shape or not valid.any():
                return False
            if not np.allclose(values[valid], singly[valid], rtol=1e-9, atol=0):
                return False
    return True
