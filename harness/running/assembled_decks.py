"""Checks the data in a deck that holds both the 1967 program and its data cards.

The editor in the browser console works on such decks.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from emulator.cards import Card, Place
from emulator.diagnostics import DeckError, Diagnostic, Report
from emulator.session import Session
from emulator.ui.console.stacking import end_cards
from harness.running.appendix_f import (
    DEPTH_3_INSERT,
    GENERAL_GROUP,
    SHIPPED_INSERTS,
    TREE_INSERT,
    AppendixF,
    data_layout,
    hoffmans_program,
    search_outline,
)
from harness.running.data_decks import checked_deck
from harness.running.jobs import JobData, one_insert_for
from harness.running.port_diagnostics import raising_deck_errors
from harness.running.search_monitor import SearchMonitor

_DATA_PATH = "<data>"


@dataclass(frozen=True)
class AssembledDeck:
    """The result of checking the data cards in a deck that also holds the 1967 program.

    Each diagnostic points at a card of that deck. `insert_held` is the file name of the insert that
    the program contains, and `insert_wanted` of the one that the data needs. The latter is None if
    the data has an error.
    """

    diagnostics: tuple[Diagnostic, ...]
    insert_held: str
    insert_wanted: str | None = None
    _watched_data: JobData | None = None
    _data_cards: Sequence[Card] = ()

    def monitor(
        self, session: Session, report: Report, first_problem: int = 0
    ) -> SearchMonitor | None:
        """Return a `SearchMonitor` that passes its warnings about `session` to `report`.

        The result is None if the search has been edited, or if the data has an error or needs
        another insert.
        """
        if self._watched_data is None:
            return None
        return SearchMonitor(
            self._watched_data,
            session,
            lambda found: report(_placed_in_deck(found, self._data_cards)),
            first_problem,
        )

    def data_before(self, problem: int) -> range | None:
        """Return the numbers of the data cards before a problem, or None if there is no such one.

        Problems count from 0.
        """
        if self._watched_data is None or problem >= len(self._watched_data.deck.problems):
            return None
        first_card = self._watched_data.deck.problems[problem].first_card
        return range(self._data_cards[0].line, self._data_cards[first_card - 1].line)


def check_assembled_deck(cards: Sequence[Card], source: AppendixF) -> AssembledDeck | None:
    """Check the data cards that follow the program, as `chipline run` does before a run.

    Return None if the program does not read its data as the 1967 program does.
    """
    end = max(end_cards(list(cards)), default=0)
    program = cards[:end]
    data_cards = cards[end:]
    shipped = hoffmans_program()
    layouts = [data_layout(shipped.file(GENERAL_GROUP)), data_layout(shipped.cards(TREE_INSERT))]
    if any(card.is_monitor_card for card in program) or data_layout(program) not in layouts:
        return None

    held, has_shipped_search = _insert_held(program, source)
    places = data_cards or program[-1:]
    saved = "".join(f"{card.typed}\n" for card in data_cards).encode(errors="replace")
    try:
        with raising_deck_errors():
            deck = checked_deck(saved, _DATA_PATH, {}, source.own_inserts)
        is_deep = held == DEPTH_3_INSERT and deck.problems[0].line_count == 3
        data = JobData(deck, 3 if is_deep else 2)
        wanted = one_insert_for(data, source)
    except DeckError as refusal:
        return AssembledDeck(
            tuple(_placed_in_deck(found, places) for found in refusal.diagnostics), held
        )
    warnings = tuple(_placed_in_deck(found, places) for found in data.diagnostics)
    checked = AssembledDeck(warnings, held, wanted)
    if has_shipped_search and held == wanted:
        return replace(checked, _watched_data=data, _data_cards=data_cards)
    return checked


def _insert_held(program: Sequence[Card], source: AppendixF) -> tuple[str, bool]:
    """Return the name of the insert in a program, and whether its search logic is unedited.

    A program whose search has been edited is taken to hold the insert that it differs from least.
    """
    outline = search_outline(program)
    for name in SHIPPED_INSERTS:
        if outline == search_outline(hoffmans_program().cards(name)):
            return name, True
    own = _texts(program) - _texts(source.file(GENERAL_GROUP))
    inserts = (name for name in source.texts if name != GENERAL_GROUP)
    return min(inserts, key=lambda name: len(own ^ _texts(source.file(name)))), False


def _texts(cards: Sequence[Card]) -> set[str]:
    return {card.text for card in cards}


def _placed_in_deck(diagnostic: Diagnostic, data_cards: Sequence[Card]) -> Diagnostic:
    """Point a diagnostic at the deck's own card, given its line number among `data_cards`."""
    card = data_cards[min(diagnostic.line or 1, len(data_cards)) - 1]
    return diagnostic._replace(place=Place(card, diagnostic.column or 1))
