"""The upload button, in JupyterLab."""

import nbformat
from playwright.sync_api import expect

# Two columns could be the time, and a name looks like markup.
AMBIGUOUS = """Prüfstand 2
first;<b>second</b>;state
1;112,5;F
5;340;S
9;87,25;F
4;150;F
""".encode("cp1252")
CELL = "from lifedist import display as show\nshow.upload()"
ANSWER = "How long do they last?"


def choose(notebook, path, content):
    path.write_bytes(content)
    with notebook.page.expect_file_chooser() as chooser:
        notebook.page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files(path)


def test_a_file_gets_a_message_then_a_report_that_never_goes_stale(lab, tmp_path):
    document = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)])
    document.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(document, lab.root / "upload.ipynb")
    with lab.open("upload.ipynb") as notebook:
        notebook.run_all()
        assert notebook.errors() == []
        widget = notebook.cell("show.upload()").locator(".ld-upload")
        expect(widget).to_contain_text("10 MiB")
        choose(notebook, tmp_path / "pumps.csv", AMBIGUOUS)
        expect(widget.get_by_role("alert")).to_contain_text("No report")

        expect(widget.get_by_role("alert")).not_to_contain_text("time=")
        reading = widget.locator(".widget-hbox", has_text="<b>second</b>").first
        reading.get_by_role("button", name="Choose", exact=True).click()
        answer = widget.get_by_role("heading", name=ANSWER)
        expect(answer).to_be_visible()
        expect(
            widget.get_by_role("cell", name="<b>second</b>", exact=True)
        ).to_be_visible()
        expect(widget.get_by_role("img").first).to_be_visible()

        expect(widget.get_by_role("link")).to_have_css(
            "text-decoration-line", "underline"
        )
        with notebook.page.expect_download() as saved:
            widget.get_by_role("link", name="Save this report").click()
        page = saved.value.path().read_text(encoding="utf-8")
        assert "<h1>pumps.csv</h1>" in page
        assert "&lt;b&gt;second&lt;/b&gt;" in page

        with notebook.page.expect_file_chooser() as chooser:
            widget.get_by_role("button", name="Choose a file").click()
        chooser.value.set_files(tmp_path / "pumps.csv")  # the same file starts afresh
        expect(widget.get_by_role("alert")).to_contain_text("No report")
        widget.get_by_label("time", exact=True).select_option(label="<b>second</b>")
        expect(answer).to_be_visible()
        choose(notebook, tmp_path / "second.csv", b"hours\n5\n7\n12\n")
        expect(widget.get_by_role("cell", name="hours").first).to_be_visible()
        choose(notebook, tmp_path / "large.csv", b"5\n" * 6_000_000)
        expect(widget.get_by_role("status")).to_contain_text("over 10 MiB")

        # The button must work for the next file, once Jupyter has connected again.
        notebook.page.wait_for_function(
            "window.jupyterapp.shell.currentWidget.sessionContext.session.kernel"
            ".connectionStatus === 'connected'"
        )
        notebook.page.wait_for_timeout(1000)  # it then restores the widgets
        expect(answer).to_be_hidden()
        choose(notebook, tmp_path / "third.csv", b"days\n5\n7\n12\n")
        expect(widget.get_by_role("cell", name="days").first).to_be_visible()
