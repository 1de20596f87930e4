"""An IPython extension that draws each figure for the site: wide, and for a phone.

Both are see-through, so that the site's dark theme can recolour them.
"""

from __future__ import annotations

import ast
import base64
import copy
import copyreg
import io
import itertools
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# In inches. A phone then shows the figure's text at about the size of a caption.
PHONE_WIDTH, PANEL_HEIGHT = 3.9, 2.7
PHONE_DPI = 180


def load_ipython_extension(shell: Any) -> None:
    formatter = shell.display_formatter.mimebundle_formatter
    formatter.for_type_by_name("matplotlib.figure", "Figure", _both_ways)
    # An axis of names holds a counter, which Python 3.14 no longer knows how to copy.
    copyreg.pickle(itertools.count, _same_counter)


def _same_counter(counter: Any) -> tuple[Any, tuple[Any, ...]]:
    arguments = repr(counter).removeprefix("count(").removesuffix(")")
    return itertools.count, ast.literal_eval(f"({arguments},)")


def _both_ways(figure: Figure) -> tuple[dict[str, str], dict[str, str]] | None:
    import matplotlib.pyplot as plt

    if not figure.axes:
        return None
    narrow = copy.deepcopy(figure)
    try:
        stack_panels(narrow)
        return {"image/png": _png(figure, figure.dpi)}, {
            "phone": _png(narrow, PHONE_DPI)
        }
    finally:
        plt.close(narrow)


def stack_panels(figure: Figure) -> None:
    """Put the panels in one column, in reading order, at a phone's width."""
    # Twinned axes share a place.
    places: dict[tuple[int, int], list[Axes]] = {}
    grids = set()
    for axes in figure.axes:
        if spec := axes.get_subplotspec():
            places.setdefault((spec.num1, spec.num2), []).append(axes)
            grids.add(spec.get_gridspec())
    width, height = figure.get_size_inches()
    if len(grids) != 1 or grids.pop().ncols == 1:
        figure.set_size_inches(min(width, PHONE_WIDTH), 0.9 * height)
        return
    panels = [places[place] for place in sorted(places)]
    for axes, *_ in panels:
        _label_in_full(axes)
    column = figure.add_gridspec(len(panels), 1)
    for row, twins in enumerate(panels):
        for axes in twins:
            axes.set_subplotspec(column[row])
    figure.set_size_inches(PHONE_WIDTH, PANEL_HEIGHT * len(panels))
    figure.set_layout_engine("constrained")


def _label_in_full(axes: Axes) -> None:
    """A panel that shared a neighbour's axis now needs its own labels."""
    axes.tick_params(labelleft=True, labelbottom=True)
    for other in axes.get_shared_y_axes().get_siblings(axes):
        axes.set_ylabel(axes.get_ylabel() or other.get_ylabel())
    for other in axes.get_shared_x_axes().get_siblings(axes):
        axes.set_xlabel(axes.get_xlabel() or other.get_xlabel())


def _png(figure: Figure, dpi: float) -> str:
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=dpi, transparent=True)
    return base64.b64encode(image.getvalue()).decode()
