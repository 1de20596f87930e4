"""The standard plots. Each draws on the axes it is given, or on new ones."""

from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator
from numpy.typing import ArrayLike, NDArray

from lifedist._numerics import Array
from lifedist.display.style import GREY
from lifedist.distributions.base import Distribution, check_distribution
from lifedist.nonparametric import hazard_estimate, survival_estimate, survival_limits
from lifedist.nonparametric.risk import time_on_test
from lifedist.samples import (
    Lifetimes,
    check_censored,
    check_lifetimes,
    check_numbers,
    check_parameter,
)
from lifedist.simulation import Estimate

Item = Distribution | Lifetimes | ArrayLike
Items = Item | Mapping[str, Item]

_PAPER_SHARES = np.array(
    [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.25, 0.5, 0.9, 0.999]
)


def plot_hazard(
    dists: Distribution | Lifetimes | Mapping[str, Distribution | Lifetimes],
    *,
    upto: float | None = None,
    unit: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Plot the hazard of a distribution, or of each in a ``{label: dist}`` mapping.

    Time runs to ``upto``; by default, until 99% have failed. ``Lifetimes`` are shown
    as failures over running time on stretches of age, each with a 95% interval.
    """
    items = {
        label: item
        if isinstance(item, Lifetimes)
        else check_distribution(item, "dists")
        for label, item in _labelled(dists).items()
    }
    unit, x = _unit(items, unit), _time_axis(list(items.values()), upto)
    ax = ax or plt.subplots()[1]
    for label, item in items.items():
        if isinstance(item, Lifetimes):
            _draw_hazard(ax, item, label)
        else:
            ax.plot(x, item.hazard(x), label=label)
    ax.set_xlim(0, x[-1])
    if ax.get_yscale() == "linear":
        ax.set_ylim(bottom=0)
    else:
        label_plainly(ax.yaxis)
    return _finish(ax, _time_label(unit), f"hazard (1/{unit})" if unit else "hazard")


def plot_density(
    dists: Distribution | Mapping[str, Distribution],
    *,
    upto: float | None = None,
    unit: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Plot the densities of distributions, as ``plot_hazard`` plots hazards."""
    checked = {k: check_distribution(v, "dists") for k, v in _labelled(dists).items()}
    x = _time_axis(list(checked.values()), upto)
    ax = ax or plt.subplots()[1]
    for label, dist in checked.items():
        ax.plot(x, dist.pdf(x), label=label)
    ax.set_xlim(0, x[-1])
    ax.set_ylim(bottom=0)
    return _finish(ax, _time_label(unit), "density")


def plot_survival(
    items: Items,
    *,
    upto: float | None = None,
    unit: str = "",
    band: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Plot survival curves: smooth for a distribution, in steps for a sample.

    ``items`` is one of these, or a ``{label: item}`` mapping. A sample is shown
    by its Kaplan-Meier estimate, with a tick at each censored time and, with
    ``band``, pointwise 95% intervals. Inspections are shown by Turnbull's estimate,
    which slopes where the data do not say when the fall came. With late entry the
    curve is for units that reached the first entry age. The unit is taken from a
    ``Lifetimes`` if it is not given.
    """
    checked = {label: _checked(item) for label, item in _labelled(items).items()}
    unit = _unit(checked, unit)
    x = _time_axis(list(checked.values()), upto)
    ax = ax or plt.subplots()[1]
    for label, item in checked.items():
        if isinstance(item, Distribution):
            ax.plot(x, item.sf(x), label=label)
        else:
            _draw_estimate(ax, item, label, band)
    ax.set(xlim=(0, x[-1]), ylim=(0, 1.02))
    return _finish(ax, _time_label(unit), "share surviving")


def plot_probability(items: Items, *, unit: str = "", ax: Axes | None = None) -> Axes:
    """Plot the share failed on Weibull paper, where a Weibull law is a straight line.

    The axes are log x and log H(x), so the slope is the Weibull shape. A sample has a
    point halfway up each step of its Kaplan-Meier estimate, or at the top of each step
    of Turnbull's. ``items`` is as in ``plot_survival``.
    """
    checked = {label: _checked(item) for label, item in _labelled(items).items()}
    points = {
        label: _probability_points(item)
        for label, item in checked.items()
        if isinstance(item, Lifetimes)
    }
    laws = [item for item in checked.values() if isinstance(item, Distribution)]
    ages = [x for x, _ in points.values()] or [law.ppf([0.01, 0.99]) for law in laws]
    heights = np.concatenate([H for _, H in points.values()] or [np.array([0.01, 4.6])])
    x = np.geomspace(min(map(np.min, ages)) / 1.2, max(map(np.max, ages)) * 1.2, 200)
    ax = ax or plt.subplots(figsize=(4.2, 3.8))[1]
    ax.set(xscale="log", yscale="log", xlim=x[[0, -1]])
    ax.set_ylim(heights.min() / 2, heights.max() * 2)
    for label, item in checked.items():
        if isinstance(item, Distribution):
            ax.plot(x, item.cumhazard(x), label=label)
        else:
            ax.plot(*points[label], marker="o", linestyle="", markersize=3, label=label)
    ticks = -np.log1p(-_PAPER_SHARES)
    low, high = ax.get_ylim()
    shown = (low <= ticks) & (ticks <= high)
    ax.set_yticks(ticks[shown], [f"{100 * share:g}%" for share in _PAPER_SHARES[shown]])
    ax.yaxis.set_minor_locator(NullLocator())
    label_plainly(ax.xaxis)
    return _finish(ax, _time_label(_unit(checked, unit)), "share failed")


def plot_ttt(items: Items, *, ax: Axes | None = None) -> Axes:
    """Plot the scaled total time on test of distributions or samples.

    An exponential follows the diagonal. An increasing hazard arches above it. With
    censoring, both axes run up to the last failure: the plot then covers only the
    ages that were seen, but an exponential still follows the diagonal. So it does with
    late entry. Failures known only to an interval are refused.
    """
    checked = {label: _checked(item) for label, item in _labelled(items).items()}
    ax = ax or plt.subplots(figsize=(4.2, 3.8))[1]
    ax.plot([0, 1], [0, 1], color=GREY, linestyle=":", linewidth=1, label="no ageing")
    for label, item in checked.items():
        if isinstance(item, Distribution):
            q = (1 - np.cos(np.linspace(0, np.pi, 81))) / 2  # dense where it is steep
            ax.plot(q, item.ttt(q), label=label)
        else:
            used = _time_on_test(item)
            marker = "o" if len(used) <= 41 else ""
            ax.plot(np.linspace(0, 1, len(used)), used, marker=marker, label=label)
    ax.set(xlim=(0, 1.01), ylim=(0, 1.02))
    return _finish(ax, "share failed", "share of total time on test")


def plot_power(
    x: ArrayLike,
    powers: Mapping[str, Sequence[Estimate] | ArrayLike],
    *,
    xlabel: str = "sample size n",
    level: float = 0.05,
    ax: Axes | None = None,
) -> Axes:
    """Plot ``{label: powers}`` against ``x``, with a line at the test's level.

    An ``Estimate`` gets a bar of two standard errors either side.
    """
    points = check_numbers(x, "x")
    level = check_parameter(level, "level", below=1)
    ax = ax or plt.subplots()[1]
    for label, curve in _labelled(powers).items():
        values = list(np.ravel(curve))
        if len(values) != len(points):
            raise ValueError(
                f"powers[{label!r}] has {len(values)} values, but x has {len(points)}"
            )
        if all(isinstance(value, Estimate) for value in values):
            heights, errors = np.array([(e.value, e.error) for e in values]).T
            ax.errorbar(points, heights, 2 * errors, marker="o", capsize=2, label=label)
        else:
            ax.plot(points, check_numbers(values, f"powers[{label!r}]"), label=label)
    ax.axhline(level, color=GREY, linestyle=":", linewidth=1, label=f"level {level:g}")
    return _finish(ax, xlabel, "probability of rejection")


def _unit(items: Mapping[str, Any], given: str) -> str:
    units = {v.unit for v in items.values() if isinstance(v, Lifetimes)} - {""}
    if len(units) > 1:
        raise ValueError(f"the samples are in different units: {sorted(units)}")
    return given or "".join(units)


def _labelled(items: Any) -> dict[str, Any]:
    if not isinstance(items, Mapping):
        return {repr(items) if isinstance(items, Distribution) else "data": items}
    if not items:
        raise ValueError("there is nothing to plot: the mapping is empty")
    return {literal(str(label)): item for label, item in items.items()}


def literal(text: str) -> str:
    """Stop Matplotlib reading $ as maths, or a leading _ as "hide this label"."""
    return ("\u200b" if text.startswith("_") else "") + text.replace("$", r"\$")


def _checked(item: Item) -> Distribution | Lifetimes:
    if isinstance(item, Distribution):
        return item
    return check_lifetimes(item, purpose="this plot")


def kaplan_meier(data: Lifetimes) -> Any:
    """SciPy's estimate of the survival function, for right-censored lifetimes."""
    from scipy import stats  # slow to import, and no plot needs it

    time, event = check_censored(data, purpose="SciPy's estimate")
    return stats.ecdf(stats.CensoredData.right_censored(time, ~event)).sf


def _draw_estimate(ax: Axes, data: Lifetimes, label: str, band: bool) -> None:
    sf = survival_estimate(data)
    shown = _visible(len(sf.quantiles))
    start = data.entry.min()
    x, y = np.append(start, sf.quantiles[shown]), np.append(1, sf.probabilities[shown])
    if data.has_intervals:
        corners = np.column_stack([x, np.append(sf.starts[shown], _last_age(data))])
        (line,) = ax.plot(corners.ravel(), np.repeat(y, 2), label=label)
    else:
        (line,) = ax.step(x, y, where="post", label=label)
        ticks = np.unique(data.time[~data.event])
        if 0 < len(ticks) <= 200:
            colour = line.get_color()
            ax.plot(ticks, sf.evaluate(ticks), "|", color=colour, markersize=7)
    if band:
        knots = np.unique(np.concatenate([[start], data.time, data.upper[data.event]]))
        knots = knots[_visible(len(knots))]
        low, high = survival_limits(data, knots[:-1] + np.diff(knots) / 2)
        ax.fill_between(
            np.repeat(knots, 2)[1:-1],
            np.repeat(low, 2),
            np.repeat(high, 2),
            color=line.get_color(),
            alpha=0.15,
            linewidth=0,
        )


def _draw_hazard(ax: Axes, data: Lifetimes, label: str) -> None:
    found = hazard_estimate(data)
    x = np.repeat(found.edges, 2)[1:-1]
    (line,) = ax.plot(x, np.repeat(found.rates, 2), label=label)
    if found.counted:
        low, high = np.repeat(found.limits(), 2, axis=1)
        ax.fill_between(x, low, high, color=line.get_color(), alpha=0.15, linewidth=0)


def _probability_points(data: Lifetimes) -> tuple[Array, Array]:
    """The ages of the falls in a sample's survival curve, and H at each."""
    sf = survival_estimate(data)
    before, after = np.append(1, sf.probabilities[:-1]), sf.probabilities
    surviving = after if data.has_intervals else (before + after) / 2
    falls = np.flatnonzero((after < before) & (surviving > 0) & (sf.quantiles > 0))
    if not len(falls):
        raise ValueError("a probability plot needs a failure after time 0")
    # Thin the middle of a large sample, and keep its tails.
    keep = np.r_[falls[:200], falls[_visible(len(falls))], falls[-200:]]
    keep = np.unique(keep)
    return sf.quantiles[keep], -np.log(surviving[keep])


def _visible(count: int) -> NDArray[np.intp]:
    """Positions of at most 2,000 steps: more cannot be seen, and are slow to draw."""
    return np.linspace(0, count - 1, min(count, 2000)).round().astype(np.intp)


def _last_age(data: Lifetimes) -> float:
    return float(np.where(data.event, data.upper, data.time).max())


def _time_on_test(data: Lifetimes) -> Array:
    """The running time of all units up to each failure, as a share of the last."""
    if data.has_intervals:
        raise ValueError(
            "a total time on test plot needs the age of each failure, but some are "
            "left- or interval-censored: plot_survival can show them"
        )
    unit = data.time.max()  # so that the sums cannot overflow
    scaled = Lifetimes(data.time / unit, data.event, entry=data.entry / unit)
    total = time_on_test(scaled, np.sort(scaled.time[scaled.event]))
    if not total.any():
        raise ValueError("a total time on test plot needs a failure after time 0")
    return np.append(0, total / total[-1])


def _time_axis(items: Sequence[Distribution | Lifetimes], upto: float | None) -> Array:
    if upto is None:
        samples = [1.05 * _last_age(i) for i in items if isinstance(i, Lifetimes)]
        laws = [i.ppf(0.99) for i in items if isinstance(i, Distribution)]
        upto = float(np.max(samples or laws))
    return np.linspace(0, check_parameter(upto, "upto"), 400)


def label_plainly(axis: Axis) -> None:
    """Give a logarithmic axis a few ticks, written as ordinary numbers."""
    decades = np.ptp(np.log10(axis.get_view_interval()))
    if decades < 0.8:
        axis.set_major_locator(MaxNLocator(4))
    else:
        subs = (1, 2, 5) if decades < 2 else (1,)
        axis.set_major_locator(LogLocator(subs=subs, numticks=6))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(NullLocator())


def _time_label(unit: str) -> str:
    return f"time ({unit})" if unit else "time"


def _finish(ax: Axes, xlabel: str, ylabel: str) -> Axes:
    ax.set(xlabel=literal(xlabel), ylabel=literal(ylabel))
    ax.legend()
    return ax
