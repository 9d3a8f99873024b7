"""Formulas in Python syntax, set as MathML: once in symbols, and once in numbers.

In a name, what follows the underscore is a subscript and Greek letters are spelt out, so
`sigma_cb` is σ with the subscript cb. Angles are degrees.
"""

import ast
import math
import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from markupsafe import Markup, escape

_SPELT = "alpha beta gamma delta epsilon eta theta kappa lam mu nu xi pi rho sigma tau phi psi"
_LETTERS = dict(zip(_SPELT.split(), "αβγδεηθκλμνξπρστφψ", strict=True))
_LETTERS |= {"Deltan": "Δn", "cottheta": "cot\u2009θ"}
_FUNCTIONS: dict[str, Any] = {
    "abs": abs,
    "max": max,
    "min": min,
    "sqrt": math.sqrt,
    "ln": math.log,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
    "atan": lambda slope: math.degrees(math.atan(slope)),
    "pi": math.pi,
}
_SUM, _PRODUCT, _FRACTION, _ATOM = range(4)


@cache
def parse(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body


def names(formula: str) -> list[str]:
    """The terms that the formula uses."""
    found = (node.id for node in ast.walk(parse(formula)) if isinstance(node, ast.Name))
    return [name for name in dict.fromkeys(found) if name not in _FUNCTIONS]


def evaluate(formula: str, terms: Mapping[str, float]) -> float:
    """What a calculator gives, or NaN. Formulas are the package's own, never a user's."""
    try:
        return eval(formula, {"__builtins__": {}, **_FUNCTIONS}, dict(terms))
    except (ArithmeticError, ValueError):
        return math.nan


def written(value: float, digits: int = 4) -> str:
    """`digits` significant digits, and every digit before the decimal point."""
    if not math.isfinite(value):
        return {"inf": "∞", "-inf": "−∞"}.get(str(value), "–")
    value *= 1 + 1e-11  # a half rounds up, as by hand, whichever way round-off has pushed it
    text = f"{value:z.{digits}g}"
    if "e+" in text and abs(value) < 1e10:
        text = f"{value:.0f}"
    if re.fullmatch(r"-?\d{5,}", text):
        text = f"{int(text):,}".replace(",", "\u202f")
    return text.replace("-", "−")


def symbol(name: str) -> str:
    base, _, index = name.partition("_")
    plain = base.removesuffix("prime")
    letter = f"<mi>{_LETTERS.get(plain, plain)}</mi>"
    if plain != base:
        letter = f'<mrow>{letter}<mo lspace="0" rspace="0">′</mo></mrow>'
    return (
        f"<msub>{letter}<mtext>{_LETTERS.get(index, index).replace('_', ',')}</mtext></msub>"
        if index
        else letter
    )


def _fenced(inner: str, left: str = "(", right: str = ")") -> str:
    tight = ' lspace="0" rspace="0"' if left == "|" else ""
    if "<mfrac>" not in inner and "<msqrt>" not in inner:
        tight += ' stretchy="false"'
    return f"<mrow><mo{tight}>{left}</mo>{inner}<mo{tight}>{right}</mo></mrow>"


class _Setter:
    """Sets a syntax tree. `numbers` holds the text that stands for each name, if any does."""

    def __init__(self, numbers: Mapping[str, str] | None) -> None:
        self.numbers = numbers

    def pieces(self, node: ast.expr) -> list[str]:
        """The formula, cut where a line may break: before each outer sign."""
        match node:
            case ast.BinOp(left, ast.Add() | ast.Sub() as op, right):
                sign = f'<mo form="infix">{"+" if isinstance(op, ast.Add) else "−"}</mo>'
                return [*self.pieces(left), sign + self.set(right, _PRODUCT)]
        return [self.set(node)]

    def set(self, node: ast.expr, at_least: int = _SUM) -> str:
        markup, binding = self._set(node)
        return markup if binding >= at_least else _fenced(markup)

    def _set(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Name(name) if self.numbers and name in self.numbers:
                return self._number(self.numbers[name])
            case ast.Name(name):
                return symbol(name), _ATOM
            case ast.Constant(int(value) | float(value)):
                return f"<mn>{value}</mn>", _ATOM
            case ast.UnaryOp(ast.USub(), operand):
                return f"<mrow><mo>−</mo>{self.set(operand, _PRODUCT)}</mrow>", _SUM
            case ast.BinOp(_, ast.Add() | ast.Sub()):
                return f"<mrow>{''.join(self.pieces(node))}</mrow>", _SUM
            case ast.BinOp(left, ast.Mult(), right):
                shown = self.numbers or isinstance(right, ast.Constant)
                times = "<mo>×</mo>" if shown else '<mspace width="0.17em"></mspace>'
                first = self.set(left, _SUM if isinstance(left, ast.UnaryOp) else _PRODUCT)
                binding = _SUM if isinstance(left, ast.UnaryOp) else _PRODUCT
                return f"<mrow>{first}{times}{self.set(right, _PRODUCT)}</mrow>", binding
            case ast.BinOp(left, ast.Div(), right):
                return f"<mfrac>{self.set(left)}{self.set(right)}</mfrac>", _FRACTION
            case ast.BinOp(
                ast.Call(ast.Name("sin" | "cos" | "tan" as name), [angle]), ast.Pow(), power
            ):
                return self._call(f"<msup><mi>{name}</mi>{self.set(power)}</msup>", angle)
            case ast.BinOp(ast.Name(name), ast.Pow(), power) if "_" in name and not self.numbers:
                inner = symbol(name).removeprefix("<msub>").removesuffix("</msub>")
                return f"<msubsup>{inner}{self.set(power)}</msubsup>", _FRACTION
            case ast.BinOp(left, ast.Pow(), power):
                return f"<msup>{self.set(left, _ATOM)}{self.set(power)}</msup>", _FRACTION
            case ast.Call(ast.Name("sqrt"), [inner]):
                return f"<msqrt>{self.set(inner)}</msqrt>", _FRACTION
            case ast.Call(ast.Name("abs"), [inner]):
                return _fenced(self.set(inner), "|", "|"), _ATOM
            case ast.Call(ast.Name("max" | "min" as name), arguments):
                listed = "<mo>,</mo>".join(self.set(argument) for argument in arguments)
                return f"<mrow><mi>{name}</mi>{_fenced(listed)}</mrow>", _PRODUCT
            case ast.Call(ast.Name(name), [inner]) if name in _FUNCTIONS:
                return self._call(f"<mi>{name}</mi>", inner)
        raise ValueError(f"cannot set {ast.unparse(node)}")

    def _call(self, function: str, argument: ast.expr) -> tuple[str, int]:
        gap = '<mspace width="0.12em"></mspace>'
        return f"<mrow>{function}{gap}{self.set(argument, _FRACTION)}</mrow>", _PRODUCT

    @staticmethod
    def _number(text: str) -> tuple[str, int]:
        mantissa, _, power = text.partition("e")
        if power:
            ten = f"<msup><mn>10</mn><mn>{written(int(power.replace('−', '-')))}</mn></msup>"
            return f"<mrow><mn>{mantissa}</mn><mo>×</mo>{ten}</mrow>", _SUM
        return f"<mn>{text}</mn>", _SUM if text.startswith("−") else _ATOM


def mathml(formula: str, numbers: Mapping[str, str] | None = None, lead: str = "") -> Markup:
    """The formula after the sign `lead`, as a run of math elements that can wrap like words."""
    pieces = _Setter(numbers).pieces(parse(formula))
    if lead:
        pieces[0] = f'<mo form="infix">{escape(lead)}</mo>{pieces[0]}'
    return Markup("<wbr>".join(f'<math displaystyle="true">{piece}</math>' for piece in pieces))
