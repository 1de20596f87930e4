"""Pandit and Gudaganavar's two-sample test of which population ages more."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from lifedist._numerics import Array, Seed, unit_mean
from lifedist.hypotests.result import (
    ALTERNATIVES,
    HypothesisTestResult,
    pick_tail,
    resampled_pvalue,
)
from lifedist.hypotests.ties import warn_of_ties
from lifedist.samples import Lifetimes, check_choice, check_count, check_sample

_PURPOSE = "the more-IFR test"
_INSTEAD = (
    "compare the groups' profile intervals for the Weibull shape, "
    "fit(Weibull, group).confidence_interval(), or test each group with ttt_test"
)
_BLOCK_VALUES = 2**15
_PERMUTATION_BUDGET = 30_000_000  # lifetimes × resamples: about a second
_ROUNDING = 1e-12


def gamma_estimate(time: ArrayLike | Lifetimes) -> tuple[Array, Array]:
    """Estimate γ = 2E[min(X₁, X₂)²]/μ² − 1 from one sample, or from each row.

    Returns the estimate and its jackknife standard error, in O(n log n). γ is 0 for
    an exponential, positive for an increasing hazard, and 1 for a fixed lifetime.

    Examples
    --------
    >>> estimate, error = gamma_estimate([1, 2, 3])
    >>> round(float(estimate), 4)
    0.0833
    """
    x = check_sample(time, purpose="estimating γ", ndim=None, min_size=3)
    estimate, variance = _jackknife(np.sort(unit_mean(x)[0]))
    return estimate[()], np.sqrt(variance)


def more_ifr_test(
    x: ArrayLike | Lifetimes,
    y: ArrayLike | Lifetimes,
    *,
    alternative: str = "greater",
    method: str = "auto",
    n_resamples: int = 9999,
    rng: Seed = None,
) -> HypothesisTestResult:
    """Test whether the population of ``x`` ages more than that of ``y``.

    The statistic is V = γ̂(x) − γ̂(y); see ``gamma_estimate``. The null hypothesis
    is that the two populations differ at most in scale, so the samples may be in
    different units. It is wider than the paper's, that they are equal. V is
    studentised by the jackknife: the paper's variance estimate belongs to a statistic
    that is not divided by the squared mean.

    A small p-value says that the shapes differ. It shows that γ differs only if the
    samples are large. For a lognormal against a uniform law of the same γ, the 5%
    test rejects about 12% of samples of 15 and 60, 10% of 30 and 30, and 6% of 300
    and 300.

    Parameters
    ----------
    x, y : array_like or Lifetimes
        Independent complete samples of at least 3 lifetimes each. Heavy ties bring a
        ``TiesWarning``: rounding changes a sample's shape, and changes that of the
        shorter lives more.
    alternative : {"greater", "less", "two-sided"}
        ``"greater"`` looks for a larger γ in ``x``.
    method : {"auto", "permutation", "asymptotic"}
        ``"permutation"`` divides each sample by its mean, pools the two and deals
        them out afresh. The division makes it approximate: for Weibull shapes from
        0.7 to 4, its 5% test has size 3% to 7%.
        ``"asymptotic"`` refers the studentised V to the normal law. For the same
        shapes its 5% test has size 4% to 6% with 1,000 values in each sample, but
        1% to 11% when one sample is many times the other.
        ``"auto"`` permutes while the total size times ``n_resamples`` is at most 30
        million, which takes about a second. Beyond that it is asymptotic, unless
        one sample is over 1.5 times the other and at least 499 permutations fit in
        that time; the result's ``n_resamples`` then says how many were used.
    n_resamples : int
        The number of permutations.
    rng : int or numpy.random.Generator, optional
        The seed.

    References
    ----------
    P. V. Pandit and N. V. Gudaganavar, "On two-sample test for detecting differences
    in the IFR property of life distributions", accepted 2009.

    Examples
    --------
    >>> steady, erratic = [8, 9, 9, 10, 10, 11, 12], [1, 2, 4, 7, 13, 25, 40]
    >>> more_ifr_test(steady, erratic, rng=1).pvalue < 0.05
    True
    """
    first, second = (
        np.sort(
            unit_mean(
                check_sample(
                    data, purpose=_PURPOSE, name=name, min_size=3, instead=_INSTEAD
                )
            )[0]
        )
        for name, data in (("x", x), ("y", y))
    )
    check_choice(alternative, "alternative", ALTERNATIVES)
    check_choice(method, "method", ("auto", "permutation", "asymptotic"))
    n_resamples = check_count(n_resamples, "n_resamples")
    warn_of_ties(first, stacklevel=2, name="x")
    warn_of_ties(second, stacklevel=2, name="y")
    if method == "auto":
        method, n_resamples = _plan(len(first), len(second), n_resamples)

    V, z = map(float, _studentised(first, second))
    if method == "asymptotic":
        pvalue = pick_tail(ndtr(z), ndtr(-z), alternative)
    else:
        permuted = _permuted(first, second, n_resamples, np.random.default_rng(rng))
        pvalue = resampled_pvalue(z, permuted, alternative, 1e-9 * max(1, abs(z)))
    resamples = n_resamples if method == "permutation" else None
    name = "Two-sample more-IFR test"
    return HypothesisTestResult(V, pvalue, method, alternative, name, resamples)


def _plan(m: int, n: int, n_resamples: int) -> tuple[str, int]:
    """The method and the number of permutations for ``"auto"``."""
    affordable = _PERMUTATION_BUDGET // (m + n)
    # The skewness of γ̂ cancels in V only if the samples are of like size.
    lopsided = max(m, n) > 1.5 * min(m, n)
    if affordable >= n_resamples or (lopsided and affordable >= 499):
        return "permutation", min(n_resamples, affordable)
    return "asymptotic", n_resamples


def _ratio(kernel_sum: Array, total: Array, n: int) -> Array:
    """The kernel's mean over pairs, divided by the squared sample mean."""
    # With one positive value or none, every pair's kernel is 0.
    return 2 * n / (n - 1) * kernel_sum / np.where(total > 0, total, 1) ** 2


def _jackknife(x: Array) -> tuple[Array, Array]:
    """γ̂ and its jackknife variance, for samples sorted along the last axis."""
    n = x.shape[-1]
    twice_square = 2 * x**2
    running = np.cumsum(x, axis=-1)
    total, squares = running[..., -1:], np.cumsum(twice_square, axis=-1)

    # The kernel 2·min² − product, summed over each value's smaller partners, and
    # over its larger ones. The smallest value has no smaller partner.
    smaller = np.zeros(x.shape)
    smaller[..., 1:] = squares[..., :-1] - x[..., 1:] * running[..., :-1]
    larger = np.arange(n - 1, -1, -1) * twice_square - x * (total - running)

    without_largest = smaller[..., :-1].sum(axis=-1)
    pairs = without_largest + smaller[..., -1]
    left_out = _ratio(pairs[..., None] - smaller - larger, total - x, n - 1)
    # Subtracting a value that dwarfs the rest would cancel, so do without.
    left_out[..., -1] = _ratio(without_largest, running[..., -2], n - 1)
    return _ratio(pairs, total[..., 0], n), (n - 1) * left_out.var(axis=-1)


def _studentised(x: Array, y: Array) -> tuple[Array, Array]:
    """V, and V over its standard error."""
    (gamma_x, var_x), (gamma_y, var_y) = _jackknife(x), _jackknife(y)
    # Samples without spread give rounding error over rounding error.
    V = np.where(abs(gamma_x - gamma_y) > _ROUNDING, gamma_x - gamma_y, 0.0)
    return V, V / np.maximum(np.sqrt(var_x + var_y), _ROUNDING)


def _permuted(x: Array, y: Array, count: int, rng: np.random.Generator) -> Array:
    """The studentised V for random splits of the pooled sample."""
    pooled = np.sort(np.concatenate([x, y]))
    labels = np.arange(len(pooled)) < len(x)
    step = max(1, _BLOCK_VALUES // len(pooled))
    z = np.empty(count)
    for start in range(0, count, step):
        rows = min(step, count - start)
        # Shuffling labels, not values, leaves both parts sorted.
        in_x = rng.permuted(np.tile(labels, (rows, 1)), axis=1).ravel()
        values = np.tile(pooled, rows)
        parts = (values.compress(mask).reshape(rows, -1) for mask in (in_x, ~in_x))
        z[start : start + rows] = _studentised(*parts)[1]
    return z
