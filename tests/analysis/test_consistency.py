"""No sentence of a report denies another, whatever the sample."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import lifedist as ld
from benchmarks.report import LAWS, observe
from lifedist import display as show
from lifedist.analysis import answers, families
from lifedist.analysis.cautions import cautions

KINDS = ["complete", "censored", "stopped at a time", "rounded", "inspected together"]
KINDS += ["late entry", "stopped at a failure"]
RISES = "show ageing|rises to a hump|and then rises"
DENIALS = [
    (RISES, "wear may yet set in"),
    (f"{RISES}|falls with age", "do not show|too few to say|too coarse to say"),
    ("show ageing", "falls with age"),
    ("No family fits", "passes its check|pass their check|Weibull shape is"),
    (
        "Weibull family, the usual choice, does not",
        "Weibull shape is|on a Weibull model",
    ),
    ("constant risk does not fit", "exponential still passes"),
    ("to give a mean life", "puts the mean life|The mean life depends"),
]


def all_that_is_said(found):
    evidence = [answers.ageing_evidence, answers.b10_evidence, answers.answer, cautions]
    return " ".join(sentence for source in evidence for sentence in source(found))


@pytest.mark.parametrize("seed", range(28))
def test_the_sentences_agree(seed):
    rng = np.random.default_rng(seed)
    law, n = list(LAWS.values())[seed % len(LAWS)], rng.choice([12, 40, 150])
    found = ld.analyse(observe(KINDS[seed % len(KINDS)], law, n, rng), rng=0)
    found = replace(found, tried=("exponential", "Rayleigh", "Weibull", "lognormal"))
    said = all_that_is_said(found)
    for claim, denial in DENIALS:
        assert not (re.search(claim, said) and re.search(denial, said)), said
    if "Weibull shape is" in said:
        assert (found.shape.low > 1) == ("show ageing" in said)
        assert (found.shape.high < 1) == ("falls with age" in said)
    if {"exponential", "Rayleigh"} & set(found.adequate):
        assert "Weibull" in found.adequate
    for first, second in pairwise(found.turns):
        assert first.name != second.name and first.stop <= second.start


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_split_has_one_p_value(seed):
    data = observe(KINDS[seed], LAWS["Weibull"], 40, np.random.default_rng(seed))
    stress = np.arange(40) % 2
    time = data.time * np.where(stress, 1, 4)
    page = show.report(ld.Lifetimes(time, data.event, unused={"C": stress}), rng=0)
    stated = re.findall(r"log-rank p-value (?:is )?([\d.e-]+\d)", page.to_html())
    assert len(stated) > 1 and len(set(stated)) == 1


def test_a_family_passes_whenever_a_special_case_does():
    rescued = 0
    for life in ld.Rayleigh(1).rvs((40, 25), rng=0):
        data = ld.Lifetimes(life)
        fits, _ = families.fit_all(data, ["Rayleigh", "Weibull"])
        checks = families.check_all(data, fits, seed=0)
        assert families.passes(checks["Weibull"]) >= families.passes(checks["Rayleigh"])
        rescued += checks["Weibull"].method == "as the Rayleigh does"
    assert rescued
