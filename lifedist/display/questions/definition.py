"""What a question is: its text, its right answer, and the wrong ones it foresees."""

import hashlib
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from lifedist.display import veil
from lifedist.samples import check_parameter
from lifedist.simulation import Estimate

from .markup import Reply, choice_html, number_html
from .precision import DEFAULT_REQUEST, asked_step, is_exact, target


@dataclass(frozen=True)
class Question:
    """A question that shows itself in a notebook. A choice has no ``tolerance``."""

    heading: str
    text: str
    replies: tuple[Reply, ...]
    tolerance: float | None = None
    is_prediction: bool = False

    def _repr_html_(self) -> str:
        html = choice_html if self.tolerance is None else number_html
        return html(self.heading, self.text, self.replies, self.is_prediction)

    def __repr__(self) -> str:
        lines = [f"{self.heading}: {self.text}"]
        if self.tolerance is None:
            lines += [f"- {reply.answer}" for reply in self.replies]
        return "\n".join(lines)


def quick_check(
    question: str,
    *,
    answer: Any,
    why: str,
    wrong: Mapping[Any, str] | None = None,
    tolerance: float | None = None,
) -> Question:
    """Ask for a choice or a number, and mark the reply at once.

    Leave the result as the last expression of a cell. The marking is done by the
    browser, so it needs no kernel. Every text may hold ``$maths$`` and code between
    backticks; anything else is shown as it is.

    Parameters
    ----------
    question : str
    answer : str or number
        Text makes the question a choice, in an order that is shuffled but the same
        on every run. With a number, the reader types one.
    why : str
        Why the answer is right.
    wrong : dict
        Each wrong choice, with the reason that it is wrong. For a number these are
        optional: the values that likely slips lead to.
    tolerance : float, optional
        How far a typed number may be from the answer. Without it, a reply must have
        the precision that the question asks for, in words such as "to two decimals",
        "three significant figures" or "to the nearest ten". If it asks for none, a
        whole number or a short decimal must be exact, and for any other answer a
        request for three significant figures is added.

    Examples
    --------
    >>> quick_check(
    ...     "Which law has a constant hazard?",
    ...     answer="The exponential",
    ...     why="Its $H(x)$ is a straight line.",
    ...     wrong={"The Rayleigh": "Its hazard rises with age."},
    ... )  # doctest: +ELLIPSIS
    Quick check: Which law has a constant hazard?
    - The ...
    """
    return _ask("Quick check", question, answer, why, wrong or {}, tolerance)


def predict(
    question: str,
    *,
    answer: Any,
    why: str,
    wrong: Mapping[Any, str] | None = None,
    tolerance: float | None = None,
) -> Question:
    """Take the reader's prediction of what an explorer will show, and then explain.

    In a notebook, the next explorer hides its plot until the reader has answered, or
    asks to see it. The arguments are those of `quick_check`.
    """
    asked = _ask("Predict, then try", question, answer, why, wrong or {}, tolerance)
    veil.order()
    return replace(asked, is_prediction=True)


def _ask(
    heading: str,
    question: str,
    answer: Any,
    why: str,
    wrong: Mapping[Any, str],
    tolerance: float | None,
) -> Question:
    for reason in [why, *wrong.values()]:
        if not (isinstance(reason, str) and reason.strip()):
            raise ValueError(f"every answer needs a reason in words, not {reason!r}")
    if not isinstance(answer, str):
        return _number(heading, question, answer, why, wrong, tolerance)
    if tolerance is not None:
        raise ValueError("tolerance is for a number, but the answer is text")
    return _choice(heading, question, answer, why, wrong)


def _choice(
    heading: str, question: str, answer: str, why: str, wrong: Mapping[Any, str]
) -> Question:
    if not wrong:
        raise ValueError("a choice needs at least one wrong answer")
    if answer in wrong:
        raise ValueError(f"{answer!r} is given as both right and wrong")
    replies = [Reply(answer, why, right=True)]
    replies += [Reply(str(choice), reason) for choice, reason in wrong.items()]

    def place(reply: Reply) -> bytes:
        return hashlib.sha256(f"{question}{reply.answer}".encode()).digest()

    return Question(heading, question, tuple(sorted(replies, key=place)))


def _number(
    heading: str,
    question: str,
    answer: Any,
    why: str,
    wrong: Mapping[Any, str],
    tolerance: float | None,
) -> Question:
    value = _finite(answer)
    if tolerance is not None:
        tolerance = check_parameter(tolerance, "tolerance", zero_allowed=True)
    elif asked_step(question, value) is None and not is_exact(value):
        question = f"{question} {DEFAULT_REQUEST}"
    right = target(question, value, tolerance)
    replies = [Reply(value, why, right=True, target=right)]
    for number, reason in wrong.items():
        slip = _finite(number)
        if right.holds(slip):
            raise ValueError(
                f"the wrong answer {number} would be marked right, "
                f"like anything from {right.low:g} to {right.high:g}"
            )
        replies.append(Reply(slip, reason, target=target(question, slip, tolerance)))
    widest_miss = max(right.high - value, value - right.low)
    return Question(heading, question, tuple(replies), widest_miss)


def _finite(number: Any) -> float:
    value = number.value if isinstance(number, Estimate) else float(number)
    if not math.isfinite(value):
        raise ValueError(f"an answer must be a finite number, not {value}")
    return float(value)
