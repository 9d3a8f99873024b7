"""The chapter on a project follows the job that `calcs example --job` writes."""

import json
from pathlib import Path

import numpy as np

from calcs import project
from support.project import export, figures

CHAPTER = Path(__file__).parent.parent / "book/project.ipynb"


def test_the_chapter_runs_the_commands_that_the_example_prints(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    export.terminal("calcs example --job")
    printed = " ".join(capsys.readouterr().out.split()).removesuffix(" (exit status 0)")
    cells = json.loads(CHAPTER.read_text(encoding="utf-8"))["cells"]
    typed = " ".join(" ".join("".join(cell["source"]) for cell in cells).split())
    commands = printed.split(" calcs ")[1:]
    assert len(commands) == 2
    for command in commands:
        assert f'terminal(""" calcs {command} """)' in typed


def test_the_plan_shows_each_wheel_where_the_job_has_it():
    forces = project.example_job().forces
    assert set(forces["case"]) == {"G", *figures.WHEELS}
    for case, place in figures.WHEELS.items():
        rows = forces.filter(case=case)
        mx = figures.DECK.wheel(rows["x (m)"], rows["y (m)"], place)[0]
        assert np.allclose(rows["mx (kNm/m)"], mx, atol=1e-3)
