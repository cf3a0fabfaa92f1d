"""Writes each statement as it is run, with its card and the values that it sets."""

from emulator.arithmetic.numbers import Number
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import printable
from emulator.machine.devices import Write
from emulator.machine.fields import write_in_full
from emulator.machine.machine import Machine
from emulator.machine.runtime import Watcher
from emulator.machine.signals import State


class Tracer(Watcher):
    def __init__(self, write: Write) -> None:
        self._write = write
        self._machine: Machine | None = None
        self._last_written: SourceStatement | None = None

    def run(self, machine: Machine) -> State:
        """Like `machine.run`, for the machine that this watches."""
        self._machine = machine
        state = machine.run(0)
        while state is State.STOPPED:
            if machine.is_between_statements and (statement := machine.statement):
                self._write_statement(statement)
            state = machine.run(1)
        return state

    def stored(self, name: str, value: Number) -> None:
        if self._machine:
            # A DO steps its index after another statement, and a FUNCTION's caller takes its value.
            statement = self._machine.statement
            if statement and statement is not self._last_written:
                self._write_statement(statement, "  (continued)")
            shown = write_in_full(value, self._machine.program.main.precision).strip()
            self._write(f"    {name} = {shown}\n")

    def _write_statement(self, statement: SourceStatement, remark: str = "") -> None:
        self._last_written, card = statement, statement.cards[0]
        self._write(printable(f"{card.path}:{card.line}: {statement}{remark}") + "\n")
