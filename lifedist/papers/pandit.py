"""The tables and the test of Pandit and Gudaganavar: two samples, which is more IFR."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import cumulative_simpson, simpson

from lifedist._numerics import Array
from lifedist.distributions import Distribution, LinearFailureRate, Makeham, Weibull
from lifedist.efficacy import Efficacy, Family, gamma, more_ifr_efficacy
from lifedist.papers.evidence import Evidence, Exact, printed_range
from lifedist.papers.study import PrintedTable, Recipe, Row, Study
from lifedist.samples import check_sample

# The relative step of a central difference: ample for three printed digits.
_STEP = 1e-4
# Each family, and the value of θ at which it is exponential.
FAMILIES: dict[str, tuple[Family, float]] = {
    "Weibull": (Weibull, 1),
    "linear failure rate": (lambda theta: LinearFailureRate(1, theta), 0),
    "Makeham": (Makeham, 0),
}


def plain_estimate(sample: ArrayLike) -> tuple[Array, Array]:
    """The kernel's average U over pairs, and the paper's standard error for it.

    This is V₁ under the paper's second definition, which does not divide by μ².
    """
    h1 = _projections(sample, "sample")
    return h1.mean(axis=-1), np.sqrt(4 * h1.var(axis=-1, ddof=1) / h1.shape[-1])


def plain_z(x: ArrayLike, y: ArrayLike) -> Array:
    """The paper's test under its second definition, for samples or rows of them.

    In large samples it is standard normal when the two laws are equal and have a
    finite variance. But it grows with the scale of ``x`` as well as with its ageing.
    """
    (first, error_x), (second, error_y) = plain_estimate(x), plain_estimate(y)
    return (first - second) / np.hypot(error_x, error_y)


def printed_z(x: ArrayLike, y: ArrayLike) -> Array:
    """The paper's test under its first definition, for samples or rows of them.

    V is divided by the squared means, but its standard error is the one meant for
    ``plain_z``, so the result depends on the unit. Use ``lifedist.more_ifr_test`` on
    real data. The square and the power −1/2 that our copy lacks are supplied.
    """
    (first, var_x), (second, var_y) = _normalised(x, "x"), _normalised(y, "y")
    return (first - second) / np.sqrt(var_x + var_y)


def _projections(sample: ArrayLike, name: str) -> Array:
    """The kernel's average over each value's partners: the paper's ĥ₁."""
    x = np.sort(check_sample(sample, purpose="V", name=name, ndim=None, min_size=2))
    m = x.shape[-1]
    minima = np.cumsum(x**2, axis=-1) + (np.arange(m - 1, -1, -1) - 1) * x**2
    return (2 * minima - x * (x.sum(axis=-1, keepdims=True) - x)) / (m - 1)


def _normalised(sample: ArrayLike, name: str) -> tuple[Array, Array]:
    h1 = _projections(sample, name)
    m = h1.shape[-1]
    V = h1.mean(axis=-1) / np.asarray(sample).mean(axis=-1) ** 2
    xi = ((h1 - V[..., None]) ** 2).sum(axis=-1) / (m - 1)
    return V, 4 * xi / m


def slipped_variance(dist: Distribution) -> float:
    """4·E[h₁²], with −2xS(x) for +2x²S(x) in h₁. This reproduces σ² in Table 1."""
    x = np.linspace(0, float(dist.ppf(1 - 1e-12)), 4001)
    earlier = cumulative_simpson(x**2 * dist.pdf(x), x=x, initial=0)
    h1 = 2 * earlier - 2 * x * dist.sf(x) - dist.mean() * x
    return float(4 * simpson(h1**2 * dist.pdf(x), x=x))


@cache
def local_efficacy(name: str, theta: float) -> Efficacy:
    """The efficacy when θ becomes θφ, with the slope taken in φ at φ = 1."""
    found = more_ifr_efficacy(FAMILIES[name][0], theta)
    return Efficacy(theta * found.slope, found.variance)


def _by_definition(name: str) -> Recipe:
    def recipe(row: Row) -> Callable[[str], Evidence]:
        found = local_efficacy(name, *row.numbers)
        columns = {"γ′": found.slope, "σ²": found.variance, "efficacy": found.value}
        return lambda column: Exact(columns[column])

    return recipe


def _numerator_slope(name: str) -> Recipe:
    def recipe(row: Row) -> Callable[[str], Evidence | None]:
        (theta,), family = row.numbers, FAMILIES[name][0]
        laws = (family(theta * (1 + step)) for step in (-_STEP, _STEP))
        below, above = (gamma(law) * law.mean() ** 2 for law in laws)
        return {"γ′": Exact(abs(above - below) / (2 * _STEP))}.get

    return recipe


def _slipped_variance(name: str) -> Recipe:
    def recipe(row: Row) -> Callable[[str], Evidence | None]:
        return {"σ²": Exact(slipped_variance(FAMILIES[name][0](*row.numbers)))}.get

    return recipe


def _from_its_neighbours(row: Row, column: str) -> str:
    """Does a printed efficacy at least follow from the two cells beside it?"""
    if column != "efficacy":
        return ""
    slope, variance, (low, high) = (
        printed_range(text) for text in row.printed.values()
    )
    least, most = slope[0] ** 2 / variance[1], slope[1] ** 2 / variance[0]
    if least <= high and low <= most:
        return "it is γ′²/σ² of the printed cells beside it"
    if least <= high**2 and low**2 <= most:
        return "it is γ′/σ of the printed cells beside it, the other usual convention"
    return "nor does it follow from the printed cells beside it"


def _at_the_exponential(row: Row) -> Callable[[str], Evidence]:
    return lambda _: Exact(more_ifr_efficacy(*FAMILIES[row.key[0]]).value)


def _slope_less_one(row: Row) -> Callable[[str], Evidence]:
    found = more_ifr_efficacy(*FAMILIES[row.key[0]])
    return lambda _: Exact(Efficacy(found.slope - 1, found.variance).value)


_SECOND = "reproduced under the second definition, as the size of the slope of μ²γ"
_SLIPPED = "reproduced as 4·E[h₁²], with −2xS for +2x²S in h₁"

IN_THE_TEXT = Study(
    "Efficacies in the text",
    "at the exponential, without the factor in η",
    PrintedTable.load("pandit-text"),
    _at_the_exponential,
    {"reproduced with a slope that is too small by 1": _slope_less_one},
)
TABLE_1, TABLE_2, TABLE_3 = (
    Study(
        f"Table {number}",
        f"efficacies within the {name} family, under the first definition",
        PrintedTable.load(f"pandit-{number}"),
        _by_definition(name),
        {_SECOND: _numerator_slope(name), _SLIPPED: _slipped_variance(name)},
        _from_its_neighbours,
    )
    for number, name in enumerate(FAMILIES, start=1)
)
TABLES = (IN_THE_TEXT, TABLE_1, TABLE_2, TABLE_3)
