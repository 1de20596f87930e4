"""Whether one family lies within another, found by experiment.

Cut a law into intervals, and give each interval exactly its expected share of a
sample. A family that holds the law, or has it as a limit, fits that sample perfectly.
"""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from scipy.special import expit

from lifedist.distributions.parameters import Family, trial_members
from lifedist.fitting._model import Model, model_of
from lifedist.fitting._observations import Observations
from lifedist.fitting._search.estimates import estimate

_CUTS = np.concatenate([[0], expit(np.linspace(-7, 7, 15)), [1]])


def check_nested(
    reduced: Family, full: Family, fixed: Mapping[str, float] | None = None
) -> None:
    """Refuse a pair unless ``reduced``, with ``fixed`` held, lies within ``full``."""
    small, large = model_of(reduced, fixed, "reduced"), model_of(full, None, "full")
    if _is_within(small, large):
        return
    message = f"{small.name} is not nested in {large.name}"
    if _is_within(large, small):
        raise ValueError(f"{message}: give the smaller family first")
    if reduced is full:
        raise ValueError(f"{message}: hold a parameter of the first with fixed=")
    raise ValueError(f"{message}: compare them by the AIC of their fits instead")


@lru_cache(maxsize=256)
def _is_within(small: Model, large: Model) -> bool:
    if len(small.axes) >= len(large.axes):
        return False
    if small.family is large.family:
        return True
    trials, cuts = trial_members(small.family)[0], []
    for row in range(24):
        params = {name: trials[name][row, 0] for name in small.axes}
        try:
            cuts.append(small.family(**params, **dict(small.held)).ppf(_CUTS))
        except ValueError:  # these values make no lifetime law
            continue
        if len(cuts) == 3:
            break
    if not cuts:
        return True  # it cannot be told, and the bootstrap does not rest on it
    ages, shares = np.array(cuts), np.diff(_CUTS)
    weight = np.tile(100 * shares, (len(ages), 1))
    with np.errstate(all="ignore"):
        perfect = Observations.of(ages[:, :-1], ages[:, 1:], None, weight)
        best = estimate(large, perfect, effort=2)
    return bool(np.all(best.loglik > 100 * shares @ np.log(shares) - 1e-4))
