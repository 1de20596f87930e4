"""What the model answers of `foundations` say is true of every student's seals."""

import itertools

import numpy as np
import pytest
from scipy import integrate

import lifedist as ld
from lifedist.coursework import personalise


@pytest.mark.parametrize("student", range(10))
def test_the_register_shows_wear_and_the_naive_fit_flatters(student):
    mine = personalise("foundations", student, "autumn")
    assert np.all(mine.time > mine.entry) and mine.entry.min() > 0
    fit = ld.fit(ld.Weibull, ld.Lifetimes(mine.time, mine.event, entry=mine.entry))
    naive = ld.fit(ld.Weibull, mine.time, mine.event)
    assert fit.confidence_interval()["shape"].low > 1.2
    assert fit.dist.cdf(naive.dist.ppf(0.1)) > 0.15


def test_the_claim_fails_at_every_corner_of_the_cheap_seals_ranges():
    ages = np.arange(0, 300, 0.01)
    corners = itertools.product([0.12, 0.22], [1, 3], [40, 70], [4, 8])
    for share, flawed_mean, scale, cost in corners:
        alive = share * np.exp(-ages / flawed_mean)
        alive += (1 - share) * np.exp(-((ages / scale) ** 3))
        served = integrate.cumulative_trapezoid(alive, ages)
        assert share / flawed_mean > 1 / served[-1]  # so the law is not HNBUE
        costs = (alive + cost * (1 - alive))[1:] / served
        pays_from = ages[1:][costs < cost / served[-1]][0]
        assert 6 < pays_from < ages[1:][costs.argmin()] < 90
