"""Run each part of a derivation, so that none can hold up or spoil the rest."""

import warnings
from collections.abc import Callable, Mapping
from contextlib import closing
from typing import Any

import numpy as np

from lifedist._progress import Progress
from lifedist._time_limit import OutOfTime, within
from lifedist.distributions.formula.building import example_of
from lifedist.properties import (
    curves,
    likelihood,
    moments,
    parameters,
    quantiles,
    shapes,
)
from lifedist.properties.results import NOT_OBTAINED, Derivation, Item
from lifedist.properties.workbench import Workbench
from lifedist.samples import check_parameter

_NUMERICAL_SECONDS = 20  # for the numbers of one part, which seldom take one

_PARTS = [
    (curves.five_forms, list(curves.TITLES)),
    (quantiles.quantile, ["quantile", "median"]),
    (moments.moments, ["mean", "variance", "skewness", "kurtosis", "moment"]),
    (shapes.ends, ["hazard at 0", "hazard at infinity"]),
    (shapes.shapes, ["shapes"]),
    (likelihood.scores, ["score"]),
    (likelihood.information, ["information"]),
    (parameters.scale, ["closed under scale"]),
    (parameters.identifiable, ["identifiable"]),
]


def derive_all(family: Any, params: Mapping[str, float], seconds: float) -> Derivation:
    """The work of ``derive``."""
    seconds = check_parameter(seconds, "seconds", zero_allowed=True)
    bench = Workbench(example_of(family, params), seconds)
    items: dict[str, Item] = {}
    with closing(Progress(len(_PARTS), None, "steps")) as bar:
        for part, names in _PARTS:
            items |= _run(part, names, bench)
            bar.advance(1)
    return Derivation(bench.example, items)


def _run(
    part: Callable[[Workbench], dict[str, Item]], names: list[str], bench: Workbench
) -> dict[str, Item]:
    try:
        # A doubtful number is caught by its check, and needs no warning.
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            return within(_NUMERICAL_SECONDS + 8 * bench.seconds, part, bench)
    except (OutOfTime, ArithmeticError, ValueError, RuntimeError) as error:
        note = f"The numerical work failed: {error}."
        return {name: Item(name, NOT_OBTAINED, note=note) for name in names}
