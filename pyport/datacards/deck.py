"""A deck of data cards, once it has been read and checked."""

from dataclasses import dataclass

from pyport.common.input_warning import InputWarning
from pyport.datacards.cardtext import DataCard
from pyport.datacards.layout import HOFFMANS_SHAPES, TREE_CARDS, card_names
from pyport.errors import InputError
from pyport.network import Network


@dataclass(frozen=True)
class Problem:
    """One pipeline network from a deck of 1967 data cards, with the cards that describe it.

    A problem has ten cards, or up to twelve if there are more than nine pipe sizes. Three "tree
    cards" (NEXT, WS and DFIX) follow to say how the pipelines join, unless the FORTRAN program has
    an insert, a section of code, written for that shape of network.
    """

    network: Network
    tolerance: float  # CDEV
    cards: tuple[str, ...]  # cleaned, and cut to the columns that the program reads
    typed_cards: tuple[DataCard, ...]  # the same cards whole, with their lines in the file
    blank_sizes: int = 0  # how many of the fields that NDIA counts follow the last size
    has_tree_cards: bool = False

    @property
    def first_card(self) -> int:
        """The line of the file on which the problem begins."""
        return self.typed_cards[0].number

    @property
    def line_count(self) -> int:
        """How many lines the network has, which the cards call LINES."""
        return len(self.network.lines)

    @property
    def is_shape_known(self) -> bool:
        """Whether we know how the pipelines join, from tree cards or as one of Hoffman's shapes.

        If not, only the user's own FORTRAN knows, and `network` runs every pipeline to the plant.
        """
        return self.has_tree_cards or self.line_count in HOFFMANS_SHAPES

    @property
    def general_card_count(self) -> int:
        """The number of the problem's cards, not counting the tree cards NEXT, WS and DFIX.

        The program's fixed part, its "general group", reads these.
        """
        return len(self.cards) - (len(TREE_CARDS) if self.has_tree_cards else 0)

    @property
    def field_names(self) -> list[list[str]]:
        """The FORTRAN names of the values on each card."""
        sizes = len(self.network.sizes_inches) + self.blank_sizes
        return list(card_names(self.line_count, sizes, self.has_tree_cards))


@dataclass(frozen=True)
class Deck:
    """The problems in one file, and the warnings that reading them gave."""

    path: str
    problems: tuple[Problem, ...]
    warnings: tuple[InputWarning, ...]

    @property
    def cards(self) -> tuple[str, ...]:
        """The cleaned cards of all the problems."""
        return tuple(card for problem in self.problems for card in problem.cards)

    def fault(self, problem: Problem, cause: str, fix: str | None = None) -> InputError:
        """Make an error about a whole problem, pointing at its first card."""
        card = problem.typed_cards[0]
        return InputError(cause, path=self.path, line=card.number, text=card.text, fix=fix)

    def warning(self, problem: Problem, cause: str, fix: str | None = None) -> InputWarning:
        """Make a warning about a whole problem, pointing at its first card."""
        return InputWarning(self.fault(problem, cause, fix))
