"""The reader's ``decoding`` is deprecated: use ``grid.decoding``."""

from warnings import warn

from lifedist.data.reading.grid.decoding import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
