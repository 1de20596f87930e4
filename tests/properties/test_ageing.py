import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

import lifedist as ld
from lifedist.properties import ageing_classes

CLASSES = ["IFR", "IFRA", "NBU", "NBUE", "HNBUE"]
MIRRORS = ["DFR", "DFRA", "NWU", "NWUE", "HNWUE"]


class Yearly(ld.Distribution):
    """A hazard that is constant through each year, and after the last."""

    def __init__(self, rates):
        self.rates = np.array(rates)

    def _hazard(self, x):
        return self.rates[np.minimum(x, len(self.rates) - 1).astype(int)]


def held(dist):
    verdicts = ageing_classes(dist)
    return [name for name in CLASSES + MIRRORS if verdicts[name]]


def breach(dist, position, ages):
    """By how much these ages break a class, from its definition."""
    H = dist.cumhazard
    if position < 3:
        x, t = ages
        curves = [dist.hazard(x) - dist.hazard(t), H(x) / x - H(t) / t]
        return [*curves, H(x) + H(t) - H(x + t)][position]
    (x,) = ages
    grid = np.linspace(0, 60, 6001)
    mean, area = (np.trapezoid(dist.sf(start + grid), grid) for start in (0, x))
    return area - mean * (dist.sf(x) if position == 3 else np.exp(-x / mean))


@pytest.mark.parametrize(
    ("rates", "first"),
    [
        ((0.2, 0.6, 0.8), 0),
        ((0.2, 0.8, 0.6), 1),
        ((0.2, 0.8, 0.2, 0.8), 2),
        ((0.3, 1.0, 0.2, 1.0), 3),
        ((0.1, 1.5, 0.1, 0.1, 1.5), 4),
    ],
)
def test_each_class_is_wider_than_the_last(rates, first):
    dist = Yearly(rates)
    verdicts = ageing_classes(dist)
    assert held(dist) == CLASSES[first:]
    for position in range(5):
        assert breach(dist, position, verdicts[MIRRORS[position]].ages) < 0
        if position < first:
            assert breach(dist, position, verdicts[CLASSES[position]].ages) > 0


@pytest.mark.parametrize(
    ("dist", "expected"),
    [
        (ld.Exponential(3e-7), CLASSES + MIRRORS),
        (ld.Gamma(1, 5), CLASSES + MIRRORS),
        (ld.Weibull(1.0001, 1e8), CLASSES),
        (ld.Weibull(300), CLASSES),
        (ld.Gamma(7), CLASSES),
        (ld.Lindley(1e-3), CLASSES),
        (ld.Weibull(0.1), MIRRORS),
        (ld.Gamma(0.999), MIRRORS),
        (ld.Loglogistic(0.8), MIRRORS),  # its mean is infinite
        (ld.Loglogistic(20), []),
        (ld.Lognormal(0, 0.05), []),  # its hazard turns only where H is 200
        (ld.Series(ld.Weibull(0.5), ld.Weibull(3)), []),
    ],
    ids=repr,
)
def test_known_laws(dist, expected):
    assert held(dist) == expected


def residual_lives(rates):
    """At the start of each year. In between it moves one way."""
    lives = [1 / rates[-1]]
    for rate in rates[-2::-1]:
        lives.insert(0, -np.expm1(-rate) / rate + np.exp(-rate) * lives[0])
    return np.array(lives)


@pytest.mark.parametrize(
    ("rates", "dmrl", "imrl", "ifra"),
    [
        ((0.2, 0.6, 0.8), True, False, True),
        ((0.2, 0.8, 0.6), False, False, True),
        ((0.3, 0.2, 2.0), True, False, False),
        ((1.0, 1.1, 0.2), False, True, False),
        ((2.0, 0.1, 0.1, 3.0), False, False, False),
    ],
)
def test_the_mean_residual_life_falls_or_rises(rates, dmrl, imrl, ifra):
    moves = np.diff(residual_lives(rates))
    assert (all(moves < 0), all(moves > 0)) == (dmrl, imrl)
    dist = Yearly(rates)
    verdicts = ageing_classes(dist)
    assert [bool(verdicts[n]) for n in ("DMRL", "IMRL", "IFRA")] == [dmrl, imrl, ifra]
    for name, direction in [("DMRL", 1), ("IMRL", -1)]:
        if not verdicts[name]:
            earlier, later = dist.mean_residual_life(verdicts[name].ages)
            assert direction * (later - earlier) > 0


@pytest.mark.parametrize(
    ("dist", "expected"),
    [
        (ld.Exponential(3e-7), [True, True]),
        (ld.Weibull(1.0001), [True, False]),
        (ld.Gamma(0.5), [False, True]),
        (ld.Loglogistic(0.8), [False, True]),
        (ld.Lognormal(0, 0.5), [False, False]),
        # Its hazard rises at first, but from 0, and so its mean residual life falls.
        (ld.Loglogistic(1.5), [False, False]),
    ],
    ids=repr,
)
def test_the_mean_residual_life_of_known_laws(dist, expected):
    verdicts = ageing_classes(dist)
    assert [bool(verdicts["DMRL"]), bool(verdicts["IMRL"])] == expected


@pytest.mark.parametrize("name", ["IFR", "IFRA"])
def test_the_thresholds_of_the_compound_rayleigh(name):
    def average(power, x, ratio):
        return quad(lambda v: v**power * np.exp(-((v * x) ** 2)), 1, ratio)[0]

    def margin(x, ratio):
        S, second, fourth = (average(power, x, ratio) for power in (0, 2, 4))
        if name == "IFR":  # h′/2
            return second / S - 2 * x**2 * (fourth / S - (second / S) ** 2)
        return 2 * second / S + np.log(S / (ratio - 1)) / x**2

    def least(ratio):
        return minimize_scalar(margin, bounds=(0.3, 1.1), args=(ratio,)).fun

    threshold = brentq(least, 2, 9)
    for c in (1e-4, 50):
        for factor in (0.9999, 1.0001):
            dist = ld.CompoundRayleigh(c, c * (threshold * factor - 1))
            assert bool(ageing_classes(dist)[name]) == (factor < 1)


def test_rounding_in_a_readers_tails_is_no_counterexample():
    known = stats.gamma(2)

    class Naive(ld.Distribution):
        def _hazard(self, x):
            return known.pdf(x) / (1 - known.cdf(x))

        def _cumhazard(self, x):
            return -np.log(1 - known.cdf(x))

    assert held(Naive()) == CLASSES


def test_what_is_shown():
    verdicts = ageing_classes(ld.Weibull(2))
    assert "IFR    yes" in repr(verdicts)
    assert "no: the hazard rises from" in verdicts._repr_html_()
    with pytest.raises(ValueError, match="with its parameters"):
        ageing_classes(ld.Weibull)
