"""In a build of only some chapters, show references to the others as plain text."""

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx


def unlink_omitted(app: Sphinx, doctree: nodes.document) -> None:
    omitted = {label.lower() for label in app.config.omitted_labels}
    for reference in list(doctree.findall(addnodes.pending_xref)):
        target = reference.get("reftarget", "").rpartition("#")[2]
        # The glossary's terms have no labels, and its page is seldom in a draft.
        is_term = bool(omitted) and reference["reftype"] == "term"
        if is_term or target.lower() in omitted:
            reference.replace_self(nodes.inline(text=reference.astext() or target))


def setup(app: Sphinx) -> None:
    app.add_config_value("omitted_labels", [], "env")
    app.connect("doctree-read", unlink_omitted)
