"""Recast a printed formula so that floating point can follow it into both tails.

Two ideas do the work. A difference 1 − exp(u) becomes −expm1(u). And the logarithm
of a product becomes a sum, so that no factor has to be small or large enough to be
a float. Applied again and again they turn −log(1 − (1 − exp(−z))ᵃ), which is 0 or
infinity outside a narrow range of z, into a form that is accurate for every z.
"""

import math

import sympy as sp

from lifedist.distributions.formula.special import (
    BetaCumhazard,
    Expm1,
    Exprel,
    GammaCumhazard,
    Largest,
    Ln,
    Log1p,
    LogCdf,
    LogGamma,
    LogLogCdf,
    LogSoftplus,
    NormalCumhazard,
    ScaledBesselI,
    ScaledBesselK,
    ScaledExpint,
    Softplus,
    Special,
)


def sign(e: sp.Expr) -> int:
    """1 if e is plainly never negative, −1 if never positive, and otherwise 0."""
    if e.is_Mul:
        return math.prod(sign(factor) for factor in e.args)
    if e.is_Add:
        signs = {sign(term) for term in e.args}
        return signs.pop() if len(signs) == 1 else 0
    if e.is_Pow:
        return sign(e.base) if e.exp.is_odd else 1
    if isinstance(e, sp.exp):
        return 1
    if isinstance(e, Expm1 | Log1p | sp.atan):
        return sign(e.args[0])
    if isinstance(e, Ln) and e.args[0].is_Rational:
        return sign(e.args[0] - 1)
    if isinstance(e, Special):
        return e.sign
    return 1 if e.is_extended_nonnegative else -1 if e.is_extended_negative else 0


def in_exponentials(e: sp.Expr) -> sp.Expr:
    """Write each function that has an exponential tail as the exponential it is."""

    def normal_tail(u: sp.Expr) -> sp.Expr:
        return 2 * sp.exp(-NormalCumhazard(sp.sqrt(2) * u))

    def gamma_tail(a: sp.Expr, z: sp.Expr) -> sp.Expr:
        return sp.exp(-GammaCumhazard(a, z))

    def beta_tail(a: sp.Expr, b: sp.Expr, u: sp.Expr) -> sp.Expr:
        return sp.exp(-BetaCumhazard(a, b, u, 1 - u)) if u not in (0, 1) else 1 - u

    def beta_share(a: sp.Expr, b: sp.Expr, low: sp.Expr, high: sp.Expr) -> sp.Expr:
        return beta_tail(a, b, low) - beta_tail(a, b, high)

    def bessel_i(order: sp.Expr, z: sp.Expr) -> sp.Expr:
        if not z.is_nonnegative:
            return sp.besseli(order, z)
        return sp.exp(z) * ScaledBesselI(order, z)

    def expint(order: sp.Expr, z: sp.Expr) -> sp.Expr:
        if not (order.is_Integer and order >= 0):
            return sp.expint(order, z)
        return sp.exp(-z) * ScaledExpint(order, z)

    rules = {
        sp.betainc_regularized: beta_share,
        sp.betainc: lambda a, b, *ends: sp.beta(a, b) * beta_share(a, b, *ends),
        sp.erf: lambda u: 1 - normal_tail(u),
        sp.erfc: normal_tail,
        sp.lowergamma: lambda a, z: sp.gamma(a) * (1 - gamma_tail(a, z)),
        sp.uppergamma: lambda a, z: (
            sp.gamma(a) * gamma_tail(a, z) if a.is_positive else sp.uppergamma(a, z)
        ),
        sp.beta: lambda a, b=None: sp.beta(a, a if b is None else b).rewrite(sp.gamma),
        sp.expint: expint,
        sp.besseli: bessel_i,
        sp.besselk: lambda order, z: sp.exp(-z) * ScaledBesselK(order, z),
        sp.sinh: lambda u: sp.exp(u) * (1 - sp.exp(-2 * u)) / 2,
        sp.cosh: lambda u: sp.exp(u) * (1 + sp.exp(-2 * u)) / 2,
        sp.tanh: lambda u: (1 - sp.exp(-2 * u)) / (1 + sp.exp(-2 * u)),
    }
    for function, rule in rules.items():
        e = e.replace(function, rule)
    return e


class Rewriter:
    """The rules, for formulas in the age ``x``."""

    def __init__(self, x: sp.Symbol) -> None:
        self.x = x

    def stable(self, e: sp.Expr) -> sp.Expr:
        """The same quantity, rewritten from the inside out."""
        if e.is_Atom or not all(isinstance(arg, sp.Expr) for arg in e.args):
            return e
        if e.is_Add and not sign(e) and e.is_rational_function(self.x):
            whole = sp.together(e)  # 1 − x/(1 + x) is 1/(1 + x)
            if sign(whole) and not whole.is_Add:
                return self.stable(whole)
        args = [self.stable(arg) for arg in e.args]
        if isinstance(e, sp.log):
            return self.log(args[0])
        if e.is_Pow and not e.exp.is_integer and e.base.has(sp.Add, sp.Function):
            return sp.exp(_times(args[1], self.log(args[0])))
        e = e.func(*args)
        if e.is_Add:
            e = self._difference(e)
        return self._scaled(e) if e.is_Add and not sign(e) else e

    def log(self, e: sp.Expr) -> sp.Expr:
        """The logarithm of an expression that is already stable."""
        logarithm, rest = self.split(e)
        return self.collect(logarithm + self._log_of_unknown_sign(rest))

    def split(self, e: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """Return L and r such that e = r·exp(L), with every positive factor in L."""
        logarithm, rest = sp.S.Zero, sp.S.One
        for factor in sp.Mul.make_args(e):
            if direction := sign(factor):
                logarithm += self._log_of_size(factor, direction)
                rest *= direction
            else:
                rest *= factor
        return _pair_off(logarithm), rest

    def collect(self, e: sp.Expr) -> sp.Expr:
        """Gather the terms of a sum that depend on x in the same way."""
        weights: dict[sp.Expr, sp.Expr] = {}
        for term in sp.Add.make_args(e):
            weight, part = term.as_independent(self.x, as_Add=False)
            weights[part] = weights.get(part, 0) + weight
        return sp.Add(*(weight * part for part, weight in weights.items()))

    def _constant_and_rest(self, e: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        return e.as_independent(self.x) if e.has(self.x) else e.as_coeff_Add()

    def _difference(self, e: sp.Expr) -> sp.Expr:
        """Write c − c·exp(u) as −c·expm1(u)."""
        constant, rest = self._constant_and_rest(e)
        if constant == 0 or rest.is_Add or sign(-rest / constant) != 1:
            return e
        angle = -rest / constant * sp.pi / 2
        if isinstance(angle, sp.atan):  # π/2 − atan(u) is atan(1/u)
            return constant * 2 / sp.pi * sp.atan(1 / angle.args[0])
        u = self.log(-rest / constant)
        for term in sp.Add.make_args(u):
            # Nothing is gained unless u can be small without cancelling itself.
            plain = isinstance(term.as_coeff_Mul()[1], Ln)
            if not sign(u) and (plain or (u.is_Add and not term.has(self.x))):
                return e
        if u.is_Mul and any(f.is_Symbol and not f.is_positive for f in u.args):
            # A parameter that may be 0 cancels from (exp(bx) − 1)/b.
            return -constant * u * Exprel(u)
        return -constant * Expm1(u)

    def _scaled(self, e: sp.Expr) -> sp.Expr:
        """Take the largest exponential out of a sum, so that it stays in range."""
        weights: dict[sp.Expr, sp.Expr] = {}
        for term in e.args:
            factors = [f for f in sp.Mul.make_args(term) if isinstance(f, sp.exp)]
            if not any(f.has(self.x) for f in factors):
                factors = []
            power = sp.Add(*(f.args[0] for f in factors))
            weight = term / sp.Mul(*factors)
            weights[power] = weights.get(power, 0) + weight
        if len(weights) == 2 and 0 not in weights and sum(weights.values()) == 0:
            # exp(p) − exp(q) cancels where p is close to q.
            p, q = weights
            gap = sp.factor_terms(p - q)
            ratio = Exprel(-Largest(gap, -gap))
            return weights[p] * gap * ratio * sp.exp(Largest(p, q))
        for top in weights:
            if all(power == top or sign(top - power) == 1 for power in weights):
                terms = (w * sp.exp(power - top) for power, w in weights.items())
                return sp.exp(top) * sp.Add(*terms)
        # Which is largest depends on the parameters, as in a mixture.
        terms = (
            weight * sp.exp(-Largest(*(other - power for other in weights)))
            for power, weight in weights.items()
        )
        return sp.exp(Largest(*weights)) * sp.Add(*terms)

    def _log_of_size(self, e: sp.Expr, direction: int) -> sp.Expr:
        """log |e|, for one factor whose sign is known."""
        if e.is_Atom:
            return -sp.oo if e == 0 else Ln(direction * e)
        inner = e.args[0]
        if e.is_Pow and sign(inner):
            return _times(e.exp, self.log(sign(inner) * inner))
        if e.is_Pow and not e.exp.is_integer:
            return _times(e.exp, self.log(inner))
        if e.is_Add:
            return self._log_of_sum(sp.Add(*(direction * term for term in e.args)))
        if isinstance(e, Expm1):
            size = direction * inner
            return LogCdf(self.log(size)) + (size if direction > 0 else 0)
        if isinstance(e, sp.exp):
            return inner
        if isinstance(e, sp.gamma):
            return LogGamma(inner)
        if isinstance(e, Softplus | LogCdf):
            return LogSoftplus(inner) if isinstance(e, Softplus) else LogLogCdf(inner)
        return Ln(direction * e)

    def _log_of_sum(self, e: sp.Expr) -> sp.Expr:
        """log(a + b) = log a + softplus(log b − log a), for positive terms."""
        first, rest = self._constant_and_rest(e)
        if first == 0:
            first, rest = e.as_two_terms()
        may_vanish = any(not symbol.is_positive for symbol in first.free_symbols)
        if may_vanish or not e.has(self.x):
            return Log1p(rest) if first == 1 else Ln(e)
        return self.log(first) + Softplus(self.log(rest) - self.log(first))

    def _log_of_unknown_sign(self, e: sp.Expr) -> sp.Expr:
        """The logarithm exists only where e is positive, so take it to be."""
        if isinstance(-e, Expm1):
            return LogCdf(self.log(-(-e).args[0]))
        if e.is_Add:
            constant, rest = self._constant_and_rest(e)
            if constant.is_positive and rest.has(self.x):
                return self.log(constant) + Log1p(rest / constant)
        return Ln(e)


def _times(factor: sp.Expr, total: sp.Expr) -> sp.Expr:
    """Multiply a sum term by term, so that like terms can cancel exactly."""
    return sp.Add(*(factor * term for term in sp.Add.make_args(total)))


def _pair_off(total: sp.Expr) -> sp.Expr:
    """Use softplus(t) − t = softplus(−t) wherever that shortens a sum."""
    for term in sp.Add.make_args(total):
        for factor in sp.Mul.make_args(term):
            if isinstance(factor, Softplus):
                t, weight = factor.args[0], term / factor
                other = total - term + _times(weight, t + Softplus(-t))
                if len(sp.Add.make_args(other)) < len(sp.Add.make_args(total)):
                    return _pair_off(other)
    return total


def cancels_under_a_log(e: sp.Expr) -> bool:
    """Might e lose all its digits, and not only those of a value close to 0?"""
    return any(
        sign(each.args[0]) != 1 and each.has(sp.Add, Log1p)
        for each in e.atoms(Ln, Log1p)
    )
