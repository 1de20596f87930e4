"""From a marked grades.csv to the gradebook. A stand-in does the grading."""

import csv
import io
import os
import shutil

import pytest

from tests.coursework.grades import FORMAT_1, read_grades, save_grades
from tests.coursework.group import (
    CANVAS,
    FROM_CANVAS,
    FROM_MOODLE,
    MOODLE,
    WORKSHEET,
    listed,
)
from tools.coursework import gradebook


@pytest.mark.parametrize(
    ("files", "export", "column", "nothing"),
    [
        (FROM_CANVAS, CANVAS, "Linear failure rate (8)", ""),
        (["anon_Ab3xZ_1_w.ipynb", "w.ipynb"], CANVAS, "Linear failure rate (8)", ""),
        (FROM_MOODLE, WORKSHEET, "Grade", ""),
        (FROM_MOODLE, MOODLE, "Assignment: Pumps (Real)", "-"),
    ],
)
def test_only_the_marks_of_an_export_change(group, files, export, column, nothing):
    first, second = group.hand_in(*files)
    said = group.finish([second | {"advice": "0.5"}, first], export)
    assert group.uploaded(column) == ["47", "44.5", nothing]
    before = list(csv.DictReader(io.StringIO(export)))
    after = read_grades(group.final, "upload.csv")
    assert [row | {column: ""} for row in after] == [
        row | {column: ""} for row in before
    ]
    assert ["C" in line for line in listed(said, gradebook.NOTHING)] == [True]
    is_told = export == WORKSHEET or files == FROM_CANVAS
    assert len(listed(said, gradebook.LATE)) == is_told


@pytest.mark.parametrize(
    ("encoding", "delimiter", "comment"),
    [
        ("utf-8", ",", "Très bien; λ"),
        ("utf-16", "\t", "Très bien; λ"),
        ("utf-16-le", ";", "Très bien; λ"),
        ("cp1252", ";", "Très bien, « oui »"),
        ("mac_roman", ",", "Très bien, « oui »"),
        ("cp850", "|", "Très bien, « oui »"),
    ],
)
def test_grades_are_read_as_a_spreadsheet_saves_them(
    group, encoding, delimiter, comment
):
    rows = group.hand_in(*FROM_MOODLE)
    rows[0] |= {
        "identifier": "71",
        "advice": "2,5",
        "total": "39,00",
        "comment": comment,
    }
    rows[1] |= {"identifier": "7,2E+01"}
    group.finish(rows[::-1], MOODLE, encoding=encoding, delimiter=delimiter)
    assert group.uploaded("Assignment: Pumps (Real)") == ["46.5", "47", "-"]
    text = group.feedback()["Étudiant A_101_assignsubmission_file/feedback.txt"]
    assert comment in text and "Identifier: 0071" in text


@pytest.mark.parametrize(
    ("typed", "mark", "told"),
    [
        ({}, "47", "6. Your pumps / pumps: 5 of 6\n  - A hint."),
        ({"pumps": "6"}, "48", "6 of 6, set by the marker. The checks gave 5."),
        ({"pumps": "6", "total": "40"}, "48", "Final mark: 48 of 50"),
        ({"total": "47"}, "47", "8. Your report on the claim: 5 of 6"),
        ({"total": "30"}, "38", "The marker set this mark"),
        ({"override": "0"}, "0", "The questions add up to 47"),
    ],
)
def test_overrides_count_and_the_student_is_told(group, typed, mark, told):
    (row,) = group.hand_in("work.ipynb")
    group.finish([row | typed])
    assert group.marks() == [mark]
    assert told in group.feedback()["002-0071.txt"]


@pytest.mark.parametrize(
    "typed",
    [
        {"advice": "4.5"},
        {"advice": "-1"},
        {"advice": "2-Mar"},
        {"advice": "nan"},
        {"pumps": "7"},
        {"total": "41"},
        {"override": "51"},
        {"override": "+2"},
        {"pumps": "'+1"},
    ],
    ids=str,
)
def test_a_mark_out_of_range_is_refused(group, typed):
    first, second = group.hand_in(*FROM_CANVAS)
    said = group.finish([first, second | typed], CANVAS, code=2)
    assert "in row 3, for bstudent" in said and next(iter(typed)) in said
    assert not list(group.out.glob("final*"))


def test_nobody_gets_a_mark_that_is_in_doubt(group):
    files = [*FROM_CANVAS, "bstudent_102_3_w.ipynb", "gone_109_4_w.ipynb"]
    first, *rest = group.hand_in(*files)
    said = group.finish([first | {"advice": " "}, *rest], CANVAS)
    assert group.uploaded("Linear failure rate (8)") == ["", "", ""]
    headings = gradebook.UNMARKED, gradebook.SEVERAL, gradebook.UNMATCHED
    assert [len(listed(said, heading)) for heading in headings] == [1, 2, 1]

    rest[0] |= {"override": "Skip"}
    rest[2] |= {"lms_id": "103", "advice": "1"}
    group.finish([first, *rest], CANVAS)
    assert group.uploaded("Linear failure rate (8)") == ["47", "47", "45"]


def test_a_student_whose_row_is_gone_is_not_said_to_have_handed_in_nothing(group):
    first, _ = group.hand_in(*FROM_CANVAS)
    said = group.finish([first | {"lms_id": "101.0"}], CANVAS.replace("101,", "101.0,"))
    assert group.uploaded("Linear failure rate (8)") == ["47", "", ""]
    assert listed(said, gradebook.NOTHING) == ["  C, Student (103)"]
    assert ["bstudent" in line for line in listed(said, gradebook.LEFT_OUT)] == [True]


def test_a_copied_identifier_does_not_take_its_owners_mark(group):
    rows = group.hand_in(FROM_MOODLE[1])  # B's file, with A's student number
    said = group.finish(rows, MOODLE)
    assert group.uploaded("Assignment: Pumps (Real)") == ["-", "-", "-"]
    assert len(listed(said, gradebook.UNMATCHED)) == 1


def test_a_mark_in_the_gradebook_is_replaced_only_on_request(group):
    rows, export = group.hand_in(*FROM_CANVAS), CANVAS.replace("9.00,,", "9.00,12.00,")
    assert "12.00 there, and 47 here" in group.finish(rows, export)
    assert group.uploaded("Linear failure rate (8)") == ["12.00", "47", ""]
    group.run(export, "--replace")
    assert group.uploaded("Linear failure rate (8)") == ["47", "47", ""]


def test_another_maximum_or_an_unclear_column_is_asked_about(group):
    export = CANVAS.replace("50.00", "100.00").replace("Linear failure rate", "Lab 1")
    rows = group.hand_in(*FROM_CANVAS)
    assert "It has Quiz (7); Lab 1 (8)" in group.finish(rows, export, code=2)
    assert "out of 100" in group.run(export, "--column=lab 1", code=2)
    group.run(export, "--column=lab 1", "--scale")
    assert group.uploaded("Lab 1 (8)") == ["94", "94", ""]
    assert "does not have the headings" in group.run("a,b\n1,2", code=2)


def test_a_question_that_was_not_set_is_left_out(group):
    (row,) = group.hand_in("work.ipynb")
    del row["ceiling"]
    assert "columns are gone: ceiling" in group.finish([row])
    assert "Final mark: 41 of 44" in group.feedback()["002-0071.txt"]


def test_a_regrade_keeps_and_copies_what_was_typed(group):
    first, second = group.hand_in(*FROM_CANVAS)
    typed = {"advice": "2,5", "pumps": "6", "override": "40", "comment": "=Très bien"}
    save_grades(group.out, [second | {"advice": "1"}, first | typed], "cp1252", ";")
    earlier = group.out / "grades.csv"
    before = earlier.read_bytes()
    group.pumps.save(group.folder / "class/a_100_3_work.ipynb", {}, identifier="0070")
    path = group.folder / "class" / FROM_CANVAS[1]
    group.pumps.save(path, {}, identifier="0072", written="Changed.")

    new, first, second = group.grade()
    assert earlier.read_bytes() == before
    assert {name: first[name] for name in typed} == typed | {"comment": "'=Très bien"}
    assert (second["advice"], second["pumps"], new["advice"]) == ("1", "5", "")
    assert [row["status"] for row in (first, second)] == ["ok", "changed file"]
    assert group.grade()[1] == first  # and again, from the copy

    path.unlink()
    group.grade()
    assert "Marks typed for bstudent" in group.said
    os.utime(earlier, (2**32, 2**32))
    assert "was changed after" in group.run(code=2)


def test_typed_marks_stay_with_their_own_file_of_a_common_name(group):
    first, second = group.hand_in("a/work.ipynb", "b/work.ipynb")
    save_grades(group.out, [second | {"advice": "2"}, first | {"advice": "1"}])
    assert [row["advice"] for row in group.grade()] == ["1", "2"]


@pytest.mark.parametrize("has_feedback", [True, False])
def test_grades_of_format_1_open_whole(group, has_feedback):
    shutil.copytree(FORMAT_1 / "grades", group.out)
    if not has_feedback:
        shutil.rmtree(group.out / "feedback")
    rows = read_grades(group.out)
    assert "override" not in rows[0]
    rows[1]["first_failure"] = "5"
    said = group.finish([*rows[:2], rows[2] | {"referee_report": " "}], CANVAS)
    if not has_feedback:  # nothing says whether the total or the question was typed
        assert group.uploaded("Linear failure rate (8)") == ["48", "", ""]
        assert "empty total" in listed(said, gradebook.IN_DOUBT)[0]
        rows[1]["total"] = ""
        said = group.finish([*rows[:2], rows[2] | {"referee_report": " "}], CANVAS)
    assert group.uploaded("Linear failure rate (8)") == ["48", "13", ""]
    assert (
        len(listed(said, gradebook.LATE)) == len(listed(said, gradebook.UNMARKED)) == 1
    )
    text = group.feedback()["studentb_LATE_102_9002_work.ipynb"]
    assert ("The checks gave 3" in text) == has_feedback

    group.hand_in("studentb_LATE_102_9002_work.ipynb")
    (row,) = read_grades(group.out)
    assert (row["advice"], row["first_failure"], row["status"]) == ("3", "5", "ok")


@pytest.mark.parametrize(
    ("typed", "mark", "heading"),
    [
        ({"total": "33"}, "38", gradebook.TOTALS),
        ({"total": "0"}, "5", gradebook.TOTALS),
        ({"total": "36,5"}, "41.5", gradebook.TOTALS),
        ({"total": "35"}, None, gradebook.IN_DOUBT),
        ({"total": "34"}, None, gradebook.IN_DOUBT),
        ({"total": "31"}, None, gradebook.IN_DOUBT),
        ({"total": "35", "override": "40"}, "40", None),
        ({"total": ""}, "35", None),
        ({"total": "31", "pumps": "6"}, "36", None),
        ({"total": "20", "pumps": "6"}, None, gradebook.IN_DOUBT),
        ({"total": "33", "ceiling": None}, None, gradebook.IN_DOUBT),
        ({"total": "24", "ceiling": None}, "29", None),
        ({"total": None}, "35", None),
    ],
    ids=str,
)
def test_a_typed_total_is_used_only_if_it_has_one_meaning(group, typed, mark, heading):
    group.scores |= {"first_failure": 0, "early_pvalue": 1}  # which leaves 30
    (row,) = group.hand_in("work.ipynb")
    row |= {"referee_report": "4", "advice": "1"} | typed
    said = group.finish([{k: cell for k, cell in row.items() if cell is not None}])
    assert group.marks() == ([mark] if mark else [])
    headings = gradebook.TOTALS, gradebook.IN_DOUBT
    assert [one for one in headings if one in said] == ([heading] if heading else [])
    if typed == {"total": "35"}:
        assert "override (40, if" in said and "add up the questions (35)" in said


def test_a_file_that_could_not_be_graded_can_be_given_a_total(group):
    (group.folder / "class").mkdir()
    (group.folder / "class/work.ipynb").write_text("{")
    (row,) = group.grade()
    group.finish([row | {"total": "0"}])
    assert group.marks() == ["8"]


def test_final_holds_the_latest_marks_and_loses_none(group):
    (row,) = group.hand_in("work.ipynb")
    first = group.out
    group.finish([row])
    group.finish([row | {"advice": "1"}])
    assert group.marks() == ["45"]
    (group.final / "notes.txt").write_text("Mine.")
    (row,) = group.grade()
    group.finish([row | {"advice": "2"}])
    marks = {
        path.parent.name: read_grades(path.parent, path.name)[0]["mark"]
        for path in first.glob("*/marks.csv")
    }
    assert marks == {
        "final": "46",
        "final-1": "47",
        "final-2": "45",
        "final-edited": "45",
    }
    assert group.marks() == ["46"]


@pytest.mark.parametrize(
    ("given", "corrected"), [("0071", "0073"), ("73", "0073"), ("Zoé", "0073")]
)
def test_a_corrected_identifier_is_used_everywhere(group, given, corrected):
    for folder in "ab":
        group.pumps.save(group.folder / f"class/{folder}/w.ipynb", {}, identifier=given)
    first, second = group.grade()
    rows = [first | {"override": "skip"}, second | {"identifier": corrected}]
    group.finish(rows, CANVAS)
    group.grade()
    group.run(CANVAS)
    assert group.uploaded("Linear failure rate (8)") == ["", "", "47"]
    assert read_grades(group.final, "marks.csv")[0]["identifier"] == corrected
    assert f"Identifier: {corrected}" in group.feedback()[f"003-{corrected}.txt"]


def test_a_correction_never_falls_back_on_what_it_corrected(group):
    (row,) = group.hand_in("work.ipynb")
    said = group.finish([row | {"identifier": "9999"}], CANVAS)
    assert group.uploaded("Linear failure rate (8)") == ["", "", ""]
    assert len(listed(said, gradebook.UNMATCHED)) == 1


@pytest.mark.parametrize(("cell", "is_late"), [("", False), ("No", False), ("2", True)])
def test_the_marker_has_the_last_word_on_lateness(group, cell, is_late):
    (row,) = group.hand_in(FROM_CANVAS[1])
    assert (gradebook.LATE in group.finish([row | {"late": cell}])) == is_late


def test_a_late_student_with_an_override_is_not_said_to_have_no_penalty(group):
    first, late = group.hand_in(*FROM_CANVAS)
    said = group.finish([first, late | {"override": "40"}])
    assert gradebook.LATE not in said and len(listed(said, gradebook.LATE_SET)) == 1


@pytest.mark.parametrize("typed", [{"advice": " "}, {"override": "skip"}], ids=str)
def test_a_comment_reaches_a_student_who_has_no_mark(group, typed):
    first, second = group.hand_in(*FROM_MOODLE)
    group.finish([first, second | typed | {"comment": "Come and see me."}], WORKSHEET)
    text = group.feedback()["Student B_102_assignsubmission_file/feedback.txt"]
    assert "Come and see me." in text and "No final mark" in text


@pytest.mark.parametrize(
    ("change", "options", "shown", "told"),
    [
        (("50.00", "100.00"), ["--scale"], "94", "94 of 100\nThat is 47 of 50"),
        ((",,50.00,Yes", ",12.00,50.00,Yes"), [], "12", "12 of 50\nThat is what the"),
        ((",,50.00,Yes", ",12,50.00,No"), ["--replace"], "12", "12 of 50\nThat is"),
        ((",,50.00,Yes", ",,50.00,No"), [], "", "not entered\nThat is what the"),
    ],
)
def test_feedback_gives_the_gradebooks_mark(group, change, options, shown, told):
    group.finish(group.hand_in(FROM_MOODLE[0]), WORKSHEET.replace(*change), *options)
    assert group.uploaded("Grade")[0].removesuffix(".00") == shown
    assert read_grades(group.final, "marks.csv")[0]["gradebook"] == shown
    (text,) = group.feedback().values()
    assert f"Final mark: {told}" in text


@pytest.mark.parametrize(("mark", "has_hint"), [("6", False), ("5.5", True)])
def test_a_question_raised_to_full_marks_loses_its_hints(group, mark, has_hint):
    (row,) = group.hand_in("work.ipynb")
    group.finish([row | {"pumps": mark}])
    assert ("A hint." in group.feedback()["002-0071.txt"]) == has_hint


@pytest.mark.parametrize("heading", ["Belts", "Essay 2", "Quiz on pumps"])
def test_an_exports_only_column_is_not_taken_on_trust(group, heading):
    export = MOODLE.replace("Pumps", heading)
    assert "say which column" in group.finish(
        group.hand_in(*FROM_MOODLE), export, code=2
    )
    group.run(export, f"--column={heading}")
    assert group.uploaded(f"Assignment: {heading} (Real)") == ["47", "47", "-"]


@pytest.mark.parametrize(
    ("name", "change", "is_matched"),
    [
        ("Team A", ("", ""), False),
        ("Student", ("Status,", "Group,"), False),
        ("Student B", ("Participant 102", "Group 102"), False),
        ("Participant", ("", ""), True),
        ("sb Student B", ("", ""), True),
        ("Student OBrien", ("Student B", "Student O'Brien"), True),
    ],
)
def test_a_moodle_groups_number_is_no_participants(group, name, change, is_matched):
    export = WORKSHEET.replace(*change).replace("No submission", "Student")
    export = export.replace("Student B", "Someone") if "102" in change[1] else export
    group.finish(group.hand_in(f"{name}_102_assignsubmission_file/w.ipynb"), export)
    assert group.uploaded("Grade") == ["", "47" * is_matched, ""]


def test_a_tie_between_course_keys_blames_neither(group):
    for number, key in enumerate(["spring", "autumn", "Autumn", "spring", "sprung"]):
        path = group.folder / f"class/{number}.ipynb"
        group.pumps.save(path, {}, identifier=str(number), key=key)
    assert [row["status"] for row in group.grade()] == ["ok"] * 4 + ["wrong course key"]
    assert "'autumn' and 'spring' are equally common" in group.said
