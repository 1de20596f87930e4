"""Check the general maximiser against a slow search that shares nothing with it.

    python -m benchmarks.maxima FOLDER

FOLDER holds CSV files with a column ``time``, and perhaps ``event`` and ``group``.
Every family of ``benchmarks.literature`` is fitted to each file and to each group.
"""

import argparse
import json
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import optimize, special

import lifedist as ld
from benchmarks.literature import LITERATURE, Entry, family
from lifedist._numerics import Array
from lifedist.fitting import NoMaximumError
from lifedist.fitting._model import model_of
from lifedist.fitting._observations import Observations
from lifedist.fitting._search.estimates import estimate

TOLERANCE = 1e-5  # in the log-likelihood
End = tuple[float, list[float]]  # a height, and the logarithms of the parameters


def samples(folder: Path) -> Iterator[tuple[str, ld.Lifetimes]]:
    for path in sorted(folder.glob("*.csv")):
        table = pd.read_csv(path, encoding="utf-8")
        parts = {path.stem: table}
        if "group" in table:
            parts |= {
                f"{path.stem}/{key}": part for key, part in table.groupby("group")
            }
        for name, part in parts.items():
            if len(part) >= 5:
                yield name, ld.Lifetimes(part["time"], part.get("event"))


def loglik(entry: Entry, x: Array, failed: NDArray[np.bool_], params: Array) -> Array:
    """By the formulas written by hand. Each column of ``params`` is one member."""
    log_h, H = entry.by_hand(x, *params[..., None])
    total = log_h[..., failed].sum(axis=-1) - H.sum(axis=-1)
    return np.where(np.isfinite(total), total, -1e300)


def parameters_at(entry: Entry, logs: Array) -> Array:
    """Each is the exponential of its ``logs``; or in a range, those are log odds."""
    params = np.exp(np.clip(logs, -600, 600))
    for name, (low, high) in entry.ranges.items():
        i = entry.parameters.index(name)
        params[i] = low + (high - low) * special.expit(logs[i])
    return params


def logs_of(entry: Entry, params: Array) -> Array:
    """The inverse of ``parameters_at``."""
    logs = np.log(params).clip(-400)
    for name, (low, high) in entry.ranges.items():
        i = entry.parameters.index(name)
        logs[i] = special.logit((params[i] - low) / (high - low)).clip(-40, 40)
    return logs


def unit_of(entry: Entry, data: ld.Lifetimes) -> float:
    return float(np.median(data.time)) if entry.closed_under_scale else 1.0


def losses(entry: Entry, data: ld.Lifetimes) -> Callable[[Array], Array]:
    """−ℓ in the logarithms of the parameters, with its huge values tamed by arcsinh."""
    time = data.time / unit_of(entry, data)

    def loss(logs: Array) -> Array:
        return np.arcsinh(-loglik(entry, time, data.event, parameters_at(entry, logs)))

    return loss


def polished(loss: Callable[[Array], Array], start: Array) -> optimize.OptimizeResult:
    options = {"xatol": 1e-6, "fatol": 1e-12, "maxfev": 1500}
    return optimize.minimize(loss, start, method="Nelder-Mead", options=options)


def slow_search(entry: Entry, data: ld.Lifetimes) -> list[End]:
    """Differential evolution in boxes of four sizes, each polished by Nelder-Mead."""
    loss, ends = losses(entry, data), []
    for seed, box in enumerate([4, 12, 30, 2]):
        rough = optimize.differential_evolution(
            loss,
            [(-box, box)] * len(entry.parameters),
            strategy="rand1bin",
            maxiter=150,
            tol=1e-5,
            rng=seed,
            polish=False,
            vectorized=True,
            updating="deferred",
        )
        end = polished(loss, rough.x)
        height = -np.sinh(end.fun) - data.event.sum() * np.log(unit_of(entry, data))
        ends.append((float(height), end.x.tolist()))
    return sorted(ends, reverse=True)


def is_peak(entry: Entry, data: ld.Lifetimes, logs: Array, most: float = 1e100) -> bool:
    """Does ℓ fall when any one parameter is moved either way, and the rest refitted?

    A fall of ``most`` or more is taken for a breakdown of the formulas.
    """
    loss = losses(entry, data)

    def falls(i: int, step: float) -> bool:
        held = logs[i] + step
        end = polished(lambda rest: loss(np.insert(rest, i, held)), np.delete(logs, i))
        if 1e-7 < np.sinh(end.fun) - np.sinh(loss(logs)) < most:
            return True
        # A long step from a narrow peak can land on the side of a spike.
        strayed = on_a_spike(entry, data, polished(loss, np.insert(end.x, i, held)).x)
        return strayed and abs(step) > 0.01 and falls(i, step / 10)

    for i in np.argsort(-abs(logs)):
        # These may be at an end of their ranges, so a peak may be level that way.
        if entry.parameters[i] in ("c", *entry.ranges):
            continue
        if abs(logs[i]) > 500:  # that is where the floats end
            return False
        if not (falls(i, 0.3) and falls(i, -0.3)):
            return False
    return True


def on_a_spike(entry: Entry, data: ld.Lifetimes, logs: Array) -> bool:
    """Is the density piled up on one distinct failure, or on two or three?"""
    y = np.log(np.unique(data.time[data.event]) / unit_of(entry, data))
    for i in range(len(y)):
        left = max([y[i] - np.ptp(y) / 40, *y[: max(i - 1, 0)]])
        right = min([y[i] + np.ptp(y) / 40, *y[i + 2 :]])
        places = np.array([left, y[i], right])
        log_h, H = entry.by_hand(np.exp(places), *parameters_at(entry, logs))
        before, at, after = np.nan_to_num(log_h - H + places, nan=-np.inf)
        if at > max(before, after) + np.log(5):
            return True
    return False


def judge(name: str, data: ld.Lifetimes, ends: list[End]) -> tuple[str, str]:
    """One of the outcomes, and the details."""
    entry, law = LITERATURE[name], family(name)
    ordinary = [end for end in ends if not on_a_spike(entry, data, np.array(end[1]))]
    height, logs = ordinary[0] if ordinary else (-np.inf, [])
    theirs = f"the slow search has {height:.6f} at logs {np.round(logs, 1)}"
    try:
        result = ld.fit(law, data)
    except NoMaximumError as error:
        # The refusal stands if they found no peak, or if we can show a higher point.
        best = estimate(model_of(law), Observations.of_one(data), effort=6).first
        params = np.array([best[key] for key in entry.parameters])
        reached = loglik(entry, data.time, data.event, params)
        beaten = reached > height + TOLERANCE and "spike" not in str(error)
        stands = beaten or not ordinary or not is_peak(entry, data, np.array(logs))
        details = f"{error}; {reached:.6f}; {theirs}"
        return "no maximum" if stands else "wrongly refused", details
    params = np.array([result.params[key] for key in entry.parameters])
    checked = loglik(entry, data.time, data.event, params)
    as_given = entry._replace(closed_under_scale=False)
    right = (
        abs(checked - result.loglik) < TOLERANCE
        and checked > height - TOLERANCE
        and is_peak(as_given, data, logs_of(entry, params), np.inf)
    )
    details = f"{result.dist}; {checked:.6f}; {theirs}"
    return "maximum" if right else "wrongly accepted", details


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--only", nargs="+", choices=LITERATURE, default=list(LITERATURE)
    )
    parser.add_argument("--keep", type=Path, help="a file that keeps the slow results")
    arguments = parser.parse_args()
    every = dict(samples(arguments.folder))
    if not every:
        parser.error(f"{arguments.folder} holds no CSV file with five lifetimes")
    kept = {}
    if arguments.keep and arguments.keep.exists():
        kept = json.loads(arguments.keep.read_text(encoding="utf-8"))

    outcomes = ("maximum", "no maximum", "wrongly accepted", "wrongly refused")
    print(f"| Family | {' | '.join(outcomes)} |\n{'|---' * 5}|")
    faults = []
    for name in arguments.only:
        tally: Counter[str] = Counter()
        for label, data in every.items():
            key = f"{name} on {label}"
            with np.errstate(all="ignore"):
                if key not in kept:
                    kept[key] = slow_search(LITERATURE[name], data)
                outcome, details = judge(name, data, kept[key])
            tally[outcome] += 1
            if outcome in outcomes[2:]:
                faults.append(f"{key}, {outcome}: {details}")
        counts = " | ".join(str(tally[outcome]) for outcome in outcomes)
        print(f"| {name} | {counts} |", flush=True)
        if arguments.keep:
            arguments.keep.write_text(json.dumps(kept), encoding="utf-8")
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
