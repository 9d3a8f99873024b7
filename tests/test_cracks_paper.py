"""The numerical study of Bažant & Oh (1983), and the algebra of its appendix."""

import math

import numpy as np
import pytest

from calcs import slip_free
from calcs.symbolic import slip_free as algebra
from support.cracks import study


def test_sympy_derives_what_the_solver_uses():
    assert algebra.equation_28() == 0 != algebra.equation_28(printed=True)
    net, at = slip_free.design(0, 0, 2, k=1.7), {algebra.k: 1.7, algebra.nxy: 2}
    assert [float(v.subs(at)) for v in algebra.optimum()] == pytest.approx([net.nsx, net.nsy])
    assert [float(v.subs(at)) for v in algebra.tangent_point()] == pytest.approx(net.point_p)


def test_the_papers_case_2_slips_only_where_it_differs_from_the_safe_one():
    for m, alpha, slips in [(-1, 0, True), (-1, 3, True), (-1, 20, False), (0, 1, False)]:
        forces = np.array(study.service(m, alpha)) * study.LOAD_FACTOR / study.CAPACITY
        px, py = study.paper_net(m, alpha, 0.75)
        assert slip_free.is_safe(*forces, k=0.75, nsx=px, nsy=py) != slips
        assert (px < study.safe_net(m, alpha, 0.75)[0]) == slips
    paper, safe = study.curve(-1, 0.75), study.curve(-1, 0.75, rule=study.safe_net)
    assert np.all(safe.width <= paper.width * (1 + 1e-9))


def test_the_classical_width_by_hand():
    # At 45° both sets carry n1 at 168.4 MPa, and the struts carry n1 too.
    steel, concrete = 0.9 * 276 / 1.475 / 200_000, 4 / 24_800
    expected = 50 * (2 * steel + (1 - 0.18) * concrete)
    assert study.without_slip(0, 45, math.inf) == pytest.approx(expected)
