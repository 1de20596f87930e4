"""The ledger on a page: one picture of it, and a paper's claims as a table."""

from collections import Counter
from collections.abc import Mapping
from html import escape

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

from lifedist._html import Markup
from lifedist.display.tables import Table
from lifedist.papers.evidence import AGREES, DIFFERS, UNDECIDABLE
from lifedist.papers.ledger import Account

_LOOK = {
    AGREES: {"facecolor": "#9CCBE8"},
    DIFFERS: {"facecolor": "#F0A070", "hatch": "///"},
    UNDECIDABLE: {"facecolor": "#DDDDDD", "hatch": ".."},
}


def plot_accounts(accounts: Mapping[str, Account]) -> Figure:
    """One bar for each table, and one for each paper's formulas and conclusions."""
    heights = [len(one.tables) + 1 for one in accounts.values()]
    figure, axes = plt.subplots(
        len(accounts),
        figsize=(6.8, 0.27 * sum(heights) + 0.4 * len(accounts) + 0.7),
        height_ratios=heights,
        sharex=True,
        squeeze=False,
    )
    for ax, (title, one) in zip(axes.flat, accounts.items(), strict=True):
        bars = {table.study.item: table.count() for table in one.tables}
        bars["Formulas and claims"] = Counter(entry.verdict for entry in one.claims)
        for name, counts in bars.items():
            left = 0.0
            for verdict, look in _LOOK.items():
                share = 100 * counts[verdict] / counts.total()
                ax.barh(
                    name, share, left=left, edgecolor="white", label=verdict, **look
                )
                if share:
                    place = min(left + share / 2, 99)
                    ax.text(place, name, str(counts[verdict]), ha="center", va="center")
                left += share
        ax.set(xlim=(0, 100), ylim=(len(bars) - 0.5, -0.5))
        ax.set_title(title, loc="left")
    axes[-1, 0].set_xlabel("share of entries (%)")
    handles, labels = axes[0, 0].get_legend_handles_labels()
    figure.legend(handles[:3], labels[:3], loc="outside upper center", ncols=3)
    return figure


def claims_table(one: Account) -> Table:
    """A paper's formulas and conclusions, with the evidence for each verdict."""
    table = Table(["item", "verdict", "as printed", "evidence"])
    for entry in one.claims:
        what = escape(entry.printed)
        if entry.setting != "a statement":
            what = f"{escape(entry.setting)}: <code>{what}</code>"
        evidence = escape("; ".join(filter(None, [str(entry.computed), entry.note])))
        kind = f"ld-printed ld-{entry.verdict}"
        verdict = Markup(f'<span class="{kind}">{entry.verdict}</span>')
        prose = _prose("as printed", what), _prose("evidence", evidence)
        table.rows.append([entry.item, verdict, *prose])
    return table


def _prose(column: str, html: str) -> Markup:
    """A cell that wraps. On a phone the site stacks such cells, under their names."""
    style = "white-space: normal; text-align: left; overflow-wrap: anywhere"
    return Markup(
        f'<div class="ld-claim" data-column="{column}" style="{style}">{html}</div>'
    )
