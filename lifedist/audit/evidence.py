"""The rule that turns a recomputed value and a printed one into a verdict."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from lifedist._numerics import Array
from lifedist.audit.digits import printed_range
from lifedist.simulation import Estimate, percentile

AGREES, DIFFERS, UNDECIDABLE = VERDICTS = ("agrees", "differs", "undecidable")

# The chance that any simulated cell of an audit is wrongly said to differ.
FALSE_ALARM = 0.01
# A cell is borderline within this many of our own standard errors of the limit.
BORDER = 6.0
# A paper that does not say how many replications it ran is taken to have run this many
# at the least.
FEWEST_REPS = 100


def limit(cells: int) -> float:
    """Standard errors that a cell may be out by, given how many are compared."""
    return float(-ndtri(FALSE_ALARM / 2 / cells))


@dataclass(frozen=True)
class Exact:
    """A value that is known without simulation.

    A printed cell is read to its last digit, but to at least ``decimals`` places:
    a bare 0 in a column of probabilities does not mean "under a half".
    """

    value: float
    decimals: int = 0

    @property
    def estimate(self) -> Estimate:
        return Estimate(self.value, 0.0)

    @property
    def noise(self) -> float:
        return 0.0

    def distance(self, printed: str) -> float:
        """0 within the printed rounding, and infinite outside it."""
        if self.decimals and printed.isdigit():
            printed += "." + "0" * self.decimals
        low, high = printed_range(printed)
        if math.isinf(self.value):
            return 0.0 if self.value in (low, high) else math.inf
        # A value on a tie rounds either way.
        slack = min(1e-8 * abs(self.value), (high - low) / 100)
        return 0.0 if low - slack <= self.value <= high + slack else math.inf


@dataclass(frozen=True)
class Share:
    """A simulated value, from ``reps`` replications against the paper's."""

    estimate: Estimate
    reps: int
    paper_reps: float | None

    @property
    def noise(self) -> float:
        """The standard deviation of ``distance`` from one seed to the next."""
        return 1 / math.sqrt(1 + self.reps / (self.paper_reps or FEWEST_REPS))

    def distance(self, printed: str) -> float:
        """The gap beyond rounding, in standard errors of both simulations."""
        low, high = printed_range(printed)
        value = self.estimate.value
        gap = max(low - value, value - high, 0)
        if not self.estimate.error:  # a percentile inside an atom, say
            return math.inf if gap else 0.0
        return gap * self.noise / self._error(min(max(value, low), high))

    def _error(self, printed: float) -> float:
        """Our error, or for a share the error at the printed value if that is more.

        Near 0 or 1 a share is skewed, and its own error would accuse too readily.
        """
        ours, theirs = (
            math.sqrt(max(p * (1 - p), 0) / self.reps)
            for p in (self.estimate.value, printed)
        )
        error = self.estimate.error
        is_share = 0 <= self.estimate.value <= 1 and error > 0.99 * ours
        return max(error, theirs) if is_share else error


@dataclass(frozen=True)
class Percentile:
    """The point at probability ``q`` of a simulated statistic.

    Give the simulated values, in any order, and the paper's number of replications
    if it is known.
    """

    ordered: Array
    q: float
    paper_reps: float | None = None

    @property
    def reps(self) -> int:
        return len(self.ordered)

    @property
    def estimate(self) -> Estimate:
        return percentile(self.ordered, self.q)

    @property
    def noise(self) -> float:
        """The standard deviation of ``distance`` from one seed to the next."""
        return 1 / math.sqrt(1 + self.reps / (self.paper_reps or FEWEST_REPS))

    def distance(self, printed: str) -> float:
        """How far the share below the printed point is from q, in standard errors.

        Shares need no estimate of a density, and on the arcsine scale their error
        is close to normal even at the 0.1% point.
        """
        low, high = (float(np.mean(self.ordered < x)) for x in printed_range(printed))
        nearest = min(max(self.q, low), high)
        gap = 2 * abs(math.asin(math.sqrt(nearest)) - math.asin(math.sqrt(self.q)))
        return gap * math.sqrt(self.reps) * self.noise


Evidence = Exact | Share | Percentile


def most_reps(evidence: Share | Percentile, printed: str, allowed: float) -> float:
    """The most replications that the paper could have run, and its cell still agree."""
    # With no error of the paper's own, the gap would be this share of what is allowed.
    gap = evidence.distance(printed) / evidence.noise / allowed
    return evidence.reps / (gap**2 - 1) if gap > 1 else math.inf


@dataclass(frozen=True)
class Entry:
    """One line of the ledger: a printed cell, formula or conclusion.

    ``computed`` is a number for a cell, and words otherwise. ``error`` is its Monte
    Carlo standard error, if it has one. ``borderline`` marks a verdict that another
    seed could change. If several numbers of one cell were checked, ``parts`` has an
    entry for each, and ``computed`` is the first.
    """

    item: str
    setting: str
    printed: str
    computed: float | str
    error: float | None
    verdict: str
    note: str = ""
    borderline: bool = False
    parts: tuple["Entry", ...] = ()
