"""A calculation sheet: headings, prose, tables and worked steps, held as data.

A step is a formula and the solver's own value for it. Should the two ever disagree, the step is
marked as failing. A check is evaluated from the values on the sheet.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from calcs.display._maths import evaluate, mathml, names, written
from calcs.display._scales import MILLIMETRES, Scales

Units = tuple[str, str]
"""The names of the units of force and of length."""

# Round-off is judged within a kind, so values of very different sizes have kinds of their own.
_UNITS = {
    "force": "{F}/{L}",
    "shear": "{F}/{L}",
    "links": "{L}²/{L}²",
    "moment": "{F}·{L}/{L}",
    "length": "{L}",
    "stress": "{F}/{L}²",
    "area": "{L}²/{L}",
    "force2": "({F}/{L})²",
    "moment2": "({F}·{L}/{L})²",
    "force3": "({F}/{L})³",
    "moment3": "({F}·{L}/{L})³",
    "modulus": "{F}/{L}²",
    "width": "{L}",
    "span": "{L}",
}
_USUAL = {"": 1.0, "angle": 1.0, "strain": 1e-3, "width": 0.1}
"""The size of the kinds that have one of their own, whatever the load."""
_FAMILIAR = {
    "N·mm/mm": (1e-3, "kNm/m"),
    "mm²/mm": (1e3, "mm²/m"),
    "m²/m": (1e6, "mm²/m"),
    "kN/m²": (1e-3, "N/mm²"),
}


@dataclass(frozen=True)
class Term:
    value: float
    kind: str


class Figures(str):
    """A number that is already written out. A table sets it right, like any other number."""


@dataclass(frozen=True)
class Block:
    """Something to show. `form` names its macro in blocks.html."""

    form: str
    words: Any = ""
    body: Any = None
    source: str = ""
    holds: bool | None = None


def label(text: str) -> Markup:
    """A user's text within a sentence: escaped, and unable to turn the words around it."""
    return Markup("<bdi>{}</bdi>").format(str(text))


class Sheet:
    """Collects blocks in order. Each value is given a name once, and formulas then use it.

    With `scales`, values are given in N and mm, and shown in other units.
    """

    def __init__(self, units: Units | None = None, scales: Scales | None = None) -> None:
        self.units = units
        self.scales = scales or {}
        self.blocks: list[Block] = []
        self.terms: dict[str, Term] = {}
        self.noise = 1e-8  # below this share of the size of its kind, a value is shown as zero
        self.tolerance = 1e-6  # as a share of the size of a kind

    def add(self, form: str, words: Any = "", body: Any = None) -> None:
        self.blocks.append(Block(form, words, body))

    def part(self, title: str) -> None:
        self.add("part", title)

    def say(self, words: str) -> None:
        self.add("say", words)

    def warn(self, words: str) -> None:
        self.add("warn", words)

    def table(self, header: Sequence[Any], rows: Iterable[Sequence[Any]], words: str = "") -> None:
        """Strings are set left and stay text. Numbers and `Term`s are set right."""
        given = [list(row) for row in rows]
        wordy = [isinstance(cell, str) and not isinstance(cell, Figures) for cell in given[0]]
        cells = [[self._cell(cell) for cell in row] for row in given]
        self.add("table", words, {"header": header, "rows": cells, "wordy": wordy})

    def heading(self, name: str, kind: str = "") -> Markup:
        """A column's heading: a symbol over the unit of its kind, or over a unit written out."""
        unit = kind if "/" in kind else self.unit(kind).strip()
        return Markup("{}<small>{}</small>").format(mathml(name), unit)

    def let(self, kind: str, **values: Any) -> None:
        """Name values that the reader finds in a table."""
        self.terms |= {name: Term(float(value), kind) for name, value in values.items()}

    def given(self, words: str, kind: str, source: str = "", /, **values: Any) -> None:
        """State values that no formula here leads to: inputs, or what a search found."""
        self.found(words, {name: Term(float(v), kind) for name, v in values.items()}, source)

    def found(self, words: str, terms: dict[str, Term], source: str = "") -> None:
        """As `given`, for values of several kinds."""
        self.terms |= terms
        items = [mathml(name) + self._result(term) for name, term in terms.items()]
        self.blocks.append(Block("given", words, items, source))

    def step(self, words: str, equation: str, value: Any, kind: str, source: str = "") -> None:
        """Show `name = formula`, the formula in numbers, and the solver's `value` for it."""
        name, formula = equation.split(" = ")
        result = Term(float(value), kind)
        line = [mathml(name) + mathml(formula, lead="="), *self._worked(formula, result)]
        holds = None if self.gives(formula, result.value, kind) else False
        self.terms[name] = result
        self.blocks.append(Block("step", words, line, source, holds))

    def gives(self, formula: str, value: Any, kind: str) -> bool:
        """Whether the formula comes to `value`. It does not if it divides by zero."""
        slack = self.tolerance * self._scale(kind, value if math.isfinite(value) else 0)
        return math.isclose(self.value(formula), value, abs_tol=slack)

    def derive(self, words: str, equation: str, kind: str, source: str = "") -> None:
        """A step that only restates the solver's values, such as a force as a stress."""
        self.step(words, equation, self.value(equation.split(" = ")[1]), kind, source)

    def check(self, words: str, relation: str, kind: str, source: str = "") -> None:
        """Show whether `formula = limit` holds; the sign may also be ≤ or ≥."""
        sign = next(sign for sign in "=≤≥" if sign in relation)
        formula, limit = relation.split(f" {sign} ")
        left = self.value(formula)
        right = self.value(limit)
        slack = self.tolerance * self._scale(kind, left, right)
        below = left <= right + slack
        above = left >= right - slack
        holds = {"≤": below, "≥": above, "=": below and above}[sign]
        # A near miss gets the digits that show it.
        digits = 4 if holds or written(left) != written(right) else 9
        line = [mathml(formula), *self._worked(formula, Term(left, kind), digits)]
        shown = sign if holds else {"≤": ">", "≥": "<", "=": "≠"}[sign]
        line.append(Markup('<span class="sign">{}</span>').format(shown) + mathml(limit))
        if names(limit):
            worked = self._worked(limit, Term(right, kind), digits, convert=False)
            line[-1] += Markup("<wbr>").join(worked)
        self.blocks.append(Block("step", words, line, source, holds))

    @contextmanager
    def within(self, tolerance: float) -> Iterator[None]:
        """Judge steps and checks by another tolerance, such as that of a search."""
        usual = self.tolerance
        self.tolerance = tolerance
        yield
        self.tolerance = usual

    @contextmanager
    def in_millimetres(self) -> Iterator[None]:
        """Show lengths in mm, where they would be shown in m."""
        usual = self.scales
        self.scales = usual and MILLIMETRES
        yield
        self.scales = usual

    def value(self, formula: str) -> float:
        return evaluate(formula, {name: self.terms[name].value for name in names(formula)})

    def is_zero(self, name: str) -> bool:
        return not self._clean(self.terms[name])

    def unit(self, kind: str) -> str:
        if kind == "angle":
            return "°"
        if kind in self.scales:
            return f" {self.scales[kind].unit}"
        if not self.units or kind not in _UNITS:
            return ""
        return " " + _UNITS[kind].format(F=self.units[0], L=self.units[1])

    def _scale(self, kind: str, *others: float) -> float:
        """The size against which a value of this kind is large or small."""
        if kind.endswith(("2", "3")):
            return max([self._scale(kind[:-1]) ** int(kind[-1]), *map(abs, others)])
        sizes = [abs(term.value) for term in self.terms.values() if term.kind == kind]
        if kind in ("force", "moment") and "h" in self.terms:
            other, power = ("moment", -1) if kind == "force" else ("force", 1)
            arm = self.terms["h"].value ** power
            sizes += [abs(term.value) * arm for term in self.terms.values() if term.kind == other]
        sizes = [_USUAL[kind]] if kind in _USUAL else sizes
        return max((size for size in (*sizes, *map(abs, others)) if size < math.inf), default=0.0)

    def _clean(self, term: Term) -> float:
        return 0.0 if abs(term.value) < self.noise * self._scale(term.kind) else term.value

    def _cell(self, cell: Any) -> Any:
        if isinstance(cell, str):
            return cell
        return written(self._shown(cell) if isinstance(cell, Term) else cell)

    def _shown(self, term: Term) -> float:
        scale = self.scales.get(term.kind)
        return self._clean(term) * (scale.factor if scale else 1)

    def _keyed(self, value: float, kind: str, digits: int) -> str:
        """A value as it enters a formula."""
        if not (scale := self.scales.get(kind)):
            return written(value, digits) + ("°" if kind == "angle" else "")
        text = written(value * scale.factor, digits)
        if not (value and scale.power):
            return text
        if "e" in text:
            return written(value * scale.factor * 10.0**scale.power, digits)
        return f"{text}e{scale.power}"

    def _calculated(self, term: Term, digits: int) -> Markup:
        """What a calculator shows, if that is not the result in its usual unit."""
        scale = self.scales.get(term.kind)
        if not (scale and scale.raw and self._shown(term)):
            return Markup()
        text = Markup('<span class="sign">=</span><span class="raw">{} × 10<sup>{}</sup> {}</span>')
        return text.format(written(self._shown(term), digits), written(scale.power), scale.raw)

    def _result(self, term: Term, digits: int = 4, convert: bool = True) -> Markup:
        value = self._shown(term)
        unit = self.unit(term.kind)
        text = Markup('<span class="sign">=</span><b>{}{}</b>').format(written(value, digits), unit)
        if convert and value and unit.strip() in _FAMILIAR:
            factor, familiar = _FAMILIAR[unit.strip()]
            text += Markup(" <span>({} {})</span>").format(written(value * factor), familiar)
        return text

    def _worked(
        self, formula: str, result: Term, digits: int = 4, convert: bool = True
    ) -> list[Markup]:
        """The formula in numbers, with enough digits to give the result, and then the result."""
        terms = {name: self.terms[name] for name in names(formula)}
        if formula in terms or not terms:
            return [self._result(result, digits, convert)]
        clean = {name: self._clean(term) for name, term in terms.items()}
        if (needed := _digits(formula, clean, self._clean(result))) is None:
            clean = {name: term.value for name, term in terms.items()}  # small terms count here
            needed = _digits(formula, clean, result.value)
        places = max(digits, needed or 4)
        numbers = {name: self._keyed(clean[name], terms[name].kind, places) for name in clean}
        outcome = self._calculated(result, digits) + self._result(result, digits, convert)
        return [mathml(formula, numbers, lead="="), outcome]


def _digits(formula: str, terms: dict[str, float], result: float) -> int | None:
    """The fewest digits, from four, with which a calculator comes within 0.1 % of `result`."""
    for digits in range(4, 12):
        rounded = {name: float(f"{value:.{digits}g}") for name, value in terms.items()}
        if not result or math.isclose(evaluate(formula, rounded), result, rel_tol=1e-3):
            return digits
    return None
