"""Doing what the messages say leads to the right lifetimes."""

import ast
import io
import re

import numpy as np
import pytest
from numpy import inf

from lifedist.data.reading import read_lifetimes

ARGUMENT = r"\w+=(?:'[^']*'|\[[^\]]*\]|\d+|True|False)"


def suggestions(error):
    """Each answer that a message spells out, as arguments."""
    answers = re.findall(rf"{ARGUMENT}(?:, {ARGUMENT})*", str(error))
    calls = [ast.parse(f"read({answer})", mode="eval").body for answer in answers]
    return [{k.arg: ast.literal_eval(k.value) for k in c.keywords} for c in calls]


def follow(text, options=None, every=False):
    """Every reading that is reached by taking the first answer, or each answer."""
    options = options or {}
    try:
        data = read_lifetimes(io.StringIO(text.replace(" ", "\n")), **options)
    except ValueError as error:
        new = [s for s in suggestions(error) if not s.items() <= options.items()]
        for answer in new if every else new[:1]:
            yield from follow(text, options | answer, every)
    else:
        units = zip(data.time, data.upper, data.entry, strict=True)
        yield sorted(tuple(map(float, unit)) for unit in units)


def seen(*times):
    return [(time, time, 0) for time in times]


def survived(*times):
    return [(time, inf, 0) for time in times]


INTERVALS = [(0, 130, 0), (90, 210, 0), *survived(160, 250)]
LATE = [(15, 15, 12), (33, inf, 20), (30, 30, 26)]
# These names mean nothing to the reader, so the contents must raise the question.
ONE_ANSWER = {
    "ala,yla 0,130 90,210 160,Inf 250,Inf": INTERVALS,
    "yla,ala 130,0 210,90 Inf,160 Inf,250": INTERVALS,
    "time,yla 0,130 90,210 160,Inf 250,Inf": INTERVALS,
    "0;130 90;210 160;inf 250;inf": INTERVALS,
    "km,Mode 5,Wear 6,Suspended 7,Surge": seen(5, 7) + survived(6),
    "km,remark 5, 6,survived 7,": seen(5, 7) + survived(6),
    "h,inspected,failed 4,2,0 10,3,2 14,1,1 18,3,3": [
        *survived(4, 4, 10),
        *[(0, age, 0) for age in (10, 10, 14, 18, 18, 18)],
    ],
    "hours,Failures,Suspensions 100,2,0 200,1,3": seen(100, 100, 200)
    + survived(200, 200, 200),
}
FIRST_ANSWER = {
    "1;14;1 1;22;0 1;31;1 2;5;1 2;9;1 2;12;0": seen(14, 31, 5, 9) + survived(22, 12),
    "alku,time,event 12,15,1 20,33,0 26,30,1": LATE,
    "start,stop,status 12,15,1 20,33,0 26,30,1": LATE,
    "W,T,D 12,15,1 20,33,0 26,30,1": LATE,
    "from,to 0,6 6,12 6,12": [(0, 6, 0), (6, 12, 0), (6, 12, 0)],
    "time,yla 0,130 90,210 160, 250,": INTERVALS,
    "time,event,kpl 18,1,2 35,1,1 70,0,3": seen(18, 18, 35) + survived(70, 70, 70),
    "kpl,hours 2,18 1,35 4,70": seen(18, 18, 35, 70, 70, 70, 70),
    "hours,ehjat 160,600 245,600 380,750": seen(160, 245, 380)
    + survived(600, 600, 750),
    "hours,ehjat 160,500 ,500 ,500": seen(160) + survived(500, 500, 500),
    "viat,ehjat 160,200 245,100 380,": seen(160, 245, 380) + survived(100, 200),
    "hours,poisto 19,2022-04-02 94, 47,2022-09-01": seen(19, 47) + survived(94),
    "loppu,alku,hinta 2022-04-02,2022-01-10,480 2022-09-01,2022-02-14,310": seen(
        82, 199
    ),
    "installed,failed,seisokki_hours 2022-01-10,2022-04-02,11": seen(82),
    "i,h,f,K 0,0,0,7 1,84,3,4 2,85,2,2 3,93,2,0": seen(84, 84, 84, 85, 85, 93, 93),
    "W,T,D 0,3.5,1 1.5,4,0 0,2.5,1 2.5,6,1": [
        *seen(3.5, 2.5),
        (4, inf, 1.5),
        (6, 6, 2.5),
    ],
    "hours,status 50,0 80,2 60,2": [(50, inf, 0), (0, 80, 0), (0, 60, 0)],
    "time,time2,event 50,NA,1 80,NA,0 60,NA,2 70,120,3": [
        *seen(50),
        *survived(80),
        (0, 60, 0),
        (70, 120, 0),
    ],
    "Installed,Removed 44936,45099 44958,45183 45000,45311": seen(163, 225, 311),
    "time,event,kpl 1,1,21 3,1,17 4,0,250": seen(*[1] * 21, *[3] * 17)
    + survived(*[4] * 250),
    "id,ok_at,failed_at a,10,20 b,25, c,,15": [(10, 20, 0), (0, 15, 0), *survived(25)],
    "born,enrolled,died 2020-01-01,2020-01-11,2020-01-31": [(30, 30, 10)],
    "time,left_cens 5,0 9,1": [*seen(5), (0, 9, 0)],
    "time,working 5,no 7,yes": seen(5) + survived(7),
    "time,flag 5,U 7,C": seen(5) + survived(7),
    "time,censura 5,0 7,1 9,0": seen(5, 9) + survived(7),
    "hours,fault 190,leak 940, 470,crack": seen(190, 470) + survived(940),
    "time,died,lost 10,2,0 20,1,3 30,0,1": seen(10, 10, 20) + survived(20, 20, 20, 30),
    "hours,n,r 10,2,0 20,1,1 30,3,2 40,1,1": [
        *survived(10, 10, 30),
        *[(0, age, 0) for age in (20, 30, 30, 40)],
    ],
    "week,lamput 1,20 2,35 3,41 4,17": seen(*[1] * 20, *[2] * 35, *[3] * 41, *[4] * 17),
    "time,event,size 18,1,2 35,1,1 70,0,11": seen(18, 18, 35) + survived(*[70] * 11),
    "time,yla 10,510 40,540 25,525 70,570": [(t, t + 500, 0) for t in (10, 40, 25, 70)],
    "fail,susp 160,200 245,600 380,750": seen(160, 245, 380) + survived(200, 600, 750),
    "poisto,hours 2022-04-02,19 ,94 ,47": seen(19) + survived(94, 47),
    "installed,failed,hours 2021-03-01,2021-03-31,11": seen(30),
    "start,failed,seen 2021-03-01,2021-03-31, 2021-04-01,,2021-04-11": seen(30)
    + survived(10),
    "time,status,w 18,1,2 35,1,1 70,0,9": seen(18, 18, 35) + survived(*[70] * 9),
    "18;1;2 35;1;1 70;0;9": seen(18, 18, 35) + survived(*[70] * 9),
    "alku,time,event 0,150,1 40,330,0 0,500,1": [(330, inf, 40), *seen(150, 500)],
    "last_inspected,state,end_time 0,F,6 6,F,12 12,S,12": [
        (0, 6, 0),
        (6, 12, 0),
        *survived(12),
    ],
    "F,S 160,600 245,600 380,750": seen(160, 245, 380) + survived(600, 600, 750),
    "year_installed,year_failed 1990,2001 1995,2011 1980,2003": seen(11, 16, 23),
    "km,reason 5,Leak 6,Preventive": seen(5) + survived(6),
    "km,failure_mode 5,Leak 6,NA": seen(5) + survived(6),
    "hours,Removed 19,44673 94, 47,44805": seen(19, 47) + survived(94),
    "lot_no,Failures,Suspensions a,16,60 b,24,70": seen(16, 24) + survived(60, 70),
    "months,kind 6,Right 6,Left": [(0, 6, 0), (6, inf, 0)],
}


# Nothing in these files says which of the readings is the right one.
TOSS_UPS = {
    "time,cens 5,1 7,0": [seen(5) + survived(7), seen(7) + survived(5)],
    "time,status 5,1 7,2": [seen(5) + survived(7), seen(7) + survived(5)],
    "time,flag 5,1 7,0": [seen(5) + survived(7), seen(7) + survived(5), seen(5, 7)],
    "time,event 5,0 7,2": [
        seen(5) + survived(7),
        seen(7) + survived(5),
        [*survived(5), (0, 7, 0)],
    ],
    "km,reason 5,Wear 6,Suspended 7,Sold": [
        seen(5, 7) + survived(6),
        seen(5) + survived(6, 7),
        seen(7) + survived(5, 6),
    ],
    "km,result 5,good 7,bad": [
        seen(5) + survived(7),
        seen(7) + survived(5),
        seen(5, 7),
    ],
    "start,end 01/02/2022,01/03/2022": [seen(28), seen(1)],
    "hours,cycles 700,6 8,900": [seen(700, 8), seen(6, 900)],
}


def message(text, **options):
    with pytest.raises(ValueError) as error:
        read_lifetimes(io.StringIO(text.replace(" ", "\n")), **options)
    return str(error.value)


@pytest.mark.parametrize(("text", "readings"), TOSS_UPS.items())
def test_a_toss_up_is_a_question_with_each_reading_and_its_condition(text, readings):
    asked, *lines = message(text).splitlines()
    assert "?" in asked
    assert not suggestions(asked)
    assert all(line.startswith("- If ") for line in lines if suggestions(line))
    assert sorted(follow(text, every=True)) == sorted(map(sorted, readings))


@pytest.mark.parametrize("codes", ["01", "12", "02", "012", "123", "XY", "XYZ", "0123"])
def test_an_answer_about_codes_does_what_it_says(codes):
    text = "time,cens\n" + "".join(f"{i + 10},{c}\n" for i, c in enumerate(codes))
    lines = [line for line in message(text).splitlines() if " means " in line]
    assert lines
    for line in lines:
        data = read_lifetimes(io.StringIO(text), **suggestions(line)[0])
        for clause in line.removeprefix("- If ").split(", pass")[0].split(" and "):
            named, meaning = clause.split(" means ")
            for i in (i for i, c in enumerate(codes) if c in named):
                expected = {"failed": (i + 10, i + 10), "not failed": (i + 10, inf)}
                assert (data.time[i], data.upper[i]) == expected.get(
                    meaning, (0, i + 10)
                )


def test_a_question_about_codes_gives_the_evidence():
    text = "Key: 1 = running; 2 = failed\ntime,status\n5,1\n7,2\n9,1\n"
    with pytest.raises(ValueError) as error:
        read_lifetimes(io.StringIO(text))
    assert "'1' in 2 rows (first in row 3), '2' in row 4" in str(error.value)
    assert "Row 1 says 'Key: 1 = running; 2 = failed'" in str(error.value)
    assert suggestions(error.value) == [{"failed": 2}, {"failed": 1}]


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("sisaan,ulos,status 12,15,1 20,33,0 26,30,1", LATE),
        ("km_alku,km_loppu 120,220 305,415 550,640", seen(100, 110, 90)),
        ("hours,viim 10,20 30,45 25,99", [(10, 20, 0), (30, 45, 0), (25, 99, 0)]),
    ],
)
def test_a_question_offers_each_reading_of_two_ages_that_stay_in_order(text, right):
    assert sorted(right) in follow(text, every=True)


@pytest.mark.parametrize("name", ["Cost", "Downtime"])
def test_the_only_number_beside_a_date_of_failure_is_doubted(name):
    assert "may not be the life" in message(f"failure_date,{name} 2021-03-31,11")


def test_no_answer_about_one_column_dismisses_another():
    text = "time,smoker,arrest 5,0,1 7,1,0 9,1,1"
    assert {"event": False} not in suggestions(message(text))
    assert "'arrest' may say which" in message(text, ignore="smoker")


@pytest.mark.parametrize(
    "text",
    [
        "week,survivors 0,50 10,44 20,31 30,18",
        "hours,reliability 10,0.95 20,0.8 30,0.55 40,0.3",
        "year,alive,died 1,100,10 2,85,12 3,70,9 4,55,8",
        "Failures,Qty,Suspensions,Qty 160,1,600,5 245,2,700,9 380,1,,",
        "time,event,left_censored 5,1,0 7,0,0 9,1,1",
        "time,rtrunc 5,100 9,100",
        "system,age,event A,5,1 A,12,1 A,20,0 B,7,1 B,15,0",
        "id,entry,time,event 1,0,5,1 1,5,12,1 2,0,7,1 2,7,15,0 2,15,18,1",
    ],
)
def test_data_outside_the_scope_get_no_answer_to_paste(text):
    refusal = message(text)
    assert "outside the scope" in refusal
    assert not suggestions(refusal)


@pytest.mark.parametrize(("text", "right"), (ONE_ANSWER | FIRST_ANSWER).items())
def test_the_first_suggestion_is_right(text, right):
    with pytest.raises(ValueError):
        read_lifetimes(io.StringIO(text.replace(" ", "\n")))
    assert list(follow(text)) == [sorted(right)]


@pytest.mark.parametrize(("text", "right"), ONE_ANSWER.items())
def test_no_answer_is_offered_that_the_contents_rule_out(text, right):
    assert {tuple(found) for found in follow(text, every=True)} == {
        tuple(sorted(right))
    }


@pytest.mark.parametrize(
    "text",
    [
        "hours,event,oven 900,1,120 750,0,120 400,1,150 410,1,150",
        "hours,event,bay 900,1,1 750,0,2 400,1,1 410,1,2",
        "days,event,age 900,1,61 750,0,45 400,1,52 410,1,70",
        "days,event,age_at_start 900,1,61 750,0,45 400,1,52 410,1,70",
        "hours,failed,risk_score 900,1,61 750,0,45 400,1,52 410,1,70",
        "hours,event,burn_trunk 900,1,1 750,0,0 400,1,0 410,1,1",
        "hours,event,weight 900,1,61 750,0,75 400,1,52 410,1,90",
        "hours,event,smoker 900,1,1 750,0,1 400,1,1 410,1,2",
        "hours,event,drift 900,1,-3 750,0,0 400,1,380 410,1,405",
        "hours,socket 900,2 750,3 400,2 410,1",
        "hours,Celsius 900,120 750,130 400,150 410,160",
        "hours,event,checked 900,1,2022-01-05 750,0, 400,1, 410,1,2022-01-09",
    ],
)
def test_a_column_that_cannot_change_the_answer_raises_no_question(text):
    data = read_lifetimes(io.StringIO(text.replace(" ", "\n")))
    assert (data.time.tolist(), len(data.unused)) == ([900, 750, 400, 410], 1)


def test_questions_about_several_columns_can_all_be_dismissed():
    text = "alku,time,loppu,event 12,15,20,1 20,33,40,0 26,30,31,1"
    assert sorted(seen(15, 30) + survived(33)) in follow(text, every=True)


def random_table(rng):
    n = rng.choice([8, 20, 100])
    times = np.ceil(rng.choice([30, 1000]) * rng.weibull(1.5, n))
    return n, {"time": times, "status": rng.random(n) < 0.7}


def is_asked_about(table):
    rows = [table, *zip(*table.values(), strict=True)]
    text = "\n".join(",".join(map(str, row)) for row in rows)
    try:
        read_lifetimes(io.StringIO(text))
    except ValueError:
        return True
    return False


def test_ordinary_columns_of_unknown_names_are_seldom_asked_about():
    rng = np.random.default_rng(0)
    asked = 0
    for _ in range(100):
        n, table = random_table(rng)
        table["tunnus"] = rng.permutation(n) + 1
        table["ika"] = rng.integers(25, 85, n)
        table["arvosana"] = rng.integers(0, 4, n)
        table["paino"] = rng.normal(70, 12, n).round(1)
        asked += is_asked_about(table)
    assert asked <= 3


def test_counts_and_entry_ages_of_unknown_names_are_seldom_missed():
    rng = np.random.default_rng(0)
    asked = 0
    for _ in range(50):
        n, table = random_table(rng)
        entry = (table["time"] * rng.uniform(0.5, 0.95, n)).round(1)
        asked += is_asked_about(table | {"alku": entry})
        distinct = np.sort(rng.choice(2000, n, replace=False))
        counts = np.where(
            table["status"], rng.geometric(0.8, n), rng.integers(3, 50, n)
        )
        asked += is_asked_about(table | {"time": distinct, "kpl": counts})
    assert asked >= 95
