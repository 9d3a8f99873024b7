"""Figures of the chapter that compares the methods. Units: N and mm."""

import numpy as np

from calcs import Forces
from calcs.display import Picture, Plot, figure, picture
from calcs.shell import Section
from calcs.typing import Array
from support import style
from support.comparison import methods
from support.comparison.methods import SAFE, Judged


def scatter(judged: Judged, method: str) -> tuple[Plot, str]:
    """One method's designs, each as its steel over the least and its load factor."""
    steel, factor = judged[method]
    least, _ = judged["Exact"]
    plot = Plot("Steel / least steel", "Load factor", xlim=(0.85, 2.05), ylim=(0.88, 1.52))
    plot.fill([0.85, 2.05], [0.88, 0.88], [1, 1], colour=style.UNSAFE, opacity=0.1)
    plot.line([1, 1], [0.88, 1.52], colour=style.GUIDE, width=1)
    x = np.minimum(steel / least, 2)
    y = np.clip(factor, 0.9, 1.5)
    safe = factor >= SAFE
    unsafe = factor < SAFE
    plot.dots(x[safe], y[safe], label="safe")
    plot.dots(x[unsafe], y[unsafe], colour=style.UNSAFE, marker="x", label="unsafe")
    return plot, (
        f"{method}. Loads designed: {np.isfinite(steel).sum()} of {len(steel)}. Unsafe: "
        f"{unsafe.sum()}. Values beyond the axes are drawn at their ends."
    )


def twist_curves(section: Section) -> Picture:
    """The load factor of Wood–Armer designs, for three mixes of bending and twist."""
    fig, ax = figure(size=(6, 3.6))
    for ratio, heaviest, dashes in ((-1, 0.15, "-"), (-0.5, 0.2, "--"), (0, 0.28, ":")):
        m1 = np.linspace(0.005, heaviest, 14) * section.fcd * section.h**2
        forces = Forces.from_principal(m1=m1, m2=ratio * m1, alpha_m=45)
        steel = methods.wood_armer(forces, section)
        factor = methods.load_factor(forces, steel, section)
        label = f"$m_2/m_1 = {ratio}$"
        ax.plot(100 * steel[0] / section.h, factor, dashes, color=style.LOAD, label=label)
    ax.axhspan(0, 1, color=style.UNSAFE, alpha=0.1, lw=0)
    ax.text(0.03, 0.77, "unsafe", color=style.UNSAFE)
    ax.set(xlim=(0, 2.3), ylim=(0.75, 1.2), ylabel="Load factor")
    ax.set(xlabel="Steel ratio of the bottom x bars, %")
    ax.legend()
    return picture(
        fig,
        alt="The load factor of Wood–Armer designs falls below one as steel and twist increase.",
        caption="Wood–Armer designs for principal moments at 45° to the bars, with an efficiency "
        f"of {section.efficiency:g}. The solid curve is pure twist. The dotted one needs a bottom "
        "net only.",
    )


def against_twist(twist: Array, forces: Forces, section: Section) -> tuple[list[Plot], str]:
    """Steel and load factor of three simple methods, for `forces` with each `twist` in kNm/m."""
    label = "Twisting moment, kNm/m"
    span = (0, twist.max())
    steels = Plot(label, "Total steel, mm²/m", title="(a) Steel", xlim=span, ylim=(0, 10_000))
    factors = Plot(label, "Load factor", title="(b) Safety", xlim=span, ylim=(0.7, 1.7))
    factors.fill(span, [0.7, 0.7], [1, 1], colour=style.UNSAFE, opacity=0.1, label="unsafe")
    least = methods.METHODS["Exact"](forces, section).sum(axis=0)
    steels.line(twist, 1000 * least, colour=style.GUIDE, width=4, label="Exact")
    lowest = []
    for name, dashes in (("Wood–Armer", "-"), ("Sandwich", "--"), ("B&L, k = ∞", ":")):
        steel, factor = methods.judge(forces, name, section=section)[name]
        steels.line(twist, 1000 * steel, dashes=dashes, label=name)
        factors.line(twist, factor, dashes=dashes, label=name)
        if np.isfinite(factor).any():
            lowest.append(f"{np.nanmin(factor):.2f} ({name})")
    caption = f"The least load factors are {', '.join(lowest)}."
    return [steels, factors], f"{caption} A curve ends where its method finds no design."
