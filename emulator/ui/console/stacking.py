"""Joins files into the single text that the page's editor holds, with source ahead of data."""

import re
from collections.abc import Sequence

from emulator.cards import Card
from emulator.decks.reading import stack
from emulator.decks.statements import LAST_COLUMN, MARGIN, CardRules, without_tabs
from emulator.diagnostics import rejection
from emulator.machines.description import DEFAULT_MACHINE, description_of
from emulator.ui.console import bounds

_STATEMENT = re.compile(r"[ 0-9]{5}[ 0] *[A-Z]")
_KEYWORD_STATEMENT = re.compile(
    r" *(FORMAT *\(|(READ|PRINT|PUNCH|TYPE) *[0-9]+ *(,|$)|CALL +\w+ *(\(|$)|RETURN *$|STOP *$)"
)
_ASSIGNMENT = re.compile(r" *\w+ *(\(.*\))? *=")


def looks_like_statement(card: Card) -> bool:
    """Return whether a card has at most a number in its margin, and then a word."""
    return _STATEMENT.match(without_tabs(card).text) is not None


def end_cards(cards: Sequence[Card], machine: str = DEFAULT_MACHINE) -> list[int]:
    """Return the position of each END card, counting from 1."""
    rules = description_of(machine).cards
    return [n for n, card in enumerate(cards, 1) if rules.is_end(without_tabs(card))]


def source_first(files: Sequence[list[Card]], machine: str) -> list[list[Card]]:
    """Put all the source ahead of all the data, for files that came in no useful order.

    A file that holds a program and then its data is split at its last END.
    """
    source, data = [], []
    for file in files:
        cut = _source_length(file, machine)
        source.append(file[:cut])
        data.append(file[cut:])
    return [cards for cards in (*source, *data) if cards]


def _source_length(file: list[Card], machine: str) -> int:
    """Return how many of a file's cards, counting from its first, belong with the source."""
    if any(card.is_monitor_card and card.text[2:3].isalpha() for card in file):
        return len(file)
    rules = description_of(machine).cards
    ends = end_cards(file, machine)
    statements = [
        without_tabs(card).text[MARGIN:LAST_COLUMN] for card in file if looks_like_statement(card)
    ]
    if not any(map(_KEYWORD_STATEMENT.match, statements)):
        # A title such as RATE = 5 looks like an assignment, and data may finish with END. So an
        # assignment shows a program only if nothing but statements comes before an END.
        has_assignment = any(map(_ASSIGNMENT.match, statements))
        if not (has_assignment and ends and _are_statements(file[: ends[0]], rules)):
            return 0
    has_own_data = ends and not all(map(rules.is_skipped, file[ends[-1] :]))
    return ends[-1] if has_own_data else len(file)


def _are_statements(cards: list[Card], rules: CardRules) -> bool:
    return all(
        looks_like_statement(card)
        or rules.is_skipped(card)
        or card.text.startswith("*")  # a control card, such as *FANDK
        or is_continuation(without_tabs(card))
        for card in cards
    )


def is_continuation(card: Card) -> bool:
    """Return whether a card has a mark in column 6, and nothing before it."""
    return card.text[MARGIN - 1 : MARGIN] not in " 0" and not card.text[: MARGIN - 1].strip()


def stacked(files: Sequence[list[Card]], name: str, machine: str) -> str:
    """Return the files as one text, which runs as they would run on the command line."""
    rules = description_of(machine).cards
    cards = stack(files)
    lines: list[str] = []
    under_monitor = False
    lines_to_end: int | None = None  # This is set while only skipped cards have followed an END.
    for card, following in zip(cards, [*cards[1:], None], strict=False):
        under_monitor = under_monitor or card.is_monitor_card
        lines.append(card.text if card.is_monitor_card else card.typed)
        if not rules.is_skipped(card):
            lines_to_end = len(lines) if rules.is_end(without_tabs(card)) else None
        # Once the files are joined, blank lines at the end of a source file would become data.
        if following and following.path != card.path and lines_to_end and not under_monitor:
            del lines[lines_to_end:]
            lines_to_end = None
    text = "".join(line + "\n" for line in lines)
    check_size(text, name)
    return text


def fits(text: str) -> bool:
    """Return whether a deck is within the console's limits."""
    cards = max(text.count("\n"), text.count("\r"))
    return cards <= bounds.DECK_CARDS and len(text) <= bounds.DECK_BYTES


def check_size(text: str, name: str) -> None:
    """Raise `DeckError` if a deck is too large for the console."""
    if not fits(text):
        most = f"{bounds.DECK_CARDS:,} cards or {bounds.DECK_BYTES:,} characters"
        fix = "run this deck from the command line"
        raise rejection(name, f"the console takes at most {most}", fix=fix)
