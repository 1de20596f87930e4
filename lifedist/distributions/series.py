"""Series systems."""

from dataclasses import dataclass

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions.base import Distribution, check_distribution


@dataclass(frozen=True, init=False, repr=False)
class Series(Distribution):
    """A system that fails with the first of its independent components.

    The hazards add.

    Examples
    --------
    >>> from lifedist import Exponential, Rayleigh
    >>> float(Series(Exponential(0.5), Rayleigh(1)).hazard(2))
    2.5
    """

    components: tuple[Distribution, ...]

    def __init__(self, *components: Distribution) -> None:
        if not components:
            raise ValueError("components is empty: a series system needs at least one")
        for position, component in enumerate(components):
            check_distribution(component, f"components[{position}]")
        object.__setattr__(self, "components", components)

    def __repr__(self) -> str:
        return f"Series({', '.join(map(repr, self.components))})"

    def _hazard(self, x: Array) -> Array:
        return sum((part._hazard(x) for part in self.components), np.zeros(np.shape(x)))

    def _cumhazard(self, x: Array) -> Array:
        return np.sum([part._cumhazard(x) for part in self.components], axis=0)

    def _ends_of_support(self) -> tuple[float, float]:
        starts, ends = zip(
            *(part._ends_of_support() for part in self.components), strict=True
        )
        return min(starts), min(ends)

    def _last_trusted_age(self) -> float:
        return min(part._last_trusted_age() for part in self.components)

    def _ages_of_steps(self) -> list[Array]:
        return [age for part in self.components for age in part._ages_of_steps()]

    def _rvs(self, shape: tuple[int, ...], rng: np.random.Generator) -> Array:
        return np.min([part._rvs(shape, rng) for part in self.components], axis=0)
