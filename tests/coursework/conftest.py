import contextlib
import copy
import functools
import re
import tomllib
from pathlib import Path

import nbformat
import pytest

from lifedist.coursework._cases import parse
from tests.coursework.group import Class
from tools.coursework import grading, masters
from tools.coursework.marks import Finding, Marks, Trial

ANSWERS = Path(__file__).parent / "answers"


class Course:
    """One assignment, and ways to answer it as a student would."""

    def __init__(self, name):
        self.name = name
        self.assignment = masters.load(name)
        self.answers = tomllib.loads((ANSWERS / f"{name}.toml").read_text("utf-8"))
        self.right = {question: one["right"] for question, one in self.answers.items()}
        self.points = {q.name: q.points for q in self.assignment.automatic}
        self.cases = {q.name: parse(q.tests) for q in self.assignment.automatic}

    def filled(
        self,
        answers,
        identifier="example-002",
        key="autumn",
        written="Text.",
        blank=None,
    ):
        """The student notebook, with code in the cell above each named check."""
        notebook = copy.deepcopy(blank or self.assignment.student)
        for before, cell in zip(notebook.cells, notebook.cells[1:], strict=False):
            checked = re.fullmatch(r'grader\.check\("(\w+)"\)', cell.source)
            if checked and checked[1] in answers:
                before.source = answers[checked[1]]
            elif cell.source.startswith("IDENTIFIER"):
                cell.source = f"IDENTIFIER = {identifier!r}\nCOURSE_KEY = {key!r}"
            elif cell.source == masters.PLACEHOLDER:
                cell.source = written
        return notebook

    def save(self, path, answers, **identity):
        path.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(self.filled(answers, **identity), path)
        return path

    def run(self, notebook):
        """Run a trusted notebook here. Return its variables as each check saw them."""
        variables, seen = {}, {}
        for cell in notebook.cells:
            if checked := re.fullmatch(r'grader\.check\("(\w+)"\)', cell.source):
                seen[checked[1]] = dict(variables)
            elif cell.cell_type == "code":
                exec(re.sub(r"(?m)^grader = .*", "", cell.source), variables)
        return seen

    @functools.cached_property
    def solved(self):
        return self.run(self.assignment.solutions)

    def after(self, question, code):
        """The master's variables at a question, once some more code has run."""
        variables = dict(self.solved[question])
        variables["mine"] = copy.deepcopy(variables["mine"])
        exec(code, variables)
        return variables

    def passes(self, question, variables, hidden):
        """Which of the hidden or public checks pass. Any other error is a fault."""
        outcomes = []
        for case in self.cases[question]:
            if case.hidden == hidden:
                outcomes.append(False)
                with contextlib.suppress(AssertionError):
                    case.run(variables)
                    outcomes[-1] = True
        return outcomes


@pytest.fixture(scope="session")
def courses():
    return functools.cache(Course)


@pytest.fixture(params=masters.names())
def course(request, courses):
    return courses(request.param)


@pytest.fixture
def pumps(courses):
    return courses("linear-failure-rate")


@pytest.fixture
def group(pumps, tmp_path, monkeypatch, capsys):
    group = Class(pumps, tmp_path, capsys)

    def mark(*arguments):
        trials = {}
        for question, score in group.scores.items():
            hint = "A hint." if score < pumps.points[question] else ""
            trials[question] = {"": Trial({0: Finding("a", score, hint)})}
        return Marks(trials)

    monkeypatch.setattr(grading, "mark", mark)
    monkeypatch.setattr(masters, "load", lambda name: pumps.assignment)
    monkeypatch.chdir(tmp_path)
    return group


@pytest.fixture(autouse=True)
def own_environment(monkeypatch):
    for name in "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS":  # the commands set them
        monkeypatch.setenv(name, "1")
