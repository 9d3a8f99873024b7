"""What the chapters' typeset equations and hand calculations show is what they compute."""

import math
import random
import re

import pytest
import sympy as sp
from pytest import approx

from support import hand

x, y = sp.symbols("n_x n_y", real=True)


def test_an_equation_has_its_left_side_and_tag():
    shown = hand.equation(sp.Symbol("n_sx"), y - x, tag="8a").markdown
    assert shown == "$$\nn_{sx} = n_{y} - n_{x} \\tag{8a}\n$$"
    assert r"n_{x} \ge n_{y}" in hand.equation(x >= y).markdown


def test_a_written_form_is_shown_only_if_it_is_equal():
    assert (
        r"\left(1 {}+ n_{y}\right)"
        in hand.equation("a", x + x * y, written="n_x*(1 + n_y)").markdown
    )
    with pytest.raises(AssertionError, match="is not"):
        hand.equations({"a": x + x * y}, written={"a": "n_x*(1 - n_y)"})


def test_a_line_has_words_formula_numbers_result_and_unit():
    work = hand.Calculation()
    work.given("Forces", "kN/m", n_x=1200, n_xy=-400)
    work.show()
    work.step("Steel", "n_sx", "n_x + abs(n_xy)", "kN/m")
    parts = "Steel", "n_{sx} = n_{x}", "= 1200", r"\left| -400 \right|", r"\mathbf{1600}", "kN/m"
    shown = work.show().markdown
    assert re.search(".*".join(map(re.escape, parts)), shown)
    assert "Forces" not in shown


def test_angles_are_degrees_and_a_check_must_come_out_as_expected():
    work = hand.Calculation()
    work.given("Angle", "°", theta=60)
    work.step("Back again", "alpha", "atan(sin(theta) / cos(theta))", "°")
    assert work["alpha"] == approx(60)
    work.check("Flat?", "alpha <= 45", holds=False)
    assert "**no**" in work.show().markdown
    with pytest.raises(AssertionError, match="Flat"):
        work.check("Flat?", "alpha <= 45")


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice("abc")
    shape = rng.choice(["({} + {})", "({} - {})", "({} * {})", "({} / {})", "(-{})", "({})**2"])
    return shape.format(*(random_formula(rng, rng.randrange(depth)) for _ in range(2)))


def read_back(latex):
    """The value of typeset arithmetic. Braces are undone from the innermost outwards."""
    text = latex.replace(r"\left", "").replace(r"\right", "").replace(r"\times", "*")
    text = text.replace("^{2}", "**2")
    while "frac" in text:
        text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1) / (\2))", text)
    return eval(text)


def test_the_numbers_on_show_give_the_result():
    rng = random.Random(0)
    tried = 0
    for _ in range(300):
        work = hand.Calculation()
        work.given("Inputs", a=-3, b=7.5, c=-1.25)
        work.show()
        formula = f"{random_formula(rng, 4)} * b"
        try:
            work.step("Result", "r", formula)
        except ZeroDivisionError:
            continue
        numbers = re.findall(r"<span>(.*?)</span>", work.show().markdown)[1]
        latex = re.sub(r"\$|<wbr>|\\displaystyle|=", "", numbers).replace("{}", "")
        assert math.isclose(read_back(latex), work["r"], abs_tol=1e-9), formula
        tried += 1
    assert tried > 250
