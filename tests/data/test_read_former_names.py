"""A name of the first release that has moved is still found where it was."""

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
    "legends": "entries_in",
    "limits": "LIMITS HEAD check_limit",
    "numerals": "to_number to_duration take_apart is_numeric",
    "separators": "split find_separator",
    "sources": "is_table file_name open_table",
    "table": "Cell Row Column Table as_text counts_up fold quoted listed rows_named",
    "times": "is_date read_times",
    "vocabulary": "OTHER_CENSORING hints_at_censoring kind_of unit_of",
    "workbook": "workbook_rows",
}


@pytest.mark.parametrize(("module", "names"), FORMER.items())
def test_a_former_module_has_its_names(module, names):
    assert set(names.split()) <= set(
        dir(import_module(f"lifedist.data.reading.{module}"))
    )


def test_a_former_name_still_works():
    from lifedist.data.reading.numerals import to_number

    assert to_number("1.234,5", ",") == 1234.5
