"""The cheapest design of any tree, with a lower bound that proves it.

Each round cuts the lines' cost curves into the cells of one shared grid, lays a straight line under
each piece, and finds the cheapest flow on grid points under those straight lines.

That cost is a lower bound. A flow between grid points is a weighted mean of grid flows that stay
in its cells. Along straight lines it costs the same mean of their costs, which is never below the
least of them. At its true cost, the cheapest grid flow is also a design, and so an upper bound.

Pieces that cannot beat the best design are then dropped, and the others are halved, until the two
bounds are close enough.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from pyport.costs import Array, HeadLoss, woodchip_head_loss
from pyport.design import Design
from pyport.errors import InputError
from pyport.exact.curves import BEYOND_ROUNDING, ROUNDING, Curves, Indices
from pyport.exact.pieces import Pieces, runs
from pyport.exact.symmetry import order_identical_branches
from pyport.exact.tables import GridFlows, Windows, merging_work
from pyport.network import Network
from pyport.network_file import NetworkLike, as_network

__all__ = ["DEFAULT_GAP", "optimize", "with_rates"]

DEFAULT_GAP = 1e-6

_FIRST_CELLS = 64  # The first grid has this many cells across the widest range of flow.
_PIECES_A_LINE = 200_000
_MOST_PIECES = 8_000_000  # Each piece takes about 130 bytes.
_SUMS_A_LINE = 500_000_000
_MOST_SUMS = 60_000_000_000
_MOST_SUMS_KEPT = 40_000_000
_MOST_STEPS = 2**50  # Floats cannot tell grid points apart in a flow of more steps than this.
_POLISH_REACH = 4
_PIECES_A_POLISH = 10
_MOST_POLISHES = 24


@dataclass(frozen=True)
class _Flow:
    """A candidate solution: each pipeline's dilution water in grid steps, and the total daily cost.

    The cost is with each pipeline at its best size for that amount of water.
    """

    points: Indices
    step: float
    cost: float


def optimize(
    network: NetworkLike,
    *,
    rates: Mapping[str, float | str] | None = None,
    gap: float = DEFAULT_GAP,
    head_loss: HeadLoss = woodchip_head_loss,
    progress: Callable[[float], None] | None = None,
) -> Design:
    """Find the cheapest sizes and concentrations, to within `gap` of their cost.

    `network` may be a file's path or a name such as ``table-xi``. `rates` changes some of its
    rates, by the names that ``--rate`` takes. The design's `notes` say what it assumes.

    The design's own `gap` is what was proved. It exceeds the one asked for only where the work
    would pass fixed limits. `progress` is told the gap reached after each round.

    With another `head_loss`, the bound assumes that each line's daily cost at each size is convex
    in its mixture flow W / C. A law that is seen to break this raises `InputError`.
    """
    network = with_rates(as_network(network), rates)
    if not 0 <= gap < 1:
        raise InputError(f"the gap must be at least 0 and less than 1, not {gap}", field="gap")
    if any(line.stated for line in network.lines):
        raise InputError("the exact method takes a network's supplies, not a data deck's cards")
    curves = Curves(network, head_loss)
    best, bound = _close_gap(curves, max(gap - 2 * ROUNDING, ROUNDING), progress)
    polished = _polish(curves, best, rounds=8)
    design = order_identical_branches(_design(curves, polished, head_loss))
    ton_miles = float(design.costs.duty.ton_miles_per_day.sum())
    bound *= (1 - ROUNDING) / ton_miles
    if bound > design.cost_per_ton_mile * (1 + BEYOND_ROUNDING):
        raise InputError("no bound can be proved: the cost of some line is not convex in its flow")
    return replace(design, lower_bound=min(bound, design.cost_per_ton_mile))


def with_rates(network: Network, rates: Mapping[str, float | str] | None) -> Network:
    """Return the network with some rates changed, each named as ``--rate`` takes it."""
    return replace(network, rates=network.rates.updated(rates)) if rates else network


def _close_gap(
    curves: Curves, gap: float, progress: Callable[[float], None] | None
) -> tuple[_Flow, float]:
    """Refine the grid until the best solution is within `gap` of the bound, or work runs out.

    Return that solution, and the lower bound on the cost in dollars a day.
    """
    network = curves.network
    limits = curves.water_limits()
    widest = max(limits.max(), curves.least_volume.min())
    cells = min(_FIRST_CELLS, max(1, _MOST_PIECES // (8 * len(curves.all))))
    pieces = Pieces.covering(curves, limits, widest / cells)
    best = _priced(curves, np.zeros(len(network.lines), dtype=np.int64), pieces.step)
    # The first bound lets every line have its own best flow, whatever its neighbours have.
    bound = float(curves.least_by_line(curves.floor).sum())
    budget = _Budget(network)
    while True:
        windows, place = pieces.layout()
        under = pieces.underestimate()
        least = np.full(windows.points, np.inf)
        np.minimum.at(least, place, under[0])
        np.minimum.at(least, place + 1, under[1])
        flows = GridFlows(network, windows.split(least))
        bound = max(bound, flows.least_cost())
        # A better design lets more pieces be dropped, so the more pieces, the more polishing pays.
        rounds = min(len(pieces) // (_PIECES_A_POLISH * len(curves.all)), _MOST_POLISHES)
        found = _polish(curves, _priced(curves, flows.cheapest(), pieces.step), rounds)
        best = found if found.cost <= best.cost else best
        if progress:
            progress(max(0.0, 1 - bound / best.cost) if best.cost else 0.0)
        if best.cost - bound <= gap * best.cost:
            return best, bound

        allowance = best.cost * (1 + ROUNDING) - flows.cost_of_other_lines()
        keep = (under[0] <= allowance[place]) | (under[1] <= allowance[place + 1])
        keep &= ~pieces.dominated(place, windows.points, under)
        del flows, under, least, allowance, place  # Keeping them would double the peak memory.
        pieces = pieces.kept(keep)
        if not budget.covers_halving(pieces):
            return best, bound
        pieces = pieces.halved()


class _Budget:
    """Limits the optimiser's time and memory by counting work, so that results are repeatable."""

    def __init__(self, network: Network) -> None:
        self._sums_left = min(_MOST_SUMS, _SUMS_A_LINE * len(network.lines))
        self._most_pieces = min(_MOST_PIECES, _PIECES_A_LINE * len(network.lines))

    def covers_halving(self, pieces: Pieces) -> bool:
        """Deduct the work of another round on a grid twice as fine, and say if limits allow it."""
        windows, _ = pieces.layout()
        formed, kept = merging_work(pieces.curves.network, windows)
        self._sums_left -= 4 * formed
        return bool(
            self._sums_left >= 0
            and 2 * kept <= _MOST_SUMS_KEPT
            and 2 * max(len(pieces), windows.points) <= self._most_pieces
            and pieces.cell.max() <= _MOST_STEPS
            and pieces.step * _MOST_STEPS >= pieces.curves.least_volume.min()
        )


def _water(points: Indices, step: float) -> Array:
    return points.astype(np.float64) * step


def _priced(curves: Curves, points: Indices, step: float) -> _Flow:
    costs = curves.cost(curves.all, _water(points[curves.line], step))
    return _Flow(points, step, float(curves.least_by_line(costs).sum()))


def _polish(curves: Curves, flow: _Flow, rounds: int) -> _Flow:
    """Return a solution improved by searching up to `rounds` ever finer grids close around `flow`.

    Cost is flat near its least, so a gap of 1e-6 alone would settle only three digits of a
    concentration.
    """
    network = curves.network
    sources = [int(bool(line.supply_tpd)) for line in network.lines]
    for index in network.upstream_first:
        sources[index] += sum(sources[feeder] for feeder in network.feeders[index])
    # A trunk's flow moves by the sum of its sources' moves, so it needs a wider window than they.
    reach = (_POLISH_REACH * np.cbrt(sources)).astype(np.int64)
    count = 2 * reach + 1
    curve, past_first = runs(count[curves.line])
    line = curves.line[curve]
    for _ in range(rounds):
        if flow.points.max() > _MOST_STEPS:
            break
        step = flow.step / _POLISH_REACH
        windows = Windows(np.maximum(_POLISH_REACH * flow.points - reach, 0), count)
        costs = np.full(windows.points, np.inf)
        priced = curves.cost(curve, _water(windows.first[line] + past_first, step))
        np.minimum.at(costs, windows.offset[line] + past_first, priced)
        flows = GridFlows(network, windows.split(costs))
        flow = _Flow(flows.cheapest(), step, flows.least_cost())
    return flow


def _design(curves: Curves, flow: _Flow, head_loss: HeadLoss) -> Design:
    network = curves.network
    strongest = network.rates.max_concentration
    points = flow.points.tolist()
    injected = []
    for source in network.sources:
        added = points[source] - sum(points[feeder] for feeder in network.feeders[source])
        least_volume = network.lines[source].supply_tpd / strongest
        injected.append(float(strongest / (1 + added * flow.step / least_volume)))
    sizes = curves.best_sizes(_water(flow.points, flow.step))
    return Design(network, tuple(sizes.tolist()), tuple(injected), head_loss=head_loss)
