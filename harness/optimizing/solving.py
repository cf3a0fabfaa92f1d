"""Optimises a network once, or at each value of a sweep, and wraps the answer in a `Result`."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from harness.optimizing import design_report
from harness.optimizing.design_report import Answer
from harness.optimizing.sweep_report import SweepReport, warnings_over
from harness.options.networks import as_usage_error
from harness.options.sweeps import SweepRange
from harness.reporting.documents import Block, Picture
from harness.reporting.progress import progress_bar
from harness.reporting.results import Result
from pyport.common.metric import Units
from pyport.design import Design
from pyport.errors import InputError
from pyport.exact import optimize
from pyport.network import Network
from pyport.search import count_combinations, search_1967
from pyport.sensitivity import check_sweep, sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FINEST_GAP = 1e-11  # A smaller gap is only rounding error.
# The web page shrinks a drawing to fit, so the labels of a network with many pipelines get small.
_MOST_LINES_EASILY_READ = 15
_MOST_LINES_DRAWN_ON_A_PAGE = 60


def solve(network: Network, method: str, gap: float, units: Units, *, drawn: bool) -> Result:
    """Optimise a network by the ``exact`` or the ``1967`` method, and return the `Result`.

    The exact method stops once no design can be cheaper by the share `gap`. `drawn` says that a
    picture will be wanted, so that a network too large to draw is refused before any work.
    """
    if drawn:
        from pyport.drawing import check_drawable  # It loads matplotlib.

        check_drawable(network)
    is_exact = method == "exact"
    answer = Answer(method, _exact(network, gap)) if is_exact else _search_1967(network, gap)
    warnings = (*answer.warnings, *answer.design.doubts(units), *_shortfall(answer.proved, gap))
    answer = replace(answer, warnings=warnings)

    def figure() -> Figure:
        from pyport.drawing import draw_network

        title = ": ".join(filter(None, [network.title, answer.title]))
        return draw_network(answer.design, title, units)

    def page_blocks() -> Iterator[Block]:
        caption = "The network, with each line's size and flow."
        if len(network.lines) > _MOST_LINES_EASILY_READ:
            caption += " The tables repeat its figures, and --plot saves it in full size."
        picture: Picture | str = Picture(figure, caption)
        if len(network.lines) > _MOST_LINES_DRAWN_ON_A_PAGE:
            picture = f"With {len(network.lines):,} lines, the network is too large to draw here."
        return design_report.page_blocks(answer, picture, units)

    return Result(
        network.notes,
        warnings,
        show=lambda: design_report.show_answer(answer, units),
        document=lambda: design_report.document(answer, units),
        sheets=lambda: design_report.sheets(answer, units),
        figure=figure,
        page_blocks=page_blocks,
    )


def _shortfall(designs: list[Design], gap: float) -> list[str]:
    """Return a list of one warning if a design was not proved to within `gap`, or else of none."""
    reached = max((design.gap for design in designs), default=0.0)
    if reached <= max(gap, _FINEST_GAP):
        return []
    return [f"the search reached its limits at a gap of {reached:.1e}, short of {gap:g}"]


def _exact(network: Network, gap: float) -> Design:
    """Run the exact method, with a progress bar."""
    with progress_bar("Optimising") as advance:

        def report(reached: float) -> None:
            # The gap closes by a steady factor each round, so its logarithm measures progress.
            share = math.log(max(reached, _FINEST_GAP)) / math.log(max(gap, _FINEST_GAP))
            advance(min(share, 1), f"gap {reached:.0e}")

        return optimize(network, gap=gap, progress=report)


def _search_1967(network: Network, gap: float) -> Answer:
    """Run the thesis's search with a progress bar, and then the exact method for comparison."""
    combinations = count_combinations(network)
    tried = itertools.count(1)
    with progress_bar("1967 search") as advance:

        def show_progress() -> bool:
            advance(next(tried) / combinations, f"of {combinations:,} combinations")
            return False

        search = search_1967(network, stop=show_progress)
    if search.best is None:
        raise InputError("; ".join(search.notes), fix="leave out --method 1967")
    design = Design(network, search.best.diameter_inches, search.best.supply_concentration)
    try:
        exact = _exact(network, gap)
    except InputError as refusal:
        return Answer("1967", design, warnings=(*search.notes, f"no exact answer: {refusal}"))
    return Answer("1967", replace(design, lower_bound=exact.lower_bound), exact, search.notes)


def solve_sweep(network: Network, sweep_range: SweepRange, gap: float, units: Units) -> Result:
    """Find a network's cheapest design at each value of --sweep, and return the `Result`."""
    quantity = sweep_range.quantity
    with as_usage_error("--sweep"):
        check_sweep(network, quantity, sweep_range.values)
    with progress_bar("Sweeping") as advance:
        swept = sweep(
            network, quantity, sweep_range.values, gap=gap, progress=lambda s: advance(s, "")
        )
    warnings = (
        *warnings_over(quantity, [(point.value, point.design) for point in swept.points], units),
        *_shortfall([point.design for point in swept.points], gap),
    )
    report = SweepReport(network, swept, warnings, units)

    def figure() -> Figure:
        from pyport.drawing import draw_sweep  # It loads matplotlib.

        return draw_sweep(swept, units)

    picture = Picture(figure, f"The least cost and the pipe sizes as {quantity} varies.")
    return Result(
        network.notes,
        warnings,
        show=report.show,
        document=report.document,
        sheets=report.sheets,
        figure=figure,
        page_blocks=lambda: report.page_blocks(picture),
    )
