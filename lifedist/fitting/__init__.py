"""Maximum likelihood, and intervals from the profile likelihood."""

from lifedist.fitting._search.diagnosis import NoMaximumError
from lifedist.fitting.fit import fit, fit_many
from lifedist.fitting.many_fits import ManyFits
from lifedist.fitting.results import ConfidenceInterval, FitResult

__all__ = [
    "ConfidenceInterval",
    "FitResult",
    "ManyFits",
    "NoMaximumError",
    "fit",
    "fit_many",
]
