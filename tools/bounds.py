"""Test lifedist on the oldest packages that it claims to work with."""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from tools.contents import ROOT
from tools.environments import fresh_python

TEST_TOOLS = ("hypothesis", "openpyxl", "pandas", "pytest", "pytest-xdist", "PyYAML")
# These need the book's tools, which are pinned.
NOT_THE_LIBRARY = (
    "book",
    "coursework",
    "examining",
    "test_lock.py",
    "test_packaging.py",
    "test_tasks.py",
)


def lowest() -> list[str]:
    """Each dependency, at exactly its lower bound."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    needs = project["project"]["dependencies"]
    return [need.replace(">=", "==") for need in needs if ">=" in need]


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="lifedist-bounds-") as folder:
        python = fresh_python(Path(folder), *lowest(), *TEST_TOOLS)
        options = [f"--ignore=tests/{name}" for name in NOT_THE_LIBRARY]
        # Old packages warn of what their newer neighbours are about to remove.
        options += ["-W", "ignore::DeprecationWarning", "-m", "not slow"]
        command = [str(python), "-m", "pytest", "-q", "-n2", *options, *sys.argv[1:]]
        sys.exit(subprocess.call(command, cwd=ROOT))


if __name__ == "__main__":
    main()
