"""The decks that the page offers, each as the text that goes into its editor."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from emulator.cards import Card
from emulator.decks.reading import stack
from emulator.decks.statements import MARGIN, without_tabs
from emulator.diagnostics import Diagnostic, rejection
from emulator.machines import MACHINE_NAMES
from emulator.machines.ibm1620.source_cards import CARD_RULES
from emulator.ui.console import bounds
from emulator.ui.examples import example_names, example_path, example_title

_FIRST_EXAMPLES = ("truncation", "heron")
_STATEMENT = re.compile(r"[ 0-9]{5}[ 0] *[A-Z]")
_SURELY_SOURCE = re.compile(
    r" *(FORMAT *\(|(READ|PRINT|PUNCH|TYPE) *[0-9]|CALL |RETURN *$|STOP *$|\w+ *(\(.*\))? *=)"
)


class CatalogueDeck(NamedTuple):
    """`watch` names the variables to show first."""

    name: str
    text: str
    group: str = "Your decks"
    title: str = ""
    watch: str = ""
    machine: str = "1620"


class DeckPreparer:
    """Prepares decks for the machine. Another may know more of some program than the compiler."""

    libraries: tuple[str, ...] = ()  # the packages that it needs on a site, beside the emulator

    @property
    def files(self) -> dict[str, bytes]:
        """What else it reads, by their paths in a checkout."""
        return {}

    @property
    def arguments(self) -> list[Any]:
        """Plain JSON, from which `rebuilt` makes the same preparer in a browser."""
        return []

    @classmethod
    def rebuilt(cls, *arguments: Any) -> "DeckPreparer":
        return cls()

    def opened(self, files: Sequence[list[Card]], name: str, machine: str) -> CatalogueDeck:
        """Files, in their order, as one deck."""
        return CatalogueDeck(name, stacked(files, name), machine=machine)

    def checked(self, text: str) -> tuple[str, list[Diagnostic]]:
        """The text to load in place of the editor's, and doubts about its cards."""
        return text, []


def example_decks(first_machine: str = "1620") -> list[CatalogueDeck]:
    decks = []
    for machine in sorted(MACHINE_NAMES, key=lambda name: name != first_machine):
        group = "Examples" if machine == first_machine else f"Examples for the {machine}"
        for name in sorted(example_names(machine), key=lambda name: name not in _FIRST_EXAMPLES):
            with open(example_path(name, machine), encoding="utf-8") as file:
                title = example_title(name, machine)
                decks.append(CatalogueDeck(name, file.read(), group, title, machine=machine))
    return decks


def looks_like_statement(card: Card) -> bool:
    return _STATEMENT.match(without_tabs(card).text) is not None


def holds_source(file: list[Card]) -> bool:
    """Data may have words in column 7, or end with END, but has no formula or FORMAT there."""
    is_job = any(card.is_monitor_card and card.text[2:3].isalpha() for card in file)
    statements = (without_tabs(card).text[MARGIN:] for card in file if looks_like_statement(card))
    return is_job or any(map(_SURELY_SOURCE.match, statements))


def end_cards(cards: list[Card]) -> list[int]:
    """How many cards reach to each END."""
    return [n + 1 for n, card in enumerate(cards) if CARD_RULES.is_end(without_tabs(card))]


def source_first(files: Sequence[list[Card]]) -> list[list[Card]]:
    """The cards of files that came in no useful order: all the source, and then all the data."""
    source, data = [], []
    for file in files:
        ends = end_cards(file)
        cut = len(file) if holds_source(file) else 0
        has_own_data = ends and not all(map(CARD_RULES.is_skipped, file[ends[-1] :]))
        if cut and has_own_data and not any(card.is_monitor_card for card in file):
            cut = ends[-1]
        source.append(file[:cut])
        data.append(file[cut:])
    return [cards for cards in (*source, *data) if cards]


def stacked(files: Sequence[list[Card]], name: str) -> str:
    """Several files as one text, which runs as they would on the command line."""
    cards = stack(files)
    lines: list[str] = []
    under_monitor = False
    last_source: int | None = None  # how many lines reach to an END, until other cards follow
    for card, following in zip(cards, [*cards[1:], None], strict=False):
        under_monitor = under_monitor or card.is_monitor_card
        lines.append(card.text if card.is_monitor_card else card.typed)
        if not CARD_RULES.is_skipped(card):
            last_source = len(lines) if CARD_RULES.is_end(without_tabs(card)) else None
        # Once the files are one, blank lines that only finish a source file would be data.
        if following and following.path != card.path and last_source and not under_monitor:
            del lines[last_source:]
            last_source = None
    text = "".join(line + "\n" for line in lines)
    check_size(text, name)
    return text


def fits(text: str) -> bool:
    cards = max(text.count("\n"), text.count("\r"))
    return cards <= bounds.DECK_CARDS and len(text) <= bounds.DECK_BYTES


def check_size(text: str, name: str) -> None:
    if not fits(text):
        most = f"{bounds.DECK_CARDS:,} cards or {bounds.DECK_BYTES:,} characters"
        fix = "run this deck from the command line"
        raise rejection(name, f"the console takes at most {most}", fix=fix)
