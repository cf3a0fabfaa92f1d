"""The decks that the page offers, and the class that makes such a deck out of opened files."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from emulator.cards import Card
from emulator.diagnostics import Diagnostic, Report
from emulator.machines.description import DEFAULT_MACHINE, descriptions
from emulator.session import Session
from emulator.ui.console.stacking import stacked
from emulator.ui.examples import example_names, example_path, example_title


class CatalogueDeck(NamedTuple):
    """A deck in the page's list. The page never changes one: an edit makes the user a copy."""

    name: str
    text: str
    group: str = "From the command line"  # the heading that it is listed under
    title: str = ""
    watch: str = ""  # the variables that Storage shows first
    machine: str = DEFAULT_MACHINE
    exercise: str = ""  # the exercise of a course that it is the starter of
    note: str = ""  # what the page says whenever it shows the deck


class Catalogue(NamedTuple):
    """The decks that a command has of its own.

    `offered` are listed in the page. Our lessons quote figures from `unchanged`, which are the same
    decks as they were before an option such as --rate changed them.
    """

    offered: Sequence[CatalogueDeck]
    unchanged: Sequence[CatalogueDeck]


class RunMonitor(Protocol):
    """Follows a run of a program that it knows, and reports what the machine would not."""

    def switch_tested(self, number: int) -> None:
        """Take note that the program is about to test this sense switch."""

    def check_progress(self) -> None:
        """Look at the run between two requests from the page, when it has gone on for a while."""


MakeMonitor = Callable[[Session, Report], RunMonitor | None]


class Restart(Exception):
    """A monitor raises this to have the program loaded again, with some of its data cards left out.

    `cards_left_out` holds their numbers, and `monitor` makes the monitor of the new run.
    """

    def __init__(self, cards_left_out: range, monitor: MakeMonitor) -> None:
        self.cards_left_out = cards_left_out
        self.monitor = monitor


class CheckedDeck(NamedTuple):
    """What a `DeckPreparer` makes of the editor's text, each time that the page loads it."""

    text: str  # If this differs from the editor's text, it takes that text's place.
    diagnostics: Sequence[Diagnostic] = ()  # An error among them keeps the deck from running.
    monitor: MakeMonitor | None = None


class DeckPreparer:
    """Turns opened files into a deck for the console.

    The harness subclasses it, to check the data cards of Hoffman's program and follow its search.
    """

    libraries: tuple[str, ...] = ()  # the packages that it needs on a site, beside the emulator

    @property
    def files(self) -> dict[str, bytes]:
        """The data files that the preparer reads, by their paths in a checkout."""
        return {}

    @property
    def arguments(self) -> list[Any]:
        """Plain JSON values, from which `rebuilt` makes the same preparer in a browser."""
        return []

    @classmethod
    def rebuilt(cls, *arguments: Any) -> "DeckPreparer":
        """Make a preparer like the one whose `arguments` these are."""
        return cls()

    def converted(self, content: bytes, name: str) -> CatalogueDeck | None:
        """Return a deck for a file that is not cards, such as a sheet. Otherwise return None."""
        return None

    def opened(self, files: Sequence[list[Card]], name: str, machine: str) -> CatalogueDeck:
        """Return one deck that holds the files' cards, in the order given."""
        return CatalogueDeck(name, stacked(files, name, machine), machine=machine)

    def checked(self, text: str, may_amend: bool = True) -> CheckedDeck:
        """Check the editor's text before it is loaded. Only with `may_amend` may it be changed."""
        return CheckedDeck(text)


def example_decks(first_machine: str = DEFAULT_MACHINE) -> list[CatalogueDeck]:
    """Return every machine's examples, with those of `first_machine` at the front."""
    decks = []
    for description in sorted(descriptions(), key=lambda it: it.name != first_machine):
        machine = description.name
        group = "Examples" if machine == first_machine else f"Examples for the {machine}"
        for name in sorted(
            example_names(machine), key=lambda name: name != description.page_example
        ):
            with open(example_path(name, machine), encoding="utf-8") as file:
                title = example_title(name, machine)
                decks.append(CatalogueDeck(name, file.read(), group, title, machine=machine))
    return decks
