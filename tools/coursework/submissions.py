"""Read a class's submissions, without running or changing any."""

import contextlib
import hashlib
import json
import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from lifedist.coursework._stream import canonical

from . import downloads, identity, layout
from .assignment import FORMAT, VERSION_LINE, Cell, Output, Problem
from .owners import Owner

MAX_BYTES = 50 * 2**20
_IMAGES = ("image/png", "image/jpeg")
_RICH = ("text/html", "text/markdown", "text/latex")


@dataclass
class Submission:
    file: str
    owner: Owner = field(default_factory=Owner)
    identifier: str = ""
    course_key: str = ""
    version: str = ""  # of the master that made it, if the notebook still says
    digest: str = ""
    cells: list[Cell] | None = None  # None if there is nothing to grade
    problems: list[Problem] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.owner.name

    @property
    def lms_id(self) -> str:
        return self.owner.lms_id

    def written_answer(self, question: str) -> str | None:
        """The text between a question's markers, or None if they are gone."""
        cells = layout.written_answer(self.cells or [], question)
        return None if cells is None else "\n\n".join(cell.source for cell in cells)


def collect(path: Path, assignment: str) -> list[Submission]:
    """Read a folder, a zip or a notebook. Each file is in a row, or is named in one."""
    found: list[tuple[Submission, str]] = []  # with the student's zip, or the file
    receipts = {}
    for file in downloads.files(path, MAX_BYTES):
        if file.owner.is_receipt:
            receipts[file.owner.prefix] = _on_receipt(file), file.label
        else:
            found.append((_read(file, assignment), file.bundle or file.label))
    attempts = {one.owner.prefix for one, _ in found}
    for attempt, (owner, label) in receipts.items():
        if attempt not in attempts:
            problem = Problem("not a notebook", "there is a receipt, but no file")
            found.append((Submission(label, owner, problems=[problem]), label))
    students = defaultdict(list)
    for one, bundle in found:
        if one.owner.prefix in receipts:
            owner, _ = receipts[one.owner.prefix]
            one.owner = replace(one.owner, name=owner.name, lms_id=owner.lms_id)
        students[(one.owner.system, one.lms_id) if one.lms_id else bundle].append(one)
    return [one for group in students.values() for one in _fold_attachments(group)]


def _on_receipt(file: downloads.File) -> Owner:
    """Blackboard's receipt has the name, and a username that may hold underscores."""
    text = file.content if isinstance(file.content, bytes) else b""
    line = re.match(r".*?: *(.+) \((\S+)\)", text.decode(errors="replace"))
    if line and f"_{line[2]}_" in file.owner.prefix:
        return replace(file.owner, name=line[1], lms_id=line[2])
    return file.owner


def _fold_attachments(group: list[Submission]) -> list[Submission]:
    """Name a student's stray files in the row of their notebook, or of the first."""
    strays = [
        s for s in group if s.problems and s.problems[0].cause == "not a notebook"
    ]
    rows = [one for one in group if all(one is not stray for stray in strays)]
    rows = rows or [strays.pop(0)]
    main = next((one for one in rows if one.cells is not None), rows[0])
    main.problems += [Problem("extra file", f"{s.file} was not graded") for s in strays]
    return rows


def _read(file: downloads.File, assignment: str) -> Submission:
    one = Submission(file.label, file.owner)
    if isinstance(file.content, Problem):
        return replace(one, problems=[file.content])
    one.digest = hashlib.sha256(file.content).hexdigest()[:16]
    # Not nbformat: a flaw in an output or in a cell's id is no reason to refuse work.
    try:
        notebook = json.loads(file.content)
        cells = [
            Cell(str(cell["cell_type"]), "".join(cell["source"]), _outputs(cell))
            for cell in notebook["cells"]
        ]
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        detail = f"it is not a whole notebook ({type(error).__name__}: {error})"
        return replace(one, problems=[Problem("corrupt file", detail)])
    used, typed = identity.identities(cells)
    one.identifier, one.course_key = used

    code = "\n".join(cell.source for cell in cells if cell.kind == "code")
    named = re.search(r"""\bchecker\(["']([^"'\n]+)["']\)""", code)
    found = _recorded(notebook, "assignment") or (named and named[1])
    if found != assignment:
        detail = f"it is {found}" if found else "it is none of the assignments"
        return replace(one, problems=[Problem("wrong assignment", detail)])
    if (number := _recorded(notebook, "format") or 1) not in range(1, FORMAT + 1):
        detail = f"it has format {number}; grade it with a later release"
        return replace(one, problems=[Problem("newer format", detail)])
    stamp = re.search(VERSION_LINE.format(r"(\w+)"), code)
    recorded = _recorded(notebook, "version") or _recorded(notebook, "fingerprint")
    one.version = stamp[1] if stamp else str(recorded or "")[:12]
    one.cells, one.problems = cells, _doubts(used, typed)
    return one


def _doubts(used: identity.Identity, typed: identity.Identity) -> list[Problem]:
    problems = []
    for what, value, other in zip(
        ("identifier", "course key"), used, typed, strict=True
    ):
        if not value:
            detail = "the questions on the student's own numbers could not be checked"
            problems.append(Problem(f"missing {what}", detail))
        elif canonical(other) not in ("", canonical(value)):
            detail = f"graded on the data of {value!r}, though it also gives {other!r}"
            problems.append(Problem(f"second {what}", detail))
    return problems


def _recorded(notebook: Any, key: str) -> Any:
    try:
        return notebook["metadata"]["lifedist"][key]
    except (LookupError, TypeError):
        return None


def _outputs(cell: Any) -> tuple[Output, ...]:
    """A cell's text and pictures, without SVG, which could hold scripts."""
    found = []
    with contextlib.suppress(LookupError, TypeError, AttributeError):
        pasted = [{"data": data} for data in (cell.get("attachments") or {}).values()]
        for output in cell.get("outputs", []) + pasted:
            data = output.get("data", {})
            rich = {mime: "".join(data[mime]) for mime in _RICH if mime in data}
            if mime := next((m for m in _IMAGES if m in data), None):
                found.append(Output(mime, "".join(data[mime])))
            elif rich or "text/plain" in data:
                text = "".join(data.get("text/plain", ""))
                found.append(Output("text/plain", text, rich))
            elif "ename" in output:
                error = f"{output['ename']}: {output['evalue']}"
                found.append(Output("text/plain", error))
            elif "text" in output:
                found.append(Output("text/plain", "".join(output["text"])))
    return tuple(found)
