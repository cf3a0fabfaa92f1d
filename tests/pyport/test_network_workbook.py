"""Networks from workbooks, and from rows in Python."""

import io
import math
import zipfile

import openpyxl
import pandas as pd
import pytest

from pyport import InputError, Line, Network, load_network, network_from_rows, parse_network

ROWS = [
    ["Line", "Flows to", "Length (mi)", "Supply (tons/day)"],
    [1, 3, 1.234, 403],
    [2, 3, 44.4, 734],
    [3, None, 40.4, None],
]
NETWORK = Network(
    (
        Line(name="1", to="3", length_miles=1.234, supply_tpd=403),
        Line(name="2", to="3", length_miles=44.4, supply_tpd=734),
        Line(name="3", length_miles=40.4),
    )
)


@pytest.fixture
def sheet():
    sheet = openpyxl.Workbook().active
    for row in ROWS:
        sheet.append(row)
    return sheet


def read(sheet):
    saved = io.BytesIO()
    sheet.parent.save(saved)
    return parse_network(saved.getvalue(), "net.xlsx")


def test_a_number_in_a_workbook_is_never_in_doubt(sheet):
    assert (read(sheet), [note for note in read(sheet).notes if "warning" in note]) == (NETWORK, [])


def test_the_sheet_with_the_network_is_found(sheet):
    sheet.parent.create_sheet("Cover", 0).append(["Name", "A. Engineer"])
    sheet.parent.active = 0
    assert read(sheet) == NETWORK
    assert "and not 'Cover'" in read(sheet).notes[-1]


def test_an_outlet_merged_down_its_feeders_is_each_ones(sheet):
    sheet.merge_cells("B2:B3")
    assert read(sheet) == NETWORK


def test_a_hidden_row_is_read_with_a_note(sheet):
    sheet.row_dimensions[3].hidden = True
    assert "hidden rows are read too: 3" in read(sheet).notes[-1]


def test_a_unit_in_a_cells_format_counts(sheet):
    sheet["C4"].number_format = '0.0" km"'
    assert read(sheet).lines[2].length_miles == pytest.approx(40.4 / 1.609344)


def test_a_formula_with_no_value_is_not_taken_for_an_empty_cell(sheet):
    sheet.append(["Total", None, "=SUM(C2:C4)", "=SUM(D2:D4)"])
    assert read(sheet) == NETWORK
    sheet["D4"] = "=2*3"
    with pytest.raises(InputError, match=r"never worked out.*\(cell D4\)"):
        read(sheet)


@pytest.mark.parametrize(
    ("name", "size", "words"),
    [
        ("content.xml", 1, "another kind"),
        ("xl/workbook.xml", 1, "damaged"),
        ("x", 6e7, "too large"),
    ],
)
def test_an_archive_that_is_no_workbook(name, size, words):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, " " * int(size))
    with pytest.raises(InputError, match=words):
        parse_network(saved.getvalue())


@pytest.mark.parametrize(
    "rows",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.set_index("Line"),
        lambda frame: frame.to_dict("records"),
        lambda frame: (row for _, row in frame.iterrows()),
    ],
)
def test_a_network_from_pandas(rows):
    assert network_from_rows(rows(pd.DataFrame(ROWS[1:], columns=ROWS[0]))) == NETWORK


def test_a_line_takes_a_pandas_row_as_it_comes():
    frame = pd.DataFrame(ROWS[1:], columns=["name", "to", "length_miles", "supply_tpd"])
    frame = frame.assign(rise_feet=math.nan, diameter_inches=None)
    for typed in (frame, frame.convert_dtypes()):
        assert Network([Line(**row) for row in typed.to_dict("records")]) == NETWORK
    assert network_from_rows(frame.itertuples()) == NETWORK
    with pytest.raises(InputError, match="<rows>:1: error: this line has no length_miles"):
        network_from_rows(frame.assign(length_miles=[None, 1, 1]))


def test_rows_of_a_design_are_the_network_again():
    network = load_network("table-x")
    assert network_from_rows(map(vars, network.lines), network.rates) == network
