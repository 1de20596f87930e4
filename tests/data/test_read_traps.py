"""Files that would give a plausible but wrong answer if they were read naively."""

import io

import pytest

from lifedist.data.reading import read_lifetimes

UNITS = "unit,hours\nA,100\nB,200\nC,600\n"
CODES = "\n10,0\n20,0\n30,1\n"


def read(text, **options):
    return read_lifetimes(io.StringIO(text), **options)


@pytest.mark.parametrize(
    "footer",
    [
        "Mean,300\nStd dev,264.6",
        "\nMean,300\nStandard deviation,264.6\nN,3",
        "Mean,300\nMinimum,100\nMaximum,600",
        "MTBF,300",
        "Avg.,300",
        "Total hours,900",
        "Mean time to failure (h):,300",
    ],
)
def test_summaries_are_not_lifetimes(footer):
    data = read(UNITS + footer)
    assert data.time.tolist() == [100, 200, 600]
    assert sum("below the data" in note for note in data.notes) == footer.count(",")


@pytest.mark.parametrize(
    "text", [UNITS + "Mean,300\nB10,90", "hours,unit\n100,A\n200,B\n600,C\n900,Total"]
)
def test_a_summary_that_is_not_plainly_a_footer_is_named(text):
    with pytest.raises(ValueError, match=r"row 5, .* looks like a sum or an average"):
        read(text)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (UNITS + "N,7", {}),
        ("dog,days\nRex,100\nBo,200\nMax,600\nBella,7", {}),
        ("mode,hours\nleak,100\nleak,200\ncrack,600\nTotal failure,7", {}),
        ("hours,grade\n100,good\n200,good\n600,poor\n7,average", {"group": "grade"}),
    ],
)
def test_labels_like_summaries_stay_data(text, options):
    assert read(text, **options).time.tolist() == [100, 200, 600, 7]


@pytest.mark.parametrize(
    "name",
    [
        "Status (failed=0; suspended=1)",
        "Status (0 - failed / 1 - suspended)",
        "Status (0 failed 1 censored)",
        "Status (failed 0 censored 1)",
        "Status (1 if censored)",
        "Event (censored=1)",
        "Status (0=failed; 1=taken away)",
    ],
)
def test_a_key_in_the_name_is_obeyed_in_any_wording(name):
    assert read(f"time,{name}{CODES}").event.tolist() == [True, True, False]


@pytest.mark.parametrize(
    "name", ["Censored (failed=1)", "Event (1/0)", "Event (0 or 1)", "Dead [1 = yes]"]
)
def test_keys_that_make_1_a_failure(name):
    assert read(f"time,{name}{CODES}").event.tolist() == [False, False, True]


@pytest.mark.parametrize(
    "text",
    [
        f"time,Status (1=still in service){CODES}",
        f"time,Status (0=defective; 1=good){CODES}",
        f"Status: 0 = failed; 1 = suspended\ntime,status{CODES}",
        f"# failed = 0\ntime,status{CODES}",
        f"time,status{CODES}\nNote: 0 failed and 1 running",
    ],
)
def test_a_doubtful_key_is_settled_by_the_caller(text):
    with pytest.raises(ValueError, match="pass failed="):
        read(text)
    assert read(text, failed=0).event.tolist() == [True, True, False]


@pytest.mark.parametrize("title", ["1 = failed; 0 = running", "Rig 1 running"])
def test_a_title_that_does_not_contradict_the_codes(title):
    assert read(f"{title}\ntime,status{CODES}").event.tolist() == [False, False, True]


@pytest.mark.parametrize(
    "header",
    [
        "Age at failure (h),Repair time (h)",
        "Nf,Hold time (s)",
        "Odometer,Warranty months",
    ],
)
def test_another_duration_is_not_the_life(header):
    assert read(f"{header}\n1000,3\n2000,4\n").time.tolist() == [1000, 2000]


@pytest.mark.parametrize("header", ["Stress (MPa),N", "Result,Repair time (h)"])
def test_two_weak_candidates_for_the_time(header):
    text = f"{header}\n300,12000\n250,45000\n200,160000\n"
    with pytest.raises(ValueError, match="time="):
        read(text)
    assert read(text, time=1).time.tolist() == [12000, 45000, 160000]


def test_f_and_s_under_the_name_of_a_group():
    text = "hours,Condition\n100,F\n200,S\n300,F\n"
    with pytest.raises(ValueError, match="event='Condition'"):
        read(text)
    assert read(text, event="Condition").event.tolist() == [True, False, True]
    assert read(text, group="Condition").groups == ("F", "S")


@pytest.mark.parametrize("name", ["No. failed", "Units failed", "Failed units"])
def test_numbers_of_failures_are_not_ignored(name):
    text = f"hours,{name}\n100,3\n200,5\n"
    with pytest.raises(ValueError, match="count="):
        read(text)
    assert len(read(text, count=name)) == 8


def test_a_wrapped_list_is_not_only_told_to_pick_a_column():
    with pytest.raises(ValueError, match="one number on each line"):
        read("12, 15, 18, 19\n20, 22, 40, 41\n50, 60\n")


LOG_WITH_REMARKS = """Installed,Removed,Notes
2022-01-01,2022-01-11,
2022-01-01,,
2022-01-01,2022-01-06,still working
2022-01-01,2022-01-21,burnt
"""


def test_an_empty_remark_does_not_make_a_failure_of_a_unit_with_no_end():
    data = read(
        LOG_WITH_REMARKS, until="2022-01-31", event="Notes", failed=["", "burnt"]
    )
    assert data.time.tolist() == [10, 30, 5, 20]
    assert data.event.tolist() == [True, False, False, True]
    assert any("from row 3" in note for note in data.notes)


@pytest.mark.parametrize("last", ["30,S", "30+,S"])
def test_dropping_the_codes_is_no_cure_for_a_contradiction(last):
    with pytest.raises(ValueError, match="says that it failed") as caught:
        read(f"hours,status\n10,F\n20+,F\n{last}\n")
    assert "event=False" not in str(caught.value)


def test_a_question_about_the_times_offers_a_pair_of_inspections_first():
    text = "Seal,Last OK,Found leaking\n1,4,8\n2,8,12\n3,,4\n4,16,\n5,12,16\n"
    with pytest.raises(ValueError, match="Where are they") as caught:
        read(text)
    first_answer = str(caught.value).splitlines()[1]
    assert first_answer.endswith("time='Last OK', upper='Found leaking'")


def test_small_numbers_beside_exact_times_are_counts_only_with_another_sign():
    rows = ["1,112.5,F", "5,340,S", "9,87.25,F", "4,150,F"]
    assert len(read("\n".join(["k,hours,state", *rows]))) == 4
    rows.sort(key=lambda row: float(row.split(",")[1]))
    with pytest.raises(ValueError, match="may count the units"):
        read("\n".join(["k,hours,state", *rows]))


@pytest.mark.parametrize(
    ("options", "advice"),
    [({"until": "2024-06-30"}, "start= and end="), ({"end": "Omega"}, "start=")],
)
def test_half_of_the_arguments_for_dates_brings_a_request_for_the_rest(options, advice):
    text = "Alpha,Omega\n2022-01-15,2022-11-14\n2022-03-20,\n"
    with pytest.raises(ValueError, match=f"pass {advice} too, from the columns 'Al"):
        read(text, **options)


def test_days_stored_as_numbers_ask_for_a_number_as_the_last_day():
    text, ends = "In,Out\n44576,44879\n44640,\n", {"start": "In", "end": "Out"}
    with pytest.raises(ValueError, match="a number, if the others are numbers"):
        read(text, **ends)
    with pytest.raises(ValueError, match=r"must be a column .*or a number"):
        read(text, **ends, until="2024-06-30")
    assert read(text, **ends, until=45000).time.tolist() == [303, 360]
