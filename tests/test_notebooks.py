"""What nbval cannot see: it passes a notebook with no outputs, and knows nothing of the book."""

import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
NOTEBOOKS = sorted((ROOT / "book").glob("*.ipynb"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def cells(path, kind):
    found = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell for cell in found if cell["cell_type"] == kind]


def test_every_page_is_in_the_contents():
    listed = set(re.findall(r"(?:file|root): (\S+)", (ROOT / "_toc.yml").read_text()))
    pages = [*NOTEBOOKS, *(ROOT / "book").glob("*.md"), *(ROOT / "book/reference").glob("*.md")]
    assert {page.relative_to(ROOT).with_suffix("").as_posix() for page in pages} == listed


@each_notebook
def test_outputs_are_stored_from_one_clean_run(path):
    code = cells(path, "code")
    counts = [cell["execution_count"] for cell in code]
    assert counts == list(range(1, len(code) + 1)), "run `make refresh`"
    assert any(cell["outputs"] for cell in code), "run `make refresh`"
    for output in (output for cell in code for output in cell["outputs"]):
        assert output["output_type"] != "error"
        assert output.get("name") != "stderr"


@each_notebook
def test_no_cell_is_excused_from_the_comparison(path):
    for cell in cells(path, "code"):
        marks = "".join(cell["source"] + cell["metadata"].get("tags", [])).lower()
        assert "nbval" not in marks
        assert "raises-exception" not in marks


@each_notebook
def test_slider_frames_are_not_stored(path):
    assert "calcs-sliders" not in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "path", [p for p in NOTEBOOKS if p.stem != "scorecard"], ids=lambda p: p.stem
)
def test_a_chapter_opens_with_what_the_reader_will_be_able_to_do(path):
    assert "After this chapter you can" in str(cells(path, "markdown")[:2])
