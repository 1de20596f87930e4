"""Limits, ticks, clipping and thinning."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifedist.display.explorer import Curve, Panel
from lifedist.display.explorer.axis import Axis
from lifedist.display.explorer.geometry import pieces, thin
from lifedist.display.explorer.layout import lay_out, out_of_view
from lifedist.display.explorer.markup import frame_fragments


def placed(x, y, **options):
    return lay_out(Panel([Curve("c", x, y)], **options))


@pytest.mark.parametrize(
    ("axis", "labels"),
    [
        (Axis(0, 0.3), "0 0.05 0.1 0.15 0.2 0.25 0.3"),
        (Axis(-1.1, 1.1), "−1 −0.5 0 0.5 1"),
        (Axis(0, 4e-9), "0 10⁻⁹ 2×10⁻⁹ 3×10⁻⁹ 4×10⁻⁹"),
        (Axis(0, 2, "log"), "1 2 5 10 20 50 100"),
        (Axis(-3, 1, "log"), "0.001 0.01 0.1 1 10"),
        (Axis(-24, 0, "log"), "10⁻²⁰ 10⁻¹⁵ 10⁻¹⁰ 10⁻⁵ 10⁰"),
        (Axis(0, 0.5, "log"), "1 1.5 2 2.5 3"),
    ],
)
def test_ticks_are_round(axis, labels):
    assert [label for _, label in axis.ticks()] == labels.split()


def test_log_ticks_are_where_their_values_are():
    for position, label in Axis(0, 2, "log").ticks():
        assert position == pytest.approx(np.log10(float(label)) / 2)


@pytest.mark.parametrize("bad", [np.inf, -np.inf, np.nan])
def test_a_value_that_is_not_finite_leaves_a_gap(bad):
    layout = placed([0, 1, 2, 3, 4], [0, 1, bad, 1, 0])
    assert (layout.y.low, layout.y.high) == (0, 1.04)
    assert [len(piece) for piece in pieces(layout.curves[0])] == [2, 2]


def test_y_is_fitted_to_the_part_in_view():
    layout = placed([0, 1000], [0, 1000], xlim=(1, 2), ylim=(0, None))
    assert (layout.y.low, layout.y.high) == pytest.approx((0, 2.08))


def test_a_line_that_crosses_the_plot_keeps_its_slope():
    layout = placed([-1e3, 1e3], [-2e3, 2e3], xlim=(0, 1), ylim=(0, 1))
    (piece,) = pieces(layout.curves[0])
    np.testing.assert_allclose(piece, [[0, 0], [0.5, 1]], atol=1e-8)


@pytest.mark.parametrize(
    ("x", "y", "place"),
    [
        ([0, 1], [np.inf, 5], "above the chart"),
        ([0, 1, 2, 3], [2, 2, 0.5, 0.5], "above the chart"),
        ([0, 0.5, 1], [-1, -1, 0], "mostly below the chart"),
        (2, [0, 1], "to the right of the chart"),
        ([-5, 5], 2, "above the chart"),
        ([-5, 5], 0.5, ""),
        (0.5, [0, 1e9], ""),
        ([0, 1], 1 + 1e-15, ""),
        ([0, 1], np.nan, ""),
    ],
)
def test_where_a_curve_has_gone(x, y, place):
    panel = Panel([Curve("c", x, y)], xlim=(0, 1), ylim=(0, 1))
    assert out_of_view(panel, panel.curves) == place


def test_rounding_error_is_not_magnified():
    layout = placed([0, 1, 2], [2, 2 + 4e-16, 2])
    assert (layout.y.low, layout.y.high) == pytest.approx((1, 3))


def test_thinning_keeps_the_shape():
    x = np.linspace(0, 4000, 2000)
    y = 500 * np.sin(x / 600) + 900 * (x > 1234)
    kept = thin(np.column_stack([x, y]), 1.5)
    assert len(kept) < 100
    assert np.abs(np.interp(x, *kept.T) - y).max() < 1.5 * np.sqrt(2)


@settings(max_examples=400)
@given(
    st.lists(st.tuples(st.floats(), st.floats()), max_size=6),
    st.sampled_from(["linear", "log"]),
    st.sampled_from([None, (0.5, 2), (0.5, None), (None, 2)]),
    st.sampled_from([None, (0.5, 2), (0.5, None), (None, 2)]),
    st.sampled_from(["solid", "points"]),
)
def test_any_values_are_drawn_inside_the_axes(points, scale, xlim, ylim, style):
    x, y = np.reshape(points, (-1, 2)).T
    options = {"xlim": xlim, "ylim": ylim, "xscale": scale, "yscale": scale}
    panel = Panel([Curve("c", x, y, style)], **options)
    layout = lay_out(panel)
    assert not (np.abs(layout.curves[0] - 0.5) > 0.5001).any()
    assert len(layout.x.ticks()) >= 2
    assert len(layout.y.ticks()) >= 2
    assert not re.search("nan|inf", "".join(frame_fragments([panel], "d")))
