"""Does a family fit? A test for every family and every kind of observation."""

from collections.abc import Mapping
from contextlib import closing

import numpy as np
from numpy.typing import ArrayLike

from lifedist._numerics import Array, Seed
from lifedist._progress import Progress
from lifedist.censoring import Plan
from lifedist.distributions import Distribution
from lifedist.distributions.parametric import Unchecked
from lifedist.fitting import FitResult, fit
from lifedist.hypotests._misfit import Misfit
from lifedist.hypotests._refits import (
    BLOCK_VALUES,
    SLACK,
    as_recorded,
    check_enough,
    refit,
)
from lifedist.hypotests._small_study import Rows, SmallStudy
from lifedist.hypotests.distances import DISTANCES, distance_tests
from lifedist.hypotests.result import HypothesisTestResult, resampled_pvalue
from lifedist.samples import Lifetimes, check_choice, check_count, check_lifetimes


def goodness_of_fit(
    family: type[Distribution],
    time: ArrayLike | Lifetimes,
    event: ArrayLike | None = None,
    *,
    fixed: Mapping[str, float] | None = None,
    statistic: str | None = None,
    n_resamples: int = 999,
    rng: Seed = None,
) -> HypothesisTestResult:
    """Test whether the lifetimes could have come from some member of a family.

    At each age, the number that have failed is compared with the number that the
    fitted law expects, by the binomial likelihood ratio G². The default statistic is
    the integral of G² over the log odds of F, which gives the tails as much weight as
    the middle. A unit whose failure was not seen counts as its chance of having failed
    by that age, given what is known of it. If units shared a few inspections, the G²
    of the counts between those is added. If they entered late or left early, so is a
    second integral, in which the failures are expected only of the units at risk.

    The p-value comes from a parametric bootstrap: samples are drawn from the fitted
    law, observed and rounded as the data were, and fitted again. Above 500 units the
    default statistic's resamples are a smaller study of the same kind, so that their
    cost does not grow.

    Parameters
    ----------
    family, time, event, fixed
        As for ``fit``.
    statistic : {"ks", "ad", "cvm", "a_star", "w_star"}, optional
        One that papers print, in place of the default: Kolmogorov-Smirnov's D,
        Anderson-Darling's A² or Cramér-von Mises's W², as SciPy defines them, or Chen
        and Balakrishnan's A* or W*. These need a complete sample.
    n_resamples : int
        The number of samples drawn. Any that cannot be fitted, for want of a
        failure, are left out of the result's ``n_resamples``.
    rng : int or numpy.random.Generator, optional
        The seed.

    References
    ----------
    For complete data the default is of the kind in J. Zhang (2002), "Powerful
    goodness-of-fit tests based on the likelihood ratio", Journal of the Royal
    Statistical Society B 64, 281-294.

    A* and W* are from G. Chen and N. Balakrishnan (1995), "A general purpose
    approximate goodness-of-fit test", Journal of Quality Technology 27, 154-161, as
    the R package AdequacyModel computes them.

    Examples
    --------
    >>> from lifedist import Exponential, Weibull, datasets
    >>> bearings = datasets.load("bearings")
    >>> goodness_of_fit(Exponential, bearings, rng=0).pvalue < 0.01
    True
    >>> goodness_of_fit(Weibull, bearings, rng=0).pvalue > 0.1
    True
    >>> round(goodness_of_fit(Weibull, bearings, statistic="ks", rng=0).statistic, 3)
    0.151
    """
    data = check_lifetimes(time, event, purpose="a test of fit")
    n_resamples = check_count(n_resamples, "n_resamples")
    if statistic is None:
        return Bootstrap(data).check(fit(family, data, fixed=fixed), n_resamples, rng)

    title, _ = DISTANCES[check_choice(statistic, "statistic", DISTANCES)]
    if not is_complete(data):
        raise ValueError(
            f"the {title} statistic needs a complete sample, but these lifetimes are "
            "censored or entered late. Leave out statistic=: the default takes them"
        )
    result = fit(family, data, fixed=fixed)
    with closing(Progress(n_resamples, None)) as bar:
        return distance_tests(result, [statistic], n_resamples, rng, bar)[statistic]


def is_complete(data: Lifetimes) -> bool:
    """Was every unit watched from age 0 until the moment that it failed?"""
    return bool(np.all(data.time == data.upper)) and not data.has_late_entry


def can_refute(data: Lifetimes, parameters: int) -> bool:
    """Do the data show more of a curve than so many parameters can always match?"""
    if np.any(data.time == data.upper):
        return True
    ages = np.unique([data.entry, data.time, data.upper])
    spans = np.count_nonzero(np.isfinite(ages)) - 1
    return bool(spans > parameters)


class Bootstrap:
    """What the checks of several families on one sample have in common."""

    def __init__(self, data: Lifetimes) -> None:
        # A survivor that never ran says nothing of any law.
        self.data = data = data.subset(data.event | (data.time > data.entry))
        self.study = SmallStudy(Plan(data))
        self.misfit = Misfit(data, self.study.size)

    def check(
        self, result: FitResult, n_resamples: int, rng: Seed, settle: float = 0
    ) -> HypothesisTestResult:
        """Test one fit to the sample.

        Given a level to ``settle``, stop after a quarter of the resamples if the rest
        could hardly change the verdict at that level.
        """
        data, family = self.data, type(result.dist)
        whole = Rows(data.time[None], data.upper[None], data.entry[None], None)
        observed = float(self.misfit(Unchecked(result.dist), whole)[0])
        free = len(result.params) - len(result.fixed)
        if observed < SLACK and not can_refute(data, free):
            raise ValueError(
                f"the {family.__name__} fit cannot be checked: it has a parameter for "
                "each age of inspection, and so matches the counts exactly"
            )
        rng, drawn = np.random.default_rng(rng), n_resamples // 4 if settle else 0
        simulated = self._simulate(result, drawn, rng)
        if not _is_plain(observed, simulated, settle):
            more = self._simulate(result, n_resamples - drawn, rng)
            simulated, drawn = np.append(simulated, more), n_resamples
        check_enough(result, len(simulated), drawn)
        return HypothesisTestResult(
            observed,
            resampled_pvalue(observed, simulated, "greater", SLACK),
            "parametric bootstrap",
            "greater",
            f"Goodness of fit of the {family.__name__} family",
            len(simulated),
        )

    def _simulate(
        self, result: FitResult, count: int, rng: np.random.Generator
    ) -> Array:
        """The statistics of those of ``count`` resamples that can be fitted."""
        found = [np.empty(0)]
        block = BLOCK_VALUES // len(self.study.units)
        for start in range(0, count, block):
            with np.errstate(all="ignore"):
                rows = self.study.simulate(result.dist, min(block, count - start), rng)
            rows = as_recorded(rows, self.misfit.rounding)
            if not len(rows.time):
                continue
            laws, fitted = refit(result, rows)
            distances = self.misfit(laws, rows)
            found.append(distances[fitted & ~np.isnan(distances)])
        return np.concatenate(found)


def _is_plain(observed: float, simulated: Array, level: float) -> bool:
    """Is the verdict so plain that more resamples are not worth drawing?

    Of 49 at the level 5%, that is if none is as large, or 5 are. Stopping there, and
    otherwise going on to 199, gives a size of 5.06%.
    """
    expected = level * (len(simulated) + 1)
    as_large = np.count_nonzero(simulated >= observed - SLACK)
    return expected > 2 and not 0 < as_large < 2 * expected
