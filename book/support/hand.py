"""Equations set as in a textbook, and calculations worked as by hand."""

import math
from collections.abc import Mapping
from typing import Any

import sympy as sp

from calcs.display import Text, number
from support import _formula

Tag = int | str | None


def equation(left: Any, right: Any = None, *, tag: Tag = None, written: str = "") -> Text:
    """`left = right`, or a SymPy relation alone, with the source's number as its `tag`.

    A side is an expression, a matrix or LaTeX. SymPy orders terms as it likes: `written` gives the
    right side in the order to print, in Python syntax, and is refused unless it is equal.
    """
    sign = "="
    if right is None:
        sign = _formula.SIGNS[left.rel_op]
        right = left.rhs
        left = left.lhs
    shown = _formula.rewritten(right, written) if written else _formula.latex(right)
    return _displayed(f"{_formula.latex(left)} {sign} {shown}", tag)


def equations(
    sides: Mapping[Any, Any], *, tag: Tag = None, written: Mapping[Any, str] | None = None
) -> Text:
    """Several equations under one tag, from each left side to its right, as `solve` gives them."""
    rows = []
    for left, right in sides.items():
        form = (written or {}).get(left)
        shown = _formula.rewritten(right, form) if form else _formula.latex(right)
        rows.append(f"{_formula.latex(left)} &= {shown}")
    body = " \\\\[3pt]\n".join(rows)
    return _displayed(f"\\begin{{aligned}}\n{body}\n\\end{{aligned}}", tag)


def _displayed(body: str, tag: Tag) -> Text:
    numbered = body if tag is None else f"{body} \\tag{{{tag}}}"
    return Text(f"$$\n{numbered}\n$$")


class Calculation:
    """Lines of words, formula, numbers, result and unit. Each is computed from its one formula.

    Formulas are in Python syntax, and their angles are degrees. `work["n_sx"]` is a result, with
    all its digits. A later line may give a name a new value.
    """

    def __init__(self, digits: int = 4) -> None:
        self._digits = digits
        self._values: dict[str, float] = {}
        self._lines: list[str] = []

    def __getitem__(self, name: str) -> float:
        return self._values[name]

    def given(self, words: str, unit: str = "", **values: float) -> None:
        """State inputs that share a unit."""
        self._values.update(values)
        stated = [
            f"${_formula.symbol(name)} = {self._figures(value)}${_unit(unit)}"
            for name, value in values.items()
        ]
        self._add(words, ",&ensp; ".join(map(_together, stated)))

    def step(self, words: str, name: str, formula: str | sp.Expr, unit: str = "") -> None:
        """Work out `name` from a formula, which may be one that SymPy has just derived."""
        source = str(formula)
        value = _formula.evaluate(source, self._values)
        symbols = _formula.pieces(source)
        numbers = _formula.pieces(source, self._numbers())
        stages = [[f"{_formula.symbol(name)} = {symbols[0]}", *symbols[1:]]]
        if numbers not in (symbols, [self._figures(value)]):
            stages.append(_after("=", numbers))
        self._values[name] = value
        result = f"${{}}= \\mathbf{{{self._figures(value)}}}${_unit(unit)}"
        self._add(words, " ".join(_together(part) for part in [*map(_maths, stages), result]))

    def check(self, words: str, condition: str, unit: str = "", *, holds: bool = True) -> None:
        """Test one inequality. It is an error if the outcome is not what `holds` expects."""
        if _formula.evaluate(condition, self._values) != holds:
            raise AssertionError(f"{words}: `{condition}` is {not holds}")
        left, sign, right = _formula.sides(condition)
        values = [self._figures(_formula.evaluate(side, self._values)) for side in (left, right)]
        outcome = [values[0], f"{{}}{sign} {values[1]}"]
        stages = [
            [*_formula.pieces(left, numbers), *_after(sign, _formula.pieces(right, numbers))]
            for numbers in (None, self._numbers())
        ]
        if stages[-1] != outcome:
            stages.append(outcome)
        parts = [_maths(stages[0]), *(f"&nbsp;→&ensp;{_maths(stage)}" for stage in stages[1:])]
        parts[-1] += f"{_unit(unit)}:&nbsp;**{'yes' if holds else 'no'}**"
        self._add(words, " ".join(_together(part) for part in parts))

    def show(self) -> Text:
        """The lines written since the last `show`. End a cell with it."""
        body = "\n\n".join(self._lines)
        self._lines = []
        return Text(f'<div class="hand">\n\n{body}\n\n</div>')

    def _add(self, words: str, working: str) -> None:
        self._lines.append(f"{words}<br>{working}")

    def _numbers(self) -> dict[str, str]:
        return {name: self._figures(value) for name, value in self._values.items()}

    def _figures(self, value: float) -> str:
        """The value in LaTeX, with every digit before the decimal point."""
        if math.isinf(value):
            return r"\infty" if value > 0 else r"-\infty"
        plain = number(value, f".{self._digits}g")
        if 10**self._digits <= abs(value) < 1e9:
            plain = f"{value:,.0f}".replace(",", r"\,")
        mantissa, _, power = plain.replace("−", "-").partition("e")
        return rf"{mantissa} \times 10^{{{int(power)}}}" if power else mantissa


def _after(sign: str, pieces: list[str]) -> list[str]:
    return [f"{{}}{sign} {pieces[0]}", *pieces[1:]]


def _maths(pieces: list[str]) -> str:
    """Each piece as maths of its own, so that a narrow page can break the line between them."""
    return "<wbr>".join(f"$\\displaystyle {piece}$" for piece in pieces)


def _together(part: str) -> str:
    """The page breaks a line between such parts first, and inside one only if it must."""
    return f"<span>{part}</span>"


def _unit(unit: str) -> str:
    return unit if unit in ("", "°") else f"&nbsp;{unit}"
