import numpy as np
import pytest
from scipy import stats

import lifedist as ld
from lifedist.nonparametric import hazard_estimate
from lifedist.nonparametric.rounding import rounding_step


def test_each_rate_is_failures_over_the_time_watched():
    rng = np.random.default_rng(0)
    entry = rng.random(80)
    data = ld.Lifetimes(entry + rng.random(80), rng.random(80) < 0.7, entry=entry)
    found = hazard_estimate(data)
    start, stop = found.edges[:-1, None], found.edges[1:, None]
    watched = np.clip(data.time, start, stop) - np.clip(entry, start, stop)
    failed = data.event & (start < data.time) & (data.time <= stop)
    np.testing.assert_allclose(found.rates, failed.sum(axis=1) / watched.sum(axis=1))
    _, high = found.limits(0.9)
    expected = high * found.exposure
    np.testing.assert_allclose(stats.poisson.cdf(found.failures, expected), 0.05)


def test_inspections_give_the_average_hazard_between_them():
    lower = np.repeat([0, 1, 3], [50, 25, 25])
    upper = np.repeat([1, 3, np.inf], [50, 25, 25])
    found = hazard_estimate(ld.Lifetimes(lower, upper=upper))
    np.testing.assert_allclose(found.rates, np.log(2) / np.array([1, 2]), rtol=1e-5)


def test_running_time_after_the_last_failure_found_counts():
    data = ld.Lifetimes([0] * 4 + [10] * 96, upper=[1] * 4 + [np.inf] * 96)
    assert hazard_estimate(data).rates == pytest.approx([4 / (4 / 2 + 960)], rel=1e-3)


def test_single_inspections_give_a_constant_hazard_no_spikes():
    rng = np.random.default_rng(0)
    for _ in range(10):
        visit = rng.uniform(0, 2, 200)
        failed = rng.exponential(1, 200) <= visit
        data = ld.Lifetimes(visit * ~failed, upper=np.where(failed, visit, np.inf))
        assert 1 < hazard_estimate(data).rates.max() < 8


def test_a_step_is_found_only_on_a_grid():
    assert rounding_step(np.array([0.1, 0.3, 0.3, 0.4])) == pytest.approx(0.1)
    assert rounding_step(np.array([1.0, 2.37, 2.37, 4.11])) == 0
