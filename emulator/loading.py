"""Takes a deck in any of the forms that Python callers have it, and compiles it."""

import os
from collections.abc import Sequence
from typing import cast

from emulator import limits
from emulator.cards import Card, are_cards
from emulator.checker.compiled import CompiledDeck
from emulator.checker.language import Digits
from emulator.compiler import compile_deck
from emulator.decks.reading import decode, decode_text, read_cards
from emulator.machines import machine_named

Source = str | bytes | os.PathLike[str] | list[Card]
Sources = Source | Sequence[Source]


def load(
    deck: Sources,
    data: Source | None = None,
    *,
    machine: str = "1620",
    digits: Digits | None = None,
    name: str | None = None,
) -> CompiledDeck:
    """Compile a deck, or several stacked in order. Errors are returned in the deck, not raised."""
    language = machine_named(machine)
    if not isinstance(name, str | None):
        raise TypeError(f"name is a str, not {type(name).__name__}")
    is_stack = isinstance(deck, list | tuple) and not are_cards(deck)
    sources = cast("Sequence[Source]", deck if is_stack else [deck])
    decks = [cards_of(source, "deck", name) for source in sources]
    data_cards = None if data is None else cards_of(data, "data")
    first_path = next((cards[0].path for cards in decks if cards), "<deck>")
    return compile_deck(language, decks, name or first_path, data_cards, digits)


def cards_of(
    source: Source, role: str, name: str | None = None, *, is_deck: bool = True
) -> list[Card]:
    """Read text, bytes or a file as cards.

    `role` is the name of the caller's argument, such as "data". Messages use it for text that came
    from no file. Only what `is_deck` may be card images, and a printout is always plain text.
    """
    if isinstance(source, os.PathLike):
        name = name or os.fspath(source)
        with open(source, "rb") as file:
            source = file.read(limits.FILE_BYTES + 1)
    name = name or f"<{role}>"
    if isinstance(source, bytes | bytearray):
        source = (decode if is_deck else decode_text)(bytes(source), name)
    if isinstance(source, str):
        return read_cards(source, name)
    if not are_cards(source):
        raise TypeError(f"{role} is text, bytes or a path, not {type(source).__name__}")
    return source
