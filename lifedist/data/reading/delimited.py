"""The reader's ``delimited`` is deprecated: use ``grid.delimited``."""

from warnings import warn

from lifedist.data.reading.grid.delimited import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
