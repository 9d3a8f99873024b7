"""Bažant & Oh (1983), in N and mm. The nets are those of the paper's own Appendix I."""

import math
from functools import cache

import numpy as np
import sympy as sp

from calcs import membrane, slip_free
from calcs.display import number
from calcs.symbolic import cracks as algebra
from calcs.symbolic import slip_free as envelope
from calcs.tensor import rotate
from support.claims import readings
from support.claims.record import (
    Claim,
    Erratum,
    Fault,
    Finding,
    Sections,
    agrees,
    identity,
    listed,
    not_checkable,
    numbers,
    span,
    statement,
)
from support.cracks import study
from support.cracks.study import ALPHA, curve

LOW = 0.75
"""The friction coefficient that the paper advises for design."""
RATIOS = (0.5, 0.0, -0.5, -1.0)
SPACINGS = (25.0, 50.0, 100.0)
SMALL_BAR = 12.7
LARGE_BAR = 25.4


def _rotation() -> Claim:
    angle = 25
    c = math.cos(math.radians(angle))
    s = math.sin(math.radians(angle))
    matrix = np.array(
        [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
    )
    # Eq. 27 turns strains whose shear is twice the tensor's.
    turns = np.allclose(matrix @ [3, 1, 4], np.multiply(rotate(3, 1, 2, angle), [1, 1, 2]))
    return statement("Eq. 27", "This matrix turns the strains.", turns, f"Tried at {angle}°.")


def _model() -> list[Claim]:
    says = {
        "Eqs. 1, 2": "Strain energy gives the stiffening of bars far apart.",
        "Eqs. 3, 4": "It also gives that of bars whose cones overlap.",
        "Eq. 5": "A constant bond force gives the stiffening of a bar that slips.",
        "Eq. 6": "That is at most 2, when the stress midway between cracks is zero.",
        "Eqs. 8, 9": "A dowel has this stiffness (with Eq. 8 read as in the errata).",
        "Eqs. 19–24": "Cracked concrete has this stiffness (with Eq. 15 read as in the errata).",
    }
    return [
        *(identity(place, says[place], gap) for place, gap in algebra.residuals().items()),
        _rotation(),
        not_checkable(
            "Eqs. 10–12, and the numerical studies",
            "Tests support the laws for dowels, the bond force, a friction coefficient of 1.7 and "
            "a dilatancy of 1.",
            "Those works were not consulted.",
        ),
    ]


def _gaps(printed: list[sp.Expr], derived: tuple[sp.Expr, sp.Expr]) -> list[sp.Expr]:
    pairs = zip(printed, derived, strict=True)
    return [sp.cancel(theirs - ours / envelope.nxy) for theirs, ours in pairs]


def _design() -> list[Claim]:
    sec = sp.sqrt(1 + envelope.k**2)
    sin = envelope.k / sec
    ratios = np.array(RATIOS)[:, None]
    forces = study.service(ratios, ALPHA)
    free = slip_free.design(*forces, k=math.inf)
    classical = membrane.design(*forces)
    skew = [np.add(*study.paper_net(0, 45, k)) for k in (LOW, math.inf)]
    aligned = [study.paper_net(ratios, 0, k) for k in (LOW, math.inf)]
    return [
        identity(
            "Eqs. 29, 30",
            "This is the lightest slip-free net.",
            *_gaps([1 / sin, 1 / sin], envelope.optimum()),
        ),
        identity(
            "Eqs. 31, 32",
            "The envelope is level at P and upright at Q.",
            *_gaps([(1 / sin + sin) * sec, (1 / sin - sin) * sec], envelope.tangent_point()),
        ),
        numbers("Numerical studies", "The load factor is [1.475].", study.LOAD_FACTOR),
        statement(
            "Numerical studies",
            "With $k = ∞$ the design is the classical one.",
            np.allclose([free.nsx, free.nsy], [classical.nsx, classical.nsy], rtol=0),
            f"Tried on {free.nsx.size} walls.",
        ),
        statement(
            "Introduction",
            "Friction calls for more steel in a skew net, and for none in an aligned one.",
            skew[0] > skew[1] and np.allclose(*aligned),
            f"For $k = {LOW}$ the paper's net has {100 * (skew[0] / skew[1] - 1):.0f} % more at "
            "45° with $m = 0$, and is the classical net at 0° for each $m$ tried.",
        ),
        not_checkable(
            "Introduction",
            "Beyond about 10° of skew, the classical design cracks unacceptably.",
            "The paper names no acceptable width.",
        ),
        not_checkable(
            "Statement of problem",
            "The design is that of Marti and Thürlimann.",
            "That work was not consulted.",
        ),
    ]


def _figure_4() -> list[Claim]:
    ours = span(readings.stiffening(readings.BOOK))
    spaced = span(readings.stiffening(readings.SPACED))
    dowels = [readings.dowels(reading).mean() for reading in readings.DOWEL]
    return [
        not_checkable(
            "Fig. 4 and Conclusion 1",
            f"Tension stiffening takes {span(readings.PRINTED)} % off the width in this figure, "
            "and 10 to 25 % in general.",
            "The paper's bar diameter, bar spacing and steel ratios cannot all hold, and it does "
            f"not say which gave way. Keeping the diameter, as this book does, gives {ours} %. "
            f"Keeping the spacing gives {spaced} %. So the printed range lies between them, though "
            "neither gives it. See [tension stiffening](#score-stiffening).",
            brief=f"tension stiffening of {span(readings.PRINTED)} % (here {ours} %, or "
            f"{spaced} % by another reading)",
        ),
        not_checkable(
            "Fig. 4 and Conclusion 1",
            "Dowel action takes off about 9 % more, and 10 % at most.",
            r"The paper does not quantify $\Delta\sigma_s$ in Eq. 12, and $A_0$ in Eq. 13 can be "
            f"read several ways. Over {len(dowels)} readings the mean is {span(dowels)} %. "
            f"This book's is {readings.dowels(readings.BOOK).mean():.0f} %.",
            brief="dowel action",
        ),
    ]


def _by_ratio(values: list[float], spec: str) -> str:
    return listed([number(value, spec) for value in values])


def _figure_5() -> list[Claim]:
    free = [curve(m, math.inf).growth for m in RATIOS]
    rough = [curve(m, LOW).growth for m in RATIOS]
    bare = max(study.bare(m, LOW).growth for m in RATIOS)
    spaced = max(curve(m, LOW, spacing=s).growth for m in RATIOS for s in SPACINGS)
    gaps = np.array([study.design_gap(m) for m in RATIOS])
    ratios = _by_ratio(list(RATIOS), "g")
    return [
        statement(
            "Fig. 5(d) and Conclusion 3",
            f"In a net designed with $k = {LOW}$, skew at most doubles the width.",
            max(rough) <= 2,
            f"For $m$ = {ratios} it multiplies the width by at most {_by_ratio(rough, '.2f')}. "
            "That is the whole model at the figure's crack spacing. It reaches "
            f"{spaced:.1f} at spacings of {span(SPACINGS)} mm, and {bare:.1f} with no stiffening "
            "or dowels.",
            brief=f"about twice as wide at most for $k = {LOW}$",
        ),
        not_checkable(
            "Fig. 5(d) and Conclusion 3",
            "In the classical net, skew can make the width five times as large.",
            f"The text does not give the figure's $m$. For those above the factor is "
            f"{_by_ratio(free, '.1f')}, so it does reach five.",
            brief=f"five times for $k = ∞$ (here up to {max(free):.1f})",
        ),
        not_checkable(
            "Conclusion 2",
            "With skew bars, the widths of the nets differ by up to about 160 %.",
            f"That turns on $m$ too: the largest differences are "
            f"{_by_ratio(list(gaps.max(axis=1)), '.0f')} %.",
        ),
        statement(
            "Conclusion 2",
            "With aligned bars they do not differ.",
            agrees("0", abs(gaps[:, 0]).max()),
            f"The largest difference is {abs(gaps[:, 0]).max():.0f} %.",
        ),
    ]


def _rise(spacing: float, diameter: float = SMALL_BAR) -> float:
    """The percentage that skew adds to the width, for m = 0 and the k = 1.7 net."""
    return 100 * (curve(0, 1.7, spacing=spacing, diameter=diameter).growth - 1)


def _diameter_effect(spacing: float) -> tuple[float, float]:
    """How much the bar's size changes the rise with skew: in mm, and in percentage points."""
    bars = SMALL_BAR, LARGE_BAR
    in_mm = [np.ptp(curve(0, 1.7, spacing=spacing, diameter=bar).width) for bar in bars]
    return np.ptp(in_mm), np.ptp([_rise(spacing, bar) for bar in bars])


def _figure_6() -> list[Claim]:
    near_mm, near_points = _diameter_effect(min(SPACINGS))
    far_mm, far_points = _diameter_effect(max(SPACINGS))
    small, large = (np.ptp([_rise(s, bar) for s in SPACINGS]) for bar in (SMALL_BAR, LARGE_BAR))
    return [
        not_checkable(
            "Fig. 6 and Conclusion 4",
            "The bar diameter affects the rise in width with skew more at a crack spacing of "
            "100 mm than at 25 mm.",
            f"The measure is in the missing figure. Between bars of {SMALL_BAR} and {LARGE_BAR} mm "
            f"it is so in millimetres ({far_mm:.3f} against {near_mm:.3f}), but not in percentage "
            f"points ({far_points:.0f} against {near_points:.0f}).",
            brief="the effect of bar size (it holds in mm, not in per cent)",
        ),
        not_checkable(
            "Conclusion 4",
            "The crack spacing hardly affects that rise for small bars, but does for large ones.",
            f"The paper gives no measure. The spacing moves the rise by {small:.0f} points for "
            f"{SMALL_BAR} mm bars, and by {large:.0f} for {LARGE_BAR} mm bars.",
        ),
    ]


def _figure_7() -> list[Claim]:
    near = _rise(min(SPACINGS))
    far = _rise(max(SPACINGS))
    tried = [*readings.DOWEL, *readings.LITERAL]
    at_near = [readings.rise(reading, min(SPACINGS)) for reading in tried]
    at_far = [readings.rise(reading, max(SPACINGS)) for reading in tried]
    return [
        not_checkable(
            "Fig. 7",
            "The rise in width with skew is somewhat less at a larger crack spacing: 80 against "
            "50 % for $k = 1.7$.",
            "The text names no spacings here. At those of Fig. 6, 25 and 100 mm, this book's "
            f"reading gives {near:.0f} and {far:.0f} %. The readings of the dowels and of the "
            f"[stiffening](#score-stiffening) give {span(at_near)} % and {span(at_far)} %, and "
            "several of the latter reverse the trend.",
            brief=f"rises of 80 and 50 % (here {near:.0f} and {far:.0f} %)",
        ),
    ]


def _classical_analysis() -> Claim:
    classical = study.without_slip(0, 30, math.inf)
    rough = curve(0, math.inf).width[ALPHA == 30][0]
    return statement(
        "Conclusion 5",
        "The classical analysis, with cracks that do not slip, gives other widths.",
        not agrees(f"{rough:.3f}", classical),
        f"It gives {classical:.3f} mm against the whole model's {rough:.3f} mm, for the classical "
        "net with $m = 0$ at 30°.",
    )


@cache
def claims() -> Sections:
    return {
        "method": [*_model(), *_design(), _classical_analysis()],
        "Fig. 4": _figure_4(),
        "Fig. 5": _figure_5(),
        "Fig. 6": _figure_6(),
        "Fig. 7": _figure_7(),
    }


def _dense_bars() -> float:
    """Eq. 4 with the paper's data."""
    owned = readings.BAR_SPACING * study.H
    data = {"D": SMALL_BAR, "D_2": 2 * math.sqrt(owned / math.pi), "kappa": 0.7, "s'": 50}
    data |= {"E_c": 24_800, "E_s": 200_000}
    ratio = algebra.dense_bars()
    return float(ratio.subs({symbol: data[symbol.name] for symbol in ratio.free_symbols}))


def _optimum_misses() -> float:
    """Eq. 28 as printed, at the optimum of Eqs. 29 and 30 for unit shear."""
    beta = math.atan(LOW)
    at = {envelope.beta: beta, envelope.X: 1 / math.sin(beta), envelope.Y: 1 / math.sin(beta)}
    return abs(float(envelope.equation_28(printed=True).subs(at)))


def errata() -> list[Erratum]:
    gaps = algebra.residuals()
    return [
        Erratum(
            "Eq. 15",
            Fault.EQUATION,
            r"Exchange $\delta_n$ and $\delta_t$, to read $\delta_n = \alpha_d |\delta_t| + e$.",
            f"Eqs. 19–24 then follow, with a residual of {gaps['Eqs. 19–24']}.",
        ),
        Erratum(
            "Eq. 25",
            Fault.EQUATION,
            r"For $\sigma = D\epsilon$ read $\sigma = D\epsilon + f$.",
            "Eq. 21 has the vector $f$, and the dowel forces enter only through it. Without them, "
            "and with the paper's $c = e = 0$, Eq. 25 is right as printed.",
        ),
        Erratum(
            "Eq. 28",
            Fault.EQUATION,
            r"For $\beta_1 = (1 - \sin\beta)/\beta_2$ read $(1 - \sin\beta)\,\beta_2$.",
            f"The optimum of Eqs. 29 and 30 misses the printed envelope by {_optimum_misses():.2f} "
            f"$n_{{xy}}^2$ at $k = {LOW}$. Corrected, Eq. 28 is the envelope that SymPy derives, "
            f"with a residual of {envelope.equation_28()}.",
        ),
        Erratum(
            "Eq. 7",
            Fault.CONDITION,
            "Count Eq. 4 only where the cones overlap, $D_2 < D + k s'$. The paper derives it for "
            "that case, but Eq. 7 does not repeat the condition.",
            f"With the paper's data Eq. 4 gives {number(_dense_bars(), '.1f')}, which would be the "
            "minimum.",
        ),
        Erratum(
            "statement of problem",
            Fault.WORDING,
            "The optimum has the minimum weight of steel, not the maximum.",
            "Eqs. 29 and 30 give the least sum on the envelope.",
        ),
        Erratum(
            "Eq. 8",
            Fault.SCAN,
            "For $E_f$ read $E_s I_s$.",
            f"A beam on an elastic bed then gives Eq. 8, with a residual of {gaps['Eqs. 8, 9']}.",
        ),
        Erratum(
            "Eq. 31",
            Fault.SCAN,
            r"Bracket the first line as $[(\csc\beta + \sin\beta)\sec\beta - \tan\alpha]$.",
            "The second line and Eq. 32 show the pattern, which SymPy confirms.",
        ),
        Erratum(
            "Conclusion 2",
            Fault.SCAN,
            "The skew of about 5 % is presumably 5°.",
            "It is an angle, and the introduction gives a like limit in degrees.",
        ),
    ]


def findings() -> list[Finding]:
    paper = study.paper_net(-1, 0, LOW)[0]
    safe = study.safe_net(-1, 0, LOW)[0]
    growth = curve(-1, LOW, rule=study.safe_net).growth
    return [
        Finding(
            "Bažant and Oh's rule for minimum steel can leave a crack that slips.",
            "Their Cases 1 and 2 stop at P or Q, even where that point asks the minimum steel for "
            "more compression than it can carry. They take P and Q from a work that was not "
            "consulted. For $m = -1$, aligned bars and "
            f"$k = {LOW}$, `calcs.slip_free` counts no bar in compression and gives "
            f"{100 * (safe / paper - 1):.0f} % more $x$ steel. Its aligned cracks are narrower, so "
            f"skew multiplies their width by {growth:.1f}, though no crack is wider. See "
            "[cracks](cracks.ipynb#minimum-steel).",
        )
    ]
