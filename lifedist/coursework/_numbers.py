"""Compare a student's numbers with the right ones."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifedist.coursework._answers import Blank, brief, numbers


def close(
    answer: Any, expected: ArrayLike, hint: str, *, rtol: float = 1e-3, atol: float = 0
) -> None:
    """Require numbers of the right shape and value.

    The default tolerance accepts an answer rounded to four significant digits.

    Examples
    --------
    >>> close(3.142, np.pi, "Half a turn.")
    >>> close(3.1, np.pi, "Half a turn.")
    Traceback (most recent call last):
    AssertionError: Half a turn. (Yours gave 3.1.)
    """
    if isinstance(answer, Blank):
        answer.page[answer.name] = expected
        return
    values, target = numbers(answer), np.asarray(expected, dtype=float)
    if values.squeeze().shape != target.squeeze().shape:
        wanted = f"shape {target.shape}" if target.ndim else "a single number"
        raise AssertionError(f"Expected {wanted}, but yours has shape {values.shape}.")
    if not np.allclose(values.squeeze(), target.squeeze(), rtol=rtol, atol=atol):
        raise AssertionError(f"{hint} (Yours gave {brief(values)}.)")


def number(answer: Any, expected: float, hint: str, *, atol: float = 0) -> None:
    """Require one number, to within 0.6%, plus ``atol``.

    That is room for three significant digits and an optimiser's default tolerance,
    which no public check could test without knowing the answer. Its twin is `digits`.
    """
    close(answer, expected, hint, rtol=6e-3, atol=atol)
