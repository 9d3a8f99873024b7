"""What the chapter on cracks says of its figures, and the inputs that drive them."""

import math
from dataclasses import fields, replace

import numpy as np
import pytest

from calcs import cracks
from support.cracks import widths
from support.cracks.study import FRICTIONS, PAPER, Study

SIZES = {"spacing": 50, "diameter": 12.7}


@pytest.mark.parametrize("name", [field.name for field in fields(Study)])
def test_every_input_reaches_the_curves(name):
    changed = replace(PAPER, **{name: 0.9 * getattr(PAPER, name)})
    before = PAPER.curve(0, 1.7, **SIZES).width[0]
    assert changed.curve(0, 1.7, **SIZES).width[0] != pytest.approx(before, rel=1e-6)


@pytest.mark.parametrize(("m", "k"), [(-0.75, math.inf), (-0.25, 0.75), (0, 1.25)])
def test_a_curve_does_not_step_over_its_peak(m, k):
    alpha = np.arange(0, 45, 0.2)
    px, py = PAPER.paper_net(m, alpha, k)
    fine = cracks.max_width(*PAPER.service(m, alpha), h=100, px=px, py=py, step=3, **SIZES)
    assert PAPER.curve(m, k, **SIZES).width.max() > 0.995 * fine.width.max()


@pytest.mark.parametrize("spacing", [25, 150])
def test_less_design_friction_and_thinner_bars_never_widen_a_crack(spacing):
    table = np.array(
        [
            [PAPER.curve(0, k, spacing=spacing, diameter=d).width.max() for k in FRICTIONS]
            for d in (6.35, 12.7, 25.4)
        ]
    )
    assert np.all(np.diff(table, axis=0) > -1e-4)
    assert np.all(np.diff(table, axis=1) > 0)


@pytest.mark.parametrize("m", [-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1])
def test_with_the_advised_friction_skew_at_most_doubles_the_width(m):
    found = PAPER.curve(m, 0.75, **SIZES)
    assert found.growth <= 2
    assert not found.yielded.any()


def test_half_the_bond_comes_near_the_printed_stiffening():
    half = float(cracks.Wall(h=100, px=0.01, py=0.01, spacing=50).bond) / 2
    bare = PAPER.curve(0, 1.7, tension_stiffening=False, dowel_action=False, **SIZES)
    stiffened = PAPER.curve(0, 1.7, dowel_action=False, bond=half, **SIZES)
    assert 12 < np.median(widths.removed(bare, stiffened)) < 16


def test_leaving_out_tension_stiffening_is_cautious():
    random = np.random.default_rng(0)
    forces = random.uniform(-300, 400, (3, 100))
    px, py = random.uniform(0.002, 0.04, (2, 100))
    wall = {"h": 100, "px": px, "py": py, "spacing": random.uniform(25, 200, 100), "step": 3}
    whole = cracks.max_width(*forces, **wall)
    cautious = cracks.max_width(*forces, **wall, tension_stiffening=False)
    assert np.all(whole.width <= cautious.width + 1e-6)


@pytest.mark.parametrize(
    ("m", "rule", "warns"), [(-1, "paper", True), (-1, "safe", False), (0, "paper", False)]
)
def test_figure_5_warns_of_nets_that_slip(m, rule, warns):
    _, caption = widths.figure_5(PAPER, m, 0.2, rule, frictions=FRICTIONS, **SIZES)
    assert ("not slip-free" in caption) == warns
