"""Fold a proof that has the class `dropdown`, and head a `sketch` as one."""

from docutils import nodes
from sphinx.application import Sphinx

OPEN = '<details class="ld-proof"><summary>Show the {}</summary>'


def fold_proofs(app: Sphinx, doctree: nodes.document) -> None:
    for proof in list(doctree.findall(nodes.admonition)):
        if "proof" not in proof["classes"]:
            continue
        # Every proof on a page would have the same id.
        proof["ids"] = []
        is_sketch = "sketch" in proof["classes"]
        if is_sketch:
            first = next(proof.findall(nodes.Text))
            heading = first.replace("Proof.", "Sketch of a proof.", 1)
            first.parent.replace(first, nodes.Text(heading))
        if "dropdown" in proof["classes"]:
            proof["classes"].remove("dropdown")
            place = proof.parent.index(proof)
            proof.parent.insert(place + 1, nodes.raw("", "</details>", format="html"))
            opening = OPEN.format("sketch" if is_sketch else "proof")
            proof.parent.insert(place, nodes.raw("", opening, format="html"))


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", fold_proofs)
