import math

import pytest

from pyport import InputError, Line, Network, Rates


def line(name, to=None, **values):
    return Line(**{"name": name, "to": to, "length_miles": 10, "supply_tpd": 100, **values})


def test_throughput_adds_at_junctions_whatever_the_order_of_lines():
    network = Network(
        (
            line("trunk", supply_tpd=5),
            line("a", "link"),
            line("link", "trunk", supply_tpd=0),
            line("b", "trunk", supply_tpd=30),
            line("c", "trunk", supply_tpd=2),
        )
    )
    assert network.throughput_tpd == (137, 100, 100, 30, 2)
    assert network.sources == (0, 1, 3, 4)
    assert network.feeders == ((2, 3, 4), (), (1,), (), ())


def test_a_chain_far_deeper_than_the_recursion_limit():
    chain = [line(str(number), str(number + 1), supply_tpd=1) for number in range(5000)]
    network = Network((*chain, line("5000", supply_tpd=0)))
    assert network.upstream_first == tuple(range(5001))
    assert network.throughput_tpd[-1] == 5000


@pytest.mark.parametrize(
    ("lines", "words", "field", "index"),
    [
        ([line("a"), line("a")], "the name 'a' is used twice", "name", 1),
        ([line("a", "trunc"), line("trunk")], "did you mean 'trunk'?", "to", 0),
        ([line("a", "a")], "loop, with no way to the plant: 'a' -> 'a'", "to", 0),
        ([line("x", "a"), line("a", "b"), line("b", "a")], "'a' -> 'b' -> 'a'", "to", 2),
        ([line("a"), line("b", "a", supply_tpd=0)], "'b' carries nothing", "supply_tpd", 1),
        ([line("a", length_miles=-3)], "more than zero, not -3", "length_miles", 0),
        ([line("a", rise_feet=math.inf)], "finite", "rise_feet", 0),
        ([line("a", supply_tpd=10**400)], "too large", "supply_tpd", 0),
        ([line("a", diameter_inches="8")], "must be a number", "diameter_inches", 0),
        ([], "no lines", "lines", None),
    ],
)
def test_a_bad_network_names_the_line_and_the_field(lines, words, field, index):
    with pytest.raises(InputError) as refusal:
        Network(lines)
    assert words in str(refusal.value)
    assert (refusal.value.field, refusal.value.index) == (field, index)


def test_a_percentage_for_a_fraction_is_explained():
    with pytest.raises(InputError, match=r"for 65 percent write 0\.65"):
        Rates(pump_efficiency=65)


def test_a_price_may_be_zero_but_a_divisor_may_not():
    assert Rates(energy_per_kwh=0).energy_per_kwh == 0
    with pytest.raises(InputError, match="station_head_feet must be more than zero"):
        Rates(station_head_feet=0)


def test_a_placed_error_shows_the_line_without_its_control_characters():
    error = InputError("bad").at("net.toml", 3, 4, "a\t\x1b[2J")
    assert str(error) == "net.toml:3:4: error: bad\na ?[2J\n   ^"


def test_moisture_may_pass_one_but_is_no_percentage():
    assert Rates(moisture_content=2.5).moisture_content == 2.5
    with pytest.raises(InputError, match=r"for 180 percent write 1\.8"):
        Rates(moisture_content=180)
