"""Small buildings as tables, with forces from closed formulas that are in equilibrium."""

import numpy as np
import polars as pl

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}


def grid(width, height, step, *, centres=False, jitter=0.0, seed=0):
    """Nodes or element centres of a rectangle. `jitter` moves the inner ones, in steps."""
    lines = [np.arange(centres * step / 2, side + 1e-9, step) for side in (width, height)]
    xy = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).reshape(-1, 2)
    inner = (xy > xy.min(axis=0)) & (xy < xy.max(axis=0))
    return xy + inner * np.random.default_rng(seed).uniform(-1, 1, xy.shape) * jitter * step


def slab_moments(xy, size, q):
    """Navier's series for a simply supported elastic plate under a uniform load, with ν = 0.2."""
    odd = np.arange(1, 40, 2)
    a, b = np.meshgrid(odd * np.pi / size[0], odd * np.pi / size[1], indexing="ij")
    w = 16 * q / (size[0] * size[1] * a * b * (a**2 + b**2) ** 2)
    x = xy[:, :1] * a[:, 0]
    y = xy[:, 1:] * b[0]

    def series(terms, shape):
        return ((shape(x) @ (w * terms)) * shape(y)).sum(axis=1)

    mx = series(a**2 + 0.2 * b**2, np.sin)
    my = series(b**2 + 0.2 * a**2, np.sin)
    return np.c_[mx, my, -0.8 * series(a * b, np.cos)]


def wall_forces(xy, load=900.0):
    """Flamant's fan in a wall whose lower edge is pulled by a force a little below (1, 0)."""
    x = xy[:, 0] - 1
    y = xy[:, 1] + 0.4
    radial = 2 * load * y / (np.pi * (x * x + y * y) ** 2)
    return np.c_[radial * x * x, radial * y * y, radial * x * y]


def frame(xyz, *, n=None, m=None, **columns):
    zero = np.zeros((len(xyz), 3))
    forces = np.c_[zero if n is None else n, zero if m is None else m]
    data = dict(zip("xyz", np.round(xyz, 4).T, strict=False))
    data |= dict(zip(("nx", "ny", "nxy", "mx", "my", "mxy"), forces.round(3).T, strict=True))
    return pl.DataFrame(data).with_columns(
        pl.Series(name, np.broadcast_to(value, len(xyz))) for name, value in columns.items()
    )


def floor(z=0.0, q=8.0, *, size=(8, 6), step=0.5, columns=None, **mesh):
    xy = grid(*size, step, **mesh)
    return frame(np.insert(xy, 2, z, axis=1), m=slab_moments(xy, size, q), **(columns or {}))


def wall(start, end, z=0.0, *, step=0.5, columns=None, **mesh):
    """A wall 3 m high between two places in plan. The table's x axis is horizontal."""
    run = np.subtract(end, start)
    length = np.hypot(*run)
    xy = grid(length, 3, step, **mesh)
    xyz = np.c_[start + xy[:, :1] * run / length, z + xy[:, 1]]
    return frame(xyz, n=wall_forces(xy), **(columns or {}))


def storeys(count, **mesh):
    """Floors on two walls each, one of them skew, with no key at all."""
    parts = []
    for i in range(count):
        parts.append(wall((0, 0), (8, 0), 3 * i, **mesh))
        parts.append(wall((3, 2), (7, 5), 3 * i, **mesh))
        parts.append(floor(3 * i + 3, 8 + i, **mesh))
    return pl.concat(parts)
