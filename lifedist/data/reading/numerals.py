from warnings import warn

from lifedist.data.reading.cells import *  # noqa: F403

warn("The reader's numerals is deprecated: see cells", DeprecationWarning, 2)
