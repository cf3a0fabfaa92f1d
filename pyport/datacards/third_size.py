"""What the program finds when a search three deep needs a size above the largest on the cards.

1967 quirk: the program takes the array element after the last size without checking NDIA.
"""

from collections.abc import Iterator
from typing import NamedTuple

from pyport.datacards.deck import Deck, Problem
from pyport.datacards.layout import MOST_SIZES
from pyport.errors import InputError


class BorrowedSize(NamedTuple):
    """A number that lies in core just after a problem's last size."""

    diameter_inches: float
    origin: str

    def cause(self, problem: Problem, line_number: int) -> str:
        """The words of the warning that a line is given this number as its third size."""
        return f"{_need(problem, line_number)}; the program takes {self.origin}"


def borrowed_sizes(deck: Deck) -> Iterator[BorrowedSize | None]:
    """Yield what each problem finds after its last size, or None where that is zero or unset."""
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
    """The error for a line that needs a third size and finds no number after the last."""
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
