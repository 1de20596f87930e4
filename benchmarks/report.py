"""Measure what the report claims. ``docs/report.md`` quotes the results.

python -m benchmarks.report coverage   # the B10 interval to quote
python -m benchmarks.report rounded    # the same, on rounded times
python -m benchmarks.report blame      # the true family's check, on rounded times
python -m benchmarks.report ttt        # the size of ttt_test
python -m benchmarks.report verdicts   # "no family fits"
python -m benchmarks.report turns      # bathtubs and humps
python -m benchmarks.report size       # the size of goodness_of_fit
python -m benchmarks.report power      # its power
python -m benchmarks.report time       # processor time and memory of a whole page
"""

import argparse
import time
import tracemalloc
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

import lifedist as ld
from lifedist import display as show
from lifedist._numerics import Array
from lifedist.analysis.families import CHECK_LEVEL, FAMILIES, check_all

Generator = np.random.Generator
Row = Sequence[object]


class Law:
    """A mixture of equally likely distributions, which starts after a delay."""

    def __init__(self, *parts: ld.Distribution, delay: float = 0) -> None:
        self.parts, self.delay = parts, delay
        self.median = self.ppf(0.5)

    def rvs(self, n: int, rng: Generator) -> Array:
        draws = [part.rvs(n, rng) for part in self.parts]
        return self.delay + np.choose(rng.integers(len(draws), size=n), draws)

    def ppf(self, q: float) -> float:
        def excess(x: float) -> float:
            return float(np.mean([part.cdf(x) for part in self.parts])) - q

        return self.delay + brentq(excess, 0, 1e6)


B10_LAWS = {
    "bathtub": Law(ld.Series(ld.Weibull(0.5, 10_000), ld.Weibull(5, 1000))),
    "mixture": Law(ld.Weibull(3, 150), *[ld.Weibull(3, 1000)] * 4),
    "threshold": Law(ld.Weibull(1.2, 1000), delay=500),
    "lognormal": Law(ld.Lognormal(7, 1)),
    "Weibull": Law(ld.Weibull(2, 1000)),
    "exponential": Law(ld.Exponential(1 / 1000)),
}
# A long constant hazard beside a clear change is the likeliest to get a false turn.
LAWS = B10_LAWS | {
    "flat, then wear": Law(ld.Series(ld.Exponential(1 / 1000), ld.Weibull(10, 1200))),
    "defects, then flat": Law(
        ld.Series(ld.Exponential(1 / 1000), ld.Weibull(0.2, 3e5))
    ),
}


def observe(kind: str, law: Law, n: int, rng: Generator) -> ld.Lifetimes:
    """Draw n lives, and record them in one of several ways."""
    life, median = law.rvs(n, rng), law.median
    if kind == "complete":
        return ld.Lifetimes(life)
    if kind == "rounded":
        step = round(median / 10)
        return ld.Lifetimes(step * np.maximum(np.round(life / step), 1))
    if kind == "late entry":
        life, entry = law.rvs(4 * n, rng), rng.uniform(0, median, 4 * n)
        seen = np.flatnonzero(life > entry)[:n]
        return ld.Lifetimes(life[seen], entry=entry[seen])
    if kind == "watched briefly":  # a fleet of all ages, of which few fail
        life, entry = law.rvs(20 * n, rng), rng.uniform(0, 1.5 * median, 20 * n)
        seen = np.flatnonzero(life > entry)[:n]
        life, entry, end = life[seen], entry[seen], entry[seen] + 0.15 * median
        return ld.Lifetimes(np.minimum(life, end), life <= end, entry=entry)
    if kind == "inspected once":
        visit = rng.uniform(0, 2 * median, n)
        failed = life <= visit
        return ld.Lifetimes(visit * ~failed, upper=np.where(failed, visit, np.inf))
    if kind in ("inspected together", "inspected apart"):
        step = round(median / 4)
        phase = rng.uniform(0, step, n) * (kind == "inspected apart")
        visits = np.minimum(np.ceil((life - phase) / step), 8)
        found = phase + step * visits
        before = np.where(life <= found, np.maximum(found - step, 0), found)
        return ld.Lifetimes(before, upper=np.where(life <= found, found, np.inf))
    if kind == "stopped at a time":
        end = np.full(n, median)
    elif kind == "stopped at a failure":
        end = np.full(n, np.sort(life)[n // 5 - 1])
    else:
        latest = {"censored": 3.5, "rare failures": 0.12}[kind]
        end = rng.uniform(0, latest * median, n)
    return ld.Lifetimes(np.minimum(life, end), life <= end)


def coverage(reps: int, rng: Generator) -> Iterator[Row]:
    """The share of intervals that hold the true B10, and of those with both sides."""
    designs = [(kind, n) for kind in ("complete", "censored") for n in (30, 100)]
    yield "law", *(f"{kind}, n = {n}" for kind, n in designs)
    for name, law in B10_LAWS.items():
        cells, truth = [], law.ppf(0.1)
        for kind, n in designs:
            samples = (observe(kind, law, n, rng) for _ in range(reps))
            low, high = np.transpose([ld.analyse(one).b10_interval for one in samples])
            covered = np.mean((low <= truth) & (truth <= high))
            cells.append(f"{covered:.1%} ({np.mean((low > 0) & (high < np.inf)):.0%})")
        yield name, *cells
    widths = []
    for kind, n in designs:
        samples = (observe(kind, LAWS["Weibull"], n, rng) for _ in range(reps // 10))
        widths.append(f"{np.median([_width_ratio(one) for one in samples]):.2f}")
    yield "Weibull: median width, over the profile interval's", *widths


def _width_ratio(data: ld.Lifetimes) -> float:
    profile = ld.fit(ld.Weibull, data).quantile_interval(0.1)
    return float(np.ptp(ld.analyse(data).b10_interval) / np.ptp(profile))


ROUNDINGS: dict[str, Callable[[Array], Array]] = {
    "nearest": np.round,
    "nearest, never 0": lambda steps: np.maximum(np.round(steps), 1),
    "up": np.ceil,
    "down": np.floor,
}
STEEP = Law(ld.Weibull(0.5, 1000))


def _rounded(data: ld.Lifetimes, step: float, way: str) -> ld.Lifetimes:
    return ld.Lifetimes(step * ROUNDINGS[way](data.time / step), data.event)


def rounded(reps: int, rng: Generator) -> Iterator[Row]:
    """The coverage of the B10 interval, for the worst of the ways of rounding."""
    designs = [("complete", 30), ("complete", 100), ("complete", 1000)]
    designs += [("censored", 1000)]
    yield "law", "grid", *(f"{kind}, n = {n:,}" for kind, n in designs)
    grids = [("Weibull", LAWS["Weibull"], "100", 100.0)]
    for name, law in (B10_LAWS | {"Weibull(0.5)": STEEP}).items():
        grids += [(name, law, f"median/{k}", law.median / k) for k in (5, 100)]
    for name, law, grid, step in grids:
        cells, truth = [], law.ppf(0.1)
        for kind, n in designs:
            hits = Counter[str]()
            for _ in range(reps):
                data = observe(kind, law, n, rng)
                for way in ROUNDINGS:
                    low, high = ld.analyse(_rounded(data, step, way)).b10_interval
                    hits[way] += low <= truth <= high
            cells.append(f"{min(hits.values()) / reps:.1%}")
        yield name, grid, *cells


def blame(reps: int, rng: Generator) -> Iterator[Row]:
    """How often a true Weibull fails its check, on a grid of a fifth of its median."""
    yield "shape", "sample", "n", *ROUNDINGS
    for shape, law in (("0.5", STEEP), ("2", LAWS["Weibull"])):
        for kind, n in (("complete", 100), ("complete", 1000), ("censored", 1000)):
            fails = Counter[str]()
            for _ in range(reps):
                data = observe(kind, law, n, rng)
                for way in ROUNDINGS:
                    found = ld.analyse(_rounded(data, law.median / 5, way), rng=rng)
                    fails[way] += not replace(found, tried=("Weibull",)).adequate
            yield shape, kind, f"{n:,}", *(f"{k / reps:.0%}" for k in fails.values())


def ttt(reps: int, rng: Generator) -> Iterator[Row]:
    """How often a 5% ``ttt_test`` rejects exponential lives, with about 10 failures."""
    yield "sample", "n", "greater", "less", "two-sided"
    designs: list[tuple[str, int, Callable[[int], Array], float]] = [
        ("exponential withdrawals", 20, rng.standard_exponential, 0),
        ("uniform withdrawals", 14, lambda n: rng.uniform(0, 3.5, n), 0),
        ("uniform withdrawals", 20, lambda n: rng.uniform(0, 1.6, n), 0),
        ("uniform withdrawals", 50, lambda n: rng.uniform(0, 0.46, n), 0),
        ("late entry", 10, lambda n: np.full(n, np.inf), 3),
        ("late entry, watched briefly", 50, lambda n: np.full(n, 0.22), 3),
        ("stopped at a time", 50, lambda n: np.full(n, 0.22), 0),
        ("stopped at a time", 12, lambda n: np.full(n, 2.0), 0),
    ]
    for name, n, watches, latest_entry in designs:
        pvalues = []
        for _ in range(reps):
            life, watch = rng.standard_exponential(n), watches(n)
            entry, failed = rng.uniform(0, latest_entry, n), life <= watch
            data = ld.Lifetimes(entry + np.minimum(life, watch), failed, entry=entry)
            if failed.sum() > 1:
                pvalues.append(ld.ttt_test(data).pvalue)
        p = np.array(pvalues)
        rejected = (p <= 0.05, p >= 0.95, abs(p - 0.5) >= 0.475)
        yield name, n, *(f"{np.mean(one):.1%}" for one in rejected)


def verdicts(reps: int, rng: Generator) -> Iterator[Row]:
    """How often each finding comes up, in samples of 100."""
    yield "law", "sample", "Weibull fails", "no family fits"
    for name, law in B10_LAWS.items():
        for kind in ("complete", "censored"):
            samples = (observe(kind, law, 100, rng) for _ in range(reps))
            shares = np.mean([_findings(one, rng) for one in samples], axis=0)
            yield name, kind, *(f"{share:.0%}" for share in shares)


def _findings(data: ld.Lifetimes, rng: Generator) -> list[bool]:
    found = ld.analyse(data, rng=rng)
    # The report's own check of the Weibull. The others are needed only if it fails.
    check = check_all(data, {"Weibull": ld.fit(ld.Weibull, data)}, found.seed)[
        "Weibull"
    ]
    weibull_fails = check.pvalue <= CHECK_LEVEL
    return [weibull_fails, weibull_fails and not found.adequate]


def turns(reps: int, rng: Generator) -> Iterator[Row]:
    """How often each shape is named, in complete and in censored samples of 100."""
    shapes = [(), ("bathtub",), ("hump",), ("hump", "bathtub")]
    yield "law", "sample", "no turn", "bathtub", "hump", "hump, then bathtub", "other"
    for name, law in LAWS.items():
        for kind in ("complete", "censored"):
            counts = Counter[tuple[str, ...]]()
            for _ in range(reps):
                found = ld.analyse(observe(kind, law, 100, rng))
                counts[tuple(turn.name for turn in found.turns)] += 1
            named = [counts.pop(shape, 0) for shape in shapes] + [counts.total()]
            yield name, kind, *(f"{count / reps:.1%}" for count in named)


def size(reps: int, rng: Generator) -> Iterator[Row]:
    """How often a 5% test, with 39 resamples, rejects the true family."""
    yield "family", "sample", "n", "rejected"
    kinds = ["complete", "censored", "stopped at a time", "stopped at a failure"]
    kinds += ["rounded", "late entry", "inspected together", "inspected apart"]
    designs = [("Weibull", kind, 60) for kind in [*kinds, "inspected once"]]
    designs += [("Weibull", kind, 5000) for kind in ("complete", "censored")]
    designs += [("Weibull", "rare failures", 20_000)]
    designs += [("Weibull", "watched briefly", n) for n in (300, 5000)]
    designs += [("lognormal", "censored", 60), ("exponential", "censored", 60)]
    for name, kind, n in designs:
        samples = (observe(kind, LAWS[name], n, rng) for _ in range(reps))
        share = np.mean([_rejected(FAMILIES[name], one, rng) for one in samples])
        yield name, kind, f"{n:,}", f"{share:.1%}"


def power(reps: int, rng: Generator) -> Iterator[Row]:
    """How often the same test rejects the Weibull family when it is wrong."""
    wrong = ("bathtub", "mixture", "threshold", "lognormal")
    yield "sample", "n", *wrong
    for kind, n in [("complete", 60), ("censored", 60), ("watched briefly", 300)]:
        cells = []
        for name in wrong:
            samples = (observe(kind, LAWS[name], n, rng) for _ in range(reps))
            share = np.mean([_rejected(ld.Weibull, one, rng) for one in samples])
            cells.append(f"{share:.0%}")
        yield kind, n, *cells


def _rejected(
    family: type[ld.Distribution], data: ld.Lifetimes, rng: Generator
) -> bool:
    test = ld.goodness_of_fit(family, data, n_resamples=39, rng=rng)
    return test.pvalue <= CHECK_LEVEL


def timing(reps: int, rng: Generator) -> Iterator[Row]:
    """The slowest page among the laws, and the most memory that one took."""
    designs = [(100, 1), (100, 2), (100, 12), (100_000, 1), (100_000, 12)]
    yield "sample", *(f"{n:,} in {levels}" for n, levels in designs), "memory"
    show.report(observe("complete", LAWS["Weibull"], 20, rng))  # loads the fonts
    laws = list(B10_LAWS.values())[:reps]
    kinds = ["complete", "censored", "rounded", "late entry", "inspected apart"]
    for kind in [*kinds, "inspected once"]:
        cells = []
        for n, levels in designs:
            some = laws if n == 100 else laws[:1]  # the bathtub, which no family fits
            samples = [_in_levels(observe(kind, law, n, rng), levels) for law in some]
            cells.append(f"{max(map(_seconds, samples)):.1f} s")
        largest = observe(kind, laws[0], 100_000, rng)
        tracemalloc.start()
        show.report(largest, rng=0)
        yield kind, *cells, f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB"
        tracemalloc.stop()


def _in_levels(data: ld.Lifetimes, levels: int) -> ld.Lifetimes:
    """Deal the units into levels, each of which lasts twice as long as the last."""
    level = np.arange(len(data)) % levels
    scale = 2.0**level
    return ld.Lifetimes(
        data.time * scale,
        upper=data.upper * scale,
        entry=data.entry * scale,
        group=level,
    )


def _seconds(data: ld.Lifetimes) -> float:
    start = time.process_time()
    show.report(data, rng=0)
    return time.process_time() - start


STUDIES: dict[str, tuple[Callable[[int, Generator], Iterator[Row]], int]] = {
    "coverage": (coverage, 1000),
    "rounded": (rounded, 500),
    "blame": (blame, 50),
    "ttt": (ttt, 10_000),
    "verdicts": (verdicts, 100),
    "turns": (turns, 400),
    "size": (size, 500),
    "power": (power, 200),
    "time": (timing, len(B10_LAWS)),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("study", choices=STUDIES)
    parser.add_argument("--reps", type=int, help="samples for each cell of the table")
    arguments = parser.parse_args()
    study, reps = STUDIES[arguments.study]
    for line, row in enumerate(study(arguments.reps or reps, np.random.default_rng(0))):
        print("|", " | ".join(map(str, row)), "|", flush=True)
        if line == 0:
            print("|---" + "|---:" * (len(row) - 1) + "|")


if __name__ == "__main__":
    main()
