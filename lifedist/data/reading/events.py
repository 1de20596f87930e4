from warnings import warn

from lifedist.data.reading.codes import *  # noqa: F403

warn("The reader's events is deprecated: see codes", DeprecationWarning, 2)
