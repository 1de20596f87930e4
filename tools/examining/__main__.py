"""Write exams, problem sheets and their mark schemes, as Markdown and as PDFs."""

import argparse
import sys
from pathlib import Path

from .writing import write_all


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.examining", description=__doc__)
    parser.add_argument("sources", nargs="*", type=Path, help="default: the book's")
    parser.add_argument("--out", type=Path, default="_build/coursework/examining")
    options = parser.parse_args()
    try:
        for line in write_all(options.out, options.sources):
            print(line, flush=True)
    except (ValueError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
