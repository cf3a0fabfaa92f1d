"""A deck of data cards, from a file or by name, vetted once for both engines."""

import difflib
import itertools
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from emulator.cards import Card
from emulator.decks.mistyped_data import Span, find_mistyped_fields
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import DeckError, rejection
from emulator.ui.shell.files import STANDARD_STREAM, read_bytes, shown_name
from harness.options.rates import CDEV
from harness.running.shipped_files import THESIS_DECKS, deck_path
from pyport import datacards
from pyport.datacards import FIELD_COLUMNS, FIELDS_A_CARD, Deck, Problem, parse_deck, punch_problem
from pyport.errors import InputError

# Of the slips that fortran1620 warns of, these are refused in its words. The port's reader words
# the others better, since it can name the variable.
_MISTYPINGS = ("tab", "comma", "straddle", "letter")

# Counted from a problem's end, since the sizes before them may take up to three cards.
_CONSTANTS_CARDS = (-8, -7)
_CARDS_BY_LINE = {"injector_cost": -6, "separator_cost": -5, "water_per_million_gallons": -4}


def data_path(name: str) -> str:
    """The file that DATA stands for. A file goes before a shipped deck of the same name."""
    if name.lower() in THESIS_DECKS and not os.path.isfile(name):
        return str(deck_path(name.lower()))
    return name


def read_data(name: str) -> tuple[bytes, str]:
    """What DATA holds, and what to call it."""
    path = data_path(name)
    is_missing = path != STANDARD_STREAM and not os.path.lexists(path)
    if is_missing and difflib.get_close_matches(name.lower(), THESIS_DECKS, cutoff=0.4):
        names = ", ".join(THESIS_DECKS)
        raise rejection(name, f"there is no such file; the decks that run by name are {names}")
    return read_bytes(path, datacards.MOST_BYTES), shown_name(name)


def vetted_deck(
    saved: bytes, path: str, rates: Mapping[str, float] | None = None, depth: int | None = None
) -> tuple[Deck, int]:
    """The deck, and the sizes to try for each line: `depth`, or else as many as it expects."""
    try:
        deck = parse_deck(saved, path)
    except InputError as fault:
        if path.lower().endswith(".toml"):
            uses = "chipline deck punches its data cards, and chipline optimize takes it as it is"
            raise rejection(path, f"this is a network file; {uses}") from None
        if fault.line:
            _refuse_mistyping(read_cards(decode(saved, path), path), fault.line)
        raise
    cards = read_cards(decode(saved, path), path)
    _refuse_mistyping(cards, sys.maxsize)

    depth = depth or (THESIS_DECKS["appendix-e"].depth if is_appendix_e(deck) else 2)
    for problem in deck.problems:
        if depth == 3 and problem.line_count != 3:
            rule = "--depth 3 is for three lines only, as in the 1967 program"
            cause = f"{rule}, and LINES is {problem.line_count}"
            raise rejection(f"{path}:{problem.first_card}", cause)
    if rates:
        fresh = (card for problem in deck.problems for card in _at_rates(problem, rates))
        typed = itertools.chain((card.typed for card in cards), itertools.repeat(""))
        # What lies beyond a card's fields, such as its sequence number, is kept.
        text = "".join(f"{new}{old[len(new) :]}\n" for new, old in zip(fresh, typed, strict=False))
        deck = parse_deck(text, path)
    return deck, depth


def cards_of(deck: Deck, first_problem: int = 0) -> tuple[Card, ...]:
    """The deck as the emulator takes it."""
    return tuple(
        Card(deck.path, line, text, text)
        for problem in deck.problems[first_problem:]
        for line, text in enumerate(problem.cards, problem.first_card)
    )


def is_appendix_e(deck: Deck) -> bool:
    """Its cards are Table II's, so only the name tells the two apart."""
    name = "appendix-e"
    is_named = Path(deck.path).stem.lower() == name
    return is_named and deck.cards == datacards.read_deck(deck_path(name)).cards


def refuse_mixed_inserts(deck: Deck) -> None:
    first = deck.problems[0]
    for problem in deck.problems:
        if problem.line_count != first.line_count:
            raise rejection(
                f"{deck.path}:{problem.first_card}",
                f"this problem has LINES = {problem.line_count} and the first has "
                f"{first.line_count}, so they need different inserts; the program holds one "
                "insert at a time: run them as separate decks",
            )


def _at_rates(problem: Problem, rates: Mapping[str, float]) -> list[str]:
    """The problem's cards, with those that hold these rates punched afresh."""
    network, prices = problem.network, {key: rates[key] for key in rates if key != CDEV}
    network = replace(
        network,
        lines=tuple(replace(line, stated=None) for line in network.lines),
        rates=replace(network.rates, **prices),
    )
    fresh = punch_problem(network, rates.get(CDEV, problem.tolerance))
    cards, counts = list(problem.cards), 2 * FIELD_COLUMNS
    cards[0] = cards[0][:counts] + fresh[0][counts:]
    for index in (*_CONSTANTS_CARDS, *(at for key, at in _CARDS_BY_LINE.items() if key in rates)):
        cards[index] = fresh[index]
    return cards


def _refuse_mistyping(cards: Sequence[Card], last_line: int) -> None:
    for card, fields in zip(cards, _fields_on_each_card(cards), strict=False):
        if card.line > last_line or card.is_monitor_card:
            return
        spans = [Span(number * FIELD_COLUMNS, FIELD_COLUMNS, "F") for number in range(fields)]
        for slip in find_mistyped_fields(card, spans):
            if slip.cause in _MISTYPINGS:
                raise DeckError(slip.diagnostic._replace(severity="error"))


def _fields_on_each_card(cards: Sequence[Card]) -> Iterator[int]:
    """How many numbers the program reads from each card, as far as the headings can be read."""
    start = 0
    while start < len(cards):
        yield 4
        heading = cards[start].text
        try:
            lines, sizes = (int(float(heading[at : at + FIELD_COLUMNS])) for at in (0, 8))
        except (ValueError, OverflowError):
            return
        if not (1 <= lines <= FIELDS_A_CARD and 1 <= sizes <= datacards.MOST_SIZES):
            return
        size_cards = [min(left, FIELDS_A_CARD) for left in range(sizes, 0, -FIELDS_A_CARD)]
        rest = [*size_cards, 7, 6, *[lines] * 6]
        yield from rest
        start += 1 + len(rest)
