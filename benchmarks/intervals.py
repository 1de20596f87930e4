"""Check the ends of profile intervals against a slow search that shares nothing.

    python -m benchmarks.intervals FOLDER

FOLDER is as for ``benchmarks.maxima``. The families are those with three or four
positive parameters. At each end of the 95% intervals for the parameters and for the B10
life, the best log-likelihood must be 1.92 below the maximum.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from scipy import optimize, stats

import lifedist as ld
from benchmarks.literature import LITERATURE, Entry, family
from benchmarks.maxima import loglik, polished, samples
from lifedist._numerics import Array
from lifedist.fitting import FitResult, NoMaximumError

CUTOFF = stats.chi2.ppf(0.95, 1) / 2
TOLERANCE = 1e-2  # in the log-likelihood: a level of 95% becomes 94.94%
OUTCOMES = ("right", "0 or infinite", "too narrow", "not reached by the slow search")

Height = Callable[[Array], Array]  # of the logarithms of the parameters


def with_parameter(entry: Entry, data: ld.Lifetimes, i: int, value: float) -> Height:
    def height(logs: Array) -> Array:
        params = np.exp(np.clip(logs, -600, 600))
        params[i] = value
        return loglik(entry, data.time, data.event, params)

    return height


def with_b10(entry: Entry, data: ld.Lifetimes, value: float) -> Height:
    """Each member is stretched until its B10 life has this value."""

    def height(logs: Array) -> Array:
        params = np.exp(np.clip(logs, -600, 600))
        middle = np.full(logs.shape[1:], np.log(value))
        for step in 30 * 0.5 ** np.arange(32):
            _, H = entry.by_hand(np.exp(middle), *params)
            middle = np.where(-np.log(0.9) > H, middle + step, middle - step)
        _, H = entry.by_hand(np.exp(middle), *params)
        stretch = np.exp(middle) / value
        x = data.time * stretch[..., None]
        total = loglik(entry, x, data.event, params)
        total = total + data.event.sum() * np.log(stretch)
        return np.where(abs(H + np.log(0.9)) < 1e-5, total, -1e300)

    return height


def highest(height: Height, centre: Array) -> float:
    """By differential evolution in three boxes, and then Nelder-Mead."""

    def loss(logs: Array) -> Array:
        return np.arcsinh(-height(logs))

    ends = []
    for seed, box in enumerate([3, 15, 150]):
        end = optimize.differential_evolution(
            loss,
            [(middle - box, middle + box) for middle in centre],
            maxiter=80,
            tol=1e-6,
            rng=seed,
            polish=False,
            vectorized=True,
            updating="deferred",
        )
        ends.append(end)
    best = min(ends, key=lambda end: end.fun)
    return float(-np.sinh(polished(loss, best.x).fun))


def judged_ends(entry: Entry, result: FitResult) -> Iterator[tuple[str, str]]:
    """One of the outcomes for each end, and the details."""
    data = result.data
    intervals = result.confidence_interval() | {"B10": result.quantile_interval(0.1)}
    estimates = np.array([result.params[name] for name in entry.parameters])
    centre = np.log(np.where(estimates > 0, estimates, 0.01 / np.median(data.time)))
    for name, interval in intervals.items():
        for end in interval:
            if end in (0, np.inf):
                yield "0 or infinite", ""
                continue
            if name == "B10":
                height = with_b10(entry, data, end)
            else:
                height = with_parameter(entry, data, entry.parameters.index(name), end)
            with np.errstate(all="ignore"):
                fall = result.loglik - highest(height, centre)
            outcome = "right"
            if abs(fall - CUTOFF) > TOLERANCE:
                outcome = OUTCOMES[2] if fall < CUTOFF else OUTCOMES[3]
            yield outcome, f"at {name} = {end:.6g} the fall is {fall:.4f}"


def main() -> None:
    larger = [
        name
        for name, entry in LITERATURE.items()
        if len(entry.parameters) in (3, 4) and not entry.ranges
    ]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=larger, default=larger)
    parser.add_argument("--every", type=int, default=1, help="take one sample in these")
    arguments = parser.parse_args()
    chosen = list(samples(arguments.folder))[:: arguments.every]
    if not chosen:
        parser.error(f"{arguments.folder} holds no CSV file with five lifetimes")

    print(f"| Family | {' | '.join(OUTCOMES)} |\n{'|---' * 5}|")
    for name in arguments.only:
        tally: Counter[str] = Counter()
        for label, data in chosen:
            try:
                result = ld.fit(family(name), data)
            except NoMaximumError:
                continue
            for outcome, details in judged_ends(LITERATURE[name], result):
                tally[outcome] += 1
                if outcome in OUTCOMES[2:]:
                    print(f"{name} on {label}, {outcome}: {details}", file=sys.stderr)
        counts = " | ".join(str(tally[outcome]) for outcome in OUTCOMES)
        print(f"| {name} | {counts} |", flush=True)


if __name__ == "__main__":
    main()
