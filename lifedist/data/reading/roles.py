"""The reader's ``roles`` is deprecated: use ``matching``."""

from warnings import warn

from lifedist.data.reading.matching import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
