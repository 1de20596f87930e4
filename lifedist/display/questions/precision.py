"""The precision that a question asks for, and the replies that meet it."""

import math
import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

_COUNTS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
_COUNT = rf"\b(\d+|{'|'.join(_COUNTS)})"
_DECIMALS = re.compile(rf"{_COUNT} (?:decimal|d\.p\.)")
_FIGURES = re.compile(rf"{_COUNT} (?:significant|s\.f\.)")
_STEPS = {
    "thousandth": "0.001",
    "hundredth": "0.01",
    "tenth": "0.1",
    "half": "0.5",
    **dict.fromkeys(["one", "whole", "integer", "unit", "per cent", "percent"], "1"),
    **dict.fromkeys(["second", "minute", "hour", "day", "week", "month", "year"], "1"),
    "five": "5",
    "ten thousand": "10000",
    "hundred thousand": "100000",
    "ten": "10",
    "hundred": "100",
    "thousand": "1000",
    "million": "1000000",
}
# Only these words count: "the nearest Weibull law" asks for no precision.
_NEAREST = re.compile(rf"\bnearest (\d[\d,]*(?:\.\d+)?|{'|'.join(_STEPS)})\b")
# An answer that is a whole number, or has no more digits than this, can be typed out.
_MOST_EXACT_DIGITS = 4
_DEFAULT_FIGURES = 3
DEFAULT_REQUEST = f"Give {_COUNTS[_DEFAULT_FIGURES]} significant figures."
# A relative difference below this is the error of a computation.
_NOISE = 1e-9


@dataclass(frozen=True)
class Target:
    """A number as it is shown, and the range of replies that are taken for it."""

    shown: str
    low: float
    high: float

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high


def asked_step(question: str, value: float) -> Decimal | None:
    """The unit of the last digit that the question asks for, if it says.

    >>> asked_step("What is a third, to two decimals?", 1 / 3)
    Decimal('0.01')
    """
    words = " ".join(question.lower().split())
    if found := _DECIMALS.search(words):
        return Decimal(1).scaleb(-_count(found[1]))
    if found := _FIGURES.search(words):
        return _step_of_figures(value, _count(found[1]))
    if found := _NEAREST.search(words):
        return Decimal(_STEPS.get(found[1]) or found[1].replace(",", ""))
    return None


def is_exact(value: float) -> bool:
    """Whether the value has so few digits that a reader can give them all."""
    return math.isclose(_short(value), value, rel_tol=_NOISE)


def target(question: str, value: float, tolerance: float | None = None) -> Target:
    """How to show a value in reply to this question, and what to accept for it."""
    if tolerance is not None:
        return _within(value, tolerance)
    step = asked_step(question, value)
    if step is None and is_exact(value):
        return _within(_short(value), 0)
    return _rounded(value, step or _step_of_figures(value, _DEFAULT_FIGURES))


def _rounded(value: float, step: Decimal) -> Target:
    """Accept what is within half a step of the value, and rounds as the value does."""
    steps = Decimal(f"{value:.12g}") / step
    shown = steps.to_integral_value(ROUND_HALF_UP) * step
    half = float(step) / 2
    low, high = value - half, value + half
    # A value that lies half way may be rounded in either direction.
    if abs(steps) % 1 != Decimal("0.5"):
        low, high = max(low, float(shown) - half), min(high, float(shown) + half)
    decimals = max(0, -int(step.normalize().as_tuple().exponent))
    return _target(f"{shown + 0:.{decimals}f}", low, high)


def _within(value: float, tolerance: float) -> Target:
    """Show enough digits that typing them in is marked right."""
    if tolerance == 0 or value.is_integer():
        shown = f"{value:.15g}"
    else:
        shown = f"{value:.{max(0, -math.floor(math.log10(tolerance)))}f}"
    return _target(shown, value - tolerance, value + tolerance)


def _target(shown: str, low: float, high: float) -> Target:
    slack = 1e-12 * max(abs(low), abs(high))
    return Target(shown.replace("-", "−"), low - slack, high + slack)


def _short(value: float) -> float:
    if abs(value) >= 10**_MOST_EXACT_DIGITS:
        return float(round(value))
    return float(f"{value:.{_MOST_EXACT_DIGITS}g}")


def _step_of_figures(value: float, figures: int) -> Decimal:
    first_digit = Decimal(f"{value:.12g}").adjusted()
    return Decimal(1).scaleb(first_digit - figures + 1)


def _count(word: str) -> int:
    return int(word) if word.isdigit() else _COUNTS.index(word)
