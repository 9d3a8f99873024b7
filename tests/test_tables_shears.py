"""Transverse shears in a table of forces, and links in a table of bars."""

import numpy as np
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from xlsxwriter import Workbook

from calcs import project
from calcs.io import InputError, _write, read_forces
from calcs.io._joins import read_bars

SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}
AREAS = ["asx_bot", "asy_bot", "asx_top", "asy_top"]
SLAB = "point,mx,my,mxy"
KIP_PER_FOOT = 14.593903


@pytest.fixture
def read(tmp_path):
    def read(content, shears=True, **options):
        path = tmp_path / "forces.txt"
        path.write_text(content, encoding="utf-8")
        return read_forces(path, shears=shears, **options)

    return read


@pytest.mark.parametrize(
    ("layout", "others", "vx", "vy"),
    [
        ("plain", "point,case,panel,mx,my,mxy", "vx", "vy"),
        ("Robot", "Panel,Node,Case,MXX (kNm/m),MYY,MXY", "QXX (kN/m)", "QYY (kN/m)"),
        ("SAP2000/ETABS", "Area,Joint,OutputCase,M11,M22,M12", "V13", "V23"),
        ("midas", "Elem,Load,Node,Mxx,Myy,Mxy", "Vxx (kN/m)", "Vyy"),
        ("FEM-Design", "ID,Elem,Node,Mx',My',Mx'y'", "Tx'z'", "Ty'z'"),
        ("SCIA", "Elem,Case,Node,nx,ny,qxy", "v_x", "v_y"),
        ("Abaqus", "Element Label,Int Pt,Case,SM.SM1,SM.SM2,SM.SM3", "SF.SF4", "SF.SF5"),
        ("plain", "Element,Node,Case,M_11,M_22,M_12", "Q_13 [kN/m]", "Q_23 [kN/m]"),
        ("plain", "Plate,Node,Combo,Mx,My,Mxy", "Qx", "Qy"),
        ("plain", "Plate,Node,L/C,MX,MY,MXY", "SQX (kN/m)", "SQY (kN/m)"),
        ("plain", "point,case,panel,mx,my,mxy", "Vxz", "Vyz"),
        ("plain", "point,case,panel,mx,my,mxy", "qxz", "qyz"),
        ("plain", "point,case,panel,mx,my,mxy", "V1", "V2"),
        ("plain", "point,case,panel,mx,my,mxy", "Q1", "Q2"),
    ],
)
def test_each_name_goes_to_its_own_shear(read, layout, others, vx, vy):
    content = f"{others},{vy},{vx}\n1,2,3,4,5,6,-8,7\n"
    table = read(content)
    assert table.summary.layout == layout
    assert table.shears.tolist() == [[7, -8]]
    assert (table.summary.columns["vx"], table.summary.columns["vy"]) == (vx, vy)
    assert table.summary.unread == ()
    assert not any("shear" in warning for warning in table.warnings)

    without = read(content, shears=False)
    assert without.shears is None
    assert without.summary.unread == (vy, vx)
    assert any("--concrete checks it" in warning for warning in without.warnings)
    assert_array_equal(without.forces, table.forces)


def test_shears_stay_with_their_rows_and_keep_their_signs():
    rng = np.random.default_rng(15)
    pairs = rng.permutation(60)
    mx = rng.uniform(1, 99, 60)
    rows = {"point": pairs // 6, "case": pairs % 6, "mx": mx, "my": mx, "mxy": mx}
    rows |= {"vx": 2 * mx, "vy": -3 * mx}
    table = read_forces(rows, shears=True, positive_moment="top", flip_twist=True)
    assert_array_equal(table.shears, -table.forces[:, [3]] * [2, -3])


@pytest.mark.parametrize(
    ("content", "options", "size"),
    [
        (f"{SLAB},vx (kip/ft),vy\nA,1,1,1,2,3", {"units": "kN,m"}, KIP_PER_FOOT),
        (f"{SLAB},vx,vy\nA,1,1,1,2,3", {"units": "kip,ft"}, KIP_PER_FOOT),
        (f"{SLAB},vx,vy\n,Nm/m,Nm/m,Nm/m,N/m,N/m\nA,1,1,1,2,3", {}, 1e-3),
        ("point,nx (MN/m),ny,nxy,vx (kN/m),vy\nA,1,1,1,2,3", {}, 1),
        (",Moments [kNm/m],,,Shear [MN/m]\n" + f"{SLAB},vx,vy\nA,1,1,1,2,3", {}, 1e3),
        (f"{SLAB},Sx,Sy\nA,1,1,1,2,3", {"columns": {"vx": "Sx", "vy": "Sy"}}, 1),
        (f"{SLAB},vx,vy\nA,1,1,1,3,2", {"columns": {"vx": "vy", "vy": "vx"}}, 1),
    ],
)
def test_units_and_named_columns(read, content, options, size):
    table = read(content, **options)
    assert_allclose(table.shears, [[2 * size, 3 * size]])
    assert {"vx", "vy"} <= set(table.summary.units)
    assert_array_equal(table.forces, read(content, shears=False, **options).forces)


def test_a_table_may_have_no_shears(read):
    assert read(f"{SLAB}\nA,1,2,3").shears is None
    assert read(f"{SLAB},vx,vy\nA,1,2,3,4,5", columns={"ignore": ["vx", "vy"]}).shears is None


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (f"{SLAB},vx\nA,1,1,1,2", {}, "has vx but no vy.*--column vy=HEADING"),
        (f"{SLAB},QYY\nA,1,1,1,2", {}, "has vy but no vx"),
        (f"{SLAB},vx,vy\nA,1,1,1,2,3\nB,1,1,1,2,", {}, "row 3, column 'vy': the cell is empty"),
        (f"{SLAB},vx,vy\nA,1,1,1,n/a,3", {}, "row 2, column 'vx': 'n/a' is not a number"),
        (f"{SLAB},vx,vy\nA,1,1,1,nan,3", {}, "not a finite number"),
        (f"{SLAB},vx (kN),vy (kN)\nA,1,1,1,2,3", {}, "'kN'; vx needs a force per width"),
        (f"{SLAB},SQX (N/mm2),SQY (N/mm2)\nA,1,1,1,2,3", {}, "vx needs a force per width"),
        (f"{SLAB},SQX,SQY\nA,1,1,1,2,3", {}, "shear stress.*by the thickness"),
        (f"{SLAB},SQX,SQY\nA,1,1,1,2,3", {"units": "kN,m"}, "shear stress"),
        (f"{SLAB},SQX,SQY\nA,1,1,1,2,3", {"columns": {"vx": "SQX", "vy": "SQY"}}, "shear stress"),
        ("point,nx (MN/m),ny,nxy,vx,vy\nA,1,1,1,2,3", {}, "'vx': the column has no unit"),
        (f"{SLAB},vx,vy\n,kNm/m,,,,MN/m\nA,1,1,1,2,3", {}, "'vx': the column has no unit"),
        (f"{SLAB},vx,vy\nA,1,1,1,2,3\nA,1,1,1,2,4", {}, "also in row 2, with another vy"),
        (
            ",Shear Forces [kN]\npoint,vx,vy,nx (kN/m),ny,nxy\nA,1,1,1,2,3",
            {},
            "'kN'; ny needs a force per width",
        ),
        (f"{SLAB},vx,vy,Qx\nA,1,1,1,2,3,4", {}, "both give vx"),
        (f"{SLAB},vx,vy\nA,1,1,1,2,3\n{SLAB}\nB,1,1,1", {}, "row 3: these headings give"),
        (f"{SLAB}\nB,1,1,1\n{SLAB},vx,vy\nA,1,1,1,2,3", {}, "row 3: these headings give"),
        (f"{SLAB}\nA,1,1,1", {"columns": {"vx": "Sx"}}, "no column 'Sx' for vx"),
        (
            f"{SLAB},Sx,Sy\nA,1,1,1,2,3",
            {"columns": {"shear": ["Sx", "Sy"]}},
            "Name each with --column vx=HEADING --column vy=HEADING",
        ),
    ],
)
def test_a_faulty_shear_is_refused_only_if_it_is_read(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)
    assert read(content, shears=False, **options).shears is None


@pytest.mark.parametrize("second", [[], ["vx"]])
def test_every_sheet_needs_both_shears(tmp_path, second):
    path = tmp_path / "forces.xlsx"
    with Workbook(path) as book:
        for name, shears in {"ULS1": ["vx", "vy"], "ULS2": second}.items():
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, SLAB.split(",") + shears)
            sheet.write_row(1, 0, ["A", 1, 2, 3, 4, 5][: 4 + len(shears)])
    with pytest.raises(InputError, match="sheet 'ULS2'"):
        read_forces(path, shears=True)
    assert read_forces(path, shears=True, sheets="ULS1").shears.tolist() == [[4, 5]]


@pytest.fixture(scope="module")
def forces():
    """Three points, of which the first has no safe design."""
    return read_forces({"point": list("ABC"), "mx": [9e3, 50, 60], "my": [0] * 3, "mxy": [0] * 3})


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx", None])
@pytest.mark.parametrize("command", ["design", "check"])
def test_an_output_with_links_reads_as_bars(tmp_path, forces, command, suffix):
    table = project.design(forces, **SECTION).table
    areas = table[AREAS].to_numpy()
    numbers = ["wk"]
    texts = [f"governs_{name}" for name in AREAS]
    if command == "check":
        table = project.check(forces, bars=table, **SECTION).table
        numbers += ["utilisation_strength", "utilisation_shear", "sigma_s", "sigma_c"]
        texts = ["governs"]
    bars = table.with_columns(
        *(pl.Series(name, [None, 0.25, np.inf]) for name in numbers),
        *(pl.Series(name, [None, "minimum", "cracks"]) for name in texts),
        asw=pl.Series([None, None, 876.5]),
    )
    if suffix:
        path = tmp_path / f"bars{suffix}"
        path.write_bytes(_write.table_bytes(bars, path))
        bars = path
    found = read_bars(forces, bars, {}, {}, links=True)
    assert_array_equal(found.links, [np.nan, 0, 876.5])
    assert_array_equal(found.areas, areas)
    assert found.table.warnings == ()
    without = read_bars(forces, bars, {}, {})
    assert without.links is None
    assert_array_equal(without.areas, areas)


def net(**links):
    return {"point": list("CBA")} | dict.fromkeys(AREAS, [500] * 3) | links


@pytest.mark.parametrize(
    ("heading", "size"),
    [("asw", 1), ("Asw [mm2/m2]", 1), ("asw (cm²/m²)", 100), ("asw (in2/ft2)", 1e6 / 144)],
)
def test_units_of_links(forces, heading, size):
    found = read_bars(forces, net(**{heading: [3, None, 1]}), {}, {}, links=True)
    assert_allclose(found.links, [size, 0, 3 * size])


def test_links_may_be_absent_or_named(forces):
    bars = net(stirrups=[3, 2, 1])
    assert read_bars(forces, bars, {}, {}, links=True).links is None
    assert read_bars(forces, bars, {"asw": ["stirrups"]}, {}, links=True).links.tolist() == [
        1,
        2,
        3,
    ]


@pytest.mark.parametrize(
    ("links", "message"),
    [
        ({"asw": ["", "-1", "0"]}, "row 1, column 'asw': an area of steel cannot be negative"),
        ({"asw": ["", "", "8@200"]}, "row 2, column 'asw': '8@200' is not a number"),
        ({"asw (mm2/m)": [1, 2, 3]}, "asw needs an area per area"),
    ],
)
def test_faulty_links_are_refused_only_if_they_are_read(forces, links, message):
    with pytest.raises(InputError, match=message):
        read_bars(forces, net(**links), {}, {}, links=True)
    assert (read_bars(forces, net(**links), {}, {}).areas == 500).all()


def test_links_are_not_assumed_in_millimetres_beside_bars_in_centimetres(forces):
    bars = {"point": list("ABC")} | {f"{name} (cm2/m)": [5] * 3 for name in AREAS}
    with pytest.raises(InputError, match="'asw': the column has no unit"):
        read_bars(forces, bars | {"asw": [9] * 3}, {}, {}, links=True)
