"""The one Monte Carlo loop, and summaries that carry their Monte Carlo error."""

import inspect
import math
import os
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifedist._numerics import Array, Seed
from lifedist._progress import Progress
from lifedist._stopping import Stopping
from lifedist.distributions.base import Distribution, check_distribution
from lifedist.samples import (
    check_choice,
    check_count,
    check_numbers,
    check_parameter,
    refuse,
)

# Lifetimes in one block: 1 MB. Changing it changes every seeded result.
_BLOCK_VALUES = 2**17

Censor = Distribution | float | None


class _Population(NamedTuple):
    dist: Distribution
    n: int
    stopping: Stopping


def simulate(
    statistic: Callable[..., ArrayLike],
    dist: Distribution | Sequence[Distribution],
    n: int | Sequence[int],
    reps: int,
    *,
    censor: Censor | Sequence[Censor] = None,
    failures: int | Sequence[int | None] | None = None,
    rng: Seed = None,
    workers: int = 1,
    progress: bool | None = None,
) -> NDArray[Any]:
    """Draw ``reps`` samples of size ``n`` and return a statistic of each.

    Parameters
    ----------
    statistic : callable
        Takes a block of samples, one a row, each sorted. Returns one value, or one
        array of values, for each row. Blocks hold about 130,000 lifetimes, so
        memory does not grow with ``reps``, apart from the result. With ``censor``
        or ``failures`` it takes two blocks, ``(time, event)``. Each row is in order
        of time, and ``event`` is true where a unit failed.
    dist : Distribution, or a sequence of them
        The population. With several, ``statistic`` gets the blocks of each in
        turn, and ``n``, ``censor`` and ``failures`` may each be a sequence too.
    n : int
        The sample size.
    reps : int
        The number of replications.
    censor : Distribution or float, optional
        A law of the times at which units are withdrawn, each independently of its
        life (random censoring), or one time at which the test ends (type I). A
        sample may then have no failure.
    failures : int, optional
        End the test at this failure (type II), unless ``censor`` ends it sooner.
    rng : int or numpy.random.Generator, optional
        The seed.
    workers : int
        The number of processes; −1 is all there are. They are run by joblib, so
        inside ``joblib.parallel_config(backend="dask")`` they are a Dask cluster's.
        Each block has its own random stream, so the result does not depend on this,
        provided that ``statistic`` draws no random numbers of its own.
    progress : bool, optional
        Whether to show a progress bar. By default one appears after two seconds, in
        a notebook or a terminal.

    Examples
    --------
    >>> from lifedist import Exponential
    >>> least = simulate(lambda x: x[:, 0], Exponential(1), n=5, reps=10_000, rng=1)
    >>> average(least).agrees_with(1 / 5)
    True

    The share of units that fail before they are withdrawn:

    >>> def failed(time, event):
    ...     return event.mean(axis=1)
    >>> shares = simulate(failed, Exponential(3), 5, 999, censor=Exponential(1), rng=1)
    >>> average(shares).agrees_with(3 / 4)
    True
    """
    populations = _populations(dist, n, censor, failures)
    censored = censor is not None or failures is not None
    reps = check_count(reps, "reps")
    if workers != -1:
        workers = check_count(workers, "workers")
    if not callable(statistic):
        raise ValueError(f"statistic must be a function, not {statistic!r}")
    if censored:
        _check_takes_events(statistic, len(populations))

    entropy = np.random.default_rng(rng).integers(2**63, size=2).tolist()
    rows = max(1, _BLOCK_VALUES // sum(one.n for one in populations))
    starts = range(0, reps, rows)
    jobs = (
        (statistic, populations, censored, min(rows, reps - start), entropy, index)
        for index, start in enumerate(starts)
    )
    result = np.empty(0)
    # Closing the generator stops the workers, whatever interrupts the loop.
    with (
        closing(_run(jobs, workers)) as blocks,
        closing(Progress(reps, progress)) as bar,
    ):
        for start, block in zip(starts, blocks, strict=True):
            if start == 0:
                result = np.empty((reps, *block.shape[1:]), block.dtype)
            if not np.can_cast(block.dtype, result.dtype):
                result = result.astype(np.result_type(block, result))
            result[start : start + rows] = block
            bar.advance(len(block))
    return result


def _run(
    jobs: Iterable[tuple[Any, ...]], workers: int
) -> Generator[NDArray[Any], None, None]:
    """The blocks' results, in order."""
    if workers == 1:
        return (_block(*job) for job in jobs)
    from joblib import Parallel, delayed

    run = Parallel(n_jobs=workers, return_as="generator")
    return run(delayed(_block)(*job) for job in jobs)


def _populations(dist: Any, n: Any, censor: Any, failures: Any) -> list[_Population]:
    dists = list(dist) if isinstance(dist, Sequence) else [dist]

    def one_each(given: Any, name: str, what: str) -> list[Any]:
        several = isinstance(given, Sequence) and not isinstance(given, str)
        values = list(given) if several else [given] * len(dists)
        if not dists or len(values) != len(dists):
            raise ValueError(
                f"dist names {len(dists)} populations and {name} gives {len(values)} "
                f"{what}s: give at least one population, and one {what} for each"
            )
        return values

    sizes = [check_count(size, "n") for size in one_each(n, "n", "size")]
    censors = one_each(censor, "censor", "value")
    stoppings = map(
        Stopping.checked, censors, one_each(failures, "failures", "count"), sizes
    )
    return [
        _Population(check_distribution(one, "dist"), size, stopping)
        for one, size, stopping in zip(dists, sizes, stoppings, strict=True)
    ]


def _check_takes_events(statistic: Callable[..., ArrayLike], populations: int) -> None:
    try:
        signature = inspect.signature(statistic)
    except ValueError:  # some compiled functions have none
        return
    try:
        signature.bind(*["time", "event"] * populations)
    except TypeError:
        raise ValueError(
            "with censor or failures, statistic must take (time, event) for each "
            f"population, but it takes ({', '.join(signature.parameters)})"
        ) from None


def _block(
    statistic: Callable[..., ArrayLike],
    populations: list[_Population],
    censored: bool,
    rows: int,
    entropy: list[int],
    index: int,
) -> NDArray[Any]:
    rng = np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=(index,)))
    samples: list[NDArray[Any]] = []
    for dist, n, stopping in populations:
        if censored:
            samples += stopping.draw(dist, rows, n, rng)
        else:
            samples.append(dist._sorted_rvs(rows, n, rng))
    values = np.asarray(statistic(*samples))
    if values.shape[:1] != (rows,):
        raise ValueError(
            f"statistic must return one result for each of the {rows} rows it is "
            f"given, but it returned shape {values.shape}: is axis=1 missing?"
        )
    return values


def study_size(reduced: int, paper: int) -> int:
    """Choose a number of replications by the variable ``LIFEDIST_SIZE``.

    It is ``reduced`` (the default) or ``paper``.
    """
    sizes = {"reduced": reduced, "paper": paper}
    chosen = os.environ.get("LIFEDIST_SIZE") or "reduced"
    return check_count(sizes[check_choice(chosen, "LIFEDIST_SIZE", sizes)], chosen)


@dataclass(frozen=True)
class Estimate:
    """A simulated value and its Monte Carlo standard error.

    Examples
    --------
    >>> print(Estimate(0.05123, 0.00218))
    0.0512 ± 0.0022
    >>> f"{Estimate(0.05123, 0.00218):.3f}"
    '0.051 ± 0.002'
    """

    value: float
    error: float

    def __format__(self, spec: str) -> str:
        if not spec:  # two significant digits of the error
            known = 0 < self.error < math.inf
            digits = 1 - math.floor(math.log10(self.error)) if known else 4
            spec = f".{min(max(digits, 0), 10)}f"
        return f"{self.value:{spec}} ± {self.error:{spec}}"

    def __repr__(self) -> str:
        return format(self)

    def agrees_with(self, other: "float | Estimate", errors: float = 4) -> bool:
        """Is ``other`` within so many standard errors, its own included?"""
        if not isinstance(other, Estimate):
            other = Estimate(float(other), 0.0)
        allowed = errors * math.hypot(self.error, other.error)
        return bool(abs(self.value - other.value) <= allowed)


def average(values: ArrayLike) -> Estimate:
    """The mean of simulated values."""
    x = _replications(values, "values")
    refuse(np.isinf(x), "values", "is infinite")
    return Estimate(float(x.mean()), float(x.std(ddof=1) / np.sqrt(len(x))))


def proportion(hits: ArrayLike) -> Estimate:
    """The share of replications that are true, such as a test's size or power.

    The error is the binomial one. If none or all are true it is taken as though one
    were not, since a simulation cannot show that something never happens.
    """
    flags = np.asarray(hits)
    x = _replications(flags.astype(float) if flags.dtype == bool else hits, "hits")
    refuse((x != 0) & (x != 1), "hits", "is neither true nor false", x)
    p = np.clip(x.mean(), 1 / len(x), 1 - 1 / len(x))
    return Estimate(float(x.mean()), float(np.sqrt(p * (1 - p) / len(x))))


def percentile(values: ArrayLike, q: float) -> Estimate:
    """The point below which a fraction ``q`` of the simulated values lie.

    The error is a quarter of the distance between the percentiles two binomial
    standard errors either side. It needs no density, and is 0 inside an atom. It is
    rough when fewer than about ten values lie beyond the percentile.
    """
    x = _replications(values, "values")
    q = check_parameter(q, "q", below=1)
    reach = 2 * np.sqrt(q * (1 - q) / len(x))
    below, above = max(q - reach, 0), min(q + reach, 1)
    low, middle, high = np.quantile(x, [below, q, above])
    return Estimate(float(middle), float((high - low) / (above - below) * reach / 2))


def power(
    null: ArrayLike, alternative: ArrayLike, level: float = 0.05, tail: str = "upper"
) -> Estimate:
    """The power of a test whose critical value is itself simulated.

    ``null`` and ``alternative`` are independent simulations of the statistic. The
    test rejects strictly beyond the critical value, in the ``"upper"`` or
    ``"lower"`` tail. The error includes that of the critical value. It holds for a
    continuous statistic, so break a discrete one's ties with a tiny random number.
    """
    sign = 1 if check_choice(tail, "tail", ("upper", "lower")) == "upper" else -1
    level = check_parameter(level, "level", below=1)
    critical = percentile(sign * _replications(null, "null"), 1 - level)
    x = sign * _replications(alternative, "alternative")
    rejected = proportion(x > critical.value)
    return Estimate(rejected.value, math.hypot(rejected.error, share_near(x, critical)))


def share_near(values: Array, critical: Estimate) -> float:
    """The share of values that change sides as ``critical`` moves by its error."""
    near = abs(values - critical.value) < 2 * critical.error
    return np.count_nonzero(near) / len(values) / 4


def _replications(values: ArrayLike, name: str) -> Array:
    x = check_numbers(values, name)
    if x.ndim != 1 or len(x) < 2:
        raise ValueError(
            f"{name} must be a vector of at least 2 replications, "
            f"but its shape is {x.shape}"
        )
    return x
