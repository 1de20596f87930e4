"""A name of the first release that has moved is still found where it was."""

import sys
from importlib import import_module

import pytest

FORMER = {
    "decoding": "decode",
    "delimited": "text_rows",
    "events": "code",
    "footer": "shown without_footer",
    "frames": "is_frame frame_table",
    "grouping": "read_groups read_counts",
    "header": "filled",
    "layout": "lay_out",
    "numerals": "to_number to_duration take_apart is_numeric",
    "roles": "",
    "separators": "split find_separator",
    "sources": "is_table file_name open_table",
    "table": "Cell Row Column Table as_text counts_up fold quoted listed rows_named",
    "times": "is_date read_times",
    "workbook": "workbook_rows",
}


def former(module):
    name = f"lifedist.data.reading.{module}"
    sys.modules.pop(name, None)
    with pytest.warns(DeprecationWarning, match=f"{module} is deprecated: see"):
        return import_module(name)


@pytest.mark.parametrize(("module", "names"), FORMER.items())
def test_a_former_module_warns_and_has_its_names(module, names):
    assert set(names.split()) <= set(dir(former(module)))


def test_a_former_name_still_works():
    assert former("numerals").to_number("1.234,5", ",") == 1234.5
