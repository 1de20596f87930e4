"""A family of distributions from one SymPy formula.

``definition`` checks the formula and, with ``integrating``, derives the other four.
``rewriting`` recasts them so that they neither cancel nor overflow, in terms of
``special``. ``evaluation`` runs them and measures their rounding error. ``derivatives``
differentiates them for a fit. ``members`` makes the class, and ``checking`` refuses
those of its members that are no law.
"""

from collections.abc import Mapping
from typing import Any


def family(
    name: str,
    x: Any,
    *,
    hazard: Any = None,
    cumhazard: Any = None,
    sf: Any = None,
    cdf: Any = None,
    pdf: Any = None,
    ranges: Mapping[str, tuple[float, float]] | None = None,
) -> Any:
    """Make a family of lifetime distributions from the formula that a paper gives.

    Parameters
    ----------
    name : str
        What to call the family.
    x : sympy.Symbol
        The age.
    hazard, cumhazard, sf, cdf, pdf : SymPy expression
        Exactly one: the hazard, cumulative hazard, survival function, distribution
        function or density. Its other symbols are the parameters. Declare each one
        ``positive``, ``nonnegative`` or ``real``: that is its range. Write a law with
        bounded support as a ``Piecewise``.
    ranges : dict, optional
        A narrower range for some parameters, such as ``{"p": (0, 1)}``. An end may be
        infinite. A finite end belongs to the range if the formula is a law there.

    Returns
    -------
    A subclass of `Distribution`, which ``fit`` accepts. It takes its parameters by
    keyword, with ``lambda_`` for ``lambda``. Its attribute ``formulas`` holds all five
    forms. An integral that SymPy does not find in 3 seconds is left to quadrature.

    Raises
    ------
    ValueError
        With the reason, if the formula is no lifetime law. Where that depends on the
        parameters, making a member raises it.

    Examples
    --------
    >>> import sympy as sp
    >>> x, a, b = sp.symbols("x a b", positive=True)
    >>> Gompertz = family("Gompertz", x, hazard=a * sp.exp(b * x))
    >>> round(Gompertz(a=1, b=1).mean(), 6)
    0.596347
    """
    # Imported here, so that importing the package does not load SymPy.
    from lifedist.distributions.formula.building import build

    forms = {"hazard": hazard, "cumhazard": cumhazard, "sf": sf, "cdf": cdf, "pdf": pdf}
    given = {form: formula for form, formula in forms.items() if formula is not None}
    if len(given) != 1:
        raise ValueError(
            "give exactly one of hazard, cumhazard, sf, cdf and pdf, "
            f"not {' and '.join(given) or 'none'}"
        )
    ((form, formula),) = given.items()
    return build(name, x, form, formula, ranges)
