"""What the model answers of `choosing-a-model` say is true of every student's paper."""

import hashlib
from functools import cache

import numpy as np
import pytest

import lifedist as ld
from lifedist.coursework import personalise, springs
from lifedist.coursework.springs.laws import NEW_LAWS, SYMBOLS, cumhazard
from tests.coursework.test_personal import as_lists


@cache
def family(law):
    return ld.family(law, SYMBOLS["x"], cumhazard=cumhazard(law))


@pytest.mark.parametrize("law", NEW_LAWS)
def test_a_new_law_is_the_weibull_at_one(law):
    assert cumhazard(law).subs(SYMBOLS["c"], 1).equals(cumhazard("Weibull"))


@pytest.mark.parametrize("student", range(8))
def test_the_library_finds_the_three_flaws_and_another_winner(student):
    mine = personalise("choosing-a-model", student, "autumn")
    paper = mine.paper
    fits = {law: ld.fit(family(law), mine.time, mine.event) for law in paper.rows}
    for law, fit in fits.items():
        row = paper.rows[law]
        own = springs.fit_law(law, mine.time, mine.event)
        assert own.loglik == pytest.approx(fit.loglik, abs=1e-6)
        if law in paper._flaws:
            assert abs(row.aic - fit.aic) > 1
        else:
            assert row.aic == pytest.approx(fit.aic, abs=0.0051)
            assert row.estimates == pytest.approx(fit.params, rel=0.0051)
    assert len(paper._flaws) == 3
    assert min(paper.aic, key=paper.aic.get) == paper.new_law
    assert fits["Weibull"].aic < fits[paper.new_law].aic

    new = fits[paper.new_law]
    c_hat, error = new.params["c"], new.standard_errors["c"]
    assert new.loglik - new.profile("c", [5 * c_hat])[0] < 8 * (c_hat / error) ** 2
    far = [fit.dist.logsf(3 * mine.stop) for fit in fits.values()]
    assert np.ptp(far) > np.log(100)
    u = new.dist.cdf(np.append(np.sort(mine.time[mine.event]), mine.stop))
    assert np.max(abs(u - np.arange(len(u)) / 100)) + 0.01 < 0.136


def test_the_papers_are_those_that_students_were_given():
    data = [as_lists(personalise("choosing-a-model", i, "autumn")) for i in range(12)]
    assert hashlib.sha256(repr(data).encode()).hexdigest()[:16] == "a5853ff0d9a8ec02"
