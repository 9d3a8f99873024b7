"""Figs. 4 to 7 recomputed, and the chapter's own charts."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from calcs import cracks, slip_free
from calcs.display import COLOURS, Picture, figure, number, picture
from support.cracks import study
from support.cracks.study import ALPHA, FRICTIONS, bare, curve

_COLOURS = [COLOURS[name] for name in ("blue", "green", "red")]
_DASHES = ["-", "--", "-."]
_WIDTH, _ALPHA = "Widest crack, mm", r"$\alpha$, degrees"
_CROSSES = "Crosses mark walls whose steel is past yield."


def _k(k: float) -> str:
    return f"$k$ = {number(k)}"


def _draw(ax: Any, found: study.Curve, colour: str, dashes: str, label: str) -> None:
    ax.plot(ALPHA, found.width, color=colour, ls=dashes, label=label)
    ax.plot(ALPHA[found.yielded], found.width[found.yielded], "x", color=colour, ms=4)


def _three(panels: dict[str, dict[str, study.Curve]]) -> Figure:
    """Three panels of three curves, on one scale."""
    fig, axes = figure(1, 3, size=(7.2, 3.1), sharey=True)
    for ax, letter, (title, curves) in zip(axes, "abc", panels.items(), strict=True):
        for (label, found), colour, dashes in zip(curves.items(), _COLOURS, _DASHES, strict=True):
            _draw(ax, found, colour, dashes, label)
        ax.set(xlabel=_ALPHA, xticks=[0, 15, 30, 45])
        ax.set_title(f"({letter}) {title}", fontsize=10)
    axes[0].set(ylabel=_WIDTH, ylim=(0, 1.04 * axes[0].get_ylim()[1]))
    fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
    return fig


def _peaks(curves: list[study.Curve]) -> str:
    return "{:.3f}, {:.3f} and {:.3f} mm".format(*(found.width.max() for found in curves))


def figure_4() -> Picture:
    panels = {
        f"Designed with {_k(k)}": {
            "Bare bars": bare(0, k),
            "With tension stiffening": curve(0, k, dowel=False),
            "And dowel action": curve(0, k),
        }
        for k in FRICTIONS
    }
    return picture(
        _three(panels),
        alt="Crack width against bar direction: stiffening narrows it much, dowel action a little",
        caption="Fig. 4, recomputed: m = 0, s = 50 mm, D = 12.7 mm, with one panel chosen for each "
        f"net. The curves of (b) peak at {_peaks([*[*panels.values()][1].values()])}. {_CROSSES}",
    )


def figure_5() -> Picture:
    fig, axes = figure(2, 2, size=(7.2, 5.4), sharex=True, sharey=True)
    for ax, letter, m in zip(axes.flat, "abcd", study.RATIOS, strict=True):
        for k, colour in zip(FRICTIONS, _COLOURS, strict=True):
            _draw(ax, curve(m, k), colour, "-", _k(k))
            _draw(ax, bare(m, k), colour, ":", "")
        ax.set(xlabel=_ALPHA, ylabel=_WIDTH, xticks=[0, 15, 30, 45])
        ax.set_title(f"({letter}) $m$ = {number(m)}", fontsize=10)
        ax.label_outer()
    ax.set_ylim(0, None)
    dotted = Line2D([], [], color=COLOURS["black"], ls=":", label="Bare bars")
    handles = [*ax.get_legend_handles_labels()[0], dotted]
    fig.legend(handles=handles, loc="outside upper center", ncols=4, frameon=False)
    return picture(
        fig,
        alt="Crack width against bar direction for three nets: they differ most when m is negative",
        caption="Fig. 5, recomputed: s = 50 mm, D = 12.7 mm, with four values of m chosen here. "
        f"The full lines of (d) start at {curve(-1, 0.75).width[0]:.3f} mm and peak at "
        f"{_peaks([curve(-1, k) for k in FRICTIONS])}. {_CROSSES}",
    )


def figure_6() -> Picture:
    panels = {
        f"$s$ = {s:g} mm": {
            f"$D$ = {d:g} mm": curve(0, 1.7, spacing=s, diameter=d) for d in study.DIAMETERS
        }
        for s in study.SPACINGS
    }
    return picture(
        _three(panels),
        alt="Crack width against bar direction: thick bars and distant cracks give wide cracks",
        caption="Fig. 6, recomputed: m = 0, net designed with k = 1.7. The 6.35 mm bar is chosen "
        f"here. The curves of (c) peak at {_peaks([*[*panels.values()][2].values()])}.",
    )


def figure_7() -> Picture:
    panels = {
        f"$s$ = {s:g} mm": {_k(k): curve(0, k, spacing=s) for k in FRICTIONS}
        for s in study.SPACINGS
    }
    return picture(
        _three(panels),
        alt="Crack width against bar direction: the order of the nets is the same at each spacing",
        caption="Fig. 7, recomputed: m = 0, D = 12.7 mm. The curves of (c) peak at "
        f"{_peaks([*[*panels.values()][2].values()])}. {_CROSSES}",
    )


def envelopes() -> Picture:
    fig, ax = figure(size=(5.6, 4))
    nx, ny, nxy = (force / study.N1 for force in study.service(0, 30))
    nsx, totals = np.linspace(0.76, 2.8, 1500), []
    for k, colour, dashes in zip(FRICTIONS, _COLOURS, _DASHES, strict=True):
        net = slip_free.design(nx, ny, nxy, k=k)
        totals.append(f"{net.nsx + net.nsy:.2f}")
        edge = slip_free.envelope(nx, ny, nxy, k=k, nsx=nsx)
        x, y = np.r_[net.point_q[0], nsx[edge > 0]], np.r_[9, edge[edge > 0]]
        ax.plot(x, y, color=colour, ls=dashes, label=_k(k))
        ax.plot(net.nsx, net.nsy, "o", color=colour)
    net = slip_free.design(nx, ny, nxy, k=0.75)
    for name, point in (("P", net.point_p), ("Q", net.point_q)):
        ax.plot(*point, "s", color=_COLOURS[0], mfc="white")
        ax.annotate(name, point, xytext=(6, 6), textcoords="offset points")
    ax.text(2.1, 1.5, "safe", ha="center")
    ax.set(xlim=(0.5, 2.8), ylim=(0, 2), xlabel="$n_{sx}/n_1$", ylabel="$n_{sy}/n_1$")
    ax.legend(frameon=False, loc="upper right")
    return picture(
        fig,
        alt="Three hyperbolas that bound the safe nets; less friction needs more steel",
        caption="Safe nets for a single tension at 30° to the x bars. The dots are the lightest, "
        f"with {totals[0]}, {totals[1]} and {totals[2]} times the principal force in steel.",
    )


def explore(
    alpha: float, m: float, k: float, diameter: float, spacing: float
) -> tuple[Figure, str]:
    """The width at every crack angle, for the sliders."""
    px, py = study.safe_net(m, alpha, k)
    wall: dict[str, Any] = {"h": study.H, "px": px, "py": py, "spacing": spacing}
    forces, theta = study.service(m, alpha), np.arange(0, 180.1, 0.25)
    found = cracks.at_angle(*forces, theta, diameter=diameter, **wall)
    widest = cracks.max_width(*forces, diameter=diameter, **wall)
    fig, ax = figure(size=(6.6, 3.1))
    fig.set_layout_engine("none")
    ax.set_position((0.11, 0.16, 0.86, 0.71))
    ax.plot(theta, found.width, color=COLOURS["black"], lw=0.8)
    names = {"open": "sky", "slip +": "red", "slip -": "green"}
    for (state, colour), hatch in zip(names.items(), ("", "//", "\\\\"), strict=True):
        style = {"fc": COLOURS[colour], "ec": "white", "lw": 0, "hatch": hatch}
        label = state.replace("-", "−")
        ax.fill_between(theta, found.width, where=found.state == state, label=label, **style)
    ax.plot(widest.theta, widest.width, "o", color=COLOURS["black"], label="widest", clip_on=False)
    ax.set(xlim=(0, 180), ylim=(0, max(0.12, 1.1 * widest.width)), xticks=range(0, 181, 30))
    ax.set(xlabel=r"Normal to the crack, $\theta$, degrees", ylabel="Width, mm")
    fig.legend(loc="upper center", ncols=4, frameon=False)
    warning = "" if widest.status == "ok" else f" Not to be relied on: {widest.status}."
    return fig, (
        f"Steel: {100 * px:.2f} % along x and {100 * py:.2f} % along y. Widest crack: "
        f"{widest.width:.3f} mm. Largest steel stress: {widest.peak_stress:.0f} MPa.{warning}"
    )


def lightest() -> Picture:
    alpha, net = study.lightest_nets()
    fig, (steel, width) = figure(1, 2, size=(7.2, 3.2))
    for k, colour, dashes in zip(FRICTIONS, _COLOURS, _DASHES, strict=True):
        total = 100 * np.add(*study.safe_net(0, ALPHA, k))
        steel.plot(ALPHA, total, color=colour, ls=dashes, label=_k(k))
        _draw(width, curve(0, k), colour, dashes, "")
    dots = {"color": COLOURS["black"], "marker": "o", "ms": 4, "ls": ""}
    steel.plot(alpha, 100 * (net.px + net.py), label=f"Lightest for {study.LIMIT} mm", **dots)
    width.plot(alpha, net.width, **dots)
    for ax, name in ((steel, "$p_x + p_y$, %"), (width, _WIDTH)):
        ax.set(xlabel=_ALPHA, ylabel=name, xticks=[0, 15, 30, 45], ylim=(0, None))
    fig.legend(loc="outside upper center", ncols=4, frameon=False)
    return picture(
        fig,
        alt="Steel and crack width against bar direction, for three rules and the lightest net",
        caption=f"What each net costs and what it buys: m = 0, s = 50 mm, D = 12.7 mm. {_CROSSES}",
    )
