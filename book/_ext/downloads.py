"""Sphinx extension: offers each notebook for download, and an archive of all that they import."""

from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

ARCHIVE = "plate-calcs.zip"
_CONTENTS = (
    "LICENSE",
    "README.md",
    "pyproject.toml",
    "requirements.txt",
    "calcs/**/*",
    "book/*.ipynb",
    "book/support/**/*",
)
_INSTRUCTIONS = "book/index.html#run-the-notebooks"


def add_note(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Put the links under the title of a notebook's page."""
    if not str(app.env.doc2path(docname)).endswith(".ipynb"):
        return
    here = app.builder.get_target_uri(docname)
    notebook = relative_uri(here, f"_sources/{docname}.ipynb")
    archive = relative_uri(here, ARCHIVE)
    page, anchor = _INSTRUCTIONS.split("#")
    note = (
        f'<p class="run-it"><a href="{notebook}" download>Download this notebook</a>. To run, it '
        "needs Python with the <code>calcs</code> package. A chapter also needs the "
        "<code>support</code> folder beside it. "
        f'<a href="{archive}" download>One archive</a> holds them all: see '
        f'<a href="{relative_uri(here, page)}#{anchor}">how to start</a>.</p>'
    )
    title = next(doctree.findall(nodes.title))
    title.parent.insert(title.parent.index(title) + 1, nodes.raw("", note, format="html"))


def write_archive(app: Sphinx, error: Exception | None) -> None:
    root = Path(app.srcdir)
    with ZipFile(Path(app.outdir) / ARCHIVE, "w", ZIP_DEFLATED) as archive:
        for path in sorted(path for pattern in _CONTENTS for path in root.glob(pattern)):
            name = path.relative_to(root)
            is_cache = any(part.startswith((".", "__pycache__")) for part in name.parts)
            if path.is_file() and not is_cache:
                archive.write(path, "plate-calcs" / name)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-resolved", add_note)
    app.connect("build-finished", write_archive)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
