"""A few weighted ages that have almost the likelihood of a large sample.

The log-likelihood is a sum of one smooth function over the ages. Cut the ages into
narrow cells, and replace each cell by the two-point Gauss rule of its own ages, which
is exact for a cubic in log age. A search then costs the same whatever n is.
"""

import numpy as np

from lifedist._numerics import Array
from lifedist.fitting._observations import Ages, Observations, Rows

LARGE = 1000  # more ages of one kind than this are condensed
_CELLS = 128
_SKETCH = 10


def sketch(data: Observations) -> Observations:
    """A far rougher stand-in, good enough to choose where a climb starts.

    Each kind keeps its first age, its last, and a few quantiles between them.
    """
    kinds = dict(data.kinds)
    for kind, ages in data.kinds.items():
        if ages.time.shape[1] <= _SKETCH:
            continue
        everyone, order = np.arange(data.size)[:, None], np.argsort(ages.ends, axis=1)
        so_far = np.cumsum(ages.counts[everyone, order], axis=1)
        total = so_far[:, -1:]
        end = np.minimum(1, total / _SKETCH)
        between = (total - 2 * end) / (_SKETCH - 2)
        weight = np.hstack([end, between.repeat(_SKETCH - 2, axis=1), end])
        middles = np.cumsum(weight, axis=1) - weight / 2
        picks = order[everyone, (so_far[:, None] < middles[..., None]).sum(axis=2)]
        upper = None if ages.upper is None else ages.upper[everyone, picks]
        kinds[kind] = Ages(ages.time[everyone, picks], weight, upper)
    return Observations(data.size, kinds)


def condensed(data: Observations) -> Observations:
    """``data`` itself if it is small, and otherwise its stand-in."""
    if all(ages.time.shape[1] <= LARGE for ages in data.kinds.values()):
        return data
    kinds = dict(data.kinds)
    for kind, ages in data.kinds.items():
        if ages.time.shape[1] > LARGE:
            rows = [_one_row(ages, row) for row in range(data.size)]
            kinds[kind] = Ages(*map(_stacked, zip(*rows, strict=True)))
    return Observations(data.size, kinds)


def _one_row(ages: Ages, row: int) -> tuple[Array, ...]:
    if ages.weight is None and ages.upper is None:
        return _points(np.sort(ages.time[row]), np.ones(ages.time.shape[1]))
    count = ages.take(slice(row, row + 1)).counts[0]
    time, real = ages.time[row], np.flatnonzero(count)
    if ages.upper is not None:
        return _intervals(time[real], count[real], ages.upper[row, real])
    real = real[np.argsort(time[real])]
    return _points(time[real], count[real])


def _stacked(rows: tuple[Array, ...]) -> Array:
    table = np.zeros((len(rows), max(map(len, rows))))
    for line, values in zip(table, rows, strict=True):
        line[: len(values)] = values
    return table


def _points(time: Array, count: Array) -> tuple[Array, Array]:
    """The stand-in for sorted ages, and its counts."""
    distinct = np.flatnonzero(np.diff(time, prepend=-1))
    if len(distinct) <= LARGE:
        return time[distinct], np.add.reduceat(count, distinct)

    # The ends stay as they are: zeros have no logarithm, and a support must hold all.
    first, last = distinct[1], distinct[-1]
    y, weight = np.log(time[first:last]), count[first:last]
    starts = _cell_starts(y, _CELLS)
    total = np.add.reduceat(weight, starts)
    mean = np.add.reduceat(weight * y, starts) / total
    offset = y - np.repeat(mean, np.diff(starts, append=len(y)))
    square = weight * offset * offset
    variance = np.add.reduceat(square, starts) / total + 1e-200
    lean = np.add.reduceat(square * offset, starts) / total / variance / 2
    reach = np.sqrt(lean**2 + variance)
    share = (1 + lean / reach) / 2
    nodes = [np.exp(mean + lean - reach), np.exp(mean + lean + reach), time[[0, -1]]]
    ends = np.array([count[:first].sum(), count[last:].sum()])
    counts = [total * share, total * (1 - share), ends]
    return np.concatenate(nodes), np.concatenate(counts)


def _cell_starts(values: Array, cells: int) -> Rows:
    """Cuts of sorted values: no cell is wide, and none holds a large share."""
    by_width = np.searchsorted(values, np.linspace(values[0], values[-1], cells))
    by_count = np.arange(cells) * len(values) // cells
    return np.unique(np.append(by_width, by_count))


def _intervals(time: Array, count: Array, upper: Array) -> tuple[Array, Array, Array]:
    """Equal intervals merged; or, if most differ, those that are alike."""
    if not len(time):
        return time, count, upper
    lows, low_cell = np.unique(time, return_inverse=True)
    highs, high_cell = np.unique(upper, return_inverse=True)
    cells, cell = np.unique(low_cell * len(highs) + high_cell, return_inverse=True)
    if len(cells) <= LARGE:
        low, high = np.divmod(cells, len(highs))
        return lows[low], np.bincount(cell, count).astype(float), highs[high]

    from_zero = time == 0
    log_upper = np.log(upper)
    log_ratio = log_upper - np.log(np.where(from_zero, upper, time))
    code = _cell_of(log_upper, 48) * 100 + np.where(from_zero, 99, _cell_of(log_ratio))
    cells, cell = np.unique(code, return_inverse=True)
    total = np.bincount(cell, count).astype(float)
    high = np.exp(np.bincount(cell, count * log_upper) / total)
    low = high * np.exp(-np.bincount(cell, count * log_ratio) / total)
    return np.where(cells % 100 == 99, 0.0, low), total, high


def _cell_of(values: Array, cells: int = 8) -> Rows:
    ordered = np.sort(values)
    return np.searchsorted(ordered[_cell_starts(ordered, cells)], values, "right")
