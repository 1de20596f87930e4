"""The marking pages and the class's summary."""

import re

import nbformat
import pandas as pd
from bs4 import BeautifulSoup

from lifedist.coursework import manuscripts, personalise
from tools.coursework import pages, reports, similarity, submissions
from tools.coursework.grading import Result
from tools.coursework.marks import Finding, Marks, Trial

NAME = "linear-failure-rate"
HOSTILE = '</pre><script>alert(1)</script><img src="x" onerror="alert(1)">![a](b.png)'
PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="  # noqa: E501


def test_a_students_text_and_outputs_stay_inert(pumps, tmp_path):
    notebook = pumps.filled({}, identifier=HOSTILE, written=HOSTILE)
    shown = [
        {"text/html": HOSTILE, "text/plain": "a table"},
        {
            "image/svg+xml": f"<svg>{HOSTILE}</svg>",
            "application/javascript": "alert(1)",
        },
        {"image/png": f'">{HOSTILE}'},
        {"image/png": PIXEL},
        {"text/html": f"<table onerror=1><tr><td colspan='{HOSTILE}'>{HOSTILE}"},
        {"text/markdown": f"[a](b) <http://example.org> {HOSTILE}"},
        {"text/latex": rf"$\href{{b}}{{a}} \text{{{HOSTILE}}}$"},
    ]
    outputs = [nbformat.v4.new_output("display_data", data) for data in shown]
    outputs += [nbformat.v4.new_output("stream", text=f"\x1b[31m{HOSTILE}")]
    notebook.cells.insert(
        -1, nbformat.v4.new_code_cell(f"# {HOSTILE}", outputs=outputs)
    )
    nbformat.write(notebook, tmp_path / "work.ipynb")
    (one,) = submissions.collect(tmp_path, NAME)
    trial = Trial({0: Finding("a", 0, HOSTILE)}, {"safe_age": HOSTILE})
    marks = Marks({"pumps": {"": trial}}, {"pumps": {"safe_age": "75.31"}})
    results, assignment = [Result(one, marks)], pumps.assignment

    marking = pages.marking(assignment.written[-1], results, assignment)
    (tmp_path / "out").mkdir()
    reports.write(
        reports.recorded(results, assignment), results, assignment, tmp_path / "out"
    )
    summary = (tmp_path / "out/summary.html").read_text("utf-8")
    for page, pictures in (marking, [f"data:image/png;base64,{PIXEL}"]), (summary, []):
        soup = BeautifulSoup(page, "html.parser")
        assert not soup.select("script, svg, a, iframe, [onerror], [href]")
        assert [image["src"] for image in soup.select("img")] == pictures
        assert HOSTILE in soup.text
        assert "default-src 'none'" in soup.select_one("meta[http-equiv]")["content"]
    text = BeautifulSoup(marking, "html.parser").text
    order = ["The company wants", "Model answer", "Row 2", "a table", "75.31", "rho = "]
    assert sorted(order, key=text.index) == order


def test_a_rubric_is_readable_without_mathjax(course):
    for question in course.assignment.written:
        page = pages.marking(question, [], course.assignment)
        assert not re.search(r"\$|\\[a-z]|\*\*", page.partition("<body>")[2])


def marking_page(course, folder, notebook, marks=None):
    nbformat.write(notebook, folder / "work.ipynb")
    (one,) = submissions.collect(folder, course.name)
    results = [Result(one, marks or Marks())]
    page = pages.marking(course.assignment.written[-1], results, course.assignment)
    return BeautifulSoup(page, "html.parser").select_one("article")


def test_a_students_maths_and_tables_are_typeset(pumps, tmp_path):
    answer = r"""# Row 9
So 2*x**2 + 3*y**2, for $5 or $6, and $a < \frac{1}{2}$, $\nonsense x$ and $\frac{$.

$$\begin{aligned} a &= b \\ c &= d \end{aligned}$$

| n | power |
|---|---|
| 5 | $\sqrt{2}$ |
"""
    notebook = pumps.filled({}, written=answer)
    shown = [
        {"text/html": pd.DataFrame({"age": [75]}).to_html()},
        {"text/latex": "$x^3$"},
    ]
    outputs = [nbformat.v4.new_output("display_data", data) for data in shown]
    notebook.cells.insert(-1, nbformat.v4.new_code_cell("table", outputs=outputs))
    article = marking_page(pumps, tmp_path, notebook)
    assert "2*x**2 + 3*y**2, for $5 or $6" in article.select("div > p")[1].text
    assert article.select_one("math").text == "a<12"
    assert [code.text for code in article.select("code")] == [r"\nonsense x", r"\frac{"]
    assert [row.text for row in article.select("mtr")] == ["a=b", "c=d"]
    assert [cell.text for cell in article.select("td")] == ["5", "2", "75"]
    assert article.select("td msqrt") and article.select(".output msup")
    assert len(article.select("h1, h2")) == 1


def test_a_manuscripts_corrections_are_formulas(courses, tmp_path):
    course = courses("sixth-paper")
    for student in range(8):
        paper = personalise(course.name, student, "autumn").manuscript
        notes = manuscripts.corrections(paper)
        marks = Marks(right={"verdicts": notes})
        article = marking_page(course, tmp_path, course.filled({}), marks)
        assert len(article.select("td math")) == len(notes) >= 6


def test_the_summary_counts_each_student_once(group):
    group.hand_in("a_101_1_w.ipynb", "a_101_2_w.ipynb", "b_LATE_102_3_w.ipynb")
    page = BeautifulSoup((group.out / "summary.html").read_bytes(), "html.parser")
    totals, students, questions, failed = (
        [[cell.text for cell in row.select("td")] for row in table.select("tr")[1:]]
        for table in page.select("table")[:4]
    )
    assert totals == [["39", "39", "39", "39", "40"]]
    assert (len(students), questions[0][3], failed[0][2]) == (2, "2", "2")
    assert [flag.text for flag in page.select(".flag")] == ["Duplicate (2)", "Late (1)"]


def test_a_disguised_copy_is_listed_and_independent_work_is_not(course, tmp_path):
    disguised = {
        question: re.sub(r"\b(times|n|rng|x)\b", r"my_\1", code).replace(" = ", "=")
        + "\n# My own work"
        for question, code in course.right.items()
    }
    question, code = min(course.right.items(), key=lambda pair: len(pair[1]))
    for number, answers in enumerate(
        [course.right, disguised, {}, {}, {question: code}, {question: code}]
    ):
        course.save(tmp_path / f"{number}.ipynb", answers)
    nbformat.write(course.assignment.solutions, tmp_path / "independent.ipynb")
    found = submissions.collect(tmp_path, course.name)
    assert [pair[:2] for pair in similarity.pairs(found, course.assignment)] == [(0, 1)]
