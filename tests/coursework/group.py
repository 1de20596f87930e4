"""A small class, its exports, and the instructor's commands."""

import zipfile

from tests.coursework.grades import read_grades, save_grades
from tools.coursework import cli, places

NAME = "linear-failure-rate"
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7),Linear failure rate (8),Final Score
,,,,,,Manual Posting,
    Points Possible,,,,,10.00,50.00,(read only)
"A, Étudiant",101,0071,sa,Main,9.00,,90.00
"B, Student",102,0072,sb,Main,EX,,
"C, Student",103,0073,sc,Main,,,
"""
WORKSHEET = """\
Identifier,"Full name","Email address",Status,Grade,"Maximum grade",\
"Grade can be changed","Last modified (grade)"
"Participant 101","Étudiant A",a@example.org,"Submitted for grading",,50.00,Yes,-
"Participant 102","Student B",b@example.org,"Submitted - 2 hours late",,50.00,Yes,-
"Participant 103","Student C",c@example.org,"No submission",,50.00,Yes,-
"""
MOODLE = """\
"First name","Last name","ID number","Email address","Assignment: Pumps (Real)",\
"Course total (Real)"
Étudiant,A,0071,a@example.org,-,-
Student,B,,b@example.org,-,-
Student,C,0073,c@example.org,-,-
"""
FROM_CANVAS = "aétudiant_101_1_work.ipynb", "bstudent_LATE_102_2_work.ipynb"
FROM_MOODLE = (
    "Étudiant A_101_assignsubmission_file/work.ipynb",
    "Student B_102_assignsubmission_file/work.ipynb",
)


class Class:
    """Students who each earn 39 automatic marks, and the instructor's commands."""

    def __init__(self, pumps, folder, capsys):
        self.pumps, self.folder, self.capsys = pumps, folder, capsys
        self.out = folder / "grades" / NAME
        self.scores = pumps.points | {"pumps": 5}

    def hand_in(self, *files):
        for number, file in enumerate(files, start=71):
            self.pumps.save(self.folder / "class" / file, {}, identifier=f"00{number}")
        return self.grade()

    def grade(self):
        assert cli.main(["grade", NAME, "class"]) == 0
        self.out = places.runs(self.folder / "grades" / NAME)[-1]
        self.said = self.capsys.readouterr().out
        return sorted(read_grades(self.out), key=lambda row: row["identifier"])

    def finish(self, rows, export=None, *options, code=0, **saving):
        written = {"referee_report": "5", "advice": "3"}
        rows = [row | {k: row.get(k) or v for k, v in written.items()} for row in rows]
        save_grades(self.out, rows, **saving)
        return self.run(export, *options, code=code)

    def run(self, export=None, *options, code=0):
        if export:
            (self.folder / "export.csv").write_text(export, "utf-8-sig")
            options = ("--export=export.csv", *options)
        assert cli.main(["gradebook", NAME, *options]) == code
        return "".join(self.capsys.readouterr())

    @property
    def final(self):
        return self.out / "final"

    def marks(self):
        return [row["mark"] for row in read_grades(self.final, "marks.csv")]

    def uploaded(self, column):
        return [row[column] for row in read_grades(self.final, "upload.csv")][-3:]

    def feedback(self):
        with zipfile.ZipFile(self.final / "feedback.zip") as archive:
            return {name: archive.read(name).decode() for name in archive.namelist()}


def listed(said, heading):
    """The lines under a heading of the report."""
    return said.partition(heading)[2].partition("\n\n")[0].splitlines()[1:]
