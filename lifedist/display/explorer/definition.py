"""A drawing function and its sliders, checked once for both modes."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .markup import frame_fragments
from .panel import Panel
from .slider import Slider

Draw = Callable[..., Panel | Sequence[Panel]]

MAX_FRAMES = 2500


@dataclass(frozen=True)
class Definition:
    """The one description from which both kinds of explorer are made."""

    draw: Draw
    description: str
    sliders: Mapping[str, Slider]
    veiled: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.description, str) or not self.description.strip():
            raise ValueError("description must be a sentence that names the plot")
        if not self.sliders:
            raise ValueError("an explorer needs at least one slider")
        for name, slider in self.sliders.items():
            if not isinstance(slider, Slider):
                raise ValueError(f"{name} must be a Slider, not {slider!r}")
        try:
            inspect.signature(self.draw).bind(**self.sliders)
        except TypeError as error:
            raise ValueError(
                f"draw must be a function of {', '.join(self.sliders)}: {error}"
            ) from None
        # Refused in a kernel too, so that an author finds out before building.
        if math.prod(self.shape) > MAX_FRAMES:
            raise ValueError(
                f"the grid is too large: {' × '.join(map(str, self.shape))} = "
                f"{math.prod(self.shape)} frames, and the limit is {MAX_FRAMES}; "
                "give the sliders fewer values"
            )

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of positions of each slider."""
        return tuple(len(slider.values) for slider in self.sliders.values())

    @property
    def start(self) -> tuple[int, ...]:
        """The starting position of each slider."""
        return tuple(slider.start_index for slider in self.sliders.values())

    def frame(self, positions: Sequence[int]) -> list[str]:
        """Draw the plot for these slider positions, as pieces of HTML to be joined."""
        arguments = {
            name: slider.values[index]
            for (name, slider), index in zip(
                self.sliders.items(), positions, strict=True
            )
        }
        try:
            return frame_fragments(_panels(self.draw(**arguments)), self.description)
        except Exception as error:
            call = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
            error.add_note(f"while drawing the explorer at {call}")
            raise


def _panels(result: object) -> Sequence[Panel]:
    panels: Sequence[Any] = result if isinstance(result, list | tuple) else [result]
    if not panels or not all(isinstance(panel, Panel) for panel in panels):
        raise ValueError(f"draw must return a Panel or a list of them, not {result!r}")
    return panels
