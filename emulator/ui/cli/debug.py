"""fortran1620 debug"""

import functools
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import click

from emulator.compiler import Digits
from emulator.diagnostics import Diagnostic, printable, rejection
from emulator.machine.devices import Devices, SenseSwitches, Write
from emulator.machine.machine import Machine
from emulator.references import Mistake
from emulator.ui.cli import options
from emulator.ui.cli.files import read_file
from emulator.ui.cli.operator import advice, at_terminal
from emulator.ui.debugger.commands import Session
from emulator.ui.debugger.stepping import Debugger
from emulator.ui.explain.steps import StepWatcher
from emulator.ui.shell.endings import Terminated
from emulator.ui.shell.inputs import STANDARD_STREAM
from emulator.ui.shell.outputs import OutputFile, open_outputs
from emulator.ui.shell.terminal import say

_PROMPT = "(1620) "
_ACCEPT_PROMPT = "ACCEPT> "
_LONGEST_LINE = 4096


@click.command("debug")
@options.decks
@click.option("--printer", metavar="F", help="Print to this file, not among the replies.")
@click.option("--punch", metavar="F", help="The same for the punched cards.")
@click.option("--console", metavar="F", help="The same for the typewriter.")
@options.data
@options.switches
@options.typed
@options.digits
@options.max_statements
@options.no_warnings
def command(
    decks: tuple[str, ...],
    printer: str | None,
    punch: str | None,
    console: str | None,
    data: str | None,
    switches: dict[int, int],
    typed: str | None,
    digits: Digits | None,
    max_statements: int | None,
    no_warnings: bool,
) -> None:
    """Run decks a statement at a time, and look at their variables.

    Commands come from standard input, typed or piped; `help` lists them. A DECK is a file or the
    name of an example. To begin: fortran1620 debug primes
    """
    inputs = options.input_paths(decks, data, typed)
    if STANDARD_STREAM in inputs:
        raise click.UsageError("standard input (-) carries the commands, so it cannot be a deck")
    deck = options.load_to_run(decks, data, digits, no_warnings)
    answers = [] if typed is None else read_file(typed)
    desk, pass_on = _Desk(), advice(no_warnings)

    def advise(diagnostic: Diagnostic) -> None:
        desk.has_failed |= diagnostic.severity == "error"
        pass_on(diagnostic)

    with open_outputs([printer, punch, console], [*inputs, STANDARD_STREAM]) as files:

        def build(watcher: StepWatcher) -> Machine:
            to_printer, to_punch, to_console = map(_device, ("printer", "punch", "typed"), files)

            def watched_printer(text: str) -> None:
                watcher.printed(text)
                to_printer(text)

            devices = Devices(watched_printer, to_punch, to_console, SenseSwitches(switches))
            devices.typewriter.echo = console is not None or bool(answers)
            devices.typewriter.supply(answers)
            return Machine(deck, devices, advise, watcher, max_statements)

        if desk.is_terminal:
            _show("Type help for the commands. The statement marked > is the next to run.")
        desk.converse(Session(deck, functools.partial(Debugger, build, desk.answer), _show))
    sys.exit(1 if desk.has_failed or deck.errors else 0)


def _show(line: str) -> None:
    sys.stdout.write(printable(line) + "\n")


def _device(label: str, file: OutputFile | None) -> Write:
    def show_labelled(text: str) -> None:
        for line in text.removesuffix("\n").split("\n"):
            if line.startswith("\f"):
                _show(f"{label:>7}| (a new page)")
            _show(f"{label:>7}| {line.removeprefix(chr(12))}".rstrip())

    return file.write if file else show_labelled


class _Desk:
    """Reads commands and answers: from a person, or from a script, which it echoes."""

    def __init__(self) -> None:
        self.is_terminal = at_terminal()
        self.has_failed = False
        self._lines_read = 0
        self._is_asking = False
        if self.is_terminal:
            with suppress(ImportError):
                import readline  # noqa: F401  (gives `input` its history and editing)

    def converse(self, session: Session) -> None:
        while not session.has_quit:
            try:
                if (line := self._read(_PROMPT)) is None:
                    return
                with self._stop_key(session):
                    session.obey(line, repeat_if_empty=self.is_terminal)
            except Mistake as mistake:
                place = "" if self.is_terminal else f"<stdin>:{self._lines_read}: "
                say(printable(f"{place}error: {mistake}"))
                self.has_failed |= not self.is_terminal
            except KeyboardInterrupt as stop:
                if not self.is_terminal or isinstance(stop, Terminated):
                    raise
                _show("")

    def answer(self) -> str | None:
        self._is_asking = True
        try:
            line = self._read(_ACCEPT_PROMPT)
        except KeyboardInterrupt as stop:
            if not self.is_terminal or isinstance(stop, Terminated):
                raise
            _show("")
            return None
        finally:
            self._is_asking = False
        if line is None and not self.is_terminal:
            raise Mistake("ACCEPT has no line to read; give it after the command, or with --typed")
        return line

    @contextmanager
    def _stop_key(self, session: Session) -> Iterator[None]:
        """Ctrl-C asks the machine to stop between statements. Only a second one breaks in."""
        if not self.is_terminal:
            yield
            return

        def pressed(number: int, frame: object) -> None:
            if self._is_asking or session.debugger.interrupted:
                raise KeyboardInterrupt
            session.debugger.interrupted = True

        before = signal.signal(signal.SIGINT, pressed)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, before)

    def _read(self, prompt: str) -> str | None:
        if not self.is_terminal:
            return self._scripted(prompt)
        try:
            return input(prompt)
        except EOFError:
            _show("")
            return None

    def _scripted(self, prompt: str) -> str | None:
        sys.stdout.flush()  # whatever feeds the pipe may be waiting for the last reply
        raw = sys.stdin.buffer.readline(_LONGEST_LINE) if sys.stdin else b""
        if not raw:
            return None
        self._lines_read += 1
        if len(raw) == _LONGEST_LINE or b"\0" in raw:
            raise rejection(f"<stdin>:{self._lines_read}", "this is not a command in UTF-8 text")
        line = raw.decode("utf-8-sig", errors="replace").rstrip()
        if line or prompt == _ACCEPT_PROMPT:
            _show((prompt + line.replace("\t", " ")).rstrip())
        return line
