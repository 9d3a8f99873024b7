"""The links of the built book: to the source code, to downloads, and between pages."""

import json
import os
import re
import subprocess
import sys
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit
from zipfile import ZipFile

import pytest
from bs4 import BeautifulSoup

ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build/html"
PAGES = re.findall(r"(?:file|root): book/(\S+)", (ROOT / "_toc.yml").read_text())
NOTEBOOKS = [name for name in PAGES if (ROOT / "book" / f"{name}.ipynb").exists()]


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def built(name):
    return SITE / "book" / f"{name}.html"


def target(path, link):
    """The file that a link on a page leads to, and the anchor in it."""
    parts = urlsplit(link["href"])
    found = (path.parent / unquote(parts.path)).resolve() if parts.path else path
    return found, unquote(parts.fragment)


@cache
def anchors(path):
    return {element["id"] for element in parsed(path).select("[id]")}


@pytest.mark.parametrize("name", PAGES)
def test_every_link_within_the_book_arrives(name):
    broken = []
    for link in parsed(built(name)).select("article a[href]"):
        if urlsplit(link["href"]).scheme:
            continue
        file, anchor = target(built(name), link)
        if not file.is_file() or (anchor and anchor not in anchors(file)):
            broken.append(link["href"])
    assert broken == []


def test_every_function_and_class_links_to_its_own_source():
    api = built("reference/api")
    entries = parsed(api).select("dl.py.function > dt, dl.py.class > dt")
    assert len(entries) > 50
    for entry in entries:
        link = entry.select_one("a:has(.viewcode-link)")
        assert link, entry["id"]
        file, anchor = target(api, link)
        name = entry["id"].rpartition(".")[2]
        assert re.search(rf"(def|class) {name}\b", parsed(file).find(id=anchor).text), entry["id"]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_can_be_downloaded_and_says_what_it_needs(name):
    note = parsed(built(name)).select_one("p.run-it")
    notebook, archive = (target(built(name), link)[0] for link in note.select("a[download]"))
    ours = ROOT / "book" / f"{name}.ipynb"
    assert json.loads(notebook.read_bytes()) == json.loads(ours.read_bytes())
    assert f"plate-calcs/book/{name}.ipynb" in ZipFile(archive).namelist()
    assert "calcs" in note.text and "support" in note.text


def test_a_chapter_runs_from_the_archive_alone(tmp_path):
    ZipFile(SITE / "plate-calcs.zip").extractall(tmp_path)
    folder = tmp_path / "plate-calcs"
    cells = json.loads((folder / "book/conventions.ipynb").read_bytes())["cells"]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    script = "\n".join([*code, "print(calcs.__file__)"])
    ran = subprocess.run(
        [sys.executable, "-c", script],
        cwd=folder / "book",
        env=os.environ | {"PYTHONPATH": str(folder)},
        capture_output=True,
        text=True,
    )
    assert ran.returncode == 0, ran.stderr
    assert Path(ran.stdout.splitlines()[-1]).is_relative_to(folder)


def test_a_solution_is_folded_until_it_is_opened(page):
    page.goto(built("conventions").as_uri())
    solution = page.locator("div.solution").first
    assert solution.locator(".cell_input").count() == 1
    folded = solution.bounding_box()["height"]
    solution.locator(".admonition-title button").click()
    page.wait_for_function(
        "folded => document.querySelector('div.solution').offsetHeight > 3 * folded", arg=folded
    )
