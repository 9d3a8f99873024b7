"""The friction chapter's derivation under changed assumptions, and what it says of its charts."""

import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

from support.friction import charts, examples, tidy
from support.friction.examples import PLATE, bending, optimum

NOTEBOOK = Path(__file__).parent.parent / "book" / "friction.ipynb"
CELLS = json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]
CODE = ["".join(cell["source"]) for cell in CELLS if cell["cell_type"] == "code"]
TRIANGLE = "normal_stress = sigma_n * (1 - (z - top) / a)"
NO_DOWELS = "x_bars = n_sx * sp.Matrix([C, 0])\ny_bars = n_sy * sp.Matrix([0, S])"


def place(words):
    return next(i for i, cell in enumerate(CODE) if words in cell)


def derive(change):
    """Run the whole derivation, with `change` added to the cell of assumptions."""
    names = {}
    for i, cell in enumerate(CODE[: place("sliders(")]):
        if not cell.startswith("sketches."):
            exec(cell, names)
        if i == place("as_in_paper = True"):
            exec(change, names)
    return names


def test_a_changed_assumption_is_named_with_the_way_to_go_on():
    with pytest.raises(AssertionError, match=r"no, not a2, a5\. .*set as_in_paper = False"):
        derive(TRIANGLE)


@pytest.mark.parametrize(
    ("change", "name", "expected", "broken"),
    [
        (TRIANGLE, "a5", "xi*h/2 * (h/2 - xi*h/3)", "no, not 8b."),
        (NO_DOWELS, "a3", "0", "yes"),
        ("lower_shear = 0", "a2", "xi*h", "no, not 8b."),
    ],
)
def test_each_change_that_the_chapter_suggests_runs_through(change, name, expected, broken, capsys):
    prose = "".join("".join(cell["source"]) for cell in CELLS)
    assert all(f"`{line}`" in prose for line in change.splitlines())
    names = derive(f"{change}\nas_in_paper = False")
    assert sp.expand(names["derived"][sp.Symbol(name)] - sp.sympify(expected)) == 0
    said = capsys.readouterr().out
    assert f"form of Eq. 8: {broken}" in said
    assert "The solver satisfies the equations: no" in said


def test_the_typeset_coefficients_have_the_derived_values():
    """Reads the LaTeX back, so that a sign lost in arranging it would show."""
    rules = (*standard_transformations, implicit_multiplication)
    cosine, sine = sp.symbols("C S")
    for value in derive("")["derived"].values():
        written = re.sub(r"_\{(\w+)\}", r"_\1", tidy.tidy(value))
        written = re.sub(r"\^\{(\d)\}", r"**\1", written)
        written = re.sub(r"\\frac\{(.*?)\}\{(\d)\}", r"(\1)/\2 ", written)
        written = re.sub(r"\\left[(\[]", " (", re.sub(r"\\right[)\]]", ")", written))
        known = {symbol.name: symbol for symbol in value.free_symbols}
        read = parse_expr(written.replace("\\", ""), known, transformations=rules)
        assert sp.expand(sp.expand(read - value).subs(sine**2, 1 - cosine**2)) == 0


def test_the_visible_table_1_is_the_one_that_the_scorecard_uses():
    names = {}
    exec(CODE[0] + "\n" + CODE[place("table_1 = {")], names)
    assert names["table_1"] == examples.TABLE_1


@pytest.mark.parametrize("name", examples.TABLE_1)
def test_the_nets_of_the_six_examples_carry_their_loads(name):
    assert examples.design(name, 1.7).load_factor > 0.995


def test_the_jump_is_in_the_lever_arm_and_not_in_the_steel():
    design = optimum(bending(0.4, np.arange(30, 33.01, 0.1)), **PLATE, k=1.7)
    assert design.governs[[0, -1]].tolist() == ["friction", "crushing"]
    assert np.diff(design.fx).max() > 0.1
    assert np.abs(np.diff([design.sx, design.sy])).max() < 0.005 * design.total.min()


@pytest.mark.parametrize("k", [1.2, 1.4, 1.7, 2.5, math.inf])
@pytest.mark.parametrize("m1", [150, 300])
def test_a_reading_between_the_points_of_a_drawn_curve_gives_nearly_enough_steel(k, m1):
    for ratio in (0.2, 0.4, 0.6, 0.8):
        drawn = charts.curve(ratio, k, m1, **PLATE)
        between = (charts.ANGLES[1:] + charts.ANGLES[:-1]) / 2
        true = optimum(bending(ratio, between, m1), **PLATE, k=k)
        read = {}
        for name in ("fx", "fy", "xi"):
            angles, values = charts._broken(drawn, getattr(drawn, name))
            halves = dict(zip(angles[1:] + angles[:-1], values[1:] + values[:-1], strict=True))
            read[name] = np.array([halves.get(2 * angle, np.nan) for angle in between]) / 2
        half_block = read["xi"] * PLATE["h"] / 2
        sx = read["fx"] * m1 / (PLATE["dx"] - half_block)
        sy = read["fy"] * m1 / (PLATE["dy"] - half_block)
        shares = (sx + sy) / true.total
        assert np.nanmin(shares) > 0.98
