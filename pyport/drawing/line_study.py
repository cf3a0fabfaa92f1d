"""One line's cost over every size and concentration: the numbers behind Figures 1 to 3."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyport.costs import Array, Duty, price
from pyport.network import Network


class Point(NamedTuple):
    """A point on the response surface."""

    diameter_inches: float
    concentration: float
    cost_per_ton_mile: float


@dataclass(frozen=True, eq=False)
class LineStudy:
    """A line of a network, taken by itself: free to choose its concentration, as a source is."""

    network: Network
    index: int = 0

    @cached_property
    def duty(self) -> Duty:
        return Duty.of(self.network)[self.index]

    @property
    def max_concentration(self) -> float:
        return self.network.rates.max_concentration

    def cost(self, diameter_inches: ArrayLike, concentration: ArrayLike) -> Array:
        rates = self.network.rates
        return price(rates, self.duty, diameter_inches, concentration).cost_per_ton_mile

    def slopes(self, diameter_inches: Array, concentration: Array) -> tuple[Array, Array]:
        """dX/dC and dX/dD, by differences: Equations C-2 and C-4 are wrong on a steep fall."""
        d, c, step = diameter_inches, concentration, 1e-6
        return (
            (self.cost(d, c * (1 + step)) - self.cost(d, c * (1 - step))) / (2 * step * c),
            (self.cost(d * (1 + step), c) - self.cost(d * (1 - step), c)) / (2 * step * d),
        )

    def cheapest_in(self, diameter_inches: float) -> Point:
        """The least cost in a pipe of this size."""
        limit = self.max_concentration
        concentration = _lowest(lambda c: self.cost(diameter_inches, c), limit / 1e4, limit)
        return self._point(diameter_inches, concentration)

    @cached_property
    def theoretical(self) -> Point:
        """The thesis's Dt: the lowest point at the greatest concentration, were any size made."""
        limit = self.max_concentration
        return self._point(_lowest(lambda d: self.cost(d, limit), 1e-2, 1e3), limit)

    @cached_property
    def optimum(self) -> Point:
        """The least cost among the sizes open to the line."""
        points = map(self.cheapest_in, self.network.sizes_for(self.index))
        return min(points, key=lambda point: point.cost_per_ton_mile)

    def sizes_around(self, each_side: int) -> tuple[list[float], list[float]]:
        """The listed sizes next below Dt and next above it. One each side gives D2 and D3."""
        sizes = sorted(set(map(float, self.network.sizes_inches)))
        split = int(np.searchsorted(sizes, self.theoretical.diameter_inches))
        return sizes[max(0, split - each_side) : split], sizes[split : split + each_side]

    def _point(self, diameter_inches: float, concentration: float) -> Point:
        cost = self.cost(diameter_inches, concentration)
        return Point(float(diameter_inches), concentration, float(cost))


def _lowest(curve: Callable[[Array], Array], low: float, high: float) -> float:
    """Where a curve with one valley is lowest, by ever finer grids. An end is hit exactly."""
    for _ in range(5):
        grid = np.geomspace(low, high, 101)
        best = int(np.argmin(curve(grid)))
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    return float(grid[best])
