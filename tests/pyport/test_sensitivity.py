from dataclasses import replace

import pandas
import pytest
from scipy.optimize import brentq

from bench.brute_force import BruteForce
from pyport import InputError, Line, Network, draw_sweep, load_network, optimize, sweep
from pyport.sensitivity import varying


def test_every_change_between_two_values_is_found_where_brute_force_puts_it():
    network = load_network("table-i")
    changes = sweep(network, "supply_tpd", [2000, 100]).changes
    assert [(change.from_inches, change.to_inches) for change in changes] == [
        (4, 6),
        (6, 8),
        (8, 10),
        (10, 12),
    ]
    for change in changes:

        def difference(tons, change=change):
            solver = BruteForce(
                replace(network, lines=[replace(network.lines[0], supply_tpd=tons)])
            )
            return solver.least_cost_of([change.from_inches]) - solver.least_cost_of(
                [change.to_inches]
            )

        assert change.value == pytest.approx(brentq(difference, 100, 2000, xtol=1e-3), rel=1e-4)


@pytest.mark.parametrize(
    ("quantity", "values"),
    [
        ("pipe_per_inch_mile", [0, 20_000]),
        ("max_concentration", [0.2, 0.4]),
        ("3.supply_tpd", [0, 900]),
    ],
)
def test_sizes_differ_on_the_two_sides_of_a_change(quantity, values):
    network = load_network("table-ii")
    changes = sweep(network, quantity, values).changes
    assert changes
    vary = varying(network, quantity)
    for change in changes:
        below, above = (optimize(vary(change.value * factor)) for factor in (0.999, 1.001))
        index = int(change.line) - 1
        assert below.diameter_inches[index] == change.from_inches
        assert above.diameter_inches[index] == change.to_inches


def test_total_supply_keeps_the_sources_in_proportion():
    doubled = varying(load_network("table-ii"), "supply_tpd")(3000)
    assert doubled.throughput_tpd == pytest.approx((1000, 2000, 3000))


def test_unknown_quantity_and_impossible_value():
    network = load_network("table-x")
    with pytest.raises(InputError, match=r"did you mean 'EB\.supply_tpd'"):
        sweep(network, "EB.supply", [1])
    with pytest.raises(InputError, match="carries nothing"):
        sweep(network, "EB.supply_tpd", [0, 100])


def test_figure_has_a_band_for_each_size_held():
    figure = draw_sweep(sweep(load_network("table-i"), "supply_tpd", [700, 1200]))
    assert [text.get_text() for text in figure.axes[1].texts] == ["8", "10"]


@pytest.mark.parametrize("in_two_parts", [False, True])
def test_identical_branches_change_size_once_each_and_in_order(in_two_parts):
    lines = [Line(name="trunk", length_miles=20, diameter_inches=8)]
    for name in "abcd":
        outlet = name.upper() if in_two_parts else "trunk"
        lines.append(Line(name=name, to=outlet, length_miles=50, supply_tpd=100))
        if in_two_parts:
            lines.append(Line(name=outlet, to="trunk", length_miles=1, diameter_inches=6))
    done = []
    changes = sweep(Network(lines), "supply_tpd", [700, 1000], progress=done.append).changes
    assert [(change.line, change.to_inches) for change in changes] == [(name, 6) for name in "abcd"]
    assert done == sorted(done)
    assert 0.5 < done[-1] < 1


def test_a_length_varies_alone_or_with_all_the_others():
    network = load_network("table-ii")
    for quantity, lengths in (("length_miles", [20, 10, 10]), ("2.length_miles", [100, 40, 50])):
        assert [line.length_miles for line in varying(network, quantity)(40).lines] == lengths


def test_a_sweep_of_length_passes_through_table_i():
    swept = sweep("table-i", "length_miles", [100, 50])
    assert swept.unit == "miles"
    assert swept.points[0].design.cost_per_ton_mile == pytest.approx(0.05356, abs=1e-5)
    assert swept.points[1].design.network.lines[0].length_miles == 100


def test_rows_are_flat_and_rates_take_the_thesiss_names():
    swept = sweep("table-x", "R7", [7100, 9000], rates={"E": "65%"})
    frame = pandas.DataFrame(swept.rows())
    assert set(map(str, frame.dtypes)) == {"float64"}
    assert frame["station_wages_per_year"].tolist() == [7100, 9000]
    assert frame["BA.diameter_inches"][0] == 10
    assert frame["cost_per_ton_mile"][0] == pytest.approx(0.05707, abs=2e-5)  # Table X
