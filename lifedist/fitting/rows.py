"""Fits to many samples that each have their own censoring, for simulations."""

from collections.abc import Iterator, Mapping

import numpy as np

from lifedist._numerics import Array, Seed
from lifedist.censoring import resample
from lifedist.distributions import Distribution
from lifedist.distributions.parameters import Family
from lifedist.fitting._model import Model, model_of
from lifedist.fitting._observations import Mask, Observations, Rows
from lifedist.fitting._search.estimates import estimate
from lifedist.fitting._search.surface import heights
from lifedist.fitting.exact import solve, solver_for
from lifedist.fitting.many_fits import ManyFits, unfitted
from lifedist.samples import Lifetimes

_BLOCK_ROWS = 2048
_BLOCK_VALUES = 2**20


def fit_rows(
    family: Family,
    time: Array,
    upper: Array | None = None,
    entry: Array | None = None,
    *,
    weight: Array | None = None,
    fixed: Mapping[str, float] | None = None,
    start: Mapping[str, float] | None = None,
) -> ManyFits:
    """Fit a family to each row. The data are not checked, and no row raises.

    Parameters
    ----------
    family : class
        Any family.
    time, upper, entry : array
        One sample a row, coded as in ``Lifetimes``.
    weight : array, optional
        The number of units that each entry stands for. 0 pads a short row.
    fixed : dict, optional
        Parameters to hold.
    start : dict, optional
        Climb from these parameters alone. This is quicker, and suits samples drawn
        from that very member.

    Returns
    -------
    ManyFits
        Where ``found`` is false, the parameters and the log-likelihood are those of
        the best point reached.
    """
    model = model_of(family, fixed)
    fits = unfitted(model, len(time))
    with np.errstate(all="ignore"):
        failed = _only_right_censored(time, upper, entry) if weight is None else None
        if failed is not None:
            _by_exact_solver(model, time, failed, start is None, fits)
        left = np.flatnonzero(~fits.found)
        step = max(1, min(_BLOCK_ROWS, _BLOCK_VALUES // time.shape[1]))
        for first in range(0, len(left), step):
            rows = left[first : first + step]
            tables = (None if t is None else t[rows] for t in (upper, entry, weight))
            _by_search(model, Observations.of(time[rows], *tables), start, fits, rows)
    return fits


def resampled_blocks(
    dist: Distribution, data: Lifetimes, count: int, rng: Seed
) -> Iterator[tuple[Array, Array, Array]]:
    """Samples from ``dist``, censored as ``data`` were, a bounded block at a time."""
    generator = np.random.default_rng(rng)
    step = max(1, _BLOCK_VALUES // 4 // len(data))
    for start in range(0, count, step):
        yield resample(dist, data, min(step, count - start), generator)


def _only_right_censored(
    time: Array, upper: Array | None, entry: Array | None
) -> Mask | None:
    """Which units failed, unless some were inspected or entered late."""
    if entry is not None and entry.any():
        return None
    if upper is None:
        return np.broadcast_to(True, time.shape)
    failed = upper == time
    # The exact solvers take no unit that was censored at time 0.
    return failed if np.all(failed | (np.isinf(upper) & (time > 0))) else None


def _by_exact_solver(
    model: Model, time: Array, failed: Mask, may_scan: bool, fits: ManyFits
) -> None:
    """Fill in the rows that an exact solver can take."""
    n = time.shape[1]
    failures = np.full(len(time), n) if failed.all() else failed.sum(axis=1)
    for d in np.unique(failures).tolist():
        solver = solver_for(model, n, d)
        if solver is None or (solver.scans and not may_scan):
            continue
        rows = np.flatnonzero(failures == d)
        x = time if len(rows) == len(time) else time[rows]
        if d < n:
            first, rest = x[failed[rows]], x[~failed[rows]]
            x = np.hstack([first.reshape(-1, d), rest.reshape(-1, n - d)])
        _store(fits, rows, *solve(model, solver, x, d))


def _by_search(
    model: Model,
    data: Observations,
    start: Mapping[str, float] | None,
    fits: ManyFits,
    rows: Rows,
) -> None:
    """Fill in ``rows``, whose samples are ``data``."""
    if not model.axes:
        loglik = heights(model, model.completed({}), data, np.arange(data.size))
        _store(fits, rows, {}, loglik[:, 0])
        return
    best = estimate(model, data, start)
    _store(fits, rows, best.params, best.loglik)
    fits.found[rows], fits.levels_off[rows] = best.found, best.levels_off


def _store(
    fits: ManyFits, rows: Rows, params: Mapping[str, Array], loglik: Array
) -> None:
    fits.loglik[rows], fits.found[rows] = loglik, np.isfinite(loglik)
    for name, values in params.items():
        fits.params[name][rows] = values
