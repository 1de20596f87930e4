"""Calling a statistic that the reader wrote, and catching its likely faults."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifedist._numerics import Array
from lifedist._stopping import Events, Stopping
from lifedist.distributions import Distribution, Exponential

Statistic = Callable[..., ArrayLike]
Blocks = list[NDArray[Any]]  # the rows, and their events if they are censored

_HOW = "It is given sorted samples as the rows of an array"


def evaluate(
    statistic: Statistic,
    rows: Array,
    event: Events | None = None,
    *,
    name: str = "statistic",
) -> Array:
    """One finite number for each row. The statistic may overwrite what it is given."""
    blocks: Blocks = [rows] if event is None else [rows, event]
    protected = [block.view() for block in blocks]
    for block in protected:
        block.flags.writeable = False
    try:
        result = statistic(*protected)
    except Exception:  # it may want to write; any other fault will come up again
        result = None
    if result is None:
        result = _on_a_copy(statistic, blocks, name)
    values = np.asarray(result)
    if values.shape != rows.shape[:1] or values.dtype.kind not in "biuf":
        raise ValueError(
            f"{name} must return one real number for each of its {len(rows)} rows, but "
            f"it returned {values.dtype} of shape {values.shape}. {_HOW}: is axis=1 "
            "missing?"
        )
    finite = np.isfinite(values)
    if not finite.all():
        row = np.argmin(finite)
        failed = "" if event is None else f", of which {event[row].sum()} are failures"
        raise ValueError(
            f"{name} is {values[row]} for a sample of {rows.shape[1]} lifetimes that "
            f"run from {rows[row, 0]:g} to {rows[row, -1]:g}{failed}"
        )
    return values.astype(float, copy=False)


def _on_a_copy(statistic: Statistic, blocks: Blocks, name: str) -> ArrayLike:
    try:
        return statistic(*(block.copy() for block in blocks))
    except (ValueError, TypeError, IndexError) as error:
        events = " and their events, as (time, event)" if len(blocks) > 1 else ""
        raise ValueError(
            f"{name} failed on an array of shape {blocks[0].shape}: {error}. "
            f"{_HOW}{events}, and must return one number for each row"
        ) from error


def check_statistic(
    statistic: Statistic,
    dist: Distribution,
    n: int,
    name: str = "statistic",
    stopping: Stopping | None = None,
) -> None:
    """Refuse a statistic whose value for one row depends on the other rows."""
    if not callable(statistic):
        raise ValueError(f"{name} must be a function, not {statistic!r}")
    blocks = _trial_samples(dist, n, stopping)
    together = evaluate(statistic, *blocks, name=name)
    apart = [
        evaluate(statistic, *(block[part] for block in blocks), name=name)
        for part in (slice(1), slice(1, None))
    ]
    if not _close(together, np.concatenate(apart)):
        raise ValueError(
            f"{name} gives a sample one value when alone and another among other "
            f"samples. {_HOW}: is axis=1 missing from a sum or a mean?"
        )


def check_scale_free(
    statistic: Statistic,
    n: int,
    name: str = "statistic",
    mean: float = 1,
    stopping: Stopping | None = None,
) -> None:
    """Refuse, too, a statistic that changes with the unit, near 1 or near ``mean``."""
    check_statistic(statistic, Exponential(1), n, name, stopping)
    rows, *event = _trial_samples(Exponential(1), n, stopping)
    original = evaluate(statistic, rows, *event, name=name)
    for factor in (60, 1 / 24, mean):
        changed = evaluate(statistic, factor * rows, *event, name=name)
        if not _close(original, changed):
            row = np.argmax(abs(changed - original))
            raise ValueError(
                f"{name} depends on the unit of time: multiplying a sample by "
                f"{factor:g} took it from {original[row]:.6g} to {changed[row]:.6g}. "
                "Its null law would depend on the unknown rate. Divide each sample "
                "by its mean first"
            )


def _trial_samples(dist: Distribution, n: int, stopping: Stopping | None) -> Blocks:
    # A number of rows other than n shows up a wrong axis.
    rows, rng = 17 if n == 16 else 16, np.random.default_rng(0)
    if stopping is None:
        return [np.sort(dist.rvs((rows, n), rng))]
    return list(stopping.draw(dist, rows, n, rng))


def _close(first: Array, second: Array) -> bool:
    """Do they differ by no more than rounding, or a tiny share of their spread?"""
    return np.allclose(first, second, rtol=1e-9, atol=1e-4 * first.std())
