import csv
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench import brute_force
from bench.brute_force import BruteForce, compare
from bench.trees import KINDS, large_tree, small_tree
from pyport import (
    Design,
    Duty,
    InputError,
    Line,
    Network,
    Rates,
    exact,
    load_network,
    optimize,
    price,
    read_deck,
    search_1967,
    woodchip_head_loss,
)
from pyport.exact.curves import Curves
from pyport.exact.pieces import Pieces
from pyport.exact.symmetry import order_identical_branches
from pyport.exact.tables import Table, least_sums
from pyport.network_file import SHIPPED_NETWORKS


def single(tons, miles, rise, **others):
    return Network((Line(name="a", length_miles=miles, rise_feet=rise, supply_tpd=tons),), **others)


@pytest.mark.parametrize("name", SHIPPED_NETWORKS)
def test_thesis_networks_give_their_printed_tables(name):
    lines = optimize(load_network(name)).lines()
    keys = {"D": "diameter_inches", "C": "concentration", "COST": "cost_per_ton_mile"}
    with open("golden/printed-figures.csv") as file:
        printed = [
            row
            for row in csv.DictReader(file)
            if f"table-{row['table'].lower()}" == name and row["section"] in ("conditions", "costs")
            if row["column"] in keys
        ]
    assert len(printed) == 3 * len(lines)
    for row in printed:
        last_place = 10.0 ** -len(row["printed"].partition(".")[2])
        ours = lines[int(row["line"]) - 1][keys[row["column"]]]
        assert ours == pytest.approx(float(row["printed"]), abs=last_place)


# The first of the 300 that `python -m bench.brute_force` runs.
@pytest.mark.parametrize("seed", range(20))
def test_agrees_with_brute_force_and_is_no_dearer_than_1967(seed):
    for comparison in compare(small_tree(seed)):
        assert comparison.holds, comparison


@pytest.mark.parametrize(
    "falsified",
    [
        lambda design: replace(design, lower_bound=design.cost_per_ton_mile * (1 + 1e-6)),
        lambda design: replace(design, diameter_inches=(6,), lower_bound=1e9),
    ],
    ids=["a bound a hair too high", "a dearer design that claims no gap"],
)
def test_brute_force_notices_a_false_bound(monkeypatch, falsified):
    network = single(41, 53.8, -420)
    assert all(comparison.holds for comparison in compare(network))
    monkeypatch.setattr(brute_force, "optimize", lambda *a, **k: falsified(optimize(*a, **k)))
    for comparison in compare(network):
        assert comparison.gap_reached == 0
        assert comparison.bound_above_brute_force > 0
        assert not comparison.holds


def test_wins_where_the_1967_search_ignores_the_clamp_on_head():
    network = single(1329, 10.9, -4946)
    assert search_1967(network).best.diameter_inches == (10,)
    design = optimize(network)
    assert design.diameter_inches == (8,)
    assert design.cost_per_ton_mile == pytest.approx(BruteForce(network).least_cost(), rel=1e-6)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("cells", [1, 7, 300])
def test_underestimates_lie_under_the_curves(seed, cells):
    curves = Curves(small_tree(seed), woodchip_head_loss)
    limits = curves.water_limits()
    pieces = Pieces.covering(curves, limits, (limits.max() + 1) / cells)
    left, right = pieces.underestimate()
    for share in np.linspace(0, 1, 13):
        true = curves.cost(pieces.curve, (pieces.cell + share) * pieces.step)
        assert np.all((1 - share) * left + share * right <= true * (1 + 1e-12))


@given(*[st.integers(1, 400)] * 3, st.integers(-50, 500))
def test_least_sums_in_every_shape_of_block(one_length, other_length, width, first):
    random = np.random.default_rng(0)
    one, other = Table(3, random.random(one_length)), Table(-7, random.random(other_length))
    expected = np.full(2000, np.inf)  # point p is at index p + 100
    for point, cost in enumerate(one.costs, start=one.first + other.first + 100):
        run = expected[point : point + other_length]
        np.minimum(run, cost + other.costs, out=run)
    found = least_sums(one, other, first, first + width - 1)
    assert found.costs.tolist() == expected[first + 100 : first + 100 + width].tolist()


@pytest.mark.parametrize("kind", KINDS)
def test_large_tree_is_feasible_and_a_loose_bound_is_under_a_tight_design(kind):
    network = large_tree(kind, 60, seed=1)
    tight, loose = optimize(network, gap=1e-7), optimize(network, gap=1e-2)
    assert tight.gap <= 1e-7
    assert loose.lower_bound <= tight.cost_per_ton_mile
    assert tight.lower_bound <= loose.cost_per_ton_mile
    dilution = np.log(0.3 / np.array(tight.supply_concentration))
    assert dilution.min() >= 0
    repriced = BruteForce(network).cost(tight.diameter_inches, dilution)
    assert repriced == pytest.approx(tight.cost_per_ton_mile, rel=1e-12)


def test_order_of_lines_and_sizes_does_not_matter():
    network = large_tree("steep", 30, seed=2)
    shuffled = Network(network.lines[::-1], sizes_inches=(*network.sizes_inches[::-1], 4))
    assert optimize(shuffled).diameter_inches == optimize(network).diameter_inches[::-1]


def test_only_identical_branches_swap_designs_and_at_no_cost():
    lines = [Line(name="trunk", length_miles=20)]
    for name, tons in (("a", 100), ("b", 100), ("c", 101)):
        lines.append(Line(name=name, to="trunk", length_miles=5))
        lines.append(Line(name=f"above {name}", to=name, length_miles=9, supply_tpd=tons))
    design = Design(Network(lines), (10, 4, 4, 6, 8, 12, 14), (0.3, 0.2, 0.1))
    ordered = order_identical_branches(design)
    assert ordered.diameter_inches == (10, 6, 8, 4, 4, 12, 14)
    assert ordered.supply_concentration == (0.2, 0.3, 0.1)
    assert ordered.cost_per_ton_mile == pytest.approx(design.cost_per_ton_mile, rel=1e-14)


def test_at_its_limits_it_reports_the_gap_reached(monkeypatch):
    network = large_tree("scaled", 30, seed=0)
    least = optimize(network).cost_per_ton_mile
    monkeypatch.setattr(exact, "_MOST_SUMS", 10_000)
    design = optimize(network)
    assert design.gap > 1e-4
    assert 0 < design.lower_bound <= least <= design.cost_per_ton_mile * (1 + 1e-6)


def test_a_gap_of_zero_ends_at_rounding():
    gaps = []
    assert optimize(load_network("table-ii"), gap=0, progress=gaps.append).gap < 1e-11
    assert gaps == sorted(gaps, reverse=True)


def test_costs_that_do_not_depend_on_water_need_none():
    free = Rates(
        energy_per_kwh=0, pumps_per_hp=0, station_wages_per_year=0, water_per_million_gallons=0
    )
    design = optimize(single(500, 10, 0, rates=free))
    assert (design.diameter_inches, design.concentration) == ((4,), (0.3,))


def test_scales_far_apart_still_close_the_gap():
    network = load_network("table-xi")
    design = optimize(replace(network, sizes_inches=(6, 8, 10, 12, 1e12)))
    assert design.diameter_inches == (6, 8, 8, 10, 12)
    assert design.gap <= 1e-6
    first, second, *rest = network.lines
    huge = (replace(first, length_miles=1e12), replace(second, diameter_inches=1e12), *rest)
    assert optimize(Network(huge)).gap <= 1e-6


def test_another_head_loss_law():
    def law(rates, tons, diameter, concentration):
        return 0.5 * woodchip_head_loss(rates, tons, diameter, concentration) + 40 * concentration

    network = single(120, 30, 50)
    design = optimize(network, head_loss=law)
    sizes, strengths = np.array(network.sizes_inches)[:, None], np.linspace(0.02, 0.3, 20_001)
    scanned = price(network.rates, Duty.of(network), sizes, strengths, law).cost_per_ton_mile.min()
    assert design.lower_bound <= scanned
    assert design.cost_per_ton_mile == pytest.approx(scanned, rel=1e-6)
    assert design.cost_per_ton_mile < 0.9 * optimize(network).cost_per_ton_mile


@pytest.mark.parametrize(
    ("factor", "cause"),
    [(lambda c: 1.2 + np.sin(300 * c), "not convex"), (lambda c: np.nan, "not finite")],
)
def test_a_law_that_breaks_the_proof_is_refused(factor, cause):
    def law(rates, tons, diameter, concentration):
        return woodchip_head_loss(rates, tons, diameter, concentration) * factor(concentration)

    with pytest.raises(InputError, match=cause):
        optimize(single(120, 30, 50), head_loss=law)


def test_a_law_may_give_one_figure_for_all_lines():
    design = optimize(load_network("table-x"), head_loss=lambda *_: 200.0)
    assert [line["friction_head_feet_per_mile"] for line in design.lines()] == [200] * 3
    assert design.diameter_inches == (4, 4, 4)


def test_refusals():
    light = Rates(moisture_content=0, max_concentration=0.6)
    with pytest.raises(InputError, match=r"too light for the proof .* holds up to 0\.483"):
        optimize(single(500, 10, 0, rates=light))
    with pytest.raises(InputError, match="the gap must be"):
        optimize(single(500, 10, 0), gap=float("nan"))
    with pytest.raises(InputError, match="not a data deck"):
        optimize(read_deck("cards/thesis/table-i.deck").problems[0].network)
