"""Judge a student's corrections and verdicts. No message shows a right value."""

import contextlib
import re
from collections.abc import Mapping
from typing import Any

import sympy as sp

from lifedist.coursework._answers import brief, numbers, require_answer
from lifedist.coursework._numbers import close, number
from lifedist.simulation import Estimate

from .laws import SHAPES, x
from .writing import CLAIMS, FORMULAS, Manuscript

# At least seven standard errors of the 100,000 replications that are asked for.
SIZE_TOLERANCE = 0.01
HINTS = {
    "density": "The density is −dS/dx.",
    "mean": "The mean is the area under S.",
    "variance": "E[X²] is the area under 2xS. Subtract the square of the mean.",
    "residual_life": "It is the area under S beyond the age, divided by S there.",
    "series_mean": "Two units in series survive with probability S².",
    "shape": "The hazard is f/S. Follow it until almost every unit has failed.",
    "table": "Evaluate S at each of the table's ages.",
    "size": "Simulate exponential samples, and count those with M below the value.",
}
# What `derive`, the chapters and the papers call the same shapes.
_OTHER_NAMES = {
    "upside down bathtub": "hump",
    "inverted bathtub": "hump",
    "unimodal": "hump",
    "ifr": "increasing",
    "dfr": "decreasing",
}


def check_claim(paper: Manuscript, claim: str, **answers: Any) -> None:
    """Require the right value of one claim, under the names that the notebook uses."""
    right, hint = paper._right[claim], f"right_{claim}: {HINTS[claim]}"
    answer = answers.get(f"right_{claim}")
    if claim in FORMULAS:
        number(answer, paper.value(right), hint)
    elif claim == "table":
        close(answer, right, hint, rtol=0, atol=0.006)
    elif claim == "size":
        answer = answer.value if isinstance(answer, Estimate) else answer
        close(answer, right, hint, rtol=0, atol=SIZE_TOLERANCE)
    else:
        hazard = -paper.sf.diff(x) / paper.sf
        hint = f"hazard_value and right_shape: {HINTS[claim]}"
        number(answers.get("hazard_value"), paper.value(hazard), hint)
        if check_shape_named(answer) != right:
            raise AssertionError(f"{hint} (Yours gave {brief(answer)}.)")


def check_shape_named(answer: Any) -> str:
    """Return the shape that an answer names."""
    require_answer(answer)
    words = re.findall(r"[a-z]+", answer.lower()) if isinstance(answer, str) else []
    name = " ".join(word for word in words if word != "shaped")
    if (shape := _OTHER_NAMES.get(name, name)) not in SHAPES:
        raise AssertionError(
            f"right_shape should be one of {SHAPES}, not {brief(answer)}."
        )
    return shape


def claim_numbers(answer: Any) -> set[int]:
    """Return the claims that an answer lists."""
    require_answer(answer)
    listed = numbers(list(answer) if isinstance(answer, set) else answer)
    if listed.ndim != 1 or not set(listed) <= set(range(1, len(CLAIMS) + 1)):
        raise AssertionError(
            f"wrong_claims should be a list of numbers from 1 to {len(CLAIMS)}, "
            f"such as [2, 7], not {brief(answer)}."
        )
    return set(map(int, listed))


def check_findings(
    paper: Manuscript, answer: Any, env: Mapping[str, Any], least: int | None
) -> None:
    """Require a net score of `least`, or with None the highest that is possible.

    An error that is listed and corrected counts 1, and a true claim that is listed −1.
    """
    errors = _errors(paper)
    listed = claim_numbers(answer)
    net = -len(listed - errors)
    for place in listed & errors:
        claim = CLAIMS[place - 1]
        given = {name: env.get(name) for name in (f"right_{claim}", "hazard_value")}
        with contextlib.suppress(AssertionError):
            check_claim(paper, claim, **given)
            net += 1
    if net < (len(errors) if least is None else least):
        raise AssertionError(
            "An error counts only if you list it and correct it, and each true claim "
            f"that you list cancels one. (Yours gave a net score of {net}.)"
        )


def corrections(paper: Manuscript) -> dict[str, str]:
    """The wrong claims and what is right, in TeX, for whoever marks the report."""
    notes = {}
    for place in sorted(_errors(paper)):
        claim = CLAIMS[place - 1]
        values = paper.printed[claim], paper._right[claim]
        printed, right = paper._in_symbols.get(claim, values)
        notes[f"claim {place}, as printed"] = _as_maths(printed)
        notes[f"claim {place}, corrected"] = _as_maths(right)
    return notes


def _as_maths(claim: Any) -> str:
    if isinstance(claim, str):
        return rf"$\text{{{claim}}}$"
    return rf"$\displaystyle {sp.latex(claim)}$"


def _errors(paper: Manuscript) -> set[int]:
    return {
        place
        for place, claim in enumerate(CLAIMS, start=1)
        if paper.printed[claim] != paper._right[claim]
    }
