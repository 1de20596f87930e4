"""The reader's ``header`` is deprecated: use ``grid.header``."""

from warnings import warn

from lifedist.data.reading.grid.header import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
