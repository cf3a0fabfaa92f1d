"""The decks that the page offers, each as the text that goes into its editor."""

from collections.abc import Sequence
from typing import NamedTuple

from emulator.cards import Card
from emulator.decks.reading import stack
from emulator.decks.statements import is_end, is_skipped, without_tabs
from emulator.diagnostics import rejection
from emulator.ui.console import bounds
from emulator.ui.examples import example_names, example_path, example_title

_FIRST_EXAMPLE = "truncation"


class Deck(NamedTuple):
    """`watch` names the variables to show first."""

    name: str
    text: str
    group: str = "Your decks"
    title: str = ""
    watch: str = ""


def example_decks() -> list[Deck]:
    decks = []
    for name in sorted(example_names(), key=lambda name: name != _FIRST_EXAMPLE):
        with open(example_path(name), encoding="utf-8") as file:
            decks.append(Deck(name, file.read(), "Examples", example_title(name)))
    return decks


def stacked(files: Sequence[list[Card]], name: str) -> Deck:
    """Several files as one text, which runs as they would on the command line."""
    cards = stack(files)
    lines: list[str] = []
    under_monitor = False
    last_source: int | None = None  # how many lines reach to an END, until other cards follow
    for card, following in zip(cards, [*cards[1:], None], strict=False):
        under_monitor = under_monitor or card.is_monitor_card
        lines.append(card.text if card.is_monitor_card else card.typed)
        if not is_skipped(card):
            last_source = len(lines) if is_end(without_tabs(card)) else None
        # Once the files are one, blank lines that only finish a source file would be data.
        if following and following.path != card.path and last_source and not under_monitor:
            del lines[last_source:]
            last_source = None
    text = "".join(line + "\n" for line in lines)
    check_size(text, name)
    return Deck(name, text)


def check_size(text: str, name: str) -> None:
    cards = max(text.count("\n"), text.count("\r"))
    if cards > bounds.DECK_CARDS or len(text) > bounds.DECK_BYTES:
        raise rejection(
            name,
            f"the console takes at most {bounds.DECK_CARDS:,} cards"
            f" or {bounds.DECK_BYTES:,} characters",
            fix="run this deck with `fortran1620 run`",
        )
