"""The lightest net for a crack width, against its own conditions and a grid of nets."""

import math

import numpy as np
import pytest

from calcs import cracks, slip_free
from calcs.cracks import _lightest, _solve

WALL = {"h": 100, "spacing": 50}
LOADS = np.array([[300, 100, 173], [390, 12, -68], [200, -200, 346], [-80, 250, 0]]).T
TO_RATIO = 1.475 / (0.9 * 276 * 100)


@pytest.fixture(scope="module")
def nets():
    return cracks.lightest(*LOADS, limit=0.05, **WALL)


def test_each_net_is_safe_and_within_the_limit(nets):
    assert set(nets.status) == {"ok"}
    assert slip_free.is_safe(*LOADS * TO_RATIO, k=1.7, nsx=nets.px, nsy=nets.py).all()
    check = cracks.max_width(*LOADS, px=nets.px, py=nets.py, **WALL)
    assert set(check.status) == {"ok"}
    assert check.width == pytest.approx(nets.width)
    assert np.all(check.width <= 0.05)
    assert np.all(check.width[nets.governs == "crack width"] > 0.0499)
    assert min(nets.px.min(), nets.py.min()) >= 0.002


def test_no_split_of_one_per_cent_less_steel_will_do(nets):
    total = 0.99 * (nets.px + nets.py)
    px = np.linspace(0.002, total - 0.002, 80)
    safe = slip_free.is_safe(*LOADS * TO_RATIO, k=1.7, nsx=px, nsy=total - px)
    other = cracks.max_width(*LOADS, px=px, py=total - px, **WALL, step=3)
    assert not np.any(safe & (other.width <= 0.05) & (other.status == "ok"))


def test_a_loose_limit_leaves_the_slip_free_optimum():
    net = cracks.lightest(300, 100, 173, limit=1, k=0.75, **WALL)
    assert net.governs == "strength"
    assert (net.px, net.py) == pytest.approx((np.array([300, 100]) + 173 / 0.6) * TO_RATIO)


def test_steel_may_not_yield_in_service():
    load = 268, -268, 297
    net = cracks.lightest(*load, limit=1, k=math.inf, **WALL)
    assert (net.governs, net.status) == ("stress in service", "ok")
    assert 274 < cracks.max_width(*load, px=net.px, py=net.py, **WALL).peak_stress <= 276


def test_a_coarse_search_that_falls_short_is_topped_up(monkeypatch, nets):
    monkeypatch.setattr(
        _lightest, "_optimise", lambda *_: 0.98 * np.array([nets.px, nets.py])[:, :1]
    )
    net = cracks.lightest(*LOADS[:, 0], limit=0.05, **WALL)
    assert net.status == "ok" and net.width <= 0.05


def test_no_net_is_nan_with_its_cause(monkeypatch):
    # Pure shear crushes at 0.6 × 0.9 × 27.6 × 100 / (1.475 × (1 + cosec β)) = 467.8 N/mm.
    net = cracks.lightest([300, 0, 0, 3000], 0, [0, 466, 470, 0], limit=[0.001, 1, 1, 1], **WALL)
    too_much = "no net within the maximum ratio"
    assert list(net.status) == [too_much, "ok", "concrete crushes", too_much]
    assert np.array_equal(np.isnan(net.px), net.status != "ok")
    monkeypatch.setattr(_solve, "ITERATIONS", 1)
    net = cracks.lightest(300, 100, 173, limit=1, **WALL)
    assert net.status == "not converged" and math.isnan(net.py)


@pytest.mark.parametrize(
    "bad", [{"limit": 0}, {"k": -1}, {"phi": 1.1}, {"minimum": 0.1}, {"load_factor": 0.5}], ids=str
)
def test_bad_input_is_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} must"):
        cracks.lightest(1, 1, 1, **{"limit": 0.1, **WALL, **bad})


def test_strength_still_binds_where_a_lighter_net_would_meet_the_limit():
    load = LOADS[:, 0]
    free = cracks.lightest(*load, limit=1, k=0.5, **WALL)
    net = cracks.lightest(*load, limit=0.98 * free.width, k=0.5, **WALL)
    assert net.governs == "crack width"
    assert slip_free.is_safe(*load * TO_RATIO, k=0.5, nsx=net.px, nsy=net.py)


def test_a_net_off_the_optimum_is_checked_for_its_own_larger_compression(monkeypatch):
    # In pure shear, half the steel one way and twice the other raises the struts from 2 to 2.5.
    split = np.array([[0.5, 2.01], [2.01, 0.5]]) * 450 * TO_RATIO
    monkeypatch.setattr(_lightest, "_optimise", lambda *_: split)
    rules = {"k": math.inf, "efficiency": 0.6, **WALL}
    assert cracks.lightest(0, 0, 450, limit=1, **rules).status == "ok"
    service = _lightest._service
    calls = iter([2.0, 1.0])  # the optimum is too wide; the split is not
    monkeypatch.setattr(_lightest, "_service", lambda *a: (service(*a)[0], np.full(2, next(calls))))
    assert set(cracks.lightest(0, 0, [450, 450], limit=1, **rules).status) == {"concrete crushes"}


def test_one_angle_that_fails_leaves_no_net(monkeypatch):
    iterate = _solve._iterate

    def failing(w, *others):
        return _solve.Solution(*np.where(w.cos, iterate(w, *others), np.nan))

    monkeypatch.setattr(_solve, "_iterate", failing)
    net = cracks.lightest(300, 100, 173, limit=1, **WALL)
    assert net.status == "not converged" and math.isnan(net.px)
