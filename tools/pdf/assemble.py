"""Join the pages of the built site into one document.

Sphinx's own single-page builder would run every chapter again.
"""

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup, Tag

from tools.contents import Page

# Plotting code stays out of print, as it stays folded in the site.
SCREEN_ONLY = (
    "script, noscript, .headerlink, .ld-moved, .toctree-wrapper, "
    "details.above-input:has(> .cell_input):not(:has(.cell_output)), "
    "details.hide > summary, details.ld-proof > summary, .ld-veil > summary"
)


def assemble(site: Path, pages: Sequence[Page], title: str) -> str:
    """Return HTML whose relative addresses are those of the first page."""
    names = {page.name for page in pages}
    styles: dict[str, None] = {}
    articles, contents = [], []
    for page in pages:
        html = (site / f"{page.file}.html").read_text(encoding="utf-8")
        soup = BeautifulSoup(html, "html.parser")
        styles |= dict.fromkeys(map(str, soup.select("head link[rel=stylesheet]")))
        (article,) = soup.select("article.bd-article")
        _unfold(article)
        _relink(article, page.name, names)
        articles.append(str(article))
        if page != pages[0]:
            contents += _contents(article, depth=2 if page.number else 1)
    sheet = (files(__package__) / "print.css").read_text(encoding="utf-8")
    return f"""<!doctype html>
<html lang="en" data-theme="light"><head><meta charset="utf-8">
<title>{escape(title)}</title>{"".join(styles)}<style>{sheet}</style>
<script>
MathJax = {{options: {{enableMenu: false, processHtmlClass: "math|output_area"}}}};
</script>
<script defer src="../_static/mathjax/tex-chtml.js"></script></head>
<body><div class="bd-content">
<p class="ld-cover">{escape(title)}</p>
<nav class="ld-contents mathjax_ignore"><h1>Contents</h1>{"".join(contents)}</nav>
{"".join(articles)}</div></body></html>"""


def _unfold(article: Tag) -> None:
    for element in article.select(SCREEN_ONLY):
        element.extract()
    for details in article.select("details.hide"):
        details.unwrap()
    for details in article.select("details"):
        details["open"] = ""
    for folded in article.select(".dropdown"):
        folded["class"] = " ".join(set(folded["class"]) - {"dropdown"})


def _relink(article: Tag, name: str, names: set[str]) -> None:
    """Make ids unique in the book, and lead links between pages to them."""
    for element in article.select("[id]"):
        element["id"] = f"{name}--{element['id']}"
    article["id"] = f"{name}--"
    for link in article.select("a[href]"):
        address = urlsplit(str(link["href"]))
        if address.scheme:
            continue
        page = address.path.removesuffix(".html") or name
        if page in names:
            link["href"] = f"#{page}--{unquote(address.fragment)}"
        else:
            # A download exists only in the site.
            del link["href"]


def _contents(article: Tag, depth: int) -> list[str]:
    entries = []
    for heading in article.select("section > h1, section > h2"):
        assert heading.parent is not None
        if int(heading.name[1]) <= depth:
            entries.append(
                f'<a class="ld-{heading.name}" href="#{heading.parent["id"]}">'
                f"<span>{heading.decode_contents()}</span><output></output></a>"
            )
    return entries
