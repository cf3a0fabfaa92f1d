"""Provides `restore`, which takes the OCR text of a listing through each stage to a deck."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from emulator.cards import Card, Place
from emulator.decks.statements import MARGIN
from emulator.diagnostics import DeckError, Diagnostic, rejection
from emulator.loading import cards_of
from emulator.machines import machine_named
from emulator.printouts.runs import Setup
from emulator.printouts.verifying import read_printout
from emulator.restoring.clock import Clock
from emulator.restoring.grouping import statements_in
from emulator.restoring.lines import SourceLine, sort_lines
from emulator.restoring.listing import deck_of
from emulator.restoring.log import Change, Doubt, changes_in, doubts_in, log_lines
from emulator.restoring.mending import mend, review
from emulator.restoring.proofreading import proofread
from emulator.restoring.reader import Reader
from emulator.restoring.readings import Item, Kept, Reading, Statement
from emulator.restoring.trials import Progress, Trials
from emulator.session import CompiledDeck, Digits, Source, load

MOST_LINES = 10_000
LONGEST_LINE = 1_000
DEFAULT_SECONDS = 50

_INDENTED = re.compile(r"[ 0-9]{6}|[ 0-9]*\t")


class Restoration(NamedTuple):
    """A restored deck, with the record of how it was read.

    `errors` are the compiler's for `deck`, by the lines of the scan. `matching` and `figures` count
    the printout's figures, and are None unless the deck was run against one. `was_sound` says that
    the scan compiled as it stood, and `ran_out_of_time` that the search was cut short.
    """

    deck: str
    changes: list[Change]
    doubts: list[Doubt]
    errors: list[Diagnostic]
    matching: int | None
    figures: int | None
    was_sound: bool
    ran_out_of_time: bool

    @property
    def log(self) -> str:
        """Return the changes and the doubts as text."""
        return "".join(line + "\n" for line in log_lines(self.changes, self.doubts))


def restore(
    scan: Source,
    data: Source | None = None,
    printed: Source | None = None,
    *,
    machine: str = "1620",
    switches: Mapping[int, int] | None = None,
    typed: Source = "",
    digits: Digits | None = None,
    mounted: Mapping[str, object] | None = None,
    max_seconds: float = DEFAULT_SECONDS,
    progress: Callable[[Progress], None] | None = None,
) -> Restoration:
    """Turn the OCR text of a listing into a deck.

    `scan`, `data` and `printed` are text, bytes or a path. With `printed`, doubtful readings are
    settled by running them, and `progress` is called after each run. The other arguments are those
    of `Session`, except that `max_seconds` bounds the whole search. Raises `DeckError` for a file
    that cannot be used; a deck that still does not compile is returned with its `errors`.
    """
    clock = Clock(max_seconds)
    reader = Reader(machine_named(machine), clock)
    lines = cards_of(scan, "scan")
    name = lines[0].path if lines else "<scan>"
    data_cards = None if data is None else cards_of(data, "data")
    rows = None if printed is None else read_printout(cards_of(printed, "printed", is_deck=False))
    _check_size(lines, name)

    def compile_cards(cards: list[Card]) -> CompiledDeck:
        return load(cards, data_cards, machine=machine, digits=digits, name=name)

    sound_deck = _if_sound(lines, compile_cards)
    items = list(_items_of_deck(lines, sound_deck) if sound_deck else _items_of_scan(lines, reader))
    items.sort(key=lambda item: item.line)
    statements = [item for item in items if isinstance(item, Statement)]
    if not sound_deck:
        if not statements:
            raise rejection(name, "there is no FORTRAN statement in this file")
        mend(statements, reader)
    review(statements, reader)

    errors = _errors(deck_of(items), compile_cards)
    matching = figures = None
    if rows is not None and not errors:
        setup = Setup(switches, typed, mounted)
        trials = Trials(items, compile_cards, rows, setup, clock, progress)
        if trials.score({}).matching >= 0:
            matching, _, figures, _ = proofread(statements, reader, trials)

    deck = "".join(card.typed + "\n" for card in deck_of(items))
    changes = list(changes_in(items))
    doubts = list(doubts_in(items))
    was_sound = sound_deck is not None
    return Restoration(
        deck, changes, doubts, errors, matching, figures, was_sound, clock.has_run_out
    )


def _check_size(lines: list[Card], name: str) -> None:
    if len(lines) > MOST_LINES:
        message = f"the scan has more than the limit of {MOST_LINES:,} lines"
        raise rejection(name, message, fix="restore each subprogram by itself")
    for line in lines:
        if len(line.typed) > LONGEST_LINE:
            message = f"this line has more than the limit of {LONGEST_LINE:,} characters"
            raise rejection(Place(line), message, fix="put each card on a line of its own")


def _errors(
    cards: list[Card], compile_cards: Callable[[list[Card]], CompiledDeck]
) -> list[Diagnostic]:
    try:
        return compile_cards(cards).errors
    except DeckError as refusal:
        return list(refusal.diagnostics)


def _if_sound(
    lines: list[Card], compile_cards: Callable[[list[Card]], CompiledDeck]
) -> CompiledDeck | None:
    """Return the compiled deck if the lines are cards already and have no errors; else None."""
    # Text that has lost all its columns may compile too, since each CALL in it is a comment.
    if not any(_INDENTED.match(line.text) for line in lines):
        return None
    try:
        deck = compile_cards(lines)
    except DeckError:
        return None
    return None if deck.errors else deck


def _items_of_scan(lines: list[Card], reader: Reader) -> Iterator[Item]:
    source = []
    for line in sort_lines(lines, reader):
        if isinstance(line, SourceLine):
            source.append(line)
        else:
            yield line
    yield from statements_in(source, reader)


def _items_of_deck(lines: list[Card], deck: CompiledDeck) -> Iterator[Item]:
    """Take the statements of a sound deck as the compiler found them, and keep all other lines."""
    others = {line.line: line for line in lines}
    for cards in deck.source_cards:
        for source in deck.language.dialect.cards.statements(cards):
            numbers = range(source.cards[0].line, source.cards[-1].line + 1)
            # A statement with a comment among its cards, or a supplied END, is left alone.
            if len(numbers) == len(source.cards) and all(number in others for number in numbers):
                text = f"{source.number or ''} {source.spaced.strip()}".strip()
                first = source.cards[0].text
                column_one = (
                    first[0] if first[0].isalpha() and source.card_starts[0][1] > MARGIN else ""
                )
                own = [others.pop(number) for number in numbers]
                yield Statement(own, text, Reading(text), column_one, is_in_columns=True)
    yield from (Kept(line, line.typed) for line in others.values())
