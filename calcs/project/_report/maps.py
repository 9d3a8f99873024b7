"""The report's maps of the steel and the utilisation, each plane in a view of its own."""

from dataclasses import dataclass

import numpy as np

from calcs.display._maps import Plan, Scale, atlas, maps
from calcs.display._pictures import picture
from calcs.display._sheet import Figures, Sheet
from calcs.display._text import number
from calcs.display._worked.state import LAYERS
from calcs.io._errors import counted, listing
from calcs.project._layout import Layout
from calcs.project._panels import JUNCTION, Plane
from calcs.project._run import Run
from calcs.typing import Array

_LARGE = 4  # Planes that get a figure each. The others share an atlas,
_SMALL = 96  # of at most so many small maps, which keeps a report below about 1.5 MB,
_A_PAGE = 24  # with so many to a figure.
_UNIT = "mm²/m"


@dataclass(frozen=True)
class _Subject:
    """Fields over all points, how they are coloured, what they are and what red means."""

    fields: dict[str, Array]
    scale: Scale
    what: str
    red: str

    def plan(self, name: str, plane: Plane) -> Plan:
        fields = {title: values[plane.points] for title, values in self.fields.items()}
        # A direction that is no global axis is measured from the plane's own edge.
        own = [label not in ("x", "y", "z") for label in plane.labels]
        x, y = (plane.xy - np.where(own, plane.xy.min(axis=0), 0)).T
        return Plan(name, x, y, fields)

    def worst(self, plane: Plane) -> float:
        """The largest value in a plane; infinite if a point fails."""
        values = np.array([values[plane.points] for values in self.fields.values()])
        return np.inf if np.isnan(values).any() else float(values.max())


def _of_the_code(run: Run) -> list[_Subject]:
    """The links that a design needs, and the cracks."""
    found = []
    red = "no bars given" if run._is_check else "no safe design"
    if "asw" in run.table.columns and not run._is_check and (run.table["asw"] > 0).any():
        links = {"Links": run.table["asw"].to_numpy()}
        what = "The links needed. Where the map is grey there are none"
        found.append(_Subject(links, Scale("mm²/m²", grey_zero=True), what, red))
    if "wk" in run.table.columns:
        widths = run.table["wk"].to_numpy()
        cracks = {"Crack width": np.where(np.isinf(widths), np.nan, widths)}
        when = ", before averaging" if run.options.average else ""
        what = f"The widest crack under the quasi-permanent cases{when}"
        found.append(_Subject(cracks, Scale("mm"), what, f"{red}, or a load that is not carried"))
    return found


def _subjects(run: Run) -> list[_Subject]:
    steel = {f"{name} bars": run.steel[:, i] for i, name in enumerate(LAYERS.values())}
    if run._is_check:
        used = {"Utilisation": run.table["utilisation"].to_numpy()}
        found = [
            _Subject(used, Scale(limit=1), "The utilisation of the bars", "a point that fails")
        ]
        if np.ptp(np.nan_to_num(run.steel, nan=-1), axis=0).any():
            found.append(_Subject(steel, Scale(_UNIT), "The bars given", "no bars given"))
        return found
    averaged = f", averaged over {run.options.average:g} m" if run.options.average else ""
    basic = float(run.options.minimum)
    if not basic:
        return [_Subject(steel, Scale(_UNIT), f"The steel needed{averaged}", "no safe design")]
    # The table is rounded up to 0.1, so an area that is just the basic mesh lies a little above it.
    extra = {
        f"{name}, extra": np.where(areas < basic + 0.1, 0, areas - basic)
        for name, areas in zip(LAYERS.values(), run.steel.T, strict=True)
    }
    what = (
        f"The steel needed beyond a basic mesh of {basic:.5g} {_UNIT}{averaged}. The basic mesh is "
        "enough where the map is grey, and extra bars need their anchorage beyond the colour"
    )
    return [_Subject(extra, Scale(_UNIT, grey_zero=True), what, "no safe design")]


def write(s: Sheet, run: Run) -> None:
    if run.source.coordinates is None:
        return
    layout = Layout.of(run.source)
    planes = layout.planes()
    if not planes:
        return
    s.add("chapter", "Maps")
    if unplaced := int(np.isnan(run.source.coordinates).any(axis=1).sum()):
        s.say(f"Not shown, for want of coordinates: {counted(unplaced, 'point')}.")
    if any((plane.panel == JUNCTION).any() for plane in planes):
        s.say("A point where two planes meet is shown in both, since no key says which is its own.")
    subjects = _subjects(run) + _of_the_code(run)
    if len(planes) > 1:
        _index(s, planes, layout, subjects[0])
    for subject in subjects:
        _draw(s, planes, subject)


def _index(s: Sheet, planes: list[Plane], layout: Layout, subject: _Subject) -> None:
    """A table of the planes, which holds the panels' labels so that the pictures need not."""
    rows = []
    digits = ".1f" if subject.scale.unit else ".3f"
    for count, plane in enumerate(planes, 1):
        labels = listing(layout.labels(plane.points)) or "–"
        peaks = [np.nanmax(values[plane.points], initial=0) for values in subject.fields.values()]
        figures = [Figures(number(peak, digits)) for peak in peaks]
        rows.append([str(count), plane.name, labels, Figures(f"{len(plane.points):,}"), *figures])
    unit = f", in {subject.scale.unit}" if subject.scale.unit else ""
    header = ["Plane", "Where", "Panels", "Points", *subject.fields]
    s.table(header, rows, f"The planes of the model, and the largest value in each{unit}")


def _short(index: int, plane: Plane) -> str:
    """A plane's name, as far as it fits above a small map."""
    return f"Plane {index + 1}, {plane.name}" if "=" in plane.name else f"Plane {index + 1}"


def _draw(s: Sheet, planes: list[Plane], subject: _Subject) -> None:
    """The worst planes in large figures, and the rest in an atlas."""
    worst = [subject.worst(plane) for plane in planes]
    ranked = sorted(range(len(planes)), key=lambda i: -worst[i])
    each = len(subject.fields)
    large = sorted(ranked[:_LARGE])
    small = sorted(ranked[_LARGE : _LARGE + _SMALL // each])

    def marks(drawn: list[int]) -> str:
        text = "A ring marks the largest value"
        if any(np.isinf(worst[i]) or worst[i] > subject.scale.limit for i in drawn):
            text += f", and red {subject.red}"
        if not all(planes[i].flat for i in drawn):
            text += (
                ". A part whose points do not lie in one plane is seen from its broadest side, "
                "with the largest value where they overlap"
            )
        return f"{text}."

    for i in large:
        name = f"Plane {i + 1}, {planes[i].name}. " if len(planes) > 1 else ""
        own = " Each layer has its own scale." if each > 1 else ""
        fig = maps(subject.plan("", planes[i]), subject.scale, planes[i].labels)
        caption = f"{name}{subject.what}.{own} {marks([i])}"
        s.add("picture", body=picture(fig, alt=f"Map. {name}{subject.what}.", caption=caption))
    for start in range(0, len(small), _A_PAGE // each):
        page = small[start : start + _A_PAGE // each]
        fig = atlas([subject.plan(_short(i, planes[i]), planes[i]) for i in page], subject.scale)
        caption = f"{subject.what}. Each map's title gives its peak. {marks(page)}"
        s.add("picture", body=picture(fig, alt=f"Small maps. {subject.what}.", caption=caption))
    if left := len(planes) - len(large) - len(small):
        s.say(f"Planes not drawn, being those with the lowest peaks: {left:,}.")
