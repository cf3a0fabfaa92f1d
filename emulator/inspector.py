"""A front end's view into a run: its call stack, its storage and its devices."""

from typing import Any

from emulator import references
from emulator.cards import Card
from emulator.checker.compiled import CompiledDeck
from emulator.checker.linker import Program
from emulator.checker.program_units import Numbers, Symbol, Unit
from emulator.decks.statements import SourceStatement
from emulator.machines.machine import Machine
from emulator.references import Cells
from emulator.runtime.core import Variable
from emulator.runtime.devices import CardReader, Devices, SenseSwitches
from emulator.runtime.run import Frame, Run
from emulator.runtime.signals import Ending


class Inspector:
    """What the debugger, the page and the harness can see of a run. It is `Session.inspector`."""

    def __init__(self, deck: CompiledDeck, machine: Machine, run: Run, devices: Devices) -> None:
        self.deck = deck
        self.machine = machine
        self._run = run
        self._devices = devices

    @property
    def ending(self) -> Ending | None:
        """How the latest job ended, or None if no job has."""
        return self._run.ending

    @property
    def statements_run(self) -> int:
        """How many statements have begun. Only a run that can stop between statements counts."""
        return self._run.statements_run

    @property
    def is_between_statements(self) -> bool:
        """Whether the run has stopped at the start of a statement, and not part-way through one."""
        return self._run.is_between_statements

    @property
    def breakpoints(self) -> set[tuple[str, int]]:
        """The path and line of each statement to stop at. A front end may change the set."""
        return self._run.breakpoints

    @property
    def program(self) -> Program:
        """The main program that is now loaded, with its subprograms."""
        return self._run.program

    @property
    def numbers(self) -> Numbers:
        """How the running program holds and shows its reals and integers."""
        return self.program.main.numbers

    @property
    def unit(self) -> Unit:
        """The main program or subprogram that is now running."""
        frames = self.call_stack()
        is_in_core = frames and frames[-1].unit in self.program.units
        return frames[-1].unit if is_in_core else self.program.main

    def call_stack(self) -> list[Frame]:
        """Return a frame for each active program or subprogram, with the main program first."""
        return self._run.call_stack()

    def unit_variables(self, unit: Unit) -> dict[str, Variable]:
        """Return a live view of each variable of a program or subprogram, by name."""
        return self._run.unit_variables(unit)

    def argument_variables(self, function: Symbol) -> dict[str, Variable]:
        """Return a live view of each dummy of a statement function, by name."""
        return self._run.argument_variables(function)

    def find_cells(self, words: str, unit: Unit | None = None) -> Cells:
        """Return a live view of the storage that "X", "A(3)" or "MAIN:X" names.

        A plain name is sought in `unit`, or else in the running program or subprogram. Raise
        `Mistake` if there is no such variable.
        """
        return references.find_cells(str(words), unit or self.unit, self._run)

    def find_statement(self, words: str) -> SourceStatement:
        """Return the statement that "40", "HERON" or "card 12" names, or raise `Mistake`."""
        units = [*self.program.units, *self.deck.units]
        return references.find_statement(words, self.unit, units)

    @property
    def switches(self) -> SenseSwitches:
        """The sense switches, with a count of the program's tests of each."""
        return self._devices.switches

    @property
    def last_card_read(self) -> Card | None:
        """The data card that the running job read last, if it has read one."""
        reader = self._devices[CardReader]
        return reader.cards[reader.cards_read - 1] if reader.cards_read else None

    def device(self, name: str) -> Any:
        """Return a device by its name, such as "plotter"."""
        return self._devices.by_name[name]

    def pending(self, device: str) -> str:
        """Return the text that a device holds and has not yet passed to its callback."""
        return self._devices.by_name[device].pending()

    def lines_written(self, device: str) -> int:
        """Return how many lines or cards a device has put out."""
        return self._devices.by_name[device].output.lines_written
