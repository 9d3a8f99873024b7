"""Ordinary Python must not get a wrong answer from the solvers in silence."""

import copy
import dataclasses
import math
import pickle

import numpy as np
import pytest
from pytest import approx

from calcs import Forces, bars, cracks, frictional, kemp, membrane, shell, slab, slip_free
from calcs._forces import with_cases
from calcs._layers import warn_if_too_large, with_transverse
from calcs.display import steps
from calcs.warnings import AxisWarning, UnitsWarning

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

WALL = {"h": 200, "fyd": 435, "fcd": 20}
CRACKED = {"h": 100, "crack_spacing": 50}
PLATE = {"h": 200, "dx": 170, "dy": 160, "fc": 30, "k": math.inf}
SECTION = shell.Section(h=250, axis_x=35, axis_y=47, fcd=20, fyd=435)
BENDING = Forces(mx=50e3, my=20e3, mxy=10e3)
NO_OTHER_BARS = {"myb": 0, "mxt": 0, "myt": 0}


@pytest.fixture(params=["polars", "pandas"])
def series(request):
    return pytest.importorskip(request.param).Series


# Each call passes at the first value and fails at the second.
VERDICTS = {
    "wall": (lambda v: membrane.reinforce(0, 0, v, **WALL), 400, 4000),
    "slab": (lambda v: slab.utilisation(v, 0, 0, mxb=10, **NO_OTHER_BARS), 10, -1),
    "bars": (bars.choose, 500, 1e5),
    "layout": (lambda v: bars.layout(membrane.reinforce(v, 0, 0, **WALL)), 500, 5e4),
    "crack": (lambda v: cracks.at_angle(v, 0, 0, 0, px=0.02, py=0.02, **CRACKED), 300, 900),
    "widest": (lambda v: cracks.max_width(v, 0, 0, px=0.02, py=0.02, **CRACKED), 300, 900),
    "net": (lambda v: cracks.lightest(0, 0, v, limit=1, **CRACKED), 100, 500),
    "plane": (lambda v: frictional.plane(BENDING, theta=0, xi=v, x=0, **PLATE), 0.2, 0.01),
    "demand": (lambda v: frictional.demand(BENDING, theta=v, x=0, **PLATE), 0, math.nan),
    "plate": (lambda v: frictional.optimum(Forces(mx=v), **PLATE), 5e4, 5e6),
}


@pytest.mark.parametrize("name", VERDICTS)
def test_a_result_is_true_only_if_every_point_passes(name):
    call, good, bad = VERDICTS[name]
    assert call(good) and call([good, good])
    assert not call(bad) and not call([good, bad])


def test_a_result_with_no_points_is_false_and_one_that_cannot_fail_is_true():
    for call in (membrane.design, slab.design, lambda *n: slip_free.design(*n, k=1), Forces):
        assert call(0, 0, 0) and call([1, 2], 0, 0)
        assert not call([], 0, 0)
    assert not membrane.reinforce([], 0, 0, **WALL)
    assert not bars.choose([])
    assert kemp.bounds([1, 2], 0, 0) and SECTION


def test_nets_that_limit_analysis_rejects_are_false_although_their_status_is_ok():
    twist = Forces(mxy=100e3)
    nets = frictional.optimum(twist, **PLATE, verify=False)
    assert nets.status.startswith("ok") and nets.load_factor < 0.99
    assert not nets and not frictional.envelope(twist, **PLATE, points=3)
    assert frictional.envelope(Forces(mx=5e4), **PLATE, points=3)


def arrays_in(result):
    for field in dataclasses.fields(result):
        value = getattr(result, field.name)
        if isinstance(value, np.ndarray):
            yield value
        elif dataclasses.is_dataclass(value):
            yield from arrays_in(value)


KEEPERS = {
    "Forces": lambda a: Forces(a, mx=a),
    "membrane.design": lambda a: membrane.design(a, a, a, minimum=a),
    "membrane.optimum": lambda a: membrane.optimum(a, a, a, minimum=a, angle=a, last_axis="points"),
    "membrane.reinforce": lambda a: membrane.reinforce(a, a, a, h=a, fyd=a, fcd=a),
    "slab.design": lambda a: slab.design(a, a, a, minimum=a, angle=a),
    "slab.optimum": lambda a: slab.optimum(a, a, a),
    "kemp.bounds": lambda a: kemp.bounds(a, a, a),
    "slip_free.design": lambda a: slip_free.design(a, a, a, k=a, minimum=a),
    "bars.choose": bars.choose,
    "cracks.at_angle": lambda a: cracks.at_angle(a, a, a, a, h=a, px=0.02, py=0.02, spacing=a),
    "cracks.max_width": lambda a: cracks.max_width(a, a, a, h=a, px=0.02, py=0.02, spacing=a),
    "frictional.optimum": lambda a: frictional.optimum(
        Forces(mx=a), h=a, dx=a, dy=a, fc=a, k=a, verify=False
    ),
}


@pytest.mark.parametrize("name", KEEPERS)
def test_no_result_shares_the_callers_array(name):
    mine = np.array([100.0, 120.0])
    kept = list(arrays_in(KEEPERS[name](mine)))
    assert len(kept) > 3
    assert not any(np.shares_memory(mine, array) for array in kept)
    assert mine.flags.writeable


@pytest.mark.parametrize(
    "solve",
    [
        shell.design,
        shell.baumann.design,
        shell.sandwich.design,
        shell.exact.optimum,
        lambda *given: shell.check(*given, **dict.fromkeys(shell.AREAS, 1)),
        lambda *given: shell.exact.load_factor(*given, **dict.fromkeys(shell.AREAS, 1)),
    ],
)
def test_writing_into_forces_or_a_section_changes_no_earlier_result(solve):
    forces = Forces(mx=[[10e3], [20e3]])
    section = shell.Section(h=[250, 300], axis_x=35, axis_y=47, fcd=20, fyd=435)
    result = solve(forces, section)
    forces.mx[0] = 0
    section.h[0] = 400
    assert forces.mx[0] == 0
    assert result.forces.mx.ravel().tolist() == [10e3, 20e3]
    assert result.section.h.tolist() == [250, 300]


def test_forces_combine_as_their_components_do():
    a, b = np.random.default_rng(0).normal(size=(2, 6, 3))
    f, g = Forces(*a), Forces(*b)
    factors = np.array([1.0, 2.0, 3.0])
    for found, expected in (
        (f + g, a + b),
        (f - g, a - b),
        (-f, -a),
        (f / 4, a / 4),
        (np.float64(1.35) * f + g * 1.5, 1.35 * a + 1.5 * b),
        (factors * f, factors * a),
        (sum([f, g, f]), a + b + a),
        (f[1], a[:, 1]),
        (f[factors > 1], a[:, 1:]),
        (f[:, None], a[..., None]),
        (dataclasses.replace(f, nx=b[0]), [b[0], *a[1:]]),
        (pickle.loads(pickle.dumps(f)), a),
        (copy.deepcopy(f), a),
    ):
        np.testing.assert_array_equal(found.components, expected, strict=True)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda f: f + 1, TypeError, "unsupported"),
        (lambda f: 1 + f, TypeError, "unsupported"),
        (lambda f: f * f, ValueError, "factor"),
        (lambda f: f * math.nan, ValueError, "factor"),
        (lambda f: f / 0, ValueError, "divisor"),
        (lambda f: f + Forces(mx=[1, 2, 3]), ValueError, "shapes"),
        (list, TypeError, "not iterable"),
    ],
)
def test_meaningless_arithmetic_on_forces_is_refused(call, error, cause):
    with pytest.raises(error, match=cause):
        call(Forces(mx=[1, 2]))


# Two points under the same two cases. The first point is too weak for the second case.
LOADS = [[10, 50], [10, 50]], 0, 0
CHECKS = {
    "slab": lambda *m, net, **axis: slab.check(*m, mxb=net, **NO_OTHER_BARS, **axis),
    "wall": lambda *n, net, **axis: membrane.check(*n, nsx=net, nsy=0, **axis),
    "slip": lambda *n, net, **axis: slip_free.is_safe(*n, k=math.inf, nsx=net, nsy=0, **axis),
}


@pytest.mark.parametrize("check", CHECKS.values(), ids=CHECKS)
def test_a_check_can_be_told_which_axis_holds_the_cases_and_else_warns(check):
    assert check(*LOADS, net=[10, 50], last_axis="cases").tolist() == [[True, False], [True, True]]
    assert check(*LOADS, net=[10, 50], last_axis="points").all()
    with pytest.warns(AxisWarning, match="last_axis") as caught:
        assert check(*LOADS, net=[10, 50]).all()
    assert [warning.filename for warning in caught] == [__file__]
    assert not check(*LOADS, net=[[10], [50]]).all()
    with pytest.raises(ValueError, match='last_axis="cases"'):
        check(np.ones((2, 3)), 0, 0, net=[10, 50])
    with pytest.raises(ValueError, match="last_axis must"):
        check(*LOADS, net=1, last_axis="case")


@pytest.mark.parametrize("check", CHECKS.values(), ids=CHECKS)
def test_a_nan_capacity_fails_its_own_point(check):
    assert check([0, 10], 0, 0, net=[math.nan, 10]).tolist() == [False, True]
    found = check(*LOADS, net=[math.nan, 50], last_axis="cases")
    assert found.tolist() == [[False, False], [True, True]]
    with pytest.raises(ValueError, match="must be a real number"):
        check(1, 0, 0, net=None)


@pytest.mark.parametrize(
    "call",
    [
        lambda **axis: membrane.design(*LOADS, minimum_force=[0, 60], **axis).nsx,
        lambda **axis: slab.design(*LOADS, minimum_moment=[0, 60], **axis).mxb,
        lambda **axis: slip_free.design(*LOADS, k=1, minimum_force=[0, 60], **axis).nsx,
        lambda **axis: (
            membrane.reinforce(*LOADS, h=1000, fyd=1, fcd=1, minimum_ratio=[0, 0.06], **axis).asx
        ),
    ],
)
def test_a_design_takes_a_minimum_for_each_point(call):
    assert call(last_axis="cases").tolist() == [[10, 50], [60, 60]]
    with pytest.warns(AxisWarning):
        call()


def test_an_optimum_passes_its_own_check_for_any_number_of_points_and_cases():
    rng = np.random.default_rng(1)
    for shape in [(4,), (3, 3), (2, 5), (3, 3, 3)]:
        loads = rng.normal(size=(3, *shape))
        angle = rng.uniform(50, 130, shape[:-1])
        net = slab.optimum(*loads, angle=angle)
        used = slab.utilisation(*loads, **net.capacities, angle=angle, last_axis="cases")
        assert used and used.bottom.shape == shape
        assert np.maximum(used.bottom, used.top).max(axis=-1) == approx(1)


OPTIMA = {
    "slab": lambda *m, **given: slab.optimum(*m, **given).mxb,
    "wall": lambda *n, **given: membrane.optimum(*n, **given).nsx,
    "bounds": lambda *m, **given: kemp.bounds(*m, **given).a[..., 0],
    "small": lambda *m, **given: kemp.small_moments(*m, **{"minimum": 0} | given).point[..., 0],
}


@pytest.mark.parametrize("optimum", OPTIMA.values(), ids=OPTIMA)
def test_a_column_is_not_taken_for_cases_in_silence(optimum, series):
    column = series([10.0, 50.0])
    with pytest.warns(AxisWarning, match="column"):
        assert optimum(column, 0, 0) == 50
    with pytest.warns(AxisWarning, match="minimum has a value for each"):
        optimum([10, 50], 0, 0, minimum=[1, 2])
    assert optimum(column, 0, 0, last_axis="cases") == optimum([10, 50], 0, 0) == 50
    assert optimum(column, 0, 0, last_axis="points").tolist() == [10, 50]


def test_forces_remember_a_column_until_they_are_given_an_axis(series):
    column = series([10.0, 50.0, 20.0])
    forces = Forces(mx=column)
    for made in (
        forces,
        Forces.from_principal(m1=column),
        Forces(nx=1) * column,
        (Forces(nx=1) - 2 * forces.rotated(30).flipped() / 3)[1:],
    ):
        with pytest.warns(AxisWarning, match="column"):
            assert with_cases(made, None) is made
    assert with_cases(forces, "points").shape == (3, 1)
    assert with_cases(forces, "cases").shape == (3,)
    assert with_cases(forces[None], None).shape == (1, 3)


def test_an_area_per_millimetre_is_not_read_per_metre_in_silence():
    wall = membrane.reinforce(1200, -200, -400, **WALL)
    with pytest.warns(UnitsWarning, match="bars.layout"):
        bars.choose(wall.asx)
    assert bars.choose(wall.asx, per="mm").label == bars.choose(1000 * wall.asx).label == "Ø25-130"
    assert bars.choose(wall.asx, per="mm").area == approx(math.pi * 25**2 / 4 / 130)
    assert bars.choose(8, per="m") and bars.choose([8, 800]) and bars.choose(0)


def test_an_area_per_metre_is_too_large_for_a_section():
    for h in (100, 250, 2000):
        with pytest.warns(UnitsWarning, match="asx_bot"):
            warn_if_too_large(h, asx_bot=bars.area(8, 250))
    warn_if_too_large(250, asx_bot=bars.area(32, 75, per="mm"))


def test_a_wall_goes_to_bars_and_back_and_a_crushed_point_fails_alone():
    loads = [1200, 0, 300], [-200, 0, 300], [-400, 4000, 0]
    chosen = bars.layout(membrane.reinforce(*loads, **WALL))
    assert chosen.status.tolist() == ["ok", "concrete crushes", "ok"]
    used = membrane.utilisation(*loads, **chosen.capacities)
    assert 0.7 < used[0] <= 1 and used[1] == math.inf and 0.9 < used[2] <= 1
    x = chosen.choices["asx"]
    assert x.label[1] == "no design"
    assert bars.area(x.diameter, x.spacing, layers=2, per="mm") == approx(x.area, nan_ok=True)


def test_a_shell_goes_to_bars_and_back():
    forces = Forces(mx=100e3, mxy=20e3)
    chosen = bars.layout(shell.design(forces, SECTION))
    assert 0.8 < shell.check(forces, SECTION, **chosen.areas).utilisation <= 1


@pytest.mark.parametrize(
    ("design", "cause"),
    [
        (membrane.reinforce(1200, 0, 0, h=0.2, fyd=435e3, fcd=20e3), "in mm"),
        (membrane.reinforce(12, 0, 0, h=20, fyd=43.5, fcd=2), "in MPa"),
        (membrane.design(1, 0, 0), "design must"),
    ],
)
def test_a_layout_needs_areas_in_millimetres(design, cause):
    with pytest.raises(ValueError, match=cause):
        bars.layout(design)


def test_a_missing_net_fails_its_own_crack():
    loads = [100, 0], 0, [100, 500]
    net = cracks.lightest(*loads, limit=1, **CRACKED)
    given = {"px": net.px, "py": net.py, **CRACKED}
    for found in cracks.max_width(*loads, **given), cracks.at_angle(*loads, net.theta, **given):
        assert found.status.tolist() == ["ok", "no design"]
        assert found.width == approx(net.width, nan_ok=True)


def test_a_missing_design_fails_its_own_plane():
    forces = Forces(mx=[5e4, 5e6], my=2e4)
    nets = frictional.optimum(forces, **PLATE)
    found = frictional.plane(forces, theta=nets.theta, xi=nets.xi, x=nets.sx - nets.sy, **PLATE)
    assert found.admissible.tolist() == [True, False]
    assert found.governs[1] == "no design"
    assert found.y == approx(nets.total, rel=1e-3, nan_ok=True)


def test_the_transverse_rule_works_on_each_face_of_each_point():
    areas = np.array([[10.0, 1, 0, 5], [10, 1, 0, 5]])
    assert with_transverse(areas, [[0.2], [0]]).tolist() == [[10, 2, 1, 5], [10, 1, 0, 5]]


def test_a_clear_name_means_the_same_as_the_short_one():
    assert slab.optimum(1, 0, 0, minimum_moment=5).myt == 5
    assert membrane.optimum(1, 0, 0, minimum_force=5).nsy == 5
    clear = {"crack_spacing": 60, "capacity_factor": 0.8, "minimum_ratio": 0.01}
    short = {"spacing": 60, "phi": 0.8, "minimum": 0.01}
    nets = [cracks.lightest(300, 0, 0, limit=1, h=100, **names) for names in (clear, short)]
    assert repr(nets[0]) == repr(nets[1])
    assert (nets[0].px, nets[0].py) == approx((1.475 * 300 / (0.8 * 276 * 100), 0.01))
    with pytest.raises(TypeError, match="give only minimum_moment"):
        slab.design(1, 0, 0, minimum_moment=1, minimum=2)
    with pytest.raises(TypeError, match="crack_spacing must be given"):
        cracks.max_width(1, 0, 0, h=100, px=0.01, py=0.01)
    with pytest.raises(ValueError, match="^minimum_force must"):
        membrane.design(1, 0, 0, minimum_force=-1)


def test_a_strut_has_one_angle_in_walls_and_shells():
    wall = membrane.design(0, 0, 400)
    assert (wall.phi, wall.strut_angle) == (-45, 135)


def test_large_arrays_give_what_small_ones_give(monkeypatch):
    loads = np.random.default_rng(2).normal(size=(3, 5, 7))
    least = np.linspace(0, 1, 7)

    def solve():
        wall = membrane.design(*loads, minimum=least)
        floor = slab.design(*loads, minimum=least, angle=70)
        used = membrane.utilisation(*loads, nsx=least, nsy=2)
        return [*arrays_in(wall), *arrays_in(floor), used]

    whole = solve()
    monkeypatch.setattr("calcs._blockwise._BLOCK", 4)
    for found, expected in zip(solve(), whole, strict=True):
        np.testing.assert_array_equal(found, expected, strict=True)


@pytest.mark.parametrize(
    "choice",
    [
        {"bond_stress": "yield"},
        {"bond_length": "crack spacing"},
        {"stress_drop": "none"},
        {"stress_drop": "whole"},
        {"dowel_area": "normal to the bar"},
        {"bar_spacing": 150},
    ],
    ids=str,
)
def test_another_reading_changes_the_width_and_its_steps_say_so(choice):
    given = {"px": 0.03, "py": 0.02, **CRACKED}
    found = cracks.at_angle(500, 100, 100, 50, **given, reading=cracks.Reading(**choice))
    assert found.width != approx(cracks.at_angle(500, 100, 100, 50, **given).width, rel=1e-4)
    assert found.strain_x * found.stiffening_x * 200_000 == approx(found.stress_x)
    assert "another reading" in steps(found).html
    with pytest.raises(ValueError, match=f"^{next(iter(choice))} must"):
        cracks.Reading(**dict.fromkeys(choice, "other"))
