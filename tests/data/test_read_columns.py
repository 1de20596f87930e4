"""What each column is taken to mean, and what settles a doubt."""

import io

import pytest

from lifedist.data.reading import read_lifetimes


def read(text, **options):
    return read_lifetimes(io.StringIO(text), **options)


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("time", ""),
        ("HOURS", "hours"),
        ("cycles", "cycles"),
        ("Time (h)", "hours"),
        ("life [10^6 rev]", "10^6 rev"),
        ("time_days", "days"),
        ("TimeToFailure", ""),
        ("Hours to failure", "hours"),
        ("Durée (min)", "minutes"),
        ("Millions of revolutions", "million revolutions"),
    ],
)
def test_names_of_the_time(name, unit):
    data = read(f"serial,load,{name}\n901,40,5\n902,50,7\n")
    assert (data.time.tolist(), data.unit) == ([5, 7], unit)
    assert data.columns == {"time": name}


@pytest.mark.parametrize("name", ["event", "Status", "STATE", "Failed?", "is_dead"])
@pytest.mark.parametrize(
    "codes",
    [
        "1/0",
        "1.0/0.0",
        "TRUE/FALSE",
        "T/F",
        "yes/No",
        "Y/N",
        "F/S",
        "f/c",
        "Failed/Suspended",
        "dead/alive",
        "failure/Run-out",
    ],
)
def test_codes(name, codes):
    failed, censored = codes.split("/")
    data = read(f"time,{name}\n5,{failed}\n7,{censored}\n")
    assert data.event.tolist() == [True, False]
    assert data.columns["event"] == f"{name} ({failed} = failed; {censored} = censored)"


@pytest.mark.parametrize("options", [{}, {"event": "censored"}, {"censored": 1}])
@pytest.mark.parametrize("codes", ["0/1", "FALSE/TRUE", "F/T", "no/yes", "F/S"])
def test_censored_has_the_opposite_sense(codes, options):
    text = "time,Censored\n5,{}\n7,{}\n".format(*codes.split("/"))
    assert read(text, **options).event.tolist() == [True, False]


@pytest.mark.parametrize(
    "name",
    [
        "Status (0=failed 1=running)",
        "state [1 = censored]",
        "Status (0: dead)",
        "event (0=yes)",
    ],
)
def test_a_key_in_the_name_is_obeyed(name):
    assert read(f"time,{name}\n5,0\n7,1\n").event.tolist() == [True, False]


@pytest.mark.parametrize(
    ("text", "argument", "options", "events"),
    [
        ("time,status\n5,2\n7,1", "failed=", {"failed": 2}, [1, 0]),
        ("time,status\n5,2\n7,1", "failed=", {"failed": "1"}, [0, 1]),
        ("time,status\n5,2\n7,1\n8,0", "failed=", {"failed": [1, 2]}, [1, 1, 0]),
        ("time,cens\n5,1\n7,0", "failed=", {"failed": 1}, [1, 0]),
        ("time,censor\n5,1\n7,0", "failed=", {"failed": 0}, [0, 1]),
        ("time,failed\n5,x\n7,", "failed=", {"failed": "x"}, [1, 0]),
        ("time,censored\n5,\n7,1", "failed=", {"failed": ""}, [1, 0]),
        ("time,event\n5,\n7,", "event=False", {"event": False}, [1, 1]),
        ("time,state\n5,TX\n7,NY", "event=False", {"event": False}, [1, 1]),
        ("time,flag\n5,1\n7,0", "event='flag'", {"event": "flag"}, [1, 0]),
        ("time,flag\n5,1\n7,0", "censored='flag'", {"censored": "flag"}, [0, 1]),
        ("time,flag\n5,1\n7,0", "event=False", {"event": False}, [1, 1]),
        ("time,event,censored\n5,1,1", "censored=", {"censored": 2}, [0]),
        ("time,event\n5+,1\n7,1", "correct one", {"event": False}, [0, 1]),
        ("a,b\n5,6\n7,8", "time='a'", {"time": "a"}, [1, 1]),
        ("hours,cycles\n5,6", "time='hours'", {"time": "CYCLES"}, [1]),
        ("time,cycles\nabc,6", "time=", {"time": "cycles"}, [1]),
        ("start,stop\n5,6", "time=", {"time": "stop"}, [1]),
        ("time,number\n5,3", "count='number'", {"count": "number"}, [1, 1, 1]),
        ("time,n\n5,1\n6,2\n7,3", "count=False", {"count": False}, [1, 1, 1]),
        ("time,n\n5,2.5", "count=False", {"count": False}, [1]),
        ("time,group\n5,A\n7,", "group=False", {"group": False}, [1, 1]),
    ],
)
def test_the_argument_in_the_message_settles_it(text, argument, options, events):
    with pytest.raises(ValueError, match=argument):
        read(text)
    assert read(text, **options).event.tolist() == events


@pytest.mark.parametrize("options", [{}, {"time": "time"}])
@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("d", "1/0"),
        ("code", "1/2"),
        ("", "1/0"),
        ("removed", "yes/no"),
        ("sample", "1/0/1"),
        ("survival", "1/0"),
        ("mark", "/+"),
        ("result", "pass/fail"),
        ("cause", "wear/censored"),
        ("Failure mode", "wear/"),
        ("remark", "/still running at the end"),
        ("censoring type", "3/4"),
        ("flag", "1/0/1/0/l"),
    ],
)
def test_a_possible_flag_is_never_ignored(name, cells, options):
    rows = "".join(f"5.5,{cell}\n" for cell in cells.split("/"))
    with pytest.raises(ValueError, match="may say which times are censored"):
        read(f"time,{name}\n{rows}", **options)


def test_saying_that_there_is_no_event_column():
    assert read("time,failed\n5,1\n7,0\n", event=False).event.all()
    assert not read("time,out\n5,1\n", event=False, censored="out").event.any()


def test_words_for_failure_need_no_known_name():
    data = read("time,result\n5,failed\n7,suspended\n")
    assert data.event.tolist() == [True, False]


def test_grouping_by_the_status_keeps_the_censoring():
    data = read("time,status\n5,F\n7,S\n", group="status")
    assert (data.event.tolist(), data.groups) == ([True, False], ("F", "S"))


def test_other_columns_are_no_obstacle():
    data = read(
        "id,Time of test,hours,sex,age\n1,2024-01-05,5,1,60\n2,2024-02-01,7,2,50"
    )
    assert data.time.tolist() == [5, 7]
    assert data.notes == ("Ignored columns 'id', 'Time of test', 'sex', 'age'.",)


def test_counts_repeat_rows_in_order():
    data = read("n,Time (h),State,Batch\n2,5,F,B\n0,6,F,B\n3,4,S,A\n")
    assert data.time.tolist() == [5, 5, 4, 4, 4]
    assert data.event.tolist() == [True, True, False, False, False]
    assert data.group.tolist() == ["B", "B", "A", "A", "A"]
    assert data.columns == {
        "time": "Time (h)",
        "event": "State (F = failed; S = censored)",
        "count": "n",
        "group": "Batch",
    }
    assert "2 failures, 3 censored" in repr(data)


def test_lists_side_by_side_may_differ_in_length():
    data = read("new,old\n5,6\n7,\n8,\n", time="old")
    assert data.time.tolist() == [6]
    assert "Skipped the rows after row 2, where column 'old' ends." in data.notes


def test_labels_that_differ_in_case_are_kept_apart_and_noted():
    data = read("time,group\n5,New\n7,new\n")
    assert data.groups == ("New", "new")
    assert "letter case" in data.notes[0]


@pytest.mark.parametrize("cell", ["36:30:00", "1 days 12:30:00", '"1 day, 12:30:00"'])
def test_durations_in_text(cell):
    with pytest.raises(ValueError, match=r"row 2.*unit="):
        read(f"time\n{cell}\n")
    assert read(f"time\n{cell}\n", unit="h").time.tolist() == [36.5]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time": "life"}, "time='life' is not a column: choose from 'hours', 'state'"),
        ({"time": 5}, "time=5 is not a column"),
        ({"event": True}, "event must be a column's name or position"),
        ({"time": 0, "event": "hours"}, "time= and event= both name"),
        ({"event": 1, "censored": 2}, "not both"),
        ({"failed": "Fial"}, "failed='Fial' does not occur"),
        ({"failed": 1, "event": False}, "needs a column of codes"),
        ({"unit": "days"}, "both in days and in hours"),
        ({"unit": 5}, "unit must be text"),
        ({"decimal": ";"}, "decimal must be"),
        ({"separator": "::"}, "separator must be"),
        ({"sheet": 0}, "not an xlsx workbook"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ValueError, match=message):
        read("hours,state,lot\n5,F,A\n7,S,B\n", **options)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("", "does not say"), ("fialed", "not a known code"), ("interval", "upper=")],
)
def test_a_bad_code_is_named_by_its_row(cell, cause):
    with pytest.raises(ValueError, match=f"row 3, column 'state': .*{cause}"):
        read(f"time,state\n5,F\n6,{cell}\n7,S\n")
