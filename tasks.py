"""Set up .venv if that is needed, and run one task in it.

This is what `make` calls. Without `make`, as on Windows: python tasks.py serve
"""

# Any Python 3 must be able to read this file, so that it can be told that it is too
# old or too new. Hence the annotations in quotes.
import argparse
import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# The pinned packages have wheels for these versions.
OLDEST, NEWEST = (3, 11), (3, 14)

# Windows allows a path 259 characters, unless long paths are turned on. The longest
# file of the pinned packages, one of JupyterLab's, takes 137 below site-packages.
WINDOWS_PATH_LIMIT, LONGEST_INSTALLED = 259, 137
FILE_SYSTEM_KEY = r"SYSTEM\CurrentControlSet\Control\FileSystem"

# Each role's file pins all that the one before it does. tools/lock.py writes them.
REQUIREMENTS = {
    "read": "requirements.txt",
    "teach": "requirements-teach.txt",
    "dev": "requirements-dev.txt",
}
# A file's tests stay on one worker, as they share a browser or a built book.
PYTEST = ["-m", "pytest", "--numprocesses=2", "--dist=loadfile"]
LINT_IMPORTS = "from importlinter.cli import lint_imports_command as lint; lint()"
UPDATE = ["tools/book.py", "build"]
# A task is a role, and the commands for Python. The last takes the user's options.
TASKS = {
    "book": ("read", [UPDATE]),
    "serve": ("read", [["tools/book.py", "serve"]]),
    "lab": ("read", [["-m", "tools.lab"]]),
    "pdf": ("teach", [UPDATE, ["-m", "tools.pdf"]]),
    "coursework": ("teach", [["-m", "tools.coursework"]]),
    "test": ("dev", [[*PYTEST, "-m", "not slow"]]),
    "test-slow": ("dev", [UPDATE, [*PYTEST, "-m", "slow"]]),
    "lint": (
        "dev",
        [
            ["-m", "ruff", "check", "."],
            ["-m", "ruff", "format", "--check", "."],
            ["-m", "mypy"],
            ["-c", LINT_IMPORTS, "--no-cache"],
        ],
    ),
}


def check_python(version: "tuple[int, ...]") -> None:
    if OLDEST <= version <= NEWEST:
        return
    this, oldest, newest = (".".join(map(str, v)) for v in (version, OLDEST, NEWEST))
    sys.exit(
        f"This is Python {this}, but the book needs a Python from {oldest} to "
        f"{newest}. Install one, and name it:\n"
        f"    python{newest} tasks.py serve\n"
        f"    py -{newest} tasks.py serve    (Windows)\n"
        f"    make serve PYTHON=python{newest}"
    )


def paths_are_limited() -> bool:
    """Whether this is Windows, with long paths turned off."""
    if sys.platform != "win32":
        return False
    import winreg

    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, FILE_SYSTEM_KEY) as key:
            enabled, _ = winreg.QueryValueEx(key, "LongPathsEnabled")
    except OSError:
        return True
    return not enabled


def check_path(folder: str) -> None:
    """Stop now if pip would stop half way, at a file that Windows cannot name."""
    room = WINDOWS_PATH_LIMIT - len("/.venv/Lib/site-packages/") - LONGEST_INSTALLED
    if len(folder) <= room or not paths_are_limited():
        return
    sys.exit(
        f"The path of this folder has {len(folder)} characters, and Windows can "
        f"install the book's packages only if it has at most {room}:\n"
        f"    {folder}\n"
        "Move the folder to a shorter path, such as C:\\book. Or turn long paths on, "
        "by running this as an administrator and then restarting Windows:\n"
        f"    reg add HKLM\\{FILE_SYSTEM_KEY} /v LongPathsEnabled /t REG_DWORD /d 1 /f"
    )


def run(*command: "str | Path") -> None:
    """Run a command in the project's folder, and stop if it fails."""
    with subprocess.Popen([str(part) for part in command], cwd=str(ROOT)) as process:
        while process.returncode is None:
            # Ctrl+C reaches the command too, and JupyterLab asks before it stops.
            try:
                process.wait()
            except KeyboardInterrupt:
                continue
    if process.returncode:
        sys.exit(process.returncode)


def wanted_state() -> str:
    """A digest of all that decides what is installed."""
    names = [*REQUIREMENTS.values(), "pyproject.toml"]
    contents = [(ROOT / name).read_bytes() for name in names]
    # An editable install holds the project's path, so a moved folder needs another.
    return hashlib.sha256(repr([contents, ROOT]).encode()).hexdigest()


def set_up(role: str) -> None:
    """Install what `role` needs, unless it is there already."""
    roles = list(REQUIREMENTS)
    stamp = VENV / f"installed-{role}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted_state():
        return
    check_path(str(ROOT))
    if not PYTHON.exists():
        check_python(sys.version_info[:2])
        run(sys.executable, "-m", "venv", "--clear", VENV)
    print(f"Installing {REQUIREMENTS[role]} in .venv: a few minutes.", flush=True)
    install = ["-m", "pip", "install", "--disable-pip-version-check"]
    run(PYTHON, *install, "-r", REQUIREMENTS[role])
    # An isolated build would fetch the newest hatchling, and not the pinned one.
    run(PYTHON, *install, "--quiet", "--no-build-isolation", "-e", ".")
    for served in roles[: roles.index(role) + 1]:
        (VENV / f"installed-{served}").write_text(wanted_state())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["setup", *TASKS])
    parser.add_argument(
        "options",
        nargs=argparse.REMAINDER,
        help="passed on to the task; for setup, one of " + ", ".join(REQUIREMENTS),
    )
    arguments = parser.parse_args()
    if arguments.task == "setup":
        role = " ".join(arguments.options) or "read"
        if role not in REQUIREMENTS:
            parser.error("setup takes one of " + ", ".join(REQUIREMENTS))
        set_up(role)
        return
    role, commands = TASKS[arguments.task]
    set_up(role)
    for command in commands[:-1]:
        run(PYTHON, *command)
    run(PYTHON, *commands[-1], *arguments.options)


if __name__ == "__main__":
    main()
