"""The steel on every straight cut: the sweep that finds it, and the search that keeps it."""

import clarabel
import numpy as np
import pytest
from scipy import sparse

import cuts
from calcs.io._table import Mesh
from calcs.project import _keep
from calcs.project._concrete import Concrete
from calcs.project._sweep import Sweep


def sweep(xy, elements):
    """With a place for each corner of each element, so that its values are its own."""
    node = elements.ravel()
    point = np.arange(node.size)
    concrete = Concrete.of(xy[node], Mesh(point, point // elements.shape[1], centres=False))
    first = np.unique(node, return_index=True, return_inverse=True)
    return Sweep.across(concrete, *xy[node].T, first[1][first[2]], point >= 0)


def test_the_worst_cut_of_one_triangle_lies_between_its_corners():
    """The cut at x is 3 (1 - x/2) long and holds 4 x, so its steel peaks at 6 where x = 1."""
    one = sweep(np.array([[0.0, 0], [2, 0], [0, 3]]), np.array([[0, 1, 2]]))
    values = np.array([0.0, 8, 0])
    assert one.above(values, 5.9).toarray()[0] == pytest.approx([0.375, 0.75, 0.375])
    assert one.above(values, 6.1).nnz == 0


def test_the_diagonal_of_a_square_follows_its_curved_steel():
    """From a corner with 3 to one with none it is 3 s², whose mean is 1 and not 1.5."""
    one = sweep(np.array([[0.0, 1], [-1, 0], [0, -1], [1, 0]]), np.array([[0, 1, 2, 3]]))
    values = np.array([3.0, 0, 0, 0])
    assert (one.above(values, 0) @ values).max() == pytest.approx(2)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    ("sides", "jitter", "error"), [(3, 0.2, 0.01), (4, 0, 0.01), (4, 0.2, 0.03)]
)
def test_the_sweep_finds_the_greatest_of_many_cuts_through_a_rough_field(
    sides, jitter, error, seed
):
    rng = np.random.default_rng(seed)
    xy, elements = cuts.mesh(sides, jitter, rng)
    xy = xy @ [[1, 0], [0.37, 1]]
    values = rng.normal(size=elements.shape)
    sampled = cuts.on_cuts(xy[elements], values[..., None], 0, evenly=5000).max()
    found = sweep(xy, elements).above(values.ravel(), 0) @ values.ravel()
    assert found.max() == pytest.approx(sampled, abs=error)


def test_a_cut_ends_at_an_opening():
    xy, elements = cuts.mesh(4, 0.2, np.random.default_rng(0))
    x, y = xy[elements].mean(axis=1).T
    kept = (np.abs(x - 3) > 1.2) | (np.abs(y - 2.1) > 0.3)
    values = (np.sign(y - 2.1) * (np.abs(x - 3) < 0.6))[kept].repeat(4)
    found = sweep(xy, elements[kept]).above(values, 1) @ values
    assert len(found) and found == pytest.approx(1.8, abs=0.07)


class Listed:
    def __init__(self, rows):
        self.rows = sparse.csr_array(rows)

    def above(self, values, limit):
        return self.rows[self.rows @ values > limit]


def problem(seed):
    rng = np.random.default_rng(seed)
    rows = rng.random((12, 40)) * (rng.random((12, 40)) < 0.3)
    return rng.uniform(500, 1000, 40), rng.normal(0, 200, 40), rows


@pytest.mark.parametrize("seed", range(4))
def test_the_change_that_is_kept_is_as_near_to_the_means_as_a_convex_solver_finds(seed):
    raw, wanted, rows = problem(seed)
    change = _keep.keep(raw, wanted, [Listed(rows)])
    assert np.all(np.abs(rows @ change) < 0.0131 * (rows @ raw))
    assert np.all((change / wanted >= 0) & (change / wanted <= 1))

    unit = np.eye(len(raw))
    allowed = 0.011 * (rows @ raw)
    limits = np.r_[allowed, allowed, np.maximum(wanted, 0), np.maximum(-wanted, 0)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    matrices = sparse.csc_matrix(unit), -wanted, sparse.csc_matrix(np.r_[rows, -rows, unit, -unit])
    cones = [clarabel.NonnegativeConeT(len(limits))]
    best = clarabel.DefaultSolver(*matrices, limits, cones, settings).solve().x
    assert np.linalg.norm(change - wanted) == pytest.approx(np.linalg.norm(best - wanted), rel=0.02)


def test_a_search_that_does_not_settle_still_keeps_every_cut(monkeypatch):
    monkeypatch.setattr(_keep, "_nearest", lambda wanted, _, __, prices, ___: (wanted, prices))
    raw, wanted, rows = problem(0)
    assert np.all(np.abs(rows @ _keep.keep(raw, wanted, [Listed(rows)])) < 0.0131 * (rows @ raw))


@pytest.mark.parametrize("output", ["nodes", "unaveraged nodes"])
@pytest.mark.parametrize("sides", [3, 4])
@pytest.mark.parametrize(("jitter", "angle"), [(0, 0.3), (0, 2), (0.04, 0), (0.2, 15)])
def test_full_cuts_keep_their_steel_where_bars_and_rows_are_not_in_line(
    output, sides, jitter, angle
):
    loss, gain, _, peak = cuts.trial(sides, output, True, jitter, angle, seed=7).max(axis=0)
    assert loss < 2 and gain < 2 and peak < 90
