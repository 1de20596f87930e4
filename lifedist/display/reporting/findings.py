"""Another address for the sentences of ``lifedist.analysis``."""

from collections.abc import Iterator

from lifedist.analysis import Analysis, answers
from lifedist.analysis.cautions import cautions
from lifedist.analysis.findings import FEW_FAILURES
from lifedist.analysis.words import number, span

__all__ = ["FEW_FAILURES", "ageing", "cautions", "number", "span"]


def ageing(found: Analysis) -> Iterator[str]:
    """The verdict on ageing, and then its evidence."""
    yield answers.on_ageing(found)
    yield from answers.ageing_evidence(found)
