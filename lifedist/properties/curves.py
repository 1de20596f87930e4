"""The five forms of a law, each checked by calculus on another."""

from collections.abc import Callable

import numpy as np
import sympy as sp
from scipy.integrate import quad

from lifedist._numerics import Array
from lifedist.distributions import Distribution
from lifedist.distributions.parametric import breaks
from lifedist.properties.items import NUMERICAL, PROVED, Item
from lifedist.properties.workbench import Workbench

TITLES = {
    "pdf": "Density",
    "cdf": "Distribution function",
    "sf": "Survival function",
    "hazard": "Hazard",
    "cumhazard": "Cumulative hazard",
}


def five_forms(bench: Workbench) -> dict[str, Item]:
    """The items "pdf", "cdf", "sf", "hazard" and "cumhazard"."""
    law, clock = bench.example, bench.clock(1)
    age = typical_age(law)
    H = _area(law.hazard, law, age)
    checks = {
        "pdf": (_slope(law.cdf, law, age), "differencing F"),
        "cdf": (_area(law.pdf, law, age), "integrating f"),
        "sf": (float(np.exp(-H)), "integrating h"),
        "hazard": (_slope(law.cumhazard, law, age), "differencing H"),
        "cumhazard": (H, "integrating h"),
    }
    items = {}
    for form in ("hazard", "pdf", "sf", "cumhazard", "cdf"):  # the likeliest to shrink
        formula, (check, route) = bench.formulas[form], checks[form]
        if form != bench.definition.form and not formula.has(sp.Integral, sp.Piecewise):
            formula = bench.formulas[form] = bench.shortest(formula, clock)
        at = {bench.x: age}
        proved = bench.confirmed(formula, [(law, at, check)], rtol=1e-5)
        value = float(getattr(law, form)(age))
        items[form] = Item(
            TITLES[form],
            PROVED if proved else NUMERICAL,
            formula,
            value=bench.value(formula, value, at) if proved else value,
            check=check,
            route=route,
            at=f"At {bench.x} = {age:g}",
            note="This is the formula given." if form == bench.definition.form else "",
        )
    return {form: items[form] for form in TITLES}


def typical_age(law: Distribution) -> float:
    """An age near the median that is short to write, and is at no step."""
    low, median, high = law.ppf([0.4, 0.5, 0.6])
    for digits in range(2, 16):
        age = float(f"{median:.{digits}g}")
        if low < age < high and age not in breaks(law):
            return age
    return float(low)


def _slope(curve: Callable[[Array], Array], law: Distribution, age: float) -> float:
    step = 1e-5 * min(age, float(np.ptp(law.ppf([0.25, 0.75]))))
    before, after = curve(age + np.array([-step, step]))
    return float(after - before) / (2 * step)


def _area(curve: Callable[[float], Array], law: Distribution, age: float) -> float:
    """The integral from 0, by SciPy in log x, less a share of 10⁻¹² at the start."""
    cuts = np.log(np.maximum([*law.ppf([1e-12, 1e-6, 1e-2]), *breaks(law)], 1e-300))

    def integrand(u: float) -> float:
        return float(curve(np.exp(u)) * np.exp(u))

    inside = cuts[(cuts > cuts[0]) & (cuts < np.log(age))]
    return quad(integrand, cuts[0], np.log(age), points=inside, epsrel=1e-8)[0]
