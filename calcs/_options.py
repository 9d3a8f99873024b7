"""Every option of `calcs design` and `calcs check`, declared once.

A field below becomes a flag with its help, an argument of `calcs.project` with its line in the
docstring, and a check of its value. Each class is one group of flags, headed by its docstring.
This module stands outside `calcs.project`, and imports nothing heavy, so that `--help` is quick.
"""

from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields
from enum import Enum, auto
from typing import Annotated, Any, NamedTuple, Protocol, TypeAlias, get_args, runtime_checkable

from calcs._tabular import Frame, Table
from calcs.typing import Array


@runtime_checkable
class Result(Protocol):
    """A result of `calcs.project`."""

    @property
    def steel(self) -> Array: ...

    @property
    def table(self) -> Frame: ...


Area: TypeAlias = float | str
"""mm²/m, or a diameter and a spacing in mm such as "12@150"."""


class Kind(Enum):
    """What sort of value an option takes."""

    NUMBER = auto()
    AREA = auto()
    SWITCH = auto()
    TEXT = auto()
    TEXTS = auto()  # a flag that may be repeated
    PAIRS = auto()  # a repeated NAME=VALUE, which is a dict in Python
    TABLE = auto()


@dataclass(frozen=True)
class Limits:
    """The range of a number. It is wide for any real job, and narrow enough to catch a unit.

    A value above zero but below `least` is a `slip`: it was given in another unit.
    """

    low: float
    high: float
    unit: str
    least: float = 0.0
    slip: str = ""


@dataclass(frozen=True)
class Option:
    """What a field's name, type and default do not say.

    Attributes:
        meaning: For the help and the docstring. Another option is named in backticks.
        kind: What sort of value it takes.
        placeholder: What stands for the value in the help.
        limits: The range of a number or an area.
        choices: The only texts allowed, if they are few.
        flag: The flag, if it is not the field's name with hyphens.
    """

    meaning: str
    kind: Kind
    placeholder: str | None = None
    limits: Limits | None = None
    choices: tuple[str, ...] | None = None
    flag: str = ""


class Declared(NamedTuple):
    """One field of a group."""

    name: str
    annotation: Any
    default: Any
    option: Option

    @property
    def required(self) -> bool:
        return self.default is MISSING


def declared(group: Any) -> list[Declared]:
    """The options of a group, or of a class that inherits several, in order."""
    found = []
    for each in fields(group):
        annotation, option = get_args(each.type)
        found.append(Declared(each.name, annotation, each.default, option))
    return found


def _number(meaning: str, placeholder: str, limits: Limits | None = None) -> Option:
    return Option(meaning, Kind.NUMBER, placeholder, limits)


def _area(meaning: str, limits: Limits | None = None) -> Option:
    return Option(meaning, Kind.AREA, "AREA", limits)


_AXIS = Limits(5, 5000, "mm")
_ANGLE = Limits(-360, 360, "degrees")
_PARTIAL = Limits(1, 2.5, "(a factor)")
MOST_STEEL = 100_000.0
"""mm²/m in one layer: a solid plate of steel, 100 mm thick."""


@dataclass(frozen=True, kw_only=True)
class SectionOptions:
    """Section"""

    thickness: Annotated[
        float | None,
        _number("In mm. A thickness column in the table serves instead.", "MM"),
    ] = None
    axis_x: Annotated[
        float,
        _number("From each face to the centre of its x bars, in mm.", "MM", _AXIS),
    ]
    axis_y: Annotated[
        float,
        _number("From each face to the centre of its y bars, in mm.", "MM", _AXIS),
    ]
    axis_x_top: Annotated[
        float | None,
        _number("`axis_x` for the top face, if it differs.", "MM", _AXIS),
    ] = None
    axis_y_top: Annotated[
        float | None,
        _number("`axis_y` for the top face, if it differs.", "MM", _AXIS),
    ] = None
    angle_x: Annotated[
        float,
        _number("Degrees from the table's x axis, towards y, to the x bars.", "DEG", _ANGLE),
    ] = 0.0
    angle_y: Annotated[
        float | None,
        _number("The same to the y bars. The default is 90 more than `angle_x`.", "DEG", _ANGLE),
    ] = None
    fcd: Annotated[
        float | None,
        _number("Design strength of the concrete, in MPa.", "MPA", Limits(1, 200, "MPa")),
    ] = None
    fyd: Annotated[
        float | None,
        _number("Design yield strength of the bars, in MPa.", "MPA", Limits(100, 2000, "MPa")),
    ] = None
    fck: Annotated[
        float | None,
        _number(
            "The concrete's class in MPa, for its strain limits. The default is 1.5 times `fcd`, "
            "which above C50 is unsafe if `fcd` holds a further factor such as 0.85.",
            "MPA",
            Limits(1, 300, "MPa"),
        ),
    ] = None
    efficiency: Annotated[
        float,
        _number(
            "Strength of a cracked layer as a share of `fcd`.",
            "SHARE",
            Limits(0.01, 1, "(a share of fcd)"),
        ),
    ] = 0.6
    exact: Annotated[
        bool,
        Option(
            "Use pure limit analysis, with the cracked strength throughout. It checks no strains, "
            "and is slow.",
            Kind.SWITCH,
        ),
    ] = False
    tension_face_only: Annotated[
        bool,
        Option("Count no tension in bars at a face that is compressed along them.", Kind.SWITCH),
    ] = False


@dataclass(frozen=True, kw_only=True)
class CodeOptions:
    """EN 1992-1-1:2004"""

    concrete: Annotated[
        str | None,
        Option(
            "A class from C12/15 to C90/105, in place of `fcd` and `fyd`. It applies the code, "
            "with its `efficiency`.",
            Kind.TEXT,
            "CLASS",
        ),
    ] = None
    steel: Annotated[
        str | None,
        Option("A grade from B400A to B600C. The default is B500B.", Kind.TEXT, "GRADE"),
    ] = None
    alpha_cc: Annotated[
        float | None,
        _number(
            "The factor on the concrete's strength for lasting loads. The default is 1.",
            "FACTOR",
            Limits(0.8, 1, "(a factor)"),
        ),
    ] = None
    gamma_c: Annotated[
        float | None,
        _number("The concrete's partial factor. The default is 1.5.", "FACTOR", _PARTIAL),
    ] = None
    gamma_s: Annotated[
        float | None,
        _number("The bars' partial factor. The default is 1.15.", "FACTOR", _PARTIAL),
    ] = None
    detailing: Annotated[
        str | None,
        Option(
            "Whose minimum and greatest steel applies: slab, wall or none. The default is wall for "
            "a table with no moments, and otherwise slab.",
            Kind.TEXT,
            choices=("slab", "wall", "none"),
        ),
    ] = None
    vertical: Annotated[
        str | None,
        Option(
            "Which bars of a wall are vertical, x or y. By default, either may be.",
            Kind.TEXT,
            choices=("x", "y"),
        ),
    ] = None
    diameter: Annotated[
        float | None,
        _number("Of the bars, in mm, for the cracks under `sls`.", "MM", Limits(4, 50, "mm")),
    ] = None
    crack_width: Annotated[
        float | None,
        _number("The limit on the cracks under `sls`, in mm.", "MM", Limits(0.02, 1, "mm")),
    ] = None
    creep: Annotated[
        float | None,
        _number(
            "The creep coefficient under `sls`. The default is 2.",
            "PHI",
            Limits(0, 10, "(a coefficient)"),
        ),
    ] = None


@dataclass(frozen=True, kw_only=True)
class CaseOptions:
    """Load cases"""

    combinations: Annotated[
        Table | None,
        Option(
            "Factors on the table's cases, with a row for each combination and a column for each "
            "case. The combinations replace the cases.",
            Kind.TABLE,
            "TABLE",
        ),
    ] = None
    uls: Annotated[
        str | Sequence[str],
        Option(
            "The cases or combinations for strength, by patterns such as 'ULS*'. The default is "
            "all that `sls` does not pick.",
            Kind.TEXTS,
            "PATTERN",
        ),
    ] = ()
    sls: Annotated[
        str | Sequence[str],
        Option(
            "The quasi-permanent cases or combinations, likewise. With `concrete` their cracks are "
            "found. Otherwise they are set aside.",
            Kind.TEXTS,
            "PATTERN",
        ),
    ] = ()


@dataclass(frozen=True, kw_only=True)
class RuleOptions:
    """Rules"""

    minimum: Annotated[
        Area,
        _area(
            "Least area of each of the four layers, in mm²/m or as bars such as `8@200`.",
            Limits(0, MOST_STEEL, "mm²/m", least=25, slip="mm²/m, not cm²/m"),
        ),
    ] = 0.0
    minimum_percent: Annotated[
        float,
        _number(
            "The same, as a percentage of the gross section. The larger minimum holds.",
            "P",
            Limits(0, 10, "%", least=0.02, slip="%, not a ratio"),
        ),
    ] = 0.0
    maximum_percent: Annotated[
        float,
        _number(
            "Greatest tension steel in one direction, as a percentage of the gross section. "
            "Compression steel has the same limit.",
            "P",
            Limits(0.01, 100, "%", least=0.2, slip="%, not a ratio"),
        ),
    ] = 4.0
    transverse: Annotated[
        float,
        _number(
            "Least share of a face's larger area in its other direction; 0.2 is the 20 % rule.",
            "SHARE",
            Limits(0, 1, "(a share: 0.2 is the 20 % rule)"),
        ),
    ] = 0.0
    average: Annotated[
        float,
        _number(
            "Width in m over which peaks are spread, across each layer's bars. Needs coordinates.",
            "M",
            Limits(0, 10, "m"),
        ),
    ] = 0.0


@dataclass(frozen=True, kw_only=True)
class BarOptions:
    """Bars"""

    bars: Annotated[
        Table | Result | None,
        Option(
            "The output of a design, or any table with the columns point, asx_bot, asy_bot, "
            "asx_top and asy_top in mm²/m.",
            Kind.TABLE,
            "TABLE",
        ),
    ] = field(default=None, kw_only=False)
    net: Annotated[
        Area | None,
        _area("The same area in all four layers, in mm²/m or as bars such as `12@150`."),
    ] = None
    asx_bot: Annotated[Area | None, _area("The bottom x bars, in place of `net`.")] = None
    asy_bot: Annotated[Area | None, _area("The bottom y bars, in place of `net`.")] = None
    asx_top: Annotated[Area | None, _area("The top x bars, in place of `net`.")] = None
    asy_top: Annotated[Area | None, _area("The top y bars, in place of `net`.")] = None
    asw: Annotated[
        float | None,
        _number(
            "With `concrete`: vertical links at every point, in mm²/m². A column asw in `bars` "
            "serves instead.",
            "AREA",
            Limits(0, MOST_STEEL, "mm²/m²", least=50, slip="mm²/m², not cm²/m²"),
        ),
    ] = None


# These go as they are to `calcs.io.read_forces`, which checks them.
@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    """Reading"""

    positive_moment: Annotated[
        str | None,
        Option(
            "The face, bottom or top, that a positive moment in the table pulls. The default is "
            "the recognised program's convention, else bottom.",
            Kind.TEXT,
            choices=("bottom", "top"),
        ),
    ] = None
    flip_twist: Annotated[
        bool,
        Option("Negate mxy alone, for a program whose twist has the other sign.", Kind.SWITCH),
    ] = False
    coordinates: Annotated[
        Table | None,
        Option("A second table, of nodes and their x, y and perhaps z.", Kind.TABLE, "TABLE"),
    ] = None
    elements: Annotated[
        Table | None,
        Option(
            "A second table, of finite elements and their nodes. It shows a design's averaging "
            "every opening.",
            Kind.TABLE,
            "TABLE",
        ),
    ] = None
    columns: Annotated[
        Mapping[str, str | Sequence[str]] | None,
        Option(
            "The heading of each column that is not recognised, by its name: point, case, "
            "nx ... mxy, vx, vy, x, y, z, thickness, or ignore.",
            Kind.PAIRS,
            "NAME=HEADING",
            flag="--column",
        ),
    ] = None
    units: Annotated[
        str | None,
        Option("For columns that state no unit, such as kip,ft.", Kind.TEXT, "FORCE,LENGTH"),
    ] = None
    decimal: Annotated[
        str | None,
        Option(
            "The decimal mark, point or comma, where the file leaves it open.",
            Kind.TEXT,
            choices=("point", "comma"),
        ),
    ] = None
    encoding: Annotated[
        str | None,
        Option("A text file's code page, such as cp1250.", Kind.TEXT, "NAME"),
    ] = None
    sheets: Annotated[
        str | Sequence[str],
        Option("Read only these sheets of a workbook.", Kind.TEXTS, "NAME", flag="--sheet"),
    ] = ()
