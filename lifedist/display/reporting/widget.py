"""Upload a file, choose its columns, and get the report."""

import ast
import io
import os
import re
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from lifedist.data.reading import column_names, read_lifetimes
from lifedist.data.reading.questions import Question
from lifedist.data.reading.reader import COLUMN_ARGUMENTS, GRID_ARGUMENTS
from lifedist.display.downloads import download
from lifedist.display.explorer.dispatch import STATIC_VARIABLE
from lifedist.display.reporting.page import report

# Each control stands for the argument of ``read_lifetimes`` with the same name.
_USUAL = ("time", "event", "censored", "group", "count")
_TEXTS = {
    "failed": "such as 2, or ['wear', 'leak']",
    "left_censored": "a code for found failed",
    "until": "such as 2024-06-30",
    "header": "the number of its row",
    "unit": "such as hours",
    "decimal": ". or ,",
    "separator": "such as ;",
    "sheet": "the name of a sheet",
    "encoding": "such as cp1250",
}
_LIMIT = "<p>The file must be under 10 MiB, which is all that Jupyter lets through.</p>"
_WAITING = """<p role="status">Waiting for the file. If it is over 10 MiB it will never
arrive: choose a gzipped copy, or put the file beside the notebook
and call <code>show.report("name.csv")</code>.</p>"""
_IF_NONE = "<p>If none of these is right, use the menus and the settings above.</p>"
# A widget gets none of the styles that Jupyter gives to a cell's output.
_STYLE = """<style>.ld-upload th, .ld-upload td { padding: 0 0.6em; text-align: left }
.ld-upload a { color: var(--jp-content-link-color); text-decoration: underline }
</style>"""
_NO_FILE = "no file yet"
_PLAIN = "mathjax_ignore tex2jax_ignore"  # so that a $ in the user's text is not maths
_ARGUMENT = re.compile(r"\b([a-z_]+)=")


class Upload:
    """The controls, and the report or the message that they lead to."""

    def __init__(self) -> None:
        self.columns = {n: widgets.Dropdown(description=n) for n in COLUMN_ARGUMENTS}
        self.texts = {
            name: widgets.Text(
                description=name, placeholder=hint, continuous_update=False
            )
            for name, hint in _TEXTS.items()
        }
        self.dayfirst = widgets.Dropdown(
            description="dayfirst",
            options=[("(automatic)", ()), ("True", (True,)), ("False", (False,))],
        )
        self.ignore = widgets.SelectMultiple(description="ignore")
        self.result = widgets.HTML()
        self.choices = widgets.VBox()
        self._button = widgets.Box()
        self._new_button()
        self._busy = False
        self._answers: dict[str, Any] = {}
        self._upload: tuple[str, bytes] | None = None
        self._offer([])

        menus = [*self.columns.values(), self.dayfirst, self.ignore]
        for control in [*menus, *self.texts.values()]:
            control.observe(self._setting_changed, "value")
        usual = [self.columns[name] for name in _USUAL]
        others = [c for c in [*menus, *self.texts.values()] if c not in usual]
        wrap = widgets.Layout(flex_flow="row wrap")
        self.more = widgets.Accordion(
            [widgets.Box(others, layout=wrap)], selected_index=None
        )
        self.more.set_title(0, "Settings for an ambiguous file")

        limit = widgets.HTML(_STYLE + _LIMIT)
        top = [self._button, limit, widgets.Box(usual, layout=wrap)]
        self.box = widgets.VBox([*top, self.more, self.result, self.choices])
        self.box.add_class("ld-upload")

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        view = {"version_major": 2, "version_minor": 0, "model_id": self.box.model_id}
        text = "An upload button, when this cell is run."
        return {"text/plain": text, "application/vnd.jupyter.widget-view+json": view}

    def _offer(self, names: list[str | int]) -> None:
        """List these columns, and keep each choice that is still among them."""
        listed = [(n if isinstance(n, str) else f"column {n + 1}", n) for n in names]
        if listed != list(self.ignore.options):
            self.ignore.options = listed
        for role, control in self.columns.items():
            # Values are tuples, since a drop-down cannot tell None or False from 0.
            none = [] if role == "time" else [("(none)", ("", False))]
            named = [(label, (name,)) for label, name in listed]
            options = (("(automatic)", ()), *none, *named)
            if options != control.options:
                chosen, control.options = control.value, options
                control.value = chosen if chosen in dict(options).values() else ()

    def _new_button(self) -> None:
        """Each file gets its own button, since one that is too large jams it for good.

        Such a file never reaches the kernel. But the browser empties ``error`` whenever
        a file is chosen, and a link sends that news on ahead.
        """
        self.file = widgets.FileUpload(description="Choose a file", error=_NO_FILE)
        self.file.observe(self._file_arrived, "value")
        self._news = widgets.Text(_NO_FILE)
        self._news.observe(self._file_chosen, "value")
        widgets.jsdlink((self.file, "error"), (self._news, "value"))
        self._button.children = [self.file]

    def _file_chosen(self, change: Any) -> None:
        if change.owner is self._news:
            self._new_button()
            self._upload, self.result.value, self.choices.children = None, _WAITING, []

    def _file_arrived(self, change: Any) -> None:
        if change.owner is self.file:
            self._new_button()
        change.owner.close()
        self._busy = True  # what suited the last file must not be applied to this one
        for text in self.texts.values():
            text.value = ""
        for menu in [*self.columns.values(), self.dayfirst, self.ignore]:
            menu.value = ()
        self._busy, self._upload = False, _name_and_content(change.new)
        self._answer({})

    def _setting_changed(self, change: Any) -> None:
        """A setting overrules what a click gave for the same argument."""
        if not self._busy:
            others = self._answers.copy()
            others.pop(change.owner.description, None)
            self._answer(others)

    def _answer(self, answers: dict[str, Any], _: object = None) -> None:
        """Read the file with the settings and these answers, and show what follows."""
        self._answers = answers
        if self._upload is None:
            return
        self._busy, self.result.value = True, '<p role="status">Working…</p>'
        self.choices.children, choices = [], []
        try:
            self.result.value = self._analysed(*self._upload)
        except Question as question:
            choices = [
                self._choice(reading.label, answers | reading.arguments)
                for reading in question.readings
            ]
            if choices:
                self._alert(question.text)
                choices.append(widgets.HTML(_IF_NONE))
            else:
                self._alert(f"{question.text}\n{question.otherwise}".strip())
                self.more.selected_index = 0
        except Exception as error:  # a widget would hide it in a log
            kind = "" if isinstance(error, ValueError) else f"{type(error).__name__}: "
            self._alert(kind + str(error))
            if set(_ARGUMENT.findall(str(error))) - set(_USUAL):
                self.more.selected_index = 0
        finally:
            self._busy = False
        if answers:
            choices.append(self._choice("Take back my answers", {}))
        self.choices.children = choices

    def _choice(self, label: str, answers: dict[str, Any]) -> widgets.HBox:
        """A button beside its label, which is too long for the button to hold."""
        button = widgets.Button(description="Choose", tooltip=label)
        button.layout.flex = "0 0 6em"
        button.on_click(partial(self._answer, answers))
        text = f'<span class="{_PLAIN}">{escape(label)}</span>'
        return widgets.HBox([button, widgets.HTML(text)])

    def _alert(self, message: str) -> None:
        self.result.value = (
            f'<p role="alert" class="{_PLAIN}" style="white-space: pre-line">'
            f"<strong>No report.</strong> {escape(_for_menus(message))}</p>"
        )

    def _analysed(self, name: str, content: bytes) -> str:
        source = io.BytesIO(content)
        source.name = name
        given = {
            k: _typed(k, text.value) for k, text in self.texts.items() if text.value
        }
        given |= self._answers
        names: list[str | int] = []
        try:
            grid = {key: given[key] for key in GRID_ARGUMENTS if key in given}
            names = column_names(source, **grid)
        finally:
            self._offer(names)
        for argument, menu in (self.columns | {"dayfirst": self.dayfirst}).items():
            if menu.value:
                given.setdefault(argument, menu.value[-1])
        given.setdefault("ignore", self.ignore.value)
        found = report(read_lifetimes(source, **given), title=name, rng=0)
        link = download("report.html", found.to_html(), "Save this report")
        heading = f'<span class="{_PLAIN}">{escape(name)}</span>'
        return f"<p>{heading}: {link._repr_html_()}</p>{found._repr_html_()}"


def _name_and_content(value: Any) -> tuple[str, bytes] | None:
    """The uploaded file, which ipywidgets 7 keeps in a dict and 8 in a tuple."""
    if not value:
        return None
    if isinstance(value, dict):
        name, file = list(value.items())[-1]
        return name, bytes(file["content"])
    return value[-1]["name"], bytes(value[-1]["content"])


def _typed(argument: str, text: str) -> Any:
    """Take a value as a message writes it, or as plain text."""
    if argument == "header" or text[0] in "['":
        try:
            return ast.literal_eval(text)
        except (ValueError, SyntaxError):
            pass
    return text


def _for_menus(message: str) -> str:
    """Messages count columns from 0, and the menus from 1."""
    position = rf"\b(?:{'|'.join(COLUMN_ARGUMENTS)}|ignore)=(\d+)"
    return re.sub(
        position, lambda m: f"{m[0]} (“column {int(m[1]) + 1}” in the menu)", message
    )


class _Notice:
    """What a page with no kernel shows in place of the controls."""

    def __repr__(self) -> str:
        return "Run this chapter as a notebook, and an upload button appears here."

    def _repr_html_(self) -> str:
        return f'<p class="ld-table"><em>{self!r}</em></p>'


def upload() -> Upload | _Notice:
    """Show an upload button that runs ``report`` on the reader's own file.

    The file goes to the notebook's kernel, which in Binder is a remote machine. It
    must be under 10 MiB.
    """
    # A widget that merely exists makes the built page fetch scripts from other hosts.
    return _Notice() if os.environ.get(STATIC_VARIABLE) == "1" else Upload()
