"""Files as engineers save them give the same forces as a clean file."""

import hashlib
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest
import xlwt
from numpy.testing import assert_allclose, assert_array_equal

from calcs.io import _text, read_forces

NAMES = ["point", "case", "nx", "ny", "nxy", "mx", "my", "mxy"]
ROWS = [
    ["P1", "Böe", 1200.5, -300.25, 80.125, 45.5, -12.25, 8.75],
    ["P1", "ULS 1", -1500, 20, 3.5, 4.5, 2, 1],
    ["007", "Böe", 0, 1, 2, 100.5, 20, -10],
]
FORCES = np.array([row[2:] for row in ROWS], dtype=float)
KIP, FOOT = 4.4482216152605, 0.3048


def text(sep=",", number=str, names=NAMES, rows=ROWS):
    lines = [names, *([*row[:2], *map(number, row[2:])] for row in rows)]
    return "".join(sep.join(line) + "\n" for line in lines)


def comma(value):
    return str(value).replace(".", ",")


def continental(value):
    return f"{value:,}".translate(str.maketrans(",.", ".,"))


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "forces.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_forces(path, **options)

    return read


def assert_clean(table):
    assert table.points.to_list() == ["P1", "007"]
    assert table.cases.gather(table.case).to_list() == ["Böe", "ULS 1", "Böe"]
    assert_array_equal(table.start, [0, 2, 3])
    assert_allclose(table.forces, FORCES, rtol=1e-14)


CLEAN = text()
SAVED = {
    "clean": CLEAN,
    **{e: CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "one stray byte": CLEAN.encode().replace("ö".encode(), b"\xf6", 1),
    "decomposed accent": CLEAN.replace("ö", "o\u0308", 1),
    "no-break space": CLEAN.replace(" ", "\xa0"),
    **{repr(end): CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n", "\n,,,\n")},
    "no last line end": CLEAN.rstrip(),
    **{repr(sep): text(sep) for sep in (";", "\t", "|", ", ", " ; ")},
    "aligned": text("   ").replace("ULS 1", '"ULS 1"'),
    "quoted": '"' + text('","').replace("\n", '"\n"')[:-1],
    "decimal comma": text(";", comma),
    "quoted decimal comma": text(",", lambda v: f'"{comma(v)}"'),
    "thousands commas": text("\t", "{:,}".format),
    "thousands points": text(";", continental),
    "thousands spaces": text(";", lambda v: continental(v).replace(".", "\u202f")),
    "thousands apostrophes": text(";", lambda v: f"{v:,}".replace(",", "'")),
    "exponents": text(";", lambda v: comma(f"{v:+.6E}")),
    "minus signs": CLEAN.replace("-", "−"),
    "capitals": text(names=[f" {name.upper()} " for name in NAMES]),
    "titles": "sep=,\nForces nx, ny and so on\n\nDate,2024-05-01\n" + CLEAN,
    "title over the forces": "Project,Tower [A],rev [2]\n" + CLEAN,
    "title with the usual units": "fck 30 N/mm2\nUnits: kN, m\n" + CLEAN,
    "aligned, with units": text("  ", names=[*NAMES[:2], "nx (kN/m)", *NAMES[3:]]).replace(
        "ULS 1", '"ULS 1"'
    ),
    "numpy.savetxt": "# " + text(" ").replace("ULS 1", '"ULS 1"'),
    "units row": CLEAN.replace("\n", "\n,,kN/m,kN/m,kN/m,[kNm/m],[kNm/m],[kNm/m]\n", 1),
    "headings again": text(rows=ROWS[:1]) + "\n" + text(rows=ROWS[1:]),
    "comment and rule": CLEAN.replace("\n007", "\n# next, please\n-----\n007"),
    "reversed columns": "\n".join(",".join(s.split(",")[::-1]) for s in CLEAN.splitlines()),
    "cases shuffled": text(rows=[ROWS[1], ROWS[2], ROWS[0]]),
    "remarks": CLEAN.replace("mxy\n", "mxy,remark\n").replace("8.75", '8.75,"see\nnote"'),
    "row numbers": "id," + CLEAN.replace("\n", "\n{},", 3).format(1, 2, 3),
}


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize("chunk", [None, 1], ids=["whole", "in chunks"])
def test_saved_forms_agree(read, monkeypatch, form, chunk):
    if chunk:  # the rows below the headings then take the quick route
        monkeypatch.setattr(_text, "_CHUNK", 40)
        monkeypatch.setattr(_text, "_FIRST_CHUNK", 60 if "title" in form else 20)
    assert_clean(read(SAVED[form]))


@pytest.mark.parametrize(
    ("force", "moment", "per_force", "per_moment"),
    [
        ("N/mm", "Nmm/mm", 1, 1e-3),
        ("N/m", "N·m/m", 1e-3, 1e-3),
        ("MN/m", "MNm/m", 1e3, 1e3),
        ("kN/cm", "kN*cm/cm", 100, 1),
        ("KN/mm", "KN-m/mm", 1e3, 1e3),
        ("daN/m", "daN.m/m", 0.01, 0.01),
        ("Tonf/m", "kgf-m/m", 9.80665, 9.80665e-3),
        ("kip/ft", "kipft/ft", KIP / FOOT, KIP),
        ("Kip/in", "Kip-in/ft", 12 * KIP / FOOT, KIP / 12),
        ("plf", "ft-lb/ft", KIP / FOOT / 1e3, KIP / 1e3),
    ],
)
def test_units(read, force, moment, per_force, per_moment):
    forms = f"nx ({force})", f"ny[{force}]", f"nxy {force}", f"mx_{moment}", f"my in {moment}"
    names = [*NAMES[:2], *forms, f"mxy ({moment})"]
    table = read(text(names=names))
    assert_allclose(table.forces, FORCES * np.repeat([per_force, per_moment], 3))
    assert table.summary.units["mxy"] == moment
    assert not table.summary.assumed


def test_units_option_serves_only_columns_without_one(read):
    table = read(
        "x,y,thickness (in),nx (kN/m),ny,nxy,mx,my,mxy\n1,2,10,1,1,1,1,1,1", units="kip,ft"
    )
    assert_allclose(table.forces, [[1, 1, 1, KIP, KIP, KIP]])
    assert_allclose(table.coordinates, [[FOOT, 2 * FOOT, 0]])
    assert_array_equal(table.thickness, [254])


@pytest.mark.parametrize(("mark", "value"), [("point", 1.234), ("comma", 1234)])
def test_decimal_option_settles_a_doubt(read, mark, value):
    assert read("mx;my;mxy\n1.234;2;3\n", decimal=mark).forces[0, 3] == value


def test_proof_of_the_decimal_mark_may_come_last(read):
    table = read("mx;my;mxy\n" + "1.234;2;3\n" * 20_000 + "1;1;1.000,5\n")
    assert_array_equal(table.forces[[0, -1], 3:], [[1234, 2, 3], [1, 1, 1000.5]])


ROBOT = "MXX (kNm/m);MYY (kNm/m);MXY (kNm/m);NXX (kN/m);NYY (kN/m);NXY (kN/m);QXX (kN/m)\n"


@pytest.mark.parametrize(
    "keys", ["Panel;Node;Case", "Panel/Node/Case", "Painel/Nó/Caso", "Płyta;Węzeł;Obciążenie"]
)
def test_robot_moments_pull_the_top(read, keys):
    key = " 4; 21; 102 (C)".replace(";", "/" if "/" in keys else ";")
    content = f"{keys};{ROBOT}{key};1,5;2;-3;4;5;6;7\n".encode("utf-16")
    table = read(content)
    assert (table.summary.layout, table.summary.positive_moment) == ("Robot", "top")
    assert (table.points[0], table.cases[0]) == ("4/21", "102 (C)")
    assert_array_equal(table.forces, [[4, 5, 6, -1.5, -2, 3]])
    unchecked = "Transverse shear ('QXX (kN/m)') is not checked. --concrete checks it."
    assert table.warnings == (unchecked,)
    assert_array_equal(read(content, positive_moment="bottom").forces, [[4, 5, 6, 1.5, 2, -3]])


def test_robot_names_alone_do_not_flip_the_sign(read):
    table = read("point,case,Mxx,Myy,Mxy\n1,A,1,2,3\n")
    assert_array_equal(table.forces[0, 3:], [1, 2, 3])
    assert "--positive-moment" in table.warnings[0]


@pytest.mark.parametrize(
    "keys",
    ["Area,AreaElem,Joint,OutputCase,StepType", "Story,Shell Element,Joint,Output Case,Step Type"],
)
def test_sap_and_etabs(read, keys):
    table = read(
        f"TABLE:  Element Forces - Area Shells\n{keys},F11,F22,F12,FMax,M11,M22,M12,MMax,V13\n"
        + "Text," * 5
        + "Kip/ft," * 4
        + "Kip-ft/ft," * 4
        + "Kip/ft\n1,2,~3,ENV,Max,1,2,3,9,4,5,6,9,9\n1,2,~3,ENV,Min,0,0,0,9,0,0,0,9,9\n"
    )
    assert table.summary.layout == "SAP2000/ETABS"
    assert (table.points.to_list(), table.cases.to_list()) == (["1/2/~3"], ["ENV Max", "ENV Min"])
    assert_allclose(table.forces[0], np.array([1 / FOOT, 2 / FOOT, 3 / FOOT, 4, 5, 6]) * KIP)
    assert "Max/Min envelopes" in table.warnings[0]


def test_midas_states_each_unit_once(read):
    content = "Elem,Load,Node,Fxx (N/m),Fyy,Fxy,Mxx (N·m/m),Myy,Mxy\n1,gLCB1,Cent,1,2,3,4,5,6\n"
    table = read(content.encode("cp1252"))
    assert (table.summary.layout, table.points[0], table.cases[0]) == ("midas", "1/Cent", "gLCB1")
    assert_allclose(table.forces * 1e3, [[1, 2, 3, 4, 5, 6]])


@pytest.mark.parametrize("case_column", [True, False])
def test_fem_design_blocks(read, case_column):
    def block(title, heading, unit, value):
        rows = [
            f"ID Elem Node Mx' My' Mx'y' Nx' Ny' Nx'y' Tx'z' {heading}",
            f"[-] [-] [-] {f'[{unit}] ' * 3}{'[N/mm] ' * 4}[-]",
            f"P.1 1 - {value} 0.000 0.000 7.000 0.000 0.000 1.000 {title.split()[-1]}",
        ]
        rows = [row.split()[: None if case_column else -1] for row in rows]
        return f"Shells, Internal forces, {title}\n" + "".join("\t".join(r) + "\n" for r in rows)

    first = block("Load case: DL", "Case", "Nmm/mm", "2500.000")
    table = read(first + "\n" + block("Load comb.: ULS", "Comb.", "kNm/m", "3.000"))
    assert (table.points.to_list(), table.cases.to_list()) == (["P.1/1/-"], ["DL", "ULS"])
    assert_allclose(table.forces, [[7, 0, 0, 2.5, 0, 0], [7, 0, 0, 3, 0, 0]])
    assert any("FEM-Design is not verified" in warning for warning in table.warnings)


def test_scia_qxy_is_membrane_shear(read):
    table = read("node,case,mx,my,mxy,nx,ny,qxy\n1,A,1,2,3,4,5,6\n")
    assert_array_equal(table.forces, [[4, 5, 6, 1, 2, 3]])


def save_workbook(path, sheets):
    book = xlwt.Workbook() if path.suffix == ".xls" else openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.add_sheet(name) if path.suffix == ".xls" else book.create_sheet(name)
        for r, row in enumerate(rows):
            if path.suffix == ".xlsx":
                sheet.append(row)
                continue
            for c, value in enumerate(row):
                sheet.write(r, c, value)
    book.save(path)
    return path


@pytest.mark.parametrize("suffix", [".xls", ".xlsx"])
def test_rfem_workbook(tmp_path, suffix):
    def forces(k):
        groups = ["Surface", "Grid", "Grid Point Coordinates [mm]", None, None, "Moments [kNm/m]"]
        return [
            [*groups, None, None, "Shear Forces [kN/m]", None, "Axial Forces [MN/m]"],
            ["No.", "Point", "X", "Y", "Z", "mx", "my", "mxy", "vx", "vy", "nx", "ny", "nxy"],
            [1, 1, 0, 0, 0, 1.234 * k, 2, 3, 9, 9, 0.4, 0.5, 0.6],
            [None, 2, 500, 0, 0, 0, 0, 0, 9, 9, 0, 0, 0],
            [2, 1, 1500, 0, 250, 0, 0, 0, 9, 9, 0, 0, 0],
        ]

    sheets = {
        "CO1 - 4.1 Nodes - Support Forc": [["No.", "PX", "MX", "MY", "MZ"], [1, 2, 3, 4, 5]],
        **{f"CO{k} - 4.15 Surfaces - Basic In": forces(k) for k in (1, 2)},
    }
    path = save_workbook(tmp_path / f"rfem{suffix}", sheets)
    table = read_forces(path)
    assert (table.points.to_list(), table.cases.to_list()) == (
        ["1/1", "1/2", "2/1"],
        ["CO1", "CO2"],
    )
    assert_allclose(table.forces[:2], [[400, 500, 600, m, 2, 3] for m in (1.234, 2.468)])
    assert_allclose(table.coordinates, [[0, 0, 0], [0.5, 0, 0], [1.5, 0, 0.25]])
    assert "Support Forc" in table.warnings[0]
    assert read_forces(path, sheets=list(sheets)[2]).cases.to_list() == ["CO2"]


def test_workbook_mixes_numbers_and_text(tmp_path):
    rows = [NAMES, [*ROWS[0][:2], "1200,5", *ROWS[0][3:]], *ROWS[1:]]
    assert_clean(read_forces(save_workbook(tmp_path / "f.xlsx", {"Forces": [[], *rows]})))


def test_a_sheet_that_lacks_a_force_is_not_passed_over(tmp_path):
    sheets = {"A": [["mx", "my", "mxy"], [1, 2, 3]], "B": [["mx", "my"], [1, 2]]}
    with pytest.raises(ValueError, match="sheet 'B', row 1, column 'mx'.* no mxy"):
        read_forces(save_workbook(tmp_path / "f.xlsx", sheets))


COLUMNS = dict(zip(NAMES, zip(*ROWS, strict=True), strict=True))


@pytest.mark.parametrize(
    "frame",
    [
        COLUMNS,
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS).set_index(["point", "case"]),
        pd.DataFrame(COLUMNS).convert_dtypes().astype({"case": "category"}),
        pd.DataFrame(COLUMNS).astype(object).reindex([0, 9, 1, 2]),
        pd.DataFrame([["Title"] + [None] * 7, NAMES, *ROWS]),
        pl.DataFrame(COLUMNS, strict=False),
        pl.DataFrame(COLUMNS | {"list": [[1]] * 3, "bytes": [b"\xff"] * 3}, strict=False),
        pd.DataFrame(COLUMNS).set_index("point", drop=False),
        pd.DataFrame(COLUMNS).astype({"mx": np.longdouble}),
    ],
)
def test_data_frames(frame):
    assert_clean(read_forces(frame))


def test_column_mapping(read):
    content = "Plate,Corner,Run,Bend X [kip-ft/ft],Bend Y,Twist,my\n1,2,A,1,2,3,99\n"
    columns = {"mx": "bend x", "my": "Bend Y", "mxy": "Twist", "case": "Run"}
    nodes = {"Node": [1, 2], "East": [9, 5], "y": [9, 6]}
    columns |= {"point": ["Plate", "Corner"], "x": "East"}
    table = read(content, columns=columns, coordinates=nodes)
    assert (table.points[0], table.cases[0]) == ("1/2", "A")
    assert_allclose(table.forces[0, 3:], np.array([1, 2, 3]) * KIP)
    assert_array_equal(table.coordinates, [[5, 6, 0]])


def test_keys_never_merge(read):
    keys = ["1/2,3", "1,2/3", "12,3", "1,23", "01,23", "1.0,23"]
    table = read("panel,node,mx,my,mxy\n" + "".join(f"{key},1,2,3\n" for key in keys))
    assert table.summary.points == len(keys)
    assert "nearly alike" in table.warnings[0]


def test_coordinates_from_a_second_table(read, tmp_path):
    nodes = tmp_path / "nodes.csv"
    nodes.write_text("Node;X (ft);Y (ft);Z (ft)\n 22;1,5;2;3\n 21;0;0;1\n", encoding="utf-16")
    rows = "".join(f"{key};1;1;2;3;4;5;6;7\n" for key in ("1;21", "1;22", "2;22", "2;23"))
    table = read(f"Panel;Node;Case;{ROBOT}{rows}", coordinates=nodes)
    assert_allclose(table.coordinates / FOOT, [[0, 0, 1], [1.5, 2, 3], [1.5, 2, 3], [np.nan] * 3])
    assert "'2/23'" in table.warnings[-1]
    digest = hashlib.sha256(nodes.read_bytes()).hexdigest()
    assert table.summary.other_files == (("coordinates", "nodes.csv", digest),)


@pytest.mark.parametrize(
    ("label", "page"), [("Собственный вес", "cp1251"), ("固定荷重と積載荷重の組み合わせ", "cp932")]
)
def test_other_code_pages(read, label, page):
    content = f"case,mx,my,mxy\n{label},1,2,3\n".encode(page)
    assert read(content, encoding=page).cases[0] == label
    guessed = read(content)
    assert_array_equal(guessed.forces[0, 3:], [1, 2, 3])
    assert "--encoding" in guessed.warnings[0]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("mx,my,mxy\n1,2,3.125\n1,2,4.250\n1,2,5.500\n1,2,6", "may be cut short"),
        ("point,mx,my,mxy\nA,1,2,3\nA,1,2,3\n", "repeat an earlier row exactly: 1"),
        ("mx,my,mxy,Zug\n1,2,3,4\n", "No membrane forces were found.*'Zug'"),
        ("Ort,case,mx,my,mxy\n1,A,1,2,3\n", "no point column"),
        ("point,case,mx,my,mxy\n1,ULS+,1,2,3\n", "envelopes"),
        ("point,case,mx,my,mxy\n1,ULSmax,1,2,3\n", "envelopes"),
        ("point,case,Max/Min,mx,my,mxy\n1,A,Max,1,2,3\n1,A,Min,0,0,0\n", "envelopes.*'A Min'"),
        ("M11,M22,M12,FMax\n1,2,3,4\n", "No membrane forces were found.*'FMax'"),
        ("Placa;Nudo;Caso;MXX (kNm/m);MYY;MXY\n1;2;3;4;5;6\n", "like one from Robot.*top face"),
        ("F11,F22,F12\n1,2,3\n", "states no units"),
        (CLEAN, "lack some of the 2 cases.*'007'"),
    ],
)
def test_warnings(read, content, warning):
    assert pl.Series(read(content).warnings).str.contains(warning).any()


def test_summary(read):
    table = read(CLEAN)
    assert table.summary.checksum == hashlib.sha256(CLEAN.encode()).hexdigest()
    for part in ("3 rows, 2 points, 2 cases", "mxy in kNm/m (assumed)", "pulls the bottom face"):
        assert part in str(table.summary)


def test_a_large_shuffled_ragged_table(read):
    rng = np.random.default_rng(1)
    pairs = rng.permutation(1500 * 4)[:5000]
    values = rng.normal(0, 900, (len(pairs), 6)).round(3)
    rows = [[f"p{p // 4}", f"c{p % 4}", *v] for p, v in zip(pairs, values.tolist(), strict=True)]
    table = read(text(";", continental, rows=rows))
    point = np.repeat(table.points.to_list(), np.diff(table.start))
    found = zip(point, table.cases.gather(table.case), table.forces.tolist(), strict=True)
    assert {(p, c): f for p, c, f in found} == {(p, c): f for p, c, *f in rows}
    assert table.points.to_list() == list(dict.fromkeys(row[0] for row in rows))


@pytest.mark.parametrize("keys", ["Member,Joint,Combo", "Story,Node,Load case", "Elem/Node/Case"])
def test_english_keys_that_are_not_robots_keep_their_sign(read, keys):
    key = "1/2/3" if "/" in keys else "1,2,3"
    table = read(f"{keys},Mxx (kNm/m),Myy (kNm/m),Mxy (kNm/m)\n{key},4,5,6\n")
    assert_array_equal(table.forces[0, 3:], [4, 5, 6])
    assert "--positive-moment" in table.warnings[0]


@pytest.mark.parametrize(("sep", "mark"), [(";", ","), (";", "."), ("\t", ","), ("\t", ".")])
def test_three_decimals_that_would_be_absurd_as_thousands(read, sep, mark):
    content = "h;mx;my;mxy\n250;45.678;12.345;-3.456\n".replace(";", sep).replace(".", mark)
    assert_array_equal(read(content).forces[0, 3:], [45.678, 12.345, -3.456])


@pytest.mark.parametrize(
    ("forces", "nodes"),
    [
        ("Painel;Nó;Caso;MXX;MYY;MXY\n7;8;1;1,5;2;3", "Nó;X (m);Y (m)\n8;1,500;2,250"),
        (
            "Story,Unique Name,Joint,M11,M22,M12\nS1,7,8,1,2,3",
            "UniqueName,Story,X,Y\n7,S1,9,9\n8,S1,1.5,2.25",
        ),
    ],
)
def test_coordinates_as_programs_head_them(read, tmp_path, forces, nodes):
    (tmp_path / "nodes.csv").write_text(nodes, encoding="utf-8")
    table = read(forces, coordinates=tmp_path / "nodes.csv")
    assert_array_equal(table.coordinates, [[1.5, 2.25, 0]])


@pytest.mark.parametrize(
    "levels",
    [
        [("mx", "Nm/m"), ("my", "Nm/m"), ("mxy", "Nm/m")],
        [("Moments [Nm/m]", "mx"), ("Moments [Nm/m]", "my"), ("Moments [Nm/m]", "mxy")],
    ],
)
def test_a_data_frame_with_two_rows_of_headings(levels):
    frame = pd.DataFrame([[Decimal("1.234"), 2, 3]], columns=pd.MultiIndex.from_tuples(levels))
    assert_allclose(read_forces(frame).forces[0, 3:] * 1e3, [1.234, 2, 3])


def test_an_index_of_labels_is_not_passed_over_in_silence():
    frame = pd.DataFrame({"mx": [1, 2], "my": 0, "mxy": 0}, index=["A", "B"])
    assert "no point column" in read_forces(frame).warnings[-1]
    assert read_forces(frame, columns={"point": "index"}).points.to_list() == ["A", "B"]
