"""The autograder's zip gives the marks that `grade` gives, once they are published."""

import json
import os
import subprocess
import sys
import warnings
import zipfile
from pathlib import Path

import nbformat
import pytest
import yaml

from tools.contents import ROOT
from tools.coursework import cli, gradescope, masters

with warnings.catch_warnings(action="ignore"):  # from a package that Otter imports
    from tools.coursework import build

pytestmark = pytest.mark.slow


def test_build_writes_one_notebook_and_one_autograder_for_each(tmp_path, monkeypatch):
    monkeypatch.setattr("tools.examining.printing.find_chromium", lambda: None)
    assert cli.main(["build", "--out", str(tmp_path)]) == 0
    assert (tmp_path / "examining/markers/exam-a-scheme.md").is_file()
    lock = (ROOT / "requirements-teach.txt").read_text(encoding="utf-8").splitlines()
    for name in masters.names():
        assert os.listdir(tmp_path / name / "student") == [f"{name}.ipynb"]
        path = tmp_path / name / f"autograder/{name}-autograder.zip"
        with zipfile.ZipFile(path) as archive:
            assert "files/lifedist/coursework/checks.py" in archive.namelist()
            needs = yaml.safe_load(archive.read("environment.yml"))["dependencies"]
        assert "python={}.{}".format(*sys.version_info) in needs
        assert needs[-1]["pip"] == [line for line in lock if not line.startswith("#")]


@pytest.mark.parametrize(
    ("name", "content", "cap"),
    [
        ("absent", "", 512),
        ("memory.max", "max\n", 512),
        ("memory/memory.limit_in_bytes", "9223372036854771712\n", 512),
        ("memory/memory.limit_in_bytes", f"{768 * 2**20}\n", 512),
        ("memory.max", f"{1536 * 2**20}\n", 1280),
        ("memory.max", f"{6 * 2**30}\n", 2048),
    ],
)
def test_the_memory_cap_follows_the_container(tmp_path, name, content, cap):
    (tmp_path / "memory").mkdir()
    (tmp_path / name).write_text(content)
    assert gradescope.memory_cap(tmp_path) == cap


def test_otter_itself_grades_with_the_zip(pumps, tmp_path):
    """Laid out and started as on Gradescope, with a notebook that Colab has saved."""
    build.write_autograder(pumps.assignment, tmp_path / "a.zip", 'It\'s "spring"')
    for name in "source", "submission", "results":
        (tmp_path / name).mkdir()
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        archive.extractall(tmp_path / "source")
    (tmp_path / "submission_metadata.json").write_text("{}")
    start = tmp_path / "source/run_otter.py"
    script = start.read_text().replace('"/autograder"', ascii(str(tmp_path)))
    start.write_text(f"{script}\nassert 'files' in sys.modules['lifedist'].__file__")

    first = "import absent_package\nassert 'files' in ld.__file__\n"
    answers = pumps.right | {"first_failure": first + pumps.right["first_failure"]}
    notebook = pumps.filled(answers | {"ceiling": "affinity = abs", "pumps": ""})
    notebook.cells.insert(-5, nbformat.v4.new_code_cell(pumps.right["pumps"]))
    # `grade` would allow this array, and the default container would not.
    notebook.cells.insert(-5, nbformat.v4.new_code_cell("kept = np.ones(2**26)"))
    notebook.metadata = {}
    (tmp_path / "submission/marks.json").write_text("{}")
    nbformat.write(notebook, tmp_path / "submission/renamed (1).ipynb")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    env = os.environ | {"PATH": path, "PYTHONUTF8": "1"}
    subprocess.run([sys.executable, start], cwd=tmp_path, env=env, check=True)

    results = json.loads((tmp_path / "results/results.json").read_text())
    tests = {test["name"]: test for test in results["tests"]}
    assert {q: tests[q]["score"] for q in pumps.points} == pumps.points | {"ceiling": 0}
    assert {tests[q]["visibility"] for q in pumps.points} == {"after_published"}
    assert "7. Referee a claim" in tests["ceiling"]["output"]
    assert "Wrong for ρ" in tests["ceiling"]["output"]
    public = tests["Public Tests"]
    assert public["visibility"] == "visible"
    assert "not the key that was announced" in public["output"]
    assert ("more memory" in public["output"]) == (gradescope.memory_cap() < 600)
    assert "affinity(0.05)" in public["output"]
    assert "Wrong for ρ" not in public["output"]
