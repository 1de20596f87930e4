"""Numbers and lists as they stand in a sentence."""

import math
from collections.abc import Sequence

from lifedist.fitting import ConfidenceInterval


def number(value: float, digits: int = 3) -> str:
    """A few significant digits, written out unless that would be long."""
    if math.isinf(value):
        return "infinity"
    rounded = float(f"{value:.{digits}g}")
    if 100 <= abs(rounded) < 1e12:
        return f"{rounded:,.15g}"
    return f"{value:.{digits}g}"


def digits_for(interval: ConfidenceInterval) -> int:
    """Three significant digits, or as many as it takes to show an interval's width."""
    low, high = interval
    if not 0 < low < high < math.inf:
        return 3
    whole, width = math.floor(math.log10(high)), math.log10(high - low)
    return min(max(3, whole + 2 - math.floor(width + 1 / 2)), 15)


def span(interval: ConfidenceInterval) -> str:
    """An interval in words."""
    digits = digits_for(interval)
    return f"{number(interval.low, digits)} to {number(interval.high, digits)}"


def percent(share: float) -> str:
    """A level, such as 95% or 97.5%."""
    return f"{100 * share:g}%"


def pvalue(value: float) -> str:
    """Two digits, and never a bare 0."""
    return f"{value:.2g}" if value >= 1e-12 else "below 1e-12"


def listed(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
