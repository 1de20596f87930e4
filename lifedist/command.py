"""The command line: ``lifedist report FILE -o page.html``."""

import argparse
import ast
import io
import logging
import os
import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lifedist.data.reading import column_names, read_lifetimes
from lifedist.data.reading.reader import COLUMN_ARGUMENTS, GRID_ARGUMENTS
from lifedist.samples import Lifetimes

_SETTINGS = {
    "until": ("DAY", "the day that observation ended, as 2024-06-30, or its column"),
    "unit": ("UNIT", "the unit of time, such as hours"),
    "decimal": ("MARK", "the decimal mark, . or ,"),
    "separator": ("CHAR", r"the character between cells; \t for a tab"),
    "sheet": ("SHEET", "the sheet of a workbook"),
    "encoding": ("NAME", "the encoding of a text file, such as cp1250"),
}
_CODES = {
    "failed": "a code for failure; repeat for several",
    "left_censored": "a code for a unit that had failed before its time",
}
_FLAGS = (*COLUMN_ARGUMENTS, *_SETTINGS, *_CODES, "ignore", "header", "dayfirst")
_TEXT = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_VALUE = rf"{_TEXT}|\[(?:{_TEXT}|[\d, ])*\]|\d+|True|False"
# An argument in a message, or else a quoted cell, which must be left as it is.
_ARGUMENT = re.compile(
    rf"\b({'|'.join(_FLAGS)})=({_VALUE})?(,(?= \w+=\S))?|(?<!\w)(?:{_TEXT})"
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. The status is 0 for a report, 1 for none, 2 for bad usage."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A console with a legacy code page cannot print every name or symbol.
            stream.reconfigure(errors="backslashreplace")
    options = _parser().parse_args(arguments)
    # The summary that is printed names the unused columns too, and with flags.
    logging.getLogger("lifedist").addHandler(logging.NullHandler())
    try:
        _report(options)
    except ValueError as error:
        print(f"lifedist: {with_flags(str(error))}", file=sys.stderr)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"lifedist: {place}{error.strerror or error}", file=sys.stderr)
    else:
        return 0
    return 1


def with_flags(message: str) -> str:
    """Rewrite the arguments that a message names as flags.

    Examples
    --------
    >>> with_flags("pass time=1, failed=['F', 'X'] or event=False")
    'pass --time 1 --failed F --failed X or --no-event'
    """

    def rewrite(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        name = found[1].replace("_", "-")
        value = ast.literal_eval(found[2] or "None")
        if value is None or isinstance(value, bool):
            flag = f"--no-{name}" if value is False else f"--{name}"
            return flag + ("," if found[3] and value is None else "")
        items = map(str, value if isinstance(value, list) else [value])
        return " ".join(_flag(name, item) for item in items)

    return _ARGUMENT.sub(rewrite, message)


def _flag(name: str, value: str) -> str:
    word = shlex.quote(value)
    if os.name == "nt" and word != value:
        word = '"' + value.replace('"', '""') + '"'
    return f"--{name}={word}" if value.startswith("-") else f"--{name} {word}"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="lifedist", description="Analyse lifetimes.")
    commands = parser.add_subparsers(dest="command", required=True)
    report = commands.add_parser(
        "report",
        help="analyse a file, and write the report as one web page",
        description="Analyse a file of lifetimes, and write the report as one web "
        "page. Most files need no flag. A question names any that are needed.",
        usage="lifedist report FILE [-o PAGE] [flags]",
    )
    add = report.add_argument
    add("file", metavar="FILE", type=Path, help="text, xlsx, xls or ods")
    add("-o", "--output", metavar="PAGE", type=Path, help="default: FILE, as .html")
    add("--title", default="", help="the heading of the page")
    add("--level", type=float, default=0.95, help="confidence level (default: 0.95)")
    add("--seed", type=int, default=0, help="for the simulations (default: 0)")

    add = report.add_argument_group(
        "columns",
        "Give a name, or a position from 0. --no-event, --no-count and so on say that "
        "there is no such column.",
    ).add_argument
    none: dict[str, Any] = {"action": "store_const", "const": False}
    for argument, meaning in COLUMN_ARGUMENTS.items():
        name = argument.replace("_", "-")
        add(f"--{name}", metavar="COLUMN", help=meaning)
        if argument != "time":
            add(f"--no-{name}", dest=argument, help=argparse.SUPPRESS, **none)
    add(
        "--ignore",
        metavar="COLUMN",
        nargs="*",
        action="extend",
        help="columns to leave out without a question; alone, all that are left over",
    )

    add = report.add_argument_group("reading").add_argument
    for argument, meaning in _CODES.items():
        name = argument.replace("_", "-")
        add(f"--{name}", metavar="CODE", action="append", help=meaning)
    add(
        "--dayfirst", action=argparse.BooleanOptionalAction, help="01/02 is in February"
    )
    add("--header", metavar="ROW", type=int, help="the row of names, counted from 1")
    add("--no-header", dest="header", help="no row has names", **none)
    for name, (metavar, meaning) in _SETTINGS.items():
        add(f"--{name}", metavar=metavar, help=meaning)
    return parser


def _report(options: argparse.Namespace) -> None:
    page = options.output or options.file.with_name(f"{options.file.stem}.html")
    if page.exists() and page.samefile(options.file):
        raise ValueError("the page would replace the data: name another with -o")
    if not page.parent.is_dir():
        raise ValueError(
            f"there is no folder {str(page.parent)!r} to write the page in"
        )
    data = _read(options)

    # Matplotlib is slow to import, and a question does not need it.
    from lifedist.display.reporting.page import check_replaceable, report

    check_replaceable(page)
    title = options.title or options.file.name
    found = report(data, title=title, level=options.level, rng=options.seed)
    found.save(page)
    print(with_flags(repr(data)), found, f"Wrote {page}", sep="\n\n")


def _read(options: argparse.Namespace) -> Lifetimes:
    given = {name: getattr(options, name) for name in _FLAGS}
    if given["separator"] == r"\t":
        given["separator"] = "\t"
    names: list[str | int] = []
    keys = [given[name] for name in COLUMN_ARGUMENTS] + (given["ignore"] or [])
    if str(given["sheet"]).isdecimal():
        try:
            column_names(options.file, sheet=given["sheet"])
        except ValueError:
            given["sheet"] = int(given["sheet"])
    if any(str(key).isdecimal() for key in keys):
        names = column_names(options.file, **{k: given[k] for k in GRID_ARGUMENTS})

    def column(key: Any) -> Any:
        """A shell has only text. Digits are a position, unless they are a name."""
        return int(key) if str(key).isdecimal() and key not in names else key

    given |= {name: column(given[name]) for name in COLUMN_ARGUMENTS}
    if given["ignore"] is not None:
        given["ignore"] = [column(key) for key in given["ignore"]] or True
    return read_lifetimes(options.file, **given)
