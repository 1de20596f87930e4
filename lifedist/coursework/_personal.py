"""Each student's own parameters and data.

Work that has been handed in depends on every draw here, and on their order. A new
quantity goes after the last draw of its assignment; nothing else may change.
"""

import math
from collections.abc import Callable, Iterable
from statistics import fmean
from types import SimpleNamespace
from typing import Any

import numpy as np

from lifedist.coursework._stream import Stream, canonical
from lifedist.coursework.manuscripts import write_manuscript
from lifedist.coursework.springs import draw_springs


class Personal(SimpleNamespace):
    """A student's parameters and data, as attributes."""

    __slots__ = ("_identity",)  # kept apart from the data, for the public checks

    def __repr__(self) -> str:
        with np.printoptions(threshold=6, edgeitems=2, suppress=True):
            return "\n".join(
                f"mine.{name} = {value}"
                + (f" ({len(value)} values)" if np.ndim(value) else "")
                for name, value in vars(self).items()
            )


def personalise(assignment: str, identifier: object, course_key: object) -> Personal:
    """Return the parameters and data of one student for one assignment.

    They depend on the three arguments alone, ignoring case and outer spaces, and are
    the same on every machine and in every release.

    Examples
    --------
    >>> len(personalise("linear-failure-rate", "example-001", "autumn").lifetimes)
    40
    """
    if assignment not in _RECIPES:
        raise ValueError(
            f"assignment must be one of {', '.join(_RECIPES)}, not {assignment!r}"
        )
    identity = {"IDENTIFIER": identifier, "COURSE_KEY": course_key}
    for name, value in identity.items():
        if not canonical(value):
            raise ValueError(
                f"{name} is empty. Type it between the quotes near the top of the "
                "notebook, and run that cell again."
            )
    drawn = _RECIPES[assignment](Stream(assignment, identifier, course_key))
    mine = Personal(
        **{k: np.array(v) if isinstance(v, list) else v for k, v in drawn.items()}
    )
    mine._identity = identity
    return mine


def recipes() -> list[str]:
    """The names that `personalise` knows."""
    return list(_RECIPES)


def _recorded(times: Iterable[float]) -> list[float]:
    """Round to a tenth, which also hides any last-digit quirk of a platform's log."""
    return [max(round(time, 1), 0.1) for time in times]


def _sample(
    one: Callable[[], float], n: int, usable: Callable[[list[float]], bool]
) -> list[float]:
    """Draw until the sample is usable.

    An estimate on a boundary is the same for everyone, so it could be copied.
    """
    while not usable(times := _recorded(one() for _ in range(n))):
        pass
    return times


def _moment(times: list[float], k: int) -> float:
    return fmean(time**k for time in times)


def _foundations(draw: Stream) -> dict[str, Any]:
    cheap = {
        "share": draw.between(0.12, 0.22),
        "flawed_mean": draw.between(1, 3, 2),
        "sound_scale": draw.between(40, 70, 1),
        "cost": draw.between(4, 8, 1),
    }
    shape, scale = draw.between(2.4, 3), draw.between(60, 90)
    while not _shows_wear(register := _register(draw, shape, scale), scale * 0.7):
        pass
    return register | cheap


def _register(draw: Stream, shape: float, scale: float) -> dict[str, list[Any]]:
    """The seals that were working when it opened, each watched for 30 months."""
    entry: list[float] = []
    time, event = [], []
    while len(entry) < 120:
        age = draw.between(0.1, 1.5 * scale, 1)
        life, end = _recorded([scale * draw.weibull(shape), age + 30])
        if life > age:
            entry.append(age)
            time.append(min(life, end))
            event.append(life <= end)
    return {"entry": entry, "time": time, "event": event}


def _shows_wear(register: dict[str, list[Any]], middle: float) -> bool:
    """Is the failure rate beyond this age at least thrice that before it?"""
    entry, time, event = map(np.array, register.values())
    young = np.sum(np.minimum(time, middle) - np.minimum(entry, middle))
    old = np.sum(time - entry) - young
    early, late = np.sum(event & (time <= middle)), np.sum(event & (time > middle))
    return bool(early >= 10 and late / old >= 3 * early / young)


def _linear_failure_rate(draw: Stream) -> dict[str, Any]:
    rho, units = draw.between(0.05, 0.2, 4), draw.whole(4, 8)
    scale, accidents = draw.between(300, 900), draw.between(0.4, 0.8)

    def life() -> float:
        return scale * min(draw.weibull() / accidents, math.sqrt(2) * draw.weibull(2))

    def both_risks_show(times: list[float]) -> bool:
        mean, square = _moment(times, 1), _moment(times, 2)
        return square < 1.8 * mean**2 and _moment(times, -1) * square > 2.5 * mean

    return {"rho": rho, "units": units, "lifetimes": _sample(life, 40, both_risks_show)}


def _exponential_lindley(draw: Stream) -> dict[str, Any]:
    lam, theta = draw.between(0.005, 0.05, 4), draw.between(0.02, 0.2, 4)
    scale = draw.between(25, 50)

    def life() -> float:
        return scale * (draw.weibull() + (draw.uniform() < 0.85) * draw.weibull())

    def ages(times: list[float]) -> bool:
        return 1.4 < _moment(times, 2) / _moment(times, 1) ** 2 < 1.7

    return {"lam": lam, "theta": theta, "days": _sample(life, 45, ages)}


def _compound_rayleigh(draw: Stream) -> dict[str, Any]:
    ratio, share = draw.between(2.9, 3.4), draw.between(0.4, 0.7)
    scale, spread = draw.between(400, 900), draw.between(4, 8)
    age = round(scale * draw.between(0.06, 0.12))

    def life() -> float:
        return scale * draw.weibull(2) / (1 + spread * draw.uniform())

    def is_mixed(times: list[float]) -> bool:
        return 3 < _moment(times, 4) / _moment(times, 2) ** 2 < 8

    hours = _sample(life, 60, is_mixed)
    return {"ratio": ratio, "share": share, "age": age, "hours": hours}


def _deshpande_kochar(draw: Stream) -> dict[str, Any]:
    alpha, beta = draw.between(0.25, 0.7), draw.between(0.9, 1.5)
    theta, units = draw.between(0.03, 0.08, 4), draw.whole(30, 40)
    scale, shape = draw.between(500, 2000), draw.between(1.2, 1.6)
    times = sorted(_recorded(scale * draw.weibull(shape) for _ in range(units)))
    return {
        "alpha": alpha,
        "beta": beta,
        "theta": theta,
        "units": units,
        "failures": times[: draw.whole(14, 20)],
    }


def _two_sample_ifr(draw: Stream) -> dict[str, Any]:
    guarantee = draw.between(0.8, 2.5, 4)
    shapes = draw.between(1.8, 2.8), draw.between(1.1, 1.6)
    scales = draw.between(1500, 3000), draw.between(60, 120)
    return {
        "guarantee": guarantee,
        "hours": _recorded(scales[0] * draw.weibull(shapes[0]) for _ in range(45)),
        "days": _recorded(scales[1] * draw.weibull(shapes[1]) for _ in range(60)),
    }


def _sixth_paper(draw: Stream) -> dict[str, Any]:
    return {"manuscript": write_manuscript(draw)}


_RECIPES: dict[str, Callable[[Stream], dict[str, Any]]] = {
    "foundations": _foundations,
    "linear-failure-rate": _linear_failure_rate,
    "exponential-lindley": _exponential_lindley,
    "compound-rayleigh": _compound_rayleigh,
    "choosing-a-model": draw_springs,
    "deshpande-kochar": _deshpande_kochar,
    "two-sample-ifr": _two_sample_ifr,
    "sixth-paper": _sixth_paper,
}
