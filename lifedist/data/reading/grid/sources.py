"""Opening a path, a file object or a DataFrame, and telling the formats apart."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Collection
from pathlib import Path, PureWindowsPath
from typing import Any

from lifedist.data.reading.cells import quoted
from lifedist.data.reading.grid.decoding import decode
from lifedist.data.reading.grid.delimited import text_rows
from lifedist.data.reading.grid.frames import frame_table, is_frame
from lifedist.data.reading.grid.table import Table, lay_out
from lifedist.data.reading.grid.workbook import XLS, ZIP, workbook_rows
from lifedist.data.reading.limits import check_limit

# A file is known by its first bytes, since its extension is often wrong.
_OTHER_FORMATS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"PAR1", b"{\\rtf")


def is_table(source: object) -> bool:
    """Whether this is a path, a file or a frame, as opposed to bare times."""
    if isinstance(source, bytes | bytearray | memoryview):
        raise ValueError("the contents of a file must be wrapped in io.BytesIO")
    is_path = isinstance(source, str | os.PathLike)
    return is_path or is_frame(source) or hasattr(source, "read")


def file_name(source: Any) -> str:
    """Return the name of a file without its folder, or "" if it has none."""
    is_path = isinstance(source, str | os.PathLike)
    name = source if is_path else getattr(source, "name", None)
    if is_frame(source) or not isinstance(name, str | os.PathLike):
        return ""
    # A Windows path takes both kinds of slash as separators.
    return PureWindowsPath(os.fsdecode(name)).name


def open_table(
    source: Any,
    notes: list[str],
    named: Collection[str],
    *,
    header: int | None,
    sheet: str | int | None,
    encoding: str | None,
    separator: str | None,
    decimal: str | None,
) -> Table:
    """Return the table in a source. ``named`` are names known to be in its header."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    is_character = isinstance(separator, str) and re.fullmatch(r'[^"\r\n]?', separator)
    if not (separator is None or is_character):
        raise ValueError(
            f"separator must be one character, or '' for one column, not {separator!r}"
        )
    if not (header is None or header is False or (type(header) is int and header > 0)):
        raise ValueError(
            "header must be the number of a row, counted from 1, or False if there "
            f"is no header, not {header!r}"
        )
    content = None if is_frame(source) else _unzipped(_content(source))
    if isinstance(content, bytes) and content.startswith((ZIP, XLS)):
        return lay_out(workbook_rows(content, sheet, notes), named, header, notes)
    if sheet is not None:
        raise ValueError(
            f"sheet={sheet!r} is given, but this is not an xlsx workbook, or xls or ods"
        )
    if content is None:
        if header is not None:
            raise ValueError(f"header={header} is given, but a DataFrame has its own")
        return frame_table(source)
    if isinstance(content, bytes):
        if content.startswith(_OTHER_FORMATS):
            kinds = "a PDF document, a picture, Parquet or rich text"
            raise ValueError(f"the file is {kinds}: save the table as xlsx or CSV")
        content = decode(content, encoding, notes)
    rows, separator, doubt = text_rows(content, separator, decimal, header, notes)
    del content  # a large file need not be held twice
    return lay_out(rows, named, header, notes, separator, doubt)


def _unzipped(content: bytes | str) -> bytes | str:
    if not (isinstance(content, bytes) and content.startswith(b"\x1f\x8b")):
        return content
    try:
        return _read_whole(gzip.GzipFile(fileobj=io.BytesIO(content)))
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"the gzip file is damaged ({error})") from None


def _content(source: Any) -> bytes | str:
    if not isinstance(source, str | os.PathLike):
        return _read_whole(source)
    if isinstance(source, str) and ("\n" in source or "://" in source):
        raise ValueError(
            f"{quoted(source)} is not a path: save the file first, "
            "or wrap its text in io.StringIO"
        )
    path = Path(source).expanduser()
    if path.is_dir():
        raise ValueError(f"{str(path)!r} is a folder: name a file in it")
    check_limit(path.stat().st_size, "bytes")
    with path.open("rb") as file:
        return _read_whole(file)


def _read_whole(file: Any) -> bytes | str:
    """Read a file from its start, and leave it open and where it was."""
    if getattr(file, "closed", False):
        raise ValueError("the file is closed: pass its path, or open it again")
    try:
        position = file.tell()
        file.seek(0)
    except (AttributeError, OSError):
        position = None  # a pipe, say, which can be read only once
    blocks = []
    size = 0
    try:
        while block := file.read(1 << 22):
            size += len(block)
            check_limit(size, "bytes")
            blocks.append(block)
    except UnicodeDecodeError as error:
        raise ValueError(
            f"the file was opened as {error.encoding} text, which it is not: "
            "pass its path, or open it with mode 'rb'"
        ) from None
    finally:
        if position is not None:
            file.seek(position)
    return blocks[0][:0].join(blocks) if blocks else b""  # text, or bytes
