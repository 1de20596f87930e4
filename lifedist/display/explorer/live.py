"""The explorer of a running kernel: ipywidgets that draw on demand."""

import traceback
from html import escape
from typing import Any

import ipywidgets

from lifedist.display import veil

from .definition import Definition
from .markup import asset


class LiveExplorer:
    """Sliders above a plot.

    Attributes
    ----------
    sliders : dict of ipywidgets.SelectionSlider
        By the name of the drawing function's argument.
    plot : ipywidgets.HTML
    widget : ipywidgets.VBox
        The sliders and the plot together.
    """

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._style = f"<style>{asset('explorer.css')}</style>"
        first = self._wrap("".join(definition.frame(definition.start)))
        self.plot = ipywidgets.HTML(veil.over(first) if definition.veiled else first)
        self.sliders = {
            name: ipywidgets.SelectionSlider(
                options=list(zip(slider.texts, slider.values, strict=True)),
                index=slider.start_index,
                description=slider.label,
                style={"description_width": "initial"},
                layout={"width": "auto", "max_width": "36em"},
            )
            for name, slider in definition.sliders.items()
        }
        for control in self.sliders.values():
            control.observe(self._redraw, names="index")
        self.widget = ipywidgets.VBox(
            [*self.sliders.values(), self.plot], layout={"max_width": "56em"}
        )

    def __repr__(self) -> str:
        return f"<Explorer: {self._definition.description}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        # Written out, because Colab's ipywidgets 7 has no method that gives it.
        view = {
            "version_major": 2,
            "version_minor": 0,
            "model_id": self.widget.model_id,
        }
        # The HTML is a still for viewers that cannot show widgets.
        return {
            "application/vnd.jupyter.widget-view+json": view,
            "text/html": self.plot.value,
            "text/plain": repr(self),
        }

    def _wrap(self, content: str) -> str:
        return f'{self._style}<div class="ld-frame">{content}</div>'

    def _redraw(self, _change: object) -> None:
        positions = [control.index for control in self.sliders.values()]
        try:
            content = "".join(self._definition.frame(positions))
        except Exception:
            # JupyterLab would hide a callback's exception in its log console.
            report = escape(traceback.format_exc())
            content = f'<pre class="ld-error" role="alert">{report}</pre>'
        self.plot.value = self._wrap(content)
