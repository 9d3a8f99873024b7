r"""Sphinx extension: lets an equation of several lines carry a source's number in `\tag`.

Sphinx puts such an equation in a `split` environment, where MathJax refuses a tag.
"""

from docutils import nodes
from sphinx.application import Sphinx


def unwrap(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for block in doctree.findall(nodes.math_block):
        if r"\tag" in block.astext() and not block.get("nowrap"):
            block["nowrap"] = True
            block.children = [nodes.Text(rf"\[{block.astext()}\]")]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-resolved", unwrap)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
