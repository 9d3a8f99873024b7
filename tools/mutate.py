"""Test the tests: `python tools/mutate.py [FAULTS_PER_FILE] [SEED] [FOLDER]`.

In a scratch copy, it breaks one sign or coefficient of a solver at a time and runs that solver's
tests and chapters. A fault that survives needs a new test, unless it cannot change a result.
"""

import ast
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NBVAL = ["--nbval", "--nbval-current-env", "--nbval-sanitize-with", "tests/nbval.cfg"]
SOLVERS = {
    "_yield.py membrane.py slab.py kemp.py bars.py _joint.py tensor.py": (
        "tests/test_membrane* tests/test_slab* tests/test_kemp* tests/test_bars* "
        "tests/test_lecture* tests/test_frame* book/walls.ipynb book/load-cases.ipynb"
    ),
    "slip_free.py": "tests/test_slip*",
    "cracks/_bars.py cracks/_contact.py cracks/_crack.py cracks/_solve.py cracks/_widest.py": (
        "tests/test_crack* book/cracks.ipynb"
    ),
    "frictional/_state.py frictional/_plane.py frictional/_envelope.py frictional/_scan.py": (
        "tests/test_frictional* book/friction.ipynb"
    ),
    "shell/_truss.py shell/baumann.py shell/sandwich.py shell/_cone.py shell/_programs.py": (
        "tests/test_shells* book/shells.ipynb"
    ),
    "shell/_faces.py shell/_blocks.py shell/_steel.py shell/_materials.py shell/_capacity.py "
    "shell/_kernel/cases.py shell/_kernel/laws.py shell/_kernel/fibres.py": "tests/test_shell_*",
}


def faults(source: str) -> Iterator[tuple[int, str, str]]:
    """The line, a description and the broken source, for each sign and coefficient of a formula."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if not isinstance(node, ast.BinOp):
            continue
        before, op, right = ast.unparse(node), node.op, node.right
        if isinstance(op, ast.Add | ast.Sub):
            node.op = ast.Sub() if isinstance(op, ast.Add) else ast.Add()
        elif isinstance(op, ast.Mult | ast.Div):
            node.right = ast.BinOp(right, ast.Mult(), ast.Constant(1.1))
        else:
            continue
        yield node.lineno, f"{before:.70}  →  {ast.unparse(node):.70}", ast.unparse(tree)
        node.op, node.right = op, right


def caught(copy: Path, patterns: str) -> bool:
    tests = [path for pattern in patterns.split() for path in sorted(copy.glob(pattern))]
    command = [sys.executable, "-m", "pytest", "-x", *NBVAL, *tests]
    env = os.environ | {"PYTHONPATH": str(copy)}
    try:
        return bool(
            subprocess.run(command, cwd=copy, env=env, capture_output=True, timeout=300).returncode
        )
    except subprocess.TimeoutExpired:
        return True


def main(count: str = "4", seed: str = "0", within: str = "") -> None:
    rng = random.Random(int(seed))
    outcomes = []
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "copy")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "_build"))
        for files, patterns in SOLVERS.items():
            if not files.startswith(within):
                continue
            if caught(copy, patterns):
                sys.exit(f"These fail with no fault planted: {patterns}")
            for name in files.split():
                path = copy / "calcs" / name
                source = path.read_text(encoding="utf-8")
                every = list(faults(source))
                for line, change, broken in rng.sample(every, min(int(count), len(every))):
                    path.write_text(broken, encoding="utf-8")
                    outcomes.append(caught(copy, patterns))
                    verdict = "caught  " if outcomes[-1] else "SURVIVED"
                    print(f"{verdict} {name}:{line}  {change}", flush=True)
                path.write_text(source, encoding="utf-8")
    print(f"{sum(outcomes)} of {len(outcomes)} faults were caught.")


if __name__ == "__main__":
    main(*sys.argv[1:])
