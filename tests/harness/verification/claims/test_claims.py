import re

import numpy as np
import pytest
from scipy.optimize import brentq, fsolve

from bench.brute_force import BruteForce
from harness.comparing import land
from harness.verification.claims import (
    Thesis,
    chapter_ii,
    check_claims,
    economics,
    method,
    printed_tables,
)
from pyport import Duty, Polynomial
from tests.pyport.samples import single_line

THESIS = Thesis({})


def figures(pattern, claim):
    return [float(word.replace(",", "")) for word in re.search(pattern, claim.evidence).groups()]


def test_the_verdicts_at_the_thesiss_rates():
    verdicts = {}
    for claim in check_claims(THESIS):
        verdicts.setdefault(re.sub(r" \d", "", claim.where), []).append(claim.verdict[0])
    assert {where: "".join(initials) for where, initials in verdicts.items()} == {
        "Abstract": "f",
        "Chapter II": "hhfchhffff",
        "Chapter V": "h",
        "Chapter VI": "f",
        "Chapter VII, conclusion on the method": "chhh",
        "Chapter VII, conclusion on Montana": "hhhh",
    }


def test_the_evidence_on_montana_follows_from_table_xii():
    against_rail = economics.pipelines_lose_to_rail(THESIS)
    assert "cost 20% more, 39% more and 35% more than rail" in against_rail.evidence
    assert against_rail.tables[0].rows[0][1:] == ("2,556", "2,136", f"{2556 / (171 * 403):.4f}")
    against_trucks = economics.five_lines_compete_with_trucks(THESIS).evidence
    assert "costs $9,110 a day and trucks $9,429, so it costs 3% less" in against_trucks
    assert "hauls 89%, 33% and 22% more" in economics.distances_are_alike(THESIS).evidence


CHEAP_PIPELINE = {"energy_per_kwh": 0.001, "pipe_per_inch_mile": 500}


@pytest.mark.parametrize(
    ("check", "rates"),
    [
        (economics.pipelines_lose_to_rail, CHEAP_PIPELINE),
        (economics.rail_wins_at_equal_distance, CHEAP_PIPELINE),
        (economics.five_lines_compete_with_trucks, {"energy_per_kwh": 0.008}),
        (economics.large_long_pipelines_beat_trucks, {"energy_per_kwh": 0.02}),
        (chapter_ii.no_interior_minimum_in_the_thesis, {"station_wages_per_year": 70_000}),
        (chapter_ii.two_sizes_suffice_in_the_thesis, {"station_wages_per_year": 700_000}),
        (
            chapter_ii.slope_changes_sign_once,
            {
                "pipe_per_inch_mile": 0,
                "energy_per_kwh": 0,
                "pumps_per_hp": 0,
                "station_wages_per_year": 0,
            },
        ),
        (chapter_ii.polynomial_is_the_cost, {"friction_factor": 1e-5}),
        (method.search_extends_to_any_tree, {"station_wages_per_year": 700_000}),
        (method.objective_describes_any_tree, {"station_wages_per_year": 700_000}),
        (method.rates_and_law_can_be_changed, {"station_wages_per_year": 700_000}),
    ],
)
def test_a_claim_that_holds_fails_at_other_rates(check, rates):
    assert check(Thesis(rates)).verdict == "fails"


def test_rail_would_be_cheapest_in_all_cases_if_its_route_were_direct(monkeypatch):
    monkeypatch.setattr(land, "THESIS_RAIL_ROUTES", land.THESIS_TRUCK_ROUTES)
    assert economics.rail_is_always_cheapest(THESIS).verdict == "holds"
    assert economics.distances_are_alike(THESIS).verdict == "holds"


def test_modern_prices_are_not_set_against_the_rail_rate_of_1967():
    claim = economics.pipelines_lose_to_rail(Thesis({"pipe_per_inch_mile": 100_000}))
    assert claim.verdict == "cannot be computed"


def test_trucks_break_even_where_brute_force_puts_it():
    def excess(tons, miles):
        return BruteForce(single_line(tons, miles)).least_cost() - 0.053

    claim = economics.large_long_pipelines_beat_trucks(THESIS)
    (tons,) = figures(r"([\d,]+) tons a day over 100 miles", claim)
    assert tons == pytest.approx(brentq(excess, 700, 820, (100,), xtol=0.1), abs=2)
    miles = dict(claim.tables[1].rows)
    assert miles["500"] == "not within 500"
    assert excess(1000, int(miles["1,000"]) - 1) > 0 > excess(1000, int(miles["1,000"]) + 1)


def test_both_of_appendix_cs_slopes_vanish_at_the_interior_minimum_named():
    claim = chapter_ii.no_interior_minimum_on_any_line(THESIS)
    pattern = (
        r"(\d+) tons a day for (\d+) miles with a fall of ([\d,]+) .*? at ([\d.]+), .*?([\d.]+) in"
    )
    tons, miles, fall, *point = figures(pattern, claim)
    network = single_line(tons, miles, -fall)
    surface = Polynomial.of(network.rates, Duty.of(network)[0])
    node = fsolve(lambda at: (surface.slope(*at), surface.size_slope(*at)), point)
    assert node == pytest.approx(point, rel=0.03)
    assert node[0] < 0.3


def test_the_line_on_which_two_sizes_miss_costs_what_brute_force_says():
    claim = chapter_ii.two_sizes_suffice_on_any_line(THESIS)
    pattern = (
        r"carries ([\d,]+) tons a day for (\d+) miles with a fall of ([\d,]+) feet.* "
        r"(\d+) and (\d+) inches, at \$([\d.]+) .* costs \$(0.\d+)"
    )
    tons, miles, fall, smaller, larger, two_sizes, least = figures(pattern, claim)
    solver = BruteForce(single_line(tons, miles, -fall))
    best_of_two = min(solver.least_cost_of([size]) for size in (smaller, larger))
    assert (two_sizes, least) == pytest.approx((best_of_two, solver.least_cost()), abs=1e-5)


def test_hunts_procedure_gives_table_i_and_agrees_with_the_exact_method():
    lines = THESIS.own_lines
    assert lines.hunts_costs[0] == pytest.approx(0.05356, abs=1e-5)
    assert lines.at_two_sizes(lines.best_concentrations)[:, 0] == pytest.approx((0.2791, 0.3), 1e-3)
    np.testing.assert_allclose(lines.hunts_costs, lines.exact_costs, rtol=1e-7)


def test_every_shape_of_tree_is_tried_once():
    counts = np.bincount([len(shape) for shape in method._shapes_up_to(6)])
    assert counts.tolist() == [0, 1, 1, 2, 4, 9, 20]  # These are the numbers of rooted trees.


def test_the_printed_pump_stations_are_short_of_b_17_by_the_efficiency():
    claim = printed_tables.pumps_follow_their_equations(THESIS)
    assert "efficiency of 65%" in claim.evidence
    name, printed, by_equation, _ = claim.tables[0].rows[-1]
    assert (name, printed) == ("Table XI", "1,692,181")
    assert float(by_equation.replace(",", "")) == pytest.approx(1_692_181 / 0.65, abs=3)
    cheaper_pumps = Thesis({"pumps_per_hp": 90 * 0.65})
    assert printed_tables.pumps_follow_their_equations(cheaper_pumps).verdict == "holds"


def test_table_viii_would_fit_the_tables_with_the_reconstructed_wages(monkeypatch):
    claim = printed_tables.tables_use_the_stated_rates(THESIS)
    assert "are 7.1 and not Table VIII's 5.83" in claim.evidence
    assert "7.1" not in printed_tables.tables_use_the_stated_rates(Thesis({"R7": 9000})).evidence
    monkeypatch.setattr(printed_tables, "Rates", lambda: THESIS.rates)
    assert printed_tables.tables_use_the_stated_rates(THESIS).verdict == "holds"


def test_a_falling_line_matches_rail_where_brute_force_puts_it():
    (fall,) = figures(r"falls over (\d+) feet", economics.rail_wins_at_equal_distance(THESIS))
    gentler, steeper = (
        BruteForce(single_line(2500, 50, -50 * feet)).least_cost() for feet in (fall - 1, fall + 1)
    )
    assert gentler > 0.031 > steeper
