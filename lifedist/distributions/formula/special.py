"""Functions that keep their digits where the plain formula cancels or overflows.

Each is a SymPy function that SymPy leaves alone, with two ways to evaluate it:
``fast`` for NumPy arrays, and ``precise`` for mpmath numbers. Most have a ``slope``
too, written so that it stays in range wherever the function does.
"""

import math
from functools import reduce
from typing import Any

import mpmath as mp
import numpy as np
import sympy as sp
from scipy import special

from lifedist._numerics import Array
from lifedist.distributions.gamma import far_hazard, gamma_cumhazard

_VAST = mp.mpf("1e310")


def precise_exp(u: Any) -> Any:
    """exp(u). mpmath has no overflow, and would never finish exp(exp(1e300))."""
    return mp.exp(u if abs(u) < _VAST else u * mp.inf)


class Special(sp.Function):
    """``sign`` is 1 or −1 if that never changes, and 0 if it does."""

    is_real = True
    sign = 0

    def slope(self, argument: sp.Expr) -> sp.Expr:
        """The derivative of a function of one argument."""
        raise NotImplementedError

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        """SymPy's name for the derivative in an argument, counted from 1."""
        return self.slope(self.args[argindex - 1])


class Ln(Special):
    """log u, which is NaN and not complex for a negative u."""

    fast = staticmethod(np.log)
    precise = staticmethod(mp.log)

    @classmethod
    def eval(cls, u: sp.Expr) -> sp.Expr | None:
        return {sp.S.One: sp.S.Zero, sp.E: sp.S.One, sp.oo: sp.oo}.get(u)

    def slope(self, u: sp.Expr) -> sp.Expr:
        return 1 / u


class Log1p(Special):
    """log(1 + u)."""

    fast = staticmethod(np.log1p)
    precise = staticmethod(mp.log1p)

    def slope(self, u: sp.Expr) -> sp.Expr:
        return 1 / (1 + u)


class Expm1(Special):
    """exp(u) − 1."""

    fast = staticmethod(np.expm1)

    @staticmethod
    def precise(u: Any) -> Any:
        return mp.expm1(u) if abs(u) < 1 else precise_exp(u) - 1

    def slope(self, u: sp.Expr) -> sp.Expr:
        return sp.exp(u)


class Exprel(Special):
    """(exp(u) − 1)/u, which is 1 at u = 0."""

    sign = 1
    fast = staticmethod(special.exprel)

    @staticmethod
    def precise(u: Any) -> Any:
        return Expm1.precise(u) / u if u else mp.mpf(1)

    def slope(self, u: sp.Expr) -> sp.Expr:
        return ExprelSlope(1, u)


class ExprelSlope(Special):
    """The n-th derivative of that, which is the integral of tⁿ·exp(ut) from 0 to 1."""

    @staticmethod
    def fast(n: Array, u: Array) -> Array:
        value, growth = special.exprel(u), np.exp(u)
        for order in range(1, int(n) + 1):
            value = (growth - order * value) / u
        series = [1 / (math.factorial(j) * (n + j + 1)) for j in range(5, -1, -1)]
        return np.where(abs(u) < 0.03, np.polyval(series, u), value)

    @staticmethod
    def precise(n: Any, u: Any) -> Any:
        return mp.hyp1f1(n + 1, n + 2, u) / (n + 1)

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        n, u = self.args
        return ExprelSlope(n + 1, u)


class Softplus(Special):
    """log(1 + exp(t))."""

    sign = 1

    @staticmethod
    def fast(t: Array) -> Array:
        return np.maximum(t, 0) + np.log1p(np.exp(-abs(t)))

    @staticmethod
    def precise(t: Any) -> Any:
        return max(t, 0) + mp.log1p(precise_exp(-abs(t)))

    def slope(self, t: sp.Expr) -> sp.Expr:
        return sp.exp(t - self)


class LogSoftplus(Special):
    """log log(1 + exp(t))."""

    @staticmethod
    def fast(t: Array) -> Array:
        return np.where(t < -40, t, np.log(Softplus.fast(t)))

    @staticmethod
    def precise(t: Any) -> Any:
        return mp.log(Softplus.precise(t))

    def slope(self, t: sp.Expr) -> sp.Expr:
        return sp.exp(t - Softplus(t) - self)


class LogCdf(Special):
    """log F of a law whose log H is t: log(1 − exp(−exp(t)))."""

    sign = -1

    @staticmethod
    def fast(t: Array) -> Array:
        # 1/F is 1 + 1/(exp(H) − 1), which cancels in neither tail.
        return np.where(t < -40, t, -np.log1p(1 / np.expm1(np.exp(t))))

    @staticmethod
    def precise(t: Any) -> Any:
        H = precise_exp(t)
        return mp.log(-mp.expm1(-H)) if t < 0 else mp.log1p(-precise_exp(-H))

    def slope(self, t: sp.Expr) -> sp.Expr:
        return sp.exp(t - sp.exp(t) - self)


class LogLogCdf(Special):
    """log(−log F) of the same law. A power of F adds a constant to it."""

    @staticmethod
    def fast(t: Array) -> Array:
        return np.where(t > 4, -np.exp(t), np.log(-LogCdf.fast(t)))

    @staticmethod
    def precise(t: Any) -> Any:
        return mp.log(-LogCdf.precise(t))

    def slope(self, t: sp.Expr) -> sp.Expr:
        return -sp.exp(t - (sp.exp(t) + self) - LogCdf(t))


class NormalCumhazard(Special):
    """−log Φ(−z), through which erf and erfc are written."""

    sign = 1

    @staticmethod
    def fast(z: Array) -> Array:
        return -special.log_ndtr(-z)

    @staticmethod
    def precise(z: Any) -> Any:
        return -mp.log(mp.ncdf(-z)) if z > 0 else -mp.log1p(-mp.ncdf(z))

    def slope(self, z: sp.Expr) -> sp.Expr:
        return sp.exp(self - z**2 / 2) / sp.sqrt(2 * sp.pi)


class GammaCumhazard(Special):
    """−log(Γ(a, z)/Γ(a)), through which the incomplete gamma functions are written."""

    sign = 1
    fast = staticmethod(gamma_cumhazard)

    @staticmethod
    def precise(a: Any, z: Any) -> Any:
        if z < a:
            return -mp.log1p(-mp.gammainc(a, 0, z, regularized=True))
        return -mp.log(mp.gammainc(a, z, regularized=True))

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        if argindex == 1:
            raise NotImplementedError
        a, z = self.args
        return sp.exp(self + (a - 1) * Ln(z) - z - LogGamma(a))


class BetaCumhazard(Special):
    """−log(1 − I(a, b, u)), through which the incomplete beta function I is written.

    It is given v = 1 − u as well, which has the digits that u lacks near 1.
    """

    sign = 1

    @staticmethod
    def fast(a: Array, b: Array, u: Array, v: Array) -> Array:
        F, S = special.betainc(a, b, u), special.betainc(b, a, v)
        late = np.where(S > 1e-300, -np.log(S), np.nan)
        return np.where(F < 0.5, -np.log1p(-F), late)

    @staticmethod
    def precise(a: Any, b: Any, u: Any, v: Any) -> Any:
        if u < v:
            return -mp.log1p(-mp.betainc(a, b, 0, u, regularized=True))
        return -mp.log(mp.betainc(b, a, 0, v, regularized=True))


class Largest(Special):
    """The largest of its arguments."""

    precise = staticmethod(max)

    @staticmethod
    def fast(*values: Array) -> Array:
        return reduce(np.maximum, values)

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        hits = [IsZero(self - value) for value in self.args]
        return hits[argindex - 1] / sp.Add(*hits)  # a tie is shared


class IsZero(Special):
    """1 at 0, and 0 elsewhere."""

    @staticmethod
    def fast(u: Array) -> Array:
        return 1.0 * (u == 0)

    precise = fast

    def slope(self, u: sp.Expr) -> sp.Expr:
        return sp.S.Zero


class ScaledBesselK(Special):
    """exp(z)·K(order, z), through which the Bessel function K is written."""

    sign = 1

    @staticmethod
    def fast(order: Array, z: Array) -> Array:
        # SciPy gives up beyond 10⁹, where two terms of the series are exact.
        series = np.sqrt(np.pi / 2 / z) * (1 + (4 * order**2 - 1) / (8 * z))
        return np.where(z > 1e9, series, special.kve(order, z))

    @staticmethod
    def precise(order: Any, z: Any) -> Any:
        return mp.exp(z) * mp.besselk(order, z)


class ScaledBesselI(Special):
    """exp(−z)·I(order, z), through which the Bessel function I is written."""

    @staticmethod
    def fast(order: Array, z: Array) -> Array:
        series = (1 - (4 * order**2 - 1) / (8 * z)) / np.sqrt(2 * np.pi * z)
        return np.where(z > 1e9, series, special.ive(order, z))

    @staticmethod
    def precise(order: Any, z: Any) -> Any:
        return mp.exp(-z) * mp.besseli(order, z)


class ScaledExpint(Special):
    """exp(z)·E(order, z), for an exponential integral of whole order."""

    sign = 1

    @staticmethod
    def fast(order: Array, z: Array) -> Array:
        # E(order, z) is z^(order − 1)·Γ(1 − order, z).
        far = 1 / (z * far_hazard(1 - order, z))
        return np.where(z > 100, far, np.exp(z) * special.expn(int(order), z))

    @staticmethod
    def precise(order: Any, z: Any) -> Any:
        if z > 1 or order < 2:
            return mp.exp(z) * mp.expint(order, z)
        # Near 0, mpmath is quick only at the first order.
        return (1 - z * ScaledExpint.precise(order - 1, z)) / (order - 1)


class LogGamma(Special):
    """log Γ(a), for a positive a."""

    fast = staticmethod(special.gammaln)
    precise = staticmethod(mp.loggamma)

    def slope(self, a: sp.Expr) -> sp.Expr:
        return sp.digamma(a)
