"""Where the masters are, and the numbered folders that results go into."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MASTERS = ROOT / "coursework"
GRADES = "grades.csv"


def names(folder: Path = MASTERS) -> list[str]:
    """List the assignments. What the masters share is in a folder of its own."""
    return sorted(path.stem for path in folder.glob("*.md"))


def find_master(name: str, folder: Path = MASTERS) -> Path:
    """The file of one of the book's assignments, or of a variant given by its path."""
    if name in names(folder):
        return folder / f"{name}.md"
    path = Path(name).expanduser()
    if path.suffix != ".md":
        raise ValueError(
            f"the assignment must be one of {', '.join(names(folder))}, or the path "
            f"of a master's .md file, not {name!r}"
        )
    if not path.is_file():
        raise ValueError(f"there is no master at {path}")
    return path


def runs(wanted: Path) -> list[Path]:
    """The folders that `new_folder` has made under this name, the oldest first."""
    numbered = _numbered(wanted)
    return [numbered[n] for n in sorted(numbered) if n > 1 or numbered[n] == wanted]


def graded_runs(wanted: Path) -> list[Path]:
    return [run for run in runs(wanted) if (run / GRADES).is_file()]


def runs_before(run: Path) -> list[Path]:
    family = graded_runs(run.with_name(re.sub(r"(?<=.)-\d+$", "", run.name)))
    return family[: family.index(run)] if run in family else []


def was_changed_after(run: Path, later: Path) -> bool:
    """Were one run's grades saved after another run was made?"""
    made = min(path.stat().st_mtime_ns for path in later.iterdir())
    return (run / GRADES).stat().st_mtime_ns > made


def unused(wanted: Path, always_numbered: bool = False) -> Path:
    """The name itself, or with a number that is above all that have been used."""
    number = max(_numbered(wanted), default=0) + 1
    is_plain = number <= 2 and not (always_numbered or wanted.exists())
    return wanted if is_plain else wanted.with_name(f"{wanted.name}-{number}")


def new_folder(wanted: Path, always_numbered: bool = False) -> Path:
    """Make a folder that did not exist, since marks get typed into an earlier one."""
    folder = unused(wanted, always_numbered)
    folder.mkdir(parents=True)
    private = "# Students' marks are private.\n*\n"
    (folder / ".gitignore").write_text(private, encoding="utf-8")
    return folder


def _numbered(wanted: Path) -> dict[int, Path]:
    # A number as large as a year is part of a name that the user chose.
    pattern = rf"{re.escape(wanted.name)}(?:-([1-9]\d{{0,2}}))?"
    found: dict[int, Path] = {}
    for path in sorted(wanted.parent.iterdir() if wanted.parent.is_dir() else []):
        if match := re.fullmatch(pattern, path.name):
            found.setdefault(int(match[1] or 1), path)
    return found
