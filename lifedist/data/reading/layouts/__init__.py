"""The table of layouts. A new layout is a row here, and the functions that it names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from lifedist.data.reading.building import Records
from lifedist.data.reading.columns import Column
from lifedist.data.reading.layouts import bounds, dates, tallies, times, two_lists
from lifedist.data.reading.match import Match

_ANY_TIME = ("time", "poor time", "t", "number")
_USUAL = ("event", "censored", "entry", "count", "group")


@dataclass(frozen=True)
class Layout:
    """One way to lay out lifetimes. Its parts are arguments of ``read_lifetimes``."""

    build: Callable[[Match], Records]
    # To be taken without a question, each part needs a column: one that the caller
    # named, or one with any of these hints, the best first. And ``is_sure`` must hold,
    # unless the caller named the first part.
    needs: Mapping[str, tuple[str, ...]]
    may_have: tuple[str, ...] = _USUAL
    is_sure: Callable[[Match], bool] = lambda _: True
    # To be offered in a question, two columns must pass ``is_possible``, and their
    # names tell nothing but what ``pair`` allows for each. ``meaning`` is the offer.
    pair: Mapping[str, set[str]] = field(default_factory=dict)
    is_possible: Callable[[Column, Column, Match], bool] = lambda *_: False
    meaning: str = ""

    @property
    def parts(self) -> set[str]:
        """All the parts that go together in this layout."""
        return {*self.needs, *self.may_have}


# The first that is sure is taken.
LAYOUTS = (
    Layout(
        bounds.build,
        needs={"upper": ("upper",), "time": ("lower", *_ANY_TIME)},
        is_sure=bounds.is_sure,
        pair={"time": {"lower", "from", "unfailed"}, "upper": {"upper", "to"}},
        is_possible=bounds.is_possible,
        meaning="each unit failed between {time} and {upper}",
    ),
    Layout(
        tallies.build,
        needs={"n_censored": (), "count": (), "time": _ANY_TIME},
        may_have=("group",),
        pair={"count": set(), "n_censored": {"unfailed"}},
        is_possible=tallies.could_be_censored,
        meaning="{count} counts the units that failed at that very time, and "
        "{n_censored} those last seen working then",
    ),
    Layout(
        tallies.build,
        needs={"n_inspected": (), "count": (), "time": _ANY_TIME},
        may_have=("group",),
        pair={"count": set(), "n_inspected": {"inspected"}},
        is_possible=tallies.could_be_inspected,
        meaning="{n_inspected} counts units that were inspected only once, at that "
        "age, and {count} those found failed",
    ),
    Layout(
        two_lists.build,
        needs={"survivors": ("survivors",), "time": ("time", "failures", "number")},
        may_have=("group",),
        is_sure=two_lists.is_sure,
        pair={"time": set(), "survivors": {"unfailed"}},
        is_possible=two_lists.is_possible,
        meaning="{time} lists the times of failures, and {survivors} of survivors",
    ),
    Layout(
        times.build_with_last_seen,
        needs={"until": ("last seen", "survivors"), "time": ("outcome", "time")},
        is_sure=times.is_sure_of_last_seen,
        pair={"time": set(), "until": {"unfailed"}},
        is_possible=times.could_be_last_seen,
        meaning="each row is one unit, which failed at {time} or else was last seen "
        "working at {until}",
    ),
    Layout(
        times.build,
        needs={"end": ("end",), "time": ("time",)},
        is_sure=times.gaps_are_survivors,
        pair={"time": set(), "end": {"to"}},
        is_possible=times.could_be_end,
        meaning="the units with no date in {end} have not failed",
    ),
    Layout(
        times.build,
        needs={"time": ("time",)},
        pair={"entry": {"entry", "from", "start"}, "time": {"to"}},
        is_possible=times.could_be_entry,
        meaning="each unit was watched from the age {entry} to the age {time}",
    ),
    Layout(
        dates.build,
        needs={"start": ("start",), "end": ("end",)},
        may_have=(*_USUAL, "until"),
        is_sure=dates.is_sure,
        pair={
            "start": {"start", "from", "entry"},
            "end": {"end", "to", "unfailed", "lower"},
        },
        is_possible=dates.is_possible,
        meaning="a life runs from {start} to {end}",
    ),
    Layout(
        dates.build,
        needs={"entry": (), "start": ("start",), "end": ("end",)},
        may_have=(*_USUAL, "until"),
        pair={"entry": {"entry", "from", "start"}, "end": {"end", "to"}},
        is_possible=dates.could_be_entry,
        meaning="each unit was watched only from {entry} to {end}",
    ),
    Layout(times.build, needs={"time": _ANY_TIME}),
)
