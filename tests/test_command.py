"""``lifedist report``, as it is typed in a shell."""

import inspect
import os
import re
import shlex
import subprocess
import sys

import pytest

from lifedist import read_lifetimes
from lifedist.command import main, with_flags
from tests.windows import like_windows


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, flags=""):
        (tmp_path / "pumps.csv").write_text(text, encoding="utf-8")
        status = main(["report", "pumps.csv", *shlex.split(flags)])
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="the flags are split as a POSIX shell does")
@pytest.mark.parametrize(
    ("text", "summary"),
    [
        ("1 14 1\n1 22 0\n1 31 1\n2 5 1\n2 9 1\n2 12 0", "4 failures, 2 censored"),
        ("km,it's $mode\n5,-a\n6,Suspended\n7,b c", "2 failures, 1 censored"),
        (
            "hours,event\n4,2\n5,0\n6,1\n9,0",
            "(1 known only to an interval), 2 censored",
        ),
        ("hours,Failures,Suspensions\n4,2,0\n10,3,2", "5 failures, 2 censored"),
    ],
)
def test_a_question_names_the_flags_that_settle_it(run, tmp_path, text, summary):
    status, question = run(text)
    assert status == 1
    assert not (tmp_path / "pumps.html").exists()
    status, printed = run(text, re.search(r", pass (--.*)", question)[1])
    assert (status, summary in printed) == (0, True)
    assert "<h1>pumps.csv</h1>" in (tmp_path / "pumps.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-o pumps.csv", "would replace the data"),
        ("-o absent/page.html", "no folder"),
        ("--level 95", "level must be less than 1"),
        ("--time life", "--time life is not a column"),
        ("--event 2", "--event 2 is not a column"),
        ("--header 0", "counted from 1"),
        ("--sheet 1", "not an xlsx workbook"),
        ("--no-event --failed 1", "needs a column of codes: pass --event"),
    ],
)
def test_bad_flags_are_named(run, flags, message):
    status, printed = run("hours,volts\n5,6\n7,8\n", f"--time hours {flags}")
    assert (status, message in printed) == (1, True), printed


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("b.csv", b"hours\n5\n"),
        ("b.html", b"hours\n5\n"),
        ("b.xls", b"<!DOCTYPE html><html><table><tr><td>5</td></tr></table></html>"),
    ],
)
def test_only_a_page_is_replaced(run, tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    status, printed = run("hours\n5\n7\n", f"-o {name}")
    assert status == 1 and "not a web page" in printed
    assert (tmp_path / name).read_bytes() == content


def test_an_earlier_report_is_replaced_whatever_its_name(run):
    assert [run("hours\n5\n", "-o page")[0] for _ in range(2)] == [0, 0]


def test_a_missing_file(tmp_path, capsys):
    assert main(["report", str(tmp_path / "absent.csv")]) == 1
    assert "absent.csv" in capsys.readouterr().err


def test_every_argument_of_the_reader_is_a_flag(capsys):
    with pytest.raises(SystemExit):
        main(["report", "--help"])
    flags = set(re.findall(r"--[\w-]+", capsys.readouterr().out))
    _, *arguments = inspect.signature(read_lifetimes).parameters
    assert {with_flags(f"{name}=") for name in arguments} <= flags


def test_a_quoted_cell_is_not_rewritten():
    assert with_flags("'time=3' is bad: pass time=") == "'time=3' is bad: pass --time"


@pytest.mark.slow
def test_a_console_with_a_legacy_code_page(tmp_path):
    text = "hours,試験\n" + "".join(f"{7 * i + 3},a\n" for i in range(9))
    (tmp_path / "寿命.csv").write_text(text, encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "lifedist", "report", tmp_path / "寿命.csv"],
        env=like_windows(),
        capture_output=True,
        encoding="cp1252",
    )
    assert done.returncode == 0, done.stderr
    assert r"Ignored column '\u8a66\u9a13'" in done.stdout
    assert "試験" in (tmp_path / "寿命.html").read_text(encoding="utf-8")
