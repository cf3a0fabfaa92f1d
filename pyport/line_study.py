"""One pipeline's cost over all sizes and concentrations: data for the thesis's Figures 1 to 3."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyport.costs import Array, Duty, price
from pyport.network import Network

_ZOOM_POINTS = 11
_ZOOMS = 11  # Each one narrows the search fivefold.


class Point(NamedTuple):
    """A pipe diameter and a chip concentration, with the cost that they give."""

    diameter_inches: float
    concentration: float
    cost_per_ton_mile: float


@dataclass(frozen=True, eq=False)
class LineStudy:
    """One pipeline of a network, priced alone as if its concentration could be chosen freely."""

    network: Network
    index: int = 0

    @cached_property
    def duty(self) -> Duty:
        return Duty.of(self.network)[self.index]

    @property
    def max_concentration(self) -> float:
        return self.network.rates.max_concentration

    def cost(self, diameter_inches: ArrayLike, concentration: ArrayLike) -> Array:
        """Return the line's dollars a ton-mile. The arguments broadcast."""
        rates = self.network.rates
        return price(rates, self.duty, diameter_inches, concentration).cost_per_ton_mile

    def slopes(self, diameter_inches: Array, concentration: Array) -> tuple[Array, Array]:
        """Return the derivatives of the cost by concentration and by diameter: dX/dC and dX/dD.

        They are found by differences, since Equations C-2 and C-4 are wrong on a steep fall.
        """
        d, c = diameter_inches, concentration
        step = 1e-6
        return (
            (self.cost(d, c * (1 + step)) - self.cost(d, c * (1 - step))) / (2 * step * c),
            (self.cost(d * (1 + step), c) - self.cost(d * (1 - step), c)) / (2 * step * d),
        )

    def cheapest_in(self, diameter_inches: float) -> Point:
        """Find the point of least cost in a pipe of this size."""
        limit = self.max_concentration
        concentration = lowest_between(lambda c: self.cost(diameter_inches, c), limit / 1e4, limit)
        return self._point(diameter_inches, float(concentration))

    @cached_property
    def theoretical(self) -> Point:
        """The cheapest point at the maximum concentration if pipe came in every diameter.

        The thesis calls that diameter Dt.
        """
        limit = self.max_concentration
        return self._point(float(lowest_between(lambda d: self.cost(d, limit), 1e-2, 1e3)), limit)

    @cached_property
    def optimum(self) -> Point:
        """The cheapest diameter and concentration, among the sizes that this pipeline may take."""
        points = map(self.cheapest_in, self.network.sizes_for(self.index))
        return min(points, key=lambda point: point.cost_per_ton_mile)

    def sizes_around(self, each_side: int) -> tuple[list[float], list[float]]:
        """Return up to `each_side` sizes on offer below the ideal diameter, and as many above it.

        The ideal diameter is `theoretical`'s. The thesis calls the nearest two sizes D2 and D3.
        """
        sizes = sorted(set(map(float, self.network.sizes_inches)))
        split = int(np.searchsorted(sizes, self.theoretical.diameter_inches))
        return sizes[max(0, split - each_side) : split], sizes[split : split + each_side]

    def _point(self, diameter_inches: float, concentration: float) -> Point:
        cost = self.cost(diameter_inches, concentration)
        return Point(float(diameter_inches), concentration, float(cost))


def lowest_between(curves: Callable[[Array], Array], low: ArrayLike, high: ArrayLike) -> Array:
    """Find where each of an array of curves is lowest, by searching ever finer grids.

    Each curve must have a single valley between its `low` and `high`. `curves` is given the
    points to try along a new first axis. A least value at either end is found exactly.
    """
    start, end = np.broadcast_arrays(low, high)
    for _ in range(_ZOOMS):
        grid = np.geomspace(start, end, _ZOOM_POINTS)
        best = curves(grid).argmin(axis=0)
        start = np.choose(np.maximum(best - 1, 0), grid)
        end = np.choose(np.minimum(best + 1, _ZOOM_POINTS - 1), grid)
    found: Array = np.choose(best, grid)
    return found
