"""Cells with a second number, and papers that do not say how much they simulated."""

import csv
import math

import numpy as np
import pytest

import lifedist as ld
from lifedist.audit import Percentile, audit_table
from lifedist.audit.printed import PrintedTable

CELLS = {
    ("EW",): {"a": "2.796 (1.263)", "b": "-0.50 (0.11)", "AIC": "81.2"},
    ("W",): {"a": "-", "b": "1.04 (0.07)", "AIC": "83.9"},
}
PASTED = {
    "one line": "law a b AIC\nEW 2.796 (1.263) −0.50 (0.11) 81.2\nW - 1.04 (0.07) 83.9",
    "aligned": """
        law   a        b       AIC
        EW    2.796    -0.50   81.2
              (1.263)  (0.11)
        W     -        1.04    83.9
                       (0.07)""",
    "dashes": "law a b AIC\nEW 2.796 −0.50 81.2\n(1.263) (0.11) -\n"
    "W - 1.04 83.9\n- (0.07) -",
    "csv": "law,a,b,AIC\nEW,2.796,-0.50,81.2\n,(1.263),(0.11),\n"
    "W,-,1.04,83.9\n,,(0.07),",
    "continental": "law;a;b;AIC\nEW;2,796;-0,50;81,2\n;(1,263);(0,11);\n"
    "W;-;1,04;83,9\n;;(0,07);",
    "tabs": "law\ta\tb\tAIC\nEW\t2.796\t-0.50\t81.2\n\t(1.263)\t(0.11)\t\n"
    "W\t-\t1.04\t83.9\n\t\t(0.07)\t",
    "markdown": "|law|a|b|AIC|\n|-|-|-|-|\n|EW|2.796|-0.50|81.2|\n"
    "| |(1.263)|(0.11)| |\n|W|-|1.04|83.9|\n| |-|(0.07)| |",
    "latex": r"""law & a & b & AIC \\ \multirow{2}{*}{EW} & 2.796 & $-0.50$ & 81.2 \\
        & (1.263) & $(0.11)$ & \\ W & - & 1.04 & 83.9 \\ & & (0.07) \\""",
}


@pytest.mark.parametrize("text", PASTED.values(), ids=PASTED)
def test_a_second_line_joins_the_cells_above(text):
    assert PrintedTable.read(text) == PrintedTable(("law",), CELLS)


def test_second_lines_under_rows_that_leave_out_a_setting():
    text = "k n a b\n0.5 10 1.25 2.50\n(0.31) (0.42)\n20 1.10 2.20\n[1e-2] [−0.21]"
    table = PrintedTable.read(text, 2)
    assert table.row(0.5, 20) == {"a": "1.10 [1e-2]", "b": "2.20 [-0.21]"}


def test_brackets_that_could_belong_to_other_cells_are_refused():
    with pytest.raises(ValueError, match="write - under each value"):
        PrintedTable.read("law a b AIC\nEW 2.796 0.50 81.2\n(1.263) (0.11)")


@pytest.mark.parametrize(
    ("printed", "value", "verdict", "note"),
    [
        ("2.796 (1.263)", (2.7961, 1.2634), "agrees", ""),
        ("2.796 (1.263)", np.array([2.7961, 1.27]), "differs", "number 2: differs"),
        ("2.796(1.263)", [2.9, 1.263], "differs", "number 1: differs"),
        ("2.796 ± 1.263", (2.796, None), "undecidable", "number 2: not recomputed"),
        ("2.796 (1.263)", 2.796, "agrees", "only its first number"),
        ("0.09* (<0.01)", (0.09, 1e-5), "agrees", ""),
        ("2.8 (1.3) [−0.3, 5.3]", (2.8, 1.3, -0.3, 5.3), "agrees", ""),
        ("2.8 (0.3,5.3)", (2.8, 0.3, 5.4), "differs", "number 3"),
        ("—", (2.8, 1.3), "undecidable", "not a number"),
    ],
)
def test_every_number_of_a_cell_is_checked(printed, value, verdict, note):
    audit = audit_table(
        f"n a b\n1 {printed} 0", lambda row, column: value if column == "a" else 0
    )
    entry = audit.cell(1, column="a")
    assert entry.verdict == verdict
    assert note in entry.note if note else not entry.note


def test_both_numbers_are_shown_and_saved_and_explained():
    audit = audit_table(
        "n a\n4 1.00 (0.25)",
        lambda row, column: (1, 0.5),
        causes={"a variance": lambda *_: (1, 0.25), "no": lambda *_: (2, 0.25)},
    )
    assert audit.entries[0].note == "number 2: differs; a variance"
    assert "1 (0.5)" in repr(audit)
    lines = csv.DictReader(audit.to_csv().splitlines())
    assert [(line["printed"], line["verdict"]) for line in lines] == [
        ("1.00", "agrees"),
        ("0.25", "differs"),
    ]


@pytest.mark.parametrize("printed", [0.0505, 0.056, 0.07, 0.11, 0.3])
@pytest.mark.parametrize("as_percentile", [False, True])
def test_with_no_paper_reps_a_verdict_holds_for_every_number(printed, as_percentile):
    def audit(paper_reps):
        value = ld.Estimate(0.05, math.sqrt(0.05 * 0.95 / 50_000))
        if as_percentile:
            value = Percentile(np.linspace(0, 1, 50_000), 0.05, paper_reps)
        text = f"n size\n5 {printed:.4f}"
        found = audit_table(text, lambda *_: value, reps=50_000, paper_reps=paper_reps)
        return found.entries[0]

    unknown, verdicts = audit(None), {audit(100).verdict, audit(math.inf).verdict}
    assert unknown.verdict == (verdicts.pop() if len(verdicts) == 1 else "undecidable")
    if unknown.verdict == "undecidable":
        most = int(unknown.note.split()[-2].replace(",", ""))
        assert (audit(most).verdict, audit(3 * most).verdict) == ("agrees", "differs")
