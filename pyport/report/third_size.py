"""1967 quirk: going three deep, the program takes the size after the last without looking."""

from collections.abc import Iterator
from typing import NamedTuple

from pyport.datacards import MOST_SIZES, Deck, Problem
from pyport.errors import InputError
from pyport.search import candidate_sizes


class Borrowed(NamedTuple):
    """A number that lies in core just after a problem's last size."""

    diameter_inches: float
    origin: str


def borrowed_sizes(deck: Deck) -> Iterator[Borrowed | None]:
    """What each problem finds after its last size; None where that is no size at all."""
    in_core: list[float] = []
    line_count = 0
    for problem in deck.problems:
        if problem.line_count != line_count:  # the program is loaded afresh, so nothing is left
            in_core, line_count = [], problem.line_count
        sizes = problem.network.sizes_inches
        in_core[: len(sizes) + problem.blank_sizes] = [*sizes, *[0.0] * problem.blank_sizes]
        if len(sizes) == MOST_SIZES:
            yield Borrowed(problem.network.throughput_tpd[0], "W(1), which lies next in core")
        elif len(sizes) < len(in_core) and in_core[len(sizes)]:
            yield Borrowed(in_core[len(sizes)], "a size left from an earlier problem")
        else:
            yield None


def lines_short_of_a_size(problem: Problem, depth: int) -> list[int]:
    """The numbers of the lines that reach past the last size."""
    candidates = candidate_sizes(problem.network, depth)
    return [number for number, sizes in enumerate(candidates, start=1) if len(sizes) < depth]


def borrowed_size_warnings(deck: Deck) -> Iterator[str]:
    """Where a search three deep reaches past the last size, finds a number there, and goes on."""
    for problem, borrowed in zip(deck.problems, borrowed_sizes(deck), strict=True):
        if borrowed:
            for number in lines_short_of_a_size(problem, 3):
                cause = f"{_need(problem, number)}; the program takes {borrowed.origin}"
                yield deck.warning(problem, cause)


def no_third_size(deck: Deck, problem: Problem, line_number: int) -> InputError:
    """The fault of a search three deep that finds no number there."""
    outcome = (
        "the next field is blank, so the 1620 tries a pipe of no width"
        if problem.blank_sizes
        else "the 1620 takes a value that was never read, and stops"
    )
    cause = f"{_need(problem, line_number)}; {outcome}: add a larger size"
    return InputError(cause, path=deck.path, line=problem.first_card)


def _need(problem: Problem, line_number: int) -> str:
    last = problem.network.sizes_inches[-1]
    return f"to go three deep, line {line_number} needs a size above {last:g} inches"
