"""From the ends of the climbs to the highest point of each sample, and its verdict."""

from dataclasses import dataclass

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._model import Model
from lifedist.fitting._observations import Mask, Observations, Rows
from lifedist.fitting._search.climb import LEAST_GAIN, Tops, climb
from lifedist.fitting._search.ridges import PLAIN_CURVATURE, judge
from lifedist.fitting._search.scan import with_starts_across_ranges
from lifedist.fitting._search.spikes import spike_ages
from lifedist.fitting._search.starts import starts
from lifedist.fitting._search.surface import Surface
from lifedist.fitting._search.surveys import by_differences

_STEPS, _RACE_STEPS = 100, 50
_NARROW = 100  # a curvature, for each observation, that few ordinary peaks have
AGREEMENT = 1e-6  # between the height that steered a climb and the careful one


@dataclass(frozen=True)
class Summits:
    """The outcome of a search, with one entry a sample.

    ``start`` is where the best climb began, and ``held`` marks the coordinates that are
    on a boundary. ``ends`` are those of all the climbs, whose samples are ``rows``.
    """

    surface: Surface
    tops: Tops
    verdict: Array
    start: Array
    held: Mask
    ends: Tops
    rows: Rows


def search(
    model: Model, data: Observations, effort: int = 1, confirm: bool = True
) -> Summits:
    """Maximise the likelihood of each sample.

    More ``effort`` means more starts, and that every climb is finished. Without
    ``confirm``, it is for the caller to check the heights of the tops.
    """
    age, level = data.landmark()
    log_unit = np.zeros(data.size)
    if model.scaling:
        log_unit, data, age = np.log(age), data.in_units_of(age), np.ones(data.size)
    rows, members = starts(model, data, age, level, effort)
    firsts = np.searchsorted(rows, np.arange(data.size))
    likeliest = model.completed({k: v[firsts] for k, v in members.items()})
    surface = Surface.near(model, data, log_unit, likeliest)
    start = surface.coordinates(members, rows)
    start, rows = with_starts_across_ranges(surface, start, rows)
    race = effort == 1 and len(rows) > data.size
    return search_from(surface, start, rows, race, confirm)


def search_from(
    surface: Surface, start: Array, rows: Rows, race: bool = False, confirm: bool = True
) -> Summits:
    """The same from given starts. ``rows`` is sorted, and has every sample in it."""
    ends = climb(
        surface.surveyor, start, rows, None, _RACE_STEPS if race else _STEPS, race
    )
    best = _best_ends(surface, ends, start, rows, confirm)
    tops = ends.take(best)
    held = _move_to_boundary(surface, tops)
    verdict = judge(surface, tops, held, start[best])
    return Summits(surface, tops, verdict, start[best], held, ends, rows)


def _best_ends(
    surface: Surface, ends: Tops, start: Array, rows: Rows, confirm: bool
) -> Rows:
    """Each sample's highest end, once it is known to be no spike and no illusion."""
    firsts = np.searchsorted(rows, np.arange(surface.data.size))
    seen, on_spike = np.zeros((2, len(rows)), dtype=bool)
    while True:
        # A peak comes before a limit that is no higher. And the parts of a mixture can
        # swap names: of such twins, take the one whose first parameter is smaller.
        is_peak = ends.settled & (ends.curvature[:, 0] > PLAIN_CURVATURE)
        bonus = LEAST_GAIN * (10 - np.tanh(ends.point[:, 0]) / 10)
        merit = ends.height + bonus * is_peak
        best = np.lexsort((-merit, on_spike | np.isinf(merit), rows))[firsts]
        new = best[~seen[best]]
        if not new.size:
            return best
        seen[new] = True

        on_spike[new] = _on_spikes(surface, ends.take(new), rows[new])
        misled = new[~on_spike[new] & confirm]
        if misled.size:
            careful = surface.checked(ends.point[misled, None], rows[misled])[:, 0]
            error = abs(careful - ends.height[misled])
            misled = misled[~(error < AGREEMENT + 1e-12 * abs(careful))]
        if misled.size:
            slowly = by_differences(surface.checked)
            ends.put(misled, climb(slowly, start[misled], rows[misled], steps=_STEPS))
            on_spike[misled] = _on_spikes(surface, ends.take(misled), rows[misled])

        # The climbs that gave way to a false leader race again.
        void = np.append(misled, new[on_spike[new]])
        if void.size and (again := ends.beaten & np.isin(rows, rows[void])).any():
            origin, own = ends.point[again], rows[again]
            ends.put(
                again, climb(surface.surveyor, origin, own, None, _RACE_STEPS, True)
            )
            seen[again] = False


def _on_spikes(surface: Surface, ends: Tops, rows: Rows) -> Mask:
    """Which ends are spikes. One that is settled and broad needs no look."""
    suspect = ~ends.settled | (ends.curvature[:, -1] > _NARROW * surface.data.width)
    if suspect.any():
        params = surface.params(ends.point[suspect, None], rows[suspect])
        ages = spike_ages(surface.model, params, surface.data.take(rows[suspect]))
        suspect[suspect] = ~np.isnan(ages)
    return suspect


def _move_to_boundary(surface: Surface, tops: Tops) -> Mask:
    """Put each parameter exactly on an end of its range, where that loses nothing.

    Returns which coordinates are then on the boundary.
    """
    held = np.zeros(tops.point.shape, dtype=bool)
    everyone = np.arange(len(held))
    for i, axis in enumerate(surface.model.axes.values()):
        if not axis.allowed.ends:
            continue
        point = tops.point.copy()
        point[:, i] = axis.nearest_fold(point[:, i])
        loss = abs(surface(point[:, None], everyone)[:, 0] - tops.height)
        # A ridge that is nearly level may end on the boundary, however far off that is.
        is_level = tops.curvature[:, 0] < PLAIN_CURVATURE
        near = np.flatnonzero(loss < np.where(is_level, np.inf, 1e-2))
        if near.size:
            holding = held[near]
            holding[:, i] = True
            edge = climb(surface.surveyor, point[near], near, holding, steps=20)
            as_good = edge.height >= tops.height[near] - 2 * LEAST_GAIN
            tops.put(near[as_good], edge.take(as_good))
            held[near[as_good], i] = True
    return held
