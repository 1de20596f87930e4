"""Lifetime distributions and tests of ageing.

``import lifedist as ld`` gives the numerical library, which needs only NumPy and
SciPy. SymPy steps are in ``lifedist.symbolic``; plots, tables and explorers are in
``lifedist.display``.
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from lifedist import efficacy
from lifedist.analysis import Analysis, analyse
from lifedist.audit import Audit, audit_table
from lifedist.comparison import Comparison, Nearest, compare, nearest
from lifedist.data import datasets
from lifedist.data.reading import read_lifetimes
from lifedist.distributions import (
    CompoundRayleigh,
    Distribution,
    Exponential,
    ExponentialLindley,
    Gamma,
    Lindley,
    LinearFailureRate,
    Loglogistic,
    Lognormal,
    Makeham,
    Rayleigh,
    Series,
    Weibull,
    family,
)
from lifedist.fitting import FitResult, ManyFits, NoMaximumError, fit, fit_many
from lifedist.hypotests import (
    DeshpandeKocharNull,
    HypothesisTestResult,
    TiesWarning,
    ahmad_test,
    correlation_statistic,
    correlation_test,
    deshpande_kochar_statistic,
    deshpande_kochar_test,
    deshpande_statistic,
    deshpande_test,
    gamma_estimate,
    goodness_of_fit,
    hollander_proschan_statistic,
    hollander_proschan_test,
    likelihood_ratio_statistic,
    likelihood_ratio_test,
    more_ifr_test,
    ttt_test,
)
from lifedist.hypotests.own_statistic import exponentiality_test
from lifedist.nonparametric import survival_estimate
from lifedist.power_studies import PowerStudy, power_study
from lifedist.properties import ageing_classes, derive
from lifedist.samples import Lifetimes
from lifedist.simulation import (
    Estimate,
    average,
    percentile,
    power,
    proportion,
    simulate,
    study_size,
)

__version__ = "0.3.0"

__all__ = [
    "Analysis",
    "Audit",
    "Comparison",
    "CompoundRayleigh",
    "DeshpandeKocharNull",
    "Distribution",
    "Estimate",
    "Exponential",
    "ExponentialLindley",
    "FitResult",
    "Gamma",
    "HypothesisTestResult",
    "Lifetimes",
    "Lindley",
    "LinearFailureRate",
    "Loglogistic",
    "Lognormal",
    "Makeham",
    "ManyFits",
    "Nearest",
    "NoMaximumError",
    "PowerStudy",
    "Rayleigh",
    "Series",
    "TiesWarning",
    "Weibull",
    "ageing_classes",
    "ahmad_test",
    "analyse",
    "audit_table",
    "average",
    "compare",
    "correlation_statistic",
    "correlation_test",
    "datasets",
    "derive",
    "deshpande_kochar_statistic",
    "deshpande_kochar_test",
    "deshpande_statistic",
    "deshpande_test",
    "efficacy",
    "exponentiality_test",
    "family",
    "fit",
    "fit_many",
    "gamma_estimate",
    "goodness_of_fit",
    "hollander_proschan_statistic",
    "hollander_proschan_test",
    "likelihood_ratio_statistic",
    "likelihood_ratio_test",
    "more_ifr_test",
    "nearest",
    "percentile",
    "power",
    "power_study",
    "proportion",
    "read_lifetimes",
    "simulate",
    "study_size",
    "survival_estimate",
    "ttt_test",
]

if not TYPE_CHECKING:  # a type checker should still catch a misspelt name

    def __getattr__(name: str) -> ModuleType:
        """Import on first use the modules that need SymPy or Matplotlib."""
        if name in ("display", "papers", "symbolic"):
            return importlib.import_module(f"lifedist.{name}")
        raise AttributeError(f"module 'lifedist' has no attribute {name!r}")
