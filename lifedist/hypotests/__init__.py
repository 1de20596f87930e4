"""Tests of fit and of ageing."""

from lifedist.hypotests.ahmad import ahmad_test
from lifedist.hypotests.correlation import correlation_statistic, correlation_test
from lifedist.hypotests.deshpande import deshpande_statistic, deshpande_test
from lifedist.hypotests.deshpande_kochar import (
    DeshpandeKocharNull,
    deshpande_kochar_statistic,
    deshpande_kochar_test,
)
from lifedist.hypotests.goodness import goodness_of_fit
from lifedist.hypotests.hollander_proschan import (
    hollander_proschan_statistic,
    hollander_proschan_test,
)
from lifedist.hypotests.likelihood_ratio import (
    likelihood_ratio_statistic,
    likelihood_ratio_test,
)
from lifedist.hypotests.more_ifr import gamma_estimate, more_ifr_test
from lifedist.hypotests.own_statistic import exponentiality_test
from lifedist.hypotests.result import HypothesisTestResult
from lifedist.hypotests.ties import TiesWarning
from lifedist.hypotests.ttt import ttt_test

__all__ = [
    "DeshpandeKocharNull",
    "HypothesisTestResult",
    "TiesWarning",
    "ahmad_test",
    "correlation_statistic",
    "correlation_test",
    "deshpande_kochar_statistic",
    "deshpande_kochar_test",
    "deshpande_statistic",
    "deshpande_test",
    "exponentiality_test",
    "gamma_estimate",
    "goodness_of_fit",
    "hollander_proschan_statistic",
    "hollander_proschan_test",
    "likelihood_ratio_statistic",
    "likelihood_ratio_test",
    "more_ifr_test",
    "ttt_test",
]
