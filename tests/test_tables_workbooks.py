"""Workbooks: sheets that hold no forces, cells that hold no number, and cells far away."""

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from numpy.testing import assert_array_equal
from openpyxl.styles import Font

from calcs.io import InputError, _workbook, read_forces
from calcs.io._errors import Place

TABLE = [["point", "mx", "my", "mxy"], ["A", 50.5, 20, 0]]


@pytest.fixture
def save(tmp_path):
    def save(sheets, **strays):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        for cell, value in strays.items():
            sheet[cell] = value
            sheet[cell].font = Font(bold=True)
        book.save(tmp_path / "forces.xlsx")
        return tmp_path / "forces.xlsx"

    return save


def test_a_sheet_of_ratios_under_the_names_of_forces_is_passed_over(save):
    def sheet(unit, value):
        return [["Area", "m11", "m22", "m12"], ["Text", *[unit] * 3], [1, *[value] * 3]]

    table = read_forces(save({"Modifiers": sheet("Unitless", 0.3), "Forces": sheet("kNm/m", 40)}))
    assert_array_equal(table.forces, [[0, 0, 0, 40, 40, 40]])
    assert "not read: 'Modifiers'" in table.warnings[0]
    with pytest.raises(InputError, match="sheet 'Odd', row 2.*unknown unit"):
        read_forces(save({"Odd": sheet("kpm/m", 3), "Forces": sheet("kNm/m", 40)}))


def test_a_key_over_a_counter_keeps_its_name(save):
    rows = [["Surface", "Grid Point", "Moments [kNm/m]"], ["No.", "No.", "mx", "my", "mxy"]]
    table = read_forces(save({"LC3 - Surfaces": [*rows, [4, 1, 5, 6, 7], [None, 2, 8, 9, 0]]}))
    assert table.summary.layout == "RFEM"
    assert table.points.to_list() == ["4/1", "4/2"]
    assert "unfactored ('LC3')" in table.warnings[0]


@pytest.mark.parametrize(
    ("value", "cause"),
    [("#DIV/0!", "error value"), ("#N/A", "error value"), ("=B2*2", "let a spreadsheet calculate")],
)
def test_a_cell_with_no_value_is_named(save, value, cause):
    with pytest.raises(InputError, match="row 2, column 'my'") as caught:
        read_forces(save({"S": TABLE}, C2=value))
    assert f"'{value}'" in str(caught.value)
    assert cause in str(caught.value)


def test_a_formula_gives_its_stored_value(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "f.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["mx", "my", "mxy", "ratio"])
        sheet.write_row(1, 0, [4, 0])
        sheet.write_formula("C2", "=A2/8", value=0.5)
        sheet.write_formula("D2", "=A2/B2", value="#DIV/0!")
    assert_array_equal(read_forces(tmp_path / "f.xlsx").forces[0, 3:], [4, 0, 0.5])


@pytest.mark.parametrize("value", [" ", None], ids=["a space", "a format"])
@pytest.mark.parametrize("cell", ["Z1048576", "A1048576", "XFD9"])
def test_a_stray_cell_does_not_cost_the_rectangle_around_it(save, cell, value):
    path = save({"Notes": [["a"], ["b"], ["c"]], "S": TABLE}, **{cell: value})
    parsed = _workbook.Workbook(path.read_bytes(), Place("f"), lambda _: None)
    height, width = np.add(parsed.book.get_sheet_by_name("S").end, 1)
    assert height * width <= 20
    assert_array_equal(read_forces(path).forces, [[0, 0, 0, 50.5, 20, 0]])


def test_a_far_row_is_read_and_keeps_its_number(save):
    far = {"A900000": "B", "B900000": 7, "C900000": 8, "D900000": 9}
    assert_array_equal(read_forces(save({"S": TABLE}, **far)).forces[1, 3:], [7, 8, 9])
    with pytest.raises(InputError, match="row 900000, column 'my': 'x' is not"):
        read_forces(save({"S": TABLE}, **far | {"C900000": "x"}))


def test_a_long_sheet_reads_alike_in_every_batch(save, monkeypatch):
    monkeypatch.setattr(_workbook, "_BATCH", 40)
    values = np.random.default_rng(0).normal(0, 50, (600, 3)).round(3)
    rows = [[i / 2, *row] for i, row in enumerate(values.tolist())]
    table = read_forces(save({"S": [TABLE[0], *rows[:550], [], TABLE[0], *rows[550:]]}))
    assert table.points.to_list() == [f"{i / 2:g}" for i in range(600)]
    assert_array_equal(table.forces[:, 3:], values)
