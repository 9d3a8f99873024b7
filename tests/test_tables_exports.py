"""The habits of FE programs: their signs, their kinds of case, their keys and their reports."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from calcs import project
from calcs.io import InputError, read_forces
from calcs.io._cases import warnings_for
from calcs.io._panels import panels

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}
CSI = "Area,Joint,OutputCase,CaseType,StepType,M11,M22,M12\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "forces.txt"
        path.write_text(content, encoding="utf-8")
        return read_forces(path, **options)

    return read


def warned(table, text):
    return any(re.search(text, warning) for warning in table.warnings)


def with_cases(*names):
    return read_forces({"point": ["A"] * len(names), "case": names} | moments(len(names)))


def moments(count):
    return dict.fromkeys(("mx", "my", "mxy"), np.ones(count))


@pytest.mark.parametrize(
    ("headings", "sign", "warning"),
    [
        ("point,case,panel,mx,my,mxy", "assumed", False),
        ("Point,Case,remark,mx (kNm/m),my,mxy", "assumed", False),
        ("point,case,panel,Mx,My,Mxy", "assumed", True),
        ("Element,Combo,Node,mx,my,mxy", "assumed", True),
        ("Plate,L/C,Node,MX kN-m/m,MY kN-m/m,MXY kN-m/m", "assumed", True),
        ("Element,Joint,Case,M11,M22,M12", "assumed", True),
        ("Area,Joint,OutputCase,M11,M22,M12", "verified", False),
        ("Panel,Node,Case,MXX,MYY,MXY", "verified", False),
        ("Elem,Load,Node,Mxx,Myy,Mxy", "verified", False),
    ],
)
def test_only_the_plain_table_and_known_layouts_are_trusted(read, headings, sign, warning):
    content = f"{headings}\n1,2,3,4,5,6\n"
    table = read(content)
    assert table._sign == sign
    assert warned(table, "--positive-moment") == warning
    stated = read(content, positive_moment="bottom")
    assert stated._sign == "stated"
    assert not warned(stated, "--positive-moment")


def test_a_sagging_slab_with_the_other_sign_gets_bottom_steel(read):
    table = read("Element,Combo,Mx,My,Mxy\nQ7,ULS,-80,-30,0\n", positive_moment="top")
    # By hand, with a rectangular block: As = fcd b d (1 - sqrt(1 - 2 m / (fcd b d²))) / fyd.
    depth = np.array([215, 203])
    block = depth * (1 - np.sqrt(1 - 2e3 * np.array([80, 30]) / (20 * depth**2)))
    (steel,) = project.design(table, **SECTION).steel
    assert_allclose(steel, [*(20e3 * block / 435), 0, 0], rtol=0.01)


@pytest.mark.parametrize(("face", "moments"), [("bottom", [4, 5, -6]), ("top", [-4, -5, 6])])
def test_flip_twist_negates_mxy_alone(read, face, moments):
    content = "nx,ny,nxy,mx,my,mxy\n1,2,3,4,5,6\n"
    table = read(content, positive_moment=face, flip_twist=True)
    assert_array_equal(table.forces, [[1, 2, 3, *moments]])
    assert "mxy is negated" in str(table.summary)
    assert "negated" not in str(read(content).summary)


UNFACTORED = [
    "G",
    "Q1",
    "Gk,2",
    "DEAD",
    "Live load",
    "SDL",
    "Self-weight",
    "Wind X",
    "LC2: Q",
    "G+Q",
]
FACTORED = ["1", "A", "ULS1", "ULS wind", "1.35G+1.5Q", "1.2 Dead + 1.6 Live", "Combo 2", "LC1"]


@pytest.mark.parametrize("name", UNFACTORED + FACTORED + ["Delivery", "Window", "gLCB1", "SLS"])
def test_cases_that_look_unfactored_by_name(name):
    assert warned(with_cases(name), "--combinations") == (name in UNFACTORED)


@pytest.mark.parametrize(
    ("content", "unfactored"),
    [
        (CSI + "1,1,Plant,LinStatic,,1,2,3\n", True),
        (CSI + "1,1,Dead,Combination,,1,2,3\n", False),
        ("Panel;Node;Case;MXX;MYY;MXY\n1;2;3;4;5;6\n", True),
        ("Panel;Node;Case;MXX;MYY;MXY\n1;2;3 (C);4;5;6\n", False),
        ("Panel;Node;MXX;MYY;MXY\n1;2;4;5;6\n", False),
        ("Load case: Plant\nID\tMx'\tMy'\tMx'y'\nP.1\t1\t2\t3\n", True),
        ("Load comb.: Plant\nID\tMx'\tMy'\tMx'y'\nP.1\t1\t2\t3\n", False),
    ],
)
def test_cases_that_look_unfactored_by_type(read, content, unfactored):
    assert warned(read(content), "--combinations") == unfactored


@pytest.mark.parametrize("name", ["RSX", "EQ (RS)", "7 (CQC)", "Quake SRSS", "Response spectrum"])
def test_spectra_have_no_sign(name):
    assert warned(with_cases(name, "ULS"), rf"\('{re.escape(name)}'\)\. Their forces have no sign")
    assert not with_cases("Piers", "Special", "ULS").warnings


def test_warnings_follow_the_cases_in_use(read):
    rows = ["1,1,G,LinStatic,", "1,1,Quake,LinRespSpec,", "1,1,ULS,Combination,", "1,2,ULS,,"]
    table = read(CSI + "".join(f"{row},1,2,3\n" for row in rows), units="kN,m")

    def topics(used, combined):
        text = " ".join(warnings_for(table, used, combined=combined))
        return {word for word in ("unfactored", "no sign", "lack some") if word in text}

    assert warnings_for(table, table.cases, combined=False) == table.warnings
    assert topics(table.cases, combined=False) == {"unfactored", "no sign", "lack some"}
    assert topics(table.cases, combined=True) == {"no sign"}
    assert topics(["ULS"], combined=False) == set()


@pytest.mark.parametrize(
    "mode", ["Shapes,LinModal,Mode", "B,LinBuckling,", "Shapes,,Mode", "Mode 3,,", "MODAL,,"]
)
def test_mode_shapes_are_left_out(read, mode):
    headings = CSI
    if mode == "Shapes,,Mode":  # the step tells, where there is no type
        headings = CSI.replace("CaseType", "Remark")
    shapes = f"1,1,{mode},-900,-900,0\n"
    table = read(headings + shapes + "1,1,ULS,Combination,,50,20,0\n")
    assert table.cases.to_list() == ["ULS"]
    assert_array_equal(table.forces, [[0, 0, 0, 50, 20, 0]])
    assert warned(table, "left out as mode shapes")
    with pytest.raises(InputError, match="row 2: the table holds only mode shapes"):
        read(headings + shapes)


@pytest.mark.parametrize("case", ["TH,LinModHist,", "Mode 1,Combination,", "ULS mode 2,,"])
def test_a_load_is_not_taken_for_a_mode_shape(read, case):
    assert read(CSI + f"1,1,{case},5,5,0\n1,1,ULS,Combination,,1,2,0\n").summary.cases == 2


def test_rows_keep_their_numbers_once_modes_are_left_out(read):
    block = CSI + "1,1,MODAL,LinModal,,9,9,9\n1,1,ULS,Combination,,{},2,3\n"
    with pytest.raises(InputError, match="row 6, column 'M11': .* also in row 3"):
        read(block.format(1) + block.format(2))


def test_every_column_is_either_read_or_listed(read):
    headings = ",id,point,angle,Type,X,Global X,y,mx,my,mxy,MMax,vx,note,skip"
    table = read(f"{headings}\n0,1,A,30,thin,1,1,2,3,4,5,6,7,8,9\n", columns={"ignore": "skip"})
    unread = ("id", "angle", "Type", "X", "MMax", "vx", "note", "skip", "column 1")
    assert table.summary.unread == unread
    assert list(table.summary.columns.values()) == ["point", "mx", "my", "mxy", "Global X", "y"]


def test_an_unread_part_of_the_key_does_not_merge_points(read):
    content = "Name,{},Case,mx,my,mxy\nS1,E4 N9,C1,50,20,0\nS1,E5 N2,C2,-30,-10,0\n"
    with pytest.raises(InputError, match="row 3, column 'Location': .* point 'S1'"):
        read(content.format("Location"))
    assert warned(read(content.format("Ort")), "'Ort' differs between rows of point 'S1'")
    apart = read(content.format("Location"), columns={"point": ["Name", "Location"]})
    assert apart.points.to_list() == ["S1/E4 N9", "S1/E5 N2"]
    assert read(content.format("Location"), columns={"ignore": "Location"}).summary.points == 1


@pytest.mark.parametrize("cells", ["left,right,left,right", "a,a,b,b"])
def test_a_column_that_follows_the_case_or_the_point_is_no_key(read, cells):
    rows = zip("AABB", "1212", cells.split(","), strict=True)
    content = "".join(f"{','.join(row)},1,2,3,4,5,6\n" for row in rows)
    table = read("point,case,position,nx,ny,nxy,mx,my,mxy\n" + content)
    assert table.summary.points == 2
    assert table.warnings == ()


@pytest.mark.parametrize(
    ("keys", "rows", "points", "cases"),
    [
        ("Slab,Elem,Node", ["F,1,1", ",,2", ",2,2"], ["F/1/1", "F/1/2", "F/2/2"], ["1"]),
        ("Plate,L/C", ["7,101", ",102", "8,101"], ["7", "8"], ["101", "102"]),
        ("Case,Node", ["C1,1", ",2", "C2,1"], ["1", "2"], ["C1", "C2"]),
    ],
)
def test_a_blank_outer_key_repeats_the_one_above(read, keys, rows, points, cases):
    headings = f"{keys},mx,my,mxy\n"
    lines = [f"{row},{i},0,0\n" for i, row in enumerate(rows)]
    for content in (headings + "".join(lines), headings + headings.join(lines)):
        table = read(content)
        assert table.points.to_list() == points
        assert table.cases.to_list() == cases
        assert sorted(table.forces[:, 3]) == [0, 1, 2]
    with pytest.raises(InputError, match="row 2, .* is missing"):
        read(headings + lines[1])


def test_a_report_with_aligned_columns(read):
    report = """Field Output Report, written today
Output sorted by column "Element Label".

  Element Label    Int    SF.SF1   SF.SF2   SF.SF3   SF.SF4     SM.SM2      SM.SM1   SM.SM3
                    Pt    @Loc 1   @Loc 1   @Loc 1   @Loc 1     @Loc 1      @Loc 1   @Loc 1
-------------------------------------------------------------------------------------------
             12      1    1.E+03    2000.    3000.       9. -30.00E+03 -80.000E+03    -500.
             12      2        0.       0.       0.       9.         0.          0.       0.
"""
    table = read(report, units="N,m", positive_moment="top")
    assert table.points.to_list() == ["12/1", "12/2"]
    assert_allclose(table.forces, [[1, 2, 3, 80, 30, 0.5], [0] * 6])
    assert warned(read(report, units="N,m"), "not verified")


def test_aligned_headings_of_two_words(read):
    table = read("Node No  Load Case  mx my  mxy\n4  Q@2 1 2  3\n")
    assert table.points.to_list() == ["4"]
    assert table.cases.to_list() == ["Q@2"]
    assert_array_equal(table.forces[0, 3:], [1, 2, 3])


@pytest.mark.parametrize("unit", ["", " [kN/m]"])
def test_advice_names_every_column_that_may_be_a_missing_force(read, unit):
    content = f"Node,N_1{unit},N_2{unit},Q_12{unit},Q_13,M_11,M_22,M_12\n1,300,100,50,9,4,5,6\n"
    with pytest.raises(InputError, match="'N_1.*'N_2.*'Q_12.*nx=.*ny=.*nxy="):
        read(content)
    with pytest.raises(InputError, match="'N_1.*'N_2"):
        read(content, columns={"ignore": "Q_12"})
    table = read(content, columns={"nx": "N_1", "ny": "N_2", "nxy": "Q_12"})
    assert_array_equal(table.forces, [[300, 100, 50, 4, 5, 6]])
    assert read(content, columns={"ignore": ["N_1", "N_2", "Q_12"]}).summary.kind == "slab"


def test_sx_may_be_a_stress_or_a_shear(read):
    content = "Node,Mx,My,Mxy,Sx,Sy\n1,4,5,6,30,9\n"
    with pytest.raises(InputError, match="stresses or, .* transverse shear.*--column shear="):
        read(content)
    table = read(content, columns={"shear": ["Sx", "Sy"]})
    assert_array_equal(table.forces, [[0, 0, 0, 4, 5, 6]])
    assert warned(table, r"shear \('Sx', 'Sy'\)")


@pytest.mark.parametrize(
    ("beside", "unit", "scale"),
    [("Qx [kN/m]", "kN", 1), ("Qx [N/mm]", "N", 1e-3), ("vx [kip/ft]", "kip", 4.4482216152605)],
)
def test_a_moment_in_a_unit_of_force_beside_forces_per_width(read, beside, unit, scale):
    headings = f"Mx [{unit}],My [{unit}],Mxy [{unit}]"
    assert_allclose(read(f"{beside},{headings}\n9,4,5,6\n").forces[0, 3:] / scale, [4, 5, 6])
    with pytest.raises(InputError, match=f"unknown unit '{unit}'"):
        read(f"Qx [{unit}],{headings}\n9,4,5,6\n")


def test_records_of_names_and_values_are_refused_with_a_way_out(read):
    content = 'TABLE:  "FORCES"\n   Area=3   Joint=8   M11=5   M22=2 _\n      M12=0\n'
    with pytest.raises(InputError, match="forces.txt: .* save the table as xlsx or CSV"):
        read(content)


def test_a_row_of_totals_is_pointed_out(read):
    assert warned(read("point,mx,my,mxy\nA,1,2,3\nB,1,2,3\nTotal,2,4,6\n"), "'Total', may be")


@pytest.mark.parametrize(
    ("keys", "labels", "index", "whole"),
    [
        ({}, [""], [0, 0, 0], [False]),
        ({"point": "abc"}, [""], [0, 0, 0], [False]),
        ({"panel": "FFW", "node": "121"}, ["F", "W"], [0, 0, 1], [True, True]),
        ({"elem": "112", "node": "121"}, ["1", "2"], [0, 0, 1], [False, False]),
        ({"story": "122", "wall": "WWW", "node": "112"}, ["1/W", "2/W"], [0, 1, 1], [True, True]),
        ({"plate": "P" * 11, "node": "abcdefghijk"}, ["P"], [0] * 11, [True]),
    ],
)
def test_panels(keys, labels, index, whole):
    columns = {name: list(cells) for name, cells in keys.items()}
    found = panels(read_forces(columns | moments(len(index))))
    assert found.labels.to_list() == labels
    assert_array_equal(found.index, index)
    assert_array_equal(found.whole, whole)
    assert_array_equal(found.storey, index if "story" in keys else 0)


def test_an_area_is_a_whole_panel_only_if_it_is_meshed(read):
    rows = "".join(f"{key},ULS,1,2,3\n" for key in ("1,1-1,5", "1,1-2,5", "2,2,5", "2,2,6"))
    found = panels(read("Area,AreaElem,Joint,OutputCase,M11,M22,M12\n" + rows))
    assert_array_equal(found.whole, [True, False])
