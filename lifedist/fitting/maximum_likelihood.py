"""The former home of ``fit`` and ``fit_many``."""

import warnings

from lifedist.fitting import fit, fit_many

__all__ = ["fit", "fit_many"]

warnings.warn(
    f"{__name__} has moved: import from lifedist", DeprecationWarning, stacklevel=2
)
