"""Does the operator's part in a run: answers ACCEPT, restarts after PAUSE, and shows warnings."""

import os
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress

from emulator.decks.reading import read_cards
from emulator.diagnostics import Diagnostic, abridged, error, plural
from emulator.session import Session, State
from emulator.ui.shell.terminal import say, write_error

_PATIENCE_SECONDS = 2
_LONGEST_TYPED_LINE = 4096


def advice(no_warnings: bool) -> Callable[[Diagnostic], None]:
    """Return a function that shows a run's errors and, if they are wanted, its warnings."""

    def advise(diagnostic: Diagnostic) -> None:
        if diagnostic.severity == "error" or not no_warnings:
            say(str(diagnostic))

    return advise


def show_diagnostics(diagnostics: Iterable[Diagnostic], no_warnings: bool = False) -> None:
    """Show the first diagnostics in full, and a count of the rest."""
    say(*abridged(d for d in diagnostics if d.severity == "error" or not no_warnings))


def at_terminal() -> bool:
    """Return whether standard input is a terminal."""
    return sys.stdin is not None and sys.stdin.isatty()


def operate(session: Session, may_ask: bool, has_typed: bool) -> bool:
    """Run a session to its end, answering each ACCEPT and PAUSE.

    Return True if it ended at an ACCEPT after using up all the lines that were typed. Standard
    input is read only if `may_ask`. `has_typed` says that the session was given typed lines at its
    start.
    """
    while (state := session.run()) is not State.ENDED:
        if state is State.WAITING:
            line = _typed_line() if may_ask else None
            if line is None:
                session.abandon("ACCEPT has no typed line to read", "give the lines with --typed")
                return has_typed
            has_typed = True
            for card in read_cards(line, ""):  # lines that end in CR arrive as one
                session.answer(card.typed)
        elif state is State.PAUSED and may_ask and at_terminal() and sys.stderr.isatty():
            _pause(session)
    return False


def _pause(session: Session) -> None:
    """Wait for Enter at a PAUSE, which was the operator's chance to set the switches."""
    write_error(f"[{session.statement}] Enter goes on; a switch's number first flips it: ")
    keys = {str(number): number for number in session.inspector.machine.switches}
    for number in filter(None, map(keys.get, sys.stdin.readline())):
        session.set_switch(number, not session.switch(number))
        say(f"[switch {number} is {'on' if session.switch(number) else 'off'}]")


def _typed_line() -> str | None:
    if at_terminal():
        say("[ACCEPT: type a line, by columns]")
        return sys.stdin.readline() or None
    return _piped_line()


def _piped_line() -> str | None:
    """Read a line of standard input, without waiting for ever on a pipe that nobody feeds."""
    import threading  # since Windows can poll only sockets

    line = bytearray()

    def read() -> None:
        with suppress(OSError, ValueError, AttributeError):  # there is no standard input
            # A byte at a time leaves the later lines for whoever reads next.
            while not line.endswith(b"\n") and len(line) < _LONGEST_TYPED_LINE:
                if not (byte := os.read(sys.stdin.fileno(), 1)):
                    return
                line.extend(byte)

    reader = threading.Thread(target=read, daemon=True)
    length_seen = -1
    reader.start()
    while reader.is_alive() and len(line) > length_seen:
        length_seen = len(line)
        reader.join(_PATIENCE_SECONDS)
    return line.decode("utf-8-sig", errors="replace") if line else None


def interruption(session: Session) -> Diagnostic:
    """Return the error that says where Ctrl-C stopped a run."""
    statement = session.statement
    place = statement.place() if statement else session.inspector.program.main.place
    return error(place, "interrupted at this statement; the output so far is kept")


def unkept_cards(count: int) -> str:
    """Return the note that says how many cards were punched, and that --punch would save them."""
    them = "it" if count == 1 else "them"
    return f"{plural(count, 'card')} punched; to keep {them}, add --punch FILE"
