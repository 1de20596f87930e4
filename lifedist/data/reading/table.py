"""The reader's ``table`` is deprecated: use ``cells`` and ``columns``."""

from warnings import warn

from lifedist.data.reading.cells import *  # noqa: F403
from lifedist.data.reading.columns import *  # noqa: F403

warn(__doc__, DeprecationWarning, stacklevel=2)
