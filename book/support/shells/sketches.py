"""Drawings of the model: the element, and the paper's Figs. 1 to 3."""

from typing import Any

import numpy as np
from matplotlib.patches import Arc, Polygon, Rectangle

from calcs import membrane
from calcs.display import COLOURS, Picture, figure, picture
from support.shells import studies

BLUE, RED, GREEN, GREY, BLACK = (COLOURS[c] for c in ("blue", "red", "green", "grey", "black"))


def _arrow(ax: Any, start: Any, end: Any, colour: str = BLACK, style: str = "-|>") -> None:
    props = {"arrowstyle": style, "color": colour, "lw": 1.4, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", xy=end, xytext=start, arrowprops=props)


def _diagonals(angle: float, count: int) -> list[Any]:
    """End points of parallel lines at `angle` degrees across the unit square."""
    along = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    lines = []
    for offset in np.linspace(-0.5, 0.5, count):
        centre = 0.5 + offset * np.array([-along[1], along[0]])
        reach = np.sort([-centre / along, (1 - centre) / along], axis=0)
        lines.append(centre + np.outer([reach[0].max(), reach[1].min()], along))
    return lines


def element() -> Picture:
    fig, ax = figure(size=(7, 3.7))

    def at(points: Any, level: float) -> Any:
        return np.asarray(points) @ [[2.6, 0], [1.1, 0.62]] + [0, level]

    square, grid = [[0, 0], [1, 0], [1, 1], [0, 1]], np.linspace(0.08, 0.92, 6)
    for level, face, angle in ((0, "bottom", 135), (2.75, "top", 30)):
        front = np.vstack([at(square[:3], level), at(square[2::-1], level - 0.14)])
        ax.add_patch(Polygon(front, fc="#C4C0B5", ec=GREY))
        ax.add_patch(Polygon(at(square, level), fc=COLOURS["concrete"], ec=GREY))
        for line in _diagonals(angle, 7):
            ax.plot(*at(line, level).T, color=RED, lw=1.2)
        f = face[0]
        label = rf"{face} block: strut $n_{{c{f}}}$" + "\n" + rf"at $\varphi_{f}$, depth $a_{f}$"
        ax.text(3.95, level + 0.25, label, color=RED, va="center")
    for level, face in ((0.87, "bottom"), (1.75, "top")):
        for u in grid:
            ax.plot(*at([[0, u], [1, u]], level).T, color=BLUE, lw=1.3)
            ax.plot(*at([[u, 0], [u, 1]], level).T, color=GREEN, lw=1.3)
        ax.text(3.95, level + 0.45, rf"{face} x bars: $n_{{sx{face[0]}}}$", color=BLUE, va="center")
        ax.text(3.95, level + 0.2, rf"{face} y bars: $n_{{sy{face[0]}}}$", color=GREEN, va="center")
    origin = np.array([-0.85, 1.9])
    for name, step in (("x", (0.7, 0)), ("y", (-0.48, -0.27)), ("z", (0, -0.6))):
        _arrow(ax, origin, origin + step)
        ax.text(*(origin + 1.2 * np.array(step)), f"${name}$", ha="center", va="center")
    ax.set(xlim=(-1.5, 5.9), ylim=(-0.25, 3.45), aspect="equal")
    ax.axis("off")
    return picture(
        fig,
        alt="A shell element pulled apart into a top block, two nets of bars and a bottom block",
        caption="A shell element, pulled apart. Four layers of bars and two concrete struts make "
        "six internal forces, one for each equation of equilibrium.",
    )


def figure_1() -> Picture:
    fig, (ax, curve) = figure(1, 2, size=(7, 3.3))
    ax.add_patch(Rectangle((0, 0), 1, 1, fc=COLOURS["concrete"], ec=GREY))
    for u in np.linspace(0.1, 0.9, 5):
        ax.plot([0, 1], [u, u], color=BLUE, lw=0.8)
        ax.plot([u, u], [0, 1], color=GREEN, lw=0.8)
    for line in _diagonals(40, 5):
        ax.plot(*line.T, color=RED, lw=1.4, ls="--")
    for sign in (1, -1):
        for normal, name in (((1, 0), "$n_x$"), ((0, 1), "$n_y$")):
            out, along = sign * np.array(normal), sign * np.array(normal[::-1])
            _arrow(ax, 0.5 + 0.62 * out, 0.5 + 0.85 * out)
            _arrow(ax, 0.5 + 0.56 * out + 0.3 * along, 0.5 + 0.56 * out - 0.3 * along)
            if sign > 0:
                ax.text(*(0.5 + 0.94 * out), name, ha="center", va="center")
    ax.text(1.13, 0.2, "$n_{xy}<0$")
    ax.add_patch(Arc((0.5, 0.5), 0.5, 0.5, theta2=40, color=BLACK))
    ax.text(0.76, 0.57, r"$\varphi$")
    for i, (name, colour) in enumerate(
        [("x bars, $n_{sx}$", BLUE), ("y bars, $n_{sy}$", GREEN), ("struts, $n_c$", RED)]
    ):
        ax.text(0.85, -0.16 - 0.14 * i, name, color=colour, fontsize=9)
    ax.set(xlim=(-0.4, 1.55), ylim=(-0.5, 1.5), aspect="equal")
    ax.axis("off")

    phi, angles = np.linspace(18, 72, 109), []
    nsx, nsy, _ = studies.truss(45.0)
    total = (nsx + nsy) / studies.SECTION.fyd
    for share, style in ((0.5, "--"), (nsx / (nsx + nsy), "-"), (0.85, ":")):
        steel = share * total, (1 - share) * total
        angles.append(studies.crack_angle(*steel))
        (line,) = curve.plot(phi, studies.energy(phi, *steel), style, label=f"{100 * share:.0f} %")
        curve.plot(angles[-1], studies.energy(angles[-1], *steel), "o", color=line.get_color())
    curve.set(xlabel=r"Strut angle $\varphi$, degrees", ylabel="Energy, kJ/m²", ylim=(1, 2.6))
    curve.legend(
        title="Share of steel along x",
        ncols=3,
        fontsize=9,
        columnspacing=0.8,
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        frameon=False,
    )
    nx, ny, nxy = studies.WALL
    return picture(
        fig,
        alt="A cracked wall with its bars and struts, and its energy against the strut angle",
        caption="Fig. 1, redrawn, with the energy of Eq. 8 beside it. Chosen here: forces of "
        f"{nx:.0f}, {ny:.0f} and −{-nxy:.0f} kN/m, 250 mm of concrete, moduli of 200 and 30 GPa, "
        f"and {1000 * total:.0f} mm²/m of steel. The three nets have least energy at "
        "{:.0f}°, {:.0f}° and {:.0f}°; the middle one is that of Table 1.".format(*angles),
    )


FIGURE_2 = {"II": (1.0, 1.5), "III": (2.0, -2.5), "IV": (-2.0, 1.5), "I": (-2.3, -1.7)}


def construction(x: float, y: float) -> tuple[float, float]:
    """The concrete's point in Fig. 2, in units of the shear: the nearest on the hyperbola."""
    if x < 0 and x * y >= 1:
        return x, y
    return (1 / y, y) if y < -1 else (x, 1 / x) if x < -1 else (-1, -1)


def figure_2() -> Picture:
    fig, ax = figure(size=(5.2, 4.6))
    u = np.linspace(-3.5, -1 / 3.5, 200)
    ax.fill_between(u, 1 / u, -3.5, color=COLOURS["concrete"])
    ax.plot(u, 1 / u, color=RED, label="$n_x n_y = n_{xy}^2$")
    ax.plot([-1, -1, 3], [3, -1, -1], color=GREY, ls="--", lw=1)
    ax.axhline(0, color=GREY, lw=0.5)
    ax.axvline(0, color=GREY, lw=0.5)
    found = []
    for row, (x, y) in FIGURE_2.items():
        cx, cy = construction(x, y)
        ax.plot([cx, x], [cy, cy], color=BLUE, lw=2.5, label="$n_{sx}$" if row == "II" else None)
        ax.plot([x, x], [cy, y], color=GREEN, lw=2.5, label="$n_{sy}$" if row == "II" else None)
        ax.plot(cx, cy, "o", color=RED, mfc="white")
        ax.plot(x, y, "o", color=BLACK)
        ax.text(x, y + 0.18, f"case {row}", ha="center")
        steel = membrane.design(x, y, 1)
        found.append(f"{steel.nsx:.1f} and {steel.nsy:.1f} in case {row}")
    ax.set(xlim=(-3.5, 3), ylim=(-3.5, 3), aspect="equal")
    ax.set(xlabel="$n_x / |n_{xy}|$", ylabel="$n_y / |n_{xy}|$")
    fig.legend(loc="outside upper center", ncols=3, fontsize=9)
    return picture(
        fig,
        alt="The four cases as regions of the plane of normal forces, with one load in each",
        caption="Fig. 2, recomputed for four loads chosen here (black). Concrete alone carries the "
        "shaded region; the bars supply the way from its edge to the load. In units of the shear, "
        f"the x and y bars take {', '.join(found[:3])}.",
    )


def figure_3() -> Picture:
    fig, (plan, cut) = figure(1, 2, size=(7, 2.7), width_ratios=(1, 1.9))
    plan.add_patch(Rectangle((-1, -1), 2, 2, fc=COLOURS["concrete"], ec=GREY))
    for name, end in (("x", (1.3, 0)), ("y", (0, 1.3))):
        _arrow(plan, (0, 0), end, GREY)
        plan.text(*(1.1 * np.array(end)), f"${name}$", ha="center", va="center")
    _arrow(plan, (-0.75, -0.55), (0.75, 0.55), BLUE, "<|-|>")
    plan.add_patch(Arc((0, 0), 1, 1, theta2=36, color=BLACK))
    plan.text(0.55, 0.12, r"$\varphi_i$")
    plan.text(0.55, 0.66, "$F_i$", color=BLUE)
    plan.set(xlim=(-1.1, 1.6), ylim=(-1.3, 1.6), aspect="equal", title="Plan")

    cut.add_patch(Rectangle((0, -1), 1.8, 2, fc=COLOURS["concrete"], ec=GREY))
    cut.plot([-0.1, 3.2], [0, 0], color=GREY, ls="-.", lw=0.8)
    cut.plot([0, 1.8], [-0.7, -0.7], color=BLUE, lw=2.5)
    cut.add_patch(Rectangle((1.8, 0.45), 0.6, 0.55, fc=RED, alpha=0.35, lw=0))
    _arrow(cut, (1.8, -0.7), (3.2, -0.7), BLUE)
    _arrow(cut, (3.2, 0.725), (1.8, 0.725), RED)
    for x, low, high, name in (
        (-0.2, -1, 1, "$h$"),
        (1.6, 0.45, 1, "$a$"),
        (2.9, -0.7, 0, "$z_i$"),
        (2.9, 0, 0.725, "$(h-a)/2$"),
    ):
        _arrow(cut, (x, low), (x, high), BLACK, "<->")
        cut.text(x - 0.07, (low + high) / 2 - 0.15 * (len(name) > 6), name, ha="right", va="center")
    cut.text(3.28, -0.7, "bar", color=BLUE, va="center")
    cut.text(3.28, 0.725, "strut,\n$a = |n_c|/f$", color=RED, va="center")
    cut.set(xlim=(-0.5, 4.4), ylim=(-1.3, 1.6), aspect="equal", title="Section")
    for ax in (plan, cut):
        ax.axis("off")
    return picture(
        fig,
        alt="One internal force, with its direction in plan and its level in section",
        caption="Fig. 3, redrawn. Each internal force has a direction and a level. The rectangular "
        "block is this book's choice: the paper's sketch of the compression zone is not available.",
    )
