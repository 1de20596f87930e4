"""Run one notebook and its tests, in a process that may be killed at any moment.

Each step is announced before it starts and each result is sent as soon as it is known,
so the supervisor knows what to blame and has everything that was earned until then.
A step is one top-level statement, or one test: a cell that defines a function and then
loops for ever still defines the function.
"""

import contextlib
import gc
import json
import operator
import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from multiprocessing.connection import Connection
from types import CodeType, FunctionType
from typing import Any

import matplotlib
import psutil  # type: ignore[import-untyped, unused-ignore]
from traitlets.config import Config

import lifedist.coursework
from lifedist.coursework._answers import FOR_MARKER, Blank, Rules, brief, numbers
from lifedist.coursework._cases import Case, describe, parse

from .running import Runner, Shell

_LARGEST_FILE = 100 * 2**20


@dataclass(frozen=True)
class Job:
    cells: list[str]  # the code of every cell; that of a text cell is empty
    tests: dict[str, str]  # Otter test files, by question
    checkpoints: dict[str, set[int]]  # the cells after which each question is tried
    identity: dict[str, str]
    megabytes: int
    seconds: float
    every_check: bool  # else a check without points is run only for its hint
    is_first_release: bool


class _NoChecks:
    """Stands in for ``grader``: the tests that count come from the master."""

    def __init__(self, assignment: str) -> None:
        self.check = self.export = lambda *args, **kwargs: None


def work(job: Job, folder: str, done: Mapping[str, str], pipe: Connection) -> None:
    """Run the job in a folder. ``done`` says how earlier steps and questions ended."""
    gc.freeze()  # or collecting would copy every page shared with the fork server
    _confine(job, folder)
    lifedist.coursework.checker = _NoChecks  # type: ignore[assignment]
    Rules.must_use_rng = not job.is_first_release
    shell = Shell.instance(config=Config(HistoryManager={"enabled": False}))

    def send(**message: Any) -> None:
        pipe.send_bytes(json.dumps(message).encode())

    runner = Runner(shell, done, send)
    trials = [
        _Trials(question, job, runner) for question in job.tests if question not in done
    ]
    try:
        for index, source in enumerate(job.cells):
            if source.strip():
                runner.run(index + 1, source)
            for one in trials:
                one.after(index)
        send(event="finished")
    except MemoryError:
        # The notebook still holds the memory, so only a new process can carry on.
        try:
            send(event="out of memory")
        finally:
            os._exit(1)


class _Trials:
    """Tries one question at each checkpoint where its answers have changed."""

    def __init__(self, question: str, job: Job, runner: Runner) -> None:
        self.question, self.job, self.runner = question, job, runner
        self.cases = parse(job.tests[question])
        # Through `env`, a check may also read the answers to earlier questions.
        order = list(job.tests)
        reads_all = any("env" in case.arguments for case in self.cases)
        so_far = order[: order.index(question) + 1] if reads_all else [question]
        read = (case for name in so_far for case in parse(job.tests[name]))
        self.watched = [name for case in read for name in case.answers]
        self.tried: list[Any] | None = None
        self.perfect = False
        # This comes before the student's code, which could change what it finds.
        self.right = _right_numbers(self.cases, job.identity)
        runner.send(event="right", question=question, numbers=self.right)

    def after(self, index: int) -> None:
        if self.perfect or index not in self.job.checkpoints[self.question]:
            return
        namespace = self.runner.shell.user_ns
        answers, before = _reached(self.watched, namespace), self.tried
        self.tried = answers
        is_same = before is not None and len(before) == len(answers)
        if is_same and all(map(operator.is_, before or [], answers)):
            return
        step = f"{self.question} after {index}"
        if step not in self.runner.stopped:
            # The identity in the student's row is the one that the numbers belong to.
            self._test(step, namespace | self.job.identity)

    def _test(self, step: str, env: dict[str, Any]) -> None:
        send, perfect = self.runner.send, True
        for index, case in sorted(enumerate(self.cases), key=lambda c: not c[1].points):
            if perfect and not case.points and not self.job.every_check:
                continue
            send(event="step", step=step, question=self.question)
            reason = ""
            try:
                case.run(env)
            except MemoryError:
                raise
            except BaseException as error:
                self.runner.blames_package(error)
                reason = describe(error)
            perfect = perfect and not (reason and case.points)
            points = 0 if reason else case.points
            send(
                event="case", case=index, check=case.name, points=points, reason=reason
            )
        asked = (name for case in self.cases for name in case.answers)
        given = {
            name: _shown(env.get(name, ...)) for name in asked if name in self.right
        }
        send(event="tested", perfect=perfect, given=given)
        self.perfect = perfect


def _reached(names: Iterable[str], namespace: dict[str, Any]) -> list[Any]:
    """The answers, with all that their functions use of the notebook's variables."""
    found: dict[str, Any] = {}
    waiting: list[str | CodeType] = list(names)
    while waiting:
        item = waiting.pop()
        if isinstance(item, CodeType):
            waiting += item.co_names
            waiting += [
                inner for inner in item.co_consts if isinstance(inner, CodeType)
            ]
        elif item not in found:
            found[item] = value = namespace.get(item)
            if isinstance(value, FunctionType) and value.__globals__ is namespace:
                waiting.append(value.__code__)
    return list(found.values())


def _right_numbers(cases: list[Case], identity: dict[str, str]) -> dict[str, str]:
    """What the checks on the student's own data want, for whoever marks the writing."""
    page: dict[str, Any] = {}
    for case in cases:
        if case.hidden and "own(" in case.source:
            blanks = {name: Blank(name, page) for name in case.answers}
            with contextlib.suppress(Exception):  # such a check may ask more of a blank
                case.run(blanks | identity | {FOR_MARKER: page})
    return {name: _shown(value) for name, value in page.items()}


def _shown(value: Any) -> str:
    with contextlib.suppress(Exception):
        return ", ".join(f"{number:.4g}" for number in numbers(value).flat[:8])
    if isinstance(value, str):
        return value[:2000]
    with contextlib.suppress(Exception):
        return "" if value is ... else brief(value)
    return ""


def _confine(job: Job, folder: str) -> None:
    os.chdir(folder)
    os.environ.update(MPLBACKEND="agg", IPYTHONDIR=folder)
    matplotlib.use("agg")
    warnings.simplefilter("ignore")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)
    # The old streams keep the locale's encoding, and on Windows the console's handle.
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        empty = os.fdopen(os.dup(nowhere), mode, encoding="utf-8", errors="replace")
        setattr(sys, name, empty)
        setattr(sys, f"__{name}__", empty)
    if sys.platform == "win32":
        return
    import resource

    os.setsid()  # so that whatever the notebook starts can be stopped with it
    limits = {
        resource.RLIMIT_CORE: 0,
        resource.RLIMIT_FSIZE: _LARGEST_FILE,
        # In case the supervisor is itself killed.
        resource.RLIMIT_CPU: int(job.seconds) * (os.cpu_count() or 1) + 60,
    }
    if sys.platform == "linux":
        # The supervisor only samples memory, and one allocation can outrun it.
        used = psutil.Process().memory_info()
        limits[resource.RLIMIT_DATA] = used.data + job.megabytes * 2**20 - used.rss
    for kind, limit in limits.items():
        ceiling = resource.getrlimit(kind)[1]
        if ceiling == resource.RLIM_INFINITY or limit < ceiling:
            resource.setrlimit(kind, (limit, limit))
