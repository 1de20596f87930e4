"""Families from the literature, each written twice.

One form is the SymPy formula that a reader would give to ``family``. The other is
plain NumPy, arranged by hand not to cancel, and shares nothing with the package.
"""

from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np
import sympy as sp

import lifedist as ld
from lifedist._numerics import Array

Pair = tuple[Array, Array]  # log h and H


def _log1mexp(z: Array) -> Array:
    """log(1 − exp(−z))."""
    return np.where(z < 0.7, np.log(-np.expm1(-z)), np.log1p(-np.exp(-z)))


def _gompertz(x: Array, a: Array, b: Array) -> Pair:
    return np.log(a) + b * x, a * np.expm1(b * x) / b


def _gompertz_makeham(x: Array, a: Array, b: Array, c: Array) -> Pair:
    log_h, H = _gompertz(x, a, b)
    return np.logaddexp(log_h, np.log(c)), H + c * x


def _lomax(x: Array, a: Array, s: Array) -> Pair:
    return np.log(a / (s + x)), a * np.log1p(x / s)


def _burr(x: Array, a: Array, k: Array, s: Array) -> Pair:
    log_odds = k * np.log(x / s)
    return np.log(a * k / x) - np.logaddexp(0, -log_odds), a * np.logaddexp(0, log_odds)


def _exponentiated_weibull(x: Array, a: Array, k: Array, s: Array) -> Pair:
    log_z = k * np.log(x / s)
    z = np.exp(log_z)
    log_G = np.where(log_z < -40, log_z, _log1mexp(z))
    ratio = np.where(log_z < -40, 0.0, log_z - log_G)
    H = -_log1mexp(-a * log_G)
    log_h = np.log(a * k / x) + ratio - z + a * log_G + H
    far = z > 700  # where 1 − G underflows, S is a·exp(−z)
    return np.where(far, np.log(k / x) + log_z, log_h), np.where(far, z - np.log(a), H)


def _generalised_exponential(x: Array, a: Array, s: Array) -> Pair:
    return _exponentiated_weibull(x, a, np.ones(1), s)


def _kumaraswamy_weibull(x: Array, a: Array, b: Array, k: Array, s: Array) -> Pair:
    log_h, H = _exponentiated_weibull(x, a, k, s)
    return np.log(b) + log_h, b * H


def _chen(x: Array, a: Array, k: Array) -> Pair:
    return np.log(a * k) + (k - 1) * np.log(x) + x**k, a * np.expm1(x**k)


def _frechet(x: Array, k: Array, s: Array) -> Pair:
    z = (s / x) ** k
    H = -_log1mexp(z)
    return np.log(k * z / x) - z + H, H


def _nadarajah_haghighi(x: Array, a: Array, b: Array) -> Pair:
    growth = np.log1p(b * x)
    return np.log(a * b) + (a - 1) * growth, np.expm1(a * growth)


def _modified_weibull(x: Array, a: Array, c: Array, k: Array) -> Pair:
    log_H = np.log(a) + k * np.log(x) + c * x
    return log_H + np.log(k / x + c), np.exp(log_H)


def _power_lindley(x: Array, a: Array, k: Array) -> Pair:
    z = x**k
    log_h = np.log(k * z / x) + 2 * np.log(a) + np.log1p(z) - np.log1p(a + a * z)
    y = a * z / (1 + a)
    return log_h, a * y + np.where(y < 1e-4, y * y * (1 / 2 - y / 3), y - np.log1p(y))


def _transmuted_weibull(x: Array, k: Array, s: Array, t: Array) -> Pair:
    z = (x / s) ** k
    G, S = -np.expm1(-z), np.exp(-z)
    slope, rest = (1 + t) * S + (1 - t) * G, S + (1 - t) * G
    return np.log(k * z / x * slope / rest), z - np.log(rest)


def _two_weibulls(x: Array, a: Array, b: Array, k: Array, p: Array, s: Array) -> Pair:
    log_first, log_second = k * np.log(x / s), b * np.log(x / a)
    first = np.log(p) - np.exp(log_first)
    second = np.log1p(-p) - np.exp(log_second)
    H = -np.logaddexp(first, second)
    log_f = np.logaddexp(
        first + log_first + np.log(k / x), second + log_second + np.log(b / x)
    )
    return log_f + H, H


def _two_exponentials(x: Array, a: Array, p: Array, s: Array) -> Pair:
    return _two_weibulls(x, a, np.ones(1), np.ones(1), p, s)


def _kumaraswamy_burr(
    x: Array, a: Array, b: Array, k: Array, m: Array, s: Array
) -> Pair:
    log_h, H = _burr(x, m, k, s)
    # The generator takes any cumulative hazard where the Weibull law has (x/s)ᵏ.
    log_slope, total = _kumaraswamy_weibull(H, a, b, np.ones(1), np.ones(1))
    return log_slope + log_h, total


class Entry(NamedTuple):
    """``by_hand`` takes the ages and then the parameters, in alphabetical order."""

    form: str
    formula: sp.Expr
    by_hand: Callable[..., Pair]
    closed_under_scale: bool = True
    ranges: Mapping[str, tuple[float, float]] = {}

    @property
    def parameters(self) -> list[str]:
        return sorted(str(symbol) for symbol in self.formula.free_symbols - {x})


x, a, b, k, m, p, s = sp.symbols("x a b k m p s", positive=True)
c = sp.Symbol("c", nonnegative=True)
t = sp.Symbol("t", real=True)
_weibull = 1 - sp.exp(-((x / s) ** k))

LITERATURE = {
    "Gompertz": Entry("hazard", a * sp.exp(b * x), _gompertz),
    "Lomax": Entry("sf", (1 + x / s) ** -a, _lomax),
    "GeneralisedExponential": Entry(
        "cdf", (1 - sp.exp(-x / s)) ** a, _generalised_exponential
    ),
    "Frechet": Entry("cdf", sp.exp(-((s / x) ** k)), _frechet),
    "NadarajahHaghighi": Entry("sf", sp.exp(1 - (1 + b * x) ** a), _nadarajah_haghighi),
    "Chen": Entry("cumhazard", a * (sp.exp(x**k) - 1), _chen, False),
    "PowerLindley": Entry(
        "sf", (1 + a * x**k / (1 + a)) * sp.exp(-a * x**k), _power_lindley, False
    ),
    "ExponentiatedWeibull": Entry("cdf", _weibull**a, _exponentiated_weibull),
    "BurrXII": Entry("sf", (1 + (x / s) ** k) ** -a, _burr),
    "GompertzMakeham": Entry("hazard", c + a * sp.exp(b * x), _gompertz_makeham),
    "ModifiedWeibull": Entry("cumhazard", a * x**k * sp.exp(c * x), _modified_weibull),
    "KumaraswamyWeibull": Entry("sf", (1 - _weibull**a) ** b, _kumaraswamy_weibull),
    "TransmutedWeibull": Entry(
        "cdf",
        (1 + t) * _weibull - t * _weibull**2,
        _transmuted_weibull,
        ranges={"t": (-1, 1)},
    ),
    "TwoExponentials": Entry(
        "sf",
        p * sp.exp(-x / s) + (1 - p) * sp.exp(-x / a),
        _two_exponentials,
        ranges={"p": (0, 1)},
    ),
    "TwoWeibulls": Entry(
        "sf",
        p * sp.exp(-((x / s) ** k)) + (1 - p) * sp.exp(-((x / a) ** b)),
        _two_weibulls,
        ranges={"p": (0, 1)},
    ),
    "KumaraswamyBurr": Entry(
        "sf", (1 - (1 - (1 + (x / s) ** k) ** -m) ** a) ** b, _kumaraswamy_burr
    ),
}


@cache
def family(name: str) -> type[ld.Distribution]:
    """The family that lifedist makes of the SymPy formula."""
    entry = LITERATURE[name]
    return ld.family(name, x, **{entry.form: entry.formula}, ranges=entry.ranges)
