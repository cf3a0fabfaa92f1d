"""Tests the four conclusions that the thesis's Chapter VII draws about its method."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from harness.verification.claims.claim import Finding, claim
from harness.verification.claims.thesis import Thesis, sizes_text
from pyport.common.display import Table
from pyport.common.wording import listed
from pyport.costs import Array, Duty, HeadLoss, froude_parameter, woodchip_head_loss
from pyport.errors import InputError
from pyport.exact import optimize, with_rates
from pyport.line_study import LineStudy
from pyport.network import Network, Rates
from pyport.objective import Polynomial
from pyport.search import Trial, search_1967

Outlets = tuple[int | None, ...]
"""A tree's shape: for each pipeline, the index of the one that it feeds, or None for the plant."""

_NEAR_ENOUGH = 0.005  # The search counts as right if it comes within this share of the least cost.
_MOST_LINES_ENUMERATED = 5
_SEVEN_LINES: Outlets = (None, 0, 0, 1, 1, 2, 2)


def _where(number: int) -> str:
    return f"Chapter VII, conclusion {number} on the method"


def _bound(share: float) -> str:
    """Write a fraction as a percentage, rounded up so that "within that much" stays true."""
    return f"{max(math.ceil(share * 1e4), 1) / 1e4:.2%}"


class _Outcome(NamedTuple):
    """The 1967 search's answer for a network, beside the exact least cost."""

    found: Trial
    least_cost: float
    has_best_sizes: bool

    @classmethod
    def of(cls, network: Network, head_loss: HeadLoss = woodchip_head_loss) -> "_Outcome":
        found = search_1967(network, head_loss=head_loss).best
        if found is None:
            raise InputError(
                "the 1967 search keeps no design, since each costs over $100 a ton-mile"
            )
        exact = optimize(network, head_loss=head_loss)
        return cls(found, exact.cost_per_ton_mile, found.diameter_inches == exact.diameter_inches)

    def excess(self, cost: float | None = None) -> float:
        """Return the fraction by which `cost`, by default the search's, differs from the least."""
        cost = self.found.cost_per_ton_mile if cost is None else cost
        return abs(cost / self.least_cost - 1) if self.least_cost else 0.0


@claim(_where(1), "The response surface is a useful way to see a pipeline's economics.")
def surface_is_a_visual_aid(thesis: Thesis) -> Finding:
    study = LineStudy(thesis.networks["table-i"])
    below, above = study.sizes_around(1)
    optimum = study.optimum
    return Finding(
        None,
        "That is for a reader to judge, from Figure 2 (chipline plot 2). For Table I's line "
        f"it shows a theoretical diameter of {study.theoretical.diameter_inches:.2f} inches beside "
        f"the sizes {listed(f'{size:g}' for size in (*below, *above))}, and the optimum of "
        f"${optimum.cost_per_ton_mile:.5f} a ton-mile in {optimum.diameter_inches:g} inches at a "
        f"concentration of {optimum.concentration:.3f}.",
    )


@claim(
    _where(2),
    "The search for the best sizes and concentrations extends to any network of branching lines "
    "that has no loop.",
)
def search_extends_to_any_tree(thesis: Thesis) -> Finding:
    shapes = [*_shapes_up_to(_MOST_LINES_ENUMERATED), _SEVEN_LINES]
    by_count: dict[int, list[_Outcome]] = {}
    for shape in shapes:
        by_count.setdefault(len(shape), []).append(_Outcome.of(_tree(shape, thesis)))
    rows = [
        (
            str(count),
            str(len(outcomes)),
            str(sum(outcome.has_best_sizes for outcome in outcomes)),
            f"{max(outcome.excess() for outcome in outcomes):.2%}",
        )
        for count, outcomes in by_count.items()
    ]
    worst = max(outcome.excess() for outcomes in by_count.values() for outcome in outcomes)
    headings = ("lines", "shapes\ntried", "with the\nbest sizes", "worst excess\nover least cost")
    return Finding(
        worst <= _NEAR_ENOUGH,
        f"We ran Hoffman's search on every shape of tree with up to {_MOST_LINES_ENUMERATED} lines "
        f"and on one with {len(_SEVEN_LINES)}, using the Montana lengths and supplies. Over these "
        f"{len(shapes)} shapes its cost is within {_bound(worst)} of the exact optimum, and we "
        f"allow {_NEAR_ENOUGH:.1%}. Its work doubles with each line, and it can miss where "
        "supplies are small or falls are steep (see Chapter II). With an insert of ours, his "
        "own program runs any tree of up to nine lines: see chipline run.",
        (Table(headings, rows, ">>>>"),),
    )


@claim(_where(3), "An objective function can be written for any pipeline system without a loop.")
def objective_describes_any_tree(thesis: Thesis) -> Finding:
    fork: Outlets = (None, 0, 0)
    systems = {
        "three lines in series": _tree((None, 0, 1), thesis),
        "three feeders at one junction": _tree((None, 0, 0, 0), thesis),
        "a trunk of given diameter": _with_trunk(_tree(fork, thesis), diameter_inches=12),
        "a supply at a junction": _with_trunk(_tree(fork, thesis), supply_tpd=643),
        "two separate lines to the plant": _tree((None, None), thesis),
    }
    rows = []
    worst = 0.0
    for words, network in systems.items():
        outcome = _Outcome.of(network)
        duty = Duty.of(network)
        chosen = np.array(outcome.found.concentration), np.array(outcome.found.diameter_inches)
        by_line = Polynomial.of(network.rates, duty).cost(*chosen)
        objective = float(np.average(by_line, weights=duty.ton_miles_per_day))
        worst = max(worst, outcome.excess(objective))
        rows.append((words, f"{objective:.5f}", f"{outcome.least_cost:.5f}"))
    headings = ("system", "objective's minimum\n$/ton-mile", "exact least cost\n$/ton-mile")
    return Finding(
        worst <= _NEAR_ENOUGH,
        "Equation 27 averages each line's polynomial by ton-miles, and Equation D-3 mixes the "
        f"flows at a junction. Neither depends on the shape. On {len(systems)} kinds of system "
        f"that the thesis does not solve, that objective's minimum is within {_bound(worst)} of "
        f"the exact least cost by the seven groups, and we allow {_NEAR_ENOUGH:.1%}.",
        (Table(headings, rows, "<>>"),),
    )


@claim(_where(4), "The cost groups and the objective can take new rates and new head-loss laws.")
def rates_and_law_can_be_changed(thesis: Thesis) -> Finding:
    network = thesis.networks["table-x"]

    def tripled(key: str) -> _Outcome:
        return _Outcome.of(with_rates(network, {key: 3 * getattr(network.rates, key)}))

    outcomes = {
        "nothing": _Outcome.of(network),
        "energy at three times its price": tripled("energy_per_kwh"),
        "pipe at three times its price": tripled("pipe_per_inch_mile"),
        "a power of -1.5 for -1.42 in B-5": _Outcome.of(network, _steeper_law),
    }
    rows = [
        (words, sizes_text(found.diameter_inches), f"{found.cost_per_ton_mile:.5f}", f"{least:.5f}")
        for words, (found, least, _) in outcomes.items()
    ]
    worst = max(outcome.excess() for outcome in outcomes.values())
    headings = (
        "change to Table X",
        "sizes\ninches",
        "1967 search\n$/ton-mile",
        "exact\n$/ton-mile",
    )
    return Finding(
        worst <= _NEAR_ENOUGH,
        f"With other prices, or another law of friction, the search comes within {_bound(worst)} "
        f"of the exact optimum, and we allow {_NEAR_ENOUGH:.1%}. In Appendix F a new rate is "
        "only a new data card, but a new law also needs Appendix C's derivatives worked out again.",
        (Table(headings, rows, "<<>>"),),
    )


def _steeper_law(
    rates: Rates, throughput_tpd: Array, diameter_inches: Array, concentration: Array
) -> Array:
    """Return the friction head by Equation B-5, with its power of -1.42 changed to -1.5."""
    froude = froude_parameter(rates, throughput_tpd, diameter_inches, concentration)
    return 31680 * rates.friction_factor * (0.527 * concentration * froude**-0.5 + froude)


def _shapes_up_to(most_lines: int) -> Iterator[Outlets]:
    """Yield each distinct tree of 1 to `most_lines` pipelines in which one reaches the plant."""
    shapes: list[Outlets] = [(None,)]
    for _ in range(most_lines):
        yield from shapes
        grown = ((*shape, outlet) for shape in shapes for outlet in range(len(shape)))
        shapes = list({_outline(shape, 0): shape for shape in grown}.values())


def _outline(shape: Outlets, index: int) -> str:
    """Encode the subtree that feeds pipeline `index` as brackets, the same for any numbering."""
    feeders = (_outline(shape, at) for at, outlet in enumerate(shape) if outlet == index)
    return f"({''.join(sorted(feeders))})"


def _tree(shape: Sequence[int | None], thesis: Thesis) -> Network:
    """Build a tree of this shape from the lengths, rises and supplies of Table XI, in rotation."""
    montana = thesis.networks["table-xi"]
    supplies = [montana.lines[source].supply_tpd for source in montana.sources]
    lines = [
        replace(
            montana.lines[index % len(montana.lines)],
            name=str(index),
            to=None if outlet is None else str(outlet),
            supply_tpd=0 if index in shape else supplies[index % len(supplies)],
        )
        for index, outlet in enumerate(shape)
    ]
    return Network(tuple(lines), montana.rates)


def _with_trunk(
    network: Network, supply_tpd: float = 0, diameter_inches: float | None = None
) -> Network:
    """Return the network with this supply and fixed diameter on its first pipeline, the trunk."""
    trunk = replace(network.lines[0], supply_tpd=supply_tpd, diameter_inches=diameter_inches)
    return replace(network, lines=(trunk, *network.lines[1:]))
