"""Why a sample has no maximum, in words."""

import numpy as np

from lifedist._numerics import Array
from lifedist.distributions.base import is_built_in
from lifedist.distributions.parameters import trial_members
from lifedist.distributions.ranges import POSITIVE, REAL
from lifedist.fitting._axes import BRINK
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Mask, Observations
from lifedist.fitting._search.ridges import FAR, PLAIN_CURVATURE, Verdict
from lifedist.fitting._search.spikes import spike_ages
from lifedist.fitting._search.summits import Summits

_HOLD = "Hold a parameter with fixed=, or fit a smaller family"


class NoMaximumError(ValueError):
    """The likelihood has no maximum, or no single one, so there is no estimate.

    Attributes
    ----------
    runs_off : dict
        Each parameter that runs off, with its limit: an end of its range, such as 0 or
        inf, or a lifetime.
    supremum : float
        The value at which the log-likelihood levels off, or NaN if it does not.
    """

    def __init__(
        self,
        message: str,
        runs_off: dict[str, float] | None = None,
        supremum: float = np.nan,
    ) -> None:
        super().__init__(message)
        self.runs_off = runs_off or {}
        self.supremum = supremum


def why_no_zeros(model: Model) -> str:
    """Why a failure at time 0 cannot be fitted, if it cannot."""
    params, _ = trial_members(model.family)
    free = {name: params[name][:, 0] for name in model.axes}
    with np.errstate(all="ignore"):
        at_zero = model.batch(model.completed(free)).logpdf(np.zeros(1))
    if np.any(at_zero == np.inf):
        return "the density there can be infinite, so no maximum exists"
    if not np.any(at_zero > -np.inf):
        return "the density at zero is 0 whatever the parameters"
    return ""


def too_few_ages(model: Model, data: Observations) -> list[int]:
    """The samples of inspections at fewer ages than the model has parameters."""
    inspected = (data.count("failed") == 0) & (data.count("between") > 0)
    rows = np.flatnonzero(inspected).tolist()
    return [row for row in rows if len(data.distinct_ages(row)) < len(model.axes)]


def diagnosis(summits: Summits, name: str, supremum: float) -> NoMaximumError:
    """The error for a search of one sample that found no maximum."""
    message = _of_the_question(summits, name) or _of_the_top(summits)
    if message:
        return NoMaximumError(message + _lower_peak(summits), supremum=supremum)

    model, top = summits.surface.model, summits.tops.point[0]
    runs_off, feature = _limits(summits), _feature(summits.surface.data)
    message = f"{name} has {feature}, so " if feature else ""
    message += "no maximum exists"
    if abs(top).max() > BRINK and not feature:
        message += " within the range of floating-point numbers"
    message += (
        f": the {model.name} likelihood keeps rising as {running(model, runs_off)}"
    )
    if feature and _spike(summits) > 0:
        supremum = np.nan  # only rounding made it seem to level off
    if not np.isnan(supremum):
        message += f", towards a limit outside the family, at {supremum:.3f}"
        (first, limit), *others = runs_off.items()
        is_open = limit == 0 and model.axes[first].allowed == POSITIVE
        if is_open and not (others or feature or is_built_in(model.family)):
            message += (
                f". If {first} may be 0, declare it nonnegative: in its SymPy symbol, "
                "or in the class's parameter_ranges"
            )
    return NoMaximumError(message + _lower_peak(summits), runs_off, supremum)


def _of_the_question(summits: Summits, name: str) -> str:
    """The cause, if it lies in the family or the data, wherever the search went."""
    model, data = summits.surface.model, summits.surface.data
    if data.count("failed")[0] + data.count("between")[0] == 0:
        return (
            f"{name} has no failures, so no maximum exists: the likelihood keeps "
            "rising as the lives get longer"
        )
    if model.redundant:
        return (
            f"no single maximum exists: {_only_combined(model.redundant)}, whatever "
            f"the data, as different values give the same {model.name} law. {_HOLD}"
        )
    if too_few_ages(model, data) and not _feature(data):
        return (
            f"no single maximum exists: {_only_combined(list(model.axes))}, as "
            f"{name} has inspections at fewer ages than there are parameters. {_HOLD}"
        )
    return ""


def _of_the_top(summits: Summits) -> str:
    """The cause, if it is not that some parameters run off."""
    surface, verdict = summits.surface, summits.verdict[0]
    model, point = surface.model, summits.tops.point[0]
    if verdict == Verdict.IMPOSSIBLE:
        return (
            f"no maximum was found: every {model.name} law that was tried gives these "
            "data a likelihood of 0. Is a time outside its support, or in a unit so "
            "large or small that its formula overflows?"
        )
    if _feature(surface.data):
        return ""
    names, held = np.array(list(model.axes)), summits.held[0]
    any_far = (abs(_outwards(summits)) > FAR)[~held].any()
    is_flat = verdict == Verdict.LEVELS_OFF and summits.tops.promise[0] < 1e-11
    if is_flat and (held.any() or not any_far):
        idle = names[_loose(summits)].tolist()
        where = f"with {_values(summits, point, held)}, " if held.any() else ""
        return (
            f"no single maximum exists: the {model.name} likelihood is level along a "
            f"ridge, so that {where}{_only_combined(idle)}. {_HOLD}"
        )
    spike = _spike(summits)
    if verdict != Verdict.LEVELS_OFF and not np.isnan(spike):
        return (
            f"no maximum exists: the {model.name} likelihood is unbounded, through a "
            f"spike on the lifetime {spike:.6g}, and no ordinary peak was found. "
            f"{_HOLD}"
        )
    if verdict != Verdict.LEVELS_OFF and not any_far:
        return (
            f"no maximum was found: the {model.name} likelihood rises to a point where "
            "it is unbounded or not smooth, as when an end of the support meets a "
            "lifetime, or beyond which the formula is no lifetime law. That is near "
            f"{_values(summits, point)}. {_HOLD}"
        )
    return ""


def _spike(summits: Summits) -> float:
    """The lifetime on which the top piles up, or NaN."""
    surface = summits.surface
    params = surface.params(summits.tops.point[None], np.arange(1))
    age = spike_ages(surface.model, params, surface.data)[0]
    return age * np.exp(surface.log_unit[0])


def _outwards(summits: Summits) -> Array:
    """How far each parameter has gone from an ordinary value, as a logarithm would."""
    surface, points = summits.surface, np.stack([summits.tops.point, summits.start], 1)
    params = surface.params(points, np.arange(1))
    axes = surface.model.axes.items()
    top, start = np.vstack([a.unfolded.coordinate(params[k]) for k, a in axes]).T
    return top if surface.model.scaling else top - start


def _loose(summits: Summits) -> Mask:
    """The parameters that change along the flattest ridges. The data fix the rest."""
    curvature, axes = summits.tops.curvature[0], summits.tops.axes[0]
    flattest = curvature <= max(1e-5, 3 * curvature[0])
    return (np.linalg.norm(axes[:, flattest], axis=1) > 1e-3) & ~summits.held[0]


def _limits(summits: Summits) -> dict[str, float]:
    """Where each loose parameter that has gone far is bound for."""
    outwards = _outwards(summits)
    is_loose = _loose(summits) | (_spike(summits) > 0) & (abs(outwards) > FAR)
    distance = np.where(is_loose, abs(outwards), -1)
    limits = {}
    for i, (name, axis) in enumerate(summits.surface.model.axes.items()):
        if distance[i] >= min(2, distance.max()):
            backwards = -np.inf if axis.allowed == REAL else axis.origin
            limits[name] = axis.other if outwards[i] > 0 else backwards
    return limits


def _lower_peak(summits: Summits) -> str:
    """A paper may have printed a local maximum, so name the best that was passed."""
    ends = summits.ends
    peaks = ends.settled & (ends.curvature[:, 0] > PLAIN_CURVATURE)
    peaks &= (ends.height < summits.tops.height[0] - 1e-3) & (
        ends.curvature[:, -1] < 1e6
    )
    if not peaks.any():
        return ""
    best = np.flatnonzero(peaks)[ends.height[peaks].argmax()]
    return (
        f". There is a lower, local maximum near {_values(summits, ends.point[best])}"
    )


def _feature(data: Observations) -> str:
    """What about the sample itself leaves most families without a maximum."""
    failed, between = data.kinds.get("failed"), data.kinds.get("between")
    seen = [ages for kind, ages in data.kinds.items() if kind != "entered"]
    last_alive = max(ages.time.max() for ages in seen)
    if between is not None:
        shared = failed is None and last_alive < between.ends.min()
        return "intervals that all share an age" if shared else ""
    if failed is None or failed.time.min() < last_alive:
        return ""
    return "all values equal" if len(seen) == 1 else "every failure at its last time"


def _only_combined(names: list[str]) -> str:
    if len(names) == 1:
        return f"{names[0]} is not identified"
    return f"only a combination of {_listed(names)} is identified"


def running(model: Model, limits: dict[str, float], word: str = "and") -> str:
    """In words, that each parameter runs to an end of its range."""
    phrases = []
    for name, limit in limits.items():
        verb = "grows" if limit == model.axes[name].allowed.high else "falls"
        where = "without bound" if np.isinf(limit) else f"to {limit:g}"
        phrases.append(f"{name} {verb} {where}")
    return _listed(phrases, word)


def _values(summits: Summits, point: Array, shown: Mask | None = None) -> str:
    params = summits.surface.reported(point[None, None], np.arange(1))
    names = np.array(list(summits.surface.model.axes))
    names = names if shown is None else names[shown]
    return ", ".join(f"{name} = {params[name].item():.6g}" for name in names)


def _listed(items: list[str], word: str = "and") -> str:
    return f" {word} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
