"""Fit several families to one sample, and check each fit."""

from collections.abc import Iterable, Mapping
from contextlib import closing

import numpy as np
from numpy.typing import ArrayLike

from lifedist._numerics import Seed
from lifedist._progress import Progress
from lifedist.comparison.table import Comparison, Rival
from lifedist.distributions import Distribution
from lifedist.distributions.parametric import Family, parameter_ranges
from lifedist.fitting import FitResult, fit
from lifedist.hypotests.distances import distance, distance_tests
from lifedist.hypotests.goodness import Bootstrap, is_complete
from lifedist.hypotests.result import HypothesisTestResult
from lifedist.samples import Lifetimes, check_count, check_lifetimes

_PRINTED = ("ks", "a_star", "w_star")


def compare(
    families: Iterable[type[Distribution]] | Mapping[str, type[Distribution]],
    time: ArrayLike | Lifetimes,
    event: ArrayLike | None = None,
    *,
    n_resamples: int = 199,
    rng: Seed = None,
) -> Comparison:
    """Make the table of rival families that a paper on a new law prints.

    It has each family's estimates and standard errors, log-likelihood, AIC and BIC,
    with the least AIC first. For a complete sample it has the Kolmogorov-Smirnov
    distance D, and Chen and Balakrishnan's A* and W*. For any other it has the default
    statistic of ``goodness_of_fit``. Every p-value allows for the fitting, as that
    function's does, so it is usually smaller than a paper's. A family that cannot be
    fitted keeps its row, with the reason. In a notebook or a terminal, long work shows
    its progress.

    Parameters
    ----------
    families : list of classes, or dict
        The rivals. A dict gives them names of your own.
    time, event
        As for ``fit``.
    n_resamples : int
        The number of samples that are drawn from each fit, and fitted again. With 0
        there are no p-values.
    rng : int or numpy.random.Generator, optional
        The seed. One rival's p-values do not depend on who the others are.

    Examples
    --------
    >>> from lifedist import Exponential, Gamma, Weibull, datasets
    >>> table = compare([Exponential, Weibull, Gamma], datasets.load("bearings"), rng=0)
    >>> list(table.fits)
    ['Gamma', 'Weibull', 'Exponential']
    >>> table.rivals["Exponential"].pvalues["ks"]
    0.005
    """
    named = _named(families)
    data = check_lifetimes(time, event, purpose="a comparison of families")
    n_resamples = check_count(n_resamples, "n_resamples", minimum=0)
    seed = int(np.random.default_rng(rng).integers(2**63))

    rivals = {}
    with closing(Progress(len(named) * n_resamples, None)) as bar:
        for name, family in named.items():
            rivals[name] = _rival(family, data, n_resamples, seed, bar)
    ranked = sorted(rivals.items(), key=lambda item: _aic(item[1]))
    return Comparison(dict(ranked), data, n_resamples)


def _named(families: Iterable[Family] | Mapping[str, Family]) -> dict[str, Family]:
    if isinstance(families, str) or not isinstance(families, Iterable):
        raise ValueError(
            "families must be a list of families, such as [Weibull, Gamma], "
            f"not {families!r}"
        )
    given = list(families.values() if isinstance(families, Mapping) else families)
    if not given:
        raise ValueError("families is empty: give at least one")
    for family in given:
        parameter_ranges(family)  # which refuses anything but a family
    names = [family.__name__ for family in given]
    if isinstance(families, Mapping):
        names = [str(name) for name in families]
    for name in names:
        if names.count(name) > 1:
            raise ValueError(
                f"two of the families are called {name!r}: give a dict, with a "
                "different name for each"
            )
    return dict(zip(names, given, strict=True))


def _aic(rival: Rival) -> float:
    return np.inf if rival.fit is None else rival.fit.aic


def _rival(
    family: Family, data: Lifetimes, n_resamples: int, seed: int, bar: Progress
) -> Rival:
    size = len(parameter_ranges(family))
    try:
        result = fit(family, data)
    except ValueError as error:
        bar.advance(n_resamples)
        return Rival(size, None, notes=[str(error)])

    rival = Rival(size, result, notes=list(result.notes))
    try:
        if is_complete(data):
            _check_by_distances(rival, result, n_resamples, seed, bar)
        else:
            _check_by_misfit(rival, result, n_resamples, seed)
            bar.advance(n_resamples)
    except ValueError as error:
        rival.notes.append(str(error))
    return rival


def _check_by_distances(
    rival: Rival, result: FitResult, n_resamples: int, seed: int, bar: Progress
) -> None:
    for name in _PRINTED:
        try:
            rival.statistics[name] = distance(result, name)
        except ValueError as error:
            rival.notes.append(str(error))
    if n_resamples:
        tests = distance_tests(result, list(rival.statistics), n_resamples, seed, bar)
        _record(rival, tests, n_resamples)


def _check_by_misfit(
    rival: Rival, result: FitResult, n_resamples: int, seed: int
) -> None:
    if n_resamples:
        test = Bootstrap(result.data).check(result, n_resamples, seed)
        rival.statistics["misfit"] = test.statistic
        _record(rival, {"misfit": test}, n_resamples)


def _record(rival: Rival, tests: dict[str, HypothesisTestResult], drawn: int) -> None:
    """Keep the p-values, and say if they rest on fewer resamples than were drawn."""
    rival.pvalues.update({name: test.pvalue for name, test in tests.items()})
    used = min((test.n_resamples or 0 for test in tests.values()), default=drawn)
    if used < drawn:
        rival.notes.append(
            f"{drawn - used:,} of the {drawn:,} resamples could not be fitted or "
            "measured, and were left out"
        )
