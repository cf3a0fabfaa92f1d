"""A unit is known whole or refused, and a bare figure never takes its unit from a guess."""

import pytest

from pyport import InputError
from tests.pyport.sheet_checks import KM, METRE, TONNE, column, options_offered, question, read

BARE = "Line,To,Length,Rise,Supply / a,b,25,10,400 / b,,65,20,"
METRIC = BARE.replace("Length", "Length (km)")
STATED = "Line,To,Length (mi),Rise (ft),Supply (short tons/day) / a,b,25,10,400 / b,,65,20,"


def supply_under(heading, cell=365):
    return f'Line,Length (km),"{heading}" / a,25,{cell}'


@pytest.mark.parametrize(
    ("heading", "tons"),
    [
        ("Supply", 365 * TONNE),
        ("Supply (t/d)", 365 * TONNE),
        ("Supply (MT/day)", 365 * TONNE),
        ("Supply (short tons/day)", 365),
        ("Supply (long tons/day)", 365 * 2240 / 2000),
        ("Supply (lb/h)", 365 * 24 / 2000),
        ("Supply (kg/day)", 0.365 * TONNE),
        ("Supply (t/week)", 365 / 7 * TONNE),
        ("Supply (t/month)", 12 * TONNE),
        ("Supply (tpa)", TONNE),
        ("Supply (t p.a.)", TONNE),
        ("Supply (ktpa)", 1000 * TONNE),
        ("Supply ('000 t/yr)", 1000 * TONNE),
        ("Supply (1,000 tonnes a year)", 1000 * TONNE),
        ("Supply (million tonnes per annum)", 1e6 * TONNE),
        ("Annual supply (tonnes, thousands)", 1000 * TONNE),
        ("Supply (tonnes, annual)", TONNE),
        ("Supply (tonnes) per year", TONNE),
        ("Supply (2024 tonnes/yr)", TONNE),
        ("Supply (estimated, BDMT/yr)", TONNE),
        ("Annual supply (t/yr)", TONNE),
        ("Tons per day (metric)", 365 * TONNE),
        ("Supply (Mtpa)", None),
        ("Supply (Mt/yr)", None),
        ("Supply (Mt)", None),
        ("Supply (Mt/month)", None),
        ("Supply (MMtpa)", None),
        ("Supply (t/d) (x1000)", None),
        ("Supply (thousands)", None),
        ("Supply (t/shift)", None),
        ("Supply (t/working day)", None),
        ("Supply (t/d, wet)", None),
        ("Supply (t/d, 50% moisture)", None),
        ("Supply (ADt/d)", None),
        ("Supply (air-dry t/d)", None),
        ("Supply (m3/d)", None),
        ("Supply (BDU/day)", None),
        ("Annual supply (t/d)", None),
    ],
)
def test_a_tonnage_is_known_whole_or_refused(heading, tons):
    if tons is None:
        assert question(supply_under(heading)).line == 1
    else:
        assert column(read(supply_under(heading)), "supply_tpd") == [pytest.approx(tons, rel=1e-12)]


def test_either_meaning_of_mt_can_be_chosen():
    sheet = supply_under("Supply (Mtpa)", 0.365)
    tons = [read(sheet, **o).lines[0].supply_tpd for o in options_offered(question(sheet))]
    assert tons == pytest.approx([0.001 * TONNE, 1000 * TONNE])


@pytest.mark.parametrize(
    ("heading", "feet"),
    [
        ("Rise (ft, + is uphill)", 10),
        ("Rise (m; negative = downhill)", 10 * METRE),
        ("Rise (ft +up/-down)", 10),
        ("Rise (+/- ft)", 10),
        ("Rise (ft, outlet minus inlet)", 10),
        ("Drop (ft, + is down)", -10),
        ("Rise (yd)", 30),
        ("Rise (ft, + is downhill)", None),
        ("Elevation change (ft, up is negative)", None),
        ("Rise (%)", None),
        ("Rise (°)", None),
        ("Rise (‰)", None),
        ("Rise (ft/mile)", None),
        ("Rise (100 ft)", None),
        ("Rise (ft, per mile)", None),
    ],
)
def test_a_rise_is_known_whole_or_refused(heading, feet):
    sheet = f'Line,Miles,"{heading}",Tons/day / a,25,10,400'
    if feet is None:
        assert question(sheet).line == 1
    else:
        assert column(read(sheet), "rise_feet") == [pytest.approx(feet)]


@pytest.mark.parametrize(
    ("sheet", "place"),
    [
        (BARE.replace("65", "800 ft"), (3, 4)),
        (BARE.replace("65", "65 km"), (3, 4)),
        (BARE.replace("20", "20 m").replace("Length", "Miles").replace("Supply", "tpd"), (3, 7)),
        (BARE.replace("20,", "20,36500 tons/yr"), (3, 10)),
        (BARE.replace("400", "400 tons").replace("20,", "20,36500 tons/yr"), (3, 10)),
        (METRIC.replace("10", "10 ft"), (2, 8)),
    ],
)
def test_bare_figures_do_not_take_the_unit_of_another_cell(sheet, place):
    fault = question(sheet)
    assert (fault.line, fault.column) == place
    first, second = (read(sheet, **options) for options in options_offered(fault))
    assert first != second


@pytest.mark.parametrize(
    "sheet",
    [
        "Line,Length,Rise (m),Tonnes/day / a,25,10,400",
        "Line,Length,Tonnes/day / a,25,400",
        "Line,Miles,Start elev (m),End elev,Tons/day / a,25,10,20,400",
        "Line,Length (km),Length (mi),Supply (t/d) / a,25,15.5,400",
        "Line,Length (km),Supply,Diameter / a,25,400,10",
        "Line,Miles,Supply,Diameter / a,25,400,250",
        "Line,Length,Supply / a,25000,400",
        "Line,Miles,Supply (tons) / a,25,146000",
        "Line,Miles,Supply / a,25,0.2",
    ],
)
def test_a_unit_that_another_column_or_the_figure_belies_is_not_assumed(sheet):
    first, second = (read(sheet, **options) for options in options_offered(question(sheet)))
    assert first != second


@pytest.mark.parametrize(
    ("sheet", "miles"),
    [
        (BARE.replace("25", "25 mi"), [25, 65]),
        (BARE.replace("Length", "Miles").replace("65", "2640 ft"), [25, 0.5]),
        (BARE.replace("25", "25 km").replace("65", "6500 m"), [25 * KM, 6.5 * KM]),
        ("Line,To,Length,Unit,Tons/day / a,b,25,km,400 / b,,65,mi,", [25 * KM, 65]),
        ("Line,To,Length,Supply / ,,km,t/d / a,b,25,400 / b,,65,", [25 * KM, 65 * KM]),
    ],
)
def test_units_in_cells_that_leave_no_doubt_are_read(sheet, miles):
    assert column(read(sheet), "length_miles") == pytest.approx(miles)


def test_a_cell_in_t_is_in_the_ton_of_its_heading():
    network = read("Line,Miles,Supply (tonnes/yr) / a,25,365 t")
    assert column(network, "supply_tpd") == [pytest.approx(TONNE)]


@pytest.mark.parametrize(
    ("words", "sheet", "heading"),
    [
        ("Network (lengths in km)", BARE, "Length"),
        ("All distances are in kilometres.", BARE, "Length"),
        ("Distances: km", BARE, "Length"),
        ("Our 90 km network of pipes", BARE, "Length"),
        ("# lengths in feet", BARE, "Length"),
        ("Note: lengths in miles, rises in m", BARE, "Rise"),
        ("* Elevations in metres", BARE, "Rise"),
        ("Elevation changes are in feet.", METRIC, "Rise"),
        ("Units: km, feet, tonnes", METRIC, "Rise"),
        ("Note: supply is per year", BARE, "Supply"),
        ("Annual chip supply to the mill", BARE, "Supply"),
        ("Supply figures in tonnes.", BARE, "Supply"),
        ("Supply is in short tons.", METRIC, "Supply"),
        ("Note: supply in Mtpa", METRIC, "Supply"),
        ("Note: tonnages in thousands", STATED, "Supply"),
        ("Note: all weights are green tons", STATED, "Supply"),
        ("Note: a positive change is downhill", STATED, "Rise"),
        ("Lengths are given in km.", STATED, "Length"),
        ("Note: supply in cords", BARE, "Supply"),
        ("Rises are given in percent.", BARE, "Rise"),
        ("Units: SI", BARE, "Length"),
        ("Metric units are used throughout.", BARE, "Length"),
        ("Imperial units except for length.", METRIC, "Rise"),
    ],
)
@pytest.mark.parametrize("layout", ["{words} / {sheet}", "{sheet} / {words}"])
def test_a_title_or_footnote_that_names_another_unit_is_asked_about(layout, words, sheet, heading):
    with pytest.raises(InputError) as caught:
        read(layout.format(words=words, sheet=sheet))
    assert caught.value.cause.startswith(f"'{heading}")
    assert words[:20] in caught.value.cause


@pytest.mark.parametrize(
    ("words", "sheet"),
    [
        ("Lengths in miles, rises in feet, supply in tons a day", BARE),
        ("Units: miles, feet, short tons", BARE),
        ("Elevations in feet above sea level", BARE),
        ("Kootenai chips, Libby MT, by M. Smith", BARE),
        ("Pipes from St Regis to the mill yard", BARE),
        ("The pump house is 500 m from the road", BARE),
        ("The mill needs 900,000 tons a year", BARE),
        ("Updated monthly by the woods office", BARE),
        ("Costs in thousands of dollars", BARE),
        ("Green River lines, positive is uphill", BARE),
        ("Network (lengths in km, rises in m, t/d)", METRIC),
        ("Miles City feasibility study", METRIC),
        ("Our 145 km network", STATED),
        ("Annual report on the pipelines", STATED),
        ("Lengths converted from km", STATED),
    ],
)
def test_other_titles_change_nothing(words, sheet):
    assert read(f"{words} / {sheet}") == read(sheet)


def test_a_row_of_units_above_the_header_is_not_passed_over():
    with pytest.raises(InputError, match="'Length' would be read in miles"):
        read(f",,km,m,t/d / {BARE}")


def test_a_note_on_a_row_may_name_the_unit():
    sheet = "Line,Length,Supply,Notes / a,25,400,{}"
    assert "line 2 says" in question(sheet.format("length in km")).cause
    assert read(sheet.format("3 km from the road")) == read(sheet.format(""))


def test_so_may_a_note_beside_the_header():
    assert "line 1 says" in question("Line,Length,Supply,,Lengths in km / a,25,400").cause


def test_a_heading_split_by_its_own_comma_is_refused():
    assert "splits the heading" in question("Line,Miles,Supply (t, annual) / a,25,400").cause


def test_the_option_settles_what_a_title_leaves_open():
    sheet = f"Network (lengths in km) / {BARE}"
    in_miles, in_km = (read(sheet, **options) for options in options_offered(question(sheet)))
    assert (in_miles, in_km) == (read(BARE), read(METRIC))


@pytest.mark.parametrize("supply", ["Tons/day / a,25,400", "Supply / a,25,400 tons"])
def test_tons_beside_kilometres_could_be_either_ton(supply):
    sheet = f"Line,Length (km),{supply}"
    readings = (read(sheet, **options) for options in options_offered(question(sheet)))
    assert [network.lines[0].supply_tpd for network in readings] == pytest.approx(
        [400, 400 * TONNE]
    )


@pytest.mark.parametrize(
    ("title", "key", "meant"),
    [
        ("Metric units throughout", "length_miles", 25 * KM),
        ("Units: km/m/t", "length_miles", 25 * KM),
        ("Tonnage in thousands", "supply_tpd", 4000),
    ],
)
def test_the_advice_offers_the_unit_that_a_title_implies(title, key, meant):
    sheet = f"{title} / Line,Length,Supply / a,25,4"
    network = read(sheet, **options_offered(question(sheet))[-1])
    assert column(network, key) == [pytest.approx(meant)]
