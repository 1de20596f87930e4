"""Choosing between families: against a known law, and on a sample."""

from lifedist.comparison.divergence import Nearest, nearest
from lifedist.comparison.rivals import compare
from lifedist.comparison.table import Comparison, Rival

__all__ = ["Comparison", "Nearest", "Rival", "compare", "nearest"]
