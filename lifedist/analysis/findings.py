"""What is found in one sample. Each matter is decided once, here, and not in words."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from lifedist.analysis import families, groups
from lifedist.analysis.rounded import readings
from lifedist.analysis.trend import (
    Trend,
    exact_test,
    from_exact_test,
    from_time_on_test,
    outlasts_rounding,
)
from lifedist.fitting import ConfidenceInterval, FitResult
from lifedist.hypotests import HypothesisTestResult
from lifedist.hypotests.goodness import can_refute
from lifedist.hypotests.ties import heavy_ties
from lifedist.nonparametric import (
    HazardEstimate,
    SurvivalEstimate,
    hazard_estimate,
    quantile_limits,
    survival_estimate,
)
from lifedist.nonparametric.rounding import is_coarse, seen_failures
from lifedist.nonparametric.turns import Turn, hazard_turns
from lifedist.samples import Lifetimes

FEW_FAILURES = 10
FEWEST_TO_CHECK = 3  # failures
MOST_TURNS = 3  # more are a pattern in the records, and no shape of life
_ENOUGH_WATCHED = 4  # units, for anything to be known of an age
_MOST_UNSEEN = 1 / 3  # of a mean life


@dataclass(frozen=True, eq=False, repr=False)
class Findings:
    """The results for one sample, each worked out when it is first wanted."""

    data: Lifetimes
    level: float
    seed: int
    is_part: bool = field(default=False, kw_only=True)
    tried: tuple[str, ...] = field(default=tuple(families.FAMILIES), kw_only=True)

    # What needs no model.

    @cached_property
    def b10_interval(self) -> ConfidenceInterval:
        """The interval to quote for the age by which 10% have failed.

        It rests on no model. A side that the data cannot bound is 0 or infinity.
        """
        if self._all_at_zero:
            return ConfidenceInterval(0.0, np.inf)
        return ConfidenceInterval(*quantile_limits(self.data, 0.1, self.level))

    @cached_property
    def b10(self) -> float | None:
        """The first age by which an estimated 10% have failed, if the data show one."""
        unwatched = self.data.has_late_entry and self.b10_interval.low == 0
        if self._all_at_zero or self.data.has_intervals or unwatched:
            return None
        sf = survival_estimate(self.data)
        reached = sf.quantiles[sf.probabilities <= 0.9 + 1e-12]
        return float(reached[0]) if len(reached) else None

    @cached_property
    def zeros(self) -> int:
        """The number of failures at age 0. They count towards the B10 life alone."""
        return int(np.count_nonzero(self.data.upper == 0))

    @cached_property
    def started(self) -> Lifetimes | None:
        """The units that did not fail at age 0, if any of them ran."""
        if self._all_at_zero:
            return None
        return self.data.subset(self.data.upper > 0) if self.zeros else self.data

    @cached_property
    def failures(self) -> int:
        """The number of failures after age 0."""
        return int(self.data.event.sum()) - self.zeros

    @cached_property
    def survival(self) -> SurvivalEstimate | None:
        """The Kaplan-Meier or Turnbull estimate for the units that started."""
        return None if self.started is None else survival_estimate(self.started)

    @property
    def last_age(self) -> float:
        """The greatest age at which anything was recorded."""
        return float(np.where(self.data.event, self.data.upper, self.data.time).max())

    @property
    def outliving(self) -> float:
        """The estimated share of units that outlive ``last_age``."""
        sf = self.survival
        return 1.0 if sf is None else float(sf.evaluate(self.last_age))

    @cached_property
    def hazard(self) -> HazardEstimate | None:
        """The hazard on stretches of age, if the failures are spread over some."""
        if self.started is None or self.all_equal:
            return None
        try:
            return hazard_estimate(self.started)
        except ValueError:
            return None

    @cached_property
    def turns(self) -> list[Turn]:
        """Each "bathtub" or "hump" of the hazard, with the ages of its middle."""
        return [] if self.jagged else self._all_turns

    @property
    def jagged(self) -> bool:
        """Whether the hazard turns too often for its turns to be named."""
        return len(self._all_turns) > MOST_TURNS

    @cached_property
    def _all_turns(self) -> list[Turn]:
        if self.started is None or self.hazard is None:
            return []
        return hazard_turns(self.started)

    @cached_property
    def tied(self) -> bool:
        """Whether the ties are heavy enough to put the verdict on ageing in doubt."""
        times = seen_failures(self.data)
        return bool(heavy_ties(times)) or is_coarse(times[times > 0])

    @cached_property
    def all_equal(self) -> bool:
        """Whether several failures share one age, or one interval, and none differs."""
        failed = self.data.event & (self.data.upper > 0)
        ends = (self.data.time[failed], self.data.upper[failed])
        return self.failures > 1 and not any(np.ptp(end) for end in ends)

    @property
    def _all_at_zero(self) -> bool:
        return not (self.data.time.any() or self.data.has_intervals)

    # The families.

    @property
    def fits(self) -> dict[str, FitResult]:
        """By family name, the best AIC first, whether or not they pass their check."""
        return self._fitted.fits

    @property
    def refused(self) -> dict[str, str]:
        """Each family that could not be fitted, and why."""
        return self._fitted.refused

    @property
    def modelled(self) -> Lifetimes:
        """What the families are fitted to: coarsely rounded times become intervals."""
        return self._fitted.data

    @property
    def rounding(self) -> str:
        """How the fits take the times to have been rounded, such as "up"; or ""."""
        return self._fitted.rounding

    @cached_property
    def _fitted(self) -> families.Fitted:
        choices = {} if self.all_equal else readings(self.data)
        return families.fit_best(choices or {"": self.started or self.data}, self.tried)

    @cached_property
    def checks(self) -> dict[str, HypothesisTestResult]:
        """Each family's ``goodness_of_fit``, if the failures can show a shape."""
        if self.started is None or not self._can_check:
            return {}
        return families.check_all(self.modelled, self.fits, self.seed)

    @property
    def _can_check(self) -> bool:
        enough = self.failures >= FEWEST_TO_CHECK and not self.all_equal
        return enough and can_refute(self.modelled, 2)

    @cached_property
    def too_few_inspections(self) -> bool:
        """Whether a family of two parameters could match whatever they had found."""
        return self.data.has_intervals and not can_refute(self.started or self.data, 2)

    @property
    def adequate(self) -> list[str]:
        """The names of the families that pass their check of fit, the best first."""
        return [name for name, check in self.checks.items() if families.passes(check)]

    @property
    def close(self) -> list[str]:
        """The families whose AIC is about as good as the best."""
        return families.near_the_best(self.fits)

    @cached_property
    def lives(self) -> dict[str, families.Life]:
        """For the Weibull and the ``close`` families, whether or not they pass."""
        return self._lives([*self.close, "Weibull"], among=self.fits)

    @cached_property
    def adequate_lives(self) -> dict[str, families.Life]:
        """For the best family that passes, and the Weibull and lognormal if they do.

        A fit that changes with the unit of time counts only if no other passes. So
        does one on a boundary, which is a smaller family's under another name.
        """
        passed = [
            name
            for name in self.adequate
            if name not in families.UNIT_DEPENDENT and not self.fits[name].at_boundary
        ] or self.adequate
        return self._lives([*passed[:1], *families.USUAL], among=passed)

    @cached_property
    def why_no_mean(self) -> str:
        """Why the best family's mean life would be mostly a guess, if it would."""
        if self.outliving > 1 / 2:
            return "too few units have failed"
        entries = np.sort(self.data.entry)
        watched_from = entries[min(_ENOUGH_WATCHED, len(entries) // 2)]
        if watched_from > np.median(self.data.upper[self.data.event]) / 4:
            return "too few units were watched when young"
        best = next(iter(self.adequate_lives.values()))
        if not best.share_of_mean_beyond(self.last_age) < _MOST_UNSEEN:
            return "too much of life lies beyond the data"
        return ""

    def _lives(
        self, wanted: list[str], among: Iterable[str]
    ) -> dict[str, families.Life]:
        names = [name for name in among if name in wanted]
        return {name: families.Life(self.fits[name], self.level) for name in names}

    def gap(self, family: str) -> float:
        """The largest distance between a fitted survival curve and the data's."""
        dist, sf = self.fits[family].dist, self._modelled_survival
        spent = dist.cumhazard(self.modelled.entry.min())
        ages = np.append(sf.starts, sf.quantiles)
        found = np.concatenate([[1], sf.probabilities[:-1], sf.probabilities])
        return float(np.abs(np.exp(spent - dist.cumhazard(ages)) - found).max())

    @cached_property
    def _modelled_survival(self) -> SurvivalEstimate:
        return survival_estimate(self.modelled)

    # Ageing.

    @cached_property
    def ageing(self) -> HypothesisTestResult | None:
        """The two-sided Deshpande-Kochar test, if the data allow it."""
        if self.started is None or self.all_equal:
            return None
        return exact_test(self.started)

    @cached_property
    def shape(self) -> ConfidenceInterval | None:
        """The profile interval for the Weibull shape, if there is a Weibull fit."""
        if "Weibull" not in self.fits:
            return None
        return self.fits["Weibull"].confidence_interval(self.level)["shape"]

    @cached_property
    def trend(self) -> Trend | None:
        """The verdict on ageing. It rests on no family that fails its check."""
        data, level = self.started, self.level
        if data is None or self.all_equal:
            return None
        if data.has_intervals:
            return self.weibull_trend if self._weibull_can_judge else None
        if self.ageing is None:
            verdict = from_time_on_test(data, level)
        else:
            verdict = from_exact_test(self.ageing, self.failures, level)
        if verdict is None or not verdict.direction:
            return verdict
        if self.tied and not outlasts_rounding(data, verdict.direction, level):
            return Trend(0, "rounding")
        return verdict

    @property
    def weibull_trend(self) -> Trend | None:
        """What the interval for the Weibull shape would say by itself."""
        if self.shape is None:
            return None
        return Trend(int(self.shape.low > 1) - int(self.shape.high < 1), "Weibull")

    @property
    def _weibull_can_judge(self) -> bool:
        if self.too_few_inspections:  # its shape just compares two average hazards
            return self.failures >= FEW_FAILURES
        return "Weibull" in self.adequate

    @property
    def course(self) -> tuple[int, ...]:
        """Each rise (1) and fall (−1) that the data show in the hazard, by age.

        This is the finding on ageing: the turns if there are any, or else the trend.
        """
        if self.turns:
            into = [1 if turn.name == "hump" else -1 for turn in self.turns]
            return (*into, -into[-1])
        return (self.trend.direction,) if self.trend and self.trend.direction else ()

    # Samples within the sample.

    @cached_property
    def splits(self) -> list[groups.Split]:
        """The columns that were not used but go with the length of life."""
        return [one for one in self.suspects if one.clear]

    @cached_property
    def suspects(self) -> list[groups.Split]:
        """The same, with those for which the evidence is only suggestive."""
        return groups.find_splits(self.data)

    @cached_property
    def split(self) -> groups.Split | None:
        """The clearest of ``splits``, if its levels are analysed apart."""
        if self.is_part or not self.splits or self.splits[0].labels is None:
            return None
        return self.splits[0]

    @cached_property
    def parts(self) -> dict[str, Self]:
        """An analysis of each group, and of each level of ``split``, by its label."""
        labels = None if self.is_part else groups.own_groups(self.data)
        if self.split is not None and self.split.labels is not None:
            levels = np.char.add(f"{self.split.column} = ", self.split.labels)
            crossed = levels if labels is None else labels + ", " + levels
            labels = crossed if len(set(crossed)) <= groups.MOST_LEVELS else levels
        if labels is None:
            return {}
        # A row number is known for one only in the whole sample.
        data = replace(self.data, ignored=tuple(groups.passed_over(self.data)))
        return {
            label: replace(
                self,
                data=data.subset(labels == label),
                seed=self.seed + k,
                is_part=True,
            )
            for k, label in enumerate(dict.fromkeys(labels.tolist()))
        }

    @cached_property
    def brief_parts(self) -> dict[str, Self]:
        """The ``parts`` as reported: with the Weibull family alone, unless it fails.

        Parts are best compared in one family, and are often too small to choose one.
        If it fails, two parts try every family, and more try the usual two.
        """
        others = self.tried if len(self.parts) <= 2 else families.USUAL
        briefs = {}
        for label, part in self.parts.items():
            briefs[label] = replace(part, tried=("Weibull",))
            if part._can_check and not briefs[label].adequate:
                briefs[label] = replace(part, tried=others)
        return briefs
