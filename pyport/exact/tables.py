"""The cheapest flow on a grid, by dynamic programming over the tree.

A line's state is a grid point: a whole number of steps of excess water. It takes exactly what its
feeders bring or, if chips are injected at its head, any amount more.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from pyport.costs import Array
from pyport.exact.curves import Indices
from pyport.network import Network

_BLOCK = 65_536  # Forming this many sums at a time keeps them in cache.


class Windows:
    """Each pipeline's range of grid points being searched, and its offset in one flat array."""

    def __init__(self, first: Indices, count: Indices) -> None:
        self.first = first
        self.count = count
        self.offset: Indices = np.cumsum(count) - count
        self.points = int(count.sum())

    def split(self, flat: Array) -> list[Table]:
        """Cut a flat array of costs into a table for each line."""
        runs = zip(self.first.tolist(), self.offset.tolist(), self.count.tolist(), strict=True)
        return [Table(first, flat[offset : offset + count]) for first, offset, count in runs]


class Table(NamedTuple):
    """The costs at consecutive amounts of excess water, in grid steps from `first`.

    The cost at any other grid point counts as infinite.
    """

    first: int
    costs: Array

    @property
    def last(self) -> int:
        return self.first + len(self.costs) - 1

    def over(self, first: int, last: int) -> Array:
        """Return the costs from point `first` to point `last`, both included."""
        if self.first <= first and last <= self.last:
            return self.costs[first - self.first : last + 1 - self.first]
        costs = np.full(last + 1 - first, np.inf)
        low, high = max(first, self.first), min(last, self.last)
        if low <= high:
            costs[low - first : high + 1 - first] = self.over(low, high)
        return costs

    def mirrored(self) -> Table:
        """Return the table with its points negated, so that `least_sums` subtracts them."""
        return Table(-self.last, self.costs[::-1])


def least_sums(one: Table, other: Table, first: int, last: int) -> Table:
    """Return, for each point k from `first` to `last`, the least of one[i] + other[k - i]."""
    short, long = (one, other) if len(one.costs) <= len(other.costs) else (other, one)
    span = np.ascontiguousarray(long.over(first - short.last, last - short.first))
    addends = short.costs[::-1].copy()
    width = last + 1 - first
    # Entry [i, k] is span[i + k]. NumPy's `sliding_window_view` costs more than most of these sums.
    shifted: Array = np.ndarray((len(addends), width), span.dtype, span, strides=span.strides * 2)
    if shifted.size <= _BLOCK // 8:
        return Table(first, (shifted + addends[:, None]).min(axis=0))
    with _unbuffered():
        return Table(first, _column_minima(shifted, addends))


def _column_minima(shifted: Array, addends: Array) -> Array:
    """Return the least of shifted[i, k] + addends[i] for each k, working along the longer axis."""
    height, width = shifted.shape
    least = np.full(width, np.inf)
    rows = max(1, _BLOCK // max(height, width))
    sums = np.empty((rows, max(height, width)))
    for row in range(0, min(height, width), rows):
        part = slice(row, row + rows)
        if width >= height:
            block = np.add(shifted[part], addends[part, None], out=sums[: height - row])
            np.minimum(least, block.min(axis=0), out=least)
        else:
            np.add(shifted.T[part], addends, out=sums[: width - row]).min(axis=1, out=least[part])
    return least


@contextmanager
def _unbuffered() -> Iterator[None]:
    """Shrink NumPy's buffer. Copying short rows into it would double the time of these sums."""
    size = np.setbufsize(64)
    try:
        yield
    finally:
        np.setbufsize(size)


class GridFlows:
    """Finds the cheapest excess water for every pipeline, by dynamic programming over the tree.

    `own` has each pipeline's table of costs by grid point.
    """

    def __init__(self, network: Network, own: list[Table]) -> None:
        self._network = network
        self._own = own
        # For each line, these hold the least cost of the line with all lines upstream of it; of
        # its first k feeders' subtrees together; and of all lines upstream, without the line.
        self._subtree = list(own)
        self._merged: list[list[Table]] = [[] for _ in own]
        self._inflow: dict[int, Array] = {}
        for index in network.upstream_first:
            if network.feeders[index]:
                self._merge_feeders(index)

    def _merge_feeders(self, index: int) -> None:
        own = self._own[index]
        merged = self._merged[index]
        feeders = [self._subtree[feeder] for feeder in self._network.feeders[index]]
        supplied = bool(self._network.lines[index].supply_tpd)
        # The feeders that are still to be merged bring between `low` and `high` steps of water.
        low = sum(table.first for table in feeders[1:])
        high = sum(table.last for table in feeders[1:])
        merged.append(feeders[0])
        for table in feeders[1:]:
            low, high = low - table.first, high - table.last
            first = merged[-1].first + table.first
            first = first if supplied else max(first, own.first - high)
            last = min(merged[-1].last + table.last, own.last - low)
            merged.append(least_sums(merged[-1], table, first, max(first, last)))
        if supplied:
            least = np.minimum.accumulate(merged[-1].costs)
            reach = np.arange(own.first, own.last + 1) - merged[-1].first
            inflow = np.where(reach < 0, np.inf, least.take(reach, mode="clip"))
        else:
            inflow = merged[-1].over(own.first, own.last)
        self._inflow[index] = inflow
        self._subtree[index] = Table(own.first, own.costs + inflow)

    def _feeders_backwards(self, index: int) -> Iterator[tuple[int, Table]]:
        """Yield a pipeline's feeders, last to second, each with the earlier ones' merged costs."""
        feeders = self._network.feeders[index]
        merged = self._merged[index]
        return zip(feeders[:0:-1], merged[-2::-1], strict=True)

    def least_cost(self) -> float:
        """Return the cost of the cheapest flow."""
        return float(sum(self._subtree[index].costs.min() for index in self._network.outfalls))

    def cheapest(self) -> Indices:
        """Return each line's grid point in the cheapest flow."""
        network = self._network
        points = [0] * len(network.lines)
        for index in self._network.outfalls:
            points[index] = self._subtree[index].first + int(self._subtree[index].costs.argmin())
        for index in reversed(network.upstream_first):
            if not network.feeders[index]:
                continue
            inflow = points[index]
            if network.lines[index].supply_tpd:
                merged = self._merged[index][-1]
                inflow = merged.first + int(merged.costs[: inflow + 1 - merged.first].argmin())
            for feeder, others in self._feeders_backwards(index):
                table = self._subtree[feeder]
                rest = others.over(inflow - table.last, inflow - table.first)[::-1]
                points[feeder] = table.first + int((table.costs + rest).argmin())
                inflow -= points[feeder]
            points[network.feeders[index][0]] = inflow
        return np.array(points, dtype=np.int64)

    def cost_of_other_lines(self) -> Array:
        """Return the least cost of the rest of the network, for each grid point of each pipeline.

        The result is one flat array, pipeline after pipeline.
        """
        network = self._network
        total = self.least_cost()
        # For each line, this holds the least cost of the lines outside its subtree.
        outside: dict[int, Array] = {}
        for index in self._network.outfalls:
            costs = self._subtree[index].costs
            outside[index] = np.full(len(costs), total - costs.min())
        for index in reversed(network.upstream_first):
            if not network.feeders[index]:
                continue
            below = Table(self._own[index].first, outside[index] + self._own[index].costs)
            if network.lines[index].supply_tpd:
                merged = self._merged[index][-1]
                least = np.minimum.accumulate(below.costs[::-1])[::-1]
                reach = np.arange(merged.first, merged.last + 1) - below.first
                beyond = reach >= len(least)
                costs = np.where(beyond, np.inf, least.take(reach, mode="clip"))
                below = Table(merged.first, costs)
            for feeder, others in self._feeders_backwards(index):
                table = self._subtree[feeder]
                _, outside[feeder] = least_sums(below, others.mirrored(), table.first, table.last)
                below = least_sums(below, table.mirrored(), others.first, others.last)
            table = self._subtree[network.feeders[index][0]]
            outside[network.feeders[index][0]] = below.over(table.first, table.last)
        lines = range(len(network.lines))
        return np.concatenate([outside[index] + self._inflow.get(index, 0.0) for index in lines])


def merging_work(network: Network, windows: Windows) -> tuple[int, int]:
    """Estimate the time and memory that a `GridFlows` over these ranges of grid points would take.

    Return upper limits on the additions that it would do, and on the table entries that it would
    store.
    """
    count = windows.count.tolist()
    formed = kept = 0
    for index, feeders in enumerate(network.feeders):
        merged = count[feeders[0]] if feeders else 0
        for feeder in feeders[1:]:
            formed += merged * count[feeder]
            merged = min(merged + count[feeder], int(windows.first[index]) + count[index])
            kept += merged
    return formed, kept
