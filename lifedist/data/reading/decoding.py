from warnings import warn

from lifedist.data.reading.grid.decoding import *  # noqa: F403

warn("The reader's decoding is deprecated: see grid", DeprecationWarning, 2)
