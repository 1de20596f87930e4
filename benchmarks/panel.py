"""Time the general fitter beside SciPy, on laws that people publish.

    python -m benchmarks.panel [LAW ...]

Each law is made by ``family`` from one of the five forms. SciPy's ``fit`` gets a log
density and a log survival function in NumPy, and starts from the true parameters.
The run fails if SciPy ever finds a higher likelihood.
"""

import argparse
import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from scipy import special, stats

import lifedist as ld
from lifedist._numerics import Array
from lifedist.fitting.rows import fit_rows

N, ROWS, LOOPED = 50, 1000, 30  # a loop over the rows is timed on the first few
LEAST, MEDIAN = 10, 30  # the targets for fit_many, as multiples of SciPy's speed


class Law(NamedTuple):
    """``logpdf`` and ``logsf`` take the ages, then the parameters as in ``truth``."""

    form: str
    formula: sp.Expr
    truth: dict[str, float]
    logpdf: Callable[..., Array]
    logsf: Callable[..., Array]
    ranges: dict[str, tuple[float, float]] | None = None


def _exponentiated(x: Array, a: Array, k: Array, s: Array) -> Array:
    z = (x / s) ** k
    return np.log(a * k * z / x) - z + (a - 1) * np.log(-np.expm1(-z))


def _exponentiated_sf(x: Array, a: Array, k: Array, s: Array) -> Array:
    return np.log1p(-((-np.expm1(-((x / s) ** k))) ** a))


def _kumaraswamy(x: Array, a: Array, b: Array, k: Array, s: Array) -> Array:
    z = (x / s) ** k
    G = -np.expm1(-z)
    return np.log(a * b * k * z / x * G ** (a - 1)) - z + (b - 1) * np.log1p(-(G**a))


def _marshall_olkin(x: Array, a: Array, k: Array, s: Array) -> Array:
    z = (x / s) ** k
    return np.log(a * k * z / x) - z - 2 * np.log1p((a - 1) * np.exp(-z))


def _marshall_olkin_sf(x: Array, a: Array, k: Array, s: Array) -> Array:
    z = (x / s) ** k
    return np.log(a) - z - np.log1p((a - 1) * np.exp(-z))


def _transmuted(x: Array, k: Array, s: Array, t: Array) -> Array:
    z = (x / s) ** k
    inside = np.log(k * z / x * (1 - t + 2 * t * np.exp(-z))) - z
    return np.where(abs(t) <= 1, inside, -np.inf)


def _transmuted_sf(x: Array, k: Array, s: Array, t: Array) -> Array:
    z = (x / s) ** k
    return np.log(1 - t + t * np.exp(-z)) - z


def _birnbaum_saunders(x: Array, a: Array, s: Array) -> Array:
    root = np.sqrt(x / s)
    slope = (root + 1 / root) / (2 * a * x * np.sqrt(2 * np.pi))
    return np.log(slope) - ((root - 1 / root) / a) ** 2 / 2


x, a, b, c, k, s = sp.symbols("x a b c k s", positive=True)
t = sp.Symbol("t", real=True)
_S = sp.exp(-((x / s) ** k))

PANEL = {
    "Lindley": Law(
        "pdf",
        a**2 / (1 + a) * (1 + x) * sp.exp(-a * x),
        {"a": 0.5},
        lambda x, a: np.log(a**2 / (1 + a) * (1 + x)) - a * x,
        lambda x, a: np.log1p(a * x / (1 + a)) - a * x,
    ),
    "Half-logistic": Law(
        "sf",
        2 / (1 + sp.exp(x / s)),
        {"s": 3},
        lambda x, s: np.log(2 / s) - x / s - 2 * np.log1p(np.exp(-x / s)),
        lambda x, s: np.log(2) - np.logaddexp(0, x / s),
    ),
    "Gompertz": Law(
        "hazard",
        a * sp.exp(b * x),
        {"a": 0.01, "b": 0.1},
        lambda x, a, b: np.log(a) + b * x - a / b * np.expm1(b * x),
        lambda x, a, b: -a / b * np.expm1(b * x),
    ),
    "Lomax": Law(
        "hazard",
        a / (s + x),
        {"a": 3, "s": 10},
        lambda x, a, s: np.log(a / s) - (a + 1) * np.log1p(x / s),
        lambda x, a, s: -a * np.log1p(x / s),
    ),
    "Fréchet": Law(
        "cdf",
        sp.exp(-((s / x) ** k)),
        {"k": 2, "s": 3},
        lambda x, k, s: np.log(k / s) + (k + 1) * np.log(s / x) - (s / x) ** k,
        lambda x, k, s: np.log(-np.expm1(-((s / x) ** k))),
    ),
    "Birnbaum-Saunders": Law(
        "cdf",
        (1 + sp.erf((sp.sqrt(x / s) - sp.sqrt(s / x)) / (a * sp.sqrt(2)))) / 2,
        {"a": 0.5, "s": 2},
        _birnbaum_saunders,
        lambda x, a, s: special.log_ndtr((np.sqrt(s / x) - np.sqrt(x / s)) / a),
    ),
    "Power Lindley": Law(
        "pdf",
        k * a**2 / (1 + a) * (1 + x**k) * x ** (k - 1) * sp.exp(-a * x**k),
        {"a": 0.5, "k": 1.5},
        lambda x, a, k: (
            np.log(k * a**2 / (1 + a) * (1 + x**k)) + (k - 1) * np.log(x) - a * x**k
        ),
        lambda x, a, k: np.log1p(a * x**k / (1 + a)) - a * x**k,
    ),
    "Chen": Law(
        "cumhazard",
        a * (sp.exp(x**k) - 1),
        {"a": 0.1, "k": 0.7},
        lambda x, a, k: np.log(a * k * x ** (k - 1)) + x**k - a * np.expm1(x**k),
        lambda x, a, k: -a * np.expm1(x**k),
    ),
    "Nadarajah-Haghighi": Law(
        "sf",
        sp.exp(1 - (1 + b * x) ** a),
        {"a": 0.7, "b": 2},
        lambda x, a, b: np.log(a * b * (1 + b * x) ** (a - 1)) + 1 - (1 + b * x) ** a,
        lambda x, a, b: 1 - (1 + b * x) ** a,
    ),
    "Exponentiated Weibull": Law(
        "cdf",
        (1 - _S) ** a,
        {"a": 2, "k": 1.5, "s": 3},
        _exponentiated,
        _exponentiated_sf,
    ),
    "Burr XII": Law(
        "sf",
        (1 + (x / s) ** k) ** -a,
        {"a": 2, "k": 2, "s": 3},
        lambda x, a, k, s: (
            np.log(a * k / s * (x / s) ** (k - 1)) - (a + 1) * np.log1p((x / s) ** k)
        ),
        lambda x, a, k, s: -a * np.log1p((x / s) ** k),
    ),
    "Lai-Xie-Murthy": Law(
        "cumhazard",
        a * x**k * sp.exp(c * x),
        {"a": 0.1, "c": 0.2, "k": 0.7},
        lambda x, a, c, k: (
            np.log(a * (k + c * x) * x ** (k - 1)) + c * x - a * x**k * np.exp(c * x)
        ),
        lambda x, a, c, k: -a * x**k * np.exp(c * x),
    ),
    "Marshall-Olkin Weibull": Law(
        "sf",
        a * _S / (1 - (1 - a) * _S),
        {"a": 2, "k": 1.5, "s": 3},
        _marshall_olkin,
        _marshall_olkin_sf,
    ),
    "Transmuted Weibull": Law(
        "cdf",
        (1 + t) * (1 - _S) - t * (1 - _S) ** 2,
        {"k": 1.5, "s": 3, "t": 0.5},
        _transmuted,
        _transmuted_sf,
        {"t": (-1, 1)},
    ),
    "Kumaraswamy-Weibull": Law(
        "cdf",
        1 - (1 - (1 - _S) ** a) ** b,
        {"a": 2, "b": 0.5, "k": 1.5, "s": 3},
        _kumaraswamy,
        lambda x, a, b, k, s: b * _exponentiated_sf(x, a, k, s),
    ),
}


def scipy_fitter(law: Law) -> Callable[[Any], tuple[float, ...]]:
    positive = [name not in (law.ranges or {}) for name in law.truth]

    class Rival(stats.rv_continuous):
        def _argcheck(self, *params: Array) -> bool:
            return all(p > 0 for p, must in zip(params, positive, strict=True) if must)

        def _logpdf(self, x: Array, *params: Array) -> Array:
            return law.logpdf(x, *params)

        def _logsf(self, x: Array, *params: Array) -> Array:
            return law.logsf(x, *params)

        def _cdf(self, x: Array, *params: Array) -> Array:
            return -np.expm1(law.logsf(x, *params))

        # Left to itself, SciPy would solve for the median at each censored step.
        def _logcdf(self, x: Array, *params: Array) -> Array:
            return np.log(self._cdf(x, *params))

    rival = Rival(a=0, shapes=", ".join(f"p{name}" for name in law.truth))
    # Without starting values for loc and scale too, SciPy integrates for moments.
    fixed = {"loc": 0, "scale": 1, "floc": 0, "fscale": 1}
    return lambda data: rival.fit(data, *law.truth.values(), **fixed)[:-2]


def processor_times(*jobs: Callable[[], object], rounds: int = 3) -> list[float]:
    """The best time of each job, when they take turns."""
    best = [np.inf] * len(jobs)
    for _ in range(rounds):
        for place, job in enumerate(jobs):
            start = time.process_time()
            job()
            best[place] = min(best[place], time.process_time() - start)
    return best


class Result(NamedTuple):
    """SciPy's time for a sample, our speeds as multiples of its, and two counts."""

    scipy: float
    many: float
    one: float
    no_maximum: float
    beaten: int


def race(law: Law, family: Any, lives: Array, watch: Array) -> Result:
    times, events = np.minimum(lives, watch), lives <= watch
    few = list(zip(times[:LOOPED], events[:LOOPED], strict=True))
    censored = stats.CensoredData.right_censored
    prepared = [t if e.all() else censored(t, ~e) for t, e in few]
    theirs = scipy_fitter(law)
    many = partial(ld.fit_many, family, times, event=events, no_maximum="nan")

    def one_by_one() -> None:
        for sample in few:
            try:
                ld.fit(family, *sample)
            except ld.NoMaximumError:
                continue

    scipy, together, singly = processor_times(
        lambda: [theirs(data) for data in prepared], many, one_by_one
    )
    # Where there is no maximum, this has the height of the limit.
    ours = fit_rows(family, times, np.where(events, times, np.inf))
    beaten = 0
    for (ages, failed), data, height in zip(few, prepared, ours.loglik, strict=False):
        dist = family(**dict(zip(law.truth, theirs(data), strict=True)))
        reached = dist.logpdf(ages[failed]).sum() + dist.logsf(ages[~failed]).sum()
        beaten += reached > height + 1e-6
    each = scipy / LOOPED
    return Result(
        each, each * ROWS / together, scipy / singly, 1 - ours.found.mean(), beaten
    )


def memory(family: Any, truth: dict[str, float], rows: int) -> float:
    """The most megabytes that ``fit_many`` holds, apart from its result."""
    samples = family(**truth).rvs((rows, N), rng=3)
    tracemalloc.start()
    fits = ld.fit_many(family, samples, no_maximum="nan")
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del fits
    return (peak - kept) / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("laws", nargs="*", metavar="LAW", help="by default, all")
    chosen = parser.parse_args().laws or list(PANEL)
    if unknown := [name for name in chosen if name not in PANEL]:
        parser.error(f"there is no law {unknown[0]!r}: choose from {', '.join(PANEL)}")
    warnings.simplefilter("ignore")  # SciPy's search strays into overflow
    print("| Law | Given as | SciPy | fit_many | censored | fit | No maximum |")
    print("|---" * 7 + "|")
    ratios, beaten = [], []
    for name in chosen:
        law = PANEL[name]
        family = ld.family(name, x, **{law.form: law.formula}, ranges=law.ranges)
        truth = family(**law.truth)
        lives = truth.rvs((ROWS, N), rng=1)
        # A withdrawal with a third of the hazard censors a quarter of the units.
        watch = truth.isf(np.random.default_rng(2).random(lives.shape) ** 3)
        whole = race(law, family, lives, np.full(lives.shape, np.inf))
        cut = race(law, family, lives, watch)
        ratios.append([whole.many, cut.many, whole.one])
        beaten += [name] * (whole.beaten + cut.beaten)
        print(
            f"| {name} | {law.form} | {1000 * whole.scipy:.1f} ms | {whole.many:.0f} "
            f"| {cut.many:.0f} | {whole.one:.1f} | {whole.no_maximum:.0%} |",
            flush=True,
        )
    for title, row in ("Least", np.min(ratios, 0)), ("Median", np.median(ratios, 0)):
        print(f"| **{title}** | | | {row[0]:.0f} | {row[1]:.0f} | {row[2]:.1f} | |")
    print(f"| Target | | | {LEAST}, {MEDIAN} | {LEAST}, {MEDIAN} | 1 at the median | |")

    law = PANEL["Gompertz"]
    family = ld.family("Gompertz", x, hazard=law.formula)
    less, more = (memory(family, law.truth, rows) for rows in (5_000, 50_000))
    print(f"\nMemory: {less:.0f} MB for 5,000 rows, and {more:.0f} MB for 50,000.")
    if beaten:
        sys.exit(f"SciPy found a higher likelihood for: {', '.join(beaten)}")
    print("SciPy found no higher likelihood.")


if __name__ == "__main__":
    main()
