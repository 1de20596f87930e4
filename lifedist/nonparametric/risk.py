"""Who was under observation at each age."""

import numpy as np
from numpy.typing import ArrayLike

from lifedist._numerics import Array
from lifedist.samples import Lifetimes


def just_before(ages: ArrayLike) -> Array:
    """The next floating-point number down."""
    return np.nextafter(ages, -np.inf)


def just_after(ages: ArrayLike) -> Array:
    """The next floating-point number up."""
    return np.nextafter(ages, np.inf)


def watched_after(data: Lifetimes) -> Array:
    """The age after which each unit is at risk.

    That is its entry, or just before it if the unit was new or failed on entering.
    """
    at_once = (data.entry == 0) | (data.entry == data.upper)
    return np.where(at_once, just_before(data.entry), data.entry)


def at_risk(data: Lifetimes, ages: Array) -> Array:
    """How many units were watched, and known to be working, just before each age."""
    entered = np.searchsorted(np.sort(watched_after(data)), ages)
    gone = np.searchsorted(np.sort(data.time), ages)
    return (entered - gone).astype(float)


def risk_table(data: Lifetimes) -> tuple[Array, Array, Array]:
    """The distinct ages of failure, with the numbers failing and at risk at each."""
    ages, failing = np.unique(data.time[data.event], return_counts=True)
    return ages, failing.astype(float), at_risk(data, ages)


def time_on_test(data: Lifetimes, ages: Array) -> Array:
    """The running time of all units together, while watched, up to each age."""
    knots = np.unique(np.concatenate([[0], data.entry, data.time]))
    # Not at_risk, which counts a unit that failed on entering, and so never ran.
    entered = np.searchsorted(np.sort(data.entry), knots)
    gone = np.searchsorted(np.sort(data.time), knots)
    totals = np.cumsum(np.diff(knots, prepend=0) * (entered - gone))
    return np.interp(ages, knots, totals)
