import io
import math

import numpy as np
import pytest
from scipy import stats

import lifedist as ld
from lifedist.analysis import analyse
from lifedist.analysis.answers import on_families, preface
from lifedist.analysis.cautions import cautions
from lifedist.analysis.columns import is_outcome
from lifedist.analysis.groups import compare

STRESS = np.repeat([120.0, 150.0, 180.0], 8)
LIFE = np.outer([9000, 700, 60], ld.Weibull(3).ppf(np.arange(0.5, 8) / 8)).ravel()


def test_stress_levels_are_analysed_apart():
    found = analyse(ld.Lifetimes(LIFE, unused={"Celsius": STRESS, "rig": [*"ab"] * 12}))
    assert list(found.parts) == ["Celsius = 120", "Celsius = 150", "Celsius = 180"]
    assert found.fits["Weibull"].params["shape"] < 1
    for part in found.parts.values():
        assert part.fits["Weibull"].params["shape"] == pytest.approx(3.3, abs=0.1)


def test_a_clean_split_of_a_few_units_gets_its_exact_p_value():
    life = np.array([1, 2, 3, 11, 12, 13, 101, 102, 103])
    found = analyse(ld.Lifetimes(life, unused={"volts": np.repeat([9.0, 7, 5], 3)}))
    orders, ways = 6, math.comb(9, 3) * math.comb(6, 3)
    assert found.split.pvalue == pytest.approx(orders / ways, abs=0.002)
    assert len(found.parts) == 3


def test_a_split_that_so_few_units_cannot_prove_is_the_first_caution():
    life = np.array([1, 2, 3, 4, 101, 102, 103, 104])
    found = analyse(ld.Lifetimes(life, unused={"volts": np.repeat([9.0, 5], 4)}))
    assert found.parts == {} and "'volts' may split" in next(cautions(found))


def test_an_idle_column_seldom_splits_a_small_sample():
    samples = ld.Weibull(2).rvs((400, 12), rng=0)
    rig = {"rig": [*"abc"] * 4}
    alarms = sum(len(analyse(ld.Lifetimes(x, unused=rig)).splits) for x in samples)
    assert alarms <= stats.binom.ppf(0.99, 400, 0.01)


@pytest.mark.parametrize(("levels", "each"), [(30, 2), (6, 2)])
def test_sorted_levels_are_taken_neither_for_row_numbers_nor_for_ranks(levels, each):
    level = np.repeat(np.arange(levels, dtype=float), each)
    life = np.random.default_rng(0).uniform(1, 2, len(level)) / 1e4 ** (level / levels)
    assert analyse(ld.Lifetimes(life, unused={"step": level})).splits


def test_levels_are_reported_in_the_weibull_family_unless_it_fails():
    two_clusters = np.append(np.linspace(1, 1.1, 10), np.linspace(5, 5.5, 10))
    life = np.append(LIFE[:16], two_clusters)
    found = analyse(ld.Lifetimes(life, group=[*"a" * 8, *"b" * 8, *"c" * 20]), rng=0)
    first, _, last = found.brief_parts.values()
    assert first.checks == {"Weibull": found.parts["a"].checks["Weibull"]}
    assert "those tried, the Weibull and lognormal" in on_families(last)


def test_inspections_are_split_too():
    found_at = 2 ** np.ceil(np.log2(LIFE))
    data = ld.Lifetimes(found_at / 2, upper=found_at, unused={"Celsius": STRESS})
    assert len(analyse(data).parts) == 3


def test_a_level_with_no_failures_and_a_blank_are_levels():
    stress = np.where(STRESS == 150, np.nan, STRESS)
    data = ld.Lifetimes(np.minimum(LIFE, 2000), LIFE < 2000, unused={"C": stress})
    assert list(analyse(data).parts) == ["C = 120", "C = (blank)", "C = 180"]


def test_levels_are_crossed_with_groups_but_a_copy_of_the_groups_is_no_split():
    crossed = ld.Lifetimes(LIFE, group=[*"ab"] * 12, unused={"C": STRESS})
    assert "b, C = 150" in analyse(crossed).parts
    copied = ld.Lifetimes(LIFE, group=STRESS, unused={"K": STRESS + 273})
    assert analyse(copied).splits == []


def test_many_groups_are_analysed_apart_if_they_differ():
    labels = np.repeat(np.arange(8), 6)
    life = ld.Weibull(3).rvs(48, rng=0)
    assert len(analyse(ld.Lifetimes(life * 5.0**labels, group=labels)).parts) == 8
    assert analyse(ld.Lifetimes(life, group=labels)).parts == {}


def test_a_column_with_many_values_is_named_but_not_split_on():
    rng = np.random.default_rng(0)
    load = rng.uniform(1, 3, 90)
    found = analyse(ld.Lifetimes(rng.weibull(3, 90) / load**3, unused={"load": load}))
    assert found.parts == {}
    assert "goes with 'load'" in next(preface(found))


def test_row_numbers_ranks_and_causes_of_failure_split_nothing():
    life = np.sort(LIFE)
    cause = np.repeat(["crack", "wear", "none"], 8)
    columns = {"row": np.arange(24.0), "log": np.log(life), "ended by": cause}
    columns["surviving"] = np.linspace(1, 0, 24).round(2)
    data = ld.Lifetimes(life, cause != "none", unused=columns)
    assert analyse(data).splits == []
    assert is_outcome(data, "ended by")
    assert analyse(ld.Lifetimes(life, unused={"Failure mode": cause})).splits == []


DAYS = np.ceil(ld.Exponential(1 / 1000).rvs(150, rng=0))
ROWS = np.arange(1.0, 151)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("Failure year", 2015 + DAYS // 365),
        ("FailureYear", 2015 + (DAYS + ROWS * 97 % 700) // 365),
        ("Year", 2015 + (DAYS + ROWS * 97 % 365) // 365),
        ("q", DAYS // 900),
        ("q", -(DAYS // 400)),
        ("q", DAYS // 30),
        ("class", np.where(DAYS < 500, "short", "long")),
        ("age band", np.array([f"{day // 200:.0f} up" for day in DAYS])),
    ],
)
def test_a_function_of_the_time_splits_nothing(name, values):
    found = analyse(ld.Lifetimes(DAYS, unused={name: values}))
    assert found.suspects == [] and found.parts == {}


@pytest.mark.parametrize("rounding", [np.floor, np.round, np.ceil])
@pytest.mark.parametrize("shape", [1, 3])
def test_bands_of_one_width_split_no_small_sample(rounding, shape):
    for life in ld.Weibull(shape).rvs((40, 20), rng=0):
        band = rounding(life / 0.3)
        assert analyse(ld.Lifetimes(life, unused={"q": band})).suspects == []
        grouped = ld.Lifetimes(life, group=band, columns={"group": "class"})
        assert analyse(grouped).parts == {}


def test_groups_that_the_reader_found_may_be_bands_of_age():
    data = ld.Lifetimes(DAYS, group=DAYS < 500, columns={"group": "age group"})
    assert analyse(data).parts == {}
    assert "only sort the units" in next(preface(analyse(data)))


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("k", ROWS),
        ("k", ROWS[::-1]),
        ("k", np.cumsum(ROWS % 4 + 1)),
        ("k", ROWS + np.tile([1, -1], 75)),
        ("k", (ROWS - 1) % 75),
        ("SerialNo", 7 * (ROWS + np.tile([1, -1], 75))),
    ],
)
def test_a_row_number_is_no_threat_to_the_whole_or_to_a_part(name, values):
    order = np.argsort(DAYS * np.random.default_rng(0).uniform(0.5, 2, 150))
    data = ld.Lifetimes(DAYS[order], group=ROWS % 5 < 2, unused={name: values})
    found = analyse(data)
    assert [one.suspects for one in [found, *found.parts.values()]] == [[], [], []]


@pytest.mark.parametrize(
    "setting", [{"ignore": "C"}, {"ignore": True}, {"group": False}]
)
def test_a_column_that_was_set_aside_is_not_split_on(setting):
    text = "hours,C\n" + "".join(
        f"{x},{c}\n" for x, c in zip(LIFE, STRESS, strict=True)
    )
    data = ld.read_lifetimes(io.StringIO(text), time="hours", **setting)
    assert "C" in data.unused and analyse(data).suspects == []


def test_cohorts_that_were_only_watched_for_longer_seldom_split():
    rng, year = np.random.default_rng(0), np.repeat([1.0, 2, 3, 9], [100, 100, 100, 20])
    alarms = 0
    for life in ld.Weibull(2, 10).rvs((200, 320), rng):
        data = ld.Lifetimes(np.minimum(life, year), life <= year, unused={"age": year})
        alarms += len(analyse(data).splits)
    assert alarms <= 7


def test_the_log_rank_test_agrees_with_scipy():
    trial = ld.datasets.load("gehan")
    groups = [trial.select(name) for name in trial.groups]
    theirs = [stats.CensoredData.right_censored(g.time, ~g.event) for g in groups]
    assert compare(*groups, rng=0)[0] == pytest.approx(stats.logrank(*theirs).pvalue)
