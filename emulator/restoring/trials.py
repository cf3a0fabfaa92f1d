"""Runs a restored deck with some statements read otherwise, and scores it against a printout."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from emulator.cards import Card
from emulator.diagnostics import DeckError
from emulator.printouts.causes import misread_digits
from emulator.printouts.figures import Row, number_in
from emulator.printouts.pairing import Pair
from emulator.printouts.placing import count_matching, place_rows
from emulator.printouts.runs import Setup, run_deck
from emulator.restoring.clock import Clock
from emulator.restoring.listing import deck_of
from emulator.restoring.readings import Item, Reading, Statement
from emulator.session import CompiledDeck

Choices = dict[Statement, Reading]

# A wrong reading may loop for ever, so a trial may take only a few times as long as the best run.
_FIRST_STATEMENTS = 100_000
_TIMES_THE_BEST_RUN = 3
_RUN_SHARE = 0.2  # of the time that is left
_LEAST_SECONDS = 2.0
_DIGITS_OF_AGREEMENT = 8


class Progress(NamedTuple):
    """How far proofreading has got: the runs made, and the most figures that any has matched."""

    runs: int
    matching: int
    figures: int


class Score(NamedTuple):
    """How well a run reproduces the printout. A better run's score compares as greater.

    `nearness` grows as the wrong figures come nearer to the printed ones. `is_explained` says that
    the printout's own misreadings could account for the few figures that still differ.
    """

    matching: int
    nearness: float = 0.0
    figures: int = 0
    is_explained: bool = False

    @property
    def is_complete(self) -> bool:
        """Return whether every printed figure matches."""
        return self.matching == self.figures


class Trials:
    """Runs the deck with chosen readings of its statements, and remembers each run's score."""

    def __init__(
        self,
        items: Sequence[Item],
        compile_cards: Callable[[list[Card]], CompiledDeck],
        printed: Sequence[Row],
        setup: Setup,
        clock: Clock,
        progress: Callable[[Progress], None] | None,
    ) -> None:
        self._items = items
        self._compile = compile_cards
        self._printed = printed
        self._setup = setup
        self._clock = clock
        self._progress = progress
        self._is_timed = False
        self._scores: dict[frozenset[tuple[Statement, str]], Score] = {}
        self._runs = 0
        self._best = Score(-1)
        self._most_statements: int | None = _FIRST_STATEMENTS
        self._is_best_cut_short = False

    def lengthen(self) -> bool:
        """Lift the limit on statements if it stopped the best run, and return whether it did.

        All scores are then forgotten, so that each run is made again.
        """
        if not self._is_best_cut_short:
            return False
        self._scores.clear()
        self._best = Score(-1)
        self._most_statements = None
        return True

    @contextmanager
    def timed(self) -> Iterator[None]:
        """Make new runs raise `OutOfTime` within this block, once the time has run out."""
        self._is_timed = True
        try:
            yield
        finally:
            self._is_timed = False

    def check_clock(self) -> None:
        """Raise `OutOfTime` if trials are timed and the time has run out."""
        if self._is_timed:
            self._clock.check()

    def score(self, choices: Choices) -> Score:
        """Return the deck's score with `choices` in place of those statements' preferred readings.

        `matching` is -1 if the deck does not compile or has no main program.
        """
        changed = (
            (each, new.text) for each, new in choices.items() if new.text != each.reading.text
        )
        key = frozenset(changed)
        if key not in self._scores:
            self.check_clock()
            self._scores[key] = self._run(choices)
            self._runs += 1
            if self._progress:
                self._progress(Progress(self._runs, self._best.matching, self._best.figures))
        return self._scores[key]

    def _run(self, choices: Choices) -> Score:
        try:
            deck = self._compile(deck_of(self._items, choices))
        except DeckError:
            return Score(-1)
        if deck.errors or not deck.jobs:
            return Score(-1)
        seconds = max(_RUN_SHARE * self._clock.seconds_left, _LEAST_SECONDS)
        outcome = run_deck(deck, self._setup, self._most_statements, seconds)
        placements = place_rows(self._printed, outcome.output)
        matching, figures = count_matching(placements)
        pairs = (pair for placement in placements for pair in placement.pairs)
        wrong = [pair for pair in pairs if not (pair.matches or pair.is_label)]
        is_explained = 10 * len(wrong) <= figures and all(map(_may_be_misprint, wrong))
        score = Score(matching, round(sum(map(_nearness, wrong)), 6), figures, is_explained)
        if score > self._best:
            self._best = score
            self._is_best_cut_short = outcome.statements >= (self._most_statements or math.inf)
            statements = 0 if outcome.fault else _TIMES_THE_BEST_RUN * outcome.statements
            self._most_statements = max(statements, self._most_statements or _FIRST_STATEMENTS)
        return score


def _may_be_misprint(pair: Pair) -> bool:
    return pair.computed is not None and misread_digits(pair.printed, pair.computed) is not None


def _nearness(pair: Pair) -> float:
    """Return from 0 to 1, by how many leading digits two unequal numbers have in common."""
    printed, computed = number_in(pair.printed), pair.computed and number_in(pair.computed)
    if printed is None or computed is None or not math.isfinite(printed - computed):
        return 0.0
    error = abs(printed - computed) / (abs(printed) + abs(computed) or 1)
    return min(-math.log10(error or 1e-99) / _DIGITS_OF_AGREEMENT, 1.0)
