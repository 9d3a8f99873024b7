"""The laboratory chapter's predictions, each against a calculation that shares no code with it."""

import numpy as np
import pytest
from scipy.optimize import brentq, linprog, minimize_scalar

from calcs import Forces, shell
from support.laboratory import figures, strength
from support.laboratory.panels import PANELS, SECOND_READING, THICKNESS

UNIT_SHEAR = Forces(nxy=np.full(12, THICKNESS))
BOTH_WAYS = PANELS.sy > 0
SAME_STEEL = strength.areas(PANELS.p_x, PANELS.sy / PANELS.fy_x)


@pytest.mark.parametrize("efficiency", figures.EFFICIENCIES)
def test_the_slider_shows_what_limit_analysis_gives(efficiency):
    section = strength.section(PANELS, efficiency)
    found = shell.exact.load_factor(UNIT_SHEAR, section, **SAME_STEEL, last_axis="points")
    assert found.factor == pytest.approx(strength.wall(PANELS, efficiency), abs=0.002)


def test_the_default_check_gives_the_same_test_ratios():
    at_failure = Forces(nxy=PANELS.failure * THICKNESS)
    found = shell.check(at_failure, strength.section(PANELS), **SAME_STEEL, last_axis="points")
    predicted = PANELS.failure / found.utilisation
    assert predicted == pytest.approx(strength.wall(PANELS, 0.6), abs=0.002)


def test_the_formulas_give_the_best_strut_angle_for_any_panel():
    x, y, concrete = np.random.default_rng(1).uniform([0.5, 0.5, 8], [12, 12, 30], (200, 3)).T
    panels = PANELS._replace(p_x=x, fy_x=1, p_y=y, fy_y=1, fc=concrete)
    slope = np.geomspace(0.1, 10, 4001)[:, None]
    limits = [x * slope, y / slope, 0.6 * concrete / (slope + 1 / slope)]
    best = np.min(limits, axis=0).max(axis=0)
    predicted = strength.wall(panels, 0.6)
    assert predicted == pytest.approx(best, rel=1e-3)

    formulas = [np.sqrt(x * y), np.nan, 0.3 * concrete]
    modes = strength.mode(panels, 0.6)
    for mode in 0, 2:
        assert (np.isclose(predicted, formulas[mode]) == (modes == mode)).all()
    assert set(modes) == {0, 1, 2}


@pytest.mark.parametrize("k", [0.75, 1.7])
def test_slip_free_strength_is_that_of_a_linear_program_over_crack_angles(k):
    angle = np.radians(np.arange(0, 180, 0.25))
    cos = np.cos(angle)
    sin = np.sin(angle)
    # The concrete's stresses on a crack, for a unit of each bar force and of the shear.
    normal = np.column_stack([-(cos**2), -(sin**2), 2 * sin * cos])
    sliding = np.column_stack([sin * cos, -sin * cos, cos**2 - sin**2])
    rows = np.vstack([k * normal + sliding, k * normal - sliding])
    greatest = [
        -linprog([0, 0, -1], rows, np.zeros(len(rows)), bounds=[(0, x), (0, y), (0, None)]).fun
        for x, y in zip(PANELS.sx, PANELS.sy, strict=True)
    ]
    assert strength.without_slip(PANELS, k) == pytest.approx(greatest, abs=0.002)


def softened_shear(panel, squeeze):
    """The shear at a given shortening of the struts, so that a peak can be passed."""
    unsoftened = panel.fc * (1 - max(1 - squeeze / 0.002, 0) ** 2)

    def bars(stretch, cos2):
        along_x = stretch * (1 - cos2) - squeeze * cos2
        along_y = stretch * cos2 - squeeze * (1 - cos2)
        x = panel.p_x * min(200e3 * along_x, panel.fy_x)
        y = panel.p_y * min(200e3 * along_y, panel.fy_y)
        return x, y

    def strut(stretch):
        return unsoftened / (1 + 110 * stretch)

    def direction(stretch):
        return brentq(lambda c: np.subtract(*bars(stretch, c)) - strut(stretch) * (2 * c - 1), 0, 1)

    stretch = brentq(lambda e: sum(bars(e, direction(e))) - strut(e), 0, 1)
    cos2 = direction(stretch)
    return strut(stretch) * np.sqrt(cos2 * (1 - cos2))


@pytest.mark.parametrize("panels", [PANELS, SECOND_READING], ids=["first", "second"])
def test_the_softening_section_finds_the_peak(panels):
    found = shell.strains.load_factor(
        UNIT_SHEAR,
        strength.section(panels),
        **strength.areas(panels.p_x, panels.p_y),
        fyd_y=np.where(BOTH_WAYS, panels.fy_y, panels.fy_x),
        softening=True,
        last_axis="points",
    )
    for name in panels.name[BOTH_WAYS]:
        peak = minimize_scalar(
            lambda e, panel: -softened_shear(panel, e / 1000),
            bounds=(0.1, 3.5),
            args=(panels.only(name),),
        )
        assert found.factor[panels.place(name)] == pytest.approx(-peak.fun, rel=1e-3)


def test_a_score_leaves_out_only_the_panel_with_bars_one_way():
    ratios = np.ones(12)
    ratios[PANELS.place("PV4")] = 1.5
    ratios[PANELS.place("PV27")] = 0.5
    ratios[PANELS.place("PV13")] = np.inf
    found = strength.score(PANELS.failure / ratios)
    assert found.worst == "PV27"
    assert [found.mean, found.least, found.greatest] == pytest.approx([1, 0.5, 1.5])
    assert found.scatter == pytest.approx(np.sqrt(0.5 / 10))
