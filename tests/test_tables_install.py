"""The wheel works outside the checkout, with only the packages that it declares."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
SCRIPT = """
import sys
sys.modules.update(dict.fromkeys(sys.argv[2:]))  # importing any of these now fails
import calcs._cli
assert calcs.__file__.startswith(sys.argv[1]), calcs.__file__
# --exact spares the test the compiling of the default solver.
section = "--thickness 250 --axis-x 35 --axis-y 47 --fcd 20 --fyd 435 --exact"
assert calcs._cli.main(["example"]) == 0
with open("bridge.csv") as whole, open("few.csv", "w") as few:
    few.writelines(whole.readlines()[:30:7])
for command in (
    f"design few.csv {section} -o steel.xlsx --report design.html",
    f"check few.csv {section} --bars steel.xlsx -o used.csv --report check.html",
):
    assert calcs._cli.main(command.split()) == 0, command
"""


def undeclared(requirements):
    """The installed modules that these requirements do not bring in."""

    def plain(name):
        return re.sub(r"[-_.]", "-", name).lower()

    todo, needed = list(requirements), set()
    while todo:
        one = Requirement(todo.pop())
        if plain(one.name) not in needed and (not one.marker or one.marker.evaluate({"extra": ""})):
            needed.add(plain(one.name))
            todo += metadata.requires(one.name) or []
    modules = metadata.packages_distributions().items()
    spare = {module for module, owners in modules if not needed & set(map(plain, owners))}
    return sorted(spare - {"calcs"} - sys.stdlib_module_names)


def test_the_wheel_runs_all_three_commands(tmp_path):
    source, site, work = (tmp_path / name for name in ("source", "site", "work"))
    shutil.copytree(ROOT / "calcs", source / "calcs", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    build = "from setuptools.build_meta import build_wheel; build_wheel('.')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    zipfile.ZipFile(next(source.glob("*.whl"))).extractall(site)
    wheel = metadata.Distribution.at(next(site.glob("*.dist-info")))
    assert wheel.entry_points["calcs"].value == "calcs._cli:main"
    blocked = undeclared(wheel.requires)
    assert {"pandas", "sympy", "ipywidgets"} <= set(blocked)

    work.mkdir()
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, str(site), *blocked],
        cwd=work,
        env=os.environ | {"PYTHONPATH": str(site)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    for name in ("design.html", "check.html"):
        assert "few.csv" in (work / name).read_text(encoding="utf-8")
