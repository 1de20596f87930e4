"""Rehearse Binder without Docker, and run every downloaded notebook in the result.

repo2docker prints the image's recipe. Its base is a conda environment, for which a
virtual environment with the same Jupyter packages stands in. The steps that come from
this repository are run as printed. This needs the package index, and a POSIX shell.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tools.contents import ROOT, pages
from tools.environments import copy_checkout, fresh_python

REPO2DOCKER = "jupyter-repo2docker==2026.4.0"
BASE = ("ipykernel", "ipywidgets", "jupyterlab", "notebook")


def run(*command: str | Path, cwd: Path, env: dict[str, str] | None = None) -> str:
    print("+", *command, flush=True)
    return subprocess.check_output(command, cwd=cwd, env=env, text=True)


def recipe(checkout: Path, prefix: Path) -> tuple[list[str], list[str]]:
    """Return the base image's Jupyter packages, and the repository's own steps."""
    fresh_python(prefix, REPO2DOCKER)
    options = ["--no-build", "--user-id", "1000", "--user-name", "jovyan"]
    dockerfile = run(prefix / "bin/repo2docker", *options, ".", cwd=checkout)
    _, own = dockerfile.split(" src/ ${REPO_DIR}/")
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    if (ROOT / "runtime.txt").read_text().strip() != f"python-{python}":
        sys.exit(f"Binder does not use Python {python}: see runtime.txt.")
    (lock,) = prefix.rglob(f"environment.py-{python}-linux-64.lock")
    pins = re.findall(rf"/({'|'.join(BASE)})-([\d.]+)-", lock.read_text())
    return ["==".join(pin) for pin in pins], re.findall(r"(?m)^RUN (.+)", own)


def rehearse(scratch: Path) -> None:
    checkout, prefix, elsewhere = scratch / "repo", scratch / "env", scratch / "reader"
    copy_checkout(checkout)
    base, steps = recipe(checkout, scratch / "repo2docker")
    fresh_python(prefix, *base)
    env = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "JUPY"))}
    env |= {
        "KERNEL_PYTHON_PREFIX": str(prefix),
        "PATH": f"{prefix / 'bin'}{os.pathsep}{env['PATH']}",
        # postBuild changes Jupyter's settings, which must not be the user's own.
        "JUPYTER_CONFIG_DIR": str(scratch / "config"),
        "JUPYTER_DATA_DIR": str(scratch / "data"),
    }
    for step in [*steps, "pip check"]:
        run("sh", "-c", step, cwd=checkout, env=env)
    names = [f"{page.name}.ipynb" for page in pages() if page.is_notebook]
    if missing := [n for n in names if not (checkout / "notebooks" / n).exists()]:
        sys.exit(f"The launch button would not find {', '.join(missing)}.")
    shutil.rmtree(checkout)
    shutil.copytree(ROOT / "_build/html/notebooks", elsewhere)
    for name in names:
        run("jupyter", "execute", name, cwd=elsewhere, env=env)
    print(f"All {len(names)} notebooks ran in the fresh environment.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="lifedist-binder-") as folder:
        rehearse(Path(folder))
