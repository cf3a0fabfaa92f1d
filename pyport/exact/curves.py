"""Each line's daily cost, at each size, as a convex curve in the line's excess water.

Excess water is W / C - W / CMAX. It is never negative and it adds at junctions.
"""

import numpy as np
from numpy.typing import NDArray

from pyport.costs import Array, Duty, HeadLoss, excess_density, price, woodchip_head_loss
from pyport.errors import InputError
from pyport.network import Network

Indices = NDArray[np.int64]

ROUNDING = 1e-12  # relative; ample for the float64 error in a sum of costs
BEYOND_ROUNDING = 1e-7  # relative; an error this large shows a curve not to be convex

# With B5 * CMAX at least this, the second derivative of the thesis's cost is never negative.
_LEAST_CONVEX_DENSITY = -0.29
_BLOCK = 16_384  # points priced at a time, so that the temporaries stay in cache
_ZOOM_POINTS, _ZOOMS = 9, 18  # each zoom narrows a bracket fourfold
_MOST_DOUBLINGS = 200


class Curves:
    """Curves are numbered line by line, and within a line in the order of its sizes."""

    def __init__(self, network: Network, head_loss: HeadLoss) -> None:
        _check_convexity(network, head_loss)
        self.network, self._head_loss, self._duty = network, head_loss, Duty.of(network)
        sizes = [sorted(set(network.sizes_for(index))) for index in range(len(network.lines))]
        self.line: Indices = np.repeat(np.arange(len(sizes)), [len(own) for own in sizes])
        self.diameter_inches: Array = np.concatenate(sizes, dtype=np.float64)
        self.all: Indices = np.arange(len(self.line))
        self._first_of_line = np.searchsorted(self.line, np.arange(len(sizes)))
        self.least_volume = self._duty.throughput_tpd / network.rates.max_concentration
        # A curve is lowest between dip_start and dip_end, and never below its floor.
        self.dip_start, self.dip_end, self.floor = self._find_dips()

    def cost(self, curve: Indices, water: Array) -> Array:
        """Dollars a day. `curve` and `water` are flat and of one length."""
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
        """Every curve's cost at a row of amounts of its own."""
        return self.cost(np.repeat(self.all, water.shape[1]), water.ravel()).reshape(water.shape)

    def least_by_line(self, by_curve: Array) -> Array:
        return np.minimum.reduceat(by_curve, self._first_of_line)

    def best_sizes(self, water: Array) -> Array:
        """Each line's cheapest diameter at its own amount of water."""
        costs = self.cost(self.all, water[self.line])
        return self.diameter_inches[np.lexsort((costs, self.line))[self._first_of_line]]

    def water_limits(self) -> Array:
        """Amounts of water within which some cheapest design lies.

        Past its last dip a line gains nothing from water. So a source's water can be cut back at
        no cost until some line on its way to the plant is at a dip or short of it.
        """
        network = self.network
        useful = -self.least_by_line(-self.dip_end)
        from_below = useful.copy()
        for index in reversed(network.upstream_first):
            if (outlet := network.downstream[index]) is not None:
                from_below[index] = max(from_below[index], from_below[outlet])
        from_above = useful.copy()
        for index in network.upstream_first:
            inflow = sum(from_above[feeder] for feeder in network.feeders[index])
            from_above[index] = max(from_above[index], inflow)
        return np.maximum(from_below, from_above)

    def _find_dips(self) -> tuple[Array, Array, Array]:
        start, end = np.zeros(len(self.all)), self._past_dips()
        for _ in range(_ZOOMS):
            water = np.linspace(start, end, _ZOOM_POINTS, axis=1)
            costs = self._cost_table(water)
            lowest = costs.argmin(axis=1)
            start = water[self.all, np.maximum(lowest - 1, 0)]
            end = water[self.all, np.minimum(lowest + 1, _ZOOM_POINTS - 1)]
        # A convex curve sinks no further below its lowest sample than the others rise above it.
        return start, end, 2 * costs.min(axis=1) - costs.max(axis=1)

    def _past_dips(self) -> Array:
        """For each curve, an amount of water at which it has stopped falling."""
        water = self.least_volume[self.line]
        falling, before = self.all, self.cost(self.all, np.zeros_like(water))
        for _ in range(_MOST_DOUBLINGS):
            after = self.cost(falling, water[falling])
            falling, before = falling[after < before], after[after < before]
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
