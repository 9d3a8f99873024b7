"""A table of factors may be saved in any of the ways that a table of forces may."""

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest
import xlwt
from numpy.testing import assert_array_equal

from calcs.io import InputError, read_forces
from calcs.io._factors import read_factors

TOP = "combination,G,Böe\n"
CLEAN = TOP + "ULS 1,1.35,1.5\n2,,-1.125\n"
ROWS = [["combination", "G", "Böe"], ["ULS 1", 1.35, 1.5], [2, None, -1.125]]
COLUMNS = {"combination": ["ULS 1", "2"], "G": [1.35, None], "Böe": [1.5, -1.125]}


def forces(*cases):
    ones = np.ones(len(cases))
    return read_forces({"point": ones, "case": cases, "mx": ones, "my": ones, "mxy": ones})


FORCES = forces("G", "Böe")


@pytest.fixture
def read(tmp_path):
    def read(content, table=FORCES, **options):
        path = tmp_path / "factors.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_factors(path, table, **options)

    return read


def assert_clean(factors):
    assert factors.source.cases.to_list() == ["G", "Böe"]
    assert factors.names == ("ULS 1", "2")
    assert_array_equal(factors.values, [[1.35, 1.5], [0, -1.125]])


SAVED = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "cp1252")},
    **{repr(sep): CLEAN.replace(",", sep) for sep in (";", "\t", "|", ", ")},
    "decimal comma": CLEAN.replace(",", ";").replace(".", ","),
    "three decimals": "Name;G;Böe\nULS 1;1,350;1,500\n2;;-1,125\n",
    "aligned": 'combination  G  Böe\n"ULS 1"  1.35  1.5\n2  0  -1.125\n',
    "titles": "sep=,\nCombinations of G and Böe\n\nJob,12\n" + CLEAN,
    "capitals": CLEAN.replace(TOP, TOP.upper()),
    "another language": CLEAN.replace("combination", "Yhdistelmä"),
    "no heading for the names": CLEAN.replace("combination", ""),
    "reversed": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "units, notes and headings": CLEAN.replace("\nULS", "\n,[-],[-]\nULS").replace(
        "\n2", f"\n\n# next\n-----\n{TOP}2"
    ),
    "remarks": CLEAN.replace("Böe", "Böe,Description").replace("1.5", "1.5,gust leads"),
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms_agree(read, form):
    assert_clean(read(SAVED[form]))


@pytest.mark.parametrize(
    "frame",
    [
        COLUMNS,
        pl.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS).set_index("combination").rename_axis(None),
    ],
)
def test_data_frames(frame):
    assert_clean(read_factors(frame, FORCES))


def test_a_workbook_may_hold_the_forces_too(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["point", "case", "mx", "my", "mxy"])
    book.active.append([1, "G", 1, 1, 1])
    sheet = book.create_sheet("Factors")
    for row in ROWS:
        sheet.append(row)
    book.save(tmp_path / "f.xlsx")
    factors = read_factors(tmp_path / "f.xlsx", FORCES)
    assert_clean(factors)
    assert factors.source.summary.other_files[0][:2] == ("factors", "f.xlsx")

    for lost in ("#REF!", "=1.5*0.7"):  # neither may pass for an empty cell, and so for 0
        sheet["C2"] = lost
        book.save(tmp_path / "f.xlsx")
        with pytest.raises(InputError, match="sheet 'Factors', row 2, column 'Böe'"):
            read_factors(tmp_path / "f.xlsx", FORCES)


def test_an_xls_file_cannot_show_its_errors(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Factors")
    for (r, c), value in np.ndenumerate(np.array(ROWS, dtype=object)):
        sheet.write(r, c, value)
    book.save(tmp_path / "f.xls")
    factors = read_factors(tmp_path / "f.xls", FORCES)
    assert_clean(factors)
    assert "#REF!" in factors.source.warnings[-1]


@pytest.mark.parametrize("cases", [("1", "2"), ("x", "mx"), ("g", "G"), ("1 (C)", "1 (D)")])
def test_a_case_may_have_any_name(read, cases):
    table = forces(*cases)
    factors = read(f"combination,{cases[1]},{cases[0]}\n1,2,1\n", table)
    assert dict(zip(table.cases, factors.values[0], strict=True)) == {cases[0]: 1, cases[1]: 2}


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (TOP + "A,1.35,\n", "no combination uses are not designed for: 'Böe'"),
        (TOP + "A,1,1\nB,1.35\n", "Row 3 of the factors ends early"),
        (TOP + "A,1,35\n", "as large as 35"),
    ],
)
def test_warnings(read, content, warning):
    assert warning in read(content).source.warnings[-1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("combination,G,Q\nA,1,1\n", "row 1, column 'Q': the forces have no such case"),
        ("combination,D,L\nA,1,1\n", "row 1, column 'D': .* they have 'G', 'Böe'"),
        ("combination,G,g\nA,1,1\n", "row 1, column 'g': the case has two columns"),
        ("G,Böe\n1,1\n", "row 1: there is no column 'combination'"),
        ("A,1.35,1.5\n", "no headings for combinations"),
        ("A,1,1\n" + CLEAN, "row 1: a row of numbers is above"),
        (TOP, "no rows below"),
        (TOP + "A,1,1\nA,1,2\n", "row 3, column 'combination': 'A' is in an earlier row"),
        (TOP + ",1,1\n", "row 2, column 'combination': the name is missing"),
        (TOP + "A,1,x\n", "row 2, column 'Böe': 'x' is not a number"),
        (TOP + "A,1,nan\n", "row 2, column 'Böe': 'nan' is not a finite"),
        (TOP + "A,1,35,1,5\n", "row 2, column '4': the cell has no heading"),
        (TOP + "A,,\n", "row 2: the row has no factor"),
        (CLEAN + "Total,1.35,0.375\n", "row 4: this is a row of totals"),
        ("combination G Böe\nA       1.5\n", "row 2: a factor is missing"),
        ("combination;G;Böe\nA;1,35;1.5\n", "row 2, column 'Böe': '1.5' has a decimal point, but"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=f"factors.csv[,:] .*{message}"):
        read(content)
