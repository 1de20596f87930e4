from warnings import warn

from lifedist.data.reading.grid.sources import *  # noqa: F403

warn("The reader's sources is deprecated: see grid", DeprecationWarning, 2)
