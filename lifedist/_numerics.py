"""Small numerical tools that several layers need."""

import math
import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import IntegrationWarning, tanhsinh

Array = NDArray[np.float64]
Seed = int | np.random.Generator | np.random.SeedSequence | None

_LOG_SERIES = [(-1) ** k / k for k in range(9, 1, -1)]
_EXP_SERIES = [(-1) ** k / math.factorial(k) for k in range(8, 1, -1)]


def x_minus_log1p(x: Array) -> Array:
    """Return x − log(1 + x), by its series where the difference cancels."""
    x = np.asarray(x)
    result, small = np.asarray(x - np.log1p(x)), abs(x) < 0.01
    result[small] = x[small] ** 2 * np.polyval(_LOG_SERIES, x[small])
    return result


def x_plus_expm1_neg(x: Array) -> Array:
    """Return x + exp(−x) − 1, by its series where the sum cancels."""
    x = np.asarray(x)
    result, small = np.asarray(x + np.expm1(-x)), x < 0.01
    result[small] = x[small] ** 2 * np.polyval(_EXP_SERIES, x[small])
    return result


def unit_mean(rows: Array) -> tuple[Array, Array]:
    """Return each row divided by its mean, and the means, without overflow."""
    largest = rows.max(axis=-1, keepdims=True)
    scaled = rows / largest
    mean = scaled.mean(axis=-1, keepdims=True)
    return scaled / mean, (largest * mean)[..., 0]


def weighted_sum(x: Array, weights: Array) -> Array:
    """Σ weights·x along the last axis.

    Unlike ``@``, its last bit does not depend on how many threads a worker has.
    """
    return np.einsum("...i,...i", x, weights)


def counted_sum(terms: Array, count: Array | None = None) -> Array:
    """The sum along the last axis. A term whose count is 0 need not be a number."""
    if count is None:
        return np.einsum("...i->...", terms)  # on short rows, thrice as fast as sum
    return weighted_sum(np.where(count > 0, terms, 0.0), count)


def solve_increasing(
    function: Callable[[Array], tuple[Array, Array]],
    start: Array,
    low: ArrayLike,
    high: ArrayLike,
    tolerance: float = 1e-13,
) -> Array:
    """Find the zero of many increasing functions at once.

    ``function`` returns values and slopes. Each step is Newton's, unless that
    leaves the bracket or fails to shrink, when it heads for the bracket's middle.
    SciPy's vectorised solvers do one or the other but not both.
    """
    x = np.array(start, dtype=float)
    lo, hi = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    last = before_last = np.full(x.shape, np.inf)
    done = np.zeros(x.shape, dtype=bool)
    with np.errstate(all="ignore"):
        for _ in range(300):
            value, slope = function(x)
            lo, hi = np.where(value < 0, x, lo), np.where(value < 0, hi, x)
            newton = np.where(value == 0, x, x - value / slope)
            good = (lo <= newton) & (newton <= hi)
            good &= (abs(newton - x) <= before_last / 2) & np.isfinite(slope)
            new = np.where(done, x, newton)
            if (halved := ~good & ~done).any():
                # The bracket may still be vast, and its middle hard to compute.
                stride = np.maximum(4 * last, 1e-3 * np.maximum(1, abs(x)))
                halfway = np.clip((lo + hi) / 2, x - stride, x + stride)
                new = np.where(halved, halfway, new)
            last, before_last = abs(new - x), last
            done |= last <= tolerance * np.maximum(1, abs(new))
            x = new
            if done.all():
                return x
    raise RuntimeError("the root finder did not converge")


def integrate(
    function: Callable[..., Array], edges: Array, args: tuple[Array, ...] = ()
) -> Array:
    """Integrate over the pieces between ``edges``, which run along the last axis.

    The last edge may be infinite. ``args`` have the shape of the result and are
    handed to ``function`` element by element.
    """
    start, stop = edges[..., :-1], edges[..., 1:]
    endless = np.isinf(stop) & np.isfinite(start)
    # Every piece is mapped to a unit scale, so the time unit does not matter.
    with np.errstate(invalid="ignore"):
        scale = np.where(endless, start, np.where(stop > start, stop - start, 0.0))

    def piece(u: Array, start: Array, scale: Array, *rest: Array) -> Array:
        return np.where(scale > 0, function(start + scale * u, *rest) * scale, 0.0)

    with np.errstate(all="ignore"):
        result = tanhsinh(
            piece,
            0.0,
            np.where(endless, np.inf, 1.0),
            args=(start, scale, *(arg[..., None] for arg in args)),
            atol=np.finfo(float).tiny,
            rtol=1e-13,
            minlevel=3,
            maxlevel=8,
        )
    total = result.integral.sum(axis=-1)
    allowed = 1e-7 * abs(result.integral).sum(axis=-1) + 1e-300
    if not np.all(result.error.sum(axis=-1) <= allowed):
        warnings.warn(
            "an integral did not converge: it may be infinite, or the hazard not "
            "smooth",
            IntegrationWarning,
            stacklevel=3,
        )
    return total
