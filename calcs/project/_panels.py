"""The planes of a model and the panels in them, found from its points. Lengths are m.

A *plane* is what one drawing shows, such as a storey or a line of walls. A *panel* is the points of
one plane that share a panel key. The check by equilibrium, averaging and the maps all use these.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy  # Its parts load on first use, which a run with no coordinates never makes.
from numpy.typing import NDArray

from calcs.io._table import Index, Mask
from calcs.typing import Array

JUNCTION = -1
"""The panel of a point on the line where two planes meet. Its forces may be those of either."""

SAME_PLACE = 1e-4  # Closer points are one node, as each of its elements reports it.
_OFF_PLANE = 0.01  # Coordinates rounded to a centimetre stray this far from an inclined plane.
_EXACT = 0.001  # Points as close as this to a plane are in it, whatever their pattern.
_PARALLEL = np.cos(np.radians(1))  # That rounding tilts a neighbourhood by less than a degree.
_LEVEL = np.cos(np.radians(10))  # Ramps and roofs laid to falls still count as floors.
_NEIGHBOURS = 10, 40  # The second count reaches the next row of a mesh of long elements.
_BESIDE = 24  # The neighbours that reach a wall from its junction with a more finely meshed floor.
_WELL_INSIDE = 0.35  # The share of them in a plane that only cuts across a mesh is less than this.
_SLENDER = 0.25  # Points that spread less than this share of their length are a line.
_ON_CONIC = 0.02  # The least singular value, as a share, of places on two lines or on a ring.
_CREASE = np.sin(np.radians(35))  # A surface that turns by less from row to row is curved.
_ELEMENT = 5  # A plane has more places than the corners and the centre of one element.
_OVERLAID = 0.5  # Panels that share more of their outlines are storeys given without z.


class Keys(NamedTuple):
    """A number for each point's storey, panel and finite element; all alike if there is no key."""

    storey: Index
    panel: Index
    element: Index

    @classmethod
    def none(cls, count: int) -> "Keys":
        return cls(*np.zeros((3, count), dtype=np.int64))

    def take(self, points: Index) -> "Keys":
        return Keys(*(key[points] for key in self))


@dataclass(frozen=True)
class Frame:
    """A point, and unit vectors in the rows of `axes`: two in a plane, and then its normal."""

    origin: Array
    axes: Array

    @classmethod
    def through(cls, xyz: Array) -> "Frame":
        """The plane of best fit. Its first axis is x in a floor, and is horizontal otherwise."""
        origin = xyz.mean(axis=0)
        offsets = xyz - origin
        flat_along = np.flatnonzero(np.ptp(xyz, axis=0) < SAME_PLACE)
        if len(flat_along):  # This also settles a single row of points.
            normal = np.eye(3)[flat_along[-1]]
        else:
            normal = np.linalg.eigh(offsets.T @ offsets).eigenvectors[:, 0]
        if abs(normal[2]) >= _LEVEL:
            normal = normal * np.sign(normal[2])
            first = np.cross([0, 1, 0], normal)
        else:
            first = np.cross([0, 0, 1], normal)
            first *= np.sign(first[np.abs(first).argmax()])
        first /= np.linalg.norm(first)
        second = np.cross(normal, first)
        second *= np.sign(second[1 if abs(normal[2]) >= _LEVEL else 2])
        return cls(origin, np.array([first, second, normal]))

    def holds(self, xyz: Array) -> Mask:
        return np.abs((xyz - self.origin) @ self.axes[2]) <= _OFF_PLANE

    def fits(self, xyz: Array) -> bool:
        """Whether the points lie in this plane but for rounding, which has no pattern."""
        u, v, height = self.axes @ (xyz - self.origin).T
        stray = np.abs(height).max()
        if stray <= _EXACT or stray > _OFF_PLANE:
            return bool(stray <= _EXACT)
        terms = quadratic_terms(u, v)
        bowl = terms @ np.linalg.lstsq(terms, height)[0]
        return bool(bowl.var() < (height - bowl).var())


@dataclass(frozen=True)
class Plane:
    """Points in one plane or, if not `flat`, a curved part as seen along its flattest direction.

    Attributes:
        points: Indices into the model's points.
        xy: Their coordinates along the first two axes of `frame`.
        panel: A number for each one's panel, or `JUNCTION`.
    """

    points: Index
    xy: Array
    panel: Index
    frame: Frame
    flat: bool

    @property
    def level(self) -> bool:
        """Whether it is a floor, or is given in x and y alone."""
        return self.flat and bool(self.frame.axes[2, 2] >= _LEVEL)

    @property
    def labels(self) -> tuple[str, str]:
        """What the two columns of `xy` measure."""
        first, second = (_along(axis) for axis in self.frame.axes[:2])
        return first or "horizontal", second or "up the slope"

    @property
    def name(self) -> str:
        """Where it lies, in words that hold no text of the user's."""
        centre = self.frame.origin.round(2) + 0.0
        if self.flat and (normal := _along(self.frame.axes[2])):
            return f"{normal} = {centre['xyz'.index(normal)]:.12g} m"
        place = ", ".join(f"{value:.12g}" for value in centre)
        return f"{'plane through' if self.flat else 'part around'} ({place}) m"

    def panels(self) -> list[Index]:
        """Indices into `points` for each panel."""
        owned = np.flatnonzero(self.panel != JUNCTION)
        return [owned[group] for group in groups(self.panel[owned])]


def groups(key: NDArray) -> list[Index]:
    """The indices at which `key` has each of its values."""
    order = np.argsort(key, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(key[order])) + 1) if len(order) else []


def places(coordinates: Array) -> tuple[Array, Index]:
    """The distinct places among some points, and the place of each point."""
    rounded = np.rint(coordinates / SAME_PLACE)
    order = np.lexsort(rounded.T)
    new = np.append(True, np.diff(rounded[order], axis=0).any(axis=1))
    place = np.empty(len(order), dtype=np.int64)
    place[order] = np.cumsum(new) - 1
    return coordinates[order[new]], place


def quadratic_terms(u: Array, v: Array) -> Array:
    """The terms of a Taylor series in two variables up to the second order, on a new last axis."""
    return np.stack([np.ones_like(u), u, v, u * u / 2, u * v, v * v / 2], axis=-1)


def find_planes(coordinates: Array, keys: Keys | None = None) -> list[Plane]:
    """The planes of a model, floors first and from the bottom up, and then its curved parts.

    A point with a missing coordinate is in no plane. One at a junction is in each plane that meets
    there, unless its keys tell them apart.
    """
    known = np.flatnonzero(np.isfinite(coordinates).all(axis=1))
    keys = keys or Keys.none(len(coordinates))
    planes = []
    for floor in groups(keys.storey[known]):
        points = known[floor]
        parts = [
            part
            for keyed in groups(keys.panel[points])
            for part in _split(coordinates, points[keyed], keys)
        ]
        planes += _gather(coordinates, parts)
    return sorted(planes, key=lambda p: (not p.flat, not p.level, *p.frame.origin[::-1].round(2)))


def _along(direction: Array) -> str:
    """The global axis that a unit vector follows, if any."""
    nearest = int(np.abs(direction).argmax())
    return "xyz"[nearest] if np.isclose(abs(direction[nearest]), 1, rtol=0, atol=1e-6) else ""


def _plane(coordinates: Array, points: Index, panel: Index, frame: Frame, flat: bool) -> Plane:
    return Plane(points, coordinates[points] @ frame.axes[:2].T, panel, frame, flat)


def _split(coordinates: Array, points: Index, keys: Keys) -> list[Plane]:
    """The planes among the points of one panel key, and what is left over."""
    key = keys.panel[points[0]]
    xyz = coordinates[points]
    whole = Frame.through(xyz)
    if whole.fits(xyz):
        return [_plane(coordinates, points, np.full(len(points), key), whole, True)]
    distinct, place = places(xyz)
    members = _flat_parts(distinct)
    held = np.array([np.isin(place, member) for member in members], dtype=bool)
    held = held.reshape(len(members), len(points))
    # A node at a junction goes with the other nodes of its element.
    element = keys.element[points]
    alone = held.sum(axis=0) == 1
    joined = held.copy()
    for row in joined:
        row &= np.isin(element, element[row & alone])
    held = np.where(joined.sum(axis=0) == 1, joined, held)
    count = held.sum(axis=0)
    parts = []
    for member, inside in zip(members, held, strict=True):
        panel = np.where(count[inside] == 1, key, JUNCTION)
        frame = Frame.through(distinct[member])
        parts.append(_plane(coordinates, points[inside], panel, frame, True))
    if len(rest := points[count == 0]):
        view = Frame.through(coordinates[rest])
        parts.append(_plane(coordinates, rest, np.full(len(rest), key), view, False))
    return parts


def _flat_parts(xyz: Array) -> list[Index]:
    """The places in each plane, among distinct places."""
    frames: list[Frame] = []
    on = np.zeros((0, len(xyz)), dtype=bool)
    # A low wall shows as flat only once the floors above and below it are taken away.
    while True:
        found = len(frames)
        left = xyz[~on.any(axis=0)]
        for region in _smooth_regions(left):
            frame = Frame.through(left[region])
            repeated = any(other.holds(left[region]).all() for other in frames)
            if frame.fits(left[region]) and not repeated and not _is_facet(frame, left, region):
                frames.append(frame)
        if len(frames) == found:
            break
        on = np.array([frame.holds(xyz) for frame in frames])
    alone = on.sum(axis=0) == 1
    if alone.all():
        return [np.flatnonzero(held) for held in on]
    # A wall's plane runs on through floors that the wall never touches, and through curved parts.
    # It keeps only the places that lie beside one that is in no other plane and is well inside it.
    near = scipy.spatial.KDTree(xyz).query(xyz, k=list(range(1, min(_BESIDE, len(xyz)) + 1)))[1]
    members = []
    for held in on:
        member = np.flatnonzero(held)
        own = np.zeros(len(xyz), dtype=bool)
        own[member] = alone[member] & (held[near[member]].mean(axis=1) >= _WELL_INSIDE)
        members.append(member[own[near[member]].any(axis=1)])
    return [member for member in members if len(member) > _ELEMENT]


def _is_facet(frame: Frame, xyz: Array, region: Index) -> bool:
    """Whether a region is only two rows of a vault, or a ring of a dome, which are flat too."""
    u, v, _ = frame.axes @ (xyz[region] - frame.origin).T
    strengths = np.linalg.svdvals(quadratic_terms(u / u.std(), v / v.std()))
    others = xyz[~frame.holds(xyz)]
    if strengths[-1] > _ON_CONIC * strengths[0] or not len(others):
        return False
    distance, nearest = scipy.spatial.KDTree(others).query(xyz[region])
    heights = np.abs((others[nearest] - frame.origin) @ frame.axes[2])
    return bool(np.median(heights / distance) < _CREASE)


def _smooth_regions(xyz: Array) -> list[Index]:
    """Sets of places that are flat close by and have no crease. Each is a plane or is curved."""
    if len(xyz) < _NEIGHBOURS[0]:
        return []
    tree = scipy.spatial.KDTree(xyz)
    normal = np.full(xyz.shape, np.nan)
    undecided = np.arange(len(xyz))
    links = []
    for count in _NEIGHBOURS:
        near = tree.query(xyz[undecided], k=min(count, len(xyz)))[1]
        offsets = xyz[near] - xyz[near].mean(axis=1, keepdims=True)
        spread, directions = np.linalg.eigh(offsets.mT @ offsets)
        line = spread[:, 1] < _SLENDER**2 * spread[:, 2]
        heights = np.abs(offsets @ directions[:, :, :1]).max(axis=(1, 2))
        flat = ~line & (heights <= _OFF_PLANE)
        normal[undecided[flat]] = directions[flat, :, 0]
        links.append([np.repeat(undecided[flat], near.shape[1]), near[flat].ravel()])
        undecided = undecided[line]
    start, end = np.concatenate(links, axis=1)
    # A neighbour that is not flat close by, as beside a crease, joins nothing.
    smooth = np.abs(np.einsum("ij,ij->i", normal[start], normal[end])) >= _PARALLEL
    graph = scipy.sparse.coo_array(
        (smooth[smooth], (start[smooth], end[smooth])), shape=(len(xyz),) * 2
    )
    region = scipy.sparse.csgraph.connected_components(graph, directed=False)[1]
    seeded = np.flatnonzero(np.bincount(region)[region[start]] > _ELEMENT)
    return [np.unique(end[seeded[group]]) for group in groups(region[start[seeded]])]


def _gather(coordinates: Array, parts: list[Plane]) -> list[Plane]:
    """Join the parts that lie side by side in one plane."""
    sets: list[list[Plane]] = []
    for part in sorted(parts, key=lambda part: -len(part.points)):
        xyz = coordinates[part.points]
        for others in sets if part.flat else []:
            first = others[0]
            if first.flat and first.frame.holds(xyz).all() and not _overlaid(first, xyz):
                others.append(part)
                break
        else:
            sets.append([part])
    planes = []
    for first, *others in sets:
        points = np.concatenate([part.points for part in (first, *others)])
        panel = np.concatenate([part.panel for part in (first, *others)])
        planes.append(_plane(coordinates, points, panel, first.frame, first.flat))
    return planes


def _overlaid(plane: Plane, xyz: Array) -> bool:
    xy = xyz @ plane.frame.axes[:2].T
    low = np.maximum(xy.min(axis=0), plane.xy.min(axis=0))
    high = np.minimum(xy.max(axis=0), plane.xy.max(axis=0))
    return bool(np.maximum(high - low, 0).prod() > _OVERLAID * np.ptp(plane.xy, axis=0).prod())
