"""Many values of a slow function of the age, from a few.

mpmath takes up to milliseconds for one value, and an integral asks for thousands. But
a tail is smooth on log-log axes. So the axis of log x is cut into panels, and each is
halved until a polynomial through a few exact values holds on it. The panels are the
same whatever ages are asked for, so no answer depends on what was asked before.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import Chebyshev

from lifedist._numerics import Array

_WIDEST = 64.0
_NARROWEST = 2.0**-10
_DEGREE = 16
_TOLERANCE = 1e-12
_FEW = _DEGREE + 1  # so many values cost no more than one panel


class Interpolated:
    """A function of one age, for arrays of ages.

    Unless its value is a ``logarithm`` already, the logarithm is interpolated.
    """

    def __init__(self, exact: Callable[[float], float], logarithm: bool) -> None:
        self._exact = cache(exact)
        self._logarithm = logarithm
        self._polynomials: dict[tuple[float, float], Chebyshev | None] = {}

    def __call__(self, x: Array) -> Array:
        if x.size <= _FEW:
            return self._exactly(x)
        values = np.empty(x.shape)
        ordinary = (x > 1e-305) & (x < 1e305)
        values[~ordinary] = self._exactly(x[~ordinary])
        values[ordinary] = self._by_panels(x[ordinary], _WIDEST)
        return values

    def _exactly(self, x: Array) -> Array:
        return np.array([self._exact(float(age)) for age in x])

    def _by_panels(self, x: Array, width: float) -> Array:
        values = np.empty(x.shape)
        starts = np.floor(np.log(x) / width) * width
        for start in np.unique(starts):
            inside = starts == start
            values[inside] = self._on_panel(x[inside], start, width)
        return values

    def _on_panel(self, x: Array, start: float, width: float) -> Array:
        if (start, width) not in self._polynomials:
            self._polynomials[start, width] = self._fit(start, width)
        polynomial = self._polynomials[start, width]
        if polynomial is not None:
            logs = polynomial(np.log(x))
            return logs if self._logarithm else np.exp(logs)
        if x.size <= _FEW or width <= _NARROWEST:
            return self._exactly(x)
        return self._by_panels(x, width / 2)

    def _fit(self, start: float, width: float) -> Chebyshev | None:
        """The polynomial for a panel, if its last terms are too small to matter."""
        shares = (1 + np.polynomial.chebyshev.chebpts2(_DEGREE + 1)) / 2
        log_ages = start + width * shares
        logs = np.empty(log_ages.shape)
        for i in reversed(range(len(logs))):
            value = self._exact(float(np.exp(log_ages[i])))
            logs[i] = value if self._logarithm else np.log(value)
            if not np.isfinite(logs[i]):
                return None
        polynomial = Chebyshev.fit(log_ages, logs, _DEGREE)
        allowed = _TOLERANCE + 1e-14 * abs(logs).min()
        return polynomial if np.abs(polynomial.coef[-3:]).max() <= allowed else None
