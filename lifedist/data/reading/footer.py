"""The reader's ``footer`` is deprecated: use ``grid.footer``."""

from warnings import warn

from lifedist.data.reading.grid.footer import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
