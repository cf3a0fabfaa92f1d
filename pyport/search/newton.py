"""Finds the concentrations for one combination of sizes, by Newton-Raphson as in 1967.

Each supply's concentration is adjusted in turn, with the others fixed. The mixture's volume adds
at a junction, so a line's concentration is its throughput over the sum of supply / concentration
upstream. The thesis's three inserts work out the derivatives of that by hand, shape by shape.
"""

import math
from dataclasses import dataclass

import numpy as np

from pyport.common.collapse import stopped_near_zero
from pyport.costs import Array, Duty
from pyport.network import Network
from pyport.objective import Objective

FIRST_GUESS_BELOW_MAX = 0.05

# The 1967 program has no such limits, and goes round for ever if Newton's steps fall in a cycle.
_MOST_STEPS = 200
_MOST_SWEEPS = 100
_FINEST_TOLERANCE = 1e-12


@dataclass(frozen=True, eq=False)
class Settled:
    """The concentrations at which Newton's method stopped, and whether it failed to converge."""

    supply_concentration: Array
    concentration: Array  # of each line
    collapsed: bool  # it stopped near zero, far from any root
    endless: bool  # it did not stop, and was cut short


class _Route:
    """The pipelines that carry one supply of chips to the plant, with their costs."""

    def __init__(self, network: Network, duty: Duty, objective: Objective, source: int) -> None:
        route = [source]
        while (outlet := network.downstream[route[-1]]) is not None:
            route.append(outlet)
        self.lines = np.array(route)
        self.supply_tpd = network.lines[source].supply_tpd
        self.throughput_tpd = duty.throughput_tpd[self.lines]
        self.ton_miles = duty.ton_miles_per_day[self.lines]
        self.objective = objective[self.lines]


class Newton:
    """Finds the concentrations of one network, for one combination of sizes after another."""

    def __init__(self, network: Network, duty: Duty, objective: Objective, tolerance: float):
        self._limit = float(network.rates.max_concentration)
        self._tolerance = max(tolerance, _FINEST_TOLERANCE)
        self._throughput_tpd = duty.throughput_tpd
        self._routes = [_Route(network, duty, objective, source) for source in network.sources]

    def settle(self, diameter_inches: Array) -> Settled:
        """Find the cheapest concentrations for these pipe sizes, as the 1967 program does.

        Each supply's concentration is adjusted in turn, until none changes by more than the
        tolerance.
        """
        guess = self._limit - FIRST_GUESS_BELOW_MAX
        chosen = np.full(len(self._routes), guess if guess > 0 else self._limit / 2)
        last_step = np.zeros_like(chosen)
        for _ in range(_MOST_SWEEPS):
            before = chosen.copy()
            flow = self._flow(chosen)
            for source, route in enumerate(self._routes):
                # 1967 quirk: a supply that has reached the limit is never looked at again.
                if chosen[source] < self._limit:
                    others = flow[route.lines] - route.supply_tpd / chosen[source]
                    chosen[source], last_step[source] = self._move(
                        route, float(chosen[source]), others, diameter_inches[route.lines]
                    )
                    flow[route.lines] = others + route.supply_tpd / chosen[source]
            endless = bool(np.any(last_step > self._tolerance))
            # 1967 quirk: the single-line insert makes no second sweep to confirm the first.
            if endless or len(chosen) == 1 or np.all(abs(chosen - before) <= self._tolerance):
                break
        else:
            endless = True
        collapsed = any(map(stopped_near_zero, chosen.tolist(), last_step.tolist()))
        return Settled(chosen, self._throughput_tpd / self._flow(chosen), collapsed, endless)

    def _flow(self, chosen: Array) -> Array:
        """Return each pipeline's mixture flow, given each supply's `chosen` concentration."""
        flow = np.zeros_like(self._throughput_tpd)
        for route, concentration in zip(self._routes, chosen, strict=True):
            flow[route.lines] += route.supply_tpd / concentration
        return flow

    def _move(
        self, route: _Route, concentration: float, others: Array, diameter_inches: Array
    ) -> tuple[float, float]:
        """Run Newton's method on one supply's concentration. Return it and the last step's size.

        `others` is the flow from the other supplies in each pipeline of the route. The step is
        infinite if the method did not converge.
        """
        for _ in range(_MOST_STEPS):
            step = _newton_step(route, concentration, others, diameter_inches)
            if concentration + step <= 0:
                concentration /= 2
                continue
            concentration += step
            if concentration >= self._limit:
                return self._limit, 0.0
            # 1967 quirk: the test is absolute, so near zero any step passes for convergence.
            if abs(step) <= self._tolerance:
                return concentration, abs(step)
        return concentration, math.inf


def _newton_step(route: _Route, own: float, others: Array, diameter_inches: Array) -> float:
    """Return Newton's step from `own`, one supply's concentration, towards the least cost.

    `others` is the flow from the other supplies in each pipeline of that supply's route.
    """
    own_flow = route.supply_tpd / own
    flow = others + own_flow
    mixed = route.throughput_tpd / flow
    # Continuity: the first and second derivatives of each line's concentration (Appendix D).
    first = mixed * own_flow / (flow * own)
    second = -2 * first * others / (flow * own)

    slope = route.objective.slope(mixed, diameter_inches)
    curvature = route.objective.curvature(mixed, diameter_inches)
    gradient = route.ton_miles @ (slope * first)
    bend = route.ton_miles @ (slope * second + curvature * first**2)
    step = float(-gradient / bend)
    # Where pumping and water are free, the cost is flat and any concentration will do.
    return math.inf if math.isnan(step) else step
