"""The member of a family that is nearest to a given law.

It is the fit to an endless sample from that law. Quadrature stands in for the sample:
its nodes are the lifetimes, and its weights say how many units failed at each.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from lifedist._html import html_table, text_table
from lifedist._numerics import Array
from lifedist.distributions import Distribution
from lifedist.distributions.base import check_distribution
from lifedist.distributions.parametric import Family, breaks, parameter_ranges, time_at
from lifedist.fitting import NoMaximumError
from lifedist.fitting.rows import fit_rows

# How far the tails are followed, in log odds of F. Beyond 700 a chance underflows.
_REACHES = (10, 15, 20, 30, 40, 60, 80, 120, 160, 240, 320, 480, 640)
_UNITS = 10_000  # in the stand-in sample. The more, the sharper its peak
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True)
class Nearest:
    """What ``nearest`` returns. Printed, it is a table.

    Attributes
    ----------
    dist : Distribution
        The nearest member of the family. Call its density g, and the true one f.
    divergence : float
        The mean of log f(X)/g(X) under the true law: the Kullback-Leibler divergence.
    variance : float
        The variance of that log ratio. It is infinite if the true law's tail is too
        heavy for its integral to settle.
    """

    dist: Distribution
    divergence: float
    variance: float

    def _table(self) -> tuple[list[tuple[str, str]], tuple[()], str]:
        family = type(self.dist)
        values = {name: getattr(self.dist, name) for name in parameter_ranges(family)}
        values |= {"divergence": self.divergence, "variance": self.variance}
        rows = [(name, f"{value:.6g}") for name, value in values.items()]
        return rows, (), f"The nearest {family.__name__} law"

    def __repr__(self) -> str:
        return text_table(*self._table())

    def _repr_html_(self) -> str:
        return html_table(*self._table())


def nearest(family: type[Distribution], dist: Distribution) -> Nearest:
    """Find the member of a family that fits a given law best.

    That member has the least Kullback-Leibler divergence from the law. It is where
    ``fit`` settles as a sample from the law grows.

    Parameters
    ----------
    family : class
        Any family that ``fit`` takes.
    dist : Distribution
        The true law, with its parameters filled in.

    Raises
    ------
    NoMaximumError
        If no single member is nearest, as when a limit of the family is nearer.
    ValueError
        If the divergence is infinite.

    Examples
    --------
    >>> from lifedist import Lognormal, Weibull
    >>> found = nearest(Weibull, Lognormal(mu=0, sigma=0.5))
    >>> round(found.dist.shape, 4), round(found.divergence, 4), round(found.variance, 4)
    (2.0, 0.0811, 0.2183)
    """
    parameter_ranges(family)
    check_distribution(dist, "dist")
    params, before = None, np.nan
    for reach in _REACHES:
        ages, chances = _stand_in(dist, reach)
        params = _fitted(family, dist, ages, chances, start=params)
        member = family(**params)
        divergence, _ = _moments_of_log_ratio(dist, member, reach)
        if abs(divergence - before) < 1e-12 + 1e-9 * divergence:
            return Nearest(member, max(divergence, 0.0), _variance(dist, member))
        before = divergence
    raise _infinite(family, dist)


def _stand_in(dist: Distribution, reach: float) -> tuple[Array, Array]:
    """Ages and their chances, out to log odds of ±reach."""
    # The panels widen towards the tails, and are cut where the hazard jumps.
    cuts = np.sinh(np.linspace(-1, 1, 41) * np.arcsinh(reach))
    with np.errstate(all="ignore"):
        jumps = np.log(np.expm1(dist.cumhazard(breaks(dist))))
    cuts = np.union1d(cuts, jumps[abs(jumps) < reach])
    half_widths = np.diff(cuts)[:, None] / 2
    log_odds = (cuts[:-1, None] + half_widths * (1 + _NODES)).ravel()
    chances = (half_widths * _WEIGHTS).ravel() * expit(log_odds) * expit(-log_odds)
    ages = time_at(dist, np.logaddexp(0, log_odds))
    # Far out an age may leave the range of floats, or round onto an end of the support.
    usable = (ages > 1e-300) & (ages < 1e300)
    usable[usable] = np.isfinite(dist.logpdf(ages[usable]))
    return ages[usable], chances[usable] / chances[usable].sum()


def _fitted(
    family: Family,
    dist: Distribution,
    ages: Array,
    chances: Array,
    start: dict[str, float] | None,
) -> dict[str, float]:
    """The parameters that fit the stand-in sample best."""
    fits = fit_rows(family, ages[None], weight=_UNITS * chances[None], start=start)
    if not fits.found[0] and not fits.levels_off[0]:
        raise _infinite(family, dist)
    if not fits.found[0]:
        raise NoMaximumError(
            f"no single {family.__name__} law is nearest to {dist!r}: the divergence "
            "levels off, as when a limit of the family is nearer than any member, or "
            "many parameters give one law"
        )
    return {name: float(values[0]) for name, values in fits.params.items()}


def _moments_of_log_ratio(
    dist: Distribution, member: Distribution, reach: float
) -> tuple[float, float]:
    ages, chances = _stand_in(dist, reach)
    with np.errstate(all="ignore"):
        log_ratio = dist.logpdf(ages) - member.logpdf(ages)
        mean = chances @ log_ratio
        # The root of the chance goes inside the square, which could overflow alone.
        variance = np.sum((np.sqrt(chances) * (log_ratio - mean)) ** 2)
    return float(mean), float(variance)


def _variance(dist: Distribution, member: Distribution) -> float:
    """The variance of the log ratio, once more of the tails no longer changes it."""
    before = np.nan
    for reach in _REACHES:
        _, variance = _moments_of_log_ratio(dist, member, reach)
        if abs(variance - before) < 1e-12 + 1e-7 * before:
            return variance
        before = variance
    return np.inf


def _infinite(family: Family, dist: Distribution) -> ValueError:
    return ValueError(
        f"no nearest {family.__name__} law to {dist!r} was found: the divergence is "
        "infinite, or too nearly so to compute. A tail of that law is too heavy for "
        "the family, or lies outside its support"
    )
