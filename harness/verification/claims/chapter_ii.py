"""Tests Chapter II's claims about how one pipeline's cost varies with size and concentration.

Hoffman reports them of the pipelines that he tried, and his method then relies on them for any. So
the two that matter most are each judged twice: on the thesis's pipelines, and on a wider sample.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from harness.verification.claims.claim import Finding, claim
from harness.verification.claims.pictures import line_figure
from harness.verification.claims.single_lines import SingleLines
from harness.verification.claims.thesis import Thesis, sizes_text, table_title
from pyport.common.display import Table
from pyport.common.wording import figure_of
from pyport.costs import Array
from pyport.exact import optimize
from pyport.objective import Polynomial
from pyport.search import candidate_sizes, search_1967
from pyport.sensitivity import SUPPLY, varying

_WHERE = "Chapter II"
_PLUGGING = 0.43  # The thesis reports that Faddick's pipe plugged at this concentration.
_PHYSICAL_CONCENTRATIONS = np.linspace(0.02, _PLUGGING, 42)
_SMALL_SUPPLY_TPD = 120
_SAME_COST = 1e-5  # Costs that differ by a smaller share than this count as equal.
_SAME_TO_THREE_FIGURES = 1e-3  # The thesis gives its constants to three figures.
_ON_STEEP_FALLS = (
    "Steep falls are priced as the program prices them, with the pumps' head never below zero; "
    "Equation 8 has no such floor."
)


@claim(_WHERE, "The seven cost groups add up to the polynomial of Equation 8.")
def polynomial_is_the_cost(thesis: Thesis) -> Finding:
    lines = thesis.own_lines
    polynomial = Polynomial.of(thesis.rates, lines.duty)
    sizes = lines.sizes[:, None, None]
    concentrations = np.linspace(0.2, 1, 9)[:, None] * thesis.rates.max_concentration
    groups = lines.cost(sizes, concentrations)
    worst = _share_over(np.abs(polynomial.cost(concentrations, sizes) - groups), groups).max()

    table_i = thesis.designs["table-i"]
    (size,) = table_i.diameter_inches
    (concentration,) = table_i.concentration
    right = Polynomial.of(thesis.rates, table_i.costs.duty)
    misprinted = replace(right, k2=right.k2 * concentration).cost(concentration, size)[0]
    return Finding(
        bool(worst <= _SAME_TO_THREE_FIGURES),
        f"Over the thesis's {len(lines)} lines, at every size and at {len(concentrations)} "
        f"concentrations, the two differ by at most {worst:.2%}. That is with K2 C^0.84, as "
        f"Appendix C has it. Chapter II misprints the power as 1.84, which would price Table I's "
        f"line at ${misprinted:.5f} a ton-mile and not ${table_i.cost_per_ton_mile:.5f}.",
    )


class _Minima(NamedTuple):
    """Each pipeline's cheapest concentration and diameter, at concentrations up to plugging."""

    concentration: Array
    diameter_inches: Array

    @classmethod
    def of(cls, lines: SingleLines) -> "_Minima":
        diameters, costs = lines.valley(_PHYSICAL_CONCENTRATIONS)
        lowest = costs.argmin(axis=0)
        return cls(_PHYSICAL_CONCENTRATIONS[lowest], diameters[lowest, np.arange(len(lines))])

    def count_below(self, concentration: float) -> int:
        """Count the pipelines that are cheapest at a concentration below this one."""
        return int((self.concentration < concentration - 1e-9).sum())


@claim(
    _WHERE,
    "On the thesis's own lines, the cost surface has no interior minimum: it falls towards "
    "smaller pipes and thicker mixtures, so that its lowest feasible point is at CMAX.",
)
def no_interior_minimum_in_the_thesis(thesis: Thesis) -> Finding:
    lines = thesis.own_lines
    interior = _Minima.of(lines).count_below(_PLUGGING)
    shown = np.array([0.1, 0.2, 0.3, _PLUGGING])
    diameters, costs = lines.valley(shown)
    rows = [
        (f"{concentration:.2f}", f"{diameter:.2f}", f"{cost:.5f}")
        for concentration, diameter, cost in zip(shown, diameters[:, 0], costs[:, 0], strict=True)
    ]
    headings = ("concentration", "cheapest diameter\ninches", "cost\n$/ton-mile")
    return Finding(
        not interior,
        "A point at which both slopes are zero would lie on the floor of the surface's valley, "
        "where the diameter is the cheapest for its concentration. We followed that floor up to "
        f"{_PLUGGING:.0%}, at which a pipe plugs. It is lowest at that end for "
        f"{len(lines) - interior} of the thesis's {len(lines)} lines, each taken by itself.",
        (Table(headings, rows, ">>>", "The floor of the valley for Table I's line"),),
        (line_figure(1, thesis), line_figure(2, thesis)),
    )


@claim(_WHERE, "Every line's cost surface has the same shape, with no interior minimum.")
def no_interior_minimum_on_any_line(thesis: Thesis) -> Finding:
    families = thesis.other_lines
    minima = {name: _Minima.of(lines) for name, lines in families.items()}
    limit = min(thesis.rates.max_concentration, _PLUGGING)
    counts = {name: found.count_below(_PLUGGING) for name, found in minima.items()}
    cells = {name: (str(counts[name]), str(minima[name].count_below(limit))) for name in families}
    evidence = (
        "Hoffman found this of every surface that he tried, and his method assumes it of any. "
        f"Of {sum(map(len, families.values()))} other lines, {sum(counts.values())} are cheapest "
        f"at a concentration below {_PLUGGING:.0%}."
    )
    for name, lines in families.items():
        if minima[name].count_below(limit):
            # The largest such line is the one most like a real pipeline.
            inside = minima[name].concentration < limit - 1e-9
            index = int(np.argmax(inside * lines.duty.ton_miles_per_day))
            evidence += (
                f" A line of {lines.describe(index)} is cheapest at "
                f"{minima[name].concentration[index]:.2f}, in a pipe of "
                f"{minima[name].diameter_inches[index]:.1f} inches."
            )
    if counts["steep"]:
        evidence += f" {_ON_STEEP_FALLS}"
    headings = (f"minimum\nbelow {_PLUGGING:.0%}", "minimum\nbelow CMAX")
    return Finding(not any(counts.values()), evidence, (_by_family(families, headings, cells),))


@claim(_WHERE, "A 4-inch pipe plugs at a concentration of 43%, so CMAX must be set well below it.")
def plugging_limit(thesis: Thesis) -> Finding:
    return Finding(
        None,
        "The figure is Faddick's measurement, and the cost model has no term for plugging. The "
        f"runs here take CMAX to be {thesis.rates.max_concentration:.0%}.",
    )


@claim(
    _WHERE,
    "At CMAX, the cost falls as the pipe widens to one theoretical diameter, and then rises.",
)
def slope_changes_sign_once(thesis: Thesis) -> Finding:
    diameters = np.geomspace(0.5, 100, 200)
    limit = thesis.rates.max_concentration
    families = (thesis.own_lines, *thesis.other_lines.values())
    as_claimed = 0
    for lines in families:
        is_rising = (
            Polynomial.of(thesis.rates, lines.duty).size_slope(limit, diameters[:, None]) > 0
        )
        turns_once = np.diff(is_rising, axis=0).sum(axis=0) == 1
        as_claimed += int((turns_once & is_rising[-1]).sum())
    tried = sum(map(len, families))
    return Finding(
        as_claimed == tried,
        f"From {diameters[0]:g} to {diameters[-1]:g} inches, the slope by Equation C-4 changes "
        f"sign once, from falling to rising, on {as_claimed} of {tried} lines. Those are the "
        f"thesis's {len(thesis.own_lines)} and the others tried above.",
    )


@claim(
    _WHERE,
    "On the thesis's own networks two sizes a line suffice, those on either side of the "
    "theoretical diameter, where Hunt's procedure tried every size.",
)
def two_sizes_suffice_in_the_thesis(thesis: Thesis) -> Finding:
    lines = thesis.own_lines
    against_hunt = int((_loss(lines, lines.hunts_costs) > _SAME_COST).sum())
    rows = []
    missed = 0
    for name, exact in thesis.designs.items():
        network = exact.network
        offered = zip(exact.diameter_inches, candidate_sizes(network), strict=True)
        missed += not all(size in pair for size, pair in offered)
        search = search_1967(network)
        every = len(network.sizes_inches) ** len(network.lines)
        found = f"{search.best.cost_per_ton_mile:.5f}" if search.best else "none"
        tried = str(len(search.trials)), f"{every:,}"
        optimum = f"{exact.cost_per_ton_mile:.5f}", sizes_text(exact.diameter_inches)
        rows.append((table_title(name), *tried, found, *optimum))
    headings = (
        "network",
        "combinations\nof two sizes",
        "combinations\nof every size",
        "two sizes\n$/ton-mile",
        "exact\n$/ton-mile",
        "exact sizes\ninches",
    )
    return Finding(
        not against_hunt and not missed,
        f"On {len(lines) - against_hunt} of the {len(lines)} lines, each taken by itself, the "
        f"better of the two sizes costs the same as the best of all {len(lines.sizes)} by Hunt's "
        "procedure, which finds each size's best concentration, here up to CMAX. "
        f"On {len(rows) - missed} of the {len(rows)} networks, the exact optimum over "
        "every size and concentration uses only sizes that are among each line's two.",
        (Table(headings, rows, "<>>>><"),),
        (line_figure(3, thesis),),
    )


@claim(
    _WHERE,
    "On any line, only the two sizes next to the theoretical diameter can be best. Chapter III "
    "says the same of each line in a network.",
)
def two_sizes_suffice_on_any_line(thesis: Thesis) -> Finding:
    families = thesis.other_lines
    losses = {name: _loss(lines, lines.exact_costs) for name, lines in families.items()}
    counts = {name: int((loss > _SAME_COST).sum()) for name, loss in losses.items()}
    cells = {
        name: (
            str((_loss(lines, lines.hunts_costs) > _SAME_COST).sum()),
            str(counts[name]),
            f"{max(losses[name].max(), 0):.1%}",
        )
        for name, lines in families.items()
    }
    evidence = (
        f"Of {sum(map(len, families.values()))} other lines, {sum(counts.values())} are cheaper "
        "in a third size, even when each of the two has its best concentration."
    )
    if any(counts.values()):
        name = max(losses, key=lambda name: losses[name].max())
        evidence += f" {_worst_miss(families[name], int(losses[name].argmax()))}"
    if counts["steep"]:
        evidence += f" {_ON_STEEP_FALLS}"
    on_network = _miss_on_small_network(thesis)
    headings = ("dearer than\nHunt's", "dearer than\nexact", "worst\nexcess")
    return Finding(
        not any(counts.values()) and not on_network,
        f"{evidence} {on_network}".strip(),
        (_by_family(families, headings, cells),),
    )


def _miss_on_small_network(thesis: Thesis) -> str:
    """Test the rule of trying only two sizes on Table II's network, with small supplies.

    Return sentences about a pipeline whose best size is not one of its two, or "" if there is none.
    """
    network = varying(thesis.networks["table-ii"], SUPPLY)(_SMALL_SUPPLY_TPD)
    best = optimize(network).diameter_inches
    for line, size, pair in zip(network.lines, best, candidate_sizes(network), strict=True):
        if size not in pair:
            return (
                "In a network the rule can miss on level ground too. If Table II's carries "
                f"{_SMALL_SUPPLY_TPD} tons a day in all, its line {line.name} is best in {size:g} "
                f"inches, but is offered {_offered(*pair)}."
            )
    return ""


def _offered(larger: float, smaller: float) -> str:
    return f"{smaller:g} and {larger:g}" if smaller != larger else f"only {larger:g}"


def _worst_miss(lines: SingleLines, index: int) -> str:
    """Describe how much cheaper pipeline `index` is in its best size than in the thesis's two."""
    offered = _offered(*lines.two_sizes[:, index])
    two = lines.at_two_sizes(lines.costs_by_size)[:, index].min()
    best = lines.costs_by_size[:, index].argmin()
    return (
        f"The worst carries {lines.describe(index)}. The thesis's rule offers it {offered} "
        f"inches, at ${two:.5f} a ton-mile at best, but {lines.sizes[best]:g} inches at a "
        f"concentration of {lines.best_concentrations[best, index]:.2f} costs "
        f"${lines.costs_by_size[best, index]:.5f}."
    )


@claim(
    _WHERE,
    "The smaller of the two sizes is always cheapest at CMAX, and the larger at a concentration "
    "below CMAX.",
)
def only_the_larger_size_is_diluted(thesis: Thesis) -> Finding:
    lines = thesis.own_lines
    limit = thesis.rates.max_concentration
    larger_is_diluted, smaller_is_diluted = lines.at_two_sizes(lines.best_concentrations) < limit
    has_two = lines.two_sizes[0] != lines.two_sizes[1]
    if not has_two.any():
        return Finding(
            None, "At these rates, no line has a size on each side of its best diameter."
        )
    exceptions = np.flatnonzero(has_two & ~larger_is_diluted)
    evidence = (
        f"Of the thesis's {has_two.sum()} lines that have two such sizes, the smaller is cheapest "
        f"at CMAX on {(has_two & ~smaller_is_diluted).sum()}, and the larger is cheapest below "
        f"CMAX on {(has_two & larger_is_diluted).sum()}."
    )
    if len(exceptions):
        index = int(exceptions[0])
        evidence += (
            f" At {lines.describe(index)}, the larger size of {lines.two_sizes[0, index]:g} inches "
            "is cheapest at CMAX too. No table suffers, since the program stops at CMAX."
        )
    return Finding(not len(exceptions) and not smaller_is_diluted[has_two].any(), evidence)


def _loss(lines: SingleLines, least: Array) -> Array:
    """Return the fraction by which the better of each pipeline's two sizes costs over `least`."""
    return _share_over(lines.at_two_sizes(lines.costs_by_size).min(axis=0) - least, least)


def _share_over(excess: Array, cost: Array) -> Array:
    return excess / np.maximum(cost, 1e-12)  # A line costs nothing if every price is zero.


def _by_family(
    families: Mapping[str, SingleLines],
    headings: tuple[str, ...],
    cells: Mapping[str, tuple[str, ...]],
) -> Table:
    """Tabulate each family of sample pipelines: its tonnages, slopes and count, then `cells`.

    `headings` are the headings of those last columns.
    """

    def extent(values: Array) -> str:
        return f"{figure_of(values.min())} to {figure_of(values.max())}"

    rows = []
    for name, lines in families.items():
        duty = lines.duty
        ranges = duty.throughput_tpd, duty.rise_feet / duty.length_miles
        rows.append((name, *map(extent, ranges), str(len(lines)), *cells[name]))
    first = ("lines", "tons a day", "rise\nfeet a mile", "tried")
    return Table((*first, *headings), rows, "<" + ">" * (3 + len(headings)))
