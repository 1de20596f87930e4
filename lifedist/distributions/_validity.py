"""Is this a lifetime law? The checks of a hazard that the reader supplies.

They look at some hundreds of ages: a wide grid, since the unit of time is unknown,
and then a close one where the failures happen.
"""

import inspect
from abc import ABCMeta
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array
from lifedist.distributions._law import Curve

# Each of the outermost three has twice the logarithm of its neighbour.
WIDE_GRID = 10.0 ** np.concatenate(
    [
        [-300, -150, -75, -50, -30, -20, -15],
        np.arange(-12, 12.1, 0.25) + 0.0123,  # off the round ages where steps are put
        [15, 20, 30, 50, 75, 150, 300],
    ]
)
NEGLIGIBLE = 1e-6  # a share of the units that code may lose in a tail
_SHARES = np.linspace(0, 1, 200)[1:-1]


class NoLifetimeLaw(ValueError):
    """A formula, or one choice of its parameters, that describes no lifetime."""


class SomeNeverFail(NoLifetimeLaw):
    """A cumulative hazard that stays bounded."""


class Verified(ABCMeta):
    """Checks each distribution once its ``__init__``, whatever that is, has run."""

    def __call__(cls, /, *args: Any, **kwargs: Any) -> Any:
        dist = super().__call__(*args, **kwargs)
        try:
            dist._verify_law()
        except NoLifetimeLaw as error:
            plain = type(dist).__repr__ is object.__repr__
            name = f"this {cls.__name__}" if plain else repr(dist)
            raise NoLifetimeLaw(f"{name} is no lifetime law, as {error}") from None
        return dist

    @property
    def __signature__(cls) -> inspect.Signature:
        # Otherwise help() would show the arguments of __call__ above.
        start = cls.__init__  # type: ignore[misc]
        if start is object.__init__:
            return inspect.Signature()
        _, *arguments = inspect.signature(start).parameters.values()
        return inspect.Signature(arguments)


def close_grid(H: Array) -> Array:
    """Ages that cover the failures, given H on the wide grid."""
    late = np.flatnonzero(~(H < 15) & (np.cumsum(H < 15) > 0))
    stop = late[0] if late.size else len(H) - 8
    early = np.flatnonzero(H[:stop] < 1e-3)
    low, high = np.log(WIDE_GRID[[early[-1] if early.size else 0, stop]])
    return np.exp(low + (high - low) * _SHARES)


def check_sign(ages: Array, hazard: Array, what: str = "the hazard") -> None:
    """Refuse a hazard, or a density, that is negative at one of these ages."""
    negative = hazard < 0
    if negative.any():
        # Of the ages that show it, quote an ordinary one.
        shown = np.argmin(np.where(negative, abs(np.log(ages)), np.inf))
        raise NoLifetimeLaw(
            f"{what} is negative: {hazard[shown]:.4g} at the age {ages[shown]:.4g}"
        )


def check_start(H: Array) -> None:
    """Refuse a cumulative hazard, on the wide grid, that does not start from 0."""
    known = H[~np.isnan(H)]
    if known.size < 2:
        raise NoLifetimeLaw("the cumulative hazard is not a real number at any age")
    first, second = known[:2]
    if first == np.inf:
        raise NoLifetimeLaw(
            "the cumulative hazard is infinite at every age: the hazard has an "
            "infinite integral near 0"
        )
    if first < -1e-9 or (first > 1e-9 and second - first < 1e-6 * first):
        raise NoLifetimeLaw(
            f"the survival function starts at {np.exp(-first):.6g} and not at 1: the "
            f"cumulative hazard at age 0 is {first:.6g} and not 0"
        )


def check_growth(H: Array) -> None:
    """Refuse a cumulative hazard, on the wide grid, that levels off."""
    known = H[~np.isnan(H)]
    if known.size < 3 or np.isinf(known[-1]):
        return
    # Even log log x rises as much in the last step as in the one before.
    before, last = np.diff(known[-3:])
    if not (last <= 0.75 * before or last <= 1e-11 * known[-1]):
        return
    share = np.exp(-known[-1])
    if share == 0:
        raise NoLifetimeLaw(
            f"the cumulative hazard shoots up to {known[-1]:.2g} and then stays "
            "bounded, as it does when the hazard goes on past a pole that no unit "
            "survives"
        )
    raise SomeNeverFail(
        f"the cumulative hazard stays bounded: it levels off at {known[-1]:.6g}, "
        f"so a share {share:.4g} would never fail. For a cure fraction, see "
        "MixtureCureFitter in lifelines"
    )


def check_subclass(hazard: Curve, cumhazard: Curve, given: bool) -> None:
    """Check a reader's own methods. ``given`` says if ``cumhazard`` is one of them.

    Code written by hand overflows and cancels in the far tails, and is not blamed
    for that: nothing counts beyond the age that no unit survives.
    """
    wide_H = cumhazard(WIDE_GRID)
    ages = np.sort(np.concatenate([WIDE_GRID, close_grid(wide_H)]))
    h = hazard(ages)
    H = cumhazard(ages)
    alive = np.cumsum(H > 30) == 0
    # Where H stops being a number, the support has ended.
    ended = np.isnan(H) & (np.cumsum(H > 0) > 0)
    if given:
        alive &= np.cumsum(ended) == 0
    try:
        check_sign(ages[alive], np.where(h * ages < -1e-9, h, 0)[alive])
    except NoLifetimeLaw as error:
        advice = "If the law has a last age, return np.inf beyond it"
        raise NoLifetimeLaw(f"{error}. {advice}") from None
    if np.isnan(wide_H[1:]).all() and np.isfinite(h).any():
        failing = ages[max(int(np.isfinite(h).argmax()) - 1, 0)]
        raise NoLifetimeLaw(
            f"the hazard is not a finite number at the age {failing:.4g}. If the law "
            "starts later, return 0 until then. If the code cancels there, use "
            "np.expm1 and np.log1p, or give the formula to lifedist.family"
        )
    check_start(wide_H)
    if ended.any() and not (H > 30).any():
        last = ended.argmax()
        _check_end(hazard, cumhazard, ages[last - 1], ages[last])
    elif not (wide_H > 100).any():
        check_growth(wide_H)
    if given:
        _check_slope(hazard, cumhazard, ages[alive & (H > 1e-5) & (H < 15)])


def last_age(
    holds: Callable[[Array], NDArray[np.bool_]],
    low: float,
    high: float,
    tolerance: float = 0.0,
) -> float:
    """The last age at which something holds, given that it does at low, not high."""
    while np.nextafter(low * (1 + tolerance), np.inf) < high:
        wide = high > 2 * low
        ages = (np.geomspace if wide else np.linspace)(low, high, 65)
        count = int(np.cumprod(holds(ages[1:-1])).sum())
        low, high = ages[count], ages[count + 1]
    return float(low)


def _check_end(hazard: Curve, cumhazard: Curve, low: float, high: float) -> None:
    """A cumulative hazard may stop being a number only by becoming infinite."""
    end = np.array([last_age(lambda x: np.isfinite(cumhazard(x)), low, high)])
    if not (cumhazard(end) > 30 or end * hazard(end) > 1e6):
        raise NoLifetimeLaw(
            f"the cumulative hazard is not a number beyond the age {end[0]:.4g}, "
            "which some units survive"
        )


def _check_slope(hazard: Curve, cumhazard: Curve, ages: Array) -> None:
    if not ages.size:
        return
    step = 1e-5 * ages
    h, H = hazard(ages), cumhazard(ages)
    left = (H - cumhazard(ages - step)) / step
    right = (cumhazard(ages + step) - H) / step
    # At a step of the hazard, anything between the two slopes will do.
    slack = 1e-4 * abs(right) + abs(right - left) + 1e-13 / step
    wrong = ~(abs(h - (left + right) / 2) <= slack) & np.isfinite(slack)
    if wrong.any():
        shown = np.argmin(np.where(wrong, abs(H - 1), np.inf))
        raise NoLifetimeLaw(
            "the hazard is not the slope of the cumulative hazard: at the age "
            f"{ages[shown]:.4g} the hazard is {h[shown]:.5g} and the slope is "
            f"{(left + right)[shown] / 2:.5g}. Correct one, or give the hazard alone"
        )
