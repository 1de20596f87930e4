"""The general maximiser: a reader's families, and likelihoods with no maximum."""

import ast
import pickle
from dataclasses import dataclass
from functools import cache

import numpy as np
import pytest
import sympy as sp
from scipy import optimize, stats

import lifedist as ld
from benchmarks import intervals, literature
from lifedist.fitting import NoMaximumError
from lifedist.fitting.rows import fit_rows

BEARINGS = ld.datasets.load("bearings").time
AIRCONDIT = ld.datasets.load("aircondit").time
RARE_AND_EARLY = ld.Lifetimes([1, 2, 9] + [50] * 3000, [1, 1, 1] + [0] * 3000)
x, a, b, k, s = sp.symbols("x a b k s", positive=True)
c, d = sp.symbols("c d", nonnegative=True)
r = sp.Symbol("r", real=True)
FORMULAS = {
    "Gompertz": {"hazard": a * sp.exp(b * x)},
    "FromZero": {"hazard": a * sp.exp(c * x)},
    "EitherWay": {"hazard": a * sp.exp(r * x)},
    "WithAccidents": {"hazard": c + a * sp.exp(b * x)},
    "Lomax": {"sf": (1 + x / s) ** -a},
    "Power": {"cumhazard": a * x**k},
    "Chen": {"cumhazard": a * (sp.exp(x**k) - 1)},
    "Burr": {"sf": (1 + (x / s) ** k) ** -a},
    "Exponentiated": {"cdf": (1 - sp.exp(-((x / s) ** k))) ** a},
    "Additive": {"cumhazard": (x / s) ** k + (x / a) ** b},
    "Product": {"hazard": a * b * x},
    "Sum": {"hazard": c + d + a * x},
    "Shifted": {"cumhazard": sp.Piecewise((0, x < c), (((x - c) / s) ** k, True))},
    "Pareto": {"sf": sp.Piecewise((1, x < s), ((s / x) ** k, True))},
    "PowerFunction": {"cdf": sp.Min(x / s, 1) ** k},
    "ChangePoint": {"hazard": sp.Piecewise((a, x < s), (b, True))},
}


@cache
def law(name):
    return ld.family(name, x, **FORMULAS[name])


@dataclass(frozen=True)
class CancellingLomax(ld.Distribution):
    a: float
    s: float

    def _hazard(self, x):
        return self.a / (self.s + x)

    def _cumhazard(self, x):
        return self.a * np.log(1 + x / self.s)


def scipy_loglik(reference, data, *start):
    params = reference.fit(data, *start, loc=0, floc=0, scale=data.mean())
    return reference.logpdf(data, *params).sum()


@pytest.mark.parametrize(
    ("name", "reference", "data", "start"),
    [
        ("Gompertz", stats.gompertz, BEARINGS, [1]),
        ("Lomax", stats.lomax, AIRCONDIT, [2]),
        ("Burr", stats.burr12, BEARINGS, [2, 1]),
        ("Exponentiated", stats.exponweib, BEARINGS, [1, 1]),
    ],
)
def test_scipy_with_good_starts_agrees(name, reference, data, start):
    result = ld.fit(law(name), data)
    assert result.loglik == pytest.approx(
        scipy_loglik(reference, data, *start), abs=1e-6
    )
    assert result.loglik == pytest.approx(result.dist.logpdf(data).sum(), abs=1e-9)


def test_the_new_built_in_families():
    logs = np.log(BEARINGS)
    expected = {"mu": logs.mean(), "sigma": logs.std()}
    assert ld.fit(ld.Lognormal, BEARINGS).params == pytest.approx(expected)
    shape, _, scale = stats.gamma.fit(BEARINGS, floc=0)
    assert list(ld.fit(ld.Gamma, BEARINGS).params.values()) == pytest.approx(
        [shape, scale]
    )
    expected = scipy_loglik(stats.fisk, BEARINGS, 3)
    assert ld.fit(ld.Loglogistic, BEARINGS).loglik == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    "family",
    [
        ld.Exponential,
        ld.Rayleigh,
        ld.Weibull,
        ld.LinearFailureRate,
        ld.Lindley,
        ld.ExponentialLindley,
        ld.CompoundRayleigh,
    ],
)
def test_the_general_route_agrees_with_each_exact_solver(family):
    rng = np.random.default_rng(1)
    rows = rng.exponential(size=(40, 8)) ** rng.uniform(0.2, 1.5, (40, 1))
    rows[::2, 0] *= 10 ** rng.uniform(-3, 1.3, 20)
    rows *= 10 ** rng.uniform(-3, 5, (40, 1))
    exact = ld.fit_many(family, rows)
    general = fit_rows(
        family, rows, weight=np.ones(rows.shape)
    )  # no short cut takes it
    assert general.found.all()
    np.testing.assert_allclose(general.loglik, exact.loglik, rtol=0, atol=1e-9)
    for name, values in exact.params.items():  # and so a zero is exactly zero
        np.testing.assert_allclose(general.params[name], values, rtol=1e-4)


@pytest.mark.parametrize("name", ["Gompertz", "EitherWay", "Power", "Burr"])
@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_the_fit_is_the_same_in_any_unit(name, unit):
    base, scaled = ld.fit(law(name), BEARINGS), ld.fit(law(name), BEARINGS * unit)
    q = [0.01, 0.5, 0.99]
    np.testing.assert_allclose(scaled.dist.ppf(q), base.dist.ppf(q) * unit, rtol=1e-7)
    assert scaled.loglik == pytest.approx(base.loglik - len(BEARINGS) * np.log(unit))


@pytest.mark.parametrize(("unit", "most"), [(1e-3, 5), (1, 1), (1e6, 0.25)])
def test_a_family_that_is_not_closed_under_scale(unit, most):
    data = BEARINGS * unit

    def loss(log_k):  # given k, the best a is in closed form
        k = np.exp(log_k)
        a = len(data) / np.expm1(data**k).sum()
        return len(data) - np.sum(np.log(a * k) + (k - 1) * np.log(data) + data**k)

    best = optimize.minimize_scalar(loss, bounds=(-5, np.log(most)))
    assert ld.fit(law("Chen"), data).loglik == pytest.approx(-best.fun, abs=1e-6)


def test_a_subclass_with_only_a_hazard():
    class Gompertz(ld.Distribution):
        def __init__(self, a, b):
            self.a, self.b = a, b

        def hazard(self, x):
            return self.a * np.exp(self.b * x)

    expected = ld.fit(law("Gompertz"), BEARINGS).params
    assert ld.fit(Gompertz, BEARINGS).params == pytest.approx(expected)


def test_a_boundary_is_found_exactly():
    result = ld.fit(law("FromZero"), AIRCONDIT)
    assert result.params == pytest.approx(
        {"a": 1 / AIRCONDIT.mean(), "c": 0}, abs=0, rel=1e-6
    )
    assert result.at_boundary
    assert result.confidence_interval()["c"].low == 0
    assert ld.fit(ld.Makeham, BEARINGS).params == {"theta": 0}


@pytest.mark.parametrize(
    ("family", "data", "runs_off", "limit"),
    [
        (lambda: law("Gompertz"), AIRCONDIT, {"b": 0}, ld.Exponential),
        (lambda: law("Gompertz"), ld.datasets.load("genfan"), {"b": 0}, ld.Exponential),
        (lambda: law("Gompertz"), RARE_AND_EARLY, {"b": 0}, ld.Exponential),
        (lambda: law("Lomax"), BEARINGS, {"a": np.inf, "s": np.inf}, ld.Exponential),
        (lambda: CancellingLomax, BEARINGS, {"a": np.inf, "s": np.inf}, ld.Exponential),
        (lambda: law("Burr"), np.arange(5, 15), {"a": np.inf, "s": np.inf}, ld.Weibull),
    ],
)
def test_a_limiting_family_is_no_maximum(family, data, runs_off, limit):
    with pytest.raises(NoMaximumError, match=r"no maximum exists.*limit") as caught:
        ld.fit(family(), data)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.runs_off == runs_off
    assert error.supremum == pytest.approx(ld.fit(limit, data).loglik, abs=1e-5)


@pytest.mark.parametrize("seed", range(3))
def test_the_kink_before_a_power_function_limit_is_no_maximum(seed):
    data = np.random.default_rng(seed).uniform(0, 100, 15)
    with pytest.raises(NoMaximumError, match="a falls to 0 and k grows without bound"):
        ld.fit(law("Exponentiated"), data)


def test_no_peak_is_accepted_that_the_power_function_limit_beats():
    rng = np.random.default_rng(0)
    rows = rng.beta(rng.uniform(0.4, 1.2, (60, 1)), 1.8, (60, 30))
    logs = np.log(rows)
    depth = np.mean(logs.max(axis=1, keepdims=True) - logs, axis=1)
    limit = -30 * (np.log(depth) + 1) - logs.sum(axis=1)
    fits = ld.fit_many(law("Exponentiated"), rows, no_maximum="nan")
    assert fits.found.sum() > 10
    assert np.all(fits.loglik[fits.found] > limit[fits.found])


def test_a_start_whose_height_nearly_overflows_does_not_stop_the_search():
    ages = [0, 0.2665592694013248, 0.30693611862036074, 0.7862046201401445]
    ages += [0.8122127415165732, 1.2332739389560987, 1.3223413993642714]
    ages = np.array([*ages, 1.7593320631748006, np.inf])
    counts = [7, 1, 12, 0, 7, 1, 5, 7]
    data = ld.Lifetimes(ages[:-1].repeat(counts), upper=ages[1:].repeat(counts))

    def loss(logs):
        a, c, k = np.exp(logs)
        S = np.exp(-a * ages**k * np.exp(c * ages))
        return -np.log(-np.diff(S)) @ counts

    best = optimize.minimize(loss, [0, -2, 0])
    result = ld.fit(literature.family("ModifiedWeibull"), data)
    assert result.loglik == pytest.approx(-best.fun, abs=1e-6)


@pytest.mark.parametrize(
    ("family", "data", "message"),
    [
        (lambda: ld.Lognormal, [3, 3, 3], "all values equal.*sigma falls to 0"),
        (lambda: ld.Gamma, [3, 3, 3], "shape grows without bound and scale falls"),
        (lambda: ld.Gamma, [0, 1, 2], r"time\[0\] is zero.*no maximum"),
        (lambda: ld.Lognormal, [0, 1, 2], "density at zero is 0"),
        (lambda: law("Product"), BEARINGS, "only a combination of a and b"),
        (lambda: law("Sum"), BEARINGS, "only a combination of c and d"),
        (lambda: law("EitherWay"), AIRCONDIT, "no lifetime law"),
        (lambda: law("Gompertz"), 1e6 + BEARINGS, "range of floating-point"),
    ],
)
def test_what_has_no_estimate_is_explained(family, data, message):
    with pytest.raises(ValueError, match=message):
        ld.fit(family(), data)


@pytest.mark.slow
def test_a_threshold_that_meets_the_first_failure_is_unbounded():
    message = "no maximum exists.*unbounded.*c meets the first failure, at 3"
    with pytest.raises(NoMaximumError, match=message) as caught:
        ld.fit(law("Shifted"), AIRCONDIT)
    assert caught.value.runs_off == {"c": 3}


@pytest.mark.parametrize("unit", [1, 1e-7])
@pytest.mark.parametrize("name", ["Pareto", "PowerFunction"])
def test_a_corner_is_refused_with_the_argument_that_gives_its_fit(name, unit):
    data = BEARINGS * unit
    with pytest.raises(NoMaximumError, match="corner where s meets") as caught:
        ld.fit(law(name), data)
    fixed = ast.literal_eval(str(caught.value).split("fixed=")[1])
    end = data.min() if name == "Pareto" else data.max()
    expected = {"s": end, "k": 1 / abs(np.log(data / end)).mean()}
    result = ld.fit(law(name), data, fixed=fixed)
    assert result.params == pytest.approx(expected, rel=1e-6)


def test_a_law_held_where_the_data_are_impossible_is_no_fit():
    fixed = {"s": 100, "k": 1}
    with pytest.raises(ValueError, match="impossible"):
        ld.fit(law("PowerFunction"), BEARINGS, fixed=fixed)
    rows = [[10, 20], [10, 200]]
    many = ld.fit_many(law("PowerFunction"), rows, fixed=fixed, no_maximum="nan")
    assert many.found.tolist() == [True, False]


def test_a_parameter_that_acts_only_at_great_ages_is_identified():
    early = np.minimum(BEARINGS, 40)
    expected = {
        "a": np.sum(BEARINGS < 40) / early.sum(),
        "b": np.sum(BEARINGS >= 40) / (BEARINGS - early).sum(),
        "s": 40,
    }
    result = ld.fit(law("ChangePoint"), BEARINGS, fixed={"s": 40})
    assert result.params == pytest.approx(expected, rel=1e-6)

    # Far below its scale, the exponentiated Weibull depends on a·k alone.
    small = ld.fit(law("Exponentiated"), BEARINGS, fixed={"s": 50})
    large = ld.fit(law("Exponentiated"), BEARINGS * 1e9, fixed={"s": 50e9})
    assert large.params["k"] == pytest.approx(small.params["k"], rel=1e-5)


@pytest.mark.slow
def test_four_parameters():
    truth = law("Additive")(a=3, b=0.5, k=5, s=1)
    data = truth.rvs(300, rng=1)

    def loss(logs):
        a, b, k, s = np.exp(logs)
        first, second = (data / a) ** b, (data / s) ** k
        return np.sum(first + second - np.log((b * first + k * second) / data))

    best = optimize.minimize(loss, np.log([3, 0.5, 5, 1]))
    assert ld.fit(law("Additive"), data).loglik == pytest.approx(-best.fun, abs=1e-6)


def test_fit_many_is_fit_for_each_row():
    rows = ld.Weibull(1.1, 50).rvs((30, 12), rng=0)
    many = ld.fit_many(law("Gompertz"), rows, no_maximum="nan")
    # The score for b at 0 is positive if the coefficient of variation is below 1.
    assert np.array_equal(many.found, rows.std(axis=1) < rows.mean(axis=1))
    assert np.array_equal(many.found, ~np.isnan(many.params["b"]))
    for row in np.flatnonzero(many.found):
        one = ld.fit(law("Gompertz"), rows[row])
        assert many.params["b"][row] == pytest.approx(one.params["b"], rel=1e-4)
        assert many.loglik[row] == pytest.approx(one.loglik, abs=1e-8)
    with pytest.raises(NoMaximumError, match=rf"samples\[{many.found.argmin()}\]"):
        ld.fit_many(law("Gompertz"), rows)


def test_fit_many_marks_a_best_fit_that_is_no_law():
    many = ld.fit_many(law("EitherWay"), [AIRCONDIT, BEARINGS[:12]], no_maximum="nan")
    assert many.found.tolist() == [False, True]


def test_another_form_of_the_weibull_has_its_intervals():
    own, built_in = (ld.fit(f, BEARINGS * 1e6) for f in (law("Power"), ld.Weibull))
    shape = built_in.confidence_interval()["shape"]
    assert own.confidence_interval()["k"] == pytest.approx(shape)
    assert own.quantile_interval(0.1) == pytest.approx(built_in.quantile_interval(0.1))
    assert own.mean_interval() == pytest.approx(built_in.mean_interval())
    for end in own.confidence_interval()["a"]:
        assert own.loglik - own.profile("a", end) == pytest.approx(1.920729, abs=1e-5)


@pytest.mark.parametrize(
    "data",
    [
        ld.Lifetimes([0.0049] + [3.655] * 9, [1, 1] + [0] * 8),
        ld.Lifetimes(
            [1.948] * 6 + [2.876, 3.536, 4.275, 4.280],
            upper=[5.895] * 6 + [2.876, 3.536, 4.275, 4.280],
            entry=[
                1.843,
                1.676,
                1.705,
                1.873,
                1.819,
                1.805,
                2.746,
                3.215,
                3.988,
                3.737,
            ],
        ),
    ],
)
def test_an_interval_whose_profile_bends_sharply(data):
    result = ld.fit(literature.family("Frechet"), data)
    shapes = np.geomspace(0.01, 40, 4000)[:, None]
    seen = data.time == data.upper
    for scale in result.confidence_interval()["s"]:
        law = stats.invweibull(shapes, scale=scale)
        with np.errstate(all="ignore"):
            unseen = np.log(law.sf(data.time) - law.sf(data.upper))
            terms = np.where(seen, law.logpdf(data.time), unseen)
            best = np.nanmax(np.sum(terms - law.logsf(data.entry), axis=1))
        assert result.loglik - best == pytest.approx(1.920729, abs=1e-3)


def test_intervals_reach_a_limiting_family():
    result = ld.fit(law("Lomax"), AIRCONDIT)
    assert result.confidence_interval()["a"].high == np.inf
    assert result.mean_interval().high == np.inf  # a shape below 1 is not excluded


@pytest.mark.slow
def test_a_three_parameter_interval_against_a_change_of_parameter():
    result = ld.fit(law("Exponentiated"), BEARINGS)
    for end in result.quantile_interval(0.1):

        def loss(logs, end=end):
            a, k = np.exp(logs)
            scale = end / stats.exponweib.ppf(0.1, a, k)
            return -stats.exponweib.logpdf(BEARINGS, a, k, scale=scale).sum()

        best = optimize.minimize(loss, [1, 0], method="Nelder-Mead")
        assert result.loglik + best.fun == pytest.approx(1.920729, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["BurrXII", "ModifiedWeibull", "KumaraswamyWeibull"])
def test_intervals_with_three_and_four_parameters_against_a_slow_search(name):
    truth = literature.family("KumaraswamyWeibull")(a=3, b=0.2, k=1.5, s=10)
    data = BEARINGS if name != "KumaraswamyWeibull" else truth.rvs(200, rng=2)
    result = ld.fit(literature.family(name), data)
    ends = list(intervals.judged_ends(literature.LITERATURE[name], result))
    assert {outcome for outcome, _ in ends} <= {"right", "0 or infinite"}, ends
    assert sum(outcome == "right" for outcome, _ in ends) >= 2


@pytest.mark.slow
def test_a_boundary_does_not_hide_another_parameter_that_runs_off():
    for data in ld.Weibull(0.7, 50).rvs((6, 40), rng=0):
        try:
            result = ld.fit(law("WithAccidents"), data)
        except NoMaximumError:
            continue
        assert result.loglik > ld.fit(ld.Exponential, data).loglik + 1e-4
