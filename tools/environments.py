"""Throwaway environments and checkouts, for the checks that install from the index."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tasks import ROOT


def fresh_python(folder: Path, *requirements: str, base: str = sys.executable) -> Path:
    """Make an environment of `base` with just these packages, and return its Python."""
    subprocess.run([base, "-m", "venv", str(folder)], check=True)
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([str(python), *install, *requirements], check=True)
    return python


def copy_checkout(folder: Path) -> None:
    """Copy what a clone would hold if the work in hand were committed."""
    command = ["git", "ls-files", "-coz", "--exclude-standard"]
    names = subprocess.check_output(command, cwd=ROOT, encoding="utf-8").split("\0")
    for name in names:
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
