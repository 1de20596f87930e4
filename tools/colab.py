"""Rehearse Colab: run every notebook in a bare kernel, with the site on loopback.

Like Colab's, the kernel has loaded older packages than the book's before the first cell
runs, and the notebooks have lost their metadata. This needs the package index.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbformat import NotebookNode, v4

from tools import wheel
from tools.contents import ROOT
from tools.environments import fresh_python
from tools.serving import served

# Colab lists its versions in googlecolab/backend-info.
PYTHON = "3.13"
HOSTED = (
    "ipykernel==6.17.1",
    "ipython==7.34.0",
    "ipywidgets==7.7.1",
    "matplotlib==3.10.*",
    "numpy==2.1.3",
    "scipy==1.16.*",
)
BLANK_IDENTITY = re.compile(r'(IDENTIFIER|COURSE_KEY) = ""')
BEFORE = "import ipywidgets, matplotlib, numpy, scipy"
AFTER = """
import importlib.metadata, sys
for name in ["ipywidgets", "matplotlib", "numpy", "scipy"]:
    assert importlib.metadata.version(name) == sys.modules[name].__version__, name
"""


def is_hosted_python(command: str) -> bool:
    try:
        done = subprocess.run([command, "--version"], capture_output=True, text=True)
    except OSError:
        return False
    return done.stdout.startswith(f"Python {PYTHON}.")


def run_hosted(notebook: NotebookNode, python: Path, folder: Path) -> None:
    """Run the cells, without their metadata, in a kernel of the given Python."""
    cells = [v4.new_code_cell(BEFORE)]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            may_raise = {"raises-exception"} & set(cell.metadata.get("tags", []))
            cells.append(v4.new_code_cell(cell.source, metadata={"tags": [*may_raise]}))
    cells.append(v4.new_code_cell(AFTER))
    specs = KernelSpecManager(kernel_dirs=[])
    manager = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=specs)
    assert manager.kernel_spec is not None
    manager.kernel_spec.argv = [str(python), "-m", "ipykernel_launcher", "-f"]
    manager.kernel_spec.argv.append("{connection_file}")
    client = NotebookClient(
        v4.new_notebook(cells=cells),
        km=manager,
        resources={"metadata": {"path": folder}},
    )
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
    client.execute(env=environment, cleanup_kc=True)


def rehearse(scratch: Path, only: list[str], base: str) -> None:
    site, reader = scratch / "site", scratch / "reader"
    reader.mkdir()
    wheel.publish(site)
    python = fresh_python(scratch / "hosted", *HOSTED, base=base)
    with served(site) as address:
        environment = {**os.environ, "LIFEDIST_SITE": address}
        for tool in (
            [
                "tools.notebooks",
                f"--out={site}/notebooks",
                *(only and ["--only", *only]),
            ],
            ["tools.coursework", "students", f"--out={site}/coursework"],
        ):
            command = [sys.executable, "-m", *tool]
            subprocess.run(command, cwd=ROOT, env=environment, check=True)
        for path in sorted(site.glob("*/*.ipynb")):
            if only and path.stem not in only:
                continue
            notebook = nbformat.read(path, as_version=4)
            for cell in notebook.cells:
                cell.source = BLANK_IDENTITY.sub(r'\1 = "example"', cell.source)
            # Each notebook must fetch the package for itself.
            uninstall = [str(python), "-m", "pip", "uninstall", "--yes", "lifedist"]
            subprocess.run(uninstall, check=True, capture_output=True)
            run_hosted(notebook, python, reader)
            print(f"Ran every cell of {path.relative_to(site)}.", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.colab", description=__doc__)
    parser.add_argument("--only", nargs="+", default=[], metavar="PAGE")
    parser.add_argument("--python", default=f"python{PYTHON}", metavar="PATH")
    arguments = parser.parse_args()
    if not is_hosted_python(arguments.python):
        parser.error(
            f"Colab has Python {PYTHON}, and {arguments.python!r} does not start one. "
            "Install it, or give its path with --python."
        )
    with tempfile.TemporaryDirectory(prefix="lifedist-colab-") as temporary:
        rehearse(Path(temporary), arguments.only, arguments.python)


if __name__ == "__main__":
    main()
