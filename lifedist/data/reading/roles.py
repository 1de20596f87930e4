from warnings import warn

from lifedist.data.reading.matching import *  # noqa: F403

warn("The reader's roles is deprecated: see matching", DeprecationWarning, 2)
