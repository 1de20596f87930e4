"""What ``fit_many`` returns."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array
from lifedist.distributions.parameters import parameter_ranges
from lifedist.fitting._model import Model


@dataclass(frozen=True, eq=False)
class ManyFits:
    """Maximum likelihood fits to many samples.

    Attributes
    ----------
    params : dict of arrays
        The parameters by name, with one value a sample.
    loglik : array
        The log-likelihoods at the maxima.
    found : array of bool
        Which samples have a maximum.
    levels_off : array of bool
        Which have none because the likelihood levels off, as it does towards a
        limiting family.
    """

    params: dict[str, Array]
    loglik: Array
    found: NDArray[np.bool_] = None  # type: ignore[assignment]
    levels_off: NDArray[np.bool_] = None  # type: ignore[assignment]
    _model: Model | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.found is None:
            object.__setattr__(self, "levels_off", np.zeros(len(self.loglik), bool))
            object.__setattr__(self, "found", np.isfinite(self.loglik))

    @property
    def at_boundary(self) -> NDArray[np.bool_]:
        """Which samples have a parameter estimated at an end of its range."""
        if self._model is None:
            return np.any([values == 0 for values in self.params.values()], axis=0)
        at_an_end = np.zeros(len(self.loglik), dtype=bool)
        for name in self._model.axes:
            at_an_end |= self._model.at_an_end(name, self.params[name])
        return at_an_end


def unfitted(model: Model, size: int) -> ManyFits:
    """A table to be filled in, which has only the parameters that are held."""
    values = dict.fromkeys(parameter_ranges(model.family), np.nan) | dict(model.held)
    params = {name: np.full(size, value) for name, value in values.items()}
    return ManyFits(params, np.full(size, np.nan), _model=model)
