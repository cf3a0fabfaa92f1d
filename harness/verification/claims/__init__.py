"""A verdict on each claim that the thesis makes, worked out afresh by the Python port.

Each claim is restated in our own words. Its check computes the numbers that bear on it, and the
verdict and the sentences of evidence both follow from those numbers.
"""

from harness.verification.claims import chapter_ii, economics, method, printed_tables
from harness.verification.claims.claim import CANNOT_BE_COMPUTED, FAILS, HOLDS, Claim
from harness.verification.claims.thesis import Thesis

__all__ = ["CANNOT_BE_COMPUTED", "FAILS", "HOLDS", "Claim", "Thesis", "check_claims"]

_CHECKS = (
    economics.rail_is_always_cheapest,
    chapter_ii.polynomial_is_the_cost,
    chapter_ii.no_interior_minimum_in_the_thesis,
    chapter_ii.no_interior_minimum_on_any_line,
    chapter_ii.plugging_limit,
    chapter_ii.slope_changes_sign_once,
    chapter_ii.two_sizes_suffice_in_the_thesis,
    chapter_ii.two_sizes_suffice_on_any_line,
    chapter_ii.only_the_larger_size_is_diluted,
    printed_tables.tables_use_the_stated_rates,
    printed_tables.pumps_follow_their_equations,
    economics.tripled_mills_suffice,
    economics.distances_are_alike,
    method.surface_is_a_visual_aid,
    method.search_extends_to_any_tree,
    method.objective_describes_any_tree,
    method.rates_and_law_can_be_changed,
    economics.pipelines_lose_to_rail,
    economics.five_lines_compete_with_trucks,
    economics.rail_wins_at_equal_distance,
    economics.large_long_pipelines_beat_trucks,
)


def check_claims(thesis: Thesis) -> list[Claim]:
    """Judge each of the thesis's claims, in the order in which the thesis makes them."""
    return [check(thesis) for check in _CHECKS]
