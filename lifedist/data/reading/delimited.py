from warnings import warn

from lifedist.data.reading.grid.delimited import *  # noqa: F403

warn("The reader's delimited is deprecated: see grid", DeprecationWarning, 2)
