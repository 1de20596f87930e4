from warnings import warn

from lifedist.data.reading.values import *  # noqa: F403

warn("The reader's grouping is deprecated: see values", DeprecationWarning, 2)
