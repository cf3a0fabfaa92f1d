"""Writes and reads the three comment cards that say whose work a handed-in deck is."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from emulator.cards import Card
from emulator.decks.reading import LINE_END
from emulator.diagnostics import DeckError, rejection
from emulator.session import load

LONGEST_NAME = 52  # A name of this length ends in column 72.

_LABELS = ("HANDED IN BY", "FOR EXERCISE", "ON MACHINE")
_LABEL_CARD = re.compile(rf"C     ({'|'.join(_LABELS)}): (.*\S)\s*", re.IGNORECASE)


class Label(NamedTuple):
    """Who handed a deck in, for which exercise, and for which machine."""

    student: str
    exercise: str
    machine: str

    @property
    def file_name(self) -> str:
        """The name to save the deck under, such as ann-lee-mean.f."""
        words = f"{self.student} {self.exercise}".lower()
        # A combining mark is part of a letter, though it is not alphanumeric.
        kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in words)
        return "-".join("".join(kept).split()) + ".f"


def checked_name(student: str) -> str:
    """Return a student's name with plain spacing, or raise `DeckError` if it cannot be used."""
    name = " ".join("".join(c if c.isprintable() else " " for c in student).split())
    if not any(character.isalnum() for character in name):
        raise rejection("name", "type your name, so that your teacher knows whose work this is")
    if len(name) > LONGEST_NAME:
        raise rejection("name", f"a name has at most {LONGEST_NAME} characters, to fit on a card")
    return name


def labelled(text: str, label: Label) -> str:
    """Return a deck's text with comment cards that hold `label`, in place of any earlier ones.

    The cards go just before the last END. The machine reads them as comments there, and every
    statement keeps the line number that the student sees in the page.
    """
    lines = [line for line in LINE_END.split(text) if not _LABEL_CARD.fullmatch(line)]
    if lines and not lines[-1]:
        lines.pop()
    try:
        compilations = load("\n".join(lines), machine=label.machine).source_cards
    except DeckError:
        compilations = []
    place = max((cards[-1].line for cards in compilations), default=1) - 1
    lines[place:place] = [
        f"C     {key}: {value}" for key, value in zip(_LABELS, label, strict=True)
    ]
    return "".join(f"{line}\n" for line in lines)


def label_of(cards: Iterable[Card]) -> Label | None:
    """Return the `Label` in a deck's comment cards, or None if the deck has none."""
    matches = (_LABEL_CARD.fullmatch(card.typed) for card in cards if card.is_comment)
    values = {match[1].upper(): match[2] for match in matches if match}
    return Label._make(values[key] for key in _LABELS) if len(values) == len(_LABELS) else None
