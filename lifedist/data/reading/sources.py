"""The reader's ``sources`` is deprecated: use ``grid.sources``."""

from warnings import warn

from lifedist.data.reading.grid.sources import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
