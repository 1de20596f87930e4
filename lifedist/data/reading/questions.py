"""How the reader asks, when a file can be read in more than one way."""

from collections.abc import Iterable
from typing import Any, NamedTuple


class Answer(NamedTuple):
    """Something that may be true of a file, and the arguments that say so."""

    condition: str
    arguments: dict[str, Any]
    is_denial: bool = False  # whether it only says that a column is of no use

    @property
    def label(self) -> str:
        """The condition as a sentence, to stand on a button."""
        return self.condition[0].upper() + self.condition[1:]

    def __str__(self) -> str:
        written = [f"{name}={value!r}" for name, value in self.arguments.items()]
        return f"- If {self.condition}, pass {', '.join(written)}"


class Question(ValueError):
    """The error that asks. Each of its ``readings`` has a line, the likeliest first."""

    def __init__(
        self, text: str, readings: Iterable[Answer] = (), otherwise: str = ""
    ) -> None:
        super().__init__(text)
        self.text, self.otherwise = text, otherwise
        self.readings = list({str(answer): answer for answer in readings}.values())

    def __str__(self) -> str:
        return "\n".join([self.text, *map(str, self.readings), self.otherwise]).strip()


question = Question
