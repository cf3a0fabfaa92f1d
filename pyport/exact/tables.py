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

_BLOCK = 65_536  # sums formed at a time, so that they stay in cache


class Windows:
    """Each line's run of grid points, laid end to end in one flat array."""

    def __init__(self, first: Indices, count: Indices) -> None:
        self.first, self.count = first, count
        self.offset: Indices = np.cumsum(count) - count
        self.points = int(count.sum())

    def split(self, flat: Array) -> list[Table]:
        runs = zip(self.first.tolist(), self.offset.tolist(), self.count.tolist(), strict=True)
        return [Table(first, flat[offset : offset + count]) for first, offset, count in runs]


class Table(NamedTuple):
    """Costs at consecutive grid points. Off either end, and where ruled out, they are infinite."""

    first: int
    costs: Array

    @property
    def last(self) -> int:
        return self.first + len(self.costs) - 1

    def over(self, first: int, last: int) -> Array:
        if self.first <= first and last <= self.last:
            return self.costs[first - self.first : last + 1 - self.first]
        costs = np.full(last + 1 - first, np.inf)
        low, high = max(first, self.first), min(last, self.last)
        if low <= high:
            costs[low - first : high + 1 - first] = self.over(low, high)
        return costs

    def mirrored(self) -> Table:
        return Table(-self.last, self.costs[::-1])


def least_sums(one: Table, other: Table, first: int, last: int) -> Table:
    """For each point from `first` to `last`, the least one[i] + other[j] whose i + j is it."""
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
    """The least of shifted[i, k] + addends[i] for each k, in blocks that run the longer way."""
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
    """NumPy copies rows shorter than its buffer into it, which doubles the time of these sums."""
    size = np.setbufsize(64)
    try:
        yield
    finally:
        np.setbufsize(size)


class GridFlows:
    """All the flows through a network whose lines have these tables of cost."""

    def __init__(self, network: Network, own: list[Table]) -> None:
        self._network, self._own = network, own
        self._subtree = list(own)  # a line with everything above it
        self._merged: list[list[Table]] = [[] for _ in own]  # its first k feeders together
        self._inflow: dict[int, Array] = {}  # everything above it, over the line's own window
        for index in network.upstream_first:
            if network.feeders[index]:
                self._merge_feeders(index)

    def _merge_feeders(self, index: int) -> None:
        own, merged = self._own[index], self._merged[index]
        feeders = [self._subtree[feeder] for feeder in self._network.feeders[index]]
        supplied = bool(self._network.lines[index].supply_tpd)
        # What the feeders still to be merged bring, at least and at most.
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
        """Each feeder but the first, from the last, with the table of those before it."""
        feeders, merged = self._network.feeders[index], self._merged[index]
        return zip(feeders[:0:-1], merged[-2::-1], strict=True)

    def least_cost(self) -> float:
        return float(sum(self._subtree[index].costs.min() for index in self._network.outfalls))

    def cheapest(self) -> Indices:
        """Each line's grid point in the cheapest flow."""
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
        """For each line and each of its points, the least that all other lines then cost."""
        network = self._network
        total = self.least_cost()
        outside: dict[int, Array] = {}  # the lines that are neither this one nor above it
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
    """At most how many sums a `GridFlows` over these windows forms, and how many it keeps."""
    count = windows.count.tolist()
    formed = kept = 0
    for index, feeders in enumerate(network.feeders):
        merged = count[feeders[0]] if feeders else 0
        for feeder in feeders[1:]:
            formed += merged * count[feeder]
            merged = min(merged + count[feeder], int(windows.first[index]) + count[index])
            kept += merged
    return formed, kept
