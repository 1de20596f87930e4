import numpy as np
import pytest
from scipy import stats

import lifedist as ld
from lifedist.hypotests.ttt import ttt_test


def clock(data, age):
    return np.clip(age - data.entry, 0, data.time - data.entry).sum()


@pytest.mark.parametrize("r", [2, 7, 30])
def test_a_stop_at_a_failure_has_the_law_of_a_sum_of_uniforms(r):
    life = np.sort(ld.Weibull(1.5).rvs(30, rng=r))
    data = ld.Lifetimes(np.minimum(life, life[r - 1]), life <= life[r - 1])
    total = sum(clock(data, age) for age in life[: r - 1]) / clock(data, life[r - 1])
    law = stats.irwinhall(r - 1)
    result = ttt_test(data.time, data.event)
    assert tuple(result) == pytest.approx((total, law.sf(total)))
    assert result.method == "exact"
    assert ttt_test(data, alternative="less").pvalue == pytest.approx(law.cdf(total))
    assert result.pvalue == pytest.approx(ld.deshpande_kochar_test(data).pvalue)


def test_the_clock_runs_only_while_a_unit_is_watched():
    data = ld.Lifetimes([4, 5, 7, 9, 12], [1, 0, 1, 1, 0], entry=[1, 2, 6, 0, 8])
    result = ttt_test(data)
    total = sum(clock(data, age) for age in (4, 7, 9)) / clock(data, 12)
    assert result.statistic == pytest.approx(total)
    assert result.method == "approximate"


def test_a_large_sample_agrees_with_the_exact_law():
    life = ld.Weibull(1.05).rvs(2100, rng=0)
    exact = ld.deshpande_kochar_test(life).pvalue
    assert ttt_test(life).pvalue == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("late", [False, True])
def test_the_p_values_of_a_constant_hazard_are_uniform(late):
    rng, pvalues = np.random.default_rng(0), []
    for _ in range(400):
        life, end, entry = rng.exponential(1, (3, 24)) * [[1], [1], [late]]
        data = ld.Lifetimes(entry + np.minimum(life, end), life < end, entry=entry)
        pvalues.append(ttt_test(data).pvalue)
    assert stats.kstest(pvalues, "uniform").pvalue > 0.01


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (ld.Lifetimes([3, 4], [0, 0]), "too few failures.*none"),
        (ld.Lifetimes([3, 4], [0, 1]), "only the one that ends it"),
        (ld.Lifetimes([3, 4], entry=[3, 4]), "total time of 0"),
        (ld.Lifetimes([1, 2, 3], upper=[1, 4, 3]), r"\[1\] is left- or interval"),
    ],
)
def test_data_that_it_cannot_use_are_refused_with_the_cause(data, cause):
    with pytest.raises(ValueError, match=cause):
        ttt_test(data)


def test_heavy_ties_are_warned_of():
    with pytest.warns(ld.TiesWarning):
        ttt_test([1, 1, 1, 2, 2, 2, 3, 4], [1] * 7 + [0])
