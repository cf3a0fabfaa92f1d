import pytest

from pyport.supply import Area, load_areas
from tests.harness.chipline_command import chipline, chipline_json

HEADER = "name,timber_mcf,lumber_mbf_per_year\n"


@pytest.fixture
def sheet(tmp_path):
    def save(text):
        path = tmp_path / "areas.csv"
        path.write_text(text)
        return path

    return save


def test_the_thesis_areas_give_tables_iv_to_vi():
    supply = chipline_json("supply")
    assert [area["chips_tpd"] for area in supply["areas"]] == [643, 734, 717, 403]
    assert [area["mill_chips_tpd"] for area in supply["areas"]] == [294, 282, 244, 74]
    assert supply["total"]["chips_tpd"] == 2497  # the unrounded rows would add to 2,498
    assert supply["harvest_for_demand"] == pytest.approx(0.475, abs=5e-4)


def test_own_areas_and_factors(sheet):
    path = sheet(HEADER + "a,730000,\nb,,3650\n")
    factors = ["--growth", 0.1, "--harvest", 0.5, "--tons-per-mcf", 3, "--tons-per-mbf", 2]
    supply = chipline_json("supply", path, *factors, "--demand", 150)
    assert [(a["chips_tpd"], a["mill_chips_tpd"]) for a in supply["areas"]] == [(300, 0), (0, 20)]
    assert supply["harvest_for_demand"] == pytest.approx(0.25)


def test_a_half_rounds_up_as_on_paper(sheet):
    supply = chipline_json("supply", sheet(HEADER + "a,50,\n"), "--growth", 0.29)
    assert supply["total"]["growth_mcf_per_year"] == 15  # floats make it 14.499999999999998


def test_a_spreadsheets_own_spelling_gives_the_same(sheet):
    clean = chipline_json("supply", sheet(HEADER + "a,1218908.5,63\n"))
    saved = "\ufeffForests\r\nName;Timber (MCF);Lumber MBF per year\r\na;1.218.908,5;63\r\n"
    assert chipline_json("supply", sheet(saved)) == clean


def test_a_demand_that_cannot_be_met_is_said_so(sheet):
    assert "more than the forests can sustain" in chipline("supply", "--demand", 9000).stdout
    bare = chipline("supply", sheet(HEADER + "a,0,0\n"), "--demand", 5).stdout
    assert "no growth to harvest" in bare
    assert "the mills yield no chips" in bare


def test_a_name_is_shown_as_text(sheet):
    shown = chipline("supply", sheet(HEADER + "[bold]a\x1b[2J,5,5\n")).stdout
    assert "[bold]a\\x1b[2J" in shown


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,-5,1\n", "areas.csv:2:3: error: timber_mcf must be from 0"),
        ("a,5,1\na,5,1\n", "areas.csv:3:1: error: the name 'a' is used twice"),
        ("a,5,1\nTotal,9,1\n", "areas.csv:3:1: error: this looks like a row of totals"),
        ("a,,\n", "areas.csv:2: error: this area has neither"),
    ],
)
def test_a_bad_row_is_placed(sheet, rows, message):
    result = chipline("supply", sheet(HEADER + rows))
    assert result.exit_code == 1
    assert message in result.stderr


def test_a_percentage_is_not_taken_for_a_fraction():
    result = chipline("supply", "--harvest", 47.5)
    assert result.exit_code == 1
    assert "harvest must be from 0 to 1, not 47.5: for 47.5 percent write 0.475" in result.stderr


def test_a_sheet_as_typed_in_and_a_workbook_out(sheet, tmp_path):
    typed = (
        "Forest,Owner,Standing timber,Lumber production\n,,million cu ft,MMBF/yr\n"
        "Sandpoint,state,1391.354,61.3\nLibby,,763.409,n/a\nTotal,,2154.763,61.3\n"
    )
    supply = chipline_json("supply", sheet(typed), "--xlsx", tmp_path / "out.xlsx")
    rows = [(area["chips_tpd"], area["mill_chips_tpd"]) for area in supply["areas"]]
    assert rows == [(734, 282), (403, 0)]
    assert "'Owner'" in supply["notes"][0]
    assert "'Total' is passed over as a total" in supply["notes"][1]
    assert chipline_json("supply", tmp_path / "out.xlsx")["areas"] == supply["areas"]


def test_metric_in_and_out(sheet):
    supply = chipline_json("supply", sheet("Area,Timber (m³)\nLibby,21617336"), "--units", "metric")
    assert supply["total"]["chips_tonnes_per_day"] == pytest.approx(403 * 0.90718474)


def test_every_fault_comes_in_one_run(sheet):
    assert chipline("supply", sheet(HEADER + "a,-5,x\na,1,1\n")).stderr.count("error:") == 3


def test_a_last_area_that_is_the_sum_of_the_others_is_asked_about(sheet):
    result = chipline("supply", sheet(HEADER + "a,100,\nb,200,\nc,300,\n"))
    assert (result.exit_code, "move it between two other rows" in result.stderr) == (1, True)
    for rows in ("c,300,\na,100,\nb,200,", "a,100,\nb,200,\nc,301,", "a,100,1\nb,200,1\nc,300,1"):
        assert len(chipline_json("supply", sheet(HEADER + rows))["areas"]) == 3


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("Area,Timber,Sawn goods\na,500,20", "missing 'lumber_mbf_per_year'"),
        ("Area,Timber,Lumber,Private land (MCF)\na,500,20,70", "its unit suggests"),
        ("Area,Timber,Lumber,Chips bought (tons/day)\na,500,20,70", "its unit suggests"),
        ("Area,Timber,Lumber,Growth (%)\na,500,20,4", "could change the rates"),
        ("Area,Timber\na,500\nGrowth rate,0.04", "could change the rates"),
        ("Growth rate,4%\nArea,Timber\na,500", "could change the rates"),
        ("Area,Timber (m3),Lumber\na,500,20", "'Timber (m3)' is metric"),
        ("Timber in cubic metres.\nArea,Timber\na,500", "line 1 says"),
        ("Timber (million cubic feet)\nArea,Timber\na,500", "line 1 says"),
        ("Area,Timber\na,500\nb,2 MMCF", "other figures under 'Timber' do not say"),
    ],
)
def test_a_sheet_with_two_readings_is_asked_about(sheet, typed, words):
    result = chipline("supply", sheet(typed))
    assert (result.exit_code, words in result.stderr) == (1, True)


@pytest.mark.parametrize(
    "typed",
    [
        "Forest,Timber,Area (acres),Year,Distance to mill (km)\na,500,9000,2020,35",
        "Forest,Timber\nOld growth,200\nSecond growth,300",
        "Timber in thousands of cubic feet\nForest,Timber\na,500",
    ],
)
def test_other_columns_and_titles_change_nothing(sheet, typed):
    assert chipline_json("supply", sheet(typed))["total"]["timber_mcf"] == 500


def test_the_options_say_what_a_column_is(sheet):
    path = sheet("Wald,Vorrat,Jahr\na,500,2020")
    choices = "--column", "Wald=name", "--column", "Vorrat=timber_mcf", "--ignore", "Jahr"
    assert chipline_json("supply", path, *choices)["total"]["timber_mcf"] == 500
    file = load_areas(path, columns={"Wald": "name", "Vorrat": "timber_mcf"}, ignore="Jahr")
    assert file.areas == (Area("a", 500),)


@pytest.mark.parametrize("option", ["--csv", "--xlsx"])
@pytest.mark.parametrize("units", ["us", "metric"])
def test_saved_areas_read_back_to_the_same_chips(sheet, tmp_path, option, units):
    path = sheet(HEADER + "1-2,100000.4,7\nb,200000,8.5\nc,300000.4,15.5\nTotal,600000.8,31\n")
    saved = tmp_path / f"saved.{option[2:]}"
    first = chipline_json("supply", path, "--growth", 0.29, option, saved, "--units", units)
    again = chipline_json("supply", saved, "--units", units)
    assert (again["areas"], again["yields"]) == (first["areas"], first["yields"])
    assert chipline_json("supply", saved, "--growth", 0.13)["yields"]["growth"] == 0.13


@pytest.mark.parametrize(
    ("unit", "mcf"), [("CCF", 500), ("MMCF", 5e6), ("cu ft", 5), ("1000 m3", 5000 * 35.31467)]
)
def test_each_unit_of_timber(sheet, unit, mcf):
    (area,) = load_areas(sheet(f"Area,Timber ({unit})\na,5000")).areas
    assert area.timber_mcf == pytest.approx(mcf)
