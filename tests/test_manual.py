"""The README and the reference pages say what the project does."""

import ast
import importlib
import re
from pathlib import Path

import pytest

import calcs

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "book").glob("**/*.md"))]


def read(path):
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("path", [p for p in PAGES if "```python" in read(p)], ids=lambda p: p.stem)
def test_the_python_examples_run(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for code in re.findall(r"```python\n(.*?)```", read(path), re.DOTALL):
        *setup, last = map(ast.unparse, ast.parse(code).body)
        exec("\n".join(setup), names := {})
        assert "nan" not in repr(eval(last, names))


def test_the_readme_links_to_files_that_exist():
    links = re.findall(r'(?:\]\(|src=")([^)"#]+)', read(PAGES[0]))
    assert len(links) > 10
    assert [link for link in links if not (ROOT / link).exists()] == []


@pytest.mark.parametrize("name", calcs._MODULES)
def test_every_public_name_is_on_the_api_page(name):
    module = importlib.import_module(f"calcs.{name}")
    assert f"automodule:: calcs.{name}\n" in read(ROOT / "book/reference/api.md")
    assert [public for public in module.__all__ if not getattr(module, public).__doc__] == []
