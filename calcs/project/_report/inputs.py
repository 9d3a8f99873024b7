"""What a run was given and what it takes for granted: tables, section, load cases and signs."""

from itertools import compress

from markupsafe import Markup

from calcs._options import RuleOptions
from calcs.display._chapters import basis
from calcs.display._sheet import Sheet, label
from calcs.display._text import number
from calcs.display._worked import shell
from calcs.ec2._materials import NORMAL
from calcs.project._cases import Cases
from calcs.project._options import Options
from calcs.project._run import Run
from calcs.typing import Array

_FACES = (
    "Top and bottom follow each element's local z axis, and the bars' directions are measured from "
    "its local x axis. No table of forces carries those axes: check in the model that "
    "neighbouring elements agree."
)
_NEGATED = (
    "In the file a positive moment pulls the top, so all three moments in this report have the "
    "opposite sign to those in the file."
)
_AVERAGED = (
    "Each point is taken on its own, and the steel is then averaged. The plate is "
    "ductile enough to redistribute its forces over the width of averaging."
)
_RAW = "Each point is taken on its own, with no smoothing of peaks."
_SUPERPOSED = "The forces of separate cases are factored and added, which needs a linear analysis."
_CODE = (
    "The check of the strains stands in for the limits on the strut's angle in Annex F and in "
    "EN\xa01992-2, 6.109. Those limits are not applied.",
    "The compression zone is limited under the load, in each direction of the bars. Steel beyond "
    "what the load needs is not counted against that limit. The limit is for bending without "
    "thrust: a thrust lifts it gradually, by this program's own rule, and x/d may then be greater.",
)
_SHEAR = (
    "In shear the plate is a beam along the principal shear, and along each layer of bars that has "
    "a tenth of it; the steps show such a direction only where it governs. Its tension steel is "
    "anchored beyond the point, and links are vertical. Without links the moment line must be "
    "shifted by d when the bars are curtailed. A shear beside a column or a point load is no check "
    "of punching."
)
_CRACKS = (
    "In service the section is cracked, however light the load. The concrete is linear with creep, "
    "and does not shrink. The bars are ribbed. Bars too far apart for (7.11) get the spacing of "
    "(7.14), but no less than (7.11) gives at its limit. A skew crack has the strain of (G.23) in "
    "the 2023 edition. The bars are held to 0.8 fyk, which 7.2(5) asks for under the greater, "
    "characteristic load: passing here does not prove that clause. Creep is taken as linear, "
    "with a warning if the concrete's stress before creep is above 0.45 fck."
)


def _section(run: Run) -> list[tuple[str, str]]:
    o = run.options
    extremes = run._model.thickness.min(), run._model.thickness.max()
    thickness = " to ".join(f"{h:g}" for h in dict.fromkeys(extremes)) + " mm"
    if o.thickness is None:
        thickness += ", from the table"
    grade = "" if o.fck is None else f"; class {o.fck:g} MPa"
    concrete = f"design strength {o.fcd:.4g} MPa; cracked, {o.efficiency:g} of that{grade}"
    return [
        ("Thickness", thickness),
        ("Bottom bars", f"centres {o.axis_x:g} mm (x) and {o.axis_y:g} mm (y) from the face"),
        ("Top bars", f"centres {o.axis_x_top:g} mm (x) and {o.axis_y_top:g} mm (y) from the face"),
        ("Directions", o._directions),
        ("Concrete", concrete),
        ("Steel", f"design yield strength {o.fyd:.5g} MPa"),
    ]


def _rules(o: Options) -> list[tuple[str, str]]:
    least = []
    if o.minimum:
        least.append(f"{o.minimum:.5g} mm²/m")
    if o.minimum_percent:
        least.append(f"{o.minimum_percent:g} % of the section")
    most = f"{o.maximum_percent:g} % of the section in one direction, in tension or in compression"
    across = f"at least {100 * o.transverse:g} % of the other direction on the same face"
    rules = [
        ("Minimum steel", f"{' and '.join(least)}, in each layer" if least else "none"),
        ("Greatest steel", "none" if o.exact else most),
        ("Transverse steel", across if o.transverse else "no rule"),
    ]
    if o.detailing in (None, "none"):
        return rules
    asked = (least, o.maximum_percent != RuleOptions.maximum_percent, o.transverse)
    return [(name, f"{rule}, beside the code's") for name, rule in compress(rules, asked)]


def _sum(factors: Array, names: list[str]) -> Markup:
    """A combination written out, such as 1.35 × G + 1.5 × Q. It wraps, whatever its length."""
    terms: list[Markup] = []
    for factor, name in zip(factors, names, strict=True):
        if not factor:
            continue
        sign = "−\xa0" if factor < 0 else "+\xa0" if terms else ""
        size = number(abs(factor), ".12g")
        terms.append(Markup("{}{}\xa0×\xa0<b>{}</b>").format(sign, size, label(name)))
    return Markup(" ").join(terms) or Markup("no load")


def _use(uls: bool, sls: bool, cracks: bool) -> str:
    service = "cracks" if cracks else "service: not checked"
    return "; ".join(compress(("strength", service), (uls, sls))) or "left out"


def _load_cases(s: Sheet, cases: Cases) -> None:
    """Every combination with its factors, or every case with its use."""
    chosen = cases.selection
    header = [chosen.what.capitalize(), "Used for"]
    rows = [
        [name, _use(uls, sls, cases.service is not None)]
        for name, uls, sls in zip(chosen.names, chosen.uls, chosen.sls, strict=True)
    ]
    if cases.factors is not None:
        header.append("Factors on the cases of the file")
        names = cases.table.cases.to_list()
        for row, factors in zip(rows, cases.factors, strict=True):
            row.append(_sum(factors, names))
    s.add("chapter", f"Load {chosen.what}s")
    s.table(header, rows)


def _code_assumptions(run: Run) -> list[str]:
    assumptions = list(_CODE)
    if run._model.rules.fck > NORMAL:
        assumptions.append("Above C50, the strain-compatible section must carry the whole load.")
    if run._cases.strength.shears is not None:
        assumptions.append(_SHEAR)
    if run._cases.service is not None:
        assumptions.append(_CRACKS)
    return assumptions


def _basis(s: Sheet, run: Run) -> None:
    assumptions = list(shell.assumptions(run.options.exact, run.options.tension_face_only))
    if run.options.concrete:
        assumptions += _code_assumptions(run)
    assumptions.append(_AVERAGED if run.options.average else _RAW)
    if run._cases.factors is not None:
        assumptions.append(_SUPERPOSED)
    signs = [_FACES]
    if run.summary.positive_moment == "top":
        signs.append(_NEGATED)
    basis(s, assumptions, signs)


def write(s: Sheet, run: Run) -> None:
    facts = [*run.summary.items(), *run._facts, *_section(run)]
    if not run._is_check:
        facts += _rules(run.options)
    s.add("chapter", "Input")
    s.add("facts", body=facts)
    if run._cases.facts:
        _load_cases(s, run._cases)
    _basis(s, run)
