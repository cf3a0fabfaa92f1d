import math

import pytest

from pyport import InputError, Route, compare_modes, load_network, optimize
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


def test_table_xii_with_its_slip_mended():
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
    ],
)
def test_a_bad_figure_is_named(words, status, message):
    result = chipline("compare", *words)
    assert (result.exit_code, result.stdout) == (status, "")
    assert message in result.stderr


@pytest.mark.parametrize("route", [Route("r", 0, 403), Route("r", 90, -1), Route("r", math.nan, 9)])
def test_a_bad_route_from_python_is_named(route):
    with pytest.raises(InputError, match="of route 'r' must be a number above zero"):
        compare_modes(optimize(load_network("table-ix")), truck_routes=[route])
