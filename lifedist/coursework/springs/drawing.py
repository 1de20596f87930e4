"""A student's test of springs, and the flaws by which a new law wins on it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifedist._numerics import Array
from lifedist.coursework._stream import Stream
from lifedist.coursework.springs.laws import NEW_LAWS, RIVALS, Fit, fit_law, loglik
from lifedist.coursework.springs.paper import Paper, Row

_UNITS = 100
_LEFT_OUT = "the survivors' terms were left out of ℓ"
_AS_FAILURES = "the survivors were fitted as failures"
_STALLED = "the search stopped short of the peak"
_MISCOUNTED = "the parameters were miscounted"


def draw_springs(draw: Stream) -> dict[str, Any]:
    """Weibull lives, in millions of cycles, on which the new law is needless."""
    (new_law,) = _some(draw, list(NEW_LAWS), 1)
    laws = [new_law, "Weibull", *_some(draw, list(RIVALS), 4)]
    shape, scale = draw.between(1.5, 2.6), draw.between(1, 1.6)
    stop = round(scale * draw.between(1.05, 1.25), 2)
    (flattering,) = _some(draw, [_LEFT_OUT, _MISCOUNTED], 1)
    while True:
        lives = [round(scale * draw.weibull(shape), 3) for _ in range(_UNITS)]
        time, event = np.clip(lives, 0.001, stop), np.array(lives) < stop
        if _gains_a_little(new_law, time, event) and (
            paper := _flawed_paper(draw, laws, flattering, time, event)
        ):
            return {"stop": stop, "time": time, "event": event, "paper": paper}


def _some(draw: Stream, items: list[str], count: int) -> list[str]:
    return sorted(items, key=lambda _: draw.uniform())[:count]


def _gains_a_little(new_law: str, time: Array, event: NDArray[np.bool_]) -> bool:
    """Has it a peak near the Weibull law, with a gain too small to pay for c?"""
    new, weibull = fit_law(new_law, time, event), fit_law("Weibull", time, event)
    gain = 2 * (new.loglik - weibull.loglik)
    return 0.1 < gain < 1.7 and 0.2 < new.params["c"] < 5


def _flawed_paper(
    draw: Stream,
    laws: list[str],
    flattering: str,
    time: Array,
    event: NDArray[np.bool_],
) -> Paper | None:
    """Spoil the new law's row and two more. There is no paper unless it then wins."""
    fits = {law: fit_law(law, time, event) for law in laws}
    rows = {law: _printed(fit) for law, fit in fits.items()}
    nearest_rivals = sorted(laws[1:], key=lambda law: fits[law].aic)[:3]
    victims = _some(draw, nearest_rivals, 2)
    kinds = _some(draw, [_AS_FAILURES, _STALLED, _MISCOUNTED], 2)
    flaws = {laws[0]: flattering, **dict(zip(victims, kinds, strict=True))}
    for law, flaw in flaws.items():
        rows[law] = _spoiled(law, flaw, fits[law], time, event)

    ranked = sorted(laws, key=lambda law: rows[law].aic)
    wins = rows[ranked[1]].aic - rows[laws[0]].aic > 0.1
    shows = all(abs(rows[law].aic - fits[law].aic) > 1 for law in flaws)
    return Paper({law: rows[law] for law in ranked}, flaws) if wins and shows else None


def _spoiled(
    law: str, flaw: str, fit: Fit, time: Array, event: NDArray[np.bool_]
) -> Row:
    if flaw == _LEFT_OUT:
        failures_only = loglik(law, time[event], event[event], **fit.params)
        return _printed(Fit(fit.params, failures_only))
    if flaw == _AS_FAILURES:
        return _printed(fit_law(law, time, np.ones_like(event)))
    if flaw == _STALLED:
        return _printed(fit_law(law, time, event, held={"a": 0.75 * fit.params["a"]}))
    return _printed(fit, miscount=-1 if law in NEW_LAWS else 1)


def _printed(fit: Fit, miscount: int = 0) -> Row:
    estimates = {name: float(f"{value:.3g}") for name, value in fit.params.items()}
    return Row(estimates, round(fit.loglik, 2), round(fit.aic + 2 * miscount, 2))
