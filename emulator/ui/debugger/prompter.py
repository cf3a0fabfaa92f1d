"""Reads the debugger's commands from a terminal or a script."""

import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from emulator.diagnostics import printable, rejection
from emulator.session import Mistake
from emulator.ui.cli.operator import at_terminal
from emulator.ui.debugger.commands import DebuggerCommands
from emulator.ui.shell.endings import Terminated
from emulator.ui.shell.terminal import say

_ACCEPT_PROMPT = "ACCEPT> "
_LONGEST_LINE = 4096


def show(*lines: str) -> None:
    """Print lines of a reply."""
    sys.stdout.writelines(printable(line) + "\n" for line in lines)


class Prompter:
    """Reads debugger commands and ACCEPT's lines from a terminal, or echoes them from a script."""

    def __init__(self, prompt: str, script: Sequence[str]) -> None:
        """`script` is the commands to obey. If it is empty, they come from standard input."""
        self._prompt = prompt
        self._script = iter(script) if script else None
        self.is_terminal = not script and at_terminal()
        self.has_failed = False
        self._is_asking = False
        self._lines_read = 0
        if self.is_terminal:
            with suppress(ImportError):
                import readline  # noqa: F401  (gives `input` its history and editing)

    def converse(self, commands: DebuggerCommands) -> None:
        """Read and obey commands until `quit`, or the end of the input."""
        while not commands.has_quit:
            try:
                if (line := self._read(self._prompt)) is None:
                    return
                with self._stop_key(commands):
                    commands.obey(line, repeat_if_empty=self.is_terminal)
            except Mistake as mistake:
                place = "" if self.is_terminal else f"{self._place}: "
                say(printable(f"{place}error: {mistake}"))
                self.has_failed |= not self.is_terminal
            except KeyboardInterrupt as stop:
                if not self.is_terminal or isinstance(stop, Terminated):
                    raise
                show("")

    def answer(self) -> str | None:
        """Read a line for ACCEPT. Return None if the user presses Ctrl-C or Ctrl-D instead."""
        self._is_asking = True
        try:
            line = self._read(_ACCEPT_PROMPT)
        except KeyboardInterrupt as stop:
            if not self.is_terminal or isinstance(stop, Terminated):
                raise
            show("")
            return None
        finally:
            self._is_asking = False
        if line is None and not self.is_terminal:
            raise Mistake("ACCEPT has no line to read; give it after the command, or with --typed")
        return line

    @contextmanager
    def _stop_key(self, commands: DebuggerCommands) -> Iterator[None]:
        """Make Ctrl-C stop the machine between statements. A second Ctrl-C stops it at once."""
        if not self.is_terminal:
            yield
            return

        def pressed(number: int, frame: object) -> None:
            if self._is_asking or commands.debugger.interrupted:
                raise KeyboardInterrupt
            commands.debugger.interrupted = True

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
            show("")
            return None

    @property
    def _place(self) -> str:
        return f"{'command ' if self._script else '<stdin>:'}{self._lines_read}"

    def _scripted(self, prompt: str) -> str | None:
        self._lines_read += 1
        line = next(self._script, None) if self._script else self._piped_line()
        self._lines_read -= line is None
        if line or (line is not None and prompt == _ACCEPT_PROMPT):
            show((prompt + line.replace("\t", " ")).rstrip())
        return line

    def _piped_line(self) -> str | None:
        sys.stdout.flush()  # whatever feeds the pipe may be waiting for the last reply
        raw = sys.stdin.buffer.readline(_LONGEST_LINE) if sys.stdin else b""
        if len(raw) == _LONGEST_LINE or b"\0" in raw:
            raise rejection(self._place, "this is not a command in UTF-8 text")
        return raw.decode("utf-8-sig", errors="replace").rstrip() if raw else None
