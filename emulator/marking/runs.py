"""Runs a deck with nobody at the console, within limits."""

import time
from collections.abc import Mapping
from typing import NamedTuple, Self

from emulator.cards import Card
from emulator.diagnostics import DeckError, Diagnostic
from emulator.marking.pages import PrintedLine, printed_lines
from emulator.session import CompiledDeck, Digits, Ending, Session, State, load


class RunLimits(NamedTuple):
    statements: int
    seconds: float
    lines: int  # on each device

    def overridden(self, statements: int | None, seconds: float | None, lines: int | None) -> Self:
        return self._replace(
            statements=statements or self.statements,
            seconds=seconds or self.seconds,
            lines=lines or self.lines,
        )


def larger_limits(*limits: RunLimits) -> RunLimits:
    return RunLimits._make(map(max, zip(*limits, strict=True)))


class DataFile(NamedTuple):
    name: str
    cards: list[Card]


class Outcome(NamedTuple):
    outputs: dict[str, list[PrintedLine]]  # of the devices that were used
    fault: Diagnostic | None
    ran_out_of_cards: bool
    used: RunLimits


class Conditions(NamedTuple):
    """What is the same for the model and for every submission."""

    machine: str
    digits: Digits | None
    switches: Mapping[int, int]
    typed: list[Card]

    def compile(self, cards: list[Card], name: str) -> CompiledDeck:
        deck = load(cards, machine=self.machine, digits=self.digits, name=name)
        if deck.errors:
            raise DeckError(*deck.errors)
        return deck

    def run(self, deck: CompiledDeck, data: DataFile | None, limits: RunLimits) -> Outcome:
        start = time.monotonic()
        session = Session(
            deck,
            data and data.cards,
            machine=self.machine,
            switches=self.switches,
            typed=self.typed,
            max_statements=limits.statements,
            max_seconds=limits.seconds,
            max_lines=limits.lines,
            timed=False,
        )
        while (state := session.run()) is not State.ENDED:
            if state is State.WAITING:
                session.abandon("ACCEPT has no typed line to read", "give the lines with --typed")
        devices = session.machine.outputs
        return Outcome(
            {name: lines for name in devices if (lines := printed_lines(session.output(name)))},
            next(iter(session.faults), None),
            session.ending is Ending.OUT_OF_CARDS,
            RunLimits(
                session.statements_run,
                time.monotonic() - start,
                max(map(session.lines_written, devices)),
            ),
        )
