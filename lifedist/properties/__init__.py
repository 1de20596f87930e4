"""What a paper works out for a new law: its ageing classes, moments and much else."""

from typing import Any

from lifedist.properties.ageing import ageing_classes
from lifedist.properties.results import Derivation

__all__ = ["ageing_classes", "derive"]


def derive(family: Any, /, *, seconds: float = 1.5, **example: float) -> Derivation:
    """Derive what a paper derives for a new law, and check each result numerically.

    Parameters
    ----------
    family
        A class made by ``family``, or one of its members.
    seconds : float
        The processor time that SymPy gets for one step. All its steps together get
        at most twenty times as much. With 0, only numbers are found. In a notebook or
        a terminal, a progress bar appears after two seconds.
    **example : float
        The parameters at which the checks are shown. By default, some valid ones.

    Returns
    -------
    A mapping that shows itself. Each item has a ``status`` ("proved", "found
    numerically" or "not obtained"), a ``formula`` with the ``condition`` under which
    it holds, its ``value`` for the example, an independent ``check``, and a ``note``.
    The keys, for parameters a and b, are:

    - "pdf", "cdf", "sf", "hazard", "cumhazard", "quantile", "median"
    - "mean", "variance", "skewness", "kurtosis", "moment"
    - "hazard at 0", "hazard at infinity", "shapes"
    - "score a", "score b", "information a, a", "information a, b", …
    - "closed under scale", "identifiable"

    Its method ``check`` gives a verdict on each formula that a paper prints.

    Examples
    --------
    >>> import sympy as sp
    >>> from lifedist.distributions import family
    >>> x, theta = sp.symbols("x theta", positive=True)
    >>> Lomax = family("Lomax", x, hazard=theta / (1 + x))
    >>> mean = derive(Lomax, theta=3)["mean"]
    >>> mean.formula, mean.condition, mean.status
    (1/(theta - 1), theta > 1, 'proved')
    """
    # Imported here, so that importing the package does not load SymPy.
    from lifedist.properties.derivation import derive_all

    return derive_all(family, example, seconds)
