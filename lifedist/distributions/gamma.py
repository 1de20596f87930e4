"""The gamma distribution."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import (
    gammainc,
    gammaincc,
    gammainccinv,
    gammaincinv,
    gammaln,
    hyp1f1,
    xlogy,
)

from lifedist._numerics import Array, x_minus_log1p
from lifedist.distributions._law import inverted
from lifedist.distributions.base import Distribution

# Beyond this shape, SciPy's gammainc cuts its series short in the lower tail.
_NARROW = 1e5


@dataclass(frozen=True)
class Gamma(Distribution):
    """The density is proportional to x^(shape − 1)·exp(−x/scale).

    The hazard tends to 1/scale: from above for a shape below 1, and from below for
    a shape above 1.

    Examples
    --------
    >>> Gamma(shape=3, scale=2).mean()
    6.0
    """

    shape: float
    scale: float = 1.0

    def __post_init__(self) -> None:
        self._check("shape", "scale")

    def _hazard(self, x: Array) -> Array:
        return np.exp(self._log_hazard(x))

    def _log_hazard(self, x: Array) -> Array:
        a, z = np.broadcast_arrays(self.shape, x / self.scale)
        value = np.asarray(_log_density(self.shape, z) + gamma_cumhazard(a, z))
        far = _is_far(a, z)
        value[far] = np.log(far_hazard(a[far], z[far]))
        return value - np.log(self.scale)

    def _cumhazard(self, x: Array) -> Array:
        return gamma_cumhazard(self.shape, x / self.scale)

    def _logpdf(self, x: Array) -> Array:
        return _log_density(self.shape, x / self.scale) - np.log(self.scale)

    def _inverse_cumhazard(self, H: Array) -> Array:
        a, z = np.broadcast_to(self.shape, H.shape), np.empty(H.shape)
        early = H < 0.5
        z[early] = gammaincinv(a[early], -np.expm1(-H[early]))
        z[~early] = gammainccinv(a[~early], np.exp(-H[~early]))
        # At H = 500, exp(−H) is about to underflow.
        doubtful = (H > 500) | ((a > _NARROW) & (H < 1e-4))
        if doubtful.any():
            roots = inverted(self._cumhazard, self._hazard, H)
            return np.where(doubtful, roots, self.scale * z)
        return self.scale * z

    def _rvs(self, shape: tuple[int, ...], rng: np.random.Generator) -> Array:
        return rng.gamma(self.shape, self.scale, shape)

    def _moment(self, k: int) -> float:
        return float(np.prod((self.shape + np.arange(k)) * self.scale))

    def var(self) -> float:
        """The variance, shape·scale²."""
        return self.shape * self.scale * self.scale


def gamma_cumhazard(shape: Array | float, z: Array) -> Array:
    """Return −log(Γ(shape, z)/Γ(shape)), accurately in both tails."""
    a, z = np.broadcast_arrays(shape, z)
    H = np.empty(z.shape)
    early, far = z < np.where(a < 1, 0.5 ** (1 / a), a), _is_far(a, z)
    late = ~early & ~far
    H[early] = -np.log1p(-_early_cdf(a[early], z[early]))
    H[late] = -np.log(gammaincc(a[late], z[late]))
    if far.any():
        H[far] = np.log(far_hazard(a[far], z[far])) - _log_density(a[far], z[far])
    return H


def _early_cdf(a: Array, z: Array) -> Array:
    """F at scale 1, before the median."""
    F = gammainc(a, z)
    if (a > _NARROW).any():
        tail = (a > _NARROW) & (F > 0) & (F < 1e-4)
        a, z = a[tail], z[tail]
        series = np.exp(_log_density(a, z)) * z / a * hyp1f1(1, a + 1, z)
        F[tail] = np.where(np.isnan(series), F[tail], series)
    return F


def _log_density(a: Array | float, z: Array) -> Array:
    value = xlogy(a - 1, z) - z - gammaln(a)
    if np.any(a > 1e3):
        # Those three terms cancel. Stirling's series does the subtraction exactly.
        excess = (z - a) / a
        stirling = np.log(a / (2 * np.pi)) / 2 - 1 / (12 * a) + 1 / (360 * a**3)
        narrow = stirling - a * x_minus_log1p(excess) - np.log(z)
        value = np.where((a > 1e3) & (abs(excess) < 0.9), narrow, value)
    return np.where(np.isinf(z), -np.inf, value)


def _is_far(a: Array, z: Array) -> NDArray[np.bool_]:
    return z > a + 30 + 10 * np.sqrt(a)


def far_hazard(a: Array, z: Array) -> Array:
    """The hazard at scale 1, by Legendre's continued fraction for Γ(a, z)."""
    rest = np.zeros(z.shape)
    for k in range(16, 0, -1):
        rest = k * (a - k) / (z - a + 2 * k + 1 + rest)
    return np.where(np.isinf(z), 1.0, (z - a + 1 + rest) / z)
