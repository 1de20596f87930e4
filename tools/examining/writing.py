"""Write each document as Markdown, and print those whose PDF is out of date."""

import hashlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from . import printing, sources

_STAMP = "\n<!-- As written: "


def write_all(out: Path, paths: Sequence[Path] = ()) -> Iterator[str]:
    """Yield a line for the user at each step. By default, write the book's own."""
    files = []
    for source in map(sources.load, paths or sources.paths()):
        for name, text in source.documents().items():
            file = out / f"{name}.md"
            files.append(file)
            if not _write(text, file):
                yield f"Kept {file}, which has been edited"
    yield f"Wrote {len(files)} documents in {out}, as Markdown"
    stale = [file for file in files if _is_stale(file)]
    for file in stale:  # an old PDF must not pass for the new text
        file.with_suffix(".pdf").unlink(missing_ok=True)
    try:
        for pdf in printing.print_all(stale) if stale else ():
            yield f"Wrote {pdf}"
    except printing.NoBrowserError as error:
        yield f"Their PDFs were not printed ({error}). All else has been written."


def _write(text: str, file: Path) -> bool:
    """Write the text, unless the file no longer matches its own stamp."""
    old = file.read_text(encoding="utf-8-sig") if file.exists() else None
    if old is not None and old != _stamped(old.rpartition(_STAMP)[0]):
        return False
    if old != _stamped(text):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(_stamped(text), encoding="utf-8")
    return True


def _stamped(text: str) -> str:
    return f"{text}{_STAMP}{hashlib.sha256(text.encode()).hexdigest()[:12]} -->\n"


def _is_stale(file: Path) -> bool:
    pdf = file.with_suffix(".pdf")
    changed = max(file.stat().st_mtime_ns, printing.STYLE.stat().st_mtime_ns)
    return not pdf.exists() or pdf.stat().st_mtime_ns <= changed
