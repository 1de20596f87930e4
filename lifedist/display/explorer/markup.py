"""HTML and SVG for one frame.

Ticks are placed by percentages and curves in a stretched square, so a plot takes any
width while its text and lines keep their size. A frame is returned in fragments, cut
so that those which seldom change can be shared between frames.
"""

from collections.abc import Sequence
from html import escape
from importlib.resources import files

import numpy as np

from .geometry import pieces, thin
from .layout import lay_out, out_of_view
from .panel import Floats, Panel

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")

# Coordinates are rounded to whole units of a square this wide: a fifth of a pixel.
SIDE = 4000
_TOLERANCE = 1.5
# The characters of tick labels that fit under a plot on a phone.
_X_ROOM = 38


def asset(name: str) -> str:
    """Read the explorer's style sheet or script."""
    return (files(__package__) / name).read_text(encoding="utf-8")


def frame_fragments(panels: Sequence[Panel], description: str) -> list[str]:
    """Draw panels side by side."""
    fragments = ['<div class="ld-panels">']
    for number, panel in enumerate(panels, start=1):
        name = description
        if len(panels) > 1:
            name = f"Panel {number}, {panel.title or panel.ylabel}: {description}"
        fragments += _panel(panel, name)
    return [*fragments, "</div>"]


def _panel(panel: Panel, name: str) -> list[str]:
    layout = lay_out(panel)
    y_ticks = layout.y.ticks()
    gutter = max([4, *(len(label) for _, label in y_ticks)]) + 1
    colours = _colours(panel)
    fragments = [
        f'<div class="ld-panel">{_text("ld-title", panel.title)}',
        _legend(panel, colours),
        f'<div class="ld-axes">{_text("ld-ylabel", panel.ylabel)}'
        f'<svg class="ld-plot" role="img" aria-label="{escape(name)}" ',
        f'style="--ld-gutter:{gutter}ch"><g class="ld-y">',
        "".join(_y_tick(*tick) for tick in y_ticks),
        '</g><g class="ld-x">',
        "".join(_x_tick(*tick) for tick in layout.x.ticks(_X_ROOM)),
        '</g><rect width="100%" height="100%"/><svg class="ld-curves" '
        f'viewBox="0 0 {SIDE} {SIDE}" preserveAspectRatio="none">',
    ]
    for curve, points, colour in zip(panel.curves, layout.curves, colours, strict=True):
        lines, dots = _paths(points, joined=curve.style != "points")
        for style, path in ((curve.style, lines), ("points", dots)):
            if path:
                fragments += [f'<path class="ld-{style}" stroke="{colour}" d="', path]
                fragments.append('"/>')
    return [
        *fragments,
        f"</svg></svg>{_text('ld-xlabel', panel.xlabel)}</div>",
        _text("ld-note", panel.note),
        "</div>",
    ]


def _text(css_class: str, text: str | None) -> str:
    return f'<div class="{css_class}">{escape(text)}</div>' if text else ""


def _colours(panel: Panel) -> list[str]:
    keys = [curve.label or index for index, curve in enumerate(panel.curves)]
    order = list(dict.fromkeys(keys))
    return [COLOURS[order.index(key) % len(COLOURS)] for key in keys]


def _legend(panel: Panel, colours: Sequence[str]) -> str:
    """One entry for each label. It also says if its curve has left the chart."""
    entries: dict[str, str] = {}
    for curve, colour in zip(panel.curves, colours, strict=True):
        if not curve.label or curve.label in entries:
            continue
        style = "points" if curve.x.size == 1 else curve.style
        path = "M13 5h.01" if style == "points" else "M1 5h24"
        place = out_of_view(panel, [c for c in panel.curves if c.label == curve.label])
        opening = '<span class="ld-off">' if place else "<span>"
        entries[curve.label] = (
            f'{opening}<svg aria-hidden="true"><path class="ld-{style}" '
            f'stroke="{colour}" d="{path}"/></svg>{escape(curve.label)}'
            f"{place and f' <b>({place})</b>'}</span>"
        )
    unlabelled = [curve for curve in panel.curves if not curve.label]
    for place in filter(None, (out_of_view(panel, [curve]) for curve in unlabelled)):
        entries[f" {place}"] = f'<span class="ld-off"><b>A curve is {place}</b></span>'
    return f'<div class="ld-legend">{"".join(entries.values())}</div>'


def _x_tick(position: float, label: str) -> str:
    at = f"{round(100 * position, 2):g}%"
    return (
        f'<line x1="{at}" x2="{at}" y2="100%"/>'
        f'<text x="{at}" y="100%" dy="1.3em">{label}</text>'
    )


def _y_tick(position: float, label: str) -> str:
    at = f"{round(100 * (1 - position), 2):g}%"
    return (
        f'<line y1="{at}" y2="{at}" x2="100%"/>'
        f'<text x="-6" y="{at}" dy=".35em">{label}</text>'
    )


def _paths(points: Floats, joined: bool) -> tuple[str, str]:
    """Return SVG path data for the lines, and for the points that stand alone."""
    lines, dots = [], []
    for piece in pieces((points * [1, -1] + [0, 1]) * SIDE):
        if joined and len(piece) > 1:
            corners = np.rint(thin(piece, _TOLERANCE)).astype(int)
            steps = " ".join(map(str, np.diff(corners, axis=0).ravel().tolist()))
            lines.append(f"M{corners[0, 0]} {corners[0, 1]}l{steps}")
        else:
            # A very short stroke with round ends stays round in a stretched square.
            dots += [f"M{x} {y}h.1" for x, y in np.rint(piece).astype(int).tolist()]
    return "".join(lines), "".join(dots)
