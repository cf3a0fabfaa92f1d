import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import minimize

from pyport import Duty, InputError, Line, Network, Rates, price, search_1967, woodchip_head_loss
from pyport.search import bracket, count_combinations, try_combinations
from tests.pyport.samples import THESIS_RATES, single_line, trees

TABLE_II = Network(
    (
        Line(name="1", to="3", length_miles=100, supply_tpd=500),
        Line(name="2", to="3", length_miles=50, supply_tpd=1000),
        Line(name="3", length_miles=50),
    ),
    THESIS_RATES,
)


@pytest.mark.parametrize(
    ("slopes", "sizes"),
    [
        ((-1, 1, 1, 1), (6, 4, 8)),
        ((-1, -1, -1, 1), (10, 8)),
        ((1, 1, 1, 1), (4, 4, 4)),
        ((-1, -1, -1, -1), (10, 10, 10)),
        ((-1, 0, 1, 1), (6, 6, 6)),
    ],
)
def test_the_sizes_tried(slopes, sizes):
    assert bracket((4, 6, 8, 10), slopes) == sizes


def test_table_i():
    search = search_1967(single_line())
    assert [trial.diameter_inches for trial in search.trials] == [(10,), (8,)]
    assert search.best.concentration == pytest.approx([0.279115], abs=5e-6)
    assert search.best.cost_per_ton_mile == pytest.approx(0.053565, abs=5e-6)
    assert (search.collapsed, search.stopped, search.notes) == (False, False, ())


def test_three_deep_tries_27_and_finds_table_ii_again():
    search = search_1967(TABLE_II, depth=3)
    assert len(search.trials) == count_combinations(TABLE_II, 3) == 27
    assert search.best == search_1967(TABLE_II).best
    assert search.best.cost_per_ton_mile == pytest.approx(0.053135, abs=5e-6)


@pytest.mark.parametrize("tests_off", range(8))
def test_a_stop_request_yields_the_best_so_far(tests_off):
    whole, asked = search_1967(TABLE_II).trials, itertools.count()
    search = search_1967(TABLE_II, stop=lambda: next(asked) >= tests_off)
    assert search.trials == whole[: tests_off + 1]
    assert search.best.cost_per_ton_mile == min(t.cost_per_ton_mile for t in search.trials)
    assert search.stopped == (tests_off < 7)
    assert next(asked) == tests_off + 1


def test_of_two_combinations_that_cost_the_same_the_later_wins():
    free_pipe = Rates(pipe_per_inch_mile=0, water_per_million_gallons=0)
    downhill = single_line(rise=-50_000, rates=free_pipe)  # no size needs pumping, so all tie
    search = try_combinations(downhill, [(10, 12)], 1, lambda _: False)
    first, second = search.trials
    assert first.cost_per_ton_mile == second.cost_per_ton_mile
    assert search.best.diameter_inches == (12,)
    assert search.costs.diameter_inches.tolist() == [12]


def test_a_very_small_supply_collapses_and_keeps_nothing():
    search = search_1967(single_line(41, 53.8, -420, Rates()))
    assert search.trials[0].concentration[0] == pytest.approx(0.001735, abs=5e-6)
    assert search.trials[0].cost_per_ton_mile == pytest.approx(4633, abs=1)
    assert search.best is search.costs is None
    assert "overshot" in search.notes[0]
    assert "no optimum" in search.notes[1]


def test_a_cycle_of_newton_steps_is_cut_short_and_reported():
    search = search_1967(single_line(28, 19.9, -18048, Rates(max_concentration=0.5)))
    assert search.trials[0].endless
    assert "for ever" in search.notes[0]


def test_free_pumping_and_water_leave_the_concentration_at_its_limit():
    free = Rates(
        energy_per_kwh=0, pumps_per_hp=0, station_wages_per_year=0, water_per_million_gallons=0
    )
    assert search_1967(single_line(rates=free)).best.supply_concentration == (0.3,)


def test_a_shape_with_no_insert_agrees_with_a_general_minimiser():
    network = Network(
        (
            Line(name="a", to="b", length_miles=40, supply_tpd=300, diameter_inches=8),
            Line(name="b", to="c", length_miles=30, diameter_inches=8),
            Line(name="c", length_miles=20, supply_tpd=400, diameter_inches=12),
        )
    )

    def cost(supplies):
        a, c = supplies
        mixed = [a, a, 700 / (300 / a + 400 / c)]
        return price(network.rates, Duty.of(network), [8, 8, 12], mixed).network_cost_per_ton_mile

    least = minimize(cost, [0.2, 0.2], bounds=[(0.05, 0.3)] * 2, tol=1e-14)
    (trial,) = search_1967(network, tolerance=1e-7).trials
    assert max(trial.supply_concentration) < 0.29
    assert trial.supply_concentration == pytest.approx(least.x, abs=1e-3)
    assert trial.cost_per_ton_mile == pytest.approx(least.fun, rel=1e-7)


def test_another_head_loss_law_is_differentiated_numerically():
    def rougher(*line):
        return 2 * woodchip_head_loss(*line)

    twice_the_friction = single_line(rates=Rates(friction_factor=0.036))
    expected = search_1967(twice_the_friction, tolerance=1e-6).trials
    found = search_1967(single_line(rates=Rates()), tolerance=1e-6, head_loss=rougher).trials
    for theirs, ours in zip(expected, found, strict=True):
        assert ours.diameter_inches == theirs.diameter_inches
        assert ours.concentration == pytest.approx(theirs.concentration, abs=1e-4)


@pytest.mark.parametrize(("lines", "count"), [(20, "1,048,576"), (2000, r"about 10\^602")])
def test_a_large_tree_is_refused_before_any_search(lines, count):
    star = [
        Line(name=str(n), to="0" if n else None, length_miles=9, supply_tpd=9) for n in range(lines)
    ]
    with pytest.raises(InputError, match=f"{count} combinations"):
        search_1967(Network(star), stop=pytest.fail)


@settings(max_examples=60)
@given(trees(most_lines=4))
def test_any_small_tree_ends_with_a_feasible_design_or_says_why_not(network):
    search = search_1967(network)
    assert bool(search.notes) == search.collapsed
    for trial in search.trials:
        assert all(0 < c <= network.rates.max_concentration for c in trial.supply_concentration)
        flow = np.divide(network.throughput_tpd, trial.concentration)
        own = dict(zip(network.sources, trial.supply_concentration, strict=True))
        for index, line in enumerate(network.lines):
            injected = line.supply_tpd / own.get(index, math.inf)
            assert flow[index] == pytest.approx(injected + sum(flow[list(network.feeders[index])]))
            assert trial.diameter_inches[index] in network.sizes_for(index)
