"""Each fault that a small file once showed, with others of its kind."""

import io
import re

import numpy as np
import pytest

from lifedist.data.reading import read_lifetimes
from lifedist.data.reading.grid.decoding import guess_encoding


def read(text, **options):
    return read_lifetimes(io.StringIO(text), **options)


def offered(text, **options):
    with pytest.raises(ValueError) as question:
        read(text, **options)
    return re.findall(r"(?m)^- If .*, pass (.*)$", str(question.value))


def table(header, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows])


@pytest.mark.parametrize("is_named", [False, True])
@pytest.mark.parametrize(
    "names",
    ["start,stop,time", "entry,exit,time", "tstart,tstop,futime", "START,STOP,DUR"],
)
def test_a_start_a_stop_and_their_difference(names, is_named):
    start, life = np.array([100, 220, 340, 515, 50]), np.array([360, 680, 75, 385, 283])
    text = table(f"{names},status", start, start + life, life, [1, 0, 1, 0, 1])
    options = {"time": names.split(",")[2], "event": "status"} if is_named else {}
    data = read(text, **options)
    assert data.time.tolist() == life.tolist()
    assert (data.event.sum(), data.entry.max()) == (3, 0)


@pytest.mark.parametrize(
    "name", ["TrunTime", "Truntime", "TRUNCTIME", "ltrunc", "tentry", "ent_time"]
)
def test_the_spelling_of_an_entry_does_not_matter(name):
    text = table(f"Hours,Event,{name}", [150, 260, 500], "FFS", [120] * 3)
    assert read(text).entry.tolist() == [120] * 3


def counted(name, size):
    counts = 1 + np.arange(size) % 4
    times = 10 + 37 * np.arange(size) + np.arange(size) % 3
    return table(f"hours,failed,{name}", times, np.arange(size) % 2, counts), counts


@pytest.mark.parametrize("size", [6, 30, 31, 1200])
@pytest.mark.parametrize("name", ["cnt", "FRQ", "nunits", "Qnty", "tally"])
def test_counts_are_read_at_any_length(name, size):
    text, counts = counted(name, size)
    assert len(read(text)) == counts.sum()


@pytest.mark.parametrize("size", [6, 30, 31, 1200])
@pytest.mark.parametrize("name", ["kpl", "#", "nfail", "howmany", "wt"])
def test_doubtful_counts_are_asked_about_at_any_length(name, size):
    assert offered(counted(name, size)[0])[0] == f"count={name!r}"


def test_a_measure_that_grows_with_the_time_is_no_count():
    climbs = [650, 900, 300, 800, 7500, 500]
    assert len(read(table("climb,time", climbs, [16, 33, 18, 45, 204, 17]))) == 6


def test_the_number_of_a_patient_is_no_count():
    text = table("Number,sex,time", [1, 2, 3, 4], "MFFM", [83, 20, 51, 7])
    assert len(read(text)) == 4


def weighted(name):
    return table(f"time,event,{name}", [5, 8, 12, 15], [1, 0, 1, 0], [1, 3.7, 1, 4.2])


@pytest.mark.parametrize("name", ["weight", "WGT", "finalwt"])
def test_a_bare_weight_is_read_past_with_a_note(name):
    assert (
        f"No weights were applied from column {name!r}." in read(weighted(name)).notes
    )


@pytest.mark.parametrize("name", ["case weight", "SAMPWT", "survey_wgt", "ipw"])
def test_a_sampling_weight_is_refused(name):
    assert offered(weighted(name)) == [f"ignore={name!r}"]
    assert len(read(weighted(name), ignore=name)) == 4


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (
            "smoker,time,DEATH_EVENT\n0,14,1\n1,60,0\n0,33,1\n1,21,1",
            ["event='DEATH_EVENT'", "censored='DEATH_EVENT'", "ignore='DEATH_EVENT'"],
        ),
        (
            "age,rfstime,status\n61,830,1\n45,400,0\n70,1450,1\n52,95,1",
            ["time='rfstime'", "time='age'"],
        ),
        (
            "fail,time,status\n1st,439,1\n2nd,904,1\n3rd,1092,1\n4th,1105,0",
            ["event='status'"],
        ),
    ],
)
def test_the_likeliest_column_comes_first_and_no_line_is_nonsense(text, lines):
    assert offered(text) == lines


@pytest.mark.parametrize("remark", ['"belt worn; replaced"', "worn; 12; 3", "a|1"])
def test_one_remark_does_not_decide_the_separator(remark):
    starts, ends = ["2021-03-04"] * 3, ["2021-03-14", "2021-03-24", "2021-04-04"]
    text = table("Installed,Failed,Remark", starts, ends, [remark, "worn", "noisy"])
    assert read(text).time.tolist() == [10, 20, 31]


@pytest.mark.parametrize(
    "top",
    [
        "time,status\nnumeric,factor",
        "time,status\ncontinuous,0 1\nmeta,class",
        "time,status\nHours until it failed,Whether it had failed",
        "time: hours to failure\nstatus: 1 failed, 0 running\n\ntime,status",
        "Variable,Description\ntime,hours run\nstatus,failed or not\n\ntime,status",
    ],
)
def test_lines_that_describe_the_columns_are_not_the_table(top):
    data = read(f"{top}\n12,1\n40,0\n55,1")
    assert (data.time.tolist(), data.event.sum()) == ([12, 40, 55], 2)


def test_a_key_between_spaces_is_not_the_table():
    key = "X = HOURS UNTIL IT STUCK\nY = RELAYS THAT STUCK BY THAT HOUR\n"
    text = key + "X   Y   CODE\n------------\n50   9   1\n150   6   1\n300   5   0"
    data = read(text, time="X", count="Y", event="CODE")
    assert (len(data), data.event.sum()) == (20, 15)


def test_arff_is_read_by_the_names_of_its_attributes():
    top = "% 3 pumps\n@relation lives\n\n@attribute 'Time (h)' numeric\n\n"
    assert read(top + "@data\n12\n40\n").time.tolist() == [12, 40]
    top += "@ATTRIBUTE status {failed,'still running'}\n@DATA\n"
    data = read(top + "12,failed\n% a remark\n40,'still running'\n")
    assert (data.event.tolist(), data.unit) == ([True, False], "hours")
    with pytest.raises(ValueError, match="row 9, column 'Time"):
        read(top + "12,failed\n?,failed\n")


@pytest.mark.parametrize(
    "names",
    [
        "days_to_death,days_to_last_follow_up",
        "DAYSTODEATH,DAYSTOLASTFOLLOWUP",
        "death_days,last_fu_days",
        "Hours at failure,Hours at last check",
    ],
)
def test_a_time_of_failure_beside_a_time_last_seen(names):
    data = read(f"{names}\n120,\n,900\n770,300\n,610")
    assert data.time.tolist() == [120, 900, 770, 610]
    assert data.event.tolist() == [True, False, True, False]


def test_a_failure_after_the_last_day_is_a_survivor_at_that_day():
    text = "start,end\n2020-01-01,2020-06-01\n2020-03-01,2021-05-20"
    data = read(text, until="2020-12-31")
    assert (data.time.tolist(), data.event.tolist()) == ([152, 305], [True, False])
    assert any("after until=" in note for note in data.notes)


def test_a_known_name_shows_the_code_page():
    assert guess_encoding("Plzeň".encode("cp1250"), known=["Plzeň"]) == "cp1250"


def test_a_number_with_an_exponent_has_no_thousands_separator():
    assert read("hours;unit\n3.600E+03;A\n1.250E+02;B").time.tolist() == [3600, 125]


def test_a_row_number_gets_no_warning(caplog):
    read(table("rownames,time,colour", [1, 2, 3], [83, 20, 51], ["red"] * 3))
    assert "did not use 'colour'." in caplog.text


RELAPSES = [310, 1250, 85, 2040, 660, 1500, 420, 930]
DEATHS = [480, 1250, 190, 2040, 905, 1500, 610, 1130]
RELAPSED = [1, 0, 1, 0, 1, 0, 1, 1]
RECEPTORS = [35, 0, 138, 260, 12, 77, 9, 410]


@pytest.mark.parametrize("names", ["rtime,dtime,recur", "ttp,overall,progressed"])
def test_a_second_time_is_no_bound_on_a_time_that_is_named_with_its_event(names):
    time, _, event = names.split(",")
    data = read(table(names, RELAPSES, DEATHS, RELAPSED), time=time, event=event)
    assert (data.time.tolist(), data.event.tolist()) == (RELAPSES, RELAPSED)


def test_one_of_several_measures_that_lies_above_the_time_is_no_bound():
    data = read(table("climb,time,timef", RECEPTORS, RELAPSES, DEATHS))
    assert data.time.tolist() == data.upper.tolist() == RELAPSES
    alone = table("time,timef", RELAPSES, DEATHS)
    assert offered(alone)[0] == "time='time', upper='timef'"


@pytest.mark.parametrize(
    ("names", "right"),
    [
        ("pid,year,pgr,rtime,dtime", ["rtime", "dtime"]),
        ("famID,cohort year,z4,ta,tc", ["ta", "tc"]),
        ("seqno,dxyr,er,pfs,os", ["pfs", "os"]),
        ("patid,dxyr,er,rel,srv", ["er", "rel", "srv"]),
    ],
)
def test_a_wide_table_offers_no_label_and_no_measure_beside_a_time(names, right):
    labels = [132, 1575, 1140, 769, 130, 1642, 475, 973]
    years = [1992, 1984, 1983, 1985, 1983, 1993, 1988, 1990]
    lines = offered(table(names, labels, years, RECEPTORS, RELAPSES, DEATHS))
    assert lines == [f"time={name!r}" for name in right]
