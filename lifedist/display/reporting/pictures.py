"""The report's plots, as pictures inside the HTML."""

import io
import math
import warnings
from base64 import b64encode
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from html import escape
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifedist.analysis import Analysis
from lifedist.display.plots import (
    Item,
    label_plainly,
    literal,
    plot_hazard,
    plot_probability,
    plot_survival,
    plot_ttt,
)
from lifedist.display.style import COLOURS, book_style
from lifedist.distributions import Distribution
from lifedist.nonparametric import survival_estimate
from lifedist.samples import Lifetimes

Corner = Literal["lower left", "lower right", "center"]

_PAPER = "Probability plot (Weibull paper)"
_HAZARD = "Hazard, with no model"
_MARKERS = "os^vDx"
_INCHES = (3.7, 2.9)
# Fixed margins: a layout engine would draw every figure twice.
_MARGINS = {"left": 0.21, "right": 0.96, "bottom": 0.16, "top": 0.9}


def of_ageing(found: Analysis) -> str:
    """The hazard and the total time on test. A part's are drawn with the others'."""
    data = found.started
    if data is None or found.hazard is None or found.is_part or found.parts:
        return ""
    pictures = [_picture(_HAZARD, partial(_hazard, data), legend=None)]
    if not data.has_intervals:
        pictures.append(_picture("Total time on test", partial(plot_ttt, data)))
    return _row(pictures)


def of_fit(found: Analysis) -> str:
    """The best family against the data. A part's is drawn with the others'."""
    if found.started is None or found.is_part or found.parts:
        return ""
    items: dict[str, Item] = {"data": found.modelled}
    items.update(_best_curve(found))
    draw = partial(plot_survival, items, band=True)
    title = f"Survival ({survival_estimate(found.modelled).method})"
    pictures = [_picture(title, draw, legend="lower left")]
    if found.hazard is not None:
        pictures.append(_picture(_PAPER, partial(plot_probability, items)))
    return _row(pictures)


def of_groups(parts: Mapping[str, Analysis]) -> str:
    """The parts together, as many at a time as there are colours."""
    names = [name for name, part in parts.items() if part.started]
    if not names:
        return ""
    rows = []
    for some in np.array_split(names, math.ceil(len(names) / len(COLOURS))):
        rows.append(_together({str(name): parts[name] for name in some}))
    return "".join(rows)


def _together(parts: dict[str, Analysis]) -> str:
    """A key to a few parts, their survival, their probability plots and hazards."""
    # Each part keeps its colour, so those with only a survival curve go last.
    failing = {name: part for name, part in parts.items() if part.hazard}
    pictures = [
        _picture("Key", partial(_key, failing | parts), legend="center"),
        _picture("Survival", partial(_survivals, failing | parts), legend=None),
    ]
    if failing:
        pictures.append(_picture(_PAPER, partial(_papers, failing), legend=None))
        pictures.append(_picture(_HAZARD, partial(_hazards, failing), legend=None))
    return _row(pictures)


def _key(parts: dict[str, Analysis], ax: Axes) -> None:
    for name, marker in zip(parts, _MARKERS, strict=False):
        ax.plot([], [], marker=marker, label=literal(name))
    ax.set_axis_off()


def _survivals(parts: dict[str, Analysis], ax: Axes) -> None:
    plot_survival(_samples(parts), band=len(parts) <= 2, ax=ax)
    _spread_out(parts, ax)


def _papers(parts: dict[str, Analysis], ax: Axes) -> None:
    """Each part's points, and its best family as a thin line of the same colour."""
    plot_probability(_samples(parts), ax=ax)
    drawn = zip(list(ax.lines), parts.values(), _MARKERS, strict=False)
    for points, part, marker in drawn:
        points.set_marker(marker)
        ages = np.asarray(points.get_xdata())
        x = np.geomspace(ages.min() / 1.2, ages.max() * 1.2, 50)
        for _, law in _best_curve(part):
            ax.plot(x, law.cumhazard(x), "-", color=points.get_color(), linewidth=0.8)


def _hazards(parts: dict[str, Analysis], ax: Axes) -> None:
    ax.set_yscale("log")
    plot_hazard(_samples(parts), ax=ax)
    for band in ax.collections:
        band.set_visible(len(parts) <= 3)
    _spread_out(parts, ax)


def _samples(parts: dict[str, Analysis]) -> dict[str, Lifetimes]:
    return {name: part.started or part.data for name, part in parts.items()}


def _spread_out(parts: dict[str, Analysis], ax: Axes) -> None:
    """Make time logarithmic if the short-lived parts would be lost in a corner."""
    last_ages = [part.last_age for part in parts.values()]
    if max(last_ages) > 10 * min(last_ages):
        ax.set_xlim(left=min(last_ages) / 20)
        ax.set_xscale("log")
        label_plainly(ax.xaxis)


class _Reached(Distribution):
    """A law's units that reach some age: all that late entry lets the data show."""

    def __init__(self, dist: Distribution, age: float) -> None:
        self.dist, self.age = dist, age

    def _hazard(self, x: np.ndarray) -> np.ndarray:
        return np.where(x < self.age, 0, self.dist.hazard(x))

    def _cumhazard(self, x: np.ndarray) -> np.ndarray:
        return np.maximum(self.dist.cumhazard(x) - self.dist.cumhazard(self.age), 0)


def _best_curve(found: Analysis) -> Iterator[tuple[str, Distribution]]:
    for name in list(found.adequate_lives or found.checks)[:1]:
        dist, first_entry = found.fits[name].dist, found.modelled.entry.min()
        label = name if found.adequate else f"{name} (fails)"
        yield label, _Reached(dist, first_entry) if first_entry else dist


def _hazard(data: Lifetimes, ax: Axes) -> None:
    ax.set_yscale("log")
    plot_hazard(data, ax=ax)


def _picture(
    title: str, draw: Callable[..., object], legend: Corner | None = "lower right"
) -> str:
    with book_style(), warnings.catch_warnings():
        # A label in a script that the font lacks still appears in the text.
        warnings.filterwarnings(
            "ignore", "Glyph .* missing|Matplotlib currently does not support"
        )
        figure = Figure(figsize=_INCHES)
        figure.set_layout_engine("none")
        ax = figure.subplots(gridspec_kw=_MARGINS)
        draw(ax=ax)
        # Searching for the best place for a legend is slow, and may warn of it.
        if legend:
            ax.legend(loc=legend, fontsize=8)
        elif (unwanted := ax.get_legend()) is not None:
            unwanted.remove()
        # Given its place, the title is not measured against the ticks.
        ax.set_title(title, y=1)
        image = io.BytesIO()
        # On its own paper, since the page around it may be dark.
        figure.savefig(
            image,
            format="png",
            facecolor="white",
            transparent=False,
            pil_kwargs={"compress_level": 3},
        )
    return (
        f'<img alt="{escape(title)}" style="width: 23rem; max-width: 100%" '
        f'src="data:image/png;base64,{b64encode(image.getvalue()).decode()}">'
    )


def _row(pictures: list[str]) -> str:
    style = "display: flex; flex-wrap: wrap; align-items: start; gap: 0.5rem"
    return f'<div style="{style}">{"".join(pictures)}</div>'
