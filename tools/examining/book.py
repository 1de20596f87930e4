"""The book's problems, and the numbers by which it refers to things."""

import re
from functools import cache

from tools.contents import pages

_PROBLEM = re.compile(
    r"^(`{3,})\{exercise\} ([^\n]+)\n:label: (prob-[\w-]+)\n(.*?)^\1$", re.M | re.S
)
# Each kind is counted through a chapter. The group is the label, if there is one.
_NUMBERED = {
    "Theorem {}": r"\{prf:theorem\}.*\n(?::label: ([\w-]+))?",
    "Exercise {}": r"\{exercise\}.*\n(?::label: ([\w-]+))?",
    "({})": r"(?:^\$\$ \(|^:label: )(eq-[\w-]+)",
    "Fig. {}": r"\bname: (fig-[\w-]+)",
}
_REFERENCE = re.compile(r"\{(?:prf:ref|eq|numref|ref)\}`([^`]+)`")


@cache
def problems() -> dict[str, tuple[str, str]]:
    """The title and the statement of each problem, by its label."""
    return {
        label: (title, statement.strip())
        for page in pages()
        for _, title, label, statement in _PROBLEM.findall(page.text)
    }


@cache
def names() -> dict[str, str]:
    """What the site prints for a link to each label, such as "Theorem 1.2"."""
    found: dict[str, str] = {}
    for page in pages():
        text = page.text
        found |= dict(re.findall(r"^\(([\w-]+)\)=\n#+ (.+)", text, re.M))
        for form, pattern in _NUMBERED.items():
            for count, label in enumerate(re.findall(pattern, text, re.M), start=1):
                if label and page.number:
                    found[label] = form.format(f"{page.number}.{count}")
    return found


def with_problems(text: str) -> str:
    """Put the problem in place of each heading that is only its label and marks."""

    def problem(heading: re.Match[str]) -> str:
        label, marks = heading.groups()
        if label not in problems():
            raise ValueError(f"the book has no problem {label}")
        title, statement = problems()[label]
        return f"## {names()[label]}: {title}{marks}\n\n{statement}"

    return re.sub(r"^## (prob-[\w-]+)(.*)", problem, text, flags=re.M)


def with_references(text: str) -> str:
    """Spell out the cross-references, as paper has no links."""

    def spelt(reference: re.Match[str]) -> str:
        words, _, label = reference[1].removesuffix(">").rpartition("<")
        if label not in names():
            raise ValueError(f"the book has no label {label}")
        return words.strip() or names()[label]

    return _REFERENCE.sub(spelt, text)
