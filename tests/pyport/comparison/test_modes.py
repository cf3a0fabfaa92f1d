import math

import pandas
import pytest

from pyport import InputError, Route, compare_modes, optimize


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
