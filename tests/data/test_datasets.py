import re

import pytest

import lifedist as ld


@pytest.mark.parametrize("name", ld.datasets.names())
def test_every_data_set_is_credited(name):
    data = ld.datasets.load(name)
    assert data.unit
    assert data.description
    assert re.search(r"\(\d{4}\).*Read from.*Licence:", data.source)


@pytest.mark.parametrize(
    ("name", "group", "rate"),
    [
        ("aircondit", None, 0.00925212027756379),
        ("aircondit7", None, 0.0155945419103314),
        ("bearings", None, 0.0138464131769692),
        ("genfan", None, 3.48391592149576e-05),
        ("gehan", "6-MP", 0.0250696378830084),
        ("gehan", "control", 0.115384615384649),
        ("ifluid", "30 kV", 0.0131957773512476),
        ("ifluid", "34 kV", 0.0696429880507323),
    ],
)
def test_failures_per_unit_time_match_r(name, group, rate):
    # Exponential fits by survreg in R's survival 3.5-3.
    data = ld.datasets.load(name)
    data = data.select(group) if group else data
    assert data.event.sum() / data.time.sum() == pytest.approx(rate, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "size", "total"),
    [
        ("aarset", 50, 2284.3),
        ("bladder_cancer", 128, 1198.8),
        ("glass_fibres", 63, 94.93),
    ],
)
def test_the_stock_data_sets_are_whole(name, size, total):
    data = ld.datasets.load(name)
    assert (len(data), data.event.sum()) == (size, size)
    assert data.time.sum() == pytest.approx(total, rel=1e-12)


def test_the_cracks_lie_between_consecutive_inspections():
    data = ld.datasets.load("cracks")
    assert (len(data), data.in_interval.sum(), data.event.sum()) == (167, 94, 94)
    bounds = sorted(set(zip(data.time, data.upper, strict=True)))
    starts, ends = zip(*bounds, strict=True)
    assert (starts, ends[-1]) == ((0, *ends[:-1]), float("inf"))


@pytest.mark.parametrize("name", ["ball bearings", "../datasets", None])
def test_an_unknown_name_lists_the_known_ones(name):
    with pytest.raises(ValueError, match="'bearings'"):
        ld.datasets.load(name)
