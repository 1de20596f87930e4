import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import lifedist as ld
from benchmarks.report import LAWS, observe
from lifedist import display as show
from lifedist.analysis import analyse, answers
from lifedist.analysis.cautions import cautions
from lifedist.analysis.rounded import readings
from lifedist.analysis.trend import from_time_on_test


def typical(law, n):
    return law.ppf(np.arange(0.5, n) / n)


def words(found):
    return " ".join(str(found).split())


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["complete", "censored"])
@pytest.mark.parametrize("n", [30, 100])
@pytest.mark.parametrize("name", ["bathtub", "mixture", "threshold", "Weibull"])
def test_the_interval_to_quote_covers(name, n, kind):
    rng, truth = np.random.default_rng(0), LAWS[name].ppf(0.1)
    samples = (observe(kind, LAWS[name], n, rng) for _ in range(150))
    low, high = np.transpose([analyse(one).b10_interval for one in samples])
    assert np.mean((low <= truth) & (truth <= high)) >= 0.9


def test_the_interval_to_quote_is_under_twice_as_wide_as_the_weibull_one():
    ratios = [
        np.ptp(analyse(life).b10_interval)
        / np.ptp(ld.fit(ld.Weibull, life).quantile_interval(0.1))
        for life in ld.Weibull(2).rvs((25, 100), rng=0)
    ]
    assert 1 < np.median(ratios) < 2


def test_wear_after_a_failure_free_period_is_not_given_a_weibull_b10():
    life = np.round(60 + typical(ld.Lognormal(3.6, 0.75), 40))
    found = analyse(life, rng=0)
    assert found.fits["Weibull"].dist.ppf(0.1) < life.min()
    assert found.b10_interval.low == life.min() < 74 < found.b10_interval.high
    assert "Weibull" not in found.adequate
    assert "does not fit" in words(found)


def test_a_bathtub_fits_no_family_and_is_named():
    found = analyse(
        observe("censored", LAWS["bathtub"], 300, np.random.default_rng(0)), rng=0
    )
    assert found.adequate == [] and len(found.fits) >= 9
    assert words(found).startswith("No family fits")
    assert "a bathtub" in words(found)
    assert found.trend.basis == "total time on test"


def test_a_zero_counts_for_the_b10_life_and_is_set_aside_from_the_fits():
    life = typical(ld.Weibull(3, 100), 50)
    found = analyse(np.append(0, life), rng=0)
    assert found.fits["Weibull"].params == ld.fit(ld.Weibull, life).params
    assert found.b10 == life[4]
    assert "The data show ageing" in words(found)
    assert "1 of the 51 units failed at time zero" in words(found)


@pytest.mark.parametrize("event", [[1, 1, 1], [1, 1, 0]])
def test_equal_times_get_no_verdict(event):
    found = analyse(ld.Lifetimes([48, 48, 48], event))
    assert (found.trend, found.ageing, found.adequate) == (None, None, [])
    assert "no verdict on ageing" in words(found) and "tied" in words(found)


def test_a_side_that_cannot_be_bounded_is_said_to_be_open():
    found = analyse(ld.Lifetimes([40, 70] + [100] * 198, [1, 1] + [0] * 198))
    assert found.b10_interval == (100, np.inf)
    assert "at least 100" in words(found) and "no upper limit" in words(found)


def test_a_falling_risk_is_not_called_ageing():
    assert analyse(typical(ld.Weibull(0.5), 60)).trend.direction == -1


def test_rounding_up_is_not_taken_for_ageing():
    found = analyse(np.ceil(typical(ld.Exponential(0.5), 200)))
    assert found.ageing.pvalue < 0.001
    assert (found.trend.direction, found.trend.basis) == (0, "rounding")
    assert analyse(np.ceil(typical(ld.Weibull(3, 6), 200))).trend.direction == 1


@pytest.mark.parametrize("kind", ["censored", "late entry"])
def test_the_trend_test_keeps_its_size(kind):
    rng = np.random.default_rng(0)
    samples = (observe(kind, LAWS["exponential"], 30, rng) for _ in range(400))
    pvalues = [from_time_on_test(one, 0.95).pvalue for one in samples]
    assert stats.kstest(pvalues, "uniform").pvalue > 0.01


@pytest.mark.slow
def test_inspections_and_late_entry_are_analysed_as_such():
    rng = np.random.default_rng(1)
    for kind in ("inspected together", "late entry"):
        data = observe(kind, LAWS["Weibull"], 100, rng)
        found = analyse(data, rng=0)
        assert found.fits["Weibull"].params == ld.fit(ld.Weibull, data).params
        assert found.gap("Weibull") < 0.2 < found.gap("exponential") + 0.05
        assert "The data show ageing" in words(found)


@pytest.mark.parametrize("rounded", [np.round, np.ceil, np.floor])
def test_the_true_family_is_not_blamed_for_coarse_rounding(rounded):
    life = 96 * rounded(ld.Weibull(0.5, 1000).rvs(1000, rng=1) / 96)
    found = replace(analyse(life, rng=0), tried=("Weibull",))
    assert found.adequate == ["Weibull"]
    assert found.fits["Weibull"].params["shape"] == pytest.approx(0.5, abs=0.08)
    assert "misfit" not in " ".join(cautions(found))


@pytest.mark.slow
def test_a_fine_grid_is_no_threat():
    life = ld.Exponential(1 / 200).rvs(13_000, rng=0).round(1)
    found = analyse(life, rng=0)
    assert found.zeros and "zero" not in words(found)
    assert "tied" not in " ".join(cautions(found))


def test_the_seed_fixes_the_checks():
    first, second = (analyse([3, 5, 6, 9, 14], rng=4) for _ in range(2))
    assert first.checks == second.checks and first.checks


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="level"):
        analyse([1, 2, 3], level=95)
    with pytest.raises(ValueError, match="all zeros"):
        analyse(ld.Lifetimes([0, 0, 0]))


def test_lives_that_no_resample_can_hold_still_get_an_answer():
    life = 10 ** np.random.default_rng(0).uniform(-150, 150, 100)
    assert "powers of ten" in words(analyse(life, rng=0))


def test_a_narrow_interval_keeps_the_digits_that_show_it():
    found = analyse(1000 + np.arange(1, 101) / 10)
    assert "between 1,000.5 and 1,001.7" in answers.on_b10(found)


def test_the_mean_life_comes_with_its_interval():
    life = typical(ld.Weibull(3, 100), 40)
    found = analyse(life, rng=0)
    low, high = re.search(
        r"intervals? (?:span )?(\S+) to (\S+)\)", words(found)
    ).groups()
    by_t = stats.ttest_1samp(life, 0).confidence_interval()
    assert (float(low), float(high)) == pytest.approx(by_t, rel=0.1)


def test_no_mean_life_is_given_if_no_unit_was_watched_when_young():
    found = analyse(ld.Lifetimes(500 + typical(ld.Exponential(0.01), 30), entry=500))
    assert found.fits["exponential"].dist.mean() == pytest.approx(100, rel=0.05)
    assert "watched when young to give a mean life" in words(found)


def test_no_mean_life_is_given_if_a_long_tail_makes_up_most_of_it():
    life = typical(ld.Lognormal(0, 2), 100)
    found = analyse(ld.Lifetimes(np.minimum(life, 2), life <= 2), rng=0)
    assert found.outliving < 1 / 2 and "beyond the data to give a mean" in words(found)


def test_a_few_failures_cannot_say_that_the_risk_is_constant():
    found = analyse(ld.Lifetimes([50] + [100] * 99, [1] + [0] * 99))
    assert "too few to say" in answers.on_ageing(found)


def test_a_risk_with_no_trend_is_not_called_constant_if_that_does_not_fit():
    found = analyse(typical(ld.Lognormal(0, 1.1), 80), rng=0)
    assert found.trend.direction == 0 and "exponential" not in found.adequate
    assert "do not show" not in answers.on_ageing(found)


def test_uneven_inspections_given_as_failure_times_are_not_taken_for_ageing():
    visits = np.array([24, 48, 168, 500, 1000, 2000, 5000])
    found = analyse(visits[np.searchsorted(visits, typical(ld.Weibull(1, 300), 1000))])
    assert found.ageing.pvalue < 0.05
    assert "too coarse" in answers.on_ageing(found)


def test_times_heaped_at_whole_years_are_no_row_of_humps():
    months = np.ceil(typical(ld.Weibull(1.5, 40), 2000))
    months[::2] = 12 * np.ceil(months[::2] / 12)
    found = analyse(months)
    assert found.turns == [] and "heaped" in next(cautions(found))


def test_a_code_for_a_missing_value_is_the_first_caution():
    found = analyse(np.append(typical(ld.Weibull(3, 100), 50), 99_999))
    assert "99,999, is far beyond" in next(cautions(found))
    long_tailed = analyse(typical(ld.Lognormal(0, 4), 30))
    assert "far beyond" not in words(long_tailed)


def test_a_falling_risk_is_threatened_most_by_a_mixture():
    assert "A mixture" in next(cautions(analyse(typical(ld.Weibull(0.6), 60), rng=0)))


@pytest.mark.parametrize(("counts", "direction"), [([2, 25, 13], 1), ([8, 6, 18], 0)])
def test_two_inspections_can_show_ageing_but_vouch_for_no_family(counts, direction):
    twice = ld.Lifetimes(
        np.repeat([0, 100, 200], counts), upper=np.repeat([100, 200, np.inf], counts)
    )
    found = analyse(twice, rng=0)
    assert found.adequate == []
    assert found.trend.direction == direction
    assert "too few ages to check a family" in words(found)


def test_a_handful_of_failures_is_seldom_taken_for_ageing():
    rng, verdicts = np.random.default_rng(0), []
    for _ in range(600):
        life, end = rng.exponential(1, 8), rng.uniform(0, 1.2, 8)
        trend = analyse(ld.Lifetimes(np.minimum(life, end), life < end)).trend
        verdicts.append(trend is not None and trend.direction > 0)
    assert np.mean(verdicts) < 0.04  # the Weibull's profile interval gives over 0.06


def test_the_answer_to_a_question_can_be_given_to_the_report(tmp_path):
    path = tmp_path / "trial.csv"
    path.write_text("days,cens\n31,1\n90,0\n54,1\n90,0\n90,0\n")
    with pytest.raises(ValueError, match="pass failed=1"):
        analyse(path)
    assert analyse(path, failed=1).failures == 2
    assert show.report(path, failed=0).analyses["all"].failures == 3
    with pytest.raises(TypeError, match="failed= could only be for reading"):
        analyse(ld.Lifetimes([1, 2]), failed=1)


@pytest.mark.parametrize(("survivors", "is_doubted"), [(1, True), (180, False)])
def test_the_end_of_a_test_is_not_called_a_slip(survivors, is_doubted):
    time = np.append(np.arange(20, 120, 5), [2000] * survivors)
    found = analyse(ld.Lifetimes(time, time < 2000), rng=0)
    assert any("not a slip" in caution for caution in cautions(found)) == is_doubted


@pytest.mark.parametrize("name", ["Warranty", "Part replaced"])
def test_a_column_that_records_the_failure_is_not_split_on(name):
    life = ld.Exponential(1).rvs(100, rng=4)
    data = ld.Lifetimes(life, unused={name: np.where(life < 0.7, "a", "b")})
    assert analyse(data).parts == {}


def test_a_chance_gap_in_a_grid_does_not_widen_the_times_beside_it():
    even = np.repeat([10.0, 20, 30, 60, 80, 90], [12, 8, 3, 3, 1, 1])
    fitted = readings(ld.Lifetimes(even))["up"]
    assert np.allclose(fitted.upper - fitted.time, 10)
    uneven = np.repeat([10.0, 20, 50, 100], 6)
    fitted = readings(ld.Lifetimes(uneven))["up"]
    assert np.unique(fitted.time).tolist() == [0, 10, 20, 50]
