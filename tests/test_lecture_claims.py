"""The derivations of the lecture and of Kemp, against the solvers."""

import pytest
import sympy as sp

from calcs import slab
from calcs.symbolic import kemp, lecture


def test_the_derived_unity_check_is_the_solvers():
    s = lecture
    derived = s.unity_check().subs({s.mx: 3, s.my: -1, s.mxy: 2, s.mxb: 5, s.myb: 7})
    found = slab.utilisation(3, -1, 2, mxb=5, myb=7, mxt=0, myt=0)
    assert found.bottom == pytest.approx(float(derived))


def test_the_derived_skew_components_give_the_solvers_design():
    numbers = {kemp.mx: 7, kemp.my: 1, kemp.mxy: 5, kemp.psi: sp.rad(70)}
    x, y, xy = (float(part.subs(numbers)) for part in kemp.skew()[1])
    found = slab.design(7, 1, 5, angle=70)
    assert list(found.capacities.values()) == pytest.approx([x + xy, y + xy, xy - x, xy - y])
