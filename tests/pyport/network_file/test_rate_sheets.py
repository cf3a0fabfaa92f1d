"""Rates and sizes that stand beside a network, or in a file of their own."""

import pytest

from pyport import InputError, Rates
from pyport.network_file import load_rates
from tests.pyport.sheet_checks import book_of, options_offered, question, read, saved

LINES = [["Line", "Miles", "Rise", "Tons/day"], ["R1", 25, 0, 400]]
CSV = "Line,Miles,Rise,Tons/day / R1,25,0,400"
RATES = Rates(energy_per_kwh=0.09, pump_efficiency=0.7)


@pytest.mark.parametrize(
    "rows",
    [
        [["Rate", "Value"], ["energy_per_kwh", 0.09], ["E", 0.7]],
        [["R1", "$0.09"], ["E", "70%"]],
        [["Energy per kWh", 0.09, "from the utility"], ["Pump efficiency", 70, "%"]],
        [["Name", "Unit", "Value"], ["R1", "cents/kWh", 9], ["E", "fraction", 0.7]],
        [["Electricity ($/MWh)", "R1", 90], ["Pumps' efficiency (E)", 0.7]],
        [["Rate", "1967", "Value"], ["R1", 0.007, 0.09], ["E", 0.65, 0.7], ["Year", 1967, 2026]],
        [["Our prices"], [], ["energy_per_kwh", "pump_efficiency"], [0.09, 0.7]],
        [["R1 = 0.09"], ["pump_efficiency: 70%"], ["# R2", 9]],
    ],
    ids=str,
)
@pytest.mark.parametrize("title", ["Rates", "Sheet2"])
def test_a_sheet_of_rates_is_read(rows, title):
    network = read(saved(book_of(**{title: rows}, Lines=LINES)))
    assert network.rates == RATES
    assert "also gives energy_per_kwh and pump_efficiency" in network.notes[-1]


@pytest.mark.parametrize(
    "sheet",
    [
        f"R1,0.09 / pump_efficiency,70% / {CSV}",
        f"{CSV} / Rate,Value / R1,0.09 / E,0.7",
        f"{CSV} / energy_per_kwh,0.09 / E,0.7",
        "Line,Miles,Tons/day,energy_per_kwh,Pump efficiency (%) / R1,25,400,0.09,70",
    ],
)
def test_rates_in_the_networks_own_sheet_are_read(sheet):
    assert (read(sheet).rates, len(read(sheet).lines)) == (RATES, 1)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Rates": [["Diesel", 1.2]]},
        {"Sheet2": [["Electricity, $ per kWh", 0.09]]},
        {"Sheet2": [["energy_per_kwh", 0.09], ["pipe_per_inch", 60000]]},
        {"Rates": [["R1", 0.007, 0.09]]},
        {"Rates": [["R1", 0.09, "€/kWh"]]},
        {"Rates": [["R1", "about a dime"]]},
        {"Rates": [["R1", "=0.03*3"]]},
        {"Old_rates": [["R1", 0.007]], "New_rates": [["R1", 0.09]]},
    ],
    ids=str,
)
def test_a_rate_that_cannot_be_read_is_asked_about(sheets):
    book = saved(book_of(Lines=LINES, **sheets))
    assert read(book, **options_offered(question(book))[-1]).lines


def test_a_rate_cannot_differ_from_line_to_line():
    sheet = "Line,Miles,Tons/day,pipe_per_inch_mile / a,25,400,3000 / b,5,40,4000"
    assert "given twice" in question(sheet).cause


@pytest.mark.parametrize(
    ("columns", "first", "second", "words"),
    [("Sizes", "8", "10", "could hold the sizes on offer"), ("Rate,Value", "R2,9000", ",", "'R2'")],
)
def test_settings_beside_the_lines_are_asked_about(columns, first, second, words):
    sheet = f"Line,Miles,Rise,Tons/day,{columns} / a,25,0,400,{first} / b,5,0,40,{second}"
    assert words in question(sheet).cause


def test_another_sheet_of_figures_is_no_list_of_rates():
    crews = [["Crew", "Men", "Trucks", "Saws"], ["E", 4, 2, 1], ["F", 3, 1, 1]]
    assert read(saved(book_of(Lines=LINES, Crews=crews))).rates == Rates()


@pytest.mark.parametrize(
    "sheets",
    [
        {"Sizes": [["Diameter (mm)"], [152.4], [254]]},
        {"Sheet2": [["Pipe sizes"], [6], [10]]},
        {"Rates": [["sizes_inches", 6, 10]]},
        {"Rates": [["R1", 0.007], ["Sizes on offer", "6, 254 mm"]]},
    ],
    ids=str,
)
def test_sizes_are_read(sheets):
    assert read(saved(book_of(Lines=LINES, **sheets))).sizes_inches == (6, 10)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("rates.toml", 'energy_per_kwh = 0.09\nE = "70%"\nCDEV = 0.001\nnote = "2026"'),
        ("rates.toml", "sizes_inches = [6]\n[rates]\nR1 = 0.09\nE = 0.7\n[[line]]\nname = 1"),
        ("rates", "[rates]\nR1 = 0.09\nE = 0.7"),
        ("rates.txt", "# as for --rate\nR1=$0.09\nE=70%"),
        ("rates.csv", "rate,value,unit\nenergy_per_kwh,0.09,$/kWh\nE,0.7,fraction"),
        ("rates.csv", "Rate;Wert\r\nR1;0,09\r\nE;0,7".encode("utf-16")),
        ("rates.csv", "R1,E\n0.09,0.7"),
        ("rates.xlsx", saved(book_of(Sheet1=[["R1", 0.09], ["E", 0.7]]))),
        ("net.xlsx", saved(book_of(Lines=LINES, Rates=[["R1", 0.09], ["E", 0.7]]))),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_file_of_rates(tmp_path, name, content):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    assert load_rates(tmp_path / name) == RATES


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        (
            "r.toml",
            "R1 = 0.09\nenergy_per_kw = 1",
            "r.toml:2:1: error: unknown key 'energy_per_kw'",
        ),
        ("r.toml", "E = 0.7\n[rates]\npump_efficiency = 0.7", "3:1: error: .* given twice"),
        ("r.toml", "R1 = 0.09\nsizes_inches = [6]", "give them with --sizes"),
        ("r.toml", "E = 70%", "not valid TOML"),
        ("r.csv", "R1,0.09\nE,70", "r.csv:2:3: error: .* for 70 percent write 0.7"),
        ("r.csv", "R1,0.09\nDiesel,1.2", "r.csv:2:1: error: unknown rate 'Diesel'"),
        ("r.csv", "R1,0,09", "more than one figure"),
        ("r.csv", "name,length_miles,supply_tpd\na,1,1", "sets no rates"),
    ],
)
def test_a_fault_in_a_file_of_rates_is_placed(tmp_path, name, content, words):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=words):
        load_rates(tmp_path / name)
