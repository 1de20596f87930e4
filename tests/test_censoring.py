import numpy as np
import pytest

import lifedist as ld
from lifedist.censoring import resample

LAW = ld.Weibull(2)


def again(data, rows=200):
    time, upper, entry = resample(LAW, data, rows, rng=0)
    assert np.all((entry <= time) & (time <= upper))
    return time, upper, entry


def test_a_complete_sample_stays_complete():
    time, upper, _ = again(ld.Lifetimes(LAW.rvs(50, rng=1)))
    np.testing.assert_array_equal(time, upper)
    assert ld.average(time.ravel()).agrees_with(LAW.mean())


def test_a_test_stopped_at_a_set_time_stops_there_again():
    life = LAW.rvs(50, rng=1)
    time, upper, _ = again(ld.Lifetimes(np.minimum(life, 0.8), life <= 0.8))
    assert set(time[np.isinf(upper)]) == {0.8}
    assert ld.proportion(np.isfinite(upper).ravel()).agrees_with(LAW.cdf(0.8))


def test_a_test_stopped_at_a_failure_stops_there_again():
    life = np.sort(LAW.rvs(50, rng=1))
    time, upper, _ = again(ld.Lifetimes(np.minimum(life, life[4]), life <= life[4]))
    assert set(np.isfinite(upper).sum(axis=1)) == {5}
    assert set((time == time.max(axis=1, keepdims=True)).sum(axis=1)) == {46}


def test_random_withdrawals_keep_their_law():
    life, withdrawal = LAW.rvs((2, 3000), rng=1) * [[1], [1.5]]
    data = ld.Lifetimes(np.minimum(life, withdrawal), life <= withdrawal)
    _, upper, _ = again(data, rows=20)
    assert np.isinf(upper).mean() == pytest.approx(1 / (1 + 1.5**2), abs=0.02)


def test_a_late_entrant_has_already_survived_to_its_entry():
    time, _, _ = again(ld.Lifetimes(np.full(50, 3.0), entry=2))
    assert ld.average(time.ravel() - 2).agrees_with(LAW.mean_residual_life(2))


def test_a_shared_schedule_is_kept():
    found = np.ceil(LAW.rvs(200, rng=1) * 2) / 2
    data = ld.Lifetimes(
        np.minimum(found - 0.5, 1), upper=np.where(found > 1, np.inf, found)
    )
    time, upper, _ = again(data)
    assert set(zip(time.flat, upper.flat, strict=True)) == {
        (0, 0.5),
        (0.5, 1),
        (1, np.inf),
    }


def test_a_unit_inspected_once_keeps_its_inspection():
    data = ld.Lifetimes([0, 0.7, 0, 1.2], upper=[0.5, np.inf, 1, np.inf])
    time, upper, _ = again(data)
    assert np.all(np.where(np.isinf(upper), time, upper) == [0.5, 0.7, 1, 1.2])
    assert np.all(time[np.isfinite(upper)] == 0)


def test_irregular_inspections_keep_their_width():
    rng = np.random.default_rng(1)
    life = LAW.rvs(500, rng)
    before, after = rng.exponential(0.1, (2, 500))
    data = ld.Lifetimes(np.maximum(life - before, 0), upper=life + after)
    time, upper, _ = again(data, rows=20)
    assert np.median(upper - time) == pytest.approx(np.median(before + after), rel=0.2)


def test_failures_below_a_limit_of_detection_stay_unseen():
    life = LAW.rvs(100, rng=1)
    time, upper, _ = again(
        ld.Lifetimes(life * (life > 0.5), upper=np.maximum(life, 0.5))
    )
    np.testing.assert_array_equal(time == 0, upper == 0.5)
    assert upper.min() == 0.5


def test_a_regular_schedule_goes_on_where_no_failure_was_found():
    found = np.array([10.0, 10, 20, 30, 90])
    data = ld.Lifetimes(found - 10, upper=found)
    time, upper, _ = resample(ld.Exponential(1 / 50), data, rows=2000, rng=0)
    assert np.all(upper - time == 10) and np.all(upper % 10 == 0)
    assert np.mean(upper > 100) == pytest.approx(np.exp(-2), abs=0.015)
