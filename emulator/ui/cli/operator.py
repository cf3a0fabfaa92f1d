"""Stands at the console for a run: answers ACCEPT, restarts after PAUSE, and passes on advice."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress

from emulator.decks.reading import read_cards
from emulator.diagnostics import Diagnostic, error, plural
from emulator.machine.machine import Machine
from emulator.machine.signals import State
from emulator.ui.shell.terminal import say, write_error

_PATIENCE_SECONDS = 2
_LONGEST_TYPED_LINE = 4096


def advice(no_warnings: bool) -> Callable[[Diagnostic], None]:
    """What passes a run's errors and warnings on to the user."""

    def advise(diagnostic: Diagnostic) -> None:
        if diagnostic.severity == "error" or not no_warnings:
            say(str(diagnostic))

    return advise


def at_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def operate(machine: Machine, may_ask: bool, run: Callable[[Machine], State] = Machine.run) -> None:
    """Run to the end. Unless `may_ask`, standard input is left alone."""
    while (state := run(machine)) is not State.ENDED:
        if state is State.WAITING:
            line = _typed_line() if may_ask else None
            if line is None:
                machine.abandon("ACCEPT has no typed line to read", "give the lines with --typed")
            else:
                for card in read_cards(line, ""):  # lines that end in CR come all together
                    machine.devices.typewriter.key_in(card.typed)
        elif state is State.PAUSED and may_ask and at_terminal() and sys.stderr.isatty():
            _pause(machine)


def _pause(machine: Machine) -> None:
    """The halt was the operator's chance to set the switches."""
    switches = machine.devices.switches
    write_error(f"[{machine.statement}] Enter goes on; a switch's number first flips it: ")
    for number in (int(key) for key in sys.stdin.readline() if key in "1234"):
        switches.set(number, not switches.is_on(number))
        say(f"[switch {number} is {'on' if switches.is_on(number) else 'off'}]")


def _typed_line() -> str | None:
    if at_terminal():
        say("[ACCEPT: type a line, by columns]")
        return sys.stdin.readline() or None
    return _piped_line()


def _piped_line() -> str | None:
    """A line of standard input, without waiting for ever on a pipe that nobody feeds."""
    import threading  # since Windows can poll only sockets

    line = bytearray()

    def read() -> None:
        with suppress(OSError, ValueError, AttributeError):  # there is no standard input
            # A byte at a time leaves the later lines for whoever reads next.
            while not line.endswith(b"\n") and len(line) < _LONGEST_TYPED_LINE:
                if not (byte := os.read(sys.stdin.fileno(), 1)):
                    return
                line.extend(byte)

    reader, heard = threading.Thread(target=read, daemon=True), -1
    reader.start()
    while reader.is_alive() and len(line) > heard:
        heard = len(line)
        reader.join(_PATIENCE_SECONDS)
    return line.decode("utf-8-sig", errors="replace") if line else None


def interruption(machine: Machine) -> Diagnostic:
    """What to say after Ctrl-C."""
    statement = machine.statement
    place = statement.place() if statement else machine.program.main.place
    return error(place, "interrupted at this statement; the output so far is kept")


def unkept_cards(count: int) -> str:
    them = "it" if count == 1 else "them"
    return f"{plural(count, 'card')} punched; to keep {them}, add --punch FILE"
