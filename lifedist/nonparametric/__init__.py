"""Estimates that assume no family, for every kind of observation."""

from lifedist.nonparametric.hazard import HazardEstimate, hazard_estimate
from lifedist.nonparametric.limits import (
    ConfidenceInterval,
    quantile_limits,
    survival_limits,
)
from lifedist.nonparametric.survival import SurvivalEstimate, survival_estimate

__all__ = [
    "ConfidenceInterval",
    "HazardEstimate",
    "SurvivalEstimate",
    "hazard_estimate",
    "quantile_limits",
    "survival_estimate",
    "survival_limits",
]
