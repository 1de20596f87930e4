"""The HTML of a question, which carries its own style and script."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from importlib.resources import files
from string import ascii_uppercase

from lifedist._mathml import mathml

from .precision import Target

_MATHS_OR_CODE = re.compile(r"(\$[^$]+\$|`[^`]+`)")

# JupyterLab keeps Enter in a box from submitting its form.
_ON_ENTER = (
    "if (event.key === 'Enter') { event.preventDefault(); this.form.requestSubmit(); }"
)
# A verdict is about the number that was checked, and not the one being typed.
_ON_INPUT = "for (const r of this.form.querySelectorAll('.ld-remark')) r.hidden = true"


@dataclass(frozen=True)
class Reply:
    """An answer that a reader may give, and what to say to it."""

    answer: str | float
    reason: str
    right: bool = False
    target: Target | None = None


def choice_html(
    heading: str, question: str, replies: Sequence[Reply], is_prediction: bool
) -> str:
    """A button for each choice.

    Radio buttons would mark every choice that the arrow keys pass over.
    """
    buttons, remarks = [], []
    for letter, reply in zip(ascii_uppercase, replies, strict=False):
        buttons.append(
            f'<button type="submit" value="{letter}" aria-pressed="false">'
            f"<b>{letter}</b><span>{_prose(str(reply.answer))}</span></button>"
        )
        verdict = f"{letter} is right." if reply.right else f"Not {letter}."
        kind = "ld-right" if reply.right else "ld-wrong"
        remarks.append(_remark(kind, verdict, reply.reason, value=letter))
    controls = f'<div class="ld-choices">{"".join(buttons)}</div>'
    return _form(heading, question, controls, remarks, is_prediction)


def number_html(
    heading: str, question: str, replies: Sequence[Reply], is_prediction: bool
) -> str:
    """A box for a number. The first of the replies is the right one."""
    remarks = []
    for reply in replies:
        assert reply.target is not None
        low, high = reply.target.low, reply.target.high
        data = {"value": reply.answer, "low": low, "high": high}
        if reply.right:
            stated = f"The answer is {reply.target.shown}."
            reason = f"{stated} {reply.reason}"
            remarks.append(_remark("ld-right", "Right.", reason, **data))
            remarks.append(_remark("ld-shown", stated, reply.reason))
        else:
            remarks.append(_remark("ld-wrong", "No.", reply.reason, **data))
    advice = "such as 0.25 or 1/4, in the unit of the question."
    remarks += [
        _remark("ld-wrong ld-other", "No.", "Try again, or show the answer."),
        _remark("ld-unread", "Type a number,", advice),
    ]
    controls = (
        '<div class="ld-entry"><label>Your answer '
        '<input type="text" size="9" autocomplete="off" autocapitalize="off" '
        f'spellcheck="false" onkeydown="{_ON_ENTER}" oninput="{_ON_INPUT}"></label>'
        '<button type="submit">Check</button>'
        '<button type="submit" value="show">Show the answer</button></div>'
    )
    return _form(heading, question, controls, remarks, is_prediction)


def _form(
    heading: str,
    question: str,
    controls: str,
    remarks: Sequence[str],
    is_prediction: bool,
) -> str:
    # A handler, unlike a script element, still works when JupyterLab moves an output.
    # Left alone, JupyterLab would take Enter and the digits as its own shortcuts.
    return (
        f'<form class="ld-check" onsubmit="{escape(_asset("marking.js"))}" '
        f"data-lm-suppress-shortcuts{' data-prediction' if is_prediction else ''}>"
        f"<style>{_asset('question.css')}</style>"
        f'<fieldset><legend><b class="ld-heading">{escape(heading)}</b> '
        f"{_prose(question)}</legend>{controls}</fieldset>"
        f'<div role="status">{"".join(remarks)}</div>'
        "<noscript>Marking needs JavaScript.</noscript></form>"
    )


def _remark(kind: str, verdict: str, reason: str, **data: str | float) -> str:
    attributes = "".join(f' data-{name}="{value}"' for name, value in data.items())
    return (
        f'<div class="ld-remark {kind}"{attributes} hidden>'
        f"<b>{verdict}</b> {_prose(reason)}</div>"
    )


def _prose(text: str) -> str:
    """Escape the text, and mark up its maths and its code."""
    parts = []
    for position, part in enumerate(_MATHS_OR_CODE.split(text)):
        if position % 2 == 0:
            parts.append(escape(part))
        elif part.startswith("$"):
            parts.append(mathml(part[1:-1]))
        else:
            parts.append(f"<code>{escape(part[1:-1])}</code>")
    return "".join(parts)


@functools.cache
def _asset(name: str) -> str:
    return (files(__package__) / name).read_text(encoding="utf-8")
