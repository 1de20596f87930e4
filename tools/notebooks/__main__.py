"""Write a notebook for each page of the book that runs code."""

import argparse
import sys
from pathlib import Path

from tools.contents import ROOT, pages
from tools.running import Records

from .writing import write_notebooks


def main() -> None:
    book = [page for page in pages() if page.source.exists() and page.is_notebook]
    names = [page.name for page in book]
    parser = argparse.ArgumentParser("python -m tools.notebooks", description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "notebooks")
    parser.add_argument("--only", nargs="+", choices=names, metavar="PAGE")
    parser.add_argument(
        "--values",
        type=Path,
        default=ROOT / "_build/executed",
        help="the folder that keeps what the pages computed",
    )
    arguments = parser.parse_args()
    chosen = [page for page in book if page.name in (arguments.only or names)]
    print("Each page runs once, for the numbers in its text.", flush=True)
    records = Records(arguments.values).update(chosen)
    write_notebooks(records, arguments.out, "lab")
    if failed := [page.name for page in chosen if page.name not in records]:
        sys.exit(f"No notebook was made of {', '.join(failed)}: a cell failed.")


if __name__ == "__main__":
    main()
