"""``analyse``: from lifetimes, or a file of them, to findings that print as words."""

from typing import Any

import numpy as np

from lifedist._numerics import Seed
from lifedist.analysis import answers
from lifedist.analysis.findings import FEWEST_TO_CHECK, MOST_TURNS, Findings
from lifedist.data.reading import read_lifetimes
from lifedist.samples import Lifetimes, check_lifetimes, check_parameter

__all__ = ["FEWEST_TO_CHECK", "MOST_TURNS", "Analysis", "analyse"]


class Analysis(Findings):
    """What ``analyse`` returns. Each result is worked out when it is first wanted.

    The results are for the whole sample. If it has ``parts``, read theirs too.
    """

    def __repr__(self) -> str:
        return answers.as_text(self)


def analyse(
    data: Any, *, level: float = 0.95, rng: Seed = None, **reading: Any
) -> Analysis:
    """Fit ten families, check each fit, test for ageing and bound the B10 life.

    Print the result for the answer in three sentences. ``display.report`` lays it
    out as a page.

    Parameters
    ----------
    data : Lifetimes, or anything that ``read_lifetimes`` takes
        The lifetimes, observed in any way.
    level : float
        The confidence level of the intervals. The test for ageing is at one minus
        this, and the checks of fit are at 5%.
    rng : int or numpy.random.Generator, optional
        The seed for the checks of fit.
    **reading
        Arguments for ``read_lifetimes``, as when it has asked a question.

    Examples
    --------
    >>> from lifedist import datasets
    >>> found = analyse(datasets.load("bearings"), rng=0)
    >>> "Weibull" in found.adequate, "exponential" in found.adequate
    (True, False)
    >>> found.b10_interval  # 23 lifetimes can bound it only from above
    ConfidenceInterval(low=0.0, high=45.6)
    """
    level = check_parameter(level, "level", below=1)
    if type(data).__name__ == "CensoredData":
        data = Lifetimes(data)
    if not isinstance(data, Lifetimes):
        data = read_lifetimes(data, **reading)
    elif reading:
        raise TypeError(
            f"{'=, '.join(reading)}= could only be for reading a file or a table, and "
            "these lifetimes have been read already"
        )
    check_lifetimes(data, purpose="an analysis")
    return Analysis(data, level, int(np.random.default_rng(rng).integers(2**63)))
