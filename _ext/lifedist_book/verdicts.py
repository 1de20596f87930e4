"""Give each verdict of the ledger an address, and list them all for the search.

Sphinx's own index has words and pages, but no numbers, rows or cells.
"""

import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag
from docutils import nodes
from docutils.nodes import make_id
from sphinx.application import Sphinx

# _static/search.js reads this file.
INDEX = "verdicts.js"
VERDICT = re.compile(r"ld-(agrees|differs|undecidable)")
Found = Iterator[tuple[Tag, dict[str, str]]]


def _text(element: Tag) -> str:
    return " ".join(element.get_text().split())


def _verdict(mark: Tag) -> str:
    return VERDICT.findall(" ".join(mark.get_attribute_list("class")))[0]


def _claims(table: Tag) -> Found:
    for row in table.select("tbody tr"):
        item, verdict, printed, _ = map(_text, row.select("th, td"))
        # A formula follows its description, as code, which is no use in a list.
        about = printed.partition(": ")[0] if row.select("code") else printed
        entry = {"item": item, "printed": printed, "about": about, "verdict": verdict}
        yield row, {"kind": "claim", **entry}


def _cells(table: Tag) -> Found:
    """A printed table as a whole, and then each of its cells."""
    (caption,) = table.select("caption")
    title = _text(caption).partition(". In each cell")[0]
    item, _, about = title.partition(" of the paper: ")
    counts = Counter(map(_verdict, table.select(".ld-printed")))
    summary = ", ".join(f"{verdict}: {count}" for verdict, count in counts.items())
    yield caption, {"kind": "table", "item": item, "about": about, "verdict": summary}
    settings, *columns = map(_text, table.select("thead th, thead td"))
    for row in table.select("tbody tr"):
        values, *cells = row.select("th, td")
        for column, cell in zip(columns, cells, strict=True):
            (mark,) = cell.select(".ld-printed")
            printed = _text(mark).strip("✓✗?~ ")
            computed = _text(cell).removeprefix(_text(mark)).strip()
            about = f"Printed {printed}, computed {computed or 'nothing'}. "
            about += f"Row {settings} = {_text(values)}; column {column}."
            entry = {"item": item, "printed": printed, "about": about}
            yield cell, {"kind": "cell", **entry, "verdict": _verdict(mark)}


def _entries(body: BeautifulSoup) -> Iterator[dict[str, str]]:
    """Describe each verdict, and give its element an id. A paper has a section."""
    taken: Counter[str] = Counter()
    for section in body.select("section:has(> h2):has(.ld-claim)"):
        paper = _text(section.select("h2")[0]).removesuffix("#")
        for table in section.select("table:has(.ld-printed)"):
            read = _claims if table.select_one(".ld-claim") else _cells
            for element, entry in read(table):
                name = make_id(f"{paper.split()[0]} {entry['item']}")
                element["id"] = anchor = f"{name}--{taken[name]}"
                taken[name] += 1
                yield {"paper": paper, "anchor": anchor, **entry}


def index_verdicts(
    app: Sphinx,
    page: str,
    template: str,
    context: dict[str, Any],
    doctree: nodes.document | None,
) -> None:
    if page != "chapters/ledger":
        return
    body = BeautifulSoup(context["body"], "html.parser")
    _write(app, {"page": f"{page}.html", "entries": list(_entries(body))})
    context["body"] = str(body)


def start_empty(app: Sphinx) -> None:
    """A draft may have no ledger."""
    if not Path(app.outdir, INDEX).exists():
        _write(app, {"page": "", "entries": []})


def _write(app: Sphinx, index: dict[str, Any]) -> None:
    # A script, as a page opened from a disk may not fetch a file.
    text = f"showVerdicts({json.dumps(index, ensure_ascii=False)});"
    Path(app.outdir, INDEX).write_text(text, encoding="utf-8")


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", start_empty)
    app.connect("html-page-context", index_verdicts)
