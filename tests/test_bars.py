"""The choice of bars."""

import math

import numpy as np
import pytest
from pytest import approx

from calcs import bars


def test_example_1():
    along_x = bars.choose(3200, layers=2, diameters=16)
    along_y = bars.choose(400, layers=2, diameters=[12], max_spacing=500)
    assert (along_x.label, along_y.label) == ("2Ø16-120", "2Ø12-500")
    assert (along_x.area, along_y.area) == approx((3351, 452), abs=0.5)


def test_the_choice_is_the_lightest_that_is_enough():
    offers = [250 * math.pi * d * d / s for d in bars.DIAMETERS for s in range(80, 251, 10)]
    required = np.random.default_rng(0).uniform(0, max(offers), 300)
    found = bars.choose(required)
    assert found.area == approx([min(a for a in offers if a >= need) for need in required])
    assert found.area == approx(250 * math.pi * found.diameter**2 / found.spacing)


def test_never_less_than_required_even_by_round_off():
    exact = bars.area(np.array(bars.DIAMETERS)[:, None], np.arange(90, 251, 10))
    for required in exact, np.nextafter(exact, np.inf):
        assert (bars.choose(required).area >= required).all()
    assert bars.choose(exact).area == approx(exact)


def test_of_equal_areas_the_fewest_bars_win():
    assert bars.choose(1000, diameters=[8, 16], min_spacing=50, step=50).label == "Ø16-200"


def test_nothing_fits_is_named():
    found = bars.choose([0, 1e5])
    assert found.label.tolist() == ["Ø8-250", "no bars fit"]
    assert np.isnan([found.diameter[1], found.spacing[1], found.area[1]]).all()


@pytest.mark.parametrize(("diameter", "closest"), [(10, 30), (40, 80)])
def test_bars_keep_a_clear_gap(diameter, closest):
    most = bars.area(diameter, closest)
    found = bars.choose([most, most + 1], diameters=diameter, min_spacing=10)
    assert found.status.tolist() == ["ok", "no bars fit"]
    assert (
        bars.choose(1, diameters=diameter, min_spacing=10, max_spacing=20, per="m").status != "ok"
    )


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"required": -1}, "required"),
        ({"required": np.inf}, "required"),
        ({"required": [1, None]}, "required"),
        ({"per": "cm"}, "per"),
        ({"layers": 1.5}, "layers"),
        ({"diameters": []}, "diameters"),
        ({"min_spacing": 300}, "min_spacing"),
        ({"max_spacing": [100, 200]}, "max_spacing"),
        ({"step": 1e-9}, "step"),
    ],
)
def test_bad_input_is_named(options, name):
    with pytest.raises(ValueError, match=name):
        bars.choose(**{"required": 500, **options})
