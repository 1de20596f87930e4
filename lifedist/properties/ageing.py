"""To which ageing classes does a law belong? A search for counterexamples."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lifedist._html import Markup, html_table
from lifedist._numerics import Array
from lifedist.distributions.base import Distribution, check_distribution
from lifedist.distributions.parametric import breaks, time_at

_TOLERANCE = 1e-8  # a smaller breach, relative to the values compared, may be rounding

# The search follows the cumulative hazard, most closely where the failures happen.
_LEVELS = np.concatenate(
    [
        np.geomspace(1e-40, 1e-12, 4, endpoint=False),
        np.geomspace(1e-12, 1e-3, 9, endpoint=False),
        np.geomspace(1e-3, 50, 60, endpoint=False),
        np.geomspace(50, 1e3, 6, endpoint=False),
        np.geomspace(1e3, 1e12, 6),
    ]
)

# Ranges of H. A counterexample is taken from the first that has one, so that it lies
# among ordinary ages whenever it can.
_ZONES = [(0.01, 3), (1e-3, 7), (1e-4, 15), (1e-6, 50), (1e-12, 700), (0, np.inf)]


@dataclass(frozen=True)
class Verdict:
    """Whether a law is in one class: true or false in an ``if``.

    Attributes
    ----------
    ages
        Empty if it is. Otherwise the ages that break the class's condition: an
        earlier and a later one for IFR, IFRA and DMRL, x and t for NBU, and one
        for NBUE and HNBUE. Likewise for the mirror images.
    reason
        The same in words.
    """

    holds: bool
    ages: tuple[float, ...] = ()
    reason: str = ""

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        return "yes" if self.holds else f"no: {self.reason}"


class Verdicts(dict[str, Verdict]):
    """A dict of verdicts that shows itself as a table."""

    def __repr__(self) -> str:
        return "\n".join(f"{name:<6} {verdict}" for name, verdict in self.items())

    def _repr_html_(self) -> str:
        rows = [
            [name, Markup(f"<div>{verdict}</div>")] for name, verdict in self.items()
        ]
        return html_table(rows)


def ageing_classes(dist: Distribution) -> dict[str, Verdict]:
    """Say whether a law is IFR, IFRA, NBU, DMRL, NBUE and HNBUE, and their mirrors.

    The mirror images are "DFR", "DFRA", "NWU", "IMRL", "NWUE" and "HNWUE". Each
    verdict is true or false in an ``if``, and a false one has the ``ages`` that break
    it. An exponential is in all twelve classes.

    A false verdict is a counterexample. A true one is no proof: it says that some
    thousands of ages, far into both tails, showed no breach of 1 part in 10⁸. A law
    with an infinite mean counts as IMRL, NWUE and HNWUE, and as none of their mirrors.

    Examples
    --------
    >>> from lifedist import CompoundRayleigh
    >>> verdicts = ageing_classes(CompoundRayleigh(c=1, width=3))
    >>> bool(verdicts["IFR"]), bool(verdicts["IFRA"])
    (False, True)
    >>> earlier, later = verdicts["IFR"].ages
    >>> round(earlier, 1), round(later, 1)
    (0.5, 0.9)
    """
    search = _Search(check_distribution(dist, "dist"))
    verdicts = Verdicts()
    for direction, names in [
        (1, ["IFR", "IFRA", "NBU", "DMRL", "NBUE", "HNBUE"]),
        (-1, ["DFR", "DFRA", "NWU", "IMRL", "NWUE", "HNWUE"]),
    ]:
        # A law that is in a smaller class needs no search of a larger one.
        with np.errstate(all="ignore"):
            ifr = search.hazard(direction)
            ifra = ifr or search.average(direction)
            nbu = ifra or search.used(direction)
            dmrl = ifr or search.remaining(direction)
            nbue = nbu or dmrl or search.life(direction)
            hnbue = nbue or search.tail(direction)
        verdicts.update(zip(names, [ifr, ifra, nbu, dmrl, nbue, hnbue], strict=True))
    return verdicts


def search_ages(dist: Distribution, between: int) -> Array:
    """Ages spread over a law, with so many for each of the levels of H."""
    anchors = np.unique(np.clip(time_at(dist, _LEVELS), 1e-250, 1e250))
    ages = np.geomspace(anchors[:-1], anchors[1:], between, endpoint=False)
    steps = np.outer(breaks(dist), [0.5, 0.999, 1.001])
    return np.unique(np.concatenate([ages.ravel(), steps[steps > 0]]))


class _Search:
    """Each method looks for a breach of one class, or with direction −1 its mirror."""

    def __init__(self, dist: Distribution) -> None:
        self.dist = dist
        ages = search_ages(dist, 64)
        h, H = dist.hazard(ages), dist.cumhazard(ages)
        with np.errstate(all="ignore"):
            trusted = _trusted(dist, ages, h, H)
        self.ages, self.h, self.H = ages[trusted], h[trusted], H[trusted]
        self.zones = [(low <= self.H) & (high > self.H) for low, high in _ZONES]

    def hazard(self, direction: int) -> Verdict:
        return self._monotone(self.h, direction, "the hazard")

    def average(self, direction: int) -> Verdict:
        return self._monotone(self.H / self.ages, direction, "H(x)/x")

    def _monotone(self, values: Array, direction: int, what: str) -> Verdict:
        for chosen in self.zones:
            ages, curve = self.ages[chosen], direction * values[chosen]
            record = np.maximum.accumulate(curve)
            drop = (record - curve) / (abs(record) + abs(curve) + 1e-280)
            if np.any(drop > _TOLERANCE):
                later = int(drop.argmax())
                earlier = int(curve[:later].argmax())
                first, second = _apart(abs(curve[earlier]), abs(curve[later]))
                start, stop = _apart(ages[earlier], ages[later])
                return Verdict(
                    False,
                    (float(ages[earlier]), float(ages[later])),
                    f"{what} {'falls' if direction > 0 else 'rises'} from {first} at "
                    f"age {start} to {second} at age {stop}",
                )
        return Verdict(True)

    def used(self, direction: int) -> Verdict:
        """Compare H(x + t) with H(x) + H(t) on a grid, and close in on the worst."""
        H = self.dist.cumhazard

        def breach(x: Array, t: Array) -> Array:
            Hx, Ht, both = H(x), H(t), H(x + t)
            excess = direction * (Hx + Ht - both) - _TOLERANCE * both
            known = (self.ages[0] <= x + t) & (x + t <= self.ages[-1]) & (both > 0)
            return np.where(known, excess / (np.minimum(Hx, Ht) + 1e-3 * both), -np.inf)

        for zone in self.zones[1::2]:
            ages = self.ages[zone][::28]
            if not ages.size:
                continue
            # In a narrow law, no two ages at which units fail add up to a third.
            x, t = _worst_pair(breach, np.union1d(ages, ages[::4] / 2))
            if breach(x, t) > 0:
                used, new = _apart(H(x + t) - H(x), H(t))
                return Verdict(
                    False,
                    (float(x), float(t)),
                    f"over a time {t:.4g} the hazard adds up to {used} for a unit of "
                    f"age {x:.4g}, and to {new} for a new one",
                )
        return Verdict(True)

    @cached_property
    def mean(self) -> float:
        return self.dist.mean()

    @cached_property
    def residual_life(self) -> Array:
        return self.dist.mean_residual_life(self.ages)

    def remaining(self, direction: int) -> Verdict:
        if np.isinf(self.mean):
            return self._without_a_breach(direction)
        return self._monotone(self.residual_life, -direction, "the mean residual life")

    def life(self, direction: int) -> Verdict:
        excess = np.log(self.residual_life / self.mean)
        worst = self._worst(direction * excess)
        if worst is None or np.isinf(self.mean):
            return self._without_a_breach(direction)
        left, new = _apart(self.residual_life[worst], self.mean)
        age = float(self.ages[worst])
        reason = (
            f"the mean residual life is {left} at age {age:.4g}, and {new} when new"
        )
        return Verdict(False, (age,), reason)

    def tail(self, direction: int) -> Verdict:
        # In logarithms: the area under S beyond x is m(x)·S(x).
        excess = np.log(self.residual_life / self.mean) - self.H + self.ages / self.mean
        worst = self._worst(direction * excess / (1 + self.H))
        if worst is None or np.isinf(self.mean):
            return self._without_a_breach(direction)
        age = float(self.ages[worst])
        return Verdict(
            False,
            (age,),
            f"the area under S beyond age {age:.4g} is "
            f"{'more' if direction > 0 else 'less'} than for an exponential of the "
            "same mean",
        )

    def _without_a_breach(self, direction: int) -> Verdict:
        if np.isinf(self.mean) and direction > 0:
            return Verdict(False, (self.dist.median(),), "the mean life is infinite")
        return Verdict(True)

    def _worst(self, breach: Array) -> int | None:
        """Where a breach is largest, in the first zone that has one."""
        for zone in self.zones:
            found = zone & np.isfinite(breach) & (breach > _TOLERANCE)
            if found.any():
                return int(np.where(found, breach, 0).argmax())
        return None


def _trusted(dist: Distribution, ages: Array, h: Array, H: Array) -> NDArray[np.intp]:
    """The positions of the ages between the places where rounding takes over.

    A formula written by hand may be noise in its tails, and noise breaks every
    class. It shows as a hazard that is not the slope of the cumulative hazard.
    """
    step = 1e-6 * np.fmin(ages, H / h)
    earlier, later = ages - step, ages + step
    slope = (dist.cumhazard(later) - dist.cumhazard(earlier)) / (later - earlier)
    noisy = ~(abs(slope - h) <= 1e-3 * h + 1e-8 * H / ages) | np.isinf(h)
    # One age alone may have met a step of the hazard.
    lasting = np.flatnonzero(noisy[:-1] & noisy[1:])
    start = lasting[H[lasting] < 1e-3].max(initial=-1) + 1
    stop = lasting[H[lasting] > 3].min(initial=len(ages))
    position = np.arange(len(ages))
    before_any_failure = (h == 0) & (H == 0) & (dist.ppf(0) > ages)
    return np.flatnonzero(
        ((start <= position) & (position < stop) & ~noisy) | before_any_failure
    )


def _worst_pair(
    breach: Callable[[Array, Array], Array], ages: Array
) -> tuple[Array, Array]:
    xs = ts = ages
    for _ in range(4):
        table = breach(xs[:, None], ts)
        i, j = np.unravel_index(table.argmax(), table.shape)
        x, t = xs[i], ts[j]
        xs, ts = _around(xs, int(i)), _around(ts, int(j))
    return x, t


def _around(ages: Array, i: int) -> Array:
    low, high = ages[max(i - 1, 0)], ages[min(i + 1, len(ages) - 1)]
    return np.union1d(np.linspace(low, high, 16), ages[i])


def _apart(first: float | Array, second: float | Array) -> tuple[str, str]:
    """Two numbers, with enough digits to tell them apart."""
    for digits in range(4, 17):
        texts = f"{first:.{digits}g}", f"{second:.{digits}g}"
        if texts[0] != texts[1]:
            break
    return texts
