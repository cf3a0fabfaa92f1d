"""A statement as scanned, the ways in which it may be read, and what is against each of them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from emulator.cards import Card
from emulator.restoring.edits import Edit

LIKELY_MARGIN = 1.2  # A reading that costs only this much more than the best is in doubt.


class Verdict(IntEnum):
    """How far the compiler gets with a reading."""

    COMPILES = 0
    FAILS_CHECKER = 1
    FAILS_PARSER = 2


class Objection(NamedTuple):
    """A reason to doubt a reading of a statement, given in `words` for the log.

    An edit that removes the objection is worth making if it costs less than `cost`. `start` and
    `end` bound the text to edit, and `more_edits` gives other edits to try. One digit may become
    another only if the objection `is_about_label`, which is a statement number.
    """

    cost: float
    words: str
    start: int
    end: int
    more_edits: Callable[[], Iterable[Edit]] = tuple
    is_about_label: bool = False
    verdict: Verdict = Verdict.COMPILES


class Reading(NamedTuple):
    """One guess at what a scanned statement said, with the edits that lead to it from the scan.

    `text` starts with the statement's number, and has a line for each card.
    """

    text: str
    edits: tuple[Edit, ...] = ()
    objections: tuple[Objection, ...] = ()
    guesses: tuple[str, ...] = ()  # one for each H field in which blanks had to be placed
    padding_cost: float = 0.0

    @property
    def edit_cost(self) -> float:
        """Return the cost of getting from the scan to this reading."""
        return sum(edit.cost for edit in self.edits) + self.padding_cost

    @property
    def objection_cost(self) -> float:
        """Return the cost of all that is against this reading."""
        return sum(objection.cost for objection in self.objections)

    @property
    def cost(self) -> float:
        """Return the whole cost. The reading that costs least is the likeliest."""
        return self.edit_cost + self.objection_cost

    @property
    def is_refused(self) -> bool:
        """Return whether the compiler refuses this reading."""
        return self.verdict is not Verdict.COMPILES

    @property
    def verdict(self) -> Verdict:
        """Return how far the compiler gets with this reading."""
        return max((each.verdict for each in self.objections), default=Verdict.COMPILES)

    @property
    def key(self) -> str:
        """Return the text without its blanks, which two readings share if they mean the same."""
        return "".join(self.text.split())


@dataclass(eq=False)
class Statement:
    """A statement of the scan, with the reading that is now preferred and its rivals, `others`.

    `column_one` is the 7090's B or F from column 1, or empty. `is_in_columns` says that the lines
    are already good cards. `evidence` says why the reading was preferred, and `suggestions`
    describe changes that would match more of the printout but were not made.
    """

    lines: list[Card]
    scanned: str
    reading: Reading
    column_one: str = ""
    is_in_columns: bool = False
    text_alone: str = ""  # the best reading without the rest of the program, if that was sought
    others: list[Reading] = field(default_factory=list)
    evidence: list[str] = field(default_factory=list)
    suggestions: list[str] = field(default_factory=list)

    @property
    def line(self) -> int:
        """Return the number of the first line in the scan."""
        return self.lines[0].line

    @property
    def likely_rivals(self) -> list[Reading]:
        """Return the other readings that the scan alone gives little reason to reject."""
        return [each for each in self.others if each.cost <= self.reading.cost + LIKELY_MARGIN]


class Kept(NamedTuple):
    """A line that is no statement but belongs in the deck, such as a comment or a data card."""

    source: Card
    card: str
    reason: str = ""  # why the card differs from the line, if more than its columns do
    doubt: str = ""

    @property
    def line(self) -> int:
        """Return the number of the line in the scan."""
        return self.source.line


class Dropped(NamedTuple):
    """A line of the page that is no part of the deck."""

    source: Card
    reason: str
    doubt: str = ""

    @property
    def line(self) -> int:
        """Return the number of the line in the scan."""
        return self.source.line


Item = Statement | Kept | Dropped
