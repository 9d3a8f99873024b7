"""What needs the `notebook` extra says so."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
SLIDERS = "sliders(lambda a: (figure()[0], ''), alt='', a=Slider('a', [1, 2], 1))"


@pytest.mark.parametrize(
    ("package", "code"),
    [
        ("sympy", "import calcs.symbolic.kemp"),
        ("ipywidgets", f"from calcs.display import *; {SLIDERS}"),
    ],
)
def test_a_missing_package_names_its_extra(package, code):
    script = f"import sys; sys.modules[{package!r}] = None; {code}"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    last = done.stderr.splitlines()[-1]
    assert last.startswith("ModuleNotFoundError") and f"needs {package}" in last
    assert 'pip install ".[notebook]"' in last
    assert any(line.startswith(package) for line in PROJECT["optional-dependencies"]["notebook"])
