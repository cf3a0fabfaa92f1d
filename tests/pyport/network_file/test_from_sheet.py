import re

import pytest

from pyport import InputError, Line, Network, parse_network

HEADER = "name,to,length_miles,rise_feet,supply_tpd,diameter_inches\n"
CLEAN = HEADER + "Café,trunk,15.7,-95,1403,\ntrunk,,40,260,,8\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
NETWORK = Network(
    (
        Line(name="Café", to="trunk", length_miles=15.7, rise_feet=-95, supply_tpd=1403),
        Line(name="trunk", length_miles=40, rise_feet=260, diameter_inches=8),
    )
)
AS_SAVED = {
    "clean": CLEAN,
    "semicolons and decimal commas": EUROPEAN,
    "points in thousands": EUROPEAN.replace("1403", "1.403"),
    "spaces in thousands": EUROPEAN.replace("1403", "1\u202f403"),
    "commas in thousands": CLEAN.replace("1403", '"1,403"'),
    "quoted decimal commas": CLEAN.replace("15.7", '"15,7"'),
    "tabs in UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "capitals": CLEAN.replace(HEADER, HEADER.upper()),
    "headings in words": CLEAN.replace("length_miles", "Length (miles)"),
    "capitalised to": CLEAN.replace(",trunk,", ",Trunk,"),
    "separate accent": CLEAN.replace("é", "e\u0301"),
    "empty rows": CLEAN.replace("\n", "\n,,,,,\n\n"),
    "empty columns": "".join(f",{row},,\n" for row in CLEAN.splitlines()),
    "title": "Pipelines to the mill, by name;;;;;\nName;A. Engineer\n;;;;;\n" + EUROPEAN,
    "sep line": "sep=;\n" + EUROPEAN,
    "padding": CLEAN.replace(",", " , "),
    "a spare comma on every row": HEADER + CLEAN.removeprefix(HEADER).replace("\n", ",\n"),
    "a far cell on one row": CLEAN.replace(",8\n", ",8" + "," * 50_000 + "\n").replace(",", ";"),
    "short rows": CLEAN.replace("1403,", "1403"),
    "typeset minus": CLEAN.replace("-95", "\u221295"),
    "accountant's minus": CLEAN.replace("-95", "(95)"),
    "remarks": CLEAN.replace("inches", "inches,Notes,#owner").replace(",8", ",8,old,us") + "# end",
    "row numbers": "".join(f"{n or ''},{row}\n" for n, row in enumerate(CLEAN.splitlines())),
    "units in the cells": CLEAN.replace("15.7", "15.7 mi").replace("260,,8", "260',,8 in."),
    "units in a row beneath": CLEAN.replace(
        HEADER, "Pipe,Into,Length,Rise,Supply,Size\n,,(mi),ft,TPD,in\n"
    ),
    "words for none": CLEAN.replace("trunk,,40,260,,", "trunk,n/a,40,260,\u2013,").replace(
        "1403,", "1403,new"
    ),
    "the plant by name": CLEAN.replace("trunk,,", "trunk,The mill,"),
    "throughput": CLEAN.replace("supply_tpd", "Throughput").replace("260,", "260,1403"),
    "a footnote": CLEAN + "\nSource: our own survey\n",
    "a footnote with a year": CLEAN + "2024 survey by the county\n",
    "padded with NULs": CLEAN.encode("cp1252") + bytes(90),
    "UTF-16 with no mark": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "a total in German": CLEAN + "Summe,-,55.7,165,1403,\n",
    "a total of supply alone": CLEAN + "TOTAL:,,,,1403,\n",
    "a total on top": CLEAN.replace(HEADER, HEADER + "Total,,55.7,,1403,\n"),
    "the ends' elevations": "From,To,Miles,Start elev (ft),End elev (ft),Tons/day,D\n"
    + "Café,trunk,15.7,2095,2000,1403,\ntrunk,,40,2000,2260,,8",
    "a fall": CLEAN.replace("rise_feet", "Drop (ft)").replace("-95", "95").replace("260", "-260"),
    "totals": CLEAN + "Total,,55.7,165,1403,\n",
}


@pytest.mark.parametrize("saved", AS_SAVED.values(), ids=AS_SAVED)
@pytest.mark.parametrize("path", ["net.csv", "<stdin>"])
def test_sheet_as_saved_gives_the_clean_result(saved, path):
    assert parse_network(saved, path) == NETWORK


def test_three_decimals_are_decimals_in_a_file_parted_by_commas():
    assert parse_network(HEADER + "a,,1.234,0,100,").lines[0].length_miles == 1.234


@pytest.mark.parametrize(
    ("content", "place", "cause"),
    [
        (CLEAN.replace("trunk,,", "trunk,Café,"), (3, 7), "there is a loop"),
        (CLEAN.replace(",trunk,", ",trunc,"), (2, 6), "did you mean 'trunk'?"),
        ("Title\n\n" + CLEAN.replace("Café", "trunk"), (5, 1), "used twice"),
        (CLEAN.replace("1403", ""), (2, 21), "carries nothing"),
        (CLEAN.replace("rise_feet", "rsie_ft"), (1, 22), "did you mean 'rise_feet'?"),
        (CLEAN.replace("rise_feet", "Elevation (ft)"), (1, 22), "is not read"),
        (CLEAN.replace("rise_feet", "TO"), (1, 22), "there are two to columns"),
        ("name,supply_tpd\na,5\n", (1, None), "the header has no length_miles column"),
        (CLEAN.replace("15.7", "inf"), (2, 12), "must be a finite number"),
        (CLEAN.replace("15.7", "1e999"), (2, 12), "must be a finite number"),
        (CLEAN.replace("15.7", "-1"), (2, 12), "must be more than zero"),
        (CLEAN.replace("15.7", "15.7 tons"), (2, 12), "a unit that fits"),
        (CLEAN.replace("15.7", "1_5"), (2, 12), "must be a number"),
        (CLEAN.replace("15.7", ""), (2, 12), "this line has no length_miles"),
        (CLEAN.replace("Café", '"a,""b"').replace("-95", "x"), (2, 20), "must be a number"),
        (CLEAN.replace("1403", "1,403"), (2, None), "holds a comma must be in quotes"),
        (HEADER + "a,b,15,7,95,403,\nb,,40,4,260,,\n", (2, None), "comma must be in quotes"),
        (HEADER + "a,,15.7,0,1,403,\n", (2, None), "comma must be in quotes"),
        (CLEAN.replace("length_miles", "Length (furlongs)"), (1, 9), "is no unit"),
        (CLEAN.replace(",8", ",8,5"), (3, 18), "in a column with no heading"),
        (HEADER + 'a,,1.5,"2,5","1,500",', (2, 14), "could mean 1.5 or 1500"),
        (CLEAN.replace("supply_tpd", "Supply (green tons/day)"), (1, 32), "oven-dry"),
        (CLEAN.replace("supply_tpd", "Suply (t/d)"), (1, 32), "did you mean 'supply_tpd'"),
        (CLEAN.replace("diameter_inches", "Lenght"), (1, 43), "did you mean 'length_miles'"),
        (CLEAN + "spur,,,,,", (4, 7), "this line has no length_miles"),
        ("name,to,miles,throughput\na,b,1,400\nb,,1,300", (3, 6), "that feed it bring 400"),
        (CLEAN.replace("Café", '"Café'), (2, None), "never closed"),
        (CLEAN.replace("Café", "x" * 200_000), (2, None), "a cell is too long"),
        (CLEAN + "Total,,9,9,9,\n", (4, 1), "looks like a row of totals"),
        (CLEAN + "x," * 300, (4, None), "too many columns"),
        (HEADER, (1, None), "there are no lines"),
        ("a,b\n1,2\n", (1, None), "no header row"),
        (HEADER + "a,,1,1,1,\n" * 10_001, (10_002, None), "the limit is 10,000"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_fault_names_its_place_and_cause(content, place, cause):
    with pytest.raises(InputError) as caught:
        parse_network(content, "net.csv")
    error = caught.value
    assert (error.path, (error.line, error.column)) == ("net.csv", place)
    assert cause in error.cause


def first_line(text):
    return parse_network(text, "net.csv").lines[0]


@pytest.mark.parametrize(
    ("heading", "cell", "key", "value"),
    [
        ("Elevation change", "100", "rise_feet", 100),
        ("Δ elevation [m]", "30.48", "rise_feet", 100),
        ("Rise (ft, + is uphill)", "100", "rise_feet", 100),
        ("Net rise in metres", "30.48", "rise_feet", 100),
        ("ZT", "30.48 m", "rise_feet", 100),
        ("Pipe diameter, mm", "254", "diameter_inches", 10),
        ("Existing (in)", "10", "diameter_inches", 10),
        ("Diameter (if existing)", "10", "diameter_inches", 10),
        ("Existing pipe", '"10"""', "diameter_inches", 10),
        ("Chip supply (oven-dry short tons per day)", "400", "supply_tpd", 400),
        ("Supply (t/d)", "400", "supply_tpd", 400),
        ("Annual supply (BDT)", "36500", "supply_tpd", 100),
        ("Supply (tons/yr)", "36500 tons", "supply_tpd", 100),
        ("supply_tph", "10", "supply_tpd", 240),
        ("Tonnes per day", "907.18474", "supply_tpd", 1000),
        ("Supply ODMT/d", "907.18474", "supply_tpd", 1000),
    ],
)
def test_a_heading_as_people_word_it(heading, cell, key, value):
    supply = ("", "") if key == "supply_tpd" else (";Supply", ";5")
    line = first_line(f"Segment;Miles;{heading}{supply[0]}\na;10;{cell}{supply[1]}")
    assert getattr(line, key) == pytest.approx(value)


@pytest.mark.parametrize(
    "heading",
    [
        "Supplier",
        "Flow (gpm)",
        "Share of supply",
        "Risk",
        "Cost ($/ton)",
        "ID",
        "Year built",
        "County",
        "Crew size",
    ],
)
def test_another_column_is_passed_over_with_a_note(heading):
    network = parse_network(CLEAN.replace("inches", f"inches,{heading}").replace(",8", ",8,7"))
    assert network == NETWORK
    (note,) = network.notes
    assert f"passed over: {heading!r}" in note


def test_a_line_may_have_a_name_that_could_mean_something_else():
    network = parse_network(HEADER + "a,Mill,1,0,5,\nmill,-,2,0,,\n-,NA,4,0,,\nNA,,8,0,,")
    assert network.downstream == (1, 2, 3, None)


def test_subtotals_are_passed_over():
    group = "{0}1,,10,,100,\n{0}2,,20,,200,\n{0} subtotal,,30,,300,\n"
    network = parse_network(HEADER + group.format("N") + group.format("S") + "All,,60,,600,")
    assert [line.name for line in network.lines] == ["N1", "N2", "S1", "S2"]


def test_a_supply_that_looks_like_a_throughput_is_warned_of():
    (note,) = parse_network(HEADER + "a,c,1,,403,\nb,c,1,,734,\nc,,1,,1137,").notes
    assert "call them throughput_tpd" in note


def test_a_code_page_that_may_be_wrong_is_warned_of():
    (note,) = parse_network(CLEAN.replace("Café", "Łódź").encode("cp1250")).notes
    assert ":2: warning: the file is not in UTF-8" in note
    assert not parse_network(CLEAN.encode()).notes


def test_every_fault_comes_in_one_run():
    rows = "a,trunc,x,0,5,\nb,,-1,0,5,\nb,,1,0,5,\ntrunk,,1,0,,\np,q,1,0,5,\nq,,1,0,5,y\n"
    with pytest.raises(InputError) as caught:
        parse_network(HEADER.replace("rise_feet", "rize_feet") + rows, "net.csv")
    places = re.findall(r"net.csv:(\d+:\d+): error", str(caught.value))
    assert places == ["1:22", "2:3", "2:9", "3:4", "4:1", "7:10"]


def test_a_throughput_is_taken_for_the_sum_of_its_feeders_only_within_rounding():
    rows = "name,to,miles,throughput\na,b,1,4000\nb,,1,{}"
    assert [parse_network(rows.format(t)).lines[1].supply_tpd for t in (4001, 4002)] == [0, 2]
