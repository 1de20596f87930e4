import os
from contextlib import ExitStack

import pytest

from tests.book.jupyterlab import running_lab
from tests.book.visits import visiting
from tools.browser import MISSING, chromium, find_chromium, firefox
from tools.contents import ROOT


@pytest.fixture(scope="session")
def unavailable():
    """Skip for want of something, unless every test is required to run."""
    return pytest.fail if os.environ.get("REQUIRE_ALL_TESTS") else pytest.skip


@pytest.fixture(scope="session")
def site(unavailable):
    if not (ROOT / "_build/html/index.html").exists():
        unavailable("the site is not built: run `make book` first")
    return ROOT / "_build/html"


@pytest.fixture(scope="session")
def chromium_path(unavailable):
    return find_chromium() or unavailable(MISSING)


# Not for the whole session: Playwright's event loop would stay in other tests' way.
@pytest.fixture(scope="module")
def browser(chromium_path):
    """Chromium, or the Firefox whose path is in FIREFOX."""
    other = os.environ.get("FIREFOX")
    with firefox(other) if other else chromium(chromium_path) as launched:
        yield launched


@pytest.fixture
def visit(browser):
    """Open a page of a folder over loopback, and record what goes wrong on it."""
    with ExitStack() as stack:
        yield lambda *where, **options: stack.enter_context(
            visiting(browser, *where, **options)
        )


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """JupyterLab as `make lab` starts it, in a copy of the book. See `Lab.open`."""
    with running_lab(browser, tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Whatever needs a browser or the built site is an end-to-end test."""
    for item in items:
        if {"site", "chromium_path"} & set(getattr(item, "fixturenames", ())):
            item.add_marker("slow")
