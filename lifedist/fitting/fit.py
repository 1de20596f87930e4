"""Maximum likelihood fits, one sample or many at a time."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from lifedist._checks import refuse_masked
from lifedist._numerics import Array
from lifedist.distributions import Distribution
from lifedist.distributions.batch import Unchecked
from lifedist.distributions.parameters import fitted_member, lawful
from lifedist.fitting._model import Model, model_of
from lifedist.fitting._observations import Mask, Observations
from lifedist.fitting._search.diagnosis import NoMaximumError, diagnosis, why_no_zeros
from lifedist.fitting._search.estimates import estimate
from lifedist.fitting._search.summits import AGREEMENT
from lifedist.fitting._support import meeting
from lifedist.fitting.exact import solve_one
from lifedist.fitting.likelihood import log_likelihood
from lifedist.fitting.many_fits import ManyFits, unfitted
from lifedist.fitting.results import FitResult
from lifedist.fitting.rows import fit_rows
from lifedist.samples import (
    Lifetimes,
    check_censored,
    check_choice,
    check_lifetimes,
    refuse,
)

_FEW = 3  # with more parameters, a likelihood too often has a peak that is hard to find
_BLOCK_VALUES = 2**17  # so that memory does not grow with the number of samples


def fit(
    family: type[Distribution],
    time: ArrayLike | Lifetimes,
    event: ArrayLike | None = None,
    *,
    fixed: Mapping[str, float] | None = None,
) -> FitResult:
    """Fit a family to lifetimes by maximum likelihood.

    It needs no starting values, and a family that is closed under scale gets the
    same fit in any unit of time. If the maximum lies on the edge of the family,
    that parameter is exactly at the end of its range, and ``at_boundary`` is true.

    Parameters
    ----------
    family : class
        A family of the package, one made by ``family``, or your own subclass of
        ``Distribution``. At most six of its parameters may be free.
    time : array_like, Lifetimes or scipy.stats.CensoredData
        The lifetimes, at least as many as there are free parameters. ``Lifetimes``
        can carry left and interval censoring, and late entry.
    event : array_like of bool, optional
        True for a failure, false for a unit that was still working.
    fixed : dict, optional
        Parameters to hold at known values, such as ``{"shape": 2}``.

    Raises
    ------
    NoMaximumError
        If the likelihood rises towards a limiting family, or is unbounded: it says
        which parameters run off. Also if only a combination of the parameters is
        identified. It is a ``ValueError``.
    ValueError
        For bad input.

    Notes
    -----
    What "global" means here. For the exponential, Rayleigh, Weibull, linear failure
    rate, lognormal and log-logistic families the likelihood has only one peak, unless
    units entered late. In general no method can promise the highest. This one tries
    members of every shape, climbs from the best in several parts of the family, and
    checks that the likelihood falls on all sides of the highest point reached. So
    the result is a true local maximum, and higher than all else that was seen, limits
    included. A narrow peak far from every start can be missed. A family with a
    threshold, or with a part that can pile up on one lifetime, has a spike of infinite
    likelihood there for any data. The result is then the highest ordinary peak, which
    papers give as the estimate, and its ``notes`` say that the spike exists.

    Examples
    --------
    >>> from lifedist import LinearFailureRate, Weibull
    >>> result = fit(LinearFailureRate, [1, 2, 2, 4])
    >>> result.params["a"], round(result.params["b"], 6), result.at_boundary
    (0.0, 0.32, True)
    >>> round(fit(Weibull, [1, 2, 2, 4], fixed={"shape": 2}).params["scale"], 6)
    2.5
    """
    model = model_of(family, fixed)
    purpose, size = f"the {model.name} fit", len(model.axes)
    data = check_lifetimes(time, event, purpose=purpose, min_size=size)
    if np.count_nonzero(data.time) < len(data):
        check_lifetimes(data, purpose=purpose, why_no_zeros=why_no_zeros(model))
    return _fitted(model, data, "time")


def fit_many(
    family: type[Distribution],
    samples: ArrayLike,
    *,
    event: ArrayLike | None = None,
    fixed: Mapping[str, float] | None = None,
    no_maximum: str = "raise",
) -> ManyFits:
    """Fit a family to each row of a two-dimensional array, all at once.

    It is the search that ``fit`` makes first. With four parameters or more ``fit``
    looks harder, and in a row here and there it finds something higher.

    Parameters
    ----------
    family, fixed
        As in ``fit``.
    samples : array_like
        One sample a row.
    event : array_like of bool, optional
        Of the same shape: true for a failure, false for a unit that was still working.
    no_maximum : {"raise", "nan"}
        What to do if a sample has no maximum: raise the error that ``fit`` would, or
        give that row NaN and mark it in ``found``.

    Examples
    --------
    >>> from lifedist import Exponential
    >>> fit_many(Exponential, [[1, 3], [2, 8]]).params
    {'rate': array([0.5, 0.2])}
    >>> fit_many(Exponential, [[1, 3], [2, 8]], event=[[1, 0], [1, 1]]).params
    {'rate': array([0.25, 0.2 ])}
    """
    model = model_of(family, fixed)
    check_choice(no_maximum, "no_maximum", ("raise", "nan"))
    purpose, size = f"the {model.name} fit", len(model.axes)
    x, _ = check_censored(
        samples, purpose=purpose, name="samples", ndim=2, min_size=size
    )
    failed = _events(event, x)
    if x.min() == 0 and (why := why_no_zeros(model)):
        refuse((x == 0) & failed, "samples", f"is zero, which {purpose} refuses: {why}")
    fits = unfitted(model, len(x))
    step = max(1, _BLOCK_VALUES // x.shape[1])
    for start in range(0, len(x), step):
        rows = slice(start, start + step)
        upper = None if event is None else np.where(failed[rows], x[rows], np.inf)
        block = fit_rows(family, x[rows], upper, fixed=fixed)
        for name, values in block.params.items():
            fits.params[name][rows] = values
        fits.loglik[rows], fits.levels_off[rows] = block.loglik, block.levels_off
        # A formula may be no lifetime law where it fits best.
        peaks = {name: values[block.found] for name, values in block.params.items()}
        fits.found[rows][block.found] = lawful(family, peaks)

    missing = np.flatnonzero(~fits.found)
    if no_maximum == "nan":
        for values in (fits.loglik, *fits.params.values()):
            values[missing] = np.nan
        return fits
    for row in missing:
        try:
            alone = _fitted(model, Lifetimes(x[row], failed[row]), f"samples[{row}]")
        except NoMaximumError as error:
            error.args = (
                f"{error}. That is samples[{row}], the first of {len(missing)} without "
                'a maximum: no_maximum="nan" marks them instead',
            )
            raise
        # The harder search has found a maximum after all.
        fits.loglik[row], fits.found[row] = alone.loglik, True
        for name, value in alone.params.items():
            fits.params[name][row] = value
    return fits


def _fitted(model: Model, data: Lifetimes, name: str) -> FitResult:
    """By an exact solver if there is one, and otherwise by the search."""
    sample = Observations.of_one(data)
    with np.errstate(all="ignore"):
        params = solve_one(model, data) if model.axes else {}
        if params is not None:
            return _result(model, params, data, sample, name)

        # A quick search will do, if the careful likelihood agrees with it at its peak.
        if len(model.axes) <= _FEW:
            best = estimate(model, sample, confirm=False)
            if best.found[0]:
                with suppress(ValueError):
                    result = _result(model, best.first, data, sample, name)
                    if abs(result.loglik - best.loglik[0]) < AGREEMENT:
                        return result

        best = estimate(model, sample, effort=3 * max(1, len(model.axes) - 2))
        if best.found[0]:
            return _result(model, best.first, data, sample, name)
        if best.overflowed[0]:
            raise ValueError(
                f"{name} is too large or too small for the estimates to be held as "
                "floating-point numbers: change the unit of time"
            )
        supremum = float(best.loglik[0]) if best.levels_off[0] else np.nan
        raise meeting(best.summits, data) or diagnosis(best.summits, name, supremum)


def _result(
    model: Model,
    params: dict[str, float],
    data: Lifetimes,
    sample: Observations,
    name: str,
) -> FitResult:
    """Make the member with these estimates, and work out its likelihood with care."""
    try:
        dist = fitted_member(model.family, params | dict(model.held))
    except ValueError as error:
        raise NoMaximumError(
            f"no maximum exists among the {model.name} laws: the likelihood is highest "
            f"where the formula is no lifetime law ({error}). Narrow the range of a "
            "parameter, or hold it with fixed="
        ) from None
    loglik = log_likelihood(Unchecked(dist), sample).item()
    if not loglik > -np.inf:
        raise ValueError(
            f"{name} is impossible under {dist!r}: its likelihood is 0. Is a time "
            "outside the support?"
        )
    return FitResult(dist, loglik, data, model, params)


def _events(event: ArrayLike | None, samples: Array) -> Mask:
    """Which entries of a table of samples are failures."""
    if event is None:
        return np.broadcast_to(True, samples.shape)
    refuse_masked(event, "event")
    flags = np.asarray(event)
    if flags.shape != samples.shape:
        raise ValueError(
            f"event must have the shape of samples, {samples.shape}, not {flags.shape}"
        )
    if flags.dtype != bool:
        neither = (flags != 0) & (flags != 1)
        refuse(neither, "event", "is neither 1 (failed) nor 0 (censored)", flags)
    return flags.astype(bool, copy=False)
