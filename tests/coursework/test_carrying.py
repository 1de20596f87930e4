"""A regrade undoes nothing that the marker did."""

import os
import random
import zipfile
from itertools import combinations

import pytest

from tests.coursework.grades import WITH_RECORD, read_grades, save_grades
from tests.coursework.group import FROM_CANVAS, listed
from tools.coursework import gradebook, pages, similarity

WRITTEN = {"referee_report": 6, "advice": 4}


def without(row, *names):
    return {name: cell for name, cell in row.items() if name not in names}


def model(typed, found, asked, beside):
    """A final mark. `beside` has the sums that a typed total met at each regrade."""
    if "override" in typed:
        return None if typed["override"] == "skip" else typed["override"]
    automatic = sum(typed.get(q, found[q]) for q in found if q in asked)
    written = [typed.get(q) for q in WRITTEN if q in asked]
    if None in written or typed.get("total", automatic) == automatic:
        return None if None in written else automatic + sum(written)
    some = {sum(part) for n in (1, 2) for part in combinations(written, n)} - {0}
    is_running = any(typed["total"] - start in some for start in {automatic, *beside})
    clashes = any(q in typed if q in asked else found[q] for q in found)
    return None if is_running or clashes else typed["total"] + sum(written)


class Marker:
    """Acts at random on the real files, and keeps only what the model needs."""

    def __init__(self, group, seed):
        self.group, self.random = group, random.Random(seed)
        self.points = group.pumps.points | WRITTEN
        self.asked, self.typed, self.beside = set(self.points), {}, {}
        group.scores = dict.fromkeys(group.scores, 2) | {"ceiling": 0}
        self.hand_in()
        self.hand_in()

    def save(self, rows):
        self.random.shuffle(rows)
        encoding = self.random.choice(["utf-8-sig", "cp1252", "utf-16"])
        self.saved_as = {"encoding": encoding, "delimiter": self.random.choice(",;\t")}
        save_grades(self.group.out, rows, **self.saved_as)

    def rows(self):
        return read_grades(self.group.out, **self.saved_as)

    def hand_in(self):
        number = str(100 + len(self.typed))
        path = self.group.folder / f"class/s_{number}_1_work.ipynb"
        self.group.pumps.save(path, {}, identifier=number)
        self.regrade()
        self.typed[number], self.beside[number] = {}, set()
        for name in sorted(self.asked.intersection(WRITTEN)):
            self.type(number, name, 1 + len(name) % 3)

    def regrade(self):
        scores = self.group.scores
        for number, typed in self.typed.items():
            marks = (typed.get(q, scores[q]) for q in scores if q in self.asked)
            self.beside[number] |= {sum(marks)} if "total" in typed else set()
        scores[self.random.choice(["pumps", "ceiling"])] = self.random.randint(0, 2)
        self.group.grade()
        self.saved_as = {}
        self.carried = {number: dict(typed) for number, typed in self.typed.items()}
        self.carried_beside = {number: set(s) for number, s in self.beside.items()}

    def type(self, number, name, value):
        rows, scores = self.rows(), self.group.scores
        for row in rows:
            row[name] = value if row["lms_id"] == number else row.get(name, "")
        self.save(rows)
        if all(row["lms_id"] != number for row in rows):
            return
        is_carried = value == self.carried.get(number, {}).get(name)
        by_grading = (scores | {"total": sum(scores.values())}).get(name, "")
        self.typed[number][name] = value
        if value == "" or (value == by_grading and not is_carried):
            del self.typed[number][name]
        if name == "total":
            self.beside[number] = set(self.carried_beside[number] if is_carried else ())

    def type_something(self):
        choices = {
            "total": ["", *range(9, 19)],
            "override": ["", "", "skip", 7],
            "own_notes": ["", "très bien", -2],
            "pumps": [0, 1, 2],
            "ceiling": [0, 1, 2],
            "advice": ["", 0, 1, 2.5],
            "referee_report": [0, 1, 4],
        }
        names = [n for n in choices if n in self.asked or n not in self.points]
        name = self.random.choice(["total", *names])
        number = self.random.choice(sorted(self.typed))
        self.type(number, name, self.random.choice(choices[name]))

    def delete_column(self):
        name = self.random.choice(["ceiling", "advice"])
        self.save([without(row, name) for row in self.rows()])
        self.asked.discard(name)

    def delete_row(self):
        gone, *rows = self.rows()
        if rows:
            self.save(rows)
            self.typed[gone["lms_id"]] = {"override": "skip"}
            self.beside[gone["lms_id"]] = set()

    def gradebook(self):
        self.group.run()
        latest = self.group.folder / "grades" / self.group.pumps.name / "final"
        rows = read_grades(latest, "marks.csv")
        marks = {
            number: model(typed, self.group.scores, self.asked, self.beside[number])
            for number, typed in self.typed.items()
        }
        assert {row["lms_id"]: float(row["mark"]) for row in rows} == {
            number: mark for number, mark in marks.items() if mark is not None
        }
        assert {int(row["out_of"]) for row in rows} <= {
            sum(self.points[name] for name in self.asked)
        }
        for row in self.rows():
            notes = self.typed[row["lms_id"]].get("own_notes", "")
            assert row.get("own_notes", "") == str(notes)


@pytest.mark.parametrize("seed", range(12))
def test_any_sequence_of_work_gives_the_models_marks(group, monkeypatch, seed):
    monkeypatch.setattr(similarity, "pairs", lambda *arguments: [])  # for speed
    monkeypatch.setattr(pages, "marking", lambda *arguments: "")
    marker = Marker(group, seed)
    weights = {
        marker.type_something: 30,
        marker.regrade: 5,
        marker.gradebook: 10,
        marker.hand_in: 1,
        marker.delete_column: 1,
        marker.delete_row: 1,
    }
    for act in marker.random.choices(list(weights), list(weights.values()), k=40):
        act()
    marker.gradebook()


def test_a_late_hand_in_keeps_the_columns_as_the_marker_left_them(group):
    (row,) = group.hand_in(FROM_CANVAS[0])
    own = {"Second marker": "Zoé\n- agrees", "Penalty": "-2", "": "see me"}
    group.finish([without(row, "ceiling") | own | {"status": "checked"}])
    for _ in range(2):
        first, late = group.hand_in(*FROM_CANVAS)
        assert "ceiling" not in late and "you deleted their columns" in group.said
    assert [first[name] for name in list(own)[:2]] == list(own.values())[:2]
    assert {"see me", "checked"} < set(first.values())
    group.finish([first, late])
    assert "Final mark: 41 of 44" in group.feedback()[FROM_CANVAS[1]]

    save_grades(group.out, [row | {"ceiling": ""} for row in (first, late)])
    assert [row["ceiling"] for row in group.grade()] == ["6", "6"]


def test_rows_that_were_added_deleted_or_emptied_stay_so(group):
    first, _ = group.hand_in(*FROM_CANVAS)
    blank = dict.fromkeys(first, "")
    paper = blank | {"identifier": "0073", "total": "20"}
    excused = blank | {"name": "Student D", "override": "25"}
    group.finish([first | {"pumps": ""}, paper, excused])
    for _ in range(3):
        assert group.marks() == ["28", "25"]
        assert len(group.grade()) == 4
        said = group.run()
    assert "pumps" in listed(said, gradebook.UNMARKED)[0]
    assert "bstudent" in listed(said, gradebook.LEFT_OUT)[0]


def test_marks_typed_in_two_runs_are_brought_together(group):
    a, b = group.hand_in(*FROM_CANVAS)
    first = group.out
    save_grades(first, [a | {"advice": "1", "override": "9"}, b | {"advice": "1"}])
    new_a, new_b = group.grade()
    save_grades(group.out, [new_a | {"referee_report": "6"}, new_b | {"advice": "2"}])
    group.grade()
    save_grades(first, [a | {"advice": "4"}, b | {"advice": "3"}])
    for _ in range(2):
        a, b = group.grade()
        assert (a["advice"], a["referee_report"], a["override"]) == ("4", "6", "")
        assert b["advice"] == "2 or 3"
    assert "advice is '2 or 3'" in group.run(code=2)
    save_grades(group.out, [a, b | {"advice": "2"}])
    os.utime(first / "grades.csv")
    assert group.grade()[1]["advice"] == "2"


def test_another_class_starts_afresh(group):
    (row,) = group.hand_in(FROM_CANVAS[0])
    save_grades(group.out, [without(row, "ceiling")])
    (group.folder / "class" / FROM_CANVAS[0]).unlink()
    group.pumps.save(group.folder / "class" / FROM_CANVAS[1], {}, key="next year")
    assert "ceiling" in group.grade()[0] and "another class" in group.said


def test_folders_that_the_second_release_marked_keep_their_marks(group):
    """It graded, made two gradebooks, graded again and made a third."""
    with zipfile.ZipFile(WITH_RECORD / "grades.zip") as archive:
        archive.extractall(group.folder)
    first, second = sorted((group.folder / "grades").iterdir())
    os.utime(first / "grades.csv", (1, 1))
    before = {path: path.read_bytes() for path in group.folder.rglob("*.*")}
    released = read_grades(second / "final", "marks.csv")
    assert [row["mark"] for row in released] == ["47", "24", "7"]

    group.run()
    for run in first, second:
        assert read_grades(run / "final", "marks.csv") == released
    for path, content in before.items():
        is_moved = path.parent.name == "final"
        kept = path.parent.with_name("final-1") / path.name if is_moved else path
        assert kept.read_bytes() == content

    group.scores = group.pumps.points
    (group.folder / "class").mkdir()
    (group.folder / "class/studentc_103_9003_work.pdf").write_text("%PDF")
    group.hand_in("studenta_101_9001_work.ipynb", "studentb_LATE_102_9002_work.ipynb")
    group.run()
    assert group.marks() == ["47", "24", "7"]
    assert "Très bien" in group.feedback()["studenta_101_9001_work.ipynb"]
