"""The command line. It finds a mistyped path before anything slow is imported."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from . import places
from .limits import Limits
from .text import printable


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):  # a code page lacks most letters
            stream.reconfigure(errors="backslashreplace")
    options = _parser().parse_args(arguments)
    try:
        _check_paths(options)
        # One thread each, so that no submission's time depends on its neighbours.
        os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
        from . import commands

        getattr(commands, options.command)(options)
    except (ValueError, OSError) as error:
        lines = map(printable, str(error).splitlines())
        print("error:", "\n".join(lines), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m tools.coursework")
    commands = parser.add_subparsers(required=True, metavar="command", dest="command")
    which = f"{', '.join(places.names())}, or the path of your own master"

    students = commands.add_parser("students", help="write the student notebooks")
    students.add_argument("--out", type=_path, required=True, help="their folder")

    build = commands.add_parser(
        "build", help="write student notebooks, solutions and Gradescope autograders"
    )
    build.add_argument("--out", type=_path, default="_build/coursework")
    build.add_argument("--course-key", default="", help="for Gradescope to expect")
    for command in students, build:
        command.add_argument("assignments", nargs="*", help=f"{which}; default: all")

    grade = commands.add_parser("grade", help="grade a class's submissions")
    grade.add_argument("assignment", help=which)
    grade.add_argument(
        "submissions", type=_path, help="the download: a zip or a folder"
    )
    grade.add_argument("--out", type=_path, help="default: grades/<assignment>")
    grade.add_argument("--course-key", default="", help="default: the commonest one")
    grade.add_argument(
        "--seconds",
        type=_positive,
        default=Limits.seconds,
        help="for one submission; one statement or test may take a tenth of it "
        "(default: %(default)s)",
    )
    grade.add_argument(
        "--megabytes",
        type=_positive,
        default=Limits.megabytes,
        help="for one submission (default: %(default)s)",
    )
    grade.add_argument(
        "--jobs",
        type=_positive,
        default=min(os.cpu_count() or 1, 2),
        help="submissions graded at once (default: %(default)s)",
    )

    book = commands.add_parser(
        "gradebook", help="add up the marks, fill in a gradebook and zip the feedback"
    )
    book.add_argument("assignment", help=which)
    book.add_argument("--export", type=_path, help="Canvas's or Moodle's gradebook")
    book.add_argument(
        "--grades",
        type=_path,
        help="the marked CSV, or its folder (default: the latest run's)",
    )
    book.add_argument("--column", default="", help="some of the heading to fill in")
    book.add_argument("--scale", action="store_true", help="to the export's maximum")
    book.add_argument(
        "--replace", action="store_true", help="marks that the export has"
    )
    return parser


def _path(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("a path is needed")
    return Path(text).expanduser()


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _check_paths(options: argparse.Namespace) -> None:
    """Refuse what is not there, and fill in the paths that were left out."""
    if options.command in ("students", "build"):
        options.assignments = options.assignments or places.names()
        for name in options.assignments:
            places.find_master(name)
        return
    usual = Path("grades") / places.find_master(options.assignment).stem
    if options.command == "gradebook":
        options.grades = _grades(options.grades or _latest(usual))
        if options.export and not options.export.is_file():
            raise ValueError(f"{options.export} is not a file")
        return
    download, options.out = options.submissions, (options.out or usual).resolve()
    if not download.exists():
        raise ValueError(f"{download} is not a folder or a zip")
    if options.out.is_relative_to(download.resolve()):
        raise ValueError(
            f"{options.out} is among the submissions: choose another folder"
        )
    if download.is_dir() and not any(download.iterdir()):
        raise ValueError(f"there is nothing in {download}")


def _latest(usual: Path) -> Path:
    """The last run, unless marks were typed into an earlier one after it was made."""
    runs = places.graded_runs(usual)
    if not runs:
        return usual
    for run in runs[:-1]:
        if places.was_changed_after(run, runs[-1]):
            raise ValueError(
                f"{run / places.GRADES} was changed after {runs[-1]} was made. Grade "
                "again, which brings the two together, or say which holds the marks, "
                "by GRADES= or --grades"
            )
    return runs[-1]


def _grades(path: Path) -> Path:
    file = path / places.GRADES if path.is_dir() else path
    if not file.is_file():
        raise ValueError(f"there are no grades at {file}. Grade the class first")
    return file
