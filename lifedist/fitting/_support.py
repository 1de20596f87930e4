"""A likelihood that is highest where an end of the support meets a lifetime.

A uniform law's is, and so is a Pareto law's. That is a corner and no peak, so profile
intervals would be wrong there. With a Weibull threshold the likelihood can even grow
without bound. Holding the parameter ever closer to the lifetime tells the two apart.
"""

import numpy as np

from lifedist.fitting._model import Model
from lifedist.fitting._search.diagnosis import NoMaximumError
from lifedist.fitting._search.summits import Summits
from lifedist.fitting.rows import fit_rows
from lifedist.samples import Lifetimes


def meeting(summits: Summits, data: Lifetimes) -> NoMaximumError | None:
    """The error, if the search ended with a parameter on the first or last lifetime."""
    model, seen = summits.surface.model, data.time[data.event & ~data.in_interval]
    if not seen.size or seen.min() == data.time.max():
        return None
    reached = summits.surface.reported(summits.tops.point[None], np.arange(1))
    ends = [("first", float(seen.min()), -1), ("last", float(seen.max()), 1)]
    for name in model.axes:
        for which, age, outwards in ends:
            if abs(reached[name].item() - age) < 1e-3 * age:
                place = f"{name} meets the {which} failure, at {age:.6g}"
                if error := _error(model, data, name, age, outwards, place):
                    return error
    return None


def _error(
    model: Model, data: Lifetimes, name: str, age: float, outwards: int, place: str
) -> NoMaximumError | None:
    def best(value: float) -> float:
        rows = data.time[None], data.upper[None], data.entry[None]
        fits = fit_rows(model.family, *rows, fixed=dict(model.held) | {name: value})
        return float(fits.loglik[0]) if fits.found[0] else np.nan

    gap = outwards * min(age, np.ptp(data.time))
    far, near, nearer = (best(age + share * gap) for share in (1e-3, 1e-6, 1e-9))
    # Towards a finite limit, each rise would be a thousandth of the one before.
    if nearer - near > max(abs(near - far) / 10, 1e-3):
        return NoMaximumError(
            f"no maximum exists: the {model.name} likelihood is unbounded, and grows "
            f"without end as {place}. Hold {name} at a known value with fixed=",
            runs_off={name: age},
        )
    if not nearer >= near >= far:
        return None
    # The formula may give the end itself a density of 0.
    on_it = abs(best(age) - nearer) < 1e-4
    value = age if on_it else float(f"{age * (1 + outwards * 2e-9):.10g}")
    return NoMaximumError(
        f"no rounded maximum exists: the {model.name} likelihood is highest at the "
        f"corner where {place}, and the usual intervals and tests do not hold there. "
        f"For the fit at that corner, give fixed={dict(model.held) | {name: value}}"
    )
