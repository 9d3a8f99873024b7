"""Worked steps for the slip-free design of a wall."""

from calcs import slip_free
from calcs.display._sheet import Sheet
from calcs.display._worked._method import BAZANT_OH, Method, Pick
from calcs.display._worked.nets import CONCRETE, PLASTIC


def _held(s: Sheet, r: slip_free.Design, at: Pick, first: str, second: str) -> None:
    """The `first` bars are at their minimum, and the `second` follow from the envelope."""
    used = {"x": at(r.used_x), "y": at(r.used_y)}
    point, equation = (r.point_p[0], 31) if first == "x" else (r.point_q[1], 32)
    source = f"{BAZANT_OH}, Eq. {equation}"
    reach = f"n_{first}"
    if not s.is_zero("n_xy"):
        reach += " + abs(n_xy) * (2 * k + 1 / k)"
    s.step(f"Most force that helps along {first}", f"r = {reach}", at(point), "force", source)
    s.step(
        f"Force in the {first} bars",
        f"nprime_s{first} = min(max(r, 0), n_min)",
        used[first],
        "force",
    )
    s.derive(f"Compression along {first}", f"c_{first} = nprime_s{first} - n_{first}", "force")
    c = f"c_{first}"
    formula = f"max(n_{second} + {c} * (1 - sin(beta)) / (1 + sin(beta)), 0)"
    if not s.is_zero("n_xy"):
        # The square is zero at the tangent point, where round-off could make it negative.
        square = f"abs({c}**2 * sin(beta)**2 - n_xy**2 * cos(beta)**2)"
        s.derive("Root in Eq. 28", f"q = sqrt({square})", "force")
        across = f"({c}**2 * cos(beta)**2 + 4 * n_xy**2) / ({c} * (1 + sin(beta)**2) + 2 * q)"
        formula = f"max(n_{second} + {across}, 0)"
    words = f"Force in the {second} bars"
    source = f"{BAZANT_OH}, Eq. 28 corrected"
    s.step(words, f"nprime_s{second} = {formula}", used[second], "force", source)
    s.derive(f"Compression along {second}", f"c_{second} = nprime_s{second} - n_{second}", "force")
    for way, steel in (("x", r.nsx), ("y", r.nsy)):
        s.step(f"{way} bars", f"n_s{way} = max(nprime_s{way}, n_min)", at(steel), "force")


def _design(s: Sheet, r: slip_free.Design, at: Pick) -> None:
    """The optimum, or one set of bars at its minimum, and then the concrete."""
    least = at(r.minimum)
    s.part("Load")
    s.given("Membrane forces", "force", n_x=at(r.nx), n_y=at(r.ny), n_xy=at(r.nxy))
    s.given("Minimum steel force", "force", n_min=least)
    s.given("Friction coefficient", "", k=at(r.k))
    s.step("Friction angle", "beta = atan(k)", at(r.beta), "angle")

    s.part("Steel")
    low_x = at(r.optimum_x) < least
    low_y = at(r.optimum_y) < least
    name = "n_s{}_opt" if low_x or low_y else "n_s{}"
    for way, value, equation in (("x", r.optimum_x, 29), ("y", r.optimum_y, 30)):
        formula = f"{name.format(way)} = n_{way} + abs(n_xy) / sin(beta)"
        s.step(f"Optimum along {way}", formula, at(value), "force", f"{BAZANT_OH}, Eq. {equation}")
    if low_x or low_y:
        along_x = at(r.used_x) - at(r.nx) >= at(r.used_y) - at(r.ny)
        first, second = "xy" if low_x and (along_x or not low_y) else "yx"
        s.say(f"The optimum along {first} is below the minimum steel, which those bars take.")
        _held(s, r, at, first, second)
    else:
        s.derive("Compression along x", "c_x = n_sx - n_x", "force")
        s.derive("Compression along y", "c_y = n_sy - n_y", "force")

    s.part("Concrete")
    s.derive("Radius of Mohr's circle", "R = sqrt(((c_x - c_y) / 2)**2 + n_xy**2)", "force")
    s.step("Largest compression", "n_c = -(c_x + c_y) / 2 - R", at(r.nc), "force")
    s.check("No crack slips", "(c_x + c_y) / 2 * sin(beta) ≥ R", "force")


METHODS = {
    "slip_free.Design": Method(
        title="Wall: slip-free design",
        work=_design,
        demand=lambda r: r.nsx + r.nsy,
        assumptions=(PLASTIC, "A crack may lie at any angle, and carries shear by friction alone."),
        unchecked=(CONCRETE, "Bending out of the plane."),
    )
}
