"""Turns bad input, a closed pipe, a full disk and a signal into a message and an exit status."""

import io
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

import click

from emulator.diagnostics import error
from emulator.ui.shell import INTERRUPTED
from emulator.ui.shell.files import is_closed_pipe
from emulator.ui.shell.terminal import say

PIPE_CLOSED = 141
_SECONDS_TO_FINISH = 2


class Terminated(KeyboardInterrupt):
    """Raised by SIGTERM or SIGHUP. It unwinds a command as Ctrl-C does, but is never resumed."""


@contextmanager
def clean_endings(name: str, complaint: Callable[[Exception], str | None]) -> Iterator[None]:
    """Run a command so that no bad input, closed pipe or signal ends it with a traceback.

    `name` is the command's name. `complaint` returns an exception's message for the user, or None
    to let the exception through. A command may raise `KeyboardInterrupt` again with a message that
    says where it was stopped.
    """
    _prepare_streams()
    with _signals_as_interrupts() as received:
        try:
            try:
                yield
            except (click.exceptions.Exit, SystemExit):
                sys.stdout.flush()
                raise
            except (ImportError, RuntimeError) as failure:
                if isinstance(failure.__cause__, KeyboardInterrupt):  # Ctrl-C during an import
                    raise failure.__cause__ from None
                raise
            sys.stdout.flush()
            return
        except KeyboardInterrupt as interrupt:
            message = str(interrupt) or f"{name}: interrupted"
            status = 128 + received[0] if received else INTERRUPTED
        except OSError as failure:
            if is_closed_pipe(failure):
                message = ""
                status = PIPE_CLOSED
            else:
                place = str(failure.filename or name)
                message = str(error(place, failure.strerror or str(failure)))
                status = 1
        except MemoryError:
            message = f"{name}: error: this computer has too little memory for the job"
            status = 1
        except Exception as failure:
            if (words := complaint(failure)) is None:
                raise
            message = words
            status = 1
        if message:
            with suppress(OSError):
                say(message)
        _flush_or_drop_output()
    raise click.exceptions.Exit(status)


def _prepare_streams() -> None:
    """Make sure that both output streams exist, and that they can write any character."""
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:  # the parent process closed it
            setattr(sys, name, open(os.devnull, "w", errors="replace"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a single ? keeps the columns in line


@contextmanager
def _signals_as_interrupts() -> Iterator[list[int]]:
    """Raise `Terminated` on SIGTERM or SIGHUP, and yield a list that gets the signal's number.

    Python would otherwise die at once, and lose the output that it had yet to write.
    """
    received: list[int] = []

    def terminate(number: int, frame: object) -> None:
        if received:
            return  # a terminal that closes may send SIGHUP twice
        received.append(number)
        if sys.platform != "win32":
            undo.callback(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, give_up))
            undo.callback(signal.alarm, 0)
            signal.alarm(_SECONDS_TO_FINISH)
        raise Terminated

    def give_up(number: int, frame: object) -> None:
        """Break off whatever is still being written, so that no half-saved file is left."""
        signal.signal(number, signal.SIG_DFL)
        signal.alarm(1)  # ends the process if it is still held up by a pipe that nobody reads
        raise Terminated

    with ExitStack() as undo:
        for name in ("SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)
            if number and signal.getsignal(number) == signal.SIG_DFL:  # nohup ignores SIGHUP
                with suppress(ValueError):  # only the main thread gets signals
                    undo.callback(signal.signal, number, signal.signal(number, terminate))
        yield received


def _flush_or_drop_output() -> None:
    """Flush standard output and error, discarding what cannot be written.

    Otherwise Python would fail on the same text again as it exits.
    """
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
