"""The reader's ``layout`` is deprecated: use ``grid.table``."""

from warnings import warn

from lifedist.data.reading.grid.table import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
