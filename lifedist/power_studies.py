"""A table of size and power, for several tests, alternatives and sample sizes."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist._html import html_table, text_table
from lifedist._numerics import Array, Seed
from lifedist._statistics import Statistic, check_scale_free, check_statistic, evaluate
from lifedist._stopping import Events, Stopping
from lifedist.audit.result import csv_text
from lifedist.distributions import Distribution, Exponential
from lifedist.distributions.base import check_distribution
from lifedist.samples import check_choice, check_count, check_numbers, check_parameter
from lifedist.simulation import (
    Censor,
    Estimate,
    percentile,
    proportion,
    share_near,
    simulate,
)


@dataclass(frozen=True, repr=False)
class PowerStudy:
    """What ``power_study`` found. It shows itself as a table.

    ``lifedist.display.plot_power_study`` draws it.

    Attributes
    ----------
    size : dict
        ``size[statistic, n]`` is the share of null samples rejected, an ``Estimate``.
    power : dict
        ``power[statistic, alternative, n]`` is the same under an alternative.
    critical : dict
        ``critical[statistic, n]`` is the critical value, or for a two-sided test
        the lower and the upper one.
    statistics, alternatives, sizes : tuple
        The names and the sample sizes, in the order given.
    level : float
    reps : int
    censoring : str
        How the samples were censored, in words; empty if they were complete.
    """

    size: dict[tuple[str, int], Estimate]
    power: dict[tuple[str, str, int], Estimate]
    critical: dict[tuple[str, int], Estimate | tuple[Estimate, Estimate]]
    statistics: tuple[str, ...]
    alternatives: tuple[str, ...]
    sizes: tuple[int, ...]
    level: float
    reps: int
    censoring: str = ""

    def to_csv(self, path: str | PathLike[str] | None = None) -> str:
        """Return CSV text, a line an estimate. Write it to ``path`` if given."""
        rows: list[list[Any]] = []
        for (name, n), size in self.size.items():
            found = [("size", "", size)]
            for other in self.alternatives:
                found.append(("power", other, self.power[name, other, n]))
            critical = self.critical[name, n]
            if isinstance(critical, tuple):
                found.append(("lower critical value", "", critical[0]))
                found.append(("upper critical value", "", critical[1]))
            else:
                found.append(("critical value", "", critical))
            for quantity, other, estimate in found:
                rows.append([name, n, quantity, other, estimate.value, estimate.error])
        header = ["statistic", "n", "quantity", "alternative", "value", "error"]
        text = csv_text(header, rows)
        if path is not None:
            Path(path).write_text(text, encoding="utf-8", newline="")
        return text

    def _table(self) -> tuple[list[list[str]], list[str], str]:
        rows = []
        for (name, n), size in self.size.items():
            powers = [self.power[name, other, n] for other in self.alternatives]
            rows.append([str(name), str(n), str(size), *map(str, powers)])
        header = ["statistic", "n", "size", *map(str, self.alternatives)]
        caption = f"Size and power at level {self.level:g}, from {self.reps:,} samples"
        if self.censoring:
            caption += f". {self.censoring}"
        return rows, header, caption

    def _repr_html_(self) -> str:
        return html_table(*self._table())

    def __repr__(self) -> str:
        return text_table(*self._table())


def power_study(
    statistics: Mapping[str, Statistic],
    alternatives: Mapping[str, Distribution],
    sizes: int | Iterable[int],
    *,
    null: Distribution | None = None,
    level: float = 0.05,
    tail: str | Mapping[str, str] = "upper",
    critical: Mapping[str, Any] | None = None,
    censor: Censor = None,
    failures: int | Callable[[int], int] | None = None,
    reps: int = 10_000,
    rng: Seed = None,
    workers: int = 1,
) -> PowerStudy:
    """Simulate the size and power of several tests, all on the same samples.

    A test rejects strictly beyond its critical value. That value is simulated unless
    you give it, and the errors then include its error. So the size is the level, or
    less if the statistic takes few values. To find the true size of a rule, such as
    a normal approximation, give its ``critical`` values.

    Parameters
    ----------
    statistics : dict
        ``{name: function}``. As in ``simulate``, a function takes sorted samples as
        the rows of an array, and returns one number for each row. With ``censor``
        or ``failures`` it takes ``(time, event)``.
    alternatives : dict
        ``{name: distribution}``. It may be empty, for a study of size alone.
    sizes : int, or a sequence of them
        The sample sizes.
    null : Distribution, optional
        By default, an exponential of unknown rate: a statistic that depends on the
        unit is then refused. A law that you give is taken as known exactly.
    level : float
        The rate of false alarms that is intended.
    tail : {"upper", "lower", "two-sided"}, or a dict of them
        Where the tests reject. A dict names the statistics that are not ``"upper"``.
        A two-sided test spends half its level in each tail.
    critical : dict, optional
        ``{name: value}`` for any of the statistics. A value is a number, a pair
        ``(low, high)`` for a two-sided test, or a function of n that returns one.
    censor : Distribution or float, optional
        A law of withdrawal times, or the time at which the test ends, as in
        ``simulate``. The null's rate then matters, since it sets how many units are
        censored. It is 1 unless you give ``null``, in the alternatives' unit.
    failures : int, or a function of n, optional
        End each test at this failure.
    reps : int
        The number of samples from each law, at each size.
    rng : int or numpy.random.Generator, optional
        The seed.
    workers : int
        The number of processes, as in ``simulate``. It does not change the result.

    Examples
    --------
    >>> from lifedist import Weibull
    >>> def W(rows):
    ...     return 1 - rows.var(axis=1) / rows.mean(axis=1) ** 2
    >>> study = power_study({"W": W}, {"wear": Weibull(2)}, [10, 20], rng=1)
    >>> study.size["W", 20].agrees_with(0.05), study.power["W", "wear", 20].value > 0.9
    (True, True)
    """
    statistics = _check_dict(statistics, "statistics")
    if not statistics:
        raise ValueError("statistics is empty: give at least one, as {name: function}")
    alternatives = _check_dict(alternatives, "alternatives")
    laws = [Exponential(1) if null is None else check_distribution(null, "null")]
    for other, law in alternatives.items():
        laws.append(check_distribution(law, f"alternatives[{other!r}]"))
    sizes = _check_sizes(sizes)
    level = check_parameter(level, "level", below=1)
    reps = check_count(reps, "reps", minimum=2)
    rules = _rules(statistics, sizes, tail, critical, level, reps)
    stops = {n: failures(n) if callable(failures) else failures for n in sizes}
    stoppings = {n: Stopping.checked(censor, stops[n], n) for n in sizes}
    censored = censor is not None or failures is not None
    smallest = min(sizes)
    stopping = stoppings[smallest] if censored else None
    for name, statistic in statistics.items():
        label = f"statistics[{name!r}]"
        if null is None:
            check_scale_free(statistic, smallest, label, stopping=stopping)
        else:
            check_statistic(statistic, null, smallest, label, stopping)

    generator = np.random.default_rng(rng)
    every = partial(_every_statistic, statistics)
    size, power, cuts = {}, {}, {}
    for n in sizes:
        run = partial(simulate, censor=censor, failures=stops[n], workers=workers)
        values = [run(every, law, n, reps, rng=generator) for law in laws]
        for column, name in enumerate(statistics):
            under_null, *under_others = (one[:, column] for one in values)
            rule = rules[name, n].calibrated(under_null, level)
            cuts[name, n] = rule.critical
            size[name, n] = proportion(rule.rejects(under_null))
            for other, under_other in zip(alternatives, under_others, strict=True):
                power[name, other, n] = rule.power(under_other)
    names = tuple(statistics), tuple(alternatives)
    censoring = _in_words(stoppings, laws[0])
    return PowerStudy(size, power, cuts, *names, sizes, level, reps, censoring)


def _in_words(stoppings: Mapping[int, Stopping], null: Distribution) -> str:
    """How the samples were censored, for the table's caption."""
    first, sentences = next(iter(stoppings.values())), []
    if isinstance(first.censor, Distribution):
        sentences.append(f"Withdrawal times follow {first.censor!r}")
    elif first.censor is not None:
        sentences.append(f"Tests end at time {first.censor:g}")
    if first.censor is not None:
        sentences.append(f"The critical values and sizes are for {null!r} alone")
    if first.failures is not None:
        ends = ", ".join(f"{one.failures} of {n}" for n, one in stoppings.items())
        sentences.append(f"Tests end at failure {ends}")
    return ". ".join(sentences)


def _every_statistic(
    statistics: Mapping[str, Statistic], rows: Array, event: Events | None = None
) -> Array:
    """A row of values for each sample, with a column for each statistic."""
    columns = [
        evaluate(statistic, rows, event, name=f"statistics[{name!r}]")
        for name, statistic in statistics.items()
    ]
    return np.column_stack(columns)


@dataclass(frozen=True)
class _Rule:
    """Reject below ``low`` or above ``high``, in whichever tails count."""

    tail: str
    low: Estimate | None = None
    high: Estimate | None = None

    @property
    def is_given(self) -> bool:
        return self.low is not None or self.high is not None

    @property
    def critical(self) -> Any:
        both = (self.low, self.high)
        return {"lower": self.low, "upper": self.high, "two-sided": both}[self.tail]

    def calibrated(self, null: Array, level: float) -> "_Rule":
        if self.is_given:
            return self
        share = level / 2 if self.tail == "two-sided" else level
        low = None if self.tail == "upper" else percentile(null, share)
        high = None if self.tail == "lower" else percentile(null, 1 - share)
        return _Rule(self.tail, low, high)

    def rejects(self, values: Array) -> NDArray[np.bool_]:
        low = self.low.value if self.low else -math.inf
        high = self.high.value if self.high else math.inf
        return (values < low) | (values > high)

    def power(self, values: Array) -> Estimate:
        rejected = proportion(self.rejects(values))
        swings = [share_near(values, cut) for cut in (self.low, self.high) if cut]
        return Estimate(rejected.value, math.hypot(rejected.error, *swings))


def _rules(
    statistics: Mapping[str, Statistic],
    sizes: tuple[int, ...],
    tail: str | Mapping[str, str],
    critical: Mapping[str, Any] | None,
    level: float,
    reps: int,
) -> dict[tuple[str, int], _Rule]:
    """Each test's tail, and its critical values if they are given."""
    tails = dict.fromkeys(statistics, tail) if isinstance(tail, str) else tail
    given = {} if critical is None else critical
    for argument, by_name in (("tail", tails), ("critical", given)):
        for name in _check_dict(by_name, argument):
            check_choice(name, f"a key of {argument}", statistics)
    rules = {}
    for name in statistics:
        side = tails.get(name, "upper")
        check_choice(side, "tail", ("upper", "lower", "two-sided"))
        needed = math.ceil((20 if side == "two-sided" else 10) / level)
        if name not in given and reps < needed:
            raise ValueError(
                f"reps must be at least {needed} to simulate a critical value at "
                f"level {level:g}, not {reps}"
            )
        for n in sizes:
            rules[name, n] = (
                _given_rule(given[name], side, n, f"critical[{name!r}]")
                if name in given
                else _Rule(side)
            )
    return rules


def _given_rule(value: Any, tail: str, n: int, name: str) -> _Rule:
    cuts = check_numbers(value(n) if callable(value) else value, name)
    if tail == "two-sided":
        if cuts.shape != (2,) or cuts[0] > cuts[1]:
            raise ValueError(f"{name} must be a pair (low, high), as it is two-sided")
        return _Rule(tail, Estimate(float(cuts[0]), 0.0), Estimate(float(cuts[1]), 0.0))
    if cuts.shape != ():
        raise ValueError(f"{name} must be one number, or a function of n")
    cut = Estimate(float(cuts), 0.0)
    return _Rule(tail, high=cut) if tail == "upper" else _Rule(tail, low=cut)


def _check_dict(items: Any, name: str) -> dict[str, Any]:
    if not isinstance(items, Mapping):
        raise ValueError(f"{name} must be a dict, keyed by name, not {items!r}")
    return dict(items)


def _check_sizes(sizes: int | Iterable[int]) -> tuple[int, ...]:
    listed = sizes if isinstance(sizes, Iterable) else [sizes]
    checked = tuple(check_count(n, "each of sizes") for n in listed)
    if not checked or len(set(checked)) < len(checked):
        raise ValueError(f"sizes must be one or more different numbers, not {checked}")
    return checked
