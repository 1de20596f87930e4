"""Families made from formulas, each written as papers print it."""

import pickle
import subprocess
import sys

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from scipy import stats
from sympy import Piecewise, exp, log, pi, sqrt

import lifedist as ld
from lifedist.distributions import family
from lifedist.distributions.formula import definition
from lifedist.distributions.parametric import Batch, lawful, parameter_ranges

x, a, b, c, d = sp.symbols("x a b c d", positive=True)
m, n = sp.Symbol("m", real=True), sp.Symbol("n", nonnegative=True)
weibull = 1 - exp(-((x / b) ** c))

PRINTED = {
    "Gompertz": (1 - exp(-a / m * (exp(m * x) - 1)), {"a": 0.01, "m": 0.2}),
    "Lomax": (1 - (1 + x / b) ** -a, {"a": 2.5, "b": 1e4}),
    "exponentiated Weibull": (weibull**a, {"a": 0.4, "b": 100, "c": 2.5}),
    "Kumaraswamy Weibull": (1 - (1 - weibull**a) ** d, dict(a=2, b=2, c=1.5, d=0.9)),  # noqa: C408
    "transmuted Weibull": (
        (1 + m) * weibull - m * weibull**2,
        {"b": 2, "c": 2, "m": -1},
    ),
    "Burr XII": (1 - (1 + x**c) ** -a, {"a": 2, "c": 3}),
    "Dagum": ((x**c / (1 + x**c)) ** a, {"a": 0.5, "c": 4}),
    "Chen": (1 - exp(a * (1 - exp(x**b))), {"a": 0.5, "b": 0.6}),
    "inverse Weibull": (exp(-((b / x) ** a)), {"a": 3, "b": 2}),
    "Lindley": (1 - (1 + b + b * x) / (1 + b) * exp(-b * x), {"b": 1e-3}),
    "Nadarajah-Haghighi": (1 - exp(1 - (1 + b * x) ** a), {"a": 0.6, "b": 2}),
    "Hjorth": (
        1 - exp(-a * x**2 / 2) / (1 + c * x) ** (b / c),
        {"a": 1, "b": 1, "c": 2},
    ),
    "Birnbaum-Saunders": (
        (1 + sp.erf((sqrt(x / b) - sqrt(b / x)) / a / sqrt(2))) / 2,
        {"a": 0.5, "b": 30},
    ),
    "gamma": (sp.lowergamma(a, x / b) / sp.gamma(a), {"a": 3, "b": 2}),
    "Marshall-Olkin": (1 - a / (exp(b * x) - 1 + a), {"a": 3, "b": 2}),
    "alpha power": ((a ** (1 - exp(-b * x)) - 1) / (a - 1), {"a": 0.3, "b": 2}),
    "mixture": (
        1 - c * exp(-a * x) - (1 - c) * exp(-b * x),
        {"a": 1, "b": 2, "c": 0.3},
    ),
    "half logistic": (sp.tanh(x / b), {"b": 2}),
}


@pytest.fixture
def quadrature_only(monkeypatch):
    monkeypatch.setattr(definition, "SECONDS", 0)


@pytest.mark.parametrize("name", PRINTED)
def test_both_tails_against_mpmath(name):
    cdf, params = PRINTED[name]
    Law = family(name, x, cdf=cdf)
    law = Law(**params)
    F = sp.lambdify([x, *Law.definition.parameters], cdf, "mpmath")

    def H(age):
        return -mp.log(1 - F(age, *map(mp.mpf, law.params.values())))

    ages = [*law.ppf([1e-30, 1e-9, 0.5]), *law.isf([1e-12, 1e-300])]
    ages.append(1.1 * ages[-1])
    for age in ages:
        with mp.workdps(1500 if law.cumhazard(age) > 100 else 150):
            total, step = H(mp.mpf(age)), mp.mpf(age) * mp.mpf("1e-20")
            rate = (H(age + step) - total) / step
            expected = [float(v) for v in (total, rate, mp.log(rate) - total)]
        found = [law.cumhazard(age), law.hazard(age), law.logpdf(age)]
        np.testing.assert_allclose(found[:2], expected[:2], rtol=1e-10)
        assert found[2] == pytest.approx(expected[2], rel=1e-10, abs=1e-12)
    extremes = [0, 1e-300, 1e-30, 1e30, 1e300, np.inf]
    for method in (law.hazard, law.pdf, law.cdf):
        assert np.all(method(extremes) >= 0)


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize("form", ["hazard", "cumhazard", "sf", "cdf", "pdf"])
def test_every_form_gives_the_same_law(form, closed, monkeypatch):
    monkeypatch.setattr(definition, "SECONDS", 30 * closed)
    h, H = a * exp(b * x), a / b * (exp(b * x) - 1)
    forms = dict(hazard=h, cumhazard=H, sf=exp(-H), cdf=1 - exp(-H), pdf=h * exp(-H))  # noqa: C408
    Law = family("Gompertz", x, **{form: forms[form]})
    assert Law.formulas["sf"].has(sp.Integral) == (not closed and form in "hazard pdf")
    law, known = Law(a=2e-7, b=1e-4), stats.gompertz(2e-3, scale=1e4)
    ages = np.array([0, 1e-9, 3e4, 1.4e5, 4e5])
    np.testing.assert_allclose(law.cumhazard(ages), 2e-3 * np.expm1(ages / 1e4), 1e-10)
    np.testing.assert_allclose(law.hazard(ages), 2e-7 * np.exp(ages / 1e4), 1e-8)
    assert law.median() == pytest.approx(known.median(), rel=1e-10)
    assert law.mean() == pytest.approx(known.mean(), rel=1e-8)
    assert stats.kstest(law.rvs(2500, rng=0), known.cdf).pvalue > 1e-3
    with np.errstate(all="ignore"):
        batch = Batch(Law, {"a": [[1], [2e-7]], "b": 1e-4})
        assert batch.logpdf(ages)[1] == pytest.approx(known.logpdf(ages))


@pytest.mark.parametrize("name", ["exponentiated Weibull", "Chen", "inverse Weibull"])
def test_a_printed_density_is_integrated_by_inspection(name):
    cdf, params = PRINTED[name]
    Law = family(name, x, pdf=sp.powsimp(sp.diff(cdf, x), combine="base"))
    assert not Law.formulas["cdf"].has(sp.Integral)
    assert Law(**params).cdf(2) == pytest.approx(
        family(name, x, cdf=cdf)(**params).cdf(2)
    )


def test_a_tail_that_falls_off_a_cliff_between_two_ages(quadrature_only):
    cdf, _ = PRINTED["Chen"]
    law, ages = (
        family("Chen", x, pdf=sp.diff(cdf, x))(a=0.3, b=0.31),
        np.array([1e3, 1e9]),
    )
    np.testing.assert_allclose(law.cumhazard(ages), 0.3 * np.expm1(ages**0.31), 1e-10)


def test_a_narrow_density_is_found_wherever_it_lies(quadrature_only):
    pdf = exp(-((log(x) - m) ** 2) / (2 * b**2)) / (x * b * sqrt(2 * pi))
    law, known = family("L", x, pdf=pdf)(m=-40, b=0.003), ld.Lognormal(-40, 0.003)
    ages = known.median() * np.array([0.97, 1, 1.2, 50])
    np.testing.assert_allclose(law.cumhazard(ages), known.cumhazard(ages), rtol=1e-9)
    np.testing.assert_allclose(law.hazard(ages), known.hazard(ages), rtol=1e-8)


def test_special_values_are_limits():
    Gompertz = family("Gompertz", x, hazard=a * exp(n * x))
    assert Gompertz(a=2, n=0).mean() == pytest.approx(0.5)
    for hazard in (a + n * x, a * (1 + n * x) ** b, a * sqrt(1 + n * x)):
        Law = family("Flat", x, hazard=hazard)
        params = {name: 2.0 * (name != "n") for name in Law.parameter_ranges}
        assert Law(**params).cumhazard(3) == pytest.approx(6)
        with np.errstate(all="ignore"):
            assert Batch(Law, params).cumhazard(np.array([3.0])) == pytest.approx(6)
    power = family("Power", x, cdf=PRINTED["alpha power"][0])(a=1, b=2)
    assert power.sf(1) == pytest.approx(np.exp(-2))
    Weibull = family("Weibull", x, cdf=weibull)
    ends = [Weibull(b=2, c=shape).hazard([0, np.inf]) for shape in (0.9, 1, 1.1)]
    np.testing.assert_allclose(ends, [[np.inf, 0], [0.5, 0.5], [0, np.inf]])


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"hazard": a - b * x}, "hazard is negative"),
        ({"hazard": sp.sin(x) + 0.9}, "hazard is negative"),
        ({"hazard": a * exp(-b * x)}, "stays bounded"),
        ({"cumhazard": x / (1 + x)}, "stays bounded"),
        ({"hazard": 1 / (x - 1) ** 2}, "past a pole.*Piecewise"),
        ({"sf": 0.2 + 0.8 * exp(-a * x)}, "a share 0.2 would never fail"),
        ({"hazard": a / x}, "infinite integral near 0"),
        ({"pdf": 1.34 * exp(-x)}, "integrates to 1.34"),
        ({"pdf": exp(-a * x)}, "integrates to"),
        ({"pdf": 1 / (1 + x)}, "integrates to inf"),
        ({"pdf": 4 * exp(-2 * x) - exp(-x)}, "density is negative"),
        ({"cdf": exp(-exp(-x))}, "starts at 0.63"),
        ({"cdf": 1.34 * (1 - exp(-x))}, "survival function is negative"),
        ({"cdf": Piecewise((x / b, x < b))}, "not a real number at the age"),
        ({"sf": sqrt(1 - x)}, "not a real number"),
        ({"sf": Piecewise((exp(-x), x < 1), (0, True))}, "jumps from 0.3679 to 0"),
        ({}, "exactly one"),
        ({"sf": exp(-x), "pdf": exp(-x)}, "not sf and pdf"),
        ({"sf": "exp(-x)"}, "must be a SymPy expression"),
        ({"sf": exp(-a)}, "does not depend on the age"),
        ({"hazard": sp.Symbol("k") * x}, "k needs a range"),
        ({"hazard": sp.Symbol("x")}, "two different symbols"),
        ({"hazard": sp.Function("g")(x)}, "neither SciPy nor mpmath has g"),
    ],
    ids=str,
)
def test_refusals_give_the_reason(given, reason):
    with pytest.raises(ValueError, match=reason):
        family("Bad", x, **given)


def test_validity_can_depend_on_the_parameters():
    Gompertz = family("Gompertz", x, hazard=a * exp(m * x))
    with pytest.raises(ValueError, match=r"Gompertz\(a=1.0, m=-0.5\).*bounded"):
        Gompertz(a=1, m=-0.5)
    params = {"a": np.array([1, 1, 1, -1.0]), "m": np.array([2, 0, -1e-4, 1])}
    assert lawful(Gompertz, params).tolist() == [True, True, False, False]
    Transmuted = family("T", x, cdf=PRINTED["transmuted Weibull"][0])
    for weight in (-1.01, 1.01):
        with pytest.raises(ValueError, match="density is negative"):
            Transmuted(b=1, c=2, m=weight)


@pytest.mark.parametrize(
    ("given", "known"),
    [
        ({"pdf": Piecewise((1 / b, x < b), (0, True))}, stats.uniform(0, 3)),
        ({"sf": sp.Max(1 - x / b, 0) ** 2}, stats.beta(1, 2, scale=3)),
        (
            {"sf": Piecewise((1, x < b), ((b / x) ** 2.5, True))},
            stats.pareto(2.5, 0, 3),
        ),
    ],
    ids=["uniform", "triangle", "Pareto"],
)
def test_a_support_with_ends(given, known):
    law = family("Bounded", x, **given)(b=3)
    ages, q = [1e-3, 1, 2.9999, 3.0001, 7], [0, 0.3, 1]
    np.testing.assert_allclose(law.cdf(ages), known.cdf(ages), rtol=1e-9)
    np.testing.assert_allclose(law.pdf(ages), known.pdf(ages), rtol=1e-9)
    np.testing.assert_allclose(law.ppf(q), known.ppf(q), rtol=1e-9)
    assert law.var() == pytest.approx(known.var(), rel=1e-9)
    for method in (law.hazard, law.pdf, law.mean_residual_life):
        assert np.all(method([0, 3, 4, np.inf]) >= 0)


@pytest.mark.slow
def test_a_fit_is_not_led_away_by_members_that_are_no_law():
    Transmuted = family("T", x, cdf=PRINTED["transmuted Weibull"][0])
    truth = Transmuted(b=2, c=1.5, m=-0.5)
    sample = truth.rvs(100, rng=1)
    found = ld.fit(Transmuted, sample)
    assert abs(found.params["m"]) < 1
    assert found.loglik > truth.logpdf(sample).sum()


def test_special_functions():
    beta_prime = family("B", x, cdf=sp.betainc_regularized(a, b, 0, x / (1 + x)))
    ages = [1, 1e40]
    expected = stats.betaprime(2.5, 3).logsf(ages)
    np.testing.assert_allclose(beta_prime(a=2.5, b=3).logsf(ages), expected, 1e-9)
    half_cauchy = family("C", x, cdf=2 / pi * sp.atan(x / b))(b=2)
    assert half_cauchy.logsf(1e200) == pytest.approx(np.log(4e-200 / np.pi), rel=1e-12)
    assert half_cauchy.mean() == np.inf
    # The product of two unit exponentials.
    product = family("K", x, sf=2 * sqrt(x) * sp.besselk(1, 2 * sqrt(x)))()
    expected = mp.log(2000 * mp.besselk(1, 2000))
    assert product.logsf(1e6) == pytest.approx(float(expected), rel=1e-12)


def test_a_product_that_underflows_on_the_way(quadrature_only):
    z = (log(x) - m) / b
    density = exp(-(z**2) / 2) / (x * b * sqrt(2 * pi))
    law = family("L", x, hazard=density / (sp.erfc(z / sqrt(2)) / 2))(m=10, b=2)
    ages = np.geomspace(1e34, 1e37, 7)
    np.testing.assert_allclose(law.hazard(ages), ld.Lognormal(10, 2).hazard(ages), 1e-9)


def test_a_constant_factor_beyond_any_float():
    def normal(z):
        return (1 + sp.erf(z / sqrt(2))) / 2

    root = sqrt(b / x)
    cdf = normal(root * (x / a - 1)) + exp(2 * b / a) * normal(-root * (x / a + 1))
    law, known = family("Wald", x, cdf=cdf)(a=1, b=500), stats.invgauss(1 / 500, 0, 500)
    ages = [0.7, 1, 1.5]
    np.testing.assert_allclose(law.logsf(ages), known.logsf(ages), rtol=1e-9)


def test_a_density_with_a_bessel_function(quadrature_only):
    pdf = x * exp(-(x**2 + a**2) / 2) * sp.besseli(0, a * x)
    law, ages = family("Rice", x, pdf=pdf)(a=50), np.array([47.0, 50, 53])
    np.testing.assert_allclose(law.cdf(ages), stats.rice(50).cdf(ages), rtol=1e-9)


def test_a_seasonal_hazard_keeps_its_closed_form(monkeypatch):
    monkeypatch.setattr(definition, "SECONDS", 30)
    law = family("Seasonal", x, hazard=a * (2 + sp.cos(x)))(a=1e-7)
    assert law.cumhazard(1e7) == pytest.approx(2 + 1e-7 * np.sin(1e7), rel=1e-12)


def test_an_exponential_integral():
    law = family("E", x, sf=sp.expint(2, x / b))(b=5)  # a uniform times an exponential
    assert (law.mean(), law.moment(2)) == pytest.approx((5 / 2, 50 / 3), rel=1e-10)
    for age in (1e-300, 1e-9, 3, 499, 501, 1e5):
        with mp.workdps(340):
            z = mp.mpf(age) / 5
            expected = float(mp.log(mp.exp(-z) - z * mp.e1(z)))
        assert law.logsf(age) == pytest.approx(expected, rel=1e-10, abs=0)


def test_an_integral_asks_mpmath_for_few_values(monkeypatch):
    asked, besselk = [], mp.besselk
    monkeypatch.setattr(mp, "besselk", lambda *z: asked.append(z) or besselk(*z))
    sf = 2 / sp.gamma(a) * x ** (a / 2) * sp.besselk(a, 2 * sqrt(x))
    law = family("K", x, sf=sf)(a=1.7)  # a gamma times an exponential
    assert law.mean() == pytest.approx(1.7, rel=1e-10)
    assert law.var() == pytest.approx(1.7**2 + 2 * 1.7, rel=1e-10)
    assert 0 < len(asked) < 1000


def test_a_tail_that_only_mpmath_can_follow():
    law = family("Slash", x, sf=(1 - exp(-x)) / x)()
    ages = np.geomspace(1e-200, 1, 500)
    with mp.workdps(450):
        expected = [float(1 + mp.expm1(-age) / age) for age in ages]
    np.testing.assert_allclose(law.cdf(ages), expected, rtol=1e-10)


@pytest.mark.slow
@pytest.mark.parametrize(
    "given",
    [
        {"sf": (b * exp(-a * x) - a * exp(-b * x)) / (b - a)},
        {"pdf": a * b / (b - a) * (exp(-a * x) - exp(-b * x))},
    ],
    ids=["sf", "pdf"],
)
def test_two_stages_of_equal_rates_make_a_gamma(given):
    law, known = family("Sum", x, **given)(a=2, b=2), stats.gamma(2, scale=0.5)
    ages = [1e-20, 0.3, 200]
    np.testing.assert_allclose(law.logsf(ages), known.logsf(ages), rtol=1e-10)
    np.testing.assert_allclose(law.pdf(ages), known.pdf(ages), rtol=1e-10)
    assert law.mean() == pytest.approx(1, rel=1e-10)


@pytest.mark.parametrize(
    ("form", "formula"),
    [
        ("hazard", 1 / (3 - x)),
        ("cumhazard", -log((3 - x) / 2)),
        ("sf", (3 - x) / 2),
        ("cdf", (x - 1) / 2),
        ("pdf", sp.S.Half),
    ],
)
def test_the_advice_on_a_bounded_support_can_be_followed(form, formula):
    with pytest.raises(ValueError, match="only between two ages") as refusal:
        family("Uniform", x, **{form: formula})
    advice = str(refusal.value).split(f"write {form}=")[1]
    written = eval(advice, {"sp": sp, "x": x, "formula": formula, "start": 1, "end": 3})
    law = family("Uniform", x, **{form: written})()
    assert law.cdf([0.5, 1.5, 4]) == pytest.approx([0, 0.25, 1])
    assert law.pdf([0.5, 1.5, 4]) == pytest.approx([0, 0.5, 0])


def test_any_name_will_do_for_a_parameter():
    rate, mean, gamma = sp.symbols("lambda mean gamma", positive=True)
    age = sp.Symbol("t")
    Law = family("Named", age, cumhazard=rate * age / mean + sp.gamma(gamma) * age)
    law = Law(lambda_=3, mean=2, gamma=1)
    assert law == Law(**{"lambda": 3, "mean": 2, "gamma": 1})
    assert law.params == {"gamma": 1, "lambda": 3, "mean": 2}
    assert (law.mean(), law.lambda_) == pytest.approx((0.4, 3))
    assert list(parameter_ranges(Law)) == ["gamma", "lambda", "mean"]
    with pytest.raises(ValueError, match=r"Named\(gamma=…, lambda_=…, mean=…\)"):
        Law(1, 2, 3)
    with pytest.raises(ValueError, match="mean must be positive"):
        Law(lambda_=3, mean=0, gamma=1)


def test_pickling():
    Law = family("Chen", x, cdf=PRINTED["Chen"][0])
    assert pickle.loads(pickle.dumps(Law)) is Law
    assert pickle.loads(pickle.dumps(Law(a=1, b=2))) == Law(a=1, b=2)


@pytest.mark.slow
def test_other_processes():
    law = family("Chen", x, cdf=PRINTED["Chen"][0])(a=1, b=2)
    one, two = (
        ld.simulate(
            lambda rows: law.sf(rows[:, 0]), law, 5, 200, rng=1, workers=workers
        )
        for workers in (1, 2)
    )
    assert np.array_equal(one, two)
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer).median())"
    command = [sys.executable, "-c", script]
    output = subprocess.run(
        command, input=pickle.dumps(law), capture_output=True
    ).stdout
    assert float(output) == law.median()
