"""Write the autograder that Gradescope takes: Otter's, around the book's own grader."""

import contextlib
import dataclasses
import json
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

from otter import generate

import lifedist
from lifedist.coursework._cases import Case, parse
from lifedist.coursework._gradescope import RESULTS

from .assignment import Assignment

# What `grade` runs in, so that an answer finds the same packages on Gradescope.
_LOCK = Path(__file__).resolve().parents[2] / "requirements-teach.txt"
_TEST_FILE = """\
import json
from pathlib import Path

from otter.test_files import test_case

OK_FORMAT = False
name = {name!a}
points = {points}
"""
_TEST = """
@test_case(name={title!a}, points={case.points}, hidden={case.hidden})
def check_{number}():
    hint = json.loads(Path({results!a}).read_bytes())[name][{number}]
    assert not hint, hint
"""
_GIVEN = """\
from .assignment import Assignment, Cell, Question

ASSIGNMENT = {assignment!a}
COURSE_KEY = {key!a}
"""
# The marking ends before Otter is imported, as the container cannot hold both.
# Otter loads its plugin before it puts the autograder's files on the path.
_MARK_FIRST = """\
import pathlib, subprocess, sys
files = pathlib.Path(__file__).resolve().parent / "files"
command = [sys.executable, "-m", "marking.gradescope", files.parents[1] / "submission"]
subprocess.run(command, cwd=files, check=True)
sys.path.insert(0, str(files))
"""
_CONFIG = {
    "logo": False,
    "show_hidden": True,  # once the grades are published
    "plugins": ["lifedist.coursework._gradescope.Plugin"],
}


def write_autograder(assignment: Assignment, path: Path, course_key: str = "") -> None:
    """Write Otter's Gradescope zip, for this Python and with this lifedist in it."""
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    litter = shutil.ignore_patterns("__pycache__", ".*")
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        # Otter copies these two beside each submission.
        shutil.copytree(Path(lifedist.__file__).parent, "lifedist", ignore=litter)
        shutil.copytree(Path(__file__).parent, "marking", ignore=litter)
        Path("tests").mkdir()
        for name, text in _texts(assignment, course_key).items():
            Path(name).write_text(text, encoding="ascii")
        generate.main(
            output_path="otter.zip",
            files=["lifedist", "marking"],
            overwrite_requirements=True,  # Otter's own would not be pinned
            python_version=f"{sys.version_info.major}.{sys.version_info.minor}",
        )
        with zipfile.ZipFile("otter.zip") as old, zipfile.ZipFile(path, "w") as new:
            for member in old.infolist():
                start = _MARK_FIRST if member.filename == "run_otter.py" else ""
                new.writestr(member, start.encode() + old.read(member))


def _texts(assignment: Assignment, course_key: str) -> dict[str, str]:
    """All in ASCII, since Otter reads its files in the locale's encoding."""
    fields = dataclasses.fields(Assignment)
    plain = Assignment(*(getattr(assignment, field.name) for field in fields))
    # Gradescope has no column for the status, so it goes where all will see it.
    identity = [Case("", "", ())]
    texts = {
        "marking/_given.py": _GIVEN.format(assignment=plain, key=course_key),
        "tests/identity.py": _tests("identity", "Your notebook", 0, identity),
        "requirements.txt": _LOCK.read_text(encoding="ascii"),
        "otter_config.json": json.dumps(_CONFIG),
    }
    for one in assignment.automatic:
        cases = parse(str(one.tests))
        texts[f"tests/{one.name}.py"] = _tests(one.name, one.title, one.points, cases)
    return texts


def _tests(name: str, title: str, points: float, cases: list[Case]) -> str:
    tests = (
        _TEST.format(
            title=f"{title} {case.name}".strip(), case=case, number=i, results=RESULTS
        )
        for i, case in enumerate(cases)
    )
    return _TEST_FILE.format(name=name, points=points) + "".join(tests)
