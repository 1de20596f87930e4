"""The plugin by which Otter leaves a notebook to the book's grader."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RESULTS = "marks.json"


@dataclass
class Plugin:
    """Otter gives every plugin these three arguments."""

    submission_path: str
    submission_metadata: dict[str, Any]
    plugin_config: dict[str, Any]

    def before_execution(self, submission: Any) -> Any:
        """Leave Otter only the tests that report the marks."""
        # On Gradescope the marking is done by now, but not under `otter run`.
        if not Path(RESULTS).exists():
            command = [sys.executable, "-m", "marking.gradescope", str(Path.cwd())]
            subprocess.run(command, check=True)
        submission.cells = []
        submission.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        return submission
