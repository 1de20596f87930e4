from warnings import warn

from lifedist.data.reading.grid.table import *  # noqa: F403

warn("The reader's layout is deprecated: see grid", DeprecationWarning, 2)
