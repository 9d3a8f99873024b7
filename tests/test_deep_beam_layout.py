"""The bars of the deep beam, against steel that is sampled from the field without its cuts."""

import numpy as np
import pytest
from matplotlib.tri import Triangulation

from support.walls import deep_beam, layout


def sampled(points):
    """The steel needed at points of the finest mesh, in mm²/m, and zero in the opening."""
    field = deep_beam.analyse(deep_beam.FINEST)
    triangle = Triangulation(*field.mesh.p, field.mesh.t.T).get_trifinder()(*points)
    corners = np.stack([*field.corners[:, triangle], np.ones((len(triangle), 3))], axis=1)
    weights = np.linalg.solve(corners, np.stack([*points, points[0] ** 0], axis=1)[..., None])
    forces = (field.forces[:, triangle] * weights[..., 0]).sum(axis=-1)
    return np.where(triangle >= 0, deep_beam.steel(forces), 0)


def anchored(group, at):
    start, end = group.ends
    first = start - layout.COVER if group.bent[0] else start + layout.ANCHORAGE
    last = end + layout.COVER if group.bent[1] else end - layout.ANCHORAGE
    return (at >= first) & (at <= last)


@pytest.mark.parametrize("axis", [0, 1])
def test_every_strip_has_enough_anchored_steel_between_the_cuts_too(axis):
    along = np.arange(0.011, (deep_beam.LENGTH, deep_beam.HEIGHT)[axis], 0.04)
    strips = np.array(layout.strips(axis))
    widths = strips[:, 1] - strips[:, 0]
    across = strips[:, :1] + widths[:, None] * (np.arange(100) + 0.5) / 100
    grid = np.broadcast_arrays(along[:, None, None], across)
    points = np.reshape(grid if axis == 0 else grid[::-1], (2, -1))
    needed = sampled(points)[axis].reshape(grid[0].shape).mean(axis=-1) * widths

    provided = np.zeros_like(needed) + layout.NET * widths
    for group in layout.extra_bars(axis):
        provided[anchored(group, along), layout.strips(axis).index(group.strip)] += (
            group.count * layout.BAR
        )
    assert (needed > layout.NET * widths).any()
    assert (needed / provided).max() <= 1


def test_no_bar_crosses_the_opening_or_leaves_the_beam():
    near, far = deep_beam.OPENING
    for group in layout.marked().values():
        start, end = group.ends
        assert 0 < start < end < (deep_beam.LENGTH, deep_beam.HEIGHT)[group.axis]
        if group.strip[0] < far and group.strip[1] > near:
            assert end < near or start > far
