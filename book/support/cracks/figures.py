"""The chapter's own charts: the safe nets, and the width of a crack at every angle."""

import math

import numpy as np

from calcs import cracks, slip_free
from calcs.display import Picture, Plot, figure, number, picture
from support.cracks.study import FRICTIONS, Study
from support.style import GUIDE, LOAD, STEEL

_DASHES = ("-", "--", ":")
_STATES = {
    "open": (LOAD, "-"),
    "slip": (LOAD, ":"),
    "closed": (GUIDE, "-"),
}
"""The colour and the dashes of each state of a crack."""


def _hyperbola(k: float) -> np.ndarray:
    """X and Y along Eq. 28 for a unit shear, from Mohr's circles that touch the friction lines."""
    half_difference = np.linspace(-4, 4, 200)
    centre = np.hypot(half_difference, 1) / math.sin(math.atan(k))
    return np.array([centre + half_difference, centre - half_difference])


def envelopes(nx: float, ny: float, nxy: float) -> Picture:
    """The safe nets for these forces, in N/mm, with the points P and Q of the least friction."""
    fig, ax = figure(size=(5.2, 4))
    reach = 6 * abs(nxy)  # far enough to show the hyperbola bend back beyond P and Q
    right = nx + reach
    top = ny + reach
    for k, dashes in zip(FRICTIONS, _DASHES, strict=True):
        net = slip_free.design(nx, ny, nxy, k=k)
        nsx = np.linspace(net.point_q[0] + 1e-6 * reach, right, 400)
        nsy = slip_free.envelope(nx, ny, nxy, k=k, nsx=nsx)
        x = np.r_[nsx[0], nsx]
        y = np.r_[top, np.minimum(nsy, top)]
        ax.plot(x, np.where(x > nx + nxy**2 / reach, y, np.nan), color=LOAD, ls=dashes)
        ax.plot([], [], color=LOAD, ls=dashes, label=f"$k$ = {number(k)}")
        ax.plot(net.nsx, net.nsy, "o", color=LOAD)
        if k == min(FRICTIONS):
            ax.fill_between(x, y, top, color=STEEL, alpha=0.25, lw=0, label=f"safe for $k$ = {k}")
            squeeze_x, squeeze_y = abs(nxy) * _hyperbola(k)
            whole = {"color": GUIDE, "lw": 1, "zorder": 1.5, "label": "its whole hyperbola"}
            ax.plot(nx + squeeze_x, ny + squeeze_y, **whole)
            for name, point in (("P", net.point_p), ("Q", net.point_q)):
                ax.plot(*point, "s", color=LOAD, mfc="white")
                ax.annotate(name, point, xytext=(6, 6), textcoords="offset points")
    ax.set(xlim=(nx, right), ylim=(ny, top), xlabel="$n_{sx}$, N/mm", ylabel="$n_{sy}$, N/mm")
    ax.legend(loc="upper right")
    return picture(
        fig,
        alt="Three hyperbolas that bound the safe nets; less friction needs more steel",
        caption=f"The safe design envelope for normal forces of {nx:.1f} and {ny:.1f} N/mm and a "
        f"shear of {nxy:.1f} N/mm. Safe nets lie above each curve. The dots are the lightest.",
    )


def every_angle(
    study: Study, k: float, alpha: float, m: float, *, spacing: float, diameter: float
) -> tuple[Plot, str]:
    """The width of a crack at every angle, with the safe net for `k`."""
    px, py = study.safe_net(m, alpha, k)
    wall = {"px": px, "py": py, "spacing": spacing, "diameter": diameter, **study.properties}
    forces = study.service(m, alpha)
    widest = cracks.max_width(*forces, **wall)
    theta = np.union1d(np.arange(181), widest.theta)
    found = cracks.at_angle(*forces, theta, **wall)
    top = 0.1 * math.ceil(1.05 * widest.width / 0.1)  # in steps, so that the axis seldom moves
    plot = Plot(
        "Normal to the crack θ, degrees",
        "Crack width w, mm",
        xlim=(0, 180),
        ylim=(-0.03 * top, top),  # lifts a closed crack off the axis
        xticks=range(0, 181, 30),
    )
    for state, (colour, dashes) in _STATES.items():
        within = np.char.startswith(found.state, state)
        within[1:] |= within[:-1].copy()  # one point more joins it to the next state
        width = np.where(within, found.width, np.nan)
        plot.line(theta, width, colour=colour, dashes=dashes, width=2, label=state)
    plot.dots(widest.theta, widest.width, colour=LOAD, label="widest")
    warning = "" if widest.status == "ok" else f" Not to be relied on: {widest.status}."
    return plot, (
        f"Steel: {100 * px:.2f} % along x and {100 * py:.2f} % along y. The widest crack is "
        f"{widest.width:.3f} mm, at θ = {widest.theta:.0f}°. The largest steel stress at any "
        f"angle is {widest.peak_stress:.0f} MPa.{warning}"
    )
