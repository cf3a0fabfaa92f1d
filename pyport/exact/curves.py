"""Each pipeline's daily cost, at each size, as a convex curve in the pipeline's excess water.

Excess water is the flow of mixture beyond the least that could carry the chips: W / C - W / CMAX,
for throughput W and concentration C. It is never negative and it adds at junctions.
"""

import numpy as np
from numpy.typing import NDArray

from pyport.coefficients import excess_density
from pyport.costs import Array, Duty, HeadLoss, price, woodchip_head_loss
from pyport.errors import InputError
from pyport.network import Network

Indices = NDArray[np.int64]

# Both of these are shares of a cost.
ROUNDING = 1e-12  # The float64 error in a sum of costs is well below this.
BEYOND_ROUNDING = 1e-7  # An error this large shows that a curve is not convex.

# The thesis's cost is convex as long as `excess_density` times CMAX is at least this.
_LEAST_CONVEX_DENSITY = -0.29
_BLOCK = 16_384  # Pricing this many points at a time keeps the temporary arrays in cache.
_ZOOM_POINTS = 9
_ZOOMS = 18  # Each one narrows the search fourfold.
_MOST_DOUBLINGS = 200


class Curves:
    """A network's curves of daily cost against excess water, one for each pipeline and pipe size.

    They are numbered pipeline by pipeline, and within each from the smallest size up.
    """

    def __init__(self, network: Network, head_loss: HeadLoss) -> None:
        _check_convexity(network, head_loss)
        self.network = network
        self._head_loss = head_loss
        self._duty = Duty.of(network)
        sizes = [sorted(set(network.sizes_for(index))) for index in range(len(network.lines))]
        self.line: Indices = np.repeat(np.arange(len(sizes)), [len(own) for own in sizes])
        self.diameter_inches: Array = np.concatenate(sizes, dtype=np.float64)
        self.all: Indices = np.arange(len(self.line))
        self._first_of_line = np.searchsorted(self.line, np.arange(len(sizes)))
        self.least_volume = self._duty.throughput_tpd / network.rates.max_concentration
        # A curve is lowest between valley_start and valley_end, and never below its floor.
        self.valley_start, self.valley_end, self.floor = self._find_valleys()

    def cost(self, curve: Indices, water: Array) -> Array:
        """Return the dollars a day on each curve at its amount of water. Both arrays are flat."""
        costs = np.empty(len(curve))
        for start in range(0, len(curve), _BLOCK):
            block = slice(start, start + _BLOCK)
            line = self.line[curve[block]]
            duty = self._duty[line]
            concentration = duty.throughput_tpd / (self.least_volume[line] + water[block])
            diameter = self.diameter_inches[curve[block]]
            priced = price(self.network.rates, duty, diameter, concentration, self._head_loss)
            costs[block] = priced.cost_per_day
        if not np.isfinite(costs).all():
            raise InputError("the head-loss law gave a figure that is not finite")
        return costs

    def _cost_table(self, water: Array) -> Array:
        """Return the cost at each amount of water, given a row of amounts for each curve."""
        return self.cost(np.repeat(self.all, water.shape[1]), water.ravel()).reshape(water.shape)

    def least_by_line(self, by_curve: Array) -> Array:
        """Reduce a value for each curve to the least value for each line."""
        return np.minimum.reduceat(by_curve, self._first_of_line)

    def best_sizes(self, water: Array) -> Array:
        """Return each line's cheapest diameter at its own amount of water."""
        costs = self.cost(self.all, water[self.line])
        return self.diameter_inches[np.lexsort((costs, self.line))[self._first_of_line]]

    def water_limits(self) -> Array:
        """Return the most water that each line need carry in a cheapest design.

        Once a line is past the lowest point of all its curves, more water only costs it more. So
        a source's water can be cut back at no cost until some line between it and the plant is no
        longer past that point.
        """
        network = self.network
        useful = -self.least_by_line(-self.valley_end)
        from_below = useful.copy()
        for index in reversed(network.upstream_first):
            if (outlet := network.downstream[index]) is not None:
                from_below[index] = max(from_below[index], from_below[outlet])
        from_above = useful.copy()
        for index in network.upstream_first:
            inflow = sum(from_above[feeder] for feeder in network.feeders[index])
            from_above[index] = max(from_above[index], inflow)
        return np.maximum(from_below, from_above)

    def _find_valleys(self) -> tuple[Array, Array, Array]:
        """Return amounts of water either side of each curve's minimum, and a floor on its cost."""
        start = np.zeros(len(self.all))
        end = self._past_valleys()
        for _ in range(_ZOOMS):
            water = np.linspace(start, end, _ZOOM_POINTS, axis=1)
            costs = self._cost_table(water)
            lowest = costs.argmin(axis=1)
            start = water[self.all, np.maximum(lowest - 1, 0)]
            end = water[self.all, np.minimum(lowest + 1, _ZOOM_POINTS - 1)]
        # A convex curve sinks no further below its lowest sample than the others rise above it.
        return start, end, 2 * costs.min(axis=1) - costs.max(axis=1)

    def _past_valleys(self) -> Array:
        """Return, for each curve, an amount of water at which it has stopped falling."""
        water = self.least_volume[self.line]
        falling = self.all
        before = self.cost(self.all, np.zeros_like(water))
        for _ in range(_MOST_DOUBLINGS):
            after = self.cost(falling, water[falling])
            still_falling = after < before
            falling = falling[still_falling]
            before = after[still_falling]
            if not len(falling):
                return water
            water[falling] *= 2
        name = self.network.lines[self.line[falling[0]]].name
        raise InputError(f"line {name!r} grows cheaper without end as water is added")


def _check_convexity(network: Network, head_loss: HeadLoss) -> None:
    rates = network.rates
    density = excess_density(rates)
    too_light = density * rates.max_concentration < _LEAST_CONVEX_DENSITY
    if head_loss is woodchip_head_loss and too_light:
        raise InputError(
            f"soaked chips of specific gravity {1 + density:.3g} are too light for the proof at a "
            f"max_concentration of {rates.max_concentration:g}; it holds up to "
            f"{np.floor(1000 * _LEAST_CONVEX_DENSITY / density) / 1000:g}",
            field="max_concentration",
        )
