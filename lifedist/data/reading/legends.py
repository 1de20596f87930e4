"""The key to a column's codes, as people write it in a name or a title."""

import re

from lifedist.data.reading.cells import fold

# "0 = not failed", up to the key of the next entry.
_ENTRY = re.compile(r"\b(\w+)\s*[=:]\s*([^\W\d]+(?:[ -][^\W\d]+\b(?!\s*[=:]))*)")
_DIGIT = re.compile(r"(?<![\w.])\d(?!\w|\.\d)")
_LINKS = {"if", "for", "is", "means", "when", "implies"}


def entries_in(text: str) -> dict[str, str]:
    """Return each code that a text explains, with the words that explain it.

    Examples
    --------
    >>> entries_in("Status (failed=0; 1 if still running)")
    {'0': 'failed', '1': 'still running'}
    """
    found = {fold(key): fold(words) for key, words in _ENTRY.findall(text)}
    for part in re.split(r"[;,/|()\[\]]|\b(?:and|or)\b", fold(text)):
        digits, around = _DIGIT.findall(part), map(_phrase, _DIGIT.split(part))
        before, *after = around
        # The words follow their codes, unless there are none after the last code.
        if digits and not after[-1]:
            after = [before, *after[:-1]]
        for digit, phrase in zip(digits, after, strict=True):
            if phrase:
                found.setdefault(digit, phrase)
    return found


def _phrase(text: str) -> str:
    # In "Status: failed = 0", what stands before the colon is not part of the key.
    last = text.rstrip(": ").rpartition(":")[2]
    return " ".join(w for w in re.findall(r"[^\W\d_]+", last) if w not in _LINKS)
