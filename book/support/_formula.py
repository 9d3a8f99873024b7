"""LaTeX for SymPy expressions, and for formulas in Python syntax with their order kept."""

import ast
import math
from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter

SIGNS = {"==": "=", "!=": r"\ne", "<=": r"\le", ">=": r"\ge", "<": "<", ">": ">"}
_COMPARISONS = {ast.LtE: "<=", ast.GtE: ">=", ast.Lt: "<", ast.Gt: ">"}
_CALCULATOR: dict[str, Any] = {
    "abs": abs,
    "max": max,
    "min": min,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "log": math.log,
    "floor": math.floor,
    "ceiling": math.ceil,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
    "cot": lambda angle: 1 / math.tan(math.radians(angle)),
    "asin": lambda ratio: math.degrees(math.asin(ratio)),
    "acos": lambda ratio: math.degrees(math.acos(ratio)),
    "atan": lambda slope: math.degrees(math.atan(slope)),
    "pi": math.pi,
}
_CALCULATOR |= {"Abs": abs, "Max": max, "Min": min}  # as SymPy spells them
_TRIGONOMETRIC = ("sin", "cos", "tan", "cot")
_FENCES = {"abs": ("|", "|"), "floor": (r"\lfloor", r"\rfloor"), "ceiling": (r"\lceil", r"\rceil")}
_OPERATORS = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "log": "ln"}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly a piece of formula binds


class _Textbook(LatexPrinter):
    """Starts a sum with a positive term, writes cos θ, and keeps fractions large in a matrix."""

    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        terms = super()._as_ordered_terms(expr, order)
        positive = [term for term in terms if not term.could_extract_minus_sign()]
        return positive[:1] + [term for term in terms if term not in positive[:1]]

    def _print_Function(self, expr: sp.Function, exp: str | None = None) -> str:
        name = expr.func.__name__
        if name in _TRIGONOMETRIC and expr.args[0].is_Symbol:
            power = f"^{{{exp}}}" if exp else ""
            return rf"\{name}{power} {self._print(expr.args[0])}"
        return super()._print_Function(expr, exp)

    def _print_MatrixBase(self, expr: sp.MatrixBase) -> str:
        rows = [" & ".join(self._print(entry) for entry in row) for row in expr.tolist()]
        body = r" \\[3pt] ".join(rows).replace(r"\frac", r"\dfrac")
        return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"


def latex(side: Any) -> str:
    """A SymPy object as LaTeX. A string is LaTeX already."""
    return side if isinstance(side, str) else _Textbook({"inv_trig_style": "full"}).doprint(side)


def symbol(name: str) -> str:
    """SymPy's spelling: `sigma_cb` has a subscript, `fprime_c` a prime, and `lamda` is λ."""
    written = sp.latex(sp.Symbol(name))
    return f"{{{written}}}" if "'" in written else written  # braces let a power follow a prime


def rewritten(expression: sp.Expr, formula: str) -> str:
    """The formula as LaTeX, once it is proved equal to the expression."""
    known = {each.name: each for each in expression.free_symbols}
    difference = sp.expand(sp.sympify(formula, locals=known) - expression)
    if difference != 0 and sp.simplify(difference) != 0:
        raise AssertionError(f"`{formula}` is not {expression}")
    return " ".join(pieces(formula))


def evaluate(formula: str, values: Mapping[str, float]) -> float:
    """What a calculator gives, in degrees. The formula is code from the notebook's own cell."""
    return eval(formula, {"__builtins__": {}, **_CALCULATOR}, dict(values))


def sides(condition: str) -> tuple[str, str, str]:
    """The left formula of an inequality, its sign as LaTeX, and the right formula."""
    match ast.parse(condition, mode="eval").body:
        case ast.Compare(left, [sign], [right]) if type(sign) in _COMPARISONS:
            return ast.unparse(left), SIGNS[_COMPARISONS[type(sign)]], ast.unparse(right)
    raise ValueError(f"`{condition}` is not one inequality")


def pieces(formula: str, numbers: Mapping[str, str] | None = None) -> list[str]:
    """The formula as LaTeX, cut where a line may break. `numbers` stand in for its names."""
    return _Setter(numbers or {}).pieces(ast.parse(formula, mode="eval").body)


class _Setter:
    """Sets a syntax tree, with the brackets that it needs and no more."""

    def __init__(self, numbers: Mapping[str, str]) -> None:
        self.numbers = numbers

    def pieces(self, node: ast.expr) -> list[str]:
        match node:
            case ast.BinOp(left, ast.Add() | ast.Sub() as operator, right):
                sign = "+" if isinstance(operator, ast.Add) else "-"
                return [*self.pieces(left), f"{{}}{sign} {self.set(right, _PRODUCT)}"]
            case ast.BinOp(ast.BinOp(_, ast.Add() | ast.Sub()) as left, ast.Mult(), right):
                return [self.set(left, _PRODUCT), self._factor(right)]
        return [self.set(node)]

    def set(self, node: ast.expr, at_least: int = _SUM) -> str:
        written, binding = self._set(node)
        return written if binding >= at_least else rf"\left({written}\right)"

    def _factor(self, node: ast.expr) -> str:
        """A factor after the first. Numbers need a sign between them, and symbols do not."""
        written = self.set(node, _PRODUCT)
        needs_sign = self.numbers or written[0].isdigit() or written.startswith(r"\frac{1}")
        return rf"{{}}\times {written}" if needs_sign else rf"\, {written}"

    def _set(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Name(name) if name in self.numbers:
                written = self.numbers[name]
                is_compound = written.startswith("-") or "times" in written
                return written, _SUM if is_compound else _ATOM
            case ast.Name(name):
                return symbol(name), _ATOM
            case ast.Constant(int(value) | float(value)):
                return sp.latex(value), _SUM if "e" in str(value) else _ATOM
            case ast.UnaryOp(ast.USub(), operand):
                return f"-{self.set(operand, _PRODUCT)}", _SUM
            case ast.BinOp(_, ast.Add() | ast.Sub()):
                return " ".join(self.pieces(node)), _SUM
            case ast.BinOp(left, ast.Mult(), right) if _opens_with_minus(left):
                return f"{self.set(left)} {self._factor(right)}", _SUM
            case ast.BinOp(left, ast.Mult(), right):
                return f"{self.set(left, _PRODUCT)} {self._factor(right)}", _PRODUCT
            case ast.BinOp(left, ast.Div(), right):
                return rf"\frac{{{self.set(left)}}}{{{self.set(right)}}}", _POWER
            case ast.BinOp(ast.Call(ast.Name(name), [angle]), ast.Pow(), power) if (
                name in _TRIGONOMETRIC
            ):
                return rf"\{name}^{{{self.set(power)}}} {self._angle(angle)}", _PRODUCT
            case ast.BinOp(base, ast.Pow(), power):
                return f"{self.set(base, _ATOM)}^{{{self.set(power)}}}", _POWER
            case ast.Call(ast.Name(name), arguments):
                return self._call(name.lower(), arguments)
        raise ValueError(f"cannot set `{ast.unparse(node)}`")

    def _call(self, name: str, arguments: list[ast.expr]) -> tuple[str, int]:
        if name in _TRIGONOMETRIC:
            return rf"\{name} {self._angle(arguments[0])}", _PRODUCT
        inner = r",\ ".join(self.set(argument) for argument in arguments)
        if name == "sqrt":
            return rf"\sqrt{{{inner}}}", _POWER
        if name in _FENCES:
            opening, closing = _FENCES[name]
            return rf"\left{opening} {inner} \right{closing}", _ATOM
        return rf"\{_OPERATORS.get(name, name)}\left({inner}\right)", _PRODUCT

    def _angle(self, node: ast.expr) -> str:
        if isinstance(node, ast.Name) and node.id in self.numbers:
            degrees = self.numbers[node.id] + r"^\circ"
            return f"({degrees})" if degrees.startswith("-") else degrees
        return self.set(node, _POWER)


def _opens_with_minus(node: ast.expr) -> bool:
    """Whether a product's first factor is negated, as in -2 * a * b."""
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
        node = node.left
    return isinstance(node, ast.UnaryOp)
