"""From the text of a table, as a PDF, LaTeX or a spreadsheet gives it, to a grid."""

import csv
import re
import unicodedata

from lifedist.audit.brackets import is_second_line, join_line, join_rows
from lifedist.audit.digits import BRACKET, as_value, is_number

Grid = list[list[str]]

_CAPTION = re.compile(r"(?:table|tab\.)\s*[\dIVX]+\b.*", re.IGNORECASE)
_RULE = re.compile(r"[\s|:+]*(?:[-=_─]{3,}[\s|:+]*)+|(?:\|\s*:?-+:?\s*)+\|?")
_PLAIN = str.maketrans("−–⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "---0123456789")
_TIMES_TEN = r"(?<=\d)\s?[×x·]\s?10(?:\^\(?|(?=[-−–⁻⁺⁰¹²³⁴-⁹]))([-−–⁻]?[\d⁰¹²³⁴-⁹]+)\)?"

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
# LaTeX that sets the table out and prints nothing, with its arguments.
_LAYOUT = re.compile(
    rf"(?<!\\)%.*|\\begin\{{\w+\*?\}}(?:\[.*?\]|{_GROUP})*|\\[chx]line(?:{_GROUP})?"
    rf"|\\(?:cmidrule(?:\(\w*\))?|end|caption|label|h?phantom|[hv]space){_GROUP}"
    rf"|\\(?:(?:top|mid|bottom)rule|addlinespace)(?:\[.*?\])?|\\multirow{_GROUP}"
    rf"(?:{_GROUP}|\*)"
)
_SYMBOLS = {"times": "×", "cdot": "·", "pm": "±", "infty": "∞", "dagger": "†"}
_SYMBOLS |= {"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ast": "*"}


def grid(text: str, settings: int) -> Grid:
    """Split text into rows of cells, leaving out a caption and the ruled lines."""
    text = re.sub(r"[\u00a0\u2002-\u200a\u202f]", " ", text.lstrip("\ufeff"))
    text = re.sub(_TIMES_TEN, _exponent, text)
    if "&" in text and "\\\\" in text:
        return _tidy(_latex(text), settings)
    if "&" in text and re.search(r"\\$|\x08egin|\toprule", text, re.MULTILINE):
        raise ValueError('Python has eaten the backslashes: paste LaTeX in r"""..."""')
    lines = [line for line in text.splitlines() if line.strip()]
    lines = [line for line in lines if not _RULE.fullmatch(line.strip())]
    if lines and _CAPTION.fullmatch(lines[0].strip()):
        del lines[0]
    lines, second_lines = _set_aside(lines)
    if len(lines) < 2:
        raise ValueError("a table needs a line of headings and at least one row")
    rows = max(_readings(lines, settings), key=_plausibility)
    for above, second in second_lines:
        rows[above] = join_line(rows[above], lines[above], second, settings)
    return _tidy(rows, settings)


def _set_aside(lines: list[str]) -> tuple[list[str], list[tuple[int, str]]]:
    """The first lines of the rows, and each line of brackets with the row above it."""
    firsts, seconds = lines[:1], []
    for line in lines[1:]:
        in_columns = line.count("\t") == firsts[-1].count("\t") > 0
        if is_second_line(line) and not in_columns:
            seconds.append((len(firsts) - 1, line))
        else:
            firsts.append(line)
    return firsts, seconds


def _readings(lines: list[str], settings: int) -> list[Grid]:
    """The ways in which the lines could be divided into cells."""
    if all("|" in line for line in lines):
        return [[re.sub(r"^\s*\||\|\s*$", "", line).split("|") for line in lines]]
    if all("\t" in line.strip(" ") for line in lines):
        return [list(csv.reader(lines, delimiter="\t"))]
    readings = [
        list(csv.reader(lines, delimiter=mark, skipinitialspace=True))
        for mark in ";,"
        if all(mark in line for line in lines)
    ]
    wide = [re.split(r"\s{2,}|\t", line.strip()) for line in lines]
    narrow = [_with_label(_words(line), settings) for line in lines[1:]]
    spaced = [[_words(lines[0]), *narrow], [wide[0], *narrow], wide]
    return readings + [_with_corner(_undo_dittos(rows, settings)) for rows in spaced]


def _plausibility(rows: Grid) -> tuple[bool, int]:
    header, *body = rows
    fits = len(header) == max(map(len, body)) > 1
    return fits, sum(is_number(_cell(c).replace(",", ".")) for r in body for c in r)


def _words(line: str) -> list[str]:
    """Split at spaces, but not those within "n = 5", "< 0.01" or "0.3 (0.02)"."""
    aside = r"(?<=[\d%*)\]])\s*[(\[][-−–+<>\d.,;eE%\s]+[)\]]"
    joined = rf"\s*[=±]\s*|(?<=[<>≤≥])\s+|\s+(?=%|\([\d.,]+\))|{aside}|\s+to\s+"
    return re.findall(rf"(?:{joined}|\S)+", line.strip())


def _with_label(words: list[str], settings: int) -> list[str]:
    """Rejoin the words of a row's name, such as "linear failure rate"."""
    count = 1
    while settings == 1 and count < len(words) and words[count].isalpha():
        count += 1
    if count == len(words) or not words[0][0].isalpha():
        return words
    return [" ".join(words[:count]), *words[count:]]


def _with_corner(rows: Grid) -> Grid:
    """Supply the empty top left cell of a table whose headings are all numbers."""
    header, *body = rows
    numeric = not any(isinstance(as_value(_cell(name)), str) for name in header)
    if numeric and all(len(row) == len(header) + 1 for row in body):
        return [["", *header], *body]
    return rows


def _undo_dittos(rows: Grid, settings: int) -> Grid:
    """Fill out the rows that leave their first settings to the row above.

    Spaces do not show which cell is missing. So a row is filled only if its digits
    do: what would be its first value must look like a value, and not like a setting.
    """
    header, *body = rows
    full = [row for row in body if len(row) == len(header) > settings]
    values = {_decimals(row[settings]) for row in full}
    values -= {_decimals(row[settings - 1]) for row in full}
    filled = [header]
    for row in body:
        missing = len(header) - len(row)
        fits = full and 0 < missing < settings
        ditto = fits and _decimals(row[settings - missing]) in values
        filled.append([""] * missing + row if ditto else row)
    return filled


def _decimals(text: str) -> int:
    found = re.search(r"[.,](\d+)", text)
    return len(found[1]) if found else 0


def _latex(text: str) -> Grid:
    rows = []
    for line in re.split(r"\\\\(?:\[[\d.]+[a-z]+\])?", _LAYOUT.sub("", text)):
        cells = []
        for cell in re.split(r"(?<!\\)&", line):
            span = re.search(rf"\\multicolumn\{{(\d+)\}}{_GROUP}", cell)
            cells.append(_typeset(cell.replace(span[0], "") if span else cell))
            cells += [""] * (int(span[1]) - 1 if span else 0)
        rows.append(cells)
    return rows


def _typeset(cell: str) -> str:
    """What a cell of LaTeX prints, as plain text."""
    cell = re.sub(r"\\[dt]?frac\{(\d+)\}\{(\d+)\}", r"\1/\2", cell)
    cell = re.sub(r"\\([A-Za-z]+)", _symbol, cell)
    cell = re.sub(r"[${}]|\\[,;!]|\\(?=[%&_])", "", cell).replace("~", " ")
    cell = re.sub(r"\^(?=[*†])", "", " ".join(cell.split()))
    return re.sub(_TIMES_TEN, _exponent, cell)


def _symbol(command: re.Match[str]) -> str:
    """A Greek letter or a sign. Other commands only change the type."""
    name = command[1].removeprefix("var").replace("ambda", "amda")  # as Unicode has it
    case = "CAPITAL" if name[:1].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name}")
    except KeyError:
        return _SYMBOLS.get(name, "")


def _exponent(power: re.Match[str]) -> str:
    return "e" + power[1].translate(_PLAIN)


def _cell(text: str) -> str:
    text = re.sub(r"^\*\*(.+)\*\*$", r"\1", text.strip())  # bold, in Markdown
    text = re.sub(BRACKET, _listed, text) if is_number(text.replace("−", "")) else text
    return re.sub(r"(^|(?<=\d[eE])|(?<=[(\[])|(?<=; ))[−–]\s?(?=[\d.])", "-", text)


def _listed(bracket: re.Match[str]) -> str:
    """Part the ends of an interval by a semicolon, as a comma may mark decimals."""
    has_points = bracket[0].count(".") > 1
    return re.sub(r",\s*" if has_points else r",\s+|,(?=[-−–])", "; ", bracket[0])


def _tidy(rows: Grid, settings: int) -> Grid:
    """Drop empty rows and columns, and give every number a decimal point."""
    rows = [list(map(str.strip, row)) for row in rows if any(map(str.strip, row))]
    rows = [list(map(_cell, row)) for row in join_rows(rows)]
    while rows and all(len(row) > settings + 1 and not row[-1] for row in rows):
        rows = [row[:-1] for row in rows]
    numbers = [cell for row in rows for cell in row if is_number(cell.replace(",", ""))]
    with_comma = [number for number in numbers if "," in number]
    if not with_comma:
        return rows
    thousands = re.compile(r"\D*[1-9]\d{0,2}(,\d{3})+(\D.*)?")
    if not all(map(thousands.fullmatch, with_comma)):
        mark = "."
    elif any("." in number or number.count(",") > 1 for number in numbers):
        mark = ""
    else:
        raise ValueError(
            f"the comma in {with_comma[0]} may mark decimals or thousands: "
            "replace the commas by points, or remove them"
        )
    return [[c.replace(",", mark) if c in with_comma else c for c in r] for r in rows]
