"""The same jobs done by other packages, each at its best honest setting."""

import warnings
from collections.abc import Callable
from typing import Any

import lifelines
import numpy as np
import surpyval
from pysatl_criterion.statistics import exponent
from scipy import stats

from lifedist._numerics import Array

Fitter = Callable[[Array], tuple[float, ...]]


class _LinearFailureRate(stats.rv_continuous):
    def _logpdf(self, x: Array, p: Array, q: Array) -> Array:
        return np.log(p + q * x) - x * (p + q * x / 2)

    def _pdf(self, x: Array, p: Array, q: Array) -> Array:
        return np.exp(self._logpdf(x, p, q))


class _ExponentialLindley(stats.rv_continuous):
    def _logpdf(self, x: Array, p: Array, q: Array) -> Array:
        return np.log((q * x + q + 1) * (p + q) - q) - x * (p + q) - np.log1p(q)

    def _pdf(self, x: Array, p: Array, q: Array) -> Array:
        return np.exp(self._logpdf(x, p, q))


class _LifelinesLinear(lifelines.fitters.ParametricUnivariateFitter):
    _fitted_parameter_names = ("a_", "b_")

    def _cumulative_hazard(self, params: Any, times: Any) -> Any:
        return params[0] * times + params[1] * times**2 / 2

    def _hazard(self, params: Any, times: Any) -> Any:
        return params[0] + params[1] * times


# Without starting values for loc and scale too, SciPy integrates for moments first.
_FIXED = {"loc": 0, "scale": 1, "floc": 0, "fscale": 1}
_SCIPY_LINEAR, _SCIPY_LINDLEY = _LinearFailureRate(a=0), _ExponentialLindley(a=0)
_SURPYVAL_LINEAR = surpyval.CustomDistribution(
    "linear",
    lambda x, *params: params[0] * x + params[1] * x**2 / 2,
    ["a", "b"],
    ((0, None), (0, None)),
    (0, np.inf),
)


def _start(x: Array) -> Array:
    """Starting values that share the failures equally between the two terms."""
    return np.array([0.5 / x.mean(), 1 / np.mean(x**2)])


def scipy_linear(x: Array) -> tuple[float, ...]:
    return _SCIPY_LINEAR.fit(x, *_start(x), **_FIXED)[:2]


def lifelines_linear(x: Array) -> tuple[float, ...]:
    return tuple(_LifelinesLinear().fit(x, initial_point=_start(x))._fitted_parameters_)


def surpyval_linear(x: Array) -> tuple[float, ...]:
    return tuple(_SURPYVAL_LINEAR.fit(x, init=_start(x)).params)


def scipy_lindley(x: Array) -> tuple[float, ...]:
    return _SCIPY_LINDLEY.fit(x, 0.5 / x.mean(), 1 / x.mean(), **_FIXED)[:2]


LINEAR: dict[str, Fitter] = {
    "SciPy": scipy_linear,
    "lifelines": lifelines_linear,
    "SurPyval": surpyval_linear,
}


def censored_lognormal(
    time: Array, event: Any
) -> dict[str, Callable[[], tuple[float, ...]]]:
    """Each package's fit, as mu and sigma, with its input prepared beforehand."""
    data = stats.CensoredData.right_censored(time, ~event)
    flags, logs = (~event).astype(int), np.log(time)
    spread, middle = logs.std(), np.exp(logs.mean())

    def by_scipy() -> tuple[float, ...]:
        sigma, _, scale = stats.lognorm.fit(data, spread, loc=0, floc=0, scale=middle)
        return np.log(scale), sigma

    def by_lifelines() -> tuple[float, ...]:
        fitted = lifelines.LogNormalFitter().fit(time, event, timeline=[middle])
        return fitted.mu_, fitted.sigma_

    return {
        "SciPy": by_scipy,
        "lifelines": by_lifelines,
        "SurPyval": lambda: tuple(surpyval.LogNormal.fit(time, c=flags).params),
    }


def censored_weibull(
    time: Array, event: Any
) -> dict[str, Callable[[], tuple[float, ...]]]:
    """Each package's fit, as shape and scale, with its input prepared beforehand."""
    data = stats.CensoredData.right_censored(time, ~event)
    flags, scale = (~event).astype(int), time.sum() / event.sum()

    def by_lifelines() -> tuple[float, ...]:
        # One time in the timeline spares it a table of curves that we do not want.
        fitted = lifelines.WeibullFitter().fit(time, event, timeline=[scale])
        return fitted.rho_, fitted.lambda_

    return {
        "SciPy": lambda: stats.weibull_min.fit(data, 1.2, loc=0, floc=0, scale=scale)[
            ::2
        ],
        "lifelines": by_lifelines,
        "SurPyval": lambda: tuple(surpyval.Weibull.fit(time, c=flags).params[::-1]),
    }


def hollander_proschan(x: Array) -> float:
    """The count of triples. A list is faster than an array in this peer's loops."""
    share = exponent.HollanderProshanExponentialityGofStatistic().execute_statistic(
        x.tolist()
    )
    return share * len(x) * (len(x) - 1) * (len(x) - 2) / 2


def quietly() -> None:
    """The peers warn of boundary estimates, which would drown the table."""
    warnings.simplefilter("ignore")
