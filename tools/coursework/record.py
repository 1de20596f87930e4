"""What a run of grading found, kept beside `grades.csv` where nobody types."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from .assignment import Assignment, Problem, status
from .owners import Owner
from .text import slug

FILE = "record.json"
_FORMAT = 1

Cells = dict[str, str]
# In place of a feedback name: the marker's own headings, and "" for a deleted question.
COLUMNS = "columns"


def feedback_name(number: int, whose: str) -> str:
    return f"feedback/{number:03}-{slug(whose)}.txt"


@dataclass(frozen=True)
class Column:
    """A question, as the grades know it."""

    name: str
    title: str
    points: float
    is_written: bool


@dataclass
class Entry:
    """One submission. Its feedback file's name ties it to its row in the grades."""

    feedback: str
    file: str
    owner: Owner
    identifier: str
    course_key: str
    digest: str = ""
    total: float | None = None  # None, and not 0, if nothing could be graded
    scores: dict[str, float | None] = field(default_factory=dict)
    failures: dict[str, dict[str, str]] = field(default_factory=dict)  # hints, by check
    problems: list[Problem] = field(default_factory=list)

    @property
    def status(self) -> str:
        return status(self.problems)

    @property
    def who(self) -> str:
        names = filter(None, [self.owner.name, self.identifier])
        return f"{', '.join(names) or 'nameless'} ({self.file or 'no file'})"


@dataclass(frozen=True)
class Pair:
    """Two submissions with nearly the same code."""

    first: str
    second: str
    share: float


@dataclass
class Record:
    assignment: str
    columns: list[Column]
    entries: list[Entry] = field(default_factory=list)
    alike: list[Pair] = field(default_factory=list)
    # The rest is by feedback name, and an earlier release's record has none of it.
    carried: dict[str, Cells] = field(default_factory=dict)  # typed in earlier runs
    # The automatic marks that a carried total once stood beside.
    earlier_sums: dict[str, list[float]] = field(default_factory=dict)
    # What each earlier run's sheet said when this run read it.
    seen: dict[str, dict[str, Cells]] | None = None

    @classmethod
    def empty(cls, assignment: Assignment) -> "Record":
        columns = [
            Column(question.name, question.title, question.points, not question.tests)
            for question in assignment.questions
        ]
        return cls(assignment.name, columns)

    @property
    def automatic(self) -> list[Column]:
        return [column for column in self.columns if not column.is_written]

    @property
    def automatic_points(self) -> float:
        return sum(column.points for column in self.automatic)

    def save(self, folder: Path) -> None:
        text = json.dumps({"format": _FORMAT, **asdict(self)}, indent=1)
        (folder / FILE).write_text(text, encoding="utf-8")

    @classmethod
    def load(cls, folder: Path) -> "Record":
        try:
            saved = json.loads((folder / FILE).read_bytes())
            if saved["format"] != _FORMAT:
                raise ValueError("it needs a later release")
            for entry in saved["entries"]:
                entry["owner"] = Owner(**entry["owner"])
                entry["problems"] = [Problem(**one) for one in entry["problems"]]
            return cls(
                saved["assignment"],
                [Column(**one) for one in saved["columns"]],
                [Entry(**one) for one in saved["entries"]],
                [Pair(**one) for one in saved["alike"]],
                saved.get("carried", {}),
                saved.get("earlier_sums", {}),
                saved.get("seen"),
            )
        except (ValueError, LookupError, TypeError) as error:
            raise ValueError(f"{folder / FILE} cannot be read: {error}") from None
