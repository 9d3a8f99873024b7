"""The bridge's transverse shears, and the job that is made of them."""

import numpy as np
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from calcs import project
from calcs.io import read_forces
from calcs.io._factors import read_factors
from calcs.project.bridge import Bridge

BRIDGE = Bridge()
WHEEL = (2.0, 0.5)


def wheel(x, y, **options):
    return BRIDGE.wheel(x, y, WHEEL, **options)


@pytest.mark.parametrize("load", [wheel, BRIDGE.self_weight])
def test_shears_are_the_gradients_of_the_moments(load):
    x, y = np.random.default_rng(5).uniform(0.01, [7.99, 3.99], (40, 2)).T
    x[0], y[0] = 2.1, 0.6  # under the wheel
    step = 1e-5
    along = (load(x + step, y) - load(x - step, y)) / (2 * step)
    across = (load(x, y + step) - load(x, y - step)) / (2 * step)
    *moments, vx, vy = load(x, y, shears=True)
    assert_array_equal(moments, load(x, y))
    assert_allclose(vx, along[0] + across[2], atol=1e-5)
    assert_allclose(vy, across[1] + along[2], atol=1e-5)


@pytest.mark.parametrize(
    ("load", "x", "statics"),
    [
        (wheel, 1.0, 80 * 6 / 8),
        (wheel, 2.0, 80 * 6 / 8 - 40),
        (wheel, 5.0, -80 * 2 / 8),
        (BRIDGE.self_weight, 1.0, 25 * 3),
        (BRIDGE.self_weight, 6.5, -25 * 2.5),
    ],
)
def test_a_cut_carries_the_shear_of_a_beam(load, x, statics):
    """The twist at each free edge is a force of its own, without which the sum is wrong."""
    y = np.linspace(0, 4, 801)
    _, _, mxy, vx, _ = load(x, y, shears=True)
    spread = np.trapezoid(vx, y)
    assert spread + mxy[0] - mxy[-1] == pytest.approx(statics, abs=0.05)
    assert abs(spread - statics) > 0.5


def test_the_peak_beside_the_wheel_is_as_short_as_its_docstring_says():
    long = Bridge(terms=20_000).wheel(1.75, 0.5, WHEEL, shears=True)
    assert long[3] - wheel(1.75, 0.5, shears=True)[3] == pytest.approx(1.3, abs=0.1)


def test_the_job_adds_up_to_the_example():
    forces = project.example_job().forces
    first = project.example()
    assert forces.columns[:7] == first.columns
    wheels = forces.filter(pl.col("case") != "G")
    assert wheels["case"][:9].to_list() == [f"Q{i}" for i in range(1, 10)]
    assert wheels["point", "x (m)", "y (m)"].equals(first["point", "x (m)", "y (m)"])
    weight = forces.filter(case="G")[:, 4:7].to_numpy().repeat(9, axis=0)
    assert_allclose(wheels[:, 4:7].to_numpy() + weight, first[:, 4:].to_numpy(), atol=0.0016)


def test_the_job_reads_with_its_shears_and_factors():
    job = project.example_job()
    table = read_forces(job.forces, shears=True)
    assert table.cases.to_list() == ["G", *(f"Q{i}" for i in range(1, 10))]
    x, y, _ = table.coordinates.T
    assert_allclose(table.shears[1::10].T, wheel(x, y, shears=True)[3:], atol=5e-4)
    factors = read_factors(job.combinations, table)
    assert factors.names == tuple(f"{kind}{i}" for kind in ("ULS", "QP") for i in range(1, 10))
    assert factors.values[:, 0].tolist() == [1.35] * 9 + [1] * 9
    assert_array_equal(factors.values[:, 1:], np.vstack([1.5 * np.eye(9), 0.3 * np.eye(9)]))
