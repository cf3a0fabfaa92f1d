"""The files that a command reads and writes. No output is an input, or is emptied for nothing.

`open_outputs` is for text that goes out as it is made, and `save` for a file that is made whole.
"""

import errno
import os
import re
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from os import PathLike
from typing import TextIO

from emulator import limits
from emulator.diagnostics import DeckError, rejection

AnyPath = str | PathLike[str]  # pathlib is slow to import

STANDARD_STREAM = "-"
_DESCRIPTOR = re.compile(r"/(dev|proc/self)/fd/\d+")


def shown_name(path: AnyPath) -> str:
    return "<stdin>" if path == STANDARD_STREAM else os.fspath(path)


def read_bytes(path: AnyPath, most: int = limits.FILE_BYTES) -> bytes:
    """A file, or standard input for `-`. One of more than `most` bytes is refused."""
    try:
        if path == STANDARD_STREAM:
            content = sys.stdin.buffer.read(most + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                content = file.read(most + 1)
    except OSError as failure:
        raise refusal(shown_name(path), "read", failure) from None
    if len(content) > most:
        raise rejection(shown_name(path), f"the file is larger than the limit of {most:,} bytes")
    return content


def refusal(path: AnyPath, verb: str, failure: OSError) -> DeckError:
    return rejection(str(path), f"cannot {verb} it: {(failure.strerror or str(failure)).lower()}")


def is_closed_pipe(failure: OSError) -> bool:
    on_windows = sys.platform == "win32" and failure.errno == errno.EINVAL
    return isinstance(failure, BrokenPipeError) or (on_windows and failure.filename is None)


def check_output(path: AnyPath | None, *inputs: AnyPath) -> None:
    """Refuse a path that is an input or cannot be written. Call it before any long work."""
    if path is None or str(path) == STANDARD_STREAM:
        return
    sources = (sys.stdin if source == STANDARD_STREAM else source for source in inputs)
    if os.path.isfile(path) and any(_is_same_file(path, source) for source in sources):
        message = "this file is an input too, and would be overwritten"
        raise rejection(str(path), message, fix="choose another name for the output")
    folder, exists = os.path.dirname(os.path.realpath(path)), os.path.exists(path)
    if os.path.isdir(path or "."):
        cause = "it is a folder"
    elif not exists and not os.path.isdir(folder):
        cause = "there is no such folder"
    elif not (os.access(path if exists else folder, os.W_OK) or _standard_stream(path)):
        cause = "permission denied"
    else:
        return
    raise rejection(str(path) or ".", f"cannot write it: {cause}")


class OutputFile:
    """Text that goes out as it is made, so that a run cut short keeps what it had."""

    def __init__(self, name: str, stream: TextIO) -> None:
        self._name, self._stream = name, stream

    def write(self, text: str) -> None:
        self._attempt(self._stream.write, text)

    def write_bytes(self, content: bytes) -> None:
        self._attempt(self._stream.flush)
        self._attempt(self._stream.buffer.write, content)

    def close(self) -> None:
        is_borrowed = self._stream in (sys.stdout, sys.stderr)
        self._attempt(self._stream.flush if is_borrowed else self._stream.close)

    def _attempt(self, action: Callable[..., object], *content: str | bytes) -> None:
        try:
            action(*content)
        except OSError as failure:
            if is_closed_pipe(failure):
                raise
            raise refusal(self._name, "write", failure) from None


@contextmanager
def open_outputs(
    paths: Mapping[str, str | None], inputs: Sequence[AnyPath]
) -> Iterator[dict[str, OutputFile]]:
    """A file for each name that has a path. None is emptied until all are known to be writable."""
    wanted = {name: path for name, path in paths.items() if path is not None}
    for path in wanted.values():
        check_output(path, *inputs)
    outputs = _opened(wanted.values())
    with ExitStack() as stack:
        # Files are closed first, since a pipe that nobody reads holds up all that comes after.
        for path in sorted(outputs, key=os.path.isfile):
            stack.callback(outputs[path].close)
        yield {name: outputs[path] for name, path in wanted.items()}


def _opened(paths: Iterable[str]) -> dict[str, OutputFile]:
    outputs: dict[str, OutputFile] = {}
    to_empty = []
    with ExitStack() as undo:
        for path in paths:
            if stream := _standard_stream(path):
                outputs[path] = OutputFile("<stdout>" if path == STANDARD_STREAM else path, stream)
            elif twin := next((known for known in outputs if _is_same_file(path, known)), None):
                outputs[path] = outputs[twin]
            else:
                if not os.path.lexists(path):
                    undo.callback(_discard, path)  # after it is closed, as Windows insists
                try:
                    stream = undo.enter_context(open(path, "a", encoding="utf-8", newline=""))
                except OSError as failure:
                    raise refusal(path, "write", failure) from None
                outputs[path] = OutputFile(path, stream)
                if _is_replaceable(path):
                    to_empty.append(stream)
        undo.pop_all()
    for stream in to_empty:
        stream.truncate(0)
    return outputs


def save(path: AnyPath, content: str | bytes, inputs: Iterable[AnyPath] = ()) -> None:
    """Write a file whole or not at all, so that a full disk leaves the old one as it was.

    `-` is standard output. A link is followed, and an old file's permissions are kept.
    """
    path, data = str(path), content.encode() if isinstance(content, str) else content
    check_output(path, *inputs)
    if not _is_replaceable(path):
        with closing(_opened([path])[path]) as output:
            return output.write_bytes(data)
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".chipline-{os.getpid()}.part")
    try:
        with open(draft, "wb") as file:
            file.write(data)
        if os.path.lexists(target):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    except OSError as failure:
        raise refusal(path, "write", failure) from None
    finally:
        _discard(draft)


def _is_replaceable(path: str) -> bool:
    """A device or a pipe is not. Nor is what the shell opened for us, as with `>> log`."""
    if _standard_stream(path) or _DESCRIPTOR.fullmatch(path):
        return False
    return os.path.isfile(path) or not os.path.exists(path)


def _standard_stream(path: AnyPath) -> TextIO | None:
    if path == STANDARD_STREAM:
        return sys.stdout
    return next((s for s in (sys.stdout, sys.stderr) if _is_same_file(path, s)), None)


def _is_same_file(path: AnyPath, other: AnyPath | TextIO) -> bool:
    try:
        known = os.stat(other if isinstance(other, str | os.PathLike) else other.fileno())
        # Windows numbers every pipe and device 0.
        return known.st_ino != 0 and os.path.samestat(os.stat(path), known)
    except (OSError, ValueError, AttributeError):  # no such file yet, or none behind the stream
        return False


def _discard(path: AnyPath) -> None:
    with suppress(OSError):
        os.remove(path)
