"""The choice between a live explorer and a precomputed one."""

import os

from lifedist.display import veil

from .definition import Definition, Draw
from .live import LiveExplorer
from .slider import Slider
from .static import StaticExplorer

STATIC_VARIABLE = "LIFEDIST_STATIC_EXPLORERS"


def explore(
    draw: Draw, /, *, description: str, **sliders: Slider
) -> LiveExplorer | StaticExplorer:
    """Make a plot that redraws as its sliders move.

    Leave the result as the last expression of a cell. In a kernel it shows ipywidgets.
    The book's build sets the environment variable ``LIFEDIST_STATIC_EXPLORERS`` to 1:
    then `draw` is called at once for every combination of values, and the result is
    HTML that needs no kernel.

    Parameters
    ----------
    draw : callable
        Takes one keyword argument for each slider, and returns a `Panel` or a list
        of panels.
    description : str
        One sentence: the accessible name of the plot.
    **sliders : Slider
        At most 2,500 combinations of values in all.

    Examples
    --------
    >>> from lifedist.display.explorer import Curve, Panel, Slider, explore
    >>> def draw(b):
    ...     line = Curve("linear failure rate", [0, 2], [1, 1 + 2 * b])
    ...     return Panel([line], xlabel="time x", ylabel="hazard h(x)")
    >>> explore(draw, description="A linear hazard", b=Slider("slope b", [0, 1, 2]))
    <Explorer: A linear hazard>
    """
    definition = Definition(draw, description, sliders, veiled=veil.take())
    if os.environ.get(STATIC_VARIABLE) == "1":
        return StaticExplorer(definition)
    return LiveExplorer(definition)
