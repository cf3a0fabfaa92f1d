import csv
import io

import pytest

from tests.harness.chipline_command import chipline, chipline_json

OWN = """\
name,to,length_miles,supply_tpd
north,trunk,10.1,400
south,trunk,20.2,600
trunk,,30.3,
"""


@pytest.fixture
def own(tmp_path):
    path = tmp_path / "own.csv"
    path.write_text(OWN)
    return path


def daily_costs(network):
    return [network[mode]["cost_per_day"] for mode in ("rail", "truck", "pipeline")]


def miles(mode):
    return {route["name"]: route["miles"] for route in mode["routes"]}


def test_table_xii_with_its_misprint_mended():
    networks = chipline_json("compare")["networks"]
    assert list(map(daily_costs, networks)) == [
        [2136, 1935, 2556],
        [4066, 5234, 5650],
        [6729, 9429, 9110],
    ]
    assert [network["cheapest"] for network in networks] == ["truck", "rail", "rail"]


def test_unrounded_rates_move_the_pipelines_totals():
    networks = chipline_json("compare", "--unrounded")["networks"]
    assert [round(daily_costs(network)[2]) for network in networks] == [2557, 5637, 9124]


def test_own_network_has_rail_and_trucks_follow_the_pipeline(own):
    (network,) = chipline_json("compare", own, "--truck-rate", 0.1)["networks"]
    assert miles(network["rail"]) == miles(network["truck"]) == {"north": 40.4, "south": 50.5}
    assert network["truck"]["cost_per_day"] == pytest.approx(0.1 * (400 * 40.4 + 600 * 50.5))
    assert not network["rounded"]


def test_own_distance_replaces_only_its_source_and_mode(own):
    (network,) = chipline_json("compare", own, "--rail-miles", "north=200")["networks"]
    assert miles(network["rail"]) == {"north": 200, "south": 50.5}
    assert miles(network["truck"]) == {"north": 40.4, "south": 50.5}


def test_the_thesis_railway_serves_the_sources_not_given():
    (network,) = chipline_json("compare", "table-xi", "--rail-miles", "DC=171")["networks"]
    assert network["rail"]["cost_per_day"] == pytest.approx(6729, abs=1)


@pytest.mark.parametrize("mode", ["rail", "truck"])
def test_at_its_break_even_rate_a_mode_costs_what_the_pipeline_does(own, mode):
    words = ("compare", own, f"--{mode}-miles", "south=80")
    rate = chipline_json(*words)["networks"][0][mode]["break_even_rate"]
    (network,) = chipline_json(*words, f"--{mode}-rate", rate)["networks"]
    assert network[mode]["cost_per_day"] == pytest.approx(network["pipeline"]["cost_per_day"])


def test_the_pipeline_breaks_even_against_the_cheaper_mode():
    (network,) = chipline_json("compare", "table-ix")["networks"]
    assert network["pipeline"]["break_even_rate"] == pytest.approx(0.053, abs=1e-5)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["--rail-rate", "nan"], 1, "the rail rate must be a number above zero"),
        (["--truck-rate", "-1"], 1, "the truck rate must be a number above zero"),
        (["table-x", "--rail-miles", "BA=5"], 1, "no chips start on a line named 'BA'"),
        (["table-x", "--truck-miles", "EB=0"], 1, "the distance from 'EB' must be"),
        (["table-x", "--rail-miles", "51"], 2, "should be like north=51.2"),
        (["table-x", "--rail-miles", "EB=5", "--rail-miles", "EB=6"], 2, "given twice"),
        (["--rail-miles", "EB=5"], 2, "exactly one NETWORK"),
        (["--sweep", "R1=1:2"], 2, "--sweep needs exactly one NETWORK"),
        (["table-x", "--sweep", "rail_rat=1:2"], 2, "did you mean 'rail_rate'?"),
        (["table-x", "--sweep", "length_miles=0:9"], 2, "must be more than zero"),
        (["table-x", "--sweep", "R1=1:2", "--rate", "R1=1"], 2, "both set by --rate"),
        (["table-x", "--sweep", "rail_rate=1:2", "--rail-rate", "1"], 2, "both set by --rail-rate"),
        (["table-x", "--sweep", "R1=1:2", "--rounded"], 2, "never rounded"),
        (["table-x", "--json", "--csv", "-"], 2, "would both print"),
    ],
)
def test_a_bad_figure_is_named(words, status, message):
    result = chipline("compare", *words)
    assert (result.exit_code, result.stdout) == (status, "")
    assert message in result.stderr


def test_each_break_even_rate_says_what_it_breaks_even_with():
    shown = chipline("compare", "table-xi").stdout
    assert "6,729  costs the same as pipeline at $0.0420 a ton-mile" in shown
    assert "9,110  costs the same as rail at $0.0378 a ton-mile" in shown
    assert max(map(len, shown.splitlines())) <= 80


def test_rounding_as_in_table_xii_never_decides_the_verdict():
    # Unrounded, the pipeline costs $9,124 a day; rounded, $9,110. These trucks cost $9,118.
    words = ("compare", "table-xi", "--rail-rate", 0.06, "--truck-rate", 0.05125)
    (default,) = chipline_json(*words)["networks"]
    (rounded,) = chipline_json(*words, "--rounded")["networks"]
    assert (default["cheapest"], rounded["cheapest"]) == ("truck", "pipeline")


def test_modern_pipe_against_the_land_rates_of_1967_gets_no_verdict(own):
    words = ("compare", own, "--rate", "R2=5200")  # That is just over twice the price of 1967.
    assert "is cheapest, at" in chipline("compare", own, "--rate", "R2=5100").stdout
    assert "is cheapest, at" not in chipline(*words).stdout
    assert chipline_json(*words, "--rail-rate", 0.2)["networks"][0]["cheapest"] is None
    given = chipline_json(*words, "--rail-rate", 0.031, "--truck-rate", 0.053)
    assert given["networks"][0]["cheapest"] == "rail"
    swept = chipline(*words, "--sweep", "supply_tpd=500:900")
    assert swept.exit_code == 1
    assert "give --rail-rate and --truck-rate in the same dollars" in swept.stderr


def test_the_csv_has_table_xiis_rows(tmp_path):
    result = chipline("compare", "--csv", "-", "--plot", tmp_path / "bars.svg")
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert len(rows) == 21
    assert [rows[1][key] for key in ("network", "mode", "route", "cost_per_day")] == [
        *("table-ix", "truck", "DCBA", "1935")
    ]
    assert "9,110" in (tmp_path / "bars.svg").read_text()


def test_a_sweep_in_every_form(tmp_path):
    words = ("compare", "table-ix", "--sweep", "supply_tpd=403:1403:3")
    files = ("--csv", tmp_path / "out.csv", "--plot", tmp_path / "out.svg")
    report = chipline_json(*words, *files)
    first = report["points"][0]
    assert [round(first[f"{mode}_cost_per_day"]) for mode in ("rail", "truck")] == [2136, 1935]
    assert [(each["cheaper_below"], each["cheaper_above"]) for each in report["crossings"]] == [
        ("rail", "pipeline"),
        ("truck", "pipeline"),
    ]
    rows = csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text()))
    assert [row["cheapest"] for row in rows] == ["truck", "pipeline", "pipeline"]
    tons = f"{report['crossings'][1]['value']:.1f}"
    assert tons in (tmp_path / "out.svg").read_text()
    assert f"cheaper than truck as supply_tpd rises past {tons}." in chipline(*words).stdout


def test_given_miles_stay_fixed_while_a_length_is_swept(own):
    given = ("--rail-miles", "north=60", "--rail-miles", "south=70")
    report = chipline_json("compare", own, *given, "--sweep", "trunk.length_miles=10:20:2")
    rail, truck = ([p[f"{m}_cost_per_day"] for p in report["points"]] for m in ("rail", "truck"))
    assert rail == pytest.approx([0.031 * (400 * 60 + 600 * 70)] * 2)
    assert truck[1] - truck[0] == pytest.approx(0.053 * 1000 * 10)
    assert any("rail stay fixed" in sentence for sentence in report["basis"])


def test_no_output_takes_the_place_of_any_network(own):
    result = chipline("compare", "table-x", own, "--csv", own)
    assert (result.exit_code, own.read_text()) == (1, OWN)


def test_a_column_is_named_for_one_of_several_networks_and_places_are_shown(tmp_path):
    path = tmp_path / "head.csv"
    path.write_text("name,from,to,length_miles,supply_tpd,Head (ft)\n1,Libby,Mill,90.6,403,365\n")
    options = ("--column", "Head (ft)=rise_feet", "--rate", "R7=7100", "--rate", "HSA=1000")
    own, thesis = chipline_json("compare", path, "table-ix", "--unrounded", *options)["networks"]
    assert own["pipeline"]["cost_per_day"] == thesis["pipeline"]["cost_per_day"]
    assert "1 from Libby" in chipline("compare", path, *options).stdout
