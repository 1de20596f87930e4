"""The tables of Kantam, Priya and Ravikumar: linear failure rate against Rayleigh."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy.special import gammaln, logsumexp

from lifedist._numerics import Array, Seed
from lifedist.distributions import Distribution, LinearFailureRate, Rayleigh
from lifedist.papers.evidence import Evidence, Percentile, Share, printed_range
from lifedist.papers.study import PrintedTable, Recipe, Row, Study
from lifedist.samples import check_parameter, check_sample
from lifedist.simulation import Estimate, average, power, proportion, simulate

REPS = 10_000
LEVEL = 0.05
SETTINGS = [(a, b) for a in (0.1, 0.2) for b in (2, 4, 6)]
# Those of Figures 1 and 2, which no table uses.
FALLING_SETTINGS = [(2.5, 0.5), (3, 0.5), (5, 0.5), (3.5, 1), (5, 1)]

Scores = Callable[[Distribution, int], Array]


def moment_scores(null: Distribution, n: int) -> Array:
    """The scores of T: the expected order statistics."""
    return null.order_statistic_means(n)


def quantile_scores(null: Distribution, n: int) -> Array:
    """The scores of T*: the quantiles at i/(n + 1)."""
    return null.ppf(np.arange(1, n + 1) / (n + 1))


def maxima_scores(null: Distribution, n: int) -> Array:
    """The expected largest of 1, 2, …, n values. These reproduce Tables 1 and 3."""
    return np.array([null.order_statistic_means(k)[-1] for k in range(1, n + 1)])


def reversed_scores(null: Distribution, n: int) -> Array:
    """The five largest quantiles, the largest first. These reproduce Table 2."""
    return quantile_scores(null, n)[::-1][:5]


def cosine(rows: Array, scores: Array) -> Array:
    """Equation (17), over as many of the smallest values as there are scores."""
    x = rows[:, : len(scores)]
    squares = np.einsum("ij,ij->i", x, x)  # of each row, with no table of them
    return x @ scores / np.sqrt(squares) / np.linalg.norm(scores)


def cosines(rows: Array, scores: Sequence[Array]) -> Array:
    """The same for several lists of scores, one a column."""
    return np.column_stack([cosine(rows, one) for one in scores])


def invariant_log_ratio(rows: Array, ratio: float) -> Array:
    """The best scale-free statistic for Rayleigh against a/√b = ``ratio``.

    It is the log of the ratio of the two densities of u = x/‖x‖. For either law
    that density is ∫ sⁿ⁻¹ Π f(s·uᵢ) ds. With b = 1 the Rayleigh integral has a
    closed form. The other is a smooth peak in log s, summed by the trapezoidal rule.
    """
    ratio = check_parameter(ratio, "ratio")
    x = check_sample(
        rows, purpose="the ratio", ndim=2, why_no_zeros="Rayleigh cannot produce it"
    )
    n = x.shape[1]
    u = x / np.linalg.norm(x, axis=1, keepdims=True)
    total = u.sum(axis=1)

    # The peak lies where ratio·total·s + s² is between n and 2n.
    s = 4 * n / (ratio * total + np.hypot(ratio * total, np.sqrt(8 * n)))
    for _ in range(3):
        target = 2 * n - (ratio / (ratio + s[:, None] * u)).sum(axis=1)
        s = 2 * target / (ratio * total + np.hypot(ratio * total, 2 * np.sqrt(target)))
    step = 0.35 / np.sqrt(n + s**2) * np.sqrt(2)

    def log_integrand(s: Array) -> Array:
        hazards = np.log(ratio + s[:, None] * u).sum(axis=1)
        return n * np.log(s) + hazards - ratio * total * s - s**2 / 2

    nodes = np.arange(-14 - 150 // n, 14)  # the left tail is long when n is small
    terms = [log_integrand(s * np.exp(node * step)) for node in nodes]
    null = logsumexp(terms, axis=0) + np.log(step)
    rayleigh = np.log(u).sum(axis=1) + (n - 1) * np.log(2) + gammaln(n)
    return rayleigh - null


def best_power(log_ratios: Array, level: float = LEVEL) -> Estimate:
    """The power of the test that rejects for a large log ratio of densities, L.

    ``log_ratios`` are simulated under the alternative alone. Weighted by exp(−L)
    they stand for the null as well, so the errors of size and power nearly cancel.
    """
    level = check_parameter(level, "level", below=1)
    largest_first = np.sort(log_ratios)[::-1]
    sizes = np.cumsum(np.exp(-largest_first)) / len(largest_first)
    if sizes[-1] <= level:  # the test can afford to reject every one of them
        return proportion(np.ones(len(sizes)))
    critical = largest_first[np.searchsorted(sizes, level)]
    # Power is k·level + E[max(1 − k·exp(−L), 0)], where k = exp(critical).
    surplus = average(-np.expm1(np.minimum(critical - largest_first, 0)))
    return Estimate(float(np.exp(critical) * level + surplus.value), surplus.error)


def power_ceiling(ratio: float, n: int, reps: int, *, rng: Seed = None) -> Estimate:
    """The most power that a scale-free 5% test can have against Rayleigh."""
    statistic = partial(invariant_log_ratio, ratio=ratio)
    return best_power(simulate(statistic, Rayleigh(1), n, reps, rng=rng))


def power_against_rayleigh(
    statistic: Callable[[Array], Array],
    null: Distribution,
    n: int,
    reps: int,
    rng: Seed,
) -> Estimate:
    """The power of the 5% test that rejects ``null`` for a large statistic."""
    rng = np.random.default_rng(rng)
    under_null = simulate(statistic, null, n, reps, rng=rng)
    return power(under_null, simulate(statistic, Rayleigh(1), n, reps, rng=rng))


def _percentiles(defined: Scores, slipped: Scores) -> tuple[Recipe, Recipe]:
    """A table's recipe and its cause, which score the same null samples."""

    def simulate_both(row: Row) -> Array:
        a, b, size = [*row.numbers, 5][:3]
        null, n = LinearFailureRate(a, b), int(size)
        statistic = partial(cosines, scores=[defined(null, n), slipped(null, n)])
        both = simulate(statistic, null, n, row.reps, rng=row.rng)
        return np.sort(np.ascontiguousarray(both.T))

    def recipe(row: Row, which: int) -> Callable[[str], Evidence]:
        values = row.once(row.key, partial(simulate_both, row))[which]
        # The last heading repeats 0.99; by symmetry with the first it is 0.999.
        return lambda q: Percentile(values, 0.999 if "again" in q else float(q), REPS)

    return partial(recipe, which=0), partial(recipe, which=1)


def _rayleigh_samples(row: Row, n: int) -> Array:
    """Every row of a table of powers has the same alternative, so draw it once."""
    draw = partial(simulate, np.asarray, Rayleigh(1), n, row.reps, rng=row.rng)
    return row.once(n, draw)


def _powers(scores: Scores) -> Recipe:
    def recipe(row: Row) -> Callable[[str], Evidence]:
        null = LinearFailureRate(*row.numbers)

        def cell(column: str) -> Evidence:
            n = int(column.removeprefix("n = "))
            statistic = partial(cosine, scores=scores(null, n))
            under_null = simulate(statistic, null, n, row.reps, rng=row.rng)
            under_rayleigh = statistic(_rayleigh_samples(row, n))
            return Share(power(under_null, under_rayleigh), row.reps, REPS)

        return cell

    return recipe


def _two_statistics(row: Row) -> Callable[[str], Evidence]:
    """Table 2's slip, with Rayleigh's own quantiles and that table's 95% points."""

    def cell(column: str) -> Evidence:
        n = int(column.removeprefix("n = "))
        values = cosine(_rayleigh_samples(row, n), reversed_scores(Rayleigh(1), n))
        critical = float(TABLE_2.printed.row(*row.key, n)["0.95"])
        return Share(proportion(values > critical), row.reps, REPS)

    return cell


def _beyond_reach(row: Row, column: str) -> str:
    a, b = row.numbers
    n = int(column.removeprefix("n = "))
    best = power_ceiling(a / np.sqrt(b), n, REPS, rng=row.rng)
    # The paper's error has two parts. That of its simulated critical value is an
    # error in the size, times the slope of power in size, which is at most p/level.
    p = best.value
    error = np.sqrt((p * (1 - p) + p**2 * (1 - LEVEL) / LEVEL) / REPS)
    if printed_range(row.printed[column])[0] > p + 3 * error:
        return f"above the power of the best scale-free test, {best}"
    return ""


_MAXIMA = "reproduced with the expected maxima of 1 to 5 values as scores"
_REVERSED = "reproduced with the quantiles reversed and only five terms summed"
_OWN_SCORES = "reproduced with the slip of Table 2 and Rayleigh's own quantiles"

_OF_T, _OF_MAXIMA = _percentiles(moment_scores, maxima_scores)
_OF_T_STAR, _OF_REVERSED = _percentiles(quantile_scores, reversed_scores)

TABLE_1 = Study(
    "Table 1",
    "percentiles of T for n = 5",
    PrintedTable.load("kantam-1"),
    _OF_T,
    {_MAXIMA: _OF_MAXIMA},
    paper_reps=REPS,
)
TABLE_2 = Study(
    "Table 2",
    "percentiles of T*",
    PrintedTable.load("kantam-2"),
    _OF_T_STAR,
    {_REVERSED: _OF_REVERSED},
    paper_reps=REPS,
)
TABLE_3 = Study(
    "Table 3",
    "power of T against Rayleigh",
    PrintedTable.load("kantam-3"),
    _powers(moment_scores),
    {_MAXIMA: _powers(maxima_scores)},
    paper_reps=REPS,
)
TABLE_4 = Study(
    "Table 4",
    "power of T* against Rayleigh",
    PrintedTable.load("kantam-4"),
    _powers(quantile_scores),
    {_OWN_SCORES: _two_statistics},
    remark=_beyond_reach,
    paper_reps=REPS,
)
TABLES = (TABLE_1, TABLE_2, TABLE_3, TABLE_4)
