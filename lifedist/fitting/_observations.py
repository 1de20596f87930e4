"""Samples, sorted by what each unit adds to the likelihood."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array, counted_sum
from lifedist.samples import Lifetimes

Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]


class Ages(NamedTuple):
    """The ages of one kind of observation, one sample a row.

    ``weight`` says how many units each stands for: 0 pads a short row, and ``None``
    means one each. Only intervals have an ``upper``.
    """

    time: Array
    weight: Array | None = None
    upper: Array | None = None

    @property
    def counts(self) -> Array:
        """``weight``, as an array in every case."""
        return np.ones(self.time.shape) if self.weight is None else self.weight

    @property
    def ends(self) -> Array:
        """``upper`` for intervals, and otherwise ``time``."""
        return self.time if self.upper is None else self.upper

    def take(self, rows: Rows | slice) -> "Ages":
        """Some of the samples."""
        time, count, upper = self
        return Ages(
            time[rows],
            None if count is None else count[rows],
            None if upper is None else upper[rows],
        )


@dataclass(frozen=True)
class Observations:
    """Many samples at once. A kind that none of them has is left out.

    The kinds are ``"failed"`` at an age, ``"survived"`` to an age, failed
    ``"between"`` two ages, and ``"entered"`` the study at an age above 0.
    """

    size: int
    kinds: dict[str, Ages]

    @classmethod
    def of(
        cls,
        time: Array,
        upper: Array | None = None,
        entry: Array | None = None,
        weight: Array | None = None,
    ) -> Self:
        """From tables with one sample a row, coded as in ``Lifetimes``."""
        kinds: dict[str, Ages | None] = {"failed": Ages(time, weight)}
        if upper is not None:
            failed, survived = upper == time, np.isinf(upper)
            kinds["failed"] = _chosen(failed, Ages(time, weight))
            kinds["survived"] = _merged(
                _chosen(survived & (time > 0), Ages(time, weight))
            )
            kinds["between"] = _chosen(~failed & ~survived, Ages(time, weight, upper))
        if entry is not None:
            kinds["entered"] = _chosen(entry > 0, Ages(entry, weight))
        return cls(len(time), {kind: ages for kind, ages in kinds.items() if ages})

    @classmethod
    def of_one(cls, data: Lifetimes) -> Self:
        """From one sample."""
        complete = not data.has_intervals and np.count_nonzero(data.event) == len(data)
        upper = None if complete else data.upper[None]
        return cls.of(
            data.time[None], upper, data.entry[None] if data.has_late_entry else None
        )

    @property
    def width(self) -> int:
        """The number of terms in the likelihood of one sample."""
        return sum(ages.time.shape[1] for ages in self.kinds.values())

    def take(self, rows: Rows) -> "Observations":
        """Some of the samples. A single sample stands for as many as are asked for."""
        if self.size == 1:
            return self
        kinds = {kind: ages.take(rows) for kind, ages in self.kinds.items()}
        return Observations(len(rows), kinds)

    def in_units_of(self, unit: Array) -> "Observations":
        """The same samples, each with its ages divided by its own unit."""
        by = unit[:, None]
        kinds = {
            kind: Ages(time / by, count, None if upper is None else upper / by)
            for kind, (time, count, upper) in self.kinds.items()
        }
        return Observations(self.size, kinds)

    def count(self, kind: str) -> Array:
        """How many units of one kind each sample has."""
        if kind not in self.kinds:
            return np.zeros(self.size)
        time, count, _ = self.kinds[kind]
        return np.full(self.size, time.shape[1]) if count is None else count.sum(axis=1)

    def distinct_ages(self, row: int) -> Array:
        """The positive ages at which anything was seen in one sample."""
        seen = [
            ends[row, ages.counts[row] > 0]
            for ages in self.kinds.values()
            for ends in (ages.time, ages.ends)
        ]
        distinct = np.unique(np.concatenate([[], *seen]))
        return distinct[distinct > 0]

    def landmark(self) -> tuple[Array, Array]:
        """A typical age at failure in each sample, and roughly H at that age."""
        failed = self.kinds.get("failed")
        if failed and len(self.kinds) == 1 and failed.weight is None:
            mean_log = counted_sum(np.log(failed.time)) / failed.time.shape[1]
            typical = np.exp(mean_log)  # as below, but quicker; unless a time is 0
            if np.count_nonzero(typical) == self.size:
                return typical, np.full(self.size, 0.6)
        log_total, failures = np.zeros(self.size), np.zeros(self.size)
        for kind in sorted({"failed", "between"} & set(self.kinds)):
            time, count, upper = self.kinds[kind]
            age = time if upper is None else time / 2 + upper / 2
            known = age > 0 if count is None else count * (age > 0)
            log_total += (known * np.log(np.where(age > 0, age, 1.0))).sum(axis=1)
            failures += known.sum(axis=1)
        failures = np.where(failures > 0, failures, 1)
        typical = np.exp(log_total / failures)
        # About half of the failures came before it, among the units then at risk.
        others = np.zeros(self.size)
        for kind, sign in (("survived", 1), ("entered", -1)):
            if kind in self.kinds:
                ages = self.kinds[kind]
                others += sign * (ages.counts * (ages.time >= typical[:, None])).sum(1)
        return typical, 0.45 / np.maximum(0.75 + others / failures, 0.25)


def _merged(ages: Ages | None) -> Ages | None:
    """One entry a sample, if its survivors were all stopped at the same age."""
    if ages is None or not np.all((ages.time == ages.time[:, :1]) | (ages.counts == 0)):
        return ages
    return Ages(ages.time[:, :1], ages.counts.sum(axis=1, keepdims=True))


def _chosen(keep: Mask, ages: Ages) -> Ages | None:
    """The marked entries, moved to the front of their rows."""
    if ages.weight is not None:
        keep = keep & (ages.weight > 0)
    lengths = keep.sum(axis=1)
    longest = lengths.max()
    if longest == 0:
        return None
    filled = np.arange(longest) < lengths[:, None]

    def packed(values: Array, padding: float) -> Array:
        table = np.full(filled.shape, padding)
        table[filled] = values[keep]
        return table

    time, count, upper = ages
    if count is not None:
        count = packed(count, 0.0)
    elif lengths.min() < longest:
        count = filled.astype(float)
    return Ages(packed(time, 1.0), count, None if upper is None else packed(upper, 2.0))
