"""Reads and punches the data cards of the 1967 program."""

import os
from collections.abc import Container
from dataclasses import replace

from pyport.common.files import MAX_FILE_BYTES, decode, read_bytes
from pyport.common.input_warning import InputWarning
from pyport.datacards.cardtext import FIELD_COLUMNS, FIELDS_A_CARD, punch_field, split_cards
from pyport.datacards.deck import Deck, Problem
from pyport.datacards.file_kinds import begins_a_program, holds_network
from pyport.datacards.layout import HOFFMANS_SHAPES, MOST_LINES, MOST_SIZES
from pyport.datacards.problem_reader import CardCheck, ProblemReader
from pyport.datacards.punching import (
    DEFAULT_TOLERANCE,
    card_order,
    punch_problem,
    repunch_problem,
)
from pyport.datacards.third_size import BorrowedSize, borrowed_sizes, no_third_size
from pyport.errors import InputError

__all__ = [
    "DEFAULT_TOLERANCE", "FIELDS_A_CARD", "FIELD_COLUMNS", "HOFFMANS_SHAPES", "MOST_BYTES",
    "MOST_LINES", "MOST_SIZES", "BorrowedSize", "Deck", "Problem", "borrowed_sizes", "card_order",
    "holds_network", "no_third_size", "parse_deck", "punch_field", "punch_problem", "read_deck",
    "repunch_problem",
]  # fmt: skip

MOST_BYTES = 2_000_000


def read_deck(path: str | os.PathLike[str]) -> Deck:
    """Read data cards from a file, from standard input (``-``), or by a name like ``table-xi``.

    A network file is punched as cards first. A file takes precedence over a shipped deck of the
    same name. Raises `InputError`.
    """
    # These are imported late, so that `parse_deck` does not wait for them.
    from pyport.network_file import SHIPPED_NETWORKS, parse_network, shipped_network

    name = os.fspath(path)
    # Appendix E ran Table II's cards again.
    table = "table-ii" if name.lower() == "appendix-e" else name.lower()
    if table in SHIPPED_NETWORKS and not os.path.isfile(name):
        return parse_deck("\n".join(punch_problem(shipped_network(table))), name)
    saved, name = read_bytes(path, MAX_FILE_BYTES)
    if not holds_network(saved, name):
        return parse_deck(saved, name)
    network = parse_network(saved, name)
    deck = parse_deck("\n".join(punch_problem(network)), name)
    return replace(deck, warnings=(*network.notes, *deck.warnings))


def parse_deck(
    saved: bytes | str,
    path: str = "<cards>",
    *,
    own_inserts: Container[int] = (),
    check_card: CardCheck | None = None,
) -> Deck:
    """Read data cards from a file's bytes or text. Raises `InputError`.

    An insert is the part of the 1967 program that is written for one shape of network.
    ``own_inserts`` holds the pipeline counts for which the user has written one, and a problem of
    such a size may leave out the cards NEXT, WS and DFIX. ``check_card`` is called with each card's
    text, line number and count of fields before the card is read.
    """
    if len(saved) > MOST_BYTES:
        raise InputError(f"too large for a data deck: the limit is {MOST_BYTES:,} bytes", path=path)
    cards = split_cards(saved if isinstance(saved, str) else decode(saved), path)
    warnings: list[InputWarning] = []

    end = next((at for at, card in enumerate(cards) if card.text.startswith("||")), len(cards))
    if cards and begins_a_program(cards[0].text):
        cause = "this is a program, and only data cards are wanted here"
        raise cards[0].error(cause, fix="run a program or a whole job with `fortran1620 run`")
    unread = next((card for card in cards[end:] if card.text.strip("|")[:1]), None)
    if unread is not None and unread is not cards[end]:
        warnings.append(unread.warning("the deck was closed above, so this card is not read"))
    cards = cards[:end]

    # A blank card is all zeros, and may be a problem's last. After that, blank cards are ignored.
    in_use = max((at + 1 for at, card in enumerate(cards) if card.text), default=0)
    if not in_use:
        raise InputError("there are no data cards", path=path)
    problems: list[Problem] = []
    start = 0
    while start < in_use:
        problems.append(ProblemReader(cards, start, warnings, own_inserts, check_card).problem())
        start += len(problems[-1].cards)
    return Deck(path, tuple(problems), tuple(warnings))
