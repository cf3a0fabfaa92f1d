import math

import pandas
import pytest

from pyport import InputError, Route, compare_modes, compare_sweep, optimize


def test_a_name_from_table_xii_brings_its_routes_and_a_design_does_not():
    by_name = compare_modes("Table-X", rounded=True)
    assert [mode.cost_per_day for mode in by_name.modes] == [4066, 5234, 5650]
    by_design = compare_modes(optimize("table-x"))
    assert by_design.rail.ton_miles_per_day == by_design.truck.ton_miles_per_day


def test_a_notebook_shows_which_land_rates_are_of_1967():
    shown = repr(compare_modes("table-ix", truck_rate=0.2))
    assert "$0.031 (1967) by rail and $0.2 by truck" in shown


def test_rows_add_up_to_each_modes_total():
    frame = pandas.DataFrame(compare_modes("table-xi", rounded=True).rows())
    totals = frame.groupby("mode").cost_per_day.sum().to_dict()
    assert totals == {"rail": 6729, "truck": 9429, "pipeline": 9110}


@pytest.mark.parametrize("route", [Route("r", 0, 403), Route("r", 90, -1), Route("r", math.nan, 9)])
def test_a_bad_route_is_named(route):
    with pytest.raises(InputError, match="of route 'r' must be a number above zero"):
        compare_modes("table-ix", truck_routes=[route])


def test_later_prices_against_a_rate_of_1967_get_no_verdict():
    modern = optimize("table-x", rates={"R2": 60_000})
    comparison = compare_modes(modern, rail_rate=0.2)
    assert comparison.cheapest is None
    assert "is cheapest" not in repr(comparison)
    assert "Give truck_rate in the same dollars" in repr(comparison)
    assert compare_modes(modern, rail_rate=0.031, truck_rate=0.053).cheapest.name == "rail"


def test_a_sweep_in_mixed_dollars_is_refused_unless_it_is_what_mixes_them():
    modern = {"R2": 60_000}
    with pytest.raises(InputError, match="no mode is named as cheapest") as refusal:
        compare_sweep("table-ix", "rail_rate", [0.1, 0.9], rates=modern)
    assert refusal.value.fix == "give truck_rate in the same dollars as the pipeline"
    assert compare_sweep("table-ix", "rail_rate", [0.1, 0.9], rates=modern, truck_rate=1).crossings
    of_pipe = compare_sweep("table-ix", "R2", [2585, 60_000])
    assert [point.comparison.cheapest.name for point in of_pipe.points] == ["truck", "truck"]


def test_rates_are_taken_with_a_name_and_refused_with_a_design():
    design = optimize("table-ix", rates={"R7": 9000})
    assert compare_modes("table-ix", rates={"R7": 9000}).pipeline == compare_modes(design).pipeline
    with pytest.raises(InputError, match="already priced"):
        compare_modes(design, rates={"R7": 7000})


def test_routes_that_leave_out_a_source_are_refused():
    with pytest.raises(InputError, match=r"rail routes carry 403 short tons .* delivers 1,137"):
        compare_modes("table-x", rail_routes=[Route("from Libby", 171, 403)])
