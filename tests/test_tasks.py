"""The commands that set up the environment by themselves."""

import contextlib
import csv
import re
import subprocess
import sys
from importlib import metadata
from types import SimpleNamespace

import pytest

import tasks
from tests.windows import AWKWARD_FOLDER, like_windows
from tools import addresses


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """A clone with no environment, and the commands that are run in it."""
    root, ran = tmp_path / AWKWARD_FOLDER, []
    root.mkdir()
    for name in [*tasks.REQUIREMENTS.values(), "pyproject.toml"]:
        (root / name).touch()
    python = root / ".venv/python"

    def run(*command):
        ran.append(" ".join(map(str, command[1:])))
        python.parent.mkdir(exist_ok=True)
        python.touch()

    places = {"ROOT": root, "VENV": python.parent, "PYTHON": python, "run": run}
    places["paths_are_limited"] = lambda: False
    for name, value in places.items():
        monkeypatch.setattr(tasks, name, value)

    def task(*arguments):
        ran.clear()
        monkeypatch.setattr(sys, "argv", ["tasks.py", *arguments])
        tasks.main()
        return "\n".join(ran)

    return task


def test_a_task_installs_what_its_role_lacks_and_no_more(commands):
    first = commands("serve", "--port", "0")
    steps = ["-m venv .*", ".*-r requirements.txt", ".*isolation -e .", ".*--port 0"]
    assert re.fullmatch("\n".join(steps), first)
    assert "pip" not in commands("book")
    assert "-r requirements-dev.txt" in commands("test")
    assert "pip" not in commands("pdf")
    (tasks.ROOT / "requirements.txt").write_text("numpy==2.0.0")
    assert "-r requirements.txt" in commands("book")


@pytest.mark.parametrize("version", [(3, 10), (3, 15), (4, 0)])
def test_a_python_outside_the_range_is_told_the_range(version):
    with pytest.raises(SystemExit, match=r"from 3\.11 to 3\.14"):
        tasks.check_python(version)


@pytest.fixture
def windows(monkeypatch):
    """Windows as tasks.py sees it. Returns the registry's values, to be filled."""
    values = {}

    def query(key, name):
        assert key == r"HKLM\SYSTEM\CurrentControlSet\Control\FileSystem"
        if name not in values:
            raise FileNotFoundError(name)
        return values[name], 4

    winreg = SimpleNamespace(
        HKEY_LOCAL_MACHINE="HKLM",
        OpenKey=lambda hive, path: contextlib.nullcontext(f"{hive}\\{path}"),
        QueryValueEx=query,
    )
    monkeypatch.setitem(sys.modules, "winreg", winreg)
    monkeypatch.setattr(tasks, "sys", SimpleNamespace(platform="win32", exit=sys.exit))
    return values


@pytest.mark.parametrize("registry", [{}, {"LongPathsEnabled": 0}])
def test_windows_refuses_only_a_path_that_is_too_long(windows, registry):
    windows.update(registry)
    longest, too_long = "C:\\".ljust(97, "a"), "C:\\".ljust(98, "a")
    tasks.check_path(longest)
    with pytest.raises(SystemExit, match=r"(?s)has 98 .* at most 97.*LongPathsEnabled"):
        tasks.check_path(too_long)
    windows["LongPathsEnabled"] = 1
    tasks.check_path(too_long)


def test_the_path_is_checked_before_anything_is_made(commands, monkeypatch):
    monkeypatch.setattr(tasks, "paths_are_limited", lambda: True)
    monkeypatch.setattr(tasks, "LONGEST_INSTALLED", 259)
    with pytest.raises(SystemExit, match="shorter path"):
        commands("serve")
    assert not tasks.VENV.exists()


def test_no_installed_file_is_longer_than_the_check_allows():
    names = [
        row[0]
        for package in metadata.distributions()
        for row in csv.reader((package.read_text("RECORD") or "").splitlines())
        if not row[0].endswith(".pyc")  # pip carries on if it cannot write one
    ]
    below = "Lib/site-packages/"
    in_venv = [n.lstrip("./") if n.startswith("../") else below + n for n in names]
    assert max(map(len, in_venv)) <= len(below) + tasks.LONGEST_INSTALLED


@pytest.mark.parametrize(
    ("repository", "given", "site"),
    [
        ("", "", ""),
        ("Ann/Book", "", "https://ann.github.io/Book/"),
        ("https://github.com/ann/ann.github.io.git", "", "https://ann.github.io/"),
        ("ann/book", "https://example.org/b", "https://example.org/b/"),
    ],
)
def test_the_site_address(monkeypatch, repository, given, site):
    monkeypatch.setenv("LIFEDIST_REPOSITORY", repository)
    monkeypatch.setenv("LIFEDIST_SITE", given)
    assert addresses.site() == site


def test_an_address_that_is_none_is_refused(monkeypatch):
    monkeypatch.setenv("LIFEDIST_SITE", 'example.org/"')
    with pytest.raises(ValueError, match="LIFEDIST_SITE must be"):
        addresses.site()


def test_the_stand_in_for_windows_has_its_code_page(tmp_path):
    code = (
        "import multiprocessing, pathlib; print(multiprocessing.get_start_method());"
        "pathlib.Path('pi').write_text('\\u03c0')"
    )
    command = [sys.executable, "-c", code]
    done = subprocess.run(
        command, cwd=tmp_path, env=like_windows(), capture_output=True
    )
    assert done.stdout.strip() == b"spawn"
    assert b"'charmap' codec can't encode" in done.stderr
