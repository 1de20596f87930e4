"""How a simulated life test is cut short: at random, at a time, or at a failure."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist._checks import check_count, check_parameter
from lifedist._numerics import Array
from lifedist.distributions.base import Distribution

Events = NDArray[np.bool_]


@dataclass(frozen=True)
class Stopping:
    """The ``censor`` and ``failures`` of ``simulate``, for one sample."""

    censor: Distribution | float | None = None
    failures: int | None = None

    @classmethod
    def checked(cls, censor: Any, failures: Any, n: int) -> "Stopping":
        """The rule for a sample of n units, from a caller's arguments."""
        if isinstance(censor, type):
            raise ValueError(
                "censor must be a time, or a law with its parameters such as "
                f"Exponential(1), not {censor!r}"
            )
        if censor is not None and not isinstance(censor, Distribution):
            censor = check_parameter(censor, "censor")
        if failures is not None:
            failures = check_count(failures, "failures")
            if failures > n:
                raise ValueError(f"failures = {failures} is more than the {n} units")
        return cls(censor, failures)

    def draw(
        self, dist: Distribution, rows: int, n: int, rng: np.random.Generator
    ) -> tuple[Array, Events]:
        """The ``time`` and ``event`` of so many tests, one a row, in order of time."""
        censor, failures = self.censor, self.failures
        if isinstance(censor, Distribution):
            time, event = dist.rvs((rows, n), rng), np.empty((rows, n), dtype=bool)
            # By quarters, since the memory of small arrays is reused. That of a second
            # whole block comes fresh from the system, and costs as much as the drawing.
            step = math.ceil(rows / 4)
            for start in range(0, rows, step):
                lives = time[start : start + step]
                withdrawals = censor.rvs(lives.shape, rng)
                event[start : start + step] = _withdraw(lives, withdrawals)
            if failures is not None:
                last = _place_of_failure(event, failures)[:, None]
                np.minimum(time, np.take_along_axis(time, last, axis=1), out=time)
                event &= np.arange(n) <= last
            return time, event

        time = dist._sorted_rvs(rows, n, rng)
        event = np.ones_like(time, dtype=bool) if censor is None else time <= censor
        if censor is not None:
            np.minimum(time, censor, out=time)
        if failures is not None:
            time[:, failures:] = time[:, [failures - 1]]
            event[:, failures:] = False
        return time, event


def _place_of_failure(event: Events, number: int) -> NDArray[np.intp]:
    """Where in each row this failure stands. In a row with fewer, the last place."""
    starts = np.arange(len(event)) * event.shape[1]
    failed = np.append(np.flatnonzero(event), event.size)  # the rows laid end to end
    wanted = np.searchsorted(failed, starts) + number - 1
    return np.minimum(failed.take(wanted, mode="clip") - starts, event.shape[1] - 1)


def _withdraw(lives: Array, withdrawals: Array) -> Events:
    """Overwrite ``lives`` with the earlier of each pair, in order. Say which failed.

    Sorting two arrays together costs several times as much as sorting one. But times
    are in the same order as their bits, and a positive number has no use for its sign
    bit. So the bits move up by one place, and the last place carries the flag.
    """
    withdrawn = withdrawals < lives
    bits = np.minimum(lives, withdrawals, out=lives).view(np.uint64)
    bits <<= 1
    bits |= withdrawn
    bits.sort(axis=1)
    event = bits.astype(np.uint8) & 1 == 0
    bits >>= 1
    return event
