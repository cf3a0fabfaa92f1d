"""The one front door. Whatever runs a deck does so through a `Session`."""

import time
from collections.abc import Callable, Mapping
from decimal import Decimal

from emulator import references
from emulator.arithmetic.numbers import Number, Precision, in_range
from emulator.cards import Card
from emulator.checker.linker import Program
from emulator.checker.units import Unit
from emulator.compiler import CompiledDeck, Digits, runnable
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import DeckError, Diagnostic
from emulator.loading import Source, Sources, cards_of, load
from emulator.machine.devices import Devices, SenseSwitches, Write
from emulator.machine.inspection import Frame, Variable
from emulator.machine.machine import Machine as Run
from emulator.machine.runtime import Watcher
from emulator.machine.signals import Ending, State
from emulator.machines import machine_named
from emulator.references import Cells, Mistake

__all__ = [
    "Cells", "CompiledDeck", "Digits", "Ending", "Frame", "Mistake", "Number", "Session", "Source",
    "SourceStatement", "Sources", "State", "Unit", "Value", "Variable", "Watcher", "Write", "load",
]  # fmt: skip

Value = int | Decimal | None


class _OutOfPaper(Exception):
    pass


class Session:
    """A deck on a machine, stopped before its first statement.

    `deck` is text, bytes or a path, or a list of those to stack; `data` replaces its data cards.
    `switches` maps a sense switch to how many tests find it off before it is on. `typed` holds
    lines that answer ACCEPT. `digits` is the mantissa's length, or that and the integer's.
    A deck that does not compile raises `DeckError`.

    The rest is for front ends, which may also pass what `load` gave, and have its sound jobs run:

    - `stepping=False` runs about twice as fast, without steps, breakpoints or `statements_run`.
    - `outputs` maps a device to the function that takes its text, in place of `output`.
    - `mounted` maps a device to what it starts with, such as a tape.
    - `advise` takes each warning and fault of the run, in place of `diagnostics`.
    - `max_lines` bounds each device's lines or cards.
    - `echo=False` keeps answers off the typewriter, where a terminal has shown them already.
    """

    def __init__(
        self,
        deck: Sources | CompiledDeck,
        data: Source | None = None,
        *,
        machine: str = "1620",
        switches: Mapping[int, int] | None = None,
        typed: Source = "",
        digits: Digits | None = None,
        max_statements: int | None = None,
        max_seconds: float | None = None,
        name: str | None = None,
        stepping: bool = True,
        outputs: Mapping[str, Write] | None = None,
        mounted: Mapping[str, object] | None = None,
        advise: Callable[[Diagnostic], None] | None = None,
        watcher: Watcher | None = None,
        max_lines: int | None = None,
        echo: bool = True,
    ) -> None:
        if not isinstance(deck, CompiledDeck):
            deck = load(deck, data, machine=machine, digits=digits, name=name)
            if deck.errors:
                raise DeckError(*deck.errors)
        elif data is not None:
            deck = runnable(deck).with_data(cards_of(data, "data"))
        self.deck, self.machine = runnable(deck), machine_named(machine)
        self.diagnostics = list(deck.diagnostics)
        self._kept: dict[str, list[str]] = {device: [] for device in self.machine.outputs}
        self._lines = dict.fromkeys(self._kept, 0)
        self._max_lines, self._max_seconds, self._seconds = max_lines, max_seconds, 0.0
        writes = [
            self._counted(device, (outputs or {}).get(device, kept.append))
            for device, kept in self._kept.items()
        ]
        self.switches = SenseSwitches(switches)
        self._devices = Devices(writes[0], writes[1], writes[2], self.switches)
        self._devices.typewriter.echo = echo
        self._devices.typewriter.supply(cards_of(typed, "typed"))
        if watcher:
            self.switches.before_test = watcher.testing_switch
            self._devices.reader.before_read = watcher.reading_card
        stepping = stepping or max_seconds is not None
        self._run = Run(
            deck,
            self._devices,
            advise or self.diagnostics.append,
            watcher or (Watcher() if stepping else None),
            max_statements,
        )
        self.breakpoints = self._run.breakpoints
        self.faults = self._run.faults
        if stepping:
            self.run(0)

    def _counted(self, device: str, write: Write) -> Write:
        def counted(text: str) -> None:
            self._lines[device] += text.count("\n")
            if self._max_lines is not None and self._lines[device] > self._max_lines:
                raise _OutOfPaper(
                    f"the {device} has reached its limit of {self._max_lines:,} lines"
                )
            write(text)

        return counted

    def run(self, statements: int | None = None, seconds: float | None = None) -> State:
        """Go on to the end, a PAUSE, an unanswered ACCEPT or a breakpoint, and say which.

        It also stops after so many `statements`, or after about so many `seconds`, perhaps
        part-way through a statement. Call it again to go on from any stop.
        """
        try:
            if seconds is None and self._max_seconds is None:
                return self._run.run(statements)
            start, last = (
                time.monotonic(),
                self.statements_run + (10**18 if statements is None else statements),
            )
            while True:
                before = time.monotonic()
                state = self._run.run(min(10, last - self.statements_run))
                self._seconds += time.monotonic() - before
                if state is not State.STOPPED or self.statements_run >= last:
                    return state
                if self._max_seconds is not None and self._seconds > self._max_seconds:
                    raise _OutOfPaper(f"the run has reached its limit of {self._max_seconds:g} s")
                if seconds is not None and time.monotonic() - start > seconds:
                    return state
        except _OutOfPaper as end:
            self.abandon(str(end))
            return self.state

    def step(self, seconds: float | None = None) -> State:
        """Run to the start of the next statement, which may be in a subprogram."""
        state = self.run(0 if self.state in (State.PAUSED, State.WAITING) else 1, seconds)
        deadline = time.monotonic() + (seconds or 1e9)
        while state is State.STOPPED and not self.is_between_statements:
            if time.monotonic() > deadline:
                break
            state = self.run(1)
        return state

    def abandon(self, message: str, fix: str | None = None) -> None:
        """End the run with a fault at the statement reached."""
        self._run.abandon(message, fix)

    def answer(self, line: str) -> None:
        """Type a line for ACCEPT, now or ahead of it. Then `run` or `step` goes on."""
        self._devices.typewriter.key_in(line)

    def switch(self, number: int) -> bool:
        return self.switches.is_on(number)

    def set_switch(self, number: int, on: bool = True) -> None:
        self.switches.set(number, on)

    def break_at(self, place: int | str) -> None:
        """Stop before statement 40, "HERON:10", the first of "HERON", or that on "card 12"."""
        card = self.find_statement(str(place)).cards[0]
        self.breakpoints.add((card.path, card.line))

    def get(self, name: str) -> Value | list[Value]:
        """The value of "X", "A(3)", the whole array "A" or "MAIN:X". None was never set."""
        cells = self.find_cells(name)
        values = [_plain(value) for value in cells.values()]
        return values if cells.variable.symbol.dimensions and "(" not in name else values[0]

    def set(self, name: str, value: int | float | Decimal | str) -> None:
        """Store a number in a variable or an element, cut to length as a constant would be."""
        cells = self.find_cells(name)
        symbol, core, start = cells.variable
        number: Number = int(value) if not symbol.real else Decimal(str(value))
        if isinstance(number, Decimal):
            sign, digits, exponent = number.as_tuple()
            number = self.numbers.cut(int("".join(map(str, digits))), -int(exponent), bool(sign))
            if not in_range(number):
                raise Mistake(f"{value} is out of range")
        core.store(start + cells.indexes[0] * self.numbers.size(symbol.real), number)

    def variables(self) -> dict[str, Value | list[Value]]:
        """The main program's, by name. An array is a flat list, first subscript fastest."""
        return {
            name: list(map(_plain, value)) if isinstance(value := v.value, list) else _plain(value)
            for name, v in self._run.variables().items()
        }

    def output(self, device: str = "printer") -> str:
        """All that a device has put out so far."""
        return "".join(self._kept[device])

    def lines_written(self, device: str) -> int:
        return self._lines[device]

    @property
    def state(self) -> State:
        return self._run.state

    @property
    def ending(self) -> Ending | None:
        """How the last job to end did so."""
        return self._run.ending

    @property
    def statement(self) -> SourceStatement | None:
        """The statement that is running, is next to run, or ended the run."""
        return self._run.statement

    @property
    def statements_run(self) -> int:
        return self._run.statements_run

    @property
    def is_between_statements(self) -> bool:
        return self._run.is_between_statements

    @property
    def program(self) -> Program:
        """The program now in core."""
        return self._run.program

    @property
    def numbers(self) -> Precision:
        """How that program holds and shows its numbers."""
        return self.program.main.precision

    @property
    def unit(self) -> Unit:
        """The program or subprogram that has control."""
        frames = self.call_stack()
        is_loaded = frames and frames[-1].unit in self.program.units
        return frames[-1].unit if is_loaded else self.program.main

    @property
    def last_card_read(self) -> Card | None:
        reader = self._devices.reader
        return reader.cards[reader.cards_read - 1] if reader.cards_read else None

    def call_stack(self) -> list[Frame]:
        """The main program first. A watcher may ask while the program runs."""
        return self._run.call_stack()

    def unit_variables(self, unit: Unit) -> dict[str, Variable]:
        """Live views of a unit's variables and arrays."""
        return references.unit_variables(self._run, unit)

    def find_cells(self, words: str, unit: Unit | None = None) -> Cells:
        """What `get` would read, as a live view. Raises `Mistake`, which is a ValueError."""
        return references.find_cells(words, unit or self.unit, self._run)

    def find_statement(self, words: str) -> SourceStatement:
        """Where `break_at` would stop. Raises `Mistake`."""
        units = [*self.program.units, *self.deck.units]
        return references.find_statement(words, self.unit, units)


def _plain(value: Number | None) -> Value:
    return Decimal(value) if isinstance(value, Decimal) else value
