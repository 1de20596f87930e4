"""Time lifedist beside its peers: ``make bench``.

Rivals are timed in turn, several times over, and the best time of each is kept. The
run fails if a peer ever finds a higher likelihood than we do. Name rows to run only
those: ``python -m benchmarks.speed linear interval``.
"""

import argparse
import os
import platform
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from functools import partial
from importlib.metadata import version
from typing import Any, NamedTuple

import numpy as np

import lifedist as ld
from benchmarks import literature, peers
from lifedist._numerics import Array
from lifedist.distributions.parametric import Family, parameter_ranges
from lifedist.papers import kantam, rosaiah

Fitters = Mapping[str, peers.Fitter]
PACKAGES = ("numpy", "scipy", "joblib", "lifelines", "surpyval", "pysatl-criterion")
LOOPED = 200  # a peer's loop over many samples is timed on this many


class Row(NamedTuple):
    work: str
    ours: str
    against: str
    result: str
    target: str
    met: bool


def race(jobs: Mapping[str, Callable[[], object]], rounds: int = 5) -> dict[str, float]:
    """The best time of each job."""
    best = dict.fromkeys(jobs, np.inf)
    for _ in range(rounds):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def seconds(value: float) -> str:
    return f"{value:.3g} s" if value >= 1 else f"{1000 * value:.3g} ms"


def faster(work: str, times: dict[str, float], target: float) -> Row:
    ours = times.pop("lifedist")
    ratio = min(times.values()) / ours
    against = "; ".join(f"{name} {seconds(value)}" for name, value in times.items())
    result = f"{ratio:,.0f} times as fast"
    return Row(
        work, seconds(ours), against, result, f"{target:,} times", ratio >= target
    )


def within(work: str, taken: float, limit: float) -> Row:
    return Row(work, seconds(taken), "", "", f"under {limit:g} s", taken < limit)


def check_not_beaten(
    family: type[ld.Distribution],
    data: ld.Lifetimes,
    params: Sequence[float],
    peer: str,
) -> None:
    theirs = family(**dict(zip(parameter_ranges(family), params, strict=True)))
    reached = theirs.logpdf(data.time[data.event]).sum()
    reached += theirs.logsf(data.time[~data.event]).sum()
    ours = ld.fit(family, data).loglik
    if ours < reached - 1e-11 * abs(reached):
        sys.exit(f"{peer} reached a log-likelihood of {reached}, and we only {ours}")


def loop(fitter: Callable[[Array], object], samples: Array) -> list[object]:
    return [fitter(x) for x in samples]


def one_fit(
    work: str, family: Family, samples: Array, rivals: Fitters, target: int
) -> Iterator[Row]:
    ours: Callable[[Array], object] = partial(ld.fit, family)
    fitters = {"lifedist": ours, **rivals}
    times = race({name: partial(loop, one, samples) for name, one in fitters.items()})
    yield faster(work, {name: t / len(samples) for name, t in times.items()}, target)
    for name, fitter in rivals.items():
        for x in samples:
            check_not_beaten(family, ld.Lifetimes(x), fitter(x), name)


def many_fits(
    family: Family, samples: Array, rivals: Fitters, target: int
) -> Iterator[Row]:
    """Against a loop of whichever rival is the fastest."""
    trial = race(
        {name: partial(loop, one, samples[:5]) for name, one in rivals.items()}, 2
    )
    name = min(trial, key=trial.__getitem__)
    ours = partial(ld.fit_many, family, samples)
    times = race(
        {"lifedist": ours, name: partial(loop, rivals[name], samples[:LOOPED])}
    )
    times[name] *= len(samples) / LOOPED
    rows, n = samples.shape
    yield faster(f"fit_many, {family.__name__}, {rows:,} × {n}", times, target)
    for x in samples[:LOOPED]:
        check_not_beaten(family, ld.Lifetimes(x), rivals[name](x), name)


def one_linear_fit() -> Iterator[Row]:
    samples = ld.LinearFailureRate(0.5, 1).rvs((20, 20), rng=1)
    work = "One linear failure rate fit, n = 20"
    return one_fit(work, ld.LinearFailureRate, samples, peers.LINEAR, 15)


def many_linear_fits() -> Iterator[Row]:
    samples = ld.LinearFailureRate(0.5, 1).rvs((10_000, 20), rng=1)
    return many_fits(ld.LinearFailureRate, samples, peers.LINEAR, 1000)


def many_lindley_fits() -> Iterator[Row]:
    samples = ld.ExponentialLindley(0.5, 1).rvs((10_000, 20), rng=2)
    return many_fits(
        ld.ExponentialLindley, samples, {"SciPy": peers.scipy_lindley}, 700
    )


def as_long(work: str, times: dict[str, float], most: float) -> Row:
    """The first job beside the second."""
    (_, ours), (name, floor) = times.items()
    result, met = f"{ours / floor:.3g} times as long", ours / floor <= most
    return Row(
        work, seconds(ours), f"{name} {seconds(floor)}", result, f"at most {most}", met
    )


def profile_interval() -> Iterator[Row]:
    samples = ld.Weibull(1.5, 100).rvs((10, 100), rng=10)

    def interval(x: Array) -> object:
        return ld.fit(ld.Weibull, x).quantile_interval(0.1)

    jobs = {"both": interval, "one fit": partial(ld.fit, ld.Weibull)}
    times = race({name: partial(loop, job, samples) for name, job in jobs.items()}, 10)  # type: ignore[arg-type]
    times["both"] -= times["one fit"]
    each = {name: total / len(samples) for name, total in times.items()}
    yield as_long("A profile interval for B10, Weibull, n = 100", each, 20)


def power_study() -> Iterator[Row]:
    statistics: dict[str, Callable[[Array], Array]] = {
        "W": lambda rows: 1 - rows.var(axis=1) / rows.mean(axis=1) ** 2,
        "T": ld.deshpande_kochar_statistic,
        "largest": lambda rows: rows[:, -1] / rows.mean(axis=1),
    }
    laws = {
        "Weibull": ld.Weibull(1.5),
        "linear": ld.LinearFailureRate(1, 5),
        "Rayleigh": ld.Weibull(2),
    }
    sizes = [10, 20, 50]

    def all_three(rows: Array) -> Array:
        return np.column_stack([statistic(rows) for statistic in statistics.values()])

    def by_hand() -> None:
        for n in sizes:
            for law in [ld.Exponential(1), *laws.values()]:
                ld.simulate(all_three, law, n, 10_000, rng=1)

    study = partial(ld.power_study, statistics, laws, sizes, reps=10_000, rng=1)
    times = race({"study": study, "the simulations alone": by_hand})
    yield as_long("power_study, 3 statistics × 3 laws × 3 sizes", times, 1.3)


def censoring() -> Iterator[Row]:
    """Each way to cut a test short, beside the random numbers that it needs."""
    law, reps, n, rng = ld.Exponential(1), 100_000, 50, np.random.default_rng(11)

    def draw_and_sort(each: int) -> None:
        rng.standard_exponential((each, reps, n)).sort()

    def last_time(time: Array, event: Array) -> Array:
        return time[:, -1]

    # A design, and the random numbers for each unit: its life, and its withdrawal.
    designs: dict[str, tuple[dict[str, Any], int]] = {
        "at random": ({"censor": ld.Exponential(0.5)}, 2),
        "at a time": ({"censor": 1.0}, 1),
        "at the 25th failure": ({"failures": 25}, 1),
    }
    for name, (design, each) in designs.items():
        ours = partial(ld.simulate, last_time, law, n, reps, rng=rng, **design)
        floor = partial(draw_and_sort, each)
        times = race({"simulate": ours, "drawing and sorting": floor}, 15)
        yield as_long(f"simulate, censored {name}, {reps:,} × {n}", times, 1.3)


def compare() -> Iterator[Row]:
    made = map(literature.family, ["ExponentiatedWeibull", "TransmutedWeibull"])
    rivals: list[Family] = [*made, ld.Weibull, ld.Gamma, ld.Lognormal]
    slowest = 0.0
    for x in ld.Weibull(1.5, 100).rvs((3, 100), rng=12):
        start = time.perf_counter()
        table = ld.compare(rivals, x, n_resamples=199, rng=1)
        slowest = max(slowest, time.perf_counter() - start)
        if not all(rival.pvalues for rival in table.rivals.values()):
            sys.exit("compare left a rival without its refits")
    yield within("compare, 5 rivals, n = 100, 199 refits each", slowest, 10)


def correlation() -> Iterator[Row]:
    null, rng = ld.LinearFailureRate(0.1, 2), np.random.default_rng(3)
    test = partial(
        ld.correlation_test, null.rvs(20, rng), null, n_resamples=100_000, rng=rng
    )
    floor = {
        "drawing and sorting": lambda: rng.standard_exponential((100_000, 20)).sort()
    }
    times = race({"test": test, **floor}, 30)
    yield as_long("correlation_test, 100,000 resamples, n = 20", times, 1.3)


def censored_fit(
    law: ld.Distribution,
    rivals_for: Callable[[Array, Any], dict[str, Callable[[], tuple[float, ...]]]],
    target: int,
) -> Iterator[Row]:
    life, watch = law.rvs(100_000, 4), ld.Exponential(0.005).rvs(100_000, 5)
    x, event, family = np.minimum(life, watch), life < watch, type(law)
    rivals = rivals_for(x, event)
    times = race({"lifedist": partial(ld.fit, family, x, event), **rivals}, 3)
    yield faster(f"Censored {family.__name__} fit, n = 100,000", times, target)
    for name, fitter in rivals.items():
        check_not_beaten(family, ld.Lifetimes(x, event), fitter(), name)


def censored_weibull() -> Iterator[Row]:
    return censored_fit(ld.Weibull(1.5, 100), peers.censored_weibull, 5)


def censored_lognormal() -> Iterator[Row]:
    return censored_fit(ld.Lognormal(4, 0.8), peers.censored_lognormal, 3)


def triples() -> Iterator[Row]:
    x = ld.Exponential(1).rvs(200, 6)
    if not np.isclose(ld.hollander_proschan_statistic(x), peers.hollander_proschan(x)):
        sys.exit("the Hollander-Proschan counts differ")
    ours = partial(loop, ld.hollander_proschan_statistic, np.tile(x, (20, 1)))
    times = race(
        {"lifedist": ours, "pysatl-criterion": partial(peers.hollander_proschan, x)}
    )
    times["lifedist"] /= 20
    yield faster("Hollander-Proschan statistic, n = 200", times, 300)


def peak_memory(job: Callable[[], object]) -> float:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def own_time(job: Callable[[], object]) -> float:
    """A job's mean processor time, without the operating system's.

    The system's part is mostly the supply of fresh memory. Large arrays get that at
    every call, while small ones are reused, so it says nothing of an algorithm.
    """
    start, calls = os.times().user, 0
    while (used := os.times().user - start) < 0.5:  # this clock ticks coarsely
        job()
        calls += 1
    return used / calls


def growth() -> Iterator[Row]:
    jobs = {
        str(n): partial(
            ld.more_ifr_test, *ld.Weibull(2).rvs((2, n), 7), method="asymptotic"
        )
        for n in (50_000, 500_000)
    }
    rounds = [[own_time(job) for job in jobs.values()] for _ in range(5)]
    small, large = np.min(rounds, axis=0)
    less, more = map(peak_memory, jobs.values())
    yield Row(
        "more_ifr_test, asymptotic, 500,000 a sample, user time",
        f"{seconds(large)}, {more:.0f} MB",
        f"50,000 a sample {seconds(small)}, {less:.1f} MB",
        f"{large / small:.1f} times as long, {more / less:.1f} times the memory",
        "at most 15; linear",
        large / small <= 15 and more / less <= 11,
    )


def memory() -> Iterator[Row]:
    run = partial(
        ld.simulate, ld.deshpande_kochar_statistic, ld.Exponential(1), 5, progress=False
    )
    less, more = (
        peak_memory(partial(run, reps)) - 8e-6 * reps for reps in (10**5, 10**7)
    )
    yield Row(
        "simulate, memory apart from the result, 10 million replications",
        f"{more:.1f} MB",
        f"100,000 replications {less:.1f} MB",
        f"{more / less:.2f} times the memory",
        "the same",
        more / less < 1.1,
    )


def exact_pvalue() -> Iterator[Row]:
    test = partial(
        ld.deshpande_kochar_test, ld.Exponential(1).rvs(5000, 8), method="exact"
    )
    yield within("Exact Deshpande-Kochar p-value, n = 5,000", race({"": test})[""], 1)


def papers() -> Iterator[Row]:
    studies = (*kantam.TABLES, *rosaiah.TABLES)  # the other papers simulate nothing
    taken = race({"": lambda: [study.compare() for study in studies]}, 3)[""]
    yield within("All the papers' simulations, at their own sizes", taken, 10)


def two_workers() -> Iterator[Row]:
    run = partial(
        ld.simulate,
        rosaiah.ratio,
        ld.ExponentialLindley(0.5, 1),
        20,
        10**6,
        progress=False,
    )
    one, two = race(
        {str(k): partial(run, rng=9, workers=k) for k in (1, 2)}, 3
    ).values()
    yield Row(
        "A million likelihood ratios, two workers",
        seconds(two),
        f"one worker {seconds(one)}",
        f"{one / two:.2f} times as fast",
        "1.6 times",
        one / two >= 1.6,
    )


PARTS: dict[str, Callable[[], Iterator[Row]]] = {
    "linear": one_linear_fit,
    "many-linear": many_linear_fits,
    "many-lindley": many_lindley_fits,
    "correlation": correlation,
    "weibull": censored_weibull,
    "lognormal": censored_lognormal,
    "interval": profile_interval,
    "triples": triples,
    "growth": growth,
    "memory": memory,
    "exact": exact_pvalue,
    "papers": papers,
    "power-study": power_study,
    "censoring": censoring,
    "compare": compare,
    "workers": two_workers,
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Time lifedist beside its peers.")
    parser.add_argument(
        "rows",
        nargs="*",
        metavar="ROW",
        help=f"any of {', '.join(PARTS)}; by default all",
    )
    parser.add_argument("--book", help=argparse.SUPPRESS)  # see benchmarks.building
    chosen = parser.parse_args().rows or list(PARTS)
    if unknown := [name for name in chosen if name not in PARTS]:
        parser.error(f"there is no row {unknown[0]!r}: choose from {', '.join(PARTS)}")
    peers.quietly()
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    setting = (
        f"{date.today()}; {os.cpu_count()} cores, {platform.machine()}, "
        f"{platform.system()}; "
        f"Python {platform.python_version()}, {versions}"
    )
    print(setting, flush=True)
    print("\n| Work | lifedist | Against | Result | Target |\n|---|---|---|---|---|")
    for name in chosen:
        for *cells, target, met in PARTS[name]():
            marked = target + " (missed)" * (not met)
            print("|", " | ".join([*cells, marked]), "|", flush=True)
    print("\nNo peer found a higher likelihood.")


if __name__ == "__main__":
    main()
