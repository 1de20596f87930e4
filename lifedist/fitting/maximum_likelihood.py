"""Maximum likelihood fits, one sample or many at a time."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from lifedist._numerics import Array
from lifedist.distributions import Distribution
from lifedist.distributions.parametric import lawful
from lifedist.fitting._diagnosis import NoMaximumError, diagnosis, why_no_zeros
from lifedist.fitting._exact import solve, solver_for
from lifedist.fitting._general import estimate
from lifedist.fitting._likelihood import log_likelihood
from lifedist.fitting._model import Model, model_of
from lifedist.fitting._observations import Observations
from lifedist.fitting._quick import short_cuts
from lifedist.fitting._support import meeting
from lifedist.fitting.many_fits import ManyFits
from lifedist.fitting.results import FitResult
from lifedist.fitting.rows import fit_rows
from lifedist.samples import Lifetimes, check_censored, check_choice, check_lifetimes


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
    that parameter is exactly 0 and ``at_boundary`` is true.

    Parameters
    ----------
    family : class
        A family of the package, one made by ``family``, or your own subclass of
        ``Distribution``. At most four of its parameters may be free.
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
    members of every shape, climbs from the best in each part of the family, and
    checks that the likelihood falls on all sides of the highest point reached. So
    the result is a true local maximum, and higher than all else that was seen, limits
    included. A narrow peak far from every start can be missed. A family with a
    threshold, or with a part that can pile up on one lifetime, has a spike of infinite
    likelihood there for any data. If a climb goes up that spike, the error says so. If
    none does, the result is the peak beside it, which papers give as the estimate.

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
    purpose, size = f"the {model.name} fit", len(model.ranges)
    data = check_lifetimes(time, event, purpose=purpose, min_size=size)
    if np.count_nonzero(data.time) < len(data):
        check_lifetimes(data, purpose=purpose, why_no_zeros=why_no_zeros(model))
    return _fitted(model, data, "time")


def fit_many(
    family: type[Distribution],
    samples: ArrayLike,
    *,
    fixed: Mapping[str, float] | None = None,
    no_maximum: str = "raise",
) -> ManyFits:
    """Fit a family to each row of a two-dimensional array, all at once.

    The samples are complete. Each row gets the answer that ``fit`` would give it.

    Parameters
    ----------
    family, fixed
        As in ``fit``.
    samples : array_like
        One sample a row.
    no_maximum : {"raise", "nan"}
        What to do if a sample has no maximum: raise the error that ``fit`` would, or
        give that row NaN and mark it in ``found``.

    Examples
    --------
    >>> from lifedist import Exponential
    >>> fit_many(Exponential, [[1, 3], [2, 8]]).params
    {'rate': array([0.5, 0.2])}
    """
    model = model_of(family, fixed)
    check_choice(no_maximum, "no_maximum", ("raise", "nan"))
    purpose, size = f"the {model.name} fit", len(model.ranges)
    x, _ = check_censored(
        samples, purpose=purpose, name="samples", ndim=2, min_size=size
    )
    if x.min() == 0:
        why = why_no_zeros(model)
        check_censored(x, purpose=purpose, name="samples", ndim=2, why_no_zeros=why)
    fits = fit_rows(family, x, fixed=fixed)
    if not model.is_built_in:  # a formula may be no lifetime law where it fits best
        fits.found[:] &= lawful(family, fits.params)
    missing = np.flatnonzero(~fits.found)
    if no_maximum == "nan":
        for values in (fits.loglik, *fits.params.values()):
            values[missing] = np.nan
        return fits
    for row in missing:
        try:
            alone = _fitted(model, Lifetimes(x[row]), f"samples[{row}]")
        except NoMaximumError as error:
            error.args = (
                f"{error}. That is samples[{row}], the first of {len(missing)} without "
                'a maximum: no_maximum="nan" marks them instead',
            )
            raise
        # On the very brink of having no maximum, rounding can decide either way.
        fits.loglik[row], fits.found[row] = alone.loglik, True
        for name, value in alone.params.items():
            fits.params[name][row] = value
    return fits


def _fitted(model: Model, data: Lifetimes, name: str) -> FitResult:
    with np.errstate(all="ignore"):
        params, loglik = _by_short_cut(model, data) or _by_search(model, data, name)
    try:
        dist = model.family(**params, **dict(model.held))
    except ValueError as error:
        raise NoMaximumError(
            f"no maximum exists among the {model.name} laws: the likelihood is highest "
            f"where the formula is no lifetime law ({error}). Narrow the range of a "
            "parameter, or hold it with fixed="
        ) from None
    return FitResult(dist, float(loglik), data, model, params)


def _by_short_cut(
    model: Model, data: Lifetimes
) -> tuple[dict[str, float], float] | None:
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
    return None if np.isnan(loglik[0]) else (_first(params), loglik[0])


def _by_search(
    model: Model, data: Lifetimes, name: str
) -> tuple[dict[str, float], float]:
    sample = Observations.of_one(data)
    if not model.ranges:
        loglik = log_likelihood(model, model.completed({}), sample, np.arange(1)).item()
        if loglik == -np.inf:
            raise ValueError(
                f"{name} is impossible under the {model.name} law with every parameter "
                "held: its likelihood is 0. Is a time outside the support?"
            )
        return {}, loglik
    for short_cut in short_cuts(model, sample):
        if found := short_cut.fit_one(model, sample):
            params, loglik = found
            return {key: float(value) for key, value in params.items()}, loglik
    best = estimate(model, sample)
    if best.overflowed[0]:
        raise ValueError(
            f"{name} is too large or too small for the estimates to be held as "
            "floating-point numbers: change the unit of time"
        )
    if not best.found[0]:
        supremum = float(best.loglik[0]) if best.levels_off[0] else np.nan
        raise meeting(best.summits, data) or diagnosis(best.summits, name, supremum)
    return _first(best.params), best.loglik[0]


def _first(params: Mapping[str, Array]) -> dict[str, float]:
    return {name: float(values[0]) for name, values in params.items()}
