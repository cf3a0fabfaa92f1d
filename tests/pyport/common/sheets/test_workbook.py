"""Networks from workbooks, and from rows in Python."""

import io
import math
import re
import zipfile

import openpyxl
import pandas as pd
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from pyport import InputError, Line, Network, load_network, network_from_rows, parse_network
from tests.pyport import sheet_checks
from tests.pyport.sheet_checks import KM, book_of, column, options_offered, question, saved

ROWS = [
    ["Line", "Flows to", "Length (mi)", "Supply (short tons/day)"],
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
    return sheet_checks.read(saved(sheet.parent))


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


def test_a_hidden_row_is_asked_about_unless_it_is_a_total(sheet):
    sheet.append(["Total", None, 86.034, 1137])
    sheet.row_dimensions[5].hidden = True
    assert read(sheet) == NETWORK
    sheet.row_dimensions[3].hidden = True
    assert (
        "is hidden, so it may not be meant to count (cell A3)"
        in question(saved(sheet.parent)).cause
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda rates: setattr(rates, "sheet_state", "hidden"), "a hidden sheet gives energy"),
        (lambda rates: setattr(rates.row_dimensions[1], "hidden", True), "'R1' is hidden"),
        (lambda rates: setattr(rates["B1"], "font", Font(strike=True)), "struck out"),
    ],
)
def test_a_rate_that_may_have_been_withdrawn_is_asked_about(change, words):
    book = book_of(Lines=ROWS, Rates=[["R1", 0.09]])
    change(book["Rates"])
    fault = question(saved(book))
    assert words in fault.cause
    assert sheet_checks.read(saved(book), **options_offered(fault)[0]) == NETWORK


def test_a_hidden_sheet_of_lines_is_read_only_if_it_is_chosen_or_alone():
    book = book_of(Cover=[["Study"]], Lines=[ROWS[0], [9, None, 5, 50]], Old=ROWS)
    book["Old"].sheet_state = "hidden"
    assert column(sheet_checks.read(saved(book)), "name") == ["9"]
    assert sheet_checks.read(saved(book), sheet="Old") == NETWORK
    book.remove(book["Lines"])
    assert sheet_checks.read(saved(book)) == NETWORK


def test_a_format_that_belies_its_heading_is_asked_about(sheet):
    sheet["C4"].number_format = '0.0" km"'
    assert "shows kilometres, but it is under 'Length (mi)'" in question(saved(sheet.parent)).cause


def test_a_heading_may_be_merged_over_two_others():
    rows = [
        ["Line", "Length (km)", "Elevation (m)", None, "Supply"],
        [None, None, "Start", "End"],
        ["a", 25, 700, 730, 400],
    ]
    book = book_of(Lines=rows)
    for cells in ("A1:A2", "B1:B2", "C1:D1", "E1:E2"):
        book["Lines"].merge_cells(cells)
    assert column(sheet_checks.read(saved(book)), "rise_feet") == [pytest.approx(30 / 0.3048)]


@pytest.mark.parametrize(
    "number_format",
    ['General" km"', '0.0\\ "km"', "0\\ \\k\\m", "#,##0.0 [$km]", '"km "0', '[Blue]0_)" km";(0)'],
)
def test_each_way_that_a_format_shows_a_unit(sheet, number_format):
    sheet["C1"] = "Length"
    for row in (2, 3, 4):
        sheet.cell(row, 3).number_format = number_format
    assert column(read(sheet), "length_miles") == pytest.approx([1.234 * KM, 44.4 * KM, 40.4 * KM])


@pytest.mark.parametrize(
    "number_format",
    [
        "#,##0.00",
        "0.00E+00",
        "# ?/?",
        "@",
        "+0;-0;0",
        '_(* #,##0_);_(* \\(#,##0\\);_(* "-"_);_(@_)',
    ],
)
def test_a_format_with_no_unit_changes_nothing(sheet, number_format):
    sheet["C3"].number_format = sheet["A2"].number_format = number_format
    assert read(sheet) == NETWORK


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda sheet: setattr(sheet["D2"], "number_format", "0.0%"), "not '40300 %'"),
        (lambda sheet: setattr(sheet["D2"], "number_format", '"$"0'), "not '403 $'"),
        (lambda sheet: setattr(sheet["D2"], "number_format", "#,##0,"), "shows it in thousands"),
        (lambda sheet: setattr(sheet["A2"], "font", Font(strike=True)), "struck out"),
        (lambda sheet: sheet.merge_cells("D2:D3"), "merged over several rows"),
        (lambda sheet: sheet.merge_cells("C2:C3"), "merged over several rows"),
        (lambda sheet: setattr(sheet["C1"], "comment", Comment("lengths in km", "")), "in km"),
    ],
)
def test_a_cell_that_shows_one_thing_and_holds_another_is_asked_about(sheet, change, words):
    change(sheet)
    assert words in question(saved(sheet.parent)).cause


BARE_ROWS = [["Line", "Length", "Supply"], ["a", 25, 400]]


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"A": BARE_ROWS, "B": [BARE_ROWS[0], ["b", 9, 50]]}, "'A' and 'B' each list lines"),
        (
            {"A": BARE_ROWS, "Survey": [["Line", "Elevation"], ["a", 90]]},
            "missing 'rise_feet'",
        ),
        ({"A": BARE_ROWS, "Read_me": [["All lengths are in km."]]}, "the sheet 'Read me' says"),
        ({"Lines_(km)": BARE_ROWS}, "the sheet's name says"),
    ],
)
def test_another_sheet_that_could_change_the_answer_is_asked_about(sheets, words):
    book = saved(book_of(**sheets))
    fault = question(book)
    assert words in fault.cause
    assert column(sheet_checks.read(book, **options_offered(fault)[0]), "length_miles") == [25]


def test_a_range_as_large_as_the_sheet_is_no_burden(sheet):
    sheet["XFD1048576"].font = Font(bold=True)
    assert read(sheet) == NETWORK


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
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, " " * int(size))
    with pytest.raises(InputError, match=words):
        parse_network(content.getvalue())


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


@pytest.mark.parametrize(
    ("calculation", "value", "is_read"),
    [
        ("", "<v>0</v>", True),
        ("", "<v />", False),
        ('fullCalcOnLoad="1"', "<v>0</v>", False),
        ('fullCalcOnLoad="1"', "<v>6</v>", True),
        ('calcMode="manual" calcOnSave="0"', "<v>6</v>", False),
    ],
)
def test_a_formulas_saved_value_counts_only_if_it_was_calculated(
    sheet, calculation, value, is_read
):
    sheet["D4"] = "=2*3"
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(saved(sheet.parent))) as old,
        zipfile.ZipFile(content, "w") as new,
    ):
        for name in old.namelist():
            xml = old.read(name).decode().replace('fullCalcOnLoad="1"', calculation)
            new.writestr(name, re.sub("<v ?/>|<v></v>", value, xml))
    if is_read:
        assert len(sheet_checks.read(content.getvalue()).lines) == 3
    else:
        assert "never worked out" in question(content.getvalue()).cause
