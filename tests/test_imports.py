"""Imports run one way and form no cycle, and the book uses public names only."""

import ast
import graphlib
import json
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

ABOVE_THE_SOLVERS = {
    "calcs.io": 1,
    "calcs.symbolic": 1,
    "calcs.display": 2,
    "calcs._options": 3,
    "calcs.project": 3,
    "calcs._cli": 4,
    "calcs.__main__": 4,
}
"""A module may import from its own floor and those below. The solvers are on floor 0."""


def dotted(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {dotted(path): path for path in (ROOT / "calcs").rglob("*.py")}


def floor(module):
    return ABOVE_THE_SOLVERS.get(".".join(module.split(".")[:2]), 0)


def imported(code):
    """The dotted name of everything that the code imports, within functions too."""
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def needs(code):
    """The modules of the package from which the code takes something."""
    owners = (name if name in MODULES else name.rpartition(".")[0] for name in imported(code))
    return {owner for owner in owners if owner in MODULES}


GRAPH = {name: needs(path.read_text(encoding="utf-8")) for name, path in MODULES.items()}


def private(code):
    """The private parts of `calcs` that the code imports, or reaches through what it imports."""

    def is_private(name):
        return name.startswith("_") and not name.startswith("__")

    names = [name for name in imported(code) if name.partition(".")[0] == "calcs"]
    found = [name for name in names if any(map(is_private, name.split(".")))]
    bound = {"calcs", *(name.rpartition(".")[2] for name in names)}
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Attribute) and is_private(node.attr):
            path = ast.unparse(node)
            if path.partition(".")[0] in bound:
                found.append(path)
    return found


def code_of(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".py":
        return text
    cells = (cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code")
    return "\n".join("".join(cell["source"]) for cell in cells)


def test_an_import_within_a_function_counts():
    code = "def f():\n    from calcs import project, Forces\n    from calcs.io._read import x"
    assert needs(code) == {"calcs", "calcs.project", "calcs.io._read"}


def test_imports_run_one_way():
    upwards = [(a, b) for a, others in GRAPH.items() for b in others if floor(b) > floor(a)]
    assert upwards == []


def test_imports_form_no_cycle():
    order = list(graphlib.TopologicalSorter(GRAPH).static_order())
    assert sorted(order) == sorted(MODULES)


def test_a_private_name_is_noticed():
    code = "from calcs import shell, _yield\nfrom calcs.io._read import x\nshell._batch.each(a._x)"
    assert private(code) == ["calcs._yield", "calcs.io._read.x", "shell._batch"]


@pytest.mark.parametrize(
    "path",
    [*sorted((ROOT / "book/support").rglob("*.py")), *sorted((ROOT / "book").glob("*.ipynb"))],
    ids=lambda path: str(path.relative_to(ROOT / "book")),
)
def test_the_book_uses_public_names(path):
    assert private(code_of(path)) == []
