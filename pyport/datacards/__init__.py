"""Reads and punches the data cards of the 1967 program."""

import os
import re
from collections.abc import Container

from pyport.common.files import decode, read_bytes
from pyport.common.input_warning import InputWarning
from pyport.datacards.cardtext import FIELD_COLUMNS, FIELDS_A_CARD, punch_field, split_cards
from pyport.datacards.deck import Deck, Problem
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
    "MOST_LINES", "MOST_SIZES", "BorrowedSize", "Deck", "Problem", "begins_a_program",
    "borrowed_sizes", "card_order", "no_third_size", "parse_deck", "punch_field", "punch_problem",
    "read_deck", "repunch_problem",
]  # fmt: skip

MOST_BYTES = 2_000_000


def begins_a_program(card: str) -> bool:
    """Whether a file's first card is a Monitor card, a comment or a statement."""
    return re.match(r"(\|\||ZZ)(JOB|FOR)|C {2,}[A-Z]| {6}[A-Z]{4}", card.upper()) is not None


def read_deck(path: str | os.PathLike[str]) -> Deck:
    """Read data cards from a file, from standard input (``-``), or by a name like ``table-xi``.

    A file takes precedence over a shipped deck of the same name. Raises `InputError`.
    """
    from pyport.network_file import SHIPPED_NETWORKS, shipped_network  # `parse_deck` needs neither.

    name = os.fspath(path)
    # Appendix E ran Table II's cards again.
    table = "table-ii" if name.lower() == "appendix-e" else name.lower()
    if table in SHIPPED_NETWORKS and not os.path.isfile(name):
        return parse_deck("\n".join(punch_problem(shipped_network(table))), name)
    return parse_deck(*read_bytes(path, MOST_BYTES))


def parse_deck(
    saved: bytes | str,
    path: str = "<cards>",
    *,
    own_inserts: Container[int] = (),
    check_card: CardCheck | None = None,
) -> Deck:
    """Read data cards from a file's bytes or text. Raises `InputError`.

    ``own_inserts`` holds the numbers of lines for which the user has written an insert. A problem
    with so many lines may leave out its tree cards. ``check_card`` is a caller's own check, which
    sees each card's text, line and count of fields before the card is read.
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
