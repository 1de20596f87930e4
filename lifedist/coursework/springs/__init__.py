"""The springs of the assignment `choosing-a-model`, and a flawed paper on them.

Work that has been handed in depends on every draw and every value here.
"""

from lifedist.coursework.springs.drawing import draw_springs
from lifedist.coursework.springs.laws import fit_law
from lifedist.coursework.springs.paper import flaws

__all__ = ["draw_springs", "fit_law", "flaws"]
