"""Listings: of source as the compiler saw it, and of punched cards as an accounting machine did."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from emulator.cards import COLUMNS, Card


def source_listing(compilations: Iterable[list[Card]]) -> str:
    """Each compilation's cards, in capitals and with tabs expanded, an empty line between."""
    return "\n".join(
        "".join(card.text[:COLUMNS].rstrip() + "\n" for card in cards) for cards in compilations
    )


def listed_lines(cards: Iterable[Card]) -> Iterator[str]:
    """The paper that listing a deck off line gave. Unlike the 1620's printer, + overprints."""
    lead, line = "", None
    for card in cards:
        control, text = card.text[:1], card.text[1:COLUMNS]
        if control == "+" and line is not None:
            pairs = zip_longest(line, text, fillvalue=" ")
            line = "".join(under if over == " " else over for under, over in pairs)
            continue
        if line is not None:
            yield lead + line.rstrip()
        lead, line = {"0": "\n", "1": "\f"}.get(control, ""), text
    if line is not None:
        yield lead + line.rstrip()
