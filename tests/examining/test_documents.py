"""Every problem is solved, the marks add up, and the answers reach only the markers."""

import re

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from tools.contents import pages
from tools.examining import book, printing, sources
from tools.examining.writing import write_all

QUIZ = """\
# Quiz [5 marks]

```python
third = 1 / 3
```

## 1. Thirds [5 marks]

**(a)** Is λ < 1 for $x < <<3 * third:.0f>>$? [2 marks]

:::{answer}
Secretly <<third:.3f>>, as

$$
a > b
$$

- [2] Right.
:::

**(b)** Why? [3 marks]

:::{answer}
Secretly so.

- [1] One thing.
- [2] Another.
:::
"""


@pytest.fixture
def quiz(tmp_path):
    path = tmp_path / "quiz.md"
    path.write_text(QUIZ, encoding="utf-8")
    return path


@pytest.fixture
def no_browser(monkeypatch):
    monkeypatch.setattr(printing, "find_chromium", lambda: None)


def test_every_problem_has_one_solution_on_its_chapters_sheet(loaded):
    for page in pages():
        labels = re.findall(r"^:label: (prob-.+)", page.text, re.M)
        sheet = sources.FOLDER / f"problems-{page.name}.md"
        text = sheet.read_text(encoding="utf-8") if sheet.exists() else ""
        solved = re.findall(
            r"^## (\S+) \[\d+ marks\]\n\n:::\{answer\}\n[^-]", text, re.M
        )
        assert solved == labels, f"{sheet} needs a solution for each of {labels}"
        for label in labels:
            statement = book.with_references(book.problems()[label][1])
            assert statement in loaded[sheet.stem].text


def test_no_decimal_of_an_answer_is_typed():
    levels_and_points = {"0.05", "0.95", "1.645", "1.92", "1.96", "3.84", "0.99"}
    for path in sources.paths():
        for answer in sources.ANSWER.findall(path.read_text(encoding="utf-8")):
            typed = re.findall(r"\d+\.\d\d+", sources.VALUE.sub("", answer))
            assert set(typed) <= levels_and_points, path


def test_the_shares_of_a_line_add_up_to_its_marks(loaded):
    for source in loaded.values():
        for marks, line in re.findall(
            r"^- \[(\d+)\] (.*(?:\n  .*)*)", source.text, re.M
        ):
            shares = list(map(int, re.findall(r"\s\((\d)\)", line)))
            if shares and not re.search(r"\bEach\b", line):
                assert sum(shares) == int(marks), line


def test_each_exam_is_four_questions_of_twenty_marks(loaded):
    for name in "exam-a", "exam-b":
        worth = re.findall(r"^#.*\[(\d+) marks\]$", loaded[name].text, re.M)
        assert worth == ["80", "20", "20", "20", "20"]


def test_what_students_get_has_no_answer(loaded):
    for name, source in loaded.items():
        documents = source.documents()
        for answer in sources.ANSWER.findall(source.text):
            longest = max(answer.splitlines(), key=len)
            assert longest not in documents[f"students/{name}"]
            assert longest in documents[f"markers/{name}-scheme"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("- [1]", "- [2]", r"\(b\).* add up to 4"),
        ("- [2] Right.", "", r"\(a\).* add up to 0"),
        ("Thirds [5", "Thirds [6", "Thirds.* add up to 5"),
        ("Quiz [5", "Quiz [4", "Quiz.* add up to 5"),
        ("Right.\n:::", "Right.", "must open with"),
        (":::{answer}\nSecretly so", ":::{anwser}\nSecretly so", "must open with"),
        ("<<third", "<<fourth", "'fourth' is not defined"),
        ("1. Thirds", "prob-missing", "no problem prob-missing"),
        ("Why?", "Use {eq}`eq-missing`.", "no label eq-missing"),
    ],
)
def test_a_faulty_source_is_refused(quiz, old, new, cause):
    quiz.write_text(QUIZ.replace(old, new), encoding="utf-8")
    with pytest.raises(ValueError, match=rf"quiz\.md.*{cause}"):
        sources.load(quiz)


def test_with_no_browser_the_text_is_written_and_edits_are_kept(quiz, no_browser):
    def write():
        return "\n".join(write_all(quiz.parent, [quiz]))

    paper = quiz.parent / "students/quiz.md"
    scheme = quiz.parent / "markers/quiz-scheme.md"
    assert "PDFs were not printed (no Chromium" in write()
    assert "Secretly 0.333" in scheme.read_text(encoding="utf-8")
    edited = paper.read_text(encoding="utf-8").replace("Why?", "How?")
    paper.write_text(edited, encoding="utf-8")
    scheme.with_suffix(".pdf").write_text("old")
    quiz.write_text(QUIZ.replace("1 / 3", "2 / 3"), encoding="utf-8")
    assert f"Kept {paper}" in write()
    assert paper.read_text(encoding="utf-8") == edited
    assert "Secretly 0.667" in scheme.read_text(encoding="utf-8")
    assert not scheme.with_suffix(".pdf").exists()


@pytest.mark.slow
def test_a_browser_that_will_not_start_is_reported(quiz, monkeypatch):
    monkeypatch.setenv("CHROMIUM", str(quiz.parent / "absent"))
    assert "PDFs were not printed" in list(write_all(quiz.parent, [quiz]))[-1]


@pytest.mark.slow
def test_all_is_printed_and_then_only_what_has_changed(tmp_path, chromium_path):
    list(write_all(tmp_path))
    files = sorted(tmp_path.glob("*/*.md"))
    assert len(files) > len(sources.paths())
    for file in files:
        soup = BeautifulSoup(printing.as_html(file.read_text("utf-8")), "html.parser")
        assert not re.search(r"\$|`|<<|:::|\*\*|\n>", soup.text), file
        first = PdfReader(file.with_suffix(".pdf")).pages[0].extract_text()
        assert first.strip() and "\\" not in first, file

    paper = tmp_path / "students/exam-a.md"
    paper.write_text("# Resit\n\nFind $x$.", encoding="utf-8")
    printed = [line for line in write_all(tmp_path) if line.endswith(".pdf")]
    assert printed == [f"Wrote {paper.with_suffix('.pdf')}"]
    assert "Resit" in PdfReader(paper.with_suffix(".pdf")).pages[0].extract_text()

    paper.write_text(r"Find $\nosuch x$.", encoding="utf-8")
    with pytest.raises(ValueError, match=r"exam-a\.md has a bad formula.*nosuch"):
        list(write_all(tmp_path))


@pytest.mark.slow
def test_the_numbers_of_references_are_the_sites(site):
    checked = set()
    for page in pages():
        text = (site / f"{page.file}.html").read_text(encoding="utf-8")
        links = re.findall(r'href="[^"]*#(?:equation-)?([\w-]+)"[^>]*>(.*?)</a>', text)
        for label, words in links:
            words = re.sub(r"<.*?>", "", words)
            if number := re.fullmatch(
                r"(\(|Theorem |Exercise |Fig\. )\d+\.\d+\)?", words
            ):
                assert book.names()[label] == words
                checked.add(number[1])
    assert len(checked) == 4


@pytest.mark.slow
def test_no_scheme_is_on_the_site(site, loaded):
    published = "\n".join(
        path.read_text(encoding="utf-8")
        for path in site.rglob("*")
        if path.suffix in {".html", ".md", ".ipynb", ".txt"}
    )
    assert not list(site.rglob("*-scheme.*"))
    for source in loaded.values():
        for award in re.findall(r"^- (\[\d+\] [\w ]{20,})", source.text, re.M)[:1]:
            assert award not in published
