"""Held parameters, intervals for arrays, the printed table, and the bootstrap."""

import numpy as np
import pytest
from scipy import stats

import lifedist as ld

FANS = ld.datasets.load("genfan")
LIVES = np.sort(ld.Weibull(2, 10).rvs(100, rng=1))
FIVE_OF_100 = ld.Lifetimes(np.minimum(LIVES, LIVES[4]), np.arange(100) < 5)


def test_a_weibull_of_known_shape():
    result = ld.fit(ld.Weibull, FANS, fixed={"shape": 2})
    scale = np.sqrt(np.sum(FANS.time**2) / FANS.event.sum())
    assert result.params == pytest.approx({"shape": 2, "scale": scale})
    assert result.fixed == {"shape": 2}
    rayleigh = ld.fit(ld.Rayleigh, FANS)
    assert result.aic == pytest.approx(rayleigh.aic)
    assert list(result.confidence_interval()) == ["scale"]
    assert result.quantile_interval(0.1) == pytest.approx(
        rayleigh.quantile_interval(0.1)
    )


@pytest.mark.parametrize(("name", "value"), [("shape", 0.3), ("scale", 1e9)])
def test_a_held_fit_is_a_point_of_the_profile(name, value):
    held = ld.fit(ld.Weibull, FANS, fixed={name: value})
    assert held.loglik == pytest.approx(ld.fit(ld.Weibull, FANS).profile(name, value))


def test_a_parameter_held_at_zero_is_not_an_estimate_on_the_boundary():
    result = ld.fit(ld.LinearFailureRate, [1, 2, 6], fixed={"b": 0})
    assert result.params == pytest.approx({"a": 1 / 3, "b": 0})
    assert not result.at_boundary
    many = ld.fit_many(ld.LinearFailureRate, [[1, 2, 6], [1, 1, 1]], fixed={"b": 0})
    assert many.params["a"] == pytest.approx([1 / 3, 1])
    assert not many.at_boundary.any()


def test_every_parameter_may_be_held():
    result = ld.fit(ld.Lognormal, [1, 2], fixed={"mu": -1, "sigma": 2})
    expected = stats.lognorm.logpdf([1, 2], 2, scale=np.exp(-1)).sum()
    assert result.loglik == pytest.approx(expected)
    assert result.confidence_interval() == {}


@pytest.mark.parametrize(
    ("fixed", "message"),
    [
        ({"form": 2}, "one of 'shape', 'scale', not 'form'"),
        ({"shape": 0}, r"fixed\['shape'\] must be positive"),
        ({"shape": [1, 2]}, "single real number"),
        (2, "must be a dict"),
    ],
)
def test_a_bad_held_value_is_named(fixed, message):
    with pytest.raises(ValueError, match=message):
        ld.fit(ld.Weibull, FANS, fixed=fixed)


def test_intervals_take_arrays():
    result = ld.fit(ld.Weibull, FANS)
    ages, q = np.array([[0, 100], [5000, 80_000]]), np.array([0.01, 0.5])
    for method, values in [
        (result.survival_interval, ages),
        (result.quantile_interval, q),
    ]:
        low, high = method(values)
        assert low.shape == high.shape == values.shape
        for index in np.ndindex(values.shape):
            assert (low[index], high[index]) == pytest.approx(method(values[index]))
    assert result.survival_interval(0) == (1, 1)
    assert type(result.quantile_interval(0.1).low) is float
    assert result.quantile_interval([]).low.size == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: fit.quantile_interval([0.1, 1]), r"q\[1\] = 1"),
        (lambda fit: fit.survival_interval([1, -1]), r"x\[1\] = -1"),
        (lambda fit: fit.mean_interval(method="wald"), "method must be one of"),
        (lambda fit: fit.mean_interval(method="bootstrap", n_resamples=9), "39 are"),
    ],
)
def test_a_bad_request_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(ld.fit(ld.Weibull, FANS))


def test_a_fit_prints_as_a_table():
    assert str(ld.fit(ld.Weibull, [1, 2, 2, 4], [1, 1, 1, 0], fixed={"shape": 1})) == (
        "Weibull fit to 3 failures and 1 censored time\n"
        "                estimate  standard error\n"
        "shape                  1           fixed\n"
        "scale                  3            1.73\n"
        "log-likelihood    -6.296\n"
        "AIC               14.592\n"
        "BIC               13.978"
    )


def test_the_bootstrap_finds_the_exact_interval_for_an_exponential():
    # Stopped at the 5th failure, 2·rate·(time on test) is χ² on 10 degrees of freedom.
    exact = stats.chi2.ppf([0.025, 0.975], 10) / (2 * FIVE_OF_100.time.sum())
    result = ld.fit(ld.Exponential, FIVE_OF_100)
    found = result.confidence_interval(method="bootstrap", n_resamples=19_999, rng=0)
    assert found["rate"] == pytest.approx(exact, rel=0.02)
    assert result.confidence_interval()["rate"].low > 1.08 * exact[0]


@pytest.mark.slow
def test_the_bootstrap_finds_the_exact_interval_for_a_weibull_shape():
    # The estimate over the true shape has one law, whatever the parameters.
    lives = np.sort(ld.Exponential(1).rvs((10_000, 100), rng=2))
    time = np.minimum(lives, lives[:, 4:5])
    ratios = ld.fitting.rows.fit_rows(
        ld.Weibull, time, np.where(time < lives, np.inf, time)
    )
    result = ld.fit(ld.Weibull, FIVE_OF_100)
    exact = result.params["shape"] / np.quantile(ratios.params["shape"], [0.975, 0.025])
    found = result.confidence_interval(method="bootstrap", n_resamples=4999, rng=0)
    assert found["shape"] == pytest.approx(exact, rel=0.08)
    assert result.confidence_interval()["shape"].low > 1.3 * exact[0]


@pytest.mark.slow
def test_the_bootstrap_covers_with_five_failures():
    truth, rng = ld.Weibull(2, 10), np.random.default_rng(0)

    def covers(lives):
        result = ld.fit(ld.Weibull, np.minimum(lives, lives[4]), np.arange(100) < 5)
        low, high = result.quantile_interval(
            0.5, 0.6, method="bootstrap", n_resamples=39, rng=rng
        )
        return low < truth.median(), truth.median() < high

    for side in np.transpose([covers(np.sort(x)) for x in truth.rvs((100, 100), rng)]):
        assert ld.proportion(side).agrees_with(0.8, 3)
