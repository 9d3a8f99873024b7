"""The points of a model through the code's design or check, and what the user should know of it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from calcs import shell
from calcs._code import check, design, limits
from calcs._code.control import RESULTS
from calcs._code.job import Job
from calcs._code.shear import Shear
from calcs._forces import Forces
from calcs._layers import with_transverse
from calcs._result import AREAS
from calcs.ec2._cracks import LINEAR_CREEP
from calcs.io._errors import listing
from calcs.io._table import Index
from calcs.project import _grades
from calcs.project._cases import Cases
from calcs.project._loads import BATCH_ROWS, TO_N_MM
from calcs.project._notes import Notes
from calcs.project._options import MM_PER_M
from calcs.project._read import Model
from calcs.shell._kernel.algebra import Records
from calcs.shell._points import Points
from calcs.typing import Array

GOVERNS = tuple(f"governs_{name}" for name in AREAS)
UTILISATIONS = tuple(f"utilisation_{name}" for name in check.CHECKS)
MM2_PER_M2 = MM_PER_M**2

_LEAST = tuple(f"least_{name}" for name in AREAS)
_IN_SERVICE = (check.CRACKS, check.STRESS)


def job(model: Model, cases: Cases, points: Index) -> Job:
    """A batch of points, with their bars if the model has any, and otherwise the user's rules."""
    options = model.options
    if model.bars is None:
        given = {
            "minimum": options._least(model.thickness[points]) / MM_PER_M,
            "transverse": options.transverse,
            "maximum": options.maximum_percent / 100,
        }
    else:
        given = dict(zip(AREAS, np.nan_to_num(model.bars[points]).T / MM_PER_M, strict=True))
        given["asw"] = np.nan_to_num(model.links[points]) / MM2_PER_M2
    forces = Forces(*np.moveaxis(cases.strength.at(points) * TO_N_MM, -1, 0))
    return Job(
        model.rules,
        Points.of(forces, model.section(points), **given),
        cases.strength.shears_at(points),
        None if cases.service is None else cases.service.at(points) * TO_N_MM,
    )


def _named(cases: Cases, points: Index, case: Index, in_service: np.ndarray) -> pl.Series:
    names = cases.strength.named(points, case * ~in_service)
    if cases.service is None:
        return names
    return names.zip_with(pl.Series(~in_service), cases.service.named(points, case * in_service))


def _words(words: Any, index: np.ndarray) -> pl.Series:
    return pl.Series(list(words), dtype=pl.String).gather(index)


def _shared(found: Records, cases: Cases) -> dict[str, Any]:
    columns = {"over_reinforced": found.brittle, "compression_steel": found.ties}
    return columns | {name: getattr(found, name) for name in RESULTS if cases.service}


def _designed(batch: Job, cases: Cases, points: Index) -> pl.DataFrame:
    found = design.design(batch)
    columns = {
        **dict(zip(AREAS, found.areas.T, strict=True)),
        "status": _words(design.STATUS, found.outcome),
        "case": _named(cases, points, found.case, found.outcome == design.TOO_WIDE),
        "method": _words(["blocks"], np.zeros(len(points), dtype=int)),
        **{name: _words(design.CAUSES, found.cause[:, i]) for i, name in enumerate(GOVERNS)},
        **dict(zip(_LEAST, found.least.T, strict=True)),
    }
    if batch.shears is not None:
        columns["asw"] = found.asw
    return pl.DataFrame(columns | _shared(found, cases))


def _checked(batch: Job, cases: Cases, points: Index) -> pl.DataFrame:
    found = check.check(batch)
    lost = np.isnan(found.used).any(axis=1)
    used = np.where(np.isnan(found.used), np.inf, found.used)
    worst = used.argmax(axis=1)
    rows = np.arange(len(points))
    outcome = np.where(lost, 2, used.max(axis=1) > 1)
    columns = {
        "utilisation": used.max(axis=1),
        "status": _words(["ok", "over-utilised", "solver failed"], outcome),
        "case": _named(cases, points, found.case[rows, worst], np.isin(worst, _IN_SERVICE)),
        "governs": _words(check.CHECKS, worst),
        **{UTILISATIONS[i]: used[:, i] for i in check.made(batch)},
    }
    return pl.DataFrame(columns | _shared(found, cases))


def solve(model: Model, cases: Cases, points: Index) -> pl.DataFrame:
    """What the output needs of a batch, in N and mm."""
    task = _designed if model.bars is None else _checked
    return task(job(model, cases, points), cases, points)


def after_averaging(model: Model, cases: Cases, solved: pl.DataFrame, steel: Array) -> Array:
    """Averaged steel in mm²/m, with the code's minimum steel again.

    A point keeps its own steel wherever less would make some further case need links.
    """
    own = solved.select(AREAS).to_numpy()
    areas = np.maximum(steel / MM_PER_M, solved.select(_LEAST).to_numpy())
    if cases.strength.shears is not None:
        for points in cases.strength.batches(BATCH_ROWS):
            batch = job(model, cases, points)
            before, after = (Shear.of(batch, np.nan_to_num(a[points])) for a in (own, areas))
            weak = points[(after.needs_links & ~before.needs_links).any(axis=1)]
            areas[weak] = np.maximum(areas[weak], own[weak])
    ratio = np.maximum(limits.transverse(model.rules), model.options.transverse)
    return with_transverse(areas, ratio) * MM_PER_M


class Solved(NamedTuple):
    """One point, solved again.

    Attributes:
        place: Its place in the table.
        job: The point and its loads.
        areas: Its four layers, shape (1, 4).
        asw: Its links, shape (1,).
        shear: The shears and their resistances without links.
        result: The point's strength, with the pull of the struts wherever links act.
    """

    place: int
    job: Job
    areas: Array
    asw: Array
    shear: Shear | None
    result: shell.Design | shell.Check

    @property
    def designed(self) -> bool:
        return isinstance(self.result, shell.Design)


def one(model: Model, cases: Cases, index: int) -> Solved:
    point = job(model, cases, np.array([index]))
    found = design.design(point) if model.bars is None else None
    areas = point.points.given[:, :4] if found is None else found.areas
    asw = point.points.given[:, 4] if found is None else np.nan_to_num(found.asw)
    shear = None
    loads = point.points.loads
    if point.shears is not None:
        shear = Shear.of(point, np.nan_to_num(areas))
        loads = shear.loads(asw)
    forces = Forces(*loads[0].T)
    section = model.section(index)
    named = dict(zip(AREAS, areas[0], strict=True))
    result: shell.Design | shell.Check
    if found is None:
        result = shell.check(forces, section, **named, tension_face_only=True)
    else:
        result = shell.Design(
            **named,
            status=design.STATUS[found.outcome[0]],
            case=found.case[0] * (found.outcome[0] != design.TOO_WIDE),
            method=np.str_("blocks"),
            forces=forces,
            section=section,
            compression_steel=found.ties[0],
            over_reinforced=found.brittle[0],
            tension_face_only=True,
        )
    return Solved(index, point, areas, asw, shear, result)


def _facts(model: Model, cases: Cases) -> Iterator[tuple[str, str]]:
    options = model.options
    if options.concrete is None:
        yield "Code", "none: the strengths are as given, and no code's rules are applied"
        return
    least = "no minimum steel" if options.detailing == "none" else f"{options.detailing} detailing"
    if options.detailing == "wall" and options.vertical:
        least += f", with vertical {options.vertical} bars"
    yield "Code", f"EN 1992-1-1:2004, {options.concrete} and {options.steel}; {least}"
    if cases.service:
        sizes = ", ".join(f"{size:g}" for size in dict.fromkeys(model.rules.diameters))
        limit = f"limit {options.crack_width:g} mm" if options.crack_width else "no limit"
        yield "Cracks", f"{limit}; bars of {sizes} mm; creep coefficient {options.creep:g}"


def _overlaps(model: Model) -> Iterator[str]:
    """Equal distances to the x and the y bars are taken for a mean, and pass."""
    rooms = np.abs(np.diff(np.reshape(model.options._axes, (2, 2)))).ravel()
    needs = np.reshape(model.rules.diameters, (2, 2)).mean(axis=1)
    tight = (rooms > 0) & (needs > rooms)
    if model.bars is not None:
        tight &= (model.bars > 0).any(axis=0).reshape(2, 2).all(axis=1)
    if tight.any():
        face = tight.argmax()
        yield (
            f"The {('bottom', 'top')[face]} x and y bars would overlap: they need {needs[face]:g} "
            f"mm between their centres, and have {rooms[face]:g} mm. Give their true levels."
        )


def _warnings(model: Model, cases: Cases, output: pl.DataFrame) -> Iterator[str]:
    options = model.options
    rules = model.rules
    if cases.strength.shears is None and model.table.summary.kind != "wall":
        yield "No shears vx and vy were read, so transverse shear is not checked."
    if options.average and _grades.steel(options.steel).ductility == "A":
        yield "Averaging relies on ductility, for which the code asks for bars of class B or C."
    if cases.service is None:
        return
    if not model.knows_diameters:
        yield (
            f"The cracks are found for bars of {max(rules.diameters):g} mm, which is a guess. "
            "Thicker bars give wider cracks: give --diameter."
        )
    if model.knows_diameters:
        yield from _overlaps(model)
    if options.average:
        yield (
            "The cracks and stresses are those of each point's own steel. Where averaging took "
            "steel from a peak they are greater, and no limit on them is proved."
        )
    high = output.filter(
        pl.col("sigma_s").is_finite(), pl.col("sigma_c0") > LINEAR_CREEP * rules.fck
    )
    if high.height:
        yield (
            f"Points where the concrete's stress in service is above {LINEAR_CREEP:g} fck when the "
            f"load is first applied: {high.height:,}, such as {listing(high['point'][:3])}, with "
            f"up to {high['sigma_c0'].to_numpy().max():.1f} MPa. Creep is not linear there: raise "
            "--creep."
        )


def notes(model: Model, cases: Cases, output: pl.DataFrame) -> Notes:
    """Which code was followed, if any, and what it left in doubt."""
    facts = tuple(_facts(model, cases))
    if model.options.concrete is not None:
        return Notes(facts, tuple(_warnings(model, cases, output)))
    if model.table.shears is not None:
        return Notes(facts, ("Transverse shear is not checked. --concrete checks it.",))
    return Notes(facts)
