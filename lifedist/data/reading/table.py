from warnings import warn

from lifedist.data.reading.cells import *  # noqa: F403
from lifedist.data.reading.columns import *  # noqa: F403

warn("The reader's table is deprecated: see cells", DeprecationWarning, 2)
