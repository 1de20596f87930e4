import numpy as np
import pytest
from scipy import stats

import lifedist as ld
from benchmarks.report import LAWS, observe
from lifedist.nonparametric import turns
from lifedist.nonparametric.turns import hazard_turns


def names(data):
    return [turn.name for turn in hazard_turns(data)]


def names_in_samples(law, kind, count):
    rng = np.random.default_rng(0)
    return [names(observe(kind, LAWS[law], 100, rng)) for _ in range(count)]


def test_a_bathtub_is_named_and_its_trough_is_where_the_law_has_it():
    life = LAWS["bathtub"].rvs(2000, np.random.default_rng(0))
    (turn,) = hazard_turns(life)
    ages = np.arange(1, 1000)
    lowest = ages[LAWS["bathtub"].parts[0].hazard(ages).argmin()]
    assert turn.name == "bathtub" and turn.start < lowest < turn.stop < 3 * lowest
    found = 50 * np.ceil(life / 50)
    assert names(ld.Lifetimes(found - 50, upper=found)) == names(found) == ["bathtub"]


def test_a_mixture_has_its_hump_and_then_its_trough():
    hump, trough = hazard_turns(LAWS["mixture"].rvs(1000, np.random.default_rng(0)))
    assert (hump.name, trough.name) == ("hump", "bathtub")
    ages, parts = np.arange(1, 600), LAWS["mixture"].parts
    hazard = sum(one.pdf(ages) for one in parts) / sum(one.sf(ages) for one in parts)
    assert hump.start < ages[hazard[:250].argmax()] < hump.stop < 250
    assert 150 < trough.start < ages[150 + hazard[150:].argmin()] < trough.stop


def test_a_long_quiet_after_the_last_failure_is_a_fall():
    life = ld.Weibull(3, 100).ppf(np.arange(0.5, 20) / 40)
    assert names(ld.Lifetimes([*life, *[90] * 200], np.arange(220) < 20)) == []
    assert names(ld.Lifetimes([*life, *[900] * 200], np.arange(220) < 20)) == ["hump"]


@pytest.mark.slow
def test_most_bathtubs_of_100_are_named():
    assert names_in_samples("bathtub", "complete", 100).count(["bathtub"]) >= 60


@pytest.mark.slow
def test_a_mixture_is_seldom_taken_for_a_plain_bathtub():
    found = names_in_samples("mixture", "complete", 100)
    assert found.count(["bathtub"]) <= 10 and found.count(["hump", "bathtub"]) >= 30


@pytest.mark.slow
@pytest.mark.parametrize("law", ["exponential", "Weibull", "flat, then wear"])
@pytest.mark.parametrize("kind", ["complete", "late entry"])
def test_a_monotone_hazard_seldom_gets_a_turn(law, kind):
    named = sum(map(bool, names_in_samples(law, kind, 150)))
    assert named <= stats.binom.ppf(0.99, 150, 0.05)


def test_the_scores_are_standard_normal_for_a_constant_hazard():
    scores = turns._simulated_scores(30)
    assert abs(scores.mean(axis=1)).max() < 0.1
    assert abs(scores.std(axis=1) - 1).max() < 0.1


def test_overlapping_intervals_name_no_turn():
    life = LAWS["bathtub"].rvs(500, np.random.default_rng(0))
    assert names(ld.Lifetimes(life / 2, upper=life * 2)) == []


@pytest.mark.parametrize("rounded", [np.round, np.ceil])
@pytest.mark.parametrize("shape", [0.6, 1, 2])
def test_rounding_makes_no_turn_in_a_large_sample(shape, rounded):
    life = rounded(ld.Weibull(shape, 10).rvs(50_000, rng=2))
    assert names(life[life > 0]) == []


def test_no_two_turns_share_an_age():
    rng, pairs = np.random.default_rng(0), 0
    for _ in range(60):
        found = hazard_turns(LAWS["mixture"].rvs(70, rng))
        ends = [age for turn in found for age in (turn.start, turn.stop)]
        assert ends == sorted(ends) and all(turn.start < turn.stop for turn in found)
        pairs += len(found) > 1
    assert pairs > 10
