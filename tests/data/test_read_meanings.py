"""Columns whose names are understood, but which may not mean the usual thing."""

import io

import numpy as np
import pytest

from lifedist.data.reading import read_lifetimes


def read(text, **options):
    return read_lifetimes(io.StringIO(text.replace(" / ", "\n")), **options)


def answers(text, **options):
    with pytest.raises(ValueError, match="- If") as caught:
        read(text, **options)
    lines = str(caught.value).splitlines()
    return [line.rpartition(", pass ")[2] for line in lines if line.startswith("- If")]


@pytest.mark.parametrize("name", ["Reason", "Notes"])
@pytest.mark.parametrize(
    ("bad", "good"), [("Failed", "Preventive"), ("Failed", "PM"), ("leak", "upgrade")]
)
def test_a_unit_in_service_does_not_hide_one_removed_unfailed(name, bad, good):
    log = (
        f"Installed,Removed,{name} / 2020-01-01,2020-01-06,{bad} / "
        f"2020-01-01,2020-01-11,{good} / 2020-01-01,, / 2020-01-01,2020-01-21,{bad}"
    )
    assert f"event={name!r}, failed={bad!r}" in answers(log, until="2020-01-31")
    data = read(log, until="2020-01-31", event=name, failed=bad)
    assert data.upper.tolist() == [5, np.inf, np.inf, 20]


def test_an_empty_status_is_not_met_with_the_same_advice_again():
    with pytest.raises(ValueError, match=r"row 4.*fill it in") as caught:
        read("Hours,Status / 120,Failed / 500,Preventive / 600,", failed="Failed")
    assert "pass failed='Failed'" not in str(caught.value)


@pytest.mark.parametrize(("size", "failed"), [("n", "Failed"), ("Tested", "Failures")])
def test_batches_with_at_most_one_failure_are_not_multiplied(size, failed):
    text = f"Hours,{size},{failed} / 500,20,0 / 1000,20,1 / 2000,20,0 / 3500,20,1"
    assert f"count={failed!r}, n_inspected={size!r}" in answers(text)
    data = read(text, count=failed, n_inspected=size)
    assert (len(data), data.event.sum()) == (80, 2)


def test_equal_counts_can_still_be_counts():
    rows = " / 500,20,0 / 1000,20,1 / 2000,20,0"
    assert "count='n'" in answers("Hours,n,Failed" + rows)
    assert read("Hours,n,Failed" + rows, count="n").event.sum() == 20
    assert read("Hours,Count,Failed" + rows).event.sum() == 20


@pytest.mark.parametrize(
    ("time", "flag"), [("Months to relapse", "Relapsed"), ("PFS months", "PFS event")]
)
def test_a_time_is_not_paired_with_the_flag_of_another_event(time, flag):
    text = f"{time},{flag},Dead / 5,1,1 / 9,1,0 / 20,0,0 / 3,1,1"
    assert answers(text) == [f"event={flag!r}", "event='Dead'"]
    assert read(text, event=flag).event.sum() == 3


def test_a_covariate_named_in_the_time_is_no_event():
    assert read("Days on drug,drug,status / 5,1,1 / 9,1,0 / 20,0,0").event.sum() == 1


@pytest.mark.parametrize("name", ["Inspection time", "Age at inspection"])
def test_a_failure_at_an_inspection_may_have_come_before_it(name):
    text = f"{name},Failed / 130,no / 610,yes / 170,no"
    assert answers(text) == ["left_censored='yes'", "failed='yes'"]
    assert read(text, left_censored="yes").time.tolist() == [130, 0, 170]
    assert read(text, failed="yes").time.tolist() == [130, 610, 170]


def test_the_length_of_a_cycle_is_not_taken_for_the_life():
    text = "Actuations,Cycle time (s),Failed / 12000,3.0,1 / 34000,2.5,1 / 50000,2.5,0"
    assert "time='Actuations'" in answers(text)


@pytest.mark.parametrize("day", ["9999-12-31", "2099-12-31"])
def test_a_date_that_stands_for_never_is_no_failure(day):
    with pytest.raises(ValueError, match=r"row 3.*still in service"):
        read(f"Installed,Failed / 2019-03-15,2021-07-22 / 2019-05-01,{day}")


@pytest.mark.parametrize("remark", ["end of test", "test stopped", "study ended"])
def test_the_end_of_a_test_is_no_failure(remark):
    text = f"Hours,Comment / 1200,leak / 5000,{remark} / 2100,leak"
    assert "event='Comment', failed='leak'" in answers(text)


@pytest.mark.parametrize(
    "text",
    [
        "Hours / 120 / 340 /  / The other 16 units were still running at 600 h",
        "Stopped at 1000 h with 14 still running. / Hours / 120 / 340",
        "# 18 of them did not fail / Hours / 120 / 340",
        "# 18 survived / Hours / 120 / 340",
    ],
)
def test_survivors_mentioned_only_in_prose_are_not_dropped(text):
    with pytest.raises(ValueError, match="the table has only failures"):
        read(text)
    assert len(read(text, event=False)) == 2


@pytest.mark.parametrize(
    "title", ["Days that 2 mice survived", "2 units and none were censored"]
)
def test_a_title_about_survival_names_no_survivor(title):
    assert len(read(f"{title} / Days / 120 / 340")) == 2


def test_a_removal_ends_the_watch_of_a_unit_that_did_not_fail():
    log = (
        "Installed,Failed,Removed / 2020-01-01,2020-01-06,2020-01-08 / "
        "2020-01-01,,2020-01-11 / 2020-01-01,,"
    )
    with pytest.raises(ValueError, match="pass until='Removed'"):
        read(log, end="Failed", until="2020-01-31")
    with pytest.raises(ValueError, match=r"row 4, column 'Removed'.*fill in the day"):
        read(log, end="Failed", until="Removed")
    data = read(log + "2020-01-31", end="Failed", until="Removed")
    assert data.time.tolist() == [5, 10, 30]


def test_a_column_of_units_must_hold_one_unit():
    with pytest.raises(ValueError, match="in several units"):
        read("Life,Units / 300,hours / 21,days / 650,hours")
    assert len(read("Life,Units / 300,hours / 21,h / 650,hrs")) == 3
