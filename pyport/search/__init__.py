"""The 1967 search, for any tree. It tries every combination of two or three sizes a pipeline."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from pyport.common.collapse import COST_CEILING, collapse_notes, result_notes
from pyport.costs import Costs, Duty, HeadLoss, price, woodchip_head_loss
from pyport.errors import InputError
from pyport.network import Network
from pyport.network_file import NetworkLike, as_network
from pyport.objective import Differences, Objective, Polynomial
from pyport.search.newton import Newton

MOST_SOLUTIONS = 40_000
"""The limit on combinations times supplies. A search of this size takes some seconds."""

# This second limit bounds time and memory for a large network whose pipes are mostly built.
_MOST_LINE_VISITS = 2_000_000


@dataclass(frozen=True)
class Trial:
    """One combination of sizes, at the concentrations that the search found for it."""

    diameter_inches: tuple[float, ...]
    concentration: tuple[float, ...]
    supply_concentration: tuple[float, ...]  # in the order of `Network.sources`
    line_costs: tuple[float, ...]  # dollars a ton-mile
    cost_per_ton_mile: float
    collapsed: bool  # Newton stopped near zero concentration, or never stopped
    endless: bool  # Newton never stopped: the 1620 would still be running


StopAfter = Callable[[Trial], bool]


@dataclass(frozen=True, eq=False)
class Search:
    """The 1967 search's result: each combination of sizes tried, in order, and the best one."""

    network: Network
    trials: tuple[Trial, ...]
    best: Trial | None  # None if every combination cost over `COST_CEILING`
    costs: Costs | None  # of the best combination
    combinations: int  # how many there were to try

    @property
    def stopped(self) -> bool:
        """Whether a stop request left combinations untried."""
        return len(self.trials) < self.combinations

    @property
    def collapsed(self) -> bool:
        """Whether the search failed: Newton's method broke down in a trial, or none was kept."""
        return self.best is None or any(trial.collapsed for trial in self.trials)

    @property
    def notes(self) -> tuple[str, ...]:
        """The warnings about this result. There are none if the search went well."""
        return (*collapse_notes(self.trials), *result_notes(self.trials))


def bracket(sizes: Sequence[float], slopes: Sequence[float]) -> tuple[float, ...]:
    """Return the pipe sizes to try for a pipeline, given the cost's slope by diameter at each size.

    They are the first size at which the cost has begun to rise, the one before, and the one after
    if there is one. 1967 quirk: where no two sizes bracket the least cost, the same size is tried
    each time.
    """
    for index, (size, slope) in enumerate(zip(sizes, slopes, strict=True)):
        if slope > 0 and index > 0:
            return (size, sizes[index - 1], *sizes[index + 1 : index + 2])
        if slope >= 0:
            return (size,) * 3
    return (sizes[-1],) * 3


def candidate_sizes(
    network: Network, depth: int = 2, head_loss: HeadLoss = woodchip_head_loss
) -> list[tuple[float, ...]]:
    """Return, for each pipeline, up to `depth` pipe sizes in the order that they are tried."""
    if depth not in (2, 3):
        raise InputError(f"the search goes 2 or 3 sizes deep, not {depth}", field="depth")
    sizes = list(map(float, network.sizes_inches))
    # 1967 quirk: sizes that come from data cards are taken in the order punched.
    if not network.lines[0].stated:
        sizes.sort()
    objective = _objective(network, Duty.of(network)[:, None], head_loss)
    # 1967 quirk: sizes are chosen at the greatest concentration, even if the line ends up dilute.
    slopes = objective.size_slope(network.rates.max_concentration, np.array(sizes)).tolist()
    pairs = zip((line.diameter_inches for line in network.lines), slopes, strict=True)
    return [bracket(sizes, row)[:depth] if size is None else (float(size),) for size, row in pairs]


def count_combinations(network: Network, depth: int = 2) -> int:
    """Count the combinations of sizes that the search would try. Raise `InputError` if too many."""
    combinations = math.prod(map(len, candidate_sizes(network, depth)))
    _refuse_if_too_large(network, combinations)
    return combinations


def search_1967(
    network: NetworkLike,
    *,
    tolerance: float = 0.005,
    depth: int = 2,
    stop: Callable[[], bool] | None = None,
    head_loss: HeadLoss = woodchip_head_loss,
) -> Search:
    """Run the thesis's search, with its faults. Read `Search.notes` before trusting the result.

    ``tolerance`` is CDEV, the step in concentration at which Newton's method stops. ``depth`` is
    the number of sizes tried for each line. ``stop`` is SENSE SWITCH 3: it is asked after each
    combination, the last included, and a true answer ends the search with the best so far.
    """
    network = as_network(network)
    if not 0 <= tolerance < math.inf:
        raise InputError(f"tolerance must be zero or more, not {tolerance}", field="tolerance")
    candidates = candidate_sizes(network, depth, head_loss)
    return try_combinations(
        network, candidates, tolerance, lambda _: bool(stop and stop()), head_loss
    )


def try_combinations(
    network: Network,
    candidates: Sequence[Sequence[float]],
    tolerance: float,
    stop_after: StopAfter,
    head_loss: HeadLoss = woodchip_head_loss,
) -> Search:
    """Price every combination of the pipelines' candidate sizes, and return them with the best.

    The last pipeline's size changes fastest. `tolerance` is for Newton's method. `stop_after` is
    called with each trial, and a true answer ends the search.
    """
    combinations = math.prod(map(len, candidates))
    _refuse_if_too_large(network, combinations)

    duty = Duty.of(network)
    newton = Newton(network, duty, _objective(network, duty, head_loss), tolerance)
    trials: list[Trial] = []
    best: Trial | None = None
    best_costs: Costs | None = None
    for sizes in itertools.product(*candidates):
        # Overflow is not an error here: it comes of a collapse, which is reported as such.
        with np.errstate(all="ignore"):
            settled = newton.settle(np.array(sizes))
            costs = price(network.rates, duty, sizes, settled.concentration, head_loss)
            trial = Trial(
                diameter_inches=sizes,
                concentration=tuple(settled.concentration.tolist()),
                supply_concentration=tuple(settled.supply_concentration.tolist()),
                line_costs=tuple(costs.cost_per_ton_mile.tolist()),
                cost_per_ton_mile=costs.network_cost_per_ton_mile,
                collapsed=settled.collapsed or settled.endless,
                endless=settled.endless,
            )
        trials.append(trial)
        # 1967 quirk: of two that cost the same, the later wins.
        if trial.cost_per_ton_mile <= (best.cost_per_ton_mile if best else COST_CEILING):
            best = trial
            best_costs = costs
        if stop_after(trial):
            break
    return Search(network, tuple(trials), best, best_costs, combinations)


def _objective(network: Network, duty: Duty, head_loss: HeadLoss) -> Objective:
    if head_loss is woodchip_head_loss:
        return Polynomial.of(network.rates, duty)
    return Differences(network.rates, duty, head_loss)


def _refuse_if_too_large(network: Network, combinations: int) -> None:
    supplies = len(network.sources)
    to_plant = [0] * len(network.lines)
    for index in reversed(network.upstream_first):
        outlet = network.downstream[index]
        to_plant[index] = 1 if outlet is None else 1 + to_plant[outlet]
    visits = sum(to_plant[source] for source in network.sources)
    allowed = min(MOST_SOLUTIONS // supplies, _MOST_LINE_VISITS // visits)
    if combinations > allowed:
        about = f"about 10^{math.log10(combinations):.0f}"
        count = f"{combinations:,}" if combinations < 10**12 else about
        raise InputError(
            f"the network is too large for the 1967 search, whose work doubles with every line: "
            f"its {len(network.lines):,} lines give {count} combinations of sizes, and the limit "
            f"for a network of this shape is {allowed:,}",
            fix="use the exact method, which is the default of `chipline optimize`",
            field="lines",
        )
