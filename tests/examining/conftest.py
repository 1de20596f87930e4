import pytest

from tests.book.conftest import chromium_path, site, unavailable  # noqa: F401
from tools.examining import sources


@pytest.fixture(scope="session")
def loaded():
    """Each of the book's sources. To load one is to check that its marks add up."""
    return {path.stem: sources.load(path) for path in sources.paths()}
