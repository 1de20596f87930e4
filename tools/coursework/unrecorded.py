"""Entries for rows that no record knows: the first release's, and the marker's own."""

import re
from dataclasses import replace
from pathlib import Path

from .assignment import Problem
from .owners import owner_of
from .record import Entry, Record

ADDED = Problem("added by hand", "no file was graded for this row")


def entry(cells: dict[str, str], folder: Path, known: Record, is_added: bool) -> Entry:
    """Its marks are those in its feedback. With none, all in the row count as typed."""
    file, feedback = cells.get("file", ""), cells.get("feedback", "")
    owner = owner_of(file.replace(": ", "/"))
    if not owner.lms_id:  # the student's own zip has the name
        owner = owner_of(file.partition(": ")[0])
    owner = replace(owner, name=owner.name or cells.get("name", ""))
    found = Entry("", file, owner, cells["identifier"], cells.get("course_key", ""))
    if is_added or not (file or feedback):
        found.owner = replace(owner, lms_id=owner.lms_id or cells.get("lms_id", ""))
        return replace(found, problems=[ADDED])
    for detail in filter(None, cells.get("details", "").split(" | ")):
        found.problems.append(Problem(*detail.partition(": ")[::2]))
    found.feedback = feedback
    if (
        re.fullmatch(r"feedback/[\w-]+\.txt", feedback)
        and (folder / feedback).is_file()
    ):
        _recover(found, known, (folder / feedback).read_text("utf-8", errors="replace"))
    return found


def _recover(found: Entry, known: Record, feedback: str) -> None:
    """The feedback still has the identifier and the marks, whatever was typed since."""
    if line := re.search(r"(?m)^Identifier: (.*)", feedback):
        found.identifier = line[1].replace("(none found)", "")
    automatic = [column.name for column in known.automatic]
    parts = re.findall(r"(?m)\b(\w+): ([\d.]+) of [\d.]+\n((?:  .*\n)*)", feedback)
    marked = [part for part in parts if part[0] in automatic]
    for question, score, items in marked:
        hints = [" ".join(item.split()) for item in re.split(r"(?m)^  - ", items)[1:]]
        found.scores[question] = float(score)
        found.failures[question] = {hint[:40]: hint for hint in hints}
    if marked:
        found.total = sum(float(score) for _, score, _ in marked)
