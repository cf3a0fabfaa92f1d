"""A column that we cannot read is passed over only if the answer cannot depend on it."""

import pytest

from pyport import InputError
from tests.pyport.sheet_checks import METRE, TONNE, column, options_offered, question, read

LEVEL = "Line,To,Length,Supply,{} / a,b,25,400,{} / b,,65,,{}"
FULL = "Line,To,Length,Rise,Supply,{} / a,b,25,10,400,{} / b,,65,20,,{}"
STAR = "Line,Length,Rise,Supply,{} / Libby,25,10,400,{} / Troy,65,20,100,{}"


@pytest.mark.parametrize(
    "cells",
    [
        ("Head (ft)", 120, -30),
        ("Head", 120, -30),
        ("H", 120, -30),
        ("Δ", 120, -30),
        ("Dénivelé", 120, -30),
        ("Höhenunterschied", 120, -30),
        ("Vertical", 120, -30),
        ("Ft gained", 120, ""),
        ("Grade (%)", 1.2, -0.3),
        ("Grade", "1.2%", "-0.3%"),
        ("Slope (ft/mi)", 12, -3),
        ("Incline", "1.2°", "3°"),
        ("Elevation", 2100, 2400),
        ("Elev (ft)", 2100, 2400),
        ("Elevations", "2100 to 2400", "2400 to 2300"),
        ("Profile", "up 120", "down 30"),
        ("Terrain", "+120 ft", "-30 ft"),
        ("Column1", 120, -30),
        ("End", 2100, 2400),
        ("Head between stations", 120, 30),
        ("Elevation change to date", 120, 30),
        ("Slope (% of length)", 1, 2),
        ("Hill index", 120, -30),
        ("State survey", 120, -30),
        ("Profile", "climbs 120 ft", "falls 30 ft"),
    ],
    ids=str,
)
def test_figures_that_could_be_the_missing_rise_are_asked_about(cells):
    sheet = LEVEL.format(*cells)
    fault = question(sheet)
    assert (fault.line, fault.column, "rise_feet" in fault.cause) == (1, 23, True)
    assert column(read(sheet, **options_offered(fault)[-1]), "rise_feet") == [0, 0]


@pytest.mark.parametrize(
    "cells",
    [
        ("Year", 1998, 2004),
        ("Year built", 1998, 2004),
        ("Owner", "state", "mill"),
        ("Share of supply", "80%", "20%"),
        ("Cost ($/ton)", 4.5, 3),
        ("Cost per mile", 4500, 3000),
        ("Budget", "$4500", "$3000"),
        ("Priority", 1, 2),
        ("% of supply", 80, 20),
        ("Ref no.", 7731, 7732),
        ("Include?", "yes", "Yes"),
        ("Surveyed", "2024-05-01", "2024-06-01"),
        ("Terrain", "flat", "hilly"),
        ("Latitude", 48.39, 48.69),
        ("State", "MT", "MT"),
        ("Pressure (psi)", 500, 600),
        ("Crew size", 5, 6),
        ("Head (ft)", "", "-"),
        ("# Head (ft)", 120, -30),
        ("Notes", "120", "rises 30 ft"),
    ],
    ids=str,
)
@pytest.mark.parametrize("sheet", [LEVEL, FULL, STAR])
def test_a_column_about_something_else_is_passed_over(sheet, cells):
    assert read(sheet.format(*cells)) == read(sheet.format("", "", ""))


@pytest.mark.parametrize(
    "cells",
    [
        ("Widgets", 3, 4),
        ("Velocity (ft/s)", 3, 4),
        ("Grade (%)", 1, 2),
        ("Friction ft per mile", 30, 40),
        ("Supply (%)", 80, 20),
        ("Flow (m3/h)", 80, 20),
        ("Supply source", "sawmill", "forest"),
        ("Length (km)", 40.2, 104.6),
        ("Destination", "Mill", "Mill"),
        ("Terrain", "flat", "uphill"),
        ("Season", "Fall", "Spring"),
        ("Class", "A", "M"),
        ("Chip moisture", 50, 45),
        ("Supply contract year", 2020, 2021),
        ("Colour", "green", "red"),
    ],
    ids=str,
)
def test_beside_a_full_sheet_more_is_harmless(cells):
    full = FULL.replace("Length", "Length (mi)").replace("Rise", "Rise (ft)")
    full = full.replace("Supply", "Supply (tons/day)")
    assert read(full.format(*cells)) == read(full.format("", "", ""))


@pytest.mark.parametrize(
    "cells",
    [
        ("Road distance (km)", 30, 70),
        ("Extra miles", 3, 7),
        ("Miles of detour", 3, 7),
        ("Max elevation (ft)", 3000, 2000),
        ("Summit [m]", 900, 700),
        ("Wall (in)", 0.25, 0.25),
        ("Sawmill residue (t/d)", 30, 70),
        ("Bark tonnes per year", 3000, 7000),
        ("Purchased ODT", 30, 70),
        ("Green tons", 800, 0),
        ("Imports (Mtpa)", 0.1, 0.2),
        ("Detour", "3 km", "7 km"),
        ("Extra supply", 30, 70),
        ("Extra supply/yr", 3000, 7000),
        ("Pipe", 10, 12),
        ("DN", 250, 300),
        ("Direction", "down", "up"),
        ("Include?", "no", "yes"),
        ("Status", "cancelled", "planned"),
        ("Share of supply (t/d)", 30, 70),
        ("Basis", "green", "dry"),
        ("Measured in", "km", "km"),
        ("Power price ($/kWh)", 0.09, 0.09),
        ("R1", 0.09, 0.09),
    ],
    ids=str,
)
def test_a_column_that_could_matter_is_asked_about_even_beside_a_full_sheet(cells):
    sheet = FULL.replace("Line", "Name").format(*cells)
    fault = question(sheet)
    assert repr(cells[0]) in fault.cause
    assert read(sheet, **options_offered(fault)[-1]) == read(FULL.format("", "", ""))


@pytest.mark.parametrize(
    "cells",
    [
        ("Ziel", "Troy", "Mill"),
        ("Terminus", "Troy Jct", ""),
        ("Then", "into troy", ""),
        ("Fed by", "", "Libby"),
        ("Next stage", "Troy", ""),
        ("Receiving district", "Troy", ""),
        ("Discharge point", "junction", "works"),
    ],
    ids=str,
)
def test_a_column_that_could_be_the_missing_destination_is_asked_about(cells):
    assert f"--column '{cells[0]}=to'".replace("'", "") in question(
        STAR.format(*cells)
    ).fix.replace("'", "")


@pytest.mark.parametrize(
    "sheet",
    [
        "Line,Von,Nach,Length,Rise,Supply / 1,Libby,Troy,25,0,400 / 2,Troy,Werk,65,0,100",
        "Line,Node 1,Node 2,Length,Rise,Supply / P1,1,2,25,0,400 / P2,2,3,65,0,100",
        "Receiver no,Line,Length,Rise,Supply / 2,1,25,0,400 / ,2,65,0,100",
        "Line,Length,Rise,Supply,Receiving line no. / 1,25,0,400,2 / 2,65,0,100,",
    ],
)
def test_so_could_places_or_numbers_under_other_headings(sheet):
    with pytest.raises(InputError, match="could be the missing 'to' column"):
        read(sheet)


def test_the_size_of_a_pipe_that_is_only_proposed_is_asked_about():
    sheet = "Line,Miles,Tons/day,Status,Size / a,9,400,existing,8 / b,7,100,proposed,{}"
    assert "'proposed'" in question(sheet.format(20)).cause
    assert column(read(sheet.format("")), "diameter_inches") == [8, None]


def test_words_under_no_heading_could_be_it_too():
    assert "no heading" in question(STAR.format("", "Troy", "")).cause


@pytest.mark.parametrize(
    ("heading", "key", "rise"),
    [
        ("Head (ft)", "rise_feet", 120),
        ("Head (m)", "rise_feet", 120 * METRE),
        ("Head in metres", "rise_feet", 120 * METRE),
        ("Head m", "rise", 120 * METRE),
        ("Head", "rise_feet", 120),
        ("Head", "rise_m", 120 * METRE),
        ("Head", "fall_feet", -120),
        ("Head (pieds)", "rise (ft)", 120),
        ("Grade (%)", "grade_percent", 25 * 5280 * 1.2),
    ],
)
def test_the_user_says_what_a_column_is(heading, key, rise):
    network = read(
        LEVEL.replace("Length", "Miles").format(heading, 120, 0), columns={heading.upper(): key}
    )
    assert column(network, "rise_feet") == [pytest.approx(rise), 0]


@pytest.mark.parametrize(
    ("heading", "key", "tons"),
    [
        ("Menge", "supply_tpd", 365),
        ("Annual output", "supply_tpd", 1),
        ("Menge (t/d)", "supply_tonnes_per_day", 365 * TONNE),
        ("Menge (tonnes/yr)", "supply_tpd", TONNE),
    ],
)
def test_a_chosen_column_keeps_the_unit_in_its_heading(heading, key, tons):
    network = read(f"Strecke,Miles,{heading} / a,5,365", columns={"Strecke": "name", heading: key})
    assert column(network, "supply_tpd") == [pytest.approx(tons)]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"columns": {"Grade (%)": "rise_feet"}}, "'%' is no unit"),
        ({"columns": {"Grade (%)": "steepness"}}, "unknown key 'steepness'"),
        ({"columns": {"Graid": "rise_feet"}}, "--column names 'Graid'"),
        ({"ignore": ["Grade (%)", "Owner"]}, "--ignore names 'Owner'"),
        ({"sheet": "Lines"}, "it is not a workbook"),
    ],
)
def test_a_choice_that_does_not_fit_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        read(LEVEL.format("Grade (%)", 1, 2), **options)


def test_a_column_that_we_would_read_can_be_ignored():
    assert column(read(FULL.format("", "", ""), ignore="rise"), "rise_feet") == [0, 0]


def test_a_column_headed_pipe_may_hold_sizes_or_numbers():
    sheet = "From,To,Miles,Tons/day,Pipe / a,b,25,400,{} / b,Mill,65,,{}"
    assert column(read(sheet.format(1, 2)), "name") == ["1", "2"]
    assert column(read(sheet.format(101, 102)), "name") == ["101", "102"]
    as_sizes = options_offered(question(sheet.format(6, 8)))[0]
    assert column(read(sheet.format(6, 8), **as_sizes), "diameter_inches") == [6, 8]


@pytest.mark.parametrize("cells", [("Bark (t/d)", 30, 70), ("Extra supply", 30, 70)], ids=str)
def test_no_option_is_offered_that_would_only_make_a_second_supply(cells):
    assert options_offered(question(FULL.format(*cells))) == [{"ignore": cells[0]}]
