"""Where a notebook's links lead, which depends on where it will be opened."""

import hashlib
import re
from typing import Literal
from urllib.parse import quote

from tools import addresses, assignments
from tools.contents import Page

from .references import Target

# For `make lab` and Binder; for the site's download button; for Colab's button.
Edition = Literal["lab", "download", "colab"]


def section_address(target: Target, origin: Page, edition: Edition) -> str:
    file = f"{target.page.name}.ipynb"
    if edition == "colab":
        # Colab follows a link to a cell's id, and none to a heading.
        notebook = (
            "" if target.page == origin else addresses.on_colab(f"notebooks/{file}")
        )
        return f"{notebook}#scrollTo={heading_id(target.heading)}"
    # With jupyterlab-myst, a link within a notebook works only if it names the file,
    # and if its punctuation is not escaped.
    anchor = quote(re.sub(r"\s", "-", target.heading), safe=",:;?!'/")
    return f"{file}#{anchor}"


def heading_id(heading: str) -> str:
    """The id of the cell that starts with this heading."""
    return hashlib.sha256(heading.encode()).hexdigest()[:12]


def assignment_address(name: str, edition: Edition) -> str:
    if edition == "lab":
        return f"../assignments/{name}.ipynb"
    if edition == "colab":
        return addresses.on_colab(assignments.address(name))
    return (addresses.site() or "../") + assignments.address(name)
