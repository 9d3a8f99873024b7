"""Bad input gets one message with its file, row and column."""

import numpy as np
import pandas as pd
import pytest

from calcs.io import InputError, _sources, read_forces

TOP = "point,case,mx,my,mxy\nA,1,1.5,2,3\n"
SEMI = "mx;my;mxy\n"
BAD = [
    (TOP + "B,1,,2,3\n", "row 3, column 'mx': the cell is empty"),
    (TOP + "B,1,1,2,\n", "row 3, column 'mxy': the cell is empty"),
    (TOP + "\n\nB,1,,,\nC,1,1,2,3\n", "row 5, column 'mx': the cell is empty"),
    (TOP + "B,1,,,\n" + TOP, "row 3, column 'mx': the cell is empty"),
    ("Title\n" + TOP + "B,1,n/a,n/a,n/a\n" + TOP, "row 4, column 'mx': 'n/a' is not a number"),
    ("point,mx,my,mxy\nA,,,\nB,1,2,3\n", "row 2, column 'mx': the cell is empty"),
    ("point,mx,my,mxy\nA,n/a,n/a,n/a\nB,1,2,3\n", "row 2, column 'mx': 'n/a' is not a number"),
    (TOP + "B,1,1,12 kNm,3\n", "row 3, column 'my': '12 kNm' is not a number"),
    (TOP + "B,1,1,1 2,3\n", "row 3, column 'my': '1 2' is not a number"),
    (TOP + "B,1,1,1_000,3\n", "row 3, column 'my': '1_000' is not a number"),
    (TOP + "B,1,NaN,2,3\n", "row 3, column 'mx': 'NaN' is not a finite number"),
    (TOP + "B,1,1,-inf,3\n", "row 3, column 'my': '-inf' is not a finite number"),
    (TOP + "B,1,1,1e999,3\n", "row 3, column 'my': '1e999' is not a finite number"),
    (TOP + "B,1,1,1e300,3\n", "row 3, column 'my': '1e300' is too large"),
    (TOP + ",1,1,2,3\n", "row 3, column 'point': the point is missing"),
    (TOP + "B,,1,2,3\n", "row 3, column 'case': the case is missing"),
    (TOP + "B,1,1,2", "row 3, column 'mxy': the row ends before"),
    (TOP + "B", "row 3, column 'mx': the row ends before"),
    ("mx,my,mxy,vx\n1,2,3,4\n1,3,4\n", "row 3, column 'vx': the row ends before"),
    ("mx,my,mxy,w\n1,2,3,4\n1,3,4\n", "row 3, column 'w': the row ends before"),
    (TOP + "B,1,1,5,2,3\n", "row 3, column '6': the row has more cells"),
    ("mx,my,mxy,note\n1,2,3,\n1,234.5,2,3,\n", "row 3, column '5': the row has more cells"),
    (TOP + '"B,1,1,2,3\nC,1,1,2,3\n', "row 3: a quotation mark"),
    (TOP + '",1,1,2,3\n",2,1,2,3\n', "row 3: a quotation mark"),
    ("A,1,1,2,3\n" + TOP, "row 1: a row of numbers is above the headings"),
    (SEMI + "1;2;3\n1,234;2;3\n", "row 3, column 'mx': '1,234' is ambiguous"),
    (SEMI + "1.234;2;3\n", "row 2, column 'mx': '1.234' is ambiguous"),
    (SEMI + "1,5;1.234;3\n", "row 2, column 'my': '1.234' is ambiguous"),
    (TOP + 'B,1,"1,234",2,3\n', "row 3, column 'mx': '1,234' is ambiguous"),
    (SEMI + "1,5;2;3\n1;2.5;3\n", "row 3, column 'my': '2.5' has a decimal point, but '1,5'"),
    (SEMI + "1,23,456.5;2;3\n", "row 2, column 'mx': '1,23,456.5' is not a number"),
    ("mx (kNm),my,mxy\n1,2,3\n", r"row 1, column 'mx \(kNm\)': unknown unit 'kNm'"),
    ("nx,ny,nxy\nkN/m,kN/m,ton/m\n1,2,3\n", "row 2, column 'nxy': unknown unit 'ton/m'"),
    ("nx [kNm/m],ny,nxy\n1,2,3\n", "row 1, column 'nx .*unknown unit"),
    ("nx [N/m],ny,nxy\nkN/m,kN/m,kN/m\n1,2,3\n", "row 1, column 'nx .*another unit"),
    ("Units: kip, ft\nmx,my,mxy\n1,2,3\n", "row 2, column 'mx': .*no unit.*'kip'"),
    ("nx (kip/ft),ny,nxy,mx,my,mxy\n1,2,3,4,5,6\n", "row 1, column 'mx': .*no unit"),
    ("nx,ny,nxy (MN/m)\n1,2,3\n", "row 1, column 'nx': .*no unit"),
    ("nx,ny,nxy\nN/m,N/m,N/m\n1,2,3\nnx,ny,nxy\n1,2,3\n", "row 4, column 'nx': .*no unit here"),
    ("point,mx,my\nA,1,2\n", "row 1, column 'mx': the table has mx, my but no mxy"),
    ("point,mx\nA,1\n", "row 1, column 'mx': the table has mx but no my, mxy"),
    ("nx,mx,my,mxy\n1,2,3,4\n", "row 1, column 'nx': the table has nx but no ny, nxy"),
    ("mx,my,mxy,Nx_Ed,Ny_Ed,Nxy_Ed\n1,2,3,4,5,6\n", "row 1, column 'Nx_Ed': .*may be one"),
    ("mx,my,mxy,Zug [kN/m]\n1,2,3,4\n", "row 1, column 'Zug .*may be one"),
    ("MX,MY,MXY,SX,SY,SXY\n1,2,3,4,5,6\n", "row 1, column 'SX': the column holds stresses"),
    ("Node;MXX+ (W&A) (kNm/m);MYY+ (W&A) (kNm/m)\n1;2;3\n", "row 1, .*holds design moments"),
    ("NXX;NYY;NXY;MXX- (W&A)\n1;2;3;4\n", "row 1, .*holds design moments"),
    ("mx,my,mxy,M11\n1,2,3,4\n", "row 1, column 'M11': this and 'mx' both give mx"),
    (TOP + "A,1,1.5,2,4\n", "row 3, column 'mxy': point 'A' is also in row 2"),
    ("point,case,x,y,mx,my,mxy\nA,1,0,0,1,2,3\nA,2,0,1,1,2,3\n", "row 3, column 'y': point 'A'"),
    (TOP + "point,case,nx,ny,nxy\nB,1,1,2,3\n", "row 3: these headings give point, nx"),
    ("thickness,mx,my,mxy\n250,1,2,3\n0.25,1,2,3\n", "row 3, column 'thickness': .*not metres"),
    ("point,mx,my\nA,9,2\n" + TOP, "row 1, column 'mx': the table has mx, my but no mxy"),
    ("Job,12\n" + TOP + "B,1,,,\n" + TOP, "row 4, column 'mx': the cell is empty"),
    (TOP + "# 2,1,#REF!,#REF!,#REF!\n", "row 3, column 'mx': '#REF!' is not a number"),
    (TOP + "End of table\n", "row 3, column 'mx': .*If the row is a note"),
    (SEMI + "(1.5);2;3\n", r"row 2, column 'mx': '\(1.5\)' is not a number"),
    (SEMI + "12,000;11,000;1,500\n", "row 2, column 'mx': '12,000' is ambiguous"),
    (SEMI + "45,678;950;1,500\n", "row 2, column 'mx': '45,678' is ambiguous"),
    ("mx (Nm/m);my;mxy\n45.678;12.345;3.456\n", "row 2, column 'mx .*is ambiguous"),
    (",Moments [kpm]\npoint,mx,my,mxy\nA,1,2,3\n", "row 1, column 'mx': unknown unit 'kpm'"),
    *(
        (f"{title}\n{SEMI}1;2;3\n", "row 2, column 'mx': .*no unit")
        for title in ("In N and mm", "Results (N, m)", "Forces in t/m", "Unit system: kN, cm")
    ),
    ("a,b,c\n1,2,3\n", "row 1: no headings for forces"),
    ("mx,my,mxy\n", "no rows below the headings"),
    ("\n \n", "the file is empty"),
    (b"PK\x03\x04 cut", "the workbook is damaged"),
    (b"\xd0\xcf\x11\xe0 cut", "the workbook is damaged"),
    (TOP.encode("utf-16")[:-1], "row 2: the text is not utf-16, or is cut short"),
]


@pytest.mark.parametrize(("content", "message"), BAD, ids=range(len(BAD)))
def test_refusals(tmp_path, content, message):
    path = tmp_path / "forces.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(InputError, match=f"forces.csv[,:] (.* )?{message}") as caught:
        read_forces(path)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1,x,3", "'my': 'x' is not"),
        ("1,2", "'mxy': the row ends"),
        ("1,2,3,4", "'4': the row has"),
    ],
)
@pytest.mark.parametrize("good", ["1,2,3\n", '"1","2","3"\n'])
def test_rows_are_counted_deep_in_a_file(tmp_path, good, row, message):
    path = tmp_path / "forces.csv"
    path.write_text("mx,my,mxy\n" + good * 30_000 + row + "\n" + good)
    with pytest.raises(InputError, match=f"row 30002, column {message}"):
        read_forces(path)


@pytest.mark.parametrize("gap", [np.nan, None, pd.NA, np.inf, "x", True])
def test_a_gap_in_a_data_frame_is_not_zero(gap):
    frame = pd.DataFrame({"mx": [1.0, 2.0], "my": [1.0, gap], "mxy": [1, 2]})
    with pytest.raises(InputError, match="data frame, row 1, column 'my'"):
        read_forces(frame)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"mx": "Bending"}}, "no column 'Bending' for mx"),
        ({"columns": {"point": "Place"}}, "no column 'Place' for point"),
        ({"columns": {"mz": "mx"}}, "'mz' is not one of"),
        ({"units": "stone,ft"}, "--units"),
        ({"decimal": "comma"}, "'1.5' has a decimal point, but --decimal says"),
        ({"encoding": "klingon"}, "not a known encoding"),
        ({"positive_moment": "up"}, "bottom or top"),
        ({"sheets": "A"}, "not a workbook"),
        ({"coordinates": {"node": ["Z"], "x": [1], "y": [2]}}, "none of the points"),
    ],
)
def test_faulty_options(tmp_path, options, message):
    (tmp_path / "f.csv").write_text(TOP)
    with pytest.raises(InputError, match=message):
        read_forces(tmp_path / "f.csv", **options)


def test_size_limits(tmp_path, monkeypatch):
    assert _sources.MAX_ROWS >= 30_000_000
    path = tmp_path / "f.csv"
    path.write_text("no headings, so only the count can refuse this\n" * 200)
    monkeypatch.setattr(_sources, "MAX_ROWS", 100)
    for table in (path, {"mx": np.ones(101), "my": np.ones(101), "mxy": np.ones(101)}):
        with pytest.raises(InputError, match="more than 100 rows"):
            read_forces(table)
    monkeypatch.setattr(_sources, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="GB, the limit"):
        read_forces(path)


def test_damaged_files_are_read_or_refused_but_never_crash(tmp_path):
    rng = np.random.default_rng(0)
    good = b"Title\nPanel/Node/Case;MXX (kNm/m);MYY;MXY;x;y\n1/2/3;1,5;2;3;4;5\n1/3/3;1;2;3;4;5\n"
    outcomes = set()
    for _ in range(120):
        data = bytearray(good)
        for at in rng.integers(len(good) - 6, size=3):
            data[at : at + rng.integers(3)] = bytes([rng.choice(list(b';\n"/,.( \x00\xff9'))])
        (tmp_path / "f.csv").write_bytes(data)
        try:
            outcomes.add(bool(np.isfinite(read_forces(tmp_path / "f.csv").forces).all()))
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_without_points_an_empty_row_of_a_data_frame_is_not_dropped():
    with pytest.raises(InputError, match="row 1, column 'mx': the row is empty"):
        read_forces(pd.DataFrame(dict.fromkeys(("mx", "my", "mxy"), (1, np.nan, 2))))
    with pytest.raises(InputError, match="row 0, column 'point': the point is missing"):
        read_forces({"point": [np.nan], "mx": [1], "my": [1], "mxy": [1]})


def test_a_mapping_does_not_turn_stresses_into_forces():
    columns = {"nx": "SX", "ny": "SY", "nxy": "SXY"}
    with pytest.raises(InputError, match="column 'SX': the column holds stresses"):
        read_forces({"SX": [1], "SY": [2], "SXY": [3]}, columns=columns)
