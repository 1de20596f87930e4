"""The reader's ``times`` is deprecated: use ``values``."""

from warnings import warn

from lifedist.data.reading.values import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
