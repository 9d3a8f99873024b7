"""Checks of shell results that share no code with the solvers."""

import numpy as np

AREAS = ("asx_bot", "asy_bot", "asx_top", "asy_top")


def areas(result):
    return np.stack([getattr(result, name) for name in AREAS], axis=-1)


def named(values):
    return dict(zip(AREAS, np.moveaxis(np.asarray(values, float), -1, 0), strict=True))


def beam(moment, depth, strength):
    """Bar area of a rectangular block, by hand."""
    return strength * (depth - np.sqrt(depth**2 - 2 * moment / strength)) / 435


def along(angle):
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    return np.stack([cos**2, sin**2, cos * sin], axis=-1)


def table_3_1(fck):
    """εc2, εcu2 and n, as EN 1992-1-1 gives them."""
    if fck <= 50:
        return 2e-3, 3.5e-3, 2
    left = ((90 - fck) / 100) ** 4
    crush = 2.6e-3 + 35e-3 * left
    return min(2e-3 + 0.085e-3 * (fck - 50) ** 0.53, crush), crush, 1.4 + 23.4 * left


def assert_proof(result, limit=1.0):
    """Every case's stress field is in equilibrium and within `limit` times every limit."""
    s, section = result.state, result.section
    limit = np.asarray(limit)[..., None, None] * (1 + 5e-5)
    h = np.asarray(section.h)[..., None, None]
    loads = np.stack([np.atleast_1d(p) for p in result.forces.components], axis=-1)
    arms = np.where(np.arange(6) < 3, 1, h)
    capacity = areas(result)[..., None, :] * np.max(section.fyd)
    size = np.abs(loads / arms).max(axis=(-1, -2), keepdims=True)
    slack = 1e-6 * np.maximum(size, capacity.sum(axis=-1, keepdims=True) * limit)
    total = np.concatenate([s.concrete.sum(-2), (s.concrete * s.z[..., None]).sum(-2)], axis=-1)
    for i, (z, angle) in enumerate(zip(section.bar_levels, section.bar_angles, strict=True)):
        force = s.bars[..., i, None] * along(angle)[..., None, :]
        total += np.concatenate([force, force * np.asarray(z)[..., None, None]], axis=-1)
    assert np.all(np.abs(total - loads) / arms <= slack)

    first, second = np.moveaxis(np.linalg.eigvalsh(s.concrete[..., [[0, 2], [2, 1]]]), -1, 0)
    layered = s.depth[..., 2:-2].any(axis=-1, keepdims=True)
    assert np.all(second <= slack)
    assert np.all(-first <= limit * s.strength * s.depth * (1 + 1e-3 * layered) + slack)
    assert np.all(s.strength[s.depth > 0] <= np.max(section.fcd))
    assert np.all(np.abs(s.bars) <= limit * capacity + slack)
    assert np.all(np.abs(s.z) + s.depth / 2 <= h / 2 * (1 + 1e-9))
    apart = np.abs(s.z[..., None] - s.z[..., None, :])
    gap = apart - (s.depth[..., None] + s.depth[..., None, :]) / 2
    real = (s.depth[..., None] > 0) & (s.depth[..., None, :] > 0)
    assert np.all(gap[real & ~np.eye(s.z.shape[-1], dtype=bool)] >= -1e-3)


def layered_forces(response, section, given, fck, layers=1500):
    """The six forces of a response's strains, by thin layers; its limits are asserted. N and mm."""
    peak, crush, n = table_3_1(fck)
    h, fcd = float(section.h), float(section.fcd)
    edges = h / 2 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, layers + 1))

    def principal(z):
        x, y, g = np.moveaxis(response.strain[..., None, :], -1, 0)
        kx, ky, kg = np.moveaxis(response.curvature[..., None, :], -1, 0)
        x, y, g = x + kx * z, y + ky * z, g + kg * z
        radius = np.hypot(x - y, g) / 2
        return (x + y) / 2 + radius, (x + y) / 2 - radius, np.degrees(np.arctan2(g, x - y)) / 2

    assert principal(edges[[0, -1]])[1].min() >= -crush * (1 + 1e-4)
    z = (edges[1:] + edges[:-1]) / 2
    first, second, angle = principal(z)
    sheets = 0
    for strain, way in ((first, angle), (second, angle + 90)):
        stress = fcd * (np.clip(1 + strain / peak, 0, 1) ** n - 1)
        sheets = sheets + (stress * np.diff(edges))[..., None] * along(way)
    total = np.concatenate([sheets.sum(-2), (sheets * z[:, None]).sum(-2)], axis=-1)
    for i, (level, way) in enumerate(zip(section.bar_levels, section.bar_angles, strict=True)):
        strain = (response.strain + level * response.curvature) @ along(way)
        area = given[..., i, None]
        assert np.all((strain <= 0.045 * (1 + 1e-4)) | (area == 0))
        force = (area * np.clip(200_000 * strain, -section.fyd, section.fyd))[..., None] * along(
            way
        )
        total += np.concatenate([force, force * level], axis=-1)
    return total
