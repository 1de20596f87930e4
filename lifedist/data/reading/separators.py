"""The reader's ``separators`` is deprecated: use ``grid.separators``."""

from warnings import warn

from lifedist.data.reading.grid.separators import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
