"""The likelihood of censored lifetimes. Every fit, interval and test uses this one."""

from typing import Protocol

import numpy as np

from lifedist._numerics import Array, counted_sum
from lifedist.fitting._observations import Observations


class Law(Protocol):
    """One distribution or many, on plain arrays of ages."""

    def logpdf(self, x: Array) -> Array:
        """log f(x)."""

    def cumhazard(self, x: Array) -> Array:
        """H(x), which is −log S(x)."""


def log_likelihood(law: Law, data: Observations) -> Array:
    """The log-likelihood of each sample.

    Each kind of observation has a table of ages, with one sample a row. Its ``weight``
    says how many units an age stands for.
    """
    total = np.zeros(data.size)

    # A failure at x adds log f(x).
    if failed := data.kinds.get("failed"):
        total = total + counted_sum(law.logpdf(failed.time), failed.weight)

    # A unit that was still working at x adds log S(x).
    if survived := data.kinds.get("survived"):
        total = total - counted_sum(law.cumhazard(survived.time), survived.weight)

    # A failure between x and u adds log(S(x) − S(u)). With S(x) taken out as a factor,
    # that keeps its digits in both tails.
    if between := data.kinds.get("between"):
        before = np.where(between.time > 0, law.cumhazard(between.time), 0.0)
        after = law.cumhazard(between.ends)
        terms = np.log(-np.expm1(before - after)) - before
        total = total + counted_sum(terms, between.weight)

    # A unit that entered at the age e was bound to have survived so long, which takes
    # away log S(e). A vast H would cancel the terms above, and leave only its rounding.
    if entered := data.kinds.get("entered"):
        H = law.cumhazard(entered.time)
        total = total + counted_sum(np.where(H < 1e6, H, np.nan), entered.weight)

    return total
