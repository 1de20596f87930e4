"""From a hazard to a density, moments and the slopes of integrals."""

import sympy as sp

from lifedist._time_limit import attempt
from lifedist.symbolic._integrals import NoClosedForm, solved, term_integral
from lifedist.symbolic.limits import in_a_power, limit


def cumulative_hazard(hazard: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Integrate a hazard from 0 to x.

    Examples
    --------
    >>> x, a, b = sp.symbols("x a b", positive=True)
    >>> cumulative_hazard(a + b * x, x)
    a*x + b*x**2/2
    """
    t = sp.Dummy("t", positive=True)
    return solved(sp.integrate(sp.sympify(hazard).subs(x, t), (t, 0, x)))


def survival(hazard: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Return the survival function exp(−H) that a hazard defines."""
    return sp.exp(-cumulative_hazard(hazard, x))


def density(hazard: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Return the density h·exp(−H) that a hazard defines."""
    return hazard * survival(hazard, x)


def integral(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Integrate over (0, ∞), a term at a time, which SymPy finds much easier."""
    terms = sp.Add.make_args(sp.expand(integrand))
    parts = [term_integral(term, x) for term in terms]
    total = sp.Add(*parts)
    if total.has(sp.oo, -sp.oo, sp.nan):  # terms can diverge while their sum does not
        total = sp.integrate(integrand, (x, 0, sp.oo))
    return sp.simplify(solved(total))


def raw_moment(survival: sp.Expr, x: sp.Symbol, k: int | sp.Expr) -> sp.Expr:
    """Return E[Xᵏ] as the integral of k·xᵏ⁻¹·S(x), for k > 0.

    If S falls like a power of x, the moment may be finite for some parameters only.
    The result is then a ``Piecewise``, with the formula and its condition first.

    Examples
    --------
    >>> x, rate = sp.symbols("x rate", positive=True)
    >>> raw_moment(sp.exp(-rate * x), x, 3)
    6/rate**3
    >>> raw_moment(survival(rate / (2 + x), x), x, 1)
    Piecewise((2/(rate - 1), rate > 1), (oo, True))
    """
    if not sp.sympify(k).is_positive:
        raise ValueError(f"k must be positive, not {k}")
    as_powers = sp.expand_power_exp(sp.sympify(survival)).replace(sp.exp, _as_power)
    tail = attempt(3, _tail_power, as_powers, x)
    finite = sp.true if tail is None else sp.Gt(tail, k)
    if finite is sp.true:
        return integral(k * x ** (k - 1) * survival, x)
    if finite is sp.false:
        return sp.oo
    return sp.Piecewise((_finite_moment(as_powers, x, k), finite), (sp.oo, True))


def _as_power(exponent: sp.Expr) -> sp.Expr:
    """exp(exponent), with exp(a·log u) written as uᵃ."""
    for factor in sp.Mul.make_args(exponent):
        if isinstance(factor, sp.log):
            return factor.args[0] ** (exponent / factor)
    return sp.exp(exponent)


def _tail_power(survival: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """The α for which xᵅ·S(x) has a positive limit, if there is one."""
    alpha = limit(sp.factor_terms(-x * survival.diff(x) / survival), x, sp.oo)
    if not alpha.is_finite:
        return None
    # The slope of log(xᵅ·S) in log x dies away. It must do so fast enough to add up.
    slope = alpha + x * survival.diff(x) / survival
    return alpha if limit(slope * sp.log(x) ** 2, x, sp.oo) == 0 else None


def _finite_moment(survival: sp.Expr, x: sp.Symbol, k: int | sp.Expr) -> sp.Expr:
    """E[Xᵏ] where it is finite. It is the moment of order k/p of Xᵖ."""
    S, p = in_a_power(survival, x)
    order = sp.Dummy("r", positive=True)
    by_survival, by_density = order * x ** (order - 1) * S, -(x**order) * S.diff(x)
    # A difference such as 1 − F has terms that diverge, and its slope does not.
    for integrand in [by_density] if S.is_Add else [by_survival, by_density]:
        area = attempt(5, _convergent_integral, sp.factor(integrand, deep=True), x)
        if area is not None and not area.has(sp.Integral, sp.meijerg, sp.oo, sp.nan):
            return sp.factor(sp.simplify(area.subs(order, k / p)))
    raise NoClosedForm(f"SymPy finds no formula for the moments of S = {survival}")


def _convergent_integral(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr:
    return sp.integrate(integrand, (x, 0, sp.oo), conds="none")


def integral_slope(
    integrand: sp.Expr, x: sp.Symbol, theta: sp.Symbol, at: int | sp.Expr
) -> sp.Expr:
    """Return the derivative in theta, at ``at``, of an integral over (0, ∞).

    It differentiates first, so the integral need not have a closed form at other
    values of theta.
    """
    return integral(sp.diff(integrand, theta).subs(theta, at), x)


def pitman_efficacy(
    numerator: sp.Expr,
    survival: sp.Expr,
    x: sp.Symbol,
    theta: sp.Symbol,
    at: int | sp.Expr,
    variance: sp.Expr,
    mean_power: int = 1,
) -> sp.Expr:
    """Return slope²/variance for a statistic that tends to ∫numerator/μ^mean_power.

    Here μ is the mean of the law with the given survival function, and ``variance``
    is the limit of n times the statistic's variance at ``theta = at``.

    Examples
    --------
    The total time on test statistic against a linear failure rate:

    >>> x, theta = sp.symbols("x theta", positive=True)
    >>> S = survival(1 + theta * x, x)
    >>> pitman_efficacy(S**2, S, x, theta, 0, variance=sp.Rational(1, 12))
    3/4
    """
    top, mean = (integral(part.subs(theta, at), x) for part in (numerator, survival))
    d_top, d_mean = (
        integral_slope(part, x, theta, at) for part in (numerator, survival)
    )
    slope = (d_top - mean_power * top * d_mean / mean) / mean**mean_power
    return sp.factor(sp.simplify(slope)) ** 2 / variance


def same(left: sp.Expr, right: sp.Expr) -> bool:
    """Can SymPy prove two expressions equal? False means unequal, or not proved.

    Examples
    --------
    >>> x = sp.Symbol("x")
    >>> same((x + 1) ** 2, x**2 + 2 * x + 1), same(x, x**2)
    (True, False)
    """
    difference = sp.sympify(left - right)
    return bool(
        sp.simplify(difference) == 0
        or sp.simplify(sp.expand(difference.rewrite(sp.erf))) == 0
    )
