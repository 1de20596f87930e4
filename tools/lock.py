"""Write requirements*.txt, with every package pinned, from the lists in requirements/.

Options go to `uv pip compile`. With none, the pins that still fit are kept. `--upgrade`
renews them all, and `--upgrade-package NAME` one. This needs the package index, but not
.venv, so that a lock that no longer installs can be renewed.
"""

import itertools
import subprocess
import sys
import tempfile
from pathlib import Path

from tasks import NEWEST, OLDEST, REQUIREMENTS, ROOT
from tools.environments import fresh_python

UV = "uv==0.13.15"
PYTHONS = [f"3.{minor}" for minor in range(OLDEST[1], NEWEST[1] + 1)]
PLATFORMS = ("linux", "windows", "aarch64-apple-darwin", "x86_64-apple-darwin")


def compile_pins(python: Path, *arguments: str) -> None:
    command = [str(python), "-m", "uv", "pip", "compile", "--quiet", *arguments]
    if subprocess.call(command, cwd=ROOT, stdout=subprocess.DEVNULL):
        sys.exit(f"This failed: uv pip compile {' '.join(arguments)}")


def lock(python: Path, role: str, *options: str) -> None:
    compile_pins(
        python,
        "pyproject.toml",
        f"requirements/{role}.in",
        f"--output-file={REQUIREMENTS[role]}",
        "--universal",
        f"--python-version={PYTHONS[0]}",
        # Where one version serves every Python, all readers get the same numbers.
        "--fork-strategy=fewest",
        "--no-annotate",
        "--custom-compile-command=make lock",
        *options,
    )


def check_wheels(python: Path) -> None:
    """Stop if a reader on some system would need a compiler."""
    for version, platform in itertools.product(PYTHONS, PLATFORMS):
        target = [f"--python-version={version}", f"--python-platform={platform}"]
        compile_pins(python, REQUIREMENTS["dev"], "--only-binary=:all:", *target)


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="lifedist-lock-") as folder:
        python = fresh_python(Path(folder), UV)
        # The largest set chooses the versions, so that all three have the tested ones.
        lock(python, "dev", *sys.argv[1:])
        for role in "teach", "read":
            lock(python, role, f"--constraints={REQUIREMENTS['dev']}")
        check_wheels(python)
    print(f"Locked for Python {', '.join(PYTHONS)} on {', '.join(PLATFORMS)}.")


if __name__ == "__main__":
    main()
