"""The reader's ``numerals`` is deprecated: use ``cells``."""

from warnings import warn

from lifedist.data.reading.cells import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
