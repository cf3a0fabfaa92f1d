"""The files that a command reads and writes.

A command calls `check_outputs` once, before any work, so that no output can take the place of an
input or of another output. It then calls `save` for each file that is written whole, such as a
drawing, and `open_outputs` for text that goes out as it is made, such as the printer's.
"""

import errno
import os
import re
import stat
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from os import PathLike
from typing import NoReturn, TextIO

import click

from emulator import limits
from emulator.diagnostics import DeckError, rejection

AnyPath = str | PathLike[str]  # pathlib is slow to import
NamedPaths = Mapping[str, AnyPath | None]

STANDARD_STREAM = "-"
_DECLARED_INPUTS = f"{__name__}.inputs"
_DESCRIPTOR = re.compile(r"/(dev|proc/self)/fd/\d+|/dev/std(in|out|err)")


def shown_name(path: AnyPath) -> str:
    """Return the name by which messages refer to an input file."""
    return "<stdin>" if path == STANDARD_STREAM else os.fspath(path)


def read_bytes(path: AnyPath, most: int = limits.FILE_BYTES) -> bytes:
    """Read a file, or standard input for `-`. A file of more than `most` bytes is refused."""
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
    """Return a `DeckError` for a file that the system could not "read" or "write" (`verb`)."""
    return rejection(str(path), f"cannot {verb} it: {(failure.strerror or str(failure)).lower()}")


def is_closed_pipe(failure: OSError) -> bool:
    """Return whether a write failed because the program that was reading the pipe has ended."""
    on_windows = sys.platform == "win32" and failure.errno == errno.EINVAL
    return isinstance(failure, BrokenPipeError) or (on_windows and failure.filename is None)


def declare_input(path: AnyPath) -> None:
    """Record a file as an input of the running command, so that no output may overwrite it.

    An option that many commands share calls this, so that no command can forget its file.
    """
    click.get_current_context().meta.setdefault(_DECLARED_INPUTS, []).append(path)


def check_outputs(
    outputs: NamedPaths,
    inputs: Iterable[AnyPath | None] = (),
    *,
    streams: NamedPaths | None = None,
    make_folders: bool = False,
) -> None:
    """Refuse an output that cannot be written, or that is also an input or another output.

    `outputs` are the files that will be written whole, and `streams` those that will be written
    bit by bit. Each maps the words that name an output in a message, usually its option, to its
    path. Streams may share a file with each other, since nothing is lost by that. A path of None
    is passed over. With `make_folders`, an output's folder need not exist yet.
    """
    context = click.get_current_context(silent=True)
    declared = context.meta.get(_DECLARED_INPUTS, []) if context else []
    read = {_identity(path, sys.stdin) for path in (*inputs, *declared) if path is not None}
    written: dict[Hashable, str] = {}
    for named_paths, may_share in ((streams or {}, True), (outputs, False)):
        for name, path in named_paths.items():
            if path is None:
                continue
            _check_writable(os.fspath(path), is_whole=not may_share, make_folders=make_folders)
            identity = _identity(path, sys.stdout)
            if identity is not None and identity in read:
                message = "this file is an input too, and would be overwritten"
                place = "<stdout>" if path == STANDARD_STREAM else os.fspath(path)
                raise rejection(place, message, fix="choose another name for the output")
            if is_printed(path):
                identity = STANDARD_STREAM
            if identity in written and not may_share:
                prints = is_printed(path) and not is_named_file(path)
                clash = "would both print" if prints else f"name the same file, {path}"
                raise click.UsageError(f"{written[identity]} and {name} {clash}")
            if identity is not None:
                written.setdefault(identity, name)
    if make_folders:
        _check_no_output_is_a_folder({**(streams or {}), **outputs})


def _check_writable(path: str, is_whole: bool, make_folders: bool) -> None:
    if _standard_stream(path):
        return
    try:
        os.stat(path)
    except FileNotFoundError:
        pass
    except OSError as failure:  # the name is too long, say, or leads through a file
        raise refusal(path, "write", failure) from None
    exists = os.path.exists(path)
    folder = os.path.dirname(os.path.realpath(path))
    while make_folders and not os.path.exists(folder) and folder != os.path.dirname(folder):
        folder = os.path.dirname(folder)
    needs_folder = not exists or (is_whole and _is_replaceable(path))
    if os.path.isdir(path) or not os.path.basename(path):
        cause = "it is a folder"
    elif needs_folder and not os.path.isdir(folder):
        cause = "there is no such folder"
    elif exists and not os.access(path, os.W_OK):
        cause = "permission denied"
    elif needs_folder and not os.access(folder, os.W_OK):
        cause = "permission denied for its folder"
    else:
        return
    raise rejection(path or ".", f"cannot write it: {cause}")


def _check_no_output_is_a_folder(outputs: NamedPaths) -> None:
    """Refuse an output that has the name of a folder that must be made for another output."""
    names = {os.path.realpath(path): name for name, path in outputs.items() if path is not None}
    for path, name in names.items():
        while path != (folder := os.path.dirname(path)):
            if folder in names:
                raise click.UsageError(f"{names[folder]} names the folder that {name} goes in")
            path = folder


def is_printed(path: AnyPath) -> bool:
    """Return whether an output is standard output, under any name."""
    return _standard_stream(path) is sys.stdout and os.fspath(path) != os.devnull


def is_named_file(path: AnyPath) -> bool:
    """Return whether a path names an ordinary file, and not a stream such as `-` or /dev/stdout."""
    is_stream = path == STANDARD_STREAM or _DESCRIPTOR.fullmatch(os.fspath(path))
    return not is_stream and os.path.isfile(path)


def is_same_output(path: AnyPath, other: AnyPath) -> bool:
    """Return whether two outputs are one file, or are both standard output."""
    if stream := _standard_stream(path):
        return stream is _standard_stream(other)
    identity = _identity(path, sys.stdout)
    return identity is not None and identity == _identity(other, sys.stdout)


def _identity(path: AnyPath, standard_stream: TextIO | None) -> Hashable | None:
    """Return a value that is equal for all names of one file, whether or not the file exists.

    A device or a pipe gives None, since it stores nothing that could be lost.
    """
    try:
        if path == STANDARD_STREAM:
            status = os.stat(standard_stream.fileno()) if standard_stream else None
        else:
            status = os.stat(path)
    except (OSError, ValueError):  # there is no such file yet, or none behind the stream
        status = None
    if status and not stat.S_ISREG(status.st_mode):
        return None
    if status and status.st_ino:
        return status.st_dev, status.st_ino
    if path == STANDARD_STREAM:
        return None
    real_path = os.path.realpath(path)
    return real_path.casefold() if sys.platform in ("win32", "darwin") else real_path


class OutputFile:
    """A file that takes text as it is made, so that a run cut short keeps what it had."""

    def __init__(self, name: str, stream: TextIO) -> None:
        self._name = name
        self._stream = stream

    def write(self, text: str) -> None:
        """Add text to the file."""
        try:  # `_attempt` is not used here, since a trace makes millions of these calls
            self._stream.write(text)
        except OSError as failure:
            self._fail(failure)

    def write_bytes(self, content: bytes) -> None:
        """Add bytes to the file, after any text that is still buffered."""
        self._attempt(self._stream.flush)
        self._attempt(self._stream.buffer.write, content)

    def close(self) -> None:
        """Close the file. Standard output and standard error are only flushed."""
        is_borrowed = self._stream in (sys.stdout, sys.stderr)
        self._attempt(self._stream.flush if is_borrowed else self._stream.close)

    def _attempt(self, action: Callable[..., object], *content: str | bytes) -> None:
        try:
            action(*content)
        except OSError as failure:
            self._fail(failure)

    def _fail(self, failure: OSError) -> NoReturn:
        if is_closed_pipe(failure):
            raise failure
        raise refusal(self._name, "write", failure) from None


@contextmanager
def open_outputs(paths: Mapping[str, str | None]) -> Iterator[dict[str, OutputFile]]:
    """Open and empty each output that has a path, and yield the open files by name.

    No file is emptied until all have opened. Names with the same path share one `OutputFile`.
    """
    wanted = {name: path for name, path in paths.items() if path is not None}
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
            elif same := next((known for known in outputs if _is_same_file(path, known)), None):
                outputs[path] = outputs[same]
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


def save(
    path: AnyPath, content: str | bytes | Iterable[str | bytes], *, make_folders: bool = False
) -> None:
    """Write a file whole or not at all, so that a signal or a full disk leaves the old one.

    `content` may be a generator of pieces of text. `-` is standard output. A symbolic link is
    followed, and an old file's permissions are kept.
    """
    path = os.fspath(path)
    check_outputs({"the output": path}, make_folders=make_folders)
    pieces = [content] if isinstance(content, str | bytes) else content
    chunks = (piece if isinstance(piece, bytes) else _encoded(piece) for piece in pieces)
    if not _is_replaceable(path):
        with closing(_opened([path])[path]) as output:
            for chunk in chunks:
                output.write_bytes(chunk)
        return
    target = os.path.realpath(path)
    folder = os.path.dirname(target)
    draft = os.path.join(folder, f".chipline-{os.urandom(6).hex()}.part")
    try:
        if make_folders:
            os.makedirs(folder, exist_ok=True)
        with open(draft, "xb") as file:
            if os.path.exists(target):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())  # some file systems report a full disk only now
        os.replace(draft, target)
    except OSError as failure:
        raise refusal(path, "write", failure) from None
    finally:
        _discard(draft)


def _encoded(text: str) -> bytes:
    return text.encode(errors="replace")  # a file's name may hold bytes that are not UTF-8


def _is_replaceable(path: str) -> bool:
    """Return whether a path is an ordinary or new file, which `save` can replace by renaming.

    A device, a pipe, and a file that the shell opened, as with `>> log`, are not.
    """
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
