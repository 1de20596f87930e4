from warnings import warn

from lifedist.data.reading.grid.frames import *  # noqa: F403

warn("The reader's frames is deprecated: see grid", DeprecationWarning, 2)
