"""What other layers may ask of any family or law, beyond its public methods."""

import numpy as np
from numpy.typing import ArrayLike

from lifedist._numerics import Array
from lifedist.distributions.base import Distribution
from lifedist.distributions.batch import Batch as Batch
from lifedist.distributions.batch import Unchecked as Unchecked
from lifedist.distributions.parameters import Family as Family
from lifedist.distributions.parameters import lawful as lawful
from lifedist.distributions.parameters import parameter_ranges as parameter_ranges


def time_at(dist: Distribution, H: ArrayLike) -> Array:
    """The age at which the cumulative hazard reaches H."""
    return dist._time_at(np.asarray(H, dtype=float))


def edges(dist: Distribution) -> Array:
    """Cuts of the support that suit an integral against this law."""
    return dist._edges()


def breaks(dist: Distribution) -> list[float]:
    """The ages at which the hazard is known to jump or bend."""
    return [float(age) for age in dist._ages_of_steps()]
