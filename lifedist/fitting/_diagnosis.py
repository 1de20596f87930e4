"""Why a sample has no maximum, in words."""

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._likelihood import WALL
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Mask, Observations
from lifedist.fitting._scaling import trial_members
from lifedist.fitting._search import FAR, PLAIN_CURVATURE, Summits, Verdict

_HOLD = "Hold a parameter with fixed=, or fit a smaller family"


class NoMaximumError(ValueError):
    """The likelihood has no maximum, or no single one, so there is no estimate.

    Attributes
    ----------
    runs_off : dict
        Each parameter that runs off, with its limit: 0, inf, -inf or a lifetime.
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
    free = {name: params[name][:, 0] for name in model.ranges}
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
    return [row for row in rows if len(data.distinct_ages(row)) < len(model.ranges)]


def diagnosis(summits: Summits, name: str, supremum: float) -> NoMaximumError:
    """The error for a search of one sample that found no maximum."""
    message = _of_the_question(summits, name) or _of_the_top(summits)
    if message:
        return NoMaximumError(message + _lower_peak(summits), supremum=supremum)

    model, verdict = summits.surface.model, summits.verdict[0]
    runs_off, feature = _limits(summits), _feature(summits.surface.data)
    message = f"{name} has {feature}, so " if feature else ""
    message += "no maximum exists"
    if abs(summits.tops.point).max() > 0.9 * WALL and not feature:
        message += " within the range of floating-point numbers"
    running = _listed([_running(key, limit) for key, limit in runs_off.items()])
    message += f": the {model.name} likelihood keeps rising as {running}"
    if verdict in (Verdict.LEVELS_OFF, Verdict.LEVEL):
        message += ", towards a limit outside the family"
        is_open = not (feature or model.is_built_in or runs_off.keys() & model.bounded)
        if list(runs_off.values()) == [0] and is_open:
            message += (
                f". If {next(iter(runs_off))} may be 0, declare it nonnegative: in "
                "its SymPy symbol, or in the class's parameter_ranges"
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
            f"no single maximum exists: {_only_combined(list(model.ranges))}, as "
            f"{name} has inspections at fewer ages than there are parameters. {_HOLD}"
        )
    return ""


def _of_the_top(summits: Summits) -> str:
    """The cause, if the search ended at ordinary values of the parameters."""
    model, verdict = summits.surface.model, summits.verdict[0]
    point, heading = summits.tops.point[0], summits.heading[0]
    if verdict == Verdict.IMPOSSIBLE:
        return (
            f"no maximum was found: every {model.name} law that was tried gives these "
            "data a likelihood of 0. Is a time outside its support, or in a unit so "
            "large or small that its formula overflows?"
        )
    if _feature(summits.surface.data):
        return ""
    names = np.array(list(model.ranges))
    zeros = [key for key in model.bounded if point[names == key] == 0]
    far = abs(_outwards(summits)) > FAR
    if verdict == Verdict.LEVEL and (zeros or not far.any()):
        idle = names[abs(heading) > 0.02 * abs(heading).max()].tolist()
        where = "".join(f"with {key} = 0, " for key in zeros)
        return (
            f"no single maximum exists: the {model.name} likelihood is level along a "
            f"ridge, so that {where}{_only_combined(idle)}. {_HOLD}"
        )
    if verdict in (Verdict.EDGE, Verdict.MAXIMUM) and not far.any():
        return (
            f"no maximum was found: the {model.name} likelihood rises to a point where "
            "it is unbounded or not smooth, as when an end of the support meets a "
            "lifetime, or beyond which the formula is no lifetime law. That is near "
            f"{_values(summits, point)}. {_HOLD}"
        )
    return ""


def _logs(summits: Summits, point: Array) -> Array:
    """Coordinates in which a parameter that may be 0 is a logarithm, as others are."""
    params = summits.surface.params(point[None, None], np.arange(1))
    logs = point.copy()
    for i, name in enumerate(summits.surface.model.ranges):
        if name in summits.surface.knees and point[i] != 0:
            logs[i] = np.log(params[name].item())
    return logs


def _outwards(summits: Summits) -> Array:
    """How far each parameter has gone from an ordinary value, and which way."""
    point = summits.tops.point[0]
    if summits.surface.model.scaling:
        return _logs(summits, point)
    return _logs(summits, point) - _logs(summits, point - summits.travel[0])


def _limits(summits: Summits) -> dict[str, float]:
    """Where each parameter that is still moving, or has gone far, is bound for."""
    point, outwards = summits.tops.point[0], _outwards(summits)
    heading = _logs(summits, point + summits.heading[0]) - _logs(summits, point)
    if summits.verdict[0] == Verdict.LEVEL:
        heading = outwards
    speed = np.nan_to_num(abs(heading))
    running = (speed > 0.02 * min(speed.max(), 1)) & (abs(outwards) > 2)
    running &= ~_pinned(summits)
    running |= abs(outwards) > 1.5 * FAR
    if not running.any():
        running, outwards = speed == speed.max(), heading
    return {
        name: np.inf if outwards[i] > 0 else -np.inf if kind == "real" else 0.0
        for i, (name, kind) in enumerate(summits.surface.model.ranges.items())
        if running[i]
    }


def _pinned(summits: Summits) -> Mask:
    """The parameters that the data fix, since no level direction changes them."""
    level = summits.tops.curvature[0] < PLAIN_CURVATURE
    share = np.linalg.norm(summits.tops.axes[0][:, level], axis=1)
    return level.any() & (share < 1e-4)


def _lower_peak(summits: Summits) -> str:
    """A paper may have printed a local maximum, so name the best that was passed."""
    ends = summits.others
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
    if between is not None and between.upper is not None:
        shared = failed is None and last_alive < between.upper.min()
        return "intervals that all share an age" if shared else ""
    if failed is None or failed.time.min() < last_alive:
        return ""
    return "all values equal" if len(seen) == 1 else "every failure at its last time"


def _only_combined(names: list[str]) -> str:
    if len(names) == 1:
        return f"{names[0]} is not identified"
    return f"only a combination of {_listed(names)} is identified"


def _running(name: str, limit: float) -> str:
    if limit == 0:
        return f"{name} falls to 0"
    return f"{name} {'grows' if limit > 0 else 'falls'} without bound"


def _values(summits: Summits, point: Array) -> str:
    params = summits.surface.reported(point[None, None], np.arange(1))
    return ", ".join(f"{name} = {value.item():.6g}" for name, value in params.items())


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
