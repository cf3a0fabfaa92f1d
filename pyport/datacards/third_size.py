"""Imitates the 1967 program's read past the end of its list of pipe sizes.

1967 quirk: when it tries three sizes for each pipeline, the program may take the array element
after the last size, without checking NDIA, the number of sizes.
"""

from collections.abc import Iterator
from typing import NamedTuple

from pyport.datacards.deck import Deck, Problem
from pyport.datacards.layout import MOST_SIZES
from pyport.errors import InputError


class BorrowedSize(NamedTuple):
    """The stray value in memory just past the pipe sizes, which the program uses as a size."""

    diameter_inches: float
    origin: str

    def cause(self, problem: Problem, line_number: int) -> str:
        """Return the warning that a pipeline is given this stray value as its third pipe size."""
        return f"{_need(problem, line_number)}; the program takes {self.origin}"


def borrowed_sizes(deck: Deck) -> Iterator[BorrowedSize | None]:
    """Yield the value in memory just past each problem's pipe sizes, or None if zero or unset."""
    in_core: list[float] = []
    line_count = 0
    for problem in deck.problems:
        # Another insert means that the program is loaded afresh, so nothing is left in core.
        if problem.line_count != line_count:
            in_core = []
            line_count = problem.line_count
        sizes = problem.network.sizes_inches
        in_core[: len(sizes) + problem.blank_sizes] = [*sizes, *[0.0] * problem.blank_sizes]
        if len(sizes) == MOST_SIZES:
            yield BorrowedSize(problem.network.throughput_tpd[0], "W(1), which lies next in core")
        elif len(sizes) < len(in_core) and in_core[len(sizes)]:
            yield BorrowedSize(in_core[len(sizes)], "a size left from an earlier problem")
        else:
            yield None


def no_third_size(deck: Deck, problem: Problem, line_number: int) -> InputError:
    """Make the error for a pipeline that needs a third size to try, above the largest punched."""
    outcome = (
        "the next field is blank, so the 1620 tries a pipe of no width"
        if problem.blank_sizes
        else "the 1620 takes a value that was never read, and stops"
    )
    cause = f"{_need(problem, line_number)}; {outcome}"
    return deck.fault(problem, cause, fix="add a larger size")


def _need(problem: Problem, line_number: int) -> str:
    last = problem.network.sizes_inches[-1]
    return f"to go three deep, line {line_number} needs a size above {last:g} inches"
