"""Worked steps for one stress field through a shell: concrete, bars and equilibrium."""

import numpy as np
from markupsafe import Markup

from calcs.display._sheet import Block, Sheet, Term
from calcs.display._worked import softening
from calcs.display._worked._method import THEOREM
from calcs.shell._state import State
from calcs.tensor import principal
from calcs.typing import Array

LAYERS = {"xb": "x bottom", "yb": "y bottom", "xt": "x top", "yt": "y top"}
LOADS = ("n_x", "n_y", "n_xy", "m_x", "m_y", "m_xy")
KINDS = ("force",) * 3 + ("moment",) * 3

_LAYERED = 1e-3
"""Thin layers stand for a smooth field to within this share of the strength."""
_TRACE = 2e-4
"""A layer with less than this share of the largest strut's force is the solver's round-off."""

# A strut's share of the x, y and xy forces, and that of a force across it.
_SHARES = {
    "x": ("cos({0})**2", "+ {1} * sin({0})**2"),
    "y": ("sin({0})**2", "+ {1} * cos({0})**2"),
    "xy": ("sin({0}) * cos({0})", "- {1} * sin({0}) * cos({0})"),
}


def _limit(s: Sheet, words: str, top: str, under: str, limit: str, ratio: str | None) -> None:
    """Hold the stress top / under to its limit, or, in a check of given bars, name their ratio."""
    if ratio:
        s.derive(words, f"{ratio} = {top} / ({under and under + ' * '}{limit})", "")
    else:
        s.check(words, f"{top}{under and ' / '}{under} ≤ {limit}", "stress")


def strength_of(s: Sheet, strength: float, face: str) -> tuple[str, str]:
    """The words for a layer's stress, and the formula of its limit."""
    if s.gives("f_cd", strength, "stress"):
        return "Its stress", "f_cd"
    if s.gives("nu_c * f_cd", strength, "stress"):
        return "Its stress, at a cracked face", "nu_c * f_cd"
    if f"nu_{face}" not in s.terms:
        softening.work(s, face, strength)
    return "Its stress", f"nu_{face} * f_cd"


def _block(s: Sheet, state: State, i: int, f: str, ratios: bool) -> None:
    """Layer `i`, called `f`: "b" or "t" with a strut, "b0" or "t0" if compressed both ways."""
    words, limit = strength_of(s, state.strength[i], f[0])
    across, strut, _ = principal(*state.concrete[i])
    found = {f"n_c{f}": Term(strut, "force"), f"a_{f}": Term(state.depth[i], "length")}
    both_ways = f.endswith("0")
    s.let("force", **{f"nprime_c{f}": across})
    crossed = not both_ways and not s.is_zero(f"nprime_c{f}")
    if crossed:
        found[f"nprime_c{f}"] = Term(across, "force")
    if not both_ways:
        found[f"phi_{f}"] = Term(state.angle[i], "angle")
    face = "Bottom" if f[0] == "b" else "Top"
    what = "concrete, compressed both ways" if both_ways else "strut: force, depth, direction"
    s.found(f"{face} {what}", found, "by iteration")

    outer = f" - a_{f}0" if f"a_{f}0" in s.terms else ""
    level = f"h / 2{outer} - a_{f} / 2"
    level = level if f[0] == "b" else "-" + level.replace(" - ", " + ")
    s.step("Level of its centre", f"z_{f} = {level}", state.z[i], "length")
    _limit(s, words, f"abs(n_c{f})", f"a_{f}", limit, f"u_c{f}" if ratios else None)
    if crossed:
        s.check("No tension across the strut", f"nprime_c{f} ≤ 0", "force")
    if both_ways:
        return
    equations = []
    for part, (along, other) in _SHARES.items():
        rest = " " + other.format(f"phi_{f}", f"nprime_c{f}") if crossed else ""
        equations.append(f"n_c{part}{f} = n_c{f} * {along.format(f'phi_{f}')}{rest}")
    s.step("Its components", equations[0], state.concrete[i, 0], "force")
    for equation, value in zip(equations[1:], state.concrete[i, 1:], strict=True):
        s.step("", equation, value, "force")


def _trace(s: Sheet, state: State, i: int, f: str) -> None:
    """A layer too thin to work through. It is stated so that the sums can be followed."""
    terms = {
        f"n_c{f}": Term(state.strut[i], "force"),
        f"a_{f}": Term(state.depth[i], "length"),
        f"z_{f}": Term(state.z[i], "length"),
    }
    s.found(f"Round-off at the {'bottom' if f[0] == 'b' else 'top'} face", terms)


def _blocks(s: Sheet, state: State, ratios: bool) -> list[str]:
    """The concrete at the two faces. Returns the names of the layers that carry force."""
    order = {"b": 0, "t": 1} if len(state.z) == 2 else {"b0": 0, "b": 1, "t0": -1, "t": -2}
    loaded = []
    for f, i in order.items():
        s.let("force", **{f"n_c{f}": state.strut[i]})
        if s.is_zero(f"n_c{f}"):
            continue
        if f.endswith("0") and abs(state.strut[i]) < _TRACE * np.abs(state.strut).max():
            _trace(s, state, i, f)
        else:
            _block(s, state, i, f, ratios)
        loaded.append(f)
    faces = {f[0] for f in loaded}
    for face in ("bottom", "top"):
        if face[0] not in faces:
            s.say(f"The concrete at the {face} face carries nothing.")
    if len(faces) == 2:
        s.check("The blocks fit", " + ".join(f"a_{f}" for f in loaded) + " ≤ h", "length")
    return loaded


def _layers(s: Sheet, state: State, ratios: bool) -> None:
    """Many thin layers, as a table, and what they add up to."""
    s.noise = 1e-5  # an interior-point solver never quite reaches zero
    stress = np.column_stack(principal(*state.concrete.T)[:2]) / np.where(
        state.depth > 0, state.depth, np.inf
    ).reshape(-1, 1)
    share = np.abs(state.strut) / (np.abs(state.strut).sum() or 1)
    kept = np.flatnonzero(share > 1e-5)
    names = ("z", "a", "n_cx", "n_cy", "n_cxy", "sigma_1", "sigma_2")
    kinds = ("length",) * 2 + ("force",) * 3 + ("stress",) * 2
    rows = np.column_stack([state.z, state.depth, state.concrete, stress])[kept]
    # The solver's tolerance leaves traces of force that would only clutter the table.
    sizes = np.repeat([0, np.abs(state.concrete).max(), state.strength.max()], [2, 3, 2])
    rows[np.abs(rows) < 1e-5 * sizes] = 0
    s.say(
        "The concrete is a stack of layers of uniform stress, found by convex optimisation. "
        + ("These carry force." if len(kept) else "None carries force.")
    )
    if len(kept):
        s.table(
            [s.heading(name, kind) for name, kind in zip(names, kinds, strict=True)],
            [[Term(v, kind) for v, kind in zip(row, kinds, strict=True)] for row in rows],
        )
    strength = state.strength[state.depth > 0].max()
    _, limit = strength_of(s, strength, softening.stronger_face(s))
    s.let("stress", sigma_max=max(stress[:, 0].max(), 0), sigma_min=stress[:, 1].min())
    with s.within(_LAYERED):
        _limit(s, "Largest compression", "abs(sigma_min)", "", limit, "u_c" if ratios else None)
    s.check("Largest tension", "sigma_max ≤ 0", "stress")
    forces = state.concrete.sum(axis=0)
    moments = state.z @ state.concrete
    s.given("Sums of the forces", "force", **dict(zip(names[2:5], forces, strict=True)))
    s.given("Sums of force × level", "moment", m_cx=moments[0], m_cy=moments[1], m_cxy=moments[2])


def _sums(s: Sheet, loaded: list[str]) -> None:
    """What the layers at the faces add up to."""
    for p in _SHARES:
        parts = {f: f"n_c{f}" if f[1:] else f"n_c{p}{f}" for f in loaded if p != "xy" or not f[1:]}
        if not parts:
            s.let("force", **{f"n_c{p}": 0})
            s.let("moment", **{f"m_c{p}": 0})
            continue
        moments = (f"{name} * z_{f}" for f, name in parts.items())
        s.derive(f"All concrete, {p}", f"n_c{p} = {' + '.join(parts.values())}", "force")
        s.derive("", f"m_c{p} = {' + '.join(moments)}", "moment")


def work(s: Sheet, state: State, load: Array, title: str = "", ratios: bool = False) -> list[str]:
    """The steps for one point and one case, with the section already on the sheet.

    With `ratios`, each concrete stress is divided by its limit. Returns those ratios' names.
    """
    for of_the_last_case in ("a_b0", "a_t0", "nu_b", "nu_t"):
        s.terms.pop(of_the_last_case, None)
    for name, kind, value in zip(LOADS, KINDS, load, strict=True):
        s.let(kind, **{name: value})
    s.part(Markup("Concrete{}").format(title))
    words = "Any stress field will do that is within the strengths and in equilibrium."
    s.blocks.append(Block("given", "Method", [words], THEOREM))
    if state.depth[2:-2].any() or len(state.depth) == 3:
        _layers(s, state, ratios)
        used = ["u_c"]
    else:
        loaded = _blocks(s, state, ratios)
        _sums(s, loaded)
        used = [f"u_c{f}" for f in loaded if f"u_c{f}" in s.terms]

    if is_plain(state.bar_angle):
        _bars_along_axes(s, state)
    else:
        _turned_bars(s, state)
    return used


def is_plain(angles: Array) -> bool:
    """Whether the four layers run along x and y."""
    return bool((np.asarray(angles) % 180 == [0, 90, 0, 90]).all())


def _bars_along_axes(s: Sheet, state: State) -> None:
    s.part("Bar forces")
    for p, bottom, top in zip("xy", state.bars[:2], state.bars[2:], strict=True):
        left = f"n_{p} - n_c{p}"
        if s.is_zero(f"z_{p}b") and s.is_zero(f"z_{p}t"):
            s.given(f"{p} bottom", "force", **{f"n_s{p}b": bottom})
        else:
            formula = f"(m_{p} - m_c{p} - ({left}) * z_{p}t) / (z_{p}b - z_{p}t)"
            s.step(
                f"{p} bottom",
                f"n_s{p}b = {formula}",
                bottom,
                "force",
                f"moments about the top {p} bars",
            )
        s.step(f"{p} top", f"n_s{p}t = {left} - n_s{p}b", top, "force")

    s.part("Equilibrium")
    for p in "xy":
        s.check(f"Force {p}", f"n_s{p}b + n_s{p}t + n_c{p} = n_{p}", "force")
    s.check("Shear force", "n_cxy = n_xy", "force")
    for p in "xy":
        s.check(f"Moment {p}", f"n_s{p}b * z_{p}b + n_s{p}t * z_{p}t + m_c{p} = m_{p}", "moment")
    s.check("Twisting moment", "m_cxy = m_xy", "moment")


def _turned_bars(s: Sheet, state: State) -> None:
    """Bars at the angles alpha_x and alpha_y, each of which has a share in all six equations."""
    s.part("Bar forces")
    s.say(
        "A force along bars at the angle α adds cos²α of itself along x, sin²α along y, and "
        "sin α cos α in shear. The six equations below prove the forces that the solver found."
    )
    forces = {f"n_s{layer}": force for layer, force in zip(LAYERS, state.bars, strict=True)}
    s.given("Along the bars", "force", "by convex optimisation", **forces)
    for p in "xy":
        s.derive(f"Both layers of {p} bars", f"n_s{p} = n_s{p}b + n_s{p}t", "force")
        s.derive("", f"m_s{p} = n_s{p}b * z_{p}b + n_s{p}t * z_{p}t", "moment")

    s.part("Equilibrium")
    names = {"n": ("Force x", "Force y", "Shear force"), "m": ("Moment x", "Moment y", "Twist")}
    for letter, kind in (("n", "force"), ("m", "moment")):
        for words, (part, (along, _)) in zip(names[letter], _SHARES.items(), strict=True):
            steel = (f"{letter}_s{p} * {along.format(f'alpha_{p}')}" for p in "xy")
            s.check(words, f"{' + '.join(steel)} + {letter}_c{part} = {letter}_{part}", kind)
