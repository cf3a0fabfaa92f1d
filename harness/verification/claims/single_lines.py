"""Many separate pipelines, studied all at once in the ways that Chapter II describes."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pyport.common.wording import figure_of
from pyport.costs import Array, Duty, price
from pyport.exact import optimize
from pyport.line_study import lowest_between
from pyport.network import STANDARD_SIZES_INCHES, Line, Network, Rates
from pyport.search import candidate_sizes


class SingleLines:
    """Unconnected pipelines that are priced together. Each array's last axis runs over them."""

    def __init__(
        self,
        rates: Rates,
        figures: Sequence[tuple[float, float, float]],
        sizes_inches: Sequence[float] = STANDARD_SIZES_INCHES,
    ) -> None:
        """Take each pipeline's (tons a day, miles, feet of rise), and sizes in rising order."""
        lines = (
            Line(name=str(number), supply_tpd=tons, length_miles=miles, rise_feet=rise)
            for number, (tons, miles, rise) in enumerate(figures)
        )
        self.network = Network(tuple(lines), rates, tuple(sizes_inches))
        self.duty = Duty.of(self.network)
        self.sizes: Array = np.array(sizes_inches, dtype=np.float64)

    def __len__(self) -> int:
        return len(self.network.lines)

    def describe(self, index: int) -> str:
        """Describe one pipeline, as in ``1,000 tons a day for 50 level miles``."""
        line = self.network.lines[index]
        start = f"{figure_of(line.supply_tpd)} tons a day for {line.length_miles:g}"
        if not line.rise_feet:
            return f"{start} level miles"
        way = "rise" if line.rise_feet > 0 else "fall"
        return f"{start} miles with a {way} of {abs(line.rise_feet):,.0f} feet"

    def cost(self, diameter_inches: ArrayLike, concentration: ArrayLike) -> Array:
        """Return each pipeline's cost in dollars a ton-mile. The arguments broadcast."""
        rates = self.network.rates
        return price(rates, self.duty, diameter_inches, concentration).cost_per_ton_mile

    @cached_property
    def best_concentrations(self) -> Array:
        """Each pipeline's cheapest concentration up to the limit CMAX, with a row per size."""
        limit = np.full((len(self.sizes), len(self)), self.network.rates.max_concentration)
        return lowest_between(lambda c: self.cost(self.sizes[:, None], c), limit / 1e4, limit)

    @cached_property
    def costs_by_size(self) -> Array:
        """Each pipeline's cost at its cheapest concentration, with a row per pipe size."""
        return self.cost(self.sizes[:, None], self.best_concentrations)

    @property
    def hunts_costs(self) -> Array:
        """Each pipeline's least cost by Hunt's earlier procedure, which tries every size."""
        least: Array = self.costs_by_size.min(axis=0)
        return least

    @cached_property
    def exact_costs(self) -> Array:
        """Each pipeline's least cost by `pyport.optimize`, as an independent check."""
        return optimize(self.network, gap=1e-9).costs.cost_per_ton_mile

    @cached_property
    def two_sizes(self) -> Array:
        """The two diameters that the thesis tries for each pipeline, as rows: larger, smaller."""
        return np.array(candidate_sizes(self.network)).T

    def at_two_sizes(self, by_size: Array) -> Array:
        """From an array with a row per pipe size, pick each pipeline's values at `two_sizes`."""
        return np.take_along_axis(by_size, np.searchsorted(self.sizes, self.two_sizes), axis=0)

    def valley(self, concentrations: Array) -> tuple[Array, Array]:
        """Return each pipeline's cheapest diameter, and its cost, at each concentration.

        The diameter is not limited to the sizes on offer. Both arrays have a row for each
        concentration.
        """
        column = concentrations[:, None]
        smallest = np.full((len(concentrations), len(self)), 1e-2)
        diameters = lowest_between(lambda d: self.cost(d, column), smallest, 1e3)
        return diameters, self.cost(diameters, column)
