from warnings import warn

from lifedist.data.reading.grid.workbook import *  # noqa: F403

warn("The reader's workbook is deprecated: see grid", DeprecationWarning, 2)
