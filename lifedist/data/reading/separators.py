from warnings import warn

from lifedist.data.reading.grid.separators import *  # noqa: F403

warn("The reader's separators is deprecated: see grid", DeprecationWarning, 2)
