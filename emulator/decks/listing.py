"""Lists source cards as the compiler saw them, and punched output as it was printed offline."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from emulator.cards import COLUMNS, Card


def source_listing(compilations: Iterable[list[Card]]) -> str:
    """Return the text of each program's cards, with an empty line between programs."""
    return "\n".join(
        "".join(card.text[:COLUMNS].rstrip() + "\n" for card in cards) for cards in compilations
    )


def listed_lines(cards: Iterable[Card]) -> Iterator[str]:
    """Yield the lines that an accounting machine printed for these cards.

    Column 1 controls the paper. A + there overprints, which the 1620's own printer did not do.
    """
    lead = ""
    line = None
    for card in cards:
        control = card.text[:1]
        text = card.text[1:COLUMNS]
        if control == "+" and line is not None:
            pairs = zip_longest(line, text, fillvalue=" ")
            line = "".join(under if over == " " else over for under, over in pairs)
            continue
        if line is not None:
            yield lead + line.rstrip()
        lead = {"0": "\n", "1": "\f"}.get(control, "")
        line = text
    if line is not None:
        yield lead + line.rstrip()
