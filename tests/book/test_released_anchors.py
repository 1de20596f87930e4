"""A link to an earlier release still arrives, if need be by way of _moved.yml."""

from pathlib import Path

import pytest
import yaml
from bs4 import BeautifulSoup

LIST = Path(__file__).with_name("released-anchors.yml")
RELEASED = yaml.safe_load(LIST.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", RELEASED)
def test_a_page_keeps_its_anchors(site, page):
    html = (site / "chapters" / f"{page}.html").read_text(encoding="utf-8")
    elements = BeautifulSoup(html, "html.parser").select("[id]")
    lost = set(RELEASED[page].split()) - {element["id"] for element in elements}
    assert lost == set()
