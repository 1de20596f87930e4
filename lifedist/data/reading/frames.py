"""The reader's ``frames`` is deprecated: use ``grid.frames``."""

from warnings import warn

from lifedist.data.reading.grid.frames import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
