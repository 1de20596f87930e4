"""``censor`` and ``failures`` in ``simulate`` and ``power_study``."""

import tracemalloc

import numpy as np
import pytest
from scipy import stats

import lifedist as ld
from lifedist._stopping import _withdraw

UNIT = ld.Exponential(1)
RULES = [
    {"censor": ld.Exponential(0.7)},
    {"censor": 0.8},
    {"failures": 4},
    {"censor": 0.8, "failures": 4},
    {"censor": ld.Weibull(2), "failures": 4},
]


def observed(dist, n, reps, **options):
    both = ld.simulate(lambda t, e: np.stack([t, e], 1), dist, n, reps, **options)
    return both[:, 0], both[:, 1] == 1


def by_hand(lives, ends, failures):
    units = sorted(zip(np.minimum(lives, ends), lives <= ends, strict=True))
    seen = [time for time, failed in units if failed]
    stop = seen[failures - 1] if len(seen) >= failures else np.inf
    return [(min(time, stop), failed and time <= stop) for time, failed in units]


@pytest.mark.parametrize("rule", RULES, ids=str)
def test_every_rule_matches_a_test_run_unit_by_unit(rule):
    law, n, reps, rng = ld.Gamma(2, 2), 7, 4000, np.random.default_rng(0)
    censor = rule.get("censor", np.inf)
    ends = (
        np.full((reps, n), censor)
        if np.isscalar(censor)
        else censor.rvs((reps, n), rng)
    )
    rows = zip(law.rvs((reps, n), rng), ends, strict=True)
    expected = np.array([by_hand(*row, rule.get("failures", n)) for row in rows])
    time, event = observed(law, n, reps, rng=1, **rule)
    assert np.all(np.diff(time) >= 0)
    for i in range(n):
        signed = time[:, i] * (2 * event[:, i] - 1)
        theirs = expected[:, i, 0] * (2 * expected[:, i, 1] - 1)
        assert stats.ks_2samp(signed, theirs).pvalue > 1e-3


@pytest.mark.parametrize("scale", [1, 1e-300, 1e300])
def test_sorting_with_the_flags_loses_no_bit(scale):
    lives, ends = scale * np.random.default_rng(0).exponential(size=(2, 50, 9))
    lives[:, 0], ends[:, 1], ends[:, 2] = 0, np.inf, lives[:, 2]
    rows = zip(lives, ends, strict=True)
    expected = np.array([by_hand(*row, failures=99) for row in rows])
    event = _withdraw(lives, ends)
    assert np.array_equal(np.stack([lives, event], axis=2), expected)


def test_workers_do_not_change_a_bit():
    one, two = (observed(UNIT, 100, 3000, rng=1, workers=k, **RULES[4]) for k in (1, 2))
    assert np.array_equal(one, two)


def test_memory_is_bounded():
    tracemalloc.start()
    ld.simulate(lambda t, e: e[:, 0], UNIT, 200, 50_000, rng=0, **RULES[4])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10e6


def test_each_population_may_have_its_own_rule():
    def counts(x, x_failed, y, y_failed):
        return np.column_stack([x_failed.sum(axis=1), y_failed.sum(axis=1)])

    found = ld.simulate(counts, (UNIT, UNIT), (5, 9), 50, failures=(2, None))
    assert np.all(found == [2, 9])


def total(time, event):
    return time.sum(axis=1)


def test_the_power_of_total_time_at_the_rth_failure_is_that_of_a_gamma():
    study = ld.power_study(
        {"total": total},
        {"longer": ld.Exponential(0.5)},
        [8, 20],
        null=UNIT,
        failures=lambda n: n // 2,
        rng=1,
    )
    for n in (8, 20):
        cut = stats.gamma(n // 2).isf(0.05)
        assert study.critical["total", n].agrees_with(cut)
        assert study.power["total", "longer", n].agrees_with(
            stats.gamma(n // 2).sf(cut / 2)
        )
    assert "failure 4 of 8, 10 of 20" in repr(study)


@pytest.mark.parametrize(("censor", "chance"), [(np.log(2), 0.75), (UNIT, 2 / 3)])
def test_the_power_of_the_number_of_failures_is_binomial(censor, chance):
    study = ld.power_study(
        {"count": lambda time, event: event.sum(axis=1)},
        {"shorter": ld.Exponential(2)},
        10,
        censor=censor,
        critical={"count": 7},
        rng=1,
    )
    assert study.size["count", 10].agrees_with(stats.binom(10, 0.5).sf(7))
    assert study.power["count", "shorter", 10].agrees_with(
        stats.binom(10, chance).sf(7)
    )
    assert f"for {UNIT!r} alone" in " ".join(repr(study).split())


def mean_life(time, event):
    with np.errstate(divide="ignore"):
        return time.sum(axis=1) / event.sum(axis=1)


@pytest.mark.parametrize(
    ("statistic", "options", "message"),
    [
        (total, {"failures": 6}, "more than the 5 units"),
        (total, {"failures": 0}, "failures must be a whole number"),
        (total, {"censor": -1}, "censor must be positive"),
        (total, {"censor": "2"}, "censor must be a single real number"),
        (total, {"censor": ld.Weibull}, "a law with its parameters"),
        (lambda rows: rows[:, 0], {"censor": 1}, r"\(time, event\)"),
    ],
)
def test_bad_input_is_named(statistic, options, message):
    with pytest.raises(ValueError, match=message):
        ld.simulate(statistic, UNIT, 5, 10, **options)
    with pytest.raises(ValueError, match=message):
        ld.power_study({"T": statistic}, {}, 5, null=UNIT, **options)


def test_a_study_names_what_is_wrong_with_its_statistic():
    with pytest.raises(ValueError, match="of which 0 are failures"):
        ld.power_study({"T": mean_life}, {}, 5, null=UNIT, censor=0.1)
    with pytest.raises(ValueError, match="depends on the unit"):
        ld.power_study({"T": mean_life}, {}, 5, failures=3)
