"""The reader's ``events`` is deprecated: use ``codes``."""

from warnings import warn

from lifedist.data.reading.codes import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
