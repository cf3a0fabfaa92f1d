"""The named decks and the random ones, checked in turn behind a progress bar."""

import random
from collections.abc import Sequence

from emulator.ui.shell.terminal import say
from harness.crosscheck.check import Checked, check_deck
from harness.crosscheck.random_decks import random_deck
from harness.reporting.progress import progress_bar
from harness.running.appendix_f import AppendixF
from harness.running.data_decks import read_data, vetted_deck


def check_decks(
    names: Sequence[str],
    depth: int | None,
    random_decks: int,
    seed: int,
    source: AppendixF,
    rates: dict[str, float],
) -> list[Checked]:
    # All are read first, so that a mistyped card is not found after minutes of work.
    named = [vetted_deck(*read_data(name), rates, depth) for name in names]
    for deck, _ in named:
        say(*deck.warnings)
    checked: list[Checked] = []
    total = len(named) + random_decks
    with progress_bar("Cross-checking") as advance:
        for deck, its_depth in named:
            checked.append(check_deck(deck, its_depth, source=source))
            advance(len(checked) / total, f"of {total:,} decks")
        for number in range(1, random_decks + 1):
            deck, its_depth = random_deck(seed, number)
            if rates:  # at which a line may have no third size
                deck, its_depth = vetted_deck("\n".join(deck.cards).encode(), deck.path, rates)
            moment = random.Random(f"switch {seed}/{number}")
            checked.append(check_deck(deck, its_depth, moment, source))
            advance(len(checked) / total, f"of {total:,} decks")
    return checked
