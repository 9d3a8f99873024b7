"""EN 1992-1-1 by hand, for the tests. Forces are kN and m, as in a table."""

import numpy as np
from scipy.optimize import brentq, minimize
from structuralcodes.codes import ec2_2004 as fib

from calcs import project

NAMES = ["nx", "ny", "nxy", "mx", "my", "mxy"]
LAYERS = ["asx_bot", "asy_bot", "asx_top", "asy_top"]
SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "concrete": "C30/37"}
FYD = 500 / 1.15
ES = 200_000


def cases(**named):
    """A table of one point, from the forces of each case."""
    columns = NAMES + ["vx", "vy"] * any("vx" in c or "vy" in c for c in named.values())
    forces = {name: [float(c.get(name, 0)) for c in named.values()] for name in columns}
    return {"point": ["P"] * len(named), "case": list(named), **forces}


def design(table, **options):
    return project.design(table, **SECTION | options).table.row(0, named=True)


def check(table, bars, **options):
    given = dict(zip(LAYERS, bars, strict=True))
    return project.check(table, **SECTION | given | options).table.row(0, named=True)


def areas(row):
    return [row[name] for name in LAYERS]


def beam(tension, compression, *, h, axis, fck, n=0, fcd=None, fyd=FYD):
    """The moment about the mid-plane and x/d at crushing, by the kinder of 3.1.7(1) and (3)."""
    depth = (np.arange(2000) + 0.5) / 2000
    left = 1 - np.minimum(fib.eps_cu2(fck) * (1 - depth) / fib.eps_c2(fck), 1)
    parabola = 1 - left ** fib.n_parabolic_rectangular(fck)
    high = max(fck - 50, 0)
    block = (1 - high / 200) * (depth < 0.8 - high / 400)
    bars = np.array([h - axis, axis])

    def pulls(x, law):
        steel = np.clip(ES * fib.eps_cu2(fck) * (bars / x - 1), -fyd, [fyd, 0])
        concrete = -law * (fcd or fck / 1.5) * x / len(depth)
        return np.append(steel * [tension / 1e3, compression / 1e3], concrete)

    def failure(law):
        x = brentq(lambda x: pulls(x, law).sum() - n, 1e-3, h)
        return pulls(x, law) @ (np.append(bars, x * depth) - h / 2) / 1e3, x / (h - axis)

    return max(failure(parabola), failure(block))


def along(angle):
    """The factors that give the strain in a direction from (εx, εy, γxy)."""
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    return np.array([c * c, s * s, c * s])


def principal(strain):
    x, y, shear = strain
    values, vectors = np.linalg.eigh(
        np.moveaxis([[x, shear / 2], [shear / 2, y]], (0, 1), (-2, -1))
    )
    return values, np.degrees(np.arctan2(vectors[..., 1, :], vectors[..., 0, :]))


def cracked(load, bars, *, diameter, angle=0, h=250, axes=(35, 47), fck=30, creep=2):
    """wk, σs and σc, from the least energy of thin layers that take no tension."""
    ecm = fib.Ecm(fck + 8)
    modulus = ecm / (1 + creep)
    area = np.array(bars) / 1e3
    axes = np.tile(axes, 2)
    levels = np.array([1, 1, -1, -1]) * (0.5 - axes / h)
    angles = angle + np.array([0, 90, 0, 90])
    rows = np.vstack([along(angles), along(angles) * levels]).T
    z = (np.arange(400) + 0.5) / 400 - 0.5
    force = np.array([load.get(name, 0) for name in NAMES]) * np.repeat([1, 1e3 / h], 3)

    def energy(per_mille):
        e = per_mille / 1e3
        values, ways = principal(e[:3, None] + e[3:, None] * z)
        pressed = np.minimum(values, 0)
        layers = (along(ways) * pressed).sum(axis=-1) * modulus * h / len(z)
        inner = np.append(layers.sum(axis=1), layers @ z) + rows.T @ (ES * area * (rows @ e))
        return (inner / 2 - force) @ e, (inner - force) / 1e3

    e = minimize(energy, np.zeros(6), jac=True, method="BFGS", tol=1e-7).x / 1e3
    stress = np.maximum(ES * rows @ e, 0)

    def bond(i, way):
        """The spacing of cracks across `way`, and the mean strain, of one layer."""
        low, high = sorted(along(way) @ (e[:3] + side * e[3:]) for side in (-0.5, 0.5))
        if along(way) @ (e[:3] + np.sign(levels[i]) / 2 * e[3:]) <= 1e-9:
            return 1e-9, 0.0
        x = h * max(-low, 0) / (high - low) if low < -1e-8 else 0
        height = min(2.5 * axes[i], (h - x) / 3 if x else h / 2)
        cover = axes[i] - diameter / 2
        close = np.pi * diameter**2 / 4 / fib.w_spacing(cover, diameter)
        k2 = (1 + max(low, 0) / high) / 2
        spacing = 3.4 * cover + 0.34 * k2 * diameter * height / max(area[i], close)
        spacing = max(spacing, 1.3 * (h - x) * (area[i] < close))
        mean = fib.eps_sm_eps_cm(stress[i], ES / ecm, area[i] / height, 0.4, fib.fctm(fck), ES)
        return spacing, mean

    widths = [np.prod(bond(i, angles[i])) for i in range(4)]
    for pair in ([0, 1], [2, 3]):
        way = principal(e[:3] + levels[pair].mean() * e[3:])[1][1]
        cos = np.abs(np.cos(np.radians(way - angles[pair])))
        opening = along(way) @ (e[:3] + cos**2 @ levels[pair] * e[3:])
        spacing, mean = np.transpose([bond(i, way) for i in pair])
        relief = (stress[pair] / ES - mean).sum()
        widths.append(max(opening - relief, 0.6 * opening) / (cos / spacing).sum())
    shortening = -principal(e[:3, None] + e[3:, None] * [-0.5, 0.5])[0].min()
    return max(widths), stress.max(), modulus * max(shortening, 0)
