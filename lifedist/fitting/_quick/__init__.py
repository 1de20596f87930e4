"""Short cuts through the general search, for its commonest and easiest case.

With a shape and a scale to fit, the shapes lie along a line. If the likelihood shows
one peak on that line, a rounded top is usually close by. That top is the one the search
would report. At any surprise a short cut gives up, and leaves the sample to the search.

``factor`` is for a parameter that only multiplies the hazard, and ``newton`` for any.
"""

from types import ModuleType

from lifedist.fitting._condense import LARGE
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Observations
from lifedist.fitting._quick import factor, newton


def short_cuts(model: Model, data: Observations) -> list[ModuleType]:
    """Those worth trying, the quickest first.

    Each has ``fit_one(model, data)``, which gives the estimates and the log-likelihood
    or else None, and ``fit_all(model, data)``, which gives NaN where it gives up.
    """
    shape_and_scale = len(model.ranges) == 2 and model.scaling
    if not shape_and_scale or model.redundant or data.width > LARGE:
        return []
    worth_trying: list[ModuleType] = []
    if model.factor and "between" not in data.kinds:
        worth_trying.append(factor)
    if not model.bounded:  # its line is no exact profile, and may hide a peak at 0
        worth_trying.append(newton)
    return worth_trying
