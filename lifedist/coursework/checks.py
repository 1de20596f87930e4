"""The comparisons that the assignments' checks are made of.

Each raises AssertionError with its ``hint`` when an answer is wrong, missing or of the
wrong kind. No message shows the expected value.
"""

import functools
import math
from bisect import bisect_left
from collections.abc import Callable, Mapping
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from lifedist.coursework._answers import FOR_MARKER, Rules, brief, numbers
from lifedist.coursework._formulas import equivalent, formula_at, value_at
from lifedist.coursework._numbers import close, number
from lifedist.coursework._personal import Personal, personalise
from lifedist.coursework._stream import digest

__all__ = [
    "close",
    "digits",
    "equivalent",
    "for_marker",
    "formula_at",
    "fresh",
    "number",
    "numbers",
    "own",
    "quick_enough",
    "simulation",
    "value_at",
]

# The chance, for each tail, that a right simulation is turned down by one comparison.
_TAIL = 1e-6
_PILOT_REPS, _FEWEST_REPS = 50, 200
_SIMULATION_SECONDS = 6

Simulation = Callable[[int, np.random.Generator], Any]


def own(env: Mapping[str, Any], assignment: str) -> Personal:
    """Derive the student's data again, since the notebook may have changed its copy."""
    return personalise(assignment, env.get("IDENTIFIER"), env.get("COURSE_KEY"))


def fresh(env: Mapping[str, Any], question: str) -> np.random.Generator:
    """A source of test inputs that differs between students, but not on a regrade."""
    seed = digest(question, env.get("IDENTIFIER"), env.get("COURSE_KEY"))
    return np.random.default_rng(list(seed))


def for_marker(env: Mapping[str, Any], **values: Any) -> None:
    """Show more of a student's right results to whoever marks the written answers.

    Call it first in a hidden check that uses `own`. A value that takes time to find
    may be given as a function of no arguments.
    """
    if FOR_MARKER in env:
        for name, value in values.items():
            env[FOR_MARKER][name] = value() if callable(value) else value


def digits(**answers: Any) -> None:
    """Require single numbers that have not been rounded too far for `number`.

    Examples
    --------
    >>> digits(share=0.253, age=75.31)
    """
    for name, answer in answers.items():
        values = numbers(answer)
        if values.size != 1:
            raise AssertionError(f"{name} should be one number, not {brief(answer)}.")
        value = values.item()
        if value and math.isclose(value, float(f"{value:.2g}"), rel_tol=1e-12):
            raise AssertionError(
                f"{name} has only two significant digits, or fewer. Give more, or "
                "leave it as the code that computes it."
            )


def simulation(
    run: Simulation,
    truth: float | ArrayLike,
    hint: str,
    rng: np.random.Generator,
    reps: int = 10_000,
) -> None:
    """Require ``run(reps, rng)`` to estimate a probability, and its standard error.

    ``truth`` is the probability, which should lie between 0.03 and 0.97, or else the
    true and false outcomes of a reference simulation. The estimate passes unless an
    exact test (binomial, or Fisher's) puts it in a tail of one in a million.

    A slow function is given as many replications as it can do in a few seconds, so
    that it loses nothing by its speed.
    """
    deadline = perf_counter() + _SIMULATION_SECONDS
    plausible = functools.cache(functools.partial(_plausible_counts, truth))
    pace = 0.0  # seconds a replication

    def estimate(size: int) -> float:
        nonlocal pace
        began = perf_counter()
        share, error = _estimate(run(size, rng))
        pace = (perf_counter() - began) / size
        _judge(share, error, size, plausible(size), hint)
        return share

    before = _state(rng)
    first = estimate(_PILOT_REPS)
    if _state(rng) == before and Rules.must_use_rng:
        raise AssertionError(
            "Take every random number from the rng that your function is given."
        )
    if all(estimate(_PILOT_REPS) == first for _ in range(16)):
        raise AssertionError(
            "The estimate is the same every time. Simulate it, and take every random "
            "number from the rng that your function is given."
        )
    # A fixed cost makes a small run look slow, so the size may go up in stages.
    size = 0
    while size < reps:
        affordable = int((deadline - perf_counter()) / max(pace, 1e-9)) // 100 * 100
        wanted = min(max(affordable, _FEWEST_REPS), reps)
        if wanted < min(2 * size, reps):
            break
        size = wanted
        estimate(size)


def quick_enough(run: Simulation) -> None:
    """Require 100 replications within a second, which leaves `simulation` time enough.

    This is for a public check, at a setting as costly as any of the hidden ones.
    """
    for _ in range(3):  # the machine may have been busy
        began = perf_counter()
        _estimate(run(100, np.random.default_rng(1)))
        if (seconds := perf_counter() - began) <= 1:
            return
    raise AssertionError(
        f"This is too slow: 100 replications took {seconds:.1f} s, and may take 1 s. "
        "Move whatever does not change out of the loop, or use ld.simulate."
    )


def _state(rng: np.random.Generator) -> object:
    """What changes when a generator is drawn from, or spawns others."""
    return rng.bit_generator.state, repr(rng.bit_generator.seed_seq)


def _judge(
    share: float, error: float, reps: int, plausible: tuple[int, int], hint: str
) -> None:
    low, high = plausible
    hits = round(share * reps)
    if not low <= hits <= high:
        raise AssertionError(
            f"{hint} (Yours gave {share:.4g} from {reps} replications, further off "
            "than chance can explain.)"
        )
    rounding = 6e-4  # either number may have been cut to three decimals
    if abs(share - hits / reps) > rounding:
        raise AssertionError(
            f"{share:.4g} is not a share of {reps} replications. Simulate exactly "
            "reps of them, and count."
        )
    binomial = math.sqrt(hits * (reps - hits) / reps**3)
    if binomial and not math.isclose(error, binomial, rel_tol=0.02, abs_tol=rounding):
        raise AssertionError(
            "The estimate is plausible but its error is not. A share p of R = reps "
            f"replications has standard error √(p(1 − p)/R). (Yours gave {error:.3g} "
            f"for R = {reps}.)"
        )


def _plausible_counts(truth: float | ArrayLike, reps: int) -> tuple[int, int]:
    """The least and greatest numbers of hits in ``reps`` that chance can explain."""
    outcomes = np.asarray(truth)
    if outcomes.ndim == 0:
        low, high = stats.binom.ppf([_TAIL, 1 - _TAIL], reps, float(outcomes))
        return int(low), int(high)
    # Given the hits of both runs together, their split between the runs is
    # hypergeometric, whatever the true probability. Each tail grows towards the
    # middle, so its end can be found by bisection.
    everything, known = reps + outcomes.size, int(outcomes.sum())

    def at_most(k: int) -> float:
        return 1 - stats.hypergeom.sf(k, everything, k + known, reps)

    def at_least(k: int) -> float:
        return stats.hypergeom.sf(k - 1, everything, k + known, reps)

    counts = range(reps + 1)
    low = bisect_left(counts, True, key=lambda k: at_most(k) > _TAIL)
    high = bisect_left(counts, True, key=lambda k: at_least(k) <= _TAIL) - 1
    return low, high


def _estimate(answer: Any) -> tuple[float, float]:
    if hasattr(answer, "value") and hasattr(answer, "error"):
        answer = answer.value, answer.error
    pair = numbers(answer)
    if pair.shape != (2,):
        raise AssertionError(
            "Return the estimate and its standard error, as a pair of numbers or as "
            f"the result of ld.proportion, not {brief(answer)}."
        )
    return float(pair[0]), float(pair[1])
