"""What the modules that work for ``Distribution`` may ask of one, and what it asks.

They cannot name the class itself, since it imports them.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from lifedist._numerics import Array, solve_increasing

Curve = Callable[[Array], Array]


class Law(Protocol):
    """One lifetime distribution."""

    def hazard(self, x: ArrayLike) -> Array: ...
    def cumhazard(self, x: ArrayLike) -> Array: ...
    def logsf(self, x: ArrayLike) -> Array: ...
    def mean(self) -> float: ...
    def median(self) -> float: ...
    def _hazard(self, x: Array) -> Array: ...
    def _cumhazard(self, x: Array) -> Array: ...
    def _whole_cumhazard(self, x: Array) -> Array: ...
    def _time_at(self, H: Array) -> Array: ...
    def _last_trusted_age(self) -> float: ...
    def _ages_of_steps(self) -> Sequence[Array]: ...


class ClosedForms(NamedTuple):
    """The curves of many members at once. Those with no closed form are ``None``."""

    log_hazard: Curve | None
    cumhazard: Curve | None
    logpdf: Curve | None
    time_at: Curve | None = None
    ages_of_steps: Callable[[], Sequence[Array]] = tuple


def inverted(
    cumhazard: Curve, hazard: Curve, H: Array, start: Array | float = 1
) -> Array:
    """The ages at which a cumulative hazard reaches H, sought from the ages given."""

    # On log-log axes H is nearly straight, and precision is relative.
    def excess(log_x: Array) -> tuple[Array, Array]:
        x = np.exp(log_x)
        reached = cumhazard(x)
        return np.log(reached / H), x * hazard(x) / reached

    first = np.log(start) + np.zeros(H.shape)
    return np.exp(solve_increasing(excess, first, -760, 720, 1e-14))
