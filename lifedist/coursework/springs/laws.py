"""The laws that a paper may compare, and a plain fit of each.

``lifedist.fit`` is not used, so that no change to it can alter a student's paper.
"""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray
from scipy import optimize

from lifedist._numerics import Array

SYMBOLS = {name: sp.Symbol(name, positive=True) for name in "xabc"}

# Each law is its cumulative hazard.
WEIBULL = {"Weibull": "(x/b)**a"}
RIVALS = {
    "Log-logistic": "log(1 + (x/b)**a)",
    "Gompertz": "a * (exp(x/b) - 1)",
    "Chen": "b * (exp(x**a) - 1)",
    "Exponential power": "exp((x/b)**a) - 1",
    "Generalised exponential": "-log(1 - (1 - exp(-x/b))**a)",
    "Generalised Rayleigh": "-log(1 - (1 - exp(-(x/b)**2))**a)",
}
# Each is the Weibull at c = 1. The Marshall-Olkin and odd Weibull laws would not do:
# for a few students their likelihood is higher far away from the peak that we climb.
NEW_LAWS = {
    "Exponentiated Weibull": "-log(1 - (1 - exp(-(x/b)**a))**c)",
    "Power Weibull": "(1 + (x/b)**a)**c - 1",
}


class Fit(NamedTuple):
    params: dict[str, float]
    loglik: float

    @property
    def aic(self) -> float:
        return 2 * len(self.params) - 2 * self.loglik


@cache
def cumhazard(law: str) -> sp.Expr:
    return sp.sympify((WEIBULL | RIVALS | NEW_LAWS)[law], SYMBOLS)


@cache
def _hazards(law: str) -> Callable[..., Any]:
    """h and H, as one function of x, a, b and c."""
    H = cumhazard(law)
    return sp.lambdify(list(SYMBOLS.values()), [H.diff(SYMBOLS["x"]), H], cse=True)


def loglik(
    law: str, time: Array, event: NDArray[np.bool_], a: float, b: float, c: float = 1
) -> float:
    """The log-likelihood, or minus infinity where the formula overflows."""
    with np.errstate(all="ignore"):
        h, H = _hazards(law)(time, a, b, c)
        total = np.log(h[event]).sum() - H.sum()
    return float(total) if np.isfinite(total) else -np.inf


def fit_law(
    law: str,
    time: Array,
    event: NDArray[np.bool_],
    held: Mapping[str, float] | None = None,
) -> Fit:
    """Climb from parameters of 1, far beyond the digits that a paper prints."""
    names = "abc" if law in NEW_LAWS else "ab"
    held = held or {}
    free = [name for name in names if name not in held]

    def params_at(logs: Array) -> dict[str, float]:
        values = dict(zip(free, np.exp(logs), strict=True)) | dict(held)
        return {name: values[name] for name in names}

    def cost(logs: Array) -> float:
        return -loglik(law, time, event, **params_at(logs))

    simplex = np.vstack([np.zeros(len(free)), 0.3 * np.eye(len(free))])
    options = {
        "initial_simplex": simplex,
        "xatol": 1e-7,
        "fatol": 1e-11,
        "maxfev": 1500,
    }
    best = optimize.minimize(cost, simplex[0], method="Nelder-Mead", options=options)
    params = {name: float(value) for name, value in params_at(best.x).items()}
    return Fit(params, -float(best.fun))
