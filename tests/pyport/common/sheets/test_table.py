"""The rows around a table: headings in two rows, footers, subheadings and rates out of place."""

import pytest

from pyport import InputError
from tests.pyport.sheet_checks import column, options_offered, question, read

HEADER = "Line,To,Length (mi),Rise (ft),Supply (tpd)"
ROWS = "a,b,25,10,400 / b,Mill,65,20,"
SHEET = f"{HEADER} / {ROWS}"


def test_headings_may_take_two_rows():
    header = "Line,To,Pipe,Elevation,Chip / ,,length (mi),change (ft),supply (tpd)"
    assert read(f"{header} / {ROWS}") == read(SHEET)


@pytest.mark.parametrize("footer", ["Checked by,JS", "Draft", "Assumptions / pump_efficiency,0.65"])
def test_words_below_an_empty_row_are_a_footer(footer):
    assert read(f"{SHEET} / ,,,, / {footer}") == read(SHEET)


@pytest.mark.parametrize("trunk", ["trunk", "Trunk line to the mill"])
def test_an_unfinished_row_that_another_leads_to_is_no_footer(trunk):
    with pytest.raises(InputError, match="this line has no length_miles"):
        read(f"{HEADER} / a,{trunk},25,10,400 / ,,,, / {trunk}")


@pytest.mark.parametrize("row", ["c,,~12,,~300", "c;Mill;12;0;300"])
def test_a_line_with_unreadable_figures_is_no_footer(row):
    with pytest.raises(InputError, match=r"net\.csv:5"):
        read(f"{SHEET} / ,,,, / {row}")


def test_a_subheading_may_stand_above_the_units():
    header = "Line,To,Length,Rise,Supply / As surveyed last spring / ,,mi,ft,tpd"
    assert read(f"{header} / {ROWS}") == read(SHEET)


def test_a_short_subheading_is_asked_about_and_can_be_passed_over():
    sheet = f"{HEADER} / Feeders / {ROWS}"
    with pytest.raises(InputError) as caught:
        read(sheet)
    assert read(sheet, **options_offered(caught.value)[0]) == read(SHEET)


def test_a_row_with_figures_cannot_be_ignored_in_silence():
    with pytest.raises(InputError, match="--ignore names 'a'"):
        read(SHEET, ignore="a")


@pytest.mark.parametrize(
    "sheet",
    [
        f"Electricity at $0.09/kWh / {SHEET}",
        f"{SHEET} / The pumps run at 70% efficiency.",
        f"{HEADER},,R1,0.09 / {ROWS}",
        f"{HEADER},,energy_per_kwh,0.09 / {ROWS}",
    ],
)
def test_a_rate_where_none_is_read_is_asked_about(sheet):
    assert read(sheet, **options_offered(question(sheet))[0]) == read(SHEET)


def test_a_rate_in_other_words_below_the_lines_is_refused_with_advice():
    with pytest.raises(InputError, match="label it with the rate's key"):
        read(f"{SHEET} / Electricity ($/kWh),0.09")


def test_thousands_that_spill_into_the_remarks_are_asked_about():
    assert "'1,300' could be one figure" in question("Line,Miles,Supply,Notes / a,25,1,300").cause


def test_lakhs_are_read():
    assert column(read('Line,Miles,Tons/yr / a,25,"1,46,000"'), "supply_tpd") == [400]
