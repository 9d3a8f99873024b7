"""Each clause against structuralcodes, and against published values as third parties quote them."""

from functools import partial
from itertools import product

import numpy as np
import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as fib

from calcs import ec2
from code_by_hand import cases, check, design

FCK = [12, 20, 35, 50, 55, 70, 90]


@pytest.mark.parametrize("fck", FCK)
def test_materials(fck):
    ours = [ec2.fctm, ec2.eps_c2, ec2.eps_cu2, ec2.exponent]
    theirs = [fib.fctm, fib.eps_c2, fib.eps_cu2, fib.n_parabolic_rectangular]
    assert [f(fck) for f in ours] == approx([f(fck) for f in theirs])
    assert ec2.ecm(fck) == approx(fib.Ecm(fib.fcm(fck)))
    assert ec2.fcd(fck, alpha_cc=0.85, gamma_c=1.2) == approx(fib.fcd(fck, 0.85, 1.2))


def test_shear():
    for fck, d, rho, sigma in product(FCK, [120, 800], [0, 0.008, 0.03], [-20, -1, 0, 2, 9]):
        fcd = fck / 1.2
        ours = ec2.shear_without_links(d=d, rho=rho, fck=fck, fcd=fcd, sigma=sigma, gamma_c=1.2)
        assert ours == approx(fib.VRdc(fck, d, rho * d, 1, -sigma, 1, fcd, gamma_c=1.2))
    for fck, theta in product(FCK, [22, 30, 45]):
        cot = 1 / np.tan(np.radians(theta))
        concrete = {"nu": ec2.nu(fck), "fcd": fck / 1.5}
        most = fib.VRdmax(1, 200, fck, theta, 0, 1, fck / 1.5)
        assert ec2.strut_limit(z=200, cot=cot, **concrete) == approx(most)
        assert ec2.flattest_strut(most * (1 - 1e-14), z=200, **concrete) == approx(cot)
        assert ec2.shear_crushing(d=9, **concrete) == approx(
            fib.VEdmax_unreinf(1, 9, fck, fck / 1.5)
        )
        assert ec2.links(300, z=200, fywd=435, cot=cot) == approx(
            fib.Asw_s_required(300, 200, theta, 435)
        )


def test_cracks():
    for stress, rho, k2 in product([0, 90, 400], [0.003, 0.04], [0.5, 1]):
        mean = ec2.mean_strain(stress, rho=rho, fct=3, ecm=32_000, kt=0.6)
        assert mean == approx(fib.eps_sm_eps_cm(stress, 6.25, rho, 0.6, 3, 200_000))
        spacing = ec2.crack_spacing(cover=30, diameter=16, rho=rho, k2=k2)
        assert spacing == approx(fib.sr_max_close(30, 16, rho, 0.8, k2))
    for h, x, angle in zip([150, 500, 900], [60, 20, 300], [20, 45, 80], strict=True):
        assert ec2.effective_height(h=h, d=h - 40, x=x) == approx(fib.hc_eff(h, h - 40, x))
        assert ec2.unbonded_crack_spacing(h=h, x=x) == approx(fib.sr_max_far(h, x))
        assert ec2.widest_bar_spacing(cover=x, diameter=12) == approx(fib.w_spacing(x, 12))
        skew = ec2.skew_crack_spacing(h, x, angle=angle)
        assert skew == approx(fib.sr_max_theta(h, x, np.radians(angle)))
        least = ec2.crack_control_steel(h=h, fct=3, sigma_s=300, bending=True)
        assert least == approx(fib.As_min(h / 2, 300, 3, fib.k(h), 0.4))


def test_published_shears():
    # The JRC's bridge examples, the Concrete Centre's 4.1.6 and the Concrete Platform's 6.4.
    assert ec2.shear_without_links(d=360, rho=1.848 / 360, fck=35, fcd=23.3) == approx(
        198, rel=0.01
    )
    assert ec2.links(164_500, z=0.9 * 392, fywd=ec2.fyd(500), cot=2.5) == approx(0.429, abs=5e-4)
    assert 300 * ec2.least_links(fck=30, fyk=500) == approx(0.263, abs=5e-4)
    assert ec2.shear_with_links(226 / 150, z=500, fywd=391, cot=1.29) == approx(380e3, abs=500)


def test_published_slab():
    # The JRC's Handbook 2, Annex B.
    row = design(cases(U={"mx": 62.78}), thickness=200, axis_x=30, concrete="C20/25")
    assert row["asx_bot"] == approx(933, rel=0.005)
    used = check(
        cases(U={"mx": 62.78}), [933, 300, 0, 0], thickness=200, axis_x=30, concrete="C20/25"
    )
    assert used["utilisation_strength"] == approx(1, abs=0.005)


@pytest.mark.parametrize("bad", [np.nan, np.inf, -1, 11, 91, "C30", [30, np.nan]])
def test_a_bad_class_is_named(bad):
    links = partial(ec2.least_links, fyk=500)
    for clause in (ec2.fcd, ec2.fctm, ec2.ecm, ec2.nu, ec2.eps_c2, ec2.depth_limit, links):
        with pytest.raises((ValueError, TypeError), match="fck"):
            clause(fck=bad)
