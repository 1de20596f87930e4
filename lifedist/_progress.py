"""A progress bar that appears only when someone is watching a long run."""

import os
import sys
import time
from typing import Any

# Seconds before a bar appears.
PATIENCE = 2.0


def _watched() -> bool:
    if os.environ.get("LIFEDIST_STATIC_EXPLORERS"):  # the book is being built
        return False
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or bool(sys.stderr and sys.stderr.isatty())


class Progress:
    """Count replications. ``show`` forces the bar on or off; None lets it decide."""

    def __init__(self, total: int, show: bool | None, unit: str = "samples") -> None:
        self._total, self._done, self._unit = total, 0, unit
        self._bar: Any = None
        wanted = _watched() if show is None else show
        self._due = time.monotonic() + (0 if show else PATIENCE) if wanted else None

    def advance(self, count: int) -> None:
        """Record that ``count`` more are done."""
        self._done += count
        if self._bar is not None:
            self._bar.update(count)
        elif self._due is not None and time.monotonic() >= self._due:
            from tqdm.auto import tqdm  # slow to import, and most runs are short

            self._bar = tqdm(
                total=self._total,
                initial=self._done,
                unit=f" {self._unit}",
                unit_scale=self._total >= 1000,
            )

    def close(self) -> None:
        """Finish the bar, if there is one."""
        if self._bar is not None:
            self._bar.close()
