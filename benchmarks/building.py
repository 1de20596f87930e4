"""Time what a reader and an author wait for: ``make bench-build``.

Linux only. Everything is done in a copy of the project, on two cores or on one.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import tasks
from tools.environments import copy_checkout, fresh_python

PAGE = "chapters/linear-failure-rate.md"
NEW_CELL = "\n```{code-cell} ipython3\n1 + 1\n```\n"
TEST_TOOLS = ("hypothesis", "mypy", "playwright", "pytest", "ruff")

# The work, its result, its target, and whether that is met.
Row = tuple[str, str, str, bool]


def seconds(checkout: Path, cores: int, *arguments: str) -> float:
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    started = time.perf_counter()
    subprocess.run(
        [sys.executable, *arguments],
        cwd=checkout,
        env={**os.environ, "PYTHONPATH": str(checkout)},
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: os.sched_setaffinity(0, allowed),
        check=True,
    )
    return time.perf_counter() - started


def book(checkout: Path) -> Iterator[Row]:
    one = seconds(checkout, 1, *tasks.UPDATE, "--clean")
    two = seconds(checkout, 2, *tasks.UPDATE, "--clean")
    result = f"{two:.0f} s, which is {two / one:.2f} of the {one:.0f} s on one core"
    yield "`make book` from clean", result, "at most 0.65", two <= 0.65 * one

    with (checkout / PAGE).open("a", encoding="utf-8") as page:
        page.write(NEW_CELL)
    edited = seconds(checkout, 2, *tasks.UPDATE)
    result = f"{edited:.0f} s, which is {edited / two:.2f} of a clean build"
    yield "`make book` after a cell is added", result, "under 0.25", edited < two / 4


def tests(checkout: Path) -> Iterator[Row]:
    _, (command,) = tasks.TASKS["test"]
    taken = seconds(checkout, 2, *command)
    yield "`make test`", f"{taken:.0f} s", "under 180 s", taken < 180


def install(checkout: Path) -> Iterator[Row]:
    prefix = checkout.parent / "reader"
    fresh_python(prefix, "-r", str(checkout / "requirements.txt"))
    files = [path for path in prefix.rglob("*") if path.is_file()]
    megabytes = sum(path.stat().st_size for path in files) / 1e6
    found = [name for name in TEST_TOOLS if any(prefix.glob(f"lib/*/*/{name}"))]
    result = f"{megabytes:.0f} MB, with {', '.join(found) or 'no test tool'}"
    yield "What Binder and `make lab` install", result, "no test tool", not found


def main() -> None:
    parts = {"book": book, "tests": tests, "install": install}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    chosen = parser.parse_args().only
    if not hasattr(os, "sched_setaffinity") or len(os.sched_getaffinity(0)) < 2:
        sys.exit("This benchmark needs Linux and two cores.")
    with tempfile.TemporaryDirectory(prefix="lifedist-bench-") as folder:
        checkout = Path(folder, "book")
        copy_checkout(checkout)
        print("| Work | Result | Target |\n|---|---|---|")
        for name in chosen:
            for work, result, target, met in parts[name](checkout):
                print(f"| {work} | {result} | {target}{'' if met else ': missed'} |")


if __name__ == "__main__":
    main()
