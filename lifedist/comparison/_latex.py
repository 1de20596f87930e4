"""Text and tables as LaTeX, in which nothing that a user typed is a command."""

import re
import unicodedata
from collections.abc import Sequence

_REPLACEMENTS = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "–": "--",
    "−": "$-$",
    "∞": r"$\infty$",
}
_GREEK = {  # the letters that LaTeX has a command for
    letter: unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
}
_REPLACEMENTS |= {
    letter: f"$\\{name.lower() if letter.islower() else name.title()}$"
    for letter, name in _GREEK.items()
}


def latex_text(text: str) -> str:
    """Escape text, on one line.

    Examples
    --------
    >>> print(latex_text("50% α_1"))
    50\\% $\\alpha$\\_1
    """
    line = " ".join(text.split())
    escaped = "".join(_REPLACEMENTS.get(character, character) for character in line)
    return re.sub(r"(?<!\S)-(?=\d)", "$-$", escaped)  # a minus sign, not a hyphen


def latex_table(
    rows: Sequence[Sequence[str]], header: Sequence[str], columns: str
) -> str:
    """A ``tabular`` with these column types."""

    def line(cells: Sequence[str]) -> str:
        text = " & ".join(map(latex_text, cells))
        # The \\ that ends the line before would take a [ or a * for its own.
        return ("{}" if text.startswith(("[", "*")) else "") + text + r" \\"

    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\hline", line(header), r"\hline"]
    return "\n".join([*lines, *map(line, rows), r"\hline", r"\end{tabular}"])
