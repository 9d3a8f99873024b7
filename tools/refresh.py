"""Run notebooks and store their outputs: `python tools/refresh.py [NOTEBOOK ...]`.

With no argument it runs every notebook of the book. Nothing that changes from run to run is kept.
"""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

BOOK = Path(__file__).resolve().parent.parent / "book"
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
WIDGET = "application/vnd.jupyter.widget-view+json"


def fold_solutions(notebook: nbformat.NotebookNode) -> None:
    """Collapse the cells of each solution in JupyterLab, as the book's pages do."""
    inside = False
    for cell in notebook.cells:
        is_prose = cell.cell_type == "markdown"
        if is_prose and "{solution-start}" in cell.source:
            inside = True
        if inside and is_prose:
            cell.metadata["jupyter"] = {"source_hidden": True}
        elif inside:
            cell.metadata["jupyter"] = {"source_hidden": True, "outputs_hidden": True}
        if is_prose and "{solution-end}" in cell.source:
            inside = False


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=600,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
    ).execute(cwd=str(path.parent))
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    notebook.nbformat_minor = 5
    for position, cell in enumerate(notebook.cells):
        cell.id = f"cell-{position}"
        cell.metadata = {"tags": cell.metadata.tags} if cell.metadata.get("tags") else {}
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET, None)
    fold_solutions(notebook)
    nbformat.write(nbformat.from_dict(notebook), path)


def draw_cover() -> None:
    """Store the picture of the landing page and the README, which comes from the deep beam."""
    sys.path.insert(0, str(BOOK))
    from support.walls import beam_figures

    beam_figures.cover().savefig(BOOK / "_static/deep-beam.png", metadata={"Software": None})


if __name__ == "__main__":
    for name in sys.argv[1:] or sorted(BOOK.glob("*.ipynb")):
        print(name, flush=True)
        refresh(Path(name).resolve())
        if Path(name).stem == "walls":
            draw_cover()
