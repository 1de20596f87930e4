"""A report as HTML that needs no other file."""

import codecs
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

from lifedist._html import html_table
from lifedist._numerics import Seed
from lifedist.analysis import Analysis, analyse, answers
from lifedist.analysis.cautions import cautions
from lifedist.analysis.groups import compare
from lifedist.analysis.words import number, percent, pvalue, span
from lifedist.display.reporting import pictures
from lifedist.hypotests import HypothesisTestResult

_PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto;
  padding: 0 1rem; color: #222; background: #fff; overflow-wrap: break-word }}
.ld-table {{ overflow-x: auto; margin: 1rem 0 }}
table {{ border-collapse: collapse; border-block: 2px solid #666 }}
caption, th {{ text-align: left }}
th, td {{ padding: 0.25rem 0.7rem }}
td {{ text-align: right }}
thead ~ tbody {{ white-space: nowrap; font-size: 0.9rem }}
thead {{ border-bottom: 1px solid #666 }}
</style></head><body><main><h1>{title}</h1>{body}</main></body></html>
"""


@dataclass(frozen=True, repr=False)
class Report:
    """An analysis of lifetimes. It shows itself in a notebook, and prints its answer.

    Attributes
    ----------
    title : str
        The heading of the saved page.
    analyses : dict
        The statistics of each group or level, by its label, or of ``"all"``.
    """

    title: str
    analyses: Mapping[str, Analysis]
    _body: str
    _text: str = ""

    def __repr__(self) -> str:
        return self._text

    def to_html(self) -> str:
        """The report as a whole page, with its pictures inside it."""
        return _PAGE.format(title=escape(self.title), body=self._body)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to a file, which may replace a page but nothing else."""
        check_replaceable(Path(path))
        Path(path).write_text(self.to_html(), encoding="utf-8")

    def _repr_html_(self) -> str:
        # The classes stop MathJax from reading a $ in the user's text as maths.
        return (
            f'<div class="ld-report mathjax_ignore tex2jax_ignore">{self._body}</div>'
        )


def report(
    data: Any,
    *,
    save: str | os.PathLike[str] | None = None,
    title: str = "",
    level: float = 0.95,
    rng: Seed = None,
    **reading: Any,
) -> Report:
    """Lay out ``analyse`` as a page: the answer, what threatens it, and the evidence.

    Up to six groups are analysed one by one, and two are compared. So are the levels
    of a column that was not used, if it splits the lives, unless it is named in
    ``ignore=``. The whole sample always gets its own answer too. A step that the data
    do not allow is left out, with the reason.

    Parameters
    ----------
    data : Lifetimes, or anything that ``read_lifetimes`` takes
        The lifetimes, observed in any way.
    save : path, optional
        Where to write the report as one self-contained HTML page.
    title : str, optional
        The heading of that page.
    level : float
        The confidence level of the intervals. The test for ageing is at one minus this.
    rng : int or numpy.random.Generator, optional
        The seed for the checks of fit, and for the test between two groups.
    **reading
        Arguments for ``read_lifetimes``, as when it has asked a question.

    Examples
    --------
    >>> from lifedist import datasets
    >>> next(iter(report(datasets.load("bearings")).analyses["all"].fits))
    'Rayleigh'
    """
    found = analyse(data, level=level, rng=rng, **reading)
    result = Report(
        title or "Analysis of lifetimes",
        found.parts or {"all": found},
        "".join(_body(found)),
        repr(found),
    )
    if save is not None:
        result.save(save)
    return result


def check_replaceable(path: Path) -> None:
    """Refuse a file with anything in it, unless it is a web page or an earlier report.

    Markup alone is not enough: some programs export a table as HTML named ".xls".
    """
    if not path.is_file():
        return
    with path.open("rb") as file:
        start = file.read(1000).removeprefix(codecs.BOM_UTF8).replace(b"\r", b"")
    is_named = path.suffix.lower() in (".html", ".htm")
    is_report = start.startswith(_PAGE.partition("<title>")[0].encode())
    if start and not (is_report or (is_named and start.lstrip().startswith(b"<"))):
        raise ValueError(
            f"{str(path)!r} is not a web page, so the report will not replace it: "
            "choose another name for the page"
        )


def _body(found: Analysis) -> Iterator[str]:
    data = found.data
    yield _paragraph(answers.preface(found), strong=True)
    for label, part in answers.samples(found):
        yield _paragraph([label and f"{label}:", *answers.answer(part)], not label)
    for threat in answers.threats(found):
        yield _paragraph([threat])
    yield _heading("What was read", 2)
    yield _paragraph([data.description, data.source])
    yield data._repr_html_()
    if not found.parts:
        yield from _evidence(found, depth=2)
        return
    yield from _comparison(found)
    for label, part in found.brief_parts.items():
        yield _heading(f"Group: {label}", 2)
        yield from _evidence(part, depth=3)
    yield _heading(answers.WHOLE, 2)
    yield from _evidence(found, depth=3)


def _evidence(found: Analysis, depth: int) -> Iterator[str]:
    yield _heading("Does it age?", depth)
    yield _paragraph([answers.on_ageing(found), *answers.ageing_evidence(found)])
    yield pictures.of_ageing(found)
    yield _heading("Which family fits?", depth)
    yield _paragraph([answers.on_families(found)])
    yield pictures.of_fit(found)
    if found.checks:
        yield _paragraph(answers.fit_evidence(found))
        yield _fits(found)
        yield _list(f"No {name} fit: {why}." for name, why in found.refused.items())
    yield _heading("How long do they last?", depth)
    yield _paragraph([answers.on_b10(found), *answers.b10_evidence(found)])
    if found.adequate:
        yield _lives(found)
    yield _heading("What cannot be concluded", depth)
    yield _list(cautions(found))


def _fits(found: Analysis) -> str:
    least = min(one.aic for one in found.fits.values())
    rows = []
    for name, one in found.fits.items():
        check = ("not checked", "")
        if name in found.checks:
            verdict = "passes" if name in found.adequate else "fails"
            if found.checks[name].method.startswith("as "):
                verdict += f", {found.checks[name].method}"
            check = (verdict, _simulated_pvalue(found.checks[name]))
        estimates = ", ".join(
            f"{key} = {number(value)}" for key, value in one.params.items()
        )
        gap = f"{found.gap(name):.2f}"
        rows.append((name, *check, f"{one.aic - least:.1f}", gap, estimates))
    header = (
        "family",
        "check",
        "p-value",
        "AIC above best",
        "largest gap",
        "estimates",
    )
    caption = "The gap is between the fitted and the observed survival."
    return html_table(rows, header, caption)


def _simulated_pvalue(check: HypothesisTestResult) -> str:
    """The least p-value that the resamples allow is only a bound."""
    none_as_far = check.pvalue * ((check.n_resamples or 0) + 1) < 1.5
    return "≤ " * none_as_far + pvalue(check.pvalue)


def _lives(found: Analysis) -> str:
    interval = f"{percent(found.level)} interval"
    header, rows = ["family", "B10", interval], []
    for name, life in found.adequate_lives.items():
        rows.append([name, number(life.b10), span(life.b10_interval)])
        if not found.why_no_mean:
            rows[-1] += [number(life.mean), span(life.mean_interval)]
    if not found.why_no_mean:
        header += ["mean", interval]
    caption = (
        "Profile likelihood intervals. Each holds only if its family is the true one."
    )
    caption += f" Times are in {found.data.unit}." if found.data.unit else ""
    return html_table(rows, header, caption)


def _comparison(found: Analysis) -> Iterator[str]:
    yield _heading("The groups together", 2)
    yield pictures.of_groups(found.brief_parts)
    if len(found.parts) > 2:
        yield _paragraph(["The tests between groups are for two at a time."])
        return
    first, second = found.parts.values()
    logrank, shapes = compare(first.data, second.data, found.seed)
    if found.split is not None:
        logrank = found.split.pvalue  # the test that made these groups
    lives = "cannot be found" if logrank is None else f"is {pvalue(logrank)}"
    sentences = [f"Does one group live longer? The log-rank p-value {lives}."]
    if shapes is None:
        sentences.append(
            "Do they age differently? The more-IFR test needs two complete samples of "
            "at least 3, with few ties, so compare the hazards above."
        )
    else:
        error = f" ± {shapes.pvalue_error:.1g}" if shapes.pvalue_error else ""
        sentences.append(
            "Do they age differently, whatever their lengths of life? The two-sided "
            f"more-IFR p-value is {pvalue(shapes.pvalue)}{error}."
        )
    yield _list(sentences)


def _heading(text: str, depth: int) -> str:
    return f"<h{depth}>{escape(text)}</h{depth}>"


def _paragraph(sentences: Iterable[str], strong: bool = False) -> str:
    text = escape(" ".join(filter(None, sentences)))
    if not text:
        return ""
    return f"<p><strong>{text}</strong></p>" if strong else f"<p>{text}</p>"


def _list(items: Iterable[str]) -> str:
    entries = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<ul>{entries}</ul>" if entries else ""
