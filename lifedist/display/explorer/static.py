"""The explorer of the built site: every frame is drawn in advance."""

import itertools
import json
from html import escape

from lifedist.display import veil

from .definition import Definition
from .markup import asset
from .slider import Slider

MAX_BYTES = 3_000_000


class StaticExplorer:
    """Self-contained HTML, in which range inputs choose among precomputed frames."""

    def __init__(self, definition: Definition) -> None:
        self.description = definition.description
        # Drawn now: IPython would print an exception raised during display and go on.
        self.html = _html(definition)

    def __repr__(self) -> str:
        return f"<Explorer: {self.description}>"

    def _repr_html_(self) -> str:
        return self.html


def _html(definition: Definition) -> str:
    grid = itertools.product(*map(range, definition.shape))
    pool: dict[str, int] = {}
    frames = {
        positions: [
            pool.setdefault(fragment, len(pool))
            for fragment in definition.frame(positions)
        ]
        for positions in grid
    }
    fragments = list(pool)
    data = {
        "texts": [slider.texts for slider in definition.sliders.values()],
        "fragments": fragments,
        "frames": list(frames.values()),
    }
    # Only "</script" and "<!--" could end the element early. Labels in fragments are
    # escaped already, but slider values are not.
    payload = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    payload = payload.replace("</", "<\\/").replace("<!", "\\u003c!")
    if (size := len(payload.encode())) > MAX_BYTES:
        raise ValueError(
            f"the explorer is too large: {size:,} bytes, and the limit is "
            f"{MAX_BYTES:,}; use fewer slider values, curves or points"
        )
    still = "".join(fragments[index] for index in frames[definition.start])
    frame = f'<div class="ld-frame">{still}</div>'
    controls = "".join(map(_control, definition.sliders.values()))
    return (
        '<div class="ld-explorer tex2jax_ignore mathjax_ignore" role="group" '
        f'aria-label="{escape(definition.description)}">'
        f"<style>{asset('explorer.css')}</style>"
        f'<div class="ld-controls">{controls}</div>'
        f"{veil.over(frame) if definition.veiled else frame}"
        '<div class="ld-status" role="status"></div>'
        '<noscript><div class="ld-note">The sliders need JavaScript.</div></noscript>'
        f'<script type="application/json">{payload}</script>'
        f"<script>{asset('explorer.js')}</script></div>"
    )


def _control(slider: Slider) -> str:
    label, text = escape(slider.label), escape(slider.texts[slider.start_index])
    width = max(map(len, slider.texts))
    # Disabled until the script runs, so that without it the values match the still.
    return (
        f'<label class="ld-control"><span>{label}</span>'
        f'<input type="range" min="0" max="{len(slider.values) - 1}" step="1" '
        f'value="{slider.start_index}" aria-label="{label}" aria-valuetext="{text}" '
        'autocomplete="off" disabled>'
        f'<span class="ld-value" aria-hidden="true" style="width:{width + 1}ch">'
        f"{text}</span></label>"
    )
