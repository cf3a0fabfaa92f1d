"""Reruns a deck with other --digits, or on the other machine, to match more of a printout."""

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from emulator.diagnostics import DeckError
from emulator.machines import MACHINE_NAMES, machine_named
from emulator.printouts.figures import Row
from emulator.printouts.placing import Placement, count_matching, place_rows
from emulator.printouts.runs import Setup, run_deck
from emulator.session import CompiledDeck, Digits, load

MOST_SECONDS = 10
_SPARE_STATEMENTS = 10_000


class OtherRun(NamedTuple):
    """A run of the deck with other --digits or on the other machine.

    `words` say which, as in "with --digits 12".
    """

    words: str
    matches: set[tuple[int, str]]  # the line and the text of each printed figure that it gives


def better_run(
    deck: CompiledDeck, setup: Setup, printed: Sequence[Row], matching: int, statements: int
) -> OtherRun | None:
    """Rerun a deck in other ways, and return the run that matches the most printed numbers.

    The deck's own run matched `matching` numbers and executed `statements` statements. The result
    is None if no other run matches more. The search ends after `MOST_SECONDS`.
    """
    deadline = time.monotonic() + MOST_SECONDS
    best = None
    for words, other in _other_decks(deck):
        seconds = deadline - time.monotonic()
        if seconds <= 0:
            break
        is_same_machine = other.language is deck.language
        own_setup = setup if is_same_machine else _setup_for(other.language.name, setup)
        output = run_deck(other, own_setup, 10 * statements + _SPARE_STATEMENTS, seconds).output
        placements = place_rows(printed, output)
        count, figures = count_matching(placements)
        if count > matching:
            best = OtherRun(words, _matches(placements))
            matching = count
        if count == figures:
            break
    return best


def _matches(placements: list[Placement]) -> set[tuple[int, str]]:
    """Return the line and the text of each printed number that equals the run's."""
    figures = [
        ((placement.row.line, pair.printed.text), pair.matches)
        for placement in placements
        for pair in placement.pairs
    ]
    # A line may hold one figure twice, and then both must match.
    return {key for key, _ in figures} - {key for key, matches in figures if not matches}


def _other_decks(deck: CompiledDeck) -> Iterator[tuple[str, CompiledDeck]]:
    """Yield the deck as compiled for the other machine and for other --digits, each described.

    The control cards are left out, since they name the deck's own machine and precision. A version
    that does not compile is skipped.
    """
    source = [card for cards in deck.source_cards for card in cards]
    data = list(deck.jobs[-1].data)
    for words, machine, digits in _other_conditions(deck):
        try:
            other = load(source, data, machine=machine, digits=digits)
        except DeckError:
            continue
        if other.jobs and not other.errors:
            yield words, other


def _other_conditions(deck: CompiledDeck) -> Iterator[tuple[str, str, Digits | None]]:
    """Yield a description, a machine's name and a --digits value for each other way to run a deck.

    The other machine comes first, with None for its digits. If the deck's own machine has variable
    precision, each other length of mantissa follows, the nearest to the deck's first, and then each
    other length of integer, in rising order.
    """
    own = deck.language
    for machine in MACHINE_NAMES:
        if machine != own.name:
            yield f"on the {machine}", machine, None
    if not own.lengths:
        return
    numbers = deck.jobs[-1].program.main.numbers
    mantissas, integers = own.lengths
    for mantissa in sorted(mantissas, key=lambda length: abs(length - numbers.mantissa)):
        if mantissa != numbers.mantissa:
            yield f"with --digits {mantissa}", own.name, (mantissa, numbers.integer)
    for integer in integers:
        if integer != numbers.integer:
            lengths = numbers.mantissa, integer
            yield "with --digits {},{}".format(*lengths), own.name, lengths


def _setup_for(machine: str, setup: Setup) -> Setup:
    """Return a setup for another machine, with only those sense switches that it has too.

    Typed input and mounted tapes are dropped, since the machines' devices differ.
    """
    switches = machine_named(machine).switches
    return Setup({n: tests for n, tests in (setup.switches or {}).items() if n in switches})
