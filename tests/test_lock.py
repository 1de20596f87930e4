"""requirements*.txt pin every package, and agree with what they were made from."""

import re
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tasks import REQUIREMENTS, ROOT
from tools import bounds

ROLES = list(REQUIREMENTS)


def listed(name):
    lines = (ROOT / name).read_text(encoding="utf-8").splitlines()
    return [Requirement(line) for line in lines if line and line[0] not in "#-"]


def applies(need, extra=""):
    return not need.marker or need.marker.evaluate({"extra": extra})


def pins(role):
    """The versions that this role installs on this system."""
    return {
        canonicalize_name(pin.name): str(pin.specifier).removeprefix("==")
        for pin in listed(REQUIREMENTS[role])
        if applies(pin)
    }


def library_needs():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    return [Requirement(need) for need in project["project"]["dependencies"]]


@pytest.mark.parametrize("name", REQUIREMENTS.values())
def test_a_lock_holds_only_exact_versions(name):
    """No index's address, and no other file: each must install by itself."""
    text = (ROOT / name).read_text(encoding="ascii")
    assert "://" not in text
    for line in text.splitlines():
        assert re.fullmatch(r"#.*|[\w-]+==[\w.]+( ; .+)?", line)


def test_the_roles_have_the_same_versions():
    read, teach, dev = (set(listed(name)) for name in REQUIREMENTS.values())
    assert read < teach < dev


@pytest.mark.parametrize("role", ROLES)
def test_all_that_is_wanted_is_pinned(role):
    """If this fails after a list was changed, run python -m tools.lock."""
    pinned, wanted = pins(role), library_needs()
    for included in ROLES[: ROLES.index(role) + 1]:
        wanted += listed(f"requirements/{included}.in")
    for need in filter(applies, wanted):
        assert pinned[canonicalize_name(need.name)] in need.specifier


@pytest.mark.parametrize("role", ROLES)
def test_no_package_brings_one_that_is_not_pinned(role):
    pinned = pins(role)
    brought = {
        canonicalize_name(need.name)
        for package in metadata.distributions()
        if canonicalize_name(package.name) in pinned
        for need in map(Requirement, package.requires or [])
        if applies(need)
    }
    assert {"numpy", "jupyter-server"} <= brought <= set(pinned)


def test_a_reader_installs_no_test_tool():
    """Not by way of another package either: Otter would bring Playwright."""
    assert not {"playwright", "pytest", "mypy", "ruff", "hypothesis"} & {*pins("read")}


def test_the_library_asks_only_for_lower_bounds():
    needs = library_needs()
    assert {bound.operator for need in needs for bound in need.specifier} == {">="}
    assert len(bounds.lowest()) == len(needs)
