"""Pitman efficacy by simulation, from nothing but a function of the sample."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from lifedist._numerics import Array, Seed
from lifedist._statistics import Statistic, check_statistic, evaluate
from lifedist.distributions.base import Distribution, check_distribution
from lifedist.efficacy.quadrature import Family, checked_family, step_inside
from lifedist.samples import check_count
from lifedist.simulation import Estimate, simulate

_GROUPS = 50  # of replications, left out in turn to find the Monte Carlo error
_REPS_TO_REFUSE = 10_000  # a doubt that fewer have raised is settled by this many


@dataclass(frozen=True, repr=False)
class SimulatedEfficacy(Estimate):
    """An ``Estimate`` of an efficacy, with the two things that it is made from.

    Attributes
    ----------
    slope : Estimate
        The derivative of the statistic's mean in the parameter, in samples of n.
    variance : Estimate
        n times the statistic's null variance, in samples of n.
    """

    slope: Estimate
    variance: Estimate


def simulated_efficacy(
    statistic: Statistic,
    family: Family,
    at: float,
    *,
    n: int = 600,
    reps: int = 10_000,
    rng: Seed = None,
    workers: int = 1,
) -> SimulatedEfficacy:
    """Estimate a statistic's efficacy, as ``family(theta)`` leaves ``theta = at``.

    The slope of a statistic's mean is its covariance with the sample's score. So
    samples from the null alone give Cov(T, score)²/(n·Var T). That differs from the
    efficacy by a term of order 1/n, which a second simulation at n/4 removes. The
    error is the Monte Carlo error, widened by half of that correction.

    A statistic that is not becoming normal has no efficacy. It is refused if its
    shape comes no nearer the normal from n/4 to n, or if its efficacy changes by more
    than a fifth between them, as it does when a few extreme lifetimes decide it.

    Parameters
    ----------
    statistic : callable
        As in ``simulate``: it takes sorted samples as the rows of an array, and
        returns one number for each row. It may be standardised or not.
    family : callable
        Takes the parameter and returns a distribution.
    at : float
        The null value. It may be on the edge of the family, and the null law need
        not be exponential.
    n, reps : int
        The sample size, and the number of samples.
    rng : int or numpy.random.Generator, optional
        The seed.
    workers : int
        The number of processes, as in ``simulate``.

    Examples
    --------
    >>> from lifedist import Weibull
    >>> def W(rows):
    ...     return 1 - rows.var(axis=1) / rows.mean(axis=1) ** 2
    >>> simulated_efficacy(W, Weibull, at=1, reps=2000, rng=1).agrees_with(1)
    True
    """
    n = check_count(n, "n", minimum=20)
    reps = check_count(reps, "reps", minimum=10 * _GROUPS)
    score = _Score.of(checked_family(family, at), at)
    check_statistic(statistic, score.null, n // 4)
    guide_covariance = score.guide_covariance()

    generator = np.random.default_rng(rng)
    draw = partial(_statistic_and_guides, statistic, score)

    def run(reps: int) -> list[Array]:
        return [
            simulate(draw, score.null, size, reps, rng=generator, workers=workers)
            for size in (n, n // 4)
        ]

    large, small = runs = run(reps)
    if min(_spread(large[:, 0]), _spread(small[:, 0])) < 1e-12:
        raise ValueError(
            "statistic is the same for every sample, so it has no efficacy"
        )
    if reps < _REPS_TO_REFUSE and _doubt(runs, n, guide_covariance, errors=0):
        runs = run(_REPS_TO_REFUSE)
    if reason := _doubt(runs, n, guide_covariance, errors=2):
        raise ValueError(
            f"statistic is not becoming normal, or only slowly: {reason}. A Pitman "
            "efficacy does not describe such a test: use power_study, or a larger n"
        )
    slope, variance, at_large = _jackknife(large, n, guide_covariance)
    _, _, at_small = _jackknife(small, n // 4, guide_covariance)

    # Follow the straight line in 1/n through the two, as far as 1/n = 0.
    reach = (n // 4) / (n - n // 4)
    correction = reach * (at_large.value - at_small.value)
    error = math.hypot(
        (1 + reach) * at_large.error, reach * at_small.error, correction / 2
    )
    value = max(at_large.value + correction, 0.0)
    return SimulatedEfficacy(value, error, slope, variance)


@dataclass(frozen=True)
class _Score:
    """The slope of log f in the parameter, from the null and two laws beside it."""

    null: Distribution
    near: Distribution
    far: Distribution
    step: float

    @classmethod
    def of(cls, family: Family, at: float) -> "_Score":
        null = check_distribution(family(at), "family(at)")
        step = step_inside(family, at, 2e-5 * (abs(at) or 1)) / 2
        # At 0 the parameter has no size to go by. Aim for a change in log f of 1e-5.
        ages = null.ppf([0.05, 0.3, 0.7, 0.95])
        for _ in range(4 if at == 0 else 0):
            change = np.max(abs(family(step).logpdf(ages) - null.logpdf(ages)))
            step *= np.clip(1e-5 / max(change, 1e-16), 1e-4, 1e3)
        return cls(null, family(at + step), family(at + 2 * step), step)

    def guides(self, x: Array) -> Array:
        """The score, and H(x) − 1, which is minus the score for a change of pace.

        Both have mean 0 and known covariances, so the part of a statistic that they
        explain need not be simulated. That makes the error several times smaller.
        """
        here = self.null.logpdf(x)
        near, far = self.near.logpdf(x) - here, self.far.logpdf(x) - here
        score = (4 * near - far) / (2 * self.step)
        return np.array([score, self.null.cumhazard(x) - 1])

    def guide_covariance(self) -> Array:
        """Their covariance matrix, by quadrature over the unit exponential H(X)."""
        H = np.geomspace(1e-12, 25, 20_000)
        weights = H * np.exp(-H) / np.sum(H * np.exp(-H))
        with np.errstate(invalid="ignore"):
            guides = self.guides(self.null.ppf(-np.expm1(-H)))
            covariance = (guides * weights) @ guides.T
            mean = guides[0] @ weights
        if covariance[0, 0] == 0:
            raise ValueError("family does not change with its parameter there")
        if not abs(mean) < 0.01 * math.sqrt(covariance[0, 0]) < math.inf:
            raise ValueError(
                "family has no score there with mean 0 and a finite variance: does "
                "the parameter move the end of its range, or a step in its hazard?"
            )
        return covariance


def _statistic_and_guides(statistic: Statistic, score: _Score, rows: Array) -> Array:
    """For each sample, the statistic and the averages of the two guides."""
    return np.column_stack(
        [evaluate(statistic, rows), *score.guides(rows).mean(axis=2)]
    )


def _slope_variance_efficacy(
    simulated: Array, n: int, guide_covariance: Array
) -> Array:
    """Regress the statistic on the guides, and use their known covariances."""
    spread = np.sqrt(np.diag(guide_covariance))
    centred = simulated - simulated.mean(axis=0)
    values, guides = centred[:, 0], centred[:, 1:]
    # rcond lets the two guides be one, as they are for a change of rate.
    weights = np.linalg.lstsq(guides / spread, values, rcond=1e-5)[0] / spread
    slope = guide_covariance[0] @ weights
    unexplained = n * np.var(values - guides @ weights)
    variance = weights @ guide_covariance @ weights + unexplained
    return np.array([slope, variance, slope**2 / variance])


def _jackknife(simulated: Array, n: int, guide_covariance: Array) -> list[Estimate]:
    """The slope, variance and efficacy in samples of n, each with its error."""
    group = np.arange(len(simulated)) % _GROUPS
    whole = _slope_variance_efficacy(simulated, n, guide_covariance)
    without = np.array(
        [
            _slope_variance_efficacy(simulated[group != one], n, guide_covariance)
            for one in range(_GROUPS)
        ]
    )
    errors = np.sqrt((_GROUPS - 1) * without.var(axis=0))
    return [Estimate(float(v), float(e)) for v, e in zip(whole, errors, strict=True)]


def _doubt(runs: list[Array], n: int, covariance: Array, errors: float) -> str:
    """Why a statistic seems not to be becoming normal, if it does not.

    ``runs`` are the simulations at n and n/4. A sign counts only if it passes its
    limit by so many Monte Carlo errors.
    """
    large, small = runs
    # Each departure from the normal shape should halve as n grows fourfold.
    noise = 0.5 / math.sqrt(len(large))
    now, before = _shape(large[:, 0]), _shape(small[:, 0])
    for name in now:
        if abs(now[name]) - errors * noise > max(0.04, 0.8 * abs(before[name])):
            return (
                f"its {name} is {before[name]:.2f} at n = {n // 4}, and still "
                f"{now[name]:.2f} at n = {n}"
            )
    # A statistic that rests on a few extreme lifetimes gains too little from more.
    late = _jackknife(large, n, covariance)[2]
    early = _jackknife(small, n // 4, covariance)[2]
    change = abs(late.value - early.value)
    allowed = 0.2 * late.value + 0.002 * covariance[0, 0]
    if change - errors * math.hypot(late.error, early.error) > allowed:
        return (
            f"its efficacy does not settle, being {early} at n = {n // 4} and {late} "
            f"at n = {n}"
        )
    return ""


def _shape(values: Array) -> dict[str, float]:
    """Two measures that are 0 for a normal law. Unlike moments, they are steady."""
    ordered = np.sort(values - values.mean())
    u = (2 * np.arange(len(values)) + 1) / len(values) - 1  # ranks, from −1 to 1
    spread = ordered @ u
    return {
        "L-skewness": float(ordered @ (3 * u**2 - 1) / 2 / spread),
        "excess L-kurtosis": float(ordered @ (5 * u**3 - 3 * u) / 2 / spread - 0.1226),
    }


def _spread(values: Array) -> float:
    return float(np.ptp(values) / (np.max(abs(values)) or 1))
