"""Do these values of the parameters make the formula a lifetime law?"""

from typing import ClassVar, Protocol

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions._integrals import own_log_areas
from lifedist.distributions._law import Law
from lifedist.distributions._validity import (
    WIDE_GRID,
    NoLifetimeLaw,
    SomeNeverFail,
    check_growth,
    check_sign,
    check_start,
    close_grid,
)
from lifedist.distributions.formula.definition import (
    NAMES,
    Definition,
    advice_on_support,
)
from lifedist.distributions.formula.evaluation import UNDERFLOW


class Member(Law, Protocol):
    """What the checks use of a law that was made from a formula."""

    definition: ClassVar[Definition]

    def _closed(self, name: str, x: Array, care: str = ...) -> Array: ...
    def _by_quadrature(self, x: Array) -> Array: ...
    def _log_slope(self, x: Array, care: str = ...) -> Array: ...


def check_member(law: Member) -> None:
    """Raise ``NoLifetimeLaw``, with the reason, unless they do."""
    try:
        _check(law)
    except NoLifetimeLaw as error:
        if isinstance(error, SomeNeverFail) and not law._ages_of_steps():
            raise
        # The usual cause is that a paper gives the support beside the formula.
        advice = advice_on_support(law.definition.form, law.definition.x)
        raise NoLifetimeLaw(f"{error}. {advice}") from None


def _check(law: Member) -> None:
    definition = law.definition
    quantity = "slope" if definition.needs_quadrature else "cumhazard"
    care = "usable"
    wide = law._closed(quantity, WIDE_GRID, care)
    if not ((abs(wide) > 1e-250) & np.isfinite(wide)).any():
        care = "careful"  # beside a 0/0, floating point has no digits left at any age
        wide = law._closed(quantity, WIDE_GRID, care)
    breaks = np.array([age for age in law._ages_of_steps() if 0 < age < np.inf])
    near_breaks = np.outer(breaks, [0.5, 0.99, 1 - 1e-6, 1 + 1e-6, 1.01, 2]).ravel()
    _check_values(law, np.concatenate([WIDE_GRID, near_breaks]), care)
    wide_H = law._by_quadrature(WIDE_GRID) if definition.needs_quadrature else wide
    _check_values(law, close_grid(wide_H), care)
    if definition.form == "pdf":
        _check_mass(law)
        return
    check_start(wide_H)
    if np.isnan(wide_H[-3:]).any():
        wide_H[-3:] = law._closed("cumhazard", WIDE_GRID[-3:], "careful")
    check_growth(wide_H[-3:])
    for age in breaks:
        _check_continuous(law, age)


def _check_values(law: Member, ages: Array, care: str) -> None:
    form = law.definition.form
    what = NAMES["hazard" if form in ("hazard", "cumhazard") else "pdf"]
    check_sign(ages, law._closed("slope", ages, care) + UNDERFLOW, what)
    if form in ("sf", "cdf"):
        check_sign(ages, law._closed("sf", ages, care) + UNDERFLOW, NAMES["sf"])

    # A gap may be only rounding or overflow. mpmath looks again at the most ordinary.
    quantity = {"sf": "sf", "cdf": "sf", "cumhazard": "cumhazard"}.get(form, "slope")
    gaps = ages[np.isnan(law._closed(quantity, ages, "usable"))]
    gaps = gaps[~(law._closed("logpdf", gaps, "usable") < -300)]
    if gaps.size:
        age = gaps[[np.argmin(abs(np.log(gaps)))]]
        if np.isnan(law._closed(quantity, age, "careful")).all():
            raise NoLifetimeLaw(
                f"{NAMES[form]} is not a real number at the age {age[0]:.4g}"
            )


def _check_mass(law: Member) -> None:
    before, after = own_log_areas(law, law._log_slope, WIDE_GRID)
    mass = np.exp(np.logaddexp(before[0], after[0]))
    if not abs(mass - 1) < 1e-6:
        raise NoLifetimeLaw(f"the density integrates to {mass:.7g}, and not to 1")


def _check_continuous(law: Member, age: float) -> None:
    farther, before, after = law.cumhazard(age * (1 + np.array([-1e-6, -1e-13, 1e-13])))
    ends_here = np.isinf(after) and before > 1.2 * farther + 0.01
    starts_here = before == 0 and law.cumhazard(age * (1 + 1e-6)) > 1.2 * after
    drop = np.exp(-before) - np.exp(-after)
    if abs(drop) > 1e-6 and not ends_here and not starts_here:
        raise NoLifetimeLaw(
            f"the survival function jumps from {np.exp(-before):.4g} to "
            f"{np.exp(-after):.4g} at the age {age:.4g}, so there is no hazard"
        )
