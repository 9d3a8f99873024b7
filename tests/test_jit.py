"""Compiled code runs wherever the package is installed, and its cache is fresh and private."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import calcs
from calcs import Forces, _jit, frictional, shell

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX modes")

PACKAGE = Path(calcs.__file__).parent
ANSWER = "from toy.outer import f; print(f(1), sum(f.stats.cache_hits.values()))"


def run(code, folder, *path, **variables):
    """The words that a new Python prints, for a user whose home is a plain file."""
    (folder / "home").touch()
    (folder / "tmp").mkdir(exist_ok=True)
    env = {
        "HOME": str(folder / "home"),
        "TMPDIR": str(folder / "tmp"),
        "PYTHONPATH": os.pathsep.join(map(str, (folder, *path))),
        **variables,
    }
    done = subprocess.run(
        [sys.executable, "-c", code], env=env, cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def write_toy(folder, step=1):
    """A compiled function that calls one in another file."""
    (folder / "toy").mkdir(exist_ok=True)
    head = "from calcs._jit import jit\n"
    (folder / "toy/inner.py").write_text(f"{head}@jit\ndef g(x): return x + {step}\n")
    outer = f"{head}from toy.inner import g\n@jit(nogil=True)\ndef f(x): return g(x)\n"
    (folder / "toy/outer.py").write_text(outer)


def test_the_cache_is_used_until_any_file_beside_it_changes(tmp_path):
    write_toy(tmp_path)
    assert run(ANSWER, tmp_path, PACKAGE.parent) == ["2", "0"]
    assert run(ANSWER, tmp_path, PACKAGE.parent) == ["2", "1"]
    write_toy(tmp_path, step=10)
    assert run(ANSWER, tmp_path, PACKAGE.parent) == ["11", "0"]


def test_a_read_only_install_with_no_home_runs_and_draws(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "calcs", ignore=shutil.ignore_patterns("__pycache__"))
    write_toy(tmp_path)
    # Modes do not stop the root user, but a file in the folder's place stops everyone.
    for folder in {source.parent for source in tmp_path.rglob("*.py")}:
        (folder / "__pycache__").touch()
    draw = "from calcs.display import figure, picture; picture(figure()[0], alt='empty')"
    assert run(f"import calcs.frictional, calcs.shell; {draw}; {ANSWER}", tmp_path) == ["2", "0"]
    assert run(ANSWER, tmp_path) == ["2", "1"]
    nowhere = f"import tempfile; tempfile.tempdir = {str(tmp_path / 'home')!r}"
    assert run(f"{nowhere}; import calcs.frictional; {ANSWER}", tmp_path) == ["2", "0"]


def test_a_cache_that_others_could_have_written_is_not_loaded(tmp_path):
    write_toy(tmp_path)
    run(ANSWER, tmp_path, PACKAGE.parent)
    (tmp_path / "toy/__pycache__").chmod(0o777)
    assert run(ANSWER, tmp_path, PACKAGE.parent) == ["2", "0"]


@pytest.mark.parametrize(
    ("outer", "inner", "private"),
    [(0o755, 0o700, True), (0o1777, 0o700, True), (0o777, 0o700, False), (0o755, 0o770, False)],
)
def test_which_folders_are_private(tmp_path, outer, inner, private):
    folder = tmp_path / "outer/inner"
    folder.mkdir(parents=True)
    folder.chmod(inner)
    folder.parent.chmod(outer)
    assert _jit._is_private(folder) == private


def test_a_folder_of_another_user_or_a_shared_group_is_not_private(tmp_path, monkeypatch):
    folder = tmp_path / "inner"
    folder.mkdir(mode=0o700)
    tmp_path.chmod(0o770)
    for alone in (False, True):
        monkeypatch.setattr(_jit, "_is_own_group", lambda _, alone=alone: alone)
        assert _jit._is_private(folder) == alone
    monkeypatch.setattr(os, "getuid", lambda: folder.stat().st_uid + 1)
    assert not _jit._is_private(folder)


def test_plain_python_gives_what_compiled_code_gives(tmp_path):
    loads = [
        (0, 0, 0, 5e4, 2e4, 1e4),
        (300, 200, 0, 1e3, 0, 0),
        (-900, 0, 0, 5e4, 0, 0),
        (0, 0, 0, 5e4, 0, 0),
        (0, 0, 0, 9e5, 0, 0),
        (0, 0, 0, 0, 0, 0),
    ]
    plate = {"h": 200, "dx": 170, "dy": 160, "fc": 30, "k": 1.7, "verify": False}
    code = (
        "from calcs import Forces, frictional\n"
        "assert type(frictional._kernel.least).__name__ == 'function'\n"
        f"print(*frictional.optimum(Forces(*zip(*{loads})), **{plate}).total)"
    )
    plain = run(code, tmp_path, PACKAGE.parent, NUMBA_DISABLE_JIT="1")
    compiled = frictional.optimum(Forces(*zip(*loads, strict=True)), **plate).total
    assert list(map(float, plain)) == approx(compiled, rel=1e-4, nan_ok=True)


def test_the_shell_solvers_run_as_plain_python(tmp_path):
    loads = [[0, 0, 0, 4.5e5, 0, 0], [300, -200, 150, 8e4, -3e4, 2e4], [-900, 0, 0, 0, 0, 0]]
    plate = {"h": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}
    code = (
        "from calcs import Forces, shell; "
        f"given = Forces(*zip(*{loads})), shell.Section(**{plate}); "
        "found = shell.design(*given, last_axis='points'); "
        "bars = {name: getattr(found, name) for name in shell.AREAS}; "
        "print(*found.asx_bot, *shell.check(*given, **bars, last_axis='points').utilisation)"
    )
    plain = list(map(float, run(code, tmp_path, PACKAGE.parent, NUMBA_DISABLE_JIT="1")))
    forces = Forces(*zip(*loads, strict=True))
    compiled = shell.design(forces, shell.Section(**plate), last_axis="points").asx_bot
    assert plain == approx([*compiled, 1, 1, 0.18], rel=3e-3)
