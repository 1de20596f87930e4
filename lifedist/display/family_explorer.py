"""An explorer for any family, with a slider for each parameter."""

from typing import Any

import numpy as np

from lifedist.display.explorer import Curve, Panel, Slider, explore
from lifedist.distributions import Distribution
from lifedist.distributions.parametric import parameter_ranges
from lifedist.distributions.ranges import Declared, as_range, check_in_range

# Fewer positions for more sliders: a built page holds a drawing of each combination.
_FACTORS = {
    1: [0.125, 0.25, 0.5, 0.75, 1, 1.5, 2, 4, 8],
    2: [0.25, 0.5, 0.75, 1, 1.5, 2, 4],
    3: [0.25, 0.5, 1, 2, 4],
}
_FEWEST = [0.5, 1, 2]


def explore_family(family: type[Distribution], /, **params: Any) -> Any:
    """Show a family's hazard, density and survival function, with sliders.

    Give each parameter a value, around which its slider is laid out, or a list of
    the slider's values. A range with two ends is covered from end to end. The first
    member stays as a dashed line, and the axes stay as they are, so that what moves is
    the law.

    Examples
    --------
    >>> from lifedist import Weibull
    >>> explore_family(Weibull, shape=[0.5, 1, 2, 4], scale=10)
    <Explorer: The hazard, density and survival function of the family Weibull>
    """
    ranges = parameter_ranges(family)
    given = {
        name if name in ranges else name.removesuffix("_"): value  # lambda_
        for name, value in params.items()
    }
    if not given or not given.keys() <= ranges.keys():
        raise ValueError(
            f"give values to the parameters of {family.__name__}, which are "
            f"{', '.join(ranges) or 'none'}, and not to {', '.join(params) or 'none'}"
        )
    factors = _FACTORS.get(len(given), _FEWEST)
    sliders = {
        name: _slider(name, given[name], ranges[name], factors) for name in given
    }
    first = family(**{name: s.values[s.start_index] for name, s in sliders.items()})
    # A heavy tail would leave the failures squeezed against the axis.
    last = 1.5 * min(float(first.ppf(0.99)), 6 * first.median())
    ages = last * np.linspace(0.03, 1, 80) ** 1.5
    starts = {
        "hazard h(x)": ("hazard", first.hazard(ages)),
        "density f(x)": ("pdf", first.pdf(ages)),
        "survival S(x)": ("sf", first.sf(ages)),
    }

    def draw(**positions: float) -> list[Panel]:
        values = dict(zip(sliders, map(positions.get, keys), strict=True))
        try:
            law, note = family(**values), None
        except ValueError as error:
            law, note = None, str(error)
        panels = []
        for label, (method, start) in starts.items():
            curves = [Curve("at the start", ages, start, style="dashed")]
            if law is not None:
                curves.append(Curve("this member", ages, getattr(law, method)(ages)))
            ylim = (0, 1 if method == "sf" else _top(start))
            panels.append(
                Panel(curves, "age x", label, xlim=(0, last), ylim=ylim, note=note)
            )
            note = None
        return panels

    # A parameter's own name may be no keyword, or one that explore has taken.
    keys = [f"parameter_{position}" for position in range(len(sliders))]
    return explore(
        draw,
        description="The hazard, density and survival function of the family "
        + family.__name__,
        **dict(zip(keys, sliders.values(), strict=True)),
    )


def _slider(name: str, value: Any, kind: Declared, factors: list[float]) -> Slider:
    if np.ndim(value) > 0:
        values = list(value)
        return Slider(name, values, start=values[len(values) // 2] if values else None)
    centre = check_in_range(value, name, kind)
    low, high, _ = as_range(kind)
    if np.isfinite(low) and np.isfinite(high):
        digits = 2 - int(np.floor(np.log10(high - low)))
        inner = np.linspace(low, high, len(factors))[1:-1].round(digits)
        values = [low, *inner, high]
    elif np.isfinite(low) or np.isfinite(high):
        end, side = (low, 1) if np.isfinite(low) else (high, -1)
        distance = abs(centre - end) or 1
        values = [end + side * _short(distance * factor) for factor in factors]
        if kind != "positive":
            values[0] = end
    else:
        step, middle = (abs(centre) or 1) / 2, len(factors) // 2
        values = [_short(centre + step * (i - middle)) for i in range(len(factors))]
    values = sorted(map(float, values))
    nearest = int(np.argmin(abs(np.array(values) - centre)))
    values[nearest] = centre
    return Slider(name, values, start=centre)


def _short(value: float) -> float:
    return float(f"{value:.3g}")


def _top(curve: np.ndarray) -> float:
    """Room for the curve to grow, whatever it does at its two ends."""
    body = curve[8:60]
    return 2 * float(body[np.isfinite(body)].max(initial=0)) or 1.0
