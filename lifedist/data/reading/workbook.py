"""The reader's ``workbook`` is deprecated: use ``grid.workbook``."""

from warnings import warn

from lifedist.data.reading.grid.workbook import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
