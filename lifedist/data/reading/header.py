from warnings import warn

from lifedist.data.reading.grid.header import *  # noqa: F403

warn("The reader's header is deprecated: see grid", DeprecationWarning, 2)
