"""Each layout, under several names and in every order of its columns."""

import gzip
import io
import itertools
from datetime import date

import numpy as np
import pandas as pd
import pytest
from numpy import inf

from lifedist.data.reading import read_lifetimes


def read(text, **options):
    return read_lifetimes(io.StringIO(text), **options)


def bounds(data):
    return list(zip(data.time.tolist(), data.upper.tolist(), strict=True))


def in_every_order(header, rows):
    grid = [line.split(",") for line in [header, *rows.split()]]
    for order in itertools.permutations(range(len(grid[0]))):
        yield "\n".join(",".join(row[i] for i in order) for row in grid)


@pytest.mark.parametrize("never", ["Inf", "", "NA", "∞", "*"])
@pytest.mark.parametrize(
    "header",
    [
        "L,U",
        "left,right",
        "Lower bound (h),Upper bound (h)",
        "time,upper",
        "t_lo,t_hi",
        "Untergrenze,Obergrenze",
        "Last inspected,Found failed",
    ],
)
def test_bounds(header, never):
    for text in in_every_order(header, f"0,130 90,210 100,100 160,{never}"):
        assert bounds(read(text)) == [(0, 130), (90, 210), (100, 100), (160, inf)]


@pytest.mark.parametrize(
    "rows",
    [
        "5,5,Left 5,9,Interval 9,9,Right 7,7,Failed",
        "0,5,left 5,9,interval 9,,right 7,,exact",
        ",5,L 5,9,I 9,inf,R 7,7,E",
        ",5,1 5,9,1 9,9,0 7,7,1",
    ],
)
def test_bounds_beside_codes(rows):
    for text in in_every_order("Lower,Upper,Event", rows):
        assert bounds(read(text)) == [(0, 5), (5, 9), (9, inf), (7, 7)]


@pytest.mark.parametrize("options", [{}, {"failed": "Left"}])
def test_a_left_code_is_never_a_failure_seen(options):
    for text in in_every_order("Months,Event,Count", "6,Right,2 12,Left,1"):
        assert bounds(read(text, **options)) == [(6, inf), (6, inf), (0, 12)]


@pytest.mark.parametrize(
    "name",
    ["n_events", "Number in group", "Num units", "Pieces", "Stückzahl", "No. of items"],
)
def test_counts(name):
    for text in in_every_order(f"time,event,{name}", "18,1,2 35,1,1 52,1,3 70,0,40"):
        data = read(text)
        assert (len(data), data.event.sum()) == (46, 6)


@pytest.mark.parametrize("name", ["enter", "entry", "Entry time", "Age at entry"])
def test_entry_ages(name):
    for text in in_every_order(f"{name},time,event", "12,15,1 20,33,0 26,30,1"):
        data = read(text)
        assert data.entry.tolist() == [12, 20, 26]
        assert bounds(data) == [(15, 15), (33, inf), (30, 30)]


def test_from_is_not_taken_for_an_entry_age():
    with pytest.raises(ValueError, match="time='from', upper='to'"):
        read("from,to\n0,6\n6,12\n12,18\n", time="to")


def test_a_stage_named_n_is_not_taken_for_a_count():
    with pytest.raises(ValueError, match="count=False"):
        read("id,time,event,N\n7,50,1,0\n8,30,0,2\n9,70,1,1\n")


@pytest.mark.parametrize("codes", ["defekt läuft", "fallo funcionando"])
def test_codes_in_other_languages(codes):
    data = read("Stunden,Befund\n5,{}\n7,{}\n".format(*codes.split()))
    assert bounds(data) == [(5, 5), (7, inf)]


def test_a_unit_that_entered_late_and_was_found_failed():
    data = read("entry,time,event\n2,5,left\n0,6,left\n1,7,right")
    assert bounds(data) == [(2, 5), (0, 6), (7, inf)]


@pytest.mark.parametrize(
    "header",
    [
        "Time to failure,Still running at",
        "failures,right censored",
        "Failure times (h),Suspension times (h)",
        "Ausfälle,Zensiert",
    ],
)
@pytest.mark.parametrize("rows", ["160,600 245,750 470,", "160, ,600 245, ,750 470,"])
def test_two_lists(header, rows):
    expected = [(160, 160), (245, 245), (470, 470), (600, inf), (750, inf)]
    for text in in_every_order(header, rows):
        assert bounds(read(text)) == expected


@pytest.mark.parametrize("gap", ["", "NA", "running"])
@pytest.mark.parametrize("name", ["Removed", "data_falha", "Ausfalldatum"])
def test_a_missing_end_date_marks_a_survivor(name, gap):
    rows = f"2022-01-10,2022-04-02,1900 2022-01-10,{gap},9400"
    for text in in_every_order(f"Fitted,{name},Run hours", rows):
        assert bounds(read(text)) == [(1900, 1900), (9400, inf)]


@pytest.mark.parametrize("other", ["Downtime hours", "Cost", "Repair time", "Kosten"])
def test_dates_give_the_life(other):
    rows = "2022-01-10,2022-04-02,11 2022-01-10,2023-02-07,6 2022-02-14,2022-09-01,9"
    for text in in_every_order(f"Install date,Failure date,{other}", rows):
        data = read(text)
        assert (data.time.tolist(), data.unit) == ([82, 393, 199], "days")


@pytest.mark.parametrize(
    "row",
    [
        "13/01/2022;02/02/2022",
        "1/13/22;2/2/22",
        "13.01.2022 06:00;2.2.2022 06:00",
        "13-Jan-22;2-Feb-22",
        "Jan 13, 2022;2 February 2022",
        "2022/01/13;2022/02/02",
        "20220113;20220202",
        "2022-01-13T01:00+01:00;2022-02-02T00:00Z",
    ],
)
def test_forms_of_dates(row):
    data = read(f"Start date;End date\n{row}\n", unit="hours")
    assert data.time.tolist() == [20 * 24]


def test_dates_with_spaces_between_commas():
    text = "Fan,Fitted,Failed,Cost\nF1,15 Jan 2022,22 Jan 2022,4805\n"
    assert read(text).time.tolist() == [7]


def test_day_and_month_that_could_swap():
    text = "installed,failed\n01/02/2022,01/03/2022\n"
    with pytest.raises(ValueError, match="dayfirst=True"):
        read(text)
    assert read(text, dayfirst=True).time.tolist() == [28]
    assert read(text, dayfirst=False).time.tolist() == [1]


@pytest.mark.parametrize("until", ["2022-01-31", date(2022, 1, 31), "Seen"])
def test_the_day_that_observation_ended(until):
    frame = pd.DataFrame(
        {
            "Installed": pd.to_datetime(["2022-01-01", "2022-01-11"]),
            "Failed": pd.to_datetime(["2022-01-06", None]),
            "Seen": pd.to_datetime([None, "2022-01-31"]),
        }
    )
    with pytest.raises(ValueError, match=r"row 1.*until="):
        read_lifetimes(frame)
    assert bounds(read_lifetimes(frame, until=until)) == [(5, 5), (20, inf)]


def test_dates_with_codes_and_a_day_on_which_watching_began():
    text = "born,end,status,seen\n2020-01-01,2020-01-21,S,2020-01-06\n"
    data = read(text, entry="seen")
    assert (bounds(data), data.entry.tolist()) == ([(20, inf)], [5])


DATES = "start,end\n2022-01-10,2022-04-02\n"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("lower,upper\n1,2\n5,3", {}, "row 3.*less than the lower bound"),
        ("lower,upper,lot\n1,2,A\n,,A", {}, "row 3.*no bound"),
        ("lower,upper\n1,2\ninf,inf", {}, "row 3.*not finite"),
        ("lower,upper,event\n1,2,1\n3,4,0", {}, "row 3.*contradicts the bounds"),
        ("lower,upper,event\n1,2,1\n3,inf,1", {}, "row 3.*contradicts the bounds"),
        ("lower (h),upper (days)\n1,2", {}, "both in hours and in days"),
        ("failures,suspensions\nNA,60\n24,70", {}, "row 2.*gap in a list"),
        ("time,event\n5,interval", {}, "row 2.*upper="),
        ("a,time\n1,5\n7,6", {"entry": "a"}, "row 3.*not an entry"),
        ("time,event,n_events\n5,1,2\n9,0,0", {}, "would lose the survivors"),
        (DATES + "2022-05-01,2022-04-02", {}, "row 3.*after the end"),
        (DATES + ",2022-04-02", {}, "row 3.*not a date"),
        (DATES + "2022-02-30,2022-04-02", {}, "row 3.*not a date"),
        ("start,end\n13/01/22,01/14/22", {}, "row 2.*not a date in the form"),
        (DATES, {"until": "2021-03-01"}, "row 2.*after the end .* of the watch"),
        (DATES, {"until": "05/06/2022"}, "year-month-day"),
        (DATES, {"unit": "cycles"}, "unit= must be one of"),
        (DATES, {"dayfirst": "yes"}, "True or False"),
        (DATES, {"time": 0, "start": 1}, "do not go together"),
        (DATES, {"header": 0}, "counted from 1"),
        (DATES, {"header": 9}, "header=9"),
        ("entry,time\n3,5\n,7", {}, "row 3.*write 0"),
        ("time,event\n5,2\n7,0", {"left_censored": 3}, "does not occur"),
        ("time,event\n5,2\n7,0", {"left_censored": 2, "failed": 2}, "both name '2'"),
        ("time\n5\n7", {"left_censored": 2}, "needs a column of codes"),
        ("time,a\n1,2", {"n_censored": "a"}, "pass count= too"),
        ("Hours,TrunTime\n5,100\n9,100", {}, "right truncation is outside the scope"),
        (
            "unit,days,event\nA,5,1\nA,9,1\nA,20,0\nB,7,1\nB,30,0\nC,4,1\nC,25,0",
            {},
            "Recurrent events are outside the scope",
        ),
        ("days,n.risk,n.event\n5,20,2\n9,17,1\n12,9,3", {}, "row for each interval"),
    ],
)
def test_faults_are_named(text, options, message):
    with pytest.raises(ValueError, match=message):
        read(text, **options)


PROSE = "Seal test, rig 4, 1999\nThe variable = hours on the rig\nNumber of units = 3\n"


@pytest.mark.parametrize(
    "text",
    [
        PROSE + "\n Y  Failed\n---------\n120  1\n340  0\n410  1\n",
        PROSE + "Y Failed\n120 1\n340 0\n410 1\n",
        PROSE + "Y,Failed\n120,1\n340,0\n410,1\n",
        "HOURS TO  FAIL/NO-FAIL  VOLTS\nFAILURE  TAG\n120  1  5\n340  0  5\n410  1  5",
        "Time to,Failure\nfailure,status\n120,1\n340,0\n410,1\n",
        "Hours\tEvent\n120\t\t1\n340\t0\n410\t\t\t1\n",
        "Hours,Event\n120.,1.\n340.,0.\n410.,1.\n",
    ],
)
def test_awkward_headers_and_cells(text):
    expected = [(120, 120), (340, inf), (410, 410)]
    assert bounds(read(text)) == expected
    assert bounds(read_lifetimes(io.BytesIO(gzip.compress(text.encode())))) == expected


def test_the_row_of_the_header_can_be_named():
    text = "1;2;3\n" * 250 + "hours,event\n5,1\n7,0\n"
    assert bounds(read(text, header=251)) == [(5, 5), (7, inf)]
    assert read("10\n20\n30\n", header=1).time.tolist() == [20, 30]
    with pytest.raises(ValueError, match="row 1"):
        read("hours\n20\n30\n", header=False)


def test_unused_columns_follow_the_counts_and_are_announced(caplog):
    text = "hours;count;volts;site\n5;2;1,5;north\n7;1;NA;\n"
    data = read(text)
    np.testing.assert_equal(data.unused["volts"], [1.5, 1.5, np.nan])
    assert data.unused["site"].tolist() == ["north", "north", ""]
    assert "did not use 'volts', 'site'" in caplog.text
    caplog.clear()
    for ignore in (True, ["volts", 3]):
        assert set(read(text, ignore=ignore).unused) == {"volts", "site"}
    assert not caplog.text
