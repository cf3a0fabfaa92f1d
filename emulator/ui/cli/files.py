"""The files that a command reads and writes."""

import os
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import TextIO

from emulator import limits
from emulator.cards import Card
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import DeckError, rejection
from emulator.ui.examples import example_names, example_path

STANDARD_STREAM = "-"


def read_file(path: str) -> list[Card]:
    """The cards of a file, or of standard input."""
    name = shown_name(path)
    try:
        if path == STANDARD_STREAM:
            content = sys.stdin.buffer.read(limits.FILE_BYTES + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                content = file.read(limits.FILE_BYTES + 1)
    except OSError as failure:
        raise _refusal(name, "read", failure) from None
    return read_cards(decode(content, name), name)


def shown_name(path: str) -> str:
    return "<stdin>" if path == STANDARD_STREAM else path


def deck_path(name: str) -> str:
    """A file's path as it stands or, if there is no such file, that of the example so named."""
    if name == STANDARD_STREAM or (os.path.exists(name) and not os.path.isdir(name)):
        return name
    if name in example_names():
        return example_path(name)
    if os.path.exists(name) or os.path.splitext(name)[1] or os.path.dirname(name):
        return name
    raise rejection(name, "there is no such file or example", fix="see `fortran1620 examples`")


def say(text: str) -> None:
    """Write a line for the user to standard error, after all that has been printed so far."""
    write_error(text + "\n")


def write_error(text: str) -> None:
    with suppress(OSError):  # reported by the output that owns it
        sys.stdout.flush()
    sys.stderr.write(text)
    sys.stderr.flush()


class OutputFile:
    """Text that goes out as it is made, so that a run cut short keeps what it had."""

    def __init__(self, name: str, stream: TextIO) -> None:
        self._name, self._stream = name, stream

    def write(self, text: str) -> None:
        try:
            self._stream.write(text)
        except BrokenPipeError:
            raise
        except OSError as failure:
            raise _refusal(self._name, "write", failure) from None

    def close(self) -> None:
        try:
            self._stream.flush() if self._stream is sys.stdout else self._stream.close()
        except BrokenPipeError:
            raise
        except OSError as failure:
            raise _refusal(self._name, "write", failure) from None


@contextmanager
def open_outputs(
    paths: Sequence[str | None], inputs: Sequence[str]
) -> Iterator[list[OutputFile | None]]:
    """A file for each path that is given. None is emptied until all are known to be writable."""
    wanted = [path for path in paths if path is not None and path != STANDARD_STREAM]
    for path in wanted:
        if any(_is_same_file(path, source) for source in inputs):
            raise rejection(path, "this file is an input too, and would be overwritten")
    with ExitStack() as stack:
        outputs = {STANDARD_STREAM: OutputFile("<stdout>", sys.stdout)}
        for path, stream in _opened(wanted).items():
            outputs[path] = OutputFile(path, stream)
        for output in outputs.values():
            stack.callback(output.close)
        yield [None if path is None else outputs[path] for path in paths]


def _opened(paths: Sequence[str]) -> dict[str, TextIO]:
    streams: dict[str, TextIO] = {}
    with ExitStack() as undo:
        for path in paths:
            if twin := next((known for known in streams if _is_same_file(path, known)), None):
                streams[path] = streams[twin]
                continue
            is_new = not os.path.lexists(path)
            try:
                streams[path] = undo.enter_context(open(path, "a", encoding="utf-8", newline=""))
            except OSError as failure:
                raise _refusal(path, "write", failure) from None
            if is_new:
                undo.callback(os.remove, path)
        undo.pop_all()
    for stream in streams.values():
        if stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
            stream.truncate(0)
    return streams


def _is_same_file(output: str, other: str) -> bool:
    try:
        known = os.fstat(sys.stdin.fileno()) if other == STANDARD_STREAM else os.stat(other)
        return stat.S_ISREG(known.st_mode) and os.path.samestat(os.stat(output), known)
    except (OSError, ValueError, AttributeError):
        return False


def _refusal(name: str, verb: str, failure: OSError) -> DeckError:
    return rejection(name, f"cannot {verb} it: {(failure.strerror or str(failure)).lower()}")
