"""The exact method against brute force and the 1967 search: python -m bench.brute_force [COUNT].

Brute force tries every combination of sizes and has SciPy find the concentrations. It has its own
copy of the thesis's cost equations, so that it shares no arithmetic with what it checks.
"""

from __future__ import annotations

import itertools
import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import click
import numpy as np
from scipy.optimize import minimize

from bench.trees import small_tree
from pyport.costs import Array
from pyport.exact import optimize
from pyport.network import Line, Network
from pyport.search import search_1967

GAPS = (1e-6, 1e-3, 1e-1)
ROUNDING = 1e-12

_MOST_DILUTION = math.log(1000)
_COMPLEX_STEP = 1e-30j  # A step along the imaginary axis gives a derivative to full precision.


class BruteForce:
    """Finds a network's least cost by trying every combination of pipe sizes.

    The cost is a function of those sizes and of each supply's dilution, which is ln(CMAX / C).
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        lines = network.lines
        rates = network.rates
        by_name = {line.name: index for index, line in enumerate(lines)}
        sources = [line for line in lines if line.supply_tpd]
        carried = np.zeros((len(lines), len(sources)))
        for column, source in enumerate(sources):
            name: str | None = source.name
            while name is not None:
                carried[by_name[name], column] = source.supply_tpd
                name = lines[by_name[name]].to
        self._least_volumes = carried / rates.max_concentration
        self._tons = carried.sum(axis=1)
        self._miles = np.array([line.length_miles for line in lines])
        self._slope = np.array([line.rise_feet for line in lines]) / self._miles
        self._weight = self._tons * self._miles / (self._tons @ self._miles)

        at_plant = np.array([line.to is None for line in lines])
        supply = np.array([line.supply_tpd for line in lines])
        injectors = np.where(supply > 0, np.maximum(1, supply / rates.unit_capacity_tpd), 0)
        separators = at_plant * np.maximum(1, self._tons / rates.unit_capacity_tpd)
        terminals = rates.injector_cost * injectors + rates.separator_cost * separators
        x4 = 0.2739e-2 * rates.capital_recovery_factor * terminals / (self._tons * self._miles)
        x5 = rates.fixed_wages_per_year / (365 * self._tons * self._miles)
        self._fixed = x4 + x5 + rates.upkeep_per_mile_year / (365 * self._tons)
        self._water_price = at_plant * rates.water_per_million_gallons

    def _parts(self, diameter: Array, volume: Any) -> tuple[Any, Any]:
        """Return two arrays of each pipeline's part in the network's cost: pumping, and the rest.

        `volume` is each pipeline's tons a day over its concentration. The pumping cost is negative
        where a fall outweighs friction, and the caller raises that to zero.
        """
        rates = self.network.rates
        tons = self._tons
        gravity = rates.chip_specific_gravity
        recovery = rates.capital_recovery_factor
        concentration = tons / volume
        density = 1 + ((rates.moisture_content + 1) * gravity - 1) * concentration
        froude = volume**2 / (216 * rates.gravity_ft_per_s2 * gravity**2 * diameter**5)
        friction = 31680 * rates.friction_factor * (0.527 * concentration * froude**-0.42 + froude)
        power = 0.7535e-3 * rates.energy_per_kwh + 0.115e-6 * rates.pumps_per_hp * recovery
        per_foot = power * density / (rates.pump_efficiency * gravity * concentration)
        per_foot += rates.station_wages_per_year / (rates.station_head_feet * 365 * tons)
        x2 = rates.pipe_per_inch_mile * recovery * diameter / (365 * tons)
        x7 = 0.24e-3 * self._water_price * (1 / concentration - 1) / (gravity * self._miles)
        pumping = per_foot * (friction + self._slope)
        return self._weight * pumping, self._weight * (x2 + x7 + self._fixed)

    def cost(self, sizes: Sequence[float], dilution: Array) -> float:
        """Return the dollars a ton-mile at these sizes and dilutions."""
        pumping, rest = self._parts(np.array(sizes), self._least_volumes @ np.exp(dilution))
        return float(np.maximum(pumping, 0).sum() + rest.sum())

    def least_cost_of(self, sizes: Sequence[float]) -> float:
        """Return the least cost at these sizes, by SciPy's SLSQP.

        Each line's pumping cost is a variable of its own, constrained to be at least zero, since
        the solver needs a smooth objective.
        """
        diameter = np.array(sizes, dtype=np.float64)
        lines, sources = self._least_volumes.shape
        start = np.full(sources, 0.2)
        scale = self.cost(sizes, start)

        def parts(x: Array) -> tuple[Any, Any, Array]:
            volumes = self._least_volumes * np.exp(x[:sources])
            pumping, rest = self._parts(diameter, volumes.sum(axis=1) + _COMPLEX_STEP)
            return pumping / scale, rest / scale, volumes / _COMPLEX_STEP.imag

        def objective(x: Array) -> tuple[float, Array]:
            _, rest, chain = parts(x)
            return rest.real.sum() + x[sources:].sum(), np.append(rest.imag @ chain, np.ones(lines))

        def spare(x: Array) -> Any:
            return x[sources:] - parts(x)[0].real

        def spare_slopes(x: Array) -> Array:
            pumping, _, chain = parts(x)
            return np.hstack((-pumping.imag[:, None] * chain, np.eye(lines)))

        found = minimize(
            objective,
            np.append(start, np.maximum(parts(start)[0].real, 0)),
            jac=True,
            method="SLSQP",
            bounds=[(0, _MOST_DILUTION)] * sources + [(0, None)] * lines,
            constraints={"type": "ineq", "fun": spare, "jac": spare_slopes},
            options={"ftol": 1e-13, "maxiter": 300},
        )
        return self.cost(sizes, np.clip(found.x[:sources], 0, _MOST_DILUTION))

    def least_cost(self) -> float:
        """Return the least cost over every combination of sizes."""
        choices = [self.network.sizes_for(index) for index in range(len(self.network.lines))]
        return min(map(self.least_cost_of, itertools.product(*choices)))


@dataclass(frozen=True)
class Comparison:
    """How one run of the exact method compares with brute force and with the 1967 search.

    Every field is a relative difference between two costs.
    """

    gap_asked: float
    gap_reached: float
    above_brute_force: float
    bound_above_brute_force: float
    repricing_error: float
    above_1967: float | None  # None where the 1967 search has no answer

    @property
    def holds(self) -> bool:
        """Whether the run met its gap, and its cost and lower bound agree with the others'."""
        excess = self.gap_reached / (1 - self.gap_reached) + ROUNDING
        return (
            self.gap_reached <= self.gap_asked
            and -self.gap_asked <= self.above_brute_force <= excess
            # The bound must be strictly lower, or one that was just set to the cost would pass.
            and self.bound_above_brute_force < -ROUNDING / 10
            and self.repricing_error <= ROUNDING
            and (self.above_1967 or 0) <= excess
        )


def compare(network: Network) -> list[Comparison]:
    """Run the exact method at each of `GAPS`, and set each result against brute force."""
    brute_force = BruteForce(network)
    least = brute_force.least_cost()
    old = search_1967(network).best
    comparisons = []
    for gap in GAPS:
        design = optimize(network, gap=gap)
        cost = design.cost_per_ton_mile
        dilution = np.log(network.rates.max_concentration / np.array(design.supply_concentration))
        repriced = brute_force.cost(design.diameter_inches, dilution)
        comparisons.append(
            Comparison(
                gap_asked=gap,
                gap_reached=design.gap,
                above_brute_force=cost / least - 1,
                bound_above_brute_force=design.lower_bound / least - 1,
                repricing_error=abs(repriced / cost - 1) if dilution.min() >= 0 else math.inf,
                above_1967=cost / old.cost_per_ton_mile - 1 if old else None,
            )
        )
    return comparisons


def _summary(runs: Sequence[Comparison]) -> str:
    above = [run.above_brute_force for run in runs]
    old = [run.above_1967 for run in runs if run.above_1967 is not None]
    return (
        f"gap {runs[0].gap_asked:g}: {sum(run.holds for run in runs)} of {len(runs)} hold\n"
        f"  widest gap reached            {max(run.gap_reached for run in runs):.1e}\n"
        f"  cost against brute force      {min(above):+.1e} to {max(above):+.1e}\n"
        f"  highest bound against it      {max(run.bound_above_brute_force for run in runs):+.1e}\n"
        f"  cost against the 1967 search  {min(old, default=0):+.1e} to {max(old, default=0):+.1e};"
        f" over 0.01% cheaper on {sum(share < -1e-4 for share in old)},"
        f" no 1967 answer on {len(runs) - len(old)}"
    )


@click.command(help=__doc__)
@click.argument("count", type=click.IntRange(min=1), default=300)
def main(count: int) -> None:
    networks = [small_tree(seed) for seed in range(count)]
    with click.progressbar(networks, label="Networks", file=sys.stderr) as bar:
        results = [compare(network) for network in bar]
    features: dict[str, Callable[[Network, int, Line], object]] = {
        "a steep fall": lambda net, i, line: line.rise_feet < -100 * line.length_miles,
        "supply at a junction": lambda net, i, line: line.supply_tpd and net.feeders[i],
        "an existing pipe": lambda net, i, line: line.diameter_inches,
    }
    for words, has in features.items():
        having = sum(any(has(net, *entry) for entry in enumerate(net.lines)) for net in networks)
        click.echo(f"{having} of {count} networks have {words}")
    for runs in zip(*results, strict=True):
        click.echo(_summary(runs))
    failures = [(seed, run) for seed, runs in enumerate(results) for run in runs if not run.holds]
    for seed, run in failures:
        click.echo(f"FAILED: seed {seed}: {run}")
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
