"""The stretches of the cost curves on which a cheapest design may still lie."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from pyport.costs import Array
from pyport.errors import InputError
from pyport.exact.curves import BEYOND_ROUNDING, ROUNDING, Curves, Indices
from pyport.exact.tables import Windows

Number = TypeVar("Number", np.int64, np.float64)

_DEEPEST_SINK = 0.01  # A lowered chord may reach this share below its curve's floor.


@dataclass(frozen=True)
class Pieces:
    """The segments of the cost curves that the optimiser has not yet ruled out.

    A piece is one curve over one cell of the grid of excess water, from `cell * step` to `(cell +
    1) * step`. Every array has an entry for each piece, and pieces are in the order of their
    curves.
    """

    curves: Curves
    step: float
    curve: Indices
    cell: Indices
    left: Array  # the true cost at the cell's ends and in its middle
    middle: Array
    right: Array

    @classmethod
    def covering(cls, curves: Curves, limits: Array, step: float) -> Pieces:
        """Cut every curve into pieces, from no excess water up to its line's limit."""
        counts = (limits[curves.line] / step).astype(np.int64) + 1
        curve, cell = runs(counts)
        costs = (curves.cost(curve, (cell + part) * step) for part in (0, 0.5, 1))
        return cls(curves, step, curve, cell, *costs)

    def __len__(self) -> int:
        return len(self.curve)

    def kept(self, keep: NDArray[np.bool_]) -> Pieces:
        """Return the pieces for which `keep` is true."""
        arrays = (self.left[keep], self.middle[keep], self.right[keep])
        return Pieces(self.curves, self.step, self.curve[keep], self.cell[keep], *arrays)

    def halved(self) -> Pieces:
        """Return each piece cut in two, on a grid twice as fine."""
        step = self.step / 2
        curve = np.repeat(self.curve, 2)
        cell = _alternate(2 * self.cell, 2 * self.cell + 1)
        middle = self.curves.cost(curve, (cell + 0.5) * step)
        left = _alternate(self.left, self.middle)
        right = _alternate(self.middle, self.right)
        return Pieces(self.curves, step, curve, cell, left, middle, right)

    def layout(self) -> tuple[Windows, Indices]:
        """Return each pipeline's range of grid points, and where each piece starts in them."""
        line = self.curves.line[self.curve]
        starts = np.searchsorted(line, np.arange(len(self.curves.network.lines)))
        first = np.minimum.reduceat(self.cell, starts)
        windows = Windows(first, np.maximum.reduceat(self.cell, starts) + 2 - first)
        return windows, self.cell + (windows.offset - first)[line]

    def underestimate(self) -> tuple[Array, Array]:
        """Return the costs at the left and right ends of a straight line under each piece."""
        curves = self.curves
        curve = self.curve
        # A convex curve that sags by d in the middle of a cell sags by at most 2d anywhere in it.
        sag = self.left + self.right - 2 * self.middle
        self._check_no_bulge(sag)
        np.maximum(sag, 0, out=sag)
        # On a coarse grid the lowered chord sinks far too low. A level line then serves better.
        level = np.minimum(self.left, self.right)
        use_level = level - sag < (1 - _DEEPEST_SINK) * curves.floor[curve]
        holds_valley = self.cell * self.step <= curves.valley_end[curve]
        holds_valley &= (self.cell + 1) * self.step >= curves.valley_start[curve]
        level[holds_valley] = curves.floor[curve[holds_valley]]
        use_level |= level >= self.middle - sag
        left, right = (np.where(use_level, level, end - sag) for end in (self.left, self.right))
        return left, right

    def dominated(
        self, place: Indices, points: int, under: tuple[Array, Array]
    ) -> NDArray[np.bool_]:
        """Return a mask of the pieces that cost more, across their cell, than another pipe size.

        `place` and `points` come from `layout`, and `under` from `underestimate`.
        """
        least = np.full(points, np.inf)
        np.minimum.at(least, place, self.middle)
        rival = np.empty(points, dtype=np.int64)
        leaders = np.flatnonzero(self.middle == least[place])
        rival[place[leaders]] = leaders
        rival = rival[place]
        # The rival is convex, so it lies under its own chord.
        margin = 1 + ROUNDING
        return (under[0] > self.left[rival] * margin) & (under[1] > self.right[rival] * margin)

    def _check_no_bulge(self, sag: Array) -> None:
        bulging = np.flatnonzero(sag < -BEYOND_ROUNDING * self.middle)
        if len(bulging):
            curve = self.curve[bulging[0]]
            name = self.curves.network.lines[self.curves.line[curve]].name
            raise InputError(
                f"no bound can be proved: under this head-loss law the cost of line {name!r} at "
                f"{self.curves.diameter_inches[curve]:g} inches is not convex in its flow"
            )


def runs(counts: Indices) -> tuple[Indices, Indices]:
    """Number the entries of consecutive groups whose sizes are `counts`.

    Return each entry's group, and its index in that group: [2, 1] gives [0, 0, 1] and [0, 1, 0].
    """
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]


def _alternate(even: NDArray[Number], odd: NDArray[Number]) -> NDArray[Number]:
    return np.column_stack((even, odd)).ravel()
