"""Tells main programs, subprograms and data apart, without needing them to compile."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from emulator.cards import Card
from emulator.decks.reading import stack
from emulator.decks.statements import LAST_COLUMN, MARGIN, without_tabs
from emulator.machines import machine_named

_WRITING_STATEMENT = re.compile(r"\d*FORMAT\(|\d*(PRINT|TYPE|PUNCH)\d+,[A-Z(]|WRITEOUTPUTTAPE")
_CALL_OR_RETURN = re.compile(r"CALL(EXIT|[A-Z]\w{0,5}\(.*)|RETURN")
_NUMBERS = re.compile(r"[-+.,E\s]*[0-9][-+.,0-9E\s]*")


class FileKind(Enum):
    """What a file of cards holds."""

    MAIN = auto()  # A main program, perhaps with subprograms and data.
    SUBPROGRAMS = auto()
    NUMBERS = auto()  # No source, and a card of nothing but numbers.
    OTHER = auto()


def is_program(cards: Sequence[Card]) -> bool:
    """Say whether the cards are FORTRAN, and not a page of output or data.

    Compiling cannot tell: a program may have an error, and a page may say SUM = 55.
    """
    if any(_WRITING_STATEMENT.match("".join(card.text.split())) for card in cards):
        return True
    statements = [
        text[MARGIN:LAST_COLUMN].replace(" ", "")
        for text in (without_tabs(card).text for card in cards)
        if re.fullmatch("[ 0-9]{5}[ 0]", text[:MARGIN])
    ]
    has_call = any(map(_CALL_OR_RETURN.fullmatch, statements))
    return has_call or (
        "END" in statements and any(re.match(r"[A-Z][\w(),]*=", s) for s in statements)
    )


def file_kind(cards: list[Card], machine_name: str) -> FileKind:
    """Say whether a file's cards are a main program, subprograms, numbers or something else."""
    if not is_program(cards):
        has_numbers = any(_NUMBERS.fullmatch(card.text[:LAST_COLUMN]) for card in cards)
        return FileKind.NUMBERS if has_numbers else FileKind.OTHER
    machine = machine_named(machine_name)
    jobs = machine.job_reader(stack([cards]), machine.dialect.cards, lambda _: None).jobs()
    return FileKind.MAIN if any(job.runs for job in jobs) else FileKind.SUBPROGRAMS
