"""The integrals that any distribution falls back on, where it has no closed form."""

import warnings

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import IntegrationWarning
from scipy.special import betainc, betaln

from lifedist._numerics import Array
from lifedist.distributions._law import Curve, Law
from lifedist.distributions._quadrature import LARGEST, SMALLEST, Rows, log_areas


def moment(dist: Law, k: int) -> float:
    """E[Xᵏ], the integral of k·xᵏ⁻¹·S(x)."""

    def log_integrand(x: Array) -> Array:
        return np.log(k) + (k - 1) * np.log(x) - dist._whole_cumhazard(x)

    areas = _log_areas(dist, log_integrand, dist.median(), depth=1000 + 10 * k)
    log_moment = np.logaddexp(*areas)
    _warn_of_a_slow_tail(dist, k, float(log_moment))
    return float(np.exp(log_moment))


def central_moment(dist: Law, k: int) -> float:
    """E[(X − μ)ᵏ] for k ≥ 2, infinite if the raw moment is."""
    mu = dist.mean()
    if np.isinf(mu):
        return mu

    # The raw moments cancel for a narrow law. So integrate k·|x − μ|ᵏ⁻¹ against F
    # before the mean, and against S after it.
    def log_spread(x: Array) -> Array:
        H = np.maximum(dist._whole_cumhazard(x), 0)
        log_share = np.where(x < mu, np.log(-np.expm1(-H)), -H)
        return np.log(k) + (k - 1) * np.log(abs(x - mu)) + log_share

    with np.errstate(over="ignore"):
        before, after = np.exp(_log_areas(dist, log_spread, mu))
    return float(after + (-1) ** k * before)


def mean_residual_life(dist: Law, x: Array) -> Array:
    """The area under S beyond x, divided by S(x)."""
    H = dist._whole_cumhazard(x)
    life = np.empty(x.shape)
    near, far = H <= 1e4, np.isfinite(H) & (H > 1e4)
    if near.any():
        _, after = _log_areas(dist, dist.logsf, x[near], 1000 + H[near].max())
        life[near] = np.exp(after + H[near])
    # Far out H(t) − H(x) cancels. Take that difference as the variable, and
    # the mean residual life is an exponentially weighted average of 1/h.
    if far.any():
        nodes, weights = np.polynomial.laguerre.laggauss(20)
        life[far] = 1 / dist.hazard(dist._time_at(H[far, None] + nodes)) @ weights
    life[np.isinf(H)] = 1 / dist.hazard(x[np.isinf(H)])
    return life


def ttt(dist: Law, q: Array) -> Array:
    """The share of the area under S that lies before the quantile q."""
    before, after = _log_areas(dist, dist.logsf, dist._time_at(-np.log1p(-q)))
    return np.exp(before - np.logaddexp(before, after))


def order_statistic_mean(dist: Law, i: int, n: int) -> float:
    """E[X₍ᵢ₎], the area under the chance that n − i + 1 or more units survive."""
    survivors = n - i + 1
    log_choices = -np.log(survivors) - betaln(survivors, i)

    def log_chance(x: Array) -> Array:
        H = np.maximum(dist._whole_cumhazard(x), 0)
        chance = betainc(survivors, i, np.exp(-H))
        # Where that underflows, the first term of the binomial sum is all of it.
        first_term = log_choices - survivors * H + (i - 1) * np.log(-np.expm1(-H))
        return np.where(chance > 1e-250, np.log(chance), first_term)

    with np.errstate(over="ignore"):
        return float(np.exp(np.logaddexp(*_log_areas(dist, log_chance, dist.median()))))


def own_log_areas(
    dist: Law,
    log_curve: Curve,
    x: Array,
    start: float = 0.0,
    top: float | None = LARGEST,
) -> tuple[Array, Array]:
    """The log areas before and after x under a law's hazard or density.

    The curve is taken to be 0 before the age ``start``.
    """
    if not np.size(x):
        return np.empty(np.shape(x)), np.empty(np.shape(x))

    def on_table(t: Array, _: Rows) -> Array:
        values = log_curve(t.ravel())
        values = np.reshape(values, t.shape if np.ndim(values) else ())
        return np.where(t < start, -np.inf, values) if start else values

    ages = np.hstack([np.ravel(x), *dist._ages_of_steps(), [start] if start else []])
    areas = log_areas(on_table, ages[None], top=top)
    before, after = (area[0, : np.size(x)].reshape(np.shape(x)) for area in areas)
    return before, after


def _log_areas(
    dist: Law,
    log_curve: Curve,
    x: ArrayLike,
    depth: float = 1000,
) -> tuple[Array, Array]:
    """The logs of the areas before and after x, under a curve that falls with S.

    The curve is followed until H reaches ``depth``.
    """
    levels = np.array([1e-17, 1e-9, 1e-4, 0.03, 0.3, 1, 3, 8, 20, 45, depth])
    last = dist._last_trusted_age()
    if last < LARGEST:  # spare the search for levels that are never reached
        levels = np.minimum(levels, dist.cumhazard(last))
    cuts = np.clip(dist._time_at(levels), SMALLEST, last)
    breaks = np.clip(np.ravel(dist._ages_of_steps()), cuts[0], cuts[-1])
    ages = np.concatenate([np.ravel(x), cuts, breaks])
    areas = log_areas(
        lambda t, _: log_curve(t.ravel()).reshape(t.shape),
        ages[None],
        bottom=max(cuts[0] * 1e-15, SMALLEST),
        top=min(3 * cuts[-1], last),
    )
    before, after = (area[0, : np.size(x)].reshape(np.shape(x)) for area in areas)
    return before, after


def _warn_of_a_slow_tail(dist: Law, k: int, log_moment: float) -> None:
    """Warn if a moment rests on ages that are out of reach, where S is no power."""
    last = dist._last_trusted_age()
    if k * np.log(last) - dist.cumhazard(last) < log_moment - 20:
        return
    ages = np.array([dist.median() ** (1 / 3) * last ** (2 / 3), last])
    powers = ages * dist.hazard(ages)
    if np.isfinite(log_moment) and abs(powers[1] - powers[0]) > 1e-9:
        warnings.warn(
            f"the tail falls so slowly that the moment of order {k} is inexact, "
            "and may be infinite",
            IntegrationWarning,
            stacklevel=5,
        )
