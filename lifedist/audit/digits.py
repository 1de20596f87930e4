"""What a printed number says, to the digits that it shows."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

# What a printed fraction such as 1/12 allows: the error of numerical maximisation.
_FRACTION_SLACK = 1e-6

_DECIMAL = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?"
_FRACTION = r"[-+]?\d+/[1-9]\d*"
BRACKET = r"\([^()]*\)|\[[^\[\]]*\]"
# A number may be followed by a footnote's mark, its standard error or an interval.
_ASIDES = re.compile(rf"(?:\s*(?:[*∗†‡]|{BRACKET}|±\s*[^\s(\[]+))+$")


def printed_range(text: str) -> tuple[float, float]:
    """The values that would be printed as ``text``.

    Examples
    --------
    >>> printed_range("0.25"), printed_range(".31 to .32"), printed_range("5%")
    ((0.245, 0.255), (0.31, 0.32), (0.045, 0.055))
    """
    number = _ASIDES.sub("", text)
    unit = Decimal("0.01" if number.endswith("%") else "1")
    number = number.removesuffix("%").strip()
    if re.fullmatch(_DECIMAL, number):
        middle = Decimal(number)
        half = Decimal(5).scaleb(int(middle.as_tuple().exponent) - 1)
        return float((middle - half) * unit), float((middle + half) * unit)
    if found := re.fullmatch(rf"({_DECIMAL}) to ({_DECIMAL})", number):
        return float(Decimal(found[1]) * unit), float(Decimal(found[2]) * unit)
    if found := re.fullmatch(rf"([<≤>≥])\s*({_DECIMAL})", number):
        bound = float(Decimal(found[2]) * unit)
        return (-math.inf, bound) if found[1] in "<≤" else (bound, math.inf)
    if re.fullmatch(rf"{_FRACTION}|→ (?:{_FRACTION}|{_DECIMAL})", number):
        exact = float(Fraction(number.removeprefix("→ "))) * float(unit)
        return exact - _FRACTION_SLACK, exact + _FRACTION_SLACK
    if number.lower() in ("∞", "inf"):
        return math.inf, math.inf
    raise ValueError(f"{text!r} is not a number")


def numbers_in(text: str) -> list[str]:
    """A cell's first number, and then those in brackets or after ±.

    Examples
    --------
    >>> numbers_in("2.796* (1.263) [0.32; 5.27]"), numbers_in("0.5 ± 0.1")
    (['2.796', '1.263', '0.32', '5.27'], ['0.5', '0.1'])
    """
    asides = _ASIDES.search(text)
    if asides is None:
        return [text]
    others = re.split(r"[()\[\];±*∗†‡]", asides[0])
    with_digits = [other.strip() for other in others if re.search(r"[\d∞]", other)]
    return [text[: asides.start()], *with_digits]


def is_number(text: str) -> bool:
    """Can ``printed_range`` read this?"""
    try:
        printed_range(text)
    except ValueError:
        return False
    return True


@lru_cache(maxsize=1024)
def as_value(label: str) -> int | float | str:
    """A heading or a row's setting: a number if it is one, and otherwise its text.

    Examples
    --------
    >>> [as_value(label) for label in ("10", "0.950", "5%", "1/2", "Weibull")]
    [10, 0.95, 0.05, 0.5, 'Weibull']
    """
    if re.fullmatch(r"[-+]?\d+", label):
        return int(label)
    if re.fullmatch(rf"{_DECIMAL}|{_FRACTION}", label):
        return float(Fraction(label))
    if found := re.fullmatch(rf"({_DECIMAL})\s*%", label):
        return float(Fraction(found[1]) / 100)
    return math.inf if label == "∞" else label
