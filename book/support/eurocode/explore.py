"""The figures that sliders move, for the chapter's slab of C30 with B500 bars."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcs import ec2
from calcs.display import Plot
from support import style

_FCK = 30
_FYK = 500
_ES = 200_000
_THICKNESS = 350
_AXIS = 50
_SERVICE_MOMENT = 160e3


class Cracked(NamedTuple):
    """A cracked strip: the depth of its compression zone, and its two greatest stresses."""

    x: np.ndarray
    sigma_s: np.ndarray
    sigma_c: np.ndarray


def cracked(m: float, area: ArrayLike, d: float, modular: float) -> Cracked:
    """In N and mm. `modular` is the bars' modulus over the concrete's."""
    area = np.asarray(area)
    r = modular * area
    x = np.sqrt(r**2 + 2 * r * d) - r
    force = m / (d - x / 3)
    return Cracked(x, force / area, 2 * force / x)


def links_and_pull(z: float, plain: float, cot: float) -> tuple[list[Plot], str]:
    """Against the shear, for struts no flatter than `cot`. `plain` is the resistance without."""
    struts = {"z": z, "nu": ec2.nu(_FCK), "fcd": ec2.fcd(_FCK)}
    most = ec2.strut_limit(**struts, cot=1)
    v = np.linspace(plain, 0.9999 * most, 150)
    steel = {"z": z, "fywd": ec2.fyd(_FYK)}
    flattest = ec2.flattest_strut(v, **struts, cot_max=cot)
    asw = np.maximum(ec2.links(v, **steel, cot=flattest), ec2.least_links(fck=_FCK, fyk=_FYK))
    pull = v * np.maximum(v / ec2.shear_with_links(asw, **steel, cot=1), 1)
    plots = []
    for name, values, top, colour in (
        ("Links, 1000 mm²/m²", 1000 * asw, 13, style.STEEL),
        ("Added pull Δn, kN/m", pull, 2600, style.LOAD),
    ):
        plot = Plot("Principal shear v_0, kN/m", name, xlim=(0, 1600), ylim=(0, top))
        plot.fill([most, 1600], 0, top, colour=style.UNSAFE, label="struts crush")
        plot.line([0, plain, *v], [0, 0, *values], colour=colour, width=2)
        plots.append(plot)
    steeper = ec2.strut_limit(**struts, cot=cot)
    return plots, (
        f"Links start at {plain:.0f} kN/m. Struts with cot θ = {cot:g} carry up to "
        f"{steeper:.0f} kN/m, and none carries more than {most:.0f} kN/m."
    )


def steel_for_width(strength: float, diameter: float, creep: float) -> tuple[Plot, str]:
    """The x bars against the limit on their cracks. `strength` is what they need without one."""
    d = _THICKNESS - _AXIS
    bars = {"cover": _AXIS - diameter / 2, "diameter": diameter}
    closest = np.pi / 4 * diameter**2 / ec2.widest_bar_spacing(**bars)
    area = np.geomspace(8, max(closest, 1.5), 80)
    strip = cracked(_SERVICE_MOMENT, area, d, _ES * (1 + creep) / ec2.ecm(_FCK))
    rho = area / ec2.effective_height(h=_THICKNESS, d=d, x=strip.x)
    strain = ec2.mean_strain(strip.sigma_s, rho=rho, fct=ec2.fctm(_FCK), ecm=ec2.ecm(_FCK))
    width = ec2.crack_width(ec2.crack_spacing(**bars, rho=rho), strain)
    plot = Plot("Limit on w_k, mm", "Bottom x bars, mm²/m", xlim=(0.1, 0.4), ylim=(0, 6000))
    plot.line(width, 1000 * area, colour=style.X_BARS, width=2, label="for the cracks")
    plot.line([0.1, 0.4], [1000 * strength] * 2, colour=style.GUIDE, label="for strength")
    return plot, (
        f"A limit of 0.2 mm needs {1000 * np.interp(0.2, width, area):.0f} mm²/m. Cracks govern "
        f"if the limit is below {np.interp(strength, area[::-1], width[::-1]):.2f} mm."
    )
