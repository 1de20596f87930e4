"""Maths for the HTML output of a cell, where Colab does not typeset TeX."""

from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

# TeX can ask for links and styles, which a formula in a page has no need of.
_NOT_MATHS = {"href", "style", "class", "id"}


def mathml(tex: str, *, block: bool = False) -> str:
    """Return the formula as MathML, which browsers set by themselves.

    >>> mathml("x")
    '<math display="inline" alttext="x"><mrow><mi>x</mi></mrow></math>'
    """
    try:
        body = "".join(map(_html, convert_to_element(tex)))
    except Exception:  # The converter's errors have no class in common.
        body = f"<merror><mtext>{escape(tex)}</mtext></merror>"
    display = "block" if block else "inline"
    return f'<math display="{display}" alttext="{escape(tex)}">{body}</math>'


def _html(element: Element) -> str:
    # The converter's own writer would let \text{<b>} through as a tag.
    attributes = "".join(
        f' {name}="{escape(unescape(value))}"'
        for name, value in element.items()
        if name not in _NOT_MATHS
    )
    content = escape(unescape(element.text or "")) + "".join(map(_html, element))
    if element.tag == "mi" and len(content) > 1 and content.isalpha():
        # A function's name, which would run into its neighbours, as in "alogx".
        return f'<mo lspace="0.17em" rspace="0.17em">{content}</mo>'
    return f"<{element.tag}{attributes}>{content}</{element.tag}>"
