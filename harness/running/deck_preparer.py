"""Gives decks in the console what `chipline run` gives its own: the checks, and the insert."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from emulator.cards import Card, Place
from emulator.decks.reading import read_cards
from emulator.diagnostics import DeckError, Diagnostic, error, warning
from emulator.ui.console.catalogue import CatalogueDeck, DeckPreparer, end_cards, stacked
from emulator.ui.console.messages import DECK_PATH
from harness.running.appendix_f import (
    GENERAL_GROUP,
    INSERTS,
    AppendixF,
    data_layout,
    hoffmans_program,
)
from harness.running.data_decks import refuse_mixed_inserts, vetted_deck
from harness.running.jobs import assemble, thesis_job
from harness.running.shipped_files import SOURCE_FOLDER, THESIS_DECKS, deck_path
from pyport.errors import InputError

# The first is the one that the page opens with.
_ORDER = ("table-xi", "table-x", "table-ix", "table-iii", "table-ii", "table-i", "appendix-e")
# This combination's cost, the best so far, and the diameters of each.
_WATCHED = "XTOL XTOP D DOP"
_NUMBERS_ALONE = re.compile(r"(?=.*\.)[-+.,0-9E\s]+")
_DATA_PATH = "data"
_TOLD = re.compile(r"(?:data(?::(\d+))?(?::(\d+))?: (?:error|warning): )?(.*)")


class ThesisDeckPreparer(DeckPreparer):
    """`rates` are punched in each deck as it is opened."""

    libraries = ("harness", "pyport", "click")

    def __init__(self, source: AppendixF, rates: Mapping[str, float]) -> None:
        self._source, self._rates = source, dict(rates)

    @property
    def files(self) -> dict[str, bytes]:
        originals = hoffmans_program().texts.items()
        return {f"{SOURCE_FOLDER.name}/{name}": text.encode() for name, text in originals} | {
            f"cards/thesis/{name}.deck": deck_path(name).read_bytes() for name in THESIS_DECKS
        }

    @property
    def arguments(self) -> list[Any]:
        return [self._source.texts, self._rates]

    @classmethod
    def rebuilt(cls, *arguments: Any) -> DeckPreparer:
        texts, rates = arguments
        return cls(AppendixF(texts), rates)

    def thesis_decks(self) -> list[CatalogueDeck]:
        is_changed = self._rates or self._source.edited_files
        group = "Hoffman's thesis, " + ("with your changes" if is_changed else "1967")
        texts = {name: thesis_job(name, self._source, self._rates).text for name in _ORDER}
        return [
            CatalogueDeck(name, text, group, THESIS_DECKS[name].description, _WATCHED)
            for name, text in texts.items()
        ]

    def opened(self, files: Sequence[list[Card]], name: str, machine: str) -> CatalogueDeck:
        """Data cards alone go behind the program."""
        if not (files and all(map(_holds_data_cards, files))):
            return super().opened(files, name, machine)
        saved, path = stacked(files, name).encode(), files[0][0].path
        try:
            job = assemble(saved, path, self._source, self._rates)
        except InputError as fault:
            raise DeckError(_placed(fault)) from None
        return CatalogueDeck(name, job.text, watch=_WATCHED)

    def checked(self, text: str) -> tuple[str, list[Diagnostic]]:
        try:
            cards = read_cards(text, DECK_PATH)
        except DeckError:
            return text, []
        end = max(end_cards(cards), default=0)
        program, data = cards[:end], cards[end:]
        if not _is_hoffmans(program):
            return text, []
        try:
            saved = "".join(f"{card.typed}\n" for card in data).encode(errors="replace")
            deck, _ = vetted_deck(saved, _DATA_PATH)
            refuse_mixed_inserts(deck)
        except (DeckError, InputError) as fault:
            return text, [error(*_told(str(fault), data or program[-1:]))]
        doubts = [warning(*_told(words, data)) for words in deck.warnings]
        lines, held = deck.problems[0].line_count, self._insert_held(program)
        if lines == held[0]:
            return text, doubts
        old, new = (self._typed(INSERTS[key]) for key in (held, (lines, 2)))
        if old in text:
            text, doubts = self.checked(text.replace(old, new, 1))
            swap = f"LINES is {lines}, so the deck now holds {INSERTS[lines, 2]}"
            return text, [Diagnostic("note", DECK_PATH, swap), *doubts]
        cause = f"LINES is {lines}, but the deck holds your edited copy of {INSERTS[held]}"
        fix = f"choose a deck of the thesis that has LINES = {lines}, and edit that"
        return text, [error(Place(data[0]), cause, fix=fix)]

    def _typed(self, file: str) -> str:
        return "".join(f"{card.typed}\n" for card in self._source.file(file))

    def _insert_held(self, program: list[Card]) -> tuple[int, int]:
        """The one that it differs from least."""
        own = _texts(program) - _texts(self._source.file(GENERAL_GROUP))
        return min(INSERTS, key=lambda key: len(own ^ _texts(self._source.file(INSERTS[key]))))


def _texts(cards: list[Card]) -> set[str]:
    return {card.text for card in cards}


def _holds_data_cards(file: list[Card]) -> bool:
    """A program opens with words; the cold-start card of a Monitor job has no decimal point."""
    opening = next((card for card in file if not card.is_blank), None)
    return opening is not None and _NUMBERS_ALONE.fullmatch(opening.text) is not None


def _is_hoffmans(program: list[Card]) -> bool:
    """Whatever else has been edited, it reads its data as his does."""
    general = hoffmans_program().file(GENERAL_GROUP)
    is_job = any(card.is_monitor_card for card in program)
    return not is_job and data_layout(program) == data_layout(general)


def _placed(fault: InputError) -> Diagnostic:
    path = fault.path or _DATA_PATH
    if fault.line is None:
        return error(path, fault.cause)
    card = Card(path, fault.line, fault.text or "", fault.text or "")
    return error(Place(card, fault.column or 1), fault.cause)


def _told(words: str, data: list[Card]) -> tuple[Place, str, None, str | None]:
    """The port words its doubts whole, and numbers the data cards from 1."""
    told = _TOLD.match(words)
    assert told
    line, column, cause = told.groups()
    card = data[min(int(line or 1), len(data)) - 1]
    return Place(card, int(column or 1)), cause, None, words.partition("\n  fix: ")[2] or None
