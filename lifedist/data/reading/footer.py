from warnings import warn

from lifedist.data.reading.grid.footer import *  # noqa: F403

warn("The reader's footer is deprecated: see grid", DeprecationWarning, 2)
