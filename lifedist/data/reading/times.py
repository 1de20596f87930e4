from warnings import warn

from lifedist.data.reading.values import *  # noqa: F403

warn("The reader's times is deprecated: see values", DeprecationWarning, 2)
