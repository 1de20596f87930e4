"""``Lifetimes``, and the checks that every sample goes through."""

from __future__ import annotations

import math
import sys
from collections.abc import Collection, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifedist._checks import (
    check_choice,
    check_count,
    check_numbers,
    check_parameter,
    check_probabilities,
    refuse,
    refuse_masked,
)
from lifedist._html import html_table
from lifedist._numerics import Array
from lifedist._units import durations_in

__all__ = [
    "Lifetimes",
    "check_censored",
    "check_choice",
    "check_count",
    "check_lifetimes",
    "check_numbers",
    "check_parameter",
    "check_probabilities",
    "check_sample",
    "refuse",
    "refuse_inspections",
]

INSTEAD = (
    "use ttt_test(data), which takes censored lives, or the profile interval for the "
    "Weibull shape, where a shape above 1 means ageing"
)


class _Extras(NamedTuple):
    """What only some samples have, and the times and events that it goes with.

    ``dataclasses.replace`` hands every field back to ``Lifetimes``. Were ``upper`` a
    field, ``replace(data, time=data.time / 24)`` would turn failures into intervals.
    """

    time: Array | None = None
    event: NDArray[np.bool_] | None = None
    upper: Array | None = None
    entry: Array | None = None
    unused: Mapping[str, NDArray[Any]] = {}


_NO_EXTRAS = _Extras()


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Lifetimes:
    """Observed lifetimes, with what is known about them.

    Parameters
    ----------
    time : array_like
        The times, none negative. Timedeltas are converted to ``unit``. SciPy's
        ``CensoredData`` is taken too, in the order: failures seen, right-censored,
        left-censored, intervals.
    event : array_like of bool, optional
        True for a failure, false for a right-censored time. By default every time
        is a failure.
    group : array_like, optional
        A label for each time, kept as text.
    upper : array_like, optional
        The unit failed between ``time`` and ``upper``. It equals ``time`` for a
        failure that was seen, and is infinite for a survivor. ``time = 0`` is left
        censoring. It makes ``event`` needless, which is true where it is finite.
    entry : array_like or float, optional
        The age from which each unit was watched, 0 by default. Units that failed
        before that age would not be in the sample.
    unit, description, source : str, optional
        The unit of time, what was measured, and where the data come from.
    columns : mapping, optional
        For data read from a table, the column that was taken for each role.
    unused : mapping, optional
        The table's other columns by name, each with a value for each time: floats
        with NaN for a gap, or text with "" for a gap.
    ignored : sequence of str, optional
        The names of those unused columns that an analysis must not split on.
    notes : sequence of str, optional
        Anything that was skipped or assumed in reading.

    Examples
    --------
    >>> data = Lifetimes([3, 5, 8], group=["new", "old", "new"], unit="hours")
    >>> data.select("new").time
    array([3., 8.])

    Found failed at 6, failed between 6 and 12, and still working at 12:

    >>> Lifetimes([0, 6, 12], upper=[6, 12, np.inf])
    <Lifetimes: 2 failures (2 known only to an interval), 1 censored>
    """

    time: Array
    event: NDArray[np.bool_]
    group: NDArray[np.str_] | None
    _: KW_ONLY
    unit: str
    description: str
    source: str
    columns: Mapping[str, str]
    ignored: tuple[str, ...] = ()
    notes: tuple[str, ...]
    _extras: _Extras = _NO_EXTRAS

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        group: ArrayLike | None = None,
        *,
        upper: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        unit: str = "",
        description: str = "",
        source: str = "",
        columns: Mapping[str, str] | None = None,
        unused: Mapping[str, ArrayLike] | None = None,
        ignored: Collection[str] = (),
        notes: Collection[str] = (),
        _extras: _Extras = _NO_EXTRAS,
    ) -> None:
        if _holds_events(time):
            time, event, _extras = _unpack(time, event)
        times = _frozen(_times(durations_in(time, unit), "time", ndim=1))
        if upper is None:
            upper = _extras.upper
        elif event is _extras.event:
            event = None  # replace(data, upper=...) hands back the old events
        if unused is None and _extras.time is not None:
            same_rows = np.array_equal(times, _extras.time)
            unused = _extras.unused if same_rows else None

        failed, bounds = _outcomes(times, event, upper, unit)
        ages = _entries(times, _extras.entry if entry is None else entry, unit)
        others = {name: _frozen(values) for name, values in (unused or {}).items()}
        for name, values in others.items():
            _check_length(values, f"unused[{name!r}]", len(times))
        self.__dict__.update(
            time=times,
            event=failed,
            group=None if group is None else _frozen(_labels(group, len(times))),
            unit=unit,
            description=description,
            source=source,
            columns=dict(columns or {}),
            ignored=(ignored,) if isinstance(ignored, str) else tuple(ignored),
            notes=tuple(notes),
            _extras=_Extras(times, failed, bounds, ages, others),
        )

    @cached_property
    def upper(self) -> Array:
        """The age by which each unit had failed: infinity for a survivor."""
        if self._extras.upper is not None:
            return self._extras.upper
        return _frozen(np.where(self.event, self.time, np.inf))

    @cached_property
    def entry(self) -> Array:
        """The age from which each unit was watched."""
        if self._extras.entry is not None:
            return self._extras.entry
        return _frozen(np.zeros(len(self)))

    @property
    def unused(self) -> Mapping[str, NDArray[Any]]:
        """The values of the columns that were not used, by name."""
        return self._extras.unused

    @property
    def in_interval(self) -> NDArray[np.bool_]:
        """Which failures were not seen, but lie between ``time`` and ``upper``."""
        return self.event & (self.time < self.upper)

    @property
    def has_intervals(self) -> bool:
        """Whether any lifetime is left- or interval-censored."""
        return self._extras.upper is not None

    @property
    def has_late_entry(self) -> bool:
        """Whether any unit was first watched at an age above 0."""
        return self._extras.entry is not None

    def __len__(self) -> int:
        return len(self.time)

    @property
    def dtype(self) -> np.dtype[np.float64]:
        """The type of the times, which SciPy's functions ask for."""
        return self.time.dtype

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        # Handing censored times to NumPy would pass them off as failures.
        refuse_inspections(self, "a plain array")
        refuse(~self.event, "time", "is censored: take .time and .event separately")
        return np.array(self.time, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        failures = int(self.event.sum())
        parts = [f"{failures} failures", f"{len(self) - failures} censored"]
        if self.has_intervals:
            parts[0] += f" ({self.in_interval.sum()} known only to an interval)"
        if self.has_late_entry:
            parts.append(f"{np.count_nonzero(self.entry)} entered late")
        if self.unit:
            parts.append(f"in {self.unit}")
        if self.groups:
            parts.append(f"groups {list(self.groups)}")
        parts += [f"{role} from {name!r}" for role, name in self.columns.items()]
        return "\n".join([f"<Lifetimes: {', '.join(parts)}>", *self.notes])

    def _repr_html_(self) -> str:
        failures = int(self.event.sum())
        rows = [
            ("failures", f"{failures:,}"),
            ("censored", f"{len(self) - failures:,}"),
        ]
        if self.has_intervals:
            rows.insert(1, ("known only to an interval", f"{self.in_interval.sum():,}"))
        if self.has_late_entry:
            rows.append(("entered late", f"{np.count_nonzero(self.entry):,}"))
        rows += [("unit", self.unit)] if self.unit else []
        rows += [("groups", ", ".join(self.groups))] if self.groups else []
        rows += [(f"{role} column", name) for role, name in self.columns.items()]
        rows += [("note", note) for note in self.notes]
        return html_table(rows, caption=f"{len(self):,} lifetimes")

    @property
    def groups(self) -> tuple[str, ...]:
        """The group labels, in order of first appearance."""
        return () if self.group is None else tuple(dict.fromkeys(self.group.tolist()))

    def select(self, group: object) -> Lifetimes:
        """Return the lifetimes of one group."""
        if self.group is None:
            raise ValueError("these lifetimes have no groups to select from")
        return self.subset(self.group == check_choice(str(group), "group", self.groups))

    def subset(self, rows: ArrayLike) -> Lifetimes:
        """Return the lifetimes that a mask, or an array of positions, picks out."""
        keep = np.asarray(rows)
        return Lifetimes(
            self.time[keep],
            self.event[keep],
            None if self.group is None else self.group[keep],
            upper=self.upper[keep] if self.has_intervals else None,
            entry=self.entry[keep] if self.has_late_entry else None,
            unit=self.unit,
            description=self.description,
            source=self.source,
            columns=self.columns,
            unused={name: values[keep] for name, values in self.unused.items()},
            ignored=self.ignored,
            notes=self.notes,
        )


def check_lifetimes(
    time: ArrayLike | Lifetimes,
    event: ArrayLike | None = None,
    *,
    purpose: str,
    name: str = "time",
    min_size: int = 1,
    why_no_zeros: str = "",
) -> Lifetimes:
    """Return one sample of any kind as ``Lifetimes``, or say what is wrong and where.

    This is for callers that can use intervals and late entry. The arguments are as
    in ``check_censored``. Left censoring does not count as a failure at time zero.
    """
    if isinstance(time, Lifetimes) and event is None:
        data = time
    else:
        try:
            data = Lifetimes(time, event)
        except ValueError:
            if not _holds_events(time):
                _times(time, name, 1)  # a bad time, under the caller's name for it
            raise
    last_known = data.time
    if data.has_intervals:
        last_known = np.where(data.event, data.upper, data.time)
    _check_usable(last_known, data.event, purpose, name, min_size, why_no_zeros)
    return data


def check_sample(
    time: ArrayLike | Lifetimes,
    *,
    purpose: str,
    name: str = "time",
    ndim: int | None = 1,
    min_size: int = 1,
    why_no_zeros: str = "",
    instead: str = INSTEAD,
) -> Array:
    """Return complete lifetimes as floats, or say what is wrong and where.

    ``instead`` says what to use for censored data. The rest is as in
    ``check_censored``.
    """
    values, failed = check_censored(
        time,
        purpose=purpose,
        name=name,
        ndim=ndim,
        min_size=min_size,
        why_no_zeros=why_no_zeros,
    )
    refuse(
        ~failed, name, f"is censored, but {purpose} needs a complete sample: {instead}"
    )
    return values


def check_censored(
    time: ArrayLike | Lifetimes,
    event: ArrayLike | None = None,
    *,
    purpose: str,
    name: str = "time",
    ndim: int | None = 1,
    min_size: int = 1,
    why_no_zeros: str = "",
) -> tuple[Array, NDArray[np.bool_]]:
    """Return the times and which are failures, or say what is wrong and where.

    Intervals and late entry are refused, since the two arrays cannot express them.

    Parameters
    ----------
    time, event
        What the caller was given.
    purpose
        What needs the data, as in "a Weibull fit".
    name
        The caller's name for the argument.
    ndim
        1 for one sample, 2 for one sample a row, None for either.
    min_size
        The fewest values a sample may have.
    why_no_zeros
        The reason a failure at time zero is refused, if it is.
    """
    if _holds_events(time):
        data = check_lifetimes(time, event, purpose=purpose, name=name)
        refuse_inspections(data, purpose, name)
        time, event = data.time, data.event
    values = _times(time, name, ndim)
    failed = _events(event, values.shape[-1])
    _check_usable(values, failed, purpose, name, min_size, why_no_zeros)
    return values, failed


def refuse_inspections(data: Lifetimes, purpose: str, name: str = "time") -> None:
    """Refuse left censoring, interval censoring and late entry, each by its name."""
    advice = f"which {purpose} cannot use. fit(family, data) can"
    if data.has_intervals:
        inside = data.in_interval
        refuse(inside & (data.time > 0), name, f"is interval-censored, {advice}")
        refuse(inside, name, f"is left-censored (an interval from 0), {advice}")
    if data.has_late_entry:
        cause = f"has late entry (left truncation), {advice}, and so can ttt_test(data)"
        refuse(data.entry > 0, name, cause)


def _check_usable(
    values: Array,
    failed: NDArray[np.bool_],
    purpose: str,
    name: str,
    min_size: int,
    why_no_zeros: str,
) -> None:
    size = values.shape[-1]
    if size < min_size:
        each = " in each row" if values.ndim == 2 else ""
        raise ValueError(
            f"too few values: {purpose} needs at least {min_size}, "
            f"but {name} has {size}{each}"
        )
    if np.count_nonzero(values) < values.size:
        all_zeros = ~values.any(axis=-1)
        refuse(all_zeros, name, "is all zeros: some lifetime must be positive")
        if why_no_zeros:
            cause = f"is zero, which {purpose} refuses: {why_no_zeros}"
            refuse((values == 0) & failed, name, cause)


def _holds_events(time: object) -> bool:
    # Whoever has a CensoredData has imported scipy.stats, which is slow to import.
    stats = sys.modules.get("scipy.stats")
    from_scipy = stats is not None and isinstance(time, stats.CensoredData)
    return from_scipy or isinstance(time, Lifetimes)


def _unpack(data: Any, event: object) -> tuple[Array, ArrayLike | None, _Extras]:
    """Take apart ``Lifetimes`` or SciPy's ``CensoredData``."""
    if event is not None:
        raise ValueError(f"event is given twice: {type(data).__name__} carries its own")
    if isinstance(data, Lifetimes):
        return data.time, data.event, data._extras
    # SciPy offers no public way to read the values back.
    seen, right, left = data._uncensored, data._right, data._left
    low, high = data._interval.T
    time = np.concatenate([seen, right, np.zeros(len(left)), low])
    upper = np.concatenate([seen, np.full(len(right), np.inf), left, high])
    return time, None, _Extras(upper=upper)


def _outcomes(
    time: Array, event: ArrayLike | None, upper: ArrayLike | None, unit: str
) -> tuple[NDArray[np.bool_], Array | None]:
    """Which units failed, and the upper bounds if they say more than that."""
    if upper is None:
        return _frozen(_events(event, len(time))), None
    bounds = check_numbers(durations_in(upper, unit), "upper")
    _check_length(bounds, "upper", len(time))
    refuse(bounds < time, "upper", "is less than its time", bounds)
    failed = _frozen(np.isfinite(bounds))
    if event is not None:
        cause = "contradicts upper, which is finite for a failure and inf otherwise"
        refuse(_events(event, len(time)) != failed, "event", cause)
    return failed, _frozen(bounds) if np.any(failed & (time < bounds)) else None


def _entries(time: Array, entry: ArrayLike | None, unit: str) -> Array | None:
    """The entry ages, if any is above 0."""
    if entry is None:
        return None
    ages = check_numbers(durations_in(entry, unit), "entry")
    if ages.ndim == 0:
        ages = np.full(len(time), ages)
    _check_length(ages, "entry", len(time))
    refuse(ages < 0, "entry", "is negative", ages)
    cause = "is later than its time, the last age at which the unit was known to work"
    refuse(ages > time, "entry", cause, ages)
    return _frozen(ages) if ages.any() else None


def _frozen(values: ArrayLike) -> NDArray[Any]:
    """A copy that cannot be written to."""
    array = np.array(values)
    array.setflags(write=False)
    return array


def _times(time: ArrayLike, name: str, ndim: int | None) -> Array:
    values = check_numbers(time, name)
    if values.size == 0:
        raise ValueError(f"{name} is empty")
    if values.ndim not in ((1, 2) if ndim is None else (ndim,)):
        wanted = {
            1: "a one-dimensional vector of lifetimes",
            2: "a two-dimensional table with one sample a row",
            None: "a vector of lifetimes, or a table with one sample a row",
        }[ndim]
        found = ("a single number", "a vector", "a table")[min(values.ndim, 2)]
        hint = "; read_lifetimes takes a DataFrame" if hasattr(time, "columns") else ""
        raise ValueError(
            f"{name} must be {wanted}, but it is {found} of shape {values.shape}{hint}"
        )
    if not 0 <= values.min() <= values.max() < math.inf:
        refuse(np.isinf(values), name, "is infinite", values)
        refuse(values < 0, name, "is negative", values)
    return values


def _events(event: ArrayLike | None, size: int) -> NDArray[np.bool_]:
    if event is None:
        return np.ones(size, dtype=bool)
    refuse_masked(event, "event")
    flags = np.asarray(event)
    if flags.dtype.kind not in "biuf":
        flags = np.asarray(event, dtype=object)
    _check_length(flags, "event", size)
    if flags.dtype == object:
        valid = np.array(
            [isinstance(f, Real | np.bool_) and f in (0, 1) for f in flags]
        )
    else:
        valid = (flags == 0) | (flags == 1)
    refuse(~valid, "event", "is neither 1 (failed) nor 0 (censored)", flags)
    return flags.astype(bool)


def _labels(group: ArrayLike, size: int) -> NDArray[np.str_]:
    refuse_masked(group, "group")
    labels = np.array(group, dtype=str)
    _check_length(labels, "group", size)
    # These are what missing values look like as text, but "None" may be a real label.
    missing = np.isin(labels, ["None", "nan", "<NA>", "NaT"])
    if missing.any():
        items = np.asarray(group, dtype=object)[missing]
        missing[missing] = [not isinstance(item, str) for item in items]
    refuse(missing, "group", "is missing")
    return labels


def _check_length(values: NDArray[Any], name: str, size: int) -> None:
    if values.shape != (size,):
        raise ValueError(
            f"{name} must have one value for each of the {size} times, "
            f"but its shape is {values.shape}"
        )
