"""Exact solvers: short cuts to the answer that the general maximiser would give."""

import numpy as np

from lifedist import distributions
from lifedist._numerics import Array
from lifedist.distributions.parameters import Params
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Ages, Observations
from lifedist.fitting._search.condense import LARGE
from lifedist.fitting._search.surface import heights
from lifedist.fitting.exact.compound_rayleigh import COMPOUND_RAYLEIGH
from lifedist.fitting.exact.exponential_lindley import EXPONENTIAL_LINDLEY
from lifedist.fitting.exact.linear_failure_rate import LINEAR_FAILURE_RATE
from lifedist.fitting.exact.one_parameter import EXPONENTIAL, LINDLEY, RAYLEIGH
from lifedist.fitting.exact.solver import Solver
from lifedist.fitting.exact.weibull import WEIBULL
from lifedist.samples import Lifetimes

_SOLVERS: dict[type, Solver] = {
    distributions.Exponential: EXPONENTIAL,
    distributions.Rayleigh: RAYLEIGH,
    distributions.Weibull: WEIBULL,
    distributions.LinearFailureRate: LINEAR_FAILURE_RATE,
    distributions.Lindley: LINDLEY,
    distributions.ExponentialLindley: EXPONENTIAL_LINDLEY,
    distributions.CompoundRayleigh: COMPOUND_RAYLEIGH,
}
_BLOCK_VALUES = 2**16  # keeps the working arrays small however many rows there are


def solver_for(model: Model, n: int, d: int) -> Solver | None:
    """The short cut for d failures and n − d survivors, if there is one."""
    solver = _SOLVERS.get(model.family)
    if solver is None or model.held or d == 0:
        return None
    if (d < n and not solver.censored) or (n > LARGE and solver.scans):
        return None
    return solver


def solve_one(model: Model, data: Lifetimes) -> dict[str, float] | None:
    """The estimates for one sample, if a solver can take it."""
    d = int(np.count_nonzero(data.event))
    solver = solver_for(model, len(data), d)
    if solver is None or data.has_intervals or data.has_late_entry:
        return None
    x = data.time
    if d < len(x):  # a unit censored at time 0 adds nothing to the likelihood
        x = np.append(x[data.event], x[~data.event & (x > 0)])
    if solver.single is not None and 1e-100 < x.max() < 1e100:
        return solver.single(x, d)
    params, loglik = solve(model, solver, x[None], d)
    return None if np.isnan(loglik[0]) else {k: float(params[k][0]) for k in params}


def solve(model: Model, solver: Solver, x: Array, d: int) -> tuple[Params, Array]:
    """The estimates and log-likelihood of each row, whose first d times are failures.

    They are NaN for a row that the solver cannot take.
    """
    params = {name: np.full(len(x), np.nan) for name in model.axes}
    loglik = np.full(len(x), np.nan)
    usable = np.arange(len(x))
    if solver.needs_spread:
        usable = usable[x[:, :d].min(axis=1) < x.max(axis=1)]
    if solver.scans:  # a scan of times that span 30 decades would overflow
        usable = usable[x.max(axis=1) < 1e30 * x.min(axis=1)]
    step = max(1, _BLOCK_VALUES // x.shape[1])
    for start in range(0, len(usable), step):
        block = usable[start : start + step]
        table = x[block]
        rows, peaks = solver.peaks(table, d)
        kinds = {"failed": Ages(table[:, :d])}
        if d < x.shape[1]:
            kinds["survived"] = Ages(table[:, d:])
        columns = {name: values[:, None] for name, values in peaks.items()}
        data = Observations(len(table), kinds)
        reached = heights(model, columns, data, rows)[:, 0]
        order = np.lexsort((-reached, rows))  # by row, its highest peak first
        best = order[np.diff(rows[order], prepend=-1) > 0]
        loglik[block] = reached[best]
        for name, values in peaks.items():
            params[name][block] = values[best]
    loglik[~np.isfinite([loglik, *params.values()]).all(axis=0)] = np.nan
    return params, loglik
