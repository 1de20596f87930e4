"""From bytes to text, in whatever encoding the file was saved."""

import json
import re
from collections.abc import Collection

_CODE_PAGES = [f"cp{n}" for n in (*range(1250, 1259), 874, 932, 936, 949, 950)]
# Read as Western European, other code pages give long runs of accented letters, or
# symbols within words.
_GARBLED = re.compile(r"[^\x00-\x7f\xa0]{3}|[A-Za-z][£¥³¹¾¿¯][a-z]|\ufffd")


def guess_encoding(data: bytes, known: Collection[str] = ()) -> str:
    """Name the encoding of a text. Any ``known`` phrases in it show its code page."""
    if (marked := json.detect_encoding(data)) != "utf-8":  # by a byte-order mark
        return marked
    # In UTF-16, every digit and Latin letter has a zero byte on the same side.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 4 > min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        sample = data[max(error.start - 100_000, 0) : error.start + 100_000]
        return "utf-8" if _is_damaged_utf8(sample) else _code_page(sample, known)
    return "utf-8"


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Return the text of a file. A code page can only be guessed, so it is noted."""
    if encoding is None:
        encoding = guess_encoding(data)
        if not encoding.startswith("utf"):
            notes.append(
                f"The text is not UTF-8, and was read as {encoding}; "
                "pass encoding= if names or labels look wrong."
            )
    try:
        return data.decode(encoding)
    except (LookupError, TypeError):
        raise ValueError(
            f"encoding={encoding!r} is not a known text encoding, such as 'cp1252'"
        ) from None
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, errors="replace")
        row = max(before.count("\n"), before.count("\r")) + 1
        raise ValueError(
            f"row {row} is not valid {encoding} text: pass the file's encoding=, "
            "or save it again as UTF-8"
        ) from None


def _is_damaged_utf8(sample: bytes) -> bool:
    """Whether most of the accents are good UTF-8, which a code page would garble."""
    text = sample.decode("utf-8", errors="replace")
    bad = text.count("\ufffd")
    return sum(not character.isascii() for character in text) - bad >= bad


def _code_page(sample: bytes, known: Collection[str]) -> str:
    words = [word for word in re.findall(r"\w+", " ".join(known)) if not word.isascii()]
    found = {}
    for page in ("cp1252", "mac_roman", *_CODE_PAGES, "cp850", "cp437", "gb18030"):
        text = sample.decode(page, errors="replace")
        found[page] = "\ufffd" not in text and sum(word in text for word in words)
    if any(found.values()):
        return max(found, key=found.__getitem__)
    # A table has too few words to tell similar code pages apart, so the commonest
    # is kept unless it makes nonsense.
    if not _GARBLED.search(sample.decode("cp1252", errors="replace")):
        return "cp1252"

    from charset_normalizer import from_bytes

    # Columns of digits would drown the evidence.
    cells = re.split(rb"[\r\n,;\t]", sample)
    telling = b" ".join(cell for cell in cells if not cell.isascii())
    best = from_bytes(telling, cp_isolation=_CODE_PAGES).best()
    return "cp1252" if best is None else best.encoding
