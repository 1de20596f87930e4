"""The formulas and conclusions of Kantam, Priya and Ravikumar."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np
import sympy as sp

from lifedist import symbolic
from lifedist.distributions import LinearFailureRate
from lifedist.papers import kantam
from lifedist.papers.claims._rules import Notation, open_question, statement
from lifedist.papers.evidence import Entry
from lifedist.simulation import Estimate, proportion, simulate

x, z, a, b, p = sp.symbols("x z a b p", positive=True)
POINT = {x: 0.7, a: 0.3, b: 2.5, p: 0.4}
# The derivations start from the two risks, which strike independently.
S = symbolic.survival(a, x) * symbolic.survival(b * x, x)
f = -sp.diff(S, x)
h = -sp.diff(sp.log(S), x)


def claims(rng: np.random.Generator) -> Iterator[Entry]:
    """Equations (1) to (18), and the conclusions."""
    yield from _distribution()
    yield from _moments()
    yield from _statistics()
    yield from _remarks()
    yield from _conclusions(rng)


def _distribution() -> Iterator[Entry]:
    paper = Notation(POINT).where(
        h1=lambda t: a,
        h2=lambda t: b * t,
        R="exp(-Integral(h1(t) + h2(t), (t, 0, x)))",
        F="1 - R",
        f="diff(F, x)",
    )
    series = "exp(-Integral(h1(t) + h2(t), (t, 0, x)))"
    for number, about, printed, derived in [
        (1, "a series system's survival", series, S),
        (2, "a series system's distribution function", f"1 - {series}", 1 - S),
        (3, "the density", "diff(F, x)", f),
        (4, "the hazard", "f/R", h),
        (5, "the density", "(a + b*x)*exp(-(a*x + b*x**2/2))", f),
        (6, "the distribution function", "1 - exp(-(a*x + b*x**2/2))", 1 - S),
        (7, "the hazard", "a + b*x", h),
    ]:
        yield paper.formula(f"Equation ({number})", about, printed, derived)


def _moments() -> Iterator[Entry]:
    paper = Notation(POINT).where(Phi=lambda u: (1 + sp.erf(u / sp.sqrt(2))) / 2)
    mean = "sqrt(2*pi/b)*exp(a**2/(2*b))*(1 - Phi(a/sqrt(b)))"
    paper = paper.where(mu=mean, moment=_moment, k=sp.Integer(2))
    variance = _moment(2) - _moment(1) ** 2
    mode = _positive_root(sp.simplify(f.diff(x) / S))
    quantile = "sqrt((a/b)**2 - 2*log(1 - p)/b) - a/b"
    median = "sqrt((a/b)**2 - 2*log(1/2)/b) - a/b"
    recurrence = "a/(k + 1)*moment(k + 1) + b/(k + 2)*moment(k + 2)"
    fourth = "8/b**2 + 4*a**2/b**3 - mu*(12*a/b**2 + 4*a**3/b**3)"
    for number, about, printed, derived in [
        (8, "the mean", mean, _moment(1)),
        (9, "the variance", "2/b*(1 - a*mu) - mu**2", variance),
        (10, "the mode, for a² < b", "sqrt(1/b) - a/b", mode),
        (11, "the quantile", quantile, _quantile(p)),
        (12, "the median", median, _quantile(sp.S.Half)),
        (13, "the recurrence, at k = 2", recurrence, _moment(2)),
        (14, "the second moment", "2/b*(1 - a*mu)", _moment(2)),
        (15, "the third moment", "3/b*(mu - a/b*(1 - a*mu))", _moment(3)),
        (16, "the fourth moment", fourth, _moment(4)),
    ]:
        yield paper.formula(f"Equation ({number})", about, printed, derived)


@cache
def _moment(k: int) -> sp.Expr:
    """E[Xᵏ]. With z = (a + bx)/√b it is an integral against a normal tail."""
    age = (z * sp.sqrt(b) - a) / b
    total = sum(
        weight * _normal_tail(j)
        for (j,), weight in sp.Poly(k * age ** max(k - 1, 0), z).terms()
    )
    return sp.exp(a**2 / (2 * b)) / sp.sqrt(b) * total


@cache
def _normal_tail(j: int) -> sp.Expr:
    """The integral of zʲ·exp(−z²/2) beyond a/√b."""
    low = sp.Symbol("low", positive=True)
    area = sp.integrate(z**j * sp.exp(-(z**2) / 2), (z, low, sp.oo))
    return area.subs(low, a / sp.sqrt(b))


def _quantile(share: sp.Expr) -> sp.Expr:
    cumulative = sp.expand_log(-sp.log(S))
    return _positive_root(cumulative - p).subs(p, -sp.log(1 - share))


def _positive_root(equation: sp.Expr) -> sp.Expr:
    return max(sp.solve(equation, x), key=lambda root: root.subs(POINT))


def _statistics() -> Iterator[Entry]:
    """T and T* for one sample of three, each with its own scores."""
    X, alpha, delta = (
        sp.IndexedBase(name, positive=True) for name in ("X", "alpha", "delta")
    )
    null = LinearFailureRate(POINT[a], POINT[b])
    values = {
        X: np.array([0.4, 0.7, 1.9]),
        alpha: kantam.moment_scores(null, 3),
        delta: kantam.quantile_scores(null, 3),
    }
    point = {name[i + 1]: row[i] for name, row in values.items() for i in range(3)}
    paper = Notation(POINT | point).where(
        X=X, alpha=alpha, delta=delta, n=3, Sum=sp.summation
    )

    def cosine(scores: sp.IndexedBase) -> sp.Expr:
        """By the law of cosines, from the three sides of a triangle."""
        one, other = (sp.Matrix([v[1], v[2], v[3]]) for v in (X, scores))
        first, second, third = (v.dot(v) for v in (one, other, one - other))
        return (first + second - third) / (2 * sp.sqrt(first * second))

    yield paper.formula(
        "Equation (17)",
        "T, the cosine between a sample of 3 and its expected order statistics",
        "Sum(X[i]*alpha[i], (i, 1, n))"
        "/sqrt(Sum(X[i]**2, (i, 1, n))*Sum(alpha[i]**2, (i, 1, n)))",
        cosine(alpha),
    )
    yield paper.formula(
        "Equation (18)",
        "T*, the cosine between a sample of 3 and its quantiles",
        "Sum(delta[i]*X[i], (i, 1, n))"
        "/sqrt(Sum(X[i]**2, (i, 1, n))*Sum(delta[i]**2, (i, 1, n)))",
        cosine(delta),
    )
    yield paper.where(i=2, n=6).formula(
        "Scores of T*",
        "δᵢ, for i = 2 and n = 6",
        "sqrt((a/b)**2 - 2*log(1 - i/(n + 1))/b) - a/b",
        _quantile(sp.Rational(2, 7)),
    )


def _remarks() -> Iterator[Entry]:
    at_origin = f.subs(x, 0)
    yield statement(
        "Density at 0",
        "the density is not zero at the origin",
        at_origin.is_positive,
        f"f(0) = {at_origin}",
    )
    yield statement(
        "Competing risks",
        "it is the law of the smaller of an exponential and a Rayleigh lifetime",
        symbolic.same(S, symbolic.survival(a + b * x, x)),
        f"both outlast x with probability {sp.powsimp(S)}",
    )
    rising = sp.simplify(sp.diff(f, x).subs(x, 0))
    yield statement(
        "Mode",
        "the mode is not zero only if a² < b",
        symbolic.same(sp.diff(f, x), (b - (a + b * x) ** 2) * S),
        f"the density's slope has the sign of b − (a + bx)², which falls from {rising}",
    )
    falling = [rising.subs({a: u, b: v}) for u, v in kantam.FALLING_SETTINGS]
    humped = [rising.subs({a: u, b: v}) for u, v in kantam.SETTINGS]
    yield statement(
        "Figures 1 to 4",
        "the mode is zero in Figures 1 and 2, and not in Figures 3 and 4",
        max(falling) < 0 < min(humped),
        f"b − a² is at most {max(falling):.2f}, and then at least {min(humped):.2f}",
    )
    slope = sp.diff(h.subs({a: 1, b: 0}), x)
    yield statement(
        "Rayleigh's parameters",
        "Rayleigh is a = 1, b = 0",
        slope != 0,
        f"that hazard has slope {slope}, so it is the exponential",
        "the tables of power fit a = 0, so the two letters seem to be exchanged",
    )


def _conclusions(rng: np.random.Generator) -> Iterator[Entry]:
    null = LinearFailureRate(0.2, 2)
    statistic = partial(kantam.cosine, scores=kantam.quantile_scores(null, 10))
    point = float(kantam.TABLE_2.printed.row(0.2, 2, 10)["0.95"])
    size = proportion(simulate(statistic, null, 10, kantam.REPS, rng=rng) > point)
    yield statement(
        "Critical values",
        "the printed percentiles serve as critical values",
        size.agrees_with(kantam.LEVEL),
        f"T* exceeds its printed 95% point in a share {size} of null samples, "
        "at a = 0.2, b = 2, n = 10",
    )
    for item, printed, n in [
        ("T* against T", "at n = 5 T* is more powerful than T", 5),
        ("T* against T, larger n", "the same might be seen at larger n", 10),
    ]:
        T, star = _powers_on_the_same_samples(null, n, rng)
        yield statement(
            item,
            printed,
            star.value > T.value,
            f"powers {star} and {T} at a = 0.2, b = 2, n = {n}",
            "both are barely above the level",
        )
    ceiling = kantam.power_ceiling(0.2 / np.sqrt(2), 20, kantam.REPS, rng=rng)
    yield open_question(
        "Recommendation",
        "T* is an appropriate test statistic",
        "the paper does not say what power would be enough",
        f"no scale-free test has more power than {ceiling} at its settings",
    )


def _powers_on_the_same_samples(
    null: LinearFailureRate, n: int, rng: np.random.Generator
) -> Iterator[Estimate]:
    """The powers of T and T*. Shared samples make their small difference precise."""
    seed = int(rng.integers(2**32))
    for scores in (kantam.moment_scores, kantam.quantile_scores):
        statistic = partial(kantam.cosine, scores=scores(null, n))
        yield kantam.power_against_rayleigh(statistic, null, n, 300_000, seed)
