"""A result's calculation, shown as by hand."""

from dataclasses import dataclass

from calcs._result import Result
from calcs.display import _html, _worked
from calcs.display._document import At, Document, SelfWriting
from calcs.display._sheet import Sheet


@dataclass(frozen=True, repr=False)
class Steps:
    """Worked steps. A notebook shows them.

    Attributes:
        title: What was calculated.
        html: The steps as a fragment of a page, with their own style and no scripts.
    """

    title: str
    html: str

    def __repr__(self) -> str:
        return f"<worked steps: {self.title}>"

    def _repr_html_(self) -> str:
        return self.html


def _of_method(result: Result, at: At, case: int | str | None, units: str | None) -> Document:
    method = _worked.method_of(result)
    sheet = Sheet(_worked.units_of(units, method.units))
    _worked.work(sheet, result, method, at, case)
    return Document(method.title, sheet.blocks)


def steps(
    result: Result | SelfWriting,
    *,
    at: int | tuple[int, ...] | str | None = None,
    case: int | str | None = None,
    units: str | None = None,
) -> Steps:
    """The calculation of one point: each formula, its numbers, its result and its source.

    The results shown are the solver's own. The checks of equilibrium and strength are evaluated
    from them, and each is marked as met or not.

    Args:
        result: A result of `calcs.membrane`, `slab`, `kemp.bounds`, `slip_free`, `frictional`,
            `cracks.max_width`, `cracks.at_angle`, `shell` and its modules, or `project`.
        at: The point's index in an array result, or its label in a project. The default is the
            point that governs.
        case: For a shell, the index of the load case to follow; in a project, also its label.
            The default is the case that governs.
        units: The units of force and length that the input was in, such as "N, mm" or "kip, in".
            They are names only: nothing is converted. A shell design in mm also gets its bars.
            A project is shown in "kN, m", or on request in "N, mm".

    Raises:
        TypeError: The result is of a kind that has no steps.
        ValueError: There is no such point or case, or the units are not a force and a length.

    Examples:
        >>> from calcs import display, membrane
        >>> worked = display.steps(membrane.design(1200, -200, -400), units="N, mm")
        >>> "1600 N/mm" in worked.html
        True
    """
    if isinstance(result, SelfWriting):
        document = result._write_steps(at, case, units)
    else:
        document = _of_method(result, at, case, units)
    page = _html.render("steps.html", title=document.subject, body=_html.body(document.blocks))
    return Steps(document.subject, str(page))
