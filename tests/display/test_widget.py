"""The upload widget, driven from the kernel's side."""

import inspect
import io
from datetime import UTC, datetime
from html import unescape
from types import SimpleNamespace

import ipywidgets
import pytest

from lifedist import display as show
from lifedist import read_lifetimes
from lifedist.display.explorer import STATIC_VARIABLE
from lifedist.display.reporting import widget as module


@pytest.fixture
def reported(monkeypatch):
    """The lifetimes of each report, which is slow and has tests of its own."""
    found = []
    page = SimpleNamespace(to_html=str, _repr_html_=str)
    monkeypatch.setattr(module, "report", lambda data, **_: found.append(data) or page)
    return found


def send(widget, content):
    item = {"name": "<i>.csv", "type": "", "size": len(content)}
    item |= {"content": memoryview(content), "last_modified": datetime.now(UTC)}
    is_version_7 = isinstance(widget.file.value, dict)
    widget.file.set_trait("value", {item["name"]: item} if is_version_7 else (item,))
    return unescape(widget.result.value)


def click(widget, text):
    rows = [row.children for row in widget.choices.children if hasattr(row, "children")]
    next(button for button, label in rows if text in unescape(label.value)).click()


def test_the_widget_reports_and_recovers_from_errors():
    widget = show.upload()
    assert "No report." in send(widget, b"time,status\n5,1\n7,2\n12,2\n")
    widget.texts["failed"].value = "2"
    assert "How long do they last?" in widget.result.value
    assert "<i>" not in widget.result.value

    assert "No report." in send(widget, b"")
    assert "How long" not in widget.result.value
    assert widget.texts["failed"].value == ""


def test_a_suggested_position_is_given_its_label_in_the_menu(reported):
    widget = show.upload()
    send(widget, b"5,6.5\n7,8.5\n12,9.5\n")
    assert module._for_menus("pass time=0") == "pass time=0 (“column 1” in the menu)"
    widget.columns["time"].label = "column 1"
    widget.columns["group"].label = "(none)"
    assert reported[-1].time.tolist() == [5, 7, 12]


def test_a_question_is_answered_by_a_click_that_can_be_taken_back(reported):
    widget, text = show.upload(), b"time,status\n5,0\n7,2\n12,1\n"
    with pytest.raises(ValueError, match="failed=") as asked:
        read_lifetimes(io.BytesIO(text))
    assert "failed=1" not in send(widget, text)
    for reading in asked.value.readings:
        click(widget, reading.label)
        expected = read_lifetimes(io.BytesIO(text), **reading.arguments)
        assert reported[-1].upper.tolist() == expected.upper.tolist()
        click(widget, "Take back")
    assert len(reported) == len(asked.value.readings) > 1


def test_a_question_that_needs_typing_opens_the_settings(reported):
    widget = show.upload()
    assert "until=" in send(widget, b"start,end\n2023-01-10,2023-06-02\n2023-02-01,\n")
    assert widget.more.selected_index == 0


def test_dates_codes_and_a_header_can_be_settled(reported):
    widget = show.upload()
    text = (
        b"1,2,3,4\nstart,end,cause,n\n01/02/2022,01/03/2022,wear,3\n01/02/2022,,ok,1\n"
    )
    send(widget, text)
    widget.texts["header"].value = "2"
    widget.columns["event"].label = "cause"
    widget.texts["failed"].value = "['wear', 'leak']"
    widget.dayfirst.label = "True"
    widget.ignore.value = ("n",)
    widget.texts["until"].value = "2022-03-11"
    assert reported, widget.result.value
    assert reported[-1].time.tolist() == [28, 38]
    assert reported[-1].event.tolist() == [True, False]


def test_a_file_that_never_arrives_leaves_no_report(reported):
    widget = show.upload()
    send(widget, b"hours\n5\n7\n")
    jammed = widget.file
    widget._news.value = ""  # as the browser does when a file is chosen
    widget.texts["unit"].value = "hours"
    assert "over 10 MiB" in widget.result.value
    assert len(reported) == 1 and widget.file is not jammed


def test_every_argument_of_the_reader_has_a_control():
    widget = show.upload()
    _, *arguments = inspect.signature(read_lifetimes).parameters
    assert {*widget.columns, *widget.texts, "dayfirst", "ignore"} == set(arguments)


def test_an_upload_in_the_form_of_ipywidgets_7():
    value = {"a.csv": {"metadata": {}, "content": b"5"}}
    assert module._name_and_content(value) == ("a.csv", b"5")


def test_the_built_site_gets_a_notice_and_no_widget(monkeypatch):
    monkeypatch.setenv(STATIC_VARIABLE, "1")
    made = []
    monkeypatch.setattr(ipywidgets.Widget, "open", lambda self: made.append(self))
    assert "upload button appears here" in show.upload()._repr_html_()
    assert not made
