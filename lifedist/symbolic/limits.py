"""Limits at age 0 and at infinity, with the help that SymPy needs for them."""

import sympy as sp


def in_a_power(e: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """Put x for xᵖ, if a positive parameter p is the power of x. Also return p.

    SymPy is at home with exp(−x), and lost with exp(−(x/b)ᵖ).

    Examples
    --------
    >>> x, b, p = sp.symbols("x b p", positive=True)
    >>> in_a_power(x * sp.exp(-((x / b) ** p)), x)
    (x**(1/p)*exp(-x/b**p), p)
    """
    split = sp.expand_power_base(e)
    sizes = {abs(power.exp) for power in split.atoms(sp.Pow) if power.base == x}
    powers = [size for size in sizes if size.is_positive and not size.is_number]
    if not powers:
        return e, sp.S.One
    p = min(sorted(powers, key=str), key=sp.count_ops)
    changed = sp.expand_power_exp(split).xreplace({x: x ** (1 / p)})
    return sp.powsimp(changed, combine="exp"), p


def limit(e: sp.Expr, x: sp.Symbol, end: sp.Expr) -> sp.Expr:
    """The limit of a positive quantity at 0 or ∞, with ∞ for the likes of ∞·sign(b)."""
    result = sp.limit(in_a_power(e, x)[0], x, end)
    return sp.oo if result.has(sp.oo) else result
