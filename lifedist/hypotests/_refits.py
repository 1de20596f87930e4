"""Samples drawn from a fit, made ready to be measured as the data were."""

import numpy as np
from numpy.typing import NDArray

from lifedist.distributions.base import is_built_in
from lifedist.distributions.parametric import Batch
from lifedist.fitting import FitResult
from lifedist.fitting.rows import fit_rows
from lifedist.hypotests._small_study import Rows

BLOCK_VALUES = 2**16  # the lifetimes that are drawn at one time
SLACK = 1e-5  # statistics that differ by less are equal


def as_recorded(rows: Rows, step: float) -> Rows:
    """Round the failures to ``step``, unless it is 0.

    Rows in which a life overflowed to infinity, or underflowed to 0, are left out.
    """
    time, upper = rows.time, rows.upper
    if step:
        rounded = np.maximum(np.round(time / step), 1) * step
        rounded, seen = np.maximum(rounded, rows.entry), time == upper
        time, upper = np.where(seen, rounded, time), np.where(seen, rounded, upper)
    usable = np.all(np.isfinite(time) & (upper > 0), axis=1)
    weight = None if rows.weight is None else rows.weight[usable]
    return Rows(time[usable], upper[usable], rows.entry[usable], weight)


def refit(result: FitResult, rows: Rows) -> tuple[Batch, NDArray[np.bool_]]:
    """The same family fitted to each row, and which rows could be fitted.

    Where the likelihood levels off, the law is the last one on the way to its limit.
    """
    family = type(result.dist)
    # A short climb from the fit serves our own families. Any other may well have two
    # peaks, and stopping on the lower one would make the p-value too large.
    start = result.params if is_built_in(family) else None
    refits = fit_rows(
        family,
        rows.time,
        rows.upper,
        rows.entry,
        weight=rows.weight,
        fixed=result.fixed,
        start=start,
    )
    params = {name: value[:, None] for name, value in refits.params.items()}
    return Batch(family, params), np.isfinite(refits.loglik)


def check_enough(result: FitResult, fitted: int, drawn: int) -> None:
    """Refuse a p-value that would rest on a small part of the resamples."""
    if fitted <= drawn / 4:
        raise ValueError(
            f"the {type(result.dist).__name__} fit cannot be checked: most samples "
            "drawn from it cannot be fitted"
        )
