"""Worked steps for walls and slabs under several load cases: Kemp's optimum and his bounds."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from calcs import _yield, kemp, membrane, slab
from calcs._joint import LIMIT
from calcs.display._sheet import Sheet, Term
from calcs.display._worked._method import KEMP, LECTURE, Method, Pick, foremost
from calcs.display._worked.nets import CONCRETE, PLASTIC, Net, at_limit, inputs, skew

_PARTS = ("x", "y", "xy")


class _Face(NamedTuple):
    """One face of an optimum: the names and values of its two capacities, and their cases."""

    title: str
    sign: str
    names: tuple[str, str]
    net: tuple[float, float]
    governing: list[int]


def _crossing(s: Sheet, one: Net, two: Net, rx: float, ry: float) -> None:
    """Where two yield curves meet. The top face's load is negated, which negates B alone."""
    kind = one.kind
    source = f"{KEMP}, Eq. 5"
    linear = f"{one.xy}**2 - {two.xy}**2 - ({one.y} - {two.y}) * ({one.x} + {two.x})"
    constant = "{0.x} * ({1.x} * {1.y} - {1.xy}**2)"
    first, second = (two, one) if one.sign else (one, two)
    s.derive("Coefficients", f"A = {first.y} - {second.y}", kind, source)
    s.derive("", f"B = {linear}", kind + "2")
    s.derive(
        "", f"C = {constant.format(second, first)} - {constant.format(first, second)}", kind + "3"
    )
    root = "sqrt(B**2 - 4 * A * C)"
    roots = f"(-B + {root}) / (2 * A)", f"(-B - {root}) / (2 * A)", "-C / B"
    if formula := next((each for each in roots if s.gives(each, rx, kind)), None):
        s.step("x bars", f"{one.rx} = {formula}", rx, kind, source)
    else:
        s.given("x bars, where the curves cross", kind, source, **{one.rx: rx})
    for net in (two, one):
        if s.gives((equation := net.partner(s, ry)).split(" = ")[1], ry, kind):
            return s.step("y bars", equation, ry, kind, f"{KEMP}, Eq. 4")
    return s.given("y bars, where the curves cross", kind, source, **{one.ry: ry})


def _face(s: Sheet, nets: dict[int, Net], plain: Net, face: _Face) -> None:
    """One face's optimum. `nets` names the load of each governing case."""
    rx, ry = face.net
    i, j = face.governing
    kind = plain.kind
    if i == j == LIMIT:
        s.given("The least capacity carries every case", kind, **{plain.rx: rx, plain.ry: ry})
    elif i == j:
        s.say(f"The stationary point of case {i + 1} carries every other case.")
        source = f"{KEMP}, Eq. {3 if plain.sign else 2}"
        s.step("x bars", f"{plain.rx} = {nets[i].stationary}", rx, kind, source)
        s.step("y bars", f"{plain.ry} = {nets[i].swapped().stationary}", ry, kind, source)
    elif LIMIT in (i, j):
        held, first, second, low, high = at_limit(nets[max(i, j)], rx, ry, along_x=i < j)
        s.say(f"The {first} bars are at their lower limit, and case {max(i, j) + 1} governs.")
        s.given(f"{first} bars", kind, **{held.rx: low})
        s.step(f"{second} bars", held.partner(s, high), high, kind, f"{KEMP}, Eq. 4")
    else:
        s.say(f"The yield curves of cases {i + 1} and {j + 1} cross at the optimum, point A.")
        _crossing(s, nets[i], nets[j], rx, ry)
    for case in dict.fromkeys(face.governing):
        if case != LIMIT:
            nets[case].condition(s, f"{KEMP}, Eq. 1")


def _optimum(s: Sheet, r: Any, at: Pick, letter: str, kind: str, faces: list[_Face]) -> None:
    """The load cases, each face's optimum, and how much of it each case uses."""
    loads = np.array([at(getattr(r, letter + part), 1) for part in _PARTS])
    angle = at(r.angle)
    x, y, xy = _yield.to_skew(loads[0], loads[1], loads[2], angle)
    used = []
    for face in faces:
        sign = -1 if face.sign else 1
        used.append(_yield.utilisation(sign * x, sign * y, xy, *face.net))
    governing = sorted({i for face in faces for i in face.governing} - {LIMIT})
    rows, remark = foremost(np.max(used, axis=0), governing)

    s.part("Loads")
    for i in rows:
        s.let(kind, **{f"{letter}_{p}_{i + 1}": loads[n, i] for n, p in enumerate(_PARTS)})
    s.table(
        ["Case", *(s.heading(f"{letter}_{part}", kind) for part in _PARTS)],
        [[i + 1, *(Term(value, kind) for value in loads[:, i])] for i in rows],
        f"Load cases, counted from 1{remark}",
    )
    least = inputs(s, letter, kind, at(r.minimum), angle)
    seen = {i: skew(s, letter, kind, loads[:, i], angle, f"_{i + 1}") for i in governing}
    for face in faces:
        s.part(face.title)
        plain = Net("", "", "", *face.names, least, kind, face.sign)
        nets = {i: replace(plain, x=a, y=b, xy=c) for i, (a, b, c) in seen.items()}
        _face(s, nets, plain, face)
    s.part("Every case is carried")
    s.table(
        ["Case", *(face.title for face in faces)],
        [[i + 1, *(Term(each[i], "") for each in used)] for i in rows],
        f"Utilisation, by the unity check of {LECTURE}{remark}",
    )


def _slab(s: Sheet, r: slab.Optimum, at: Pick) -> None:
    """Both faces of a slab."""
    below = at(r.governing_bottom, 1).tolist()
    above = at(r.governing_top, 1).tolist()
    bottom = _Face("Bottom face", "", ("m_xb", "m_yb"), (at(r.mxb), at(r.myb)), below)
    top = _Face("Top face", "-", ("m_xt", "m_yt"), (at(r.mxt), at(r.myt)), above)
    _optimum(s, r, at, "m", "moment", [bottom, top])


def _membrane(s: Sheet, r: membrane.Optimum, at: Pick) -> None:
    """A wall, as one face."""
    governing = at(r.governing, 1).tolist()
    face = _Face("Steel", "", ("n_sx", "n_sy"), (at(r.nsx), at(r.nsy)), governing)
    _optimum(s, r, at, "n", "force", [face])
    s.given("Largest compression in the concrete", "force", n_c=at(r.nc))


def _bounds(s: Sheet, r: kemp.Bounds, at: Pick) -> None:
    """The stationary points, and the points B, C and D that follow from them."""
    corners = at(r.asymptotes, 2)
    points = at(r.stationary, 2)
    twists = points[:, 0] - corners[:, 0]
    b, c, d = (at(point, 1) for point in (r.b, r.c, r.d))
    s.part("Loads, as this face's bars see them")
    columns = np.column_stack([corners, twists, points])
    rows, remark = foremost(points.sum(axis=1), points.argmax(axis=0))
    s.table(
        ["Case", *(s.heading(n, "moment") for n in ("m_x", "m_y", "abs(m_xy)", "P_x", "P_y"))],
        [[i + 1, *(Term(value, "moment") for value in columns[i])] for i in rows],
        f"Load cases, counted from 1, and their stationary points P{remark}",
    )
    for i, (x, y, xy) in enumerate(columns[:, :3], 1):
        s.let("moment", **{f"m_x_{i}": x, f"m_y_{i}": y, f"m_xy_{i}": xy})
    cases = range(1, len(columns) + 1)

    def show(words: str, name: str, pattern: str, value: float, source: str) -> None:
        formulas = (pattern.format(i=i) for i in cases)
        if formula := next((f for f in formulas if s.gives(f, value, "moment")), None):
            s.step(words, f"{name} = {formula}", value, "moment", source)
        else:
            s.given(f"{words}: at its lower limit", "moment", **{name: value})

    s.part("Upper bounds")
    show("Point B, x bars", "B_x", "m_x_{i} + abs(m_xy_{i})", b[0], f"{KEMP}, Eq. 2")
    show("Point B, y bars", "B_y", "m_y_{i} + abs(m_xy_{i})", b[1], f"{KEMP}, Eq. 2")
    show(
        "Point C, y bars", "C_y", "m_y_{i} + m_xy_{i}**2 / (B_x - m_x_{i})", c[1], f"{KEMP}, Eq. 4"
    )
    show(
        "Point D, x bars", "D_x", "m_x_{i} + m_xy_{i}**2 / (B_y - m_y_{i})", d[0], f"{KEMP}, Eq. 4"
    )
    named = {"A, the optimum": at(r.a, 1), "B": b, "C": c, "D": d, "Envelope": at(r.envelope, 1)}
    s.table(
        ["Point", *(f"{name}{s.unit('moment')}" for name in ("x bars", "y bars", "Sum"))],
        [[name, *(Term(v, "moment") for v in (*p, p.sum()))] for name, p in named.items()],
    )


_SEPARATE = "The load cases act one at a time, and each may have its own stress field."
METHODS = {
    "membrane.Optimum": Method(
        title="Wall: least steel for several load cases",
        work=_membrane,
        demand=lambda r: r.nsx + r.nsy,
        assumptions=(PLASTIC, _SEPARATE, "Cracks do not slip."),
        unchecked=(CONCRETE, "Bending out of the plane."),
    ),
    "slab.Optimum": Method(
        title="Slab: Kemp's optimum for several load cases",
        work=_slab,
        demand=lambda r: r.total,
        assumptions=(PLASTIC, _SEPARATE, "The slab is lightly reinforced."),
        unchecked=(CONCRETE, "Membrane forces."),
    ),
    "kemp.Bounds": Method(
        title="Slab: Kemp's upper bounds for one face",
        work=_bounds,
        demand=lambda r: r.a.sum(axis=-1),
        assumptions=(PLASTIC, _SEPARATE, "The slab is lightly reinforced."),
        unchecked=(CONCRETE, "Membrane forces.", "The other face."),
    ),
}
