import pytest
from scipy.optimize import brentq

from bench.brute_force import BruteForce
from pyport import InputError, Line, Network, compare_modes, compare_sweep
from tests.pyport.samples import single_line


def test_the_break_even_length_is_where_brute_force_puts_it():
    swept = compare_sweep(single_line(), "length_miles", [200, 10])
    (crossing,) = swept.crossings
    miles = brentq(lambda at: BruteForce(single_line(miles=at)).least_cost() - 0.053, 10, 200)
    assert (crossing.cheaper_below, crossing.cheaper_above) == ("truck", "pipeline")
    assert crossing.value == pytest.approx(miles, rel=1e-5)
    assert crossing.cost_per_day == pytest.approx(0.053 * 1000 * miles, rel=1e-5)
    assert swept.findings()[1] == "Rail is cheaper than pipeline at every one of these values."


def test_a_swept_rail_rate_crosses_at_its_break_even_rate():
    comparison = compare_modes("table-xi")
    first, second = compare_sweep("table-xi", "rail_rate", [0.02, 0.06]).crossings
    assert first.value == pytest.approx(comparison.break_even_rate(comparison.rail))
    assert (first.cheaper_above, second.cheaper_above) == ("pipeline", "truck")


def test_the_thesiss_railway_grows_with_the_whole_network_but_not_with_one_line():
    def rail_costs(quantity):
        points = compare_sweep("table-ix", quantity, [90.6, 181.2]).points
        return [round(point.comparison.rail.cost_per_day) for point in points]

    assert rail_costs("length_miles") == [2136, 4273]
    assert rail_costs("DCBA.length_miles") == [2136, 2136]


def test_a_supply_with_its_own_distance_can_be_swept_down_to_nothing():
    upper = Line(name="a", to="b", length_miles=10, supply_tpd=500)
    network = Network([upper, Line(name="b", length_miles=20, supply_tpd=100)])
    swept = compare_sweep(network, "b.supply_tpd", [0, 100], truck_miles={"b": 50})
    costs = [row["truck_cost_per_day"] for row in swept.rows()]
    assert costs == pytest.approx([0.053 * 15_000, 0.053 * 20_000])
    with pytest.raises(InputError, match="no chips start on a line named 'c'"):
        compare_sweep(network, "b.supply_tpd", [0, 100], truck_miles={"c": 50})
