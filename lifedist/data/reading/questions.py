"""How the reader asks, when a file can be read in more than one way."""

from collections.abc import Iterable
from typing import Any, NamedTuple


class Answer(NamedTuple):
    """Something that may be true of a file, and the arguments that say so."""

    condition: str
    arguments: dict[str, Any]

    def __str__(self) -> str:
        written = [f"{name}={value!r}" for name, value in self.arguments.items()]
        return f"- If {self.condition}, pass {', '.join(written)}"


def question(text: str, answers: Iterable[Answer], otherwise: str = "") -> ValueError:
    """Make the error that asks. Each answer has a line, and none is recommended.

    Examples
    --------
    >>> print(question("Is 1 a failure?", [Answer("it is", {"failed": 1})]))
    Is 1 a failure?
    - If it is, pass failed=1
    """
    lines = dict.fromkeys([text, *map(str, answers), otherwise])
    return ValueError("\n".join(lines).strip())
