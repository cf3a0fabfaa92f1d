"""Solving a network or a sweep, for a result that can be shown, saved or drawn."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from harness.optimizing import design_report, sweep_report
from harness.optimizing.design_report import Answer
from harness.options.networks import as_usage_error
from harness.reporting.progress import progress_bar
from harness.reporting.sheet_files import Rows
from pyport.common.metric import Units
from pyport.design import Design, terms
from pyport.errors import InputError
from pyport.exact import optimize
from pyport.network import Network
from pyport.search import count_combinations, search_1967
from pyport.sensitivity import sweep, varying

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FINEST_GAP = 1e-11  # any less is rounding


@dataclass(frozen=True)
class Solution:
    """Each form that a result can take, made only when it is asked for."""

    doubts: list[str]
    show: Callable[[], None]
    document: Callable[[], object]
    sheets: Callable[[], dict[str, Rows]]
    figure: Callable[[], Figure]


def solve(network: Network, method: str, gap: float, units: Units, *, drawn: bool) -> Solution:
    if drawn:
        from pyport.drawing import check_drawable  # brings matplotlib

        check_drawable(network)
    is_exact = method == "exact"
    answer = Answer(method, _exact(network, gap)) if is_exact else _search_1967(network, gap)
    doubts = [*answer.notes, *answer.design.doubts(units), *_shortfall(answer.proved, gap)]
    answer = replace(answer, notes=tuple(doubts))

    def figure() -> Figure:
        from pyport.drawing import draw_network

        title = ": ".join(filter(None, [network.title, answer.title]))
        return draw_network(answer.design, title, units)

    return Solution(
        doubts,
        show=lambda: design_report.show_answer(answer, units),
        document=lambda: design_report.document(answer, units),
        sheets=lambda: design_report.sheets(answer, units),
        figure=figure,
    )


def _shortfall(designs: list[Design], gap: float) -> list[str]:
    reached = max((design.gap for design in designs), default=0.0)
    if reached <= max(gap, _FINEST_GAP):
        return []
    return [f"the search reached its limits at a gap of {reached:.1e}, short of {gap:g}"]


def _exact(network: Network, gap: float) -> Design:
    with progress_bar("Optimising") as advance:

        def report(reached: float) -> None:
            # The gap closes by a steady factor each round, so its logarithm measures the way.
            share = math.log(max(reached, _FINEST_GAP)) / math.log(max(gap, _FINEST_GAP))
            advance(min(share, 1), f"gap {reached:.0e}")

        return optimize(network, gap=gap, progress=report)


def _search_1967(network: Network, gap: float) -> Answer:
    combinations, tried = count_combinations(network), itertools.count(1)
    with progress_bar("1967 search") as advance:

        def carry_on() -> bool:
            advance(next(tried) / combinations, f"of {combinations:,} combinations")
            return False

        search = search_1967(network, stop=carry_on)
    if search.best is None:
        raise InputError("; ".join([*search.notes, "use the exact method"]))
    design = Design(network, search.best.diameter_inches, search.best.supply_concentration)
    try:
        exact = _exact(network, gap)
    except InputError as refusal:
        return Answer("1967", design, notes=(*search.notes, f"no exact answer: {refusal}"))
    return Answer("1967", replace(design, lower_bound=exact.lower_bound), exact, search.notes)


def solve_sweep(
    network: Network, quantity: str, values: Sequence[float], gap: float, units: Units
) -> Solution:
    with as_usage_error("--sweep"):
        vary = varying(network, quantity)
        for value in values:
            vary(value)
    with progress_bar("Sweeping") as advance:
        swept = sweep(network, quantity, values, gap=gap, progress=lambda done: advance(done, ""))
    doubts = sweep_report.doubts(swept, units)
    doubts += _shortfall([point.design for point in swept.points], gap)
    basis = [*terms(network, units), f"Only {quantity} is varied from that."]

    def figure() -> Figure:
        from pyport.sweep_figure import draw_sweep  # brings matplotlib

        return draw_sweep(swept, units)

    return Solution(
        doubts,
        show=lambda: sweep_report.show_sweep(swept, basis, doubts, units),
        document=lambda: sweep_report.document(swept, basis, doubts, units),
        sheets=lambda: sweep_report.sheets(swept, [*basis, *doubts], units),
        figure=figure,
    )
